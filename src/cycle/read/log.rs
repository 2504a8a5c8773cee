//! Makes a trace of what was recorded: filters the speed, finds the hills and parks in the gaps.

use super::hills;
use super::options::ReadOptions;
use super::smooth::{self, FEWEST_LOGGED_ROWS, Smoothing};
use crate::cycle::TraceSample;
use crate::cycle::signal::WIDEST_LOGGED_STEP;
use crate::input::InputError;
use crate::units::plain;

/// In a sparse log, a gap is this many usual steps long.
const SPARSE_GAP: f64 = 10.0;
/// Seconds: no vehicle takes this long to come to rest or to pull away.
const LONGEST_RAMP: f64 = 600.0;
/// The part of the braking that may go unseen without a warning.
const MOST_MISSED: f64 = 0.03;
/// Seconds: a shorter time at a creep is no standstill.
const STANDSTILL: f64 = 5.0;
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
        let parked: Vec<f64> = gaps.iter().map(|&gap| self.samples[gap].time).collect();
        let heights = self.elevations.take().into_iter().flatten().zip(&self.samples);
        let heights: Vec<_> = heights.filter_map(|(height, sample)| Some((sample.time, height?))).collect();
        let slow = self.slow_gaps(&gaps);
        report(&smooth::smooth(&mut self.samples, options.speed_noise), options, notes);
        cross(&mut self.samples, &slow);
        if !heights.is_empty() {
            self.samples = with_hills(&self.samples, &heights, &parked, options, notes)?;
        }
        Ok(if parked.is_empty() { self.samples } else { park(&self.samples, &parked, options, notes) })
    }

    /// The gaps that were driven through far more slowly than their edges: when each starts, and its mean speed.
    fn slow_gaps(&self, parked: &[usize]) -> Vec<(f64, f64)> {
        let Some(odometer) = &self.odometer else { return Vec::new() };
        let slow = |(i, pair): (usize, &[TraceSample])| {
            let length = pair[1].time - pair[0].time;
            let mean = (odometer[i + 1] - odometer[i]) / length;
            let is_slow = length > USUAL_LONGEST_GAP && mean > CREEP && 4.0 * mean < pair[0].speed + pair[1].speed;
            (is_slow && parked.binary_search(&i).is_err()).then_some((pair[0].time, mean))
        };
        self.samples.windows(2).enumerate().filter_map(slow).collect()
    }

    /// The samples after which the vehicle was parked.
    pub fn gaps(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Vec<usize> {
        let samples = &self.samples;
        let length = |i: usize| samples[i + 1].time - samples[i].time;
        let (step, count) = (smooth::usual_step(samples), samples.len());
        let is_logged = self.odometer.is_some() || (step <= WIDEST_LOGGED_STEP && count >= FEWEST_LOGGED_ROWS);
        // A sparse log shows by its even steps. Rows that were chosen may be any time apart.
        let is_even = 4 * (0..count - 1).filter(|&i| (length(i) / step - 1.0).abs() <= 0.25).count() >= 3 * (count - 1);
        let is_gap = |i: usize| match options.longest_gap {
            Some(longest) => length(i) > longest,
            None if is_logged => length(i) > USUAL_LONGEST_GAP,
            None => {
                let rests = samples[i].speed.min(samples[i + 1].speed) <= CREEP && length(i) > LONGEST_RAMP;
                count >= FEWEST_LOGGED_ROWS && length(i) > SPARSE_GAP * step && (is_even || rests)
            }
        };
        let drove_on = |&i: &usize| match &self.odometer {
            Some(odometer) => odometer[i + 1] - odometer[i] > CREEP * length(i),
            // Some programs leave out the rows of a steady speed.
            None => {
                options.longest_gap.is_none() && samples[i].speed == samples[i + 1].speed && samples[i].speed > CREEP
            }
        };
        let (driven, parked): (Vec<_>, Vec<_>) = (0..samples.len() - 1).filter(|&i| is_gap(i)).partition(drove_on);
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

/// What the speeds cover, up to each sample.
pub(super) fn distances(samples: &[TraceSample]) -> Vec<f64> {
    let lengths = samples.windows(2).map(|pair| (pair[1].time - pair[0].time) * pair[0].speed.midpoint(pair[1].speed));
    let add = |sum: &mut f64, length: f64| {
        *sum += length;
        Some(*sum)
    };
    [0.0].into_iter().chain(lengths.scan(0.0, add)).collect()
}

fn report(done: &Smoothing, options: &ReadOptions, notes: &mut Vec<String>) {
    let option = options.spelling.name("speed_noise");
    if let Some(hold) = done.hold {
        notes.push(format!(
            "the speed stays the same for about {} s at a time, so a line was drawn through its changes; \
             {option} of 0 km/h keeps the steps",
            plain(hold, 2)
        ));
    }
    if done.missed > MOST_MISSED {
        notes.push(format!(
            "the speed is read too seldom for such hard driving: about {:.0} % of the braking may lie in peaks between \
             its readings, so log it faster",
            100.0 * done.missed
        ));
    }
    if done.noise > 0.0 {
        notes.push(format!(
            "noise of {} km/h was filtered out of the speed, changing no reading by more than {} km/h; \
             {option} sets another level, and 0 km/h turns the filter off",
            plain(done.noise * 3.6, 2),
            plain(done.largest * 3.6, 2)
        ));
    } else if done.is_too_rough {
        notes.push(format!("the speed zigzags too much to be taken for noise; if it is noise, set {option}"));
    }
}

/// Slows to its mean speed in each of the `slow` gaps.
fn cross(samples: &mut Vec<TraceSample>, slow: &[(f64, f64)]) {
    if slow.is_empty() {
        return;
    }
    let mut all = samples[..1].to_vec();
    for pair in samples.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        if let Ok(gap) = slow.binary_search_by(|gap| gap.0.total_cmp(&from.time)) {
            let speed = slow[gap].1;
            let ramp =
                |edge: TraceSample| ((edge.speed - speed).abs() / PARKING).min((to.time - from.time) / 3.0).max(1.0);
            all.push(TraceSample { time: from.time + ramp(from), speed, ..from });
            all.push(TraceSample { time: to.time - ramp(to), speed, ..to });
        }
        all.push(to);
    }
    *samples = all;
}

/// `heights` are times with their elevations, and `parked` the times at which gaps start.
fn with_hills(
    samples: &[TraceSample],
    heights: &[(f64, f64)],
    parked: &[f64],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<TraceSample>, InputError> {
    /// Seconds. A trace's grade is linear between samples, so a long row gets samples this near its ends.
    const EDGE: f64 = 0.1;
    let (mut dense, mut stations, mut heights) = (vec![samples[0]], vec![0.0], heights.iter().peekable());
    let first = heights.next_if(|height| height.0 <= samples[0].time);
    let mut points =
        Vec::from_iter(first.map(|&(time, height)| Height { time, distance: 0.0, height, after_gap: false }));
    let (mut distance, mut after_gap) = (0.0, false);
    for pair in samples.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let is_gap = parked.binary_search_by(|time| time.total_cmp(&from.time)).is_ok();
        let duration = to.time - from.time;
        if !is_gap {
            for time in [EDGE, duration - EDGE].into_iter().filter(|_| duration > WIDEST_LOGGED_STEP) {
                let speed = from.speed + (to.speed - from.speed) * time / duration;
                dense.push(TraceSample { time: from.time + time, speed, grade: 0.0 });
                stations.push(distance + time * (from.speed + speed) / 2.0);
            }
            distance += duration * (from.speed + to.speed) / 2.0;
        }
        after_gap |= is_gap;
        if let Some(&(time, height)) = heights.next_if(|height| height.0 <= to.time) {
            points.push(Height { time, distance, height, after_gap: std::mem::take(&mut after_gap) });
        }
        dense.push(to);
        stations.push(distance);
    }
    let grades = hills::grades(without_drift(&points, notes).into_iter(), &stations, options, notes)?;
    for (i, sample) in dense.iter_mut().enumerate() {
        let (before, after) = (i.saturating_sub(1), i.min(grades.len() - 1));
        let [a, b] = [before, after].map(|k| stations[k + 1] - stations[k] + 1e-9);
        sample.grade = (grades[before] * a + grades[after] * b) / (a + b);
    }
    Ok(dense)
}

struct Height {
    time: f64,
    distance: f64,
    height: f64,
    after_gap: bool,
}

/// Distances and elevations. What the elevation changed by in a gap or at a standstill is no hill.
fn without_drift(points: &[Height], notes: &mut Vec<String>) -> Vec<(f64, Option<f64>)> {
    let creeps = |a: &Height, b: &Height| !b.after_gap && b.distance - a.distance < CREEP * (b.time - a.time);
    let (mut kept, mut drift, mut largest, mut last) = (Vec::new(), 0.0, 0.0_f64, None);
    for run in points.chunk_by(creeps) {
        let (first, end) = (&run[0], &run[run.len() - 1]);
        drift += last.replace(end.height).filter(|_| first.after_gap).map_or(0.0, |last| first.height - last);
        // A vehicle that does crawl along keeps its hill.
        let change = run.iter().map(|point| (point.height - first.height).abs()).fold(0.0, f64::max);
        if end.time - first.time >= STANDSTILL && change > hills::STEEPEST_CRAWL * (end.distance - first.distance) {
            kept.extend([first, end].map(|point| (point.distance, Some(first.height - drift))));
            (drift, largest) = (drift + end.height - first.height, largest.max(change));
        } else {
            kept.extend(run.iter().map(|point| (point.distance, Some(point.height - drift))));
        }
    }
    if largest >= 1.0 {
        notes.push(format!("the elevation drifts by up to {largest:.0} m at a standstill, which was taken as level"));
    }
    kept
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
