//! Finds and reads the speed.

use super::columns::{Columns, Series};
use super::names::Role::{Distance, Elevation, Grade, Speed, Time};
use crate::input::InputError;

/// m/s; 720 km/h is beyond any road, track or rail vehicle with friction brakes.
pub(super) const FASTEST: f64 = 200.0;
/// Two columns agree if they stay within this share of the top speed.
const AGREEMENT: f64 = 0.02;
/// m/s: a sensor at rest may read this far below zero.
const JITTER: f64 = 0.5;

pub(super) fn read(columns: &Columns, time: usize, notes: &mut Vec<String>) -> Result<Series, InputError> {
    let table = columns.table;
    let candidates = candidates(columns, time, notes);
    let Some((&first, others)) = candidates.split_first() else {
        return Err(columns.unsettled(Speed, "no column is named as the speed", table.value_columns()));
    };
    let several = |cause: &str| columns.unsettled(Speed, cause, &candidates);
    let unclear = |error| if others.is_empty() { error } else { several("several columns could be the speed") };
    let speeds = columns.series(Speed, first, notes).map_err(unclear)?;
    let top = speeds.values.iter().flatten().fold(0.0, |top: f64, speed| top.max(*speed));
    for &other in others {
        let rival = columns.series(Speed, other, &mut Vec::new()).map_err(unclear)?;
        let differ = |(a, b): (&Option<f64>, &Option<f64>)| match (a, b) {
            (Some(a), Some(b)) => (a - b).abs() > AGREEMENT * top,
            _ => a.is_none() && b.is_some(),
        };
        if let Some(row) = speeds.values.iter().zip(&rival.values).position(differ) {
            let cause = format!("the speeds in {} and {} disagree", table.describe(first), table.describe(other));
            return Err(several(&cause).at(&table.place_of(row)));
        }
    }
    if !others.is_empty() {
        notes.push(format!("{} speed columns agree; {} was used", candidates.len(), table.describe(first)));
    }
    checked(columns, speeds, notes)
}

pub(super) fn column(columns: &Columns, column: usize, notes: &mut Vec<String>) -> Result<Series, InputError> {
    checked(columns, columns.series(Speed, column, notes)?, notes)
}

fn checked(columns: &Columns, mut speeds: Series, notes: &mut Vec<String>) -> Result<Series, InputError> {
    let (table, first, option) = (columns.table, speeds.column, columns.spelling.placed("speed_column"));
    if let Some(row) = speeds.values.iter().position(|speed| speed.is_some_and(|speed| speed < 0.0)) {
        notes.push(format!("speeds just below zero, the first on line {}, were read as zero", table.line(row)));
    }
    speeds.values.iter_mut().flatten().filter(|speed| (-JITTER..=0.0).contains(*speed)).for_each(|speed| *speed = 0.0);
    match speeds.values.iter().enumerate().find(|(_, speed)| speed.is_some_and(|v| !(0.0..=FASTEST).contains(&v))) {
        Some((row, speed)) if *speed < Some(0.0) => Err(table
            .bad_cell(row, first, "is a negative speed")
            .fix(format!("give the speed without a sign, or set {option} to another column"))),
        Some((row, _)) => Err(table
            .bad_cell(row, first, &format!("is an impossible speed, above {} km/h", FASTEST * 3.6))
            .fix(format!("correct the cell, or {}", columns.set_unit(Speed)))),
        None => Ok(speeds),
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
