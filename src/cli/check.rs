//! `brakesim check`

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::common::{Common, note_sweep};
use super::console;
use super::failure::{Failure, Status};
use crate::report;
use crate::simulate::Verdict;

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// The scenarios
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    common: Common,
}

/// A file that cannot be simulated does not stop the others.
pub(super) fn check(arguments: &CheckArguments) -> Result<Status, Failure> {
    let (mut status, mut summaries) = (Status::Done, Vec::new());
    for file in &arguments.files {
        let (outcome, summary) = check_one(file, &arguments.common).unwrap_or_else(|failure| {
            (failure.report(), json!({ "error": failure.to_string(), "file": file.display().to_string() }))
        });
        status = status.max(outcome);
        summaries.push(summary);
    }
    match summaries.as_slice() {
        _ if !arguments.common.json => {}
        [_] if status > Status::CheckFailed => {}
        [summary] => console::print_json(summary)?,
        _ => console::print_json(&summaries.into())?,
    }
    Ok(status)
}

fn check_one(file: &Path, common: &Common) -> Result<(Status, Value), Failure> {
    let scenario = common.load(file)?;
    let summary = scenario.simulate(common.solver())?;
    note_sweep(&scenario);
    let document = report::check::document(common.stamp(scenario.name()), &file.display().to_string(), &summary);
    if !common.json {
        console::show(&document, false, "")?;
    }
    let status = if summary.verdict == Verdict::Pass { Status::Done } else { Status::CheckFailed };
    Ok((status, document.summary))
}
