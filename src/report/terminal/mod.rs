//! Results as text for the terminal. Colour is added here and stripped where it is not wanted.

mod cycle;
mod design;
mod fit;
mod materials;
mod procedures;
mod run;
mod sensitivity;
mod solve;
mod sweep;
mod text;

pub(crate) use cycle::cycle;
pub(crate) use design::design;
pub(crate) use fit::fit;
pub(crate) use materials::{material, materials};
pub(crate) use procedures::procedures;
pub(crate) use run::{axle_rows, check_line, criterion_rows, run, totals};
pub(crate) use sensitivity::{remedies, remedy_notes, remedy_rows, sensitivity};
pub(crate) use solve::solve;
pub(crate) use sweep::{sweep, sweep_counts, sweep_warnings};
pub(crate) use text::{command, counted, files, grouped, paragraph, printable, table, warning};
