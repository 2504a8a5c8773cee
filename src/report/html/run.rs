//! `report.html`

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use super::charts::{Chart, Line, MOST_POINTS};
use super::page::Page;
use crate::report::columns::Column;
use crate::report::judged::{PARTS, Part, lining_name};
use crate::report::terminal::{grouped, remedy_notes, remedy_rows};
use crate::report::{Stamp, headline};
use crate::simulate::{AxleSample, AxleStop, AxleSummary, Run, Sample, Stop};
use crate::study::remedy::Remedies;
use crate::units::Dimension::{self, *};
use crate::units::{UnitSystem, kelvin, plain, rounded};

/// A long table of stops keeps this many each of the first, the last and the hottest.
const STOPS_KEPT: usize = 50;
/// The last of the script's colours.
const GREY: usize = 6;

/// `inputs` is the resolved scenario.
pub(crate) fn run_page(
    file: &mut dyn Write,
    stamp: Stamp<'_>,
    (run, remedies): (&Run, Option<&Remedies>),
    inputs: &str,
    units: UnitSystem,
) -> io::Result<()> {
    let (summary, view, mut page) = (&run.summary, View { run, units }, Page::new(stamp));
    page.verdict(headline::word(summary), headline::word(summary), &headline::reason(summary, units));
    page.warnings(summary.warnings.iter().map(|warning| &warning.message));
    if let Some(remedies) = remedies {
        let (lead, notes) = remedy_notes(remedies);
        page.heading("What would pass");
        page.paragraph(&lead);
        page.table(&remedy_rows(remedies, units), |_, _| false);
        notes.iter().for_each(|note| page.paragraph(note));
    }
    page.heading("Through the run");
    page.markup("<p class=\"hint screen\">Point to read values, drag to zoom, and double-click to zoom out. Click a name to hide its line.</p><div id=\"history\"></div>");
    if run.samples.len().max(run.stops.len()) > MOST_POINTS {
        page.paragraph("The charts of this long run are thinned, keeping each line's highs and lows.");
    }
    page.heading("Results");
    page.results(summary, units);
    if !run.stops.is_empty() {
        page.heading(if summary.counts_applications { "Brake applications" } else { "Stops" });
        page.markup("<div id=\"stops\"></div>");
        view.stop_table(&mut page);
    }
    page.inputs("Values that the scenario did not give are marked as defaults.", inputs, "resolved.toml");
    let charts = BTreeMap::from([("history", view.history()), ("stops", view.stop_charts())]);
    page.write(file, &charts, include_str!("run.js"))
}

fn staged<'a>(charts: impl Iterator<Item = Chart>, stages: impl Iterator<Item = (&'a str, [f64; 2])>) -> Vec<Chart> {
    let mut charts: Vec<_> = charts.collect();
    if let Some(first) = charts.first_mut() {
        first.stages = stages.take(MOST_POINTS).map(|(name, span)| (name.to_owned(), span)).collect();
    }
    charts
}

struct View<'a> {
    run: &'a Run,
    units: UnitSystem,
}

