//! A measured log: its clock, its speed, and whatever other columns the caller asks for.

use std::path::Path;

use super::columns::{Columns, Series};
use super::findings::Findings;
use super::names::Role;
use super::options::{ReadOptions, is_none};
use super::samples::over_time;
use super::stated::{SYSTEMS, stated_unit};
use super::time;
use crate::cycle::TraceSample;
use crate::input::InputError;
use crate::input::table::{self, Table};
use crate::units::{Dimension, Unit, UnitSystem};

pub(crate) struct MeasuredLog {
    pub table: Table,
    /// The rows that have a time, each with it. Dates and unix times count from the first.
    pub rows: Vec<(usize, f64)>,
    /// On the same clock; empty if the log has no speed.
    pub motion: Vec<TraceSample>,
    /// Whether those speeds are a shaft's, in rad/s.
    pub of_shaft: bool,
    pub notes: Vec<String>,
}

impl MeasuredLog {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        let table = options.table(&path.display().to_string(), table::load(path)?)?;
        let place = table.place();
        let mut log = Self { notes: table.notes().to_vec(), table, rows: vec![], motion: vec![], of_shaft: false };
        log.read_motion(options).map_err(|error| error.at(&place))?;
        Ok(log)
    }

    fn read_motion(&mut self, options: &ReadOptions) -> Result<(), InputError> {
        let still = is_none(&options.speed_column);
        let options = ReadOptions { speed_column: options.speed_column.clone().filter(|_| !still), ..options.clone() };
        let (table, mut found) = (&self.table, Findings::default());
        let columns = Columns::new(table, &options)?;
        let clock = time::column(&columns, &mut found.notes)?;
        let chosen = columns.choice(Role::Speed).column;
        let turns = |column: &usize| stated_unit(table, *column, Dimension::AngularSpeed).is_some();
        let is_speed = |column: usize| columns.is_named(Role::Speed, column) || columns.has_unit(Role::Speed, column);
        let linear = chosen.or_else(|| columns.open_to(Role::Speed).find(|&c| c != clock && is_speed(c) && !turns(&c)));
        let linear = linear.filter(|column| !still && !turns(column));
        let shaft = chosen.or_else(|| self.own_column("speed", Dimension::AngularSpeed));
        let shaft = shaft.filter(|_| !still && linear.is_none());
        let speeds = match (linear, shaft) {
            (Some(_), _) => super::speed::read(&columns, clock, &mut Vec::new())?.values,
            (_, Some(column)) => self.values(column, Dimension::AngularSpeed, None)?,
            _ => Vec::new(),
        };
        let speeds = Series { column: clock, values: speeds };
        let times = time::read(&columns, clock, &speeds, &mut found.notes)?.values;
        let first = times.iter().find_map(|time| *time).unwrap_or(0.0);
        let origin = if first > 1e8 || table.holds_clock_times(clock) { first } else { 0.0 };
        let rows: Vec<_> = times.iter().enumerate().filter_map(|(row, time)| Some((row, (*time)? - origin))).collect();
        if let Some(pair) = rows.windows(2).find(|pair| pair[1].1 < pair[0].1) {
            return Err(table.bad_cell(pair[1].0, clock, "is earlier than the row above").fix("sort the rows by time"));
        }
        let sample = |&(row, time): &(usize, f64)| {
            Some(TraceSample { time, speed: (*speeds.values.get(row)?)?.abs(), grade: 0.0 })
        };
        let mut motion: Vec<_> = rows.iter().filter_map(sample).collect();
        if let (Some(_), Some(start)) = (linear, motion.first().map(|sample| sample.time)) {
            found.notes.clear();
            motion = over_time(&columns, &mut found)?.0.cleaned(&options, &mut found.notes)?;
            motion.iter_mut().for_each(|sample| sample.time += start);
        }
        (self.rows, self.motion, self.of_shaft) = (rows, motion, shaft.is_some());
        self.notes.append(&mut found.notes);
        Ok(())
    }

    /// The filled column that has the name that brakesim gives to `stem`, in either system of units.
    pub fn own_column(&self, stem: &str, dimension: Dimension) -> Option<usize> {
        let names = SYSTEMS.map(|units| units.column(stem, dimension).to_lowercase());
        let column = self.table.headings().iter().position(|heading| names.contains(&heading.name.to_lowercase()));
        column.filter(|&column| !self.table.is_empty(column))
    }

    /// A column in SI, with a value or a gap for each row of the table. `unit` overrides the file's.
    pub fn values(
        &self,
        column: usize,
        dimension: Dimension,
        unit: Option<&str>,
    ) -> Result<Vec<Option<f64>>, InputError> {
        let (numbers, noun) = (self.table.numbers(column)?, dimension.noun());
        let found = match unit {
            Some(text) => Unit::parse(text, dimension),
            None => Unit::parse(&numbers.symbol, dimension).or_else(|| stated_unit(&self.table, column, dimension)),
        };
        let found = found.ok_or_else(|| {
            let cause = match unit {
                Some(text) => format!("\"{text}\" is not the unit of {noun}"),
                None => format!("{} does not have the unit of {noun}", self.table.describe(column)),
            };
            let (flag, symbol) = (noun.rsplit(' ').next().unwrap_or(noun), UnitSystem::Si.symbol(dimension));
            InputError::new(cause).at(&self.table.place()).fix(format!("give it, as in --{flag}-unit {symbol}"))
        })?;
        Ok(Series::new(column, numbers.values, found).values)
    }
}
