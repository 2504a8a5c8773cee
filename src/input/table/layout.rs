//! Tells the header, the data and the rest apart.

use super::cell::{is_value, quoted};
use super::grid::{Grid, line_place};
use super::split::split_names;
use crate::input::InputError;

const SAMPLED_ROWS: usize = 500;
/// How far above the data the names may be.
const HEADER_ROWS: usize = 20;
/// How many rows of bare values a preamble may have.
const STRAY_ROWS: usize = 4;
const TOTALS: &[&str] =
    &["total", "totals", "sum", "summe", "gesamt", "somme", "suma", "mean", "average", "mittelwert", "moyenne"];

/// What stands above a column.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Heading {
    pub name: String,
    /// The column's cells in further header rows: a unit, a source.
    pub details: Vec<String>,
}

impl Heading {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), details: Vec::new() }
    }
}

#[derive(Debug)]
pub(super) struct Layout {
    pub headings: Vec<Heading>,
    pub value_columns: Vec<usize>,
    /// Whether each column has anything in it.
    pub filled: Vec<bool>,
    /// The grid's rows that hold data.
    pub data: Vec<u32>,
    pub notes: Vec<String>,
}

impl Layout {
    /// Of a grid that holds nothing but values.
    pub fn plain(headings: Vec<Heading>, grid: &Grid, notes: Vec<String>) -> Self {
        let (value_columns, data) = ((0..headings.len()).collect(), (0..grid.rows() as u32).collect());
        Self { filled: vec![true; headings.len()], headings, value_columns, data, notes }
    }

    pub fn find(file: &str, grid: &Grid, is_name: &dyn Fn(&str) -> bool) -> Result<Self, InputError> {
        let body = Body { grid, columns: value_columns(grid) };
        let start = body.start().ok_or_else(|| no_rows(file, grid))?;
        let header = body.header(start, is_name);
        // Values between the names and the first whole row are a damaged row, not more header.
        let is_damaged = |row: &usize| !grid.is_comment(*row) && body.has_value(*row);
        let start = header.as_ref().and_then(|(row, _)| (row + 1..start).find(is_damaged)).unwrap_or(start);
        let (data, mut left_out) = body.data(start);
        // With no header between them, a preamble's last row could be the data's first.
        let could_be_data =
            |row: usize| body.is_data(row) || (header.is_none() && row + 1 == start && is_damaged(&row));
        let strays = (0..start).filter(|&row| could_be_data(row) && grid.filled(row).count() > 1);
        left_out.splice(0..0, strays);

        let width = data.iter().map(|&row| grid.width(row as usize)).max().unwrap_or(0);
        let mut filled = vec![false; width];
        for &row in &data {
            filled.iter_mut().zip(grid.cells(row as usize)).for_each(|(filled, cell)| *filled |= !cell.is_empty());
        }
        let mut headings = vec![Heading::default(); width];
        if let Some((names_row, names)) = &header {
            body.check_widths(file, &data, names.len())?;
            for (heading, name) in headings.iter_mut().zip(names) {
                heading.name = name.split_whitespace().collect::<Vec<_>>().join(" ");
            }
            for row in names_row + 1..start {
                for (heading, detail) in headings.iter_mut().zip(body.header_cells(row, start)) {
                    heading.details.extend(Some(detail).filter(|detail| !detail.is_empty()));
                }
            }
        }
        body.check_gaps(file, &data)?;
        Ok(Self {
            headings,
            value_columns: body.columns,
            filled,
            data,
            notes: note(grid, &left_out).into_iter().collect(),
        })
    }
}

/// A table of two columns has none if its times are in a form that is not known.
fn no_rows(file: &str, grid: &Grid) -> InputError {
    let is_sample = |&row: &usize| {
        grid.width(row) == 2 && grid.cell(row, 0).contains(|c: char| c.is_ascii_digit()) && is_value(grid.cell(row, 1))
    };
    let mut samples = (0..grid.rows()).filter(is_sample);
    match (samples.next(), samples.next()) {
        (Some(row), Some(_)) => {
            InputError::new(format!("{} is not a number, or a time in a known form", quoted(grid.cell(row, 0))))
                .at(&line_place(file, grid.line(row)))
                .fix("write times as 2024-03-01 13:05:09, or in seconds")
        }
        _ => InputError::new("the file has no rows of numbers")
            .fix("give a table with one sample in each row, its cells separated by commas, semicolons or tabs"),
    }
}

