//! Builds the vehicle, with its axles and their brakes.

mod trailer;

use std::sync::Arc;

use super::actuation::{actuation, linkage};
use super::brake::brake;
use super::context::{Context, Rig, density_of_air};
use super::cooling::{Airflow, Mount};
use super::mechanism::mechanism;
use super::parts::{PartKeys, add_parts};
use crate::input::InputError;
use crate::scenario::keys::{AxleKeys, ScenarioKeys, VehicleKeys};
use crate::scenario::slot::Slot;
use crate::scenario::value::choose;
use crate::units::plain;
use crate::vehicle::{Actuation, Axle, Blending, Regeneration, Retarders, Vehicle};
pub(super) use trailer::towed_axles;

/// With its riders, in kg.
const HEAVIEST_TWO_WHEELER: f64 = 600.0;

type Axles = [(Arc<str>, AxleKeys)];

pub(super) fn refuse_machine_tables(keys: &ScenarioKeys) -> Result<(), InputError> {
    if let Some(site) =
        [&keys.brake.site, &keys.rotor.site, &keys.lining.site, &keys.cooling.site].into_iter().find(|site| site.given)
    {
        let fix = format!("for a vehicle, write [axles.NAME.{}]; for a machine, add [machine]", site.path);
        return Err(site.error("a table of this name at the top belongs to a machine").fix(fix));
    }
    Ok(())
}

pub(super) fn vehicle(keys: &mut ScenarioKeys, context: &mut Context<'_>) -> Result<Rig, InputError> {
    refuse_machine_tables(keys)?;
    let (mass, wheel_radius) = (keys.vehicle.mass.required()?, keys.vehicle.wheel_radius.required()?);
    keys.axles.items.retain(|(_, axle)| axle.site.given);
    if keys.axles.items.is_empty() {
        return Err(keys
            .axles
            .site
            .error("the scenario has no axle")
            .fix("add a table such as [axles.front], with its brake and rotor"));
    }
    let logged =
        keys.cycle.trace.is_given() && keys.axles.items.iter().any(|(_, axle)| axle.pressure_column.is_given());
    let (own, towed_gain) = towed_axles(keys)?;
    if let Some((_, axle)) = keys.axles.items.get(own).filter(|_| logged) {
        let error = axle.on_trailer.error("overrun brakes have no line pressure for a log to give");
        return Err(error.fix("remove the pressure columns, so that the logged speed decides the braking"));
    }
    let actuation = if logged { Actuation::Logged } else { actuation(keys, own)? };
    let shares =
        if actuation == Actuation::Shares { shares(&mut keys.axles.items[..own], context)? } else { Vec::new() };
    let airflow = Airflow { wheel_radius, air_radius: wheel_radius, fixed_speed: None, mount: Mount::Axle };
    let environment = &mut keys.environment;
    let (mut axles, mut brakes, mut rotor_mass) = (Vec::new(), Vec::new(), 0.0);
    for (i, (name, keys)) in keys.axles.items.iter_mut().enumerate() {
        let mechanism = mechanism(&mut keys.brake)?;
        let (mut model, friction) = brake(
            name.clone(),
            &mechanism,
            (&mut keys.rotor, &mut keys.lining, &mut keys.cooling),
            (airflow, environment),
            context,
        )?;
        let count = keys.brakes.or(2.0);
        model.count_assumed = !keys.brakes.is_given();
        if model.count_assumed && mass < HEAVIEST_TWO_WHEELER {
            context.notes.push(format!(
                "axles.{name}.brakes is not given, so two brakes share that axle's heat. A bicycle's or a \
                 motorcycle's wheel may have only one."
            ));
        }
        rotor_mass += count * model.rotor_mass;
        let mut axle = match if i < own { linkage(&mut keys.brake, &actuation, i)? } else { None } {
            None => Axle::with_share(count, mechanism, friction, shares.get(i).copied().unwrap_or(towed_gain)),
            Some(_) if keys.share.is_given() && !logged => {
                let error =
                    keys.share.error("with [pedal], [air], [lever] or [spring], the brakes decide each axle's share");
                return Err(error.fix("remove either the shares or that table"));
            }
            Some(linkage) => Axle::with_linkage(count, mechanism, friction, linkage, wheel_radius),
        };
        let AxleKeys { brake, rotor, lining, caliper, thermocouple, .. } = keys;
        add_parts(PartKeys { brake, rotor, lining, caliper, thermocouple }, &mut model, &mut axle)?;
        brakes.push(model);
        axles.push(axle);
    }
    // This catches "1.900 kg" written for 1900 kg, which would pass.
    if mass < rotor_mass {
        let cause = format!("{} kg is less than the rotors alone, {} kg", plain(mass, 6), plain(rotor_mass, 6));
        return Err(keys.vehicle.mass.error(cause).fix("check the masses, and write no mark between thousands"));
    }
    let load_transfer = load_transfer(&mut keys.vehicle, &mut keys.axles.items[..own], &mut axles[..own])?;
    let vehicle = on_road(keys, wheel_radius, actuation, (axles, load_transfer), context)?;
    Ok(Rig { vehicle, brakes, travels: true, top_speed: keys.vehicle.top_speed.optional() })
}

