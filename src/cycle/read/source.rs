//! Finds a log's further channels by name, and puts their readings on the clock of its trace.

use super::columns::{Columns, Series};
use super::options::ReadOptions;
use super::samples::{Clock, since};
use super::time;
use crate::cycle::signal::{Channel, Point};
use crate::input::table::Table;
use crate::input::{InputError, nearest};

pub(super) struct Source<'a> {
    /// As the file has it.
    table: &'a Table,
    /// Of each of its rows.
    times: Vec<Option<f64>>,
    origin: f64,
    /// In long form: the line of each row, by which a channel's own table finds its times.
    lines: Option<Vec<usize>>,
}

impl<'a> Source<'a> {
    /// `clock` is that of `wide`, which was made from `long` if the file is in long form.
    pub fn new(
        wide: &'a Table,
        long: Option<&'a Table>,
        clock: Clock,
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        let Some(table) = long else {
            let origin = clock.times[clock.first_row].unwrap_or_default();
            return Ok(Self { table: wide, times: clock.times, origin, lines: None });
        };
        let options = ReadOptions { time_unit: options.time_unit.clone(), ..ReadOptions::default() };
        let column = table.headings().iter().position(|it| it.name == wide.headings()[0].name).unwrap_or(0);
        let no_speeds = Series { column, values: Vec::new() };
        // The speed has shown already that a time with no unit is in seconds.
        let times = time::read(&Columns::new(table, &options)?, column, &no_speeds, &mut Vec::new())
            .map(|series| series.values)
            .or_else(|error| table.numbers(column).map(|numbers| numbers.values).map_err(|_| error))?;
        let lines = Some((0..table.rows()).map(|row| table.line(row)).collect());
        let source = Self { table, times, origin: 0.0, lines };
        Ok(Self { origin: source.time(wide, clock.first_row).unwrap_or_default(), ..source })
    }

    fn time(&self, table: &Table, row: usize) -> Option<f64> {
        let row = self.lines.as_ref().map_or(Some(row), |lines| lines.binary_search(&table.line(row)).ok())?;
        self.times[row]
    }

    /// `read` gives a value or a gap for each row of a column.
    pub fn channel(
        &self,
        name: &str,
        read: impl FnOnce(&Table, usize) -> Result<Vec<Option<f64>>, InputError>,
    ) -> Result<Channel, InputError> {
        let own = self.own_table(name)?;
        let (table, column) = match &own {
            Some(table) => (table, 1),
            None => (self.table, self.table.find(name)?),
        };
        let (mut points, mut after_blank) = (Vec::<Point>::new(), false);
        for (row, value) in read(table, column)?.into_iter().enumerate() {
            let Some(value) = value else {
                after_blank = true;
                continue;
            };
            let time = self.time(table, row).map(|time| since(self.origin, time));
            let Some(time) = time.filter(|time| time.is_finite() && points.last().is_none_or(|it| it.time <= *time))
            else {
                let error = table.bad_cell(row, column, "has no time, or an earlier one than the reading before");
                return Err(error.fix("give every row a time, and sort the rows by it"));
            };
            points.push(Point { time, value, after_blank: std::mem::take(&mut after_blank) || own.is_some() });
        }
        let name = if own.is_some() { format!("the channel \"{name:.60}\"") } else { table.describe(column) };
        if points.is_empty() {
            return Err(InputError::new(format!("{name} has no readings")).fix("name another column"));
        }
        Ok(Channel::new(name, &points))
    }

    fn own_table(&self, name: &str) -> Result<Option<Table>, InputError> {
        let Some(log) = self.lines.as_ref().and_then(|_| self.table.long_form()) else { return Ok(None) };
        let all = log.channels();
        let Some(found) = all.iter().find(|known| known.to_lowercase() == name.trim().to_lowercase()) else {
            let shown = nearest(name, all.iter().copied()).into_iter().chain(all.iter().copied()).take(20);
            let shown: Vec<_> = shown.map(|name| format!("\"{name:.60}\"")).collect();
            return Err(InputError::new(format!("the log has no channel \"{name:.60}\""))
                .fix(format!("give one of {}", shown.join(", "))));
        };
        let table = log.widened(&[found]);
        if table.headings()[1].details.len() > 1 {
            return Err(InputError::new(format!("the channel \"{found:.60}\" changes its unit")).fix("keep to one"));
        }
        Ok(Some(table))
    }
}
