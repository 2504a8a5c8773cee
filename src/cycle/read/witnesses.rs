//! Holds a log's speed and time against its other columns. The thresholds are brakesim's own.

use super::columns::Columns;
use super::log::{self, USUAL_LONGEST_GAP};
use super::names::Role::{self, Distance, Speed, Time};
use super::names::mentions;
use super::positions::{self, Position};
use crate::cycle::TraceSample;
use crate::input::InputError;
use crate::units::plain;

/// Metres: the stretches over which two distances are compared, in a short log and in a long one.
const STRETCH: [f64; 2] = [20.0, 200.0];
const FEWEST_STRETCHES: usize = 3;
/// Between the quartiles of a ratio that is steady. A column that varies more measures something else.
const STEADY: f64 = 1.2;
/// Two distances agree within the first ratio, and contradict each other beyond the second.
const AGREES: f64 = 1.1;
pub(super) const CONTRADICTS: f64 = 1.3;
/// Metres and seconds between the positions that are compared. Closer ones scatter, and further ones cut corners.
const CHORD: f64 = 15.0;
const LONGEST_CHORD: f64 = 10.0;
const MOST_COLUMNS: usize = 4;

/// The distance covered, by another column: a sample, and its reading then.
pub(super) type Readings = Vec<(usize, f64)>;

/// How many times further `readings` go than the speed does, if that is steady.
pub(super) fn ratio(samples: &[TraceSample], readings: &[(usize, f64)]) -> Option<f64> {
    let distances = log::distances(samples);
    let stretch = (distances[distances.len() - 1] / 20.0).clamp(STRETCH[0], STRETCH[1]);
    let (mut ratios, mut sums) = (Vec::new(), [0.0; 2]);
    for pair in readings.windows(2) {
        let [(from, was), (to, is)] = [pair[0], pair[1]];
        // Not over a gap, nor where an odometer starts again.
        if is >= was && samples[from..=to].windows(2).all(|rows| rows[1].time - rows[0].time <= USUAL_LONGEST_GAP) {
            sums = [sums[0] + is - was, sums[1] + distances[to] - distances[from]];
        } else {
            sums = [0.0; 2];
        }
        if sums[1] >= stretch || (sums[0] >= STRETCH[1] && sums[1] > 0.0) {
            ratios.push(sums[0] / sums[1]);
            sums = [0.0; 2];
        }
    }
    ratios.sort_by(f64::total_cmp);
    let quartile = |i: usize| ratios[ratios.len() * i / 4];
    (ratios.len() >= FEWEST_STRETCHES && quartile(3) < STEADY * quartile(1)).then(|| quartile(2))
}

/// The way along positions. It starts again, lower, where two are too long apart to show the road between them.
pub(super) fn along(samples: &[TraceSample], fixes: impl Iterator<Item = (usize, Position)>) -> Readings {
    let (mut readings, mut last, mut distance) = (Vec::new(), None::<(usize, Position)>, 0.0);
    for (i, position) in fixes {
        let (from, was) = *last.get_or_insert((i, position));
        let (length, time) = (was.distance(position), samples[i].time - samples[from].time);
        if length >= CHORD {
            distance += if time <= LONGEST_CHORD { length } else { -1.0 };
            readings.push((i, distance));
            last = Some((i, position));
        }
    }
    readings
}

struct Witness {
    /// For messages.
    name: String,
    ratio: f64,
    kind: Kind,
    readings: Readings,
}

#[derive(PartialEq)]
enum Kind {
    Positions,
    Odometer,
    Speed,
}

/// Refuses a speed that the other columns contradict. If one bears it out, gives its distance at each sample.
pub(super) fn check(
    columns: &Columns,
    [time, speed]: [usize; 2],
    (samples, rows): (&[TraceSample], &[usize]),
    notes: &mut Vec<String>,
) -> Result<Option<Vec<f64>>, InputError> {
    let named = |role: Role| {
        let others = columns.named(role).into_iter().filter(move |column| ![time, speed].contains(column));
        let others = others.filter(move |&column| columns.has_unit(role, column)).take(MOST_COLUMNS);
        others.filter_map(move |column| columns.series(role, column, &mut Vec::new()).ok())
    };
    let mut witnesses: Vec<_> = by_positions(columns, samples, rows).into_iter().collect();
    for (series, kind) in named(Distance).map(|it| (it, Kind::Odometer)).chain(named(Speed).map(|it| (it, Kind::Speed)))
    {
        let mut readings: Readings =
            rows.iter().enumerate().filter_map(|(i, &row)| Some((i, series.values[row]?))).collect();
        if kind == Kind::Speed {
            let own: Vec<_> = readings.iter().map(|&(i, speed)| TraceSample { speed, ..samples[i] }).collect();
            readings.iter_mut().zip(log::distances(&own)).for_each(|(reading, distance)| reading.1 = distance);
        }
        // A coarse odometer is right when it turns over.
        let mut changes = readings.clone();
        changes.dedup_by_key(|reading| reading.1);
        let name = columns.table.describe(series.column);
        witnesses.extend(ratio(samples, &changes).map(|ratio| Witness { name, ratio, kind, readings }));
    }
    let off = |witness: &Witness| witness.ratio.max(1.0 / witness.ratio);
    let backer = witnesses.iter().find(|witness| witness.kind != Kind::Speed && off(witness) <= AGREES);
    for witness in witnesses.iter().filter(|witness| off(witness) > AGREES && backer.is_none()) {
        let cause = format!(
            "by {}, the vehicle goes {} times as far as by the speed in {} and the time",
            witness.name,
            plain(witness.ratio, 3),
            columns.table.describe(speed)
        );
        let remedy = remedy(columns, [time, speed], witness.ratio);
        // Positions that are not in degrees are far further off.
        let is_sure = witness.kind == Kind::Positions && off(witness) < 20.0;
        if off(witness) > CONTRADICTS && witness.kind != Kind::Speed && (remedy.is_some() || is_sure) {
            let remedy = remedy.unwrap_or("correct the speeds or the times".into());
            let otherwise = if witness.kind == Kind::Odometer { "correct its unit, or delete it" } else { "delete it" };
            return Err(InputError::new(cause).fix(format!("{remedy}; or, if {} is wrong, {otherwise}", witness.name)));
        }
        notes.push(format!("{cause}; check their units"));
    }
    Ok(backer.map(|witness| at_each(samples, &witness.readings)))
}

