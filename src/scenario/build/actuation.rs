//! Builds what applies the brakes, and each brake's linkage to it.

use std::f64::consts::FRAC_PI_4;

use crate::input::InputError;
use crate::scenario::keys::{BrakeKeys, ScenarioKeys};
use crate::vehicle::{Actuation, Linkage};

const HUNDRED_PSI: f64 = 689_475.729_316_836;

pub(super) fn actuation(keys: &mut ScenarioKeys) -> Result<Actuation, InputError> {
    let ScenarioKeys { pedal, air, lever, spring, .. } = keys;
    let mut given = [&pedal.site, &air.site, &lever.site, &spring.site].into_iter().filter(|site| site.given);
    if let (Some(first), Some(second)) = (given.next(), given.next()) {
        return Err(second
            .error(format!("the brakes are already applied by [{}]", first.path))
            .fix("keep one of the two"));
    }
    Ok(if pedal.site.given {
        let master_area = FRAC_PI_4 * pedal.master_diameter.required()?.powi(2);
        let pressure_per_force = pedal.ratio.required()? * pedal.boost.or(1.0) / master_area;
        Actuation::Hydraulic { pressure_per_force, max_force: pedal.max_force.or(500.0) }
    } else if air.site.given {
        Actuation::Air { max_pressure: air.max_pressure.or(HUNDRED_PSI) }
    } else if lever.site.given {
        Actuation::Lever { ratio: lever.ratio.or(1.0), max_force: lever.max_force.required()? }
    } else if spring.site.given {
        Actuation::Spring { force: spring.force.required()? }
    } else {
        Actuation::Shares
    })
}

fn piston_area(keys: &mut BrakeKeys) -> Result<f64, InputError> {
    Ok(keys.pistons.or(1.0) * FRAC_PI_4 * keys.piston_diameter.required()?.powi(2))
}

/// None where the axles have shares.
pub(super) fn linkage(keys: &mut BrakeKeys, actuation: &Actuation) -> Result<Option<Linkage>, InputError> {
    let (pressure_per_effort, force_per_pressure) = match *actuation {
        Actuation::Shares => return Ok(None),
        Actuation::Lever { ratio, .. } => return Ok(Some(Linkage::direct(ratio * keys.lever_ratio.or(1.0)))),
        Actuation::Spring { .. } => return Ok(Some(Linkage::direct(keys.lever_ratio.or(1.0)))),
        Actuation::Hydraulic { pressure_per_force, .. } => (pressure_per_force, piston_area(keys)?),
        Actuation::Logged if !keys.chamber_area.is_given() => (1.0, piston_area(keys)?),
        // The cam's torque p·A·L is shared by two shoes.
        Actuation::Air { .. } | Actuation::Logged => {
            (1.0, keys.chamber_area.required()? * keys.slack_length.required()? / (2.0 * keys.cam_radius.required()?))
        }
    };
    let has_valve = keys.valve_knee.is_given() || keys.valve_slope.is_given();
    let (knee, slope) =
        if has_valve { (keys.valve_knee.required()?, keys.valve_slope.required()?) } else { (0.0, 1.0) };
    Ok(Some(Linkage {
        ratio: pressure_per_effort * force_per_pressure,
        pressure: pressure_per_effort,
        push_out: keys.push_out_pressure.or(0.0) / pressure_per_effort,
        knee: knee / pressure_per_effort,
        slope,
    }))
}
