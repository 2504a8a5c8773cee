//! What is worked out from a finished `sweep.csv`, in one pass over its rows.

mod digest;
mod pareto;
mod tolerance;

use std::io::{self, Write};

use csv::StringRecord;
use serde_json::{Map, Value};

use super::chart::Figure;
use super::csv::BYTE_ORDER_MARK;
use super::folder::{OutputError, Staging};
use crate::study::{Outcome, Sweep};
use crate::units::{Dimension, UnitSystem};

/// The header takes one of them.
const SPREADSHEET_ROWS: u64 = 1_048_576;

#[derive(Debug, Default)]
pub(crate) struct Analysis {
    json: Map<String, Value>,
    /// For the terminal.
    pub text: String,
    /// Each file's name and content.
    files: Vec<(&'static str, Vec<u8>)>,
    /// Each with the stem of its file's name.
    charts: Vec<(&'static str, Figure)>,
}

impl Analysis {
    /// Reads the staged `table`, if there is anything to work out, and stages the further files. A sweep of
    /// samples gets its `sweep.png` here.
    pub(super) fn stage(
        staging: &Staging,
        table: &str,
        name: &str,
        sweep: &Sweep,
        units: UnitSystem,
    ) -> Result<Self, OutputError> {
        let read = staging.open(table).and_then(|file| Self::of(file, name, sweep, units, SPREADSHEET_ROWS));
        let analysis = read.map_err(|error| staging.error(table, &error))?;
        analysis.files.iter().try_for_each(|(name, bytes)| staging.write_bytes(name, bytes))?;
        analysis.charts.iter().try_for_each(|(stem, figure)| staging.chart(stem, figure))?;
        Ok(analysis)
    }

    fn of(table: impl io::Read, name: &str, sweep: &Sweep, units: UnitSystem, most_rows: u64) -> io::Result<Self> {
        let mut reader = csv::Reader::from_reader(table);
        let sheet = Sheet::new(reader.headers()?.clone(), name, sweep, units)?;
        let digest = (sweep.case_count() >= most_rows).then(|| digest::Digest::new(&sheet, most_rows));
        let parts = [boxed(tolerance::Tolerance::new(&sheet)?), boxed(pareto::Pareto::new(&sheet)?), boxed(digest)];
        let mut parts: Vec<_> = parts.into_iter().flatten().collect();
        let (mut cells, mut case) = (StringRecord::new(), 0);
        while !parts.is_empty() && reader.read_record(&mut cells)? {
            let (peak, margin) = (number(&cells, sheet.peak), number(&cells, sheet.margin));
            let outcome = match cells.get(sheet.verdict) {
                Some("pass") => Outcome::Pass,
                Some("incomplete") => Outcome::Incomplete,
                Some("fail") => Outcome::Fail,
                _ => Outcome::NoResult,
            };
            let row = Row { case, outcome, result: peak.zip(margin), cells: &cells };
            parts.iter_mut().for_each(|part| part.add(&row));
            case += 1;
        }
        let mut analysis = Self::default();
        parts.iter().try_for_each(|part| part.report(&sheet, &mut analysis))?;
        Ok(analysis)
    }

    /// A sweep's summary with the analyses added.
    pub fn added_to(&self, mut summary: Value) -> Value {
        if let Value::Object(summary) = &mut summary {
            summary.extend(self.json.clone());
        }
        summary
    }

    fn add_chart(&mut self, stem: &'static str, figure: Figure) {
        self.charts.push((stem, figure));
    }

    /// The cells come from `sweep.csv`, so they are already safe for a spreadsheet.
    fn add_table(&mut self, name: &'static str, rows: impl IntoIterator<Item = StringRecord>) -> io::Result<()> {
        let mut bytes = Vec::new();
        let mut writer = csv::Writer::from_writer(bytes.by_ref());
        rows.into_iter().try_for_each(|row| writer.write_record(&row))?;
        drop(writer);
        self.files.push((name, if bytes.is_ascii() { bytes } else { [BYTE_ORDER_MARK, &bytes].concat() }));
        Ok(())
    }
}

trait Part {
    fn add(&mut self, row: &Row<'_>);
    fn report(&self, sheet: &Sheet<'_>, analysis: &mut Analysis) -> io::Result<()>;
}

fn boxed(part: Option<impl Part + 'static>) -> Option<Box<dyn Part>> {
    part.map(|part| Box::new(part) as _)
}

/// The table's columns. The swept keys are from 1 on.
struct Sheet<'a> {
    header: StringRecord,
    name: &'a str,
    sweep: &'a Sweep,
    units: UnitSystem,
    verdict: usize,
    peak: usize,
    margin: usize,
}

impl<'a> Sheet<'a> {
    fn new(header: StringRecord, name: &'a str, sweep: &'a Sweep, units: UnitSystem) -> io::Result<Self> {
        let sheet = Self { header, name, sweep, units, verdict: 0, peak: 0, margin: 0 };
        Ok(Self {
            verdict: sheet.column("verdict", Dimension::Ratio)?,
            peak: sheet.column("peak_lining", Dimension::Temperature)?,
            margin: sheet.column("margin", Dimension::TemperatureRise)?,
            ..sheet
        })
    }

    fn column(&self, stem: &str, dimension: Dimension) -> io::Result<usize> {
        let name = self.units.column(stem, dimension);
        let found = self.header.iter().position(|each| each == super::csv::inert(&name));
        found.ok_or_else(|| io::Error::other(format!("it has no column {name}")))
    }
}

struct Row<'a> {
    case: u64,
    outcome: Outcome,
    /// The peak and the margin, in the table's units.
    result: Option<(f64, f64)>,
    cells: &'a StringRecord,
}

fn number(cells: &StringRecord, column: usize) -> Option<f64> {
    cells.get(column)?.parse().ok()
}
