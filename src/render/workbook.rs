//! A document as a workbook: typed cells, frozen headings, and no formulas.

use std::io::{self, Write};

use rust_xlsxwriter::{
    self as xlsx, Chart, ChartLegendPosition, ChartLine, ChartLineDashType, ChartMarker, ChartMarkerType,
    ChartSolidFill, ChartType, DocProperties, ExcelDateTime, FormatAlign, Workbook, Worksheet, XlsxError,
};

use super::chart::Colour;
use super::document::{Block, Cell, Document, Verdict};
use super::format::Format;
use super::sheet::{Media, Plot, Sheet, Value};
use super::tone::Tone;
use crate::units::rounded;

/// Excel's limit on a cell is 32,767 UTF-16 units.
const MOST_CHARACTERS: usize = 16_000;

/// Of a sheet. This bounds the time and the memory that a workbook takes.
pub(crate) fn most_rows(columns: usize) -> usize {
    10_000.min(300_000 / columns.max(1))
}

pub(super) struct Book;

impl Format for Book {
    fn write(&self, document: &Document<'_>, _: &str, file: &mut dyn Write) -> io::Result<()> {
        file.write_all(&workbook(document).map_err(|error| io::Error::other(error.to_string()))?)
    }
}

/// What is read goes on the tab Summary, and the warnings and each sheet on tabs of their own.
fn workbook(document: &Document<'_>) -> Result<Vec<u8>, XlsxError> {
    let (mut summary, mut tabs, mut plot) =
        (Tab::new("Summary", &[40.0, 16.0, 16.0, 16.0, 16.0, 16.0])?, Vec::new(), None);
    for (i, block) in document.blocks_in(Media::BOOK).enumerate() {
        match block {
            Block::Verdict(Verdict { tone, word, subject, reason }) => {
                let word = Cell::from(word).marked_if(*tone != Tone::Pass);
                let mut rows = vec![Vec::new(), Cell::row([subject]), Cell::labelled(word.clone(), [reason])];
                if i == 0 {
                    rows = vec![Cell::labelled("Verdict", [word])];
                    rows.extend((!reason.is_empty()).then(|| Cell::row(["Why", reason])));
                    rows.push(Cell::labelled("Warnings", [Cell::number(document.warnings().count() as f64, "")]));
                    rows.extend([["Scenario", &document.title], ["Made by", &document.maker]].map(Cell::row));
                }
                rows.iter().try_for_each(|row| summary.cells(row))?;
            }
            Block::Heading(text) | Block::Paragraph(text) | Block::Command(text) => {
                summary.row += 1;
                summary.cells(&[text.into()])?;
            }
            Block::Table(rows) => {
                summary.row += 1;
                summary.heading(rows.iter().take(1).flatten().map(|cell| cell.text.as_str()))?;
                rows.iter().skip(1).try_for_each(|row| summary.cells(row))?;
            }
            Block::Facts(rows) => rows.iter().try_for_each(|row| summary.cells(row))?,
            Block::Sheet(sheet) => {
                let columns = sheet.columns_in(Media::BOOK);
                let (rows, note) = sheet.thinned(Media::BOOK, most_rows(columns.len()));
                note.map(|note| summary.cells(&Cell::row([sheet.title, &note]))).transpose()?;
                tabs.push(data(sheet, &columns, &rows)?);
                let drawn = sheet.plot.as_ref().filter(|_| !rows.is_empty());
                plot = plot.or_else(|| drawn.map(|plot| chart(plot, sheet, &columns, rows.len() as u32)));
            }
            Block::Warning(..) | Block::Figure(..) | Block::Explorer(_) => {}
        }
    }
    plot.map(|chart| summary.sheet.insert_chart(summary.row + 1, 0, &chart)).transpose()?;
    let warnings = document
        .warnings()
        .map(|(kind, message)| Cell::row([kind, message].into_iter().filter(|text| !text.is_empty())));
    let warnings = Tab::table("Warnings", &[("warning", 24.0), ("message", 160.0)], warnings)?;

    // The date is fixed, so the same results give the same bytes.
    let mut book = Workbook::new();
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    tabs.insert(tabs.len().min(1), warnings);
    [summary].into_iter().chain(tabs).for_each(|tab| book.push_worksheet(tab.sheet));
    book.save_to_buffer()
}

fn data(sheet: &Sheet<'_>, columns: &[usize], rows: &[usize]) -> Result<Tab, XlsxError> {
    let cell = |row: usize, column: usize| match (sheet.cell)(row, column) {
        (Value::Empty, _) => Cell::default(),
        (Value::Number(number), marked) => {
            Cell { number: Some(rounded(number, sheet.heads[column].figures as usize)), marked, ..Cell::default() }
        }
        (Value::Text(text), marked) => Cell::from(text).marked_if(marked),
    };
    let heading = |&column: &usize| {
        let widest = rows.iter().take(300).map(|row| cell(*row, column).text.chars().count()).max().unwrap_or(0);
        (sheet.heads[column].heading.as_str(), (widest + 2).clamp(14, 56) as f64)
    };
    let cells = rows.iter().map(|row| columns.iter().map(|column| cell(*row, *column)).collect());
    Tab::table(sheet.title, &columns.iter().map(heading).collect::<Vec<_>>(), cells)
}

