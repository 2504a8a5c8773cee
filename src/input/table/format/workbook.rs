//! Reads a sheet of an xlsx workbook, cell by cell, so that its declared size costs nothing.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use crate::input::InputError;
use crate::input::table::cell::quoted;
use crate::input::table::grid::{Grid, LIMIT_MB, MOST_COLUMNS, MOST_LINES};
use crate::input::table::split::{comment, tidy};
use crate::input::table::{Request, Table};

const MOST_BYTES: u64 = LIMIT_MB * 1_000_000;
const MOST_CELLS: usize = 50_000_000;
const MOST_PARTS: usize = 10_000;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// With no `sheet`, the only one that holds a table, or the only one with names that the caller knows.
pub(super) fn read(file: &str, bytes: &[u8], request: &Request<'_>) -> Result<Table, InputError> {
    let Request { sheet, sheet_option, is_name } = *request;
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets: Vec<_> = sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect();
    let choose = |cause: String| {
        let names: Vec<_> = sheets.iter().take(20).map(|(name, _)| quoted(name)).collect();
        InputError::new(cause).fix(format!("set {sheet_option} to one of {}", names.join(", ")))
    };
    let mut budget = Budget::default();
    let table = |name: &str, grid| {
        let table = Table::of(format!("{file}, sheet {}", quoted(name)), grid, is_name);
        table.map(|table| Table { sheet: Some(name.to_owned()), ..table })
    };
    if let Some(wanted) = sheet.map(str::trim) {
        let named = sheets.iter().find(|(name, _)| name.trim().to_lowercase() == wanted.to_lowercase());
        let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let (name, _) =
            named.or_else(numbered).ok_or_else(|| choose(format!("there is no sheet {}", quoted(wanted))))?;
        return table(name, grid(&mut workbook, name, &mut budget)?);
    }
    let (mut tables, mut failure) = (Vec::new(), None);
    for (name, _) in sheets.iter().filter(|(_, visible)| *visible) {
        match table(name, grid(&mut workbook, name, &mut budget)?) {
            Ok(table) => tables.push(table),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let (found, is_known) = (tables.len(), |table: &Table| table.headings().iter().any(|head| is_name(&head.name)));
    if tables.iter().any(is_known) {
        tables.retain(is_known);
    }
    match tables.pop() {
        Some(mut table) if tables.is_empty() => {
            let name = table.sheet().filter(|_| found > 1).map(quoted);
            table
                .layout
                .notes
                .extend(name.map(|name| format!("sheet {name} was read; {sheet_option} chooses another")));
            Ok(table)
        }
        Some(_) => Err(choose("several sheets hold a table".into())),
        None => Err(failure.unwrap_or_else(|| unreadable("it shows no sheet"))),
    }
}

fn unreadable(cause: impl Display) -> InputError {
    InputError::new(format!("this cannot be read as an xlsx workbook: {cause}")).fix("save it again as xlsx or as CSV")
}

fn too_large() -> InputError {
    InputError::new(format!(
        "the workbook is past the limit of {LIMIT_MB} MB unpacked, {MOST_CELLS} cells or {MOST_COLUMNS} columns"
    ))
    .fix("save only the sheet and the columns that are needed")
}

/// The declared sizes refuse most such files at once; unpacking catches those that lie.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), InputError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.len() > MOST_PARTS || archive.decompressed_size().is_some_and(|size| size > MOST_BYTES.into()) {
        return Err(too_large());
    }
    let mut left = MOST_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(unreadable)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// What all sheets have taken. Shared strings and far columns make more than the file holds.
#[derive(Default)]
struct Budget {
    bytes: u64,
    cells: usize,
}

fn grid(workbook: &mut Workbook<'_>, name: &str, budget: &mut Budget) -> Result<Grid, InputError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let (mut grid, mut cells, mut row) = (Grid::default(), Vec::<String>::new(), 0);
    let mut end_row = |row: u32, cells: &mut Vec<String>| {
        let is_comment = cells.first().is_some_and(|first| comment(first).is_some());
        grid.push(row as usize + 1, is_comment, cells.iter().map(|cell| tidy(cell)));
        cells.clear();
    };
    while let Some(cell) = reader.next_cell().map_err(unreadable)? {
        let Some(text) = text(cell.get_value()) else { continue };
        let (at, column) = (cell.get_position().0, cell.get_position().1 as usize);
        if at != row {
            end_row(row, &mut cells);
            row = at;
        }
        budget.bytes += text.len() as u64;
        budget.cells += (column + 1).saturating_sub(cells.len());
        if column >= MOST_COLUMNS || at as usize >= MOST_LINES || budget.bytes > MOST_BYTES || budget.cells > MOST_CELLS
        {
            return Err(too_large());
        }
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }
    end_row(row, &mut cells);
    Ok(grid)
}

/// A cell as a text file would have it.
fn text(value: &DataRef<'_>) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => {
            let text = format!("{number:?}");
            // A fourth decimal keeps 1.234 from being read as thousands.
            if text.split_once('.').is_some_and(|(_, rest)| rest.len() == 3 && !rest.contains('e')) {
                text + "0"
            } else {
                text.trim_end_matches(".0").to_owned()
            }
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(time) => match time.as_f64() {
            days if !(0.0..1e6).contains(&days) => "#NUM!".into(),
            days if time.is_duration() || days < 366.0 => {
                let ms = (days * 86_400_000.0).round() as u64;
                format!("{}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
            }
            days => {
                let (year, month, day, hour, minute, second, ms) = time.to_ymd_hms_milli();
                let date = format!("{year}-{month:02}-{day:02}");
                if days.fract() == 0.0 { date } else { format!("{date} {hour}:{minute:02}:{second:02}.{ms:03}") }
            }
        },
    })
}
