//! Walks an XML file in one pass, by local names, so that no prefix matters.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::points::{NONE, number};
use crate::input::InputError;
use crate::input::table::grid::line_place;

const DEEPEST: usize = 100;

/// An element, at its start or at its end.
pub(super) struct Element<'a> {
    pub name: &'a str,
    pub parent: &'a str,
    /// Where it starts.
    pub line: usize,
    /// At its start.
    pub tag: Option<&'a BytesStart<'a>>,
    /// At its end: its text and CDATA, after any children.
    pub text: &'a str,
}

impl Element<'_> {
    pub fn attribute(&self, name: &str) -> Option<f64> {
        number(
            &self.tag?.attributes().with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?.value,
        )
    }

    /// Its text as `read` takes it. An empty element has no value, and nor has `NaN`.
    pub fn value(&self, read: fn(&str) -> Option<f64>) -> Result<f64, InputError> {
        match self.text.trim() {
            text if text.is_empty() || text.eq_ignore_ascii_case("nan") => Ok(NONE),
            text => read(text).ok_or_else(|| InputError::new(format!("the point's <{}> is impossible", self.name))),
        }
    }
}

/// The name of the outermost element, if this is XML.
pub(super) fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(Some(text.trim_start()).filter(|text| text.starts_with('<'))?);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().to_owned()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Visits each element twice. An error gets the element's line.
pub(super) fn walk(
    file: &str,
    text: &str,
    mut visit: impl FnMut(&Element<'_>) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // The open elements' names and lines, from index 1.
    let (mut open, mut depth, mut content) = (vec![(String::new(), 0); DEEPEST + 1], 0, String::new());
    let (mut line, mut counted) = (1, 0);
    let at = |line, error: InputError| error.at(&line_place(file, line)).or_fix("correct the file, or export it again");
    loop {
        let byte = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..byte].iter().filter(|byte| **byte == b'\n').count();
        counted = byte;
        let bad = |cause: String| at(line, InputError::new(cause));
        let event = reader.read_event().map_err(|error| bad(format!("this is not sound XML: {error}")))?;
        let tag = match &event {
            Event::Start(_) if depth == DEEPEST => {
                return Err(bad(format!("the XML nests past the limit of {DEEPEST} levels")));
            }
            Event::Start(tag) => {
                depth += 1;
                tag.local_name().as_ref().clone_into(&mut open[depth].0);
                open[depth].1 = line;
                Some(tag)
            }
            Event::End(_) if depth > 0 => None,
            Event::Eof if depth > 0 => return Err(bad("the file is cut short".into())),
            Event::Eof => return Ok(()),
            other => {
                match other {
                    Event::Text(part) => content.push_str(part),
                    Event::CData(part) => content.push_str(part),
                    Event::GeneralRef(name) => content.push(name.resolve_char_ref().ok().flatten().unwrap_or('&')),
                    _ => {}
                }
                continue;
            }
        };
        let ((name, start), (parent, _)) = (&open[depth], &open[depth - 1]);
        visit(&Element { name, parent, line: *start, tag, text: &content }).map_err(|error| at(*start, error))?;
        content.clear();
        depth -= usize::from(tag.is_none());
    }
}
