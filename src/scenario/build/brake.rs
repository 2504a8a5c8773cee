//! Builds one brake's thermal model from `[rotor]`, `[lining]` and `[cooling]`.

use std::sync::Arc;

use super::context::Context;
use super::cooling::{Airflow, cooling};
use super::material;
use crate::brake::Mechanism;
use crate::input::InputError;
use crate::material::Solid;
use crate::scenario::keys::{CoolingKeys, EnvironmentKeys, LiningKeys, RotorKeys};
use crate::scenario::slot::Slot;
use crate::simulate::BrakeModel;
use crate::thermal::{Layer, Parts, Slab, ThermalModel};
use crate::units::{Curve, plain};

const WALL_THICKNESS: std::ops::RangeInclusive<f64> = 1e-4..=2.0;

/// Returns the brake and its friction curve.
pub(super) fn brake(
    name: Arc<str>,
    mechanism: &Mechanism,
    (rotor_keys, keys, cooling_keys): (&mut RotorKeys, &mut LiningKeys, &mut CoolingKeys),
    (airflow, environment): (Airflow, &mut EnvironmentKeys),
    context: &mut Context<'_>,
) -> Result<(BrakeModel, Curve), InputError> {
    let material::Rotor { solid, variation, limit: rotor_limit } = material::rotor(rotor_keys, context.files)?;
    let rotor = rotor(rotor_keys, mechanism, solid)?;
    let lining = material::lining(keys, context)?;
    let slab = Slab {
        area: area(&mut keys.area, mechanism.lining_area())?,
        thickness: keys.thickness.or(if mechanism.is_flat() { 0.010 } else { 0.006 }),
        solid: lining.solid,
    };
    if slab.area > rotor.area * (1.0 + 1e-9) {
        let at_fault = if keys.area.is_given() { &keys.area } else { &rotor_keys.swept_area };
        return Err(at_fault
            .error("the lining's area is greater than the area that it sweeps")
            .fix("check lining.area and rotor.swept_area"));
    }
    let layer = Layer {
        slab,
        contact: slab.area * keys.contact_conductance.or(3000.0),
        gap: slab.area * keys.gap_conductance.or(100.0),
        // A measured time constant has the loss through the lining in it already.
        back: slab.area * keys.back_coefficient.or(if cooling_keys.time_constant.is_given() { 0.0 } else { 40.0 }),
    };
    let capacity = rotor.capacity() + if context.layered { slab.capacity() } else { 0.0 };
    let cooling = cooling((cooling_keys, environment), mechanism, (rotor.area, slab.area, capacity), airflow, context)?;
    let parts = Parts { rotor: variation, lining: lining.variation, ..Parts::default() };
    let model = BrakeModel {
        name,
        start_temperature: context.air_temperature,
        rotor_mass: rotor_keys.mass.required()?,
        thermal: ThermalModel { rotor, lining: context.layered.then_some(layer), cooling, parts },
        lining_area: slab.area,
        lining_thickness: slab.thickness,
        wear: lining.wear_rate.map(|rate| rate.scaled(1.0 / slab.area)),
        limit: lining.limit,
        rating: lining.rating,
        rotor_limit,
        count_assumed: false,
        checks: lining.limits,
        thermocouple_limit: None,
        boiling_point: None,
        stress_per_kelvin: None,
    };
    Ok((model, lining.friction))
}

/// Of the whole rotor, if its mass is known.
pub(super) fn heat_capacity(
    keys: &mut RotorKeys,
    _mechanism: Option<Mechanism>,
    context: &Context<'_>,
) -> Result<Option<f64>, InputError> {
    let specific_heat = material::rotor(keys, context.files)?.solid.specific_heat;
    Ok(keys.mass.optional().map(|mass| mass * specific_heat))
}

fn area(slot: &mut Slot, of_mechanism: Option<f64>) -> Result<f64, InputError> {
    of_mechanism.map(|area| slot.or(area)).or_else(|| slot.optional()).ok_or_else(|| {
        slot.error("the brake's geometry does not give this area")
            .fix("give the brake's width and its angle of contact, or this area")
    })
}

fn rotor(keys: &mut RotorKeys, mechanism: &Mechanism, solid: Solid) -> Result<Slab, InputError> {
    let area = area(&mut keys.swept_area, mechanism.swept_area())?;
    let thickness = keys.mass.required()? / (solid.density * area);
    if !WALL_THICKNESS.contains(&thickness) {
        let cause = format!("over the swept area, this mass makes a wall {} mm thick", plain(thickness * 1e3, 3));
        return Err(keys
            .mass
            .error(cause)
            .fix("check the mass and the brake's dimensions; the wall may be from 0.1 mm to 2 m"));
    }
    Ok(Slab { area, thickness, solid })
}
