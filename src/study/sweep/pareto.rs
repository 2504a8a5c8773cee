//! The cases that no other beats on both of two columns.

use super::record::{Figures, Record};
use crate::input::{InputError, nearest};
use crate::scenario::{Cases, Goal};
use crate::study::Outcome;
use crate::units::{Dimension, UnitSystem};

/// About this many of the cases are drawn behind the front.
const MOST_DRAWN: f64 = 2000.0;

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
    /// Those that `pareto` asks for. A column may be named with or without its unit.
    pub(super) fn pair(cases: &Cases, figures: &Figures) -> Result<Option<[Self; 2]>, InputError> {
        let Some([first, second]) = &cases.pareto else { return Ok(None) };
        let keys = cases.axes.iter().map(|axis| Some((axis.key.as_str(), axis.dimension()?)));
        let all = keys.chain(figures.stems.iter().map(|(stem, of)| Some((stem.as_str(), *of))));
        let columns: Vec<_> = all.enumerate().filter_map(|(place, column)| Some((column?, place))).collect();
        let find = |goal: &Goal| {
            let is_it = |((stem, of), _): &&((&str, Dimension), usize)| {
                *stem == goal.column
                    || [UnitSystem::Si, UnitSystem::Us].iter().any(|units| units.column(stem, *of) == goal.column)
            };
            let &((stem, dimension), place) = columns.iter().find(is_it).ok_or_else(|| {
                let near = nearest(&goal.column, columns.iter().map(|((stem, _), _)| *stem));
                let near = near.map_or(String::new(), |stem| format!("did you mean {stem}? "));
                InputError::new(format!("the results have no column of numbers named {}", goal.column))
                    .at(&goal.place)
                    .for_key("sweep.pareto")
                    .fix(format!("{near}name a swept key, or a result such as peak_lining or margin"))
            })?;
            Ok::<_, InputError>(Self { stem: stem.into(), dimension, highest: goal.highest, place })
        };
        Ok(Some([find(first)?, find(second)?]))
    }

    /// SI.
    pub fn value(&self, record: &Record) -> Option<f64> {
        match self.place.checked_sub(record.settings.len()) {
            None => record.settings[self.place],
            Some(place) => record.figure(place),
        }
    }

    /// Lower is better. Results that differ only by rounding are equal.
    fn cost(&self, record: &Record) -> Option<f64> {
        let value = self.value(record)?;
        let value = if self.place < record.settings.len() { value } else { f64::from(value as f32) };
        Some(if self.highest { -value } else { value })
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Pareto {
    pub objectives: [Objective; 2],
    /// In rising order of the first cost, and so in falling order of the second. Of equal cases the first stays.
    front: Vec<([f64; 2], Record)>,
    /// The values of a share of the cases: those that do not pass, and those that do.
    pub drawn: [Vec<[f64; 2]>; 2],
    pub share_drawn: f64,
}

impl Pareto {
    pub(super) fn new(objectives: [Objective; 2], cases: u64) -> Self {
        Self { objectives, front: Vec::new(), drawn: Default::default(), share_drawn: MOST_DRAWN / cases as f64 }
    }

    pub(super) fn add(&mut self, record: &Record) {
        let ([x, y], passes) = (&self.objectives, record.outcome() == Outcome::Pass);
        // Irrational steps favour no row or column of a grid.
        let is_drawn = (record.case as f64 / std::f64::consts::SQRT_2).fract() < self.share_drawn;
        if is_drawn && record.outcome() != Outcome::NoResult {
            self.drawn[usize::from(passes)].extend(x.value(record).zip(y.value(record)).map(<[f64; 2]>::from));
        }
        let Some(costs) = x.cost(record).zip(y.cost(record)).filter(|_| passes).map(<[f64; 2]>::from) else { return };
        let no_dearer = self.front.partition_point(|(known, _)| known[0] <= costs[0]);
        if self.front[..no_dearer].last().is_none_or(|(known, _)| known[1] > costs[1]) {
            let start = self.front.partition_point(|(known, _)| known[0] < costs[0]);
            let beaten = self.front[start..].partition_point(|(known, _)| known[1] >= costs[1]);
            self.front.splice(start..start + beaten, [(costs, record.clone())]);
        }
    }

    pub fn front(&self) -> Vec<Record> {
        self.front.iter().map(|(_, record)| record.clone()).collect()
    }
}
