//! Named columns, from files as people save them. Nothing here knows what a column means.
//!
//! [`format`] picks a file's reader. [`split`] cuts text into a grid of cells, [`layout`] finds the header and the
//! data in a grid, and [`number`] and [`clock`] read a column. A logger's own format skips the text, and
//! gives [`readings`].

mod cell;
mod clock;
mod format;
mod grid;
mod layout;
mod listing;
mod long;
mod number;
mod readings;
mod split;
mod stamp;
#[cfg(test)]
mod tests;
mod words;

use super::{InputError, Place, nearest};
use cell::quoted;
pub(crate) use clock::TwoParts;
pub(crate) use format::{load, parse};
use grid::{Grid, line_place};
use layout::{Heading, Layout};
pub(crate) use listing::Listed;
use listing::name_and_unit;
pub(crate) use long::LongForm;
use readings::Readings;

/// What the caller wants of a file.
pub(crate) struct Request<'a> {
    pub sheet: Option<&'a str>,
    /// What messages call the option that chooses the sheet.
    pub sheet_option: &'a str,
    /// Knows the names that the caller expects, which tell the header from a title.
    pub is_name: &'a dyn Fn(&str) -> bool,
}

/// Data rows under their headings. Rows and columns count from zero.
#[derive(Debug)]
pub(crate) struct Table {
    file: String,
    sheet: Option<String>,
    grid: Grid,
    /// In place of the grid.
    readings: Option<Readings>,
    layout: Layout,
    /// Whether the format says that the rows are points along a road, under `latitude` and `longitude`.
    pub is_track: bool,
    /// Such as "GPX". None for text and workbooks.
    pub format: Option<&'static str>,
}

impl Table {
    fn new(file: String, grid: Grid, layout: Layout) -> Self {
        Self { file, sheet: None, grid, readings: None, layout, is_track: false, format: None }
    }

    /// For a grid that may hold a title, a header and remarks beside its data.
    fn of(file: String, grid: Grid, is_name: &dyn Fn(&str) -> bool) -> Result<Self, InputError> {
        let layout = Layout::find(&file, &grid, is_name).map_err(|error| error.at(&Place::named(&file)))?;
        Ok(Self::new(file, grid, layout))
    }

    /// The sheet's name, if the file is a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// Adds to a heading what the file's format says of it.
    pub fn explain(&mut self, column: usize, detail: &str) {
        if let Some(heading) = self.layout.headings.get_mut(column) {
            heading.details.push(detail.to_owned());
        }
    }

    pub fn rows(&self) -> usize {
        self.layout.data.len()
    }

    /// One for each column; the names are empty if the file has no header.
    pub fn headings(&self) -> &[Heading] {
        &self.layout.headings
    }

    pub fn has_header(&self) -> bool {
        self.headings().iter().any(|heading| !heading.name.is_empty())
    }

    /// The columns that mostly hold numbers, clock times or dates.
    pub fn value_columns(&self) -> &[usize] {
        &self.layout.value_columns
    }

    pub fn is_empty(&self, column: usize) -> bool {
        self.layout.filled.get(column) != Some(&true)
    }

    /// The lines that were left out, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.layout.notes
    }

    /// Trimmed; empty past the end of a short row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.layout.data.get(row).map_or("", |&row| match &self.readings {
            Some(readings) => readings.cell(row as usize, column),
            None => self.grid.cell(row as usize, column),
        })
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        (0..self.rows()).map(move |row| self.cell(row, column))
    }

    /// In a binary file, the row's number from 1.
    pub fn line(&self, row: usize) -> usize {
        self.layout.data.get(row).map_or(0, |&row| match &self.readings {
            Some(readings) => readings.line(row as usize),
            None => self.grid.line(row as usize),
        })
    }

    pub fn place(&self) -> Place {
        Place::named(&self.file)
    }

    pub fn place_of(&self, row: usize) -> Place {
        if self.readings.as_ref().is_some_and(|readings| !readings.has_lines()) {
            // Such a table starts with its time.
            return Place::named(format_args!("{}, row {}, at {} s", self.file, self.line(row), self.cell(row, 0)));
        }
        line_place(&self.file, self.line(row))
    }

    /// For a message: `column 2 ("speed")`.
    pub fn describe(&self, column: usize) -> String {
        match self.headings().get(column).filter(|heading| !heading.name.is_empty()) {
            Some(heading) => format!("column {} ({})", column + 1, quoted(&heading.name)),
            None => format!("column {}", column + 1),
        }
    }

    pub fn describe_all(&self, columns: &[usize]) -> String {
        const SHOWN: usize = 20;
        let shown: Vec<_> = columns.iter().take(SHOWN).map(|&column| self.describe(column)).collect();
        shown.join(", ") + if columns.len() > SHOWN { " and more" } else { "" }
    }

    /// The column that a user means by a number from 1, or by a name with or without its unit.
    pub fn find(&self, wanted: &str) -> Result<usize, InputError> {
        let names: Vec<_> = self.headings().iter().map(|heading| heading.name.to_lowercase()).collect();
        let name = wanted.trim().to_lowercase();
        let own = format::VBOX_NAMES.iter().find(|(own, _)| self.format == Some("VBOX") && *own == name);
        let name = own.map_or(name, |(_, shared)| (*shared).to_owned());
        if let Some(number) = name.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number)) {
            return Ok(number - 1);
        }
        let stems: [fn(&str) -> &str; 3] =
            [|all| all, |all| name_and_unit(all).0, |all| all.split(['(', '[', ',']).next().unwrap_or(all)];
        let matching = |stem: fn(&str) -> &str| -> Vec<usize> {
            (0..names.len()).filter(|&i| !name.is_empty() && stem(&names[i]).trim() == name).collect()
        };
        let found = stems.into_iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
        let error = match found[..] {
            [column] => return Ok(column),
            [] => {
                let close = nearest(&name, names.iter().map(String::as_str));
                let close = close.map(|close| format!("did you mean {}? ", quoted(close))).unwrap_or_default();
                let all = self.describe_all(self.value_columns());
                InputError::new(format!("there is no column {}", quoted(wanted)))
                    .fix(format!("{close}give the name or the number of one of {all}"))
            }
            _ => InputError::new(format!("several columns have that name: {}", self.describe_all(&found)))
                .fix("give the column's number"),
        };
        Err(error.at(&self.place()))
    }

    /// An error about one cell: `"x" in column 2 ("speed") {problem}`.
    pub fn bad_cell(&self, row: usize, column: usize, problem: &str) -> InputError {
        InputError::new(format!("{} in {} {problem}", quoted(self.cell(row, column)), self.describe(column)))
            .at(&self.place_of(row))
    }
}