fn chart(plot: &Plot, sheet: &Sheet<'_>, columns: &[usize], rows: u32) -> Chart {
    let place = |name: &str| columns.iter().position(|column| sheet.heads[*column].name == name);
    let mut chart = Chart::new(if plot.joined { ChartType::ScatterStraight } else { ChartType::Scatter });
    let (x, tab) = (place(&plot.x).unwrap_or(0), sheet.title);
    for (y, pen) in plot.lines.iter().filter_map(|(name, pen)| Some((place(name)? as u16, pen))) {
        let (Colour(red, green, blue), series) = (pen.colour, chart.add_series());
        let colour = u32::from_be_bytes([0, red, green, blue]);
        series
            .set_name((tab, 0, y))
            .set_categories((tab, 1, x as u16, rows, x as u16))
            .set_values((tab, 1, y, rows, y));
        let dash = match pen.dash.first() {
            None => ChartLineDashType::Solid,
            Some(..10.0) => ChartLineDashType::SquareDot,
            Some(_) => ChartLineDashType::LongDash,
        };
        match plot.joined {
            true => series.set_format(ChartLine::new().set_color(colour).set_width(1.25).set_dash_type(dash)),
            false => series.set_marker(
                ChartMarker::new()
                    .set_type(ChartMarkerType::Circle)
                    .set_size(4)
                    .set_format(ChartSolidFill::new().set_color(colour)),
            ),
        };
    }
    chart.title().set_name(plot.title);
    chart.x_axis().set_name(&sheet.heads[columns[x]].heading);
    chart.y_axis().set_name(&plot.y_label);
    chart.legend().set_position(ChartLegendPosition::Bottom);
    chart.set_width(800).set_height(420);
    chart
}

/// A worksheet that is written from the top down.
struct Tab {
    sheet: Worksheet,
    row: u32,
    alarm: xlsx::Format,
}

impl Tab {
    /// `widths` are those of the first columns, in characters.
    fn new(name: &str, widths: &[f64]) -> Result<Self, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(name)?.set_landscape().set_print_fit_to_pages(1, 1);
        for (column, width) in (0..).zip(widths) {
            sheet.set_column_width(column, *width)?;
        }
        let alarm = xlsx::Format::new().set_bold().set_font_color(0x9C0006).set_background_color(0xFFC7CE);
        Ok(Self { sheet, row: 0, alarm })
    }

    /// One table, with filters and a frozen heading.
    fn table(
        name: &str,
        headings: &[(&str, f64)],
        mut rows: impl Iterator<Item = Vec<Cell>>,
    ) -> Result<Self, XlsxError> {
        let mut tab = Self::new(name, &headings.iter().map(|(_, width)| *width).collect::<Vec<_>>())?;
        let lines = headings.iter().map(|(text, width)| (1.3 * text.len() as f64 / width).ceil());
        tab.sheet
            .set_print_fit_to_pages(1, 0)
            .set_repeat_rows(0, 0)?
            .set_freeze_panes(1, 1)?
            .set_row_height(0, 15.0 * lines.fold(1.0, f64::max) + 3.0)?;
        tab.heading(headings.iter().map(|(text, _)| *text))?;
        rows.try_for_each(|row| tab.cells(&row))?;
        tab.sheet.autofilter(0, 0, tab.row - 1, headings.len().saturating_sub(1) as u16)?;
        Ok(tab)
    }

    fn heading<'t>(&mut self, texts: impl Iterator<Item = &'t str>) -> Result<(), XlsxError> {
        let format = xlsx::Format::new()
            .set_bold()
            .set_text_wrap()
            .set_align(FormatAlign::Center)
            .set_background_color(0xE2E2E2);
        for (column, text) in (0..).zip(texts) {
            self.sheet.write_string_with_format(self.row, column, cut(text), &format)?;
        }
        self.row += 1;
        Ok(())
    }

    /// Text is stored as text, so it is never run as a formula.
    fn cells(&mut self, cells: &[Cell]) -> Result<(), XlsxError> {
        for (column, Cell { text, number, marked }) in (0..).zip(cells) {
            match number {
                Some(number) if number.is_finite() => self.sheet.write_number(self.row, column, *number)?,
                _ => self.sheet.write_string(self.row, column, cut(text))?,
            };
            marked.then(|| self.sheet.set_cell_format(self.row, column, &self.alarm)).transpose()?;
        }
        self.row += 1;
        Ok(())
    }
}

fn cut(text: &str) -> String {
    text.chars().take(MOST_CHARACTERS).collect()
}
