//! `brakesim run`

use std::time::Duration;

use super::args::RunArguments;
use super::console;
use super::failure::{Failure, Status};
use crate::report::{Stamp, run_json, terminal, write_run};
use crate::scenario::Scenario;

/// A run must stay quick.
const TIME_FOR_ADVICE: Duration = Duration::from_millis(600);

pub(super) fn run(arguments: &RunArguments) -> Result<Status, Failure> {
    let (common, folder) = (&arguments.common, arguments.folder());
    let scenario = common.load(&arguments.file)?;
    let mut resolved = scenario.resolve()?;
    note_sweep(&scenario);
    let run = resolved.run(common.solver())?;
    let stamp = Stamp { name: scenario.name(), solver: common.solver() };
    let (units, outputs) = (common.units(), arguments.outputs.chosen());
    let advised = !common.json || outputs.wants("report.html");
    let remedies = advised.then(|| super::sensitivity::remedies(&scenario, &run.summary, TIME_FOR_ADVICE)).flatten();
    let names = write_run(&folder, stamp, &mut resolved, (&run, remedies.as_ref()), units, outputs)?;
    let advice = remedies.map_or(String::new(), |remedies| terminal::remedies(&remedies, units));
    match common.json {
        true => console::print_json(&run_json(stamp, &run.summary))?,
        false => console::print(
            &(terminal::run(stamp.name, &run.summary, units) + &advice + &terminal::files(&folder, &names)),
        )?,
    }
    Ok(Status::Done)
}

/// A pass for one case must not be taken for a pass of the whole grid.
pub(super) fn note_sweep(scenario: &Scenario) {
    if scenario.has_sweep() {
        console::note(&format!("{}: this is one case; `brakesim sweep` runs its [sweep].", scenario.name()));
    }
}
