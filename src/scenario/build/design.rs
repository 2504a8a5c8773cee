//! Builds the question for `brakesim design`, asking only for the keys that it needs.

use std::f64::consts::TAU;

use super::actuation::{actuation, linkage};
use super::brake::heat_capacity;
use super::context::Context;
use super::material;
use super::mechanism::{is_reversed, mechanism, unit_drum};
use super::vehicle::{load_transfer, loads, on_road, refuse_machine_tables, shares, towed_axles};
use crate::brake::{Disc, Mechanism};
use crate::input::InputError;
use crate::scenario::design::{DesignAxle, DesignBrake, DesignStop, DesignVehicle, Given, Problem, Subject};
use crate::scenario::files::Files;
use crate::scenario::keys::{BrakeKeys, DesignKeys, LiningKeys, ScenarioKeys};
use crate::scenario::resolved::note_unused;
use crate::scenario::value::Value;
use crate::units::{Curve, Dimension, kelvin};
use crate::vehicle::{Actuation, Axle};

/// For an axle that has a share and no brake. A share makes the mechanism cancel out.
const ANY_BRAKE: Mechanism =
    Mechanism::Disc(Disc { outer_radius: 1.0, inner_radius: 0.5, pad_angle: TAU, faces: 1.0, uniform: false });

pub(in crate::scenario) fn design(
    keys: &mut ScenarioKeys,
    files: &Files,
    reverse: bool,
) -> Result<Problem, InputError> {
    let air_temperature = keys.environment.temperature.or(kelvin(20.0));
    let mut context = Context {
        elevation: None,
        files,
        air_temperature,
        layered: false,
        limit: None,
        is_test: false,
        notes: Vec::new(),
    };
    keys.axles.items.retain(|(_, axle)| axle.site.given);
    if reverse {
        keys.axles.items.iter_mut().map(|(_, axle)| &mut axle.brake).chain([&mut keys.brake]).for_each(turn_round);
    }
    let on_wheels = keys.vehicle.site.given || keys.axles.site.given;
    let mut problem = match on_wheels || !(keys.brake.site.given || keys.machine.site.given) {
        true => stop(keys, on_wheels, &mut context)?,
        false => one_brake(keys, &context)?,
    };
    note_unused(&mut keys.design, &mut context.notes);
    let brakes = keys.axles.items.iter_mut().map(|(_, axle)| &mut axle.brake).chain([&mut keys.brake]);
    brakes.filter(|brake| brake.site.given).for_each(|brake| note_unused(brake, &mut context.notes));
    problem.notes = context.notes;
    Ok(problem)
}

fn turn_round(keys: &mut BrakeKeys) {
    keys.rotation.value = Some(Value::Word(if is_reversed(keys) { "forward" } else { "reverse" }));
    keys.rotation.site.given = true;
}

/// `design.speed`, which must be of `dimension`, or else the speed at which the cycle starts.
fn speed(keys: &mut ScenarioKeys, dimension: Dimension) -> Result<Option<f64>, InputError> {
    match keys.design.speed.quantity() {
        Some((speed, given)) if given == dimension => Ok(Some(speed)),
        Some(_) => {
            let whose = if dimension == Dimension::Speed {
                "a stop needs a road speed"
            } else {
                "a brake alone needs a shaft speed"
            };
            Err(keys.design.speed.error(whose).fix(format!("write one such as \"{}\"", dimension.example())))
        }
        None => Ok(keys
            .cycle
            .start_speed
            .quantity()
            .filter(|start| start.1 == dimension && start.0 > 0.0)
            .map(|start| start.0)),
    }
}

fn given(keys: &mut DesignKeys, shaft_speed: Option<f64>) -> Result<Option<Given>, InputError> {
    let slots: Vec<_> =
        [&keys.force, &keys.torque, &keys.pressure, &keys.power].into_iter().filter(|slot| slot.is_given()).collect();
    if let [first, second, ..] = slots[..] {
        return Err(second.error(format!("this follows from {}", first.site.path)).fix("keep one of the two"));
    }
    if let Some(power) = keys.power.optional() {
        let speed =
            shaft_speed.ok_or_else(|| keys.power.error("a power needs a speed").fix("add --speed, or design.speed"))?;
        return Ok(Some(Given::Power { torque: power / speed }));
    }
    let force = keys.force.optional().map(Given::Force);
    Ok(force.or(keys.torque.optional().map(Given::Torque)).or(keys.pressure.optional().map(Given::Pressure)))
}

fn lined(
    mechanism: Mechanism,
    (brake, lining): (&mut BrakeKeys, &mut LiningKeys),
    design: &mut DesignKeys,
    context: &Context<'_>,
) -> Result<DesignBrake, InputError> {
    if design.pressure.is_given() && mechanism.lining_area().is_none() {
        let slot = if brake.width.is_given() { &brake.contact_angle } else { &brake.width };
        return Err(slot.error("a pressure needs the lining's area").fix("add this key, or give a force or a torque"));
    }
    let lining = material::lining(lining, context)?;
    let friction = lining.friction.at(design.temperature.or(kelvin(20.0)));
    Ok(DesignBrake { mechanism, friction, limits: lining.limits, reversed: is_reversed(brake) })
}

