//! Tries one step of the vehicle and its brakes together, and estimates its error.
//!
//! The forces are evaluated at the start, the middle and the end, as in Kutta's third-order method.

use fearless_simd::prelude::*;

use super::Fast;
use super::cells::MOST_LINKS;
use super::exponential::Estimate;
use super::lanes::{BRAKES, LINING, Lanes, ROTOR, lane, of_brake, whole};
use super::pack::Pack;
use crate::simulate::Model;
use crate::simulate::phase::{Dynamics, Heating, Motion, Phase};
use crate::simulate::tally::{SCAN, mean};

// What each estimate may be in one step. These three are in error bounds.
const TAIL: f64 = 2.75;
const CORRECTION: f64 = 6.0;
/// With the brakes off, the correction is all cooling, which no probe checks.
const COOLING: f64 = 1.5;
/// The first seventh of a step is this many times less accurate than the rest.
const EARLY: f64 = 4.0;
/// A sensor may peak at any time.
const SENSOR: f64 = 30.0;
/// The speed's, as a part of the speed that the phase sheds.
const SPEED: f64 = 5e-4;
/// A brake's force and the effort may bend by these parts of themselves, so that the energy is right even where
/// it barely warms, and so is the peak on the pedal.
const FORCE_BEND: f64 = 0.1;
const EFFORT_BEND: f64 = 0.15;
/// The same for the power into a battery that can fill.
const CHARGE_BEND: f64 = 0.02;
/// The same for a force's distance from its parabola at a probe.
const FORCE_GAP: f64 = 0.005;
const CHANCE: f64 = 0.06;
/// Kelvin: a step in which no face moves further needs no probe.
const CALM: f64 = 10.0;
/// The part of the forces' trend that is expected to go on.
const TREND: f64 = 0.8;
/// The same for a whole run, for the unevenness of the properties along a chain.
const UNEVENNESS: f64 = 3.0;

/// The point of the scan at which a step is probed: about three quarters of the way.
const PROBE: usize = 7;

fn bend([start, middle, end]: [f64; 3]) -> f64 {
    (start - 2.0 * middle + end).abs()
}

impl<S: Simd> Fast<S> {
    /// Evaluates the forces at the start of a step. `last_step` is the one before it in the same phase.
    #[inline(never)]
    pub(super) fn begin(&mut self, model: &Model, phase: &Phase, motion: &Motion, last_step: Option<f64>) {
        // That step's effort followed a demand at temperatures that have since been corrected.
        let (made_up, demand) =
            (last_step.map_or(0.0, |step| Lag::new(0.5 * step, phase.lag).ramp), self.forces[2].demand);
        let lagging = |corrected: f64| motion.effort + made_up * (corrected - demand);
        self.simd.vectorize(
            #[inline(always)]
            || {
                for Pack { trial, .. } in &mut self.packs {
                    trial.trend =
                        (trial.drags[2] - trial.drags[1]) * last_step.map_or(0.0, |step| 2.0 * TREND / step.max(1e-6));
                }
                self.evaluate::<0>(model, phase, motion.speed, lagging);
            },
        );
    }

    /// The error of a chain goes with the square of its spacing.
    pub(super) fn finer_chain(&self) -> Option<usize> {
        let error = self.packs.iter().map(|pack| pack.unevenness.reduce_max() / UNEVENNESS).fold(0.0, f64::max);
        let nodes = self.packs.first()?.nodes.len() as f64 - 1.0;
        (error > 1.0 && nodes < MOST_LINKS).then(|| (1.3 * nodes * error.sqrt()).min(MOST_LINKS) as usize)
    }

    #[inline(always)]
    fn evaluate<const STAGE: usize>(&mut self, model: &Model, phase: &Phase, speed: f64, lagging: impl Fn(f64) -> f64) {
        let (packs, axles) = (&mut self.packs, &mut self.axles[STAGE]);
        let temperatures = |brake: usize| {
            let pack = &packs[brake / BRAKES];
            (pack.faces_at::<STAGE>()[lane(brake, LINING)], pack.trial.means[STAGE.min(2)][lane(brake, ROTOR)])
        };
        phase.dynamics(model, speed, lagging, temperatures, (&mut self.forces[STAGE], axles));
        for ((pack, forces), axles) in
            packs.iter_mut().zip(axles.chunks(BRAKES)).zip(model.vehicle.axles.chunks(BRAKES))
        {
            let mut drags = Lanes::splat(self.simd, 0.0);
            for (i, (force, axle)) in
                forces.iter().zip(axles).enumerate().filter(|(_, (_, axle))| axle.touches(phase.applied))
            {
                let drag = Heating::of(model, axle, force.force, 1.0, pack.faces_at::<STAGE>()[lane(i, LINING)]);
                drags += of_brake(self.simd, i, drag.power, drag.leading_shoe - drag.power);
            }
            pack.trial.drags[STAGE] = drags;
        }
    }

