//! How the fast solver cuts a wall into nodes.

use std::borrow::Cow;

use super::tables::CHAINS;
use crate::simulate::Model;

/// The greatest Biot number at a wall's back that a fitted chain serves.
const BIOT: f64 = 0.5;
/// A lining's counts for less, since neither its back nor its mean is judged.
const LINING_BACK: f64 = 0.1;
/// A tolerance that calls for the finer fitted chains.
const FINE: f64 = 0.1;
/// Graded cells shrink again towards the back, the more the nearer this is to π/2.
const BEND: f64 = 1.3;
pub(super) const MOST_LINKS: f64 = 1000.0;

/// Each node's part of a wall's capacity, and each link's part of its resistance, from the face back.
pub(super) struct Cells {
    pub capacities: Cow<'static, [f64]>,
    pub resistances: Cow<'static, [f64]>,
    /// The error for a given unevenness of the properties, over that of the usual chain.
    pub coarseness: f64,
}

impl Cells {
    /// The same for all walls, so that their nodes can share vectors. There are at least `fewest` nodes.
    pub fn new(model: &Model, fewest: usize) -> Self {
        // A long stop's first seconds are sampled too.
        let time = model.cycle.shortest_stop.clamp(0.001, 3.0);
        let (mut fourier, mut biot, mut has_sensors) = (f64::INFINITY, 0.0_f64, false);
        for brake in &model.brakes {
            let (thermal, network) = (&brake.thermal, brake.thermal.network());
            let Some(lining) = network.lining else {
                // The lumped model's rotor has next to no resistance.
                return Self {
                    capacities: [0.5, 0.5].as_slice().into(),
                    resistances: [0.0].as_slice().into(),
                    coarseness: 0.0,
                };
            };
            for (wall, weight) in [(lining, LINING_BACK), (network.rotor, 1.0)] {
                let slab = wall.slab;
                let to_air = wall.back.slope(thermal.cooling.coefficient.greatest(), brake.limit, 0.0, None);
                fourier = fourier.min(slab.solid.diffusivity() * time / (slab.thickness * slab.thickness));
                biot =
                    biot.max(weight * (to_air + wall.part.map_or(0.0, |part| part.conductance)) / slab.conductance());
            }
            has_sensors |= thermal.parts.thermocouple.is_some() || thermal.parts.fluid().is_some();
        }
        let wanted = if fewest > 0 { model.tolerance.min(FINE) } else { model.tolerance };
        // A fitted chain is right at its face and in its mean. Its back is coarse, and no inner node has a true depth.
        let suits = |(tolerance, least, nodes, _): &&(f64, f64, &[f64], &[f64])| {
            wanted >= *tolerance && fourier >= *least && nodes.len() >= fewest && biot < BIOT && !has_sensors
        };
        match CHAINS.iter().find(suits) {
            Some(&(tolerance, _, capacities, resistances)) => Self {
                capacities: capacities.into(),
                resistances: resistances.into(),
                coarseness: if tolerance < FINE { 0.15 } else { 1.0 },
            },
            None => {
                let growth = (6.0 / fourier.min(0.04).sqrt()).asinh();
                let fineness = (if has_sensors { 2.0 } else { 1.0 } + biot.min(8.0)) / model.tolerance.min(1.0);
                Self::graded(growth, (4.0 * growth * fineness.sqrt()).max(fewest as f64).ceil().min(MOST_LINKS))
            }
        }
    }

    /// Nodes and the borders between them lie on one smooth curve, which makes their errors cancel. What is left
    /// goes with the square of their spacing.
    fn graded(growth: f64, links: f64) -> Self {
        let depth =
            |node: f64| (growth * (BEND * (node / links).clamp(0.0, 1.0)).sin() / BEND.sin()).sinh() / growth.sinh();
        let widths = |count: f64, shift: f64| {
            (0..count as u32).map(|i| depth(f64::from(i) + shift + 1.0) - depth(f64::from(i) + shift)).collect()
        };
        Self { capacities: widths(links + 1.0, -0.5), resistances: widths(links, 0.0), coarseness: 6.0 / links }
    }

    /// Of each node, in a wall of this thickness.
    pub fn depths(&self, thickness: f64) -> Vec<f64> {
        let mut depths = vec![0.0];
        self.resistances.iter().enumerate().for_each(|(i, part)| depths.push(depths[i] + part * thickness));
        depths
    }
}
