//! Keeps two processes from doing the same work.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use crate::folder::OutputError;

/// Keeps other sweeps out of a results folder. The system releases it however the process ends.
pub(crate) struct FolderLock {
    _file: File,
    /// False on a file system without locks.
    pub holds: bool,
}

impl FolderLock {
    /// Shards share the folder with each other. The file is never removed: another process may have it open.
    pub fn new(folder: &Path, shared: bool) -> Result<Self, OutputError> {
        let file = fs::create_dir_all(folder).and_then(|()| open_for_writing(&folder.join(".sweep.lock")));
        let file = file.map_err(|error| OutputError::io(folder, &error))?;
        let holds = held(if shared { file.try_lock_shared() } else { file.try_lock() }, folder)?;
        Ok(Self { _file: file, holds })
    }
}

pub(super) fn open_for_writing(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

pub(super) fn held(attempt: Result<(), TryLockError>, path: &Path) -> Result<bool, OutputError> {
    match attempt {
        Err(TryLockError::WouldBlock) => Err(OutputError::new(
            path,
            "another brakesim is sweeping or merging there",
            "wait for it or stop it, or choose another folder with --out",
        )),
        attempt => Ok(attempt.is_ok()),
    }
}
