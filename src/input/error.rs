//! The error for anything that the user can mend.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::units::QuantityError;

/// A decoded file.
#[derive(Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
}

/// Where a value was given.
#[derive(Debug, Clone)]
pub(crate) enum Place {
    /// A byte range of a file.
    Span(Arc<Source>, Range<usize>),
    /// A whole file, a line of a data file or an argument, in words.
    Named(Arc<str>),
}

impl Place {
    pub fn named(name: impl fmt::Display) -> Self {
        Self::Named(name.to_string().into())
    }
}

/// The errors that one message shows.
const MOST_SHOWN: usize = 20;

/// Bad input. Its text names the file, the place, the cause and the fix, and then any other errors that were found.
#[derive(Debug, Clone)]
pub struct InputError(Box<Detail>);

#[derive(Debug, Clone)]
struct Detail {
    cause: String,
    fix: Option<String>,
    key: Option<String>,
    place: Option<Place>,
    others: Vec<InputError>,
}

impl InputError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Detail { cause: cause.into(), fix: None, key: None, place: None, others: Vec::new() }))
    }

    /// One error for them all, if there are any.
    pub(crate) fn of_all(errors: impl IntoIterator<Item = Self>) -> Result<(), Self> {
        let mut errors = errors.into_iter().flat_map(|mut error| {
            let others = std::mem::take(&mut error.0.others);
            [error].into_iter().chain(others)
        });
        let Some(mut first) = errors.next() else { return Ok(()) };
        first.0.others = errors.take(MOST_SHOWN).collect();
        Err(first)
    }

    /// With `other` after it.
    #[must_use]
    pub(crate) fn and(self, other: Option<Self>) -> Self {
        Self::of_all([self.clone()].into_iter().chain(other)).err().unwrap_or(self)
    }

    /// This error, and those that came with it.
    pub(crate) fn each(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.0.others)
    }

    #[must_use]
    pub(crate) fn fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix = Some(fix.into());
        self
    }

    /// Gives a fix, unless a more exact one is already known.
    #[must_use]
    pub(crate) fn or_fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix.get_or_insert_with(|| fix.into());
        self
    }

    /// Names the place, unless a more exact one is already known.
    #[must_use]
    pub(crate) fn at(mut self, place: &Place) -> Self {
        self.0.place.get_or_insert_with(|| place.clone());
        self
    }

    /// Names the dotted key, unless one is already named.
    #[must_use]
    pub(crate) fn for_key(mut self, key: &str) -> Self {
        if !key.is_empty() {
            self.0.key.get_or_insert_with(|| key.to_owned());
        }
        self
    }

    pub(crate) fn has_place(&self) -> bool {
        self.0.place.is_some()
    }

    /// The dotted scenario key at fault, if there is one.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// The key and the cause on one line, without the place and the fix.
    pub fn cause(&self) -> String {
        match &self.0.key {
            Some(key) => format!("{key}: {}", self.0.cause),
            None => self.0.cause.clone(),
        }
    }
}

impl From<QuantityError> for InputError {
    fn from(QuantityError { cause, fix }: QuantityError) -> Self {
        Self(Box::new(Detail { cause, fix, key: None, place: None, others: Vec::new() }))
    }
}

impl QuantityError {
    pub fn at(self, place: &Place) -> InputError {
        InputError::from(self).at(place)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.cause())?;
        match &self.0.place {
            Some(Place::Span(source, span)) => quote(f, source, span)?,
            Some(Place::Named(name)) => write!(f, "\n  --> {name}")?,
            None => {}
        }
        self.0.fix.iter().try_for_each(|fix| write!(f, "\n  fix: {fix}"))?;
        self.0.others.iter().take(MOST_SHOWN - 1).try_for_each(|other| write!(f, "\n\nerror: {other}"))?;
        match self.0.others.len() {
            MOST_SHOWN.. => write!(f, "\n\nThere are more errors than these {MOST_SHOWN}."),
            _ => Ok(()),
        }
    }
}

impl std::error::Error for InputError {}

/// Prints `file:line:column` and the line, with the span underlined.
fn quote(f: &mut fmt::Formatter<'_>, source: &Source, span: &Range<usize>) -> fmt::Result {
    const CONTEXT: usize = 70;
    let (before, after) = source.text.split_at_checked(span.start).unwrap_or((&source.text, ""));
    let line = before.matches('\n').count() + 1;
    let head = before.rsplit('\n').next().unwrap_or("");
    let column = head.chars().count();
    write!(f, "\n  --> {}:{line}:{}", source.path.display(), column + 1)?;

    let plain = |c: char| if c.is_control() { ' ' } else { c };
    let head: String = head.chars().skip(column.saturating_sub(CONTEXT)).map(plain).collect();
    let tail: String = after.lines().next().unwrap_or("").chars().take(CONTEXT).map(plain).collect();
    let marked = tail.char_indices().take_while(|(i, _)| *i < span.len()).count().max(1);
    write!(f, "\n   | {head}{tail}\n   | {}{}", " ".repeat(column.min(CONTEXT)), "^".repeat(marked))
}
