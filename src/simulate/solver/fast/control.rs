//! Chooses the length of each step, and finds the end of a phase.

use fearless_simd::Simd;

use super::Fast;
use crate::simulate::phase::{End, Motion, Phase};
use crate::simulate::recorder::Recorder;
use crate::simulate::shape::Shape;
use crate::simulate::tally::PhaseTally;
use crate::simulate::{Model, SolveError};

/// A step aims this far under the longest that its forerunner suggests, and stretches this far to end a phase.
const SAFETY: f64 = 0.9;
const STRETCH: f64 = 1.12;
/// The first step holds the transient of the contact, so the next can be this many times longer.
const AFTER_CONTACT: f64 = 3.0;
const SHORTEST_STEP: f64 = 1e-9;
/// In one phase. Real ones take a few.
const MOST_STEPS: u64 = 2_000_000;

/// What earlier steps suggest for the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    step: f64,
    applied: Option<bool>,
    /// The steps since the brakes went on or off, and what suited each in the last release and the last application.
    taken: usize,
    suited: [[f64; 4]; 2],
    pub speed_to_shed: f64,
    /// Of the phase: the time that has passed, and about how much is left.
    elapsed: f64,
    left: f64,
}

impl Default for Pace {
    fn default() -> Self {
        let suited = [[16.0, 0.0, 0.0, 0.0], [2.0, 0.0, 0.0, 0.0]];
        Self { step: 1.0, applied: None, taken: 0, suited, speed_to_shed: f64::INFINITY, elapsed: 0.0, left: 0.0 }
    }
}

impl Pace {
    /// The next step, if the brakes are then off.
    pub fn stride(&self) -> f64 {
        if self.applied == Some(false) { self.step } else { self.suited[0][0] }
    }

    /// How many times its share of the error in the energy a step may take, from 1 at the end of a phase.
    pub fn earliness(&self, step: f64) -> f64 {
        ((self.elapsed + self.left) / (self.elapsed + step)).sqrt().min(4.0)
    }

    pub fn begin(&mut self, applied: bool) {
        self.elapsed = 0.0;
        if self.applied.replace(applied) != Some(applied) {
            (self.step, self.taken) = (self.suited[usize::from(applied)][0], 0);
        }
    }

    /// Shortens the next step after one with this error, and returns it.
    pub fn reject(&mut self, step: f64, error: f64) -> f64 {
        // The error of a transient falls slowly with the step.
        self.step = step * if self.taken == 0 { (0.6 / error).max(0.1) } else { (0.8 / error.sqrt()).clamp(0.05, 0.7) };
        self.step
    }

    pub fn accept(&mut self, step: f64, error: f64) {
        let suits = step * (SAFETY / error.sqrt()).min(8.0);
        // A step that was cut short says little about a longer one.
        self.step = if step < 0.8 * self.step && error < 0.5 { self.step.max(suits) } else { suits };
        if let Some([this, rest @ ..]) = self.suited[usize::from(self.applied == Some(true))].get_mut(self.taken..) {
            *this = self.step;
            self.step *= if self.taken == 0 { AFTER_CONTACT } else { 1.0 };
            self.step = rest.first().map_or(self.step, |next| next.max(self.step));
        }
        (self.elapsed, self.taken) = (self.elapsed + step, self.taken + 1);
    }
}

impl<S: Simd, V: Shape> Fast<S, V> {
    pub(super) fn through(
        &mut self,
        model: &Model,
        phase: &Phase,
        motion: &mut Motion,
        tally: &mut PhaseTally,
        mut recorder: Option<&mut Recorder>,
    ) -> Result<End, SolveError> {
        self.begin(model, phase, motion, None);
        motion.effort = self.forces[0].effort;
        if let Some(end) = phase.until.arrival(motion, self.forces[0].acceleration) {
            self.see_forces(model, 0, tally);
            return Ok(end);
        }
        let slows = self.forces[0].acceleration < 0.0 || phase.applied;
        self.pace.speed_to_shed = if slows { motion.speed - phase.until.low_speed } else { f64::INFINITY };
        self.pace.begin(phase.applied);
        let (mut time_left, mut short_of_bound) = (phase.until.duration, f64::INFINITY);
        for _ in 0..MOST_STEPS {
            let to_bound = phase.until.time_to_bound(motion, self.forces[0].acceleration).min(short_of_bound);
            let to_end = if time_left <= to_bound * (1.0 + 1e-9) { time_left } else { to_bound };
            let step = if to_end <= STRETCH * self.pace.step { to_end } else { self.pace.step };
            self.pace.left = to_end.max(1e-30);
            let (mut next, error) = self.try_step(model, phase, motion, step.max(1e-30));
            tally.steps += 1;
            if error > 1.0 && step > SHORTEST_STEP {
                self.pace.reject(step, error);
                continue;
            } else if error.is_infinite() {
                break;
            }
            if let Some(part) = phase.until.overshoot(motion, &next) {
                // Where the last aim overshot too, twice as much is cut, or it may creep up from that side for long.
                short_of_bound = step * if short_of_bound.is_finite() { part * part.max(0.5) } else { part };
                continue;
            }
            (time_left, short_of_bound) = (time_left - step, f64::INFINITY);
            let end = phase.until.arrival(&mut next, self.forces[2].acceleration);
            let end = end.or((time_left <= 0.0).then_some(End::Duration));
            self.accept(model, phase, (motion, step), tally, recorder.as_deref_mut().map(|r| (r, end.is_some())));
            self.pace.accept(step, error);
            *motion = next;
            if let Some(end) = end {
                return Ok(end);
            }
            self.begin(model, phase, motion, Some(step));
            if let Some(end) = phase.until.arrival(motion, self.forces[0].acceleration) {
                return Ok(end);
            }
        }
        Err(SolveError(format!(
            "the fast solver could not get past {:.3} s; check the scenario for a value that is far out of scale",
            motion.time
        )))
    }
}
