//! The flags that several commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::console;
use super::failure::{Failure, Status};
use super::outputs::OutputArguments;
use crate::input::{GUESSED, InputError, is_guessed};
use crate::render::Document;
use crate::report::Stamp;
use crate::scenario::Scenario;
use crate::simulate::Solver;
use crate::units::UnitSystem;

// A scenario, and where its results go. A doc comment here would become a command's help.
#[derive(Debug, Args)]
pub(super) struct Job {
    /// The scenario
    pub file: PathBuf,
    /// The folder for the results; by default, output/ and the scenario's file name
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub outputs: OutputArguments,
}

#[derive(Debug, Args)]
pub(super) struct Common {
    /// Override a key of the scenario; an empty value removes it
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
    /// The integrator
    #[arg(long, value_enum, default_value = "fast", ignore_case = true)]
    solver: SolverName,
    /// The units of the text, tables and charts
    #[arg(long, value_enum, default_value = "si", ignore_case = true)]
    units: UnitsName,
    /// Print the summary alone, as JSON in SI units
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum SolverName {
    Fast,
    Reference,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(super) enum UnitsName {
    Si,
    Us,
}

impl UnitsName {
    pub fn system(self) -> UnitSystem {
        match self {
            Self::Si => UnitSystem::Si,
            Self::Us => UnitSystem::Us,
        }
    }
}

pub(super) fn setting(text: &str) -> Result<(String, String), String> {
    let (key, value) =
        text.split_once('=').ok_or("write the key and its value together, as in --set \"vehicle.mass=2100 kg\"")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

impl Job {
    pub fn folder(&self) -> PathBuf {
        results_folder(&self.file, self.out.as_deref())
    }

    fn wanted_folder(&self) -> Option<PathBuf> {
        wanted_folder(&self.file, self.out.as_deref(), self.common.json)
    }

    /// Refuses, before the work is done, a folder that could not take `names`.
    pub fn check(&self, names: &[&str], inputs: &[PathBuf]) -> Result<(), Failure> {
        Ok(self.outputs.check(self.wanted_folder().as_deref(), names, inputs)?)
    }

    pub fn deliver(
        &self,
        mut document: Document<'_>,
        scenario: &Scenario,
        inputs: &[PathBuf],
    ) -> Result<Status, Failure> {
        let folder = self.wanted_folder();
        document.scenarios.extend(folder.is_some().then(|| scenario.digest()));
        self.outputs.deliver(&document, folder.as_deref(), inputs, self.common.json)
    }
}

/// With `--json`, files are written only if `--out` is given.
pub(super) fn wanted_folder(file: &Path, out: Option<&Path>, json: bool) -> Option<PathBuf> {
    (out.is_some() || !json).then(|| results_folder(file, out))
}

fn results_folder(file: &Path, out: Option<&Path>) -> PathBuf {
    let stem = file.file_stem().filter(|stem| !stem.to_string_lossy().trim_matches('.').is_empty());
    out.map_or_else(|| Path::new("output").join(stem.unwrap_or("scenario".as_ref())), Path::to_owned)
}

impl Common {
    /// From the names of a solver and of units, with the default for one that is unknown.
    pub fn named(solver: &str, units: &str, settings: Vec<(String, String)>, json: bool) -> Self {
        let solver = SolverName::from_str(solver, true).unwrap_or(SolverName::Fast);
        Self { settings, solver, units: UnitsName::from_str(units, true).unwrap_or(UnitsName::Si), json }
    }

    pub fn load(&self, file: &Path) -> Result<Scenario, InputError> {
        Scenario::load_with(file, &self.settings, true).inspect(|scenario| note_encodings(&scenario.inputs()))
    }

    /// For a command that needs only some of a scenario.
    pub fn load_part(&self, file: &Path) -> Result<Scenario, InputError> {
        Scenario::load_with(file, &self.settings, false).inspect(|scenario| note_encodings(&scenario.inputs()))
    }

    pub fn solver(&self) -> Solver {
        match self.solver {
            SolverName::Fast => Solver::Fast,
            SolverName::Reference => Solver::Reference,
        }
    }

    pub fn units(&self) -> UnitSystem {
        self.units.system()
    }

    pub fn stamp<'a>(&self, name: &'a str) -> Stamp<'a> {
        Stamp { name, solver: self.solver(), units: self.units() }
    }

    /// The command that runs `file` with these flags, and with `settings` on top.
    pub fn run_command(&self, file: &Path, settings: &[(String, String)]) -> String {
        let mut words = vec!["brakesim".into(), "run".into(), file.display().to_string()];
        for (key, value) in self.settings.iter().filter(|(key, _)| !key.starts_with("sweep.")).chain(settings) {
            words.extend(["--set".into(), format!("{key}={value}")]);
        }
        crate::render::text::command(words) + &self.stamp("").flags()
    }
}

/// A trace has this among its own warnings.
pub(super) fn note_encodings(files: &[PathBuf]) {
    for file in files.iter().filter(|file| is_guessed(file)) {
        console::note(&format!("Warning: {}: {GUESSED}.", file.display()));
    }
}

/// A pass for one case must not be taken for a pass of the whole grid.
pub(super) fn note_sweep(scenario: &Scenario) {
    if scenario.has_sweep() {
        console::note(&format!("{}: this is one case; `brakesim sweep` runs its [sweep].", scenario.name()));
    }
}
