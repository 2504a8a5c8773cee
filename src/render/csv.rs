//! CSV as spreadsheets read it: one header row, plain numbers, and text that stays text.

use std::borrow::Cow;
use std::io::{self, Write};

use super::document::Document;
use super::format::Format;
use super::sheet::{Column, Media, Value};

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
        let (columns, mut bytes) = (sheet.columns_in(Media::FILE), Vec::new());
        let cell = |row, column| (sheet.cell)(row, column).0;
        // A column that starts with a number holds none of a user's text, unless the sheet is short.
        let mut texts = columns.iter().filter(|i| sheet.len < 10_000 || !matches!(cell(0, **i), Value::Number(_)));
        let is_wide = |&i: &usize| (0..sheet.len).any(|row| matches!(cell(row, i), Value::Text(it) if !it.is_ascii()));
        file.write_all(&self.header(columns.iter().map(|i| sheet.heads[*i].name.as_str()), texts.any(is_wide)))?;
        for row in 0..sheet.len {
            self.line(columns.iter().map(|&i| (cell(row, i), sheet.heads[i].figures)), &mut bytes);
            file.write_all(&bytes)?;
            bytes.clear();
        }
        Ok(())
    }
}

impl Csv {
    /// `is_wide` says whether the rows have text beyond ASCII.
    pub fn header<'a>(self, names: impl Iterator<Item = &'a str>, is_wide: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.line(names.map(|name| (name.to_owned().into(), 0)), &mut bytes);
        if is_wide || !bytes.is_ascii() { [BYTE_ORDER_MARK, &bytes].concat() } else { bytes }
    }

    /// A part of a table that is too long to be held as a sheet.
    pub fn lines<T>(self, columns: &[Column<'_, T>], rows: &[T]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            self.line(columns.iter().map(|column| ((column.read)(i, row), column.head.figures)), &mut bytes);
        }
        bytes
    }

    /// Each value comes with its significant figures. A number needs no quotes, so only text is looked through.
    fn line(self, cells: impl Iterator<Item = (Value, u32)>, out: &mut Vec<u8>) {
        let (separator, point) = if self.semicolons { (';', b',') } else { (',', b'.') };
        for (i, (value, figures)) in cells.enumerate() {
            out.extend((i > 0).then_some(separator as u8));
            match value {
                Value::Empty => {}
                Value::Number(number) => write_number(number, figures, point, out),
                Value::Text(text) if text.contains([separator, '"']) => {
                    out.extend(format!("\"{}\"", inert(&text).replace('"', "\"\"")).bytes())
                }
                Value::Text(text) => out.extend(inert(&text).bytes()),
            }
        }
        out.push(b'\n');
    }
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Line
/// breaks go too, so that a row is always one line.
fn inert(text: &str) -> Cow<'_, str> {
    let text: Cow<'_, str> =
        if text.contains(char::is_control) { text.replace(char::is_control, " ").into() } else { text.into() };
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}").into() } else { text }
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
        let mut line = Vec::new();
        Csv { semicolons: false }.line(cells.map(|cell| (cell, 7)), &mut line);
        let expected = "254.1772,-0.0004245491,1422921,123456789,100,0,100,,'=1+1,' @x,\"a,\"\"b\"\" c\"\n";
        assert_eq!(String::from_utf8(line).unwrap(), expected);
    }
}
