//! The cases that no other beats on both of two columns.

use super::objective::Objective;
use super::record::Record;
use crate::study::Outcome;

/// About this many of the cases are drawn behind the front.
const MOST_DRAWN: f64 = 2000.0;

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

    /// The `number` of the case or the design picks those that are drawn.
    pub(super) fn add(&mut self, number: u64, record: &Record) {
        let ([x, y], passes) = (&self.objectives, record.outcome() == Outcome::Pass);
        // Irrational steps favour no row or column of a grid.
        let is_drawn = (number as f64 / std::f64::consts::SQRT_2).fract() < self.share_drawn;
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
