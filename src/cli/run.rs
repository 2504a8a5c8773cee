//! `brakesim run`

use std::time::Duration;

use super::common::{Job, note_sweep};
use super::failure::{Failure, Status};
use crate::report;

/// A run must stay quick.
const TIME_FOR_ADVICE: Duration = Duration::from_millis(600);

pub(super) fn run(job: &Job) -> Result<Status, Failure> {
    let (common, folder) = (&job.common, job.folder());
    let scenario = common.load(&job.file)?;
    let mut resolved = scenario.resolve()?;
    note_sweep(&scenario);
    // Not every run has these charts, so `deliver` checks them.
    let is_certain = |name: &&str| !matches!(*name, "rotors.png" | "rotors.svg" | "stops.png" | "stops.svg");
    let names: Vec<_> = report::run::NAMES.iter().copied().filter(is_certain).collect();
    job.outputs.check(Some(&folder), &names, &resolved.inputs)?;
    let run = resolved.run(common.solver())?;
    let advised = !common.json || job.outputs.chosen().wants("html");
    let remedies = advised.then(|| super::sensitivity::remedies(&scenario, &run.summary, TIME_FOR_ADVICE)).flatten();
    let mut document =
        report::run::document(common.stamp(scenario.name()), &run, remedies.as_ref(), &mut resolved, &folder);
    document.scenarios.push(scenario.digest());
    job.outputs.deliver(&document, Some(&folder), &resolved.inputs, common.json)
}
