//! Heat flow in one brake. Temperatures here are rises above the air's, in kelvin.

mod convection;
mod cooling;
mod drawing;
mod network;
mod parts;

use crate::material::Solid;

pub(crate) use convection::{Film, Installation, Vanes, in_oil};
pub(crate) use cooling::{Cooling, Exposure};
pub(crate) use drawing::{Drawing, Fins, Piece};
pub(crate) use network::Wall;
pub(crate) use parts::{Caliper, Fluid, Hub, Parts, Thermocouple, Variation};

/// A wall that conducts through its thickness.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Slab {
    pub area: f64,
    pub thickness: f64,
    pub solid: Solid,
}

impl Slab {
    /// W/K, from face to back.
    pub fn conductance(&self) -> f64 {
        self.solid.conductivity * self.area / self.thickness
    }

    /// J/K
    pub fn capacity(&self) -> f64 {
        self.area * self.thickness * self.solid.density * self.solid.specific_heat
    }
}

/// The lining as a layer of its own. Conductances are for its whole area, in W/K.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Layer {
    pub slab: Slab,
    pub contact: f64,
    pub gap: f64,
    pub back: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ThermalModel {
    pub rotor: Slab,
    /// None in the lumped model, where the rotor has one temperature and the lining shares it.
    pub lining: Option<Layer>,
    pub cooling: Cooling,
    pub parts: Parts,
}

/// The temperatures of one brake.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Temperatures {
    pub lining_surface: f64,
    pub lining_mean: f64,
    pub rotor_surface: f64,
    pub rotor_mean: f64,
    /// The surface of the harder-worked shoe.
    pub leading_shoe: f64,
    pub hub: Option<f64>,
    pub caliper: Option<f64>,
    pub fluid: Option<f64>,
    pub thermocouple: Option<f64>,
}

impl Temperatures {
    pub fn uniform(rise: f64) -> Self {
        Self {
            lining_surface: rise,
            lining_mean: rise,
            rotor_surface: rise,
            rotor_mean: rise,
            leading_shoe: rise,
            ..Self::default()
        }
    }
}
