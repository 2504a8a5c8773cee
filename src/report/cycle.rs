//! `cycle`: how a drive-cycle file was read, its totals and its stops.

use serde_json::{Map, Value, json};

use super::stamp::versioned;
use crate::cycle::{Course, Halt, Reading, RoutePoint, Totals};
use crate::input::table::Listed;
use crate::render::chart::{Axis, Figure, INK, Marker, Panel, Pen, Point, Series};
use crate::render::text::counted;
use crate::render::{Block, Cell, Document};
use crate::units::Dimension::{self, Acceleration, Distance, Grade, Route, Speed, Time};
use crate::units::UnitSystem;

const NAMES: &[&str] = &["cycle.png", "cycle.svg", "cycle.json"];
const MOST_STOPS: usize = 30;

pub(crate) fn document<'a>(name: &str, reading: &Reading, units: UnitSystem) -> Document<'a> {
    let totals = &Totals::of(&reading.recording.course);
    let warnings = match &reading.recording.course {
        Course::Trace(trace) => &trace.notes,
        Course::Route(route) => &route.notes,
    };
    let mut document =
        Document { names: NAMES, summary: summary(name, reading, totals, warnings), ..Document::default() };
    document.heading(format!("{name}: {}, {}", reading.kind, counted(reading.rows as u64, "row")));
    document
        .add(Block::Facts(reading.sources.iter().map(|(quantity, from)| Cell::labelled(*quantity, [from])).collect()));
    // A file with no more than what was read needs no list.
    if reading.channels.len() > reading.sources.len() {
        document.heading("Channels");
        document.add(Block::Facts(
            reading
                .channels
                .iter()
                .map(|channel| Cell::labelled(channel_number(channel), [channel_name(channel)]))
                .collect(),
        ));
    }
    let (mut facts, if_hilly) = (Vec::new(), |value: f64| (totals.climb + totals.descent > 0.0).then_some(value));
    for (label, value, dimension, figures) in [
        ("duration", totals.duration, Time, 5),
        ("distance", Some(totals.distance), Route, 4),
        ("top speed", totals.max_speed, Speed, 4),
        ("hardest deceleration", totals.max_deceleration, Acceleration, 3),
        ("climb", if_hilly(totals.climb), Distance, 3),
        ("descent", if_hilly(totals.descent), Distance, 3),
        ("steepest descent", if_hilly(totals.steepest_descent), Grade, 3),
        ("mean elevation", reading.recording.mean_elevation, Distance, 3),
    ] {
        facts.extend(value.map(|value| Cell::labelled(label, [units.show(value, dimension, figures)])));
    }
    facts.push(Cell::labelled("stops", [totals.halts.len().to_string()]));
    document.heading("Totals");
    document.add(Block::Facts(facts));
    let untimed = usize::from(totals.duration.is_none());
    let mut rows = vec![Cell::labelled("Stop", ["time", "distance", "from", "wait"].into_iter().skip(untimed))];
    for (i, halt) in totals.halts.iter().take(MOST_STOPS).enumerate() {
        let cells =
            [(halt.time, Time), (Some(halt.distance), Route), (halt.from_speed, Speed), (Some(halt.wait), Time)];
        let cells = cells.map(|(value, of)| value.map_or(String::new(), |value| units.show(value, of, 4)));
        rows.push(Cell::labelled((i + 1).to_string(), &cells[untimed..]));
    }
    (!totals.halts.is_empty()).then(|| document.add(Block::Table(rows)));
    if totals.halts.len() > MOST_STOPS {
        document.say(format!("and {} more, in cycle.json", totals.halts.len() - MOST_STOPS));
    }
    document.warn(warnings);
    document.add(Block::Figure("cycle", chart(name, reading, totals, units)));
    document
}

fn channel_number(channel: &Listed) -> String {
    channel.column.map_or(String::new(), |column| column.to_string())
}

fn channel_name(channel: &Listed) -> String {
    let unit = channel.unit.as_ref().map_or(String::new(), |unit| format!(" ({unit:.40})"));
    format!("{:.200}{unit}", channel.name).replace(char::is_control, " ")
}

