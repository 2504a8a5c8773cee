//! Reads what a log says of the braking: line pressures, a brake switch and a motor.

use std::sync::Arc;

use super::source::Source;
use super::stated::stated_unit;
use crate::cycle::signal::Channel;
use crate::cycle::stairs::Channels;
use crate::cycle::{TraceSample, dead_band};
use crate::input::InputError;
use crate::input::table::Table;
use crate::units::Dimension::{self, Force, Power, Pressure, Torque};
use crate::units::Unit;

/// Pa: beyond any brake line.
const HIGHEST_PRESSURE: f64 = 1e8;
/// In SI: beyond any motor.
const STRONGEST_MOTOR: f64 = 1e9;
const STATES: [[&str; 7]; 2] =
    [["0", "false", "off", "no", "falsch", "faux", "falso"], ["1", "true", "on", "yes", "wahr", "vrai", "verdadero"]];

/// The columns that a scenario names. Each is a name or a number from 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct BrakingColumns {
    /// One for each axle, or none.
    pub pressures: Vec<PressureColumn>,
    pub pressure_unit: Option<String>,
    pub switch: Option<String>,
    pub switch_threshold: Option<f64>,
    pub motor: Option<String>,
    pub motor_unit: Option<String>,
    pub regenerates_positive: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PressureColumn {
    pub key: Arc<str>,
    pub column: String,
    /// Measured if not given.
    pub dead_band: Option<f64>,
}

impl BrakingColumns {
    /// One of the keys that name a column, if any does.
    pub fn key(&self) -> Option<&str> {
        let others = [(&self.switch, "cycle.brake_switch_column"), (&self.motor, "cycle.motor_column")];
        let other = others.into_iter().find_map(|(column, key)| column.as_ref().map(|_| key));
        self.pressures.first().map(|first| &*first.key).or(other)
    }

    pub(super) fn read(
        &self,
        source: &Source,
        samples: &[TraceSample],
        notes: &mut Vec<String>,
    ) -> Result<Channels, InputError> {
        let (mut channels, mut remarks) = (Channels::default(), Vec::new());
        for PressureColumn { key, column, dead_band } in &self.pressures {
            let unit = (self.pressure_unit.as_deref(), "pressure_unit", "\"bar\", \"psi\" or \"kPa\"");
            let read = |table: &Table, column| {
                quantities(table, column, (&[Pressure], HIGHEST_PRESSURE), unit, &mut remarks).map(|(values, _)| values)
            };
            let mut channel = source.channel(column, read).map_err(|error| error.for_key(key))?;
            dead_band::clear(&mut channel, samples, *dead_band, &mut remarks);
            channels.pressures.push(channel);
        }
        if let Some(column) = &self.switch {
            let switch = self.switch(source, column, samples);
            channels.switch = Some(switch.map_err(|error| error.for_key("cycle.brake_switch_column"))?);
        }
        if let Some(column) = &self.motor {
            let motor = self.motor(source, column, samples, &mut remarks);
            channels.motor = Some(motor.map_err(|error| error.for_key("cycle.motor_column"))?);
        }
        // Several axles may name one column.
        for remark in remarks {
            notes.extend((!notes.contains(&remark)).then_some(remark));
        }
        Ok(channels)
    }

    fn switch(&self, source: &Source, column: &str, samples: &[TraceSample]) -> Result<Channel, InputError> {
        let switch = source.channel(column, |table, column| states(table, column, self.switch_threshold))?;
        let problem = if switch.points.iter().all(|point| point.value == 0.0) {
            "is never on, so the brakes would do nothing"
        } else if switch.points.iter().any(|point| point.value == 0.0)
            && switch.while_driving(samples, [0.25]) == Some([1.0])
        {
            "is on while the vehicle gains speed, so it is no brake switch or is the wrong way round"
        } else {
            return Ok(switch);
        };
        Err(InputError::new(format!("{} {problem}", switch.name))
            .fix("name a column that is 1 while the brakes are on, check brake_switch_threshold, or remove the key"))
    }

