//! Builds steps, following their speeds on paper to refuse those that could not do their job.

mod accelerate;
mod planner;

use super::context::{Context, Rig, linear, speed};
use super::labels::Labels;
use super::requirements::{self, requirement};
use super::stop;
use crate::cycle::{Block, Cycle, DrivingStyle, Effort, Extent, Itinerary, Step, Stretch};
use crate::input::InputError;
use crate::scenario::field::List;
use crate::scenario::keys::{CycleKeys, StepKeys};
use crate::scenario::slot::Slot;
use crate::units::Dimension;
use crate::vehicle::{Actuation, Auxiliary};
use planner::{Planner, Progress, setting};

const DEEPEST: usize = 8;
const MOST_STEPS: f64 = 5e6;
/// A driver's, in m/s².
pub(super) const USUAL_ACCELERATION: f64 = 1.0;
pub(super) const USUAL_DECELERATION: f64 = 1.5;

/// Returns the cycle and about how long it lasts.
pub(super) fn plan(
    keys: &mut CycleKeys,
    rig: &Rig,
    context: &mut Context<'_>,
    repeat: f64,
    period: Option<Extent>,
) -> Result<(Cycle, f64), InputError> {
    let start_speed = speed(&mut keys.start_speed, rig)?.unwrap_or(0.0);
    let progress = Progress { speed: start_speed, ..Progress::default() };
    keys.criteria.items.retain(|(_, criterion)| criterion.site.given);
    let criteria = keys.criteria.items.iter_mut().map(|(_, each)| each.name.text().unwrap_or("").to_owned()).collect();
    let mut planner = Planner {
        rig,
        context,
        labels: Labels::default(),
        named_stops: Vec::new(),
        criteria,
        start_speed,
        progress,
        shortest_stop: f64::INFINITY,
        top_speed: start_speed,
        grades: (0.0, 0.0),
    };
    let grade = planner.grade(&mut keys.grade, 0.0)?;
    let block = planner.block(&mut keys.steps, repeat, period, grade, 0)?;
    let (lowest, highest) = planner.grades;
    if highest > 0.0 && lowest >= 0.0 {
        planner.note("The cycle climbs and never descends. A descent has a negative grade.");
    } else if lowest < 0.0 && lowest > -0.002 {
        planner.note("No descent is steeper than 0.2 %. A fall of 7 in 100 is written \"-7 %\".");
    }
    let Planner { progress, shortest_stop, top_speed, labels, criteria, .. } = planner;
    if progress.steps > MOST_STEPS {
        return Err(keys
            .site
            .error(format!("the repeats make more steps than the limit of {MOST_STEPS}"))
            .fix("repeat less"));
    }
    let mut requirements = Vec::new();
    for (_, criterion) in &mut keys.criteria.items {
        requirements.push(requirement(criterion, &criteria[..requirements.len()], &labels, &rig.vehicle.actuation)?);
    }
    let test = keys.test.text().map(Into::into);
    Ok((Cycle { start_speed, block, requirements, test, ignored: Vec::new(), shortest_stop, top_speed }, progress.time))
}

pub(super) fn period(slot: &mut Slot) -> Option<Extent> {
    slot.quantity().map(|(value, dimension)| match dimension {
        Dimension::Frequency => Extent::Time(1.0 / value),
        Dimension::Distance => Extent::Distance(value),
        _ => Extent::Time(value),
    })
}

