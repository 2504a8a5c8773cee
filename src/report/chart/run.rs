//! The charts of one simulation.

use super::lining::{Degrees, add_limits};
use crate::render::chart::{ALARM, DASHED, GREY, INK, Marker, PAPER, Pen, blend};
use crate::render::chart::{Axis, Figure, Panel, Point, Rule, Series, Shading, Ticks};
use crate::report::headline::{reason, word};
use crate::report::judged::{PARTS, Part, lining_name};
use crate::simulate::{AxleSample, AxleStop, FindingKind, Run, Sample, Stop, Summary};
use crate::units::{Dimension, UnitSystem};

const VEHICLE_PEN: Pen = Pen::solid(GREY, 2.0);

/// Each chart with the stem of its file name.
pub(crate) fn run_charts(name: &str, run: &Run, units: UnitSystem) -> Vec<(&'static str, Figure)> {
    let subtitle = format!("{}. {}", word(&run.summary), reason(&run.summary, units));
    let figure = |subject: &str, panels| Figure {
        title: format!("{name}: {subject}"),
        subtitle: subtitle.clone(),
        panels,
        shared_x: true,
    };
    let mut charts = vec![("temperatures", figure("brake temperatures", time_panels(run, units)))];
    if !run.stops.is_empty() {
        charts.push(("stops", figure("stop by stop", stop_panels(run, units))));
    }
    charts
}

fn limits(summary: &Summary) -> Vec<(&str, f64)> {
    summary.axles.iter().map(|axle| (axle.name.as_str(), axle.limit_c)).collect()
}

/// The seconds in a unit that suits this duration, and its symbol.
pub(super) fn time_unit(duration_s: f64) -> (f64, &'static str) {
    match duration_s {
        ..=900.0 => (1.0, "s"),
        ..=18_000.0 => (60.0, "min"),
        _ => (3600.0, "h"),
    }
}

fn time_panels(run: &Run, units: UnitSystem) -> Vec<Panel> {
    let (summary, degrees) = (&run.summary, Degrees::new(units));
    let (seconds, symbol) = time_unit(summary.duration_s);
    let time = Axis::new("Time", symbol).including([0.0]);
    let history = |axle: usize, celsius: fn(&AxleSample) -> f64| {
        run.samples
            .iter()
            .filter_map(move |sample| Some((sample.time_s / seconds, degrees.number(celsius(sample.axles.get(axle)?)))))
    };

    let mut panel = Panel::new(time.clone(), degrees.axis("Temperature"), 500.0);
    let mut spans = Vec::new();
    // Few axles are named in full. Many need the dashes to tell them apart, and share a key.
    let few = summary.axles.len() <= 4;
    let rotor_pen = |pen: Pen| match few {
        true => Pen { width: 1.7, dash: DASHED, colour: blend(pen.colour, INK, 0.35) },
        false => Pen { width: 1.2, colour: blend(pen.colour, PAPER, 0.4), ..pen },
    };
    for (i, axle) in summary.axles.iter().enumerate() {
        let (lining, rotor) = match few {
            true => (lining_name(axle), format!("{} rotor mean", axle.name)),
            false => (axle.name.clone(), String::new()),
        };
        let lining = Series::line(lining, Pen::nth(i), history(i, AxleSample::judged_c));
        spans.extend(excursions(&lining.points, degrees.number(axle.limit_c)));
        // The summary has the last word, should the samples have missed the peak.
        if axle.margin_k < 0.0 {
            spans.push((axle.judged_time_s / seconds, axle.judged_time_s / seconds));
        }
        panel
            .series
            .extend([lining, Series::line(rotor, rotor_pen(Pen::nth(i)), history(i, |axle| axle.rotor_mean_c))]);
    }
    if !few {
        let pen = Pen { colour: GREY, ..Pen::nth(0) };
        panel.series.extend([Series::line("Hottest lining", pen, []), Series::line("Rotor mean", rotor_pen(pen), [])]);
    }
    add_limits(&mut panel, &limits(summary), degrees);
    if let Some(axle) = summary.critical_axle() {
        let peak = (axle.judged_time_s / seconds, degrees.number(axle.judged_c));
        let label = format!("{} peak {}", axle.name, degrees.text(axle.judged_c));
        panel.series.push(Series::markers(label, Marker::Ring, INK, vec![peak]));
    }
    panel.shadings.push(Shading { label: "Above the limit".into(), colour: ALARM, spans });
    if let Some(finding) = &summary.finding {
        let label = match finding.kind {
            FindingKind::Runaway => "Runaway",
            FindingKind::SelfLocking => "Self-locking",
            FindingKind::NeverEnds => "Step never ends",
        };
        let pen = Pen::solid(ALARM, 3.0);
        panel.vertical_rules.push(Rule { label: label.into(), at: finding.time_s / seconds, pen });
    }

    let (dimension, radius) =
        summary.shaft_radius_m.map_or((Dimension::Speed, 1.0), |radius| (Dimension::AngularSpeed, radius));
    let unit = units.unit(dimension);
    let speeds = run.samples.iter().map(|sample| (sample.time_s / seconds, unit.number_of(sample.speed_m_s / radius)));
    let mut speed = Panel::new(time.clone(), Axis::new("Speed", units.symbol(dimension)).including([0.0]), 160.0);
    speed.series.push(Series::line("", VEHICLE_PEN, speeds));
    let grade = run.is_hilly().then(|| {
        let grades = run.samples.iter().map(|sample| (sample.time_s / seconds, 100.0 * sample.grade));
        let series = vec![Series::line("", VEHICLE_PEN, grades)];
        Panel { series, ..Panel::new(time.clone(), Axis::new("Grade", "%").including([0.0]), 130.0) }
    });
    let parts = PARTS.iter().filter_map(|part| part_panel(run, part, (&time, seconds), degrees));
    let mut panels: Vec<_> = [panel].into_iter().chain(parts).chain([speed]).chain(grade).collect();
    label_stages(&mut panels, run.stage_times().map(|(name, times)| (name, times.map(|time| time / seconds))));
    panels
}

