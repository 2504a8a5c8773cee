//! Finds and reads the time.

use super::columns::{Columns, Series};
use super::names::Role::{Speed, Time};
use super::names::mentions;
use super::timers::{PARTIAL, Pace, TIMER};
use super::{packed, vehicles};
use crate::input::InputError;
use crate::input::table::TwoParts;
use crate::units::Unit;

/// Unix time from 2001 to 2096, in seconds.
const UNIX_TIME: std::ops::Range<f64> = 1e9..4e9;
/// A spreadsheet's count of days, from 2000 to 2099.
const SERIAL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;
const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;
/// m/s²: a vehicle's brisker changes of speed lie in here. Minutes or milliseconds taken for seconds do not.
pub(super) const BRISK_ACCELERATION: std::ops::Range<f64> = 0.2..15.0;

pub(super) fn column(columns: &Columns, notes: &mut Vec<String>) -> Result<usize, InputError> {
    let table = columns.table;
    if let Some(column) = columns.choice(Time).column {
        return Ok(column);
    }
    if !table.has_header() {
        let rising: Vec<_> = columns.free().filter(|&column| rises(columns, column)).collect();
        let column = match (&rising[..], columns.free().next()) {
            ([only], _) => *only,
            (_, Some(first)) if table.value_columns().len() == 2 => first,
            _ => return Err(columns.unsettled(Time, "no header says which column is the time", table.value_columns())),
        };
        notes.push(format!("the file has no header; {} was taken as the time", table.describe(column)));
        return Ok(column);
    }
    // Beside "v", "s" is a distance; beside "km/h" it is a time.
    let speed_is_named = columns.free().any(|column| columns.is_named(Speed, column));
    let is_distance =
        |column| speed_is_named && columns.labels(column).all(|label| label.trim_matches(['<', '>']) == "s");
    let is_named = |column: usize| columns.is_named(Time, column) || table.holds_clock_times(column);
    let has_unit = |column| columns.has_unit(Time, column) && !columns.has_unit(Speed, column) && !is_distance(column);
    let says = |column: usize, list: &str| columns.labels(column).take(2).any(|label| mentions(label, list));
    let could_be = |&column: &usize| (is_named(column) || has_unit(column)) && !table.holds_dates(column);
    let rivals: Vec<_> = columns.open_to(Time).filter(could_be).collect();
    let pace = |&column: &usize| {
        let read =
            || seconds(columns, column, &[], &mut Vec::new()).or_else(|_| table.numbers(column).map(|it| it.values));
        // A clock with one bad cell is still the clock, and its fault is told when it is read.
        (rivals.len() > 1).then(read).and_then(Result::ok).map(|times| Pace::of(&times))
    };
    let paces: Vec<_> = rivals.iter().map(pace).collect();
    let most_ticks = paces.iter().flatten().map(|pace| pace.ticks).max().unwrap_or(0);
    let rank = |&(&column, pace): &(&usize, &Option<Pace>)| {
        let clock = table.holds_clock_times(column);
        [
            table.value_columns().contains(&column),
            pace.is_none_or(Pace::rises),
            !says(column, PARTIAL),
            is_named(column),
            pace.is_none_or(Pace::is_steady),
            !says(column, TIMER),
            pace.is_none_or(|pace| pace.ticks * 10 >= most_ticks * 9),
            has_unit(column) && !clock,
            clock,
        ]
    };
    let Some((&column, _)) = rivals.iter().zip(&paces).rev().max_by_key(rank) else {
        return Err(columns.missing(Time, table.value_columns()));
    };
    if !rivals.iter().any(|&rival| is_named(rival)) && rivals.len() > 1 {
        return Err(columns.unsettled(Time, "several columns could be the time", &rivals));
    }
    let (described, option) = (table.describe(column), columns.spelling.name("time_column"));
    if says(column, PARTIAL) {
        notes
            .push(format!("{described} was taken as the time, though it may skip the stops; {option} chooses another"));
    } else if rivals.len() > 1 {
        notes.push(format!("{described} was taken as the time; {option} chooses another"));
    }
    Ok(column)
}

fn rises(columns: &Columns, column: usize) -> bool {
    columns.table.holds_clock_times(column)
        || columns.table.numbers(column).is_ok_and(|numbers| {
            let values = || numbers.values.iter().flatten();
            values().is_sorted() && values().next() < values().next_back()
        })
}

/// Seconds, from any origin.
pub(super) fn read(
    columns: &Columns,
    column: usize,
    speeds: &Series,
    notes: &mut Vec<String>,
) -> Result<Series, InputError> {
    let times = Series { column, values: seconds(columns, column, &speeds.values, notes)? };
    // A shaft's speeds have no column of their own.
    if speeds.column != column {
        vehicles::check(columns, &times, speeds, notes)?;
    }
    Ok(times)
}

