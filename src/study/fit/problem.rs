//! The values that suit some logs best: each log has the same weight, and errors count by Huber's loss.

use nalgebra::DVector;
use rayon::prelude::*;

use super::experiment::{Experiment, Prediction};
use super::parameter::Parameter;
use super::score::spike_limit;
use super::search::{self, Care};
use super::uncertainty::{self, Estimate};
use crate::scenario::Error;

/// The search is repeated until no spike limit moves by more than this ratio.
const SAME_LIMIT: f64 = 0.8;
const MOST_ROUNDS: usize = 5;

/// It knows nothing of other logs, or of readings after `until`.
pub(super) struct Problem<'a> {
    pub parameters: &'a [Parameter],
    pub experiments: Vec<&'a Experiment>,
    pub until: f64,
}

/// Model less measurement, for each log, channel and reading.
type Errors = Vec<Vec<Vec<f64>>>;

/// Its square is Huber's loss: e² up to the limit, and a straight line beyond.
fn huber(error: f64, limit: f64) -> f64 {
    if error.abs() <= limit { error } else { (limit * (2.0 * error.abs() - limit)).sqrt().copysign(error) }
}

/// For each channel of each log in turn.
fn limits(errors: &Errors) -> Vec<f64> {
    errors.iter().flatten().map(|channel| spike_limit(channel)).collect()
}

fn count(log: &[Vec<f64>]) -> f64 {
    log.iter().map(Vec::len).sum::<usize>().max(1) as f64
}

/// All in one vector, each put through `shape` with its limit. The weights' mean square is 1.
fn weighted(errors: &Errors, limits: &[f64], shape: impl Fn(f64, f64) -> f64) -> DVector<f64> {
    let mean_count = errors.iter().map(|log| count(log)).sum::<f64>() / errors.len() as f64;
    let (mut all, mut limits) = (Vec::new(), limits.iter());
    for log in errors {
        let weight = (mean_count / count(log)).sqrt();
        for (channel, limit) in log.iter().zip(&mut limits) {
            all.extend(channel.iter().map(|error| weight * shape(*error, *limit)));
        }
    }
    all.into()
}

impl Problem<'_> {
    pub fn predict(&self, experiment: &Experiment, positions: &[f64], until: f64) -> Result<Prediction, Error> {
        let changes = self.parameters.iter().zip(positions).map(|(of, at)| (&of.input, of.number(*at)));
        experiment.predict(&changes.collect::<Vec<_>>(), until)
    }

    fn errors(&self, positions: &[f64]) -> Result<Errors, Error> {
        let of_log = |experiment: &&Experiment| {
            let mut errors = self.predict(experiment, positions, self.until)?.kelvin;
            for (errors, channel) in errors.iter_mut().zip(&experiment.channels) {
                errors.iter_mut().zip(&channel.readings).for_each(|(model, reading)| *model -= reading.1);
            }
            Ok(errors)
        };
        self.experiments.par_iter().map(of_log).collect()
    }

    fn residuals(&self, positions: &[f64], limits: &[f64], shape: fn(f64, f64) -> f64) -> Option<DVector<f64>> {
        let residuals = weighted(&self.errors(positions).ok()?, limits, shape);
        residuals.iter().all(|residual| residual.is_finite()).then_some(residuals)
    }

    fn ranges(&self) -> Vec<[f64; 2]> {
        self.parameters.iter().map(Parameter::range).collect()
    }

    /// The best positions, and whether the search settled. The limits come from the errors, so they fall with them.
    pub fn solve(&self) -> Result<(Vec<f64>, bool), Error> {
        let mut positions: Vec<_> = self.parameters.iter().map(|of| of.position(of.start)).collect();
        let errors = self.errors(&positions)?;
        let (size, mut now) = (errors.iter().flatten().map(Vec::len).sum(), limits(&errors));
        let minimise = |from: &[f64], limits: &[f64], care| {
            search::minimise(&|at| self.residuals(at, limits, huber), &self.ranges(), from, size, care)
        };
        for _ in 0..MOST_ROUNDS {
            positions = minimise(&positions, &now, Care::Rough).0;
            let errors = self.errors(&positions)?;
            let last = std::mem::replace(&mut now, limits(&errors));
            let stands = |(channel, (last, now)): (&Vec<f64>, (&f64, &f64))| {
                last.min(*now) >= SAME_LIMIT * last.max(*now) || channel.iter().all(|e| e.abs() <= last.min(*now))
            };
            if errors.iter().flatten().zip(last.iter().zip(&now)).all(stands) {
                break;
            }
        }
        Ok(minimise(&positions, &now, Care::Fine))
    }

    /// Huber's covariance is that of least squares, with each error cut to its limit, over the part that is not cut.
    pub fn estimates(&self, positions: &[f64]) -> Result<Vec<Estimate>, Error> {
        let mut errors = self.errors(positions)?;
        let limits = limits(&errors);
        let plain = |at: &[f64]| self.residuals(at, &limits, |error, _| error);
        let here = weighted(&errors, &limits, |error, _| error);
        let slopes = search::slopes(&plain, &self.ranges(), positions, &here, Care::Fine);
        for (channel, limit) in errors.iter_mut().flatten().zip(&limits) {
            let within = channel.iter().filter(|error| error.abs() <= *limit).count().max(1) as f64;
            let part = within / channel.len() as f64;
            channel.iter_mut().for_each(|error| *error = error.max(-limit).min(*limit) / part);
        }
        let cut = weighted(&errors, &limits, |error, _| error);
        // The mean of L logs, each of n/τ independent readings, is as sure as that of L²/Σ(τ/n).
        let length = |log: &[Vec<f64>]| log.iter().map(|it| uncertainty::correlation_length(it)).fold(1.0, f64::max);
        let per_reading = errors.iter().map(|log| length(log) / count(log)).sum::<f64>() / errors.len().pow(2) as f64;
        Ok(uncertainty::estimates(self.parameters, positions, (&cut, &slopes), per_reading * cut.len() as f64))
    }
}
