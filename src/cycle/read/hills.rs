//! Turns elevations into grades, without their noise.

use super::columns::{Columns, Series};
use super::glitches;
use super::grade::STEEPEST;
use super::names::Role::Elevation;
use super::options::ReadOptions;
use crate::cycle::noise::Signal;
use crate::input::InputError;
use crate::units::plain;

/// Metres above sea level, from a deep mine to above any road.
pub(super) const ELEVATIONS: std::ops::RangeInclusive<f64> = -4000.0..=9000.0;
/// Metres: the closest elevations that are kept apart, the reach over which noise is measured, and the
/// length over which it is straightened.
const SPACING: f64 = 5.0;
const REACH: f64 = 100.0;
const SPAN: f64 = 1000.0;
/// Metres: points further apart were chosen, not logged.
const WIDEST_LOGGED_STEP: f64 = 250.0;
/// Metres: less is rounding.
const LEAST_NOISE: f64 = 0.05;
/// In noisy elevations, anything steeper is a fault of the map or the receiver.
const STEEPEST_ROAD: f64 = 0.25;
/// Steeper than this, a change of elevation at a creep is the receiver's drift.
pub(super) const STEEPEST_CRAWL: f64 = 0.4;
const SUSPECT_GRADE: f64 = 0.18;

/// The elevation column, if there is one with a unit. `needed` says that there is no grade.
pub(super) fn column(columns: &Columns, needed: bool, notes: &mut Vec<String>) -> Result<Option<Series>, InputError> {
    let (table, choice) = (columns.table, columns.choice(Elevation));
    if columns.without_elevation {
        return Ok(None);
    }
    let named = columns.named(Elevation);
    let Some(column) = choice.column.or(columns.preferring_units(Elevation, &named)) else {
        return match choice.unit {
            Some(_) => Err(columns.unsettled(Elevation, "no column is named as the elevation", table.value_columns())),
            None => Ok(None),
        };
    };
    let (numbers, described) = (table.numbers(column), table.describe(column));
    let or_none = |fix: &str| fix.to_owned() + &columns.spelling.offer("; or set ", "elevation_column", " to \"none\"");
    let numbers = numbers.map_err(|error| error.fix(or_none("correct the cell")))?;
    let Some(unit) = columns.unit(Elevation, column, &numbers.symbol, notes)? else {
        if choice.column.is_some() {
            return Err(columns.no_unit(Elevation, column));
        }
        let unused = format!("the road was taken as level: {described} has no unit; {}", columns.set_unit(Elevation));
        notes.extend(needed.then_some(unused));
        return Ok(None);
    };
    if named.len() > 1 && choice.column.is_none() {
        let advice = columns.spelling.offer("; ", "elevation_column", " chooses another");
        notes.push(format!("{described} was taken as the elevation{advice}"));
    } else if !needed && !columns.level {
        notes.push(format!("the hills follow the grade; {described} only gives the height above sea level"));
    }
    let mut elevations = Series::new(column, numbers.values, unit);
    match glitches::blank(table, &mut elevations.values, ("elevation", |it| ELEVATIONS.contains(&it)), notes) {
        Err(row) => Err(table
            .bad_cell(row, column, "is an impossible elevation")
            .fix(or_none(&format!("correct the cell, or {}", columns.set_unit(Elevation))))),
        Ok(()) => Ok(Some(elevations)),
    }
}

pub(super) fn mean(elevations: &[Option<f64>]) -> Option<f64> {
    let count = elevations.iter().flatten().count();
    (count > 0).then(|| elevations.iter().flatten().sum::<f64>() / count as f64)
}

/// The grade from each of `stations` to the next. `points` are distances with their elevations.
pub(super) fn grades(
    points: impl Iterator<Item = (f64, Option<f64>)>,
    stations: &[f64],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>, InputError> {
    let points: Vec<_> = points.filter_map(|(distance, elevation)| Some((distance, elevation?))).collect();
    let (first, last) = (points.first().map_or(0.0, |point| point.0), points.last().map_or(0.0, |point| point.0));
    let mut profile = Signal::binned(points.into_iter(), SPACING);
    let rough = profile.roughness(REACH);
    let is_noisy = profile.usual_step() <= WIDEST_LOGGED_STEP && rough.noise > LEAST_NOISE && rough.correlation > -0.9;
    let noise = options.elevation_noise.unwrap_or(if is_noisy { rough.noise } else { 0.0 });
    // Where no elevation is known the road is level.
    let rise = |profile: &Signal, pair: &[f64]| {
        let height = |distance: f64| profile.at(distance.max(first).min(last));
        height(pair[1]) - height(pair[0])
    };
    let descent = |profile: &Signal| stations.windows(2).map(|pair| (-rise(profile, pair)).max(0.0)).sum::<f64>();
    if noise > 0.0 {
        let raw = descent(&profile);
        profile.filter(noise, SPAN);
        profile.limit_slope(STEEPEST_ROAD);
        notes.push(format!(
            "noise of {} m was filtered out of the elevation, which took the descent from {raw:.0} m to {:.0} m{}",
            plain(noise, 2),
            descent(&profile),
            options.spelling.offer("; ", "elevation_noise", " sets another level, and 0 m turns the filter off")
        ));
    }
    let (mut grades, mut grade, mut suspect) = (Vec::with_capacity(stations.len()), 0.0, 0.0);
    for pair in stations.windows(2) {
        let length = pair[1] - pair[0];
        if length > 1e-6 {
            grade = rise(&profile, pair) / length;
        }
        if grade.abs() > STEEPEST {
            let cause =
                format!("the elevations make an impossible grade of {:.0} % at {:.0} m", grade * 100.0, pair[0]);
            let (option, mut fix) = (options.spelling.placed("elevation_noise"), "check the units".to_owned());
            if options.spelling.has("elevation_noise") {
                fix += &format!("; or set {option} to filter them, such as \"3 m\"");
            }
            return Err(InputError::new(cause).fix(fix));
        }
        suspect += if grade.abs() > SUSPECT_GRADE { length } else { 0.0 };
        // The distance is along the road, so rise over distance is the sine.
        grades.push(grade / (1.0 - grade * grade).sqrt().max(std::f64::consts::FRAC_1_SQRT_2));
    }
    if noise > 0.0 && suspect > 0.0 {
        notes.push(format!(
            "{suspect:.0} m of the road are steeper than {:.0} %; a map's elevations go over tunnels and under bridges",
            SUSPECT_GRADE * 100.0
        ));
    }
    Ok(grades)
}