    /// Returns the motion at the end, and the error as a part of what is allowed.
    #[inline(never)]
    pub(super) fn try_step(&mut self, model: &Model, phase: &Phase, motion: &Motion, step: f64) -> (Motion, f64) {
        self.simd.vectorize(
            #[inline(always)]
            || self.trial(model, phase, motion, step),
        )
    }

    #[inline(always)]
    fn trial(&mut self, model: &Model, phase: &Phase, motion: &Motion, step: f64) -> (Motion, f64) {
        let (simd, speed) = (self.simd, motion.speed);
        let Dynamics { acceleration: first, effort, demand, .. } = self.forces[0];
        let guess = speed + step * first;
        for pack in &mut self.packs {
            let [first, last] = pack.convection.at_each([Lanes::splat(simd, speed), Lanes::splat(simd, guess)]);
            (pack.trial.coefficients[0], pack.trial.coefficients[2]) = (first, last);
            (pack.trial.powers[0], pack.trial.powers[2]) =
                (pack.trial.drags[0] * speed, pack.trial.trend.mul_add(step, pack.trial.drags[0]) * guess);
            pack.predict(phase.applied, step);
        }
        let lag = Lag::new(0.5 * step, phase.lag);
        self.evaluate::<1>(model, phase, 0.5 * (speed + guess), |later| lag.after(effort, [demand, later]));
        let Dynamics { acceleration: second, effort: middle_effort, demand: middle_demand, .. } = self.forces[1];
        let guess = speed + step * (2.0 * second - first);
        self.evaluate::<2>(model, phase, guess, |later| lag.after(middle_effort, [middle_demand, later]));

        let third = self.forces[2].acceleration;
        let halfway = speed + step * (first + (8.0 * (second - first) - (third - first)) * (1.0 / 12.0)) * 0.5;
        let last = speed + step * (first + (4.0 * (second - first) + (third - first)) * (1.0 / 6.0));
        self.speeds = [speed, halfway, last];
        // The force matters less while it is early in a phase, or still building up.
        let slack = self.pace.earliness(step)
            * if phase.lag > 0.0 && demand > self.forces[2].effort {
                (demand / self.forces[2].effort.abs()).min(8.0)
            } else {
                1.0
            };
        let mut moves = false;
        let top_speed = speed.max(last).max(1e-3);
        // A stop's distance hangs on the speed that it sheds, which in a snub is a small part of the whole.
        let speed_scale = self.pace.speed_to_shed.min(top_speed).max(0.02 * top_speed);
        let efforts = [effort, middle_effort, self.forces[2].effort];
        let mut error = (step * bend([first, second, third]) / (6.0 * SPEED * speed_scale))
            .max(bend(efforts) / (EFFORT_BEND * demand.max(middle_demand).max(middle_effort) + 1e-9))
            / model.tolerance.min(1.0);

        for pack in &mut self.packs {
            let mut speeds = [Lanes::splat(simd, halfway); 4];
            for (speed, at) in speeds[1..].iter_mut().zip([last, 0.5 * (speed + halfway), 0.5 * (halfway + last)]) {
                *speed = Lanes::splat(simd, at);
            }
            let ([middle, end, early, late], trial) = (pack.convection.at_each(speeds), &mut pack.trial);
            // The middle value that gives the mean of all five, since the curve has corners.
            let middle = (early + late) * 0.5 + middle * 0.25 - (trial.coefficients[0] + end) * 0.125;
            (trial.coefficients[1], trial.coefficients[2]) = (middle, end);
            (trial.powers[1], trial.powers[2]) = (trial.drags[1] * halfway, trial.drags[2] * last);

            let [first, second, third] = [whole(trial.drags[0]), whole(trial.drags[1]), whole(trial.drags[2])];
            let allowed =
                first.max(second).max(third) * (slack * FORCE_BEND * model.tolerance.min(1.0)) + 1.0 / top_speed;
            let bends = (first - second * 2.0 + third).abs() / allowed;
            let estimate = pack.correct();
            error = greater(error, bends.max(pack.error(model, &estimate, phase.applied, !self.sensors.is_empty())));
            let excursion =
                (pack.trial.scan[4] - pack.trial.scan[0]).abs().max((pack.trial.scan[8] - pack.trial.scan[0]).abs());
            moves |= excursion.simd_gt(CALM * model.tolerance.min(1.0)).any_true();
        }
        if phase.applied && moves && error <= 1.0 {
            error = error
                .max(self.probe(model, phase, step, [top_speed, speed_scale]) / (slack * model.tolerance.min(1.0)));
        }
        let mut end = Motion {
            time: motion.time + step,
            distance: motion.distance + step * mean(self.speeds),
            speed: last,
            effort: efforts[2],
            charge: motion.charge,
        };
        if let Some(motor) = &model.vehicle.retarders.regeneration {
            let charging = |i: usize| {
                let balance = &self.forces[i].balance;
                model.vehicle.retarders.charging(self.speeds[i], balance.drive, balance.regenerated)
            };
            let powers = [charging(0), charging(1), charging(2)];
            end.charge += step * mean(powers);
            if motor.capacity.is_finite() {
                let most = powers.into_iter().fold(1e-4 * motor.capacity / step, |most, power| most.max(power.abs()));
                error = error.max(bend(powers) / (CHARGE_BEND * model.tolerance.min(1.0) * most));
            }
        }
        (end, error)
    }

