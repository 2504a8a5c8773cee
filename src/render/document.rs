//! A command's result as plain data, already in the reader's units.

use super::chart::Figure;
use super::explorer::Explorer;
use super::sheet::{Media, Sheet};
use super::tone::Tone;
use crate::folder::Attachment;

#[derive(Default)]
pub(crate) struct Document<'a> {
    pub title: String,
    /// The program and its method.
    pub maker: String,
    /// In reading order, each with where it shows. A format leaves out what it cannot draw.
    pub blocks: Vec<(Media, Block<'a>)>,
    /// Every file that the command may write. A name's ending picks its format, and its stem a sheet or a figure.
    pub names: &'static [&'static str],
    /// For the name that ends in `.json`.
    pub summary: serde_json::Value,
    /// Files that are written as they are.
    pub texts: Vec<(&'static str, String)>,
    /// The files that those name.
    pub attachments: Vec<Attachment>,
    /// A digest of each scenario that the result is about, which tells it from older results in its folder.
    pub scenarios: Vec<u32>,
}

pub(crate) enum Block<'a> {
    /// As the first block, it heads a page and a workbook.
    Verdict(Verdict),
    Heading(String),
    Paragraph(String),
    /// Its kind, which may be empty, and its message. A page and a workbook gather them.
    Warning(&'static str, String),
    /// A line to be typed.
    Command(String),
    /// The first row is the heading, and the first column holds labels.
    Table(Vec<Vec<Cell>>),
    /// Rows without a heading, set to the left.
    Facts(Vec<Vec<Cell>>),
    /// With the stem of its files' names.
    Figure(&'static str, Figure),
    Sheet(Sheet<'a>),
    Explorer(Explorer),
}

pub(crate) struct Verdict {
    pub tone: Tone,
    pub word: String,
    /// What was judged.
    pub subject: String,
    pub reason: String,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Cell {
    pub text: String,
    /// What a workbook stores in place of the text.
    pub number: Option<f64>,
    /// Over a limit, or failing.
    pub marked: bool,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl Cell {
    pub fn number(number: f64, text: impl Into<String>) -> Self {
        Self { number: Some(number), ..text.into().into() }
    }

    pub fn marked_if(self, marked: bool) -> Self {
        Self { marked, ..self }
    }

    /// A table as several of at most five columns, each with the labels.
    pub(super) fn in_parts(rows: &[Vec<Self>]) -> impl Iterator<Item = Vec<Vec<Self>>> {
        const MOST: usize = 5;
        (1..rows.first().map_or(0, Vec::len)).step_by(MOST).map(|first| {
            rows.iter()
                .map(|row| row.iter().take(1).chain(row.iter().skip(first).take(MOST)).cloned().collect())
                .collect()
        })
    }

    pub fn row(cells: impl IntoIterator<Item = impl Into<Self>>) -> Vec<Self> {
        cells.into_iter().map(Into::into).collect()
    }

    pub fn labelled(label: impl Into<Self>, cells: impl IntoIterator<Item = impl Into<Self>>) -> Vec<Self> {
        [label.into()].into_iter().chain(cells.into_iter().map(Into::into)).collect()
    }
}

impl<'a> Document<'a> {
    pub fn add(&mut self, block: Block<'a>) {
        self.add_to(Media::ALL, block);
    }

    pub fn add_to(&mut self, media: Media, block: Block<'a>) {
        self.blocks.push((media, block));
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.add(Block::Heading(text.into()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.add(Block::Paragraph(text.into()));
    }

    pub fn warn(&mut self, messages: impl IntoIterator<Item = impl Into<String>>) {
        messages.into_iter().for_each(|message| self.add(Block::Warning("", message.into())));
    }

    pub(super) fn blocks_in(&self, medium: Media) -> impl Iterator<Item = &Block<'a>> {
        self.blocks.iter().filter(move |(media, _)| media.has(medium)).map(|(_, block)| block)
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.blocks.iter().filter_map(|(_, block)| match block {
            Block::Warning(kind, message) => Some((*kind, message.as_str())),
            _ => None,
        })
    }

    pub(super) fn figure(&self, stem: &str) -> Option<&Figure> {
        self.blocks_in(Media::FILE).find_map(|block| match block {
            Block::Figure(name, figure) if *name == stem => Some(figure),
            _ => None,
        })
    }

    pub(super) fn sheet(&self, stem: &str) -> Option<&Sheet<'a>> {
        self.blocks_in(Media::FILE).find_map(|block| match block {
            Block::Sheet(sheet) if sheet.stem == stem => Some(sheet),
            _ => None,
        })
    }
}
