//! What each estimate of a step's error may be. The property tests of thousands of seeds set these figures.

use fearless_simd::prelude::*;

use super::cells::MOST_LINKS;
use super::exponential::Estimate;
use super::lanes::{Lanes, Walls};
use super::pack::Pack;
use super::{Fast, PROBE};
use crate::simulate::Model;
use crate::simulate::dynamics::Lagging;
use crate::simulate::phase::Phase;
use crate::simulate::shape::Shape;
use crate::simulate::tally::{SCAN, higher};
use crate::vehicle::Limits;

// These five are in error bounds. Each estimate is several times the error that it stands for.
const TAIL: f32 = 3.3;
const CORRECTION: f32 = 6.0;
/// With the brakes off, the correction is all cooling, which no probe checks.
const COOLING: f32 = 1.5;
/// How far uneven convection may move a wall's mean inside a step. It is made up by the end.
const RIPPLE: f32 = 0.5;
/// Of the properties along a chain, in a whole run.
const UNEVENNESS: f64 = 4.5;
/// The tail counts this many times over if a peak or the limit lies in the first seventh of a step.
const EARLY: f32 = 2.0;
/// The same for a sensor, which may peak at any time.
const SENSOR: f32 = 16.0;

/// The speed's error, as a part of the speed that the phase sheds.
const SPEED: f64 = 5e-4;
// How far each may bend in a step, as a part of itself: so that the energy is right even where a brake barely warms,
// and so are the peak on the pedal and the moment when a battery is full.
const FORCE_BEND: f64 = 0.1;
const EFFORT_BEND: f64 = 0.15;
const CHARGE_BEND: f64 = 0.02;
/// The same for a force's distance from its parabola, at a probe.
const FORCE_GAP: f64 = 0.007;
/// A probe may lie on the parabola by chance, so this part of the bend counts too.
const CHANCE: f32 = 0.06;
/// Watts: a brake that barely touches may be out by this much.
const LEAST_POWER: f64 = 0.05;
/// So may any brake by this part of them all, since the forces feel the last digit of a temperature.
const ROUNDING: f64 = 3e-5;
/// Kelvin: a step in which no face moves further needs no probe, unless the forces can have corners of their own.
const CALM: f64 = 10.0;

fn bend([start, middle, end]: [f64; 3]) -> f64 {
    (start - 2.0 * middle + end).abs()
}

/// The greatest of them all, and infinite if any is no number.
#[inline(always)]
pub(super) fn greater<S: Simd>(error: f64, errors: Lanes<S>) -> f64 {
    if error.is_nan() || errors.is_nan().any_true() { f64::INFINITY } else { higher(error, errors.reduce_max().into()) }
}

