//! Follows speed over time.

use super::behind::TraceWatch;
use super::leg::Leg;
use super::{Driven, Driver, MOST_ROWS};
use crate::cycle::{Brakes, Braking, Setting, Trace, TraceSample};
use crate::simulate::logbook::is_retarding;
use crate::simulate::phase::{Phase, Row, Until};
use crate::simulate::tally::{higher, lower};
use crate::vehicle::{Auxiliary, Control, Request, Vehicle};

/// The acceleration or deceleration that joins the end of a trace to its start, for the next lap.
const JOINING: f64 = 1.0;
/// The grade is constant in a leg, so one that changes between a trace's rows is cut into stairs this high.
const GRADE_STAIR: f64 = 0.0025;
/// Stairs are no shorter than this, so that a dense, noisy trace costs no more than its rows.
const SHORTEST_STAIR: f64 = 1.0;

impl Driver<'_> {
    /// `grade` is that of the road between two laps.
    pub(super) fn follow(&mut self, trace: &Trace, grade: f64) -> Driven {
        if let Some(first) = trace.samples.first() {
            let joining = Braking { deceleration: Some(JOINING), ..Braking::default() };
            self.held_to_its_rate(|driver| driver.brake(first.speed, joining, Setting { grade, ..Setting::LEVEL }))?;
            // A vehicle that lacks the power catches up along the trace instead.
            if self.model.vehicle.max_power.is_infinite() {
                self.accelerate(first.speed, JOINING, None, self.idling(grade))?;
            }
        }
        let mut watch = TraceWatch::new(trace.samples.len(), trace.samples.last().map_or(0.0, |last| last.time));
        let logged = trace.braking.as_ref().map_or(&[][..], |braking| &braking.rows);
        self.open_account(&trace.samples, logged);
        let mut ahead = trace.samples.as_slice();
        while let &[from, to, ..] = ahead {
            let at = trace.samples.len() - ahead.len();
            let auxiliary = match logged.get(at) {
                Some(row) if row.brakes == Brakes::AsLogged => {
                    ahead = &ahead[self.replay(&trace.samples, logged, at)?..];
                    continue;
                }
                Some(row) if row.brakes == Brakes::Off => Auxiliary::Only,
                Some(row) => self.ahead_of_friction(row),
                None => Auxiliary::On,
            };
            // Coasting could run on into rows that have a pressure.
            let alone = watch.is_behind() || !self.model.pressures.is_empty();
            // The last row is driven alone, since its end gets a sample.
            let coasted = if alone { 0 } else { self.coast(&ahead[..ahead.len() - 1]) };
            if coasted > 0 {
                ahead.windows(2).take(coasted).for_each(|row| watch.follow(self, [row[0].speed, row[1].speed]));
            } else {
                let duration = to.time - from.time;
                self.logbook.follows_trace(ahead.len() > 2);
                watch.before(self, from.speed, (to.speed - from.speed) / duration, from.grade);
                match from.grade == to.grade {
                    true => self.track([from.speed, to.speed], duration, Setting { grade: from.grade, auxiliary })?,
                    false => self.climb(from, to, auxiliary)?,
                }
                if auxiliary == Auxiliary::Only {
                    self.recharge(&Row::new(from, to));
                }
                watch.after(self, [from.speed, to.speed], duration);
            }
            ahead = &ahead[coasted.max(1)..];
        }
        watch.finish(self);
        self.logbook.end_stop(self.model, &self.motion);
        Ok(())
    }

    /// Crosses several rows at once while the engine alone drives them, and returns how many.
    fn coast(&mut self, ahead: &[TraceSample]) -> usize {
        let (model, start) = (self.model, self.motion);
        let (stride, Some(first)) = (self.integrator.stride(), ahead.first()) else { return 0 };
        if start.speed != first.speed {
            return 0;
        }
        gather(&model.vehicle, ahead, stride, &mut self.rows);
        if self.rows.len() < 2 {
            return 0;
        }
        self.cross(self.request(&Leg::new(
            Control::Acceleration(0.0),
            Setting { grade: first.grade, ..Setting::LEVEL },
            0.0,
        )))
    }

    /// Offers the solver the rows that have been gathered, and returns how many it crossed.
    pub(super) fn cross(&mut self, request: Request) -> usize {
        let (model, start) = (self.model, self.motion);
        self.logbook.end_stop(model, &start);
        self.logbook.follows_trace(true);
        let request = Request { control: Control::Acceleration(0.0), ..request };
        let phase =
            Phase { request, applied: false, lag: 0.0, until: Until::after(self.integrator.stride()), logged: None };
        let (tally, recorder) = self.logbook.begin_phase(&phase);
        let crossed = self.integrator.coast(model, &phase, &self.rows, &mut self.motion, tally, recorder);
        if crossed > 0 {
            self.logbook.end_phase(&phase, &start, &self.motion, false);
            self.logbook.retarded =
                self.logbook.retarded || self.rows[..crossed].iter().any(|row| is_retarding(row.speeds, row.grade));
            (self.slowest, self.lost_from, self.lagged) = (f64::INFINITY, f64::INFINITY, 0.0);
        }
        crossed
    }

    /// Follows a piece of a trace along which the grade changes.
    fn climb(&mut self, from: TraceSample, to: TraceSample, auxiliary: Auxiliary) -> Driven {
        let duration = to.time - from.time;
        let stairs = ((to.grade - from.grade).abs() / GRADE_STAIR).min(duration / SHORTEST_STAIR).round().max(1.0);
        // Exact at both ends.
        let between = |from: f64, to: f64, stair: f64| from * (1.0 - stair / stairs) + to * (stair / stairs);
        for stair in (0..stairs as u32).map(f64::from) {
            let speeds = [stair, stair + 1.0].map(|stair| between(from.speed, to.speed, stair));
            self.track(
                speeds,
                duration / stairs,
                Setting { grade: between(from.grade, to.grade, stair + 0.5), auxiliary },
            )?;
        }
        Ok(())
    }

    /// Follows a straight piece of a trace.
    #[inline]
    fn track(&mut self, [from, to]: [f64; 2], duration: f64, setting: Setting) -> Driven {
        // A vehicle that is behind catches up, gently enough that the brakes' lag does not make it hunt.
        let horizon = duration.max(4.0 * self.model.vehicle.response_time);
        let rate = (to - from) / duration;
        let acceleration = rate + (from - self.motion.speed) / horizon;
        let leg = Leg::new(Control::Acceleration(acceleration), setting, to);
        self.leg(Leg { duration, rate: Some(rate), counts_applications: true, ..leg })?;
        if (self.motion.speed - to).abs() < 1e-9 {
            self.motion.speed = to;
        }
        Ok(())
    }
}

/// Fills `rows` with the first of those `ahead` that the engine alone drives, for up to `stride` seconds.
#[inline(never)]
fn gather(vehicle: &Vehicle, ahead: &[TraceSample], stride: f64, rows: &mut Vec<Row>) {
    rows.clear();
    let Some(first) = ahead.first().filter(|_| vehicle.dragging == 0.0 && vehicle.has_plain_load()) else { return };
    let mut road = vehicle.road(first.grade);
    for pair in ahead.windows(2).take_while(|pair| pair[1].time - first.time <= stride).take(MOST_ROWS) {
        let row = Row::new(pair[0], pair[1]);
        row.pave(vehicle, &mut road);
        // The brakes are needed first where a row is slowest, and the engine falls short where it is fastest.
        let [slowest, fastest] = [lower, higher].map(|pick| pick(row.speeds[0], row.speeds[1]));
        let drive = |speed| vehicle.forward_force(&road, speed, row.acceleration);
        if drive(slowest) <= 0.0
            || drive(fastest) * fastest > vehicle.max_power
            || (pair[1].grade - pair[0].grade).abs() >= 1.5 * GRADE_STAIR
        {
            break;
        }
        rows.push(row);
    }
}
