//! A sweep of samples: the probability of failing, percentiles and Sobol indices.

use serde_json::{Map, json};

use crate::render::chart::{ALARM, Axis, Figure, GREY, Marker, Panel, Pen, Point, Rule, Series, Shading, Ticks};
use crate::render::text::{counted, grouped};
use crate::render::{Block, Cell, Document, Media};
use crate::report::limits::limit_pen;
use crate::scenario::{Method, Sampling};
use crate::study::sweep::{SobolIndex, Tolerance, wilson_interval};
use crate::study::{Outcome, Sweep};
use crate::units::Dimension::{self, Temperature, TemperatureRise};
use crate::units::{UnitSystem, kelvin, plain, rounded};

const PERCENTILES: [u64; 5] = [1, 5, 50, 95, 99];

pub(super) fn add(document: &mut Document<'_>, sweep: &Sweep, tolerance: &Tolerance, units: UnitSystem) {
    document.add_to(Media::PAGE, Block::Heading("Scatter".into()));
    let headline = probability(document, tolerance);
    percentiles(document, tolerance, units);
    let unsolved = match tolerance.counts[Outcome::NoResult as usize] {
        0 => String::new(),
        count => format!(", {} of them without a result", grouped(count)),
    };
    let subtitle = format!("{}{unsolved}. {headline}", counted(tolerance.sampling.samples, "sample"));
    let (title, panels) = (format!("{}: scatter of the samples", document.title), vec![histogram(tolerance, units)]);
    document.add(Block::Figure("sweep", Figure { title, subtitle, panels, shared_x: false }));
    if tolerance.sampling.sobol_indices {
        indices(document, sweep, tolerance);
    }
}

/// Returns the sentence that states it.
fn probability(document: &mut Document<'_>, tolerance: &Tolerance) -> String {
    let (Sampling { method, samples, seed, .. }, [_, incomplete, unsolved, failed]) =
        (tolerance.sampling, tolerance.counts);
    let bad = failed + incomplete + unsolved;
    let (share, interval) = (bad as f64 / samples as f64, wilson_interval(bad, samples));
    document.summary["tolerance"] = json!({
        "sampling": method.as_str(), "seed": seed, "samples": samples, "failed": failed, "unsolved": unsolved,
        "incomplete": incomplete, "probability_of_failing": share, "interval_95": interval,
    });
    let [share, low, high] = [share, interval[0], interval[1]].map(|share| plain(100.0 * share, 3));
    let mut headline =
        format!("The probability of failing is {share} % (95 % confidence interval: {low} to {high} %).");
    if tolerance.failed_cool > 0 {
        let count = counted(tolerance.failed_cool, "sample");
        headline += &format!(" It includes {count} under the temperature limit; see the reason column.");
    }
    if incomplete > 0 {
        headline += &format!(" It includes {} whose verdict is incomplete.", counted(incomplete, "sample"));
    }
    let (name, caveat) = match method {
        Method::MonteCarlo => ("Monte Carlo", ""),
        Method::Sobol => ("Sobol", " These samples are spread more evenly than that, so it is usually too wide."),
        Method::LatinHypercube => {
            ("Latin hypercube", " These samples are spread more evenly than that, so it is usually too wide.")
        }
    };
    document.say(&headline);
    document.say(format!(
            "That is {} of {} {name} samples, with seed {seed}. The interval allows for sampling alone, not for error in the model or the distributions, and assumes independent samples.{caveat}",
            grouped(bad),
            grouped(samples)
        ));
    if unsolved > 0 {
        document.warn([format!(
                "No result for {}: counted as failing, and left out of the percentiles and the chart. If draws fall outside a key's range, use a log-normal or a uniform distribution.",
                counted(unsolved, "sample")
            )]);
    }
    headline
}

/// From °C, or from kelvin of a margin.
fn in_units(degrees: f64, of: Dimension, units: UnitSystem) -> f64 {
    units.unit(of).number_of(if of == Temperature { kelvin(degrees) } else { degrees })
}

fn percentiles(document: &mut Document<'_>, tolerance: &Tolerance, units: UnitSystem) {
    let mut rows = vec![Cell::labelled("Percentile", PERCENTILES.map(|percent| percent.to_string()))];
    let kinds = [
        ("Peak lining temperature", "peak_lining_c", Temperature),
        ("Hottest lining, as judged", "judged_c", Temperature),
        ("Margin to the limit", "margin_k", TemperatureRise),
    ];
    for ((label, key, of), scatter) in kinds.into_iter().zip(&tolerance.scatters) {
        let values = PERCENTILES.map(|percent| scatter.percentile(percent));
        let cell = |value: f64| Cell::number(rounded(value, 7), format!("{value:.1}"));
        rows.push(Cell::labelled(
            units.label(label, of),
            values.map(|value| value.map_or("-".into(), |value| cell(in_units(value, of, units)))),
        ));
        let json: Map<_, _> =
            PERCENTILES.iter().zip(values).map(|(percent, value)| (format!("p{percent}"), json!(value))).collect();
        document.summary["tolerance"][key] = json.into();
    }
    document.add(Block::Table(rows));
}

