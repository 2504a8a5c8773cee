//! Builds a test's criteria.

use super::labels::Labels;
use crate::cycle::{Evidence, Label, Limit, Measure, Requirement, Which};
use crate::input::InputError;
use crate::scenario::keys::CriterionKeys;
use crate::scenario::slot::Slot;
use crate::units::Dimension;
use crate::vehicle::Actuation;

const NO_PEDAL: &str = "the force or pressure that [pedal], [lever] or [air] gives";
const NO_LOADS: &str = "vehicle.wheelbase, vehicle.cg_height and each axle's load";

/// `earlier` are the names of the criteria before this one.
pub(super) fn requirement(
    keys: &mut CriterionKeys,
    earlier: &[String],
    labels: &Labels,
    actuation: &Actuation,
) -> Result<Requirement, InputError> {
    let name = keys.name.text().map(str::to_owned).ok_or_else(|| keys.name.missing())?;
    let (measure, dimension) = match keys.measure.word().ok_or_else(|| keys.measure.missing())? {
        "distance" => (Measure::Distance, Dimension::Distance),
        "deceleration" => (Measure::Deceleration, Dimension::Acceleration),
        "held-deceleration" => (Measure::HeldDeceleration, Dimension::Acceleration),
        "pedal-force" => (Measure::PedalForce, Dimension::Force),
        "line-pressure" => (Measure::LinePressure, Dimension::Pressure),
        _ => (Measure::Power, Dimension::Power),
    };
    let at_most = keys.at_most.is_given();
    if at_most == keys.at_least.is_given() {
        return Err(keys.site.error("a criterion has either at_most or at_least").fix("write a band as two criteria"));
    }
    let of = labels.find(&mut keys.of)?;
    let limit = |slot: &mut Slot| match (slot.quantity(), of.len()) {
        (Some((factor, Dimension::Ratio)), 1) => Ok(Limit { constant: 0.0, factor }),
        (Some((constant, given)), 0 | 1) if given == dimension => Ok(Limit { constant, factor: 1.0 }),
        _ => {
            let fix = format!("write {}, or a percentage with `of` naming one step", dimension.noun());
            Err(slot.error("this limit does not fit the measure").fix(fix))
        }
    };
    let first = limit(if at_most { &mut keys.at_most } else { &mut keys.at_least })?;
    let limits = [first, if keys.or.is_given() { limit(&mut keys.or)? } else { first }];
    let steps = labels.find(&mut keys.step)?;
    if steps.is_empty() {
        return Err(keys.step.missing());
    }
    let among = find(&mut keys.among, earlier, "give the name of a criterion above this one")?;
    let grows = [&keys.reaction_time, &keys.mean_deceleration].into_iter().find(|slot| slot.is_given());
    if let Some(slot) = grows.filter(|_| measure != Measure::Distance) {
        return Err(slot.error("this adds to a distance").fix("remove it, or measure the distance"));
    }
    let any_of = |labels: &[Label]| steps.iter().any(|step| labels.contains(step));
    let evidence = match measure {
        Measure::PedalForce if actuation.pedal_force(1.0).is_none() => Evidence::Lacking(NO_PEDAL),
        Measure::LinePressure if actuation.line_pressure(1.0).is_none() => Evidence::Lacking(NO_PEDAL),
        _ if any_of(&labels.uncapped) => Evidence::Flattered(NO_PEDAL),
        // Two stops at one effort can be compared, whatever force that effort would take.
        _ if of.is_empty() && any_of(&labels.like_uncapped) => Evidence::Flattered(NO_PEDAL),
        _ if any_of(&labels.on_all_grip) => Evidence::Flattered(NO_LOADS),
        _ => Evidence::Full,
    };
    Ok(Requirement {
        name,
        paragraph: keys.paragraph.text().map(str::to_owned),
        steps,
        among,
        which: match keys.which.word() {
            Some("best") => Which::Best,
            Some("first") => Which::First,
            Some("last") => Which::Last,
            _ => Which::Every,
        },
        measure,
        evidence,
        at_most,
        limits,
        of: of.first().copied(),
        reaction_time: keys.reaction_time.optional().unwrap_or(0.0),
        unknown_response: None,
        deceleration: keys.mean_deceleration.optional(),
    })
}

/// The place of the criterion that a key names.
pub(super) fn find(slot: &mut Slot, names: &[String], fix: &str) -> Result<Option<usize>, InputError> {
    let Some(name) = slot.text() else { return Ok(None) };
    let found = names.iter().position(|known| known.trim() == name.trim());
    found.map(Some).ok_or_else(|| slot.error("no such criterion was found").fix(fix))
}

/// For a scenario without `key`. A limit that is relative to an earlier stop needs no response, since both lack it.
pub(super) fn lack_response(requirements: &mut [Requirement], key: &'static str, notes: &mut Vec<String>) {
    for each in requirements.iter_mut().filter(|each| each.at_most && each.of.is_none() && each.reaction_time > 0.0) {
        each.unknown_response = Some(key);
    }
    if requirements.iter().any(|each| each.unknown_response.is_some()) {
        notes.push(
            "The limits on distance allow for the brakes' response, and the scenario has no brake_response_time."
                .into(),
        );
    }
}
