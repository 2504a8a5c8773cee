//! A CSV's columns in memory, unrounded.

use super::document::{Block, Document};
use super::sheet::{Column, Media, Value};

/// The cells of one column of an [`Answer`](crate::Answer)'s table.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// In the unit that the column's name ends with. An empty cell is NaN.
    Numbers(Vec<f64>),
    /// For a column with text in any cell.
    Texts(Vec<String>),
}

impl Values {
    fn push(&mut self, value: Value) {
        let text = |number: f64| if number.is_nan() { String::new() } else { number.to_string() };
        match (&mut *self, value) {
            (Self::Numbers(numbers), Value::Empty) => numbers.push(f64::NAN),
            (Self::Numbers(numbers), Value::Number(number)) => numbers.push(number),
            (Self::Numbers(numbers), Value::Text(new)) => {
                *self = Self::Texts(numbers.iter().copied().map(text).chain([new.into_owned()]).collect());
            }
            (Self::Texts(texts), Value::Empty) => texts.push(String::new()),
            (Self::Texts(texts), Value::Number(number)) => texts.push(text(number)),
            (Self::Texts(texts), Value::Text(new)) => texts.push(new.into_owned()),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// Of its CSV.
    pub stem: &'static str,
    pub columns: Vec<(String, Values)>,
}

impl Table {
    /// With no rows yet.
    pub fn new<T>(stem: &'static str, columns: &[Column<'_, T>]) -> Self {
        let empty = |column: &Column<'_, T>| (column.head.name.clone(), Values::Numbers(Vec::new()));
        Self { stem, columns: columns.iter().map(empty).collect() }
    }

    /// `columns` are those that it was made with.
    pub fn extend<T>(&mut self, columns: &[Column<'_, T>], rows: &[T]) {
        for ((_, values), column) in self.columns.iter_mut().zip(columns) {
            rows.iter().enumerate().for_each(|(i, row)| values.push((column.read)(i, row)));
        }
    }

    /// One for each sheet that has a CSV.
    pub fn all_of(document: &Document<'_>) -> Vec<Self> {
        let table = |block: &Block<'_>| {
            let Block::Sheet(sheet) = block else { return None };
            let column = |i: usize| {
                let mut values = Values::Numbers(Vec::with_capacity(sheet.len));
                (0..sheet.len).for_each(|row| values.push((sheet.cell)(row, i).0));
                (sheet.heads[i].name.clone(), values)
            };
            let columns = sheet.columns_in(Media::FILE).into_iter().map(column);
            (!sheet.stem.is_empty()).then(|| Self { stem: sheet.stem, columns: columns.collect() })
        };
        document.blocks_in(Media::FILE).filter_map(table).collect()
    }
}
