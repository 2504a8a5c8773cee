//! What every kind of result file does.

use std::io::{self, Write};

use super::document::Document;

pub(super) trait Format {
    /// Whether the document has something for the file of this stem.
    fn applies(&self, _document: &Document<'_>, _stem: &str) -> bool {
        true
    }

    fn write(&self, document: &Document<'_>, stem: &str, file: &mut dyn Write) -> io::Result<()>;
}
