//! One channel of a log, on a clock of its own.

use super::TraceSample;
use super::noise::median;
use crate::units::GRAVITY;

/// Seconds: rows further apart were chosen, not logged.
pub(super) const WIDEST_LOGGED_STEP: f64 = 2.5;
/// A channel that misses readings for this many of its usual steps, and for a second, has dropped out.
const DROP_OUT: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub time: f64,
    pub value: f64,
    /// Whether the rows between it and the one before have no reading.
    pub after_blank: bool,
}

/// At least one point, with time never falling. Two points at one time are a jump.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Channel {
    /// For messages.
    pub name: String,
    pub points: Vec<Point>,
    longest_blank: f64,
}

impl Channel {
    pub fn new(name: String, readings: &[Point]) -> Self {
        let mut points = Vec::with_capacity(readings.len());
        for alike in readings.chunk_by(|a, b| a.time == b.time) {
            let value = alike.iter().map(|point| point.value).sum::<f64>() / alike.len() as f64;
            if alike.len() > 2 { points.push(Point { value, ..alike[0] }) } else { points.extend(alike) }
        }
        let step =
            if points.len() > 2 { median(points.windows(2).map(|pair| pair[1].time - pair[0].time)) } else { 0.0 };
        Self { name, points, longest_blank: (DROP_OUT * step).max(1.0) }
    }

    /// The points on either side of a time. Outside them all, the nearest stands for both.
    fn around(&self, time: f64) -> [Point; 2] {
        let next = self.points.partition_point(|point| point.time <= time);
        [next.saturating_sub(1), next.min(self.points.len() - 1)].map(|i| self.points[i])
    }

    /// Its values at two times that have no point between them, unless it has dropped out there.
    pub fn over(&self, times: [f64; 2]) -> Option<[f64; 2]> {
        let middle = times[0].midpoint(times[1]);
        let [from, to] = self.around(middle);
        if from.time == to.time {
            return times.iter().all(|time| (time - from.time).abs() <= self.longest_blank).then_some([from.value; 2]);
        }
        let at = |time: f64| from.value + (to.value - from.value) * ((time - from.time) / (to.time - from.time));
        (!to.after_blank || to.time - from.time <= self.longest_blank).then(|| times.map(at))
    }

    /// A switch keeps its state until the next reading. In a log it went on at some time before it was seen to.
    pub fn is_on(&self, time: f64) -> bool {
        let [from, to] = self.around(time);
        from.value > 0.0 || time < from.time || (to.value > 0.0 && to.time - from.time <= WIDEST_LOGGED_STEP)
    }

    /// For each row of a trace that moves: the reading in its middle, its acceleration as on a level road, and its length.
    pub fn along<'a>(&'a self, samples: &'a [TraceSample]) -> impl Iterator<Item = [f64; 3]> + 'a {
        samples.windows(2).filter_map(|pair| {
            let (from, to, duration) = (pair[0], pair[1], pair[1].time - pair[0].time);
            let [value, _] = self.over([from.time.midpoint(to.time); 2])?;
            let acceleration = (to.speed - from.speed) / duration + GRAVITY * from.grade.midpoint(to.grade);
            let length = duration * from.speed.midpoint(to.speed);
            (length > 0.0).then_some([value, acceleration, length])
        })
    }

    /// The reading that each of `parts` of the way lies under while the drive is clearly at work, if it ever is.
    pub fn while_driving<const N: usize>(&self, samples: &[TraceSample], parts: [f64; N]) -> Option<[f64; N]> {
        /// m/s², and the least distance in m that tells anything.
        const DRIVING: f64 = 0.5;
        const ENOUGH: f64 = 20.0;
        let mut rows: Vec<_> = self.along(samples).filter(|[_, acceleration, _]| *acceleration > DRIVING).collect();
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let whole: f64 = rows.iter().map(|[.., length]| length).sum();
        let under = |part: f64| {
            let mut left = part * whole;
            let last = rows.iter().find(|[.., length]| {
                left -= length;
                left <= 0.0
            });
            last.map_or(0.0, |[value, ..]| *value)
        };
        (whole >= ENOUGH).then(|| parts.map(under))
    }
}
