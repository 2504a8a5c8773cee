//! What is to be fitted, and to which logs.

use std::path::PathBuf;

use crate::cycle::ReadOptions;

/// What the check leaves out.
#[derive(Debug, Clone, Copy)]
pub(crate) enum HoldOut {
    /// The second half of one log, or each of several in turn.
    Usual,
    After(f64),
    Nothing,
}

pub(crate) struct Question<'a> {
    pub logs: &'a [PathBuf],
    pub reading: ReadOptions,
    /// Each `KEY` or `KEY=LOW..HIGH`.
    pub vary: &'a [String],
    /// Each `COLUMN=AXLE.QUANTITY`.
    pub channels: &'a [String],
    /// Each `COLUMN=AXLE`, or `COLUMN` for every axle.
    pub pressure_columns: &'a [String],
    pub torque_column: Option<&'a str>,
    pub temperature_unit: Option<&'a str>,
    pub pressure_unit: Option<&'a str>,
    pub torque_unit: Option<&'a str>,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub hold_out: HoldOut,
}
