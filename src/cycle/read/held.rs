//! Finds the line through a speed that is held between updates, or rounded to coarse steps. The thresholds are
//! brakesim's own.

use crate::cycle::TraceSample;
use crate::cycle::noise::median;

/// Seconds: the longest hold, and the longest that a few changes can show.
const LONGEST: [f64; 2] = [5.5, 1.25];
const FEW_CHANGES: usize = 8;
/// Seconds: rows further apart may be a schedule, whose rounding is part of it.
pub(super) const SCHEDULE_STEP: f64 = 0.45;
/// m/s: a little over 1 mph. A larger change is no rounding.
const COARSEST: f64 = 0.6;
/// A speed that stays for more than this many holds was steady.
const STEADY: f64 = 1.75;
/// Seconds over which one step of rounding is spread at most.
const SLOWEST_STEP: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Hold {
    /// The usual time between updates.
    pub period: f64,
    /// Changes up to this are one step of rounding.
    rounding: f64,
}

/// Rows with one speed.
struct Tread {
    start: f64,
    speed: f64,
    rows: usize,
}

fn treads(samples: &[TraceSample]) -> Vec<Tread> {
    let alike = samples.chunk_by(|a, b| a.speed == b.speed);
    alike.map(|rows| Tread { start: rows[0].time, speed: rows[0].speed, rows: rows.len() }).collect()
}

impl Hold {
    /// If the speed mostly repeats before it changes. `step` is the usual time between rows.
    pub fn find(samples: &[TraceSample], step: f64) -> Option<Self> {
        let treads = treads(samples);
        let size = |pair: &[Tread]| (pair[1].speed - pair[0].speed).abs();
        let changes = || treads.windows(2).filter(|pair| pair[0].speed > 0.0);
        let least = changes().map(size).fold(f64::INFINITY, f64::min);
        let rounding = if least < COARSEST { 1.5 * least } else { 0.0 };
        // Updates show in the changes that rounding cannot explain.
        let are_updates =
            step >= SCHEDULE_STEP || 10 * changes().filter(|it| size(it) > rounding).count() > treads.len();
        let telling = || changes().filter(|pair| !are_updates || size(pair) > rounding);
        let (count, repeats) = (telling().count(), telling().filter(|pair| pair[0].rows > 1).count());
        let period = median(telling().map(|pair| pair[1].start - pair[0].start));
        let is_held = match step < SCHEDULE_STEP {
            true => 5 * repeats > 2 * count && period <= LONGEST[usize::from(count < FEW_CHANGES)],
            false => 5 * repeats > 2 * count && period <= LONGEST[0] && count >= FEW_CHANGES,
        };
        is_held.then_some(Self { period: period.max(step), rounding })
    }

    /// Times and speeds through the updates of rows that have no gap, with about one point to a hold. The line is
    /// half a hold late, as the staircase is, so it covers the same distance.
    pub fn line(self, samples: &[TraceSample]) -> Vec<(f64, f64)> {
        let (treads, end) = (treads(samples), samples[samples.len() - 1].time);
        let late = |time: f64| (time + self.period / 2.0).min(time.midpoint(end));
        let mut line = vec![(samples[0].time, samples[0].speed)];
        let mut reach = |time: f64, speed: f64| {
            let (from, was) = line[line.len() - 1];
            let count = ((time - from) / self.period).round().clamp(1.0, 100.0);
            let parts = (1..=count as u32).map(|i| f64::from(i) / count).filter(|_| time > from);
            line.extend(parts.map(|part| (time - (time - from) * (1.0 - part), speed - (speed - was) * (1.0 - part))));
        };
        reach(late(treads[0].start), treads[0].speed);
        for (i, pair) in treads.windows(2).enumerate() {
            let (from, to) = (&pair[0], &pair[1]);
            let (before, after) = (to.start - from.start, treads.get(i + 2).map_or(end, |next| next.start) - to.start);
            let is_rounding = (to.speed - from.speed).abs() <= self.rounding && from.speed > 0.0;
            let ramp = if is_rounding { after.min(SLOWEST_STEP).max(self.period) } else { self.period };
            if before > STEADY * ramp {
                reach(late(to.start - ramp), from.speed);
            }
            reach(late(to.start), to.speed);
        }
        reach(end, treads[treads.len() - 1].speed);
        line
    }
}
