//! `fit`: the values found, and the model against the measurement.

mod chart;
mod json;

use super::stamp::Stamp;
use crate::render::{Block, Cell, Column, Document, Sheet};
use crate::study::fit::{Before, Comparison, Fit, Score};
use crate::units::{Dimension, UnitSystem, plain, rounded};

const NAMES: &[&str] = &["fitted.toml", "fit.png", "fit.svg", "fit.csv", "fit.json"];

/// A score leaves an earlier fitted.toml where it is.
pub(crate) fn names(varies: bool) -> &'static [&'static str] {
    if varies { NAMES } else { &NAMES[1..] }
}

/// `scenario` has the fitted values, if any were varied.
pub(crate) fn document<'a>(stamp: Stamp<'_>, fit: &'a Fit, scenario: Option<String>) -> Document<'a> {
    let (mut document, units) = (stamp.document(names(scenario.is_some()), json::summary(fit)), stamp.units);
    document.heading(stamp.name);
    opening(&mut document, fit, units);
    if let Some(scenario) = scenario {
        document.add(Block::Table(values(fit)));
        let heading = "# Fitted to a measured log. fit.json gives each value's interval, and any warnings.";
        document.texts.push(("fitted.toml", format!("{heading}\n{scenario}")));
    }
    for log in &fit.logs {
        if fit.logs.len() > 1 {
            document.say(format!("{}, {}, driven by {}:", log.experiment.name, span(log), log.experiment.driven_by));
        }
        document.add(Block::Table(columns(log, units)));
        document.add(Block::Table(scores(log, units)));
    }
    document.say(
        "An error is model less measurement. \"Hot\" is the 99th percentile, and the ratio is of the model's rise \
         above the air to the measured rise.",
    );
    document.warn(&fit.warnings);
    document.add(Block::Sheet(sheet(fit, units)));
    document.add(Block::Figure("fit", chart::chart(stamp.name, fit, units)));
    document
}

fn span(log: &Comparison) -> String {
    let [from, to] = log.experiment.window.map(|time| plain(time, 6));
    format!("{from}–{to} s")
}

fn opening(document: &mut Document<'_>, fit: &Fit, units: UnitSystem) {
    let show = |rms| units.show(rms, Dimension::TemperatureRise, 3);
    let (what, driven) = match &fit.logs[..] {
        [log] => (span(log), format!(" The model was driven by {}.", log.experiment.driven_by)),
        logs => (format!("{} logs", logs.len()), String::new()),
    };
    let (rms, before) = (show(fit.rms()), show(fit.rms_before()));
    document.say(match fit.parameters.is_empty() {
        true => format!("Over {what}, the scenario as it is has an RMS error of {rms}. Nothing was varied.{driven}"),
        false => format!("Fitted to {what}, the RMS error is {rms}, from {before} before.{driven}"),
    });
    let Some((check, held_out)) = fit.checks().next().zip(fit.held_out_rms().map(show)) else { return };
    document.say(match check.split {
        Some(split) => format!(
            "As a check, a fit to {}–{} s alone is off by {} there, and by {held_out} on the held-out rest.",
            plain(fit.logs[0].experiment.window[0], 6),
            plain(split, 6),
            show(check.fitted_rms)
        ),
        None => format!("As a check, each log was held out and predicted from the others. That is off by {held_out}."),
    });
}

