//! Colours, wrapping and aligned tables.

use std::path::Path;

use anstyle::{AnsiColor, Style};

use crate::report::headline;
use crate::simulate::{Summary, Verdict};

const WIDTH: usize = 100;
/// More columns than this go in a further table.
const MOST_COLUMNS: usize = 5;

pub(super) const BOLD: Style = Style::new().bold();

pub(super) fn badge(summary: &Summary) -> String {
    let colour = match summary.verdict {
        Verdict::Pass => AnsiColor::Green,
        Verdict::Incomplete => AnsiColor::Yellow,
        Verdict::Fail => AnsiColor::Red,
    };
    let style = colour.on_default().bold();
    format!("{style}{}{style:#}", headline::word(summary))
}

/// Users' text cannot move the cursor or forge a line.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A paragraph whose first line follows `start` characters, and whose others are indented as far.
pub(super) fn wrapped(text: &str, start: usize) -> String {
    let (mut lines, mut column) = (String::new(), start);
    for word in printable(text).split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        if column > start {
            let breaks = column + 1 + length > WIDTH;
            lines += &if breaks { format!("\n{:start$}", "") } else { " ".into() };
            column = if breaks { start } else { column + 1 };
        }
        lines += word;
        column += length;
    }
    lines + "\n"
}

pub(crate) fn paragraph(text: &str) -> String {
    wrapped(text, 0)
}

pub(crate) fn warning(text: &str) -> String {
    let style = AnsiColor::Yellow.on_default().bold();
    format!("{style}Warning:{style:#} {}", wrapped(text, 9))
}

/// Rows of a label and right-aligned cells. The first row is the heading.
pub(crate) fn table(rows: &[(String, Vec<String>)]) -> String {
    let width = |text: &String| text.chars().count();
    let label_width = rows.iter().map(|(label, _)| width(label)).max().unwrap_or(0);
    let columns: Vec<usize> = (0..rows.first().map_or(0, |(_, cells)| cells.len())).collect();
    let mut text = String::new();
    for columns in columns.chunks(MOST_COLUMNS) {
        text.push('\n');
        for (i, (label, cells)) in rows.iter().enumerate() {
            let style = if i == 0 { BOLD } else { Style::new() };
            let mut line = format!("{:label_width$}", printable(label));
            for &column in columns {
                let widest = rows.iter().filter_map(|(_, cells)| cells.get(column)).map(width).max().unwrap_or(0);
                line += &format!("   {:>widest$}", cells.get(column).map_or(String::new(), |cell| printable(cell)));
            }
            text += &format!("{style}{}{style:#}\n", line.trim_end());
        }
    }
    text
}

/// `20,000`
pub(crate) fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub(crate) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub(crate) fn files(folder: &Path, names: &[&str]) -> String {
    format!("\nResults are in {}:\n  {}", printable(&folder.display().to_string()), wrapped(&names.join(", "), 2))
}

/// Double quotes mean the same in sh, cmd and PowerShell, so they are used wherever they are safe.
pub(crate) fn command(words: impl IntoIterator<Item = String>) -> String {
    let quote = |word: String| match word {
        _ if word.chars().all(|c| c.is_alphanumeric() || "-_./=:".contains(c)) => word,
        // cmd has no single quotes, and a network path starts with two backslashes.
        _ if cfg!(windows) => format!("\"{}\"", word.replace('"', "\\\"")),
        _ if !word.contains(['"', '$', '`', '!']) && !word.contains("\\\\") && !word.ends_with('\\') => {
            format!("\"{word}\"")
        }
        _ => format!("'{}'", word.replace('\'', "'\\''")),
    };
    printable(&words.into_iter().map(quote).collect::<Vec<_>>().join(" "))
}
