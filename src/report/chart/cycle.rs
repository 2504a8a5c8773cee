//! The chart of `cycle`: speed, height and grade as they will be driven.

use crate::cycle::{Course, Reading, RoutePoint, Totals};
use crate::render::chart::{Axis, Figure, Panel, Point, Series};
use crate::render::chart::{INK, Marker, Pen};
use crate::units::{Dimension, UnitSystem};

pub(crate) fn cycle_chart(name: &str, reading: &Reading, totals: &Totals, units: UnitSystem) -> Figure {
    let (along, dimension, speed_name, xs, speeds, grades): (_, _, _, Vec<f64>, Vec<Point>, Vec<Point>) =
        match &reading.recording.course {
            Course::Trace(trace) => {
                let samples = || trace.samples.iter();
                let speeds = samples().map(|sample| (sample.time, sample.speed)).collect();
                let grades = samples().map(|sample| (sample.time, sample.grade)).collect();
                ("Time", Dimension::Time, "Speed", samples().map(|sample| sample.time).collect(), speeds, grades)
            }
            Course::Route(route) => {
                let stairs = |value: fn(&RoutePoint) -> Option<f64>| {
                    let stair = |pair: &[RoutePoint]| value(&pair[0]).map(|y| [0, 1].map(|i| (pair[i].distance, y)));
                    route.points.windows(2).filter_map(stair).flatten().collect()
                };
                let xs = route.points.iter().map(|point| point.distance).collect();
                ("Distance", Dimension::Route, "Target speed", xs, stairs(|p| p.speed), stairs(|p| Some(p.grade)))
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
        let mut speed = panel(speed_name, Dimension::Speed, speeds, if hilly { 260.0 } else { 420.0 });
        if (1..=Series::MOST_MARKERS).contains(&totals.halts.len()) {
            let stops = totals.halts.iter().map(|halt| (x_unit.number_of(halt.time.unwrap_or(halt.distance)), 0.0));
            speed.series.push(Series::markers("Stop", Marker::Ring, INK, stops.collect()));
        }
        panels.push(speed);
    }
    if hilly || panels.is_empty() {
        let heights = xs.into_iter().zip(totals.heights.iter().copied()).collect();
        panels.push(panel("Height above start", Dimension::Distance, heights, 220.0));
        panels.push(panel("Grade", Dimension::Grade, grades, 160.0));
    }
    Figure { title: name.to_owned(), subtitle: format!("Read as: {}", reading.kind), panels, shared_x: true }
}
