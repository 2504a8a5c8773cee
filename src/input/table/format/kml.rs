//! A KML file's timed tracks, or else its lines, or else its timed placemarks. A KMZ file is one in a zip archive.
//!
//! The `kml` crate does not read `gx:Track`, and names no line.

use std::io::{Cursor, Read};

use super::bytes::{Budget, damaged};
use super::points::{ELEVATION, LATITUDE, LONGITUDE, NONE, Points, SEGMENT, TIME, is_position, number};
use super::xml::walk;
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::stamp::instant;

const COLUMNS: [&str; 5] = [LATITUDE, LONGITUDE, ELEVATION, SEGMENT, TIME];

/// The archive's first KML file, if it has one.
pub(super) fn unzipped(bytes: &[u8]) -> Result<Option<Vec<u8>>, InputError> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(None) };
    let is_kml = |name: &[u8]| name.to_ascii_lowercase().ends_with(b".kml");
    let found = (0..archive.len()).find(|&i| archive.by_index_raw(i).is_ok_and(|part| is_kml(part.name_raw())));
    let Some(index) = found else { return Ok(None) };
    let part = archive.by_index(index).map_err(|error| damaged("KMZ", error))?;
    let (size, mut unpacked) = (part.size(), Vec::new());
    Budget::of(bytes).spend(size)?;
    part.take(size).read_to_end(&mut unpacked).map_err(|error| damaged("KMZ", error))?;
    Ok(Some(unpacked))
}

pub(super) fn read(file: &str, text: &str) -> Result<Table, InputError> {
    let [mut tracks, mut lines, mut marks] = [(); 3].map(|()| Points::new(&COLUMNS));
    let (mut times, mut places, mut segment, mut above_ground) = (Vec::new(), Vec::new(), 0.0, false);
    walk(file, text, |element| {
        let (name, text) = (element.name, element.text);
        match (element.parent, name, element.tag.is_some()) {
            (_, "Placemark" | "Track", true) => (times, places) = (Vec::new(), Vec::new()),
            (_, _, true) => {}
            ("Track", "when", _) => times.push(element.value(instant)?),
            ("TimeStamp", "when", _) => times = Vec::from_iter(instant(text.trim())),
            ("Track" | "MultiTrack" | "LineString", "altitudeMode", _) => above_ground |= text.contains("relativeTo"),
            // An empty one is a time with no fix.
            ("Track", "coord", _) if text.trim().is_empty() => places.push(None),
            ("Track", "coord", _) => places.push(Some((element.line, position(text.split([' ', ',', '\t', '\n']))?))),
            ("Point", "coordinates", _) => places = vec![position(text.split(',')).ok().map(|at| (element.line, at))],
            ("LineString", "coordinates", _) => {
                segment += 1.0;
                for (i, line) in text.lines().enumerate() {
                    for tuple in line.replace(", ", ",").split_whitespace() {
                        let [latitude, longitude, elevation] = position(tuple.split(','))?;
                        lines.push(element.line + i, &[latitude, longitude, elevation, segment])?;
                    }
                }
            }
            (_, "Track", _) if !times.is_empty() && times.len() != places.len() => {
                return Err(InputError::new(format!(
                    "the track has {} times and {} points",
                    times.len(),
                    places.len()
                )));
            }
            (_, "Track" | "Placemark", _) if name == "Track" || !times.is_empty() => {
                let (points, segment) = if name == "Track" { (&mut tracks, element.line) } else { (&mut marks, 0) };
                for (i, place) in places.drain(..).enumerate() {
                    let Some((line, [latitude, longitude, elevation])) = place else { continue };
                    points.push(
                        line,
                        &[latitude, longitude, elevation, segment as f64, *times.get(i).unwrap_or(&NONE)],
                    )?;
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    tracks.notes.extend((!lines.is_empty()).then(|| "the file has a track and a line; the track was read".into()));
    let mut points = [tracks, lines].into_iter().find(|points| !points.is_empty()).unwrap_or(marks);
    // A line that is drawn on the ground has zeros for heights.
    let unknown = |elevation: &&mut f64| above_ground || **elevation == 0.0;
    points.column(ELEVATION).iter_mut().filter(unknown).for_each(|elevation| *elevation = NONE);
    Ok(points.track(file))
}

/// The latitude, longitude and elevation. KML gives the longitude first.
fn position<'a>(parts: impl Iterator<Item = &'a str>) -> Result<[f64; 3], InputError> {
    let numbers: Option<Vec<_>> = parts.filter(|part| !part.is_empty()).take(4).map(number).collect();
    match numbers.as_deref() {
        Some(&[longitude, latitude]) if is_position(latitude, longitude) => Ok([latitude, longitude, NONE]),
        Some(&[longitude, latitude, height]) if is_position(latitude, longitude) => Ok([latitude, longitude, height]),
        _ => Err(InputError::new("a point has no sound longitude, latitude and altitude")),
    }
}
