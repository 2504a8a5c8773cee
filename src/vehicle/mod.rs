//! What is being braked: road load, and how one effort becomes each axle's braking force.
//!
//! "Effort" is the one input that drives every brake; [`Actuation`] says what it is.

mod actuation;
mod auxiliary;
mod axle;
mod braking;
mod condition;
mod machine;
mod road_load;
mod statics;

pub(crate) use actuation::{Actuation, Linkage};
pub(crate) use auxiliary::{Regeneration, Retarders};
pub(crate) use axle::Axle;
pub(crate) use braking::{AxleForce, Limits};
pub(crate) use condition::{Condition, Stroke};
pub(crate) use machine::Shaft;
pub(crate) use road_load::{Auxiliary, Balance, Control, Request, Road, air_density};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Vehicle {
    pub mass: f64,
    /// m + I/R²
    pub inertia: f64,
    pub wheel_radius: f64,
    /// ½ρ·CdA
    pub drag: f64,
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
    /// The road force of brakes that never fully release.
    pub dragging: f64,
    pub axles: Vec<Axle>,
}
