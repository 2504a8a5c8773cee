//! Finds the separator and cuts text into cells.

use super::cell::is_value;
use super::grid::{Grid, MOST_COLUMNS, MOST_LINES, line_place};
use super::stamp::Stamp;
use crate::input::InputError;

/// In order of preference: the later ones also occur inside cells. A space stands for a run of them.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
const SAMPLED_LINES: usize = 200;
const LONGEST_LINE: usize = 1_000_000;

pub(super) fn split(file: &str, text: String) -> Result<Grid, InputError> {
    split_by(file, text, likeliest_separator)
}

/// `choose` finds the separator of a file that declares none.
pub(super) fn split_by(file: &str, mut text: String, choose: impl Fn(&str) -> u8) -> Result<Grid, InputError> {
    check_size(file, &text)?;
    let separator = take_declared_separator(&mut text).unwrap_or_else(|| choose(&text));
    let mut grid = Grid::default();
    (grid.loose, grid.aligned) = (b", ".contains(&separator), separator == b' ');
    let too_wide = |line| {
        InputError::new(format!("the row has more than the limit of {MOST_COLUMNS} columns"))
            .at(&line_place(file, line))
            .fix("save only the columns that are needed, with one sample in each row")
    };
    if grid.aligned {
        for (i, line) in text.lines().enumerate() {
            let cells = comment(line).map_or_else(|| aligned_cells(line), |rest| vec![rest]);
            if cells.len() > MOST_COLUMNS {
                return Err(too_wide(i + 1));
            }
            grid.push(i + 1, comment(line).is_some(), cells.into_iter().map(tidy));
        }
        return Ok(grid);
    }

    let text = without_quotes_in_comments(text);
    let mut reader = reader(&text, separator);
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| InputError::new(error.to_string()))? {
        // A record's position is before the empty lines that lead up to it.
        let (byte, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        let line = line + text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        if record.len() > MOST_COLUMNS && record.iter().skip(MOST_COLUMNS).any(|cell| !cell.is_empty()) {
            return Err(too_wide(line));
        }
        if record.as_slice().contains('\n') && record.iter().any(|cell| holds_rows(cell, separator)) {
            return Err(InputError::new("a quotation mark opens here and takes in the rows below")
                .at(&line_place(file, line))
                .fix("close or remove the quotation mark"));
        }
        let first = record.get(0).unwrap_or("");
        let cells = [comment(first).unwrap_or(first)].into_iter().chain(record.iter().skip(1));
        grid.push(line, comment(first).is_some(), cells.take(MOST_COLUMNS).map(tidy));
    }
    Ok(grid)
}

fn check_size(file: &str, text: &str) -> Result<(), InputError> {
    if text.bytes().take(4096).any(|byte| byte == 0) {
        return Err(InputError::new("this is not a text file or an xlsx workbook")
            .fix("save or export the table as CSV or xlsx, with no password"));
    }
    for (i, line) in text.lines().enumerate() {
        if i == MOST_LINES {
            return Err(InputError::new(format!("the file has more than the limit of {MOST_LINES} lines"))
                .fix("cut it down, or export it at a lower sample rate"));
        }
        if line.len() > LONGEST_LINE {
            return Err(InputError::new(format!("the line is longer than the limit of {LONGEST_LINE} bytes"))
                .at(&line_place(file, i + 1))
                .fix("save the table with one sample in each row"));
        }
    }
    Ok(())
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Takes Excel's `sep=;` off the first line, and leaves the line empty.
fn take_declared_separator(text: &mut String) -> Option<u8> {
    let line = text.lines().next()?;
    let declared = line.trim_start_matches('"').split_at_checked(4).filter(|(key, _)| key.eq_ignore_ascii_case("sep="));
    let separator = declared?.1.bytes().next().filter(|byte| byte.is_ascii() && *byte != b'"')?;
    text.drain(..line.len());
    Some(separator)
}

/// The separator that leaves the most rows of whole values.
fn likeliest_separator(text: &str) -> u8 {
    let lines = || text.lines().filter(|line| !line.trim().is_empty() && comment(line).is_none());
    let sample: Vec<&str> = lines().take(SAMPLED_LINES).chain(lines().rev().take(SAMPLED_LINES)).collect();
    let is_debris = |cell: &&str| {
        cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic) && !is_value(cell)
    };
    let score = |separator: u8, line: &str| {
        let mut in_quotes = false;
        let parts = line.split(|c| {
            in_quotes ^= c == '"';
            c == char::from(separator) && !in_quotes
        });
        let cells: Vec<&str> = match separator {
            b' ' => aligned_cells(line),
            _ => parts.take(MOST_COLUMNS).map(tidy).collect(),
        };
        if cells.len() < 2 || !cells.iter().any(|cell| is_value(cell)) {
            return 0;
        }
        if cells.iter().any(is_debris) { 1 } else { 2 }
    };
    let total = |separator: &u8| sample.iter().map(|line| score(*separator, line)).sum::<usize>();
    SEPARATORS.into_iter().rev().max_by_key(total).unwrap_or(b',')
}

