//! Moves each input down and up in turn, and ranks them by how far the peak moves.

use rayon::prelude::*;

use super::trial::{Trial, Trials};
use crate::scenario::{Error, NumericInput, Scenario};
use crate::simulate::{Solver, Summary};
use crate::units::{Dimension, rounded};

/// How far each input is moved, either way.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Nudge {
    pub percent: f64,
    /// For temperatures, whose zero is arbitrary.
    pub kelvin: f64,
}

pub(crate) struct Sensitivity {
    pub nudge: Nudge,
    pub base: Summary,
    /// The widest swing first.
    pub effects: Vec<Effect>,
    /// The keys that the percentage cannot move: zeros and small counts.
    pub unmoved: Vec<String>,
}

pub(crate) struct Effect {
    pub input: NumericInput,
    /// With the input lowered, and raised.
    pub trials: [Trial; 2],
    /// Of the hottest lining's peak, in kelvin. None if the run is invalid, or ends early when the scenario does not.
    pub changes: [Option<f64>; 2],
}

impl Effect {
    /// The range of the peak over the two trials and the scenario itself.
    pub fn swing(&self) -> f64 {
        let changes = || self.changes.iter().flatten().copied();
        changes().fold(0.0, f64::max) - changes().fold(0.0, f64::min)
    }

    /// Whether a change that the scenario survives ends the run early.
    pub fn ends_early(&self) -> bool {
        self.trials.iter().zip(self.changes).any(|(trial, change)| trial.result.is_ok() && change.is_none())
    }
}

impl Sensitivity {
    pub fn new(scenario: &Scenario, nudge: Nudge, solver: Solver) -> Result<Self, Error> {
        let base = scenario.simulate(solver)?;
        let inputs = scenario.numeric_inputs()?.into_iter().filter(|input| is_physical(&input.key));
        let (unmoved, inputs): (Vec<_>, Vec<_>) =
            inputs.partition(|input| nudge.moved(input, -1.0) == nudge.moved(input, 1.0));
        let effect = |input: NumericInput| {
            let mut runs = Trials::new(scenario, &input, solver);
            let trials = [-1.0, 1.0].map(|sign| runs.at(nudge.moved(&input, sign)));
            let changes = trials.each_ref().map(|trial| {
                let run = if base.finding.is_some() { trial.result.as_ref().ok() } else { trial.complete() };
                run.map(|run| limiting_peak(run, &base) - limiting_peak(&base, &base))
            });
            Effect { input, trials, changes }
        };
        let mut effects: Vec<_> = inputs.into_par_iter().map(effect).collect();
        effects.sort_by(|a, b| b.ends_early().cmp(&a.ends_early()).then(b.swing().total_cmp(&a.swing())));
        Ok(Self { nudge, base, effects, unmoved: unmoved.into_iter().map(|input| input.key).collect() })
    }
}

impl Nudge {
    fn moved(self, input: &NumericInput, sign: f64) -> f64 {
        let (start, part) = (&input.start, self.percent / 100.0);
        let number = match start.dimension {
            Dimension::Temperature => start.unit.number_of(start.si() + sign * self.kelvin),
            _ if input.is_whole() => start.number + sign * (part * start.number).round(),
            _ => start.number * (1.0 + sign * part),
        };
        rounded(number, 12)
    }
}

/// Not a limit, nor a setting of the solver or of a file's reading.
fn is_physical(key: &str) -> bool {
    let tables = ["model.", "limits.", "output.", "design.", "cycle.criteria."];
    let endings = ["_temperature", "lining.max_pressure", "max_rubbing_speed", "wear_rate", "_noise", "longest_gap"];
    key.ends_with(".start_temperature")
        || !(tables.iter().any(|table| key.starts_with(table)) || endings.iter().any(|ending| key.ends_with(ending)))
}

/// The peak of the linings that share the limit of the one with the least margin in `base`. A hotter
/// lining with a higher limit does not decide the verdict.
fn limiting_peak(run: &Summary, base: &Summary) -> f64 {
    let limit = base.critical_axle().map(|axle| axle.limit_c);
    let alike = run.axles.iter().zip(&base.axles).filter(|(_, base)| Some(base.limit_c) == limit);
    alike.fold(f64::NEG_INFINITY, |peak, (axle, _)| peak.max(axle.judged_c))
}
