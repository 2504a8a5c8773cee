//! `fit`: the values found, and the model against the measurement.

use serde_json::{Map, Value, json};

use super::inputs::{json_number, json_settings};
use super::stamp::Stamp;
use crate::render::chart::{Axis, DASHED, Figure, GREY, INK, Panel, Pen, Rule, Series};
use crate::render::{Block, Cell, Column, Document, Sheet};
use crate::study::fit::Fit;
use crate::units::{Dimension, UnitSystem, celsius, plain, rounded};

const NAMES: &[&str] = &["fitted.toml", "fit.png", "fit.svg", "fit.csv", "fit.json"];
const MOST_CHANNELS: usize = 4;

/// `scenario` has the fitted values.
pub(crate) fn document<'a>(stamp: Stamp<'_>, fit: &'a Fit, scenario: &str) -> Document<'a> {
    let (mut document, units) = (stamp.document(NAMES, summary(fit)), stamp.units);
    let (experiment, show) = (&fit.experiment, |rms| units.show(rms, Dimension::TemperatureRise, 3));
    let [from, to] = experiment.window.map(|time| plain(time, 6));
    document.heading(stamp.name);
    document.say(format!(
        "Fitted to {from}–{to} s, the RMS error is {}, from {} before. The model was driven by {}.",
        show(fit.rms),
        show(fit.rms_before),
        experiment.driven_by
    ));
    if let Some(check) = &fit.check {
        let (split, held_out, fitted) = (plain(check.split, 6), show(check.held_out_rms), show(check.fitted_rms));
        document.say(format!(
            "As a check, a fit to {from}–{split} s alone is off by {fitted} there, and by {held_out} on the held-out rest."
        ));
    }
    let headings = ["fitted", "95 % interval", "before"].into_iter().chain(fit.check.as_ref().map(|_| "first part"));
    let mut rows = vec![Cell::labelled("key", headings)];
    for (i, (parameter, estimate)) in fit.parameters.iter().zip(&fit.estimates).enumerate() {
        let show = |number| parameter.input.show(rounded(number, 4));
        let interval = format!("{} to {}", plain(estimate.interval[0], 4), plain(estimate.interval[1], 4));
        let mut cells = vec![show(estimate.number), interval, show(parameter.start)];
        cells.extend(fit.check.as_ref().map(|check| show(check.numbers[i])));
        rows.push(Cell::labelled(&parameter.input.key, cells));
    }
    document.add(Block::Table(rows));
    let mut rows = vec![Cell::row(["column", "matched to", "starts at", "RMS error"])];
    for (i, channel) in experiment.channels.iter().enumerate() {
        let start = experiment.starts[i].map(|start| units.show(start, Dimension::Temperature, 4));
        let start = start.unwrap_or_else(|| "the scenario's".into());
        rows.push(Cell::row([&channel.column, &channel.name, &start, &show(fit.channel_rms[i])]));
    }
    document.add(Block::Table(rows));
    document.warn(&fit.warnings);
    let heading = "# Fitted to a measured log. fit.json gives each value's interval, and any warnings.";
    document.texts.push(("fitted.toml", format!("{heading}\n{scenario}")));
    document.add(Block::Sheet(sheet(fit, units)));
    document.add(Block::Figure("fit", chart(stamp.name, fit, units)));
    document
}

fn summary(fit: &Fit) -> Value {
    let (experiment, key) = (&fit.experiment, |i: usize| fit.parameters[i].input.key.clone());
    let parameters = fit.parameters.iter().zip(&fit.estimates).map(|(parameter, estimate)| {
        let number = |number| json_number(&parameter.input, number);
        let body = json!({
            "value": number(estimate.number),
            "interval": estimate.interval.map(number),
            "is_factor": parameter.input.is_factor,
            "start": number(parameter.start),
            "bounds": parameter.bounds.map(number),
            "on_bound": estimate.on_bound,
            "no_effect": estimate.no_effect,
            "inseparable_from": estimate.confused_with.iter().map(|i| key(*i)).collect::<Vec<_>>(),
        });
        (parameter.input.key.clone(), body)
    });
    let channels = experiment.channels.iter().enumerate().map(|(i, channel)| {
        json!({
            "column": channel.column,
            "quantity": channel.name,
            "readings": channel.readings.len(),
            "measured_start_c": experiment.starts[i].map(celsius),
            "rms_k": fit.channel_rms[i],
        })
    });
    let held_out = fit.check.as_ref().map(|check| {
        let value = |(i, number): (usize, &f64)| (key(i), json!(json_number(&fit.parameters[i].input, *number)));
        json!({
            "after_s": check.split,
            "rms_k": check.held_out_rms,
            "fitted_rms_k": check.fitted_rms,
            "values": check.numbers.iter().enumerate().map(value).collect::<Map<_, _>>(),
        })
    });
    json!({
        "parameters": parameters.collect::<Map<_, _>>(),
        "rms_k": fit.rms,
        "start_rms_k": fit.rms_before,
        "from_s": experiment.window[0],
        "to_s": experiment.window[1],
        "held_out": held_out,
        "driven_by": experiment.driven_by,
        "channels": channels.collect::<Vec<_>>(),
        "settings": json_settings(&fit.settings()),
        "warnings": fit.warnings,
    })
}

