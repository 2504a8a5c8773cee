//! From keys to a validated model. Defaults are filled in here, and each slot remembers its own.

mod actuation;
mod brake;
mod context;
mod cooling;
mod cycle;
mod design;
mod labels;
mod logged;
mod machine;
mod material;
mod mechanism;
mod parts;
mod procedure;
mod requirements;
mod rotor;
mod steps;
mod stop;
mod vehicle;

pub(super) use design::design;
pub(crate) use procedure::procedure_toml;

use super::field::Field;
use super::files::Files;
use super::keys::ScenarioKeys;
use crate::input::InputError;
use crate::simulate::Model;
use crate::units::kelvin;
use context::{Context, Rig};

/// Checks the presets and files that the scenario names, whatever else may be wrong with it.
pub(super) fn look_up_names(keys: &mut ScenarioKeys, files: &Files) -> Result<(), InputError> {
    for (_, axle) in &mut keys.axles.items {
        material::rotor_material(&mut axle.rotor, files)?;
        material::lining_material(&mut axle.lining, files)?;
    }
    material::rotor_material(&mut keys.rotor, files)?;
    material::lining_material(&mut keys.lining, files)?;
    procedure::id(&mut keys.cycle.procedure)?;
    cycle::recording(keys, files).map(drop)
}

pub(super) fn model(keys: &mut ScenarioKeys, files: &Files) -> Result<Model, InputError> {
    let air_temperature = keys.environment.temperature.or(kelvin(20.0));
    let layered = keys.model.thermal.word_or("layered") == "layered";
    let limit = keys.limits.lining_temperature.optional();
    let recording = cycle::recording(keys, files)?;
    let elevation = recording.as_ref().and_then(|recording| recording.mean_elevation);
    let is_test = keys.cycle.procedure.is_given() || (keys.cycle.test.is_given() && recording.is_none());
    let mut context = Context { files, air_temperature, layered, limit, is_test, elevation, notes: Vec::new() };
    (keys.name.used, keys.cycle.name.used, keys.output.interval.used) = (true, true, true);
    if keys.design.site.given {
        keys.design.clear();
    }
    let tolerance = keys.model.tolerance.or(1.0);
    if tolerance > 1.0 {
        context.notes.push("model.tolerance is above 1, so temperatures may be off by more than 1 K.".into());
    }
    let rig = if keys.machine.site.given {
        machine::machine(keys, &mut context)?
    } else {
        vehicle::vehicle(keys, &mut context)?
    };
    // Either would take much of the work from the brakes.
    if keys.vehicle.drag_area.optional().is_some_and(|area| area > 15.0) && !keys.machine.site.given {
        context.notes.push("vehicle.drag_area is above 15 m^2, more than any road vehicle's. Check its unit.".into());
    }
    if rig.vehicle.rolling_resistance > 0.05 {
        context.notes.push(
            "vehicle.rolling_resistance is above 0.05, as on soft ground. A tyre on a road has about 0.01.".into(),
        );
    }
    let (mut cycle, start_temperature) = cycle::cycle(&mut keys.cycle, recording.as_deref(), &rig, &mut context)?;
    if !keys.vehicle.brake_response_time.is_given() && !keys.machine.brake_response_time.is_given() {
        let key = if keys.machine.site.given { "machine.brake_response_time" } else { "vehicle.brake_response_time" };
        requirements::lack_response(&mut cycle.requirements, key, &mut context.notes);
    }
    let Rig { mut vehicle, mut brakes, travels, .. } = rig;
    let logged = recording.as_ref().and_then(|recording| recording.course.braking());
    let pressures = logged.map(|logged| logged.pressures.clone()).unwrap_or_default();
    if !pressures.is_empty() {
        // The log's speeds were reached, and its pressures have their lag in them.
        (vehicle.max_power, vehicle.response_time) = (f64::INFINITY, 0.0);
    }
    let motor_leverage = logged::motor_leverage(&mut keys.cycle, logged, vehicle.wheel_radius)?;
    for (i, brake) in brakes.iter_mut().enumerate() {
        let own = keys.axles.items.get_mut(i).and_then(|(_, axle)| axle.start_temperature.optional());
        brake.start_temperature = own.unwrap_or(start_temperature);
    }
    // In oil, the oil takes the air's place.
    let Context { notes, air_temperature, .. } = context;
    Ok(Model {
        vehicle,
        brakes,
        cycle,
        pressures,
        motor_leverage,
        until_settled: cycle::until_settled(&keys.cycle),
        air_temperature,
        margin: keys.limits.margin.optional().unwrap_or(0.0),
        tolerance,
        travels,
        lifted: false,
        notes,
    })
}
