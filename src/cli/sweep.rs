//! `brakesim sweep`

use clap::Args;
use indicatif::HumanCount;
use serde_json::json;

use super::common::Job;
use super::console;
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::results::{Effort, Results, check, lock};
use crate::render::text::{command, printable};
use crate::study::Sweep;
use crate::study::sweep::store::{Fingerprint, State, Store};
use crate::study::sweep::{MOST_SHARDS, Shard};

#[derive(Debug, Args)]
pub(super) struct SweepArguments {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    effort: Effort,
    /// Discard the stored cases of an unfinished sweep or of this shard, and start afresh
    #[arg(long)]
    restart: bool,
    /// Solve only part I of N, counting from 1; `merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Solve nothing, but write scripts that run N shards and their merge on Slurm
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_SHARDS)))]
    #[arg(conflicts_with_all = ["shard", "restart", "json"])]
    slurm: Option<u32>,
}

pub(super) fn sweep(arguments: &SweepArguments) -> Result<Status, Failure> {
    let SweepArguments { job, effort, .. } = arguments;
    let (common, file, folder) = (&job.common, &job.file, job.folder());
    let scenario = common.load(file)?;
    let (name, sweep) = (scenario.name(), Sweep::new(&scenario)?);
    let inputs = scenario.inputs();
    super::common::note_encodings(sweep.cases.table.as_slice());
    check(&folder, &sweep, &job.outputs, &inputs)?;
    if let Some(shards) = arguments.slurm {
        return super::slurm::write_jobs(job, effort, shards, &inputs);
    }
    let fingerprint = || Fingerprint::new(file, &sweep, &inputs, common.solver(), common.units());
    let store = Store::new(&folder, State::new(name, &sweep, arguments.shard, fingerprint()?));
    let _lock = lock(&folder, arguments.shard.is_some())?;
    solve(arguments, &sweep, &store)?;

    let Some(shard) = arguments.shard else {
        if let Some(change) = fingerprint().ok().and_then(|now| store.state.fingerprint.change_to(&now)) {
            console::note(&format!(
                "Warning: while the sweep ran, {change}. The results are for the files as they were, \
                 and any copies beside them are of the files as they are."
            ));
        }
        return Results { name, scenario: &scenario, sweep: &sweep, folder: &folder, file, common, effort }
            .write(&[store], &job.outputs);
    };
    if common.json {
        let cases = store.cases();
        let summary = json!({ "shard": shard, "first_case": cases.start, "cases": cases.end - cases.start });
        console::print_json(&common.stamp(name).json(summary))?;
    } else {
        let merge = command(["brakesim".into(), "merge".into(), folder.display().to_string()]);
        let path = printable(&store.path.display().to_string());
        console::print(&format!("Shard {shard} is complete in {path}. When all are:\n  {merge}\n"))?;
    }
    Ok(Status::Done)
}

/// Solves the cases that the store lacks.
fn solve(arguments: &SweepArguments, sweep: &Sweep, store: &Store) -> Result<(), Failure> {
    let (pool, cases) = (arguments.effort.pool()?, store.cases());
    let mut appender = store.open(sweep, arguments.restart)?;
    let (done, count) = (appender.next_case() - cases.start, cases.end - cases.start);
    if let Some(version) = &appender.outdated {
        console::note(&format!("The stored cases are from brakesim {version}, so they are being solved again."));
    } else if done > 0 {
        console::note(&format!("Resuming: {} of {} cases are already solved.", HumanCount(done), HumanCount(count)));
    }
    let (solver, mut progress) = (arguments.job.common.solver(), Progress::of_cases(count, done));
    pool.install(|| appender.solve(sweep, solver, cases.end, |next| progress.reach(next - cases.start)))?;
    // A whole sweep's lasting copy is the sweep.csv that follows.
    if arguments.shard.is_some() {
        appender.sync()?;
    }
    Ok(())
}
