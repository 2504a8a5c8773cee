//! Builds a trailer: its load on the vehicle, and its overrun brakes.

use crate::input::InputError;
use crate::scenario::keys::{ScenarioKeys, TrailerKeys};
use crate::units::{Dimension, GRAVITY};
use crate::vehicle::{Overrun, Vehicle};

/// Checks the trailer's axles. Returns how many come before them, and the part of the gain that each has.
pub(in crate::scenario::build) fn towed_axles(keys: &mut ScenarioKeys) -> Result<(usize, f64), InputError> {
    let axles = &mut keys.axles.items;
    let Some(own) = axles.iter_mut().position(|(_, axle)| axle.on_trailer.flag()) else {
        return Ok((axles.len(), 0.0));
    };
    for (_, axle) in &mut axles[own..] {
        if own == 0 || !axle.on_trailer.flag() {
            let error = axle.site.error("the towing vehicle's axles must come before the trailer's");
            return Err(error.fix("list the axles from the front back, with on_trailer = true on the last ones only"));
        } else if let Some(slot) = [&axle.share, &axle.load].into_iter().find(|slot| slot.is_given()) {
            let error = slot.error("a trailer's axles carry trailer.mass, and brake as hard as it pushes");
            return Err(error.fix("remove this key"));
        }
    }
    if !keys.trailer.site.given {
        let error = axles[own].1.on_trailer.error("the scenario has no trailer");
        return Err(error.fix("add [trailer], with its mass"));
    }
    Ok((own, gain(&mut keys.trailer) / (axles.len() - own) as f64))
}

/// By default, half of its weight from a push of a tenth, at the default threshold.
fn gain(keys: &mut TrailerKeys) -> f64 {
    keys.gain.or(6.25)
}

/// Hitches the trailer, if there is one, to a vehicle that already has all the axles.
pub(super) fn hitch(keys: &mut ScenarioKeys, vehicle: &mut Vehicle, air_density: f64) -> Result<(), InputError> {
    if !keys.trailer.site.given {
        return Ok(());
    }
    let (first_axle, _) = towed_axles(keys)?;
    let keys = &mut keys.trailer;
    let (mass, drag) = (keys.mass.required()?, 0.5 * air_density * keys.drag_area.or(0.0));
    (vehicle.towed, vehicle.inertia, vehicle.drag) = (mass, vehicle.inertia + mass, vehicle.drag + drag);
    if first_axle < vehicle.axles.len() {
        let threshold = match keys.threshold.quantity() {
            Some((force, Dimension::Force)) => force,
            Some((part, _)) if part > 1.0 => {
                return Err(keys
                    .threshold
                    .error("this is more than the trailer's weight")
                    .fix("write \"3 %\" or \"400 N\""));
            }
            _ => keys.threshold.or(0.02) * mass * GRAVITY,
        };
        let dragging = vehicle.axles[first_axle..].iter().map(|axle| axle.dragging(vehicle.wheel_radius)).sum();
        vehicle.overrun = Some(Overrun { drag, dragging, threshold, gain: gain(keys), first_axle });
    }
    Ok(())
}
