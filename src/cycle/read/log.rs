//! Makes a trace of what was recorded: filters the speed, finds the hills and parks in the gaps.

use super::hills;
use super::options::ReadOptions;
use crate::cycle::TraceSample;
use crate::cycle::noise::{Signal, median};
use crate::cycle::signal::WIDEST_LOGGED_STEP;
use crate::input::InputError;
use crate::units::plain;

/// Seconds: the closest speeds that the filter keeps apart, the reach over which noise is measured, and
/// the time over which it is straightened.
const SPACING: f64 = 0.035;
const REACH: f64 = 0.12;
const SPAN: f64 = 4.0;
/// m/s. Less is rounding; more is the duty itself.
const NOISES: std::ops::Range<f64> = 0.003..1.5;
/// m/s: above the rounding of a schedule to whole km/h or mph.
const LEAST_SLOW_NOISE: f64 = 0.2;
const FEWEST_LOGGED_ROWS: usize = 10;
pub(super) const USUAL_LONGEST_GAP: f64 = 30.0;
/// m/s: a vehicle that covers less over a gap was parked.
pub(super) const CREEP: f64 = 1.0;
/// m/s², into and out of a gap. Illustrative.
const PARKING: f64 = 1.5;

#[derive(Default)]
pub(super) struct Log {
    pub samples: Vec<TraceSample>,
    /// One for each sample, if they are to give the grade.
    pub elevations: Option<Vec<Option<f64>>>,
    /// The distance at each sample, if coordinates give it.
    pub odometer: Option<Vec<f64>>,
}

