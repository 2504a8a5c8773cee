//! The charts of one simulation.

use crate::render::chart::{
    ALARM, Axis, DASHED, Figure, GREY, INK, Marker, PAPER, Panel, Pen, Point, Rule, Series, Shading, Ticks, blend,
};
use crate::render::{Block, Document, Media};
use crate::report::limits::{Degrees, add_limits, time_unit};
use crate::report::verdict::{reason, word};
use crate::simulate::{AxleSample, AxleStop, AxleSummary, FindingKind, Run, Sample, Stop, Summary};
use crate::units::Dimension::{self, *};
use crate::units::{UnitSystem, kelvin};

const VEHICLE_PEN: Pen = Pen::solid(GREY, 2.0);

/// One beside the lining that is judged by its temperature. Each is in °C, and none where a brake lacks it.
struct Part {
    name: &'static str,
    sample: fn(&AxleSample) -> Option<f64>,
    limit: fn(&AxleSummary) -> Option<f64>,
    /// A peak that comes after the cycle's end.
    parked: fn(&AxleSummary) -> Option<f64>,
}

const PARTS: [Part; 3] = [
    Part {
        name: "Rotor surface",
        sample: |brake| Some(brake.rotor_surface_c),
        limit: |axle| axle.rotor_limit_c,
        parked: |_| None,
    },
    Part {
        name: "Fluid",
        sample: |brake| brake.fluid_c,
        limit: |axle| axle.boiling_point_c,
        parked: |axle| axle.peak_fluid_c.filter(|_| axle.fluid_peaks_parked),
    },
    Part {
        name: "Thermocouple",
        sample: |brake| brake.thermocouple_c,
        limit: |axle| axle.thermocouple_limit_c,
        parked: |_| None,
    },
];

fn figure(name: &str, subject: &str, summary: &Summary, units: UnitSystem, panels: Vec<Panel>) -> Figure {
    let subtitle = format!("{}. {}", word(summary), reason(summary, units));
    Figure { title: format!("{name}: {subject}"), subtitle, panels, shared_x: true }
}

/// Every judged temperature above the speed and the grade, and for a page the friction and the torque too.
pub(super) fn in_time(document: &mut Document<'_>, name: &str, run: &Run, units: UnitSystem) {
    let course = Course::new(run, &run.samples, units);
    let parts = PARTS.iter().filter_map(|part| course.part(part));
    let grade = run.is_hilly().then(|| course.of_vehicle("Grade", Grade, 130.0, |sample| Some(sample.grade)));
    let mut panels: Vec<_> = [course.linings()].into_iter().chain(parts).chain([course.speed()]).chain(grade).collect();
    label_stages(&mut panels, run.stage_times().map(|(name, times)| (name, times.map(|time| time / course.seconds))));
    let mut figure = figure(name, "brake temperatures", &run.summary, units, panels);
    document.add_to(Media::FILE, Block::Figure("temperatures", figure.clone()));
    figure.panels.extend([course.friction(), course.of_axles("Torque", Torque, 200.0, |brake| Some(brake.torque_nm))]);
    document.add_to(Media::PAGE, Block::Figure("", figure));
}

/// Stop by stop or, for a single one, its course.
pub(super) fn of_stops(name: &str, run: &Run, units: UnitSystem) -> Figure {
    let [stop] = &run.stops[..] else {
        return figure(name, "stop by stop", &run.summary, units, stop_panels(run, units));
    };
    let reach = |time: f64| run.samples.partition_point(|sample| sample.time_s < time);
    let course =
        Course::new(run, &run.samples[reach(stop.start_s - 1e-6)..reach(stop.start_s + stop.duration_s + 1e-6)], units);
    let mut peaks = course.of_axles("Hottest lining", Temperature, 380.0, |brake| Some(kelvin(brake.judged_c())));
    peaks.series.iter_mut().for_each(|series| series.listed = true);
    add_limits(&mut peaks, &limits(&run.summary), Degrees::new(units));
    let effort = match (stop.peak_pedal_force_n, stop.peak_line_pressure_pa) {
        (Some(_), _) => course.of_vehicle("Pedal force", Force, 200.0, |sample| sample.pedal_force_n),
        (_, Some(_)) => course.of_vehicle("Pressure", Pressure, 200.0, |sample| sample.line_pressure_pa),
        _ => course.of_axles("Power", Power, 200.0, |brake| Some(brake.power_w)),
    };
    figure(name, "the stop", &run.summary, units, vec![peaks, course.friction(), effort, course.speed()])
}

fn limits(summary: &Summary) -> Vec<(&str, f64)> {
    summary.axles.iter().map(|axle| (axle.name.as_str(), axle.limit_c)).collect()
}

/// Draws some of a run's samples over time.
struct Course<'a> {
    summary: &'a Summary,
    samples: &'a [Sample],
    units: UnitSystem,
    time: Axis,
    /// In a unit of that axis.
    seconds: f64,
}