/// The columns in which most cells are values, judged on rows from all over the file.
fn value_columns(grid: &Grid) -> Vec<usize> {
    let spread = (0..grid.rows()).step_by(grid.rows() / SAMPLED_ROWS + 1);
    let mut votes: Vec<i64> = Vec::new();
    for row in spread.filter(|&row| !grid.is_comment(row)) {
        // A preamble's "Laps,3" has no vote.
        let values = grid.filled(row).filter(|cell| is_value(cell)).count();
        if values >= 2 || values == grid.filled(row).count() || is_value(grid.cell(row, 0)) {
            votes.resize(votes.len().max(grid.width(row)), 0);
            for (vote, cell) in votes.iter_mut().zip(grid.cells(row)).filter(|(_, cell)| !cell.is_empty()) {
                *vote += if is_value(cell) { 2 } else { -1 };
            }
        }
    }
    (0..votes.len()).filter(|&column| votes[column] > 0).collect()
}

fn note(grid: &Grid, left_out: &[usize]) -> Option<String> {
    let &first = left_out.first()?;
    let (line, text) = (grid.line(first), quoted(&grid.filled(first).collect::<Vec<_>>().join(" ")));
    Some(match left_out.len() - 1 {
        0 => format!("line {line} ({text}) is not a row of data and was left out"),
        more => format!("line {line} ({text}) and {more} more are not rows of data and were left out"),
    })
}

struct Body<'a> {
    grid: &'a Grid,
    columns: Vec<usize>,
}

