//! A figure as a file of its own.

use std::io::{self, Write};

use super::chart;
use super::document::Document;
use super::format::Format;

pub(super) enum Image {
    Png,
    Svg,
}

impl Format for Image {
    fn applies(&self, document: &Document<'_>, stem: &str) -> bool {
        document.figure(stem).is_some()
    }

    fn write(&self, document: &Document<'_>, stem: &str, file: &mut dyn Write) -> io::Result<()> {
        let Some(figure) = document.figure(stem) else { return Ok(()) };
        let bytes = match self {
            Self::Png => chart::png(figure),
            Self::Svg => chart::svg(figure).map(String::into_bytes),
        };
        file.write_all(&bytes.map_err(io::Error::other)?)
    }
}
