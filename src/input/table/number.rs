//! Columns of numbers, with either decimal mark.

use super::Table;
use super::cell::Numeral;
use crate::input::InputError;

const SAMPLED_ROWS: usize = 1000;
/// What programs pad a short column with.
const PADDING: &[&str] = &["", "-", "na", "n/a", "#n/a", "nan", "null"];

#[derive(Debug)]
pub(crate) struct Numbers {
    /// One for each row; `None` for an empty cell, or a logger's `-`.
    pub values: Vec<Option<f64>>,
    /// The unit that the cells themselves carry, as in `5 %`; usually empty.
    pub symbol: String,
}

/// Whether some cell can only have a decimal point, and whether some cell can only have a decimal comma.
fn marks<'a>(cells: impl Iterator<Item = &'a str>) -> (bool, bool) {
    let numerals = cells.filter_map(Numeral::parse);
    numerals.fold((false, false), |(point, comma), cell| (point || cell.comma.is_none(), comma || cell.point.is_none()))
}

impl Table {
    /// A column's numbers. `1,234` is read as the rest of the column, or else of the table, shows.
    pub fn numbers(&self, column: usize) -> Result<Numbers, InputError> {
        if let Some(readings) = &self.readings {
            return Ok(Numbers { values: readings.values(column, &self.layout.data), symbol: String::new() });
        }
        let is_padding = |row: usize| PADDING.iter().any(|word| self.cell(row, column).eq_ignore_ascii_case(word));
        let end = (0..self.rows()).rfind(|&row| !is_padding(row)).map_or(0, |last| last + 1);
        let mut values = vec![None; self.rows()];
        let mut symbol = None;
        let mut shown = None;
        for (row, cell) in self.column(column).enumerate().take(end).filter(|(_, cell)| !["", "-"].contains(cell)) {
            let bad = |problem: &str| self.bad_cell(row, column, problem).fix("correct the cell, or empty it");
            let numeral = Numeral::parse(cell).ok_or_else(|| bad("is not a number"))?;
            if *symbol.get_or_insert(numeral.symbol) != numeral.symbol {
                return Err(bad("is not written like the numbers above it"));
            }
            values[row] = match (numeral.point, numeral.comma) {
                (Some(point), Some(comma)) if point != comma => match shown.get_or_insert_with(|| self.marks(column)) {
                    (true, false) => Some(point),
                    (false, true) => Some(comma),
                    (false, false) if cell.contains('.') => Some(point),
                    _ => {
                        return Err(self
                            .bad_cell(row, column, &format!("could be {point} or {comma}"))
                            .fix("save the file with one decimal mark and no thousands separator"));
                    }
                },
                (point, comma) => point.or(comma),
            };
        }
        Ok(Numbers { values, symbol: symbol.unwrap_or("").to_owned() })
    }

    fn marks(&self, column: usize) -> (bool, bool) {
        let own = marks(self.column(column));
        if own != (false, false) {
            return own;
        }
        let rows = (0..self.rows()).step_by(self.rows() / SAMPLED_ROWS + 1);
        marks(rows.flat_map(|row| self.value_columns().iter().map(move |&column| self.cell(row, column))))
    }
}