fn indices(document: &mut Document<'_>, sweep: &Sweep, Tolerance { sampling, sums, .. }: &Tolerance) {
    let keys = sweep.cases.axes.iter().filter(|axis| axis.is_random()).map(|axis| axis.key.as_str());
    let mut indices: Vec<_> = keys.zip(sums.indices().unwrap_or_default()).collect();
    indices.sort_by(|a, b| b.1.total.total_cmp(&a.1.total));
    let json: Map<_, _> = indices.iter().map(|(key, index)| ((*key).to_owned(), json!(index))).collect();
    document.summary["sobol_indices"] = json!({ "samples": sums.samples, "keys": json });
    if indices.is_empty() {
        return document.warn(["There are no Sobol indices: the peak does not vary among the samples with results."]);
    }
    let mut rows = vec![Cell::row(["Share of the peak's variance (Sobol indices)", "alone", "with interactions"])];
    let percent = |share: f64| Cell::number(rounded(share, 3), format!("{} %", (100.0 * share).round() + 0.0));
    rows.extend(indices.iter().map(|(key, index)| Cell::labelled(*key, [index.first_order, index.total].map(percent))));
    document.add(Block::Table(rows));
    let (per_sample, lost) = (sampling.cases_per_sample(), sampling.samples - sums.samples);
    document.say(format!(
        "These estimates take {per_sample} cases for each sample; the probability uses the first of them."
    ));
    document.warn((lost > 0).then(|| {
        format!("The indices leave out {} in which a case has no result, and so are biased.", counted(lost, "sample"))
    }));
    document.add_to(Media::FILE, Block::Figure("sweep-sobol", sobol_chart(&document.title, &indices)));
}

/// Of the hottest lining if all have one limit, and otherwise of the margin.
fn histogram(
    Tolerance { scatters: [_, judged, margins], limits: [lowest, highest], .. }: &Tolerance,
    units: UnitSystem,
) -> Panel {
    let limit = ((highest - lowest).abs() < 0.02).then_some(*lowest);
    let (what, dimension, scatter) = match limit {
        Some(_) => ("Peak temperature of the hottest lining", Temperature, judged),
        None => ("Least margin to a lining's limit", TemperatureRise, margins),
    };
    let shown = |degrees| in_units(degrees, dimension, units);
    let (at, symbol) = (limit.unwrap_or(0.0), units.symbol(dimension));
    let [low, high] = [0, 100].map(|percent| scatter.percentile(percent).unwrap_or(at));
    // A whole number of the scatter's steps, with an edge on the limit so that no bar lies on both sides.
    let width = ((high - low) / (scatter.count as f64).sqrt().clamp(5.0, 50.0) * 100.0).ceil().max(1.0) / 100.0;
    let mut bars: Vec<(f64, u64)> = Vec::new();
    for (value, count) in scatter.values() {
        let left = at + ((value - at) / width + 1e-6).floor() * width;
        match bars.last_mut() {
            Some((last, sum)) if *last == left => *sum += count,
            _ => bars.push((left, count)),
        }
    }
    let (start, end) = (shown(low.min(at) - 2.0 * width), shown(high.max(at) + 2.0 * width));
    let at = shown(at);
    let y = Axis { ticks: Ticks::Whole, ..Axis::new("Samples", "").including([0.0]) };
    let mut panel = Panel::new(Axis::new(what, symbol).including([start, end]), y, 620.0);
    for (left, count) in bars {
        let (left, right, top) = (shown(left), shown(left + width), count as f64);
        let outline = [(left, 0.0), (left, top), (right, top), (right, 0.0), (left, 0.0)];
        panel.series.push(Series::line("", Pen::nth(0), outline));
    }
    let label = limit.map_or("Limit".into(), |_| format!("Limit {} {symbol}", plain(at, 4)));
    panel.vertical_rules.push(Rule { label, at, pen: limit_pen(None) });
    let spans = vec![if limit.is_some() { (at, end) } else { (start, at) }];
    panel.shadings.push(Shading { label: "Over the limit".into(), colour: ALARM, spans });
    panel
}

/// `indices` go from the top down.
fn sobol_chart(name: &str, indices: &[(&str, SobolIndex)]) -> Figure {
    let count = indices.len() as f64;
    // The end of a long key says more than its start, and there is room for about this much.
    let tail = |key: &str| match key.char_indices().rev().nth(26) {
        Some((i, _)) if i > 0 => format!("…{}", &key[i..]),
        _ => key.to_owned(),
    };
    let names = Ticks::Named(indices.iter().rev().map(|(key, _)| tail(key)).collect());
    let y = Axis { ticks: names, ..Axis::default() }.including([-0.5, count - 0.5]);
    let most = indices.iter().map(|(_, index)| index.total.max(index.first_order)).fold(1.0, f64::max);
    let x = Axis::new("Share of the variance of the peak lining temperature", "%").including([-2.0, 102.0 * most]);
    let mut panel = Panel::new(x, y, 100.0 + 50.0 * count);
    let points = |share: fn(&SobolIndex) -> f64| -> Vec<Point> {
        indices.iter().rev().enumerate().map(|(i, (_, index))| (100.0 * share(index), i as f64)).collect()
    };
    let (alone, total) = (points(|index| index.first_order), points(|index| index.total));
    panel.series.extend(total.iter().map(|&(x, y)| Series::line("", Pen::solid(GREY, 2.0), [(0.0, y), (x, y)])));
    panel.series.push(Series::markers("Alone (first order)", Marker::Dot, Pen::nth(0).colour, alone));
    panel.series.push(Series::markers("With interactions (total)", Marker::Ring, ALARM, total));
    let subtitle = "Sobol indices, with the key that matters most at the top.".into();
    Figure { title: format!("{name}: what scatters the peak"), subtitle, panels: vec![panel], shared_x: false }
}