/// For a log that was refused.
pub(crate) fn channel_list(channels: &[Listed]) -> String {
    let line = |channel| format!("{:>5}  {}\n", channel_number(channel), channel_name(channel));
    format!("Channels\n{}", channels.iter().map(line).collect::<String>())
}

/// What the file does not define is null.
fn summary(name: &str, reading: &Reading, totals: &Totals, warnings: &[String]) -> Value {
    let sources: Map<_, _> = reading.sources.iter().map(|(key, from)| (key.replace(' ', "_"), json!(from))).collect();
    let halt = |halt: &Halt| {
        json!({
            "time_s": halt.time,
            "distance_m": halt.distance,
            "from_speed_m_s": halt.from_speed,
            "wait_s": halt.wait,
        })
    };
    let channel = |it: &Listed| json!({ "column": it.column, "name": it.name, "unit": it.unit });
    versioned(json!({
        "name": name,
        "kind": reading.kind,
        "rows": reading.rows,
        "sources": sources,
        "channels": reading.channels.iter().map(channel).collect::<Vec<_>>(),
        "duration_s": totals.duration,
        "distance_m": totals.distance,
        "max_speed_m_s": totals.max_speed,
        "max_deceleration_m_s2": totals.max_deceleration,
        "climb_m": totals.climb,
        "descent_m": totals.descent,
        "steepest_descent_percent": totals.steepest_descent * 100.0,
        "mean_elevation_m": reading.recording.mean_elevation,
        "stops": totals.halts.iter().map(halt).collect::<Vec<_>>(),
        "warnings": warnings,
    }))
}

/// Speed, height and grade as they will be driven.
fn chart(name: &str, reading: &Reading, totals: &Totals, units: UnitSystem) -> Figure {
    let (along, dimension, speed_name, xs, speeds, grades): (_, _, _, Vec<f64>, Vec<Point>, Vec<Point>) =
        match &reading.recording.course {
            Course::Trace(trace) => {
                let samples = || trace.samples.iter();
                let speeds = samples().map(|sample| (sample.time, sample.speed)).collect();
                let grades = samples().map(|sample| (sample.time, sample.grade)).collect();
                ("Time", Time, "Speed", samples().map(|sample| sample.time).collect(), speeds, grades)
            }
            Course::Route(route) => {
                let stairs = |value: fn(&RoutePoint) -> Option<f64>| {
                    let stair = |pair: &[RoutePoint]| value(&pair[0]).map(|y| [0, 1].map(|i| (pair[i].distance, y)));
                    route.points.windows(2).filter_map(stair).flatten().collect()
                };
                let xs = route.points.iter().map(|point| point.distance).collect();
                ("Distance", Route, "Target speed", xs, stairs(|p| p.speed), stairs(|p| Some(p.grade)))
            }
        };
    let x_unit = units.unit(dimension);
    let panel = |label: &str, of: Dimension, points: Vec<Point>, height: f64| {
        let (x, y) = (Axis::new(along, units.symbol(dimension)), Axis::new(label, units.symbol(of)).including([0.0]));
        let (mut panel, unit) = (Panel::new(x, y, height), units.unit(of));
        let points = points.into_iter().map(|(x, y)| (x_unit.number_of(x), unit.number_of(y)));
        panel.series.push(Series::line("", Pen::nth(0), points));
        panel
    };
    let mut panels = Vec::new();
    let hilly = totals.climb + totals.descent > 0.0;
    if !speeds.is_empty() {
        let mut speed = panel(speed_name, Speed, speeds, if hilly { 260.0 } else { 420.0 });
        if (1..=Series::MOST_MARKERS).contains(&totals.halts.len()) {
            let stops = totals.halts.iter().map(|halt| (x_unit.number_of(halt.time.unwrap_or(halt.distance)), 0.0));
            speed.series.push(Series::markers("Stop", Marker::Ring, INK, stops.collect()));
        }
        panels.push(speed);
    }
    if hilly || panels.is_empty() {
        let heights = xs.into_iter().zip(totals.heights.iter().copied()).collect();
        panels.push(panel("Height above start", Distance, heights, 220.0));
        panels.push(panel("Grade", Grade, grades, 160.0));
    }
    Figure { title: name.to_owned(), subtitle: format!("Read as: {}", reading.kind), panels, shared_x: true }
}
