//! A figure held against a limit, which counts in the verdict.

use serde::Serialize;

use crate::units::{Dimension, UnitSystem, celsius, kelvin};

/// One requirement beside the lining's continuous temperature limit.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Criterion {
    /// What is measured.
    pub name: String,
    /// In `unit`. NaN, or null in JSON, if the run never came to it.
    pub value: f64,
    /// In `unit`.
    pub limit: f64,
    /// Whether the value is on the right side of the limit.
    pub pass: bool,
    /// Which side that is.
    pub bound: Bound,
    /// An SI unit, `degC`, or empty for a ratio.
    pub unit: &'static str,
    /// Where the rule comes from, if it is a standard's.
    pub paragraph: Option<String>,
    /// Whether it is a requirement of the cycle, and not a limit of a part.
    #[serde(skip)]
    pub(crate) of_test: bool,
    #[serde(skip)]
    dimension: Dimension,
}

/// The side of a limit that passes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Bound {
    /// The limit is the greatest value allowed.
    AtMost,
    /// The limit is the least value allowed.
    AtLeast,
}

impl Criterion {
    /// `value` and `limit` are SI.
    pub(crate) fn new(name: String, value: f64, bound: Bound, limit: f64, dimension: Dimension) -> Self {
        // A stop that is driven at exactly its limit must not fail by rounding.
        let slack = 1e-9 * limit.abs();
        let pass = if bound == Bound::AtMost { value <= limit + slack } else { value >= limit - slack };
        let [value, limit] =
            [value, limit].map(|si| if dimension == Dimension::Temperature { celsius(si) } else { si });
        let unit = match dimension {
            Dimension::Temperature => "degC",
            Dimension::TemperatureRise => "K",
            Dimension::Pressure => "Pa",
            Dimension::Speed | Dimension::RubbingSpeed => "m/s",
            Dimension::Acceleration => "m/s^2",
            Dimension::Distance | Dimension::Length => "m",
            Dimension::Force => "N",
            Dimension::Time => "s",
            Dimension::Power => "W",
            _ => "",
        };
        Self { name, value, limit, pass, bound, unit, paragraph: None, of_test: false, dimension }
    }

    /// The value and the limit in SI, and their dimension.
    pub(crate) fn si(&self) -> ([f64; 2], Dimension) {
        let si = |value| if self.dimension == Dimension::Temperature { kelvin(value) } else { value };
        ([self.value, self.limit].map(si), self.dimension)
    }

    /// The value, and the limit with its side, in words.
    pub(crate) fn show(&self, units: UnitSystem) -> (String, String) {
        let show = |value: f64| match self.dimension {
            _ if value.is_nan() => "not reached".to_owned(),
            Dimension::Temperature => units.show(kelvin(value), self.dimension, 4),
            dimension => units.show(value, dimension, 4),
        };
        let side = if self.bound == Bound::AtMost { "at most" } else { "at least" };
        (show(self.value), format!("{side} {}", show(self.limit)))
    }
}
