//! The records of a Garmin FIT file, with the fields that apps add to them.

use std::collections::HashMap;

use fitparser::de::{FitObject, FitStreamProcessor};
use fitparser::profile::MesgNum;
use fitparser::{FitDataField, Value};

use super::bytes::{Budget, damaged};
use super::points::{DISTANCE, ELEVATION, LATITUDE, LONGITUDE, NONE, Points, SPEED, TIME};
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::readings::heading;

/// Degrees.
const SEMICIRCLE: f64 = 180.0 / (1u64 << 31) as f64;
const COLUMNS: [&str; 6] = [TIME, LATITUDE, LONGITUDE, SPEED, ELEVATION, DISTANCE];

pub(super) fn is_fit(bytes: &[u8]) -> bool {
    matches!(bytes, [12 | 14, _, _, _, _, _, _, _, b'.', b'F', b'I', b'T', ..])
}

pub(super) fn read(file: &str, mut bytes: &[u8]) -> Result<Table, InputError> {
    let (mut stream, mut budget, mut is_whole) = (FitStreamProcessor::new(), Budget::of(bytes), false);
    let (mut points, mut further, mut rows) = (Points::new(&COLUMNS), HashMap::new(), 0);
    let bad = |_| damaged("FIT", "it is cut short, or fails its checksum");
    // Files may be chained, or padded with zeros.
    while !(is_whole && bytes.iter().all(|byte| *byte == 0)) {
        let object;
        (bytes, object) = stream.deserialize_next(bytes).map_err(bad)?;
        is_whole = matches!(object, FitObject::Crc(_));
        let FitObject::DataMessage(message) = object else {
            is_whole.then(|| stream.reset());
            continue;
        };
        let record = stream.decode_message(message).map_err(|error| damaged("FIT", error))?;
        if record.kind() != MesgNum::Record {
            continue;
        }
        let mut values = vec![NONE; COLUMNS.len() + further.len()];
        for (field, value) in record.fields().iter().filter_map(|field| Some((field, number(field.value())?))) {
            let (column, scale) = match standard(field) {
                Some(found) => found,
                None if field.name().starts_with("unknown_field") => continue,
                None => {
                    let name = heading(&field.name().replace('_', " "), field.units());
                    (*further.entry(name).or_insert_with_key(|name| points.add(name.clone())), 1.0)
                }
            };
            if column == values.len() {
                budget.spend(8 * rows)?;
                values.push(NONE);
            }
            values[column] = value * scale;
        }
        if values[1..].iter().any(|value| value.is_finite()) {
            budget.spend(8 * values.len() as u64)?;
            points.push(0, &values)?;
            rows += 1;
        }
    }
    points.log(file)
}

/// The field's place in `COLUMNS`, and the size of its unit. An app's field may have the same name in other units.
fn standard(field: &FitDataField) -> Option<(usize, f64)> {
    Some(match (field.name().trim_start_matches("enhanced_"), field.units()) {
        ("timestamp", _) => (0, 1.0),
        ("position_lat", "semicircles") => (1, SEMICIRCLE),
        ("position_long", "semicircles") => (2, SEMICIRCLE),
        ("speed", "m/s") => (3, 1.0),
        ("altitude", "m") => (4, 1.0),
        ("distance", "m") => (5, 1.0),
        _ => return None,
    })
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Timestamp(time) => Some(time.timestamp() as f64),
        Value::String(_) | Value::Array(_) => None,
        value => value.clone().try_into().ok(),
    }
}
