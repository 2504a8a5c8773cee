//! Builds the cycle from its steps, its file or its procedure.

use std::sync::Arc;

use super::context::{Context, Rig, speed};
use super::{logged, procedure, steps};
use crate::cycle::{
    Block, Course, Cycle, DrivingStyle, Extent, Itinerary, ReadOptions, Recording, Route, RoutePoint, Spelling, Step,
};
use crate::input::InputError;
use crate::scenario::field::List;
use crate::scenario::files::Files;
use crate::scenario::keys::{CycleKeys, ScenarioKeys, StepKeys};
use crate::scenario::slot::Slot;
use crate::scenario::value::Value;
use crate::units::{Dimension, UnitSystem};
use crate::vehicle::Auxiliary;

/// A sample of a trace costs less to keep than a step, which may be a stop.
const MOST_SAMPLES: f64 = 1e8;
const LONGEST_HOURS: f64 = 10_000.0;
/// Of a cycle that is repeated until it has settled.
const MOST_LAPS: f64 = 100_000.0;
/// For a route that gives no speeds: 60 km/h.
const USUAL_SPEED: f64 = 60.0 / 3.6;

/// Returns the cycle and the temperature that the brakes start at.
pub(super) fn cycle(
    keys: &mut CycleKeys,
    recording: Option<&Recording>,
    rig: &Rig,
    context: &mut Context<'_>,
) -> Result<(Cycle, f64), InputError> {
    let sites = [&keys.steps.site, &keys.trace.site, &keys.procedure.site];
    let source = |nth: usize| sites.into_iter().filter(|site| site.given).nth(nth);
    match (source(0), source(1)) {
        (Some(first), Some(second)) => {
            let fix = format!("remove one of them; on the command line, --set {}=", first.path);
            return Err(second.error("a cycle has steps or a trace or a procedure, not both").fix(fix));
        }
        (None, _) => {
            let fix = "add steps = [{ brake_to = \"0 km/h\", deceleration = \"0.5 g\" }] or trace = \"file.csv\" under [cycle]";
            return Err(keys.site.error("there is nothing to drive").fix(fix));
        }
        _ => {}
    }
    context.notes.extend(keys.note.text().map(str::to_owned));
    if let Some(id) = procedure::id(&mut keys.procedure)? {
        let id = procedure::for_mass(id, rig.vehicle.mass, &mut context.notes);
        let (mut cycle, start) = procedure::with_keys(id, |own| {
            // A test that begins with a stop has no speed of its own.
            if own.steps.items.first().is_some_and(|(_, step)| step.brake_to.is_given()) {
                if speed(&mut keys.start_speed, rig)?.is_none_or(|speed| speed <= 0.0) {
                    let error = keys.start_speed.error(format!("{id} needs the speed at which the brakes go on"));
                    return Err(error.fix("give it beside the procedure, such as start_speed = \"250 km/h\""));
                }
                own.start_speed = keys.start_speed.clone();
            }
            cycle(own, None, rig, context).map_err(|error| {
                keys.procedure.error(format!("{id} does not suit this scenario: {}", error.cause())).fix(PRINT_IT)
            })
        })?;
        cycle.ignored = ignored(keys);
        return Ok((cycle, keys.start_temperature.or(start)));
    }
    refuse_settling(&keys.steps)?;
    // Two laps show all that the later ones do.
    let repeat = if keys.repeat.word().is_some() { 2.0 } else { keys.repeat.or(1.0) };
    let period = steps::period(&mut keys.period);
    let (mut cycle, duration) = match recording {
        Some(_) if !rig.travels => {
            return Err(keys
                .trace
                .error("a trace gives linear speeds, and this machine has none")
                .fix("add machine.rolling_radius"));
        }
        Some(recording) => from_file(keys, &recording.course, (repeat, period), rig, context)?,
        None => steps::plan(keys, rig, context, repeat, period)?,
    };
    if duration > LONGEST_HOURS * 3600.0 {
        let error = keys.site.error(format!("the cycle lasts longer than the limit of {LONGEST_HOURS} hours"));
        return Err(error.fix("check the repeats, periods and holds; a brake settles within hours"));
    }
    if until_settled(keys) {
        let by_samples = match &cycle.block.steps[..] {
            [Step::Follow(trace)] => MOST_SAMPLES / trace.samples.len() as f64,
            [Step::Drive(itinerary)] => MOST_SAMPLES / itinerary.stretches.len() as f64,
            _ => f64::INFINITY,
        };
        cycle.block.repeat = MOST_LAPS.min(by_samples).min(repeat * LONGEST_HOURS * 3600.0 / duration) as u64;
    }
    Ok((cycle, keys.start_temperature.or(context.air_temperature)))
}

