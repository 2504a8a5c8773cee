//! Keeps two processes from mixing their work.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use super::OWN;
use super::error::OutputError;

/// The system releases it however the process ends. Its file is never removed: another process may have it open.
pub(crate) struct Lock {
    _file: File,
    /// False on a file system without locks.
    pub holds: bool,
}

impl Lock {
    /// Held for a whole sweep, so another is refused. Shards share it, and other commands do not need it.
    pub fn for_sweeping(folder: &Path, shared: bool) -> Result<Self, OutputError> {
        let file = open(folder, ".sweep.lock").map_err(|error| OutputError::io(folder, &error))?;
        let holds = held(if shared { file.try_lock_shared() } else { file.try_lock() }, folder)?;
        Ok(Self { _file: file, holds })
    }

    /// Held only while results are written, so another writer is waited for.
    pub(super) fn for_writing(folder: &Path) -> Result<Self, OutputError> {
        let file = open(&folder.join(OWN), "lock").map_err(|error| OutputError::io(folder, &error))?;
        Ok(Self { holds: file.lock().is_ok(), _file: file })
    }

    pub fn is_being_written(folder: &Path) -> bool {
        File::open(folder.join(OWN).join("lock"))
            .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }

    /// Waits for a writer, and makes no file.
    pub(super) fn for_reading(folder: &Path) -> Option<Self> {
        let file = File::open(folder.join(OWN).join("lock")).ok()?;
        Some(Self { holds: file.lock_shared().is_ok(), _file: file })
    }
}

fn open(folder: &Path, name: &str) -> io::Result<File> {
    fs::create_dir_all(folder).and_then(|()| open_for_writing(&folder.join(name)))
}

pub(crate) fn open_for_writing(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Whether an attempt on a sweep's lock holds.
pub(crate) fn held(attempt: Result<(), TryLockError>, path: &Path) -> Result<bool, OutputError> {
    match attempt {
        Err(TryLockError::WouldBlock) => Err(OutputError::new(
            path,
            "another brakesim is sweeping or merging there",
            "wait for it or stop it, or choose another folder with --out",
        )),
        attempt => Ok(attempt.is_ok()),
    }
}