/// None if no brake has the part.
fn part_panel(run: &Run, part: &Part, (time, seconds): (&Axis, f64), degrees: Degrees) -> Option<Panel> {
    let (mut panel, axles) = (Panel::new(time.clone(), degrees.axis(part.name), 230.0), &run.summary.axles);
    for (i, axle) in axles.iter().enumerate() {
        let point =
            |sample: &Sample| Some((sample.time_s / seconds, degrees.number((part.sample)(sample.axles.get(i)?)?)));
        panel.series.push(Series::line("", Pen::nth(i), run.samples.iter().filter_map(point)));
        panel.series.extend((part.parked)(axle).map(|peak| {
            let label = format!("{} peak when parked afterwards, {}", axle.name, degrees.text(peak));
            Series::markers(
                label,
                Marker::Ring,
                Pen::nth(i).colour,
                vec![(run.summary.duration_s / seconds, degrees.number(peak))],
            )
        }));
    }
    let limits: Vec<_> =
        axles.iter().map(|axle| (axle.name.as_str(), (part.limit)(axle).unwrap_or(f64::NAN))).collect();
    add_limits(&mut panel, &limits, degrees);
    panel.series.iter().any(|series| !series.points.is_empty()).then_some(panel)
}

/// Parts the phases in every panel, and names each above its middle in the first.
fn label_stages<'a>(panels: &mut [Panel], stages: impl Iterator<Item = (&'a str, [f64; 2])>) {
    const MOST_STAGES: usize = 40;
    for (name, [from, to]) in stages.take(MOST_STAGES) {
        for (i, panel) in panels.iter_mut().enumerate() {
            panel.vertical_rules.push(Rule { label: String::new(), at: from, pen: Pen::solid(GREY, 1.2) });
            let label =
                (i == 0).then(|| Rule { label: name.into(), at: from.midpoint(to), pen: Pen::solid(GREY, 0.0) });
            panel.vertical_rules.extend(label);
        }
    }
}

