//! Tables over distance: a route for the driver, or the speeds that a vehicle really had.

use super::columns::{Columns, Series};
use super::findings::Findings;
use super::log::Log;
use super::names::Role::{Distance, Speed, Time};
use super::names::{STOP, TARGET, mentions};
use super::options::ReadOptions;
use super::{grade, hills, speed};
use crate::cycle::noise::median;
use crate::cycle::{Course, RoutePoint, TraceSample};
use crate::input::InputError;
use crate::input::table::Table;

/// Metres: speeds further apart than this are targets.
const WIDEST_MEASURED_STEP: f64 = 50.0;
/// Metres.
const LONGEST: f64 = 1e8;
/// Metres: rows at rest that are no further apart are one stop.
const ONE_STOP: f64 = 5.0;
/// Marks a unit that is sure.
pub(super) const VECTO_GRADE: &str = "VECTO [%]";

/// Gives VECTO's columns the meanings and units that its format fixes.
pub(super) fn explain_vecto(table: &mut Table, is_vdri: bool) {
    const COLUMNS: [(&str, &str); 5] =
        [("s", "distance [m]"), ("t", "time [s]"), ("v", "target [km/h]"), ("grad", VECTO_GRADE), ("stop", "[s]")];
    for column in 0..table.headings().len() {
        let name = table.headings()[column].name.to_lowercase();
        let meaning = COLUMNS.iter().find(|(key, _)| name == format!("<{key}>") || (is_vdri && name == *key));
        if let Some((_, meaning)) = meaning {
            table.explain(column, meaning);
        }
    }
}

/// The distance column, if the table is to be read over it.
pub(super) fn column(columns: &Columns) -> Option<usize> {
    let chosen = columns.choice(Distance).column;
    let is_time = |column: usize| {
        columns.is_named(Time, column)
            || columns.table.holds_clock_times(column)
            || (columns.has_unit(Time, column)
                && !columns.has_unit(Speed, column)
                && !columns.is_named(Distance, column))
    };
    let is_timed = !columns.untimed && (columns.choice(Time).column.is_some() || columns.open_to(Time).any(is_time));
    chosen.or_else(|| columns.preferring_units(Distance, &columns.named(Distance)).filter(|_| !is_timed))
}

pub(super) fn read(
    columns: &Columns,
    column: usize,
    options: &ReadOptions,
    found: &mut Findings,
) -> Result<Course, InputError> {
    let (table, notes) = (columns.table, &mut found.notes);
    let says = |column: usize, list: &str| columns.labels(column).any(|label| mentions(label, list));
    let distances = columns.series(Distance, column, notes)?;
    let limit = columns.free().find(|&other| says(other, TARGET) && columns.has_unit(Speed, other));
    let has_speed = columns.choice(Speed).column.is_some()
        || columns.choice(Speed).unit.is_some()
        || columns.open_to(Speed).any(|other| columns.is_named(Speed, other) || columns.has_unit(Speed, other));
    let speeds = match has_speed {
        true => Some(speed::read(columns, column, notes)?),
        false => limit.map(|limit| speed::column(columns, limit, notes)).transpose()?,
    };
    let stops = columns.free().find(|&other| says(other, STOP)).map(|stop| columns.series(Time, stop, notes));
    let stops = stops.transpose()?;
    let taken = [column, speeds.as_ref().map_or(column, |speeds| speeds.column)];
    let grades = grade::read(columns, &taken, notes)?;
    let elevations = found.elevations(columns, grades.is_some())?;
    if speeds.is_none() && grades.is_none() && elevations.is_none() && !columns.level {
        return Err(columns.unsettled(
            Speed,
            "no column gives a speed, a grade or an elevation",
            table.value_columns(),
        ));
    }
    for (what, series) in [("distance", Some(&distances)), ("speed", speeds.as_ref()), ("stop", stops.as_ref())] {
        found.uses(table, what, series);
    }
    found.uses(table, "grade", grades.as_ref());

    let mut points = points(columns, &distances, [&speeds, &grades, &stops].map(Option::as_ref))?;
    let is_target = stops.is_some()
        || speeds.as_ref().is_none_or(|speeds| says(speeds.column, TARGET))
        || median(points.windows(2).map(|pair| pair[1].distance - pair[0].distance)) > WIDEST_MEASURED_STEP;
    if let Some(samples) = timed(&points).filter(|_| !is_target) {
        found.kind = "speed over distance";
        found.notes.push(
            "the speeds were followed as driven, with steady acceleration between rows; \
             name the column \"target speed\" to leave them to the driver"
                .into(),
        );
        let rows = (0..points.len()).filter(|&i| i == 0 || points[i].distance > points[i - 1].distance);
        let elevations = elevations.map(|elevations| rows.map(|row| elevations[row]).collect());
        let options = ReadOptions { longest_gap: Some(f64::INFINITY), ..options.clone() };
        let samples = Log { samples, elevations, odometer: None }.cleaned(&options, &mut found.notes)?;
        return Ok(found.trace(samples));
    }
    if let Some(elevations) = elevations {
        let stations: Vec<_> = points.iter().map(|point| point.distance).collect();
        let grades = hills::grades(stations.iter().copied().zip(elevations), &stations, options, &mut found.notes)?;
        points.iter_mut().zip(grades).for_each(|(point, grade)| point.grade = grade);
    }
    if speeds.as_ref().is_some_and(|speeds| !says(speeds.column, TARGET)) {
        found.notes.push("each speed was taken as the driver's target from its row to the next".into());
    }
    found.kind = "route";
    Ok(found.route(as_targets(points)))
}

