//! Clocks written as one number: `101442.5` for 10:14:42.5, perhaps with milliseconds or a date.

use jiff::civil::Date;

use super::columns::{Columns, PACKED_CLOCK};
use super::names::Role::Time;
use crate::cycle::noise::median;
use crate::input::InputError;

const DAY: f64 = 86_400.0;
/// Counts in a second: HHMMSS, HHMMSScc and HHMMSSmmm.
const SCALES: [f64; 3] = [1.0, 100.0, 1000.0];
/// Seconds. Rows further apart may be a schedule, whose round times often skip from 50 to 100.
const DENSE: f64 = 2.5;
const SPARSE: f64 = 30.0;

/// Seconds from the first row, if the column is such a clock.
pub(super) fn read(
    columns: &Columns,
    column: usize,
    (values, symbol): (&[Option<f64>], &str),
    notes: &mut Vec<String>,
) -> Result<Option<Vec<Option<f64>>>, InputError> {
    let table = columns.table;
    let names_it = |label: &str| label.to_lowercase().contains(PACKED_CLOCK);
    let is_told = columns.choice(Time).unit.map_or_else(|| columns.labels(column).any(names_it), |it| names_it(it.1));
    let has_unit = columns.has_unit(Time, column) || !symbol.is_empty();
    let Some(first_row) = values.iter().position(Option::is_some) else { return Ok(None) };
    // Within the first minute, a clock and a count are the same.
    let is_settled = columns.choice(Time).unit.is_some() || values.iter().flatten().all(|value| *value < 100.0);
    if !is_told && (is_settled || has_unit && table.format.is_some()) {
        return Ok(None);
    }
    let (described, option) = (table.describe(column), columns.spelling.placed("time_unit"));
    let mut said = |form: &str| {
        let option = columns.spelling.name("time_unit");
        notes.extend((!is_told).then(|| format!("{described} was read as a clock of {form}; {option} sets a unit")));
    };
    let dated = |row: usize| values[row].map_or(Some(None), |_| with_date(table.cell(row, column), has_unit).map(Some));
    if let Some(stamps) = (0..values.len()).map(dated).collect::<Option<Vec<_>>>() {
        said("date and HHMMSS");
        let (day, start) = stamps[first_row].unwrap_or_default();
        let since = |(date, time): (Date, f64)| date.duration_since(day).as_secs_f64() + time - start;
        return Ok(Some(stamps.into_iter().map(|stamp| stamp.map(since)).collect()));
    }

    let width = table.cell(first_row, column).bytes().take_while(u8::is_ascii_digit).count();
    let is_padded = |scale: f64| table.cell(first_row, column).starts_with('0') && width == 6 + scale.log10() as usize;
    let scales =
        SCALES.into_iter().filter(|scale| *scale == 1.0 || values.iter().flatten().all(|it| it.fract() == 0.0));
    let readings: Vec<_> = scales.filter_map(|scale| Evidence::of(values, scale)).collect();
    let best = readings.iter().rev().max_by_key(|it| (it.smooth > 0 && it.step <= SPARSE, is_padded(it.scale)));
    let Some(&Evidence { scale, step, minutes, smooth }) = best.or(is_told.then_some(&Evidence::NONE)) else {
        return Ok(None);
    };
    // With no minute's end to show it, the milliseconds are known by the count of digits.
    let scale = if is_told && smooth == 0 && width >= 8 && !is_padded(scale) { 1000.0 } else { scale };
    let first = values[first_row].unwrap_or_default() / scale;
    let (is_dense, has_hours) = (step <= DENSE, first >= 1e4 || is_padded(scale));
    let doubt = || {
        let unit = match scale {
            1.0 => "\"s\" if it counts seconds",
            _ => "the unit that it counts",
        };
        let cause = format!("{described} jumps where a minute would end, so it may be a clock of HHMMSS");
        (cause, format!("set {option} to \"{PACKED_CLOCK}\" if so, or to {unit}"))
    };
    let is_clock = match smooth {
        _ if is_told => true,
        _ if step > SPARSE || minutes == 0 => false,
        2.. if has_hours => is_dense || !has_unit,
        2.. if is_dense && !has_unit => true,
        1 if has_hours && is_dense && !has_unit => true,
        _ => is_padded(scale) && !has_unit,
    };
    if !is_clock {
        let (cause, fix) = doubt();
        // A count from zero in a stated unit is taken at its word.
        let is_count = has_unit && (first < 60.0 || !is_dense);
        if smooth > 0 && step <= SPARSE && !is_count {
            return Err(InputError::new(cause).fix(fix));
        } else if is_dense && (smooth > 0 || minutes > 0 && has_hours && !has_unit) {
            notes.push(format!("{cause}, but was not read as one; {fix}"));
        }
        return Ok(None);
    }
    said("HHMMSS");
    let (mut times, mut origin, mut previous) = (vec![None; values.len()], None, 0.0);
    for (row, value) in values.iter().enumerate().filter_map(|(row, value)| Some((row, (*value)?))) {
        let fix = || format!("correct the cell, or set {option} to the unit that the column counts");
        let time = seconds(value / scale).ok_or_else(|| table.bad_cell(row, column, "is not HHMMSS").fix(fix()))?;
        let origin = origin.get_or_insert(time);
        if passes_midnight(previous, time) {
            *origin -= DAY;
        }
        (times[row], previous) = (Some(time - *origin), time);
    }
    Ok(Some(times))
}

