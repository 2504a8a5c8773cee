//! The points of a GPX file's tracks, or else of its routes.
//!
//! The `gpx` crate refuses a missing version or a stray tag, drops speeds in extensions, and names no line.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::grid::{Grid, line_place};
use crate::input::table::layout::{Heading, Layout};
use crate::input::table::stamp::instant;

const COLUMNS: [&str; 6] = ["latitude (deg)", "longitude (deg)", "segment", "elevation (m)", "time (s)", "speed (m/s)"];

pub(super) fn is_gpx(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.as_bytes().windows(4).take(4096).any(|tag| tag == b"<gpx")
}

pub(super) fn read(file: &str, text: &str) -> Result<Table, InputError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut track, mut route) = (Grid::default(), Grid::default());
    let (mut open, mut field, mut segment, mut depth) = (None, String::new(), 0.0, 0);
    let (mut line, mut counted) = (1, 0);
    loop {
        let byte = reader.buffer_position() as usize;
        line += text.as_bytes().iter().take(byte).skip(counted).filter(|byte| **byte == b'\n').count();
        counted = byte;
        let bad = |cause: &str| {
            InputError::new(cause).at(&line_place(file, line)).fix("correct the file, or export it again")
        };
        match reader.read_event().map_err(|error| bad(&format!("this is not sound XML: {error}")))? {
            Event::Start(_) if depth == 100 => return Err(bad("the XML nests past the limit of 100 levels")),
            Event::Start(tag) => {
                depth += 1;
                tag.local_name().as_ref().clone_into(&mut field);
                match field.as_str() {
                    "trkseg" | "rte" => segment += 1.0,
                    "trkpt" | "rtept" => {
                        let (latitude, longitude) = (angle(&tag, "lat", 90.0), angle(&tag, "lon", 360.0));
                        latitude.and(longitude).ok_or_else(|| bad("the point has no sound lat and lon"))?;
                        open = Some((line, [latitude, longitude, Some(segment), None, None, None]));
                    }
                    _ => {}
                }
            }
            Event::Text(content) if !content.trim().is_empty() => {
                let Some((_, [.., elevation, time, speed])) = &mut open else { continue };
                let (cell, value) = match field.as_str() {
                    "ele" => (elevation, number(&content)),
                    "time" => (time, instant(content.trim())),
                    "speed" => (speed, number(&content)),
                    _ => continue,
                };
                *cell = Some(value.ok_or_else(|| bad(&format!("the point's <{field}> is impossible")))?);
            }
            Event::End(tag) => {
                depth -= 1;
                field.clear();
                let points = match tag.local_name().as_ref() {
                    "trkpt" => &mut track,
                    "rtept" => &mut route,
                    _ => continue,
                };
                if let Some((line, values)) = open.take() {
                    points.push_numbers(line, &values);
                }
            }
            Event::Eof if depth > 0 => return Err(bad("the file is cut short")),
            Event::Eof => break,
            _ => {}
        }
    }
    let both =
        (track.rows() > 0 && route.rows() > 0).then(|| "the file has a track and a route; the track was read".into());
    let grid = if track.rows() > 0 { track } else { route };
    let layout = Layout::plain(COLUMNS.map(Heading::new).into(), &grid, both.into_iter().collect());
    Ok(Table { is_track: true, format: Some("GPX"), ..Table::new(file.to_owned(), grid, layout) })
}

fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

fn angle(tag: &BytesStart<'_>, name: &str, most: f64) -> Option<f64> {
    number(&tag.try_get_attribute(name).ok()??.value).filter(|degrees| degrees.abs() <= most)
}