impl<'a> Course<'a> {
    fn new(run: &'a Run, samples: &'a [Sample], units: UnitSystem) -> Self {
        let [from, to] = [samples.first(), samples.last()].map(|end| end.map_or(0.0, |end| end.time_s));
        let (seconds, symbol) = time_unit(to - from);
        Self {
            summary: &run.summary,
            samples,
            units,
            time: Axis::new("Time", symbol).including([from / seconds]),
            seconds,
        }
    }

    /// `read` gives an SI value.
    fn line(&self, label: impl Into<String>, pen: Pen, of: Dimension, read: impl Fn(&Sample) -> Option<f64>) -> Series {
        let unit = self.units.unit(of);
        let point = |sample: &Sample| Some((sample.time_s / self.seconds, unit.number_of(read(sample)?)));
        Series::line(label, pen, self.samples.iter().filter_map(point))
    }

    fn panel(&self, name: &str, of: Dimension, height: f64, series: Vec<Series>) -> Panel {
        Panel { series, ..Panel::new(self.time.clone(), Axis::new(name, self.units.symbol(of)), height) }
    }

    fn of_vehicle(&self, name: &str, of: Dimension, height: f64, read: impl Fn(&Sample) -> Option<f64>) -> Panel {
        let mut panel = self.panel(name, of, height, vec![self.line("", VEHICLE_PEN, of, read)]);
        panel.y.include.push(0.0);
        panel
    }

    fn of_axles(&self, name: &str, of: Dimension, height: f64, read: impl Fn(&AxleSample) -> Option<f64>) -> Panel {
        let line = |(i, axle): (usize, &AxleSummary)| Series {
            listed: false,
            ..self.line(&axle.name, Pen::nth(i), of, |sample| read(sample.axles.get(i)?))
        };
        self.panel(name, of, height, self.summary.axles.iter().enumerate().map(line).collect())
    }

    fn speed(&self) -> Panel {
        let (of, radius) = self.summary.shaft_radius_m.map_or((Speed, 1.0), |radius| (AngularSpeed, radius));
        self.of_vehicle("Speed", of, 160.0, |sample| Some(sample.speed_m_s / radius))
    }

    fn friction(&self) -> Panel {
        calm(self.of_axles("Friction", Ratio, 200.0, |brake| Some(brake.friction)))
    }

