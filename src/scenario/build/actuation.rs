//! Builds what applies the brakes, and each brake's linkage to it.

use std::f64::consts::FRAC_PI_4;

use crate::input::InputError;
use crate::scenario::keys::{BrakeKeys, ScenarioKeys};
use crate::vehicle::{Actuation, Handle, Linkage};

const HUNDRED_PSI: f64 = 689_475.729_316_836;

/// `axles` is how many the driver brakes.
pub(super) fn actuation(keys: &mut ScenarioKeys, axles: usize) -> Result<Actuation, InputError> {
    let ScenarioKeys { pedal, air, lever, spring, .. } = keys;
    let handle = if pedal.site.given { &pedal.site } else { &lever.site };
    let mut given = [handle, &air.site, &spring.site].into_iter().filter(|site| site.given);
    if let (Some(first), Some(second)) = (given.next(), given.next()) {
        return Err(second
            .error(format!("the brakes are already applied by [{}]", first.path))
            .fix("keep one of the two"));
    }
    let bar = [&pedal.balance.site, &pedal.rear_master_diameter.site].into_iter().find(|site| site.given);
    let (has_bar, has_lever) = (bar.is_some(), lever.site.given);
    let has_rider = has_lever && pedal.site.given;
    if let Some(site) = bar.filter(|_| has_rider || axles < 2) {
        let error = site.error("a balance bar shares one pedal between the first axle and the others");
        return Err(error.fix("remove this key, or describe two axles and no [lever]"));
    } else if has_rider && axles < 2 {
        let error = lever.site.error("the lever works the first axle, which leaves none for [pedal]");
        return Err(error.fix("keep one of the two, or describe two axles"));
    }
    let mut lever_handle = || -> Result<Handle, InputError> {
        let master_area = lever.master_diameter.optional().map(bore_area);
        Ok(Handle { ratio: lever.ratio.or(1.0), master_area, max_force: lever.max_force.required()? })
    };
    Ok(if has_rider {
        let (lever, master_area) = (lever_handle()?, pedal.master_diameter.optional().map(bore_area));
        let (ratio, max_force) = (pedal.ratio.required()? * pedal.boost.or(1.0), pedal.max_force.or(500.0));
        let pedal_per_lever = pedal.per_lever_force.or(max_force / lever.max_force);
        Actuation::Rider { lever, pedal: Handle { ratio, master_area, max_force }, pedal_per_lever }
    } else if pedal.site.given {
        let (bore, ratio) = (pedal.master_diameter.required()?, pedal.ratio.required()? * pedal.boost.or(1.0));
        let [pressure_per_force, rear_pressure_per_force] = if has_bar {
            let (part, rear_bore) = (pedal.balance.or(0.5), pedal.rear_master_diameter.or(bore));
            [ratio * part / bore_area(bore), ratio * (1.0 - part) / bore_area(rear_bore)]
        } else {
            [ratio / bore_area(bore); 2]
        };
        Actuation::Hydraulic { pressure_per_force, rear_pressure_per_force, max_force: pedal.max_force.or(500.0) }
    } else if air.site.given {
        Actuation::Air { max_pressure: air.max_pressure.or(HUNDRED_PSI) }
    } else if has_lever {
        lever_handle()?.alone()
    } else if spring.site.given {
        Actuation::Spring { force: spring.force.required()? }
    } else {
        Actuation::Shares
    })
}

fn bore_area(diameter: f64) -> f64 {
    FRAC_PI_4 * diameter.powi(2)
}

fn piston_area(keys: &mut BrakeKeys) -> Result<f64, InputError> {
    Ok(keys.pistons.or(1.0) * FRAC_PI_4 * keys.piston_diameter.required()?.powi(2))
}

/// Of the brakes of one axle. None where the axles have shares.
pub(super) fn linkage(keys: &mut BrakeKeys, actuation: &Actuation, axle: usize) -> Result<Option<Linkage>, InputError> {
    let (control, scale) = actuation.of_axle(axle);
    let (pressure_per_effort, force_per_pressure) = match control {
        // One axle's control is never a rider's pair.
        Actuation::Shares | Actuation::Rider { .. } => return Ok(None),
        Actuation::Lever { ratio, .. } => return Ok(Some(Linkage::direct(scale * ratio * keys.lever_ratio.or(1.0)))),
        Actuation::Spring { .. } => return Ok(Some(Linkage::direct(keys.lever_ratio.or(1.0)))),
        Actuation::Hydraulic { pressure_per_force, .. } => (scale * pressure_per_force, piston_area(keys)?),
        Actuation::Logged if !keys.chamber_area.is_given() => (1.0, piston_area(keys)?),
        Actuation::Air { .. } | Actuation::Logged
            if keys.kind.word() != Some("drum") && !keys.slack_length.is_given() =>
        {
            (1.0, keys.chamber_area.required()? * keys.lever_ratio.required()?)
        }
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
