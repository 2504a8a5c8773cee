//! Why results could not be written.

use std::io;
use std::path::{Path, PathBuf};

/// Results could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}\n  fix: {fix}", path.display())]
pub(crate) struct OutputError {
    path: PathBuf,
    cause: String,
    fix: String,
}

impl OutputError {
    pub fn new(path: &Path, cause: impl ToString, fix: impl Into<String>) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string(), fix: fix.into() }
    }

    /// For an error that leaves a sweep's solved cases stored.
    pub fn resumable(mut self) -> Self {
        self.fix += "\n  The cases solved so far are kept: the same command goes on from them.";
        self
    }

    pub fn io(path: &Path, error: &io::Error) -> Self {
        let fix = match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
                "free some space, or choose another folder with --out"
            }
            io::ErrorKind::AlreadyExists | io::ErrorKind::NotADirectory => {
                "a file is in the way; choose another folder with --out"
            }
            _ => "close any program that has it open, or choose another folder with --out",
        };
        Self::new(path, error, fix)
    }
}
