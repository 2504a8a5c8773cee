//! Makes a trace or a route of a file's columns.

mod channels;
mod columns;
mod distance;
mod findings;
mod grade;
mod hills;
mod log;
mod measured;
mod names;
mod options;
mod samples;
mod segments;
mod speed;
#[cfg(test)]
mod tests;
mod time;
mod track;

use std::path::Path;

use super::{Course, Recording};
use crate::input::InputError;
use crate::input::table::{self, Table};
use columns::Columns;
use findings::Findings;
pub(crate) use measured::MeasuredLog;
use names::Role;
pub(crate) use options::{ReadOptions, Spelling};
use segments::Segments;

/// A file's content, and how it was read.
#[derive(Debug)]
pub(crate) struct Reading {
    pub recording: Recording,
    /// Such as "speed over time".
    pub kind: &'static str,
    /// Rows of data, or points.
    pub rows: usize,
    /// Each quantity, and where it came from.
    pub sources: Vec<(&'static str, String)>,
}

pub(crate) fn read_cycle(path: &Path, options: &ReadOptions) -> Result<Reading, InputError> {
    reading_of(&path.display().to_string(), table::load(path)?, options)
}

fn reading_of(file: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Reading, InputError> {
    let (mut table, mut found) = (options.table(file, bytes)?, Findings::default());
    let place = table.place();
    distance::explain_vecto(&mut table, file.to_lowercase().ends_with(".vdri"));
    if let Some(log) = table.long_form() {
        table = channels::widen(&log, options, &mut found.notes).map_err(|error| error.at(&place))?;
    }
    let course = course_of(table, options, &mut found).map_err(|error| error.at(&place))?;
    let Findings { kind, rows, sources, mean_elevation, .. } = found;
    Ok(Reading { recording: Recording { course, mean_elevation }, kind, rows, sources })
}

fn course_of(table: Table, options: &ReadOptions, found: &mut Findings) -> Result<Course, InputError> {
    found.rows = table.rows();
    found.notes.extend_from_slice(table.notes());
    if table.is_track {
        return track::read(&table, options, found);
    }
    let columns = Columns::new(&table, options)?;
    found.sources.extend(table.sheet().map(|sheet| ("sheet", sheet.to_owned())));
    if let Some(segments) = Segments::find(&columns) {
        found.kind = "segments";
        let samples = segments.read(&columns, found)?;
        return Ok(found.trace(samples));
    }
    if let Some(column) = distance::column(&columns) {
        return distance::read(&columns, column, options, found);
    } else if columns.untimed {
        return Err(columns.unsettled(Role::Distance, "no column is named as the distance", table.value_columns()));
    }
    found.kind = "speed over time";
    let log = samples::over_time(&columns, found)?;
    // The text is the largest thing held, and the filters need room.
    drop(table);
    let samples = log.cleaned(options, &mut found.notes)?;
    Ok(found.trace(samples))
}
