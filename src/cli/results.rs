//! The one way from stored cases to results, for an unbroken sweep, a resumed one and a merge.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::common::Common;
use super::console;
use super::failure::{Failure, Status};
use super::outputs::OutputArguments;
use crate::folder::{Lock, OutputError, Staging};
use crate::report::sweep as report;
use crate::scenario::Scenario;
use crate::study::Sweep;
use crate::study::sweep::Overview;
use crate::study::sweep::store::Store;

#[derive(Debug, Args)]
pub(super) struct Effort {
    /// The time allowed for solving the best, worst and nearest cases again with the reference solver; 0 skips it
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    pub cross_check: u32,
    /// How many cases to solve at once; by default, one for each core
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

impl Effort {
    pub fn pool(&self) -> Result<ThreadPool, Failure> {
        let threads =
            self.jobs.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| Failure::Other(format!("cannot start the threads: {error}; try fewer --jobs")))
    }
}

pub(super) fn lock(folder: &Path, shared: bool) -> Result<Lock, Failure> {
    let lock = Lock::for_sweeping(folder, shared)?;
    if !lock.holds {
        console::note("This file system has no locks, so make sure that no other process does the same work here.");
    }
    Ok(lock)
}

/// Refuses a folder that could not take the results. A file that depends on how the cases turn out is checked
/// as it is written, when a refusal leaves them stored.
pub(super) fn check(
    folder: &Path,
    sweep: &Sweep,
    outputs: &OutputArguments,
    inputs: &[PathBuf],
) -> Result<(), OutputError> {
    let is_certain = |name: &&str| match name.split('.').next() {
        Some("sweep-pareto") => sweep.cases.pareto.is_some(),
        Some("sweep-best" | "sweep-nearest") => sweep.cases.best.is_some(),
        Some("sweep-designs") => sweep.cases.duties > 1,
        stem => matches!(stem, Some("sweep" | "sweep-scenario" | "sweep-summary")),
    };
    outputs.check(Some(folder), &report::NAMES.iter().copied().filter(is_certain).collect::<Vec<_>>(), inputs)
}

pub(super) struct Results<'a> {
    pub name: &'a str,
    pub scenario: &'a Scenario,
    pub sweep: &'a Sweep,
    /// The caller holds its lock.
    pub folder: &'a Path,
    /// The scenario that, with `common`, reruns a case.
    pub file: &'a Path,
    pub common: &'a Common,
    pub effort: &'a Effort,
}

impl Results<'_> {
    pub fn write(self, stores: &[Store], outputs: &OutputArguments) -> Result<Status, Failure> {
        let Self { name, scenario, sweep, folder, file, common, effort } = self;
        let (solver, pool, chosen) = (common.solver(), effort.pool()?, outputs.chosen());
        let staging = Staging::new(folder, report::NAMES, &scenario.inputs())?;
        let (mut overview, units) = (Overview::new(sweep, report::room(sweep, &chosen)), common.units());
        pool.install(|| report::read_cases((sweep, stores), &mut overview, &staging, &chosen, units))?;
        overview.complete(sweep, solver);
        overview.check(sweep, solver, pool.current_num_threads(), Duration::from_secs(effort.cross_check.into()));

        let rerun = |settings: &[(String, String)]| common.run_command(file, settings);
        let mut document = report::document(common.stamp(name), sweep, &overview, &rerun, Some(folder));
        document.scenarios.push(scenario.digest());
        let files = outputs.write(&document, staging).map_err(OutputError::resumable)?;
        stores.iter().for_each(Store::release);
        console::show(&document, common.json, &files)
    }
}
