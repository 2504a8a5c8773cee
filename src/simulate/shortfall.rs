//! How far the duty that was driven fell short of the one that was asked for.

use serde::Serialize;

/// The worst shortfall of one kind.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Shortfall {
    /// What fell short.
    pub kind: ShortfallKind,
    /// The missing part of the rate or the speed that was asked for. From 0.05, it counts in the verdict.
    pub fraction: f64,
    /// When that stop, step or period began.
    pub time_s: f64,
}

/// What can keep a vehicle from its duty.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ShortfallKind {
    /// The brakes, at full effort. This is a fail; the others leave the verdict incomplete.
    Brakes,
    /// The tyres' grip.
    Tyres,
    /// The engine's power, or the vehicle's top speed.
    Engine,
    /// A repeated block took longer than its period.
    Period,
}

impl Shortfall {
    pub(super) const COUNTS_FROM: f64 = 0.05;

    pub(crate) fn counts(&self) -> bool {
        self.fraction >= Self::COUNTS_FROM - 1e-9
    }
}
