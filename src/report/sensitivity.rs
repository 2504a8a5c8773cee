//! `sensitivity`: the inputs that move the peak most, and the changes that would pass.

use serde_json::{Value, json};

use super::inputs::{in_units, json_number, show};
use super::stamp::Stamp;
use super::verdict::outcome_word;
use super::{remedies, verdict};
use crate::render::chart::{ALARM, Axis, Bars, DASHED, Figure, INK, Panel, Pen, Rule, Ticks};
use crate::render::{Block, Cell, Column, Document, Media, Sheet};
use crate::study::remedy::Remedies;
use crate::study::sensitivity::{Effect, Sensitivity};
use crate::units::{Dimension, UnitSystem, kelvin};

pub(crate) const NAMES: &[&str] = &["sensitivity.csv", "sensitivity.png", "sensitivity.svg", "sensitivity.json"];
const MOST_ROWS: usize = 15;

pub(crate) fn document<'a>(stamp: Stamp<'_>, study: &'a Sensitivity, found: Option<&Remedies>) -> Document<'a> {
    let (mut document, units, rise) =
        (stamp.document(NAMES, summary(study, found)), stamp.units, Dimension::TemperatureRise);
    document.add(verdict::block(stamp.name, &study.base, units));
    document.say(format!("How the peak moves. {}", method(study, units)));
    let mut rows = vec![Cell::row(["Input", "Value", "Lowered", "Raised"])];
    for effect in study.effects.iter().take(MOST_ROWS) {
        let [low, high] = [0, 1].map(|i| match effect.changes[i] {
            Some(change) => format!("{:+.1} {}", units.unit(rise).number_of(change), units.symbol(rise)),
            None if effect.trials[i].result.is_ok() => "ends early".into(),
            None => "invalid".into(),
        });
        rows.push(Cell::labelled(
            &effect.input.key,
            [show(&effect.input, effect.input.start.number, units), low, high],
        ));
    }
    document.add(Block::Table(rows));
    if study.effects.len() > MOST_ROWS {
        document.say(format!("{} more inputs are in sensitivity.csv.", study.effects.len() - MOST_ROWS));
    }
    let stuck = study.effects.iter().filter(|effect| effect.trials.iter().all(|trial| trial.result.is_err()));
    let stuck: Vec<_> = stuck.map(|effect| effect.input.key.clone()).collect();
    for (keys, why) in [(&study.unmoved, "Not varied (zero, or a small count)"), (&stuck, "Cannot change alone")] {
        (!keys.is_empty()).then(|| document.say(format!("{why}: {}.", keys.join(", "))));
    }
    verdict::warn(&mut document, &study.base);
    found.into_iter().for_each(|found| remedies::add(&mut document, Media::ALL, found, units));
    document.add(Block::Sheet(sheet(study, units)));
    document.add(Block::Figure("sensitivity", tornado(stamp.name, study, units)));
    document
}

/// The method, in a sentence.
fn method(study: &Sensitivity, units: UnitSystem) -> String {
    let degrees = units.show(study.nudge.kelvin, Dimension::TemperatureRise, 4);
    let cut = if study.base.finding.is_some() { " The run ends early, so these are the peaks until then." } else { "" };
    format!("Each input is changed alone by {} %, or a temperature by {degrees}.{cut}", study.nudge.percent)
}

fn summary(study: &Sensitivity, remedies: Option<&Remedies>) -> Value {
    let effect = |effect: &Effect| {
        let input = &effect.input;
        let [low, high] = [0, 1].map(|i| {
            let trial = &effect.trials[i];
            json!({
                "value": json_number(input, trial.number),
                "change_k": effect.changes[i],
                "verdict": outcome_word(trial.outcome()),
                "reason": trial.reason(),
            })
        });
        let (value, swing) = (json_number(input, input.start.number), effect.swing());
        json!({ "key": input.key, "is_factor": input.is_factor, "value": value, "swing_k": swing, "low": low, "high": high })
    };
    json!({
        "verdict": study.base.verdict,
        "reason": study.base.reason,
        "finding": study.base.finding,
        "peak_lining_c": study.base.peak_lining_c(),
        "percent": study.nudge.percent,
        "kelvin": study.nudge.kelvin,
        "inputs": study.effects.iter().map(effect).collect::<Value>(),
        "not_varied": study.unmoved,
        "remedies": remedies.iter().flat_map(|remedies| &remedies.found).map(remedies::json).collect::<Value>(),
        "remedies_untried": remedies.map_or(0, |remedies| remedies.untried),
        "warnings": study.base.warnings,
    })
}

fn sheet(study: &Sensitivity, units: UnitSystem) -> Sheet<'_> {
    let unit = move |Effect { input, .. }: &Effect| match input.is_factor {
        true => "factor".to_owned(),
        false => in_units(input, input.start.number, units).symbol.to_string(),
    };
    let value = |name, read: fn(&Effect) -> f64| {
        Column::new(name, move |it: &Effect| Some(in_units(&it.input, read(it), units).number))
    };
    let rise = |stem, read: fn(&Effect) -> Option<f64>| {
        Column::quantity(stem, Dimension::TemperatureRise, units, read).figures(5)
    };
    let verdict = |name, i: usize| Column::new(name, move |it: &Effect| outcome_word(it.trials[i].outcome()));
    let reason = |name, i: usize| Column::new(name, move |it: &Effect| it.trials[i].reason().unwrap_or_default());
    let columns = vec![
        Column::new("key", |it: &Effect| it.input.key.clone()),
        Column::new("unit", unit),
        value("value", |it| it.input.start.number),
        value("low", |it| it.trials[0].number),
        value("high", |it| it.trials[1].number),
        rise("change_low", |it| it.changes[0]),
        rise("change_high", |it| it.changes[1]),
        rise("swing", |it| Some(it.swing())),
        verdict("verdict_low", 0),
        verdict("verdict_high", 1),
        reason("reason_low", 0),
        reason("reason_high", 1),
    ];
    Sheet::new(["Inputs", "sensitivity"], columns, &study.effects[..])
}

fn tornado(name: &str, study: &Sensitivity, units: UnitSystem) -> Figure {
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
    let peak = study.base.judged_c();
    let label = format!("Peak {}", units.show(kelvin(peak), Dimension::Temperature, 3));
    panel.vertical_rules.push(Rule { label, at: 0.0, pen: Pen::solid(INK, 1.7) });
    // The limit belongs on this axis only if the hottest lining is the one that it binds.
    let margin = study.base.margin_k();
    if margin.abs() < reach && study.base.axles.iter().any(|a| a.judged_c == peak && a.margin_k == margin) {
        let pen = Pen { colour: ALARM, width: 1.7, dash: DASHED };
        panel.vertical_rules.push(Rule { label: "Limit".into(), at: rise.number_of(margin), pen });
    }
    let mut subtitle = method(study, units);
    if shown.iter().any(|effect| effect.changes.contains(&None)) {
        subtitle += " * A missing bar is a change that is invalid or ends the run early.";
    }
    Figure { title: format!("{name}: what moves the peak"), subtitle, panels: vec![panel], shared_x: false }
}
