//! Each command's result as a [`Document`](crate::render::Document), in the reader's units.

pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod cycle;
pub(crate) mod design;
pub(crate) mod fit;
pub(crate) mod list;
pub(crate) mod run;
pub(crate) mod sensitivity;
pub(crate) mod solve;
pub(crate) mod sweep;

// What several of them show.
mod figures;
mod inputs;
mod limits;
mod remedies;
mod stamp;
mod verdict;

pub(crate) use stamp::Stamp;
