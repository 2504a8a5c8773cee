//! Builds a machine, with its one kind of brake.

use super::actuation::{actuation, linkage};
use super::brake::brake;
use super::context::{Context, Rig};
use super::cooling::{Airflow, Mount};
use super::mechanism::mechanism;
use super::parts::{PartKeys, add_parts};
use crate::input::InputError;
use crate::scenario::keys::{MachineKeys, ScenarioKeys};
use crate::units::Curve;
use crate::vehicle::{Axle, Shaft};

/// The name under which results give a machine's brake.
const NAME: &str = "brake";

pub(super) fn machine(keys: &mut ScenarioKeys, context: &mut Context<'_>) -> Result<Rig, InputError> {
    if let Some(site) = [&keys.vehicle.site, &keys.axles.site].into_iter().find(|site| site.given) {
        return Err(site.error("a scenario has a [machine], or a [vehicle] with axles").fix("remove one of the two"));
    }
    let (actuation, mechanism) = (actuation(keys, 1)?, mechanism(&mut keys.brake)?);
    let machine = &mut keys.machine;
    let torques = [&mut machine.driving_torque, &mut machine.resisting_torque]
        .map(|slot| slot.curve().unwrap_or_else(|| Curve::constant(slot.or(0.0))));
    let varying = torques.iter().position(|torque| torque.points().len() > 1);
    if let Some(i) = varying.filter(|_| machine.clutch.site.given) {
        let error = [&machine.driving_torque, &machine.resisting_torque][i]
            .error("a clutch's cycle gives its slip, so the speed of this shaft is not known");
        return Err(error.fix("give one value"));
    }
    let [driving, resisting] = &torques;
    let (shaft, own_radius) =
        shaft(machine, if varying.is_some() { 0.0 } else { driving.at(0.0) - resisting.at(0.0) })?;
    let radius = own_radius.unwrap_or(mechanism.radius());
    let fixed_speed = machine.air_speed.optional().or(machine.clutch.site.given.then_some(0.0));
    let mount = if machine.rolling_radius.is_given() { Mount::Dynamometer } else { Mount::Machine };
    let airflow = Airflow { wheel_radius: radius, air_radius: mechanism.radius(), fixed_speed, mount };
    let air = (airflow, &mut keys.environment);
    let (mut model, friction) =
        brake(NAME.into(), &mechanism, (&mut keys.rotor, &mut keys.lining, &mut keys.cooling), air, context)?;
    let count = machine.brakes.or(1.0);
    let mut axle = match linkage(&mut keys.brake, &actuation, 0)? {
        Some(linkage) => Axle::with_linkage(count, mechanism, friction, linkage, radius),
        None => Axle::with_share(count, mechanism, friction, 1.0),
    };
    let ScenarioKeys { brake, rotor, lining, caliper, thermocouple, machine, .. } = keys;
    add_parts(PartKeys { brake, rotor, lining, caliper, thermocouple }, &mut model, &mut axle)?;
    let mut vehicle = shaft.into_vehicle(radius, machine.brake_response_time.or(0.0), actuation, axle);
    if varying.is_some() {
        vehicle.turn_by(driving, resisting);
    }
    Ok(Rig { vehicle, brakes: vec![model], travels: own_radius.is_some(), top_speed: None })
}

/// The shaft and, if the machine has a linear speed of its own, the travel per radian.
fn shaft(keys: &mut MachineKeys, torque: f64) -> Result<(Shaft, Option<f64>), InputError> {
    let mut shaft = Shaft { inertia: keys.inertia.or(0.0), torque };
    for (_, part) in keys.geared.items.iter_mut().filter(|(_, part)| part.site.given) {
        shaft.add_geared(part.inertia.required()?, part.gear_ratio.required()?);
    }
    let mut radius = keys.rolling_radius.optional();
    let mut kinds =
        [&keys.rolling_radius.site, &keys.hoist.site, &keys.clutch.site].into_iter().filter(|site| site.given);
    if let (Some(first), Some(second)) = (kinds.next(), kinds.next()) {
        return Err(second.error(format!("this does not go with {}", first.path)).fix("keep one of the two"));
    }
    if keys.hoist.site.given {
        let travel = *radius.insert(keys.hoist.drum_radius.required()? / keys.hoist.gear_ratio.or(1.0));
        shaft.add_load(keys.hoist.mass.required()?, travel, keys.hoist.direction.word_or("lowering") == "lowering");
    } else if keys.clutch.site.given {
        shaft = shaft.slipping_against(keys.clutch.driven_inertia.required()?, keys.clutch.load_torque.or(0.0));
    }
    if shaft.inertia < 1e-9 {
        return Err(keys.inertia.error("the machine has no inertia").fix("add one, such as inertia = \"4 kg*m^2\""));
    }
    Ok((shaft, radius))
}
