//! The chart of `sensitivity`.

use crate::render::chart::{ALARM, DASHED, INK, Pen};
use crate::render::chart::{Axis, Bars, Figure, Panel, Rule, Ticks};
use crate::report::sensitivity::method;
use crate::study::sensitivity::{Effect, Sensitivity};
use crate::units::{Dimension, UnitSystem, kelvin};

const MOST_ROWS: usize = 15;

pub(crate) fn tornado_chart(name: &str, study: &Sensitivity, units: UnitSystem) -> Figure {
    let rise = units.unit(Dimension::TemperatureRise);
    let shown: Vec<_> = study.effects.iter().take(MOST_ROWS).rev().collect();
    let label = |effect: &&Effect| {
        let mark = if effect.changes.contains(&None) { " *" } else { "" };
        format!("{}{mark}", effect.input.key.trim_start_matches("axles."))
    };
    let changes = shown.iter().flat_map(|effect| effect.changes).flatten();
    let reach = 1.08 * changes.fold(0.1, |reach: f64, change| reach.max(change.abs()));
    let x = Axis::new("Change in the peak lining temperature", units.symbol(Dimension::TemperatureRise));
    let y = Axis { ticks: Ticks::Named(shown.iter().map(label).collect()), ..Axis::default() };
    let height = 46.0 * shown.len().max(2) as f64;
    let mut panel = Panel::new(x.including([-reach, reach].map(|k| rise.number_of(k))), y, height);
    for (side, (label, offset)) in [("Input lowered", 0.18), ("Input raised", -0.18)].into_iter().enumerate() {
        let end = |(row, effect): (usize, &&Effect)| Some((rise.number_of(effect.changes[side]?), row as f64 + offset));
        let ends = shown.iter().enumerate().filter_map(end).collect();
        panel.bars.push(Bars { label: label.into(), colour: Pen::nth(side).colour, thickness: 0.36, ends });
    }
    let peak = study.base.peak_lining_c();
    let label = format!("Peak {}", units.show(kelvin(peak), Dimension::Temperature, 3));
    panel.vertical_rules.push(Rule { label, at: 0.0, pen: Pen::solid(INK, 1.7) });
    // The limit belongs on this axis only if the hottest lining is the one that it binds.
    let margin = study.base.margin_k();
    if margin.abs() < reach && study.base.axles.iter().any(|a| a.peak_lining_c == peak && a.margin_k == margin) {
        let pen = Pen { colour: ALARM, width: 1.7, dash: DASHED };
        panel.vertical_rules.push(Rule { label: "Limit".into(), at: rise.number_of(margin), pen });
    }
    let mut subtitle = method(study, units);
    if shown.iter().any(|effect| effect.changes.contains(&None)) {
        subtitle += " * A missing bar is a change that is invalid or ends the run early.";
    }
    Figure { title: format!("{name}: what moves the peak"), subtitle, panels: vec![panel], shared_x: false }
}
