//! Replaces a folder's results all together, so that a failed run leaves the earlier ones whole.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::attachment::Attachment;
use super::claim::{Claim, place_among};
use super::error::OutputError;
use super::lock::Lock;
use super::record::{self, Batch, Checksum, Record};
use super::{OWN, leftovers, outdated};

/// New results, kept aside until all of them are written. No other process writes to the folder meanwhile.
pub(crate) struct Staging {
    folder: PathBuf,
    aside: TempDir,
    /// Every file that the command may write. Its earlier ones that it does not write are removed, as stale.
    names: &'static [&'static str],
    inputs: Vec<PathBuf>,
    /// Last, so that it outlasts `aside`.
    _lock: Lock,
}

pub(crate) struct Committed {
    pub names: Vec<&'static str>,
    /// About the other files in the folder.
    pub notes: Vec<String>,
}

impl Staging {
    pub fn new(folder: &Path, names: &'static [&'static str], inputs: &[PathBuf]) -> Result<Self, OutputError> {
        let lock = Lock::for_writing(folder)?;
        leftovers::clear(folder, &lock);
        let aside = tempfile::Builder::new().prefix(leftovers::PREFIX).tempdir_in(folder.join(OWN));
        let aside = aside.map_err(|error| OutputError::io(folder, &error))?;
        Ok(Self { folder: folder.to_owned(), aside, names, inputs: inputs.into(), _lock: lock })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn create(&self, name: &str) -> Result<File, OutputError> {
        debug_assert!(self.names.contains(&name) || [outdated::NAME, record::NAME].contains(&name), "{name}");
        File::create(self.staged(name)).map_err(|error| self.error(name, &error))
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

    fn staged(&self, name: &str) -> PathBuf {
        self.aside.path().join(name)
    }

    fn claim(&self, name: &str, record: &Record) -> Claim {
        Claim::on(&self.folder, name, record, &self.inputs)
    }

    /// Puts the new results in place. `scenarios` has a digest of each scenario that they are about.
    pub fn commit(self, attachments: &[Attachment], scenarios: &[u32]) -> Result<Committed, OutputError> {
        let (folder, mut record) = (&self.folder, Record::read(&self.folder));
        let names: Vec<_> = self.names.iter().copied().filter(|name| self.staged(name).exists()).collect();
        let (mut leaving, mut coming, mut files, mut notes) = (Vec::new(), Vec::new(), BTreeMap::new(), Vec::new());
        for &name in self.names {
            let (claim, path) = (self.claim(name, &record), folder.join(name));
            if names.contains(&name) {
                claim.allow_writing(&path)?;
                let checksum = Checksum::read(&self.staged(name)).map_err(|error| self.error(name, &error))?;
                files.insert(name.to_owned(), checksum);
                coming.push(name.to_owned());
            } else if matches!(claim, Claim::Foreign | Claim::Link) {
                notes.push(format!("{} is not among the new results, and was left as it is.", path.display()));
            }
            if claim == Claim::Ours {
                record.forget(name);
                leaving.push(name.to_owned());
            }
        }
        for attachment @ Attachment { name, checksum, .. } in attachments {
            if files.insert(name.clone(), *checksum).is_none() && !checksum.matches(&folder.join(name)) {
                self.claim(name, &record).allow_writing(&folder.join(name))?;
                attachment.write(&self.staged(name)).map_err(|error| self.error(name, &error))?;
                coming.push(name.clone());
            }
        }
        record.batches.push(Batch::new(scenarios, files));
        for (name, checksum) in record.release_attachments() {
            let path = folder.join(&name);
            leaving.extend((checksum.matches(&path) && place_among(&self.inputs, &path).is_none()).then_some(name));
        }
        if !scenarios.is_empty() {
            let (claim, stale) =
                (self.claim(outdated::NAME, &record), outdated::find(folder, &record, scenarios, &leaving));
            if claim == Claim::Ours {
                record.forget(outdated::NAME);
                leaving.push(outdated::NAME.into());
            }
            if !stale.is_empty() {
                claim.allow_writing(&folder.join(outdated::NAME))?;
                let text = outdated::text(&stale, &names);
                self.write(outdated::NAME, |file| file.write_all(text.as_bytes()))?;
                record.batches.push(Batch::new(&[], [(outdated::NAME.into(), Checksum::of(text.as_bytes()))].into()));
                coming.insert(0, outdated::NAME.into());
                notes.push(outdated::warning(folder, &stale));
            }
        }
        record.batches.retain(|batch| !batch.files.is_empty());
        self.write(record::NAME, |file| writeln!(file, "{}", serde_json::json!(record)))?;
        self.exchange(&leaving, &coming).map(|()| Committed { names, notes })
    }

    /// Moves the earlier files out, then the record and the new files in, so that two runs' never stand together.
    /// If a file cannot move, as when a spreadsheet has it open, every move is undone and the new ones are kept aside.
    fn exchange(&self, leaving: &[String], coming: &[String]) -> Result<(), OutputError> {
        let (folder, record) = (&self.folder, self.folder.join(OWN).join(record::NAME));
        let earlier = leaving.iter().map(|name| folder.join(name)).chain(record.exists().then(|| record.clone()));
        let moves: Vec<_> = (earlier.enumerate().map(|(i, path)| (path, self.staged(&format!("earlier-{i}")))))
            .chain([(self.staged(record::NAME), record)])
            .chain(coming.iter().map(|name| (self.staged(name), folder.join(name))))
            .collect();
        for (done, (from, to)) in moves.iter().enumerate() {
            let moved = to.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(from, to));
            let Err(error) = moved else { continue };
            for (from, to) in moves[..done].iter().rev() {
                let _ = fs::rename(to, from);
            }
            let mut fix = "close any program that has it open, and run again".to_owned();
            if let Some(kept) = self.keep() {
                fix += &format!("; the new results are in {}", kept.display());
            }
            return Err(OutputError::new(if from.starts_with(self.aside.path()) { to } else { from }, error, fix));
        }
        // An attachment's folders go with it, once they are empty.
        let folders = leaving.iter().flat_map(|name| Path::new(name).ancestors().skip(1));
        folders
            .filter(|inner| !inner.as_os_str().is_empty())
            .for_each(|inner| drop(fs::remove_dir(folder.join(inner))));
        Ok(())
    }

    /// Moves the new results to a folder in plain sight, which nothing clears.
    fn keep(&self) -> Option<PathBuf> {
        let _ = [record::NAME, outdated::NAME].map(|name| fs::remove_file(self.staged(name)));
        let mut paths = (1..).map(|number: u32| self.folder.join(format!("kept-results-{number}")));
        let kept = paths.find(|path| fs::symlink_metadata(path).is_err())?;
        fs::rename(self.aside.path(), &kept).ok().map(|()| kept)
    }
}
