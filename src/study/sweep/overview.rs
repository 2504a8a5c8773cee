//! What a sweep came to, gathered case by case in bounded memory.

use std::time::{Duration, Instant};

use super::cases::Sweep;
use super::choice::Choice;
use super::cross_check::CrossCheck;
use super::designs::Designs;
use super::digest::Digest;
use super::lowest::{Lowest, Rank};
use super::map::{MapAxis, MapValues, SweepMap};
use super::pareto::Pareto;
use super::record::Record;
use super::tolerance::Tolerance;
use crate::scenario::{Axis, Role};
use crate::simulate::{Solver, Summary, WarningKind};
use crate::study::Outcome;
use crate::units::{Dimension, celsius};

/// How many of the cases nearest the limit are cross-checked.
const NEAREST: usize = 4;

/// How many cases each result can hold.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Room {
    /// A sweep with more gets a digest.
    pub spreadsheet: u64,
    pub records: usize,
    pub glimpses: usize,
    /// Of the glimpses' different outcomes and reasons.
    pub reasons: usize,
}

/// The least that shows how a case stands. Its figures are NaN without a result.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Glimpse {
    pub case: u32,
    /// Its place in [`Overview::reasons`].
    pub reason: u8,
    pub margin: f32,
    pub judged_c: f32,
}

/// A kind of warning: the first case with it, its text there, and how many cases have it.
#[derive(Debug, Clone)]
pub(crate) struct Warned {
    kind: String,
    pub case: u64,
    pub message: String,
    pub cases: u64,
}

#[derive(Debug, Clone)]
pub(crate) struct Overview {
    pub map: SweepMap,
    pub tolerance: Option<Tolerance>,
    pub pareto: Option<Pareto>,
    pub digest: Option<Digest>,
    /// Both only with a goal.
    pub designs: Option<Designs>,
    pub choice: Option<Choice>,
    /// The worst cases, and those of the best passes.
    records: [Lowest<Record>; 2],
    /// Of the worst cases or, with a goal, of the best designs.
    pub glimpses: Lowest<Glimpse>,
    /// The first four, one for each outcome, stand in when the list is full.
    pub reasons: Vec<(Outcome, String)>,
    pub worst: Option<(u64, Summary)>,
    /// The first case without a result, and why.
    pub first_unsolved: Option<(u64, String)>,
    pub warnings: Vec<Warned>,
    /// On keys that have no effect.
    pub notes: Vec<String>,
    pub cross_check: Option<CrossCheck>,
    /// The version that solved the cases, if it is an earlier one.
    pub solved_by: Option<String>,
    most_reasons: usize,
    first_solved: Option<u64>,
    /// The worst case so far, with its badness.
    baddest: Option<(u64, (bool, Outcome, f64))>,
    nearest: Lowest<u64>,
}

impl Overview {
    pub fn new(sweep: &Sweep, room: Room) -> Self {
        let cases = &sweep.cases;
        let stand_in = |outcome| (outcome, if outcome == Outcome::Pass { "" } else { "see sweep.csv" }.to_owned());
        Self {
            map: SweepMap::new(cases.axes.iter().map(map_axis).collect(), sweep.goal.is_some()),
            designs: sweep.goal.clone().map(Designs::new),
            choice: None,
            tolerance: cases.sampling.map(Tolerance::new),
            pareto: sweep.objectives.clone().map(|objectives| Pareto::new(objectives, cases.count / cases.duties)),
            digest: (cases.count > room.spreadsheet).then(|| Digest::new(&cases.axes)),
            records: [room.records, room.records / 2].map(Lowest::new),
            glimpses: Lowest::new(room.glimpses),
            reasons: [Outcome::Pass, Outcome::Incomplete, Outcome::NoResult, Outcome::Fail].map(stand_in).into(),
            worst: None,
            first_unsolved: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            cross_check: None,
            solved_by: None,
            most_reasons: room.reasons,
            first_solved: None,
            baddest: None,
            nearest: Lowest::new(NEAREST),
        }
    }

