//! A brake as a network: two walls that meet at their rubbing faces, each with a part behind it.
//!
//! caliper — lining's back … lining's face — rotor's face … rotor's back — hub
//!
//! Each solver cuts the walls into nodes in its own way.

use super::{Exposure, Slab, ThermalModel, Variation};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Network<'a> {
    /// None in the lumped model, where the rotor's wall has one temperature.
    pub lining: Option<Wall<'a>>,
    pub rotor: Wall<'a>,
    /// W/K between the faces: released, and touching.
    pub couplings: [f64; 2],
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Wall<'a> {
    pub slab: Slab,
    pub variation: &'a Variation,
    /// Its part of the friction heat, which enters at its face.
    pub share: f64,
    pub face: Exposure,
    pub back: Exposure,
    pub part: Option<Part>,
}

/// A caliper or a hub.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Part {
    pub capacity: f64,
    /// From the wall's back.
    pub conductance: f64,
    pub exposure: Exposure,
}

impl ThermalModel {
    pub fn network(&self) -> Network<'_> {
        let part = |capacity, conductance, area: f64| Part {
            capacity,
            conductance,
            exposure: Exposure { area, buoyancy: self.cooling.buoyancy * area, ..Exposure::default() },
        };
        // γ = e_l A_l / (e_l A_l + e_r A_s) warms both surfaces alike while they act as thick bodies.
        let intake = |slab: &Slab| slab.solid.effusivity() * slab.area;
        let lining = self.lining.map(|layer| Wall {
            slab: layer.slab,
            variation: &self.parts.lining,
            share: intake(&layer.slab) / (intake(&layer.slab) + intake(&self.rotor)),
            face: Exposure::default(),
            back: Exposure { conductance: self.parts.caliper.map_or(layer.back, |_| 0.0), ..Exposure::default() },
            part: self.parts.caliper.map(|caliper| part(caliper.capacity, layer.back, caliper.area)),
        });
        let [face, back] = self.cooling.exposures();
        let rotor = Wall {
            slab: self.rotor,
            variation: &self.parts.rotor,
            share: 1.0 - lining.map_or(0.0, |lining| lining.share),
            face,
            back,
            part: self.parts.hub.map(|hub| part(hub.capacity, hub.conductance, hub.area)),
        };
        Network { lining, rotor, couplings: self.lining.map_or([0.0; 2], |layer| [layer.gap, layer.contact]) }
    }
}
