//! Drives steps and blocks.

use super::leg::{Leg, PATIENCE};
use super::{Driven, Driver, Halt};
use crate::cycle::{Block, Braking, Effort, Extent, Label, Setting, Step};
use crate::simulate::ShortfallKind;
use crate::simulate::logbook::StepFigures;
use crate::simulate::phase::{End, Motion};
use crate::vehicle::{Auxiliary, Control};

/// More than any brake can give, in m/s².
const FULL_BRAKING: f64 = 1e4;
/// The mean fully developed deceleration is taken between these parts of the starting speed.
const FULLY_DEVELOPED: [f64; 2] = [0.8, 0.1];

impl Driver<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Driven {
        let needless = block.unless.and_then(|index| self.model.cycle.requirements.get(index));
        if needless.is_some_and(|requirement| requirement.is_met(self.model, &self.logbook.named_steps)) {
            return Ok(());
        }
        let outermost = block.repeat > 1 && !self.inside_repeat;
        self.inside_repeat |= outermost;
        let (settles, mut checkpoint) = (self.model.until_settled && outermost, None);
        for lap in 0..block.repeat {
            if outermost {
                self.logbook.begin_lap(lap);
            }
            let start = self.motion;
            block.steps.iter().try_for_each(|step| self.step(step, block.grade))?;
            block.period.map_or(Ok(()), |period| self.finish_period(block, period, &start))?;
            if outermost {
                self.logbook.end_lap();
            }
            if settles && self.has_settled(lap + 1, &mut checkpoint) {
                break;
            } else if settles && (lap + 1 == block.repeat || self.is_far_past_limit()) {
                self.unsettled = Some(lap + 1);
                break;
            }
        }
        self.inside_repeat &= !outermost;
        Ok(())
    }

    fn finish_period(&mut self, block: &Block, period: Extent, start: &Motion) -> Driven {
        let (extent, whole, now, from): (fn(f64) -> Extent, _, _, _) = match period {
            Extent::Time(time) => (Extent::Time, time, self.motion.time, start.time),
            Extent::Distance(distance) => (Extent::Distance, distance, self.motion.distance, start.distance),
        };
        let (rest, rounding) = (whole - (now - from), 1e-9 * whole + 1e-14 * now);
        // Nothing follows a cycle that is driven once, so its period holds nothing back.
        if rest < -rounding && (block.repeat > 1 || !std::ptr::eq(block, &self.model.cycle.block)) {
            self.logbook.overrun.get_or_insert((period, now - from));
            self.fall_short(ShortfallKind::Period, -rest / (now - from), start.time);
        }
        if rest > rounding { self.hold(extent(rest), self.idling(block.grade)) } else { Ok(()) }
    }

    /// Between duties, a machine is in its motor's hands.
    pub(super) fn idling(&self, grade: f64) -> Setting {
        Setting {
            grade,
            auxiliary: if self.model.vehicle.machine_load.is_some() { Auxiliary::Only } else { Auxiliary::On },
        }
    }

    fn step(&mut self, step: &Step, grade: f64) -> Driven {
        match *step {
            Step::Brake { to, braking, setting, label } => {
                self.logbook.begin_stop(&self.motion, |brake| self.integrator.temperatures(brake));
                let start = self.motion;
                self.held_to_its_rate(|driver| match label {
                    Some(label) => driver
                        .measured(label, braking.deceleration, |driver| driver.measured_stop(to, braking, setting)),
                    None => driver.brake(to, braking, setting),
                })?;
                if let (None, Some(Effort::Fixed(effort))) = (braking.deceleration, braking.effort) {
                    let most = self.model.vehicle.actuation.max_effort_on(braking.only_axle);
                    self.fall_short(ShortfallKind::Brakes, 1.0 - most / effort, start.time);
                }
                self.logbook.compare_stop(braking, &start, &self.motion);
                self.logbook.end_stop(self.model, &self.motion);
                Ok(())
            }
            Step::Accelerate { to, asked, acceleration, setting, .. } if asked > to && self.model.lifted => {
                self.accelerate(asked, acceleration, None, setting)
            }
            Step::Accelerate { to, asked, acceleration, power, setting } => {
                self.fall_short(ShortfallKind::Engine, 1.0 - to / asked, self.motion.time);
                self.held_to_its_rate(|driver| driver.accelerate(to, acceleration, power, setting))
            }
            Step::Hold { extent, setting, label: None } => self.hold(extent, setting),
            Step::Hold { extent, setting, label: Some(label) } => {
                self.measured(label, None, |driver| driver.hold(extent, setting).map(|()| 0.0))
            }
            Step::Cool { to, setting } => self.cool(to, setting),
            Step::Follow(ref trace) => self.follow(trace, grade),
            Step::Drive(ref itinerary) => self.drive(itinerary),
            Step::Repeat(ref block) => self.block(block),
            Step::Stage(ref name) => {
                self.logbook.begin_stage(self.motion.time, name);
                Ok(())
            }
        }
    }

    /// Keeps the figures of a named step. `drive` returns its deceleration, and `rate` is the one asked for.
    fn measured(&mut self, label: Label, rate: Option<f64>, drive: impl FnOnce(&mut Self) -> Driven<f64>) -> Driven {
        let (start, demand) = (self.motion, self.logbook.phase.demand_integral);
        let energies: Vec<_> = self.logbook.brakes.iter().map(|brake| brake.total.energy).collect();
        self.logbook.peak_effort = 0.0;
        let earlier = [self.logbook.effort_limited.take(), self.logbook.adhesion_limited.take()];
        let driven = drive(self);
        let limited = self.logbook.effort_limited.or(self.logbook.adhesion_limited).is_some();
        self.logbook.effort_limited = earlier[0].or(self.logbook.effort_limited);
        self.logbook.adhesion_limited = earlier[1].or(self.logbook.adhesion_limited);
        let deceleration = driven?;
        let per_time = 1.0 / (self.motion.time - start.time).max(1e-9);
        let heats = self.logbook.brakes.iter().zip(energies).map(|(brake, before)| brake.total.energy - before);
        let figures = StepFigures {
            label,
            start_speed: start.speed,
            distance: self.motion.distance - start.distance,
            deceleration,
            // The brakes' response alone keeps the mean a little under the rate, which is no fade.
            held_deceleration: rate.filter(|rate| rate.is_finite() && !limited).unwrap_or(deceleration),
            mean_effort: (self.logbook.phase.demand_integral - demand) * per_time,
            peak_effort: self.logbook.peak_effort,
            power: heats.fold(0.0, f64::max) * per_time,
        };
        self.logbook.named_steps.push(figures);
        Ok(())
    }

    /// MFDD = (v_b² − v_e²)/(2·(s_e − s_b)). A snub that ends above v_b is measured whole.
    fn measured_stop(&mut self, to: f64, braking: Braking, setting: Setting) -> Driven<f64> {
        let [upper, lower] = FULLY_DEVELOPED.map(|part| part * self.motion.speed);
        if upper > to * 1.01 {
            self.brake(upper, braking, setting)?;
        }
        let from = self.motion;
        self.brake(lower.max(to), braking, setting)?;
        let deceleration =
            (from.speed.powi(2) - self.motion.speed.powi(2)) / (2.0 * (self.motion.distance - from.distance));
        self.brake(to, braking, setting).map(|()| deceleration)
    }

    pub(super) fn brake(&mut self, to: f64, braking: Braking, setting: Setting) -> Driven {
        if self.motion.speed <= to {
            return Ok(());
        }
        let effort = braking.effort.map(|effort| match effort {
            Effort::Fixed(effort) => effort,
            Effort::Of(label) => {
                self.logbook.named_steps.iter().find(|step| step.label == label).map_or(0.0, |step| step.mean_effort)
            }
        });
        let leg = match braking.deceleration {
            Some(deceleration) => Leg {
                max_effort: effort.unwrap_or(f64::INFINITY),
                flat_out: deceleration.is_infinite(),
                ..self.leg_to(to, Control::Acceleration(-deceleration.min(FULL_BRAKING)), setting)
            },
            None => self.leg_to(to, Control::Effort(effort.unwrap_or(0.0)), setting),
        };
        match self.leg(Leg { only_axle: braking.only_axle, ..leg })? {
            End::Duration => Err(Halt::never_ends(
                "The brakes could not make a stop: an hour later the speed was still above the target.",
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn accelerate(&mut self, to: f64, acceleration: f64, power: Option<f64>, setting: Setting) -> Driven {
        if self.motion.speed >= to {
            return Ok(());
        }
        let leg = self.leg_to(to, Control::Acceleration(acceleration), setting);
        match self.leg(Leg { max_power: power.unwrap_or(f64::INFINITY), flat_out: power.is_some(), ..leg })? {
            End::Duration => Err(Halt::never_ends(
                "The engine could not reach a step's speed within an hour. Check vehicle.max_power.",
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn hold(&mut self, extent: Extent, setting: Setting) -> Driven {
        self.held_to_its_rate(|driver| driver.keep_speed(extent, setting))
    }

    fn keep_speed(&mut self, extent: Extent, setting: Setting) -> Driven {
        let leg = Leg::new(Control::Acceleration(0.0), setting, self.motion.speed.min(self.lost_from));
        let distance = match extent {
            Extent::Time(duration) => return self.leg(Leg { duration, ..leg }).map(drop),
            Extent::Distance(distance) => distance,
        };
        let duration = 10.0 * distance / self.motion.speed + PATIENCE;
        if duration.is_finite()
            && self.leg(Leg { duration, distance: self.motion.distance + distance, ..leg })? == End::Distance
        {
            return Ok(());
        }
        Err(Halt::never_ends("The vehicle came to rest before it had covered a hold's distance."))
    }

    /// Cooling slows as it goes, so aiming by the latest rate closes in on the temperature from above.
    fn cool(&mut self, to: f64, setting: Setting) -> Driven {
        const NEAR: f64 = 0.05;
        const LONGEST: f64 = 86_400.0;
        let excess = |driver: &Self| {
            let surfaces = (0..driver.model.brakes.len())
                .map(|brake| driver.integrator.temperatures(brake))
                .map(|now| now.thermocouple.unwrap_or(now.lining_surface));
            surfaces.fold(f64::NEG_INFINITY, f64::max) + driver.model.air_temperature - to
        };
        let (start, mut time, mut above) = (self.motion.time, 1.0, excess(self));
        while above > NEAR {
            if self.motion.time - start > LONGEST {
                return Err(Halt::never_ends("The linings did not cool to a step's temperature within a day."));
            }
            self.hold(Extent::Time(time), setting)?;
            let before = std::mem::replace(&mut above, excess(self));
            // Powers of two, so that rounding in the solver does not shift the cycle.
            let aimed = if above < before { time * above / (before - above) } else { f64::INFINITY };
            time = aimed.clamp(1.0 / 64.0, 4.0 * time).min(1024.0).log2().floor().exp2();
        }
        Ok(())
    }
}
