//! Racelogic VBOX text files: sections in brackets, and then rows of numbers. No crate reads them.

use std::collections::HashMap;

use super::points::{LATITUDE, LONGITUDE, NONE, Points, TIME, note, number};
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::cell::quoted;
use crate::input::table::grid::{MOST_COLUMNS, line_place};

/// Units that end a name in `[header]`, and their usual spelling.
const UNITS: [(&str, &str); 10] = [
    ("kmh", "km/h"),
    ("km/h", "km/h"),
    ("kph", "km/h"),
    ("mph", "mph"),
    ("knots", "knots"),
    ("kts", "knots"),
    ("m/s", "m/s"),
    ("g", "g"),
    ("m", "m"),
    ("ft", "ft"),
];
/// How the names of the receiver's own channels start. `[channel units]` has no lines for them.
const STANDARD: [&str; 11] =
    ["sat", "time", "lat", "long", "velocity", "heading", "height", "vert", "glonass", "gps", "solution"];

/// The file's own names for the columns that are renamed, by which a user may still ask for them.
pub(crate) const NAMES: [(&str, &str); 6] = [
    ("sats", "satellites"),
    ("lat", "latitude"),
    ("long", "longitude"),
    ("velocity", "speed"),
    ("height", "elevation"),
    ("vert-vel", "vertical speed"),
];

pub(super) fn is_vbo(text: &str) -> bool {
    let has = |section: &str| text.lines().take(5000).any(|line| line.trim().eq_ignore_ascii_case(section));
    has("[data]") && (has("[column names]") || has("[header]") && has("satellites"))
}

pub(super) fn read(file: &str, text: &str) -> Result<Table, InputError> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let (mut sections, mut section) = (HashMap::<String, Vec<&str>>::new(), String::new());
    for (_, line) in lines.by_ref().take_while(|(_, line)| !line.eq_ignore_ascii_case("[data]")) {
        match line.starts_with('[') && line.ends_with(']') {
            true => section = line.to_lowercase(),
            false => sections.entry(section.clone()).or_default().push(line),
        }
    }
    let mut rows = lines.filter(|(_, line)| !line.is_empty()).peekable();
    let names = names(&sections, rows.peek().map_or(0, |(_, line)| line.split_whitespace().count()));
    if names.len() > MOST_COLUMNS {
        return Err(InputError::new(format!("the file is past the limit of {MOST_COLUMNS} columns"))
            .fix("export only the channels that are needed"));
    }
    let (mut points, mut values) = (Points::new(&names), Vec::new());
    while let Some((line, row)) = rows.next() {
        let bad = |cause| InputError::new(cause).at(&line_place(file, line)).fix("correct the line, or delete it");
        let count = row.split_whitespace().count();
        if count < names.len() && rows.peek().is_none() {
            points.notes.extend(note(&[line], "the last row is cut short, and was left out"));
            break;
        } else if count != names.len() {
            return Err(bad(format!("the row has {count} values for {} channels", names.len())));
        }
        values.clear();
        for (cell, name) in row.split_whitespace().zip(&names) {
            let value = match (number(cell), name.as_str()) {
                (packed, TIME) => packed.and_then(seconds),
                // Minutes of arc, with the west positive.
                (Some(minutes), LATITUDE) => Some(minutes / 60.0),
                (Some(minutes), LONGITUDE) => Some(-minutes / 60.0),
                (None, _) if !name.starts_with("speed") => Some(NONE),
                (value, _) => value,
            };
            let kind = if name == TIME { "a time of day as HHMMSS" } else { "a number" };
            values.push(value.ok_or_else(|| bad(format!("{} under {} is not {kind}", quoted(cell), quoted(name))))?);
        }
        points.push(line, &values)?;
    }
    clear_void_fixes(&mut points);
    points.pass_midnight();
    points.log(file)
}

fn seconds(packed: f64) -> Option<f64> {
    let (hours, minutes, seconds) = ((packed / 1e4).floor(), (packed / 100.0).floor() % 100.0, packed % 100.0);
    (packed >= 0.0 && minutes < 60.0 && seconds < 61.0).then_some(3600.0 * hours + 60.0 * minutes + seconds)
}

/// With no satellites a VBOX writes zeros. A speed that is not zero then comes from its other sensors.
fn clear_void_fixes(points: &mut Points) {
    // 64 and 128 are added as flags.
    let void: Vec<_> = points.column("satellites").iter().map(|count| count % 64.0 == 0.0).collect();
    let count = void.iter().filter(|void| **void).count();
    if count == 0 || count == void.len() {
        return;
    }
    for name in ["speed", "elevation", LATITUDE, LONGITUDE] {
        let is_void = |(value, void): &(&mut f64, &bool)| **void && (name != "speed" || **value == 0.0);
        points.column(name).iter_mut().zip(&void).filter(is_void).for_each(|(value, _)| *value = NONE);
    }
    points.notes.push(format!("the receiver had no satellites in {count} of the rows, so their fixes were left out"));
}

/// `[column names]` has short names, and `[header]` long ones with some units. `width` is the first row's.
fn names(sections: &HashMap<String, Vec<&str>>, width: usize) -> Vec<String> {
    let section = |name: &str| sections.get(name).map_or(&[][..], Vec::as_slice);
    let long: Vec<_> = section("[header]").iter().copied().filter(|line| !line.is_empty()).collect();
    let short = section("[column names]").iter().flat_map(|line| line.split_whitespace());
    let short: Vec<_> = short.take(MOST_COLUMNS + 1).collect();
    let own = if short.len() != width && long.len() == width || short.is_empty() { &long } else { &short };
    let units = channel_units(section("[channel units]"), own);
    let name = |(i, own): (usize, &&str)| {
        let described = if long.len() == units.len() { long[i] } else { own };
        let last = described.rsplit([' ', '_']).next().filter(|last| last.len() < described.len()).unwrap_or("");
        let unit = UNITS.iter().find(|(word, _)| word.eq_ignore_ascii_case(last)).map_or(units[i], |(_, unit)| unit);
        let lower = own.to_lowercase();
        let (name, unit) = match lower
            .strip_suffix(&format!(" {}", last.to_lowercase()))
            .filter(|_| !unit.is_empty())
            .unwrap_or(&lower)
        {
            "sats" | "satellites" => ("satellites", ""),
            "time" => (TIME, ""),
            "lat" | "latitude" => (LATITUDE, ""),
            "long" | "longitude" => (LONGITUDE, ""),
            "velocity" => ("speed", unit),
            "height" => ("elevation", if unit.is_empty() { "m" } else { unit }),
            "heading" => ("heading", "deg"),
            "vert-vel" => ("vertical speed", unit),
            _ => (*own, unit),
        };
        if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
    };
    own.iter().enumerate().map(name).collect()
}

/// One for each name. The section covers all channels, or those after the standard ones; if it fits neither, none.
fn channel_units<'a>(lines: &[&'a str], names: &[&str]) -> Vec<&'a str> {
    let filled = lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1);
    let is_standard = |name: &&&str| STANDARD.iter().any(|start| name.to_lowercase().starts_with(start));
    let further = names.len() - names.iter().take_while(is_standard).count();
    // One empty line ends the section. Any before it are channels with no unit.
    let given = filled.max(lines.len().saturating_sub(1));
    let count = [filled, given].into_iter().find(|count| [names.len(), further].contains(count)).unwrap_or(0);
    [&vec![""; names.len() - count], &lines[..count]].concat()
}
