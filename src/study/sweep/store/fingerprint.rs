//! Everything that a sweep's rows depend on. Where its files lie is no part of it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::folder::Checksum;
use crate::input::InputError;
use crate::simulate::Solver;
use crate::study::Sweep;
use crate::units::UnitSystem;

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    brakesim: String,
    pub solver: String,
    pub units: String,
    /// The lines of the resolved scenario and its sweep.
    scenario: Vec<String>,
    inputs: Vec<Input>,
    /// The names of the figures, one to a line. In format 1, the header of `sweep.csv`.
    pub(super) columns: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Input {
    name: String,
    bytes: u64,
    crc32: u32,
}

impl Input {
    fn read(path: &Path) -> Result<Self, InputError> {
        let Checksum(bytes, crc32) = Checksum::read(path).map_err(|error| {
            InputError::new(format!("cannot read {}: {error}", path.display())).fix("check the file's name and place")
        })?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, bytes, crc32 })
    }

    fn has_content_of(&self, other: &Self) -> bool {
        (self.bytes, self.crc32) == (other.bytes, other.crc32)
    }
}

impl Fingerprint {
    /// `file` is the scenario's.
    pub fn new(
        file: &Path,
        sweep: &Sweep,
        inputs: &[PathBuf],
        solver: Solver,
        units: UnitSystem,
    ) -> Result<Self, InputError> {
        let home = file.parent().filter(|home| !home.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(Self {
            brakesim: VERSION.into(),
            solver: solver.as_str().into(),
            units: if units == UnitSystem::Us { "us" } else { "si" }.into(),
            scenario: sweep.cases.toml(home).lines().map(str::to_owned).collect(),
            // A file that only invalid cases name may be missing.
            inputs: inputs
                .iter()
                .filter(|path| path.is_file())
                .map(|path| Input::read(path))
                .collect::<Result<_, _>>()?,
            columns: Self::columns(sweep),
        })
    }

    pub(super) fn columns(sweep: &Sweep) -> String {
        sweep.figures.stems.iter().map(|(stem, _)| stem.as_str()).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn checksum(&self) -> u32 {
        crc32fast::hash(serde_json::json!(self).to_string().as_bytes())
    }

    /// The version that solved these cases, if it came before this one.
    pub fn earlier_version(&self) -> Option<&str> {
        let numbers = |version: &str| version.split('.').map(str::parse::<u64>).collect::<Result<Vec<_>, _>>().ok();
        (numbers(&self.brakesim)? < numbers(VERSION)?).then_some(&self.brakesim)
    }

    /// The same sweep without what an earlier version alone makes differ from `now`: the stamps and the columns.
    pub fn upgraded(&self, now: &Self) -> Self {
        if self.earlier_version().is_none() {
            return self.clone();
        }
        let scenario = now.scenario.iter().take(1).chain(self.scenario.iter().skip(1)).cloned().collect();
        Self { brakesim: now.brakesim.clone(), scenario, columns: now.columns.clone(), ..self.clone() }
    }

    /// The first thing that differs, in words.
    pub fn change_to(&self, new: &Self) -> Option<String> {
        let named = [
            ("the version of brakesim", &self.brakesim, &new.brakesim),
            ("--solver", &self.solver, &new.solver),
            ("--units", &self.units, &new.units),
        ];
        if let Some((what, old, new)) = named.iter().find(|(_, old, new)| old != new) {
            return Some(format!("{what} changed from {old} to {new}"));
        }
        let lines = 0..self.scenario.len().max(new.scenario.len());
        if let Some(i) = lines.into_iter().find(|i| self.scenario.get(*i) != new.scenario.get(*i)) {
            let [old, new] = [self, new].map(|each| match each.scenario.get(i).filter(|line| !line.is_empty()) {
                Some(line) => format!("`{}`", line.chars().take(200).collect::<String>()),
                None => "nothing".into(),
            });
            return Some(format!("the scenario changed: it had {old} where it has {new}"));
        }
        match new.inputs.iter().find(|input| !self.inputs.contains(input)) {
            Some(input) => Some(format!("the file {} changed", input.name)),
            None => (self != new).then(|| "the input files or the columns changed".into()),
        }
    }

    /// As [`Self::change_to`], for the stored copy of the scenario, which `new` lists as its first input.
    /// The copy has other paths and stands for the files that it extends, so only what it reads is compared.
    pub fn change_to_copy(&self, new: &Self) -> Option<String> {
        let known = |input: &&Input| self.inputs.iter().any(|old| old.has_content_of(input));
        let inputs =
            self.inputs.iter().chain(new.inputs.iter().skip(1).filter(|input| !known(input))).cloned().collect();
        self.change_to(&Self { scenario: self.scenario.clone(), inputs, ..new.clone() })
    }
}
