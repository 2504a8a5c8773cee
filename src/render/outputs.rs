//! Writes a document in the formats that were chosen.

use super::chart::missing_characters;
use super::csv::Csv;
use super::document::Document;
use super::format::Format;
use super::image::Image;
use super::page::Page;
use super::workbook::Book;
use crate::folder::{Committed, OutputError, Staging};

#[derive(Debug, Clone)]
pub(crate) struct Outputs {
    /// Of the files wanted. Summaries and scenarios are always written.
    pub endings: Vec<String>,
    pub csv: Csv,
}

impl Outputs {
    pub const ENDINGS: [&str; 5] = ["csv", "png", "svg", "html", "xlsx"];

    fn format(&self, ending: &str) -> Option<&dyn Format> {
        let formats: [&dyn Format; Self::ENDINGS.len()] = [&self.csv, &Image::Png, &Image::Svg, &Page, &Book];
        Self::ENDINGS.iter().position(|known| *known == ending && self.wants(ending)).map(|i| formats[i])
    }

    pub fn wants(&self, ending: &str) -> bool {
        self.endings.iter().any(|wanted| wanted.eq_ignore_ascii_case(ending))
    }

    /// What a reader of the files should know about them.
    pub fn caution(&self, document: &Document<'_>) -> Option<String> {
        let stems = document.names.iter().filter_map(|name| name.strip_suffix(".png")).filter(|_| self.wants("png"));
        let missing =
            stems.filter_map(|stem| document.figure(stem)).map(missing_characters).find(|it| !it.is_empty())?;
        Some(format!(
            "the PNG charts cannot draw {missing} properly. --outputs svg leaves the text for the viewer to draw."
        ))
    }

    /// Whether a file of this name is of a kind that is written.
    pub fn takes(&self, name: &str) -> bool {
        let (_, ending) = name.rsplit_once('.').unwrap_or_default();
        self.wants(ending) || !Self::ENDINGS.contains(&ending)
    }

    /// The files that [`Self::write`] writes.
    pub fn names(&self, document: &Document<'_>) -> Vec<&'static str> {
        let applies = |name: &&str| {
            let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
            self.format(ending).map_or(ending == "json", |format| format.applies(document, stem))
        };
        document.names.iter().copied().filter(applies).chain(document.texts.iter().map(|(name, _)| *name)).collect()
    }

    pub fn write(&self, document: &Document<'_>, staging: Staging) -> Result<Committed, OutputError> {
        for name in document.names {
            let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
            if let Some(format) = self.format(ending).filter(|format| format.applies(document, stem)) {
                staging.write(name, |file| format.write(document, stem, file))?;
            } else if ending == "json" {
                staging.write(name, |file| writeln!(file, "{:#}", document.summary))?;
            }
        }
        for (name, text) in &document.texts {
            staging.write(name, |file| file.write_all(text.as_bytes()))?;
        }
        staging.commit(&document.attachments, &document.scenarios)
    }
}
