//! Finds and reads the time.

use super::columns::{Columns, Series};
use super::names::Role::{Speed, Time};
use crate::input::InputError;
use crate::input::table::TwoParts;
use crate::units::Unit;

/// Unix time from 2001 to 2096, in seconds.
const UNIX_TIME: std::ops::Range<f64> = 1e9..4e9;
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
    let rank = |column: usize| {
        let (named, clock) = (columns.is_named(Time, column), table.holds_clock_times(column));
        let unit = columns.has_unit(Time, column) && !columns.has_unit(Speed, column) && !is_distance(column);
        let numeric = table.value_columns().contains(&column);
        ((named || clock || unit) && !table.holds_dates(column)).then_some((
            numeric,
            named || clock,
            unit && !clock,
            clock,
        ))
    };
    let ranked: Vec<_> = columns.open_to(Time).filter_map(|column| Some((rank(column)?, column))).collect();
    let Some(&(best, column)) = ranked.iter().rev().max_by_key(|(rank, _)| *rank) else {
        return Err(columns.unsettled(Time, "no column is named as the time", table.value_columns()));
    };
    let (_, named, ..) = best;
    if !named && ranked.len() > 1 {
        let rivals: Vec<_> = ranked.iter().map(|(_, column)| *column).collect();
        return Err(columns.unsettled(Time, "several columns could be the time", &rivals));
    }
    if ranked.len() > 1 {
        let option = columns.spelling.name("time_column");
        notes.push(format!("{} was taken as the time; {option} chooses another", table.describe(column)));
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
    let table = columns.table;
    if table.holds_clock_times(column) || table.holds_dates(column) {
        let fix = format!("set {} to \"s\" for mm:ss, or to \"min\" for hh:mm", columns.spelling.placed("time_unit"));
        let values = table.clock_seconds(column, two_parts(columns, column)).map_err(|error| error.or_fix(fix))?;
        return Ok(Series { column, values });
    }
    let numbers = table.numbers(column)?;
    if let Some(unit) = columns.unit(Time, column, &numbers.symbol, notes)? {
        return Ok(Series::new(column, numbers.values, unit));
    }
    let first = numbers.values.iter().find_map(|time| *time).unwrap_or(0.0);
    let unix = [(1.0, "seconds"), (1e-3, "milliseconds"), (1e-6, "microseconds"), (1e-9, "nanoseconds")];
    let (size, reading) = match unix.into_iter().find(|(size, _)| UNIX_TIME.contains(&(first * size))) {
        Some((size, name)) => (size, format!("unix time in {name}")),
        None if !columns.has_brackets(column) && is_in_seconds(&numbers.values, &speeds.values) => {
            (1.0, "seconds".to_owned())
        }
        None => return Err(columns.no_unit(Time, column)),
    };
    let option = columns.spelling.name("time_unit");
    notes.push(format!("{} has no unit and was read as {reading}; {option} sets another", table.describe(column)));
    Ok(Series::new(column, numbers.values, Unit::Linear { size, zero: 0.0 }))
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

/// Whether seconds give both a logger's sample rate and a vehicle's accelerations.
fn is_in_seconds(times: &[Option<f64>], speeds: &[Option<f64>]) -> bool {
    let samples = || times.iter().zip(speeds).filter_map(|(time, speed)| time.zip(*speed));
    let changes =
        || samples().zip(samples().skip(1)).map(|(a, b)| (b.0 - a.0, (b.1 - a.1).abs())).filter(|c| c.0 > 0.0);
    let quantile = |mut values: Vec<f64>, share: f64| {
        let index = (values.len() as f64 * share) as usize;
        (index < values.len()).then(|| *values.select_nth_unstable_by(index, f64::total_cmp).1)
    };
    let step = quantile(changes().map(|(step, _)| step).collect(), 0.5);
    let brisk = quantile(changes().filter(|c| c.1 > 0.0).map(|(step, change)| change / step).collect(), 0.9);
    step.is_some_and(|step| (0.0009..1.1).contains(&step)) && brisk.is_some_and(|a| BRISK_ACCELERATION.contains(&a))
}