/// A standard test has its own repeats.
pub(super) fn until_settled(keys: &CycleKeys) -> bool {
    is_word(&keys.repeat) && !keys.procedure.is_given()
}

fn is_word(repeat: &Slot) -> bool {
    repeat.is_given() && matches!(repeat.value, Some(Value::Word(_)))
}

fn refuse_settling(steps: &List<StepKeys>) -> Result<(), InputError> {
    steps.items.iter().try_for_each(|(_, step)| {
        if is_word(&step.repeat) {
            let error = step.repeat.error("only the whole cycle can be repeated until it has settled");
            return Err(error.fix("give this block a number, or move its repeat and period up to [cycle]"));
        }
        refuse_settling(&step.steps)
    })
}

/// Of a cycle that has no steps of its own.
fn ignored(keys: &CycleKeys) -> Vec<&'static str> {
    let grade = keys.grade.is_given() && !keys.grade.used;
    let criteria = keys.criteria.items.iter().any(|(_, criterion)| criterion.site.given);
    let repeat = is_word(&keys.repeat) && !until_settled(keys);
    [(grade, "cycle.grade"), (criteria, "cycle.criteria"), (repeat, "cycle.repeat")]
        .into_iter()
        .filter_map(|(is, key)| is.then_some(key))
        .collect()
}

const PRINT_IT: &str = "choose another procedure, or print this one with `brakesim new --procedure` and edit it";

pub(super) fn recording(keys: &mut ScenarioKeys, files: &Files) -> Result<Option<Arc<Recording>>, InputError> {
    let Some(path) = keys.cycle.trace.path() else { return Ok(None) };
    let (braking, keys) = (logged::columns(keys)?, &mut keys.cycle);
    let recording = files.recording(path, read_options(keys), braking);
    recording.map(Some).map_err(|error| if error.has_place() { error } else { keys.trace.site.locate(error) })
}

fn read_options(keys: &mut CycleKeys) -> ReadOptions {
    let text = |slot: &mut Slot| slot.text().map(str::to_owned);
    ReadOptions {
        spelling: Spelling::Keys,
        speed_column: text(&mut keys.speed_column),
        speed_unit: text(&mut keys.speed_unit),
        time_column: text(&mut keys.time_column),
        time_unit: text(&mut keys.time_unit),
        grade_column: text(&mut keys.grade_column),
        grade_unit: text(&mut keys.grade_unit),
        sheet: text(&mut keys.sheet),
        distance_column: text(&mut keys.distance_column),
        distance_unit: text(&mut keys.distance_unit),
        elevation_column: text(&mut keys.elevation_column),
        elevation_unit: text(&mut keys.elevation_unit),
        speed_noise: keys.speed_noise.optional(),
        elevation_noise: keys.elevation_noise.optional(),
        longest_gap: keys.longest_gap.optional(),
    }
}

