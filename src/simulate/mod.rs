//! Drives a cycle and integrates the brakes' temperatures. No I/O.
//!
//! The `driver` cuts the cycle into smooth phases, a `solver` advances
//! through each, the `logbook` keeps what they saw, and `judge` turns that into a summary.

mod cause;
mod criterion;
mod driver;
mod dynamics;
mod history;
mod judge;
mod logbook;
mod model;
mod phase;
mod recorder;
mod replay;
mod settle;
mod shape;
mod shortfall;
mod solver;
mod summary;
mod tally;
mod trend;
mod warning;

pub use cause::Verdict;
pub(crate) use cause::{Cause, Doubt};
pub use criterion::{Bound, Criterion};
pub use history::{AxleSample, AxleStop, Run, Sample, Stop};
pub(crate) use judge::is_close;
pub(crate) use model::{BrakeModel, Model};
pub(crate) use replay::{Demand, Interval};
pub use shortfall::{Shortfall, ShortfallKind};
pub(crate) use summary::LikeStops;
pub use summary::{AxleSummary, Finding, FindingKind, ShoeSummary, Summary, Trend};
pub use warning::{Warning, WarningKind};

/// The integrator. Both advance the same physics.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Solver {
    /// An exponential integrator on short chains of nodes, under error control.
    #[default]
    Fast,
    /// Dormand–Prince 5(4) on finite volumes: far slower, and a cross-check on the other.
    Reference,
}

impl Solver {
    /// `"fast"` or `"reference"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Fast => "fast",
            Self::Reference => "reference",
        }
    }
}

/// The integrator could not finish, so there is no verdict.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct SolveError(String);
