//! Adds the optional parts to a brake that is already built.

use std::f64::consts::TAU;

use super::material;
use crate::input::InputError;
use crate::scenario::keys::{BrakeKeys, CaliperKeys, CoolingKeys, LiningKeys, RotorKeys, ThermocoupleKeys};
use crate::simulate::BrakeModel;
use crate::thermal::{Caliper, Fluid, Hub, Parts, Thermocouple};
use crate::units::plain;
use crate::vehicle::{Axle, Condition, Stroke};

/// Per kelvin, and Poisson's ratio: illustrative, for grey iron.
const EXPANSION: f64 = 11e-6;
const POISSON: f64 = 0.26;

pub(super) struct PartKeys<'a> {
    pub brake: &'a mut BrakeKeys,
    pub rotor: &'a mut RotorKeys,
    pub lining: &'a mut LiningKeys,
    pub cooling: &'a mut CoolingKeys,
    pub caliper: &'a mut CaliperKeys,
    pub thermocouple: &'a mut ThermocoupleKeys,
}

pub(super) fn add_parts(keys: PartKeys<'_>, brake: &mut BrakeModel, axle: &mut Axle) -> Result<(), InputError> {
    let PartKeys { rotor, lining, .. } = keys;
    let parts = Parts {
        hub: hub(rotor, keys.cooling, brake)?,
        caliper: caliper(keys.caliper, lining, brake)?,
        thermocouple: thermocouple(keys.thermocouple, brake)?,
        ..std::mem::take(&mut brake.thermal.parts)
    };
    let condition = Condition {
        over_pressure: lining.pressure_factor.curve(),
        over_speed: lining.speed_factor.curve(),
        stroke: stroke(keys.brake, rotor, axle)?,
        drag_torque: keys.brake.drag_torque.optional().unwrap_or(0.0),
    };
    // σ = Eα·ΔT/(1 − ν), for a surface that the wall beneath it holds in both directions.
    brake.stress_per_kelvin =
        rotor.elastic_modulus.optional().map(|modulus| modulus * rotor.expansion.or(EXPANSION) / (1.0 - POISSON));
    axle.condition = (condition != Condition::default()).then(|| Box::new(condition));
    brake.thermal.parts = parts;
    Ok(())
}

/// Cuts the rotor's slab down to its stated wall, and makes a hub of the rest.
fn hub(keys: &mut RotorKeys, cooling: &mut CoolingKeys, brake: &mut BrakeModel) -> Result<Option<Hub>, InputError> {
    let (Some(wall), ring) = (keys.wall_thickness.optional(), &mut brake.thermal.rotor) else { return Ok(None) };
    if wall > ring.thickness * 1.001 {
        let cause = format!("the rotor's whole mass makes a wall of only {} mm", plain(ring.thickness * 1e3, 3));
        return Err(keys
            .wall_thickness
            .error(cause)
            .fix("check the mass; for a disc, give the metal behind one face, which is half of it"));
    }
    let capacity = ring.capacity() * (1.0 - wall / ring.thickness);
    // A web half as thick as the wall and half as long as the radius: k·2πr·(t/2)/(r/2).
    let conductance = keys.hub_conductance.or(TAU * ring.solid.conductivity * wall);
    let whole_area = brake.thermal.cooling.area - brake.thermal.cooling.enclosed_area;
    let hub =
        Hub { capacity, conductance, area: cooling.hub_area.or(whole_area * (1.0 - wall / ring.thickness).max(0.0)) };
    if hub.area > whole_area {
        return Err(cooling
            .hub_area
            .error("this is more than the whole rotor's area")
            .fix("it is a part of cooling.area"));
    }
    if capacity < 1e-3 * ring.capacity() {
        return Ok(None);
    }
    (ring.thickness, brake.thermal.cooling.area) =
        (wall, (whole_area - hub.area) + brake.thermal.cooling.enclosed_area);
    Ok(Some(hub))
}

fn caliper(
    keys: &mut CaliperKeys,
    lining: &mut LiningKeys,
    brake: &mut BrakeModel,
) -> Result<Option<Caliper>, InputError> {
    if !keys.site.given {
        return Ok(None);
    }
    let Some(layer) = &mut brake.thermal.lining else {
        return Err(keys
            .site
            .error("the lumped model has no lining to heat a caliper through")
            .fix("use the layered model"));
    };
    // The lining is clamped to metal, which takes its heat far more readily than air does.
    layer.back = layer.slab.area * lining.back_coefficient.or(500.0);
    brake.boiling_point = material::boiling_point(keys);
    Ok(Some(Caliper {
        capacity: keys.mass.required()? * keys.specific_heat.or(500.0),
        area: keys.area.or(2.0 * brake.lining_area),
        fluid: brake
            .boiling_point
            .map(|_| Fluid { exposure: keys.fluid_exposure.or(0.3), lag: keys.fluid_lag.or(30.0) }),
    }))
}

fn thermocouple(keys: &mut ThermocoupleKeys, brake: &mut BrakeModel) -> Result<Option<Thermocouple>, InputError> {
    if !keys.site.given {
        return Ok(None);
    }
    let (in_lining, depth) = (keys.place.word_or("lining") == "lining", keys.depth.or(0.001));
    let thickness = if in_lining { brake.lining_thickness } else { brake.thermal.rotor.thickness };
    if depth > thickness {
        return Err(keys
            .depth
            .error(format!("this is past the back, {} mm down", plain(thickness * 1e3, 3)))
            .fix("give a smaller depth"));
    }
    brake.thermocouple_limit = keys.limit.optional();
    Ok(Some(Thermocouple { in_lining, depth, lag: keys.lag.optional().unwrap_or(0.0) }))
}

fn stroke(keys: &mut BrakeKeys, rotor: &mut RotorKeys, axle: &Axle) -> Result<Option<Stroke>, InputError> {
    let Some(cold) = keys.stroke.optional() else { return Ok(None) };
    if !keys.slack_length.used {
        return Err(keys.stroke.error("only an air brake has a stroke").fix("describe [air], or remove it"));
    }
    // A shoe's tip moves about twice as far as the middle of its lining, and a disc grows towards its pads.
    let growth =
        if axle.mechanism.is_flat() { 0.0 } else { 2.0 * rotor.expansion.or(EXPANSION) * axle.mechanism.radius() };
    let per_kelvin = growth * keys.slack_length.required()? / keys.cam_radius.required()?;
    Ok(Some(Stroke { cold, per_kelvin, greatest: keys.max_stroke.or(0.0635) }))
}