impl View<'_> {
    fn label(&self, name: &str, dimension: Dimension) -> String {
        match self.units.symbol(dimension) {
            "" => name.to_owned(),
            symbol => format!("{name} ({symbol})"),
        }
    }

    fn line<T>(
        &self,
        name: &str,
        dimension: Dimension,
        read: impl Fn(&T) -> Option<f64> + Send + Sync + 'static,
    ) -> Line<'static, T> {
        let column = Column::new("", dimension, self.units, move |_, row| read(row));
        Line { label: self.label(name, dimension), colour: GREY, faint: false, column }
    }

    fn per_axle<T: 'static, A: 'static>(
        &self,
        name: &str,
        dimension: Dimension,
        axles: fn(&T) -> &[A],
        read: impl Fn(&A) -> Option<f64> + Copy + Send + Sync + 'static,
    ) -> Vec<Line<'static, T>> {
        let line = |(i, axle): (usize, &str)| Line {
            colour: i,
            ..self.line(&format!("{axle} {name}"), dimension, move |row| axles(row).get(i).and_then(read))
        };
        self.run.summary.axles.iter().map(|axle| axle.name.as_str()).enumerate().map(line).collect()
    }

    /// A machine's speed is that of its shaft.
    fn speed<T: 'static>(&self, name: &str, read: fn(&T) -> f64) -> Line<'static, T> {
        let (dimension, radius) = self.run.summary.shaft_radius_m.map_or((Speed, 1.0), |radius| (AngularSpeed, radius));
        self.line(name, dimension, move |row| Some(read(row) / radius))
    }

    /// Each different limit once, with the axles that have it.
    fn with_limits(&self, chart: Chart, limit: fn(&AxleSummary) -> Option<f64>) -> Chart {
        let (mut chart, unit) = (chart, self.units.unit(Temperature));
        for (i, axle) in self.run.summary.axles.iter().enumerate() {
            let Some(limit) = limit(axle).map(|limit| rounded(unit.number_of(kelvin(limit)), 7)) else { continue };
            match chart.limits.iter_mut().find(|(_, known, _)| *known == limit) {
                Some((label, ..)) => *label += &format!(", {}", axle.name),
                None => chart.limits.push((format!("Limit: {}", axle.name), limit, i)),
            }
        }
        chart
    }

    fn of_linings(&self, chart: Chart) -> Chart {
        let mut chart = self.with_limits(chart, |axle| Some(axle.limit_c));
        chart.height = 340;
        chart
    }

    fn history(&self) -> Vec<Chart> {
        let mut time = self.line("Time", Time, |sample: &Sample| Some(sample.time_s));
        time.column.figures = 11;
        let chart = |label, lines| Chart::new(&self.run.samples, &time, label, lines);
        let lone = |line: Line<'static, Sample>| chart(line.label.clone(), vec![line]);
        let each = |name, dimension, read: fn(&AxleSample) -> Option<f64>| {
            self.per_axle(name, dimension, |sample: &Sample| &sample.axles, read)
        };
        let faint = |lines: Vec<Line<'static, Sample>>| lines.into_iter().map(|line| Line { faint: true, ..line });
        let mut temperatures = each("", Temperature, |brake| Some(kelvin(brake.judged_c())));
        for (line, axle) in temperatures.iter_mut().zip(&self.run.summary.axles) {
            line.label = self.label(&lining_name(axle), Temperature);
        }
        temperatures.extend(faint(each("rotor mean", Temperature, |brake| Some(kelvin(brake.rotor_mean_c)))));
        let part = |&Part { name, sample, limit, parked }: &Part| {
            let read = move |brake: &AxleSample| sample(brake).map(kelvin);
            let lines = self.per_axle(&name.to_lowercase(), Temperature, |sample: &Sample| &sample.axles, read);
            let mut chart = self.with_limits(chart(self.label(name, Temperature), lines)?, limit);
            chart.limits.extend(self.run.summary.axles.iter().enumerate().filter_map(|(i, axle)| {
                let peak = rounded(self.units.unit(Temperature).number_of(kelvin(parked(axle)?)), 4);
                Some((format!("Peak when parked afterwards: {}", axle.name), peak, i))
            }));
            Some(chart)
        };
        let linings = chart(self.label("Temperature", Temperature), temperatures).map(|chart| self.of_linings(chart));
        let others = [
            lone(self.speed("Speed", |sample| sample.speed_m_s)),
            lone(self.line("Grade", Grade, |sample: &Sample| Some(sample.grade))).filter(|_| self.run.is_hilly()),
            chart("Friction".into(), each("friction", Ratio, |brake| Some(brake.friction))),
            chart(self.label("Torque", Torque), each("torque", Torque, |brake| Some(brake.torque_nm))),
        ];
        staged([linings].into_iter().chain(PARTS.iter().map(part)).chain(others).flatten(), self.run.stage_times())
    }

    fn of_stops(
        &self,
        name: &str,
        dimension: Dimension,
        read: fn(&AxleStop) -> Option<f64>,
    ) -> Vec<Line<'static, Stop>> {
        self.per_axle(name, dimension, |stop: &Stop| &stop.axles, read)
    }

    fn peaks(&self) -> Vec<Line<'static, Stop>> {
        self.of_stops("lining peak", Temperature, |brake| Some(kelvin(brake.judged_c)))
    }

    fn effort(&self) -> Line<'static, Stop> {
        match self.run.stops.iter().any(|stop| stop.peak_pedal_force_n.is_some()) {
            true => self.line("Peak pedal force", Force, |stop: &Stop| stop.peak_pedal_force_n),
            false => self.line("Peak pressure", Pressure, |stop: &Stop| stop.peak_line_pressure_pa),
        }
    }

    fn stop_charts(&self) -> Vec<Chart> {
        let column = Column::new("", Ratio, self.units, |i, _: &Stop| Some((i + 1) as f64));
        let number = Line { label: "Stop".into(), colour: GREY, faint: false, column };
        let chart = |label, lines| Chart::new(&self.run.stops, &number, label, lines);
        let peaks = chart(self.label("Lining peak", Temperature), self.peaks()).map(|chart| self.of_linings(chart));
        let charts = [peaks, chart(self.effort().label, vec![self.effort()])];
        staged(charts.into_iter().flatten().filter(|_| self.run.stops.len() > 1), self.run.stage_stops())
    }

    fn stop_table(&self, page: &mut Page<'_>) {
        let (stops, summary) = (&self.run.stops, &self.run.summary);
        let margin = |stop: usize, axle: usize| summary.axles[axle].limit_c - stops[stop].axles[axle].judged_c;
        let mut shown: Vec<_> = (0..stops.len()).collect();
        if stops.len() > 3 * STOPS_KEPT {
            let least = |stop| (0..summary.axles.len()).map(|axle| margin(stop, axle)).fold(f64::MAX, f64::min);
            shown.select_nth_unstable_by(STOPS_KEPT, |a, b| least(*a).total_cmp(&least(*b)).then(a.cmp(b)));
            let ends = (0..STOPS_KEPT).chain(stops.len() - STOPS_KEPT..stops.len());
            shown = ends.chain(shown.into_iter().take(STOPS_KEPT)).collect::<BTreeSet<_>>().into_iter().collect();
            page.paragraph(&format!(
                "Of {}, these are the first {STOPS_KEPT}, the last {STOPS_KEPT} and the {STOPS_KEPT} with the least margin. stops.csv has them all.",
                grouped(stops.len() as u64)
            ));
        }
        let mut lines = vec![
            self.line("Start", Time, |stop: &Stop| Some(stop.start_s)),
            self.line("Duration", Time, |stop: &Stop| Some(stop.duration_s)),
            self.speed("From", |stop| stop.start_speed_m_s),
            self.speed("To", |stop| stop.end_speed_m_s),
        ];
        lines.extend(summary.travels.then(|| self.line("Distance", Distance, |stop: &Stop| Some(stop.distance_m))));
        lines.extend(
            Some(self.effort()).filter(|line| shown.iter().any(|&i| line.column.value(i, &stops[i]).is_some())),
        );
        let peaks = lines.len()..lines.len() + summary.axles.len();
        lines.extend(self.peaks());
        lines.extend(self.of_stops("lowest friction", Ratio, |brake| Some(brake.lowest_friction)));
        let cell = |value: f64| if value.abs() < 1.0 { plain(value, 3) } else { format!("{value:.1}") };
        let mut rows = vec![("Stop".to_owned(), lines.iter().map(|line| line.label.clone()).collect())];
        rows.extend(shown.iter().map(|&i| {
            let cells = lines.iter().map(|line| line.column.value(i, &stops[i]).map_or("-".into(), cell));
            ((i + 1).to_string(), cells.collect())
        }));
        page.table(&rows, |i, j| peaks.contains(&j) && margin(shown[i], j - peaks.start) < 0.0);
    }
}
