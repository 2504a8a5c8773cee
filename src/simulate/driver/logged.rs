//! Drives the rows of a trace whose log says how it was braked.

use super::leg::Leg;
use super::{Driven, Driver, Halt, MOST_ROWS};
use crate::cycle::{Brakes, LoggedRow, Setting, TraceSample};
use crate::simulate::FindingKind;
use crate::simulate::phase::{Phase, Row, Until};
use crate::simulate::tally::mean;
use crate::vehicle::{Auxiliary, Control, Request};

impl Driver<'_> {
    /// Counts a lap of a log, and in the first works out what its motion needs.
    pub(super) fn open_account(&mut self, samples: &[TraceSample], logged: &[LoggedRow]) {
        self.account.laps += u32::from(!logged.is_empty());
        if self.account.laps > 1 {
            return;
        }
        for (at, (pair, logged)) in samples.windows(2).zip(logged).enumerate() {
            let row = Row::new(pair[0], pair[1]);
            let request = self.as_logged(&row, self.ahead_of_friction(logged));
            self.account.add(self.model, at, (&row, logged), &request);
        }
    }

    /// What brakes before friction: the logged motor, or else the scenario's own.
    pub(super) fn ahead_of_friction(&self, logged: &LoggedRow) -> Auxiliary {
        logged.regenerating.map_or(Auxiliary::On, |motor| Auxiliary::Logged(motor * self.model.motor_leverage))
    }

    /// What was logged did happen, whatever the scenario says of the tyres and the engine.
    pub(super) fn as_logged(&self, row: &Row, auxiliary: Auxiliary) -> Request {
        // Something holds a standing vehicle, whatever the pressure.
        let setting = Setting { grade: if row.speeds == [0.0; 2] { 0.0 } else { row.grade }, auxiliary };
        let mut request = self.request(&Leg::new(Control::Acceleration(row.acceleration), setting, row.speeds[1]));
        (request.road.grip, request.max_power) = (f64::INFINITY, f64::INFINITY);
        request
    }

    /// What slows the vehicle with the switch off fills the battery too, as far as the motor could have done it.
    pub(super) fn recharge(&mut self, row: &Row) {
        let (vehicle, speed) = (&self.model.vehicle, row.speed_at(0.5));
        let Some(motor) = &vehicle.retarders.regeneration else { return };
        let regenerated = vehicle.balance(&self.as_logged(row, Auxiliary::On), speed).regenerated;
        let gained = row.duration * vehicle.retarders.charging(speed, 0.0, regenerated);
        self.motion.charge = (self.motion.charge + gained).min(motor.capacity);
    }

    /// Drives one or more rows under their pressures, from the one at `at`, and returns how many.
    pub(super) fn replay(&mut self, samples: &[TraceSample], logged: &[LoggedRow], at: usize) -> Driven<usize> {
        let (model, charge) = (self.model, self.motion.charge);
        let axles = &model.vehicle.axles;
        let is_applied = |at: usize| {
            let pressures = model.pressures.iter().skip(at * axles.len());
            axles.iter().zip(pressures).any(|(axle, pressure)| axle.linkage.effective(*pressure) > 0.0)
        };
        self.rows.clear();
        if self.motion.speed == samples[at].speed && model.vehicle.dragging <= 0.0 {
            let until = samples[at].time + self.integrator.stride();
            // The last row is driven alone, since its end gets a sample.
            let released = (at..logged.len() - 1).take_while(|&i| {
                samples[i + 1].time <= until && logged[i].brakes == Brakes::AsLogged && !is_applied(i)
            });
            self.rows.extend(released.take(MOST_ROWS).map(|i| Row::new(samples[i], samples[i + 1])));
        }
        let crossed = self.roll();
        if crossed == 0 {
            self.logbook.follows_trace(at + 1 < logged.len());
            let row = Row::new(TraceSample { speed: self.motion.speed, ..samples[at] }, samples[at + 1]);
            self.press(&row, is_applied(at).then_some(at))?;
        }
        self.motion.charge = charge;
        (self.slowest, self.lost_from, self.lagged) = (f64::INFINITY, f64::INFINITY, 0.0);
        Ok(crossed.max(1))
    }

    /// Crosses as many of the rows with the brakes off as one step can.
    fn roll(&mut self) -> usize {
        let [first, _, ..] = &self.rows[..] else { return 0 };
        let (vehicle, request) = (&self.model.vehicle, self.as_logged(first, Auxiliary::Only));
        let (crossed, mut road) = (self.cross(request), request.road);
        // The solver has booked what slowed the vehicle as a negative drive.
        let work = &mut self.logbook.phase.work;
        for row in &self.rows[..crossed] {
            row.pave(vehicle, &mut road);
            let power = |speed: f64| (-vehicle.forward_force(&road, speed, row.acceleration)).max(0.0) * speed;
            let retarding = row.duration * mean([0.0, 0.5, 1.0].map(|part| power(row.speed_at(part))));
            (work.drive, work.auxiliary) = (work.drive + retarding, work.auxiliary + retarding);
        }
        crossed
    }

    /// Drives one row at exactly its speeds, under the pressures of the stretch `logged`.
    fn press(&mut self, row: &Row, logged: Option<usize>) -> Driven {
        let (model, start, applied) = (self.model, self.motion, logged.is_some());
        let request = self.as_logged(row, Auxiliary::Only);
        let phase = Phase { request, applied, lag: 0.0, until: Until::after(row.duration), logged };
        let is_stop = applied && row.speeds != [0.0; 2];
        self.logbook.follow_application(model, is_stop, &start, |i| self.integrator.temperatures(i));
        let (tally, recorder) = self.logbook.begin_phase(&phase);
        self.integrator.advance(model, &phase, &mut self.motion, tally, recorder).map_err(Halt::Error)?;
        self.motion.speed = row.speeds[1];
        self.logbook.end_phase(&phase, &start, &self.motion, false);
        for ((axle, tally), brake) in model.vehicle.axles.iter().zip(&self.logbook.phase.brakes).zip(&model.brakes) {
            self.account.heat += axle.brakes * tally.energy;
            let [low, high] = [tally.lining.lowest, tally.lining.peak].map(|rise| model.air_temperature + rise);
            if applied && self.can_lock && axle.locks_between(low, high) {
                let message = format!(
                    "The {} lining is self-locking, so its pressure does not decide its torque. Use a lining with less \
                     friction, or move the pivot.",
                    brake.name
                );
                return Err(Halt::Finding(FindingKind::SelfLocking, message));
            }
        }
        Ok(())
    }
}
