//! Speed over time, linear between samples.

use std::sync::Arc;

/// At least two samples, with time rising from zero. SI.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Trace {
    pub samples: Vec<TraceSample>,
    /// What the reader assumed or changed, for the result's warnings.
    pub notes: Vec<String>,
    pub braking: Option<LoggedBraking>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TraceSample {
    pub time: f64,
    pub speed: f64,
    /// Rise over run, uphill positive.
    pub grade: f64,
}

/// What a log says of the braking, from each sample to the next.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LoggedBraking {
    pub rows: Arc<[LoggedRow]>,
    /// For each row in turn, every axle's line pressure. Empty if none are logged.
    pub pressures: Arc<[f64]>,
    pub motor_is_torque: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct LoggedRow {
    pub brakes: Brakes,
    /// With a logged motor: its braking torque, or its braking force at the road.
    pub regenerating: Option<f64>,
}

/// What the friction brakes do in a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Brakes {
    /// What their pressures make them.
    AsLogged,
    /// What the speed needs.
    AsNeeded,
    Off,
}
