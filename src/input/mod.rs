//! Users' files as text or as named columns, and errors that point into them.

mod error;
mod spelling;
pub(crate) mod table;
mod text;

pub use error::InputError;
pub(crate) use error::{Place, Source};
pub(crate) use spelling::{fuller, misspelt, nearest};
pub(crate) use text::{GUESSED, decode, is_guessed, read_bytes};
