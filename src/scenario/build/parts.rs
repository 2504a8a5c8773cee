//! Adds the optional parts to a brake that is already built.

use super::material;
use crate::input::InputError;
use crate::scenario::keys::{BrakeKeys, CaliperKeys, LiningKeys, RotorKeys, ThermocoupleKeys};
use crate::simulate::BrakeModel;
use crate::thermal::{Caliper, Fluid, Parts, Thermocouple};
use crate::units::plain;
use crate::vehicle::{Axle, Condition, Stroke};

/// Per kelvin, and Poisson's ratio: illustrative, for grey iron.
const EXPANSION: f64 = 11e-6;
const POISSON: f64 = 0.26;

pub(super) struct PartKeys<'a> {
    pub brake: &'a mut BrakeKeys,
    pub rotor: &'a mut RotorKeys,
    pub lining: &'a mut LiningKeys,
    pub caliper: &'a mut CaliperKeys,
    pub thermocouple: &'a mut ThermocoupleKeys,
}

pub(super) fn add_parts(keys: PartKeys<'_>, brake: &mut BrakeModel, axle: &mut Axle) -> Result<(), InputError> {
    let PartKeys { rotor, lining, .. } = keys;
    let parts = Parts {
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
