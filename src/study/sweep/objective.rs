//! A column that a sweep is to make lowest or highest.

use super::record::{Figures, Record};
use crate::input::{InputError, nearest};
use crate::scenario::{Cases, Goal};
use crate::units::{Dimension, UnitSystem};

/// A goal whose column is known to exist.
#[derive(Debug, Clone)]
pub(crate) struct Objective {
    /// The column's name without its unit.
    pub stem: String,
    pub dimension: Dimension,
    pub highest: bool,
    /// Among the swept keys, and then the figures.
    place: usize,
}

impl Objective {
    /// A column may be named with or without its unit.
    pub(super) fn find(goal: &Goal, cases: &Cases, figures: &Figures) -> Result<Self, InputError> {
        let keys = cases.axes.iter().map(|axis| Some((axis.key.as_str(), axis.dimension()?)));
        let all = keys.chain(figures.stems.iter().map(|(stem, of)| Some((stem.as_str(), *of))));
        let columns: Vec<_> = all.enumerate().filter_map(|(place, column)| Some((column?, place))).collect();
        let is_it = |((stem, of), _): &&((&str, Dimension), usize)| {
            *stem == goal.column
                || [UnitSystem::Si, UnitSystem::Us].iter().any(|units| units.column(stem, *of) == goal.column)
        };
        let refuse = |cause: String| InputError::new(cause).at(&goal.place).for_key(goal.key);
        let &((stem, dimension), place) = columns.iter().find(is_it).ok_or_else(|| {
            let near = nearest(&goal.column, columns.iter().map(|((stem, _), _)| *stem));
            let near = near.map_or(String::new(), |stem| format!("did you mean {stem}? "));
            refuse(format!("the results have no column of numbers named {}", goal.column))
                .fix(format!("{near}name a swept key, or a result such as rotor_mass, peak_lining or margin"))
        })?;
        if cases.axes.get(place).is_some_and(|axis| axis.is_duty) {
            let error = refuse(format!("{stem} is a duty, so every design meets all of its values"));
            return Err(error.fix("name a key of the design or a result, or take it out of `duties`"));
        }
        Ok(Self { stem: stem.into(), dimension, highest: goal.highest, place })
    }

    /// Such as "lowest rotor_mass".
    pub fn words(&self) -> String {
        format!("{} {}", if self.highest { "highest" } else { "lowest" }, self.stem)
    }

    /// SI.
    pub fn value(&self, record: &Record) -> Option<f64> {
        match self.place.checked_sub(record.settings.len()) {
            None => record.settings[self.place],
            Some(place) => record.figure(place),
        }
    }

    /// Lower is better. Results that differ only by rounding are equal.
    pub(super) fn cost(&self, record: &Record) -> Option<f64> {
        let value = self.value(record)?;
        let value = if self.place < record.settings.len() { value } else { f64::from(value as f32) };
        Some(if self.highest { -value } else { value })
    }

    /// Gives `record` the value of `other`, if that is worse.
    pub(super) fn take_worse(&self, record: &mut Record, other: &Record) {
        let place = self.place.checked_sub(record.settings.len()).filter(|_| self.cost(other) > self.cost(record));
        if let Some((own, worse)) = place.and_then(|place| record.figures.get_mut(place).zip(other.figure(place))) {
            *own = worse;
        }
    }
}
