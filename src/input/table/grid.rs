//! Rows of cells in one buffer, at four bytes a cell beyond their text.

use crate::input::Place;

pub(super) const LIMIT_MB: u64 = 500;
pub(super) const MOST_LINES: usize = 10_000_000;
pub(super) const MOST_COLUMNS: usize = 1000;

/// The limit on a file's size keeps every offset within `u32`.
#[derive(Debug, Default)]
pub(super) struct Grid {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    rows: Vec<Row>,
    /// Whether the separator also occurs inside numbers and names, so that cells can slip sideways.
    pub loose: bool,
    /// Whether an empty cell leaves no mark, as between runs of spaces.
    pub aligned: bool,
}

#[derive(Debug)]
struct Row {
    line: u32,
    first: u32,
    width: u16,
    comment: bool,
}

impl Grid {
    /// Adds a row, unless all its cells are empty.
    pub fn push<'a>(&mut self, line: usize, comment: bool, cells: impl Iterator<Item = &'a str>) {
        let (first, length) = (self.ends.len(), self.text.len());
        for cell in cells {
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
        }
        if self.text.len() == length {
            self.ends.truncate(first);
        } else {
            let width = (self.ends.len() - first) as u16;
            self.rows.push(Row { line: line as u32, first: first as u32, width, comment });
        }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].line as usize
    }

    pub fn is_comment(&self, row: usize) -> bool {
        self.rows[row].comment
    }

    pub fn width(&self, row: usize) -> usize {
        self.rows[row].width.into()
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let index = self.rows[row].first as usize + column;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> {
        self.cells(row).filter(|cell| !cell.is_empty())
    }
}

pub(super) fn line_place(file: &str, line: usize) -> Place {
    Place::named(format_args!("{file}, line {line}"))
}
