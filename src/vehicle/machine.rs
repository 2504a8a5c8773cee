//! A machine as a vehicle: everything referred to one radius on the brake's shaft.
//!
//! Speed is then ω·R, inertia I/R², and a torque T the force T/R, so the same equation of motion serves.

use super::{Actuation, Axle, Retarders, Vehicle};
use crate::units::{Curve, GRAVITY};

/// What turns with the brake's shaft.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Shaft {
    pub inertia: f64,
    /// What keeps it turning against the brake; negative if it helps the brake.
    pub torque: f64,
}

impl Shaft {
    /// A part that turns `gear_ratio` times slower than the brake.
    pub fn add_geared(&mut self, inertia: f64, gear_ratio: f64) {
        self.inertia += inertia / (gear_ratio * gear_ratio);
    }

    /// A load that moves `radius` for each radian of the brake's shaft.
    pub fn add_load(&mut self, mass: f64, radius: f64, lowering: bool) {
        self.inertia += mass * radius * radius;
        self.torque += mass * GRAVITY * radius * if lowering { 1.0 } else { -1.0 };
    }

    /// The slip of a clutch between this shaft and a driven one, which behaves as one shaft with the
    /// inertia I₁I₂/(I₁ + I₂). A driving shaft without inertia is a motor that holds its speed.
    pub fn slipping_against(self, driven_inertia: f64, load_torque: f64) -> Self {
        let part = if self.inertia > 0.0 { driven_inertia / (self.inertia + driven_inertia) } else { 0.0 };
        Self { inertia: driven_inertia * (1.0 - part), torque: self.torque * part + load_torque * (1.0 - part) }
    }

    pub fn into_vehicle(self, radius: f64, response_time: f64, actuation: Actuation, brake: Axle) -> Vehicle {
        Vehicle {
            mass: 0.0,
            towed: 0.0,
            overrun: None,
            inertia: self.inertia / (radius * radius),
            wheel_radius: radius,
            drag: 0.0,
            aero_grip: 0.0,
            aero_balance: None,
            rolling_resistance: 0.0,
            retarders: Retarders::default(),
            max_power: f64::INFINITY,
            response_time,
            adhesion: f64::INFINITY,
            actuation,
            load_transfer: None,
            machine_load: Some(self.torque / radius),
            machine_curve: None,
            dragging: brake.dragging(radius),
            axles: vec![brake],
        }
    }
}

impl Vehicle {
    /// Gives a machine a driving and a resisting torque over its shaft's speed.
    pub fn turn_by(&mut self, driving: &Curve, resisting: &Curve) {
        let mut speeds: Vec<_> = driving.points().chain(resisting.points()).map(|(speed, _)| speed).collect();
        speeds.sort_by(f64::total_cmp);
        speeds.dedup_by(|later, earlier| *later - *earlier < 1e-9);
        let torque = Curve::new(speeds.into_iter().map(|speed| (speed, driving.at(speed) - resisting.at(speed))));
        self.machine_curve = Some(torque.stretched(self.wheel_radius).scaled(1.0 / self.wheel_radius));
    }
}
