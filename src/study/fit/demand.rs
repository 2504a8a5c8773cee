//! Which columns of a log apply the brakes.

use super::channel::Channel;
use super::question::Question;
use crate::cycle::MeasuredLog;
use crate::input::InputError;
use crate::scenario::Scenario;
use crate::simulate::{Demand, Model};
use crate::units::Dimension;

/// A logged pressure or torque under this part of its peak is the sensor's zero.
const DEAD_BAND: f64 = 0.01;

pub(super) type Points = Vec<(f64, f64)>;

pub(super) struct Braking {
    pub demand: Demand,
    /// Each axle's pressure, or the one torque.
    pub courses: Vec<Points>,
    /// Whether the columns have names of brakesim's own.
    pub own_names: bool,
}

fn is_wanted(column: &str) -> bool {
    !column.trim().eq_ignore_ascii_case("none")
}

impl Question<'_> {
    /// Whether a flag or the scenario names a column of pressure that is to be used.
    pub(super) fn names_pressures(&self, scenario: &Scenario) -> bool {
        match self.pressure_columns {
            [] => !scenario.pressure_columns().is_empty() && !self.torque_column.is_some_and(is_wanted),
            flags => flags.iter().any(|column| is_wanted(column)),
        }
    }

    /// For each axle: its own flag's column, else that of the flag for all, else its key's.
    fn pressures(
        &self,
        log: &MeasuredLog,
        scenario: &Scenario,
        model: &Model,
    ) -> Result<Vec<Option<usize>>, InputError> {
        let axle = |name: &str| model.brakes.iter().position(|brake| *brake.name == *name.trim());
        let (mut columns, mut for_all) = (vec![None; model.brakes.len()], None);
        for text in self.pressure_columns.iter().filter(|column| is_wanted(column)) {
            let (chosen, column) = match text.rsplit_once('=').map(|(column, name)| (axle(name), column)) {
                Some((Some(axle), column)) => (&mut columns[axle], column),
                Some(_) if log.table.find(text).is_err() => {
                    let names = model.brakes.iter().map(|brake| &*brake.name).collect::<Vec<_>>().join(", ");
                    return Err(InputError::new(format!("\"{text}\" names no axle of this scenario"))
                        .fix(format!("write --pressure-column COLUMN=AXLE, which ends in one of {names}")));
                }
                _ => (&mut for_all, text.as_str()),
            };
            if chosen.replace(log.table.find(column)?).is_some() {
                return Err(InputError::new(format!("\"{text}\" is a second pressure for the same brakes"))
                    .fix("give each axle one, as in --pressure-column COLUMN=AXLE"));
            }
        }
        columns.iter_mut().for_each(|column| *column = column.or(for_all));
        for (name, column) in scenario.pressure_columns() {
            if let Some(axle) = axle(&name).filter(|axle| columns[*axle].is_none()) {
                let key = format!("axles.{name}.pressure_column");
                columns[axle] = Some(log.table.find(&column).map_err(|error| error.for_key(&key))?);
            }
        }
        Ok(columns)
    }

    /// The log's pressures or torque, if it has either.
    pub(super) fn braking(
        &self,
        log: &MeasuredLog,
        (scenario, model): (&Scenario, &Model),
        channels: &[Channel],
    ) -> Result<Option<Braking>, InputError> {
        let (axle, count) = (channels.first().map_or(0, |first| first.axle), model.brakes.len());
        let has_line = model.vehicle.actuation.line_pressure(1.0).is_some();
        let own_pressure = log.own_column("line_pressure", Dimension::Pressure).filter(|_| has_line);
        let own_torque =
            |i: usize| Some((i, log.own_column(&format!("{}_torque", model.brakes[i].name), Dimension::Torque)?));
        let own_torque = [axle].into_iter().chain(0..count).find_map(own_torque);
        let (demand, columns) = match (self.names_pressures(scenario), self.torque_column.filter(|it| is_wanted(it))) {
            (true, Some(_)) => {
                let error = InputError::new("both a pressure and a torque are to drive the brakes");
                return Err(error.fix("give one of them"));
            }
            (true, _) if !has_line => {
                return Err(InputError::new("a pressure is logged, but the scenario has no line pressure")
                    .fix("describe [pedal] or [air], or give --pressure-column none"));
            }
            (true, _) => (Demand::Pressures, self.pressures(log, scenario, model)?),
            (_, Some(text)) => {
                let named = text.rsplit_once('=').and_then(|(column, name)| {
                    Some((model.brakes.iter().position(|brake| *brake.name == *name.trim())?, column))
                });
                let (axle, column) = named.unwrap_or((axle, text));
                (Demand::Torque(axle), vec![Some(log.table.find(column)?)])
            }
            _ => match (
                own_pressure.filter(|_| self.pressure_columns.is_empty()),
                own_torque.filter(|_| self.torque_column.is_none()),
            ) {
                (Some(column), _) => (Demand::Pressures, vec![Some(column); count]),
                (_, Some((axle, column))) => (Demand::Torque(axle), vec![Some(column)]),
                _ => return Ok(None),
            },
        };
        // An axle that is not measured needs no pressure, since the speed is given.
        if let Some(lacking) = channels.iter().find(|it| demand == Demand::Pressures && columns[it.axle].is_none()) {
            let name = &model.brakes[lacking.axle].name;
            return Err(InputError::new(format!("{} is measured, but its axle has no pressure", lacking.name))
                .fix(format!("add --pressure-column COLUMN={name}")));
        }
        let is_own = |column: &usize| own_pressure == Some(*column) || own_torque.is_some_and(|own| own.1 == *column);
        let own_names = columns.iter().flatten().all(is_own);
        let course = |column: Option<usize>| {
            let values = match (column, demand) {
                (None, _) => return Ok(Points::new()),
                (Some(column), Demand::Pressures) => log.values(column, Dimension::Pressure, self.pressure_unit)?,
                (Some(column), _) => log.values(column, Dimension::Torque, self.torque_unit)?,
            };
            let peak = values.iter().flatten().fold(0.0, |peak: f64, value| peak.max(*value));
            let zero = if own_names { 0.0 } else { DEAD_BAND * peak };
            let point = |&(row, time): &(usize, f64)| values[row].map(|it| (time, if it > zero { it } else { 0.0 }));
            Ok(log.rows.iter().filter_map(point).collect())
        };
        let courses = columns.into_iter().map(course).collect::<Result<_, InputError>>()?;
        Ok(Some(Braking { demand, courses, own_names }))
    }
}
