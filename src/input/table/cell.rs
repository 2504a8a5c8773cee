//! What the text of one cell is.

use super::stamp::Stamp;

const LONGEST_NUMBER: usize = 64;
const LONGEST_SYMBOL: usize = 6;
const GROUP_MARKS: [char; 6] = [' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// A cell read with a decimal point and with a decimal comma. At least one reading holds.
pub(super) struct Numeral<'a> {
    pub point: Option<f64>,
    pub comma: Option<f64>,
    pub symbol: &'a str,
}

impl<'a> Numeral<'a> {
    pub fn parse(cell: &'a str) -> Option<Self> {
        if cell.len() > LONGEST_NUMBER {
            return None;
        }
        let digits = cell.trim_end_matches(|c: char| c.is_alphabetic() || "%‰°/".contains(c));
        let (digits, symbol) = (digits.trim_end(), &cell[digits.len()..]);
        let (point, comma) = (read(digits, '.', ','), read(digits, ',', '.'));
        (symbol.len() <= LONGEST_SYMBOL && point.or(comma).is_some()).then_some(Self { point, comma, symbol })
    }
}

fn read(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let finite = |text: &str| text.parse::<f64>().ok().filter(|number| number.is_finite());
    if text.is_ascii() && !text.contains([',', ' ', '\'']) && (decimal == '.' || !text.contains('.')) {
        return finite(text);
    }
    let (whole, rest) = text.split_at(text.find([decimal, 'e', 'E']).unwrap_or(text.len()));
    let is_mark = |c: char| c == thousands || GROUP_MARKS.contains(&c);
    let mut groups = whole.trim_start_matches(['-', '+', '−', '–']).split(is_mark);
    let leads = groups.next().is_some_and(|group| (1..=3).contains(&group.len()) && !group.starts_with('0'));
    if rest.contains(is_mark) || (whole.contains(is_mark) && !(leads && groups.all(|group| group.len() == 3))) {
        return None;
    }
    let plain = text.chars().filter(|&c| !is_mark(c)).map(|c| match c {
        '−' | '–' => '-',
        _ if c == decimal => '.',
        _ => c,
    });
    finite(&plain.collect::<String>())
}

/// A user's text, short and safe to print.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// A number, a clock time or a date.
pub(super) fn is_value(cell: &str) -> bool {
    Numeral::parse(cell).is_some() || Stamp::parse(cell).is_some()
}
