//! What is to be fitted, and to which log.

use std::path::Path;

use crate::cycle::ReadOptions;

/// Where the log is cut for the check.
#[derive(Debug, Clone, Copy)]
pub(crate) enum HoldOut {
    SecondHalf,
    After(f64),
    Nothing,
}

pub(crate) struct Question<'a> {
    pub log: &'a Path,
    pub reading: ReadOptions,
    /// Each `KEY` or `KEY=LOW..HIGH`.
    pub vary: &'a [String],
    /// Each `COLUMN=AXLE.QUANTITY`.
    pub channels: &'a [String],
    pub pressure_column: Option<&'a str>,
    pub torque_column: Option<&'a str>,
    pub temperature_unit: Option<&'a str>,
    pub pressure_unit: Option<&'a str>,
    pub torque_unit: Option<&'a str>,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub hold_out: HoldOut,
}
