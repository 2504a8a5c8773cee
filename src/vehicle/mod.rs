//! What is being braked: road load, and how one effort becomes each axle's braking force.
//!
//! "Effort" is the one input that drives every brake; [`Actuation`] says what it is.

mod actuation;
mod auxiliary;
mod axle;
mod blending;
mod braking;
mod condition;
mod machine;
mod road_load;
mod statics;
mod trailer;

pub(crate) use actuation::{Actuation, Handle, Linkage};
pub(crate) use auxiliary::{Blending, Regeneration, Retarders};
pub(crate) use axle::Axle;
pub(crate) use braking::{AxleForce, Limits};
pub(crate) use condition::{Condition, Stroke};
pub(crate) use machine::Shaft;
pub(crate) use road_load::{Auxiliary, Balance, Control, Request, Road, air_density};
pub(crate) use trailer::Overrun;

use crate::units::Curve;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Vehicle {
    /// Without a trailer.
    pub mass: f64,
    /// A trailer's mass, and its brakes if it has any.
    pub towed: f64,
    pub overrun: Option<Overrun>,
    /// m + I/R², with a trailer.
    pub inertia: f64,
    pub wheel_radius: f64,
    /// What resists, over v²: ½ρ·(CdA + Crr·C_L·A), with a trailer's.
    pub drag: f64,
    /// The grip that downforce adds, over v²: adhesion·½ρ·C_L·A.
    pub aero_grip: f64,
    /// The first axle's part of that, unless it is as the weight.
    pub aero_balance: Option<f64>,
    pub rolling_resistance: f64,
    pub retarders: Retarders,
    /// At the wheels; infinite if it is not known.
    pub max_power: f64,
    pub response_time: f64,
    pub adhesion: f64,
    pub actuation: Actuation,
    /// Centre-of-gravity height over wheelbase, where axle loads are known.
    pub load_transfer: Option<f64>,
    /// The force with which a machine drives itself against the brake; none for a road vehicle.
    pub machine_load: Option<f64>,
    /// More of that force, over the speed.
    pub machine_curve: Option<Curve>,
    /// The road force of brakes that never fully release.
    pub dragging: f64,
    pub axles: Vec<Axle>,
}
