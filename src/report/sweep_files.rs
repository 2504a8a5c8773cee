//! The files that `sweep` and `merge` write. Their names differ from a run's, so both can share a folder.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::chart::sweep_chart;
use super::folder::{OutputError, Staging};
use super::outputs::Outputs;
use super::store::{Rearrangement, Store, StoreError};
use super::workbook::sweep_workbook;
use super::{Stamp, SweepTable, sweep_json};
use crate::study::{Overview, Sweep};
use crate::units::UnitSystem;

const TABLE: &str = "sweep.csv";
pub(crate) const SWEEP_SCENARIO: &str = "sweep-scenario.toml";
const NAMES: &[&str] = &[
    "sweep.html",
    TABLE,
    "sweep.png",
    "sweep.svg",
    "sweep.xlsx",
    "sweep-scenario.toml",
    "sweep-summary.json",
    "sweep-sobol.png",
    "sweep-sobol.svg",
    "sweep-pareto.csv",
    "sweep-pareto.png",
    "sweep-pareto.svg",
    "sweep-digest.csv",
    "sweep-by-key.csv",
];

pub(crate) struct SweepFiles {
    table: BufWriter<File>,
    staging: Staging,
    header: String,
}

impl SweepFiles {
    /// Refuses a folder that could not take the results, before any case is solved.
    pub fn check(folder: &Path, inputs: &[PathBuf]) -> Result<(), OutputError> {
        Staging::check(folder, NAMES, inputs)
    }

    /// The caller holds the folder's lock.
    pub fn create(
        folder: &Path,
        table: &SweepTable<'_>,
        inputs: &[PathBuf],
        outputs: Outputs,
    ) -> Result<Self, OutputError> {
        let staging = Staging::sole(folder, NAMES, inputs, "sweep-unfinished-files-")?.only(outputs);
        let mut file = BufWriter::with_capacity(1 << 18, staging.create(TABLE)?);
        file.write_all(&table.header()).map_err(|error| staging.error(TABLE, &error))?;
        Ok(Self { table: file, staging, header: String::from_utf8_lossy(&table.header()).into() })
    }

    /// Copies a finished store's rows to the table, and records its cases in `overview`.
    pub fn append(&mut self, store: &Store, sweep: &Sweep, overview: &mut Overview) -> Result<(), StoreError> {
        let rearrangement = Rearrangement::new(&store.state.fingerprint.columns, &self.header);
        overview.solved_by = store.state.fingerprint.earlier_version().map(str::to_owned);
        let missing = store.replay(|first, rows, marks| {
            overview.record(sweep, first, marks);
            let written = match &rearrangement {
                Some(rearrangement) => rearrangement.write(rows, &mut self.table),
                None => self.table.write_all(rows),
            };
            written.map_err(|error| self.staging.error(TABLE, &error).resumable())
        })?;
        if missing > 0 {
            let cause = format!("{missing} of the cases stored in {} are damaged", store.path.display());
            return Err(OutputError::new(self.staging.folder(), cause, "run that sweep or shard again").into());
        }
        Ok(())
    }

    pub fn finish(
        self,
        stamp: Stamp<'_>,
        sweep: &Sweep,
        overview: &Overview,
        units: UnitSystem,
    ) -> Result<(Vec<&'static str>, Analysis), OutputError> {
        let Self { table, staging, .. } = self;
        let table = table.into_inner().map_err(io::IntoInnerError::into_error);
        table.and_then(|file| file.sync_all()).map_err(|error| staging.error(TABLE, &error))?;
        let analysis = Analysis::stage(&staging, TABLE, stamp.name, sweep, units)?;
        staging.write("sweep.html", |file| {
            super::html::SweepPage { stamp, sweep, overview, analysis: &analysis.text, folder: staging.folder(), units }
                .write(file, staging.open(TABLE)?)
        })?;
        if sweep.cases.sampling.is_none() {
            let figure = sweep_chart(stamp.name, &overview.map, units);
            staging.chart("sweep", &figure)?;
        }
        staging
            .write("sweep.xlsx", |file| sweep_workbook(file, stamp, (staging.open(TABLE)?, sweep, overview), units))?;
        staging.write_bytes("sweep-scenario.toml", sweep.cases.toml(staging.folder()))?;
        staging.write_bytes(
            "sweep-summary.json",
            format!("{:#}\n", analysis.added_to(sweep_json(stamp, sweep, overview))),
        )?;
        Ok((staging.commit()?, analysis))
    }
}