    /// Cases must come in order.
    pub fn add(&mut self, sweep: &Sweep, record: &Record) {
        let (figures, case, outcome) = (&sweep.figures, record.case, record.outcome());
        self.map.record(
            &record.indices,
            outcome,
            &figures.against_limits(record).collect::<Vec<_>>(),
            &sweep.axle_names,
        );
        self.tolerance.iter_mut().for_each(|tolerance| tolerance.add(record, figures));
        self.digest.iter_mut().for_each(|digest| digest.add(record, &sweep.cases.axes, figures));

        let margin = record.figure(figures.margin);
        let rank = (Outcome::Fail as u8 - outcome as u8, margin.unwrap_or(0.0) as f32, 0.0);
        self.records[0].offer(rank, || record.clone());
        if let Some(mut designs) = self.designs.take() {
            designs.add(sweep, record);
            if let Some(design) = &designs.latest {
                self.map.record_design(&design.record.indices, design.record.outcome(), design.margin_k);
                self.add_design(sweep, &design.record, &designs.cases, [design.rank; 2]);
            }
            self.designs = Some(designs);
        } else {
            self.add_design(sweep, record, std::slice::from_ref(record), [rank, (0, -rank.1, 0.0)]);
        }

        let Some(margin) = margin else {
            self.first_unsolved.get_or_insert_with(|| (case, record.reason.clone()));
            return;
        };
        self.first_solved.get_or_insert(case);
        let kinds = || record.warnings.split_whitespace();
        self.warnings.iter_mut().for_each(|known| known.cases += u64::from(kinds().any(|kind| kind == known.kind)));
        for kind in kinds() {
            if self.warnings.iter().all(|known| known.kind != kind) {
                self.warnings.push(Warned {
                    kind: kind.into(),
                    case,
                    message: format!("{kind}; see the warnings column."),
                    cases: 1,
                });
            }
        }
        // A cycle that could not be driven is worse than any that was, though it may have ended cool.
        let badness = (record.has_finding, outcome, -margin);
        if self.baddest.is_none_or(|(_, worst)| badness > worst) {
            self.baddest = Some((case, badness));
        }
        if !record.has_finding {
            self.nearest.offer((0, margin.abs() as f32, 0.0), || case);
        }
    }

    /// `whole` stands for all of its `cases`. The ranks are for the page, and for a pass in the workbook.
    fn add_design(&mut self, sweep: &Sweep, whole: &Record, cases: &[Record], [on_page, as_pass]: [Rank; 2]) {
        self.pareto.iter_mut().for_each(|pareto| pareto.add(whole.case / sweep.cases.duties, whole));
        for record in cases {
            let outcome = record.outcome();
            if whole.outcome() == Outcome::Pass {
                self.records[1].offer(as_pass, || record.clone());
            }
            self.glimpses.offer(on_page, || {
                let known = self.reasons.iter().position(|known| known.0 == outcome && known.1 == record.reason);
                let reason = match known {
                    Some(place) => place,
                    None if self.reasons.len() >= self.most_reasons => outcome as usize,
                    None => {
                        self.reasons.push((outcome, record.reason.clone()));
                        self.reasons.len() - 1
                    }
                };
                let [margin, judged] = [sweep.figures.margin, sweep.figures.judged].map(|place| record.figure(place));
                let [margin, judged_c] = [margin, judged.map(celsius)].map(|figure| figure.unwrap_or(f64::NAN) as f32);
                Glimpse { case: record.case as u32, reason: reason as u8, margin, judged_c }
            });
        }
    }

    /// After the last case. Records hold little text, so the few cases that are quoted are solved again.
    pub fn complete(&mut self, sweep: &Sweep, solver: Solver) {
        self.records.iter_mut().for_each(Lowest::settle);
        self.glimpses.settle();
        self.nearest.settle();
        self.digest.iter_mut().flat_map(|digest| &mut digest.kept).for_each(|(_, kept)| kept.settle());
        self.notes = self.first_solved.map(|case| sweep.cases.notes_on_unused(case)).unwrap_or_default();
        let solve = |case: u64| Some((case, sweep.cases.builder().model(case).ok()?.summary(solver).ok()?));
        self.worst = self.baddest.and_then(|(case, _)| solve(case));
        self.designs.iter_mut().for_each(|designs| designs.ranked.settle());
        self.choice = self.designs.as_ref().and_then(|designs| Choice::find(sweep, designs, solver, None));
        let mut latest = self.worst.clone();
        for warned in &mut self.warnings {
            latest = latest.filter(|(case, _)| *case == warned.case).or_else(|| solve(warned.case));
            let mut warnings = latest.iter().flat_map(|(_, summary)| &summary.warnings);
            if let Some(warning) = warnings.find(|each| each.kind.as_str() == warned.kind) {
                warned.message = warning.to_string();
            }
        }
    }

