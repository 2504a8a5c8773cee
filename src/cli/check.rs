//! `brakesim check`

use std::path::Path;

use serde_json::{Value, json};

use super::args::{CheckArguments, Common};
use super::console;
use super::failure::{Failure, Status};
use crate::report::{Stamp, run_json, terminal};
use crate::simulate::Verdict;

/// A file that cannot be simulated does not stop the others.
pub(super) fn check(arguments: &CheckArguments) -> Result<Status, Failure> {
    let (mut status, mut summaries) = (Status::Done, Vec::new());
    for file in &arguments.files {
        let (outcome, mut summary) = check_one(file, &arguments.common)
            .unwrap_or_else(|failure| (failure.report(), json!({ "error": failure.to_string() })));
        summary["file"] = file.display().to_string().into();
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
    super::run::note_sweep(&scenario);
    if !common.json {
        let mut text = terminal::check_line(&file.display().to_string(), &summary, common.units());
        text.extend(summary.warnings.iter().map(|warning| terminal::warning(&warning.message)));
        console::print(&text)?;
    }
    let status = if summary.verdict == Verdict::Pass { Status::Done } else { Status::CheckFailed };
    Ok((status, run_json(Stamp { name: scenario.name(), solver: common.solver() }, &summary)))
}
