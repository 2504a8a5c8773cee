//! A validated question for `brakesim design`, in SI. What the file leaves out is None.

use std::sync::Arc;

use crate::brake::{DrumSize, Mechanism, Shoes};
use crate::material::LiningLimits;
use crate::vehicle::Vehicle;

pub(crate) struct Problem {
    pub subject: Subject,
    pub given: Option<Given>,
    /// Of the brakes, in rad/s.
    pub shaft_speed: Option<f64>,
    pub notes: Vec<String>,
}

pub(crate) enum Subject {
    Brake(DesignBrake),
    /// `drum` is one metre across, with the dimensions `size`.
    Sizing {
        drum: Shoes,
        size: DrumSize,
        brake: DesignBrake,
        torque: f64,
        pressure: f64,
    },
    Stop(DesignStop, Option<DesignVehicle>),
}

/// The one figure of a brake from which the others follow.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Given {
    Force(f64),
    Torque(f64),
    Pressure(f64),
    /// A torque, from a power at a speed.
    Power {
        torque: f64,
    },
    /// A force, from the most that the pedal, air, lever or spring gives.
    Actuation {
        force: f64,
    },
    /// A torque, from a vehicle's stop.
    Stop {
        torque: f64,
    },
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct DesignBrake {
    pub mechanism: Mechanism,
    pub friction: f64,
    pub limits: LiningLimits,
    pub reversed: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct DesignStop {
    pub speed: Option<f64>,
    pub deceleration: Option<f64>,
    pub grade: f64,
    pub reaction_time: f64,
    pub efficiency: Option<f64>,
}

pub(crate) struct DesignVehicle {
    pub vehicle: Vehicle,
    /// Without it, no torque means anything.
    pub wheel_radius: Option<f64>,
    pub axles: Vec<DesignAxle>,
}

pub(crate) struct DesignAxle {
    pub name: Arc<str>,
    pub brake: Option<DesignBrake>,
    /// Of one rotor.
    pub heat_capacity: Option<f64>,
}
