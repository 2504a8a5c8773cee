//! Points on the globe: a trace if they have times, and a route if not.

use std::f64::consts::{PI, TAU};

use super::findings::Findings;
use super::log::{CREEP, Log, USUAL_LONGEST_GAP};
use super::options::{ReadOptions, is_none};
use super::positions::{self, Position};
use super::speed::FASTEST;
use super::{glitches, hills, witnesses};
use crate::cycle::noise::Signal;
use crate::cycle::{Course, RoutePoint, TraceSample};
use crate::input::InputError;
use crate::input::table::Table;

/// Metres between a route's points, unless that makes more than `MOST_STATIONS`.
const STEP: f64 = 15.0;
const MOST_STATIONS: f64 = 1e6;
/// Metres either side of a point over which a bend is measured, which smooths the coordinates' noise.
const BEND_REACH: f64 = 30.0;
/// Metres: a longer leap between two tracks or segments is worth a warning.
const LEAP: f64 = 200.0;
/// Metres: so is a longer one within a track.
const LONG_LEAP: f64 = 50e3;
/// Seconds: the points' own speeds are used if few are further apart than this, or than the points.
const WIDEST_SPEED_STEP: f64 = 5.0;

#[derive(Debug, Clone, Copy)]
struct Fix {
    /// The longitude runs on past ±π.
    position: Position,
    /// Whether the row has a position at all.
    is_located: bool,
    distance: f64,
    elevation: Option<f64>,
    time: Option<f64>,
    speed: Option<f64>,
    segment: Option<f64>,
    row: usize,
}

