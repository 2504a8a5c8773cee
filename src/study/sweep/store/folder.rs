//! A store's folder: a state, a scenario and a journal.

use std::fs::{self, File};
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::fingerprint::Fingerprint;
use super::journal::{Frame, Journal};
use super::upgrade::Decoder;
use crate::folder::{OutputError, SCENARIO_HEADING, held, open_for_writing};
use crate::input::InputError;
use crate::simulate::Solver;
use crate::study::sweep::{Case, Record, Shard, Sweep};

/// The version of the folder's layout.
const FORMAT: u64 = 2;
const STATE: &str = "state.json";
const SCENARIO: &str = "scenario.toml";
pub(super) const JOURNAL: &str = "cases.bin";
/// Present once a shard's rows are in a `sweep.csv`, so that replacing the shard loses nothing.
const MERGED: &str = "merged";
pub(super) const SHARD_PREFIX: &str = "sweep-shard-";
/// Frames that are decoded at once, for each thread.
const BATCH: usize = 8;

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
    pub(super) fn read(path: &Path) -> Result<Self, String> {
        let unreadable = |error: &dyn std::fmt::Display| format!("{STATE} cannot be read ({error})");
        let bytes = fs::read(path.join(STATE)).map_err(|error| unreadable(&error))?;
        let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(|error| unreadable(&error))?;
        match value["format"].as_u64() {
            Some(format) if format > FORMAT => {
                Err(format!("they are in format {format}, from a later version of brakesim"))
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
        if let Some(name) = self.foreign_file().filter(|_| !path.exists()) {
            let fix = "rename or move its folder, or choose another folder with --out";
            return Err(
                OutputError::new(&self.path.join(name), "brakesim did not write the file that is there", fix).into()
            );
        }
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

    fn foreign_file(&self) -> Option<&'static str> {
        let is_own = |name: &str| match name {
            STATE => State::read(&self.path).is_ok(),
            SCENARIO => fs::read_to_string(self.scenario()).is_ok_and(|text| text.starts_with(SCENARIO_HEADING)),
            _ => fs::metadata(self.path.join(name)).is_ok_and(|file| file.len() == 0),
        };
        [STATE, SCENARIO, MERGED]
            .into_iter()
            .find(|name| self.path.join(name).symlink_metadata().is_ok() && !is_own(name))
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

    /// Gives `take` the cases in order, block by block, each with what `draw` made of it on any thread.
    pub fn read<B: Send>(
        &self,
        sweep: &Sweep,
        draw: impl Fn(&[Record]) -> B + Sync,
        mut take: impl FnMut(&[Record], B) -> Result<(), OutputError> + Send,
    ) -> Result<(), StoreError> {
        let (decoder, mut count) = (Decoder::new(self.state.format, &self.state.fingerprint, sweep), 0);
        let decode = |frame: &Frame| {
            let mut records = decoder.records(frame);
            Record::number(&mut records, frame.first, &sweep.cases);
            (draw(&records), records)
        };
        let mut take_all = |batch: Vec<(B, Vec<Record>)>| {
            count += batch.iter().map(|(_, records)| records.len() as u64).sum::<u64>();
            batch.into_iter().try_for_each(|(drawn, records)| take(&records, drawn))
        };
        // One batch is taken while the next is decoded.
        let mut waiting = Vec::new();
        self.replay(|frames| {
            let (batch, next) = (std::mem::take(&mut waiting), &mut waiting);
            rayon::join(|| take_all(batch), || frames.par_iter().map(decode).collect_into_vec(next)).0
        })?;
        take_all(waiting)?;
        match (self.cases().end - self.cases().start).abs_diff(count) {
            0 => Ok(()),
            lost => {
                let cause = format!("{lost} of the cases stored in {} are damaged", self.path.display());
                Err(OutputError::new(&self.path, cause, "run that sweep or shard again").into())
            }
        }
    }

    /// Gives `take` the whole frames, a few at a time, and returns how many cases are missing.
    pub(super) fn replay(&self, mut take: impl FnMut(&[Frame]) -> Result<(), OutputError>) -> Result<u64, StoreError> {
        let path = self.path.join(JOURNAL);
        let failed = |error| {
            InputError::new(format!("cannot read {}: {error}", path.display())).fix("run that sweep or shard again")
        };
        let file = File::open(&path).map_err(failed)?;
        held(file.try_lock_shared(), &self.path)?;
        let (mut journal, mut frames) = (self.journal(file), Vec::new());
        while let Some(frame) = journal.read().map_err(failed)? {
            frames.push(frame);
            if frames.len() >= BATCH * rayon::current_num_threads() {
                take(&std::mem::take(&mut frames))?;
            }
        }
        take(&frames)?;
        Ok(self.cases().end.saturating_sub(journal.next_case))
    }

    /// Once the results are in place. A shard stays, since it is a result of its own.
    pub fn release(&self) {
        // What is left behind only takes space.
        let _ = match self.state.shard {
            Some(_) => fs::write(self.path.join(MERGED), ""),
            // Anything else in the folder is the user's.
            None => [JOURNAL, STATE, SCENARIO]
                .iter()
                .try_for_each(|name| fs::remove_file(self.path.join(name)))
                .and_then(|()| fs::remove_dir(&self.path)),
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

    /// Solves and stores the cases before `end`. `reached` hears of each next case.
    pub fn solve(
        &mut self,
        sweep: &Sweep,
        solver: Solver,
        end: u64,
        mut reached: impl FnMut(u64) + Send,
    ) -> Result<(), OutputError> {
        let gather = |(count, bytes): &mut (u32, Vec<u8>), case: Case| {
            // Writing into memory cannot fail.
            let _ = postcard::to_io(&Record::new(case.result), bytes);
            *count += 1;
        };
        sweep.stream(solver, self.next_case()..end, gather, |(count, bytes)| {
            self.journal.append(count, &bytes).map_err(|error| OutputError::io(&self.path, &error).resumable())?;
            reached(self.next_case());
            Ok(())
        })
    }

    pub fn sync(&self) -> Result<(), OutputError> {
        self.journal.sync().map_err(|error| OutputError::io(&self.path, &error).resumable())
    }
}