impl Planner<'_, '_> {
    fn block(
        &mut self,
        keys: &mut List<StepKeys>,
        repeat: f64,
        period: Option<Extent>,
        grade: f64,
        depth: usize,
    ) -> Result<Block, InputError> {
        keys.items.retain(|(_, step)| step.site.given);
        if depth > DEEPEST {
            return Err(keys
                .site
                .error(format!("blocks nest deeper than the limit of {DEEPEST}"))
                .fix("multiply some repeats out"));
        } else if keys.items.is_empty() {
            return Err(keys.site.error("there are no steps").fix("add one, such as { hold = \"10 s\" }"));
        }
        let mut lap = |planner: &mut Self| -> Result<(Vec<Step>, Progress), InputError> {
            let before = planner.progress;
            let mut steps = Vec::with_capacity(keys.items.len());
            for (_, step) in &mut keys.items {
                steps.extend(step.phase.text().map(|name| Step::Stage(name.into())));
                steps.push(planner.step(step, grade, depth)?);
            }
            let least = match period {
                Some(Extent::Distance(_)) if planner.progress.speed <= 0.0 => {
                    return Err(keys
                        .site
                        .error("a block that ends at rest never covers its period's distance")
                        .fix("end it with accelerate_to"));
                }
                Some(Extent::Distance(distance)) => distance / planner.progress.speed,
                Some(Extent::Time(time)) => time,
                None => 0.0,
            };
            planner.progress.time = planner.progress.time.max(before.time + least);
            Ok((steps, before))
        };
        let (steps, mut before) = lap(self)?;
        let mut laps_left = repeat - 1.0;
        // The second lap may start at another speed than the first; all later ones start as it does.
        if laps_left > 0.0 && self.progress.speed != before.speed {
            let second;
            ((second, before), laps_left) = (lap(self)?, laps_left - 1.0);
            if !steps.iter().map(target).eq(second.iter().map(target)) {
                let error = keys.site.error("a stop to a percentage would start from another speed in each repeat");
                return Err(error.fix("end the block at the speed that it starts from"));
            }
        }
        self.progress.time += laps_left * (self.progress.time - before.time);
        self.progress.steps += laps_left * (self.progress.steps - before.steps);
        Ok(Block { repeat: repeat as u64, period, grade, unless: None, steps })
    }

    fn step(&mut self, keys: &mut StepKeys, outer_grade: f64, depth: usize) -> Result<Step, InputError> {
        let grade = self.grade(&mut keys.grade, outer_grade)?;
        self.grades = (self.grades.0.min(grade), self.grades.1.max(grade));
        let actions =
            [&keys.brake_to.site, &keys.accelerate_to.site, &keys.hold.site, &keys.cool_to.site, &keys.steps.site];
        let step = match actions.map(|site| u8::from(site.given)) {
            [1, 0, 0, 0, 0] => self.brake(keys, grade)?,
            [0, 1, 0, 0, 0] => self.accelerate(keys, grade)?,
            [0, 0, 1, 0, 0] => self.hold(keys, grade)?,
            [0, 0, 0, 1, 0] => self.cool(keys, grade)?,
            [0, 0, 0, 0, 1] => self.inner_block(keys, grade, depth)?,
            _ => {
                return Err(keys
                    .site
                    .error("a step does one thing")
                    .fix("give it one of brake_to, accelerate_to, hold, cool_to and steps"));
            }
        };
        if let Some(stray) = keys.details().into_iter().find(|slot| slot.is_given() && !slot.used) {
            let fix = "deceleration and pedal_force go with brake_to, acceleration with accelerate_to, and repeat, period and unless with steps";
            return Err(stray.error("this key does not belong in this kind of step").fix(fix));
        }
        self.progress.steps += 1.0;
        Ok(step)
    }

    fn inner_block(&mut self, keys: &mut StepKeys, grade: f64, depth: usize) -> Result<Step, InputError> {
        let (repeat, period, from) = (keys.repeat.or(1.0), period(&mut keys.period), self.progress.speed);
        let block = self.block(&mut keys.steps, repeat, period, grade, depth + 1)?;
        let unless = requirements::find(&mut keys.unless, &self.criteria, "give the name of one of cycle.criteria")?;
        if unless.is_some() && (self.progress.speed - from).abs() > 1e-9 * from {
            let error = keys.unless.error("what follows would start from another speed if this block were left out");
            return Err(error.fix("end the block at the speed that it starts from"));
        }
        Ok(Step::Repeat(Block { unless, ..block }))
    }

