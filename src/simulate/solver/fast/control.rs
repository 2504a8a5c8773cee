//! Steps through a phase, and finds its end.

use fearless_simd::Simd;

use super::Fast;
use crate::simulate::phase::{End, Motion, Phase};
use crate::simulate::recorder::Recorder;
use crate::simulate::shape::Shape;
use crate::simulate::tally::PhaseTally;
use crate::simulate::{Model, SolveError};

/// A step stretches this far to end a phase.
const STRETCH: f64 = 1.12;
const SHORTEST_STEP: f64 = 1e-9;
/// In one phase. Real ones take a few.
const MOST_STEPS: u64 = 2_000_000;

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
