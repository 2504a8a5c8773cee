//! From effort to the braking force of one axle.

use super::{Condition, Linkage};
use crate::brake::Mechanism;
use crate::units::{Curve, kelvin};

/// Friction within this fraction of the locking value counts as locking, which keeps brake factors finite.
const NEARLY: f64 = 0.999;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Axle {
    pub brakes: f64,
    pub mechanism: Mechanism,
    /// Over the lining's surface temperature.
    pub friction: Curve,
    pub linkage: Linkage,
    pub condition: Option<Box<Condition>>,
    /// This axle's part of the weight at rest.
    pub load: f64,
    /// Road force per unit of effective effort and of brake factor.
    leverage: f64,
    locking_friction: f64,
    /// A share is relative to the cold brake factor, so it has no meaning if the cold brake locks.
    shared: bool,
}

impl Axle {
    /// An axle that takes `share` of the braking while its linings are at 20 °C.
    pub fn with_share(brakes: f64, mechanism: Mechanism, friction: Curve, share: f64) -> Self {
        let mut axle = Self { shared: true, ..Self::new(brakes, mechanism, friction, 1.0) };
        axle.leverage = share / axle.gain(kelvin(20.0));
        axle
    }

    pub fn with_linkage(
        brakes: f64,
        mechanism: Mechanism,
        friction: Curve,
        linkage: Linkage,
        wheel_radius: f64,
    ) -> Self {
        Self {
            linkage,
            ..Self::new(brakes, mechanism, friction, brakes * linkage.ratio * mechanism.radius() / wheel_radius)
        }
    }

    fn new(brakes: f64, mechanism: Mechanism, friction: Curve, leverage: f64) -> Self {
        let locking_friction = mechanism.locking_friction().map_or(f64::INFINITY, |friction| NEARLY * friction);
        Self {
            brakes,
            mechanism,
            friction,
            linkage: Linkage::direct(1.0),
            condition: None,
            load: 0.0,
            leverage,
            locking_friction,
            shared: false,
        }
    }

    /// The friction that the mechanism works with.
    #[inline(always)]
    pub fn working(&self, friction: f64) -> f64 {
        if friction < self.locking_friction { friction } else { self.locking_friction }
    }

    /// The axle's road force per unit of effective effort, at a lining surface temperature.
    pub fn gain(&self, temperature: f64) -> f64 {
        self.gain_with(self.friction.at(temperature))
    }

    /// The same, at a friction.
    #[inline(always)]
    pub fn gain_with(&self, friction: f64) -> f64 {
        self.mechanism.brake_factor(self.working(friction)) * self.leverage
    }

    /// Of one brake that never fully releases.
    pub fn drag_torque(&self) -> f64 {
        self.condition.as_ref().map_or(0.0, |condition| condition.drag_torque)
    }

    /// The road force of those brakes.
    pub fn dragging(&self, wheel_radius: f64) -> f64 {
        self.brakes * self.drag_torque() / wheel_radius
    }

    /// Whether its linings touch the rotor.
    pub fn touches(&self, applied: bool) -> bool {
        applied || self.drag_torque() > 0.0
    }

    fn greatest_friction_factor(&self) -> f64 {
        self.condition.as_ref().map_or(1.0, |condition| condition.greatest_friction_factor())
    }

    pub fn cold_friction(&self) -> f64 {
        self.friction.at(kelvin(20.0))
    }

    pub fn can_lock(&self) -> bool {
        self.friction.greatest() * self.greatest_friction_factor() >= self.locking_friction
    }

    /// Whether the brake applies itself anywhere between two lining temperatures.
    pub fn locks_between(&self, low: f64, high: f64) -> bool {
        let cold = if self.shared { self.cold_friction() } else { 0.0 };
        (self.friction.extremes(low, high).1 * self.greatest_friction_factor()).max(cold) >= self.locking_friction
    }
}
