//! Picks the channels of a log in long form, as OBD apps write them.

use super::names::Role::{self, Elevation, Grade, Speed};
use super::options::{ReadOptions, is_none};
use super::sensors::Sensor;
use crate::input::InputError;
use crate::input::table::{LongForm, Table};

/// The name of OBD-II's own speed, which is taken before any other.
const OBD_SPEED: &str = "vehicle speed";

pub(super) fn widen(log: &LongForm<'_>, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Table, InputError> {
    let all = log.channels();
    let matching = |role: Role, chosen: &Option<String>| -> Vec<&str> {
        let fits = |name: &&str| match chosen {
            Some(chosen) => name.to_lowercase() == chosen.trim().to_lowercase(),
            None => role.is_named(name) && !role.is_ruled_out(name),
        };
        all.iter().copied().filter(fits).filter(|_| !is_none(chosen)).take(20).collect()
    };
    let (spelling, key) = (options.spelling, "speed_column");
    let speeds = matching(Speed, &options.speed_column);
    let best = speeds.iter().map(|name| Sensor::of(name)).min();
    let mut chosen: Vec<_> = speeds.iter().copied().filter(|name| Some(Sensor::of(name)) == best).collect();
    if let Some(obd) = speeds.iter().find(|name| name.eq_ignore_ascii_case(OBD_SPEED)) {
        chosen = vec![obd];
    }
    match chosen[..] {
        [_] if speeds.len() == 1 => {}
        [one] => {
            notes.push(format!("the channel \"{one}\" was taken as the speed; {} chooses another", spelling.name(key)))
        }
        _ if best == Some(Sensor::Wheel) => {}
        _ => {
            let names = if speeds.is_empty() { &all } else { &speeds };
            let names: Vec<_> = names.iter().take(20).map(|name| format!("\"{name:.60}\"")).collect();
            return Err(InputError::new("no one channel of the log is the speed").fix(format!(
                "set {} to one of {}",
                spelling.placed(key),
                names.join(", ")
            )));
        }
    }
    let hills = [matching(Grade, &options.grade_column), matching(Elevation, &options.elevation_column)];
    Ok(log.widened(&[chosen, hills.concat()].concat()))
}