/// The vehicle on these axles, with its trailer.
pub(super) fn on_road(
    keys: &mut ScenarioKeys,
    wheel_radius: f64,
    actuation: Actuation,
    (axles, load_transfer): (Vec<Axle>, Option<f64>),
    context: &Context<'_>,
) -> Result<Vehicle, InputError> {
    let mass = keys.vehicle.mass.required()?;
    let density = density_of_air(&mut keys.environment, context);
    let downforce = 0.5 * density * keys.vehicle.downforce_area.optional().unwrap_or(0.0);
    let (rolling_resistance, adhesion) = (keys.vehicle.rolling_resistance.or(0.0), keys.environment.adhesion.or(0.9));
    let mut vehicle = Vehicle {
        mass,
        towed: 0.0,
        overrun: None,
        inertia: mass + keys.vehicle.rotating_inertia.or(0.0) / wheel_radius.powi(2),
        wheel_radius,
        drag: 0.5 * density * keys.vehicle.drag_area.or(0.0) + rolling_resistance * downforce,
        aero_grip: adhesion * downforce,
        aero_balance: load_transfer.and_then(|_| keys.vehicle.downforce_balance.optional()),
        rolling_resistance,
        retarders: retarders(keys, wheel_radius)?,
        max_power: keys.vehicle.max_power.optional().unwrap_or(f64::INFINITY),
        response_time: keys.vehicle.brake_response_time.or(0.0),
        adhesion,
        actuation,
        machine_load: None,
        machine_curve: None,
        load_transfer,
        dragging: axles.iter().map(|axle| axle.dragging(wheel_radius)).sum(),
        axles,
    };
    trailer::hitch(keys, &mut vehicle, density)?;
    Ok(vehicle)
}

/// The axle that a key names, among those of the vehicle itself.
pub(super) fn named_axle(slot: &mut Slot, names: &[&str]) -> Result<Option<usize>, InputError> {
    let Some(text) = slot.text() else { return Ok(None) };
    let ends = ["first", "last"].into_iter().filter(|_| !names.is_empty());
    let chosen = choose(text, names.iter().copied().chain(ends)).map_err(|error| slot.site.locate(error))?;
    Ok(names.iter().position(|name| *name == chosen).or(Some(if chosen == "first" { 0 } else { names.len() - 1 })))
}

fn blending(keys: &mut ScenarioKeys) -> Result<Option<Blending>, InputError> {
    if !keys.regeneration.axle.is_given() {
        return Ok(None);
    }
    let (own, _) = towed_axles(keys)?;
    let names: Vec<_> = keys.axles.items[..own].iter().map(|(name, _)| &**name).collect();
    let goes_first = keys.regeneration.strategy.word_or("keep-balance") == "motor-first";
    Ok(named_axle(&mut keys.regeneration.axle, &names)?.map(|axle| Blending { axle, goes_first }))
}

