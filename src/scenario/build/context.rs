//! What the parts of one build share.

use crate::input::InputError;
use crate::scenario::files::Files;
use crate::scenario::keys::EnvironmentKeys;
use crate::scenario::slot::Slot;
use crate::simulate::BrakeModel;
use crate::units::Dimension;
use crate::vehicle::{Vehicle, air_density};

/// m/s: past the speed of sound.
const FASTEST: f64 = 400.0;

pub(super) struct Context<'a> {
    pub files: &'a Files,
    pub air_temperature: f64,
    pub layered: bool,
    pub limit: Option<f64>,
    /// Whether the cycle is a standard test.
    pub is_test: bool,
    /// Of the road, where its file gives one.
    pub elevation: Option<f64>,
    pub notes: Vec<String>,
}

/// A vehicle or a machine, with its brakes.
pub(super) struct Rig {
    pub vehicle: Vehicle,
    pub brakes: Vec<BrakeModel>,
    /// Whether linear speeds and distances mean something: not for a bare shaft.
    pub travels: bool,
    pub top_speed: Option<f64>,
}

pub(super) fn density_of_air(keys: &mut EnvironmentKeys, context: &Context<'_>) -> f64 {
    keys.air_density.optional().unwrap_or_else(|| {
        let altitude = keys.altitude.or(context.elevation.unwrap_or(0.0).clamp(-500.0, 11_000.0));
        air_density(context.air_temperature, altitude)
    })
}

/// A distance, speed or acceleration, which may have been given as the shaft's.
pub(super) fn linear(slot: &mut Slot, rig: &Rig) -> Result<Option<f64>, InputError> {
    match slot.quantity() {
        Some((value, Dimension::Angle | Dimension::AngularSpeed | Dimension::AngularAcceleration)) => {
            Ok(Some(value * rig.vehicle.wheel_radius))
        }
        Some((value, _)) if value > 0.0 && !rig.travels => {
            Err(slot.error("this machine only turns").fix("use rpm, rad/s^2 or rev, or add machine.rolling_radius"))
        }
        given => Ok(given.map(|(value, _)| value)),
    }
}

pub(super) fn speed(slot: &mut Slot, rig: &Rig) -> Result<Option<f64>, InputError> {
    match linear(slot, rig)? {
        Some(speed) if speed > FASTEST => {
            Err(slot.error(format!("this is too large: it makes {speed:.0} m/s")).fix("check the unit"))
        }
        speed => Ok(speed),
    }
}
