//! Marks the results of another scenario. They stay in place, since they may have taken all night.

use std::path::Path;

use super::leftovers::{entries, name};
use super::recognise::{OUTDATED_HEADING, is_result, summary_of};
use super::record::Record;

pub(super) const NAME: &str = "OUTDATED.txt";

/// The results that are about none of `scenarios`, or about an unknown one, apart from those `leaving`.
pub(super) fn find(folder: &Path, record: &Record, scenarios: &[u32], leaving: &[String]) -> Vec<String> {
    let is_other = |digests: &[u32]| !digests.is_empty() && !digests.iter().any(|it| scenarios.contains(it));
    let others = record.batches.iter().filter(|batch| is_other(&batch.scenarios));
    let recorded = others.flat_map(|batch| batch.files.keys().cloned()).filter(|name| !name.contains('/'));
    let unrecorded = entries(folder).map(|entry| name(&entry)).filter(|name| {
        let has_scenario = summary_of(name).is_some_and(|summary| summary != "cycle.json");
        has_scenario && !leaving.contains(name) && record.checksum(name).is_none() && is_result(folder, name)
    });
    let mut names: Vec<_> = recorded.chain(unrecorded).collect();
    names.sort();
    names
}

pub(super) fn text(outdated: &[String], newest: &[&str]) -> String {
    format!(
        "{OUTDATED_HEADING}, or an earlier version of brakesim did:\n\n  {}\n\n\
         They do not go with the newest results:\n\n  {}\n\nRun their commands again, or move them away.\n",
        outdated.join("\n  "),
        newest.join("\n  ")
    )
}

pub(super) fn warning(folder: &Path, outdated: &[String]) -> String {
    format!(
        "Warning: these earlier results are for another scenario or version, as {} says: {}.",
        folder.join(NAME).display(),
        outdated.join(", ")
    )
}
