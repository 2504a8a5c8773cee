//! Joins the columns into samples whose time rises from zero.

use super::columns::{Columns, Series};
use super::findings::Findings;
use super::log::Log;
use super::{glitches, grade, smooth, speed, time, witnesses};
use crate::cycle::TraceSample;
use crate::input::InputError;

/// m/s: about what a second of full braking takes off. A mean over more would hide a stop.
const WIDEST_SPREAD: f64 = 10.0;
/// Seconds: some thirty years.
const LONGEST: f64 = 1e9;
/// Seconds: in a log with longer steps, the odometer is not asked about gaps.
const WIDEST_WITNESSED_STEP: f64 = 10.0;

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
    let notes = &mut found.notes;
    let (mut log, mut rows) = join(columns, &times, &speeds, grades.as_ref(), elevations.as_deref(), notes)?;
    // First, since another column can tell which unit is wrong.
    let odometer = witnesses::check(columns, [time_column, speeds.column], (&log.samples, &rows), notes)?;
    log.odometer = odometer.filter(|_| smooth::usual_step(&log.samples) <= WIDEST_WITNESSED_STEP);
    glitches::clear(&mut log, &mut rows, (table, columns.spelling), notes)?;
    Ok((log, Clock { times: times.values, first_row: speeds.values.iter().position(Option::is_some).unwrap_or(0) }))
}

/// With the row of each sample.
fn join(
    columns: &Columns,
    times: &Series,
    speeds: &Series,
    grades: Option<&Series>,
    elevations: Option<&[Option<f64>]>,
    notes: &mut Vec<String>,
) -> Result<(Log, Vec<usize>), InputError> {
    let (table, spelling) = (columns.table, columns.spelling);
    let clock = spelling.placed("time_column");
    let end = speeds.values.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let mut samples: Vec<TraceSample> = Vec::with_capacity(end);
    let [mut rows, mut no_speed, mut no_grade, mut repeated, mut jumps, mut after_end] = [const { Vec::new() }; 6];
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
                no_speed.push(row)
            } else {
                after_end.push(row)
            }
            continue;
        };
        let time = time.ok_or_else(|| {
            table.bad_cell(row, speeds.column, "is a speed with no time").fix("give the row a time, or delete it")
        })?;
        if given_grade == Some(None) {
            no_grade.push(row);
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
                    jumps.push(row);
                    continue;
                }
                repeated.push(row);
                sharing += 1.0;
                last.speed += (speed - last.speed) / sharing;
                last.grade += (grade - last.grade) / sharing;
            }
            _ => {
                (sharing, first_speed) = (1.0, speed);
                rows.push(row);
                samples.push(TraceSample { time, speed, grade });
                heights.extend(elevations.map(|_| elevation.take()));
            }
        }
    }
    if !glitches::are_isolated(jumps.len(), samples.len()) {
        let fix = format!("give the times with more digits, or set {clock} to a finer clock");
        return Err(table.bad_cell(jumps[0], times.column, "is repeated with a very different speed").fix(fix));
    }
    if samples.len() < 2 {
        return Err(InputError::new(format!("{} has a speed at fewer than two times", table.describe(speeds.column)))
            .fix(format!("give at least two rows, or check {} and {clock}", spelling.name("speed_column"))));
    }
    // A binary log's channels have rates of their own, which leave cells empty.
    let has_rates = table.format.is_some();
    let span = |from: usize, to: usize| times.values[to].zip(times.values[from]).map_or(0.0, |(to, from)| to - from);
    let usual = (2.0 * smooth::usual_step(&samples)).max(1.0);
    let is_due = |row: &usize| {
        let next = rows.partition_point(|known| known < row);
        span(next.checked_sub(1).map_or(*row, |last| rows[last]), rows.get(next).copied().unwrap_or(*row)) > usual
    };
    for empty in [&mut no_speed, &mut after_end] {
        empty.retain(|row| !has_rates || is_due(row));
    }
    no_grade.retain(|_| !has_rates);
    for (rows, what) in [
        (no_speed, "no speed is given, so the row was left out"),
        (after_end, "no speed is given, so the trace ends before it"),
        (no_grade, "no grade is given, so the last one was kept"),
        (repeated, "the time is repeated, so the speeds at that time were averaged"),
        (jumps, "the time is repeated with a very different speed, so the row was left out"),
    ] {
        notes.extend(glitches::note(table, &rows, what));
    }
    Ok((Log { samples, elevations: elevations.map(|_| heights), odometer: None }, rows))
}
