//! Whose a file is, and so whether it may be replaced or removed.

use std::fs;
use std::path::{Path, PathBuf};

use super::error::OutputError;
use super::lock::Lock;
use super::recognise::is_result;
use super::record::Record;

/// Refuses a folder in which writing `names` would harm a file. The first of `inputs` is the scenario.
pub(crate) fn check(folder: &Path, names: &[&str], inputs: &[PathBuf]) -> Result<(), OutputError> {
    let _lock = Lock::for_reading(folder);
    let record = Record::read(folder);
    names.iter().try_for_each(|name| Claim::on(folder, name, &record, inputs).allow_writing(&folder.join(name)))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    Absent,
    Ours,
    Input,
    Edited,
    Foreign,
    Link,
    Folder,
}

impl Claim {
    pub fn on(folder: &Path, name: &str, record: &Record, inputs: &[PathBuf]) -> Self {
        let path = folder.join(name);
        let Ok(file) = fs::symlink_metadata(&path) else { return Self::Absent };
        let claim = match record.checksum(name) {
            _ if file.is_symlink() => return Self::Link,
            _ if file.is_dir() => return Self::Folder,
            Some(checksum) if checksum.matches(&path) => Self::Ours,
            Some(_) => Self::Edited,
            None if is_result(folder, name) => Self::Ours,
            None => Self::Foreign,
        };
        // A scenario that was written out whole may be run into its own folder, since it is written out again.
        let is_rewritten = claim == Self::Ours && ["resolved.toml", "sweep-scenario.toml"].contains(&name);
        match place_among(inputs, &path) {
            Some(0) if is_rewritten => claim,
            Some(_) => Self::Input,
            None => claim,
        }
    }

    pub fn allow_writing(self, path: &Path) -> Result<(), OutputError> {
        let cause = match self {
            Self::Absent | Self::Ours => return Ok(()),
            Self::Input => {
                return Err(OutputError::new(path, "it is one of the inputs", "choose another folder with --out"));
            }
            Self::Edited => "it has been changed since brakesim wrote it",
            Self::Foreign => "a file of that name is there, which brakesim did not write or which has been changed",
            Self::Link => "a link has that name",
            Self::Folder => "a folder has that name",
        };
        Err(OutputError::new(path, cause, "rename, move or delete it, or choose another folder with --out"))
    }
}

pub(super) fn place_among(inputs: &[PathBuf], path: &Path) -> Option<usize> {
    let path = path.canonicalize().ok()?;
    inputs.iter().position(|input| input.canonicalize().is_ok_and(|input| input == path))
}
