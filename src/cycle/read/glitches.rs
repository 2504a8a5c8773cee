//! Holds a log's rows against physics: drops the few that are impossible, and refuses many. The thresholds are
//! brakesim's own.

use super::log::{self, Log};
use super::options::Spelling;
use super::smooth::{self, FEWEST_LOGGED_ROWS};
use crate::cycle::TraceSample;
use crate::cycle::noise::median;
use crate::input::InputError;
use crate::input::table::Table;

/// m/s²: more than a vehicle gains speed at, and so too much for a change that is undone at once.
const THERE_AND_BACK: f64 = 12.0;
/// m/s²: too much for a log's first or last reading, and too much for any vehicle.
const AT_AN_END: f64 = 25.0;
const HARDEST: f64 = 70.0;
/// m/s: a smaller change may be noise.
const SLACK: f64 = 2.0;
/// Seconds and rows that a glitch lasts at most.
const LONGEST: f64 = 3.0;
const MOST_ROWS: usize = 1000;
/// m/s²: a dip in braking this hard is a wheel that locks.
const LOCKING: f64 = 3.0;
/// m/s: a gain or loss of speed that is large enough to time.
const SWING: f64 = 5.0;
/// Metres, on top of a grade of 100 %.
const ELEVATION_SLACK: f64 = 30.0;

/// Whether so few bad rows are accidents.
pub(super) fn are_isolated(bad: usize, rows: usize) -> bool {
    bad == 0 || (rows >= FEWEST_LOGGED_ROWS && bad <= (rows / 50).max(rows.min(30) / 10))
}

/// A warning about some of a table's rows, if there are any.
pub(super) fn note(table: &Table, rows: &[usize], what: &str) -> Option<String> {
    let line = table.line(*rows.first()?);
    Some(match rows.len() {
        1 => format!("line {line}: {what}"),
        count => format!("{count} rows, the first on line {line}: {what}"),
    })
}

/// Empties the cells that are not `possible` if they are isolated, or else gives the row of the first.
pub(super) fn blank(
    table: &Table,
    values: &mut [Option<f64>],
    (noun, possible): (&str, impl Fn(f64) -> bool),
    notes: &mut Vec<String>,
) -> Result<(), usize> {
    let bad: Vec<_> = (0..values.len()).filter(|&row| values[row].is_some_and(|value| !possible(value))).collect();
    if !are_isolated(bad.len(), values.iter().flatten().count()) {
        return Err(bad[0]);
    }
    bad.iter().for_each(|&row| values[row] = None);
    notes.extend(note(table, &bad, &format!("the {noun} is impossible, and was left out")));
    Ok(())
}

/// Drops what is impossible from a log. `rows` has the table's row for each sample, before and after.
pub(super) fn clear(
    log: &mut Log,
    rows: &mut Vec<usize>,
    (table, spelling): (&Table, Spelling),
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    if log.samples.len() < FEWEST_LOGGED_ROWS {
        return Ok(());
    }
    let Survey { dropped, faults, cliffs } = survey(&log.samples);
    let refusal =
        |i: usize, cause: String, fix: String| Err(InputError::new(cause).at(&table.place_of(rows[i])).fix(fix));
    if !are_isolated(faults.len(), log.samples.len()) {
        let cause = format!("the speed jumps as no vehicle can, {} times, and first here", faults.len());
        let other = if table.is_track {
            String::new()
        } else {
            spelling.offer(", or set ", "speed_column", " to a sound column")
        };
        return refusal(faults[0], cause, format!("correct or delete those rows{other}"));
    }
    let lines = |samples: &[usize]| samples.iter().map(|&i| rows[i]).collect::<Vec<_>>();
    let what = "the speed jumps as no vehicle can, as when a sensor drops out or a wheel locks, so it was left out";
    notes.extend(note(table, &lines(&dropped), what));
    notes.extend(note(table, &lines(&cliffs), "the speed jumps as no vehicle can and stays there; check the log"));
    // The trace keeps its first row, from which its clock counts.
    let first = (0..).find(|i| dropped.binary_search(i).is_err()).unwrap_or(0);
    log.samples[0].speed = log.samples[first].speed;
    without(&mut log.samples, &dropped);
    without(rows, &dropped);
    log.elevations.iter_mut().for_each(|elevations| without(elevations, &dropped));
    log.odometer.iter_mut().for_each(|odometer| without(odometer, &dropped));
    if let Some(i) = hurried(&log.samples) {
        let cause = "the speed keeps changing faster than any vehicle's, so the time or the speed has the wrong unit";
        let fix = match table.is_track {
            true => "correct the times, or export the track again".to_owned(),
            false => format!("correct the heading{}", spelling.offer(", or set ", "time_unit", " to the true unit")),
        };
        return Err(InputError::new(cause).at(&table.place_of(rows[i])).fix(fix));
    }
    if let Some(elevations) = &mut log.elevations {
        let spikes = drop_spikes(&log::distances(&log.samples), elevations);
        notes.extend(note(table, &spikes.iter().map(|&i| rows[i]).collect::<Vec<_>>(), SPIKE));
    }
    Ok(())
}

