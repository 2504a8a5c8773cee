//! Which column of a log measures which temperature of the model.

use super::question::Question;
use super::score::quantile;
use crate::cycle::MeasuredLog;
use crate::input::InputError;
use crate::simulate::{AxleSample, Model};
use crate::thermal::Temperatures;
use crate::units::{Dimension, plain};

/// In kelvin. Readings outside are a sensor's faults if they are at most one in 20, and at most 5 in a row.
const POSSIBLE: std::ops::Range<f64> = 100.0..3000.0;
const RAREST_FAULTS: usize = 20;
const LONGEST_FAULT: usize = 5;

/// A temperature of a brake, under its name in `timeseries.csv`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    name: &'static str,
    pub rise: fn(&Temperatures) -> Option<f64>,
    pub celsius: fn(&AxleSample) -> Option<f64>,
}

/// Those that say most about a brake's heat come first.
const SPOTS: [Spot; 9] = [
    Spot { name: "rotor_mean", rise: |t| Some(t.rotor_mean), celsius: |s| Some(s.rotor_mean_c) },
    Spot { name: "rotor_surface", rise: |t| Some(t.rotor_surface), celsius: |s| Some(s.rotor_surface_c) },
    Spot { name: "thermocouple", rise: |t| t.thermocouple, celsius: |s| s.thermocouple_c },
    Spot { name: "lining_surface", rise: |t| Some(t.lining_surface), celsius: |s| Some(s.lining_surface_c) },
    Spot { name: "lining_mean", rise: |t| Some(t.lining_mean), celsius: |s| Some(s.lining_mean_c) },
    Spot {
        name: "leading_shoe",
        rise: |t| Some(t.leading_shoe),
        celsius: |s| s.leading_shoe_c.or(Some(s.lining_surface_c)),
    },
    Spot { name: "hub", rise: |t| t.hub, celsius: |s| s.hub_c },
    Spot { name: "caliper", rise: |t| t.caliper, celsius: |s| s.caliper_c },
    Spot { name: "fluid", rise: |t| t.fluid, celsius: |s| s.fluid_c },
];

#[derive(Debug, Clone)]
pub(crate) struct Channel {
    pub column: String,
    /// `front.rotor_surface`
    pub name: String,
    /// Times and kelvin.
    pub readings: Vec<(f64, f64)>,
    /// The times of the readings that were left out as impossible.
    pub faults: Vec<f64>,
    pub(super) axle: usize,
    pub(super) spot: Spot,
}

impl Channel {
    /// The first reading, and how far noise may have moved it. Where the next few lie on a line
    /// with it, that line's start is less noisy. Where it is a spike, they stand in for it.
    pub(super) fn beginning(&self) -> (f64, f64) {
        let bends = self.readings.windows(3).map(|w| (w[0].1 - 2.0 * w[1].1 + w[2].1).abs());
        // A second difference has six times the variance, and the median size is 0.6745 σ.
        let noise = quantile(bends, 0.5) / (0.6745 * 6f64.sqrt());
        let Some(&(start, first)) = self.readings.first() else { return (0.0, 0.0) };
        let under_spike = self.under_first_spike(noise);
        let (first, skipped) = (under_spike.unwrap_or(first), usize::from(under_spike.is_some()));
        let few = &self.readings[skipped..][..(self.readings.len() / 30).clamp(1, 12)];
        let mean =
            |of: &dyn Fn(f64, f64) -> f64| few.iter().map(|(t, y)| of(t - start, *y)).sum::<f64>() / few.len() as f64;
        let (time, level) = (mean(&|t, _| t), mean(&|_, y| y));
        let line = level - time * mean(&|t, y| (t - time) * (y - level)) / mean(&|t, _| (t - time).powi(2));
        (if (line - first).abs() < 3.0 * noise { line } else { first }, 3.5 * noise + 0.5)
    }

