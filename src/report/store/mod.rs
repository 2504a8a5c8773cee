//! The stored cases of an unfinished sweep or of a shard: a folder with a state, a scenario and a journal.

mod fingerprint;
mod journal;
mod shards;
mod upgrade;

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::OutputError;
use super::sweep_table::Block;
use crate::input::InputError;
use crate::study::{Shard, Sweep};
pub(crate) use fingerprint::Fingerprint;
use journal::Journal;
pub(crate) use shards::find_shards;
pub(super) use upgrade::Rearrangement;

/// The version of the folder's layout.
const FORMAT: u64 = 1;
const STATE: &str = "state.json";
const SCENARIO: &str = "scenario.toml";
const JOURNAL: &str = "cases.bin";
/// Present once a shard's rows are in a `sweep.csv`, so that replacing the shard loses nothing.
const MERGED: &str = "merged";
const SHARD_PREFIX: &str = "sweep-shard-";

#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct State {
    format: u64,
    pub shard: Option<Shard>,
    pub cases: u64,
    /// The scenario's, which may come from its file's.
    pub name: String,
    pub fingerprint: Fingerprint,
}

impl State {
    pub fn new(name: &str, sweep: &Sweep, shard: Option<Shard>, fingerprint: Fingerprint) -> Self {
        Self { format: FORMAT, shard, cases: sweep.case_count(), name: name.to_owned(), fingerprint }
    }

    /// The error completes "the stored cases cannot be used: …".
    fn read(path: &Path) -> Result<Self, String> {
        let unreadable = |error: &dyn std::fmt::Display| format!("{STATE} cannot be read ({error})");
        let bytes = fs::read(path.join(STATE)).map_err(|error| unreadable(&error))?;
        let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(|error| unreadable(&error))?;
        match value["format"].as_u64() {
            Some(format) if format != FORMAT => {
                Err(format!("they are in format {format}, from another version of brakesim"))
            }
            _ => serde_json::from_value(value).map_err(|error| unreadable(&error)),
        }
    }
}

/// Where cases are stored, and whose they are.
#[derive(Debug, Clone)]
pub(crate) struct Store {
    pub path: PathBuf,
    pub state: State,
}

impl Store {
    pub fn new(folder: &Path, state: State) -> Self {
        let name = |shard: Shard| format!("{SHARD_PREFIX}{}-of-{}", shard.index, shard.of);
        Self { path: folder.join(state.shard.map_or("sweep-unfinished".into(), name)), state }
    }

    pub fn cases(&self) -> Range<u64> {
        self.state.shard.map_or(0..self.state.cases, |shard| shard.cases(self.state.cases))
    }

    pub fn scenario(&self) -> PathBuf {
        self.path.join(SCENARIO)
    }

    /// Goes on after the last whole block, or from the start if `restart`. The figures of two versions never mix.
    pub fn open(&self, sweep: &Sweep, restart: bool) -> Result<Appender, StoreError> {
        let path = self.path.join(JOURNAL);
        let failed = |error| OutputError::io(&path, &error);
        let file = fs::create_dir_all(&self.path).and_then(|()| open_for_writing(&path)).map_err(failed)?;
        held(file.try_lock(), &self.path)?;
        let mut afresh = restart || file.metadata().map_err(failed)?.len() == 0;
        let mut outdated = None;
        if !afresh {
            let (now, stored) = (&self.state.fingerprint, State::read(&self.path).map(|state| state.fingerprint));
            outdated = stored.as_ref().ok().and_then(Fingerprint::earlier_version).map(str::to_owned);
            let change = stored.map_or_else(Some, |stored| stored.upgraded(now).change_to(now));
            afresh = change.is_some() || outdated.is_some();
            if let Some(change) = change.filter(|_| !self.path.join(MERGED).exists()) {
                let cause = format!("the cases stored in {} cannot be used: {change}", self.path.display());
                let fix = "to go on, undo the change; to discard them, add --restart; to keep them and start \
                           afresh, choose another folder with --out";
                return Err(InputError::new(cause).fix(fix).into());
            }
        }
        if afresh {
            file.set_len(0).and_then(|()| file.sync_all()).map_err(failed)?;
            let _ = fs::remove_file(self.path.join(MERGED));
            self.write(SCENARIO, &sweep.cases.toml(&self.path))?;
            self.write(STATE, &format!("{:#}\n", serde_json::json!(self.state)))?;
        }
        let mut journal = self.journal(file);
        journal.skip_and_cut().map_err(failed)?;
        Ok(Appender { journal, path, outdated })
    }

    fn write(&self, name: &str, text: &str) -> Result<(), OutputError> {
        let path = self.path.join(name);
        File::create(&path)
            .and_then(|mut file| file.write_all(text.as_bytes()).and_then(|()| file.sync_all()))
            .map_err(|error| OutputError::io(&path, &error))
    }

    fn journal(&self, file: File) -> Journal {
        Journal::new(file, self.state.fingerprint.checksum(), self.cases().start)
    }

    /// Gives `take` each whole block's first case, rows and marks, and returns how many cases are missing.
    pub(super) fn replay(
        &self,
        mut take: impl FnMut(u64, &[u8], &[u8]) -> Result<(), OutputError>,
    ) -> Result<u64, StoreError> {
        let path = self.path.join(JOURNAL);
        let failed = |error| {
            InputError::new(format!("cannot read {}: {error}", path.display())).fix("run that sweep or shard again")
        };
        let file = File::open(&path).map_err(failed)?;
        held(file.try_lock_shared(), &self.path)?;
        let mut journal = self.journal(file);
        while let Some(frame) = journal.read().map_err(failed)? {
            take(frame.first, frame.rows, frame.marks)?;
        }
        Ok(self.cases().end.saturating_sub(journal.next_case))
    }

    /// Once the results are in place. A shard stays, since it is a result of its own.
    pub fn release(&self) {
        // What is left behind only takes space.
        let _ = match self.state.shard {
            Some(_) => fs::write(self.path.join(MERGED), ""),
            None => fs::remove_dir_all(&self.path),
        };
    }
}

/// A store that this process alone may add to.
pub(crate) struct Appender {
    journal: Journal,
    path: PathBuf,
    /// The earlier version whose cases were dropped, to be solved again.
    pub outdated: Option<String>,
}

impl Appender {
    pub fn next_case(&self) -> u64 {
        self.journal.next_case
    }

    pub fn append(&mut self, block: Block) -> Result<(), OutputError> {
        let written = self.journal.append(block.cases, &block.rows.into_bytes(), &block.marks);
        written.map_err(|error| OutputError::io(&self.path, &error).resumable())
    }

    pub fn sync(&self) -> Result<(), OutputError> {
        self.journal.sync().map_err(|error| OutputError::io(&self.path, &error).resumable())
    }
}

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

fn open_for_writing(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

fn held(attempt: Result<(), TryLockError>, path: &Path) -> Result<bool, OutputError> {
    match attempt {
        Err(TryLockError::WouldBlock) => Err(OutputError::new(
            path,
            "another brakesim is sweeping or merging there",
            "wait for it or stop it, or choose another folder with --out",
        )),
        attempt => Ok(attempt.is_ok()),
    }
}
