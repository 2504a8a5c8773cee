//! MoTeC i2 logs: a linked list of channels, each with its own rate from time zero.
//!
//! The layout is that which the `motec-i2` crate reads. That crate panics on a channel with an offset or with
//! half-precision numbers, and follows a list that loops until memory runs out.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bytes::{damaged, float, little, part, signed, text};
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::cell::quoted;
use crate::input::table::grid::MOST_LINES;
use crate::input::table::readings::{Channel, Group, MOST_CHANNELS, too_large};

/// The bytes of a channel's description, up to the end of its unit.
const DESCRIPTION: u64 = 84;

pub(super) fn is_ld(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x40\0\0\0")
}

pub(super) fn read(file: &str, bytes: Vec<u8>) -> Result<Table, InputError> {
    let (bytes, bad) = (Arc::new(bytes), |cause: &str| damaged("MoTeC", cause));
    let mut next = little(part(&bytes, 8, 4).ok_or_else(|| bad("it is cut short"))?);
    let (mut rates, mut unknown, mut room) =
        (BTreeMap::<u64, (u64, Vec<Channel>)>::new(), Vec::new(), bytes.len() as u64);
    for listed in 0.. {
        if next == 0 {
            break;
        } else if listed == MOST_CHANNELS {
            return Err(too_large());
        }
        let entry = part(&bytes, next, DESCRIPTION).ok_or_else(|| bad("its list of channels is cut short"))?;
        let [after, start, count] = [4, 8, 12].map(|at| little(&entry[at..at + 4]));
        let [kind, size, rate, rest @ ..] = [18, 20, 22, 24, 26, 28, 30].map(|at| little(&entry[at..at + 2]));
        let ([offset, factor, divisor, places], name) = (rest.map(|raw| signed(raw, 16)), text(&entry[32..64]));
        next = after;
        let decode = match (kind, size, rate) {
            (0 | 3 | 5, 2 | 4, 1..) if divisor != 0.0 => Some(signed as fn(u64, u64) -> f64),
            (7 | 8, 2 | 4 | 8, 1..) if divisor != 0.0 => Some(float as _),
            _ => None,
        };
        // Channels that share their bytes would make more readings than the file holds.
        let length = decode.map_or(0, |_| count * size);
        room = room.checked_sub(DESCRIPTION + length).ok_or_else(|| bad("it lists more readings than it holds"))?;
        let Some(decode) = decode.filter(|_| count > 0) else {
            unknown.extend((count > 0).then_some(name));
            continue;
        };
        part(&bytes, start, length).ok_or_else(|| bad(&format!("the channel {} is cut short", quoted(&name))))?;
        let (data, divisor) = (bytes.clone(), divisor * 10f64.powi(places as i32));
        let value = move |i: usize| match part(&data, start + i as u64 * size, size).filter(|_| (i as u64) < count) {
            Some(raw) => (decode(little(raw), 8 * size) / divisor + offset) * factor,
            None => f64::NAN,
        };
        // Some writers put the unit in the place of the short name.
        let unit = Some(text(&entry[72..])).filter(|unit| !unit.is_empty() || is_short_for(&entry[64..72], &name));
        let (longest, channels) = rates.entry(rate).or_default();
        *longest = count.max(*longest);
        channels.push(Channel::new(&name, &unit.unwrap_or_else(|| text(&entry[64..72])), value));
    }
    if rates.is_empty() {
        return Err(bad("it has no channel with readings"));
    } else if rates.values().any(|(count, _)| *count > MOST_LINES as u64) {
        return Err(too_large());
    }
    let group =
        |(rate, (count, channels))| Group { times: (0..count).map(|i| i as f64 / rate as f64).collect(), channels };
    let mut table = Table::of_groups(file, rates.into_iter().map(group).collect())?;
    table.layout.notes.extend(super::left_out(&unknown, "its kind of number is not known"));
    Ok(table)
}

/// Whether `short` is a name, and not one of the units that a brake's log needs.
fn is_short_for(short: &[u8], name: &str) -> bool {
    let short = text(short);
    name.starts_with(&short) || !["km/h", "mph", "m/s", "C", "°C", "bar", "kPa", "psi", "m", "%"].contains(&&*short)
}