    /// The start of the repeated-median line through seven readings, if the first is far off it.
    fn under_first_spike(&self, noise: f64) -> Option<f64> {
        let few = self.readings.get(..7)?;
        let (start, first) = few[0];
        let slope_at =
            |a: &(f64, f64)| quantile(few.iter().filter(|b| b.0 != a.0).map(|b| (b.1 - a.1) / (b.0 - a.0)), 0.5);
        let slope = quantile(few.iter().map(slope_at), 0.5);
        let line = quantile(few.iter().map(|(time, kelvin)| kelvin - slope * (time - start)), 0.5);
        let step = quantile(few.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()), 0.5);
        // In a slow log, a whole stop may lie between a low reading and the next.
        let may_be_a_stop = first < line && few[1].0 - start >= 0.5;
        ((first - line).abs() > 5.0 * noise + 4.0 * step + 5.0 && !may_be_a_stop).then_some(line)
    }

    /// Whether it ends well below its start, and but for spikes never climbs by more than its noise.
    pub(super) fn only_cools(&self) -> bool {
        let (first, doubt) = self.beginning();
        let width = if self.readings.len() < 30 { 1 } else { 5 };
        let calm: Vec<_> = self.readings.windows(width).map(|few| quantile(few.iter().map(|it| it.1), 0.5)).collect();
        let (fall, mut lowest) = (first - calm.last().unwrap_or(&first), first);
        fall > 0.0
            && calm.iter().all(|&reading| {
                lowest = lowest.min(reading);
                reading - lowest <= 2.5 * doubt + 0.05 * fall
            })
    }
}

fn has(model: &Model, axle: usize, spot: &Spot) -> bool {
    let parts = &model.brakes[axle].thermal.parts;
    match spot.name {
        "thermocouple" => parts.thermocouple.is_some(),
        "hub" => parts.hub.is_some(),
        "caliper" => parts.caliper.is_some(),
        "fluid" => parts.fluid().is_some(),
        _ => true,
    }
}

/// Those of `--channel`, or else every column with a name of brakesim's own.
pub(super) fn channels(question: &Question<'_>, log: &MeasuredLog, model: &Model) -> Result<Vec<Channel>, InputError> {
    let spots = (0..model.brakes.len()).flat_map(|axle| SPOTS.map(|spot| (axle, spot)));
    let spots: Vec<_> = spots.filter(|(axle, spot)| has(model, *axle, spot)).collect();
    let name = |(axle, spot): &(usize, Spot), mark: char| format!("{}{mark}{}", model.brakes[*axle].name, spot.name);
    let choices = || spots.iter().map(|spot| name(spot, '.')).collect::<Vec<_>>().join(", ");
    let usage = || format!("write --channel COLUMN=AXLE.QUANTITY, which ends in one of {}", choices());
    let mut pairs = Vec::new();
    for text in question.channels {
        let (column, wanted) = text.rsplit_once('=').unwrap_or((text, ""));
        let spot = spots.iter().position(|spot| name(spot, '.').eq_ignore_ascii_case(wanted.trim()));
        let unknown = || InputError::new(format!("\"{text}\" names no temperature of this scenario")).fix(usage());
        pairs.push((spot.ok_or_else(unknown)?, log.table.find(column)?));
    }
    if pairs.is_empty() {
        let own = |(i, spot)| Some((i, log.own_column(&name(spot, '_'), Dimension::Temperature)?));
        pairs.extend(spots.iter().enumerate().filter_map(own));
    }
    if pairs.is_empty() {
        let columns = log.table.describe_all(log.table.value_columns());
        let cause = format!("none of {columns} is named as a temperature of this scenario");
        return Err(InputError::new(cause).at(&log.table.place()).fix(usage()));
    }
    pairs.sort_unstable();
    let read = |(spot, column): (usize, usize)| {
        let values = log.values(column, Dimension::Temperature, question.temperature_unit)?;
        let filled: Vec<_> = values.iter().enumerate().filter_map(|(row, k)| Some((row, (*k)?))).collect();
        let is_fault = |(_, kelvin): &(usize, f64)| !POSSIBLE.contains(kelvin);
        let runs: Vec<_> = filled.chunk_by(|a, b| is_fault(a) == is_fault(b)).filter(|run| is_fault(&run[0])).collect();
        let common = runs.iter().map(|run| run.len()).sum::<usize>() > (filled.len() / RAREST_FAULTS).max(1);
        if let Some(&&[(row, kelvin), ..]) = runs.iter().find(|run| common || run.len() > LONGEST_FAULT) {
            let problem = format!("is no brake's temperature, at {} K", plain(kelvin, 4));
            return Err(log.table.bad_cell(row, column, &problem).fix("empty the cell, or check the column's unit"));
        }
        let timed = log.rows.iter().filter_map(|&(row, time)| Some((time, values[row]?)));
        let (readings, faults): (Vec<_>, Vec<_>) = timed.partition(|(_, kelvin)| POSSIBLE.contains(kelvin));
        Ok(Channel {
            column: log.table.headings().get(column).map_or(String::new(), |heading| heading.name.clone()),
            name: name(&spots[spot], '.'),
            readings,
            faults: faults.into_iter().map(|(time, _)| time).collect(),
            axle: spots[spot].0,
            spot: spots[spot].1,
        })
    };
    pairs.into_iter().map(read).collect()
}