pub(super) fn read(table: &Table, options: &ReadOptions, found: &mut Findings) -> Result<Course, InputError> {
    let (mut fixes, unlocated): (Vec<_>, Vec<_>) =
        fixes(table, &mut found.notes)?.into_iter().partition(|fix| fix.is_located);
    drop_lost(&mut fixes, table, &mut found.notes)?;
    measure(&mut fixes, table, &mut found.notes)?;
    let [timed_kind, route_kind] = match table.format {
        Some("KML") => ["KML track with times", "KML route"],
        Some("TCX") => ["TCX track with times", "TCX route"],
        Some("FIT") => ["FIT track with times", "FIT route"],
        Some("NMEA") => ["NMEA track with times", "NMEA route"],
        Some("GPX") | None => ["GPX track with times", "GPX route"],
        Some(_) => ["track with times", "route"],
    };
    if let Some(key) = options.table_key() {
        let format = table.format.unwrap_or_default();
        found.notes.push(format!("{} has no effect on a {format} file", options.spelling.name(key)));
    }
    let mut elevations: Vec<_> = fixes.iter().map(|fix| fix.elevation).collect();
    let spikes = glitches::drop_spikes(&fixes.iter().map(|fix| fix.distance).collect::<Vec<_>>(), &mut elevations);
    spikes.iter().for_each(|&i| fixes[i].elevation = None);
    let spikes: Vec<_> = spikes.iter().map(|&i| fixes[i].row).collect();
    found.notes.extend(glitches::note(table, &spikes, glitches::SPIKE));
    found.mean_elevation = hills::mean(&elevations).filter(|_| !is_none(&options.elevation_column));
    let hilly = found.mean_elevation.is_some() && !is_none(&options.grade_column);
    if elevations.iter().all(Option::is_none) {
        found.notes.push("the road was taken as level: the points have no elevations".into());
    }
    if !is_none(&options.time_column) && fixes.iter().any(|fix| fix.time.is_some()) {
        if fixes.iter().all(|fix| fix.time.is_some()) && fixes[0].time != fixes[fixes.len() - 1].time {
            found.kind = timed_kind;
            let mut log = log(fixes, &unlocated, table, options, &mut found.notes)?;
            log.elevations = log.elevations.filter(|_| hilly);
            let samples = log.cleaned(options, &mut found.notes)?;
            return Ok(found.trace(samples));
        }
        found.notes.push("not every point has a time of its own, so the times were not used".into());
    }
    found.kind = route_kind;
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
fn fixes(table: &Table, notes: &mut Vec<String>) -> Result<Vec<Fix>, InputError> {
    let column = |name| table.find(name).map_or(Ok(vec![None; table.rows()]), |at| table.numbers(at).map(|n| n.values));
    let (latitudes, longitudes, segments) = (column("latitude")?, column("longitude")?, column("segment")?);
    let (mut elevations, times, mut speeds) = (column("elevation")?, column("time")?, column("speed")?);
    let impossible = |what: &str, row: usize| {
        let error = InputError::new(format!("the point's {what} is impossible"));
        error.at(&table.place_of(row)).fix("correct the file, or export it again")
    };
    glitches::blank(table, &mut elevations, ("elevation", |it| hills::ELEVATIONS.contains(&it)), notes)
        .map_err(|row| impossible("elevation", row))?;
    glitches::blank(table, &mut speeds, ("speed", |it| it <= FASTEST), notes)
        .map_err(|row| impossible("speed", row))?;
    let fix = |row: usize| {
        let position = latitudes[row].zip(longitudes[row]).map(Position::from_degrees);
        Fix {
            position: position.unwrap_or_default(),
            is_located: position.is_some(),
            distance: 0.0,
            elevation: elevations[row],
            time: times[row],
            // Receivers give a negative speed for none.
            speed: speeds[row].filter(|speed| *speed >= 0.0),
            segment: segments[row],
            row,
        }
    };
    Ok((0..table.rows()).map(fix).collect())
}

fn drop_lost(fixes: &mut Vec<Fix>, table: &Table, notes: &mut Vec<String>) -> Result<(), InputError> {
    let lost = positions::lost(&fixes.iter().map(|fix| (fix.position, fix.time)).collect::<Vec<_>>());
    let rows: Vec<_> = lost.iter().map(|&i| fixes[i].row).collect();
    fixes.retain(|fix| rows.binary_search(&fix.row).is_err());
    // Any number may come before the first fix or after the last.
    let span = fixes.first().zip(fixes.last()).map_or(0..0, |(first, last)| first.row..last.row);
    let within: Vec<_> = rows.iter().filter(|row| span.contains(row)).collect();
    if within.len() > (fixes.len() / 10).max(1) {
        let cause = format!("{} points are far off the track, and this is the first: the fix was lost", within.len());
        let fix = "delete those points, or split the track where they are";
        return Err(InputError::new(cause).at(&table.place_of(*within[0])).fix(fix));
    }
    notes.extend(glitches::note(
        table,
        &rows,
        "the point is far off the track, as when a fix is lost, and was left out",
    ));
    Ok(())
}

fn wrapped(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}

fn measure(fixes: &mut [Fix], table: &Table, notes: &mut Vec<String>) -> Result<(), InputError> {
    let (mut leaps, mut long_leaps) = (0.0, Vec::new());
    for i in 1..fixes.len() {
        let (from, to) = (fixes[i - 1], &mut fixes[i]);
        to.position.longitude = from.position.longitude + wrapped(to.position.longitude - from.position.longitude);
        let length = from.position.distance(to.position);
        to.distance = from.distance + length;
        leaps += if to.segment != from.segment && length > LEAP { length } else { 0.0 };
        long_leaps.extend((to.segment == from.segment && length > LONG_LEAP).then_some(to.row));
    }
    let what =
        format!("the point is over {} km from the one before, and was joined to it by straight road", LONG_LEAP / 1e3);
    notes.extend(glitches::note(table, &long_leaps, &what));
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
    let (north, east) = (along(|fix| fix.position.latitude), along(|fix| fix.position.longitude));
    move |distance| {
        let heading = |from: f64, to: f64| {
            (north.at(to) - north.at(from)).atan2((east.at(to) - east.at(from)) * north.at(to).cos())
        };
        let middle = distance.min(length - BEND_REACH).max(BEND_REACH);
        let turn = wrapped(heading(middle, middle + BEND_REACH) - heading(middle - BEND_REACH, middle)).abs();
        if turn < 1e-3 { 0.0 } else { turn / BEND_REACH }
    }
}

/// Whether the points give speeds for nearly all of their time.
fn have_speeds(fixes: &[Fix]) -> bool {
    let (mut last, mut missing) = (0, 0.0);
    let span = |from: usize, to: usize| fixes[to].time.unwrap_or(0.0) - fixes[from].time.unwrap_or(0.0);
    for i in (1..fixes.len()).filter(|&i| fixes[i].speed.is_some() || i + 1 == fixes.len()) {
        missing += if i > last + 1 && span(last, i) > WIDEST_SPEED_STEP { span(last, i) } else { 0.0 };
        last = i;
    }
    let given = || fixes.iter().filter_map(|fix| fix.speed);
    given().count() > 1 && given().any(|speed| speed > 0.0) && missing <= 0.02 * span(0, fixes.len() - 1)
}

/// `unlocated` are the rows with no position, whose speeds may still count.
fn log(
    mut fixes: Vec<Fix>,
    unlocated: &[Fix],
    table: &Table,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Log, InputError> {
    let bad = |fix: &Fix, cause: &str| {
        let option = options.spelling.placed("time_column");
        let mend = format!("correct the point, or set {option} to \"none\" to drive the track as a route");
        InputError::new(cause).at(&table.place_of(fix.row)).fix(mend)
    };
    fixes.extend(unlocated.iter().filter(|fix| fix.time.is_some() && fix.speed.is_some()));
    fixes.sort_by_key(|fix| fix.row);
    if let Some(pair) = fixes.windows(2).find(|pair| pair[1].time < pair[0].time) {
        return Err(bad(&pair[1], "the point is earlier than the one before: time runs backwards"));
    }
    let has_speeds = have_speeds(&fixes);
    fixes.retain(|fix| if has_speeds { fix.speed.is_some() } else { fix.is_located });
    let first = fixes[0];
    fixes.dedup_by_key(|fix| fix.time);
    if fixes.len() < 2 {
        return Err(bad(&first, "the points have a speed at fewer than two times"));
    }
    let time = |fix: &Fix| fix.time.unwrap_or(0.0) - first.time.unwrap_or(0.0);
    let (mut samples, mut elevations, mut readings, mut rows) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut add = |from: &Fix, to: &Fix, speed: f64| {
        readings.extend(from.is_located.then_some((samples.len(), from.distance.midpoint(to.distance))));
        samples.push(TraceSample { time: (time(from) + time(to)) / 2.0, speed, grade: 0.0 });
        // The elevation may be logged more slowly than the position.
        elevations.push(from.elevation.zip(to.elevation).map(|(a, b)| (a + b) / 2.0).or(to.elevation));
        rows.push(to.row);
    };
    if has_speeds {
        fixes.iter().for_each(|fix| add(fix, fix, fix.speed.unwrap_or(0.0)));
        let located = fixes.iter().enumerate().filter(|(_, fix)| fix.is_located);
        let way = witnesses::along(&samples, located.map(|(i, fix)| (i, fix.position)));
        let ratio = witnesses::ratio(&samples, &way).unwrap_or(1.0);
        let covered =
            |pair: &[Fix]| pair[0].speed.unwrap_or(0.0) * (time(&pair[1]) - time(&pair[0])).min(USUAL_LONGEST_GAP);
        let covered: f64 = fixes.windows(2).filter(|pair| pair.iter().all(|fix| fix.is_located)).map(covered).sum();
        if covered > 1.5 * readings.last().map_or(0.0, |last| last.1) || ratio < 1.0 / witnesses::CONTRADICTS {
            return Err(bad(&first, "the points' speeds cover far more than the track, so they are not in m/s"));
        } else if ratio > witnesses::CONTRADICTS {
            return Err(bad(
                &first,
                "the points' speeds cover far less than the track, so they or the times are wrong",
            ));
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
    let mut log =
        Log { odometer: Some(witnesses::at_each(&samples, &readings)), samples, elevations: Some(elevations) };
    glitches::clear(&mut log, &mut rows, (table, options.spelling), notes)?;
    Ok(log)
}