fn by_positions(columns: &Columns, samples: &[TraceSample], rows: &[usize]) -> Option<Witness> {
    let table = columns.table;
    let find = |words: &str| {
        let is_it = |&column: &usize| {
            let says = |list: &str| columns.labels(column).any(|label| mentions(label, list));
            says(words) && !says("acc accel acceleration g force rad min minutes")
        };
        columns.free().find(is_it).and_then(|column| Some((column, table.numbers(column).ok()?.values)))
    };
    let ((column, north), (_, east)) = (find("latitude lat")?, find("longitude lon lng long")?);
    let fix = |(i, &row): (usize, &usize)| {
        let degrees = north[row].zip(east[row]).filter(|(north, east)| north.abs() <= 90.0 && east.abs() <= 360.0)?;
        Some((i, Position::from_degrees(degrees)))
    };
    let all: Vec<_> = rows.iter().enumerate().filter_map(fix).collect();
    let lost = positions::lost(&all.iter().map(|&(i, position)| (position, Some(samples[i].time))).collect::<Vec<_>>());
    let fixes = || all.iter().enumerate().filter(|(k, _)| lost.binary_search(k).is_err()).map(|(_, fix)| *fix);
    let ratio = ratio(samples, &along(samples, fixes()))?;
    let (mut last, mut distance) = (None, 0.0);
    let reading = |(i, position): (usize, Position)| {
        distance += last.replace(position).map_or(0.0, |last: Position| last.distance(position));
        (i, distance)
    };
    let name = format!("the position in {}", table.describe(column));
    Some(Witness { name, ratio, kind: Kind::Positions, readings: fixes().map(reading).collect() })
}

/// The unit of speed or time that would make the distance `ratio` times as long.
fn remedy(columns: &Columns, [time, speed]: [usize; 2], ratio: f64) -> Option<String> {
    let choices = [(Speed, speed, &["km/h", "mph", "m/s", "knot", "ft/s"][..]), (Time, time, &["s", "ms", "min", "h"])];
    let mut fits = Vec::new();
    for (role, column, units) in choices.into_iter().filter(|(_, column, _)| !columns.table.holds_clock_times(*column))
    {
        let size = columns.unit(role, column, "", &mut Vec::new()).ok()?.map_or(1.0, |unit| unit.to_si(1.0));
        let miss = |unit: &str| Some((role.unit(unit)?.to_si(1.0) / (size * ratio)).ln().abs());
        fits.extend(units.iter().filter_map(|unit| Some((miss(unit)?, role.noun(), unit))));
    }
    let (_, noun, unit) = fits.into_iter().filter(|fit| fit.0 < AGREES.ln()).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let key = format!("{noun}_unit");
    Some(match columns.spelling.has(&key) {
        true => format!("set {} to \"{unit}\"", columns.spelling.placed(&key)),
        false => format!("give the {noun}'s unit in its heading as \"{unit}\""),
    })
}

/// For each sample, the reading that is nearest in time.
pub(super) fn at_each(samples: &[TraceSample], readings: &[(usize, f64)]) -> Vec<f64> {
    let nearest = |(i, sample): (usize, &TraceSample)| {
        let next = readings.partition_point(|reading| reading.0 < i);
        let around = readings[next.saturating_sub(1)..].iter().take(2);
        let away = |reading: &(usize, f64)| (samples[reading.0].time - sample.time).abs();
        around.min_by(|a, b| away(a).total_cmp(&away(b))).map_or(0.0, |reading| reading.1)
    };
    samples.iter().enumerate().map(nearest).collect()
}
