//! The stretch of a cycle that an integrator advances through at once: nothing jumps within it.

use super::recorder::Recorder;
use super::tally::PhaseTally;
use super::{Model, SolveError};
use crate::thermal::Temperatures;
use crate::units::Real;
use crate::vehicle::{AxleForce, Balance, Limits, Request};

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct Motion {
    pub time: f64,
    pub distance: f64,
    pub speed: f64,
    pub effort: f64,
    /// The energy in the battery.
    pub charge: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Phase {
    pub request: Request,
    /// Whether the linings touch the rotors.
    pub applied: bool,
    /// The time constant with which the effort follows its demand; zero for none.
    pub lag: f64,
    pub until: Until,
}

/// The phase ends at the first of these. Infinite bounds never end it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Until {
    pub duration: f64,
    pub low_speed: f64,
    pub high_speed: f64,
    /// From the start of the cycle.
    pub distance: f64,
    pub charge: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Duration,
    LowSpeed,
    HighSpeed,
    Distance,
    BatteryFull,
}

pub(super) trait Integrator {
    fn advance(
        &mut self,
        model: &Model,
        phase: &Phase,
        motion: &mut Motion,
        tally: &mut PhaseTally,
        recorder: Option<&mut Recorder>,
    ) -> Result<End, SolveError>;

    fn temperatures(&self, brake: usize) -> Temperatures;

    /// What a brake holds above the air's temperature.
    fn heat(&self, brake: usize) -> f64;
}

/// The forces at one instant, or at several.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Dynamics<T> {
    pub balance: Balance<T>,
    pub demand: T,
    pub effort: T,
    pub acceleration: T,
    pub limits: Limits,
}

impl Phase {
    /// Evaluates the forces, and leaves each axle's in `axles`. `surfaces` are the linings', as rises
    /// above the air, and `lagging` gives the effort from its demand if the phase has a lag.
    #[inline(always)]
    pub fn dynamics<T: Real>(
        &self,
        model: &Model,
        speed: T,
        lagging: impl FnOnce(T) -> T,
        surfaces: impl Iterator<Item = T>,
        axles: &mut [AxleForce<T>],
    ) -> Dynamics<T> {
        if self.applied {
            for ((force, axle), surface) in axles.iter_mut().zip(&model.vehicle.axles).zip(surfaces) {
                force.gain = axle.gain(surface + model.air_temperature);
            }
        }
        self.dynamics_from_gains(model, speed, lagging, axles)
    }

    /// The same at one instant, for brakes in any [condition](crate::vehicle::Condition).
    /// `temperatures` gives a brake's lining surface and rotor mean.
    pub fn dynamics_in_condition(
        &self,
        model: &Model,
        motion: &Motion,
        temperatures: impl Fn(usize) -> (f64, f64),
        axles: &mut [AxleForce<f64>],
    ) -> Dynamics<f64> {
        // The friction depends on the pressure, and that on the friction. Each round gains about a digit.
        const ROUNDS: usize = 6;
        let vehicle = &model.vehicle;
        let by_pressure = vehicle
            .axles
            .iter()
            .any(|axle| axle.condition.as_ref().is_some_and(|condition| condition.over_pressure.is_some()));
        let mut now = Dynamics::default();
        for round in 0..if by_pressure && self.applied { ROUNDS } else { 1 } {
            for (i, (force, axle)) in axles.iter_mut().zip(&vehicle.axles).enumerate().filter(|_| self.applied) {
                let (surface, rotor) = temperatures(i);
                let (surface, per_radius) =
                    (surface + model.air_temperature, axle.mechanism.radius() / vehicle.wheel_radius);
                let Some(condition) = &axle.condition else {
                    force.gain = axle.gain(surface);
                    continue;
                };
                let friction = axle.friction.at(surface) * (1.0 + force.friction_change);
                let pressure = if round == 0 {
                    0.0
                } else {
                    force.force / (axle.brakes * per_radius * friction * model.brakes[i].lining_area)
                };
                let factor = condition.friction_factor(pressure, motion.speed * per_radius);
                let force_factor =
                    condition.stroke.map_or(1.0, |stroke| stroke.force_factor(rotor + model.air_temperature));
                (force.gain, force.friction_change) = (axle.gain_with(surface, factor, force_factor), factor - 1.0);
            }
            now = self.dynamics_from_gains(model, motion.speed, |_| motion.effort, axles);
        }
        now
    }

