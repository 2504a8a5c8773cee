//! `brakesim sweep`

use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::HumanCount;

use super::args::{Common, Effort, SweepArguments};
use super::console;
use super::failure::{Failure, Status};
use super::progress::Progress;
use crate::report::store::{Fingerprint, FolderLock, State, Store};
use crate::report::{OutputError, Outputs, Stamp, SweepFiles, SweepTable, shard_json, sweep_json, terminal};
use crate::simulate::Solver;
use crate::study::{CrossCheck, Overview, Sweep};

pub(super) fn sweep(arguments: &SweepArguments) -> Result<Status, Failure> {
    let (common, file, folder) = (&arguments.run.common, &arguments.run.file, arguments.run.folder());
    let scenario = common.load(file)?;
    let sweep = Sweep::new(&scenario)?;
    let inputs = scenario.inputs();
    SweepFiles::check(&folder, &inputs)?;
    if let Some(shards) = arguments.slurm {
        return super::slurm::write_jobs(arguments, shards, &inputs);
    }
    let fingerprint = Fingerprint::new(file, &sweep, &inputs, common.solver(), common.units())?;
    let store = Store::new(&folder, State::new(scenario.name(), &sweep, arguments.shard, fingerprint));
    let _lock = lock(&folder, arguments.shard.is_some())?;
    solve(arguments, &sweep, &store)?;

    let Some(shard) = arguments.shard else {
        let effort = &arguments.effort;
        return Results { name: scenario.name(), sweep: &sweep, inputs, folder: &folder, file, common, effort }
            .write(&[store], arguments.run.outputs.chosen());
    };
    if common.json {
        console::print_json(&shard_json(
            Stamp { name: scenario.name(), solver: common.solver() },
            shard,
            store.cases(),
        ))?;
    } else {
        let merge = terminal::command(["brakesim".into(), "merge".into(), folder.display().to_string()]);
        let path = terminal::printable(&store.path.display().to_string());
        console::print(&format!("Shard {shard} is complete in {path}. When all are:\n  {merge}\n"))?;
    }
    Ok(Status::Done)
}

pub(super) fn lock(folder: &Path, shared: bool) -> Result<FolderLock, Failure> {
    let lock = FolderLock::new(folder, shared)?;
    if !lock.holds {
        console::note("This file system has no locks, so make sure that no other process does the same work here.");
    }
    Ok(lock)
}

/// Solves the cases that the store lacks.
fn solve(arguments: &SweepArguments, sweep: &Sweep, store: &Store) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.effort.threads()).build();
    let pool = pool.map_err(|error| Failure::Other(format!("cannot start the threads: {error}; try fewer --jobs")))?;
    let (common, cases) = (&arguments.run.common, store.cases());
    let mut appender = store.open(sweep, arguments.restart)?;
    let (next, count) = (appender.next_case(), cases.end - cases.start);
    let done = next - cases.start;
    if let Some(version) = &appender.outdated {
        console::note(&format!("The stored cases are from brakesim {version}, so they are being solved again."));
    } else if done > 0 {
        console::note(&format!("Resuming: {} of {} cases are already solved.", HumanCount(done), HumanCount(count)));
    }
    let (table, mut progress) = (SweepTable::new(sweep, common.units()), Progress::of_cases(count, done));
    let take = |block| {
        appender.append(block)?;
        progress.reach(appender.next_case() - cases.start);
        Ok::<_, OutputError>(())
    };
    pool.install(|| sweep.stream(common.solver(), next..cases.end, || table.gatherer(), take))?;
    // A whole sweep's lasting copy is the sweep.csv that follows.
    if arguments.shard.is_some() {
        appender.sync()?;
    }
    Ok(())
}

/// The one way from stored cases to results, for an unbroken sweep, a resumed one and a merge.
pub(super) struct Results<'a> {
    pub name: &'a str,
    pub sweep: &'a Sweep,
    pub inputs: Vec<PathBuf>,
    pub folder: &'a Path,
    /// The scenario that, with `common`, reruns a case.
    pub file: &'a Path,
    pub common: &'a Common,
    pub effort: &'a Effort,
}

impl Results<'_> {
    pub fn write(self, stores: &[Store], outputs: Outputs) -> Result<Status, Failure> {
        let Self { name, sweep, inputs, folder, file, common, effort } = self;
        let (solver, units) = (common.solver(), common.units());
        let mut files = SweepFiles::create(folder, &SweepTable::new(sweep, units), &inputs, outputs)?;
        let mut overview = Overview::new(sweep, units);
        stores.iter().try_for_each(|store| files.append(store, sweep, &mut overview))?;
        overview.complete(sweep, solver);
        if solver != Solver::Reference && effort.cross_check > 0 {
            let time = Duration::from_secs(effort.cross_check.into());
            overview.cross_check = Some(CrossCheck::new(sweep, &overview.decisive_cases(), effort.threads(), time));
        }

        let stamp = Stamp { name, solver };
        let (names, analysis) = files.finish(stamp, sweep, &overview, units).map_err(OutputError::resumable)?;
        stores.iter().for_each(Store::release);
        if common.json {
            console::print_json(&analysis.added_to(sweep_json(stamp, sweep, &overview)))?;
        } else {
            let rerun = overview.worst.as_ref().map(|worst| common.run_command(file, &sweep.settings(worst.case)));
            let text = terminal::sweep(name, sweep, &overview, &rerun.unwrap_or_default(), units);
            console::print(&(text + &analysis.text + &terminal::files(folder, &names)))?;
        }
        Ok(Status::Done)
    }
}
