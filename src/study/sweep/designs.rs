//! Joins each design's duties into one result, and ranks the designs by the sweep's goal.
//!
//! Duties change fastest, so a design's cases follow each other. Without duties, each case is a design.

use super::cases::Sweep;
use super::lowest::{Lowest, Rank};
use super::objective::Objective;
use super::record::{Figures, Record};
use crate::study::Outcome;

/// The winner, the runners-up, and some to take their places if the reference solver rejects them.
const RANKED: usize = 12;

#[derive(Debug, Clone)]
pub(crate) struct Design {
    /// That of the duty which governs, but with each figure's worst value in any duty.
    pub record: Record,
    /// The least of any lining in any duty; NaN without a result.
    pub margin_k: f64,
    pub(super) rank: Rank,
}

impl Design {
    /// Whether it passes, and has a value for the goal.
    pub fn is_eligible(&self) -> bool {
        self.rank.0 == 0
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Designs {
    pub goal: Objective,
    pub passed: u64,
    /// Those that pass by the goal, and then the others by how near they come.
    pub ranked: Lowest<Design>,
    /// Of the latest design.
    pub(super) cases: Vec<Record>,
    /// Once all of those are there.
    pub latest: Option<Design>,
}

impl Designs {
    pub(super) fn new(goal: Objective) -> Self {
        Self { goal, passed: 0, ranked: Lowest::new(RANKED), cases: Vec::new(), latest: None }
    }

    pub(super) fn add(&mut self, sweep: &Sweep, record: &Record) {
        if self.latest.take().is_some() {
            self.cases.clear();
        }
        self.cases.push(record.clone());
        if (self.cases.len() as u64) < sweep.cases.duties {
            return;
        }
        let figures = &sweep.figures;
        let harder = |most, next| if severity(next, figures) > severity(most, figures) { next } else { most };
        let mut record = self.cases.iter().fold(&self.cases[0], harder).clone();
        self.cases.iter().filter(|_| self.cases.len() > 1).for_each(|other| figures.take_worse(&mut record, other));
        let utilisation = record.figure(figures.utilisation).unwrap_or(0.0) as f32;
        for goal in sweep.objectives.iter().flatten().chain([&self.goal]) {
            self.cases.iter().for_each(|other| goal.take_worse(&mut record, other));
        }
        let margin_k = self.cases.iter().filter_map(|case| case.figure(figures.margin)).fold(f64::NAN, f64::min);
        let rank = match (record.outcome(), self.goal.cost(&record)) {
            (Outcome::Pass, Some(cost)) => (0, cost as f32, -margin_k as f32),
            (Outcome::Pass, None) => (1, utilisation, -margin_k as f32),
            (Outcome::NoResult, _) => (4, 0.0, 0.0),
            _ => (2 + u8::from(record.has_finding), utilisation, -margin_k as f32),
        };
        self.passed += u64::from(record.outcome() == Outcome::Pass);
        let design = self.latest.insert(Design { record, margin_k, rank });
        self.ranked.offer(rank, || design.clone());
    }
}

/// The duty for which this is greatest governs.
fn severity(record: &Record, figures: &Figures) -> (Outcome, bool, Option<f64>, Option<f64>) {
    let [utilisation, margin] = [figures.utilisation, figures.margin].map(|place| record.figure(place));
    (record.outcome(), record.has_finding, utilisation, margin.map(|margin| -margin))
}
