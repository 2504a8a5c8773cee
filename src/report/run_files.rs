//! The files that `run` writes.

use std::path::Path;

use super::chart::run_charts;
use super::folder::{OutputError, Staging};
use super::outputs::Outputs;
use super::workbook::run_workbook;
use super::{Stamp, columns, csv, run_json};
use crate::scenario::Resolved;
use crate::simulate::Run;
use crate::study::remedy::Remedies;
use crate::units::UnitSystem;

const NAMES: &[&str] = &[
    "report.html",
    "timeseries.csv",
    "stops.csv",
    "temperatures.png",
    "temperatures.svg",
    "stops.png",
    "stops.svg",
    "results.xlsx",
    "resolved.toml",
    "summary.json",
];

/// Returns the names of the files.
pub(crate) fn write_run(
    folder: &Path,
    stamp: Stamp<'_>,
    resolved: &mut Resolved,
    (run, remedies): (&Run, Option<&Remedies>),
    units: UnitSystem,
    outputs: Outputs,
) -> Result<Vec<&'static str>, OutputError> {
    let staging = Staging::new(folder, NAMES, &resolved.inputs)?.only(outputs);
    staging.write("timeseries.csv", |file| csv::write_table(file, &columns::timeseries(run, units), &run.samples))?;
    staging.write("stops.csv", |file| csv::write_table(file, &columns::stops(run, units), &run.stops))?;
    for (stem, figure) in run_charts(stamp.name, run, units) {
        staging.chart(stem, &figure)?;
    }
    staging.write("results.xlsx", |file| run_workbook(file, stamp, (run, &resolved.used_inputs()), units))?;
    staging.write_bytes("resolved.toml", resolved.toml(folder))?;
    staging.write_bytes("summary.json", format!("{:#}\n", run_json(stamp, &run.summary)))?;
    staging.write("report.html", |file| {
        super::html::run_page(file, stamp, (run, remedies), &resolved.toml(folder), units)
    })?;
    staging.commit()
}
