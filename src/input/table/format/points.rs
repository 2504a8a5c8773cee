//! The rows of a format that stores one point after another, under the names that all such formats share.

use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::grid::MOST_LINES;
use crate::input::table::readings::{Channel, Group, too_large};

/// Stands for no value.
pub(super) const NONE: f64 = f64::NAN;
pub(super) const TIME: &str = "time (s)";
pub(super) const LATITUDE: &str = "latitude (deg)";
pub(super) const LONGITUDE: &str = "longitude (deg)";
pub(super) const ELEVATION: &str = "elevation (m)";
pub(super) const DISTANCE: &str = "distance (m)";
pub(super) const SPEED: &str = "speed (m/s)";
pub(super) const SEGMENT: &str = "segment";
const DAY: f64 = 86_400.0;

#[derive(Default)]
pub(super) struct Points {
    columns: Vec<(String, Vec<f64>)>,
    /// Zero in a binary file.
    lines: Vec<u32>,
    pub notes: Vec<String>,
}

impl Points {
    pub fn new(names: &[impl AsRef<str>]) -> Self {
        Self { columns: names.iter().map(|name| (name.as_ref().to_owned(), Vec::new())).collect(), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Columns past the end of `values` get none.
    pub fn push(&mut self, line: usize, values: &[f64]) -> Result<(), InputError> {
        if self.lines.len() == MOST_LINES {
            return Err(too_large());
        }
        self.lines.push(line as u32);
        let values = values.iter().chain(std::iter::repeat(&NONE));
        self.columns.iter_mut().zip(values).for_each(|((_, column), value)| column.push(*value));
        Ok(())
    }

    /// A further column, with no values so far. Returns its index.
    pub fn add(&mut self, name: String) -> usize {
        self.columns.push((name, vec![NONE; self.lines.len()]));
        self.columns.len() - 1
    }

    /// By its name, in any unit. Empty if there is none.
    pub fn column(&mut self, name: &str) -> &mut [f64] {
        let found = self.columns.iter_mut().find(|(own, _)| own.split(" (").next() == name.split(" (").next());
        found.map_or(&mut [], |(_, values)| values)
    }

    /// For a clock that has no date. A small step back is a fault, and is left for the caller to find.
    pub fn pass_midnight(&mut self) {
        let (mut days, mut before) = (0.0, 0.0);
        for time in self.column(TIME).iter_mut().filter(|time| time.is_finite()) {
            days += f64::from(before - *time > DAY / 2.0);
            (before, *time) = (*time, *time + days * DAY);
        }
    }

    /// Points along a road, each with a position. Any speed is in m/s.
    pub fn track(self, file: &str) -> Table {
        Table { is_track: true, ..self.table(file) }
    }

    /// Speed over time from zero, if the speed was logged. If not, the positions must give it, or else the distance.
    pub fn log(mut self, file: &str) -> Result<Table, InputError> {
        if self.is_empty() {
            return Err(InputError::new("the file has no points").fix("export a recorded drive, or a route"));
        }
        let start = self.column(TIME).iter().copied().find(|time| time.is_finite());
        self.column(TIME).iter_mut().for_each(|time| *time = ((*time - start.unwrap_or(0.0)) * 1e6).round() / 1e6);
        let mut count = |name| self.column(name).iter().filter(|value| value.is_finite()).count();
        let [speeds, positions, distances] = [SPEED, LATITUDE, DISTANCE].map(&mut count);
        let moves = self.column(SPEED).iter().any(|speed| *speed > 0.0);
        if start.is_some() && moves && 2 * speeds >= positions.max(distances) {
            return Ok(self.table(file));
        }
        let placed: Vec<_> = self.column(LATITUDE).iter().map(|latitude| latitude.is_finite()).collect();
        if positions >= 2 && 2 * positions >= distances {
            self.columns.retain(|(name, _)| name.split(" (").next() != Some("speed"));
            self.keep(&placed);
            Ok(self.track(file))
        } else if start.is_some() && distances >= 2 && self.column(TIME).is_sorted() {
            self.with_speed_from_distance(file)
        } else {
            Ok(self.table(file))
        }
    }

    fn keep(&mut self, rows: &[bool]) {
        fn kept<T: Copy>(values: &[T], rows: &[bool]) -> Vec<T> {
            values.iter().zip(rows).filter(|(_, kept)| **kept).map(|(value, _)| *value).collect()
        }
        self.columns.iter_mut().for_each(|(_, values)| *values = kept(values, rows));
        self.lines = kept(&self.lines, rows);
    }

    fn with_speed_from_distance(mut self, file: &str) -> Result<Table, InputError> {
        let times = self.column(TIME).to_vec();
        let mut marks: Vec<_> = times.iter().copied().zip(self.column(DISTANCE).iter().copied()).collect();
        marks.retain(|(_, distance)| distance.is_finite());
        marks.dedup_by_key(|(time, _)| *time);
        // The mean speed between two marks belongs half way between them. The first and the last hold to the ends.
        let mean = |pair: &[(f64, f64)]| (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
        let means = || marks.windows(2).map(|pair| ((pair[0].0 + pair[1].0) / 2.0, mean(pair)));
        let end = |mark: Option<&(f64, f64)>, mean: Option<(f64, f64)>| Some((mark?.0, mean?.1));
        let (first, last) = (end(marks.first(), means().next()), end(marks.last(), means().next_back()));
        let (middles, speeds) = first.into_iter().chain(means()).chain(last).unzip();
        let others = self.columns.into_iter().filter(|(name, _)| ![TIME, SPEED].contains(&name.as_str()));
        let logged = Group { times, channels: others.map(|(name, values)| Channel::of(&name, values)).collect() };
        let worked_out = Group { times: middles, channels: vec![Channel::of(SPEED, speeds)] };
        let mut table = Table::of_groups(file, vec![worked_out, logged])?;
        table.layout.notes = self.notes;
        table.layout.notes.push("the speeds were worked out from the distances and the times".into());
        Ok(table)
    }

    fn table(self, file: &str) -> Table {
        let channels = self.columns.into_iter().map(|(name, values)| Channel::of(&name, values)).collect();
        let (rows, lines) = (self.lines.len(), Some(self.lines).filter(|lines| !lines.contains(&0)));
        let mut table = Table::of_rows(file, channels, rows, lines);
        table.layout.notes = self.notes;
        table
    }
}

pub(super) fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn is_position(latitude: f64, longitude: f64) -> bool {
    latitude.abs() <= 90.0 && longitude.abs() <= 360.0
}

/// For lines that share a fault.
pub(super) fn note(lines: &[usize], what: &str) -> Option<String> {
    match lines {
        [] => None,
        [line] => Some(format!("line {line}: {what}")),
        [line, ..] => Some(format!("{} lines, the first being line {line}: {what}", lines.len())),
    }
}