fn retarders(keys: &mut ScenarioKeys, wheel_radius: f64) -> Result<Retarders, InputError> {
    let curves = [keys.vehicle.engine_braking.curve(), keys.vehicle.retarder_power.curve()];
    let powers = curves.into_iter().flatten().filter(|curve| curve.greatest() > 0.0).collect();
    let (blending, motor) = (blending(keys)?, &mut keys.regeneration);
    if !motor.site.given {
        return Ok(Retarders { powers, regeneration: None });
    }
    let capacity =
        if motor.start_charge.is_given() { Some(motor.capacity.required()?) } else { motor.capacity.optional() };
    let regeneration = Regeneration {
        power: motor.max_power.required()?,
        force: motor.max_torque.optional().map_or(f64::INFINITY, |torque| torque / wheel_radius),
        low_speed: motor.low_speed.or(10.0 / 3.6),
        efficiency: motor.efficiency.or(0.9),
        capacity: capacity.unwrap_or(f64::INFINITY),
        start_charge: capacity.map_or(0.0, |capacity| capacity * motor.start_charge.or(1.0)),
        blending,
    };
    Ok(Retarders { powers, regeneration: Some(regeneration) })
}

/// Each axle's share, adding up to one.
pub(super) fn shares(axles: &mut Axles, context: &mut Context<'_>) -> Result<Vec<f64>, InputError> {
    let (alone, mut rest) = (axles.len() == 1, None);
    let mut shares = Vec::with_capacity(axles.len());
    for (i, (_, AxleKeys { share, .. })) in axles.iter_mut().enumerate() {
        if share.word().is_some() && rest.replace(i).is_some() {
            return Err(share.error("only one axle can take the rest").fix("give this one a number"));
        } else if !share.is_given() && !alone {
            return Err(share.missing().fix("give every axle a share, such as share = 0.6, or describe the [pedal]"));
        }
        shares.push(if alone && !share.is_given() { share.or(1.0) } else { share.optional().unwrap_or(0.0) });
    }
    let total: f64 = shares.iter().sum();
    match rest {
        Some(i) if total > 1.0 + 1e-9 => {
            return Err(axles[i].1.share.error("the other shares leave nothing").fix("lower them"));
        }
        Some(i) => shares[i] = (1.0 - total).max(0.0),
        None if total < 1e-6 => {
            return Err(axles[0].1.share.error("no axle brakes").fix("give shares that add up to 1"));
        }
        None => shares.iter_mut().for_each(|share| *share /= total),
    }
    if rest.is_none() && (total - 1.0).abs() > 0.011 {
        context.notes.push(
            "The axles' shares do not add up to 1, so they were scaled. One axle may have share = \"rest\".".into(),
        );
    }
    Ok(shares)
}

/// Gives each axle its part of the weight, and returns the height of the centre of gravity over the wheelbase.
pub(super) fn load_transfer(
    keys: &mut VehicleKeys,
    axle_keys: &mut Axles,
    axles: &mut [Axle],
) -> Result<Option<f64>, InputError> {
    let wanted = keys.wheelbase.is_given()
        || keys.cg_height.is_given()
        || axle_keys.iter().any(|(_, axle)| axle.load.is_given());
    if !wanted || axles.len() < 2 {
        return Ok(None);
    }
    let transfer = keys.cg_height.required().map_err(together)? / keys.wheelbase.required().map_err(together)?;
    loads(axle_keys, axles)?;
    Ok(Some(transfer))
}

fn together(error: InputError) -> InputError {
    error.fix("give vehicle.wheelbase, vehicle.cg_height and every axle's load, or none of them")
}

pub(super) fn loads(axle_keys: &mut Axles, axles: &mut [Axle]) -> Result<(), InputError> {
    let mut first_dimension = None;
    for ((_, keys), axle) in axle_keys.iter_mut().zip(axles.iter_mut()) {
        let (load, dimension) = keys.load.quantity().ok_or_else(|| together(keys.load.missing()))?;
        if *first_dimension.get_or_insert(dimension) != dimension {
            return Err(keys.load.error("the loads mix masses and fractions").fix("give all of them the same way"));
        }
        axle.load = load;
    }
    let total: f64 = axles.iter().map(|axle| axle.load).sum();
    axles.iter_mut().for_each(|axle| axle.load /= total);
    Ok(())
}
