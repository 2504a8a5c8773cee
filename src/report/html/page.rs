//! The frame and the parts that both reports have. All text is escaped here.

use std::io::{self, Write};

use quick_xml::escape::escape;
use serde::Serialize;

use crate::report::terminal::{axle_rows, criterion_rows, grouped, printable, totals};
use crate::report::{Stamp, headline};
use crate::simulate::Summary;
use crate::units::UnitSystem;

const MOST_ROWS: usize = 300;
const MOST_INPUT_LINES: usize = 600;
const MOST_LINE_CHARACTERS: usize = 400;

/// A label and its cells. A table's first row is its heading.
pub(super) type Row = (String, Vec<String>);

pub(super) struct Page<'a> {
    stamp: Stamp<'a>,
    body: String,
}

fn text(text: &str) -> String {
    escape(printable(text)).into_owned()
}

impl<'a> Page<'a> {
    pub fn new(stamp: Stamp<'a>) -> Self {
        Self { stamp, body: String::new() }
    }

    /// `word` is that of [`headline::word`], and sets the colour.
    pub fn verdict(&mut self, word: &str, headline: &str, reason: &str) {
        let [class, headline, name, reason] = [&word.to_lowercase(), headline, self.stamp.name, reason].map(text);
        self.body += &format!(
            "<header class=\"{class}\"><p id=\"verdict\">{headline}</p><h1>{name}</h1><p>{reason}</p></header>\n"
        );
    }

    /// For the program's own markup, never for a user's text.
    pub fn markup(&mut self, markup: &'static str) {
        self.body += markup;
    }

    pub fn heading(&mut self, heading: &str) {
        self.body += &format!("<h2>{}</h2>\n", text(heading));
    }

    pub fn paragraph(&mut self, paragraph: &str) {
        self.body += &format!("<p>{}</p>\n", text(paragraph));
    }

    pub fn preformatted(&mut self, lines: &str) {
        self.body += &format!("<pre>{}</pre>\n", lines.trim().lines().map(text).collect::<Vec<_>>().join("\n"));
    }

    pub fn warnings<'w>(&mut self, warnings: impl Iterator<Item = &'w String>) {
        let items: String = warnings.map(|warning| format!("<li>{}</li>", text(warning))).collect();
        if !items.is_empty() {
            self.body += &format!("<h2>Warnings</h2><ul class=\"warnings\">{items}</ul>\n");
        }
    }

    /// `is_over` picks the cells to mark, by row and column, counted without the heading and the labels.
    pub fn table(&mut self, rows: &[Row], is_over: impl Fn(usize, usize) -> bool) {
        let Some(((corner, headings), rows)) = rows.split_first() else { return };
        self.body += "<div class=\"wide\"><table><thead><tr>";
        self.body.extend([corner].into_iter().chain(headings).map(|heading| format!("<th>{}</th>", text(heading))));
        self.body += "</tr></thead><tbody>\n";
        for (i, (label, cells)) in rows.iter().enumerate() {
            self.body += &format!("<tr><td>{}</td>", text(label));
            for (j, cell) in cells.iter().enumerate() {
                self.body += &format!("<td{}>{}</td>", if is_over(i, j) { " class=\"over\"" } else { "" }, text(cell));
            }
            self.body += "</tr>\n";
        }
        self.body += "</tbody></table></div>\n";
    }

    /// Each brake's figures and the criteria, as the terminal has them.
    pub fn results(&mut self, summary: &Summary, units: UnitSystem) {
        let rows = axle_rows(summary, units);
        self.table(&rows, |i, j| rows[i + 1].0.starts_with("Margin") && summary.axles[j].margin_k < 0.0);
        self.paragraph(&totals(summary, units));
        if summary.criteria.is_empty() && summary.not_judged.is_empty() {
            return;
        }
        self.heading("Criteria");
        let mut rows = criterion_rows(summary, units);
        let count = rows.len() - 1;
        if count > MOST_ROWS {
            rows[1..].sort_by_key(|(_, cells)| cells[2] == "pass");
            rows.truncate(MOST_ROWS + 1);
            self.paragraph(&format!("These are {MOST_ROWS} of {}, with those not met first.", grouped(count as u64)));
        }
        self.table(&rows, |i, j| j == 2 && rows[i + 1].1[j] != "pass");
    }

    pub fn reason(&mut self, summary: &Summary, units: UnitSystem) {
        self.paragraph(&format!("{}. {}", headline::word(summary), headline::reason(summary, units)));
    }

    /// `toml` is the content of the result `file`.
    pub fn inputs(&mut self, note: &str, toml: &str, file: &str) {
        self.heading("Inputs");
        self.paragraph(note);
        self.body += "<div class=\"inputs\">";
        let mut lines = toml.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        for line in lines.by_ref().take(MOST_INPUT_LINES) {
            let (class, line) = match line.strip_suffix("  # default") {
                Some(line) => ("default", line),
                None => (if line.starts_with('[') { "table" } else { "given" }, line),
            };
            let line = match line.char_indices().nth(MOST_LINE_CHARACTERS) {
                Some((end, _)) => format!("{} … (the rest is in {file})", &line[..end]),
                None => line.to_owned(),
            };
            let mark = if class == "default" { " <i>default</i>" } else { "" };
            self.body += &format!("<div class=\"{class}\">{}{mark}</div>\n", text(&line));
        }
        self.body += "</div>\n";
        if lines.next().is_some() {
            self.paragraph(&format!("The rest are in {file}."));
        }
    }

    /// `script` finds `data` as `DATA`.
    pub fn write(self, file: &mut dyn Write, data: &impl Serialize, script: &'static str) -> io::Result<()> {
        write!(
            file,
            include_str!("page.html"),
            title = text(self.stamp.name),
            version = env!("CARGO_PKG_VERSION"),
            solver = self.stamp.solver.as_str(),
            body = self.body,
            style = concat!(include_str!("uplot/uPlot.min.css"), include_str!("page.css")),
            licence = include_str!("../../../licenses/uPlot.txt"),
            library = include_str!("uplot/uPlot.iife.min.js"),
            // Without `<`, no text can end the element that holds it.
            data = serde_json::to_string(data)?.replace('<', "\\u003c"),
            shared = include_str!("page.js"),
            script = script,
        )
    }
}
