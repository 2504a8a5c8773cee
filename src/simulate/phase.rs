//! The stretch of a cycle that an integrator advances through at once: nothing jumps within it.

use crate::cycle::TraceSample;
use crate::vehicle::{Request, Road, Vehicle};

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
    /// The stretch of [`Model::pressures`](super::Model::pressures) that applies the brakes, in place of the driver.
    pub logged: Option<usize>,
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
    pub acceleration: f64,
}

impl Row {
    #[inline]
    pub fn new(from: TraceSample, to: TraceSample) -> Self {
        let duration = to.time - from.time;
        let (grade, acceleration) = ((from.grade + to.grade) / 2.0, (to.speed - from.speed) / duration);
        Self { duration, speeds: [from.speed, to.speed], grade, acceleration }
    }

    /// Turns the road of another row into its own.
    #[inline(always)]
    pub fn pave(&self, vehicle: &Vehicle, road: &mut Road) {
        if self.grade != road.grade {
            *road = vehicle.road(self.grade);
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
