//! What the vehicle is asked to do.

mod dead_band;
mod itinerary;
mod noise;
mod procedures;
mod read;
mod requirement;
mod route;
mod signal;
mod stairs;
mod steps;
mod totals;
mod trace;

pub(crate) use itinerary::{DrivingStyle, Itinerary, Stretch};
pub(crate) use procedures::{PROCEDURES, by_mass};
pub(crate) use read::{
    BrakingColumns, MeasuredLog, PressureColumn, ReadOptions, Reading, Spelling, read_braked, read_cycle,
};
pub(crate) use requirement::{Evidence, Label, Limit, Measure, Requirement, Which};
pub(crate) use route::{Course, Recording, Route, RoutePoint};
pub(crate) use steps::{Block, Braking, Cycle, Effort, Extent, Setting, Step};
pub(crate) use totals::{Halt, Totals};
pub(crate) use trace::{Brakes, LoggedBraking, LoggedRow, Trace, TraceSample};
