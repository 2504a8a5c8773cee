//! Standard output and standard error.

use std::io::{ErrorKind, Write};

use super::failure::{Failure, Status};
use crate::render::{Document, terminal, text};

/// A reader that has seen enough and closed the pipe is no failure.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    print(&format!("{value:#}\n"))
}

/// Its summary alone, or else its text and then `ending`.
pub(super) fn show(document: &Document<'_>, json: bool, ending: &str) -> Result<Status, Failure> {
    if json { print_json(&document.summary) } else { print(&(terminal::text(document) + ending)) }
        .map(|()| Status::Done)
}

/// A line on standard error.
pub(super) fn note(text: &str) {
    let _ = writeln!(anstream::stderr(), "{}", text::printable(text));
}
