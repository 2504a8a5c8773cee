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
/// Seconds and m: lower speeds that follow each other this closely, on rows this short, are one slowing down.
const ONE_SLOWING: [f64; 2] = [2.0, 5.0];
/// How many stretches ahead a driver looks for the next of those.
const MOST_AHEAD: usize = 200;
/// m: with brakes that lag, a vehicle that halts this near to its stop has arrived.
const NEAR_ENOUGH: f64 = 0.5;

/// A place that the driver must brake for, and the speed to have there.
#[derive(Clone, Copy)]
struct Goal {
    distance: f64,
    speed: f64,
}

/// For each stretch: where it ends, and the goal at or after that which calls for the brakes first.
fn goals(itinerary: &Itinerary, start: f64) -> Vec<(f64, Goal)> {
    let (stretches, mut distance) = (&itinerary.stretches, start);
    let own = |stretch: &Stretch| {
        distance += stretch.length;
        (distance, Goal { distance, speed: stretch.exit_speed })
    };
    let mut goals: Vec<_> = stretches.iter().map(own).collect();
    for i in (1..goals.len()).rev() {
        let (stretch, next) = (&stretches[i - 1], &stretches[i]);
        if stretch.stop.is_none() && (next.speed >= stretch.speed || stretch.exit_speed < next.speed) {
            goals[i - 1].1 = goals[i].1;
        }
    }
    goals
}

impl Driver<'_> {
    pub(super) fn drive(&mut self, itinerary: &Itinerary) -> Driven {
        let (style, goals) = (&itinerary.style, goals(itinerary, self.motion.distance));
        let mut braking_for: Option<Goal> = None;
        self.snubbing = false;
        self.wait(itinerary.wait, style, itinerary.stretches.first().map_or(0.0, |first| first.grade))?;
        for (i, stretch) in itinerary.stretches.iter().enumerate() {
            self.logbook.follows_trace(i + 1 < itinerary.stretches.len());
            let goal = goals[i].1;
            let is_close = goal.distance - self.motion.distance <= ONE_SLOWING[0] * self.motion.speed;
            let goes_on = |last: Goal| goal.speed < last.speed && is_close && stretch.length <= ONE_SLOWING[1];
            let is_braking = braking_for.is_some_and(|last| last.distance >= goal.distance || goes_on(last));
            braking_for = self.stretch(stretch, &goals[i..], is_braking, style)?;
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

    /// `goals` start with the stretch's own. Gives the goal that the driver has begun to brake for, if any.
    fn stretch(
        &mut self,
        stretch: &Stretch,
        goals: &[(f64, Goal)],
        mut is_braking: bool,
        style: &DrivingStyle,
    ) -> Driven<Option<Goal>> {
        let DrivingStyle { acceleration, deceleration, .. } = *style;
        let setting = Setting { grade: stretch.grade, auxiliary: style.auxiliary };
        let ((end, mut goal), lag) = (goals[0], self.model.vehicle.response_time);
        loop {
            let (speed, left) = (self.motion.speed, end - self.motion.distance);
            if is_braking && speed <= goal.speed + 1e-6 && stretch.length <= ONE_SLOWING[1] && left >= 1e-4 {
                // Slow enough already, so on to the next lower speed if it is close.
                let reach = goal.distance.min(end + ONE_SLOWING[0] * speed) + ONE_SLOWING[0] * speed;
                let close = goals.iter().take(MOST_AHEAD).map(|(_, goal)| *goal);
                goal = close.take_while(|it| it.distance <= reach).find(|it| it.speed < speed - 1e-6).unwrap_or(goal);
            }
            let exit = goal.speed;
            let ahead = goal.distance - self.motion.distance;
            let near = if lag > 0.0 { NEAR_ENOUGH } else { 2.0 * SHORTEST_RUN };
            if left < 1e-4 || (ahead < near && speed <= 0.0 && exit <= 0.0) {
                return Ok(is_braking.then_some(goal));
            }
            // How far the vehicle can go on at a speed before it must brake. Brakes that lag by τ need v·τ more.
            let room_at = |speed: f64| match speed > exit + 1e-6 {
                true => ahead - (speed * speed - exit * exit) / (2.0 * deceleration) - speed * lag,
                false => ahead,
            };
            let snub = style.snub.filter(|_| room_at(stretch.speed) > SHORTEST_RUN && !is_braking);
            let was_braking = is_braking && speed > 0.0 && speed > exit - SPEED_SLACK;
            let brakes = speed > exit && (was_braking || room_at(speed) <= SHORTEST_RUN);
            is_braking = was_braking || brakes;
            let (leg, run) = if brakes {
                let needed = |length: f64| (speed * speed - exit * exit) / (2.0 * length);
                // The lag still costs v·τ times the part of the deceleration that has yet to come.
                let reached = if was_braking { -self.logbook.phase.final_acceleration / needed(ahead) } else { 0.0 };
                let length = (ahead - speed * lag * (1.0 - reached)).clamp(ahead / 2.0, 2.0 * ahead);
                let control = Control::Acceleration(-needed(length).min(HARDEST * deceleration));
                let run = if lag > 0.0 { (speed * lag).max(ahead / 4.0).max(SHORTEST_RUN) } else { left };
                (self.leg_to(exit, control, setting), run)
            } else if let Some(leg) = snub.and_then(|drop| self.snub_leg(stretch.speed, drop, deceleration, setting)) {
                (leg, room_at(stretch.speed))
            } else if speed > stretch.speed + SPEED_SLACK {
                (self.leg_to(stretch.speed, Control::Acceleration(-deceleration), setting), left)
            } else if speed < stretch.speed - 1e-6 && !is_braking {
                // Up to where the curves of speeding up and of braking in time would meet.
                let meeting = |length: f64| {
                    (exit * exit - speed * speed + 2.0 * deceleration * length) / (2.0 * (acceleration + deceleration))
                };
                let top = (speed * speed + 2.0 * acceleration * meeting(ahead)).max(0.0).sqrt().min(stretch.speed);
                let meeting = meeting(ahead - if top > exit { top * lag } else { 0.0 });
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