fn values(fit: &Fit) -> Vec<Vec<Cell>> {
    let checked = fit.checks().next().map(|check| if check.split.is_some() { "first part" } else { "in the checks" });
    let mut rows = vec![Cell::labelled("key", ["fitted", "95 % interval", "before"].into_iter().chain(checked))];
    for (i, (parameter, estimate)) in fit.parameters.iter().zip(&fit.estimates).enumerate() {
        let show = |number| parameter.input.show(rounded(number, 4));
        let range = |[low, high]: [f64; 2], figures| format!("{} to {}", plain(low, figures), plain(high, figures));
        let before = match parameter.before {
            Before::Number(number) => show(number),
            Before::Several => "several".into(),
            Before::Nothing => "none".into(),
        };
        let mut cells = vec![show(estimate.number), range(estimate.interval, 4), before];
        let mut numbers: Vec<_> = fit.checks().map(|check| check.numbers[i]).collect();
        numbers.sort_by(f64::total_cmp);
        match numbers[..] {
            [] => {}
            [one] => cells.push(show(one)),
            [low, .., high] => cells.push(range([low, high], 3)),
        }
        rows.push(Cell::labelled(&parameter.input.key, cells));
    }
    rows
}

fn columns(log: &Comparison, units: UnitSystem) -> Vec<Vec<Cell>> {
    let mut rows = vec![Cell::row(["column", "matched to", "starts at", "spikes"])];
    for ((channel, start), score) in log.experiment.channels.iter().zip(&log.experiment.starts).zip(&log.scores) {
        let start = start.map_or_else(|| "the scenario's".into(), |it| units.show(it, Dimension::Temperature, 4));
        let spikes = format!("{} of {}", score.spikes, score.readings);
        rows.push(Cell::row([&channel.column, &channel.name, &start, &spikes]));
    }
    rows
}

fn scores(log: &Comparison, units: UnitSystem) -> Vec<Vec<Cell>> {
    let row = |label: &str, score: &Score| {
        let errors = [score.rms, score.mean].map(|it| units.show(it, Dimension::TemperatureRise, 3));
        let hot = [score.hot_measured, score.hot_modelled].map(|it| units.show(it, Dimension::Temperature, 3));
        let ratio = score.hot_ratio.map_or_else(|| "none".into(), |ratio| format!("{ratio:.2}"));
        Cell::labelled(label, errors.into_iter().chain(hot).chain([ratio]))
    };
    let mut rows = vec![Cell::row(["", "RMS error", "mean error", "hot, log", "hot, model", "ratio"])];
    for (i, channel) in log.experiment.channels.iter().enumerate() {
        rows.push(row(&channel.name, &log.scores[i]));
        let held_out = log.check.iter().map(|check| &check.scores[i]).filter(|score| score.readings > 0);
        rows.extend(held_out.map(|score| row("  held out", score)));
    }
    rows
}

/// One row for each reading, which is found by its log, its channel and its place in that.
fn sheet(fit: &Fit, units: UnitSystem) -> Sheet<'_> {
    type Row = [usize; 3];
    let (logs, mut rows) = (&fit.logs, Vec::new());
    for (log, of) in logs.iter().enumerate() {
        for (i, channel) in of.experiment.channels.iter().enumerate() {
            rows.extend((0..channel.readings.len()).map(|row| [log, i, row]));
        }
    }
    let reading = move |&[log, i, row]: &Row| logs[log].experiment.channels[i].readings[row];
    let checked = if logs.len() > 1 { "held_out_model" } else { "first_part_model" };
    let mut columns = vec![
        Column::new("channel", |&[log, i, _]: &Row| logs[log].experiment.channels[i].name.clone()),
        Column::new("time_s", move |row: &Row| Some(reading(row).0)).figures(11),
        Column::quantity("measured", Dimension::Temperature, units, move |row: &Row| Some(reading(row).1)),
        Column::quantity("model", Dimension::Temperature, units, |&[log, i, row]: &Row| {
            Some(logs[log].modelled.kelvin[i][row])
        }),
        Column::quantity(checked, Dimension::Temperature, units, |&[log, i, row]: &Row| {
            Some(logs[log].check.as_ref()?.modelled.kelvin[i][row])
        }),
    ];
    if logs.len() > 1 {
        columns.insert(0, Column::new("log", |&[log, ..]: &Row| logs[log].experiment.name.clone()));
    }
    Sheet::new(["Readings", "fit"], columns, rows)
}
