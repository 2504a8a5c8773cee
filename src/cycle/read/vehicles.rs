//! Refuses a table that holds the rows of several vehicles or trips.

use std::collections::HashMap;

use super::columns::{Columns, Series};
use super::names::{mentions, only_mentions};
use crate::input::InputError;

const VEHICLE: &str = "vehicle veh vehicleid vehid car carid truck taxi vin plate fahrzeug vehicule vehiculo veicolo";
/// These may also number the stretches of one vehicle's day.
const TRIP: &str =
    "id trip tripid track trackid run journey session device unit object agent bus driver name fahrt trajet";
const NUMBER: &str = "no nr num number key code label";
/// Rows that are judged together, and the most vehicles that are told apart by their turns.
const WINDOW: usize = 60;
const MOST_IN_TURN: usize = 10;
/// m/s: a zigzag beyond the rounding of a speed, and one beyond any noise.
const CLEAR_ZIGZAG: f64 = 0.3;
const WIDE_ZIGZAG: f64 = 1.5;
/// m/s²: no vehicle goes back and forth at the first from row to row, or reaches the second.
const RESTLESS: f64 = 4.0;
const IMPOSSIBLE: f64 = 30.0;

#[derive(Clone, Copy)]
struct Row {
    index: usize,
    time: f64,
    speed: f64,
}

pub(super) fn check(
    columns: &Columns,
    times: &Series,
    speeds: &Series,
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let table = columns.table;
    let row = |(index, (time, speed)): (usize, (&Option<f64>, &Option<f64>))| {
        Some(Row { index, time: (*time)?, speed: (*speed)? })
    };
    let rows: Vec<_> = times.values.iter().zip(&speeds.values).enumerate().filter_map(row).collect();
    let lists = [VEHICLE, TRIP, NUMBER].join(" ");
    for (column, heading) in table.headings().iter().enumerate() {
        let is_id = only_mentions(&heading.name, &lists) && !only_mentions(&heading.name, NUMBER);
        if is_id && column != times.column && column != speeds.column {
            check_ids(columns, column, &rows, notes)?;
        }
    }
    let clock = columns.spelling.placed("time_column");
    if let Some(row) = restart(&rows) {
        let problem = "starts the time again: it runs backwards, as between two vehicles or trips";
        let fix =
            format!("keep the rows of one vehicle and one trip; or, if this is a timer, set {clock} to the clock");
        return Err(table.bad_cell(row, times.column, problem).fix(fix));
    }
    let mut windows = rows.chunks(WINDOW).filter(|window| window.len() == rows.len().min(WINDOW));
    match windows.find(|window| take_turns(window)) {
        Some(window) => Err(InputError::new(format!(
            "the speeds in {} jump back and forth, as if the rows of several vehicles or sensors took turns",
            table.describe(speeds.column)
        ))
        .at(&table.place_of(window[0].index))
        .fix("keep the rows of one vehicle, and save each of the others in a file of its own")),
        None => Ok(()),
    }
}

fn check_ids(columns: &Columns, column: usize, rows: &[Row], notes: &mut Vec<String>) -> Result<(), InputError> {
    let table = columns.table;
    let id = |row: &Row| table.cell(row.index, column);
    let named = || rows.iter().filter(|row| !id(row).is_empty());
    let pairs = || named().zip(named().skip(1));
    let changes = || pairs().filter(|(a, b)| id(a) != id(b));
    let Some((first, second)) = changes().next() else { return Ok(()) };
    let mut latest = HashMap::new();
    let own_change: f64 = named().filter_map(|row| Some((latest.insert(id(row), row.speed)? - row.speed).abs())).sum();
    // It numbers the rows.
    if latest.len() * 2 > named().count() {
        return Ok(());
    }
    let change = |(a, b): (&Row, &Row)| (b.speed - a.speed).abs();
    let (count, mixes) = (changes().count(), changes().count() >= 2 * latest.len());
    let is_several = mentions(&table.headings()[column].name, VEHICLE)
        || mentions(&id(first).replace(|c: char| c.is_ascii_digit(), " "), VEHICLE)
        || changes().any(|(a, b)| b.time < a.time)
        || changes().any(|(a, b)| change((a, b)) > WIDE_ZIGZAG + IMPOSSIBLE * (b.time - a.time) && !mixes)
        || mixes && changes().filter(|(a, b)| a.time == b.time && a.speed != b.speed).count() * 4 > count
        || mixes && pairs().map(change).sum::<f64>() > 2.0 * own_change + WIDE_ZIGZAG;
    let (described, many) = (table.describe(column), latest.len());
    if is_several {
        return Err(InputError::new(format!("the file holds several vehicles or trips: {described} names {many}"))
            .at(&table.place_of(second.index))
            .fix(format!(
                "keep the rows of one vehicle, such as those with \"{:.60}\" there; \
                 or, if all are of one vehicle, delete that column",
                id(first).escape_debug().to_string()
            )));
    } else if !mixes {
        notes.push(format!("{described} names {many} trips or parts, which were taken as one vehicle's, in a row"));
    }
    Ok(())
}

/// The row from which the time runs again over much that it has covered. One stray time is no restart.
fn restart(rows: &[Row]) -> Option<usize> {
    let restarts = |window: &&[Row]| {
        let [before, last, first, next] = [0, 1, 2, 3].map(|i| window[i].time);
        let is_far = last - first > ((last - rows[0].time) / 2.0).min(30.0);
        before <= last && first < before && (first..=before).contains(&next) && is_far
    };
    rows.windows(4).find(restarts).map(|window| window[2].index)
}

/// Whether the speed zigzags from row to row, and either is smooth in every nth row or has no time to do so.
fn take_turns(rows: &[Row]) -> bool {
    // A few zeros are a sensor that drops out, which is told as that.
    let moving: Vec<_> = rows.iter().copied().filter(|row| row.speed > 0.0).collect();
    let rows = if 4 * moving.len() > 3 * rows.len() { &moving } else { rows };
    let count = rows.len() as f64;
    let reversal = |three: &[Row]| {
        let (a, b) = (three[1].speed - three[0].speed, three[2].speed - three[1].speed);
        if a * b < 0.0 { a.abs().min(b.abs()) } else { 0.0 }
    };
    let zigzag = rows.windows(3).map(reversal).sum::<f64>() / count;
    if rows.len() < 6 || zigzag < CLEAR_ZIGZAG {
        return false;
    }
    let bend = |n: usize| {
        let bends = rows.windows(2 * n + 1).map(|w| (w[0].speed - 2.0 * w[n].speed + w[2 * n].speed).abs());
        bends.sum::<f64>() / (count - 2.0 * n as f64)
    };
    let is_smooth = |share: f64| (2..=MOST_IN_TURN.min(rows.len() / 3)).any(|n| bend(n) < share * zigzag);
    let step = (rows[rows.len() - 1].time - rows[0].time) / count;
    if rows.windows(2).filter(|pair| pair[0].time == pair[1].time).count() * 3 >= rows.len() {
        is_smooth(1.0) || rows.windows(3).filter(|three| reversal(three) > WIDE_ZIGZAG).count() * 3 >= rows.len()
    } else {
        step > 0.0 && zigzag > WIDE_ZIGZAG.max(RESTLESS * step) && is_smooth(0.5)
    }
}
