//! Draws a [`Document`] in each format. It knows nothing of brakes.

pub(crate) mod chart;
pub(crate) mod csv;
mod document;
pub(crate) mod explorer;
mod format;
mod image;
mod outputs;
mod page;
mod sheet;
mod table;
pub(crate) mod terminal;
pub(crate) mod text;
mod thin;
mod tone;
pub(crate) mod workbook;

pub(crate) use document::{Block, Cell, Document, Verdict};
pub(crate) use outputs::Outputs;
pub(crate) use sheet::{Column, Media, Plot, Sheet, Value};
pub(crate) use table::Table;
pub use table::Values;
pub(crate) use tone::Tone;