impl Log {
    pub fn cleaned(mut self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<TraceSample>, InputError> {
        let gaps = self.gaps(options, notes);
        filter_speed(&mut self.samples, options, notes);
        let parked: Vec<f64> = gaps.iter().map(|&gap| self.samples[gap].time).collect();
        if let Some(elevations) = &self.elevations {
            self.samples = with_hills(&self.samples, elevations, &gaps, options, notes)?;
        }
        Ok(if parked.is_empty() { self.samples } else { park(&self.samples, &parked, options, notes) })
    }

    /// The samples after which the vehicle was parked.
    pub fn gaps(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Vec<usize> {
        let samples = &self.samples;
        let length = |i: usize| samples[i + 1].time - samples[i].time;
        let step = median((0..samples.len() - 1).map(length));
        let is_logged = self.odometer.is_some() || (step <= WIDEST_LOGGED_STEP && samples.len() >= FEWEST_LOGGED_ROWS);
        let Some(longest) = options.longest_gap.or(is_logged.then_some(USUAL_LONGEST_GAP)) else { return Vec::new() };
        let drove_on = |&i: &usize| match &self.odometer {
            Some(odometer) => odometer[i + 1] - odometer[i] > CREEP * length(i),
            // Some programs leave out the rows of a steady speed.
            None => {
                options.longest_gap.is_none() && samples[i].speed == samples[i + 1].speed && samples[i].speed > CREEP
            }
        };
        let (driven, parked): (Vec<_>, Vec<_>) =
            (0..samples.len() - 1).filter(|&i| length(i) > longest).partition(drove_on);
        if let Some(&first) = driven.first() {
            notes.push(format!(
                "{}: the vehicle was taken to drive on, as {}; any stop in a gap is missing",
                describe_gaps(driven.len(), samples[first].time, length(first)),
                if self.odometer.is_some() { "its position moved" } else { "its speed is the same on both sides" }
            ));
        }
        parked
    }
}

fn describe_gaps(count: usize, time: f64, length: f64) -> String {
    match count {
        1 => format!("a gap of {length:.0} s at {time:.0} s"),
        _ => format!("{count} gaps, the first of {length:.0} s at {time:.0} s"),
    }
}

fn filter_speed(samples: &mut [TraceSample], options: &ReadOptions, notes: &mut Vec<String>) {
    let (given, option) = (options.speed_noise, options.spelling.name("speed_noise"));
    let mut signal = Signal::binned(samples.iter().map(|sample| (sample.time, sample.speed)), SPACING);
    let (step, rough) = (signal.usual_step(), signal.roughness(REACH));
    let is_noisy = NOISES.contains(&rough.noise)
        && match step {
            ..0.45 => true,
            ..=WIDEST_LOGGED_STEP => rough.noise > LEAST_SLOW_NOISE && (-0.9..-0.45).contains(&rough.correlation),
            _ => false,
        };
    let noise = given.unwrap_or(if is_noisy { rough.noise } else { 0.0 });
    if noise <= 0.0 {
        if given.is_none() && rough.noise >= NOISES.end && step <= WIDEST_LOGGED_STEP {
            notes.push(format!("the speed zigzags too much to be taken for noise; if it is noise, set {option}"));
        }
        return;
    }
    signal.filter(noise, SPAN);
    let mut largest: f64 = 0.0;
    for sample in samples {
        let speed = signal.at(sample.time);
        // Noise at rest has no sign, so its mean would be a creep.
        let speed = speed.min(2.0 * (speed - noise)).max(0.0);
        largest = largest.max((speed - sample.speed).abs());
        sample.speed = speed;
    }
    notes.push(format!(
        "noise of {} km/h was filtered out of the speed, changing no row by more than {} km/h; \
         {option} sets another level, and 0 km/h turns the filter off",
        plain(noise * 3.6, 2),
        plain(largest * 3.6, 2)
    ));
}

fn with_hills(
    samples: &[TraceSample],
    elevations: &[Option<f64>],
    gaps: &[usize],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<TraceSample>, InputError> {
    /// Seconds. A trace's grade is linear between samples, so a long row gets samples this near its ends.
    const EDGE: f64 = 0.1;
    let (mut dense, mut stations, mut points) = (vec![samples[0]], vec![0.0], vec![(0.0, elevations[0])]);
    // What the elevation changed by while parked is no hill.
    let (mut distance, mut drift, mut last, mut was_parked) = (0.0, 0.0, elevations[0], false);
    for (i, pair) in samples.windows(2).enumerate() {
        let (from, to, is_gap) = (pair[0], pair[1], gaps.binary_search(&i).is_ok());
        let duration = to.time - from.time;
        if !is_gap {
            for time in [EDGE, duration - EDGE].into_iter().filter(|_| duration > WIDEST_LOGGED_STEP) {
                let speed = from.speed + (to.speed - from.speed) * time / duration;
                dense.push(TraceSample { time: from.time + time, speed, grade: 0.0 });
                stations.push(distance + time * (from.speed + speed) / 2.0);
            }
            distance += duration * (from.speed + to.speed) / 2.0;
        }
        was_parked |= is_gap;
        if let Some(elevation) = elevations[i + 1] {
            drift += last.filter(|_| was_parked).map_or(0.0, |last| elevation - last);
            (last, was_parked) = (Some(elevation), false);
            points.push((distance, Some(elevation - drift)));
        }
        dense.push(to);
        stations.push(distance);
    }
    let grades = hills::grades(points.into_iter(), &stations, options, notes)?;
    for (i, sample) in dense.iter_mut().enumerate() {
        let (before, after) = (i.saturating_sub(1), i.min(grades.len() - 1));
        let [a, b] = [before, after].map(|k| stations[k + 1] - stations[k] + 1e-9);
        sample.grade = (grades[before] * a + grades[after] * b) / (a + b);
    }
    Ok(dense)
}

/// Brings the vehicle to rest after each sample whose time is in `parked`, and back to speed for the next.
fn park(samples: &[TraceSample], parked: &[f64], options: &ReadOptions, notes: &mut Vec<String>) -> Vec<TraceSample> {
    let mut all = vec![samples[0]];
    let (mut first, mut added, mut fastest) = (None, 0, 0.0_f64);
    for pair in samples.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        if parked.binary_search_by(|time| time.total_cmp(&from.time)).is_ok() {
            let length = to.time - from.time;
            first.get_or_insert((from.time, length));
            let rate = PARKING.max(1.1 * (from.speed + to.speed) / length);
            for (edge, time) in [(from, from.time + from.speed / rate), (to, to.time - to.speed / rate)] {
                all.extend((time > from.time && time < to.time).then_some(TraceSample { time, speed: 0.0, ..edge }));
            }
            added += usize::from(from.speed > CREEP);
            fastest = fastest.max(from.speed);
        }
        all.push(to);
    }
    let (time, length) = first.unwrap_or_default();
    let stops = match added {
        0 => String::new(),
        1 => format!(", which adds a stop from {:.0} km/h that the file does not show", fastest * 3.6),
        _ => format!(", which adds {added} stops from up to {:.0} km/h that the file does not show", fastest * 3.6),
    };
    notes.push(format!(
        "{}: the vehicle was taken as parked and cooling{stops}; a larger {} drives through",
        describe_gaps(parked.len(), time, length),
        options.spelling.name("longest_gap")
    ));
    all
}
