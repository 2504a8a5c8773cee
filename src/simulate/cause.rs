//! A verdict, and what stands in the way of a pass. `judge` decides them.

use serde::Serialize;

use super::Shortfall;

/// Whether the brakes are good for the duty.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// The duty was driven as it was asked for, within every limit.
    Pass,
    /// A limit was passed, a criterion was missed, the cycle could not be driven, or the brakes fell short.
    Fail,
    /// Nothing failed, but the duty driven was lighter than the one asked for, or something could not be judged.
    Incomplete,
}

impl Verdict {
    /// `"pass"`, `"fail"` or `"incomplete"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Incomplete => "incomplete",
        }
    }
}

/// One thing that stands in the way of a pass.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cause {
    Finding,
    /// These two by their places in the summary's lists.
    Lining(usize),
    Criterion(usize),
    Shortfall(Shortfall),
    /// With what the scenario lacks.
    NotJudged(&'static str),
    /// A key that the cycle cannot use.
    Ignored(&'static str),
    NoBraking,
    EnergyBalance,
    /// With the way in which a log's braking does not fit its motion.
    Log(&'static str),
    /// After this many laps.
    Unsettled(u64),
    /// With the reason for which it would fail.
    Doubt(Doubt, String),
}

/// An assumption that a pass must not rest on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// That a shortfall too small to count made no difference.
    SmallShortfall,
    /// That friction stops falling where its curve ends.
    FrictionCurve,
}