/// One row for each reading, which is found by its channel and its place in that.
fn sheet(fit: &Fit, units: UnitSystem) -> Sheet<'_> {
    let channels = &fit.experiment.channels;
    let rows: Vec<_> =
        (0..channels.len()).flat_map(|i| (0..channels[i].readings.len()).map(move |row| [i, row])).collect();
    let columns = vec![
        Column::new("channel", |&[i, _]: &[usize; 2]| channels[i].name.clone()),
        Column::new("time_s", |&[i, row]: &[usize; 2]| Some(channels[i].readings[row].0)).figures(11),
        Column::quantity("measured", Dimension::Temperature, units, |&[i, row]: &[usize; 2]| {
            Some(channels[i].readings[row].1)
        }),
        Column::quantity("model", Dimension::Temperature, units, |&[i, row]: &[usize; 2]| Some(fit.modelled[i][row])),
        Column::quantity("first_part_model", Dimension::Temperature, units, |&[i, row]: &[usize; 2]| {
            Some(fit.check.as_ref()?.modelled[i][row])
        }),
    ];
    Sheet::new(["Readings", "fit"], columns, rows)
}

/// Model against measurement for each channel, with the residuals under it.
fn chart(name: &str, fit: &Fit, units: UnitSystem) -> Figure {
    let (unit, rise) = (units.unit(Dimension::Temperature), units.unit(Dimension::TemperatureRise));
    let (channels, show) = (&fit.experiment.channels, |rms| units.show(rms, Dimension::TemperatureRise, 3));
    let mut panels = Vec::new();
    for (i, channel) in channels.iter().enumerate().take(MOST_CHANNELS) {
        let (time, height) = (Axis::new("Time", "s"), if channels.len() == 1 { 440.0 } else { 260.0 });
        let mut course =
            Panel::new(time.clone(), Axis::new(&channel.name, units.symbol(Dimension::Temperature)), height);
        let mut residuals =
            Panel::new(time, Axis::new("Residual", units.symbol(Dimension::TemperatureRise)), 0.45 * height);
        let measured = channel.readings.iter().map(|(time, kelvin)| (*time, unit.number_of(*kelvin)));
        course.series.push(Series::line("Measured", Pen::solid(GREY, 1.4), measured));
        let part = fit.check.iter().map(|check| ("Fitted to the first part", 1, &check.modelled[i], check.split));
        for (label, pen, modelled, from) in part.chain([("Fitted to all", 0, &fit.modelled[i], f64::NEG_INFINITY)]) {
            let pen = Pen::solid(Pen::nth(pen).colour, 1.6);
            let pairs = || channel.readings.iter().zip(modelled).filter(|(read, _)| read.0 >= from);
            course.series.push(Series::line(label, pen, pairs().map(|(read, model)| (read.0, unit.number_of(*model)))));
            let errors = pairs().map(|(read, model)| (read.0, rise.number_of(model - read.1)));
            residuals.series.push(Series::line("", pen, errors));
        }
        let rule =
            |label: &str, at| Rule { label: label.into(), at, pen: Pen { colour: INK, width: 1.2, dash: DASHED } };
        course.vertical_rules.extend(fit.check.iter().map(|check| rule("Held out from here", check.split)));
        residuals.horizontal_rules.push(rule("", 0.0));
        panels.extend([course, residuals]);
    }
    let mut subtitle = format!("A residual is model less measurement. RMS error {}", show(fit.rms));
    subtitle.extend(fit.check.iter().map(|check| format!("; {} on the held-out part", show(check.held_out_rms))));
    subtitle += if channels.len() > MOST_CHANNELS { ". fit.csv has the other channels." } else { "." };
    Figure { title: format!("{name}: model against measurement"), subtitle, panels, shared_x: true }
}
