//! Tables with a row for each segment: its duration, and its speeds at the start and the end.

use super::columns::{Columns, Series};
use super::findings::Findings;
use super::names::Role::{Speed, Time};
use super::names::{DURATION, END, START, mentions};
use super::{grade, hills, speed, time};
use crate::cycle::TraceSample;
use crate::input::InputError;
use crate::units::Unit;

/// Seconds in which one segment's grade gives way to the next one's.
const GRADE_CHANGE: f64 = 1e-3;

pub(super) struct Segments {
    duration: usize,
    start: Option<usize>,
    end: usize,
}

impl Segments {
    pub fn find(columns: &Columns) -> Option<Self> {
        let says = |column: usize, list: &str| columns.labels(column).any(|label| mentions(label, list));
        let is_speed = |column: usize| columns.is_named(Speed, column) || columns.has_unit(Speed, column);
        let speed = |list: &str| columns.free().find(|&column| says(column, list) && is_speed(column));
        // A logger's own format has samples, whatever its channels are called.
        let duration = columns.free().find(|&column| says(column, DURATION) && columns.table.format.is_none())?;
        columns.choice(Speed).column.is_none().then_some(Self { duration, start: speed(START), end: speed(END)? })
    }

    pub fn read(&self, columns: &Columns, found: &mut Findings) -> Result<Vec<TraceSample>, InputError> {
        let table = columns.table;
        let ends = speed::column(columns, self.end, &mut found.notes)?;
        let starts = self.start.map(|start| speed::column(columns, start, &mut found.notes)).transpose()?;
        let numbers = table.numbers(self.duration)?;
        let unit = columns.unit(Time, self.duration, &numbers.symbol, &mut found.notes)?;
        let durations = Series::new(self.duration, numbers.values, unit.unwrap_or(Unit::SI));
        let grades = grade::read(columns, &[self.duration, self.end], &mut found.notes)?;
        if hills::column(columns, false, &mut Vec::new())?.is_some() && grades.is_none() {
            found.notes.push("the road was taken as level: a table of segments needs grades, not elevations".into());
        }
        found.uses(table, "duration", Some(&durations));
        found.uses(table, "start speed", starts.as_ref());
        found.uses(table, "end speed", Some(&ends));
        found.uses(table, "grade", grades.as_ref());
        if starts.is_none() {
            found.notes.push("no column gives the speeds at the start, so the first segment starts at rest".into());
        }

        let (mut samples, mut briskest) = (Vec::<TraceSample>::new(), 0.0_f64);
        for row in 0..table.rows() {
            let cell = |series: &Series| {
                let empty = || table.bad_cell(row, series.column, "is empty").fix("fill in the segment, or delete it");
                series.values[row].ok_or_else(empty)
            };
            let (duration, end, last) = (cell(&durations)?, cell(&ends)?, samples.last().copied());
            if !(0.01..1e8).contains(&duration) {
                return Err(table.bad_cell(row, self.duration, "is an impossible duration").fix("correct the cell"));
            }
            let (time, speed) = last.map_or((0.0, 0.0), |last| (last.time, last.speed));
            let start = starts.as_ref().map_or(Ok(speed), cell)?;
            if last.is_some() && (start - speed).abs() > 0.05 {
                return Err(table
                    .bad_cell(row, self.start.unwrap_or(self.end), "is not the speed that the segment before ends at")
                    .fix("correct the cell, or add a segment for the change of speed"));
            }
            let grade = grades.as_ref().and_then(|grades| grades.values[row]).or(last.map(|last| last.grade));
            let (grade, acceleration) = (grade.unwrap_or(0.0), (end - start) / duration);
            if last.is_none_or(|last| last.grade != grade) {
                let delay = if last.is_some() { GRADE_CHANGE } else { 0.0 };
                samples.push(TraceSample { time: time + delay, speed: start + acceleration * delay, grade });
            }
            samples.push(TraceSample { time: time + duration, speed: end, grade });
            briskest = briskest.max(acceleration.abs());
        }
        if unit.is_none() {
            if columns.has_brackets(self.duration) || !time::BRISK_ACCELERATION.contains(&briskest) {
                return Err(columns.no_unit(Time, self.duration));
            }
            let (described, option) = (table.describe(self.duration), columns.spelling.name("time_unit"));
            found.notes.push(format!("{described} has no unit and was read as seconds; {option} sets another"));
        }
        Ok(samples)
    }
}
