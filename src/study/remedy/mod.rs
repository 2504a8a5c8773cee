//! The changes that would each make a scenario pass.

mod lever;

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::trial::rounded_towards;
use crate::scenario::{NumericInput, Scenario};
use crate::simulate::{Cause, Model, Solver, Summary, is_close};
use crate::units::rounded;
use lever::Lever;

/// The parts of a lever's travel that are tried in turn. Too much of a change can fail as well as too little.
const SCAN: [f64; 3] = [1.0, 0.5, 0.25];
/// Bisection ends at this part of the value.
const PRECISION: f64 = 0.004;
/// Of those to the brake, and of those to the job.
const MOST_REMEDIES: [usize; 2] = [4, 2];
/// So much work is done whatever the clock says, so that a short duty always gets the same advice.
const LEAST_STEPS: u64 = 20_000;
/// The rounding of a change may move the balance between the axles this much.
const SAME_BALANCE: f64 = 1.01;

pub(crate) struct Remedies {
    /// Changes to the brake first, then those to the job; of each, the smallest first.
    pub found: Vec<Remedy>,
    /// How many changes were searched, and how many more there was no time for.
    pub tried: usize,
    pub untried: usize,
}

pub(crate) struct Remedy {
    pub lever: Lever,
    /// One for each of the lever's inputs, as a user would type it.
    pub numbers: Vec<f64>,
    /// Whether it moves braking rearwards, in a scenario that cannot tell how near the rear wheels are to locking.
    pub risks_rear_lock: bool,
    /// With the change made.
    pub summary: Summary,
}

impl Remedy {
    pub fn changes(&self) -> impl Iterator<Item = (&NumericInput, f64)> {
        self.lever.inputs.iter().map(|(input, _)| input).zip(self.numbers.iter().copied())
    }

    /// Of the leading input.
    pub fn factor(&self) -> f64 {
        self.changes().next().map_or(1.0, |(input, number)| number / input.start.number)
    }

    pub fn settings(&self) -> Vec<(String, String)> {
        self.changes().flat_map(|(input, number)| input.settings(number)).collect()
    }
}

pub(crate) struct Search<'a> {
    scenario: &'a Scenario,
    base: &'a Summary,
    model: Model,
    levers: Vec<Lever>,
    deadline: Instant,
    steps: AtomicU64,
}

impl<'a> Search<'a> {
    /// None if no change of design could better `base`, the scenario's own result. No trial starts after `time`.
    pub fn new(scenario: &'a Scenario, base: &'a Summary, time: Duration) -> Option<Self> {
        let mendable = |cause: &Cause| {
            !matches!(cause, Cause::NotJudged(_) | Cause::Ignored(_) | Cause::NoBraking | Cause::Log(_))
        };
        let model = base.causes.iter().any(mendable).then(|| scenario.model_with(&[]).ok())??;
        let levers = lever::levers(scenario, &model, base);
        Some(Self { scenario, base, model, levers, deadline: Instant::now() + time, steps: AtomicU64::new(0) })
    }

    pub fn changes(&self) -> u64 {
        self.levers.len() as u64
    }

    /// Calls `tick` as each change has been tried.
    pub fn run(self, tick: impl Fn() + Sync) -> Remedies {
        let search = |(i, lever)| (self.has_time().then(|| (i, self.least_change(lever))), tick()).0;
        let mut tried: Vec<_> = self.levers.iter().enumerate().par_bridge().filter_map(search).collect();
        let (count, size) =
            (tried.len(), |remedy: &Option<Remedy>| remedy.as_ref().map_or(0.0, |it| it.factor().ln().abs()));
        tried.sort_by(|(i, a), (j, b)| size(a).total_cmp(&size(b)).then(i.cmp(j)));
        let (job, brake): (Vec<_>, Vec<_>) =
            tried.into_iter().filter_map(|(_, remedy)| remedy).partition(|it| it.lever.of_job);
        let found = brake.into_iter().take(MOST_REMEDIES[0]).chain(job.into_iter().take(MOST_REMEDIES[1])).collect();
        Remedies { found, tried: count, untried: self.levers.len() - count }
    }

    fn has_time(&self) -> bool {
        self.steps.load(Ordering::Relaxed) + self.base.solver_steps < LEAST_STEPS || Instant::now() < self.deadline
    }

    /// Whether a result passes by more than the solver's error, in all that the scenario can judge.
    fn clears(&self, model: &Model, summary: &Summary) -> bool {
        self.steps.fetch_add(summary.solver_steps, Ordering::Relaxed);
        let open_anyway = |cause| matches!(cause, &Cause::NotJudged(_)) && self.base.causes.contains(cause);
        summary.causes.iter().all(open_anyway) && !is_close(model, summary)
    }

    fn moves_braking_rearwards(&self, model: &Model) -> bool {
        let (before, after) = (self.model.vehicle.rear_use(), model.vehicle.rear_use());
        before.into_iter().zip(after).any(|(before, after)| after > SAME_BALANCE * before)
    }

    fn least_change(&self, lever: &Lever) -> Option<Remedy> {
        let knows_loads = self.model.vehicle.load_transfer.is_some();
        let build = |changes: &[(&NumericInput, f64)]| {
            self.scenario.model_with(changes).ok().filter(|model| !(knows_loads && self.moves_braking_rearwards(model)))
        };
        let works = |factor: f64| {
            build(&lever.at(factor).collect::<Vec<_>>())
                .is_some_and(|model| model.once(Solver::Fast).is_ok_and(|summary| self.clears(&model, &summary)))
        };
        let mut scan =
            SCAN.into_iter().take_while(|part| *part == 1.0 || self.has_time()).map(|part| lever.furthest.powf(part));
        let (mut short, mut enough) = (1.0_f64, scan.find(|factor| works(*factor))?);
        while (enough - short).abs() > PRECISION * enough && self.has_time() {
            let middle = short.midpoint(enough);
            *if works(middle) { &mut enough } else { &mut short } = middle;
        }
        // The leading input is rounded onwards, and the others follow from that.
        let (leader, exact) = lever.at(enough).next()?;
        let further = rounded_towards(exact, exact > leader.start.number, exact, 3) / leader.start.number;
        let further = match lever.inputs[0].1 {
            lever::Follows::Power(power) => further.powf(1.0 / power),
            lever::Follows::Partly(part) => 1.0 + (further - 1.0) / part,
        };
        let within = further.ln().abs() <= lever.furthest.ln().abs() + 1e-9;
        [(further, 3), (enough, 5)].into_iter().skip(usize::from(!within)).find_map(|(factor, figures)| {
            let changes: Vec<_> = lever.at(factor).map(|(input, number)| (input, rounded(number, figures))).collect();
            let model = build(&changes)?;
            let summary = model.summary(Solver::Fast).ok().filter(|summary| self.clears(&model, summary))?;
            let (numbers, risks_rear_lock) =
                (changes.iter().map(|change| change.1).collect(), self.moves_braking_rearwards(&model));
            Some(Remedy { lever: lever.clone(), numbers, risks_rear_lock, summary })
        })
    }
}
