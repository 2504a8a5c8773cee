//! Columns of clock times and dates.

use super::Table;
use super::stamp::{Clock, DAY, HOUR, Stamp};
use crate::input::InputError;

const SAMPLED_ROWS: usize = 50;

fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "NaT")
}

/// What `12:30` means.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum TwoParts {
    MinutesSeconds,
    HoursMinutes,
}

impl Table {
    /// Whether the column has times of day, if it begins with a stamp. Spreadsheets leave the time off at midnight.
    fn has_clock(&self, column: usize) -> Option<bool> {
        let mut stamps = self.column(column).filter(|cell| !is_blank(cell)).take(SAMPLED_ROWS).map(Stamp::parse);
        Some(stamps.next()??.clock.is_some() || stamps.flatten().any(|stamp| stamp.clock.is_some()))
    }

    pub fn holds_clock_times(&self, column: usize) -> bool {
        self.has_clock(column) == Some(true)
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        self.has_clock(column) == Some(false)
    }

    /// A column of clock times in seconds from the start of its first day, counting on past midnight.
    /// A table's one column of dates goes with it. The error for an unsettled `12:30` has no fix.
    pub fn clock_seconds(&self, column: usize, two_parts: Option<TwoParts>) -> Result<Vec<Option<f64>>, InputError> {
        let read = |order| self.seconds_in_order(column, two_parts, order);
        let (day_first, month_first) = match (read(0), read(1)) {
            (Ok(day_first), Ok(month_first)) => (day_first, month_first),
            (Ok(only), Err(_)) | (Err(_), Ok(only)) => return Ok(only),
            (Err(error), Err(_)) => return Err(error),
        };
        let Some(row) = day_first.iter().zip(&month_first).position(|(a, b)| a != b) else { return Ok(day_first) };
        // Where the readings part, one goes on to the next day and the other jumps by a month.
        let before = day_first[..row].iter().rev().find_map(|time| *time).unwrap_or(0.0);
        let runs_on =
            |times: &Vec<Option<f64>>| times[row].is_some_and(|time| (0.0..2.0 * DAY).contains(&(time - before)));
        [day_first, month_first].into_iter().find(runs_on).ok_or_else(|| {
            self.bad_cell(row, column, "could have the day or the month first").fix("write dates as 2024-03-01")
        })
    }

    fn seconds_in_order(
        &self,
        column: usize,
        two_parts: Option<TwoParts>,
        order: usize,
    ) -> Result<Vec<Option<f64>>, InputError> {
        let dates: Vec<_> = self.value_columns().iter().filter(|&&other| self.holds_dates(other)).collect();
        let mut times = vec![None; self.rows()];
        let (mut first_day, mut day, mut carried, mut previous) = (None, 0, 0.0, f64::NEG_INFINITY);
        for (row, cell) in self.column(column).enumerate().filter(|(_, cell)| !is_blank(cell)) {
            let bad = || self.bad_cell(row, column, "is not a time").fix("write it as 13:05:09 or 2024-03-01 13:05:09");
            let stamp = Stamp::parse(cell).ok_or_else(bad)?;
            // Spreadsheets leave the time off a date at midnight.
            let (seconds, period) = match (stamp.clock.unwrap_or(Clock::Known(0.0, DAY)), two_parts) {
                (Clock::Known(seconds, period), _) => (seconds, period),
                (Clock::TwoParts(count), Some(TwoParts::MinutesSeconds)) => (count, HOUR),
                (Clock::TwoParts(count), Some(TwoParts::HoursMinutes)) => (count * 60.0, DAY),
                _ => return Err(self.bad_cell(row, column, "has no unit: it could be mm:ss or hh:mm")),
            };
            let beside = || if let [&other] = dates[..] { Stamp::parse(self.cell(row, other))?.date } else { None };
            if let Some(readings) = stamp.date.or_else(beside).filter(|_| period.is_finite()) {
                let number = readings[order].ok_or_else(bad)?;
                let today = number - *first_day.get_or_insert(number);
                if today != day {
                    (day, carried) = (today, 0.0);
                }
            }
            let mut time = f64::from(day) * DAY + carried + seconds;
            // A clock that starts again lands just after the time before; any other step back is a fault.
            if stamp.date.is_none() && (0.0..period / 12.0).contains(&(time + period - previous)) {
                carried += period;
                time += period;
            }
            (times[row], previous) = (Some(time), time);
        }
        Ok(times)
    }
}