    /// After `complete`, solves the best design and the decisive cases again with the reference solver, within `time`.
    pub fn check(&mut self, sweep: &Sweep, solver: Solver, threads: usize, time: Duration) {
        if solver == Solver::Reference || time.is_zero() {
            return;
        }
        let start = Instant::now();
        self.choice =
            self.designs.as_ref().and_then(|designs| Choice::find(sweep, designs, solver, Some((threads, time))));
        self.cross_check = Some(CrossCheck::until(sweep, &self.decisive_cases(), threads, (start, time)));
    }

    /// In order: those of the best passes, and as many of the worst as there is then room for.
    pub fn records(&self) -> Vec<Record> {
        let ([worst, best], mut kept) = (&self.records, std::collections::BTreeMap::new());
        for record in best.iter().chain(worst.iter()) {
            if kept.len() < worst.iter().len() {
                kept.insert(record.case, record.clone());
            }
        }
        kept.into_values().collect()
    }

    /// The worst case, and then those nearest the limit.
    fn decisive_cases(&self) -> Vec<u64> {
        let worst = self.baddest.map(|(case, _)| case);
        worst.into_iter().chain(self.nearest.iter().copied().filter(|case| Some(*case) != worst)).collect()
    }

    pub fn cases_with(&self, kind: WarningKind) -> u64 {
        self.warnings.iter().find(|warned| warned.kind == kind.as_str()).map_or(0, |warned| warned.cases)
    }
}

#[cfg(test)]
impl Overview {
    /// From each case's `peak` in °C, against a limit of 200 °C.
    pub fn made_up(sweep: &Sweep, room: Room, peak: impl Fn(u64) -> f64) -> Self {
        use super::record::Ending;
        let mut overview = Self::new(sweep, room);
        for case in 0..sweep.case_count() {
            let ending = if peak(case) > 200.0 { Ending::Fail } else { Ending::Pass };
            let mut record =
                [Record { ending, figures: vec![peak(case) + 273.15; sweep.figures.stems.len()], ..Record::default() }];
            record[0].figures[sweep.figures.margin] = 200.0 - peak(case);
            Record::number(&mut record, case, &sweep.cases);
            overview.add(sweep, &record[0]);
        }
        overview.complete(sweep, Solver::Fast);
        overview
    }
}

/// Keys that move together take one side of the map between them.
fn map_axis(axis: &Axis) -> MapAxis {
    let count = axis.len();
    let (key, values) = match axis.role {
        Role::Leads => (axis.key.as_str(), map_values(axis)),
        Role::LeadsRows if axis.key == "name" => ("Case", map_values(axis)),
        Role::LeadsRows => {
            ("Row of the table of cases", MapValues::Names((1..=count).map(|row| row.to_string()).collect()))
        }
        Role::LeadsSamples => {
            ("Sample", MapValues::Spaced { of: Dimension::Ratio, from: 1.0, to: count as f64, count })
        }
        Role::Follows => (axis.key.as_str(), MapValues::Names(vec![String::new()])),
    };
    MapAxis { key: key.to_owned(), values, is_duty: axis.is_duty }
}

fn map_values(axis: &Axis) -> MapValues {
    let count = axis.len();
    let Some(of) = axis.dimension() else {
        return MapValues::Names((0..count).map(|i| axis.label(i)).collect());
    };
    let number = |i: usize| axis.quantity(i).map_or(f64::NAN, |quantity| quantity.si());
    match axis.is_spaced() {
        true => MapValues::Spaced { of, from: number(0), to: number(count - 1), count },
        false => MapValues::Listed { of, numbers: (0..count).map(number).collect() },
    }
}
