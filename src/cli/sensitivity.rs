//! `brakesim sensitivity`, and the advice after a failing job.

use std::sync::Mutex;
use std::time::Duration;

use clap::Args;

use super::common::Job;
use super::failure::{Failure, Status};
use super::progress::Progress;
use crate::input::{InputError, Place};
use crate::report;
use crate::scenario::Scenario;
use crate::simulate::Summary;
use crate::study::remedy::{Remedies, Search};
use crate::study::sensitivity::{Nudge, Sensitivity};

/// How long the search for remedies may go on.
const TIME_ON_REQUEST: Duration = Duration::from_secs(30);

#[derive(Debug, Args)]
pub(super) struct SensitivityArguments {
    /// How far each input is lowered and raised, as a percentage of its value
    #[arg(long, default_value_t = 10.0, value_name = "N", allow_negative_numbers = true)]
    percent: f64,
    /// How far each temperature is lowered and raised, in kelvin
    #[arg(long, default_value_t = 10.0, value_name = "N", allow_negative_numbers = true)]
    kelvin: f64,
    #[command(flatten)]
    job: Job,
}

pub(super) fn sensitivity(arguments: &SensitivityArguments) -> Result<Status, Failure> {
    let (job, nudge) = (&arguments.job, Nudge { percent: arguments.percent, kelvin: arguments.kelvin });
    for (flag, value) in [("percent", nudge.percent), ("kelvin", nudge.kelvin)] {
        if !(value > 0.0 && value < 100.0) {
            let error = InputError::new("this is out of range").at(&Place::named(format_args!("--{flag} {value}")));
            return Err(error.fix("give a number above 0 and below 100").into());
        }
    }
    let scenario = job.common.load(&job.file)?;
    job.check(report::sensitivity::NAMES, &scenario.inputs())?;
    let study = Sensitivity::new(&scenario, nudge, job.common.solver())?;
    super::common::note_sweep(&scenario);
    let remedies = remedies(&scenario, &study.base, TIME_ON_REQUEST);
    job.deliver(
        report::sensitivity::document(job.common.stamp(scenario.name()), &study, remedies.as_ref()),
        &scenario,
        &scenario.inputs(),
    )
}

/// What would make a run pass, with progress on the way.
pub(super) fn remedies(scenario: &Scenario, summary: &Summary, time: Duration) -> Option<Remedies> {
    let search = Search::new(scenario, summary, time)?;
    let progress = Mutex::new((Progress::of_changes(search.changes()), 0));
    Some(search.run(|| {
        if let Ok((progress, done)) = progress.lock().as_deref_mut() {
            *done += 1;
            progress.reach(*done);
        }
    }))
}
