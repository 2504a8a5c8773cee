//! What the vehicle is asked to do.

mod itinerary;
mod noise;
mod procedures;
mod read;
mod requirement;
mod route;
mod steps;
mod totals;
mod trace;

pub(crate) use itinerary::{DrivingStyle, Itinerary, Stretch};
pub(crate) use procedures::{PROCEDURES, by_mass};
pub(crate) use read::{MeasuredLog, ReadOptions, Reading, Spelling, read_cycle};
pub(crate) use requirement::{Evidence, Label, Limit, Measure, Requirement, Which};
pub(crate) use route::{Course, Recording, Route, RoutePoint};
pub(crate) use steps::{Block, Braking, Cycle, Effort, Extent, Setting, Step};
pub(crate) use totals::{Halt, Totals};
pub(crate) use trace::{Trace, TraceSample};