    fn motor(
        &self,
        source: &Source,
        column: &str,
        samples: &[TraceSample],
        notes: &mut Vec<String>,
    ) -> Result<(Channel, Dimension), InputError> {
        /// m/s²: a gentler change of speed may be the road's doing.
        const CLEAR: f64 = 0.3;
        let (unit, mut dimension) = ((self.motor_unit.as_deref(), "motor_unit", "\"N*m\", \"N\" or \"kW\""), Force);
        let mut motor = source.channel(column, |table, column| {
            let values;
            (values, dimension) = quantities(table, column, (&[Torque, Force, Power], STRONGEST_MOTOR), unit, notes)?;
            Ok(values)
        })?;
        if !self.regenerates_positive {
            motor.points.iter_mut().for_each(|point| point.value = -point.value);
        }
        let clear = motor.along(samples).filter(|[_, acceleration, _]| acceleration.abs() > CLEAR);
        let (against, all) =
            clear.map(|row| row.iter().product::<f64>()).fold((0.0, 0.0), |sum, it| (sum.0 + it, sum.1 + it.abs()));
        if against > 0.5 * all {
            let [is, other] =
                if self.regenerates_positive { ["negative", "positive"] } else { ["positive", "negative"] };
            return Err(InputError::new(format!(
                "{} is {is} as the vehicle slows, or {other} as it gains speed, so its sign is the wrong way round",
                motor.name
            ))
            .fix(format!("set motor_regenerates = \"{is}\" in [cycle]")));
        }
        Ok((motor, dimension))
    }
}

/// A column in SI, and which of `dimensions` it has. `given` is the unit that `key` puts in place of the file's.
fn quantities(
    table: &Table,
    column: usize,
    (dimensions, most): (&[Dimension], f64),
    (given, key, examples): (Option<&str>, &str, &str),
    notes: &mut Vec<String>,
) -> Result<(Vec<Option<f64>>, Dimension), InputError> {
    let (mut numbers, described) = (table.numbers(column)?, table.describe(column));
    let find = |unit: &dyn Fn(Dimension) -> Option<Unit>| dimensions.iter().find_map(|&of| Some((unit(of)?, of)));
    let stated = find(&|of| Unit::parse(&numbers.symbol, of)).or_else(|| find(&|of| stated_unit(table, column, of)));
    let fix = format!("set {key} in [cycle] to a unit such as {examples}");
    let nouns = dimensions.iter().map(|dimension| dimension.noun()).collect::<Vec<_>>().join(" or ");
    let (unit, dimension) = match given {
        Some(text) => find(&|of| Unit::parse(text, of))
            .ok_or_else(|| InputError::new(format!("\"{text}\" is not the unit of {nouns}")).fix(&fix))?,
        None => {
            stated.ok_or_else(|| InputError::new(format!("{described} does not have the unit of {nouns}")).fix(&fix))?
        }
    };
    if stated.is_some_and(|(other, of)| of != dimension || (other.to_si(1.0) / unit.to_si(1.0) - 1.0).abs() > 1e-9) {
        notes.push(format!("{key} overrides the unit that the file gives for {described}"));
    }
    numbers.values.iter_mut().flatten().for_each(|value| *value = unit.to_si(*value));
    match numbers.values.iter().position(|value| value.is_some_and(|value| value.abs() > most)) {
        Some(row) => Err(table.bad_cell(row, column, "is impossibly large").fix(format!("empty the cell, or {fix}"))),
        None => Ok((numbers.values, dimension)),
    }
}

/// 1 for on and 0 for off.
fn states(table: &Table, column: usize, threshold: Option<f64>) -> Result<Vec<Option<f64>>, InputError> {
    let word =
        |row| STATES.iter().position(|words| words.iter().any(|it| table.cell(row, column).eq_ignore_ascii_case(it)));
    let refuse = |row| {
        let fix = "write 0 and 1, false and true, or off and on; for a pedal's position, set brake_switch_threshold in [cycle]";
        table.bad_cell(row, column, "is neither on nor off").fix(fix)
    };
    let rows = 0..table.rows();
    if rows.clone().any(|row| word(row).is_some() && table.cell(row, column).len() > 1) {
        let state = |row| match word(row) {
            None if !["", "-"].contains(&table.cell(row, column)) => Err(refuse(row)),
            state => Ok(state.map(|state| state as f64)),
        };
        return rows.map(state).collect();
    }
    let state = |(row, value): (usize, Option<f64>)| match (value, threshold) {
        (Some(value), Some(threshold)) => Ok(Some(f64::from(value > threshold))),
        (Some(value), None) if value != 0.0 && value != 1.0 => Err(refuse(row)),
        _ => Ok(value),
    };
    table.numbers(column)?.values.into_iter().enumerate().map(state).collect()
}
