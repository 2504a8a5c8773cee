//! Reads the frames of any version as today's records.

use super::fingerprint::Fingerprint;
use super::journal::Frame;
use crate::study::sweep::Sweep;
use crate::study::sweep::record::{Ending, Record};
use crate::units::{Unit, UnitSystem};

pub(super) struct Decoder {
    /// In format 1, whose rows are those of `sweep.csv`: the column of the verdict.
    verdict: Option<usize>,
    /// For each of today's figures, its stored place and unit. None if they are as stored.
    places: Option<Vec<Option<(usize, Unit)>>>,
}

impl Decoder {
    pub fn new(format: u64, stored: &Fingerprint, sweep: &Sweep) -> Self {
        let units = (format == 1).then_some(if stored.units == "us" { UnitSystem::Us } else { UnitSystem::Si });
        let names: Vec<String> = match units {
            Some(_) => rows(stored.columns.as_bytes()).next().unwrap_or_default(),
            None => stored.columns.lines().map(Into::into).collect(),
        };
        let today = &sweep.figures.stems;
        let place = |(stem, of): &(String, _)| {
            let find = |stem: &str| {
                names.iter().rposition(|name| *name == units.map_or(stem.into(), |it| it.column(stem, *of)))
            };
            // Before the hottest lining was judged, the mean one was.
            let place = find(stem).or_else(|| find(&format!("{}peak_lining", stem.strip_suffix("judged")?)))?;
            Some((place, units.map_or(Unit::SI, |units| units.unit(*of))))
        };
        let places = (stored.columns != Fingerprint::columns(sweep)).then(|| today.iter().map(place).collect());
        Self { verdict: units.map(|_| 1 + sweep.cases.axes.len()), places }
    }

    /// It stops at one that cannot be read.
    pub fn records(&self, frame: &Frame) -> Vec<Record> {
        let (mut bytes, mut marks) = (frame.rows.as_slice(), frame.marks.as_slice());
        let mut records: Vec<Record> = match self.verdict {
            Some(verdict) => rows(bytes).map_while(|row| from_text(&row, verdict, &mut marks)).collect(),
            None => std::iter::from_fn(|| {
                postcard::take_from_bytes(bytes).ok().map(|(record, rest)| (bytes = rest, record).1)
            })
            .collect(),
        };
        for (record, places) in records.iter_mut().zip(self.places.iter().cycle()) {
            let figure =
                |place: &Option<(usize, Unit)>| place.and_then(|(i, unit)| Some(unit.to_si(record.figure(i)?)));
            record.figures = places.iter().map(|place| figure(place).unwrap_or(f64::NAN)).collect();
        }
        records
    }
}

/// Without the apostrophes that guard a spreadsheet against formulas.
fn rows(text: &[u8]) -> impl Iterator<Item = Vec<String>> {
    let bare = |cell: &str| {
        cell.strip_prefix('\'')
            .filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@']))
            .unwrap_or(cell)
            .to_owned()
    };
    let rows = csv::ReaderBuilder::new().has_headers(false).from_reader(text).into_records();
    rows.map_while(Result::ok).map(move |row| row.iter().map(bare).collect())
}

/// A mark is a byte of flags and, for a solved case, 12 bytes, the number of axles, and 16 bytes for each.
fn from_text(row: &[String], verdict: usize, marks: &mut &[u8]) -> Option<Record> {
    let [solved, has_finding] = [1, 4].map(|flag| marks.first().is_some_and(|flags| flags & flag != 0));
    let length = if solved { 17 + 16 * u32::from_le_bytes(*marks.get(13..)?.first_chunk()?) as usize } else { 1 };
    *marks = marks.get(length..)?;
    let [warnings, reason] = row.last_chunk()?.clone();
    let ending = Ending::ALL.into_iter().find(|ending| row.get(verdict).is_some_and(|word| word == ending.as_str()))?;
    let figures = row.iter().map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
    Some(Record { ending, has_finding, warnings, reason, figures, ..Record::default() })
}
