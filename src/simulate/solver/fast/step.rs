//! Tries one step of the vehicle and its brakes together.
//!
//! The forces are evaluated at the start, the middle and the end, as in Kutta's third-order method.

use fearless_simd::prelude::*;

use super::error::greater;
use super::lanes::{BRAKES, LINING, Lanes, ROTOR, lane, of_brakes};
use super::pack::Pack;
use super::{Fast, PROBE};
use crate::simulate::Model;
use crate::simulate::dynamics::Lagging;
use crate::simulate::phase::{Motion, Phase};
use crate::simulate::shape::Shape;
use crate::simulate::tally::mean;

/// The part of a force's trend that is expected to go on.
const TREND: f64 = 0.8;
/// What a corner of the convection's curve leaves is not made up, as ripple is, so it counts this many times over.
const CORNER: f32 = 2.5;

impl<S: Simd, V: Shape> Fast<S, V> {
    /// Evaluates the forces at the start of a step. `last_step` is the one before it in the same phase.
    #[inline(never)]
    pub(super) fn begin(&mut self, model: &Model, phase: &Phase, motion: &Motion, last_step: Option<f64>) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                // That step's effort is found again, since the temperatures behind its demand have been corrected.
                let (lagging, trend) = last_step.map_or((Lagging::at(motion.effort), 0.0), |step| {
                    (Lagging::after(&self.forces[1], 0.5 * step, phase.lag), 2.0 * TREND / step.max(1e-6))
                });
                for trial in self.packs.iter_mut().map(|pack| &mut pack.trial) {
                    trial.trend = (trial.drags[2] - trial.drags[1]) * trend as f32;
                }
                self.evaluate(model, phase, 0, motion.speed, lagging);
            },
        );
    }

    /// The forces at one stage, or at the probe.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, model: &Model, phase: &Phase, stage: usize, speed: f64, lagging: Lagging) {
        let now = &mut self.forces[stage];
        for brake in 0..now.axles.len() {
            let Pack { nodes, trial, .. } = &*self.packs[brake / BRAKES];
            let (middle, end) = nodes[0].later.split();
            let faces = [nodes[0].rise, middle, end, trial.scan[PROBE]][stage];
            let (surface, rotor) = (faces[lane(brake, LINING)], trial.means[stage.min(2)][lane(brake, ROTOR)]);
            now.warm(model, brake, surface.into(), rotor.into());
        }
        now.evaluate(model, phase, speed, lagging);
        for (i, pack) in self.packs.iter_mut().enumerate() {
            let drags =
                |brake: usize| now.axles.get(i * BRAKES + brake).map_or([0.0; 2], |axle| [axle.drag, axle.shoe_drag]);
            pack.trial.drags[stage] = of_brakes(self.simd, [drags(0), drags(1)]);
        }
    }

    /// The power into the battery at each stage.
    #[inline(always)]
    pub(super) fn charging(&self, model: &Model) -> [f64; 3] {
        let balance = |stage: usize| &self.forces[stage].balance;
        std::array::from_fn(|i| {
            model.vehicle.retarders.charging(self.speeds[i], balance(i).drive, balance(i).regenerated)
        })
    }

    /// Returns the motion at the end, and the error as a part of what is allowed.
    #[inline(never)]
    pub(super) fn try_step(&mut self, model: &Model, phase: &Phase, motion: &Motion, step: f64) -> (Motion, f64) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (speed, first) = (motion.speed, self.forces[0].acceleration);
                let guesses = [speed, speed + 0.5 * step * first, speed + step * first];
                for pack in self.packs.iter_mut() {
                    pack.blow(step, guesses);
                    let trial = &mut pack.trial;
                    (trial.powers[0], trial.powers[2]) = (
                        trial.drags[0] * speed as f32,
                        trial.trend.mul_add(step as f32, trial.drags[0]) * guesses[2] as f32,
                    );
                    pack.predict(phase.applied, step);
                }
                self.evaluate(model, phase, 1, guesses[1], Lagging::after(&self.forces[0], 0.5 * step, phase.lag));
                let second = self.forces[1].acceleration - first;
                self.evaluate(
                    model,
                    phase,
                    2,
                    guesses[2] + 2.0 * step * second,
                    Lagging::after(&self.forces[1], 0.5 * step, phase.lag),
                );
                let third = self.forces[2].acceleration - first;
                // The integral of the parabola through the three accelerations.
                let speeds = [
                    speed,
                    guesses[1] + step * (8.0 * second - third) * (1.0 / 24.0),
                    guesses[2] + step * mean([0.0, second, third]),
                ];
                self.speeds = speeds;

                let mut error = 0.0;
                for pack in self.packs.iter_mut() {
                    if second != 0.0 || third != 0.0 {
                        pack.blow(step, speeds);
                    }
                    let trial = &mut pack.trial;
                    (trial.powers[1], trial.powers[2]) =
                        (trial.drags[1] * speeds[1] as f32, trial.drags[2] * speeds[2] as f32);
                    let estimate = pack.correct();
                    error = greater(error, pack.error(model, &estimate, phase.applied, !self.sensors.is_empty()));
                }
                let end = Motion {
                    time: motion.time + step,
                    distance: motion.distance + step * mean(speeds),
                    speed: speeds[2],
                    effort: self.forces[2].effort,
                    charge: motion.charge
                        + model.vehicle.retarders.regeneration.map_or(0.0, |_| step * mean(self.charging(model))),
                };
                (end, self.forces_error(model, phase, step, error))
            },
        )
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Sets the coefficients of convection. The middle one gives the mean of five, since the curve has corners.
    #[inline(always)]
    fn blow(&mut self, step: f64, [start, middle, end]: [f64; 3]) {
        let mut speeds = [self.air; 5];
        for (lanes, speed) in speeds.iter_mut().zip([start, 0.5 * (start + middle), middle, 0.5 * (middle + end), end])
        {
            *lanes = Lanes::splat(self.air.simd, speed as f32);
        }
        let [start, early, middle, late, end] = self.convection.at_each(speeds);
        self.trial.coefficients = [start, (early + late) * 0.5 + middle * 0.25 - (start + end) * 0.125, end];
        self.trial.ripple = (self.trial.coefficients[1] - middle).abs() * (CORNER * step as f32);
    }
}
