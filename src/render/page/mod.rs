//! A document as one HTML file, which needs no other file and no network. All text is escaped here.

mod lines;

use std::io::{self, Write};

use quick_xml::escape::escape;
use serde_json::json;

use super::chart;
use super::document::{Block, Cell, Document, Verdict};
use super::format::Format;
use super::sheet::{Media, Sheet, Value};
use super::text::{grouped, printable};
use super::tone::Tone;
use crate::units::plain;

/// Of a table, and of a sheet whose rows can be thinned.
const MOST_ROWS: [usize; 2] = [600, 150];
const MOST_CHARACTERS: usize = 400;

pub(super) struct Page;

impl Format for Page {
    fn write(&self, document: &Document<'_>, _: &str, file: &mut dyn Write) -> io::Result<()> {
        let (mut body, mut charts, mut explorer) = (String::new(), Vec::new(), None);
        for (i, block) in document.blocks_in(Media::PAGE).enumerate() {
            body += &match block {
                Block::Verdict(verdict) if i == 0 => header(verdict),
                Block::Verdict(Verdict { word, subject, reason, .. }) => {
                    element("h2", subject) + &element("p", &format!("{word}. {reason}"))
                }
                Block::Heading(heading) => element(if i == 0 { "h1" } else { "h2" }, heading),
                Block::Paragraph(paragraph) => element("p", paragraph),
                Block::Warning(..) => String::new(),
                Block::Command(command) => element("pre", command),
                Block::Table(rows) => in_parts(rows),
                Block::Facts(rows) => table(&[], rows, "words"),
                Block::Sheet(sheet) => excerpt(sheet),
                Block::Figure(_, figure) if figure.shared_x => {
                    charts.push(lines::panels(figure));
                    let thinned = if lines::is_thinned(figure) {
                        " These lines are thinned, keeping their highs and lows."
                    } else {
                        ""
                    };
                    format!("<div class=\"lines\"></div><p class=\"hint\">{}{thinned}</p>\n", lines::HINT)
                }
                Block::Figure(_, figure) => {
                    format!("<figure class=\"wide\">{}</figure>\n", chart::svg(figure).map_err(io::Error::other)?)
                }
                Block::Explorer(cases) => {
                    explorer = Some(cases);
                    include_str!("explorer.html").into()
                }
            };
            if i == 0 && document.warnings().count() > 0 {
                let items: String = document.warnings().map(|(_, message)| element("li", message)).collect();
                body += &format!("<h2>Warnings</h2><ul class=\"warnings\">{items}</ul>\n");
            }
        }
        // Without `<`, no text can end the element that holds it.
        let data = format!("[{},{}]", json!(charts), serde_json::to_string(&explorer)?).replace('<', "\\u003c");
        write!(
            file,
            include_str!("page.html"),
            title = text(&document.title),
            maker = text(&document.maker),
            body = body,
            style = concat!(include_str!("uplot/uPlot.min.css"), include_str!("page.css")),
            licence = include_str!("../../../licenses/uPlot.txt"),
            library = include_str!("uplot/uPlot.iife.min.js"),
            data = data,
            shared = concat!(include_str!("page.js"), include_str!("lines.js")),
            script = explorer.map_or("", |_| include_str!("explorer.js")),
        )
    }
}

fn text(text: &str) -> String {
    escape(printable(text)).into_owned()
}

fn element(tag: &str, content: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", text(content))
}

fn header(Verdict { tone, word, subject, reason }: &Verdict) -> String {
    let class = match tone {
        Tone::Pass => "pass",
        Tone::Incomplete | Tone::NoResult => "incomplete",
        Tone::Fail => "fail",
    };
    let [word, subject, reason] = [word, subject, reason].map(|each| text(each));
    format!("<header class=\"{class}\"><p id=\"verdict\">{word}</p><h1>{subject}</h1><p>{reason}</p></header>\n")
}

/// As in the terminal, so that no column of a wide table is out of sight.
fn in_parts(rows: &[Vec<Cell>]) -> String {
    let part = |rows: Vec<Vec<Cell>>| rows.split_first().map(|(head, rows)| table(head, rows, ""));
    Cell::in_parts(rows).filter_map(part).collect()
}

fn table(head: &[Cell], rows: &[Vec<Cell>], class: &str) -> String {
    let line = |tag: &str, cells: &[Cell]| {
        let cell = |cell: &Cell| {
            let end = cell.text.char_indices().nth(MOST_CHARACTERS).map(|(end, _)| end);
            let content = end.map_or(text(&cell.text), |end| text(&cell.text[..end]) + " …");
            // A key in a heading may break between its words.
            let content = if tag == "th" { content.replace('.', ".<wbr>").replace('_', "_<wbr>") } else { content };
            format!("<{tag}{}>{content}</{tag}>", if cell.marked { " class=\"over\"" } else { "" })
        };
        format!("<tr>{}</tr>\n", cells.iter().map(cell).collect::<String>())
    };
    let (mut rows, mut note): (Vec<_>, _) = (rows.iter().collect(), String::new());
    if rows.len() > MOST_ROWS[0] {
        note = format!(
            "<p>These are {} of {} rows, with any marked ones first.</p>",
            MOST_ROWS[0],
            grouped(rows.len() as u64)
        );
        rows.sort_by_key(|row| !row.iter().any(|cell| cell.marked));
    }
    let rows: String = rows.iter().take(MOST_ROWS[0]).map(|row| line("td", row)).collect();
    format!(
        "{note}<div class=\"wide {class}\"><table><thead>{}</thead><tbody>\n{rows}</tbody></table></div>\n",
        line("th", head)
    )
}

/// A sheet of words is a list to look things up in, so it is not thinned.
fn excerpt(sheet: &Sheet<'_>) -> String {
    let columns = sheet.columns_in(Media::PAGE);
    let is_list = sheet.len > 0 && matches!((sheet.cell)(0, 0).0, Value::Text(_));
    let (rows, note) = sheet.thinned(Media::PAGE, if is_list { usize::MAX } else { MOST_ROWS[1] });
    let cell = |row: usize, column: usize| {
        let (value, marked) = (sheet.cell)(row, column);
        let text = match value {
            Value::Empty => "-".into(),
            Value::Number(number) if is_list || number.fract() == 0.0 && column == 0 => plain(number, 7),
            Value::Number(number) if number.abs() < 1.0 => plain(number, 3),
            Value::Number(number) => format!("{number:.1}"),
            Value::Text(text) => text.into_owned(),
        };
        Cell::from(text).marked_if(marked)
    };
    let rows: Vec<_> = rows.iter().map(|row| columns.iter().map(|column| cell(*row, *column)).collect()).collect();
    let head = Cell::row(columns.iter().map(|column| &sheet.heads[*column].heading));
    note.map_or(String::new(), |note| element("p", &note)) + &table(&head, &rows, if is_list { "words" } else { "" })
}
