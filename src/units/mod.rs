//! Quantities as people type them, and curves. Everything past this module is SI.

mod curve;
mod dimension;
mod error;
mod number;
mod parse;
mod symbols;
mod system;

pub(crate) use curve::Curve;
pub(crate) use dimension::Dimension;
pub(crate) use error::QuantityError;
pub(crate) use number::{plain, rounded};
pub(crate) use parse::{Quantity, Unit};
pub(crate) use system::UnitSystem;

/// Standard gravity, m/s².
pub(crate) const GRAVITY: f64 = 9.80665;

/// 0 °C in kelvin.
pub(crate) const ZERO_CELSIUS: f64 = 273.15;

pub(crate) const fn kelvin(celsius: f64) -> f64 {
    celsius + ZERO_CELSIUS
}

pub(crate) const fn celsius(kelvin: f64) -> f64 {
    kelvin - ZERO_CELSIUS
}
