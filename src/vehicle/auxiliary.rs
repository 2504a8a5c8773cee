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
}

impl Retarders {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.powers.is_empty() && self.regeneration.is_none()
    }

    /// As much of `wanted` as they can give, and the part of that which is regenerated.
    #[inline]
    pub fn force(&self, speed: f64, wanted: f64, battery_has_room: bool) -> (f64, f64) {
        let speed = speed.max(1e-9);
        let regenerated = match &self.regeneration {
            Some(motor) if battery_has_room => {
                let fade = (2.0 * speed / motor.low_speed.max(1e-12) - 1.0).clamp(0.0, 1.0);
                ((motor.power / speed).min(motor.force) * fade).min(wanted)
            }
            _ => 0.0,
        };
        let power: f64 = self.powers.iter().map(|curve| curve.at(speed)).sum();
        ((regenerated + power / speed).min(wanted), regenerated)
    }

    /// The first speed between `from` and `to` at which their force has a corner.
    pub fn corner(&self, from: f64, to: f64) -> Option<f64> {
        const APART: f64 = 1e-3;
        let motor = self.regeneration.iter().flat_map(|m| [m.low_speed / 2.0, m.low_speed, m.power / m.force]);
        let curves = self.powers.iter().flat_map(|curve| curve.points().map(|(speed, _)| speed));
        let within = from.min(to) + APART..from.max(to) - APART;
        let corners = motor.chain(curves).filter(|speed| within.contains(speed));
        corners.reduce(if to < from { f64::max } else { f64::min })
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
