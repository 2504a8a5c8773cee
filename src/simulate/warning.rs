//! What a reader should know beside a verdict.

use serde::Serialize;

/// A caution with its advice. In JSON it is its message.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// What happened and what to do.
    pub message: String,
}

/// The subjects of warnings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The pedal, lever, air or spring gave all that it could, so the vehicle slowed less than it was asked to.
    EffortLimited,
    /// Some criteria could not be judged, so the verdict is incomplete.
    NotJudged,
    /// The tyres were at their limit, so the vehicle slowed less than it was asked to.
    AdhesionLimited,
    /// The engine was at its greatest power, so the vehicle was slower than it was asked to be.
    PowerLimited,
    /// The battery was full, so the friction brakes did what regeneration would have.
    BatteryFull,
    /// A repeated block took longer than its period.
    PeriodOverrun,
    /// A lining grew hotter than the last point of its friction curve.
    BeyondFrictionCurve,
    /// Never given: a leading shoe above the limit is a fail.
    LeadingShoe,
    /// The brake fluid went on warming after the cycle, with the vehicle parked.
    HeatSoak,
    /// The friction brakes were never used.
    NoBraking,
    /// A margin is smaller than the solver's error bound, even at a tighter tolerance.
    WithinSolverError,
    /// The energy audit did not close within 0.1 %.
    EnergyBalance,
    /// Something in the input was assumed, changed or not used.
    Input,
    /// A log's pressures, brake switch or motor do not fit the braking that its speed needs.
    LogMismatch,
    /// A cycle that was to be repeated until the brakes settled ended before they had.
    Unsettled,
}

impl WarningKind {
    /// Its name in `sweep.csv`, such as `"period-overrun"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::EffortLimited => "effort-limited",
            Self::NotJudged => "not-judged",
            Self::AdhesionLimited => "adhesion-limited",
            Self::PowerLimited => "power-limited",
            Self::BatteryFull => "battery-full",
            Self::PeriodOverrun => "period-overrun",
            Self::BeyondFrictionCurve => "beyond-friction-curve",
            Self::LeadingShoe => "leading-shoe",
            Self::HeatSoak => "heat-soak",
            Self::NoBraking => "no-braking",
            Self::WithinSolverError => "within-solver-error",
            Self::EnergyBalance => "energy-balance",
            Self::Input => "input",
            Self::LogMismatch => "log-mismatch",
            Self::Unsettled => "unsettled",
        }
    }
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.message)
    }
}
