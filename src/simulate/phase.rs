//! The stretch of a cycle that an integrator advances through at once: nothing jumps within it.

use super::Model;
use crate::cycle::TraceSample;
use crate::vehicle::{Axle, AxleForce, Balance, Control, Limits, Request, Vehicle};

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

/// A row of a trace that is driven as it is written, with the brakes off.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub duration: f64,
    pub speeds: [f64; 2],
    pub grade: f64,
    acceleration: f64,
}

/// The forces at one instant.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Dynamics {
    pub balance: Balance,
    pub demand: f64,
    pub effort: f64,
    pub acceleration: f64,
    pub limits: Limits,
}

/// The friction heat of one brake, in watts.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Heating {
    pub power: f64,
    /// The power if both shoes worked as hard as the leading one.
    pub leading_shoe: f64,
}

impl Phase {
    /// Evaluates the forces, into `now` and `axles`. `lagging` gives the effort from its demand if the
    /// phase has a lag, and `temperatures` a brake's lining surface and rotor mean, as rises above the air.
    #[inline(always)]
    pub fn dynamics(
        &self,
        model: &Model,
        speed: f64,
        lagging: impl Fn(f64) -> f64,
        temperatures: impl Fn(usize) -> (f64, f64),
        (now, axles): (&mut Dynamics, &mut [AxleForce]),
    ) {
        // The friction may depend on the pressure, and that on the friction. Each round gains about a digit.
        const ROUNDS: usize = 6;
        let (vehicle, request) = (&model.vehicle, &self.request);
        now.balance = vehicle.balance(request, speed);
        (now.demand, now.effort, now.limits) = (0.0, 0.0, Limits::default());
        let mut braking = 0.0;
        axles.fill(AxleForce::default());
        for _ in 0..if self.applied { ROUNDS } else { 0 } {
            let mut by_pressure = false;
            for (i, (force, axle)) in axles.iter_mut().zip(&vehicle.axles).enumerate() {
                let (surface, rotor) = temperatures(i);
                let (surface, rotor) = (surface + model.air_temperature, rotor + model.air_temperature);
                if let Some(condition) = &axle.condition {
                    let per_radius = axle.mechanism.radius() / vehicle.wheel_radius;
                    let friction = axle.friction.at(surface) * (1.0 + force.friction_change);
                    let pressure = force.force / (axle.brakes * per_radius * friction * model.brakes[i].lining_area);
                    let factor = condition.friction_factor(pressure, speed * per_radius);
                    let force_factor = condition.stroke.map_or(1.0, |stroke| stroke.force_factor(rotor));
                    (force.gain, force.friction_change) = (axle.gain_with(surface, factor, force_factor), factor - 1.0);
                    by_pressure |= condition.over_pressure.is_some();
                } else {
                    force.gain = axle.gain(surface);
                }
                if request.only_axle.is_some_and(|only| only != i) {
                    force.gain = 0.0;
                }
            }
            now.limits = Limits::default();
            now.demand = vehicle.effort_demand(request, &now.balance, axles, &mut now.limits);
            now.effort = if self.lag > 0.0 { lagging(now.demand) } else { now.demand };
            braking = vehicle.braking(request, &now.balance, now.effort, axles, &mut now.limits);
            if !by_pressure {
                break;
            }
        }
        now.limits.power = now.balance.short_of_power;
        now.acceleration = vehicle.acceleration(request, &now.balance, braking);
    }
}

impl Row {
    #[inline]
    pub fn new(from: TraceSample, to: TraceSample) -> Self {
        let duration = to.time - from.time;
        let (grade, acceleration) = ((from.grade + to.grade) / 2.0, (to.speed - from.speed) / duration);
        Self { duration, speeds: [from.speed, to.speed], grade, acceleration }
    }

    /// Turns the request of another row into its own.
    #[inline(always)]
    pub fn ask(&self, vehicle: &Vehicle, request: &mut Request) {
        request.control = Control::Acceleration(self.acceleration);
        if self.grade != request.road.grade {
            request.road = vehicle.road(self.grade);
        }
    }

    /// Its first part.
    pub fn until(&self, part: f64) -> Self {
        Self { duration: part * self.duration, speeds: [self.speeds[0], self.speed_at(part)], ..*self }
    }

    #[inline]
    pub fn speed_at(&self, part: f64) -> f64 {
        self.speeds[0] * (1.0 - part) + self.speeds[1] * part
    }
}

impl Heating {
    /// Of one brake of `axle`, from the axle's road force and its linings' rise.
    #[inline(always)]
    pub fn of(model: &Model, axle: &Axle, force: f64, speed: f64, surface: f64) -> Self {
        let power = (force / axle.brakes + axle.drag_torque() / model.vehicle.wheel_radius) * speed;
        let unequal = power != 0.0 && axle.mechanism.has_unequal_shoes();
        let load = if unequal { axle.leading_shoe_load(model.air_temperature + surface) } else { 1.0 };
        Self { power, leading_shoe: power * load }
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
    #[inline]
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
    #[inline]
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
    #[inline]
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