/// The words of a row of values. Any other line stays whole, because names hold spaces.
fn aligned_cells(line: &str) -> Vec<&str> {
    let line = line.trim();
    let wide_gaps = line.contains("  ");
    let mut cells = Vec::new();
    let mut rest = line;
    while !rest.is_empty() && cells.len() <= MOST_COLUMNS {
        let mut in_quotes = false;
        let word = rest.find(|c| {
            in_quotes ^= c == '"';
            matches!(c, ' ' | '\t') && !in_quotes
        });
        let word = word.unwrap_or(rest.len());
        // Between wide gaps, a date with its time or a number with its unit is one cell.
        let phrase = if wide_gaps { rest.find("  ").unwrap_or(rest.len()) } else { word };
        // "10 100" is two columns that have grown close, not one number.
        let is_one = |text: &str| Stamp::parse(text).is_some() || (is_value(text) && !text.ends_with(char::is_numeric));
        let end = if phrase > word && is_one(&rest[..phrase]) { phrase } else { word };
        cells.push(tidy(&rest[..end]));
        rest = rest[end..].trim_start();
    }
    let values = cells.iter().filter(|cell| is_value(cell)).count();
    let leads = cells.first().is_some_and(|cell| is_value(cell) && (cells.len() == 2 || Stamp::parse(cell).is_some()));
    if values >= 2 || leads || cells.len() > MOST_COLUMNS { cells } else { vec![line] }
}

/// The text of a comment line. A spreadsheet's `#N/A` or `#REF!` is a cell that has gone wrong.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    if let Some(rest) = line.strip_prefix('#') {
        let word = rest.split([',', ';', '\t', '|', ' ']).next().unwrap_or("");
        let failed = ["N/A", "NV", "N/D"].contains(&word) || word.ends_with(['!', '?']);
        return (!failed).then(|| rest.trim_start_matches('#'));
    }
    line.strip_prefix("//").or_else(|| line.strip_prefix("% "))
}

/// A quotation mark in a comment must not open a cell.
fn without_quotes_in_comments(text: String) -> String {
    let spoils = |line: &str| comment(line).is_some_and(|rest| rest.matches('"').count() % 2 == 1);
    if !text.lines().any(spoils) {
        return text;
    }
    let mut cleaned = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        if spoils(line) { cleaned.extend(line.split('"')) } else { cleaned.push_str(line) }
    }
    cleaned
}

fn holds_rows(cell: &str, separator: u8) -> bool {
    let is_row = |line: &str| line.split(char::from(separator)).filter(|part| is_value(tidy(part))).nth(1).is_some();
    cell.lines().skip(1).any(is_row)
}

/// Without padding, the quotes that follow a space, or a spreadsheet's marks for text (`'1`, `="1"`).
pub(super) fn tidy(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    let inside =
        |open: &str, close: &str| cell.strip_prefix(open)?.strip_suffix(close).filter(|it| !it.contains(close));
    let bare = inside("\"", "\"").or_else(|| inside("=\"", "\"")).or_else(|| inside("'", "'"));
    bare.or_else(|| cell.strip_prefix('\'').filter(|rest| !rest.contains('\''))).map_or(cell, str::trim)
}

/// Cuts a header that came as one cell into `count` names.
pub(super) fn split_names(text: &str, count: usize) -> Option<Vec<String>> {
    let cut = |mark: &str| text.split(mark).map(tidy).filter(|name| !name.is_empty()).map(str::to_owned).collect();
    // "Time (s) Speed (mph)" has a name before each bracket.
    let mut at_brackets: Vec<String> = Vec::new();
    // "Test Time, secs Target Speed, mph" has a name up to each unit.
    let mut at_units: Vec<String> = Vec::new();
    let mut previous = "";
    let mut open = false;
    let extend = |names: &mut Vec<String>, join: bool, word: &str| match names.last_mut().filter(|_| join) {
        Some(name) => name.extend([" ", word]),
        None => names.push(word.to_owned()),
    };
    for word in text.split_whitespace() {
        extend(&mut at_brackets, word.starts_with(['(', '[']), word);
        extend(&mut at_units, open, word);
        open = !(word.ends_with([')', ']', '"']) || previous.ends_with(',') || ["in", "en", "/"].contains(&previous));
        previous = word;
    }
    // "time s speed km/h" has two words to a name.
    let in_pairs = text.split_whitespace().collect::<Vec<_>>().chunks(2).map(|pair| pair.join(" ")).collect();
    [cut("\t"), cut(";"), cut("  "), at_units, at_brackets, cut(","), in_pairs]
        .into_iter()
        .find(|names| names.len() == count)
}
