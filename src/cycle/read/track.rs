//! Points on the globe: a trace if they have times, and a route if not.

use std::f64::consts::{PI, TAU};

use super::findings::Findings;
use super::hills;
use super::log::{CREEP, Log, USUAL_LONGEST_GAP};
use super::options::{ReadOptions, is_none};
use super::speed::FASTEST;
use crate::cycle::noise::Signal;
use crate::cycle::{Course, RoutePoint, TraceSample};
use crate::input::InputError;
use crate::input::table::Table;

/// Metres: the mean radius.
const EARTH: f64 = 6_371_008.8;
/// Metres between a route's points, unless that makes more than `MOST_STATIONS`.
const STEP: f64 = 15.0;
const MOST_STATIONS: f64 = 1e6;
/// Metres either side of a point over which a bend is measured, which smooths the coordinates' noise.
const BEND_REACH: f64 = 30.0;
/// Metres: a longer leap between two tracks or segments is worth a warning.
const LEAP: f64 = 200.0;

#[derive(Debug, Clone, Copy)]
struct Fix {
    /// Radians; the longitude runs on past ±π.
    latitude: f64,
    longitude: f64,
    distance: f64,
    elevation: Option<f64>,
    time: Option<f64>,
    speed: Option<f64>,
    segment: Option<f64>,
    row: usize,
}

pub(super) fn read(table: &Table, options: &ReadOptions, found: &mut Findings) -> Result<Course, InputError> {
    let mut fixes = fixes(table)?;
    measure(&mut fixes, &mut found.notes)?;
    if let Some(key) = options.table_key() {
        let format = table.format.unwrap_or_default();
        found.notes.push(format!("{} has no effect on a {format} file", options.spelling.name(key)));
    }
    let elevations: Vec<_> = fixes.iter().map(|fix| fix.elevation).collect();
    found.mean_elevation = hills::mean(&elevations).filter(|_| !is_none(&options.elevation_column));
    let hilly = found.mean_elevation.is_some() && !is_none(&options.grade_column);
    if elevations.iter().all(Option::is_none) {
        found.notes.push("the road was taken as level: the points have no elevations".into());
    }
    if !is_none(&options.time_column) && fixes.iter().any(|fix| fix.time.is_some()) {
        if fixes.iter().all(|fix| fix.time.is_some()) && fixes[0].time != fixes[fixes.len() - 1].time {
            found.kind = "GPX track with times";
            let mut log = log(&fixes, table, options, &mut found.notes)?;
            log.elevations = log.elevations.filter(|_| hilly);
            let samples = log.cleaned(options, &mut found.notes)?;
            return Ok(found.trace(samples));
        }
        found.notes.push("not every point has a time of its own, so the times were not used".into());
    }
    found.kind = "GPX route";
    let length = fixes[fixes.len() - 1].distance;
    let count = (length / STEP).ceil().min(MOST_STATIONS);
    let stations: Vec<f64> = (0..=count as u32).map(|i| length * f64::from(i) / count).collect();
    let heights = fixes.iter().map(|fix| (fix.distance, fix.elevation.filter(|_| hilly)));
    let grades = hills::grades(heights, &stations, options, &mut found.notes)?;
    let curvature = curvature(&fixes, length);
    let point = |(i, &distance): (usize, &f64)| RoutePoint {
        distance,
        grade: grades.get(i).copied().unwrap_or(0.0),
        curvature: curvature(distance + length / count / 2.0),
        ..RoutePoint::default()
    };
    Ok(found.route(stations.iter().enumerate().map(point).collect()))
}

/// From columns in degrees and SI. Only the latitude and the longitude must be there.
fn fixes(table: &Table) -> Result<Vec<Fix>, InputError> {
    let column = |name| table.find(name).map_or(Ok(vec![None; table.rows()]), |at| table.numbers(at).map(|n| n.values));
    let (latitudes, longitudes, segments) = (column("latitude")?, column("longitude")?, column("segment")?);
    let (elevations, times, speeds) = (column("elevation")?, column("time")?, column("speed")?);
    let fix = |row: usize| {
        let impossible = |what: &str| {
            let error = InputError::new(format!("the point's {what} is impossible"));
            error.at(&table.place_of(row)).fix("correct the file, or export it again")
        };
        let (latitude, longitude) = latitudes[row].zip(longitudes[row]).ok_or_else(|| impossible("position"))?;
        // Receivers give a negative speed for none.
        let (elevation, speed) = (elevations[row], speeds[row].filter(|speed| *speed >= 0.0));
        if elevation.is_some_and(|elevation| !hills::ELEVATIONS.contains(&elevation)) {
            return Err(impossible("elevation"));
        } else if speed > Some(FASTEST) {
            return Err(impossible("speed"));
        }
        let [latitude, longitude] = [latitude, longitude].map(f64::to_radians);
        Ok(Fix { latitude, longitude, distance: 0.0, elevation, time: times[row], speed, segment: segments[row], row })
    };
    (0..table.rows()).map(fix).collect()
}

