//! Measures how far the vehicle falls behind a step or a trace.

use super::leg::Leg;
use super::{Driven, Driver};
use crate::simulate::phase::{Motion, Phase};
use crate::simulate::{Shortfall, ShortfallKind};
use crate::vehicle::{Control, Limits};

/// On a trace, a shortfall is a part of at least this speed, in m/s, so that a crawl or a ripple makes none.
const LEAST_SPEED: f64 = 5.0;
/// A glitch is one row of a log, up to this many seconds long, or any rows within the second figure.
const GLITCH: [f64; 2] = [2.0, 0.5];
/// A trace of at least this many rows and seconds is forgiven one glitch, and one more for each ten minutes.
const LONG_LOG: f64 = 60.0;

/// Changes of speed, in m/s: what was asked for, and the parts that were not made.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Missed {
    asked: f64,
    brakes: f64,
    tyres: f64,
    engine: f64,
    short_of_power: bool,
}

impl Driver<'_> {
    /// After a phase. `rate` is the acceleration that the duty is held to, if it is.
    #[inline]
    pub(super) fn see_missed(&mut self, rate: Option<f64>, phase: &Phase, start: &Motion) {
        let (vehicle, tally) = (&self.model.vehicle, &self.logbook.phase);
        // Brakes that lag lose τ·Δ(deceleration) of speed however strong they are, and that is no shortfall.
        let earlier = std::mem::take(&mut self.lagged);
        if phase.lag > 0.0 {
            let coasting = vehicle.coasting(&phase.request, self.motion.speed, 1.0);
            self.lagged = phase.lag * (coasting - tally.final_acceleration);
        }
        let Some(rate) = rate else { return };
        let asked = rate * (self.motion.time - start.time);
        self.missed.asked += asked.abs();
        if tally.limits == Limits::default() {
            return;
        }
        let excess = self.motion.speed - start.speed - asked;
        if tally.limits.power {
            (self.missed.engine, self.missed.short_of_power) = (self.missed.engine - excess, true);
        } else {
            let blamed = if tally.limits.effort { &mut self.missed.brakes } else { &mut self.missed.tyres };
            *blamed += excess - if phase.lag > 0.0 { self.lagged - earlier } else { 0.0 };
        }
    }

    /// Drives one step, and logs what it missed: of its mean rate or, in a hold, of its speed.
    pub(super) fn held_to_its_rate(&mut self, drive: impl FnOnce(&mut Self) -> Driven) -> Driven {
        let start = self.motion;
        self.missed = Missed::default();
        drive(self)?;
        let Missed { asked, brakes, tyres, engine, .. } = std::mem::take(&mut self.missed);
        if brakes + tyres > 0.0 || engine > 0.0 {
            let whole = if asked > 0.0 { asked } else { start.speed.max(self.runaway_gain) };
            self.short_of_braking([brakes, tyres], whole, start.time);
            self.fall_short(ShortfallKind::Engine, engine / whole, start.time);
        }
        Ok(())
    }

    /// Brakes and tyres may each miss a part of one stop. The whole is blamed on the greater.
    fn short_of_braking(&mut self, [brakes, tyres]: [f64; 2], whole: f64, time: f64) {
        let (main, other) = (ShortfallKind::Brakes, ShortfallKind::Tyres);
        let (main, other) = if brakes >= tyres { (main, other) } else { (other, main) };
        self.fall_short(main, (brakes + tyres) / whole, time);
        self.fall_short(other, brakes.min(tyres) / whole, time);
    }

    pub(super) fn fall_short(&mut self, kind: ShortfallKind, fraction: f64, time: f64) {
        if self.model.cycle.test.is_none() {
            self.logbook.fall_short(kind, fraction, time);
        }
    }
}

/// A stretch of a trace that the vehicle could not follow.
#[derive(Debug, Clone, Copy, Default)]
struct Lapse {
    start: f64,
    /// The rows whose own slope was beyond the vehicle, and how long they last.
    rows: u32,
    duration: f64,
}

impl Lapse {
    fn extend(&mut self, start: f64, duration: f64) {
        let start = if self.rows == 0 { start } else { self.start };
        *self = Self { start, rows: self.rows + 1, duration: self.duration + duration };
    }

