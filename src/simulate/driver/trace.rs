//! Follows speed over time.

use super::behind::TraceWatch;
use super::leg::Leg;
use super::{Driven, Driver};
use crate::cycle::{Braking, Setting, Trace, TraceSample};
use crate::simulate::phase::Integrator;
use crate::vehicle::Control;

/// The acceleration or deceleration that joins the end of a trace to its start, for the next lap.
const JOINING: f64 = 1.0;
/// The grade is constant in a leg, so one that changes between a trace's rows is cut into stairs this high.
const GRADE_STAIR: f64 = 0.0025;
/// Stairs are no shorter than this, so that a dense, noisy trace costs no more than its rows.
const SHORTEST_STAIR: f64 = 1.0;

impl<I: Integrator> Driver<'_, I> {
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
        for (i, pair) in trace.samples.windows(2).enumerate() {
            let (from, to) = (pair[0], pair[1]);
            let duration = to.time - from.time;
            self.logbook.follows_trace(i + 2 < trace.samples.len());
            watch.before(self, from.speed, (to.speed - from.speed) / duration, from.grade);
            match from.grade == to.grade {
                true => self.track([from.speed, to.speed], duration, from.grade)?,
                false => self.climb(from, to)?,
            }
            watch.after(self, [from.speed, to.speed], duration);
        }
        watch.finish(self);
        self.logbook.end_stop(self.model, &self.motion);
        Ok(())
    }

    /// Follows a piece of a trace along which the grade changes.
    fn climb(&mut self, from: TraceSample, to: TraceSample) -> Driven {
        let duration = to.time - from.time;
        let stairs = ((to.grade - from.grade).abs() / GRADE_STAIR).min(duration / SHORTEST_STAIR).round().max(1.0);
        // Exact at both ends.
        let between = |from: f64, to: f64, stair: f64| from * (1.0 - stair / stairs) + to * (stair / stairs);
        for stair in (0..stairs as u32).map(f64::from) {
            let speeds = [stair, stair + 1.0].map(|stair| between(from.speed, to.speed, stair));
            self.track(speeds, duration / stairs, between(from.grade, to.grade, stair + 0.5))?;
        }
        Ok(())
    }

    /// Follows a straight piece of a trace.
    #[inline]
    fn track(&mut self, [from, to]: [f64; 2], duration: f64, grade: f64) -> Driven {
        // A vehicle that is behind catches up, gently enough that the brakes' lag does not make it hunt.
        let horizon = duration.max(4.0 * self.model.vehicle.response_time);
        let rate = (to - from) / duration;
        let acceleration = rate + (from - self.motion.speed) / horizon;
        let leg = Leg::new(Control::Acceleration(acceleration), Setting { grade, ..Setting::LEVEL }, to);
        self.leg(Leg { duration, rate: Some(rate), counts_applications: true, ..leg })?;
        if (self.motion.speed - to).abs() < 1e-9 {
            self.motion.speed = to;
        }
        Ok(())
    }
}
