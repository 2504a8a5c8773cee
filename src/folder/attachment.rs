//! A copy of a file that a scenario names, kept with its results.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::record::Checksum;

const FOLDER: &str = "scenario-files";

#[derive(Debug)]
pub(crate) struct Attachment {
    /// Its path in the results folder. The checksum in it keeps namesakes apart, and lets a large log be copied once.
    pub name: String,
    pub checksum: Checksum,
    content: Content,
}

#[derive(Debug)]
enum Content {
    File(PathBuf),
    Bytes(Vec<u8>),
}

impl Attachment {
    /// None unless `path` is a plain file that can be read.
    pub fn of_file(path: &Path) -> Option<Self> {
        let checksum = path.is_file().then(|| Checksum::read(path).ok()).flatten()?;
        Some(Self::new(path, checksum, Content::File(path.to_owned())))
    }

    /// Under the file name of `path`.
    pub fn of_bytes(path: &Path, bytes: Vec<u8>) -> Self {
        Self::new(path, Checksum::of(&bytes), Content::Bytes(bytes))
    }

    fn new(path: &Path, checksum: Checksum, content: Content) -> Self {
        // A scenario reads a backslash as a separator.
        let name = path.file_name().unwrap_or_default().to_string_lossy().replace('\\', "_");
        Self { name: format!("{FOLDER}/{:08x}/{name}", checksum.1), checksum, content }
    }

    /// The path by which another attachment names the one called `name`.
    pub fn from_another(name: &str) -> Option<String> {
        name.strip_prefix(FOLDER).map(|rest| format!("..{rest}"))
    }

    /// Never as a link, which would change with the original.
    pub(super) fn write(&self, path: &Path) -> io::Result<()> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut file = File::create(path)?;
        match &self.content {
            Content::File(original) => io::copy(&mut File::open(original)?, &mut file).map(drop)?,
            Content::Bytes(bytes) => file.write_all(bytes)?,
        }
        file.sync_all()
    }
}
