//! Joins the columns into samples whose time rises from zero.

use super::columns::{Columns, Series};
use super::findings::Findings;
use super::log::Log;
use super::{grade, speed, time};
use crate::cycle::TraceSample;
use crate::input::InputError;
use crate::input::table::Table;

/// m/s: about what a second of full braking takes off. A mean over more would hide a stop.
const WIDEST_SPREAD: f64 = 10.0;
/// Seconds: some thirty years.
const LONGEST: f64 = 1e9;

/// Rows that share a quirk.
#[derive(Default)]
struct Tally {
    first: usize,
    count: usize,
}

impl Tally {
    fn add(&mut self, row: usize) {
        if self.count == 0 {
            self.first = row;
        }
        self.count += 1;
    }

    fn note(&self, table: &Table, what: &str) -> Option<String> {
        let line = table.line(self.first);
        match self.count {
            0 => None,
            1 => Some(format!("line {line}: {what}")),
            count => Some(format!("{count} rows, the first on line {line}: {what}")),
        }
    }
}

/// The time of each row of a table, from any origin.
pub(super) struct Clock {
    pub times: Vec<Option<f64>>,
    /// Where the trace starts.
    pub first_row: usize,
}

/// Whole microseconds take out the rounding that a distant origin leaves.
pub(super) fn since(origin: f64, time: f64) -> f64 {
    ((time - origin) * 1e6).round() / 1e6
}

pub(super) fn over_time(columns: &Columns, found: &mut Findings) -> Result<(Log, Clock), InputError> {
    let (table, notes) = (columns.table, &mut found.notes);
    let time_column = time::column(columns, notes)?;
    let speeds = speed::read(columns, time_column, notes)?;
    let times = time::read(columns, time_column, &speeds, notes)?;
    let grades = grade::read(columns, &[time_column, speeds.column], notes)?;
    for (quantity, series) in [("time", Some(&times)), ("speed", Some(&speeds)), ("grade", grades.as_ref())] {
        found.uses(table, quantity, series);
    }
    let elevations = found.elevations(columns, grades.is_some())?;
    let log = join(columns, &times, &speeds, grades.as_ref(), elevations.as_deref(), &mut found.notes)?;
    Ok((log, Clock { times: times.values, first_row: speeds.values.iter().position(Option::is_some).unwrap_or(0) }))
}

fn join(
    columns: &Columns,
    times: &Series,
    speeds: &Series,
    grades: Option<&Series>,
    elevations: Option<&[Option<f64>]>,
    notes: &mut Vec<String>,
) -> Result<Log, InputError> {
    let (table, spelling) = (columns.table, columns.spelling);
    let clock = spelling.placed("time_column");
    let end = speeds.values.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let mut samples: Vec<TraceSample> = Vec::with_capacity(end);
    let [mut no_speed, mut no_grade, mut repeated, mut after_end] = std::array::from_fn(|_| Tally::default());
    let mut grade = grades.and_then(|grades| grades.values.iter().find_map(|grade| *grade)).unwrap_or(0.0);
    let (mut origin, mut elevation, mut heights) = (None, None, Vec::new());
    // How many rows share the last sample's time, and the first one's speed.
    let (mut sharing, mut first_speed) = (0.0, 0.0);
    for (row, (time, speed)) in times.values.iter().zip(&speeds.values).enumerate() {
        let given_grade = grades.map(|grades| grades.values[row]);
        grade = given_grade.flatten().unwrap_or(grade);
        elevation = elevations.and_then(|elevations| elevations[row]).or(elevation);
        let Some(speed) = *speed else {
            if row < end {
                no_speed.add(row)
            } else {
                after_end.add(row)
            }
            continue;
        };
        let time = time.ok_or_else(|| {
            table.bad_cell(row, speeds.column, "is a speed with no time").fix("give the row a time, or delete it")
        })?;
        if given_grade == Some(None) {
            no_grade.add(row);
        }
        let time = since(*origin.get_or_insert(time), time);
        let bad_time = |problem: &str, fix: String| table.bad_cell(row, times.column, problem).fix(fix);
        match samples.last_mut() {
            _ if time.is_nan() || time > LONGEST => {
                return Err(bad_time(
                    "is an impossible time",
                    format!("correct the cell, or set {}", spelling.placed("time_unit")),
                ));
            }
            Some(last) if time < last.time => {
                let fix = format!("sort the rows by time, keep one run in a file, or set {clock} to another column");
                return Err(bad_time("is earlier than the row before: time runs backwards", fix));
            }
            Some(last) if time == last.time => {
                if (speed - first_speed).abs() > WIDEST_SPREAD {
                    let fix = format!("give the times with more digits, or set {clock} to a finer clock");
                    return Err(bad_time("is repeated with a very different speed", fix));
                }
                repeated.add(row);
                sharing += 1.0;
                last.speed += (speed - last.speed) / sharing;
                last.grade += (grade - last.grade) / sharing;
            }
            _ => {
                (sharing, first_speed) = (1.0, speed);
                samples.push(TraceSample { time, speed, grade });
                heights.extend(elevations.map(|_| elevation.take()));
            }
        }
    }
    if samples.len() < 2 {
        return Err(InputError::new(format!("{} has a speed at fewer than two times", table.describe(speeds.column)))
            .fix(format!("give at least two rows, or check {} and {clock}", spelling.name("speed_column"))));
    }
    notes.extend(no_speed.note(table, "no speed is given, so the row was left out"));
    notes.extend(after_end.note(table, "no speed is given, so the trace ends before it"));
    notes.extend(no_grade.note(table, "no grade is given, so the last one was kept"));
    notes.extend(repeated.note(table, "the time is repeated, so the speeds at that time were averaged"));
    Ok(Log { samples, elevations: elevations.map(|_| heights), odometer: None })
}
