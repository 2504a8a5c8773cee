//! A validated scenario, in SI.

use std::sync::Arc;

use crate::cycle::Cycle;
use crate::material::LiningLimits;
use crate::thermal::{Drawing, ThermalModel};
use crate::units::Curve;
use crate::vehicle::{Axle, AxleForce, Vehicle};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Model {
    pub vehicle: Vehicle,
    /// One for each of the vehicle's axles.
    pub brakes: Vec<BrakeModel>,
    pub cycle: Cycle,
    /// For each logged stretch of the cycle in turn, every axle's line pressure.
    pub pressures: Arc<[f64]>,
    /// The force at the road for each unit that the trace's motor logs.
    pub motor_leverage: f64,
    /// Whether the cycle's laps end once the brakes have settled. Its `repeat` is then their cap.
    pub until_settled: bool,
    pub air_temperature: f64,
    /// What must be left under each limit on a temperature.
    pub margin: f64,
    /// The error allowed, as a multiple of the standard bound.
    pub tolerance: f64,
    /// Whether linear speeds and distances mean something: not for a bare shaft.
    pub travels: bool,
    /// Whether pedal, tyres and engine are made strong enough for the duty, to see what it would then do.
    pub lifted: bool,
    /// What was assumed or left unused in the input.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct BrakeModel {
    pub name: Arc<str>,
    pub thermal: ThermalModel,
    pub start_temperature: f64,
    /// With its hub.
    pub rotor_mass: f64,
    pub drawing: Option<Drawing>,
    pub lining_area: f64,
    pub lining_thickness: f64,
    /// The depth worn by a joule, which is the wear rate over the area, over the lining's surface temperature.
    pub wear: Option<Curve>,
    /// The limit on that temperature.
    pub limit: f64,
    /// A continuous rating that is reported and not judged.
    pub rating: Option<f64>,
    pub rotor_limit: Option<f64>,
    /// Whether the number of brakes on the axle is a default.
    pub count_assumed: bool,
    pub checks: LiningLimits,
    pub thermocouple_limit: Option<f64>,
    pub boiling_point: Option<f64>,
    /// The rotor's surface stress, per kelvin that its surface is above its mean.
    pub stress_per_kelvin: Option<f64>,
}

impl Model {
    /// The solvers' promise: in kelvin, and as a part of the rise above the air's temperature.
    pub const ERROR_BOUND: (f64, f64) = (1.0, 0.005);

    /// Whether any lining has a limit on its pressure, or a friction that depends on more than its temperature.
    pub fn watches_linings(&self) -> bool {
        self.brakes.iter().any(|brake| brake.checks.pressure.is_some())
            || self.vehicle.axles.iter().any(|axle| axle.condition.is_some())
    }

    /// The greater of the two, at this model's tolerance.
    #[inline]
    pub fn error_bound(&self, rise: f64) -> f64 {
        self.tolerance * Self::ERROR_BOUND.0.max(Self::ERROR_BOUND.1 * rise)
    }
}

impl BrakeModel {
    /// The peak pressure on the lining under its axle's road force.
    #[inline]
    pub fn peak_pressure(&self, model: &Model, axle: &Axle, now: &AxleForce) -> f64 {
        let mechanism = &axle.mechanism;
        // An area that the scenario gives takes the place of the geometry's.
        let per_torque = |friction: f64| match mechanism.pressure_per_torque(friction).zip(mechanism.lining_area()) {
            Some((pressure, area)) => pressure * area / self.lining_area,
            None => mechanism.leading_shoe_load(friction) / (friction * mechanism.radius() * self.lining_area),
        };
        per_torque(axle.working(now.friction)) * now.force * model.vehicle.wheel_radius / axle.brakes
    }
}
