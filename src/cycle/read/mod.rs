//! Makes a trace or a route of a file's columns.

mod braking;
mod channels;
mod columns;
mod distance;
mod findings;
mod glitches;
mod grade;
mod held;
mod hills;
mod log;
mod measured;
mod names;
mod options;
mod packed;
mod positions;
mod samples;
mod segments;
mod sensors;
mod smooth;
mod source;
mod speed;
mod stated;
#[cfg(test)]
mod tests;
mod time;
mod timers;
mod track;
mod vehicles;
mod witnesses;

use std::path::Path;

use super::stairs::Channels;
use super::{Course, Recording};
use crate::input::InputError;
use crate::input::table::{self, Table};
pub(crate) use braking::{BrakingColumns, PressureColumn};
use columns::Columns;
use findings::Findings;
pub(crate) use measured::MeasuredLog;
use names::Role;
pub(crate) use options::{ReadOptions, Spelling};
use segments::Segments;
use source::Source;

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
    /// All that the file holds, used or not.
    pub channels: Vec<table::Listed>,
}

pub(crate) fn read_cycle(path: &Path, options: &ReadOptions) -> Result<Reading, InputError> {
    read_braked(path, options, &BrakingColumns::default())
}

/// With what the file's further columns say of the braking.
pub(crate) fn read_braked(path: &Path, options: &ReadOptions, braking: &BrakingColumns) -> Result<Reading, InputError> {
    reading_of(&path.display().to_string(), table::load(path)?, options, braking)
}

fn reading_of(
    file: &str,
    bytes: Vec<u8>,
    options: &ReadOptions,
    braking: &BrakingColumns,
) -> Result<Reading, InputError> {
    let (mut table, mut found) = (options.table(file, bytes)?, Findings::default());
    let place = table.place();
    distance::explain_vecto(&mut table, file.to_lowercase().ends_with(".vdri"));
    let (mut long, channels) = (None, table.listing());
    if let Some(log) = table.long_form() {
        let wide = channels::widen(&log, options, &mut found.notes).map_err(|error| error.at(&place))?;
        long = Some(std::mem::replace(&mut table, wide)).filter(|_| braking.key().is_some());
    }
    let course = course_of((table, long), options, braking, &mut found).map_err(|error| error.at(&place))?;
    if let Some(key) = braking.key().filter(|_| course.braking().is_none()) {
        let error =
            InputError::new(format!("this needs a table of speed over time, and the file was read as {}", found.kind));
        return Err(error.for_key(key).at(&place).fix("give a log with a column of time, or remove the key"));
    }
    let Findings { kind, rows, sources, mean_elevation, .. } = found;
    Ok(Reading { recording: Recording { course, mean_elevation }, kind, rows, sources, channels })
}

/// `long` is the table in long form that `table` was made of.
fn course_of(
    (table, long): (Table, Option<Table>),
    options: &ReadOptions,
    braking: &BrakingColumns,
    found: &mut Findings,
) -> Result<Course, InputError> {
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
    let (log, clock) = samples::over_time(&columns, found)?;
    if braking.key().is_some() {
        let gaps = log.gaps(options, &mut Vec::new()).into_iter();
        let gaps = gaps.map(|gap| [log.samples[gap].time, log.samples[gap + 1].time]).collect();
        let samples = log.cleaned(options, &mut found.notes)?;
        let channels =
            braking.read(&Source::new(&table, long.as_ref(), clock, options)?, &samples, &mut found.notes)?;
        let (samples, logged) = Channels { gaps, ..channels }.stairs(&samples, &mut found.notes)?;
        found.braking = Some(logged);
        return Ok(found.trace(samples));
    }
    // The text is the largest thing held, and the filters need room.
    drop((table, clock));
    let samples = log.cleaned(options, &mut found.notes)?;
    Ok(found.trace(samples))
}
