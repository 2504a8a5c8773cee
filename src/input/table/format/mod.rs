//! Picks a file's reader by its content.
//!
//! A format is a file here that gives a [`Table`], and a line in [`parse`]. `tcx` shows how for points in rows, and
//! `ld` for channels with their own rates.

mod bytes;
mod fit;
mod foreign;
mod gpx;
mod kml;
mod ld;
mod mdf;
mod nmea;
mod points;
mod tcx;
#[cfg(test)]
mod tests;
mod vbo;
mod workbook;
mod xml;

use std::path::Path;

use super::cell::quoted;
use super::grid::LIMIT_MB;
use super::split::split;
use super::{Request, Table};
use crate::input::text::{GUESSED, decode_guessing};
use crate::input::{InputError, Place, read_bytes};
pub(super) use vbo::NAMES as VBOX_NAMES;
pub(super) use workbook::is_workbook;

pub(crate) fn load(path: &Path) -> Result<Vec<u8>, InputError> {
    read_bytes(path, LIMIT_MB)
}

pub(crate) fn parse(file: &str, bytes: Vec<u8>, request: &Request<'_>) -> Result<Table, InputError> {
    of_bytes(file, bytes, request).map_err(|error| error.at(&Place::named(file)))
}

fn of_bytes(file: &str, bytes: Vec<u8>, request: &Request<'_>) -> Result<Table, InputError> {
    match bytes {
        bytes if mdf::is_mdf(&bytes) => named("MDF", mdf::read(file, &bytes)),
        bytes if fit::is_fit(&bytes) => named("FIT", fit::read(file, &bytes)),
        bytes if ld::is_ld(&bytes) => named("MoTeC", ld::read(file, bytes)),
        bytes => {
            foreign::refuse(file, &bytes)?;
            if !is_workbook(&bytes) {
                return of_text(file, bytes, request);
            }
            match kml::unzipped(&bytes)? {
                Some(unpacked) => of_text(file, unpacked, request),
                None => workbook::read(file, &bytes, request),
            }
        }
    }
}

fn of_text(file: &str, bytes: Vec<u8>, request: &Request<'_>) -> Result<Table, InputError> {
    let (text, guessed) = decode_guessing(bytes);
    // Only numbers are taken from XML and NMEA, so their encoding does not matter.
    let mut table = match xml::root(&text).as_deref() {
        Some("gpx") => return named("GPX", gpx::read(file, &text)),
        Some("kml") => return named("KML", kml::read(file, &text)),
        Some("TrainingCenterDatabase") => return named("TCX", tcx::read(file, &text)),
        Some("LDXFile") => Err(InputError::new("this holds only the laps and notes of a MoTeC log")
            .fix("give the .ld file of the same name")),
        _ if vbo::is_vbo(&text) => named("VBOX", vbo::read(file, &text)),
        _ if nmea::is_nmea(&text) => return named("NMEA", nmea::read(file, &text)),
        _ if request.sheet.is_some() => Err(InputError::new("a sheet is chosen, but this is not a workbook")
            .fix(format!("leave out {}", request.sheet_option))),
        _ => split(file, text).and_then(|grid| Table::of(file.to_owned(), grid, request.is_name)),
    }?;
    table.layout.notes.extend(guessed.then(|| GUESSED.to_owned()));
    Ok(table)
}

fn named(format: &'static str, table: Result<Table, InputError>) -> Result<Table, InputError> {
    table.map(|table| Table { format: Some(format), ..table })
}

/// A note on channels that cannot be read.
fn left_out(names: &[String], reason: &str) -> Option<String> {
    let more = if names.len() > 1 { format!(", like {} more", names.len() - 1) } else { String::new() };
    Some(format!("the channel {} was left out{more}: {reason}", quoted(names.first()?)))
}
