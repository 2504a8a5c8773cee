//! Simulates a scenario with one input changed.

use super::Outcome;
use crate::scenario::{Error, NumericInput, Scenario};
use crate::simulate::{Solver, Summary};
use crate::units::rounded;

#[derive(Debug, Clone)]
pub(crate) struct Trial {
    /// In the input's unit.
    pub number: f64,
    pub result: Result<Summary, Error>,
}

impl Trial {
    pub fn outcome(&self) -> Outcome {
        self.result.as_ref().map_or(Outcome::NoResult, |summary| summary.verdict.into())
    }

    /// Why it is no pass.
    pub fn reason(&self) -> Option<String> {
        self.result.as_ref().map_or_else(|error| Some(error.reason()), |summary| summary.reason.clone())
    }

    /// None unless the whole cycle was driven, since a run that ends early has not reached its peak.
    pub fn complete(&self) -> Option<&Summary> {
        self.result.as_ref().ok().filter(|summary| summary.finding.is_none())
    }
}

pub(super) struct Trials<'a> {
    scenario: &'a Scenario,
    input: &'a NumericInput,
    solver: Solver,
}

impl<'a> Trials<'a> {
    pub fn new(scenario: &'a Scenario, input: &'a NumericInput, solver: Solver) -> Self {
        Self { scenario, input, solver }
    }

    pub fn at(&mut self, number: f64) -> Trial {
        let model = self.scenario.model_with(&[(self.input, number)]).map_err(Error::from);
        Trial { number, result: model.and_then(|model| Ok(model.summary(self.solver)?)) }
    }

    /// By way of the text that a user would give to `--set`.
    pub fn as_typed(&self, number: f64) -> Trial {
        let mut scenario = self.scenario.clone();
        let set = self.input.settings(number).iter().try_for_each(|(key, value)| scenario.set(key, value));
        Trial { number, result: set.map_err(Error::from).and_then(|()| scenario.simulate(self.solver)) }
    }
}

/// `number` rounded up or down at the last of `figures` significant figures of `size`.
pub(super) fn rounded_towards(number: f64, up: bool, size: f64, figures: i32) -> f64 {
    let step = 10f64.powi(size.abs().max(1e-30).log10().floor() as i32 + 1 - figures);
    let steps = rounded(number / step, 13);
    rounded(if up { steps.ceil() } else { steps.floor() } * step, 13)
}