/// One for each row. An empty speed or grade is the one before.
fn points(
    columns: &Columns,
    distances: &Series,
    [speeds, grades, stops]: [Option<&Series>; 3],
) -> Result<Vec<RoutePoint>, InputError> {
    let table = columns.table;
    let (mut points, mut origin) = (Vec::<RoutePoint>::with_capacity(table.rows()), None);
    for (row, distance) in distances.values.iter().enumerate() {
        let bad = |problem: &str, fix: &str| table.bad_cell(row, distances.column, problem).fix(fix);
        let distance = distance.ok_or_else(|| bad("is empty", "give the row a distance, or delete it"))?;
        let (distance, last) = (distance - *origin.get_or_insert(distance), points.last().copied().unwrap_or_default());
        let distance = (distance * 1e3).round() / 1e3;
        if distance < last.distance {
            let fix = "give the distance from the start, and keep one vehicle and one lap in a file";
            return Err(bad("is less than the row before: distance runs backwards", fix));
        } else if distance.is_nan() || distance > LONGEST {
            let fix = format!("correct the cell, or set {}", columns.spelling.placed("distance_unit"));
            return Err(bad("is an impossible distance", &fix));
        }
        let cell = |series: Option<&Series>| series.and_then(|series| series.values[row]);
        if let Some(stops) = stops.filter(|_| cell(stops).is_some_and(|stop| !(0.0..1e8).contains(&stop))) {
            return Err(table.bad_cell(row, stops.column, "is an impossible time to stop for").fix("correct the cell"));
        }
        let (speed, grade) = (cell(speeds).or(last.speed), cell(grades).unwrap_or(last.grade));
        points.push(RoutePoint {
            distance,
            speed,
            grade,
            curvature: 0.0,
            stop: cell(stops).filter(|stop| *stop > 0.0),
        });
    }
    if points.last().is_none_or(|last| last.distance == 0.0) {
        return Err(InputError::new("the route has no length").fix("give at least two rows at different distances"));
    }
    if let Some(speeds) = speeds.filter(|_| !points.iter().any(|point| point.speed > Some(0.0))) {
        return Err(InputError::new(format!("{} has no speed above zero", table.describe(speeds.column)))
            .fix("give the speed to drive at between the stops"));
    }
    Ok(points)
}

/// A sample for each distance, unless the speeds never cover some stretch.
fn timed(points: &[RoutePoint]) -> Option<Vec<TraceSample>> {
    let sample = |time: f64, point: &RoutePoint| Some(TraceSample { time, speed: point.speed?, grade: point.grade });
    let mut samples = vec![sample(0.0, points.first()?)?];
    for pair in points.windows(2).filter(|pair| pair[1].distance > pair[0].distance) {
        let last = samples.last()?;
        let time = last.time + 2.0 * (pair[1].distance - pair[0].distance) / (last.speed + pair[1].speed?);
        samples.push(sample(Some(time).filter(|time| *time > last.time && *time < 1e9)?, &pair[1])?);
    }
    Some(samples)
}

/// Leaves one stop of each run of close rows at rest: at the route's end, or else at the first longest wait.
fn merge_stops(points: &mut [RoutePoint]) {
    let rests = |point: &RoutePoint| point.speed == Some(0.0) || point.stop.is_some();
    let (mut before, end) = (None, points.last().map_or(0.0, |last| last.distance));
    for run in points.chunk_by_mut(|a, b| rests(a) && rests(b) && b.distance - a.distance <= ONE_STOP) {
        let last = run.len() - 1;
        if run[last].distance > run[0].distance && (run[0].distance > 0.0 || run[last].distance < end) {
            let wait = run.iter().filter_map(|point| point.stop).fold(0.0, f64::max);
            let place = match run.iter().position(|point| point.stop == Some(wait)) {
                _ if run[last].distance == end => last,
                Some(place) if run[0].distance > 0.0 => place,
                _ => 0,
            };
            for (i, point) in run.iter_mut().enumerate() {
                point.stop = (i == place).then_some(wait);
                point.speed = point.speed.filter(|speed| *speed > 0.0).or(before.filter(|_| i < place));
            }
        }
        before = run[last].speed.filter(|speed| *speed > 0.0).or(before);
    }
}

/// A speed of zero is a stop, after which the driver aims for the next speed. Rows at one distance become one.
fn as_targets(mut points: Vec<RoutePoint>) -> Vec<RoutePoint> {
    merge_stops(&mut points);
    let mut ahead = points.iter().rev().find_map(|point| point.speed.filter(|speed| *speed > 0.0));
    for point in points.iter_mut().rev() {
        if point.speed == Some(0.0) {
            point.stop.get_or_insert(0.0);
        }
        ahead = point.speed.filter(|speed| *speed > 0.0).or(ahead);
        point.speed = ahead;
    }
    points.dedup_by(|next, kept| {
        let same = next.distance == kept.distance;
        if same {
            *kept = RoutePoint { stop: kept.stop.into_iter().chain(next.stop).reduce(|a, b| a + b), ..*next };
        }
        same
    });
    points
}
