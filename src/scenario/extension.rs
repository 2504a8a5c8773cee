//! Scenarios made from another: one for a log to drive, and a file that extends it with some keys changed.

use std::path::Path;

use toml::{Table, Value};

use super::Scenario;
use super::field::Field;
use super::resolved::{self, seen_from};
use crate::input::InputError;

impl Scenario {
    /// Each axle that has a `pressure_column`, with that.
    pub(crate) fn pressure_columns(&self) -> Vec<(String, String)> {
        let axles = self.keys.axles.items.iter();
        axles.filter_map(|(name, axle)| Some((name.to_string(), axle.pressure_column.clone().text()?.into()))).collect()
    }

    pub(crate) fn without_pressure_columns(&self) -> Self {
        let mut plain = self.clone();
        plain.keys.axles.items.iter_mut().for_each(|(_, axle)| axle.pressure_column.clear());
        plain
    }

    /// The same brakes, for pressures that come from outside: no share counts, nor any trace of its own.
    pub(crate) fn under_pressure(&self) -> Result<Self, InputError> {
        let mut driven = self.without_pressure_columns();
        let keys = &mut driven.keys;
        if keys.machine.site.given {
            return Ok(driven);
        }
        keys.axles.items.iter_mut().for_each(|(_, axle)| axle.share.clear());
        let mut settings = Vec::new();
        // Any pedal will do, since a pressure is taken back to the effort that gives it.
        if [&keys.pedal.site, &keys.air.site, &keys.lever.site, &keys.spring.site].iter().all(|site| !site.given) {
            let by_air = keys.axles.items.iter().any(|(_, axle)| axle.brake.chamber_area.is_given());
            let pedal = ("pedal", "{ ratio = 4, master_diameter = '20 mm' }");
            settings.push(if by_air { ("air.max_pressure", "100 psi") } else { pedal });
        }
        if keys.cycle.trace.is_given() {
            let start = keys.cycle.start_temperature.clone();
            keys.cycle.clear();
            keys.cycle.start_temperature = start;
            let stop = "[{ brake_to = '0 m/s', deceleration = '1 m/s^2' }]";
            settings.extend([("cycle.start_speed", "1 m/s"), ("cycle.steps", stop)]);
        }
        settings.into_iter().try_for_each(|(key, value)| driven.set(key, value))?;
        Ok(driven)
    }

    /// A file for `folder` that extends `original` and gives the keys `set`, which this scenario
    /// already holds, and `changes`. It stands alone if a key was removed or a table replaced.
    pub(crate) fn extension(
        &self,
        original: &Path,
        [set, changes]: [&[(String, String)]; 2],
        folder: &Path,
    ) -> Result<String, InputError> {
        let mut changed = self.clone();
        changes.iter().try_for_each(|(key, value)| changed.set(key, value))?;
        // A scenario that only a log can drive does not build alone.
        let built = changed.resolve().map(|mut built| built.toml(folder));
        let text = built.unwrap_or_else(|_| resolved::toml(&mut changed.keys, folder));
        let merges = set.iter().all(|(_, value)| value.trim().chars().next().is_some_and(|first| first != '{'));
        let Some(whole) = text.parse::<Table>().ok().filter(|_| merges) else { return Ok(text) };
        let mut own = Table::new();
        own.insert("extends".into(), seen_from(folder, original).into());
        for (key, _) in set.iter().chain(changes).filter(|(key, _)| !key.starts_with("sweep.")) {
            let path: Vec<_> = key.split('.').map(|name| name.trim().trim_matches('"')).collect();
            // A [cycle] replaces the one that it extends.
            if !copy(&whole, &mut own, if path[0] == "cycle" { &path[..1] } else { &path }) {
                return Ok(text);
            }
        }
        Ok(own.to_string())
    }
}

/// Returns whether `from` has anything at `path`.
fn copy(from: &Table, to: &mut Table, path: &[&str]) -> bool {
    let Some((first, rest)) = path.split_first() else { return false };
    let mut found = false;
    for (name, value) in from.iter().filter(|(name, _)| *first == "*" || name == first) {
        if rest.is_empty() {
            to.insert(name.clone(), value.clone());
            found = true;
        } else if let (Value::Table(from), Value::Table(to)) = (value, to.entry(name).or_insert(Table::new().into())) {
            found |= copy(from, to, rest);
        }
    }
    found
}
