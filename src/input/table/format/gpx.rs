//! The points of a GPX file's tracks, or else of its routes.
//!
//! The `gpx` crate refuses a missing version or a stray tag, drops speeds in extensions, and names no line.

use super::points::{ELEVATION, LATITUDE, LONGITUDE, NONE, Points, SEGMENT, SPEED, TIME, is_position, number};
use super::xml::{Element, walk};
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::stamp::instant;

const COLUMNS: [&str; 6] = [LATITUDE, LONGITUDE, SEGMENT, ELEVATION, TIME, SPEED];

pub(super) fn read(file: &str, text: &str) -> Result<Table, InputError> {
    let (mut track, mut route) = (Points::new(&COLUMNS), Points::new(&COLUMNS));
    // The open point, and then the road to the next, which Garmin keeps in a via point's extension.
    let (mut open, mut segment) = (Vec::<(usize, [f64; 6])>::new(), 0.0);
    walk(file, text, |element| {
        let is_own = matches!(element.parent, "trkpt" | "rtept");
        match (element.name, element.tag.is_some(), open.first_mut()) {
            ("trkseg" | "rte", true, _) => segment += 1.0,
            ("trkpt" | "rtept", true, _) => open = vec![point(element, segment)?],
            ("rpt", true, Some(_)) => open.push(point(element, segment)?),
            ("ele", false, Some((_, [.., elevation, _, _]))) if is_own => *elevation = element.value(number)?,
            ("time", false, Some((_, [.., time, _]))) if is_own => *time = element.value(instant)?,
            ("speed", false, Some((_, [.., speed]))) if is_own => *speed = element.value(number)?,
            // An extension may hold anything, and never overrules the point itself.
            ("ele", false, Some((_, [.., cell, _, _]))) | ("speed" | "Speed", false, Some((_, [.., cell])))
                if cell.is_nan() =>
            {
                *cell = number(element.text).unwrap_or(NONE);
            }
            (name @ ("trkpt" | "rtept"), false, _) => {
                let points = if name == "trkpt" { &mut track } else { &mut route };
                open.drain(..).try_for_each(|(line, values)| points.push(line, &values))?;
            }
            _ => {}
        }
        Ok(())
    })?;
    track.notes.extend((!route.is_empty()).then(|| "the file has a track and a route; the track was read".into()));
    Ok(if track.is_empty() { route } else { track }.track(file))
}

fn point(element: &Element<'_>, segment: f64) -> Result<(usize, [f64; 6]), InputError> {
    let position = element.attribute("lat").zip(element.attribute("lon")).filter(|at| is_position(at.0, at.1));
    let (latitude, longitude) = position.ok_or_else(|| InputError::new("the point has no sound lat and lon"))?;
    Ok((element.line, [latitude, longitude, segment, NONE, NONE, NONE]))
}
