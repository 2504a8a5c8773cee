//! Reads a file of bounded size and decodes it, however it was saved.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{InputError, Place};

/// The bytes of a file of at most `limit_mb` megabytes.
pub(crate) fn read_bytes(path: &Path, limit_mb: u64) -> Result<Vec<u8>, InputError> {
    let shown = path.display();
    let unreadable = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => InputError::new(format!("there is no file {shown}"))
            .fix("check the name; a path inside a scenario is relative to that scenario's folder"),
        _ if path.is_dir() => InputError::new(format!("{shown} is a folder")).fix("name a file inside it"),
        _ => InputError::new(format!("cannot read {shown}: {error}"))
            .fix("check the file's permissions, and close any program that holds it"),
    };
    let too_large = || {
        InputError::new(format!("the file is larger than the limit of {limit_mb} MB"))
            .at(&Place::named(&shown))
            .fix("check that this is the right file, or cut it down")
    };
    let limit = limit_mb * 1_000_000;
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    }
    // A pipe or a device has no length, so the read is bounded too.
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// What to tell the user when [`decode_guessing`] has guessed.
pub(crate) const GUESSED: &str =
    "the file is not UTF-8, and was read as Windows-1252; if its names or units look wrong, save it as UTF-8";

/// Decodes UTF-8, UTF-16 or Windows-1252, and turns every line ending into `\n`.
pub(crate) fn decode(bytes: Vec<u8>) -> String {
    decode_guessing(bytes).0
}

/// Whether a scenario or a table of cases would be read as Windows-1252.
pub(crate) fn is_guessed(path: &Path) -> bool {
    path.is_file() && std::fs::read(path).is_ok_and(|bytes| decode_guessing(bytes).1)
}

/// Also says whether it fell back to Windows-1252, which nothing in a file can confirm.
pub(crate) fn decode_guessing(bytes: Vec<u8>) -> (String, bool) {
    let mut guessed = false;
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let mut text = match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            guessed = true;
            WINDOWS_1252.decode(error.as_bytes()).0.into_owned()
        }),
    };
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS tools end a file with Ctrl-Z, and loggers pad with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    match text.strip_prefix('\u{feff}') {
        Some(rest) => (rest.to_owned(), guessed),
        None => (text, guessed),
    }
}

/// Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(400)];
    let mostly_zero = |offset: usize| head.iter().skip(offset).step_by(2).filter(|b| **b == 0).count() * 4 > head.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let saved = "t = \"200 °C\"\r\n";
        let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            saved.as_bytes().to_vec(),
            [b"\xEF\xBB\xBF", saved.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            b"t = \"200 \xB0C\"\r".to_vec(),
        ] {
            assert_eq!(decode(bytes), "t = \"200 °C\"\n");
        }
    }
}