/// The spans of x in which the line through `points` is above `limit`.
pub(super) fn excursions(points: &[Point], limit: f64) -> Vec<(f64, f64)> {
    let mut spans: Vec<(f64, f64)> = Vec::new();
    for pair in points.windows(2).filter(|pair| pair[0].1 > limit || pair[1].1 > limit) {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        let crossing = x0 + (x1 - x0) * (limit - y0) / (y1 - y0);
        let (from, to) = (if y0 <= limit { crossing } else { x0 }, if y1 <= limit { crossing } else { x1 });
        match spans.last_mut() {
            Some(last) if last.1 == from => last.1 = to,
            _ => spans.push((from, to)),
        }
    }
    spans
}

fn stop_panels(run: &Run, units: UnitSystem) -> Vec<Panel> {
    let degrees = Degrees::new(units);
    let x = Axis { ticks: Ticks::Whole, ..Axis::new("Stop", "") }.including([0.5, run.stops.len() as f64 + 0.5]);
    let series = |label: &str, pen: Pen, value: &dyn Fn(&Stop) -> Option<f64>| {
        let points = run.stops.iter().enumerate().map(|(i, stop)| (i as f64 + 1.0, value(stop).unwrap_or(f64::NAN)));
        Series::line(label, pen, points).dotted()
    };
    let per_axle = |named: bool, value: &dyn Fn(&AxleStop) -> f64| {
        let axles = run.summary.axles.iter().enumerate();
        axles
            .map(|(i, axle)| {
                series(if named { &axle.name } else { "" }, Pen::nth(i), &|stop| stop.axles.get(i).map(value))
            })
            .collect()
    };
    let overall = |name: &str, dimension: Dimension, value: fn(&Stop) -> Option<f64>| {
        let unit = units.unit(dimension);
        let line = series("", VEHICLE_PEN, &|stop| value(stop).map(|si| unit.number_of(si)));
        lower_panel(&x, Axis::new(name, units.symbol(dimension)), vec![line])
    };

    let mut peaks = Panel::new(x.clone(), degrees.axis("Peak of the hottest lining"), 380.0);
    peaks.series = per_axle(true, &|axle| degrees.number(axle.judged_c));
    add_limits(&mut peaks, &limits(&run.summary), degrees);
    let friction = lower_panel(&x, Axis::new("Lowest friction", ""), per_axle(false, &|axle| axle.lowest_friction));
    let pedal = match run.stops.iter().any(|stop| stop.peak_pedal_force_n.is_some()) {
        true => overall("Peak pedal force", Dimension::Force, |stop| stop.peak_pedal_force_n),
        false => overall("Peak pressure", Dimension::Pressure, |stop| stop.peak_line_pressure_pa),
    };
    let distance = match run.summary.travels {
        true => overall("Stop distance", Dimension::Distance, |stop| Some(stop.distance_m)),
        false => overall("Stop time", Dimension::Time, |stop| Some(stop.duration_s)),
    };

    // Fade shows in whichever of the two the driver does not hold constant.
    let varies = |panel: &Panel| extremes(&panel.series).is_some_and(|(low, high)| high > 1.005 * low);
    let show_pedal = extremes(&pedal.series).is_some() && (varies(&pedal) || !varies(&distance));
    let show_distance = varies(&distance) || !varies(&pedal);
    let mut panels: Vec<_> = [peaks, friction]
        .into_iter()
        .chain(show_pedal.then_some(pedal))
        .chain(show_distance.then_some(distance))
        .collect();
    label_stages(&mut panels, run.stage_stops());
    panels
}

/// Its range is at least a tenth of the values, so that rounding noise does not look like a trend.
fn lower_panel(x: &Axis, y: Axis, series: Vec<Series>) -> Panel {
    let middle = extremes(&series).map_or(0.0, |(low, high)| low.midpoint(high));
    Panel { series, ..Panel::new(x.clone(), y.including([0.95 * middle, 1.05 * middle]), 200.0) }
}

fn extremes(series: &[Series]) -> Option<(f64, f64)> {
    let values = series.iter().flat_map(|series| &series.points).map(|point| point.1).filter(|y| y.is_finite());
    values.map(|y| (y, y)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
