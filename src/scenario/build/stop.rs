//! Builds the way in which a `brake_to` step brakes.

use super::context::{Rig, linear};
use super::labels::Labels;
use super::vehicle::named_axle;
use crate::cycle::{Braking, Effort};
use crate::input::InputError;
use crate::scenario::keys::StepKeys;
use crate::scenario::slot::Slot;
use crate::units::Dimension;
use crate::vehicle::Actuation;

/// `change` is the speed that the stop takes off.
pub(super) fn braking(
    keys: &mut StepKeys,
    change: f64,
    rig: &Rig,
    labels: &Labels,
    notes: &mut Vec<String>,
) -> Result<Braking, InputError> {
    let full = keys.deceleration.word().map(|_| f64::INFINITY);
    let rates = [linear(&mut keys.deceleration, rig)?.or(full), keys.time.optional().map(|time| change / time)];
    let deceleration = rates[0].or(rates[1]);
    let given = [&keys.pedal_force, &keys.line_pressure, &keys.torque, &keys.effort_of]
        .iter()
        .filter(|slot| slot.is_given())
        .count();
    let only_axle = only_axle(&mut keys.axle, rig)?;
    let mut effort = labels.find(&mut keys.effort_of)?.first().map(|label| Effort::Of(*label));
    for slot in [&mut keys.pedal_force, &mut keys.line_pressure, &mut keys.torque] {
        effort = effort.or(fixed_effort(slot, (rig, only_axle), deceleration.is_some(), notes)?.map(Effort::Fixed));
    }
    if let (None, None, Actuation::Spring { force }) = (deceleration, effort, rig.vehicle.actuation) {
        effort = Some(Effort::Fixed(force));
    }
    if given > 1 || rates.iter().all(Option::is_some) || (deceleration.is_none() && effort.is_none()) {
        let cause = "a stop has a deceleration or a time, or one of pedal_force, line_pressure, torque and effort_of, or one of each";
        return Err(keys.site.error(cause).fix("give one, such as deceleration = \"0.5 g\""));
    }
    if full.is_some()
        && effort.is_none()
        && rig.vehicle.actuation.max_effort().min(rig.vehicle.road(0.0).grip).is_infinite()
    {
        return Err(keys
            .deceleration
            .error("nothing limits this machine's brake")
            .fix("add [lever], [air] or [spring], or give a number"));
    }
    Ok(Braking { deceleration, effort, only_axle })
}

/// A cap that the scenario has no pedal or pressure for is left out, so that any vehicle can drive a procedure.
fn fixed_effort(
    slot: &mut Slot,
    (rig, axle): (&Rig, Option<usize>),
    is_cap: bool,
    notes: &mut Vec<String>,
) -> Result<Option<f64>, InputError> {
    let (vehicle, Some((value, dimension))) = (&rig.vehicle, slot.quantity()) else { return Ok(None) };
    let (per_effort, lacking) = match dimension {
        Dimension::Torque => return Ok(Some(vehicle.cold_effort(value / vehicle.wheel_radius))),
        Dimension::Force => (vehicle.actuation.pedal_force_on(axle, 1.0), "[pedal] or [lever]"),
        _ => (vehicle.actuation.line_pressure_on(axle, 1.0), "[pedal] or [air]"),
    };
    match per_effort {
        None if is_cap => {
            let outcome = match vehicle.actuation {
                Actuation::Shares => "were not applied and fade may be hidden",
                _ => "were taken to allow the brakes' full effort",
            };
            let note = format!("The scenario has no {lacking}, so the cycle's caps on {} {outcome}.", slot.key.name);
            notes.extend((!notes.contains(&note)).then_some(note));
            Ok(None)
        }
        None => Err(slot.error(format!("the scenario has no {lacking}")).fix("describe it, or give a deceleration")),
        Some(per_effort) => Ok(Some(value / per_effort)),
    }
}

fn only_axle(slot: &mut Slot, rig: &Rig) -> Result<Option<usize>, InputError> {
    if !slot.is_given() {
        return Ok(None);
    }
    let names: Vec<_> = rig.brakes[..rig.vehicle.own_axles()].iter().map(|brake| &*brake.name).collect();
    named_axle(slot, &names)
}
