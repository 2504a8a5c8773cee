//! `brakesim solve`

use clap::Args;

use super::common::Job;
use super::failure::{Failure, Status};
use crate::report;
use crate::study::solve::Question;

#[derive(Debug, Args)]
pub(super) struct SolveArguments {
    /// The key to vary, such as vehicle.mass or "axles.*.rotor.mass"
    #[arg(long, value_name = "KEY")]
    vary: String,
    /// One end of the range: a value such as "4 kg", or a factor on the scenario's own such as 0.5x
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    from: String,
    /// The other end
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    to: String,
    #[command(flatten)]
    job: Job,
}

pub(super) fn solve(SolveArguments { vary, from, to, job }: &SolveArguments) -> Result<Status, Failure> {
    let scenario = job.common.load(&job.file)?;
    job.check(report::solve::NAMES, &scenario.inputs())?;
    let solved = Question { key: vary, from, to }.solve(&scenario, job.common.solver())?;
    let rerun = |settings: &[(String, String)]| job.common.run_command(&job.file, settings);
    let document = report::solve::document(job.common.stamp(scenario.name()), &solved, rerun);
    job.deliver(document, &scenario, &scenario.inputs())
}
