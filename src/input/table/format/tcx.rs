//! The trackpoints of a Garmin TCX file. The format fixes their units.

use super::points::{DISTANCE, ELEVATION, LATITUDE, LONGITUDE, NONE, Points, SPEED, TIME, is_position, number};
use super::xml::walk;
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::stamp::instant;

/// Each element, and its column.
const FIELDS: [(&str, &str); 9] = [
    ("Time", TIME),
    ("LatitudeDegrees", LATITUDE),
    ("LongitudeDegrees", LONGITUDE),
    ("Speed", SPEED),
    ("AltitudeMeters", ELEVATION),
    ("DistanceMeters", DISTANCE),
    ("HeartRateBpm", "heart rate (bpm)"),
    ("Cadence", "cadence (rpm)"),
    ("Watts", "power (W)"),
];

pub(super) fn read(file: &str, text: &str) -> Result<Table, InputError> {
    let (mut points, mut open) = (Points::new(&FIELDS.map(|(_, column)| column)), None);
    walk(file, text, |element| {
        match (element.name, element.tag.is_some(), &mut open) {
            ("Trackpoint", true, _) => open = Some([NONE; FIELDS.len()]),
            ("Trackpoint", false, Some(values)) => {
                let [_, latitude, longitude, ..] = *values;
                if !(is_position(latitude, longitude) || latitude.is_nan() && longitude.is_nan()) {
                    return Err(InputError::new("the point has no sound latitude and longitude"));
                }
                // A point with nothing but a time marks a pause.
                if values[1..].iter().any(|value| value.is_finite()) {
                    points.push(element.line, values)?;
                }
                open = None;
            }
            (name, false, Some(values)) if !element.text.trim().is_empty() => {
                let name = if name == "Value" { element.parent } else { name };
                if let Some(column) = FIELDS.iter().position(|(field, _)| *field == name) {
                    values[column] = element.value(if column == 0 { instant } else { number })?;
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    points.log(file)
}
