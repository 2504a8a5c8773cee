//! The answer of `sensitivity` as JSON, CSV and a chart.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::chart::tornado_chart;
use super::csv::Rows;
use super::folder::{OutputError, Staging};
use super::json::{Stamp, stamped};
use super::outputs::Outputs;
use super::solve::{json_number, json_settings, marked, outcome_word};
use crate::scenario::NumericInput;
use crate::study::remedy::{Remedies, Remedy};
use crate::study::sensitivity::{Effect, Sensitivity};
use crate::units::{Dimension, Quantity, UnitSystem};

const NAMES: &[&str] = &["sensitivity.csv", "sensitivity.png", "sensitivity.svg", "sensitivity.json"];

/// A value of `input` in US units if they are asked for, and otherwise in the scenario's own.
pub(super) fn in_units(input: &NumericInput, number: f64, units: UnitSystem) -> Quantity {
    let written = input.quantity(number);
    let as_written = input.is_factor || units.symbol(written.dimension) == UnitSystem::Si.symbol(written.dimension);
    if as_written { written } else { shown(&written, units) }
}

pub(super) fn shown(written: &Quantity, units: UnitSystem) -> Quantity {
    let (dimension, symbol) = (written.dimension, units.symbol(written.dimension));
    let unit = units.unit(dimension);
    Quantity { number: unit.number_of(written.si()), symbol: symbol.into(), unit, dimension }
}

pub(crate) fn sensitivity_json(stamp: Stamp<'_>, study: &Sensitivity, remedies: Option<&Remedies>) -> Value {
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
    let remedy = |remedy: &Remedy| {
        let leader = remedy.changes().next().filter(|(input, _)| input.key == remedy.lever.key && !input.is_factor);
        json!({
            "title": remedy.lever.title,
            "changes": if remedy.lever.of_job { "job" } else { "brake" },
            "key": remedy.lever.key,
            "is_factor": leader.is_none(),
            "value": leader.map_or(remedy.factor(), |(input, number)| json_number(input, number)),
            "factor": remedy.factor(),
            "peak_lining_c": remedy.summary.peak_lining_c(),
            "judged_c": remedy.summary.judged_c(),
            "rear_lock_unchecked": remedy.risks_rear_lock,
            "settings": json_settings(&remedy.settings()),
        })
    };
    let body = json!({
        "verdict": study.base.verdict,
        "reason": study.base.reason,
        "finding": study.base.finding,
        "peak_lining_c": study.base.peak_lining_c(),
        "percent": study.nudge.percent,
        "kelvin": study.nudge.kelvin,
        "inputs": study.effects.iter().map(effect).collect::<Value>(),
        "not_varied": study.unmoved,
        "remedies": remedies.iter().flat_map(|remedies| &remedies.found).map(remedy).collect::<Value>(),
        "remedies_untried": remedies.map_or(0, |remedies| remedies.untried),
        "warnings": study.base.warnings,
    });
    stamped(stamp, body)
}

fn table(study: &Sensitivity, units: UnitSystem) -> Vec<u8> {
    let (mut rows, rise) = (Rows::default(), units.unit(Dimension::TemperatureRise));
    ["key", "unit", "value", "low", "high"].into_iter().for_each(|name| rows.text(name));
    for stem in ["change_low", "change_high", "swing"] {
        rows.text(&units.column(stem, Dimension::TemperatureRise));
    }
    ["verdict_low", "verdict_high", "reason_low", "reason_high"].into_iter().for_each(|name| rows.text(name));
    rows.end_row();
    for effect @ Effect { input, trials, changes } in &study.effects {
        rows.text(&input.key);
        let values = [input.start.number, trials[0].number, trials[1].number].map(|x| in_units(input, x, units));
        rows.text(if input.is_factor { "factor" } else { &values[0].symbol });
        values.iter().for_each(|value| rows.number(Some(value.number), 7));
        for change in [changes[0], changes[1], Some(effect.swing())] {
            rows.number(change.map(|change| rise.number_of(change)), 5);
        }
        trials.iter().for_each(|trial| rows.text(outcome_word(trial.outcome())));
        trials.iter().for_each(|trial| rows.text(&trial.reason().unwrap_or_default()));
        rows.end_row();
    }
    rows.into_bytes()
}

/// Returns the names of the files.
pub(crate) fn write_sensitivity(
    folder: &Path,
    stamp: Stamp<'_>,
    (study, remedies): (&Sensitivity, Option<&Remedies>),
    inputs: &[PathBuf],
    units: UnitSystem,
    outputs: Outputs,
) -> Result<Vec<&'static str>, OutputError> {
    let staging = Staging::new(folder, NAMES, inputs)?.only(outputs);
    staging.write_bytes("sensitivity.csv", marked(table(study, units)))?;
    let figure = tornado_chart(stamp.name, study, units);
    staging.chart("sensitivity", &figure)?;
    staging.write_bytes("sensitivity.json", format!("{:#}\n", sensitivity_json(stamp, study, remedies)))?;
    staging.commit()
}

/// The method, in a sentence.
pub(super) fn method(study: &Sensitivity, units: UnitSystem) -> String {
    let degrees = units.show(study.nudge.kelvin, Dimension::TemperatureRise, 4);
    let cut = if study.base.finding.is_some() { " The run ends early, so these are the peaks until then." } else { "" };
    format!("Each input is changed alone by {} %, or a temperature by {degrees}.{cut}", study.nudge.percent)
}
