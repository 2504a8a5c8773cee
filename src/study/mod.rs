//! Many simulations of one scenario.

pub(crate) mod compare;
pub(crate) mod design;
pub(crate) mod fit;
mod outcome;
pub(crate) mod remedy;
pub(crate) mod sensitivity;
pub(crate) mod solve;
pub(crate) mod sweep;
pub(crate) mod trial;

pub(crate) use outcome::Outcome;
pub use sweep::{Case, Sweep};
