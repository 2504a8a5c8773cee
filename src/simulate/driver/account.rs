//! Holds what a log says of the braking against what its motion needs. The thresholds are brakesim's own.

use crate::cycle::{Brakes, LoggedRow};
use crate::simulate::phase::Row;
use crate::simulate::tally::mean;
use crate::simulate::{Cause, Model, Summary, Warning, WarningKind};
use crate::vehicle::{Auxiliary, Request};

/// In each pair, the first gives a warning and the second makes the verdict incomplete. The part of the braking
/// that the pressures explain: while they are applied, and in the whole log, which may lack some drag.
const EXPLAINED_APPLIED: [f64; 2] = [0.8, 0.6];
const EXPLAINED_IN_ALL: [f64; 2] = [0.6, 0.3];
/// The part of the braking that is hard and has the switch off.
const HARD_AND_OFF: [f64; 2] = [0.02, 0.1];
/// The logged regeneration over the braking that goes with it.
const REGENERATED: [f64; 2] = [1.2, 1.5];
/// These two only warn: the pressures' heat over all braking, and the part of the braking with the switch off.
const TOO_MUCH: f64 = 1.5;
const MOSTLY_OFF: f64 = 0.5;
/// m/s²: about the most that regeneration gives a road vehicle.
const HARD: f64 = 3.0;

/// Work in joules, in one lap. What is needed is left after drag, and after the logged motor or the scenario's.
#[derive(Debug, Default)]
pub(super) struct Account {
    pub laps: u32,
    /// Of the logged pressures, in all laps.
    pub heat: f64,
    /// Where there are pressures, and where they are above zero.
    logged: Need,
    applied: Need,
    /// Where there are none; and of that, what is needed with the switch off, and with it off in hard braking.
    switched: f64,
    off: f64,
    hard_and_off: f64,
    /// What the motor logged, and the braking of those rows.
    regenerated: f64,
    beside_motor: f64,
}

#[derive(Debug, Default)]
struct Need {
    /// All that is left after drag, and the part of it that a motor or a retarder gives.
    retarding: f64,
    auxiliary: f64,
}

impl Need {
    fn add(&mut self, friction: f64, auxiliary: f64) {
        (self.retarding, self.auxiliary) = (self.retarding + friction + auxiliary, self.auxiliary + auxiliary);
    }

    /// The part of what is left for friction that `heat` gives, and the part of the whole that it and the motor give.
    /// Beside a motor, the first is a small difference of noisy figures, and so only warns.
    fn explained(&self, heat: f64, least: f64) -> [f64; 2] {
        let needed = self.retarding - self.auxiliary;
        if needed > least { [heat / needed, (heat + self.auxiliary) / self.retarding] } else { [f64::INFINITY; 2] }
    }
}

impl Account {
    /// `request` is for the row, with all that brakes before friction.
    pub fn add(&mut self, model: &Model, at: usize, (row, logged): (&Row, &LoggedRow), request: &Request) {
        let (vehicle, speeds) = (&model.vehicle, [0.0, 0.5, 1.0].map(|part| row.speed_at(part)));
        let balances = speeds.map(|speed| vehicle.balance(&Request { battery_has_room: true, ..*request }, speed));
        let work = |force: &dyn Fn(usize) -> f64| row.duration * mean([0, 1, 2].map(|i| force(i) * speeds[i]));
        let needed = work(&|i| balances[i].friction);
        let auxiliary = work(&|i| balances[i].auxiliary);
        match logged.brakes {
            Brakes::AsLogged => {
                let mut pressures = model.pressures.iter().skip(at * model.brakes.len()).take(model.brakes.len());
                self.logged.add(needed, auxiliary);
                if pressures.any(|pressure| *pressure > 0.0) {
                    self.applied.add(needed, auxiliary);
                }
            }
            Brakes::AsNeeded => self.switched += needed + auxiliary,
            Brakes::Off => {
                self.switched += needed + auxiliary;
                self.off += needed;
                self.hard_and_off += if balances[1].friction > HARD * vehicle.inertia { needed } else { 0.0 };
            }
        }
        match request.auxiliary {
            Auxiliary::Logged(force) if force > 0.0 => {
                self.regenerated += work(&|_| force);
                self.beside_motor += needed + auxiliary;
            }
            _ => {}
        }
    }

    pub fn report(&self, model: &Model, summary: &mut Summary) {
        if self.laps == 0 || summary.finding.is_some() {
            return;
        }
        // Work that could not warm the rotors by 1 K tells nothing.
        let rotors = model.brakes.iter().zip(&model.vehicle.axles);
        let least: f64 = rotors.map(|(brake, axle)| axle.brakes * brake.thermal.rotor.capacity()).sum();
        let heat = self.heat / f64::from(self.laps);
        let part = |work: f64, whole: f64| if work > least { work / whole.max(least) } else { 0.0 };
        let mut warn = |open: Option<&'static str>, message: String| {
            summary.warnings.push(Warning::new(WarningKind::LogMismatch, message));
            open.into_iter().for_each(|words| summary.leave_open(Cause::Log(words)));
        };
        let [applied, in_all] = [&self.applied, &self.logged].map(|need| need.explained(heat, least));
        let is_short = |i: usize| applied[i] < EXPLAINED_APPLIED[i] || in_all[i] < EXPLAINED_IN_ALL[i];
        let (applied, in_all, retarding) = (applied[0], in_all[0], self.logged.retarding);
        if is_short(0) {
            let applied = applied.is_finite().then(|| format!(", and {:.0} % while they are on", 100.0 * applied));
            let message = format!(
                "The logged pressures give {:.0} % of the braking that the logged speed needs{}, so the brakes may be \
                 too cool. Check the pressures' unit, the pistons and the friction, or give what else slows the \
                 vehicle: drag, engine_braking, [regeneration] or cycle.motor_column.",
                100.0 * in_all,
                applied.unwrap_or_default()
            );
            warn(is_short(1).then_some("logged pressures short of the logged braking"), message);
        } else if part(heat, retarding) > TOO_MUCH {
            let size = match retarding > least {
                true => format!("{:.0} % of the braking that the logged speed needs", 100.0 * heat / retarding),
                false => "braking where the logged speed needs none".into(),
            };
            let check = "Check the pressures' unit and zero, the pistons, the friction and the grade.";
            warn(None, format!("The logged pressures give {size}, so the brakes may be too hot. {check}"));
        }
        let [hard, off] = [self.hard_and_off, self.off].map(|work| part(work, self.switched));
        if hard > HARD_AND_OFF[0] {
            let message = format!(
                "{:.0} % of the braking is harder than {HARD} m/s² with the brake switch off, and made no heat. Check \
                 the switch, or give the motor that did it: [regeneration] or cycle.motor_column.",
                100.0 * hard
            );
            warn((hard > HARD_AND_OFF[1]).then_some("hard braking with the logged switch off"), message);
        } else if off > MOSTLY_OFF {
            warn(
                None,
                format!(
                    "{:.0} % of the braking has the brake switch off, and nothing in the scenario accounts for it.",
                    100.0 * off
                ),
            );
        }
        let regenerated = part(self.regenerated, self.beside_motor);
        if regenerated > REGENERATED[0] {
            let message = format!(
                "The logged motor regenerates {:.0} % of the braking that the logged speed then needs, so it may take \
                 too much from the brakes. Check its unit, cycle.motor_gear_ratio, the mass and the grade.",
                100.0 * regenerated
            );
            warn((regenerated > REGENERATED[1]).then_some("logged motor beyond the logged braking"), message);
        }
    }
}
