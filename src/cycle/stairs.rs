//! Cuts a trace into rows in each of which every channel of its log is held at one value.

use super::signal::{Channel, WIDEST_LOGGED_STEP};
use super::{Brakes, LoggedBraking, LoggedRow, TraceSample};
use crate::input::InputError;
use crate::units::{Dimension, plain};

/// A stair's height, as a part of the whole, times the root of its length in seconds. A surface answers a step in
/// heat flow as √t does, so this bounds the error: under 1 K at 3 MW/m² on iron.
const COARSENESS: f64 = 0.01;
const MOST_IN_A_ROW: f64 = 1000.0;
const MOST_VALUES: usize = 50_000_000;
/// Seconds: closer instants are one.
const RESOLUTION: f64 = 5e-7;

#[derive(Default)]
pub(super) struct Channels {
    /// One for each axle, or none.
    pub pressures: Vec<Channel>,
    pub switch: Option<Channel>,
    /// A torque, a force or a power, positive while regenerating.
    pub motor: Option<(Channel, Dimension)>,
    /// From when to when the vehicle was taken as parked.
    pub gaps: Vec<[f64; 2]>,
}

impl Channels {
    pub fn stairs(
        &self,
        trace: &[TraceSample],
        notes: &mut Vec<String>,
    ) -> Result<(Vec<TraceSample>, LoggedBraking), InputError> {
        let motor = self.motor.as_ref().map(|(channel, _)| channel);
        let is = |wanted| self.motor.as_ref().is_some_and(|(_, dimension)| *dimension == wanted);
        let top = |channel: &Channel| channel.points.iter().fold(0.0, |top, point| point.value.abs().max(top));
        let tops: Vec<_> = self.pressures.iter().map(top).collect();
        // Beside pressures, the motor makes no difference to the heat.
        let motor_top = motor.filter(|_| tops.is_empty()).map(top);
        let corners = self.corners(trace);
        let (mut samples, mut rows, mut pressures) = (corners[..1].to_vec(), Vec::new(), Vec::new());
        let (mut lines, mut unlogged) = (Vec::new(), 0.0);
        for pair in corners.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let (times, middle) = ([from.time, to.time], from.time.midpoint(to.time));
            let gap = self.gaps.get(self.gaps.partition_point(|gap| gap[1] < middle));
            let is_logged = gap.is_none_or(|gap| middle < gap[0]);
            lines.clear();
            lines.extend(self.pressures.iter().filter(|_| is_logged).filter_map(|channel| channel.over(times)));
            let brakes = match &self.switch {
                _ if !lines.is_empty() && lines.len() == tops.len() => Brakes::AsLogged,
                Some(switch) if is_logged && !switch.is_on(middle) => Brakes::Off,
                _ => Brakes::AsNeeded,
            };
            let (duration, moves) = (to.time - from.time, from.speed + to.speed > 0.0);
            if brakes != Brakes::AsLogged {
                unlogged += if moves && !tops.is_empty() { duration } else { 0.0 };
                lines.clear();
                lines.resize(tops.len(), [0.0; 2]);
            }
            let regenerated = motor.filter(|_| is_logged).and_then(|channel| channel.over(times)).unwrap_or_default();
            let change = |[a, b]: [f64; 2], top: f64| {
                let whole = if duration > WIDEST_LOGGED_STEP { a.abs().max(b.abs()) } else { top };
                if a == b { 0.0 } else { (a - b).abs() / whole }
            };
            let mut most = lines.iter().zip(&tops).map(|(line, top)| change(*line, *top)).fold(0.0, f64::max);
            if let Some(top) =
                motor_top.filter(|_| brakes == Brakes::AsNeeded && regenerated.iter().any(|it| *it > 0.0))
            {
                let by_speed = change([from.speed, to.speed], from.speed.max(to.speed));
                most = most.max(change(regenerated, top)).max(if is(Dimension::Power) { by_speed } else { 0.0 });
            }
            let count = (most * duration.sqrt() / COARSENESS).powf(2.0 / 3.0).ceil().clamp(1.0, MOST_IN_A_ROW);
            let count = if moves { count } else { 1.0 };
            for stair in (0..count as u32).map(f64::from) {
                let parts = [stair / count, (stair + 1.0) / count];
                let [start, end] = parts.map(|part| between(from, to, part));
                // The heat is force times speed, so this is where along the stair a linear force has its mean.
                let late =
                    if moves { (start.speed + 2.0 * end.speed) / (3.0 * (start.speed + end.speed)) } else { 0.5 };
                let at = |[a, b]: [f64; 2], late: f64| (a + (b - a) * (parts[0] + late / count)).max(0.0);
                pressures.extend(lines.iter().map(|line| at(*line, late)));
                let regenerating = match is(Dimension::Power) {
                    true if moves => at(regenerated, 0.5) / start.speed.midpoint(end.speed),
                    true => 0.0,
                    false => at(regenerated, late),
                };
                rows.push(LoggedRow { brakes, regenerating: motor.map(|_| regenerating) });
                samples.push(end);
            }
            if 5 * rows.len() + pressures.len() > MOST_VALUES {
                return Err(InputError::new(format!("the log makes more values than the limit of {MOST_VALUES}"))
                    .fix("cut it into parts, or save it at a lower rate"));
            }
        }
        if unlogged > 0.0 {
            notes.push(format!(
                "a pressure is missing for {} s of driving, where the brakes give what the speed needs, with one \
                 pressure at every axle",
                plain(unlogged, 3)
            ));
        }
        let motor_is_torque = is(Dimension::Torque);
        Ok((samples, LoggedBraking { rows: rows.into(), pressures: pressures.into(), motor_is_torque }))
    }

    /// The trace, with a sample too wherever a channel has a reading.
    fn corners(&self, trace: &[TraceSample]) -> Vec<TraceSample> {
        let channels = self.pressures.iter().chain(&self.switch).chain(self.motor.iter().map(|(channel, _)| channel));
        let mut times: Vec<_> = channels.flat_map(|channel| &channel.points).map(|point| point.time).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let (mut times, mut corners) = (times.into_iter().peekable(), trace[..1].to_vec());
        for pair in trace.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            while let Some(time) = times.next_if(|time| *time < to.time - RESOLUTION) {
                let part = (time - from.time) / (to.time - from.time);
                corners.extend((time > from.time + RESOLUTION).then(|| between(from, to, part)));
            }
            corners.push(to);
        }
        corners
    }
}

/// Exact at the end, and for what does not change.
fn between(from: TraceSample, to: TraceSample, part: f64) -> TraceSample {
    let mix = |a: f64, b: f64| if part < 1.0 { a + (b - a) * part } else { b };
    TraceSample { time: mix(from.time, to.time), speed: mix(from.speed, to.speed), grade: mix(from.grade, to.grade) }
}
