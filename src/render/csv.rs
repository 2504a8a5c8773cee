//! CSV as spreadsheets read it: one header row, plain numbers, and text that stays text.

use std::io::{self, Write};

use super::document::Document;
use super::format::Format;
use super::sheet::{Column, Media, Value};
use super::text::printable;

/// Without this mark, Excel reads UTF-8 as the local code page. Other readers trip on it, so a file
/// has it only if it needs it.
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Debug, Clone, Copy)]
pub(crate) struct Csv {
    /// With decimal commas.
    pub semicolons: bool,
}

impl Format for Csv {
    fn applies(&self, document: &Document<'_>, stem: &str) -> bool {
        document.sheet(stem).is_some()
    }

    fn write(&self, document: &Document<'_>, stem: &str, file: &mut dyn Write) -> io::Result<()> {
        let Some(sheet) = document.sheet(stem) else { return Ok(()) };
        let columns = sheet.columns_in(Media::FILE);
        let cell = |row, column| (sheet.cell)(row, column).0;
        // A column that starts with a number holds none of a user's text, unless the sheet is short.
        let mut texts = columns.iter().filter(|i| sheet.len < 10_000 || !matches!(cell(0, **i), Value::Number(_)));
        let is_wide = |&i: &usize| (0..sheet.len).any(|row| matches!(cell(row, i), Value::Text(it) if !it.is_ascii()));
        file.write_all(&self.header(columns.iter().map(|i| sheet.heads[*i].name.as_str()), texts.any(is_wide)))?;
        self.rows((0..sheet.len).map(|row| columns.iter().map(move |&i| (cell(row, i), sheet.heads[i].figures))), file)
    }
}

impl Csv {
    /// `is_wide` says whether the rows have text beyond ASCII.
    pub fn header<'a>(self, names: impl Iterator<Item = &'a str>, is_wide: bool) -> Vec<u8> {
        let bytes = self.in_memory([names.map(|name| (name.to_owned().into(), 0))]);
        if is_wide || !bytes.is_ascii() { [BYTE_ORDER_MARK, &bytes].concat() } else { bytes }
    }

    /// A part of a table that is too long to be held as a sheet.
    pub fn lines<T>(self, columns: &[Column<'_, T>], rows: &[T]) -> Vec<u8> {
        let cells = |(i, row)| columns.iter().map(move |column| ((column.read)(i, row), column.head.figures));
        self.in_memory(rows.iter().enumerate().map(cells))
    }

    fn in_memory(self, rows: impl IntoIterator<Item = impl Iterator<Item = (Value, u32)>>) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing into memory cannot fail.
        let _ = self.rows(rows, &mut bytes);
        bytes
    }

    /// Each value comes with its significant figures.
    fn rows(
        self,
        rows: impl IntoIterator<Item = impl Iterator<Item = (Value, u32)>>,
        out: impl Write,
    ) -> io::Result<()> {
        let (separator, point) = if self.semicolons { (b';', b',') } else { (b',', b'.') };
        let (mut writer, mut cell) = (csv::WriterBuilder::new().delimiter(separator).from_writer(out), Vec::new());
        for row in rows {
            for (value, figures) in row {
                cell.clear();
                match value {
                    Value::Empty => {}
                    Value::Number(number) => write_number(number, figures, point, &mut cell),
                    Value::Text(text) => cell.extend(inert(&text).bytes()),
                }
                writer.write_field(&cell).map_err(cause)?;
            }
            writer.write_record(None::<&[u8]>).map_err(cause)?;
        }
        writer.flush()
    }
}

/// With its kind, which tells a full disk from a file that is open.
fn cause(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        kind => io::Error::other(format!("{kind:?}")),
    }
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Line
/// breaks go too, so that a row is always one line.
fn inert(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

/// To `figures` significant figures and at most 12 decimals, with no exponent.
fn write_number(value: f64, figures: u32, point: u8, out: &mut Vec<u8>) {
    const POWERS: [f64; 13] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
    let (size, enough) = (value.abs(), POWERS[figures as usize - 1]);
    if size >= 1e18 {
        return out.extend(format!("{value:.0}").bytes());
    }
    let mut decimals = POWERS.iter().position(|power| size * power >= enough).unwrap_or(POWERS.len() - 1);
    let mut whole = (size * POWERS[decimals] + 0.5) as u64;
    while decimals > 0 && whole.is_multiple_of(10) {
        (whole, decimals) = (whole / 10, decimals - 1);
    }
    if value < 0.0 && whole > 0 {
        out.push(b'-');
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(whole).as_bytes();
    let (integer, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    out.extend_from_slice(if integer.is_empty() { b"0" } else { integer });
    if decimals > 0 {
        out.push(point);
        out.extend(std::iter::repeat_n(b'0', decimals - fraction.len()));
        out.extend_from_slice(fraction);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_plain_and_text_is_never_a_formula() {
        let numbers =
            [254.177_249, -0.000_424_549_12, 1_422_920.7, 123_456_789.0, 99.999_999_9, -1e-14, 100.0, f64::NAN];
        let cells =
            numbers.map(|number| Some(number).into()).into_iter().chain(["=1+1", " @x", "a,\"b\"\nc"].map(Value::from));
        let line = Csv { semicolons: false }.in_memory([cells.map(|cell| (cell, 7))]);
        let expected = "254.1772,-0.0004245491,1422921,123456789,100,0,100,,'=1+1,' @x,\"a,\"\"b\"\" c\"\n";
        assert_eq!(String::from_utf8(line).unwrap(), expected);
    }
}
