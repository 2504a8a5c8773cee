//! What a sweep came to, gathered case by case in constant memory.

use std::collections::BTreeSet;

use super::mark::bit;
use super::{CrossCheck, MapAxis, MapValues, Mark, Outcome, Sweep, SweepMap};
use crate::scenario::{Axis, Error, Role};
use crate::simulate::{Solver, Summary, Warning, WarningKind};
use crate::units::UnitSystem;

/// How many of the cases nearest the limit are cross-checked.
const NEAREST: usize = 4;

#[derive(Debug, Clone)]
pub(crate) struct Worst {
    pub case: u64,
    pub summary: Summary,
}

#[derive(Debug, Clone)]
pub(crate) struct Overview {
    pub map: SweepMap,
    pub worst: Option<Worst>,
    /// The first case without a result, and why.
    pub first_unsolved: Option<(u64, String)>,
    /// For each kind of warning: the first case with it, its text there, and how many cases have it.
    pub warnings: Vec<(u64, Warning, u64)>,
    /// On keys that have no effect.
    pub notes: Vec<String>,
    pub cross_check: Option<CrossCheck>,
    /// The version that solved the cases, if it is an earlier one.
    pub solved_by: Option<String>,
    notable: Notable,
    indices: Vec<usize>,
}

/// The cases that the summary speaks of.
#[derive(Debug, Clone, Default)]
struct Notable {
    first_solved: Option<u64>,
    first_unsolved: Option<u64>,
    /// With its badness.
    worst: Option<(u64, (bool, Outcome, f64))>,
    /// With the size of their margins, smallest first.
    nearest: Vec<(u64, f64)>,
    /// For each kind of warning: the first case with it, and how many have it.
    warned: [(Option<u64>, u64); u32::BITS as usize],
}

impl Notable {
    fn record(&mut self, case: u64, mark: &Mark) {
        if mark.outcome() == Outcome::NoResult {
            self.first_unsolved.get_or_insert(case);
            return;
        }
        self.first_solved.get_or_insert(case);
        for bit in mark.warnings() {
            let (first, count) = &mut self.warned[bit];
            first.get_or_insert(case);
            *count += 1;
        }
        // A cycle that could not be driven is worse than any that was, though it may have ended cool.
        let badness = (mark.has_finding, mark.outcome(), -mark.margin_k);
        if self.worst.is_none_or(|(_, worst)| badness > worst) {
            self.worst = Some((case, badness));
        }
        let place = self.nearest.partition_point(|(_, nearer)| *nearer <= mark.margin_k.abs());
        if place < NEAREST && !mark.has_finding {
            self.nearest.insert(place, (case, mark.margin_k.abs()));
            self.nearest.truncate(NEAREST);
        }
    }
}

impl Overview {
    pub fn new(sweep: &Sweep, units: UnitSystem) -> Self {
        let axes = sweep.cases.axes.iter().map(|axis| map_axis(axis, units));
        Self {
            map: SweepMap::new(axes.collect()),
            worst: None,
            first_unsolved: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            cross_check: None,
            solved_by: None,
            notable: Notable::default(),
            indices: Vec::new(),
        }
    }

    /// Takes the marks of the cases from `first` on. Cases must come in order.
    pub fn record(&mut self, sweep: &Sweep, first: u64, mut marks: &[u8]) {
        let (mut case, mut mark) = (first, Mark::default());
        while mark.read(&mut marks).is_some() {
            sweep.cases.indices(case, &mut self.indices);
            self.map.record_mark(&self.indices, &mark, &sweep.axle_names);
            self.notable.record(case, &mark);
            case += 1;
        }
    }

    /// After the last case. Marks hold no text, so the few cases that are quoted are solved again.
    pub fn complete(&mut self, sweep: &Sweep, solver: Solver) {
        let Notable { first_solved, first_unsolved, worst, warned, .. } = self.notable;
        self.notes = first_solved.map(|case| sweep.cases.notes_on_unused(case)).unwrap_or_default();
        let worst = worst.map(|(case, _)| case);
        let quoted: BTreeSet<_> =
            warned.iter().map(|(first, _)| *first).chain([worst, first_unsolved]).flatten().collect();
        for case in quoted {
            let model = sweep.cases.builder().model(case).map_err(Error::from);
            let summary = match model.and_then(|model| Ok(model.summary(solver)?)) {
                Ok(summary) => summary,
                Err(error) => {
                    self.first_unsolved.get_or_insert((case, error.reason()));
                    continue;
                }
            };
            for warning in &summary.warnings {
                let (first, count) = warned[bit(warning.kind)];
                if first == Some(case) && self.warnings.iter().all(|(_, known, _)| known.kind != warning.kind) {
                    self.warnings.push((case, warning.clone(), count));
                }
            }
            if worst == Some(case) {
                self.worst = Some(Worst { case, summary });
            }
        }
    }

    /// The worst case, and then those nearest the limit.
    pub fn decisive_cases(&self) -> Vec<u64> {
        let worst = self.notable.worst.map(|(case, _)| case);
        let nearest = self.notable.nearest.iter().map(|(case, _)| *case).filter(|case| Some(*case) != worst);
        worst.into_iter().chain(nearest).collect()
    }

    pub fn cases_with(&self, kind: WarningKind) -> u64 {
        self.notable.warned[bit(kind)].1
    }
}

/// Keys that move together take one side of the map between them.
fn map_axis(axis: &Axis, units: UnitSystem) -> MapAxis {
    let count = axis.len();
    let (key, values) = match axis.role {
        Role::Leads => (axis.key.as_str(), map_values(axis, units)),
        Role::LeadsRows if axis.key == "name" => ("Case", map_values(axis, units)),
        Role::LeadsRows => {
            ("Row of the table of cases", MapValues::Names((1..=count).map(|row| row.to_string()).collect()))
        }
        Role::LeadsSamples => {
            ("Sample", MapValues::Spaced { symbol: String::new(), from: 1.0, to: count as f64, count })
        }
        Role::Follows => (axis.key.as_str(), MapValues::Names(vec![String::new()])),
    };
    MapAxis { key: key.to_owned(), values }
}

fn map_values(axis: &Axis, units: UnitSystem) -> MapValues {
    let count = axis.len();
    let Some(dimension) = axis.dimension() else {
        return MapValues::Names((0..count).map(|i| axis.label(i)).collect());
    };
    let (unit, symbol) = (units.unit(dimension), units.symbol(dimension).to_owned());
    let number = |i: usize| axis.quantity(i).map_or(f64::NAN, |quantity| unit.number_of(quantity.si()));
    match axis.is_spaced() {
        true => MapValues::Spaced { symbol, from: number(0), to: number(count - 1), count },
        false => MapValues::Listed { symbol, numbers: (0..count).map(number).collect() },
    }
}