    /// Evaluates the forces once more, at corrected temperatures. That finds a corner of a friction curve between
    /// the stages, and a friction that the correction has changed. Returns the error, at a tolerance of 1.
    #[inline(always)]
    fn probe(&mut self, model: &Model, phase: &Phase, step: f64, [top_speed, speed_scale]: [f64; 2]) -> f64 {
        const AT: f64 = SCAN[PROBE];
        const WEIGHTS: [f64; 3] = [(1.0 - AT) * (1.0 - 2.0 * AT), 4.0 * AT * (1.0 - AT), AT * (2.0 * AT - 1.0)];
        let parabola = |[start, middle, end]: [f64; 3]| WEIGHTS[0] * start + WEIGHTS[1] * middle + WEIGHTS[2] * end;
        let (Dynamics { effort, demand, .. }, lag) = (self.forces[1], Lag::new((AT - 0.5) * step, phase.lag));
        self.evaluate::<3>(model, phase, parabola(self.speeds), |later| lag.after(effort, [demand, later]));
        let [start, middle, end, probed] = self.forces.each_ref().map(|now| now.acceleration);
        let mut error = step * (probed - parabola([start, middle, end])).abs() / (SPEED * speed_scale);
        for Pack { trial, .. } in &self.packs {
            let [start, middle, end, probed] = trial.drags;
            // One probe may lie on the parabola by chance, so a part of the bend counts too.
            let gap = whole(start * WEIGHTS[0] + middle * WEIGHTS[1] + end * WEIGHTS[2] - probed).abs()
                + whole(start - middle * 2.0 + end).abs() * CHANCE;
            error = greater(error, gap / (whole(start.max(middle).max(end)) * FORCE_GAP + 1.0 / top_speed));
        }
        error
    }
}

impl<S: Simd> Pack<S> {
    #[inline(always)]
    fn faces_at<const STAGE: usize>(&self) -> &Lanes<S> {
        self.nodes[0].rises.get(STAGE).unwrap_or(&self.trial.scan[PROBE])
    }

    /// The error bound at each face.
    #[inline(always)]
    pub(super) fn bound(&self, model: &Model) -> Lanes<S> {
        let (least, part) = Model::ERROR_BOUND;
        (self.trial.scan[0].max(self.trial.scan[8]) * part).max(least) * model.tolerance
    }

    /// As a part of what is allowed. The early part of a step counts where a peak or the limit lies in it.
    #[inline(always)]
    pub(super) fn error(&self, model: &Model, estimate: &Estimate<S>, applied: bool, has_sensors: bool) -> Lanes<S> {
        let [start, a, b, c, later @ ..] = &self.trial.scan;
        let elsewhere = later[0].max(later[1]).max(later[2].max(later[3])).max(later[4].max(*start));
        let early = a.max(*b).max(*c).simd_gt(elsewhere) | ((*start - self.limit) * (*b - self.limit)).simd_lt(0.0);
        let tail =
            if has_sensors { estimate.tail * SENSOR } else { early.select(estimate.tail * EARLY, estimate.tail) };
        // Taking the greatest may drop a NaN, which the end of the step brings back.
        (tail * (1.0 / TAIL) + estimate.correction * if applied { 1.0 / CORRECTION } else { 1.0 / COOLING })
            / self.bound(model)
            + later[4] * 0.0
    }
}

/// The greatest of them all, and infinite if any is no number.
#[inline(always)]
pub(super) fn greater<S: Simd>(error: f64, errors: Lanes<S>) -> f64 {
    if error.is_nan() || errors.is_nan().any_true() { f64::INFINITY } else { error.max(errors.reduce_max()) }
}

/// A first-order lag over some time.
#[derive(Clone, Copy)]
struct Lag {
    /// The parts of a step in its input, and of a ramp, that it has made up.
    step: f64,
    ramp: f64,
}

impl Lag {
    fn new(time: f64, constant: f64) -> Self {
        if constant == 0.0 {
            return Self { step: 1.0, ramp: 1.0 };
        }
        let (length, step) = (time / constant, -(-time / constant).exp_m1());
        Self { step, ramp: if length < 1e-6 { 0.5 * length } else { 1.0 - step / length } }
    }

    fn after(self, output: f64, [from, to]: [f64; 2]) -> f64 {
        output + self.step * (from - output) + self.ramp * (to - from)
    }
}