fn one_brake(keys: &mut ScenarioKeys, context: &Context<'_>) -> Result<Problem, InputError> {
    let (shaft_speed, actuation) = (speed(keys, Dimension::AngularSpeed)?, actuation(keys, 1)?);
    let ScenarioKeys { brake: brake_keys, lining, design, .. } = keys;
    let applied = linkage(brake_keys, &actuation, 0)?
        .map(|linkage| Given::Actuation { force: linkage.ratio * linkage.effective(actuation.max_effort()) });
    let given = given(design, shaft_speed)?.or(applied);
    let subject = if design.sizing.site.given {
        let (drum, size) = unit_drum(brake_keys, &mut design.sizing)?;
        let brake = lined(Mechanism::Shoes(drum), (brake_keys, lining), design, context)?;
        let Some(Given::Torque(torque) | Given::Power { torque }) = given else {
            return Err(design.torque.error("sizing needs the torque").fix("give a torque, or a power and a speed"));
        };
        let pressure = design.sizing.pressure.optional().or(brake.limits.pressure);
        Subject::Sizing {
            drum,
            size,
            brake,
            torque,
            pressure: pressure.ok_or_else(|| design.sizing.pressure.missing())?,
        }
    } else {
        Subject::Brake(lined(mechanism(brake_keys)?, (brake_keys, lining), design, context)?)
    };
    Ok(Problem { subject, given, shaft_speed, notes: Vec::new() })
}

fn stop(keys: &mut ScenarioKeys, on_wheels: bool, context: &mut Context<'_>) -> Result<Problem, InputError> {
    let design = &keys.design;
    if !on_wheels && !design.deceleration.is_given() && !design.distance.is_given() {
        let fix = "add a [brake], a [vehicle], or a speed and a deceleration under [design]";
        return Err(keys.brake.site.error("there is nothing to work out").fix(fix));
    }
    let speed = speed(keys, Dimension::Speed)?;
    let vehicle = on_wheels.then(|| vehicle(keys, context)).transpose()?;
    let design = &mut keys.design;
    let deceleration = match (design.deceleration.optional(), design.distance.optional(), speed) {
        (Some(_), Some(_), _) => {
            return Err(design.distance.error("this follows from design.deceleration").fix("keep one of the two"));
        }
        (_, distance, None) if distance.is_some() || !on_wheels => return Err(design.speed.missing()),
        (deceleration, distance, speed) => deceleration.or(speed.zip(distance).map(|(v, s)| v * v / (2.0 * s))),
    };
    let stop = DesignStop {
        speed,
        deceleration,
        grade: if on_wheels { design.grade.or(0.0) } else { 0.0 },
        reaction_time: design.reaction_time.or(0.0),
        efficiency: on_wheels.then(|| design.efficiency.optional()).flatten(),
    };
    let shaft_speed = speed.zip(vehicle.as_ref().and_then(|vehicle| vehicle.wheel_radius)).map(|(v, r)| v / r);
    let has_brake = vehicle.iter().flat_map(|vehicle| &vehicle.axles).any(|axle| axle.brake.is_some());
    let given = if has_brake { given(design, shaft_speed)? } else { None };
    Ok(Problem { subject: Subject::Stop(stop, vehicle), given, shaft_speed, notes: Vec::new() })
}

fn vehicle(keys: &mut ScenarioKeys, context: &mut Context<'_>) -> Result<DesignVehicle, InputError> {
    refuse_machine_tables(keys)?;
    let (own, towed_gain) = towed_axles(keys)?;
    let actuation = actuation(keys, own)?;
    let shared = actuation == Actuation::Shares;
    let wheel_radius = match shared && !keys.vehicle.rotating_inertia.is_given() {
        true => keys.vehicle.wheel_radius.optional(),
        false => Some(keys.vehicle.wheel_radius.required()?),
    };
    let (items, radius) = (&mut keys.axles.items, wheel_radius.unwrap_or(1.0));
    let shares = if shared && !items.is_empty() { shares(&mut items[..own], context)? } else { Vec::new() };
    let (mut axles, mut details) = (Vec::new(), Vec::new());
    for (i, (name, axle)) in items.iter_mut().enumerate() {
        let brake = match axle.brake.site.given || (!shared && i < own) {
            true => Some(lined(
                mechanism(&mut axle.brake)?,
                (&mut axle.brake, &mut axle.lining),
                &mut keys.design,
                context,
            )?),
            false => None,
        };
        let (mechanism, friction) = brake.map_or((ANY_BRAKE, 1.0), |brake| (brake.mechanism, brake.friction));
        let (count, friction) = (axle.brakes.or(2.0), Curve::constant(friction));
        axles.push(match if i < own { linkage(&mut axle.brake, &actuation, i)? } else { None } {
            Some(linkage) => Axle::with_linkage(count, mechanism, friction, linkage, radius),
            None => Axle::with_share(count, mechanism, friction, shares.get(i).copied().unwrap_or(towed_gain)),
        });
        if !shared && axle.share.is_given() {
            context.notes.push(format!("{} is not used: the brakes decide each axle's share.", axle.share.site.path));
        }
        let heat_capacity =
            heat_capacity((&mut axle.rotor, &mut axle.cooling), brake.map(|brake| brake.mechanism), context)?;
        details.push(DesignAxle { name: name.clone(), brake, heat_capacity });
    }
    let loads_alone = !keys.vehicle.wheelbase.is_given() && !keys.vehicle.cg_height.is_given();
    let (items, own_axles) = (&mut items[..own], &mut axles[..own]);
    let load_transfer = if loads_alone && items.iter().any(|(_, axle)| axle.load.is_given()) {
        loads(items, own_axles)?;
        (own > 1).then_some(0.0)
    } else {
        load_transfer(&mut keys.vehicle, items, own_axles)?
    };
    let vehicle = on_road(keys, radius, actuation, (axles, load_transfer), context)?;
    Ok(DesignVehicle { vehicle, wheel_radius, axles: details })
}