impl<S: Simd, V: Shape> Fast<S, V> {
    /// Of the vehicle in the step that was tried, as a part of what is allowed. `so_far` is that of the heat.
    #[inline(always)]
    pub(super) fn forces_error(&mut self, model: &Model, phase: &Phase, step: f64, so_far: f64) -> f64 {
        let ([start, middle, end, _], tolerance) = (&self.forces, model.tolerance.min(1.0));
        let top_speed = higher(1e-3, higher(self.speeds[0], self.speeds[2]));
        // A stop's distance hangs on the speed that it sheds, which in a snub is a small part of the whole.
        let per_speed = step / (SPEED * tolerance * self.pace.speed_to_shed.clamp(0.02 * top_speed, top_speed));
        let accelerations = [start.acceleration, middle.acceleration, end.acceleration];
        let mut error = higher(so_far, bend(accelerations) * per_speed * (1.0 / 6.0));
        if let Some(motor) = model.vehicle.retarders.regeneration.filter(|motor| motor.capacity.is_finite()) {
            let powers = self.charging(model);
            let most = powers.into_iter().fold(1e-4 * motor.capacity / step, |most, power| most.max(power.abs()));
            error = error.max(bend(powers) / (CHARGE_BEND * tolerance * most));
        }
        if !phase.applied {
            return error;
        }
        let most = higher(start.demand, higher(middle.demand, middle.effort));
        error =
            higher(error, bend([start.effort, middle.effort, end.effort]) / (EFFORT_BEND * tolerance * most + 1e-9));
        // A force matters less while it is early in a phase, or still building up.
        let building =
            if phase.lag > 0.0 && start.demand > end.effort { (start.demand / end.effort.abs()).min(8.0) } else { 1.0 };
        let (earliness, drags) = (self.pace.earliness(step), start.axles.iter().map(|axle| axle.drag).sum::<f64>());
        let least = (LEAST_POWER * tolerance / top_speed + ROUNDING * drags) as f32;
        let tolerance = tolerance * building;
        let mut probes = !self.brakes_smoothly || [start, middle, end].iter().any(|it| it.limits != Limits::default());
        for trial in self.packs.iter().map(|pack| &pack.trial) {
            let (bend, scale) = trial.drag_bend(earliness);
            error = greater(error, bend / scale.mul_add((tolerance * FORCE_BEND) as f32, least));
            let excursion = (trial.scan[4] - trial.scan[0]).abs().max((trial.scan[8] - trial.scan[0]).abs());
            probes |= excursion.simd_gt((CALM * tolerance) as f32).any_true();
        }
        if !probes || error > 1.0 {
            return error;
        }

        // The forces once more, at corrected temperatures. That finds a corner of a friction curve between the
        // stages, and a friction that the correction has changed.
        const AT: f64 = SCAN[PROBE];
        const WEIGHTS: [f64; 3] = [(1.0 - AT) * (1.0 - 2.0 * AT), 4.0 * AT * (1.0 - AT), AT * (2.0 * AT - 1.0)];
        let parabola = |[start, middle, end]: [f64; 3]| WEIGHTS[0] * start + WEIGHTS[1] * middle + WEIGHTS[2] * end;
        self.evaluate(model, phase, 3, parabola(self.speeds), Lagging::after(middle, (AT - 0.5) * step, phase.lag));
        error = higher(
            error,
            (self.forces[3].acceleration - parabola(accelerations)).abs() * per_speed / (building * earliness),
        );
        for trial in self.packs.iter().map(|pack| &pack.trial) {
            let ([start, middle, end, probed], (bend, scale)) = (&trial.drags, trial.drag_bend(earliness));
            let gap = (*start * WEIGHTS[0] as f32 + *middle * WEIGHTS[1] as f32 + *end * WEIGHTS[2] as f32 - *probed)
                .whole()
                .abs();
            error = greater(error, bend.mul_add(CHANCE, gap) / scale.mul_add((tolerance * FORCE_GAP) as f32, least));
        }
        error
    }

    /// The error of a chain goes with the square of its spacing.
    pub(super) fn finer_chain(&self) -> Option<usize> {
        let error = self
            .packs
            .iter()
            .map(|pack| f64::from(pack.unevenness.reduce_max()) * self.coarseness / UNEVENNESS)
            .fold(0.0, f64::max);
        let nodes = self.packs.first()?.nodes.len() as f64 - 1.0;
        (error > 1.0 && nodes < MOST_LINKS).then(|| (1.3 * nodes * error.sqrt()).min(MOST_LINKS) as usize)
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// The error bound at each face.
    #[inline(always)]
    pub(super) fn bound(&self, model: &Model) -> Lanes<S> {
        let (least, part) = Model::ERROR_BOUND;
        (self.trial.scan[0].max(self.trial.scan[8]) * part as f32).max(least as f32) * model.tolerance as f32
    }

    /// As a part of what is allowed.
    #[inline(always)]
    pub(super) fn error(&self, model: &Model, estimate: &Estimate<S>, applied: bool, has_sensors: bool) -> Lanes<S> {
        let [start, a, b, c, later @ ..] = &self.trial.scan;
        let elsewhere = later[0].max(later[1]).max(later[2].max(later[3])).max(later[4].max(*start));
        let early = a.max(*b).max(*c).simd_gt(elsewhere) | ((*start - self.limit) * (*b - self.limit)).simd_lt(0.0);
        let tail =
            if has_sensors { estimate.tail * SENSOR } else { early.select(estimate.tail * EARLY, estimate.tail) };
        let correction = estimate.correction * if applied { 1.0 / CORRECTION } else { 1.0 / COOLING };
        let ripple = self.trial.ripple * self.airiness * self.trial.means[1].abs() * (1.0 / RIPPLE);
        // Taking the greatest may drop a NaN, which the end of the step brings back.
        tail.mul_add(1.0 / TAIL, correction).max(ripple) / self.bound(model) + later[4] * 0.0
    }
}
