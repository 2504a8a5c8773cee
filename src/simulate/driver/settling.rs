//! Decides when further laps would add nothing.

use super::Driver;
use crate::simulate::phase::Motion;

/// Kelvin, at the standard tolerance: what all further laps may still add.
const STILL_TO_COME: f64 = 0.1;
/// Seconds: slower than any hub or caliper. A rotor that is slower still shows in the heat that it keeps.
const SLOWEST: f64 = 3.0 * 3600.0;
/// Kelvin: however long the laps, a greater change has not settled.
const GREATEST_CHANGE: f64 = 0.25;
/// The part of its heat that a settled brake may keep.
const KEPT: f64 = 0.002;
/// Kelvin above its limit at which a lining has failed beyond doubt.
const FAR_PAST: f64 = 500.0;

/// The end of a lap.
pub(super) struct Checkpoint {
    laps: u64,
    motion: Motion,
    brakes: Vec<BrakeState>,
}

struct BrakeState {
    rises: [f64; 5],
    stored: f64,
    taken: f64,
}

impl Driver<'_> {
    /// After `laps` laps. They are compared over a sixth of the run so far, so that the solver's noise averages out.
    pub(super) fn has_settled(&self, laps: u64, last: &mut Option<Checkpoint>) -> bool {
        if last.as_ref().is_some_and(|last| laps <= last.laps + last.laps / 5) {
            return false;
        }
        let now = self.checkpoint(laps);
        let settled = last.as_ref().is_some_and(|last| self.is_alike(last, &now));
        *last = Some(now);
        settled
    }

    pub(super) fn is_far_past_limit(&self) -> bool {
        let mut brakes = self.logbook.brakes.iter().zip(&self.model.brakes);
        brakes.any(|(log, brake)| self.model.air_temperature + log.total.judged.peak > brake.limit + FAR_PAST)
    }

    fn checkpoint(&self, laps: u64) -> Checkpoint {
        let state = |i: usize| {
            let now = self.integrator.temperatures(i);
            let [hub, caliper, fluid] = [now.hub, now.caliper, now.fluid].map(Option::unwrap_or_default);
            let (stored, taken) = (self.integrator.heat(i), self.logbook.brakes[i].total.energy);
            BrakeState { rises: [now.rotor_mean, now.lining_mean, hub, caliper, fluid], stored, taken }
        };
        Checkpoint { laps, motion: self.motion, brakes: (0..self.model.brakes.len()).map(state).collect() }
    }

    fn is_alike(&self, before: &Checkpoint, now: &Checkpoint) -> bool {
        // What changed by Δ in a time t has at most Δ/(exp(t/τ) − 1) still to come.
        let growth = ((now.motion.time - before.motion.time) / SLOWEST).exp_m1();
        let allowed = (STILL_TO_COME * self.model.tolerance.min(1.0) * growth).min(GREATEST_CHANGE);
        let is_steady = |(before, now): (&BrakeState, &BrakeState)| {
            let taken = now.taken - before.taken;
            before.rises.iter().zip(now.rises).all(|(before, now)| (now - before).abs() <= allowed)
                && (taken <= 0.0 || now.stored - before.stored <= KEPT * taken)
        };
        // A battery that is filling will hand its work to the brakes.
        let has_end = self.model.vehicle.retarders.regeneration.as_ref().is_some_and(|it| it.capacity.is_finite());
        let fills = has_end && now.motion.charge > before.motion.charge + 1.0;
        !fills
            && (now.motion.speed - before.motion.speed).abs() <= 1e-3 * self.model.cycle.top_speed
            && before.brakes.iter().zip(&now.brakes).all(is_steady)
    }
}