fn from_file(
    keys: &mut CycleKeys,
    course: &Course,
    (repeat, period): (f64, Option<Extent>),
    rig: &Rig,
    context: &mut Context<'_>,
) -> Result<(Cycle, f64), InputError> {
    let redriven = keys.speed.is_given() || keys.reverse.flag();
    // A file's own grades stand, so the key then serves only the rest of a period.
    let on_road = keys.grade.is_given() && rig.vehicle.machine_load.is_none();
    let tilts = on_road && course.is_level();
    let grade = if tilts || (on_road && period.is_some()) { keys.grade.required()? } else { 0.0 };
    let tilted = tilts.then(|| course.tilted(if keys.reverse.flag() { -grade } else { grade }));
    let course = tilted.as_ref().unwrap_or(course);
    let (step, start_speed, top_speed, samples, lap) = match course {
        Course::Trace(trace) if !redriven => {
            context.notes.extend(trace.notes.iter().cloned());
            let top_speed = trace.samples.iter().fold(0.0, |top, sample| sample.speed.max(top));
            let (first, last) = (trace.samples.first(), trace.samples.last());
            (
                Step::Follow(trace.clone()),
                first.map_or(0.0, |s| s.speed),
                top_speed,
                trace.samples.len(),
                last.map_or(0.0, |s| s.time),
            )
        }
        _ => {
            let itinerary = match course {
                Course::Trace(trace) => itinerary(keys, &Route::of(trace), repeat > 1.0, rig, context),
                Course::Route(route) => itinerary(keys, route, repeat > 1.0, rig, context),
            };
            let top_speed = itinerary.stretches.iter().fold(0.0, |top, stretch| stretch.speed.max(top));
            let start_speed = speed(&mut keys.start_speed, rig)?.unwrap_or(itinerary.entry_speed());
            let (samples, lap) = (itinerary.stretches.len(), itinerary.least_duration());
            (Step::Drive(itinerary), start_speed, top_speed, samples, lap)
        }
    };
    if repeat * samples as f64 > MOST_SAMPLES {
        return Err(keys
            .repeat
            .error(format!("this makes more samples than the limit of {MOST_SAMPLES}"))
            .fix("repeat less"));
    }
    let lap = if let Some(Extent::Time(period)) = period { lap.max(period) } else { lap };
    let block = Block { repeat: repeat as u64, period, grade, unless: None, steps: vec![step] };
    let (requirements, ignored) = (Vec::new(), ignored(keys));
    Ok((Cycle { start_speed, block, requirements, test: None, ignored, shortest_stop: 1.0, top_speed }, repeat * lap))
}

fn itinerary(keys: &mut CycleKeys, route: &Route, lapped: bool, rig: &Rig, context: &mut Context<'_>) -> Itinerary {
    context.notes.extend(route.notes.iter().cloned());
    let style = DrivingStyle {
        acceleration: keys.acceleration.or(steps::USUAL_ACCELERATION),
        deceleration: keys.deceleration.or(steps::USUAL_DECELERATION),
        snub: keys.snub.optional(),
        auxiliary: Auxiliary::On,
    };
    let has_speeds = route.points.iter().any(|point| point.speed.is_some());
    if !has_speeds && !keys.speed.is_given() {
        let speed = UnitSystem::Si.show(USUAL_SPEED, Dimension::Speed, 3);
        context.notes.push(format!("The route gives no speeds, so it was driven at {speed}. Set cycle.speed."));
    }
    let most = if has_speeds { keys.speed.optional().unwrap_or(f64::INFINITY) } else { keys.speed.or(USUAL_SPEED) };
    let most = most.min(rig.top_speed.unwrap_or(f64::INFINITY));
    let has_bends = route.points.iter().any(|point| point.curvature > 0.0);
    // Left unread, the key is reported as having no effect.
    let cornering = if has_bends { keys.cornering.optional() } else { None };
    if has_bends && cornering.is_none() {
        context
            .notes
            .push("The driver did not slow for bends, which adds heat on a real road. Set cycle.cornering.".into());
    }
    let speed = |point: &RoutePoint| {
        let in_bend = cornering.map_or(f64::INFINITY, |lateral| (lateral / point.curvature).sqrt());
        point.speed.unwrap_or(if has_speeds { USUAL_SPEED } else { most }).min(most).min(in_bend).max(0.1)
    };
    Itinerary::plan(route, style, keys.reverse.flag(), lapped, speed)
}
