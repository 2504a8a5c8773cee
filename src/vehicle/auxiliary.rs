//! What slows the vehicle before the friction brakes do: regeneration, then the engine and a retarder.

use crate::units::Curve;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Retarders {
    /// Powers over speed: the engine's, a retarder's.
    pub powers: Vec<Curve>,
    pub regeneration: Option<Regeneration>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Regeneration {
    /// These two are at the wheels.
    pub power: f64,
    pub force: f64,
    /// Below this it fades, to nothing at half of it.
    pub low_speed: f64,
    /// Between wheels and battery, either way.
    pub efficiency: f64,
    pub capacity: f64,
    pub start_charge: f64,
    /// None if the motor brakes no axle in particular.
    pub blending: Option<Blending>,
}

/// The axle whose friction brakes the motor stands in for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Blending {
    pub axle: usize,
    /// Whether the motor may do more than that axle's part of the braking.
    pub goes_first: bool,
}

impl Regeneration {
    /// The most that it can give.
    #[inline]
    pub fn force_at(&self, speed: f64) -> f64 {
        let speed = speed.max(1e-9);
        let fade = (2.0 * speed / self.low_speed.max(1e-12) - 1.0).clamp(0.0, 1.0);
        (self.power / speed).min(self.force) * fade
    }
}

/// The first of `corners` on the way from one speed to another.
pub(super) fn first_between(corners: impl Iterator<Item = f64>, from: f64, to: f64) -> Option<f64> {
    const APART: f64 = 1e-3;
    let within = from.min(to) + APART..from.max(to) - APART;
    corners.filter(|speed| within.contains(speed)).reduce(if to < from { f64::max } else { f64::min })
}

impl Retarders {
    #[inline]
    pub fn blending(&self) -> Option<(&Regeneration, Blending)> {
        self.regeneration.as_ref().and_then(|motor| Some((motor, motor.blending?)))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.powers.is_empty() && self.regeneration.is_none()
    }

    /// As much of `wanted` as they can give, and the part of that which is regenerated.
    #[inline]
    pub fn force(&self, speed: f64, wanted: f64, battery_has_room: bool) -> (f64, f64) {
        let speed = speed.max(1e-9);
        let regenerated = match &self.regeneration {
            Some(motor) if battery_has_room => motor.force_at(speed).min(wanted),
            _ => 0.0,
        };
        let power: f64 = self.powers.iter().map(|curve| curve.at(speed)).sum();
        ((regenerated + power / speed).min(wanted), regenerated)
    }

    /// The first speed between `from` and `to` at which their force has a corner.
    pub fn corner(&self, from: f64, to: f64) -> Option<f64> {
        let motor = self.regeneration.iter().flat_map(|m| [m.low_speed / 2.0, m.low_speed, m.power / m.force]);
        let curves = self.powers.iter().flat_map(|curve| curve.points().map(|(speed, _)| speed));
        first_between(motor.chain(curves), from, to)
    }

    /// The power into the battery.
    #[inline]
    pub fn charging(&self, speed: f64, drive: f64, regenerated: f64) -> f64 {
        match &self.regeneration {
            Some(motor) => (regenerated * motor.efficiency - drive / motor.efficiency) * speed,
            None => 0.0,
        }
    }
}
