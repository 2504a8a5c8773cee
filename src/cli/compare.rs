//! `brakesim compare`

use std::path::PathBuf;

use clap::Args;

use super::common::{Common, note_sweep, wanted_folder};
use super::console;
use super::failure::{Failure, Status};
use super::outputs::OutputArguments;
use crate::input::InputError;
use crate::report;
use crate::scenario::Scenario;
use crate::study::compare::Candidate;

/// As many as a chart has colours.
const LETTERS: &str = "ABCDEFG";

#[derive(Debug, Args)]
pub(super) struct CompareArguments {
    /// From two to seven scenarios; changes are measured from the first
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder for the results; by default, output/compare
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    outputs: OutputArguments,
}

pub(super) fn compare(CompareArguments { files, out, common, outputs }: &CompareArguments) -> Result<Status, Failure> {
    if !(2..=LETTERS.len()).contains(&files.len()) {
        let error =
            InputError::new(format!("compare takes from 2 to {} scenarios, not {}", LETTERS.len(), files.len()));
        return Err(error.fix("name them as in `brakesim compare before.toml after.toml`").into());
    }
    let scenarios = files.iter().map(|file| common.load(file)).collect::<Result<Vec<_>, _>>()?;
    let folder = wanted_folder("compare".as_ref(), out.as_deref(), common.json);
    outputs.check(folder.as_deref(), report::compare::NAMES, files)?;
    let mut candidates = Vec::new();
    for ((letter, file), scenario) in LETTERS.chars().zip(files).zip(&scenarios) {
        note_sweep(scenario);
        let candidate = Candidate::new(letter, file.display().to_string(), scenario, common.solver());
        candidates.push(candidate.inspect_err(|_| console::note(&format!("{} has no result.", file.display())))?);
    }
    let inputs: Vec<_> = candidates.iter().flat_map(|each| each.files.clone()).collect();
    let mut document = report::compare::document(&candidates, common.solver(), common.units());
    document.scenarios.extend(scenarios.iter().filter(|_| folder.is_some()).map(Scenario::digest));
    outputs.deliver(&document, folder.as_deref(), &inputs, common.json)
}
