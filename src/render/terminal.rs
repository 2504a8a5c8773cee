//! A document as text. Colour is added here, and stripped where it is not wanted.

use anstyle::{AnsiColor, Style};

use super::document::{Block, Cell, Document, Verdict};
use super::sheet::Media;
use super::text::printable;
use super::tone::Tone;

const WIDTH: usize = 100;
const BOLD: Style = Style::new().bold();

pub(crate) fn text(document: &Document<'_>) -> String {
    let (mut text, mut last) = (String::new(), None);
    for block in document.blocks_in(Media::TERMINAL) {
        let lines = match block {
            Block::Verdict(verdict) => headline(verdict),
            Block::Heading(heading) => format!("{BOLD}{}{BOLD:#}\n", printable(heading)),
            Block::Paragraph(paragraph) => wrapped(paragraph, 0),
            Block::Warning(_, message) => warning(message),
            Block::Command(command) => format!("  {}\n", printable(command)),
            Block::Table(rows) => Cell::in_parts(rows).map(|part| table(&part)).collect::<Vec<_>>().join("\n"),
            Block::Facts(rows) => facts(rows),
            Block::Figure(..) | Block::Sheet(_) | Block::Explorer(_) => continue,
        };
        let is_close = matches!(
            (last.replace(block), block),
            (None, _)
                | (_, Block::Command(_) | Block::Facts(_))
                | (Some(Block::Heading(_)), Block::Paragraph(_))
                | (Some(Block::Warning(..) | Block::Verdict(_)), Block::Warning(..))
        );
        text.extend([if is_close { "" } else { "\n" }, &lines]);
    }
    text
}

fn headline(Verdict { tone, word, subject, reason }: &Verdict) -> String {
    let colour = match tone {
        Tone::Pass => AnsiColor::Green,
        Tone::Incomplete | Tone::NoResult => AnsiColor::Yellow,
        Tone::Fail => AnsiColor::Red,
    };
    let style = colour.on_default().bold();
    let reason = if reason.is_empty() { String::new() } else { format!("      {}", wrapped(reason, 6)) };
    format!("{style}{word}{style:#}  {BOLD}{}{BOLD:#}\n{reason}", printable(subject))
}

pub(crate) fn files(folder: &str, names: &[&str]) -> String {
    format!("\nResults are in {}:\n  {}", printable(folder), wrapped(&names.join(", "), 2))
}

fn warning(text: &str) -> String {
    let style = AnsiColor::Yellow.on_default().bold();
    format!("{style}Warning:{style:#} {}", wrapped(text, 9))
}

/// A paragraph whose first line follows `start` characters, and whose others are indented as far.
/// A no-break space holds two words together.
fn wrapped(text: &str, start: usize) -> String {
    let (mut lines, mut column) = (String::new(), start);
    for word in printable(text).split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        if column > start {
            let breaks = column + 1 + length > WIDTH;
            lines += &if breaks { format!("\n{:start$}", "") } else { " ".into() };
            column = if breaks { start } else { column + 1 };
        }
        lines += &word.replace('\u{a0}', " ");
        column += length;
    }
    lines + "\n"
}

fn widths(rows: &[Vec<Cell>]) -> Vec<usize> {
    let widest = |i: usize| rows.iter().filter_map(|row| Some(row.get(i)?.text.chars().count())).max();
    (0..).map_while(widest).map(|width| width.min(u16::MAX.into())).collect()
}

fn table(rows: &[Vec<Cell>]) -> String {
    let widths = widths(rows);
    let line = |(i, row): (usize, &Vec<Cell>)| {
        let mut cells = row.iter().map(|cell| printable(&cell.text)).zip(&widths);
        let (label, width) = cells.next()?;
        let cells: String = cells.map(|(text, width)| format!("   {text:>width$}")).collect();
        let style = if i == 0 { BOLD } else { Style::new() };
        Some(format!("{style}{}{style:#}\n", format!("{label:width$}{cells}").trim_end()))
    };
    rows.iter().enumerate().filter_map(line).collect()
}

/// The last cell of a row wraps, if there is room for that.
fn facts(rows: &[Vec<Cell>]) -> String {
    let widths = widths(rows);
    let line = |row: &Vec<Cell>| {
        let (last, cells) = row.split_last()?;
        let cells: String =
            cells.iter().zip(&widths).map(|(cell, n)| format!("{:n$}  ", printable(&cell.text))).collect();
        let start = 2 + cells.chars().count();
        let last = if start < WIDTH / 3 { wrapped(&last.text, start) } else { printable(&last.text) };
        Some(format!("  {cells}{last}").trim_end().to_owned() + "\n")
    };
    rows.iter().filter_map(line).collect()
}