    fn linings(&self) -> Panel {
        let (summary, seconds, degrees) = (self.summary, self.seconds, Degrees::new(self.units));
        let (mut panel, mut spans) = (self.panel("Temperature", Temperature, 500.0, Vec::new()), Vec::new());
        // Few axles are named in full. Many need the dashes to tell them apart, and share a key.
        let few = summary.axles.len() <= 4;
        let rotor_pen = |pen: Pen| match few {
            true => Pen { width: 1.7, dash: DASHED, colour: blend(pen.colour, INK, 0.35) },
            false => Pen { width: 1.2, colour: blend(pen.colour, PAPER, 0.4), ..pen },
        };
        for (i, axle) in summary.axles.iter().enumerate() {
            let line = |what: &str, pen, celsius: fn(&AxleSample) -> f64| {
                let label = format!("{} {what}", axle.name).trim_end().to_owned();
                self.line(label, pen, Temperature, |sample| Some(kelvin(celsius(sample.axles.get(i)?))))
            };
            let hottest = if axle.leading_shoe.is_some() { "leading shoe" } else { "lining surface" };
            let lining = line(if few { hottest } else { "" }, Pen::nth(i), AxleSample::judged_c);
            spans.extend(excursions(&lining.points, degrees.number(axle.limit_c)));
            // The summary has the last word, should the samples have missed the peak.
            if axle.margin_k < 0.0 {
                spans.push((axle.judged_time_s / seconds, axle.judged_time_s / seconds));
            }
            let rotor = line("rotor mean", rotor_pen(Pen::nth(i)), |brake| brake.rotor_mean_c);
            panel.series.extend([lining, Series { listed: few, ..rotor }]);
        }
        if !few {
            let pen = Pen { colour: GREY, ..Pen::nth(0) };
            panel
                .series
                .extend([Series::line("Hottest lining", pen, []), Series::line("Rotor mean", rotor_pen(pen), [])]);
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
        panel
    }

    /// None if no brake has the part.
    fn part(&self, part: &Part) -> Option<Panel> {
        let mut panel = self.of_axles(part.name, Temperature, 230.0, |brake| (part.sample)(brake).map(kelvin));
        let (axles, degrees) = (&self.summary.axles, Degrees::new(self.units));
        panel.series.extend(axles.iter().enumerate().filter_map(|(i, axle)| {
            let peak = (part.parked)(axle)?;
            let label = format!("{} peak when parked afterwards, {}", axle.name, degrees.text(peak));
            let end = (self.summary.duration_s / self.seconds, degrees.number(peak));
            Some(Series::markers(label, Marker::Ring, Pen::nth(i).colour, vec![end]))
        }));
        let limits: Vec<_> =
            axles.iter().map(|axle| (axle.name.as_str(), (part.limit)(axle).unwrap_or(f64::NAN))).collect();
        add_limits(&mut panel, &limits, degrees);
        panel.series.iter().any(|series| !series.points.is_empty()).then_some(panel)
    }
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
fn excursions(points: &[Point], limit: f64) -> Vec<(f64, f64)> {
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
    let lower = |y: Axis, series| calm(Panel { series, ..Panel::new(x.clone(), y, 200.0) });
    let per_axle = |named: bool, value: &dyn Fn(&AxleStop) -> f64| {
        let axles = run.summary.axles.iter().enumerate();
        axles
            .map(|(i, axle)| Series {
                listed: named,
                ..series(&axle.name, Pen::nth(i), &|stop| stop.axles.get(i).map(value))
            })
            .collect()
    };
    let overall = |name: &str, dimension: Dimension, value: fn(&Stop) -> Option<f64>| {
        let unit = units.unit(dimension);
        let line = series("", VEHICLE_PEN, &|stop| value(stop).map(|si| unit.number_of(si)));
        lower(Axis::new(name, units.symbol(dimension)), vec![line])
    };

    let mut peaks = Panel::new(x.clone(), degrees.axis("Peak of the hottest lining"), 380.0);
    peaks.series = per_axle(true, &|axle| degrees.number(axle.judged_c));
    add_limits(&mut peaks, &limits(&run.summary), degrees);
    let friction = lower(Axis::new("Lowest friction", ""), per_axle(false, &|axle| axle.lowest_friction));
    let pedal = match run.stops.iter().any(|stop| stop.peak_pedal_force_n.is_some()) {
        true => overall("Peak pedal force", Force, |stop| stop.peak_pedal_force_n),
        false => overall("Peak pressure", Pressure, |stop| stop.peak_line_pressure_pa),
    };
    let distance = match run.summary.travels {
        true => overall("Stop distance", Distance, |stop| Some(stop.distance_m)),
        false => overall("Stop time", Time, |stop| Some(stop.duration_s)),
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
fn calm(mut panel: Panel) -> Panel {
    let middle = extremes(&panel.series).map_or(0.0, |(low, high)| low.midpoint(high));
    panel.y.include.extend([0.95 * middle, 1.05 * middle]);
    panel
}

fn extremes(series: &[Series]) -> Option<(f64, f64)> {
    let values = series.iter().flat_map(|series| &series.points).map(|point| point.1).filter(|y| y.is_finite());
    values.map(|y| (y, y)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::chart::svg;
    use crate::render::chart::tests::assert_text_is_clear;

    /// From each axle's name and limit.
    fn figures(name: &str, axles: &[(&str, f64)], stops: usize) -> Vec<Figure> {
        let scenario = crate::Scenario::parse(include_str!("../../../scenarios/minimal.toml")).unwrap();
        let mut run = scenario.run(crate::Solver::Fast).unwrap();
        let first = run.summary.axles[0].clone();
        let axle = |&(name, limit_c): &(&str, f64)| AxleSummary { name: name.into(), limit_c, ..first.clone() };
        run.summary.axles = axles.iter().map(axle).collect();
        run.samples.iter_mut().for_each(|sample| sample.axles = vec![sample.axles[0]; axles.len()]);
        run.stops = vec![Stop { axles: vec![run.stops[0].axles[0]; axles.len()], ..run.stops[0].clone() }; stops];
        let (mut document, units) = (Document::default(), UnitSystem::Us);
        in_time(&mut document, name, &run, units);
        let Block::Figure(_, temperatures) = document.blocks.remove(0).1 else { unreachable!() };
        vec![temperatures, of_stops(name, &run, units)]
    }

    #[test]
    fn excursions_run_from_crossing_to_crossing() {
        let points = [(0.0, 100.0), (2.0, 300.0), (3.0, 250.0), (5.0, 150.0), (6.0, 200.0), (7.0, 210.0)];
        assert_eq!(excursions(&points, 200.0), [(1.0, 4.0), (6.0, 7.0)]);
    }

    #[test]
    fn long_names_are_neither_clipped_nor_overlapped() {
        let long = "axles.second_trailer_bogie.lining.".repeat(6);
        let names: Vec<_> = (0..32).map(|i| format!("{long}{i}")).collect();
        for limits in [1, 5, 32] {
            let axles: Vec<_> = names.iter().enumerate().map(|(i, n)| (&**n, (200 + i % limits) as f64)).collect();
            figures(&long, &axles, limits).iter().for_each(assert_text_is_clear);
        }
    }

    #[test]
    fn a_single_stop_is_drawn_through_its_time() {
        let stop = figures("", &[("front", 200.0)], 1).remove(1);
        assert!(stop.panels.iter().flat_map(|panel| &panel.series).all(|line| line.joined && line.points.len() > 2));
    }

    #[test]
    fn markup_in_names_stays_text() {
        let svg = svg(&figures("<script>&\u{1}", &[("</text><a>", 200.0)], 1)[0]).unwrap();
        assert!(svg.contains("&lt;script&gt;&amp;") && svg.contains("&lt;/text&gt;&lt;a&gt;"));
        assert!(!svg.contains("<script") && !svg.contains("<a>") && !svg.contains('\u{1}'));
    }
}
