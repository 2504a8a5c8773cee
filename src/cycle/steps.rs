//! A cycle as steps and repeated blocks of them.

use std::sync::Arc;

use super::{Itinerary, Label, Requirement, Trace};
use crate::vehicle::Auxiliary;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cycle {
    pub start_speed: f64,
    pub block: Block,
    pub requirements: Vec<Requirement>,
    /// The name of the standard test that this is. A test has its own rules, and is not held to its steps' rates.
    pub test: Option<Arc<str>>,
    /// Keys that would make the duty or its criteria harder, and that this kind of cycle cannot use.
    pub ignored: Vec<&'static str>,
    /// The shortest brake application that the steps ask for.
    pub shortest_stop: f64,
    pub top_speed: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Block {
    pub repeat: u64,
    /// From start to start; the rest of it is spent holding speed on `grade`.
    pub period: Option<Extent>,
    pub grade: f64,
    /// A requirement, by its place. The block is left out if the steps so far meet it.
    pub unless: Option<usize>,
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Step {
    Brake {
        to: f64,
        braking: Braking,
        setting: Setting,
        label: Option<Label>,
    },
    /// With `power`, the step is flat out on that much; otherwise the vehicle's own limit holds.
    Accelerate {
        to: f64,
        /// Above `to` where the vehicle's top speed is lower than the step's.
        asked: f64,
        acceleration: f64,
        power: Option<f64>,
        setting: Setting,
    },
    Hold {
        extent: Extent,
        setting: Setting,
        label: Option<Label>,
    },
    /// Holds the speed until every lining's surface is down to this temperature.
    Cool {
        to: f64,
        setting: Setting,
    },
    Follow(Arc<Trace>),
    Drive(Itinerary),
    Repeat(Block),
    /// Names what follows, for the charts.
    Stage(Arc<str>),
}

/// Where a step is driven, and with what help.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Setting {
    pub grade: f64,
    pub auxiliary: Auxiliary,
}

impl Setting {
    pub const LEVEL: Self = Self { grade: 0.0, auxiliary: Auxiliary::On };
}

/// A deceleration, an effort, or a deceleration with that effort as its cap.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Braking {
    /// The vehicle's total; infinite for as hard as it can.
    pub deceleration: Option<f64>,
    pub effort: Option<Effort>,
    pub only_axle: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    Fixed(f64),
    /// The mean effort of the first step of this name.
    Of(Label),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Time(f64),
    Distance(f64),
}
