//! Finds and reads the speed.

use super::columns::{Columns, Series};
use super::glitches;
use super::names::Role::{Distance, Elevation, Grade, Speed, Time};
use super::sensors::{self, Sensor};
use crate::input::InputError;

/// m/s; 720 km/h is beyond any road, track or rail vehicle with friction brakes.
pub(super) const FASTEST: f64 = 200.0;
/// Two columns agree if they stay within this share of the top speed.
const AGREEMENT: f64 = 0.02;
/// m/s: a sensor at rest may read this far below zero.
const JITTER: f64 = 0.5;
/// Sensors of different kinds may differ on average by this share of the speed, and by a walking pace in m/s.
const LIKENESS: f64 = 0.15;
const WALKING: f64 = 1.5;
/// A log is cut into this many parts, to see in which of them a sensor works.
const PARTS: usize = 10;

pub(super) fn read(columns: &Columns, time: usize, notes: &mut Vec<String>) -> Result<Series, InputError> {
    let table = columns.table;
    let all = candidates(columns, time, notes);
    let working = working(columns, &all);
    let best = working.iter().map(|&column| sensor(columns, column)).min();
    let of_kind = |kind| working.iter().copied().filter(move |&column| Some(sensor(columns, column)) == kind);
    let peers: Vec<_> = of_kind(best).collect();
    let Some((&first, others)) = peers.split_first() else {
        let rest: Vec<_> = table.value_columns().iter().copied().filter(|&column| column != time).collect();
        return Err(columns.missing(Speed, &rest));
    };
    let option = columns.spelling.name("speed_column");
    if best == Some(Sensor::Wheel) && !others.is_empty() {
        let wheels = peers.iter().map(|&wheel| columns.series(Speed, wheel, notes)).collect::<Result<Vec<_>, _>>()?;
        let (speeds, which) = match sensors::of_wheels(&wheels) {
            Some(speeds) => {
                (speeds, if wheels.len() > 2 { "in each row the second fastest" } else { "in each row the faster" })
            }
            None => {
                let fullest = wheels.iter().max_by_key(|wheel| wheel.readings()).map_or(first, |wheel| wheel.column);
                (columns.series(Speed, fullest, &mut Vec::new())?, "the one with the most readings")
            }
        };
        let wheels = table.describe_all(&peers);
        notes
            .push(format!("of the wheel speeds in {wheels}, {which} was taken as the vehicle's; {option} chooses one"));
        return checked(columns, speeds, notes);
    }
    let disagree = |other: usize| {
        let cause = format!("the speeds in {} and {} disagree", table.describe(first), table.describe(other));
        columns.unsettled(Speed, &cause, &all)
    };
    let unclear = |error| match others.is_empty() || peers.iter().any(|&peer| columns.has_unit(Speed, peer)) {
        true => error,
        false => columns.unsettled(Speed, "several columns could be the speed", &all),
    };
    let speeds = columns.series(Speed, first, notes).map_err(unclear)?;
    let top = speeds.values.iter().flatten().fold(0.0, |top: f64, speed| top.max(*speed));
    for &other in others {
        let rival = columns.series(Speed, other, &mut Vec::new()).map_err(unclear)?;
        let differ = |(a, b): (&Option<f64>, &Option<f64>)| match (a, b) {
            (Some(a), Some(b)) => (a - b).abs() > AGREEMENT * top,
            // A logger's channels have rates of their own.
            _ => a.is_none() && b.is_some() && table.format.is_none(),
        };
        if let Some(row) = speeds.values.iter().zip(&rival.values).position(differ) {
            return Err(disagree(other).at(&table.place_of(row)));
        }
    }
    for other in of_kind(Some(Sensor::Satellite)).filter(|_| best < Some(Sensor::Satellite)) {
        if columns.series(Speed, other, &mut Vec::new()).is_ok_and(|rival| is_unlike(&speeds, &rival)) {
            return Err(disagree(other));
        }
    }
    let passed: Vec<_> = all.iter().copied().filter(|column| !peers.contains(column)).collect();
    if !passed.is_empty() {
        let (first, passed) = (table.describe(first), table.describe_all(&passed));
        notes.push(format!("{first} was taken as the vehicle's speed, and not {passed}; {option} chooses another"));
    } else if !others.is_empty() {
        notes.push(format!("{} speed columns agree; {} was used", peers.len(), table.describe(first)));
    }
    checked(columns, speeds, notes)
}

fn sensor(columns: &Columns, column: usize) -> Sensor {
    Sensor::of(&columns.labels(column).collect::<Vec<_>>().join(" "))
}

