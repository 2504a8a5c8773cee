//! Solves a sweep's decisive cases again with the reference solver.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::cases::Sweep;
use crate::simulate::{Solver, Verdict, is_close};
use crate::units::kelvin;

/// One case on both solvers.
#[derive(Debug, Clone)]
pub(crate) struct Comparison {
    /// The largest of any axle's peak lining temperature.
    pub difference_k: f64,
    /// Whether every axle's difference is within the solvers' error bound.
    pub within_bound: bool,
    /// Whether the verdicts differ, although neither is within that bound of turning.
    pub verdicts_differ: bool,
    pub fast: Verdict,
    pub reference: Verdict,
}

/// The cases tried, each with its comparison or why there is none.
#[derive(Debug, Clone)]
pub(crate) struct CrossCheck(pub Vec<(u64, Result<Comparison, String>)>);

impl CrossCheck {
    /// Returns by `time` after `start`. The solver cannot be interrupted, so a late case is left to its thread.
    pub(super) fn until(sweep: &Sweep, cases: &[u64], threads: usize, (start, time): (Instant, Duration)) -> Self {
        let late = format!("the reference solver did not finish in the {} s that --cross-check allows", time.as_secs());
        let mut results: Vec<_> = cases.iter().map(|case| (*case, Err(late.clone()))).collect();
        let (sender, receiver) = mpsc::channel();
        for first in 0..threads.min(cases.len()) {
            let share: Vec<_> = cases.iter().copied().enumerate().skip(first).step_by(threads).collect();
            let (sweep, sender) = (sweep.clone(), sender.clone());
            let work = move || share.into_iter().all(|(i, case)| sender.send((i, compare(&sweep, case))).is_ok());
            if let Err(error) = std::thread::Builder::new().spawn(work) {
                results
                    .iter_mut()
                    .skip(first)
                    .step_by(threads)
                    .for_each(|(_, result)| *result = Err(error.to_string()));
            }
        }
        drop(sender);
        while let Ok((i, result)) = receiver.recv_timeout(time.saturating_sub(start.elapsed())) {
            results[i].1 = result;
        }
        Self(results)
    }

    pub fn compared(&self) -> impl Iterator<Item = (u64, &Comparison)> {
        self.0.iter().filter_map(|(case, result)| Some((*case, result.as_ref().ok()?)))
    }

    pub fn largest_difference_k(&self) -> Option<f64> {
        self.compared().map(|(_, comparison)| comparison.difference_k).reduce(f64::max)
    }
}

fn compare(sweep: &Sweep, case: u64) -> Result<Comparison, String> {
    let model = sweep.cases.builder().model(case).map_err(|error| error.cause())?;
    let solve = |solver| model.summary(solver).map_err(|error| error.to_string());
    let (fast, reference) = (solve(Solver::Fast)?, solve(Solver::Reference)?);
    let (mut difference_k, mut within_bound) = (0.0_f64, true);
    for (fast, reference) in fast.axles.iter().zip(&reference.axles) {
        let difference =
            (fast.peak_lining_c - reference.peak_lining_c).abs().max((fast.judged_c - reference.judged_c).abs());
        difference_k = difference_k.max(difference);
        within_bound &= difference <= model.error_bound(kelvin(reference.judged_c) - model.air_temperature);
    }
    let verdicts_differ =
        fast.verdict != reference.verdict && !is_close(&model, &fast) && !is_close(&model, &reference);
    Ok(Comparison { difference_k, within_bound, verdicts_differ, fast: fast.verdict, reference: reference.verdict })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn a_case_that_is_late_is_reported_as_unchecked() {
        let scenario = Scenario::load(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios/van-sweep.toml")).unwrap();
        let check = CrossCheck::until(&Sweep::new(&scenario).unwrap(), &[0, 1, 2], 1, (Instant::now(), Duration::ZERO));
        assert!(check.0[2].1.as_ref().is_err_and(|reason| reason.contains("did not finish")));
    }
}
