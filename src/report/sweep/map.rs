//! The chart of a sweep over a grid.

use crate::render::Tone;
use crate::render::chart::{Axis, Figure, HeatMap, INK, Marker, NO_PASS, Panel, Pen, Series, Shading, Ticks};
use crate::report::limits::{Degrees, add_limits, limit_pen};
use crate::study::sweep::{MapValues, MappedAxis, SweepMap};
use crate::units::{Dimension, UnitSystem, plain};

/// A cell to ring, and its label.
type Ring = Option<([usize; 2], &'static str)>;

/// Each axle's peak against one key, or the least margin over two, of which a pass needs `needed_k`.
pub(super) fn chart(name: &str, map: &SweepMap, ring: Ring, needed_k: f64, units: UnitSystem) -> Figure {
    let panels = match map.axes() {
        [] => Vec::new(),
        [axis] => vec![profile_panel(map, axis, units)],
        [x, y, ..] => vec![heat_panel(map, [x, y], ring, needed_k, units)],
    };
    let subject = if map.axes().len() > 1 { "margin to the lining's limit" } else { "peak lining temperature" };
    let needed = format!(" A pass needs a margin of {}.", units.show(needed_k, Dimension::TemperatureRise, 4));
    let subtitle = subtitle(map) + if needed_k > 0.0 { &needed } else { "" };
    Figure { title: format!("{name}: {subject}"), subtitle, panels, shared_x: false }
}

fn subtitle(map: &SweepMap) -> String {
    let [pass, incomplete, none, fail] = map.counts();
    let mut text = format!("Cases: {pass} pass, {fail} fail");
    if incomplete > 0 {
        text += &format!(", {incomplete} incomplete");
    }
    if none > 0 {
        text += &format!(", {none} without a result");
    }
    let binned = map.axes().iter().filter(|axis| axis.bin_size > 1);
    let binned = binned.map(|axis| format!("{} neighbouring values of {}", axis.bin_size, axis.key));
    let [mut best, mut worst] = map.other_keys.clone();
    if map.takes_best() { &mut best } else { &mut worst }.extend(binned);
    let listed = |keys: &[String]| {
        let (last, rest) = keys.split_last()?;
        Some(if rest.is_empty() { last.clone() } else { format!("{} and {last}", rest.join(", ")) })
    };
    let part = if map.axes().len() > 1 { "cell" } else { "point" };
    text += &match (listed(&best), listed(&worst)) {
        (Some(best), Some(worst)) => {
            format!(". Each cell is the best design over {best}, in its worst case over {worst}")
        }
        (Some(best), None) => format!(". Each cell is the best case over {best}"),
        (None, Some(worst)) => format!(". Each {part} is the worst case over {worst}"),
        (None, None) => String::new(),
    };
    text + "."
}

/// Where an axis's bins lie.
struct Bins {
    axis: Axis,
    centres: Vec<f64>,
    edges: Vec<f64>,
}

impl Bins {
    /// With `evenly`, listed numbers stand side by side like names, so that no cell is too thin to see.
    fn new(mapped: &MappedAxis, evenly: bool, units: UnitSystem) -> Self {
        let number = |of: &Dimension, si: f64| units.unit(*of).number_of(si);
        let named = |symbol, names| Axis { ticks: Ticks::Named(names), ..Axis::new(&mapped.key, symbol) };
        let (axis, place): (_, &dyn Fn(usize) -> f64) = match &mapped.values {
            MapValues::Names(names) => (named("", names.clone()), &|i| i as f64),
            MapValues::Listed { of, numbers } if evenly => {
                (named(units.symbol(*of), numbers.iter().map(|si| plain(number(of, *si), 6)).collect()), &|i| i as f64)
            }
            MapValues::Listed { of, numbers } => {
                (Axis::new(&mapped.key, units.symbol(*of)), &|i| number(of, numbers[i]))
            }
            MapValues::Spaced { of, from, to, count } => (Axis::new(&mapped.key, units.symbol(*of)), &|i| {
                number(of, *from + (*to - *from) * i as f64 / (*count - 1).max(1) as f64)
            }),
        };
        let last = mapped.count() - 1;
        let edge = |i: usize| match i {
            _ if last == 0 => place(0),
            0 => place(0) - (place(1) - place(0)) / 2.0,
            _ if i > last => place(last) + (place(last) - place(last - 1)) / 2.0,
            _ => place(i - 1).midpoint(place(i)),
        };
        let starts = (0..mapped.bins()).map(|bin| bin * mapped.bin_size);
        let centres = starts.clone().map(|i| place(i).midpoint(place(last.min(i + mapped.bin_size - 1)))).collect();
        Self { axis, centres, edges: starts.chain([last + 1]).map(edge).collect() }
    }
}

fn heat_panel(map: &SweepMap, [x, y]: [&MappedAxis; 2], ring: Ring, needed_k: f64, units: UnitSystem) -> Panel {
    let (rise, symbol) = (units.unit(Dimension::TemperatureRise), units.symbol(Dimension::TemperatureRise));
    let (x, y) = (Bins::new(x, true, units), Bins::new(y, true, units));
    let ring =
        ring.map(|([i, j], label)| Series::markers(label, Marker::Ring, INK, vec![(x.centres[i], y.centres[j])]));
    let heat_map = HeatMap {
        x_edges: x.edges,
        y_edges: y.edges,
        values: map.margins_k().mapv(|margin| rise.number_of(margin)),
        outcomes: map.outcomes().mapv(Tone::from),
        needed: rise.number_of(needed_k),
        bar: Axis::new("Least margin to a lining's limit", symbol).including([0.0, rise.number_of(needed_k)]),
    };
    Panel { heat_map: Some(heat_map), series: ring.into_iter().collect(), ..Panel::new(x.axis, y.axis, 760.0) }
}

fn profile_panel(map: &SweepMap, mapped: &MappedAxis, units: UnitSystem) -> Panel {
    let degrees = Degrees::new(units);
    let Bins { axis, centres, edges } = Bins::new(mapped, false, units);
    // Nothing lies between two names.
    let joined = !matches!(mapped.values, MapValues::Names(_));
    let curve = |label: &str, pen, celsius: &[f64]| {
        Series::line(label, pen, centres.iter().zip(celsius).map(|(x, y)| (*x, degrees.number(*y))))
    };
    let mut panel =
        Panel::new(axis.including(edges.iter().copied()), degrees.axis("Peak of the hottest lining"), 660.0);
    let profiles = map.profiles();
    for (i, axle) in profiles.iter().enumerate() {
        let line = curve(&axle.name, Pen::nth(i), &axle.peak_c).dotted();
        panel.series.push(if joined { line } else { Series { joined, marker: Some(Marker::Dot), ..line } });
    }

    let known = |limits: &[f64]| limits.iter().copied().filter(|limit| limit.is_finite()).collect::<Vec<_>>();
    let limits: Vec<_> = profiles.iter().map(|axle| known(&axle.limit_c)).collect();
    if limits.iter().all(|limits| limits.windows(2).all(|pair| pair[0] == pair[1])) {
        let fixed = profiles.iter().zip(&limits).filter_map(|(axle, limits)| Some((&*axle.name, *limits.first()?)));
        add_limits(&mut panel, &fixed.collect::<Vec<_>>(), degrees);
    } else {
        let shared = limits.windows(2).all(|pair| pair[0] == pair[1]);
        for (i, axle) in profiles.iter().enumerate().take(if shared { 1 } else { profiles.len() }) {
            let label = if shared { "Limit".to_owned() } else { format!("{} limit", axle.name) };
            let mut line = curve(&label, limit_pen((!shared).then_some(i)), &axle.limit_c);
            if !joined {
                let steps = line.points.iter().zip(edges.windows(2));
                line.points = steps.flat_map(|((_, y), ends)| [(ends[0], *y), (ends[1], *y)]).collect();
            }
            panel.series.push(line);
        }
    }

    let outcomes = map.outcomes();
    let bins = |wanted| {
        outcomes.iter().enumerate().filter(move |(_, outcome)| Tone::from(**outcome) == wanted).map(|(bin, _)| bin)
    };
    for (outcome, label, colour) in NO_PASS {
        let spans = bins(outcome).map(|bin| (edges[bin], edges[bin + 1])).collect();
        panel.shadings.push(Shading { label: label.into(), colour, spans });
    }
    // A failing case's cross goes on the axle with the least margin.
    let crosses = bins(Tone::Fail).filter_map(|bin| {
        let margins = profiles.iter().map(|axle| (axle.limit_c[bin] - axle.peak_c[bin], axle.peak_c[bin]));
        margins.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, peak)| (centres[bin], degrees.number(peak)))
    });
    let crosses: Vec<_> = crosses.collect();
    if !crosses.is_empty() && centres.len() <= Series::MOST_MARKERS {
        panel.series.push(Series::markers("Failing case", Marker::Cross, INK, crosses));
    }
    panel
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::chart::svg;
    use crate::render::chart::tests::assert_text_is_clear;
    use crate::study::sweep::MapAxis;

    fn figure(name: &str, values: Vec<MapValues>) -> Figure {
        chart(
            name,
            &SweepMap::new(
                values.into_iter().map(|values| MapAxis { key: name.into(), values, is_duty: false }).collect(),
                false,
            ),
            None,
            0.0,
            UnitSystem::Si,
        )
    }

    #[test]
    fn a_sweep_without_cases_renders() {
        let (of, listed) =
            (Dimension::Mass, |numbers: &[f64]| MapValues::Listed { of: Dimension::Length, numbers: numbers.into() });
        let still = MapValues::Spaced { of, from: 1.0, to: 1.0, count: 3 };
        for values in [vec![], vec![listed(&[1.0])], vec![still, listed(&[f64::NAN, 0.0])]] {
            assert!(svg(&figure("a", values)).unwrap().contains("0 pass"));
        }
    }

    #[test]
    fn long_names_are_neither_clipped_nor_overlapped() {
        let long = "axles.second_trailer_bogie.lining.".repeat(6);
        assert_text_is_clear(&figure(
            &long,
            vec![MapValues::Names((0..32).map(|i| format!("{long}{i}")).collect()); 9],
        ));
    }
}