fn wrapped(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}

/// Distances along great circles, by the haversine formula.
fn measure(fixes: &mut [Fix], notes: &mut Vec<String>) -> Result<(), InputError> {
    let mut leaps = 0.0;
    for i in 1..fixes.len() {
        let (from, to) = (fixes[i - 1], &mut fixes[i]);
        to.longitude = from.longitude + wrapped(to.longitude - from.longitude);
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let across = from.latitude.cos() * to.latitude.cos() * haversine(to.longitude - from.longitude);
        let length = 2.0 * EARTH * (haversine(to.latitude - from.latitude) + across).sqrt().min(1.0).asin();
        to.distance = from.distance + length;
        leaps += if to.segment != from.segment && length > LEAP { length } else { 0.0 };
    }
    if leaps > 0.0 {
        notes.push(format!("the file's parts do not meet, and were joined by {leaps:.0} m of straight road"));
    }
    if fixes.last().is_none_or(|last| last.distance < 1.0) {
        return Err(InputError::new("the file has no track or route that goes anywhere")
            .fix("export a track or a route; waypoints alone are not a road"));
    }
    Ok(())
}

/// The turn between the chords before and after a distance, over their length.
fn curvature(fixes: &[Fix], length: f64) -> impl Fn(f64) -> f64 {
    let along = |angle: fn(&Fix) -> f64| Signal::binned(fixes.iter().map(|fix| (fix.distance, angle(fix))), 1.0);
    let (north, east) = (along(|fix| fix.latitude), along(|fix| fix.longitude));
    move |distance| {
        let heading = |from: f64, to: f64| {
            (north.at(to) - north.at(from)).atan2((east.at(to) - east.at(from)) * north.at(to).cos())
        };
        let middle = distance.min(length - BEND_REACH).max(BEND_REACH);
        let turn = wrapped(heading(middle, middle + BEND_REACH) - heading(middle - BEND_REACH, middle)).abs();
        if turn < 1e-3 { 0.0 } else { turn / BEND_REACH }
    }
}

fn log(fixes: &[Fix], table: &Table, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Log, InputError> {
    let bad = |fix: &Fix, cause: &str| {
        let option = options.spelling.placed("time_column");
        let mend = format!("correct the point, or set {option} to \"none\" to drive the track as a route");
        InputError::new(cause).at(&table.place_of(fix.row)).fix(mend)
    };
    if let Some(pair) = fixes.windows(2).find(|pair| pair[1].time < pair[0].time) {
        return Err(bad(&pair[1], "the point is earlier than the one before: time runs backwards"));
    }
    let mut fixes = fixes.to_vec();
    fixes.dedup_by_key(|fix| fix.time);
    let time = |fix: &Fix| fix.time.unwrap_or(0.0) - fixes[0].time.unwrap_or(0.0);
    let (mut samples, mut elevations, mut odometer) = (Vec::new(), Vec::new(), Vec::new());
    let mut add = |from: &Fix, to: &Fix, speed: f64| {
        samples.push(TraceSample { time: (time(from) + time(to)) / 2.0, speed, grade: 0.0 });
        elevations.push(from.elevation.zip(to.elevation).map(|(a, b)| (a + b) / 2.0));
        odometer.push((from.distance + to.distance) / 2.0);
    };
    if fixes.iter().all(|fix| fix.speed.is_some()) && fixes.iter().any(|fix| fix.speed > Some(0.0)) {
        fixes.iter().for_each(|fix| add(fix, fix, fix.speed.unwrap_or(0.0)));
        let covered =
            |pair: &[Fix]| pair[0].speed.unwrap_or(0.0) * (time(&pair[1]) - time(&pair[0])).min(USUAL_LONGEST_GAP);
        if fixes.windows(2).map(covered).sum::<f64>() > 1.5 * fixes[fixes.len() - 1].distance {
            return Err(bad(&fixes[0], "the points' speeds cover far more than the track, so they are not in m/s"));
        }
    } else {
        notes.push("the speeds were worked out from the positions and the times".into());
        // The mean speed between two points belongs half way between them.
        for (i, pair) in fixes.windows(2).enumerate() {
            let (from, to) = (&pair[0], &pair[1]);
            let duration = time(to) - time(from);
            let speed = (to.distance - from.distance) / duration;
            if speed > FASTEST {
                return Err(bad(to, "the point is too far from the one before: an impossible speed"));
            }
            if i == 0 {
                add(from, from, speed);
            }
            if duration <= USUAL_LONGEST_GAP || speed > CREEP {
                add(from, to, speed);
            }
            if i + 2 == fixes.len() {
                add(to, to, speed);
            }
        }
    }
    Ok(Log { samples, elevations: Some(elevations), odometer: Some(odometer) })
}
