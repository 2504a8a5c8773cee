//! Builds one brake's thermal model from `[rotor]`, `[lining]` and `[cooling]`.

use std::sync::Arc;

use super::context::Context;
use super::cooling::{Airflow, Cooled, cooling};
use super::material;
use super::mechanism::area;
use super::rotor::rotor;
use crate::brake::Mechanism;
use crate::input::InputError;
use crate::scenario::keys::{CoolingKeys, EnvironmentKeys, LiningKeys, RotorKeys};
use crate::simulate::BrakeModel;
use crate::thermal::{Layer, Parts, Slab, ThermalModel};
use crate::units::Curve;

/// Returns the brake and its friction curve.
pub(super) fn brake(
    name: Arc<str>,
    mechanism: &Mechanism,
    (rotor_keys, keys, cooling_keys): (&mut RotorKeys, &mut LiningKeys, &mut CoolingKeys),
    (airflow, environment): (Airflow, &mut EnvironmentKeys),
    context: &mut Context<'_>,
) -> Result<(BrakeModel, Curve), InputError> {
    let material::Rotor { solid, variation, limit: rotor_limit } = material::rotor(rotor_keys, context.files)?;
    let rotor = rotor(rotor_keys, cooling_keys, mechanism, solid)?;
    let lining = material::lining(keys, context)?;
    let slab = Slab {
        area: area(&mut keys.area, mechanism.lining_area())?,
        thickness: keys.thickness.or(if mechanism.is_flat() { 0.010 } else { 0.006 }),
        solid: lining.solid,
    };
    if slab.area > rotor.swept_area * (1.0 + 1e-9) {
        let at_fault = if keys.area.is_given() { &keys.area } else { &rotor_keys.swept_area };
        return Err(at_fault
            .error("the lining's area is greater than the area that it sweeps")
            .fix("check lining.area and rotor.swept_area"));
    }
    // A measured time constant has the loss through the lining in it already, and in oil there is another lining behind.
    let no_back = cooling_keys.time_constant.is_given() || cooling_keys.oil_flow.is_given();
    let layer = Layer {
        slab,
        contact: slab.area * keys.contact_conductance.or(3000.0),
        gap: slab.area * keys.gap_conductance.or(100.0),
        back: slab.area * keys.back_coefficient.or(if no_back { 0.0 } else { 40.0 }),
    };
    let capacity = rotor.mass * solid.specific_heat + if context.layered { slab.capacity() } else { 0.0 };
    let cooled = Cooled { mechanism, rotor: &rotor, lining_area: slab.area, capacity };
    let (cooling, hub) = cooling((cooling_keys, environment), cooled, airflow, context)?;
    let parts = Parts { rotor: variation, lining: lining.variation, hub, ..Parts::default() };
    let model = BrakeModel {
        name,
        start_temperature: context.air_temperature,
        rotor_mass: rotor.mass,
        drawing: rotor.drawing,
        thermal: ThermalModel { rotor: rotor.wall, lining: context.layered.then_some(layer), cooling, parts },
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

/// Of the whole rotor, if its mass is given or drawn.
pub(super) fn heat_capacity(
    (keys, cooling): (&mut RotorKeys, &mut CoolingKeys),
    mechanism: Option<Mechanism>,
    context: &Context<'_>,
) -> Result<Option<f64>, InputError> {
    let solid = material::rotor(keys, context.files)?.solid;
    let drawn = mechanism.filter(|_| keys.thickness.is_given());
    let drawn = drawn.map(|mechanism| rotor(keys, cooling, &mechanism, solid)).transpose()?;
    Ok(drawn.map(|rotor| rotor.mass).or(keys.mass.optional()).map(|mass| mass * solid.specific_heat))
}
