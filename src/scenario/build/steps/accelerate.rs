//! Builds an `accelerate_to` step, within what the vehicle can reach.

use super::planner::{Planner, setting};
use crate::cycle::Step;
use crate::input::InputError;
use crate::scenario::build::context::{linear, speed};
use crate::scenario::keys::StepKeys;
use crate::vehicle::Auxiliary;

impl Planner<'_, '_> {
    pub(super) fn accelerate(&mut self, keys: &mut StepKeys, grade: f64) -> Result<Step, InputError> {
        let asked = speed(&mut keys.accelerate_to, self.rig)?.unwrap_or(self.start_speed);
        let asked = self.for_slow_vehicle(asked, keys);
        let part = keys.of_top_speed.optional();
        let to = self.within_top_speed(asked, part);
        if asked < self.progress.speed * (1.0 - 1e-9) {
            let error = keys.accelerate_to.error(format!("the speed is already {} here", self.speed_now()));
            return Err(error.fix("use brake_to for slowing down"));
        }
        let change = (to - self.progress.speed).max(1e-9);
        let (acceleration, power) =
            match (linear(&mut keys.acceleration, self.rig)?, keys.time.optional(), keys.acceleration.is_given()) {
                (Some(acceleration), None, _) => (acceleration, None),
                (None, Some(time), false) => (change / time, None),
                (None, None, true) => self.flat_out(),
                (None, None, false) => return Err(keys.acceleration.missing()),
                _ => return Err(keys.time.error("the acceleration already fixes the time").fix("keep one of the two")),
            };
        self.advance(change / acceleration, to.max(self.progress.speed));
        let usual = if self.rig.vehicle.machine_load.is_some() { Auxiliary::Only } else { Auxiliary::On };
        let asked = if part.is_some() { to } else { asked };
        Ok(Step::Accelerate { to, asked, acceleration, power, setting: setting(keys, grade, usual) })
    }

    /// The speed that the step asks of a vehicle that cannot reach its own.
    fn for_slow_vehicle(&mut self, asked: f64, keys: &mut StepKeys) -> f64 {
        let (margin, multiple) = (keys.under_top_speed.optional(), keys.in_multiples_of.optional());
        let top = self.rig.top_speed.unwrap_or(f64::INFINITY).min(self.rig.vehicle.top_speed_by_power());
        if asked <= top * (1.0 + 1e-9) || margin.or(multiple).is_none() {
            return asked;
        }
        self.note("A step asks for more than the vehicle's top speed, so its speed for slow vehicles was used.");
        let most = (top - margin.unwrap_or(0.0)).max(0.0);
        multiple.map_or(most, |multiple| multiple * (most / multiple + 1e-9).floor())
    }

    fn within_top_speed(&mut self, asked: f64, part: Option<f64>) -> f64 {
        // A speed at which drag takes all the power is never quite reached.
        let (given, by_power) = (self.rig.top_speed, self.rig.vehicle.top_speed_by_power());
        let reachable = given.unwrap_or(f64::INFINITY).min(0.97 * by_power);
        match (part, given) {
            (Some(_), None) if by_power.is_finite() => {
                self.note("No vehicle.top_speed is given, so it was worked out from max_power and drag.")
            }
            (Some(_), None) => self.note("No vehicle.top_speed is given, so the cycle's full speeds were used."),
            (None, _) if asked > reachable => {
                self.note("A step asks for more than the vehicle's top speed, so it was driven slower.")
            }
            _ => {}
        }
        asked.min(reachable).min(part.map_or(asked, |part| part * given.unwrap_or(by_power)))
    }

    /// The greatest acceleration, and the power behind it. Both defaults are illustrative.
    fn flat_out(&mut self) -> (f64, Option<f64>) {
        let vehicle = &self.rig.vehicle;
        if vehicle.machine_load.is_some() {
            self.note("A machine has no max_power, so full acceleration was taken as 2 m/s^2.");
            return (2.0, None);
        }
        let (per_kilogram, note) = match vehicle.mass {
            ..=4600.0 => (75.0, "No vehicle.max_power is given, so full acceleration assumed 75 kW per tonne."),
            _ => (12.0, "No vehicle.max_power is given, so full acceleration assumed 12 kW per tonne."),
        };
        let power = if vehicle.max_power.is_finite() { vehicle.max_power } else { per_kilogram * vehicle.mass };
        if vehicle.max_power.is_infinite() {
            self.note(note);
        }
        // The driven wheels carry about half of the weight.
        (0.5 * vehicle.road(0.0).grip / vehicle.inertia, Some(power))
    }
}
