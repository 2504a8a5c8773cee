//! Picks a file's reader by its content.
//!
//! A format is a file here that gives a [`Table`], and a line in [`parse`]. `gpx` shows how.

mod gpx;
mod workbook;

use std::path::Path;

use super::grid::LIMIT_MB;
use super::split::split;
use super::{Request, Table};
use crate::input::{InputError, Place, decode, read_bytes};
pub(super) use workbook::is_workbook;

pub(crate) fn load(path: &Path) -> Result<Vec<u8>, InputError> {
    read_bytes(path, LIMIT_MB)
}

pub(crate) fn parse(file: &str, bytes: Vec<u8>, request: &Request<'_>) -> Result<Table, InputError> {
    let table = match bytes {
        bytes if is_workbook(&bytes) => workbook::read(file, &bytes, request),
        bytes => match decode(bytes) {
            text if gpx::is_gpx(&text) => gpx::read(file, &text),
            _ if request.sheet.is_some() => Err(InputError::new("a sheet is chosen, but this is not a workbook")
                .fix(format!("leave out {}", request.sheet_option))),
            text => split(file, text).and_then(|grid| Table::of(file.to_owned(), grid, request.is_name)),
        },
    };
    table.map_err(|error| error.at(&Place::named(file)))
}
