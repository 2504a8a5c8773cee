//! Model against measurement for each channel. One log has its residuals under each.

use crate::render::chart::{Axis, DASHED, Figure, GREY, INK, Panel, Pen, Rule, Series};
use crate::study::fit::Fit;
use crate::units::{Dimension, UnitSystem};

pub(super) fn chart(name: &str, fit: &Fit, units: UnitSystem) -> Figure {
    let (unit, rise) = (units.unit(Dimension::Temperature), units.unit(Dimension::TemperatureRise));
    let (alone, show) = (fit.logs.len() == 1, |rms| units.show(rms, Dimension::TemperatureRise, 3));
    // Each log shows its first channels.
    let (most_logs, count) = (12, fit.logs.iter().map(|log| log.scores.len()).sum::<usize>());
    let most_channels = (most_logs / fit.logs.len().max(1)).clamp(1, 4);
    let height = match count {
        1 => 440.0,
        _ if alone => 260.0,
        _ => 200.0,
    };
    let fitted = if fit.parameters.is_empty() { "Model" } else { "Fitted to all" };
    let checked = if alone { "Fitted to the first part" } else { "Fitted to the other logs" };
    let rule = |label: &str, at| Rule { label: label.into(), at, pen: Pen { colour: INK, width: 1.2, dash: DASHED } };
    let (mut panels, mut shown) = (Vec::new(), 0);
    for log in fit.logs.iter().take(most_logs) {
        let time = Axis::new(&if alone { "Time".into() } else { format!("Time in {}", log.experiment.name) }, "s");
        let split = log.check.as_ref().and_then(|check| check.split);
        for (i, channel) in log.experiment.channels.iter().enumerate().take(most_channels) {
            let mut course =
                Panel::new(time.clone(), Axis::new(&channel.name, units.symbol(Dimension::Temperature)), height);
            let mut residuals = Panel::new(
                time.clone(),
                Axis::new("Residual", units.symbol(Dimension::TemperatureRise)),
                0.45 * height,
            );
            let measured = channel.readings.iter().map(|(time, kelvin)| (*time, unit.number_of(*kelvin)));
            course.series.push(Series::line("Measured", Pen::solid(GREY, if alone { 1.4 } else { 1.0 }), measured));
            let part = log.check.iter().map(|check| (checked, 1, &check.modelled, split));
            for (label, pen, modelled, from) in part.chain([(fitted, 0, &log.modelled, None)]) {
                let pen = Pen::solid(Pen::nth(pen).colour, if alone { 1.6 } else { 1.2 });
                let all = || channel.readings.iter().zip(&modelled.kelvin[i]);
                let pairs = || all().filter(|(read, _)| from.is_none_or(|from| read.0 >= from));
                let temperatures = pairs().map(|(read, model)| (read.0, unit.number_of(*model)));
                course.series.push(Series::line(label, pen, temperatures));
                let errors = pairs().map(|(read, model)| (read.0, rise.number_of(model - read.1)));
                residuals.series.push(Series::line("", pen, errors));
            }
            course.vertical_rules.extend(split.map(|split| rule("Held out from here", split)));
            residuals.horizontal_rules.push(rule("", 0.0));
            panels.push(course);
            panels.extend(alone.then_some(residuals));
            shown += 1;
        }
    }
    let mut subtitle = String::from(if alone { "A residual is model less measurement. " } else { "" });
    subtitle += &format!("RMS error {}", show(fit.rms()));
    let held_out = if alone { "on the held-out part" } else { "with each log held out" };
    subtitle.extend(fit.held_out_rms().map(|rms| format!("; {} {held_out}", show(rms))));
    subtitle += if shown < count { ". fit.csv has the other channels." } else { "." };
    Figure { title: format!("{name}: model against measurement"), subtitle, panels, shared_x: alone }
}
