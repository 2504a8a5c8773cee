//! The cross-check: `ode_solvers`' Dormand–Prince 5(4) on fine finite volumes.
//!
//! That crate's dense output and its stiffness test are unreliable, and it locates no events. So
//! `watch` takes the accepted steps one by one, and this aims at events itself.

mod column;
mod equations;
mod mesh;
mod watch;

use std::cell::RefCell;

use ode_solvers::{DVector, Dopri5, OutputType, System};

use super::Integrator;
use crate::simulate::dynamics::Dynamics;
use crate::simulate::phase::{End, Motion, Phase};
use crate::simulate::recorder::Recorder;
use crate::simulate::tally::PhaseTally;
use crate::simulate::{Model, SolveError};
use crate::thermal::Temperatures;
use equations::{Equations, Layout};
use mesh::Mesh;
use watch::{Outcome, Point, STEPS_PER_CALL, Watch};

/// Some minutes of computing.
const MOST_STEPS: u64 = 100_000_000;
const MOST_IDLE_CALLS: u32 = 200;

pub(super) struct Reference<'a> {
    layout: Layout<'a>,
    state: Vec<f64>,
    now: RefCell<Dynamics>,
    step: f64,
}

impl<'a> Reference<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (layout, state) = Layout::new(model, model.cycle.shortest_stop.clamp(0.01, 4.0), model.tolerance.sqrt());
        Self { layout, state, now: Dynamics::new(model).into(), step: 1e-3 }
    }

    /// An explicit method's steps are bounded by the finest cell, however calm the solution.
    fn check_cost(&self, steps: u64, duration: f64) -> Result<(), SolveError> {
        let stiffness = self.layout.meshes.iter().map(Mesh::stiffness).fold(0.0, f64::max);
        if steps as f64 + duration * stiffness / 3.3 < MOST_STEPS as f64 {
            return Ok(());
        }
        Err(SolveError(format!(
            "the reference solver would need more than {MOST_STEPS} steps; shorten the cycle or use the other solver"
        )))
    }
}

impl Integrator for Reference<'_> {
    fn advance(
        &mut self,
        model: &Model,
        phase: &Phase,
        motion: &mut Motion,
        tally: &mut PhaseTally,
        mut recorder: Option<&mut Recorder>,
    ) -> Result<End, SolveError> {
        let (mut time_left, mut short_of_bound) = (phase.until.duration, f64::INFINITY);
        let mut idle_calls = 0;
        while idle_calls < MOST_IDLE_CALLS {
            self.layout.restart(&mut self.state, motion);
            let equations = Equations { model, phase, layout: &self.layout, now: &self.now };
            let mut rates = self.state.clone();
            equations.rates(&self.state, &mut rates);
            let (effort, acceleration) = equations.observe(&self.state, tally);
            motion.effort = effort;
            if let Some(end) = phase.until.arrival(motion, acceleration) {
                return Ok(end);
            }
            let to_bound = phase.until.time_to_bound(motion, acceleration).min(short_of_bound);
            let span = if time_left <= to_bound * (1.0 + 1e-9) { time_left } else { to_bound };
            self.check_cost(tally.steps, if phase.applied { 0.0 } else { span })?;

            let last = Point { elapsed: 0.0, state: self.state.clone(), rates };
            let recorder = recorder.as_deref_mut();
            let mut call = Watch {
                equations,
                start: *motion,
                last,
                time_left,
                tally,
                recorder,
                outcome: None,
                steps: 0,
                step: self.step,
            };
            let tried = dormand_prince(&mut call, span)?;

            *motion = self.layout.motion(&call.start, call.last.elapsed, |i| call.last.state[i]);
            idle_calls = if call.steps >= STEPS_PER_CALL { 0 } else { idle_calls + 1 };
            time_left -= call.last.elapsed;
            short_of_bound = f64::INFINITY;
            let outcome = call.outcome;
            (self.state, self.step) = (call.last.state, call.step);
            self.layout.collect(&self.state, tally);
            tally.steps += u64::from(tried);
            match outcome {
                Some(Outcome::Ended(end, arrived)) => {
                    *motion = arrived;
                    return Ok(end);
                }
                Some(Outcome::Overshot(time)) => short_of_bound = time,
                None => {}
            }
        }
        Err(SolveError(format!("the reference solver could not get past {:.3} s", motion.time)))
    }

    fn temperatures(&self, brake: usize) -> Temperatures {
        self.layout.meshes[brake].temperatures(&self.state[self.layout.nodes[brake].clone()])
    }

    fn heat(&self, brake: usize) -> f64 {
        self.layout.meshes[brake].heat(&self.state[self.layout.nodes[brake].clone()])
    }
}

/// Returns the steps tried.
fn dormand_prince(watch: &mut Watch<'_>, span: f64) -> Result<u32, SolveError> {
    let (tolerance, time) = (2e-3 * watch.equations.model.tolerance.min(10.0), watch.start.time);
    let (state, first_step) = (DVector::from(watch.last.state.clone()), watch.step.min(span));
    let (safety, beta, shrink, grow) = (0.9, 0.04, 0.2, 10.0);
    #[rustfmt::skip]
    let statistics = Dopri5::from_param(
        watch, 0.0, span, span, state, 1e-3 * tolerance, tolerance,
        safety, beta, shrink, grow, span, first_step, u32::MAX, u32::MAX, OutputType::Sparse,
    )
    .integrate()
    .map_err(|error| SolveError(format!("the reference solver failed after {time:.3} s: {error}")))?;
    Ok(statistics.accepted_steps + statistics.rejected_steps)
}

impl System<f64, DVector<f64>> for &mut Watch<'_> {
    fn system(&self, _: f64, state: &DVector<f64>, rates: &mut DVector<f64>) {
        self.equations.rates(state.as_slice(), rates.as_mut_slice());
    }

    fn solout(&mut self, elapsed: f64, state: &DVector<f64>, rates: &DVector<f64>) -> bool {
        self.accepted(elapsed, state.as_slice(), rates.as_slice())
    }
}
