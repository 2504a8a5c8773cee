//! The histogram of samples, their Sobol indices, and a Pareto front.

use super::lining::limit_pen;
use crate::render::chart::{ALARM, GREY, Marker, PAPER, Pen, blend};
use crate::render::chart::{Axis, Figure, Panel, Point, Rule, Series, Shading, Ticks};
use crate::study::{Objective, Scatter, SobolIndex};
use crate::units::{Dimension, UnitSystem, plain};

/// Of the peak, in the reader's units, if there is one `limit`; otherwise of the margin.
pub(crate) fn histogram_chart(
    name: &str,
    subtitle: String,
    scatter: &Scatter,
    limit: Option<f64>,
    units: UnitSystem,
) -> Figure {
    let (what, dimension) = match limit {
        Some(_) => ("Peak temperature of the hottest lining", Dimension::Temperature),
        None => ("Least margin to a lining's limit", Dimension::TemperatureRise),
    };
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
    let (start, end) = (low.min(at) - 2.0 * width, high.max(at) + 2.0 * width);
    let y = Axis { ticks: Ticks::Whole, ..Axis::new("Samples", "").including([0.0]) };
    let mut panel = Panel::new(Axis::new(what, symbol).including([start, end]), y, 620.0);
    for (left, count) in bars {
        let (right, top) = (left + width, count as f64);
        let outline = [(left, 0.0), (left, top), (right, top), (right, 0.0), (left, 0.0)];
        panel.series.push(Series::line("", Pen::nth(0), outline));
    }
    let label = limit.map_or("Limit".into(), |limit| format!("Limit {} {symbol}", plain(limit, 4)));
    panel.vertical_rules.push(Rule { label, at, pen: limit_pen(None) });
    let spans = vec![if limit.is_some() { (at, end) } else { (start, at) }];
    panel.shadings.push(Shading { label: "Over the limit".into(), colour: ALARM, spans });
    Figure { title: format!("{name}: scatter of the samples"), subtitle, panels: vec![panel], shared_x: false }
}

/// `indices` go from the top down.
pub(crate) fn sobol_chart(name: &str, indices: &[(&str, SobolIndex)]) -> Figure {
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

pub(crate) fn pareto_chart(
    name: &str,
    subtitle: String,
    objectives: &[Objective; 2],
    front: Vec<Point>,
    [failing, passing]: &[Vec<Point>; 2],
    units: UnitSystem,
) -> Figure {
    let [x, y] = objectives.each_ref().map(|goal| {
        let axis = Axis::new(&goal.stem, units.symbol(goal.dimension));
        Axis { label: format!("{}; {} is better", axis.label, if goal.highest { "higher" } else { "lower" }), ..axis }
    });
    let all = front.iter().chain(failing).chain(passing).map(|point| point.0);
    let (low, high) = all.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    let room = [low - 0.03 * (high - low), high + 0.03 * (high - low)].into_iter().filter(|end| end.is_finite());
    let mut panel = Panel::new(x.including(room), y, 700.0);
    let blue = Pen::nth(0).colour;
    let series = [
        Series::markers("Does not pass", Marker::Cross, blend(PAPER, ALARM, 0.45), failing.clone()),
        Series::markers("Passes", Marker::Dot, blend(PAPER, blue, 0.55), passing.clone()),
        Series {
            marker: (front.len() <= 2000).then_some(Marker::Ring),
            ..Series::line("Pareto front", Pen::nth(0), front)
        },
    ];
    panel.series.extend(series.into_iter().filter(|series| !series.points.is_empty()));
    Figure { title: format!("{name}: the best passing cases"), subtitle, panels: vec![panel], shared_x: false }
}