/// Leaves out the sensors that have no unit, are stuck or miss much of the drive, while a measured speed remains.
fn working(columns: &Columns, all: &[usize]) -> Vec<usize> {
    if all.len() < 2 {
        return all.to_vec();
    }
    let rows = columns.table.rows();
    let health = |&column: &usize| {
        let has_unit = columns.has_unit(Speed, column) || columns.choice(Speed).unit.is_some();
        // A bad cell is refused when the column is read.
        let Ok(series) = columns.series(Speed, column, &mut Vec::new()) else { return (column, has_unit, true, None) };
        let moves = |part: &&[Option<f64>]| part.iter().flatten().any(|speed| speed.abs() > WALKING);
        let parts = series.values.chunks(rows.div_ceil(PARTS).max(PARTS)).filter(moves).count();
        let mut speeds = series.values.iter().flatten();
        (column, true, speeds.next().is_some_and(|first| speeds.any(|speed| speed != first)), Some(parts))
    };
    let mut left: Vec<_> = all.iter().map(health).collect();
    let is_measured = |column: usize| sensor(columns, column) <= Sensor::Wheel;
    let most = left.iter().filter(|it| is_measured(it.0)).filter_map(|it| it.3).max().unwrap_or(0);
    let is_whole = |parts: Option<usize>| parts.is_none_or(|parts| parts * 4 >= most * 3);
    // Of two plain speeds the shorter may be another cycle, so it stays a rival.
    let has_plain = left.iter().any(|it| is_whole(it.3) && sensor(columns, it.0) == Sensor::Plain);
    for test in 0..3 {
        let passes = |&(column, has_unit, varies, parts): &(usize, bool, bool, Option<usize>)| match test {
            0 => has_unit,
            1 => {
                is_whole(parts) || has_plain && (varies || parts > Some(0)) && sensor(columns, column) == Sensor::Plain
            }
            // A vehicle may hold its speed, but a wheel that stays the same while the others change is stuck.
            _ => varies || sensor(columns, column) != Sensor::Wheel,
        };
        if left.iter().any(|it| passes(it) && is_measured(it.0)) {
            left.retain(passes);
        }
    }
    left.into_iter().map(|(column, ..)| column).collect()
}

/// Whether they differ by more than lag, slip and calibration explain. A receiver with no fix reads zero.
fn is_unlike(speeds: &Series, satellite: &Series) -> bool {
    let (mut latest, mut excess) = (None, 0.0);
    for (speed, other) in speeds.values.iter().zip(&satellite.values) {
        latest = speed.or(latest);
        if let Some((speed, other)) = latest.zip(other.filter(|other| (WALKING..FASTEST).contains(other))) {
            excess += (speed - other).abs().min(other) - LIKENESS * other - WALKING;
        }
    }
    excess > 0.0
}

pub(super) fn column(columns: &Columns, column: usize, notes: &mut Vec<String>) -> Result<Series, InputError> {
    checked(columns, columns.series(Speed, column, notes)?, notes)
}

fn checked(columns: &Columns, mut speeds: Series, notes: &mut Vec<String>) -> Result<Series, InputError> {
    let (table, first, option) = (columns.table, speeds.column, columns.spelling.placed("speed_column"));
    if let Some(row) = speeds.values.iter().position(|speed| speed.is_some_and(|speed| (-JITTER..0.0).contains(&speed)))
    {
        notes.push(format!("speeds just below zero, the first on line {}, were read as zero", table.line(row)));
    }
    speeds.values.iter_mut().flatten().filter(|speed| (-JITTER..=0.0).contains(*speed)).for_each(|speed| *speed = 0.0);
    match glitches::blank(table, &mut speeds.values, ("speed", |speed| (0.0..=FASTEST).contains(&speed)), notes) {
        Err(row) if speeds.values[row] < Some(0.0) => Err(table
            .bad_cell(row, first, "is a negative speed")
            .fix(format!("give the speed without a sign, or set {option} to another column"))),
        Err(row) => Err(table
            .bad_cell(row, first, &format!("is an impossible speed, above {} km/h", FASTEST * 3.6))
            .fix(format!("correct the cell, or {}", columns.set_unit(Speed)))),
        Ok(()) => Ok(speeds),
    }
}

fn candidates(columns: &Columns, time: usize, notes: &mut Vec<String>) -> Vec<usize> {
    if let Some(column) = columns.choice(Speed).column {
        return vec![column];
    }
    let open = || columns.open_to(Speed).filter(|&column| column != time);
    let is_numeric = |column: &usize| columns.table.value_columns().contains(column);
    // "ms" is metres a second only in a speed's name.
    let by_unit = |column| columns.has_unit(Speed, column) && !columns.is_named(Time, column);
    let mut found: Vec<_> = open().filter(|&column| columns.is_named(Speed, column) || by_unit(column)).collect();
    if found.iter().any(is_numeric) {
        found.retain(is_numeric);
    } else if found.is_empty() {
        // A column named after its cycle, or not at all, is the speed if nothing else can be.
        found = open()
            .filter(is_numeric)
            .filter(|&column| ![Grade, Distance, Elevation].iter().any(|&role| columns.is_named(role, column)))
            .collect();
        found.retain(|&column| !columns.table.holds_dates(column));
        match found[..] {
            [only] if !columns.has_brackets(only) => {
                notes.push(format!("{} was taken as the speed", columns.table.describe(only)))
            }
            _ => found.clear(),
        }
    }
    found
}
