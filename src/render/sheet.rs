//! A table of data, whose cells are read from the result only as a format asks for them.

use std::borrow::Cow;
use std::ops::{BitAnd, BitOr, Deref};

use super::chart::Pen;
use super::thin;
use crate::units::{Dimension, UnitSystem};

/// Where a block or a column shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Media(u8);

impl Media {
    pub const TERMINAL: Self = Self(1);
    pub const PAGE: Self = Self(2);
    pub const BOOK: Self = Self(4);
    /// A CSV or an image of its own.
    pub const FILE: Self = Self(8);
    pub const ALL: Self = Self(15);

    pub(super) fn has(self, medium: Self) -> bool {
        self.0 & medium.0 != 0
    }
}

impl BitOr for Media {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Media {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Empty,
    Number(f64),
    Text(Cow<'static, str>),
}

impl From<Option<f64>> for Value {
    fn from(number: Option<f64>) -> Self {
        number.filter(|number| number.is_finite()).map_or(Self::Empty, Self::Number)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<&'static str> for Value {
    fn from(text: &'static str) -> Self {
        Self::Text(text.into())
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Head {
    /// With its unit: `peak_lining_c`.
    pub name: String,
    /// The same for people: `peak lining (°C)`.
    pub heading: String,
    pub figures: u32,
    pub media: Media,
    /// Whether its cells may be marked. A sheet that is thinned keeps the highs and lows of such columns.
    judged: bool,
}

type Read<'a, T, V> = Box<dyn Fn(usize, &T) -> V + Sync + 'a>;

/// Reads its cell from a row's number and content.
pub(crate) struct Column<'a, T> {
    pub head: Head,
    pub(super) read: Read<'a, T, Value>,
    marks: Read<'a, T, bool>,
}

impl<'a, T> Column<'a, T> {
    fn named(name: String, heading: String, read: Read<'a, T, Value>) -> Self {
        let head = Head { name, heading, figures: 7, media: Media::ALL, judged: false };
        Self { head, read, marks: Box::new(|_, _| false) }
    }

    /// Of text, or of numbers that need no unit.
    pub fn new<V: Into<Value>>(name: &str, read: impl Fn(&T) -> V + Sync + 'a) -> Self {
        Self::named(name.into(), name.into(), Box::new(move |_, row| read(row).into()))
    }

    /// `read` gives the SI value.
    pub fn quantity(
        stem: &str,
        of: Dimension,
        units: UnitSystem,
        read: impl Fn(&T) -> Option<f64> + Sync + 'a,
    ) -> Self {
        let unit = units.unit(of);
        let read = move |_: usize, row: &T| read(row).map(|si| unit.number_of(si)).into();
        Self::named(units.column(stem, of), units.heading(stem, of), Box::new(read))
    }

    /// From the row's number alone, which counts from 0.
    pub fn by_row(name: &str, read: impl Fn(usize) -> Value + Sync + 'a) -> Self {
        Self::named(name.into(), name.into(), Box::new(move |row, _| read(row)))
    }

    pub fn figures(mut self, figures: u32) -> Self {
        self.head.figures = figures;
        self
    }

    pub fn only_in(mut self, media: Media) -> Self {
        self.head.media = media;
        self
    }

    pub fn marked_if(mut self, marks: impl Fn(&T) -> bool + Sync + 'a) -> Self {
        (self.head.judged, self.marks) = (true, Box::new(move |_: usize, row: &T| marks(row)));
        self
    }
}

pub(crate) struct Sheet<'a> {
    /// Of its tab in a workbook, and its section of a page.
    pub(super) title: &'static str,
    /// Of its CSV.
    pub(super) stem: &'static str,
    pub(super) heads: Vec<Head>,
    pub(super) len: usize,
    /// By row and column, with whether it is marked.
    pub(super) cell: Box<dyn Fn(usize, usize) -> (Value, bool) + 'a>,
    pub(super) plot: Option<Plot>,
}

/// A workbook's own chart of some columns, which are given by their names.
pub(crate) struct Plot {
    pub title: &'static str,
    pub x: String,
    pub y_label: String,
    pub lines: Vec<(String, Pen)>,
    pub joined: bool,
}

impl<'a> Sheet<'a> {
    pub fn new<T: 'a>(
        [title, stem]: [&'static str; 2],
        columns: Vec<Column<'a, T>>,
        rows: impl Deref<Target = [T]> + 'a,
    ) -> Self {
        let (heads, len) = (columns.iter().map(|column| column.head.clone()).collect(), rows.len());
        let cell = move |row: usize, column: usize| {
            let Column { read, marks, .. } = &columns[column];
            (read(row, &rows[row]), marks(row, &rows[row]))
        };
        Self { title, stem, heads, len, cell: Box::new(cell), plot: None }
    }

    pub fn plotted(self, plot: Plot) -> Self {
        Self { plot: Some(plot), ..self }
    }

    pub(super) fn columns_in(&self, medium: Media) -> Vec<usize> {
        (0..self.heads.len()).filter(|column| self.heads[*column].media.has(medium)).collect()
    }

    /// At most `most` rows and, if any are left out, a sentence that says so.
    pub(super) fn thinned(&self, medium: Media, most: usize) -> (Vec<usize>, Option<String>) {
        let judged: Vec<_> = self.columns_in(medium).into_iter().filter(|column| self.heads[*column].judged).collect();
        let rows = thin::rows(self.len, most, judged.len(), |line, row| match (self.cell)(row, judged[line]) {
            (Value::Number(number), _) => Some(number),
            _ => None,
        });
        let [kept, all] = [rows.len(), self.len].map(|count| super::text::grouped(count as u64));
        let rest = if self.stem.is_empty() { String::new() } else { format!(" {}.csv has them all.", self.stem) };
        let note = (rows.len() < self.len)
            .then(|| format!("Thinned to {kept} of {all} rows, keeping the highs and lows.{rest}"));
        (rows, note)
    }
}
