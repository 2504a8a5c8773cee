//! What rotors and linings are made of, and brake fluids.

mod classes;
mod fluids;
mod j866;
mod linings;
mod rotors;

use std::sync::Arc;

use crate::units::{Curve, kelvin};

pub(crate) use fluids::{BrakeFluid, FLUID_NAMES, FLUIDS};
pub(crate) use j866::j866_letter;
pub(crate) use j866::{j866_code, j866_curve, j866_parse};
pub(crate) use linings::LININGS;
pub(crate) use rotors::{LIGHT_ALLOY_LIMIT, ROTORS};

/// Where a property that varies is quoted as one value.
pub(crate) const COLD: f64 = kelvin(20.0);

const MM3_PER_MJ: f64 = 1e-15;

/// The thermal properties of a solid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Solid {
    pub density: f64,
    pub specific_heat: f64,
    pub conductivity: f64,
}

impl Solid {
    /// α = k/(ρc)
    pub fn diffusivity(&self) -> f64 {
        self.conductivity / (self.density * self.specific_heat)
    }

    /// e = √(kρc)
    pub fn effusivity(&self) -> f64 {
        (self.conductivity * self.density * self.specific_heat).sqrt()
    }
}

/// A solid's thermal properties over its temperature.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Properties {
    pub density: f64,
    pub specific_heat: Curve,
    pub conductivity: Curve,
}

impl From<Solid> for Properties {
    fn from(Solid { density, specific_heat, conductivity }: Solid) -> Self {
        Self { density, specific_heat: Curve::constant(specific_heat), conductivity: Curve::constant(conductivity) }
    }
}

/// A named material for drums and discs.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct RotorMaterial {
    pub name: String,
    pub source: String,
    pub properties: Properties,
    /// Of the rubbing surface.
    pub max_temperature: Option<f64>,
}

/// A named friction material.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LiningMaterial {
    pub name: String,
    pub source: String,
    pub properties: Properties,
    /// Over the surface temperature.
    pub friction: Curve,
    /// What the source gives for the whole class of material.
    pub friction_range: Option<[f64; 2]>,
    pub pressure_range: Option<[f64; 2]>,
    /// Volume per energy, over the surface temperature.
    pub wear_rate: Option<Curve>,
    pub continuous_temperature: f64,
    pub limits: LiningLimits,
}

/// What a lining must never pass, where that is known.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct LiningLimits {
    pub temperature: Option<f64>,
    pub pressure: Option<f64>,
    pub rubbing_speed: Option<f64>,
}

/// A material of either kind.
#[derive(Debug, Clone)]
pub(crate) enum Material {
    Lining(Arc<LiningMaterial>),
    Rotor(Arc<RotorMaterial>),
}

impl Material {
    pub fn presets() -> Vec<Self> {
        LININGS.iter().cloned().map(Self::Lining).chain(ROTORS.iter().cloned().map(Self::Rotor)).collect()
    }

    /// Each once, though a rotor and a lining may share one.
    pub fn preset_names() -> Vec<&'static str> {
        let rotors = ROTORS.iter().map(|rotor| rotor.name.as_str());
        let linings = LININGS.iter().map(|lining| lining.name.as_str());
        linings.clone().chain(rotors.filter(|name| linings.clone().all(|lining| lining != *name))).collect()
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::Lining(_) => "lining",
            Self::Rotor(_) => "rotor",
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Lining(lining) => &lining.name,
            Self::Rotor(rotor) => &rotor.name,
        }
    }

    pub fn source(&self) -> &str {
        match self {
            Self::Lining(lining) => &lining.source,
            Self::Rotor(rotor) => &rotor.source,
        }
    }

    pub fn properties(&self) -> &Properties {
        match self {
            Self::Lining(lining) => &lining.properties,
            Self::Rotor(rotor) => &rotor.properties,
        }
    }
}

fn over_celsius(points: &[(f64, f64)], unit: f64) -> Curve {
    Curve::new(points.iter().map(|&(celsius, value)| (kelvin(celsius), value * unit)))
}
