//! Drives a route: gains speed, holds it steadily or by snubs, and brakes in time for what lies ahead.

use super::leg::{Leg, PATIENCE};
use super::{Driven, Driver, Halt};
use crate::cycle::{DrivingStyle, Extent, Itinerary, Setting, Stretch};
use crate::simulate::phase::End;
use crate::vehicle::Control;

/// m/s above its target that a driver lets stand.
const SPEED_SLACK: f64 = 0.15;
/// m: a shorter run before braking is not worth a leg of its own.
const SHORTEST_RUN: f64 = 0.05;
/// A driver who is late for a slower stretch brakes up to this many times harder than planned.
const HARDEST: f64 = 3.0;
/// m/s: a vehicle that makes less headway than this is stuck. It is below the least target speed.
const SLOWEST_CRAWL: f64 = 0.05;
/// The vehicle must roll on between snubs even if warm linings make a trailer's brakes this many times stronger.
const KEENEST_TRAILER: f64 = 100.0;

impl Driver<'_> {
    pub(super) fn drive(&mut self, itinerary: &Itinerary) -> Driven {
        let (style, mut end) = (&itinerary.style, self.motion.distance);
        self.snubbing = false;
        self.wait(itinerary.wait, style, itinerary.stretches.first().map_or(0.0, |first| first.grade))?;
        for (i, stretch) in itinerary.stretches.iter().enumerate() {
            self.logbook.follows_trace(i + 1 < itinerary.stretches.len());
            end += stretch.length;
            self.stretch(stretch, end, style)?;
            self.wait(stretch.stop, style, stretch.grade)?;
        }
        self.logbook.follows_trace(false);
        self.logbook.end_stop(self.model, &self.motion);
        Ok(())
    }

    fn wait(&mut self, time: Option<f64>, style: &DrivingStyle, grade: f64) -> Driven {
        let (Some(time), setting) = (time, Setting { grade, auxiliary: style.auxiliary }) else { return Ok(()) };
        if self.motion.speed > 0.0 {
            self.route_leg(self.leg_to(0.0, Control::Acceleration(-style.deceleration), setting))?;
        }
        self.logbook.end_stop(self.model, &self.motion);
        if time > 0.0 { self.hold(Extent::Time(time), setting) } else { Ok(()) }
    }

    fn stretch(&mut self, stretch: &Stretch, end: f64, style: &DrivingStyle) -> Driven {
        let DrivingStyle { acceleration, deceleration, .. } = *style;
        let (setting, exit) = (Setting { grade: stretch.grade, auxiliary: style.auxiliary }, stretch.exit_speed);
        loop {
            let (speed, left) = (self.motion.speed, end - self.motion.distance);
            if left < 1e-4 || (left < 2.0 * SHORTEST_RUN && speed <= 0.0 && exit <= 0.0) {
                return Ok(());
            }
            // How far the vehicle can go on at a speed before it must brake.
            let room_at = |speed: f64| left - (speed * speed - exit * exit).max(0.0) / (2.0 * deceleration);
            let snub = style.snub.filter(|_| room_at(stretch.speed) > SHORTEST_RUN);
            let (leg, run) = if speed > exit && room_at(speed) <= SHORTEST_RUN {
                let needed = (speed * speed - exit * exit) / (2.0 * left);
                (self.leg_to(exit, Control::Acceleration(-needed.min(HARDEST * deceleration)), setting), left)
            } else if let Some(leg) = snub.and_then(|drop| self.snub_leg(stretch.speed, drop, deceleration, setting)) {
                (leg, room_at(stretch.speed))
            } else if speed > stretch.speed + SPEED_SLACK {
                (self.leg_to(stretch.speed, Control::Acceleration(-deceleration), setting), left)
            } else if speed < stretch.speed - 1e-6 {
                // Up to where the curves of speeding up and of braking in time would meet.
                let meeting =
                    (exit * exit - speed * speed + 2.0 * deceleration * left) / (2.0 * (acceleration + deceleration));
                let leg = self.leg_to(stretch.speed, Control::Acceleration(acceleration), setting);
                (Leg { flat_out: true, ..leg }, meeting.max(SHORTEST_RUN))
            } else {
                (Leg::new(Control::Acceleration(0.0), setting, speed.min(self.lost_from)), room_at(speed))
            };
            let distance = if run < left { self.motion.distance + run } else { end };
            self.route_leg(Leg { distance, duration: PATIENCE + left / SLOWEST_CRAWL, ..leg })?;
        }
    }

    /// The next half of a snub, braking or rolling free, if the descent calls for snubs at all.
    fn snub_leg(&mut self, limit: f64, drop: f64, deceleration: f64, setting: Setting) -> Option<Leg> {
        let (speed, low) = (self.motion.speed, (limit - drop).max(limit / 4.0));
        let rolling = self.leg_to(limit, Control::Effort(0.0), setting);
        let (vehicle, request) = (&self.model.vehicle, self.request(&rolling));
        let gains = |speed: f64| vehicle.coasting(&request, speed, KEENEST_TRAILER) > 1e-3;
        let descends = speed >= low - 1e-6 && gains(limit) && gains(speed);
        self.snubbing = descends && speed > low + 1e-6 && (self.snubbing || speed >= limit - 1e-6);
        descends.then(|| {
            if self.snubbing { self.leg_to(low, Control::Acceleration(-deceleration), setting) } else { rolling }
        })
    }

    fn route_leg(&mut self, leg: Leg) -> Driven {
        match self.leg(Leg { counts_applications: true, rate: None, ..leg })? {
            End::Duration => Err(Halt::never_ends(
                "The vehicle could not finish a stretch of the route. Check its brakes and its power.",
            )),
            _ => Ok(()),
        }
    }
}
