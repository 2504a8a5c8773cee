//! The heat that a surface loses: A·[(h(v) + b·|T − T_air|^¼)·(T − T_air) + εσ(T⁴ − T_air⁴)].

use std::ops::{Add, Mul};

use super::convection::HOT;
use crate::units::Curve;

const STEFAN_BOLTZMANN: f64 = 5.670_374_419e-8;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cooling {
    /// The rotor's, less its hub's.
    pub area: f64,
    /// The part of `area` between vanes or fins, which radiates only to itself and has no natural convection.
    pub enclosed_area: f64,
    /// The rubbing face that the linings leave in the open air.
    pub open_face: f64,
    /// Over the speed.
    pub coefficient: Curve,
    /// b, of natural convection. Zero where `coefficient` has that in it.
    pub buoyancy: f64,
    pub emissivity: f64,
}

/// How one node meets the air. `T` is a number, or a vector of them.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Exposure<T = f64> {
    /// W/K, at any speed.
    pub conductance: T,
    /// Under the rotor's law of convection.
    pub area: T,
    /// εσA
    pub emittance: T,
    /// b·A
    pub buoyancy: T,
}

impl Cooling {
    /// The mean over its area, when it is hot.
    pub fn convection(&self, speed: f64) -> f64 {
        let open = if self.area > 0.0 { 1.0 - self.enclosed_area / self.area } else { 0.0 };
        self.coefficient.at(speed) + open * self.buoyancy * HOT.sqrt().sqrt()
    }

    /// The rotor's rubbing face, and its back.
    pub(super) fn exposures(&self) -> [Exposure; 2] {
        let outside = self.area - self.enclosed_area;
        let face = self.open_face.min(outside);
        let exposure = |open: f64, enclosed: f64| Exposure {
            conductance: 0.0,
            area: open + enclosed,
            emittance: self.emissivity * STEFAN_BOLTZMANN * open,
            buoyancy: self.buoyancy * open,
        };
        [exposure(face, 0.0), exposure(outside - face, self.enclosed_area)]
    }
}

impl<T: Copy + Add<Output = T> + Mul<Output = T>> Exposure<T> {
    /// In watts, under a `coefficient` of convection, in `air` at that many kelvin. `root` is |rise|^¼, which a
    /// brake without buoyancy is spared.
    #[inline(always)]
    pub fn loss(&self, coefficient: T, air: T, rise: T, root: Option<T>) -> T {
        let surface = air + rise;
        let radiation = (surface * surface + air * air) * ((surface + air) * self.emittance);
        (self.convection(coefficient, root) + radiation) * rise
    }

    /// The loss's slope over the temperature, less a fifth of the natural convection's.
    #[inline(always)]
    pub fn slope(&self, coefficient: T, air: T, rise: T, root: Option<T>) -> T {
        let surface = air + rise;
        let twice = surface + surface;
        self.convection(coefficient, root) + twice * twice * (surface * self.emittance)
    }

    #[inline(always)]
    fn convection(&self, coefficient: T, root: Option<T>) -> T {
        let forced = self.conductance + self.area * coefficient;
        if let Some(root) = root { forced + self.buoyancy * root } else { forced }
    }
}
