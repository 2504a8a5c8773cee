//! The place of one key in a scenario: what was given for it, or else the default that was used.

use std::path::PathBuf;
use std::sync::Arc;

use super::document::{Node, relative_to};
use super::value::{Key, Value};
use crate::input::{InputError, Place};
use crate::units::{Curve, Dimension};

/// Where in a scenario a key or a table is.
#[derive(Debug, Clone)]
pub(crate) struct Site {
    /// Dotted.
    pub path: Arc<str>,
    /// Of the value or, if none was given, of the nearest table that was.
    pub place: Place,
    pub given: bool,
    /// The keys at the top of a scenario, from which to look for a misplaced one.
    pub top: fn() -> &'static [Key],
}

impl Site {
    pub fn child(&self, name: &str) -> Self {
        let path = if self.path.is_empty() { name.into() } else { format!("{}.{name}", self.path).into() };
        Self { path, place: self.place.clone(), given: false, top: self.top }
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.locate(InputError::new(cause))
    }

    pub fn locate(&self, error: InputError) -> InputError {
        error.for_key(&self.path).at(&self.place)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Slot {
    pub key: &'static Key,
    pub site: Site,
    /// Given, or a default once the model has been built.
    pub value: Option<Value>,
    /// As the user wrote it.
    pub written: Option<Arc<str>>,
    /// Whether building the model looked at this key.
    pub used: bool,
}

impl Slot {
    pub fn assign(&mut self, node: &Node) -> Result<(), InputError> {
        self.value = Some(self.key.kind.read(node).map_err(|error| error.for_key(&self.site.path))?);
        self.written = Some(node.to_string().into());
        (self.site.place, self.site.given) = (node.place.clone(), true);
        Ok(())
    }

    pub fn is_given(&self) -> bool {
        self.site.given
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.site.error(cause)
    }

    #[cold]
    pub fn missing(&self) -> InputError {
        self.error("this key is missing").fix(format!("add {} = {}", self.key.name, self.key.kind.example()))
    }

    #[inline]
    pub fn given(&mut self) -> Option<&Value> {
        self.used = true;
        self.value.as_ref().filter(|_| self.site.given)
    }

    #[inline]
    pub fn quantity(&mut self) -> Option<(f64, Dimension)> {
        match self.given() {
            Some(Value::Number(number, dimension)) => Some((*number, *dimension)),
            _ => None,
        }
    }

    #[inline]
    pub fn optional(&mut self) -> Option<f64> {
        self.quantity().map(|(number, _)| number)
    }

    #[inline]
    pub fn required(&mut self) -> Result<f64, InputError> {
        self.optional().ok_or_else(|| self.missing())
    }

    #[inline]
    pub fn or(&mut self, default: f64) -> f64 {
        self.optional().unwrap_or_else(|| {
            self.value = self.key.kind.dimensions().first().map(|dimension| Value::Number(default, *dimension));
            default
        })
    }

    /// For a key that may be a curve over the temperature: its value at 20 °C.
    #[inline]
    pub fn cold_or(&mut self, default: f64) -> f64 {
        match self.given() {
            Some(Value::Curve(curve, _)) => curve.at(crate::units::kelvin(20.0)),
            _ => self.or(default),
        }
    }

    pub fn curve(&mut self) -> Option<Curve> {
        match self.given() {
            Some(Value::Curve(curve, _)) => Some(curve.clone()),
            _ => None,
        }
    }

    pub fn curve_or(&mut self, over: Dimension, default: impl FnOnce() -> Curve) -> Curve {
        self.curve().unwrap_or_else(|| {
            let curve = default();
            self.value = Some(Value::Curve(curve.clone(), Some(over)));
            curve
        })
    }

    /// The dimension of a given curve's first column.
    pub fn runs_over(&mut self) -> Option<Dimension> {
        match self.given() {
            Some(Value::Curve(_, over)) => *over,
            _ => None,
        }
    }

    pub fn word(&mut self) -> Option<&'static str> {
        match self.given() {
            Some(Value::Word(word)) => Some(word),
            _ => None,
        }
    }

    /// False unless it is given.
    pub fn flag(&mut self) -> bool {
        self.word() == Some("true")
    }

    /// For a key that takes both a quantity and a percentage.
    pub fn has_unit(&self) -> bool {
        self.written
            .as_ref()
            .is_some_and(|written| !written.trim_end_matches('"').ends_with(|c: char| c.is_ascii_digit()))
    }

    pub fn word_or(&mut self, default: &'static str) -> &'static str {
        self.word().unwrap_or_else(|| {
            self.value = Some(Value::Word(default));
            default
        })
    }

    pub fn text(&mut self) -> Option<&str> {
        match self.given() {
            Some(Value::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub fn path(&mut self) -> Option<PathBuf> {
        let kind = self.key.kind;
        let name = self.text().filter(|text| kind.names_file(text))?.to_owned();
        Some(relative_to(&self.site.place, &name))
    }
}