/// Keeps the first.
fn without<T>(values: &mut Vec<T>, dropped: &[usize]) {
    let mut places = 0..;
    values.retain(|_| places.next().is_some_and(|i| i == 0 || dropped.binary_search(&i).is_err()));
}

/// Samples, in order.
#[derive(Default)]
struct Survey {
    dropped: Vec<usize>,
    /// Where each glitch starts that no locking wheel explains.
    faults: Vec<usize>,
    /// Jumps that last.
    cliffs: Vec<usize>,
}

fn survey(samples: &[TraceSample]) -> Survey {
    let (count, mut survey) = (samples.len(), Survey::default());
    let hold = smooth::hold(samples).map_or(0.0, |hold| hold.period);
    let change = |from: usize, to: usize| samples[to].speed - samples[from].speed;
    let time = |from: usize, to: usize| samples[to].time - samples[from].time;
    let slack = SLACK + 4.0 * median((1..count).map(|i| change(i - 1, i).abs()));
    let exceeds = |from: usize, to: usize, rate: f64| change(from, to).abs() > slack + rate * time(from, to).max(hold);
    let mut i = 1;
    while i < count {
        if !exceeds(i - 1, i, THERE_AND_BACK) {
            i += 1;
            continue;
        }
        let returns = |&back: &usize| {
            change(back - 1, back) * change(i - 1, i) < 0.0
                && exceeds(back - 1, back, THERE_AND_BACK)
                && change(i - 1, back).abs() < change(i - 1, i).abs().max(change(back - 1, back).abs())
                && !exceeds(i - 1, back, THERE_AND_BACK)
        };
        let is_stuck = |rows: std::ops::Range<usize>| {
            time(rows.start, rows.end - 1) < LONGEST && rows.clone().all(|row| change(rows.start, row) == 0.0)
        };
        // Zeros before the first reading must not be taken for the truth between two glitches.
        let is_end = exceeds(i - 1, i, AT_AN_END);
        let mut soon = (i + 1..count.min(i + MOST_ROWS)).take_while(|&back| time(i, back - 1) < LONGEST);
        if let Some(back) = soon.find(returns).filter(|_| !(is_end && i == 1 && !exceeds(1, 2, THERE_AND_BACK))) {
            let locks = change(i - 1, i) < 0.0 && -change(i - 1, back) > LOCKING * time(i - 1, back);
            survey.faults.extend((!locks).then_some(i));
            survey.dropped.extend(i..back);
            i = back;
        } else if is_end && 5 * i <= count && is_stuck(0..i) && (i == 1 || samples[0].speed == 0.0) {
            survey.dropped.extend(0..i);
        } else if is_end
            && 5 * (count - i) <= count
            && is_stuck(i..count)
            && (i + 1 == count || samples[i].speed == 0.0)
        {
            survey.dropped.extend(i..count);
            break;
        } else if exceeds(i - 1, i, HARDEST) {
            survey.faults.push(i);
            survey.cliffs.push(i);
        }
        i += 1;
    }
    survey
}

/// Where the first of a log's larger swings of speed ends, if nearly all are too quick for a vehicle.
fn hurried(samples: &[TraceSample]) -> Option<usize> {
    let (mut from, mut swings, mut quick) = (samples[0], 0, Vec::new());
    for (i, to) in samples.iter().enumerate() {
        let change = (to.speed - from.speed).abs();
        if change > SWING {
            swings += 1;
            quick.extend((change > AT_AN_END * (to.time - from.time)).then_some(i));
            from = *to;
        }
    }
    (swings >= FEWEST_LOGGED_ROWS && 10 * quick.len() > 7 * swings).then(|| quick[0])
}

pub(super) const SPIKE: &str = "the elevation jumps as no road can, and was left out";

/// Empties each elevation that is far off its neighbours, which agree, and gives their places.
pub(super) fn drop_spikes(distances: &[f64], elevations: &mut [Option<f64>]) -> Vec<usize> {
    let known: Vec<_> = elevations.iter().enumerate().filter_map(|(i, height)| Some((i, (*height)?))).collect();
    let apart = |a: usize, b: usize| {
        let ((i, from), (j, to)) = (known[a], known[b]);
        (to - from).abs() > ELEVATION_SLACK + (distances[j] - distances[i]).abs()
    };
    let is_spike = |&k: &usize| match (k, known.len() - 1 - k) {
        (0, _) => apart(0, 1) && !apart(1, 2) && apart(0, 2),
        (_, 0) => apart(k, k - 1) && !apart(k - 1, k - 2) && apart(k, k - 2),
        _ => apart(k - 1, k) && apart(k, k + 1) && !apart(k - 1, k + 1),
    };
    let all = (0..known.len()).filter(|_| known.len() >= FEWEST_LOGGED_ROWS);
    let mut spikes: Vec<_> = all.filter(is_spike).map(|k| known[k].0).collect();
    if !are_isolated(spikes.len(), known.len()) {
        spikes.clear();
    }
    spikes.iter().for_each(|&i| elevations[i] = None);
    spikes
}