    #[inline(always)]
    fn dynamics_from_gains<T: Real>(
        &self,
        model: &Model,
        speed: T,
        lagging: impl FnOnce(T) -> T,
        axles: &mut [AxleForce<T>],
    ) -> Dynamics<T> {
        let vehicle = &model.vehicle;
        let mut now = Dynamics { balance: vehicle.balance(&self.request, speed), ..Dynamics::default() };
        let mut braking = T::default();
        if self.applied {
            if let Some(only) = self.request.only_axle {
                axles.iter_mut().enumerate().filter(|(i, _)| *i != only).for_each(|(_, axle)| axle.gain = T::default());
            }
            now.demand = vehicle.effort_demand(&self.request, &now.balance, axles, &mut now.limits);
            now.effort = if self.lag > 0.0 { lagging(now.demand) } else { now.demand };
            braking = vehicle.braking(&self.request, &now.balance, now.effort, axles, &mut now.limits);
        } else {
            axles.iter_mut().for_each(|axle| axle.force = T::default());
        }
        now.limits.power = now.balance.short_of_power;
        now.acceleration = vehicle.acceleration(&self.request, &now.balance, braking);
        now
    }
}

impl Until {
    /// A bound counts as reached within these: m/s, m and J.
    const SPEED_RESOLUTION: f64 = 1e-7;
    const DISTANCE_RESOLUTION: f64 = 1e-5;
    const CHARGE_RESOLUTION: f64 = 1.0;

    pub fn after(duration: f64) -> Self {
        let never = f64::INFINITY;
        Self { duration, low_speed: -never, high_speed: never, distance: never, charge: never }
    }

    /// The time to the first bound at a constant acceleration. Aiming at it again and again is
    /// Newton's method, and is exact at once while the vehicle does as it is asked.
    #[inline(always)]
    pub fn time_to_bound(&self, motion: &Motion, acceleration: f64) -> f64 {
        let mut time = f64::INFINITY;
        if acceleration != 0.0 {
            time = (if acceleration < 0.0 { self.low_speed } else { self.high_speed } - motion.speed) / acceleration;
        }
        if self.distance.is_finite() {
            let left = self.distance - motion.distance;
            let arrival_squared = motion.speed * motion.speed + 2.0 * acceleration * left;
            if arrival_squared >= 0.0 {
                time = time.min(2.0 * left / (motion.speed + arrival_squared.sqrt()));
            }
        }
        time
    }

    /// If a step went past a bound, the part of it that came before.
    #[inline(always)]
    pub fn overshoot(&self, from: &Motion, to: &Motion) -> Option<f64> {
        let part = if to.speed < self.low_speed - Self::SPEED_RESOLUTION {
            (self.low_speed - from.speed) / (to.speed - from.speed)
        } else if to.speed > self.high_speed + Self::SPEED_RESOLUTION {
            (self.high_speed - from.speed) / (to.speed - from.speed)
        } else if to.distance > self.distance + Self::DISTANCE_RESOLUTION {
            (self.distance - from.distance) / (to.distance - from.distance)
        } else if to.charge > self.charge + Self::CHARGE_RESOLUTION {
            (self.charge - from.charge) / (to.charge - from.charge)
        } else {
            return None;
        };
        // A phase may start on a bound, leave it and come back within one step.
        Some(if part > 0.0 { part } else { 0.5 })
    }

    /// The bound that has been reached, if any. The motion is set exactly on it.
    #[inline(always)]
    pub fn arrival(&self, motion: &mut Motion, acceleration: f64) -> Option<End> {
        if motion.distance >= self.distance - Self::DISTANCE_RESOLUTION {
            motion.distance = self.distance;
            Some(End::Distance)
        } else if acceleration < 0.0 && motion.speed <= self.low_speed + Self::SPEED_RESOLUTION {
            motion.speed = self.low_speed;
            Some(End::LowSpeed)
        } else if acceleration > 0.0 && motion.speed >= self.high_speed - Self::SPEED_RESOLUTION {
            motion.speed = self.high_speed;
            Some(End::HighSpeed)
        } else if motion.charge >= self.charge - Self::CHARGE_RESOLUTION {
            motion.charge = self.charge;
            Some(End::BatteryFull)
        } else {
            None
        }
    }
}