    /// Whether it is a glitch, and one of the `left` that may be forgiven.
    fn is_forgiven(&self, left: &mut u32) -> bool {
        let forgiven = self.rows > 0 && self.duration <= GLITCH[usize::from(self.rows > 1)] && *left > 0;
        *left -= u32::from(forgiven);
        forgiven
    }
}

/// Follows one lap of a trace, row by row.
#[derive(Debug, Default)]
pub(super) struct TraceWatch {
    /// Of the present stop: the speed that the trace sheds, and what brakes and tyres missed of it.
    shed: f64,
    missed: [f64; 2],
    braking: Lapse,
    /// Since the engine fell behind: the most that it was behind by where the trace brakes.
    behind: Option<f64>,
    driving: Lapse,
    /// For braking and for driving, since a spike has two sides.
    glitches_left: [u32; 2],
}

impl TraceWatch {
    pub fn new(rows: usize, duration: f64) -> Self {
        let glitches = if duration.min(rows as f64) >= LONG_LOG { 1 + (duration / 600.0) as u32 } else { 0 };
        Self { glitches_left: [glitches; 2], ..Self::default() }
    }

    pub fn is_behind(&self) -> bool {
        self.behind.is_some()
    }

    /// Before a row, which asks for `rate` from `speed`. A slow vehicle makes the duty lighter only where it brakes.
    #[inline]
    pub fn before(&mut self, driver: &Driver<'_>, speed: f64, rate: f64, grade: f64) {
        let Some(most) = &mut self.behind else { return };
        let request = driver.request(&Leg::new(Control::Acceleration(rate), driver.idling(grade), speed));
        if driver.model.vehicle.balance(&request, speed).friction > 0.0 {
            *most = most.max((speed - driver.motion.speed) / speed.max(LEAST_SPEED));
        }
    }

    #[inline]
    pub fn after(&mut self, driver: &mut Driver<'_>, [from, to]: [f64; 2], duration: f64) {
        let (row, start) = (std::mem::take(&mut driver.missed), driver.motion.time - duration);
        if row.brakes + row.tyres > 1e-6 {
            self.shed += (from - to).max(0.0);
            self.missed = [self.missed[0] + row.brakes, self.missed[1] + row.tyres];
            self.braking.extend(start, duration);
        } else {
            self.follow(driver, [from, to]);
        }
        if row.short_of_power {
            self.behind.get_or_insert(0.0);
            if row.engine > 1e-6 {
                self.driving.extend(start, duration);
            }
        } else if self.behind.is_some() && driver.motion.speed > to - 1e-3 {
            self.catch_up(driver);
        }
    }

    /// A row in which no braking was missed.
    #[inline]
    pub fn follow(&mut self, driver: &mut Driver<'_>, [from, to]: [f64; 2]) {
        if to < from { self.shed += from - to } else { self.end_stop(driver) }
    }

    pub fn finish(mut self, driver: &mut Driver<'_>) {
        self.end_stop(driver);
        self.catch_up(driver);
    }

    #[inline]
    fn end_stop(&mut self, driver: &mut Driver<'_>) {
        let shed = std::mem::take(&mut self.shed).max(LEAST_SPEED);
        if self.braking.rows > 0 {
            let (lapse, missed) = (std::mem::take(&mut self.braking), std::mem::take(&mut self.missed));
            let counts = (missed[0] + missed[1]) / shed >= Shortfall::COUNTS_FROM;
            if !(counts && lapse.is_forgiven(&mut self.glitches_left[0])) {
                driver.short_of_braking(missed, shed, lapse.start);
            }
        }
    }

    fn catch_up(&mut self, driver: &mut Driver<'_>) {
        let (behind, lapse) = (self.behind.take().unwrap_or(0.0), std::mem::take(&mut self.driving));
        let counts = behind >= Shortfall::COUNTS_FROM;
        if !(counts && lapse.is_forgiven(&mut self.glitches_left[1])) {
            driver.fall_short(
                ShortfallKind::Engine,
                behind,
                if lapse.rows > 0 { lapse.start } else { driver.motion.time },
            );
        }
    }
}