fn seconds(
    columns: &Columns,
    column: usize,
    speeds: &[Option<f64>],
    notes: &mut Vec<String>,
) -> Result<Vec<Option<f64>>, InputError> {
    let table = columns.table;
    if table.holds_clock_times(column) || table.holds_dates(column) {
        let fix = format!("set {} to \"s\" for mm:ss, or to \"min\" for hh:mm", columns.spelling.placed("time_unit"));
        let mut times = table.clock_seconds(column, two_parts(columns, column)).map_err(|error| error.or_fix(fix))?;
        if let Some(line) = without_summer_time(&mut times).map(|row| table.line(row)) {
            notes.push(format!("line {line}: the clock jumps by an hour, which was taken as a change of summer time"));
        }
        return Ok(times);
    }
    let mut numbers = table.numbers(column).map_err(|error| {
        // An emptied time would be refused in its turn.
        let can_empty = error.to_string().contains("or empty it");
        let error = if can_empty { error.fix("correct the cell, or delete the row") } else { error };
        let first = (0..table.rows()).find(|&row| !table.cell(row, column).is_empty());
        first.filter(|_| !table.value_columns().contains(&column)).map_or(error, |row| {
            table
                .bad_cell(row, column, "is not a time in a known form")
                .fix("write times as 2024-03-01 13:05:09, or in seconds")
        })
    })?;
    if let Some(times) = packed::read(columns, column, (&numbers.values, &numbers.symbol), notes)? {
        return Ok(times);
    }
    if let Some(unit) = columns.unit(Time, column, &numbers.symbol, notes)? {
        return Ok(Series::new(column, numbers.values, unit).values);
    }
    let first = numbers.values.iter().find_map(|time| *time).unwrap_or(0.0);
    let unix = [(1.0, "seconds"), (1e-3, "milliseconds"), (1e-6, "microseconds"), (1e-9, "nanoseconds")];
    let counts = |size: f64| !columns.has_brackets(column) && is_in(size, &numbers.values, speeds);
    let (size, reading) = match unix.into_iter().find(|(size, _)| UNIX_TIME.contains(&(first * size))) {
        Some((size, name)) => (size, format!("unix time in {name}")),
        None if counts(1.0) => (1.0, "seconds".to_owned()),
        None if SERIAL_DAYS.contains(&first) && counts(DAY) => {
            // Spreadsheets keep times to the millisecond.
            numbers.values.iter_mut().flatten().for_each(|days| *days = ((*days - first) * DAY * 1e3).round());
            (1e-3, "a spreadsheet's days".to_owned())
        }
        None => return Err(columns.no_unit(Time, column)),
    };
    let option = columns.spelling.name("time_unit");
    notes.push(format!("{} has no unit and was read as {reading}; {option} sets another", table.describe(column)));
    Ok(Series::new(column, numbers.values, Unit::Linear { size, zero: 0.0 }).values)
}

/// Takes out each jump of just an hour as a full hour of the night strikes, and gives the row of the first.
fn without_summer_time(times: &mut [Option<f64>]) -> Option<usize> {
    let (mut first, mut shift, mut previous, mut step) = (None, 0.0, None::<f64>, 0.0);
    for (row, time) in times.iter_mut().enumerate().filter_map(|(row, time)| Some((row, time.as_mut()?))) {
        if let Some(before) = previous.replace(*time) {
            let strike = ((before / HOUR).floor() + 1.0) * HOUR;
            let fits = |jump: &f64| *time - jump >= strike && *time - jump - before <= f64::min(2.0 * step, 60.0);
            match [HOUR, -HOUR].into_iter().find(fits).filter(|_| strike.rem_euclid(DAY) <= 4.0 * HOUR) {
                Some(jump) => (shift, first) = (shift + jump, first.or(Some(row))),
                None if *time > before => step = *time - before,
                None => {}
            }
        }
        *time -= shift;
    }
    first
}

fn two_parts(columns: &Columns, column: usize) -> Option<TwoParts> {
    let says = |pattern: &str| columns.labels(column).any(|label| label.to_lowercase().contains(pattern));
    match columns.choice(Time).unit {
        Some((unit, _)) if unit.to_si(1.0) < 60.0 => Some(TwoParts::MinutesSeconds),
        Some(_) => Some(TwoParts::HoursMinutes),
        None if says("m:s") || says("min:s") => Some(TwoParts::MinutesSeconds),
        None => says("h:m").then_some(TwoParts::HoursMinutes),
    }
}

/// Whether a unit of `size` seconds gives both a logger's sample rate and a vehicle's accelerations.
fn is_in(size: f64, times: &[Option<f64>], speeds: &[Option<f64>]) -> bool {
    let samples = || times.iter().zip(speeds).filter_map(|(time, speed)| time.zip(*speed));
    let changes =
        || samples().zip(samples().skip(1)).map(|(a, b)| ((b.0 - a.0) * size, (b.1 - a.1).abs())).filter(|c| c.0 > 0.0);
    let quantile = |mut values: Vec<f64>, share: f64| {
        let index = (values.len() as f64 * share) as usize;
        (index < values.len()).then(|| *values.select_nth_unstable_by(index, f64::total_cmp).1)
    };
    let step = quantile(changes().map(|(step, _)| step).collect(), 0.5);
    let by_row = changes().filter(|c| c.1 > 0.0).map(|(step, change)| change / step).collect();
    // A speed that is held changes all at once, by what it gained since its last update.
    let mut updates: Vec<_> = samples().collect();
    updates.dedup_by_key(|(_, speed)| *speed);
    let by_update = updates.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs() / ((pair[1].0 - pair[0].0) * size));
    let is_brisk = |rates| quantile(rates, 0.9).is_some_and(|rate| BRISK_ACCELERATION.contains(&rate));
    step.is_some_and(|step| (0.0009..1.1).contains(&step)) && (is_brisk(by_row) || is_brisk(by_update.collect()))
}
