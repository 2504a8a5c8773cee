//! Tables whose cells may all be text. Only the names tell where such a table begins, and no row under them is left out.

use std::path::Path;

use super::Table;
use super::format::{is_workbook, load};
use super::layout::{Heading, Layout};
use super::split::{split_by, tidy};
use crate::input::{InputError, Place, decode};

/// How far down the names may be.
const TITLE_ROWS: usize = 30;
const SAMPLED_CELLS: usize = 30;

impl Table {
    /// The header is the row with the most cells that `is_name` knows, or else the first.
    pub fn load_words(path: &Path, is_name: &dyn Fn(&str) -> bool) -> Result<Self, InputError> {
        let (file, place) = (path.display().to_string(), Place::named(path.display()));
        let bytes = load(path)?;
        if is_workbook(&bytes) {
            return Err(InputError::new("this is a workbook").at(&place).fix("save the sheet as CSV"));
        }
        let names =
            |cells: &mut dyn Iterator<Item = &str>| cells.take(SAMPLED_CELLS).filter(|cell| is_name(cell)).count();
        let separator = |text: &str| {
            let score = |separator: &u8| {
                let in_line = |line: &str| {
                    let count = names(&mut line.split(char::from(*separator)).map(tidy));
                    (count, count > 0 && line.as_bytes().contains(separator))
                };
                text.lines().take(TITLE_ROWS).map(in_line).max()
            };
            b",|;\t".iter().copied().max_by_key(score).unwrap_or(b',')
        };
        let grid = split_by(&file, decode(bytes), separator).map_err(|error| error.at(&place))?;
        let rows: Vec<_> = (0..grid.rows()).filter(|&row| !grid.is_comment(row)).collect();
        let header = rows.iter().copied().take(TITLE_ROWS).rev().max_by_key(|&row| names(&mut grid.cells(row)));
        let header =
            header.ok_or_else(|| InputError::new("the file is empty").at(&place).fix("give a header and rows"))?;
        // A first cell such as "#1" is a name, unless the line has no other cells.
        let is_data = |&row: &usize| {
            !grid.is_comment(row) || grid.width(header) > 1 && grid.filled(row).count() == grid.filled(header).count()
        };
        let data: Vec<_> = (header + 1..grid.rows()).filter(is_data).collect();
        let width = data.iter().chain([&header]).map(|&row| grid.width(row)).max().unwrap_or(0);
        let heading = |column| Heading::new(grid.cell(header, column));
        let layout = Layout {
            headings: (0..width).map(heading).collect(),
            value_columns: (0..width).collect(),
            filled: (0..width).map(|column| data.iter().any(|&row| !grid.cell(row, column).is_empty())).collect(),
            data: data.into_iter().map(|row| row as u32).collect(),
            notes: Vec::new(),
        };
        let table = Self::new(file, grid, layout);
        for column in (0..width).filter(|&column| table.headings()[column].name.is_empty()) {
            if let Some(row) = table.column(column).position(|cell| !cell.is_empty()) {
                let fix = "name the column, or quote any cell that holds the separator";
                return Err(table.bad_cell(row, column, "has no heading").fix(fix));
            }
        }
        Ok(table)
    }

    /// For a table whose first row turns out to hold units.
    pub fn without_first_row(mut self) -> Self {
        self.layout.data.drain(..self.rows().min(1));
        self
    }
}