    fn brake(&mut self, keys: &mut StepKeys, grade: f64) -> Result<Step, InputError> {
        let to = match keys.brake_to.quantity() {
            Some((part, Dimension::Ratio)) if keys.brake_to.has_unit() || part == 0.0 => part * self.progress.speed,
            Some((_, Dimension::Ratio)) => {
                return Err(keys.brake_to.error("this speed has no unit").fix("write \"60 km/h\", or \"50 %\""));
            }
            _ => speed(&mut keys.brake_to, self.rig)?.unwrap_or(0.0),
        };
        let (vehicle, change) = (&self.rig.vehicle, self.progress.speed - to);
        if change <= 0.0 {
            let error = keys.brake_to.error(format!("the speed is already down to {} here", self.speed_now()));
            return Err(error.fix("set cycle.start_speed, and add an accelerate_to step between repeated stops"));
        }
        let braking = stop::braking(keys, change, self.rig, &self.labels, &mut self.context.notes)?;
        let held = braking.deceleration.filter(|deceleration| deceleration.is_finite());
        let duration = held.map(|deceleration| change / deceleration).unwrap_or_else(|| {
            let effort =
                if let Some(Effort::Fixed(effort)) = braking.effort { effort } else { vehicle.actuation.max_effort() };
            // A stop that is too weak to end is a finding of the simulation, not bad input.
            (change * vehicle.inertia / vehicle.cold_force(effort).min(vehicle.road(0.0).grip)).min(3600.0)
        });
        self.shortest_stop = self.shortest_stop.min(duration);
        self.advance(duration, to);
        let setting = setting(keys, grade, if held.is_some() { Auxiliary::On } else { Auxiliary::Off });
        if held.is_none() && setting.auxiliary == Auxiliary::Only {
            return Err(keys.auxiliary.error("this stop uses the friction brakes").fix("choose on or off"));
        }
        let label = self.labels.define(&mut keys.name);
        if let Some(label) = label.filter(|_| vehicle.actuation.is_split()) {
            let on_rear = braking.only_axle.is_some_and(|axle| axle > 0);
            if self.named_stops.contains(&(label, !on_rear)) {
                let error = keys.name.error("a stop of this name has another control or another line pressure");
                return Err(error.fix("give this one a name of its own"));
            }
            self.named_stops.push((label, on_rear));
        }
        // A test's full stop is a trial of the most that the brakes can give.
        let has_cap =
            keys.pedal_force.is_given() || keys.line_pressure.is_given() || (self.context.is_test && held.is_none());
        match braking.effort {
            Some(Effort::Of(earlier)) if self.labels.uncapped.contains(&earlier) => {
                self.labels.like_uncapped.extend(label)
            }
            None if has_cap && self.rig.vehicle.actuation == Actuation::Shares => self.labels.uncapped.extend(label),
            _ => {}
        }
        if braking.only_axle.is_some() && vehicle.own_axles() > 1 && vehicle.load_transfer.is_none() {
            self.labels.on_all_grip.extend(label);
        }
        Ok(Step::Brake { to, braking, setting, label })
    }

    fn hold(&mut self, keys: &mut StepKeys, grade: f64) -> Result<Step, InputError> {
        let (speed, setting) = (self.progress.speed, setting(keys, grade, Auxiliary::On));
        if let Some((time, Dimension::Time)) = keys.hold.quantity() {
            self.advance(time, speed);
            return Ok(Step::Hold { extent: Extent::Time(time), setting, label: self.labels.define(&mut keys.name) });
        } else if speed <= 0.0 {
            return Err(keys
                .hold
                .error("what is at rest never covers a distance")
                .fix("hold for a time, or set a speed first"));
        }
        let length = linear(&mut keys.hold, self.rig)?.unwrap_or(0.0);
        self.advance(length / speed, speed);
        let Some(snub) = keys.snub.optional() else {
            return Ok(Step::Hold {
                extent: Extent::Distance(length),
                setting,
                label: self.labels.define(&mut keys.name),
            });
        };
        let deceleration = linear(&mut keys.deceleration, self.rig)?.unwrap_or(USUAL_DECELERATION);
        self.shortest_stop = self.shortest_stop.min(snub / deceleration);
        // Each snub is a stop, and a snub and its recovery take some seconds.
        self.progress.steps += length / speed / (snub / deceleration).max(0.1);
        let style = DrivingStyle {
            acceleration: USUAL_ACCELERATION,
            deceleration,
            snub: Some(snub),
            auxiliary: setting.auxiliary,
        };
        Ok(Step::Drive(Itinerary {
            style,
            wait: None,
            stretches: vec![Stretch { length, grade, speed, exit_speed: speed, stop: None }],
        }))
    }

    fn cool(&mut self, keys: &mut StepKeys, grade: f64) -> Result<Step, InputError> {
        let to = keys.cool_to.required()?;
        if to < self.context.air_temperature + 0.1 {
            return Err(keys
                .cool_to
                .error("the air is too warm to cool the brakes this far")
                .fix("give a temperature above the air's"));
        }
        Ok(Step::Cool { to, setting: setting(keys, grade, Auxiliary::On) })
    }

    fn grade(&self, slot: &mut Slot, outer: f64) -> Result<f64, InputError> {
        match slot.optional() {
            Some(_) if self.rig.vehicle.machine_load.is_some() => {
                Err(slot.error("a machine is on no road").fix("give it a driving_torque or a hoist instead"))
            }
            grade => Ok(grade.unwrap_or(outer)),
        }
    }
}

fn target(step: &Step) -> Option<f64> {
    if let Step::Brake { to, .. } = step { Some(*to) } else { None }
}
