//! The chart of `solve`.

use crate::render::Tone;
use crate::render::chart::{Axis, Figure, Panel, Rule, Series, Shading, Ticks};
use crate::render::chart::{DASHED, INK, Marker, NO_PASS, Pen};
use crate::scenario::Cases;
use crate::study::solve::{Solution, Solved};
use crate::units::{Dimension, UnitSystem};

const MOST_LINES: usize = 14;

/// The margin over the range or, for a sweep, the boundaries over its first key.
pub(crate) fn solve_chart(name: &str, solved: &Solved, units: UnitSystem) -> Figure {
    let input = &solved.input;
    let varied = Axis::new(&input.key, if input.is_factor { "factor" } else { &input.start.symbol });
    let varied = varied.including(solved.range);
    let (panel, subtitle) = match (&solved.cases, solved.points.first()) {
        (Some(cases), _) => boundaries(solved, cases, varied),
        (None, Some(solution)) => (margin(solved, solution, varied, units), "Unshaded values pass.".into()),
        (None, None) => Default::default(),
    };
    Figure { title: format!("{name}: where the verdict turns"), subtitle, panels: vec![panel], shared_x: false }
}

fn margin(solved: &Solved, solution: &Solution, varied: Axis, units: UnitSystem) -> Panel {
    let rise = units.unit(Dimension::TemperatureRise);
    let y = Axis::new("Least margin to a lining's limit", units.symbol(Dimension::TemperatureRise));
    let mut panel = Panel::new(varied, y, 600.0);
    panel.series.push(Series::line("", Pen::nth(0), solution.margins.iter().map(|(x, k)| (*x, rise.number_of(*k)))));
    panel.horizontal_rules.push(Rule { label: "Limit".into(), at: 0.0, pen: super::lining::limit_pen(None) });
    for (outcome, label, colour) in NO_PASS {
        let stretches = solution.stretches.iter().filter(|stretch| Tone::from(stretch.outcome) == outcome);
        let spans = stretches.map(|stretch| (stretch.from, stretch.to)).collect();
        panel.shadings.push(Shading { label: label.into(), colour, spans });
    }
    let rule = |at| Rule { label: solved.input.show(at), at, pen: Pen { colour: INK, width: 1.7, dash: DASHED } };
    panel.vertical_rules.extend(solution.boundaries.iter().map(|boundary| rule(boundary.number)));
    panel
}

fn boundaries(solved: &Solved, cases: &Cases, varied: Axis) -> (Panel, String) {
    let Some(first) = cases.axes.first() else { return Default::default() };
    let unit = first.dimension().and(first.quantity(0));
    let x = |i: usize| unit.as_ref().zip(first.quantity(i)).map_or(i as f64, |(like, at)| like.unit.number_of(at.si()));
    let axis = match &unit {
        Some(like) => Axis::new(&first.key, &like.symbol).including((0..first.len()).map(x)),
        None => {
            let names = (0..first.len()).map(|i| first.label(i)).collect();
            Axis { ticks: Ticks::Named(names), ..Axis::new(&first.key, "") }
        }
    };
    let (mut panel, lines) = (Panel::new(axis, varied, 660.0), solved.points.len() / first.len());
    let every = lines.div_ceil(MOST_LINES).max(1);
    let mut order: Vec<_> = (0..first.len()).collect();
    order.sort_by(|a, b| x(*a).total_cmp(&x(*b)));
    for (index, line) in (0..lines).step_by(every).enumerate() {
        let others: Vec<_> = cases.settings(line as u64).into_iter().skip(1).map(|(_, text)| text).collect();
        let (mut label, pen) = (others.join(", "), Pen::nth(index));
        for (above, marker) in [(false, Marker::Dot), (true, Marker::Ring)] {
            let at = |i: usize| solved.points[i * lines + line].boundaries.iter().filter(|b| b.passes_above == above);
            for nth in 0..order.iter().map(|i| at(*i).count()).max().unwrap_or(0) {
                let points = order.iter().map(|i| (x(*i), at(*i).nth(nth).map_or(f64::NAN, |at| at.number)));
                let series = Series::line(std::mem::take(&mut label), pen, points);
                panel.series.push(Series { marker: Some(marker), joined: unit.is_some(), ..series });
            }
        }
    }
    let mut subtitle = "Values pass below a dot and above a ring. A point without a boundary is left out.".to_owned();
    let keys: Vec<_> = cases.axes.iter().skip(1).map(|axis| axis.key.as_str()).collect();
    if !keys.is_empty() {
        subtitle += &format!(" Lines are by {}", keys.join(", "));
        subtitle += &if every > 1 { format!(", one in {every} shown.") } else { ".".into() };
    }
    (panel, subtitle)
}