/// What speaks for a clock.
struct Evidence {
    scale: f64,
    /// The usual one, in seconds of the clock.
    step: f64,
    /// How often the minute changes, and how often the clock takes a usual step there.
    minutes: usize,
    smooth: usize,
}

impl Evidence {
    const NONE: Self = Self { scale: 1.0, step: 0.0, minutes: 0, smooth: 0 };

    /// None if more than a stray number has 60 seconds or more, as two in five of a count have.
    fn of(values: &[Option<f64>], scale: f64) -> Option<Self> {
        let all = || values.iter().flatten().map(|value| seconds(value / scale));
        if all().filter(Option::is_none).nth(all().count() / 100).is_some() {
            return None;
        }
        let pairs = || all().flatten().zip(all().flatten().skip(1));
        let length = |(a, b): (f64, f64)| b - a + if passes_midnight(a, b) { DAY } else { 0.0 };
        let step = median(pairs().map(length).filter(|step| *step > 0.0));
        let ends = || pairs().filter(|(a, b)| (a / 60.0).floor() != (b / 60.0).floor()).map(length);
        let smooth = ends().filter(|length| *length > 0.0 && *length <= (2.5 * step).max(1.0)).count();
        Some(Self { scale, step, minutes: ends().count(), smooth })
    }
}

fn passes_midnight(before: f64, after: f64) -> bool {
    after + DAY - before < DAY / 12.0
}

/// Since midnight. Rounding and leap seconds give a 60th second.
fn seconds(packed: f64) -> Option<f64> {
    let (hour, minute, second) = ((packed / 1e4).floor(), (packed / 100.0).floor() % 100.0, packed % 100.0);
    (packed >= 0.0 && hour < 24.0 && minute < 60.0 && second <= 60.0).then_some((hour * 60.0 + minute) * 60.0 + second)
}

/// From the text, since a number of 17 digits loses its last.
fn with_date(cell: &str, has_unit: bool) -> Option<(Date, f64)> {
    let (century, digits, scale) = match cell.bytes().take_while(u8::is_ascii_digit).count() {
        12 if !has_unit => (2000, 2, 1.0),
        14 => (0, 4, 1.0),
        17 => (0, 4, 1000.0),
        _ => return None,
    };
    let (year, rest) = cell.split_at(digits);
    let year = Some(century + year.parse::<i16>().ok()?).filter(|year| (1970..2100).contains(year))?;
    let date = Date::new(year, rest[..2].parse().ok()?, rest[2..4].parse().ok()?).ok()?;
    Some((date, seconds(rest[4..].replace(',', ".").parse::<f64>().ok()? / scale)?))
}
