//! The optional parts of a brake's thermal model.

use crate::units::Curve;

/// How a solid's properties change, as factors on their values at 20 °C, over the temperature.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Variation {
    pub specific_heat: Option<Curve>,
    pub conductivity: Option<Curve>,
}

/// The rotor's metal that is not under the lining: one temperature, joined to the ring's back.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Hub {
    pub capacity: f64,
    /// W/K
    pub conductance: f64,
    /// It is cooled by the rotor's law of convection.
    pub area: f64,
}

/// A caliper or a pair of shoes: one temperature, which the lining's back heats in place of the air.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Caliper {
    pub capacity: f64,
    /// It is cooled by the rotor's law of convection.
    pub area: f64,
    pub fluid: Option<Fluid>,
}

/// The fluid behind the piston. It holds too little heat to act on the rest.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Fluid {
    /// It tends to this part of the way from the caliper's temperature to that of the lining's back.
    pub exposure: f64,
    pub lag: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Thermocouple {
    pub in_lining: bool,
    /// Below the rubbing surface.
    pub depth: f64,
    /// Its time constant; zero for none.
    pub lag: f64,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Parts {
    pub rotor: Variation,
    pub lining: Variation,
    pub hub: Option<Hub>,
    pub caliper: Option<Caliper>,
    pub thermocouple: Option<Thermocouple>,
}

impl Parts {
    pub fn fluid(&self) -> Option<Fluid> {
        self.caliper?.fluid
    }
}

impl Fluid {
    /// The temperature that it tends to.
    pub fn target(&self, caliper: f64, lining_back: f64) -> f64 {
        caliper + self.exposure * (lining_back - caliper)
    }
}

impl Thermocouple {
    /// The nodes nearest to it, each with its weight in the cubic through them.
    pub fn weights(&self, depths: &[f64]) -> Vec<(usize, f64)> {
        let first =
            depths.partition_point(|node| *node < self.depth).saturating_sub(2).min(depths.len().saturating_sub(4));
        let near = || first..depths.len().min(first + 4);
        let factor = |i: usize, j: usize| (self.depth - depths[j]) / (depths[i] - depths[j]);
        near().map(|i| (i, near().filter(|j| *j != i).map(|j| factor(i, j)).product())).collect()
    }
}
