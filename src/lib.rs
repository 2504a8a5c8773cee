//! Simulates friction brakes in time: lining temperature, fade and wear over a duty.
//!
//! [`Scenario::load`] reads a scenario file. [`Scenario::simulate`] gives its [`Summary`], and
//! [`Scenario::run`] keeps the samples and stops too. [`Sweep`] solves a grid of cases in parallel.
//! Results carry their units in their names. The repository's `docs/` describe the format and the model.
//!
//! ```
//! use brakesim::{Scenario, Solver, Verdict};
//!
//! let mut scenario = Scenario::parse(
//!     r#"
//!     vehicle = { mass = "250 kg", wheel_radius = "280 mm" }
//!
//!     [axles.front]
//!     brake = { kind = "drum", diameter = "160 mm", width = "30 mm" }
//!     rotor = { mass = "2 kg" }
//!
//!     [cycle]
//!     start_speed = "50 km/h"
//!     steps = [{ brake_to = "0 km/h", deceleration = "0.4 g" }]
//!     "#,
//! )?;
//! let light = scenario.simulate(Solver::Fast)?;
//! assert_eq!(light.verdict, Verdict::Pass);
//!
//! scenario.set("vehicle.mass", "900 lb")?;
//! let laden = scenario.simulate(Solver::Fast)?;
//! assert!(laden.peak_lining_c() > light.peak_lining_c());
//! # Ok::<(), brakesim::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | load | [`Scenario::load`], [`Scenario::parse`] |
//! | override a key | [`Scenario::set`] |
//! | simulate | [`Scenario::simulate`] for a [`Summary`], [`Scenario::run`] for a [`Run`] |
//! | sweep | [`Sweep::new`], then [`Sweep::try_for_each`] for each [`Case`] |
//! | get a command's JSON, text, tables and charts | [`Answer`]: `run`, `sweep`, `solve`, `fit`, `design` or `cycle` |
//!
//! A failing brake is a [`Verdict`], not an [`Error`], and [`Summary::reason`] says what decided it.
//! Result types are `#[non_exhaustive]`, so match them with a wildcard.
//! `examples/simulate.rs` and `examples/sweep.rs` are whole programs.

mod answer;
mod brake;
// Public only so that the binary can call it.
#[doc(hidden)]
pub mod cli;
mod cycle;
mod folder;
mod input;
mod material;
mod render;
mod report;
mod scenario;
mod simulate;
mod study;
mod thermal;
mod units;
mod vehicle;

pub use answer::Answer;
pub use input::InputError;
pub use render::Values;
pub use scenario::{Error, Scenario};
pub use simulate::{
    AxleSample, AxleStop, AxleSummary, Bound, Criterion, Finding, FindingKind, Run, Sample, ShoeSummary, Shortfall,
    ShortfallKind, SolveError, Solver, Stop, Summary, Trend, Verdict, Warning, WarningKind,
};
pub use study::{Case, Sweep};
