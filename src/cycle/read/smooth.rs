//! Takes the staircase and the noise out of a logged speed.

use super::held::{Hold, SCHEDULE_STEP};
use crate::cycle::TraceSample;
use crate::cycle::noise::{Signal, median};
use crate::cycle::signal::WIDEST_LOGGED_STEP;

/// Seconds: the closest speeds that the filter keeps apart, the reach over which noise is measured, and
/// the time over which it is straightened.
const SPACING: f64 = 0.035;
const REACH: f64 = 0.12;
const SPAN: f64 = 4.0;
/// m/s. Less is rounding; more is the duty itself.
const NOISES: std::ops::Range<f64> = 0.003..1.5;
/// m/s: above the rounding of a schedule to whole km/h or mph.
const LEAST_SLOW_NOISE: f64 = 0.2;
pub(super) const FEWEST_LOGGED_ROWS: usize = 10;
/// Seconds: a corner this near to a row needs no sample of its own.
const NEAR: f64 = 1e-3;

/// What was done to the speed.
#[derive(Default)]
pub(super) struct Smoothing {
    pub hold: Option<f64>,
    pub noise: f64,
    /// The most that the filter changed a reading by.
    pub largest: f64,
    pub is_too_rough: bool,
    /// The part of the braking that the readings may be too slow to show.
    pub missed: f64,
}

pub(super) fn usual_step(samples: &[TraceSample]) -> f64 {
    median(samples.windows(2).map(|pair| pair[1].time - pair[0].time))
}

pub(super) fn hold(samples: &[TraceSample]) -> Option<Hold> {
    let step = usual_step(samples);
    (samples.len() >= FEWEST_LOGGED_ROWS && step <= WIDEST_LOGGED_STEP).then(|| Hold::find(samples, step))?
}

/// Keeps every row, and may add some between them. A `given` noise of zero leaves the speed as it is.
pub(super) fn smooth(samples: &mut Vec<TraceSample>, given: Option<f64>) -> Smoothing {
    let hold = hold(samples).filter(|_| given != Some(0.0));
    let joined = |a: &TraceSample, b: &TraceSample| b.time - a.time <= 2.0 * WIDEST_LOGGED_STEP;
    let readings: Vec<_> = match hold {
        Some(hold) => samples.chunk_by(joined).flat_map(|rows| hold.line(rows)).collect(),
        None => samples.iter().map(|sample| (sample.time, sample.speed)).collect(),
    };
    let mut signal = Signal::binned(readings.iter().copied(), SPACING);
    let (step, rough) = (signal.usual_step(), signal.roughness(REACH));
    let is_noisy = NOISES.contains(&rough.steady_noise)
        && match step {
            ..SCHEDULE_STEP => true,
            ..=WIDEST_LOGGED_STEP => {
                rough.steady_noise > LEAST_SLOW_NOISE && (-0.9..-0.45).contains(&rough.correlation)
            }
            _ => false,
        };
    let noise = given.unwrap_or(if is_noisy { rough.steady_noise } else { 0.0 });
    let is_too_rough = given.is_none() && rough.steady_noise >= NOISES.end && step <= WIDEST_LOGGED_STEP;
    let missed = missed(&readings);
    if noise <= 0.0 && hold.is_none() {
        return Smoothing { is_too_rough, missed, ..Smoothing::default() };
    }
    signal.filter_keeping_peaks(noise, SPAN);
    let speed_at = |time: f64| {
        let speed = signal.at(time);
        // Noise at rest has no sign, so its mean would be a creep.
        speed.min(2.0 * (speed - noise)).max(0.0)
    };
    let largest = readings.iter().map(|(time, speed)| (speed_at(*time) - speed).abs()).fold(0.0, f64::max);
    if hold.is_some() {
        add_corners(samples, signal.places());
    }
    samples.iter_mut().for_each(|sample| sample.speed = speed_at(sample.time));
    Smoothing { hold: hold.map(|hold| hold.period), noise, largest, is_too_rough, missed }
}

/// About what part of the braking lies in sharp peaks and dips of speed that fall between the readings.
fn missed(readings: &[(f64, f64)]) -> f64 {
    /// m/s²: driving gives way to braking this sharply only on a race track.
    const SHARP: [f64; 2] = [1.0, 4.0];
    let slope = |pair: &[(f64, f64)]| (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
    let cut = |five: &[(f64, f64)]| {
        let (before, after, step) = (slope(&five[..2]), slope(&five[3..]), (five[3].0 - five[1].0) / 2.0);
        let (up, down) = (before.max(after), -before.min(after));
        let turns = (five[2].1 - five[1].1) * (five[3].1 - five[2].1) < 0.0;
        let is_sharp = turns && up > SHARP[0] && down > SHARP[1] && (0.2..=WIDEST_LOGGED_STEP).contains(&step);
        // A corner anywhere in a step is missed by a mean of ½·step·up·down/(up + down).
        if is_sharp { five[2].1 * step / 2.0 * up * down / (up + down) } else { 0.0 }
    };
    let shed: f64 = readings.windows(2).map(|pair| (pair[0].1.powi(2) - pair[1].1.powi(2)).max(0.0) / 2.0).sum();
    let cut: f64 = readings.windows(5).map(cut).sum();
    if cut > 0.0 && readings.len() >= FEWEST_LOGGED_ROWS { cut / (cut + shed) } else { 0.0 }
}

/// A sample at each of `times`, or the rows would cut off the peaks between them.
fn add_corners(samples: &mut Vec<TraceSample>, times: &[f64]) {
    let (mut times, mut all) = (times.iter().copied().peekable(), samples[..1].to_vec());
    for pair in samples.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        while let Some(time) = times.next_if(|time| *time < to.time - NEAR) {
            let grade = from.grade + (to.grade - from.grade) * (time - from.time) / (to.time - from.time);
            all.extend((time > from.time + NEAR).then_some(TraceSample { time, grade, ..from }));
        }
        all.push(to);
    }
    *samples = all;
}
