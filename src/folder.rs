//! Replaces a folder's results all together, so that a failed run leaves the earlier ones whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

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

/// New results, kept aside until all of them are written.
pub(crate) struct Staging {
    folder: PathBuf,
    aside: TempDir,
    /// Every file that the command may write. Those that it does not are removed, as stale.
    names: &'static [&'static str],
}

impl Staging {
    pub fn new(folder: &Path, names: &'static [&'static str], inputs: &[PathBuf]) -> Result<Self, OutputError> {
        Self::with_prefix(folder, names, inputs, "unfinished-")
    }

    /// For the only process that uses `prefix` in this folder: what a killed one left aside is cleared.
    pub fn sole(
        folder: &Path,
        names: &'static [&'static str],
        inputs: &[PathBuf],
        prefix: &str,
    ) -> Result<Self, OutputError> {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(prefix) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        Self::with_prefix(folder, names, inputs, prefix)
    }

    /// Refuses a folder in which a result would replace one of `inputs`.
    pub fn check(folder: &Path, names: &[&str], inputs: &[PathBuf]) -> Result<(), OutputError> {
        let inputs: Vec<_> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        for path in names.iter().map(|name| folder.join(name)) {
            if path.is_dir() {
                return Err(OutputError::new(
                    &path,
                    "a folder has that name",
                    "move it, or choose another folder with --out",
                ));
            } else if path.canonicalize().is_ok_and(|path| inputs.contains(&path)) {
                return Err(OutputError::new(&path, "it is one of the inputs", "choose another folder with --out"));
            }
        }
        Ok(())
    }

    fn with_prefix(
        folder: &Path,
        names: &'static [&'static str],
        inputs: &[PathBuf],
        prefix: &str,
    ) -> Result<Self, OutputError> {
        Self::check(folder, names, inputs)?;
        let aside =
            fs::create_dir_all(folder).and_then(|()| tempfile::Builder::new().prefix(prefix).tempdir_in(folder));
        Ok(Self { folder: folder.to_owned(), aside: aside.map_err(|error| OutputError::io(folder, &error))?, names })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn create(&self, name: &str) -> Result<File, OutputError> {
        debug_assert!(self.names.contains(&name), "{name}");
        File::create(self.aside.path().join(name)).map_err(|error| self.error(name, &error))
    }

    pub fn error(&self, name: &str, error: &io::Error) -> OutputError {
        OutputError::io(&self.folder.join(name), error)
    }

    pub fn write(&self, name: &str, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), OutputError> {
        let mut file = BufWriter::new(self.create(name)?);
        content(&mut file)
            .and_then(|()| file.flush())
            .and_then(|()| file.get_ref().sync_all())
            .map_err(|error| self.error(name, &error))
    }

    /// Moves the earlier results out and the new ones in, and returns the new names. If a file cannot
    /// move, as when a spreadsheet has it open, every move is undone and the new results are kept aside.
    pub fn commit(self) -> Result<Vec<&'static str>, OutputError> {
        let (aside, folder) = (self.aside.path(), &self.folder);
        let written: Vec<_> = self.names.iter().copied().filter(|name| aside.join(name).exists()).collect();
        let earlier = self.names.iter().filter(|name| folder.join(name).exists());
        let out = earlier.map(|name| (name, folder.join(name), aside.join(format!("earlier-{name}"))));
        let moves: Vec<_> = out.chain(written.iter().map(|name| (name, aside.join(name), folder.join(name)))).collect();
        for (done, (name, from, to)) in moves.iter().enumerate() {
            let Err(error) = fs::rename(from, to) else { continue };
            for (_, from, to) in moves[..done].iter().rev() {
                let _ = fs::rename(to, from);
            }
            let path = folder.join(name);
            let fix =
                format!("close any program that has it open; the new results are in {}", self.aside.keep().display());
            return Err(OutputError::new(&path, error, fix));
        }
        Ok(written)
    }
}
