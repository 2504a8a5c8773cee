//! The cases that no other beats on both of two columns.

use super::Sweep;
use crate::input::{InputError, nearest};
use crate::scenario::Goal;
use crate::units::Dimension::{self, *};
use crate::units::UnitSystem;

const OF_CASE: [(&str, Dimension); 6] = [
    ("peak_lining", Temperature),
    ("judged", Temperature),
    ("shortfall", Ratio),
    ("margin", TemperatureRise),
    ("longest_stop", Distance),
    ("duration", Time),
];
const OF_AXLE: [(&str, Dimension); 11] = [
    ("peak_lining", Temperature),
    ("judged", Temperature),
    ("peak_rotor_surface", Temperature),
    ("peak_fluid", Temperature),
    ("peak_leading_shoe", Temperature),
    ("margin", TemperatureRise),
    ("time_above_limit", Time),
    ("peak_rotor", Temperature),
    ("lowest_friction", Ratio),
    ("energy", Energy),
    ("wear", Length),
];

/// A goal whose column is known to exist.
#[derive(Debug, Clone)]
pub(crate) struct Objective {
    /// The column's name without its unit.
    pub stem: String,
    pub dimension: Dimension,
    pub highest: bool,
}

impl Objective {
    /// Those that `pareto` asks for. A column may be named with or without its unit.
    pub fn pair(sweep: &Sweep) -> Result<Option<[Self; 2]>, InputError> {
        let Some([first, second]) = &sweep.cases.pareto else { return Ok(None) };
        let keys = sweep.cases.axes.iter().filter_map(|axis| Some((axis.key.clone(), axis.dimension()?)));
        let of_axles =
            sweep.axle_names.iter().flat_map(|axle| OF_AXLE.map(|(stem, of)| (format!("{axle}_{stem}"), of)));
        let columns: Vec<_> = keys.chain(OF_CASE.map(|(stem, of)| (stem.to_owned(), of))).chain(of_axles).collect();
        let find = |goal: &Goal| {
            let is_it = |(stem, of): &&(String, Dimension)| {
                *stem == goal.column
                    || [UnitSystem::Si, UnitSystem::Us].iter().any(|units| units.column(stem, *of) == goal.column)
            };
            let (stem, dimension) = columns.iter().find(is_it).cloned().ok_or_else(|| {
                let near = nearest(&goal.column, columns.iter().map(|(stem, _)| stem.as_str()));
                let near = near.map_or(String::new(), |stem| format!("did you mean {stem}? "));
                InputError::new(format!("the results have no column of numbers named {}", goal.column))
                    .at(&goal.place)
                    .for_key("sweep.pareto")
                    .fix(format!("{near}name a swept key, or a result such as peak_lining or margin"))
            })?;
            Ok::<_, InputError>(Self { stem, dimension, highest: goal.highest })
        };
        Ok(Some([find(first)?, find(second)?]))
    }

    /// Lower is better.
    pub fn cost(&self, value: f64) -> f64 {
        if self.highest { -value } else { value }
    }
}

/// In rising order of the first cost, and so in falling order of the second. Of equal cases the first stays.
#[derive(Debug)]
pub(crate) struct Front<T>(pub Vec<([f64; 2], T)>);

impl<T> Front<T> {
    pub fn offer(&mut self, costs: [f64; 2], item: impl FnOnce() -> T) {
        let no_dearer = self.0.partition_point(|(known, _)| known[0] <= costs[0]);
        if self.0[..no_dearer].last().is_some_and(|(known, _)| known[1] <= costs[1]) {
            return;
        }
        let start = self.0.partition_point(|(known, _)| known[0] < costs[0]);
        let beaten = self.0[start..].partition_point(|(known, _)| known[1] >= costs[1]);
        self.0.splice(start..start + beaten, [(costs, item())]);
    }
}