impl Body<'_> {
    /// The row's filled cells in the columns of values.
    fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        let inside = self.columns.iter().take_while(move |&&column| column < self.grid.width(row));
        inside.map(move |&column| self.grid.cell(row, column)).filter(|cell| !cell.is_empty())
    }

    fn is_data(&self, row: usize) -> bool {
        !self.grid.is_comment(row) && self.cells(row).next().is_some_and(is_value)
    }

    fn has_value(&self, row: usize) -> bool {
        self.cells(row).any(is_value)
    }

    fn is_names(&self, row: usize) -> bool {
        !self.has_value(row) && self.cells(row).count() >= self.columns.len()
    }

    /// The first row of data.
    fn start(&self) -> Option<usize> {
        let rows = self.grid.rows();
        let is_full = |row: &usize| self.is_data(*row) && self.cells(*row).count() >= self.columns.len().min(2);
        let mut first = (0..rows).find(is_full)?;
        if !(0..first).any(|row| self.is_names(row)) {
            let names = (first..rows).take(HEADER_ROWS).find(|&row| self.is_names(row) && !self.grid.is_comment(row));
            let is_preamble =
                |names: &usize| (first..*names).filter(is_full).count() <= STRAY_ROWS.min(rows - names - 1);
            first = names.filter(is_preamble).and_then(|names| (names..rows).find(is_full)).unwrap_or(first);
        }
        Some((0..first).rev().take_while(|&row| self.is_data(row)).last().unwrap_or(first))
    }

    fn header_cells(&self, row: usize, start: usize) -> Vec<String> {
        let mut filled = self.grid.filled(row);
        let count = self.grid.filled(start).count();
        let whole = filled.next().filter(|cell| filled.next().is_none() && *cell == self.grid.cell(row, 0));
        let names = whole.and_then(|text| split_names(text, count));
        names.unwrap_or_else(|| self.grid.cells(row).map(str::to_owned).collect())
    }

    /// The row of names: it spans the data, and has the most names that the caller knows.
    fn header(&self, start: usize, is_name: &dyn Fn(&str) -> bool) -> Option<(usize, Vec<String>)> {
        let candidates = (start.saturating_sub(HEADER_ROWS)..start).filter_map(|row| {
            let cells = self.header_cells(row, start);
            let over_values = || self.columns.iter().filter_map(|&column| cells.get(column));
            let filled = over_values().filter(|cell| cell.contains(char::is_alphanumeric)).count();
            let words = over_values().filter(|cell| cell.contains(char::is_alphabetic) && !is_value(cell)).count();
            let known = over_values().filter(|cell| is_name(cell) && !is_value(cell)).count().min(2);
            let was_cut = cells.len() > self.grid.filled(row).count() && self.grid.filled(row).count() == 1;
            // "Top speed,120" is a preamble's key and value.
            let is_setting = filled == 2 && words == 1;
            let spans = filled * 2 > self.columns.len() && !is_setting && (known > 0 || (words == filled && !was_cut));
            // Known names lie near the data; unknown ones lie above their units.
            let order = if known > 0 { row } else { start - row };
            (spans || known == 2).then_some(((known, words, order), row, cells))
        });
        candidates.max_by_key(|(score, ..)| *score).map(|(_, row, cells)| (row, cells))
    }

    /// The rows of data, damaged ones included, and the rows of text among and below them.
    fn data(&self, start: usize) -> (Vec<u32>, Vec<usize>) {
        let grid = self.grid;
        let label = |row: usize| grid.filled(row).next().unwrap_or("");
        let is_total =
            |row: usize| TOTALS.iter().any(|word| label(row).trim_end_matches(':').eq_ignore_ascii_case(word));
        let is_words = |row: usize| {
            let lone = grid.filled(row).count() == 1;
            let numeric = label(row).starts_with(|c: char| c.is_ascii_digit() || c == '#');
            !numeric || (lone && label(row).chars().filter(|c| c.is_alphabetic()).count() > 3)
        };
        let last = (start..grid.rows()).rfind(|&row| self.is_data(row) && !is_total(row)).unwrap_or(start);
        let is_repeat = |row: usize| {
            (start.saturating_sub(HEADER_ROWS)..start).any(|above| grid.filled(above).eq(grid.filled(row)))
        };
        let (mut data, mut left_out) = (Vec::new(), Vec::new());
        for row in (start..grid.rows()).filter(|&row| !grid.is_comment(row)) {
            if row <= last && self.is_data(row) {
                data.push(row as u32);
            } else if is_repeat(row) || !grid.filled(row).any(|cell| cell.contains(char::is_alphanumeric)) {
                continue;
            } else if is_words(row) && (row > last || grid.filled(row).count() == 1) {
                left_out.push(row);
            } else {
                data.push(row as u32);
            }
        }
        (data, left_out)
    }

    /// Numbers beyond the last name mean that the cells are not under their names.
    fn check_widths(&self, file: &str, data: &[u32], names: usize) -> Result<(), InputError> {
        let overflows = |row: &u32| self.grid.cells(*row as usize).skip(names).any(is_value);
        match data.iter().find(|row| overflows(row)) {
            Some(&row) if self.grid.loose || data.iter().all(overflows) => {
                let cells = self.grid.width(row as usize);
                Err(InputError::new(format!("the row has {cells} cells, but the header has {names} names"))
                    .at(&line_place(file, self.grid.line(row as usize)))
                    .fix("name every column; if numbers or dates hold commas, separate the cells with semicolons"))
            }
            _ => Ok(()),
        }
    }

    /// Between spaces, nothing shows which cell of a short row is the empty one.
    fn check_gaps(&self, file: &str, data: &[u32]) -> Result<(), InputError> {
        let is_short = |row: &usize| (2..self.columns.len()).contains(&self.cells(*row).count());
        match data.iter().map(|&row| row as usize).find(|row| self.grid.aligned && is_short(row)) {
            Some(row) => Err(InputError::new("the row lacks a value, and spaces do not show in which column")
                .at(&line_place(file, self.grid.line(row)))
                .fix("fill the gap, or separate the cells with commas, semicolons or tabs")),
            None => Ok(()),
        }
    }
}
