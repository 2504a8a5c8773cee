//! The chart of `fit`.

use crate::render::chart::{Axis, Figure, Panel, Rule, Series};
use crate::render::chart::{DASHED, GREY, INK, Pen};
use crate::study::fit::Fit;
use crate::units::{Dimension, UnitSystem};

const MOST_CHANNELS: usize = 4;

/// Model against measurement for each channel, with the residuals under it.
pub(crate) fn fit_chart(name: &str, fit: &Fit, units: UnitSystem) -> Figure {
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
