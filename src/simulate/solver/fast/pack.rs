//! The networks of two brakes, as one chain of vectors from the rubbing faces back to the caliper and the hub.

use fearless_simd::prelude::*;

use super::cells::Cells;
use super::lanes::{BRAKES, LINING, Lanes, ROTOR, SHOE, apart, lane, whole};
use super::ramps::Ramps;
use super::tables::{CHAINS, TERMS};
use crate::simulate::Model;
use crate::simulate::shape::Shape;
use crate::thermal::{Exposure, Temperatures, Wall};

/// Of the chain that suits most brakes, with the one for a part.
pub(super) const USUAL_NODES: usize = CHAINS[0].2.len() + 1;
/// J/K: a node that stands for nothing stays at the air's temperature.
const GROUND: f64 = 1e30;
/// The least time constant of a link, in seconds, which stands in for no resistance at all.
const QUICKEST: f64 = 1e-7;
/// The part of the error bound that reading a temperature from its heat may use.
const READING_ERROR: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Node<S: Simd> {
    /// J/K, and W/K to the next node: both at 20 °C.
    pub capacity: Lanes<S>,
    pub conductance: Lanes<S>,
    /// Its part of the wall's mass.
    pub weight: f64,
    /// The state. It is heat over `capacity`, so that energy is kept where the specific heat varies.
    pub heat: Lanes<S>,
    /// The specific heat over that at 20 °C, and the conductance, as they now are.
    pub factor: Lanes<S>,
    pub link: Lanes<S>,
    /// Now, and as predicted for the middle and the end of the step.
    pub rises: [Lanes<S>; 3],
    /// The rest belongs to the step being tried; see `exponential`. Each two are for its two poles.
    pub inertia: [Lanes<S>; 2],
    pub sink: Lanes<S>,
    pub drift: Lanes<S>,
    pub pivot: [Lanes<S>; 2],
    pub carry: [Lanes<S>; 2],
    pub terms: [Lanes<S>; TERMS],
    /// What they add up to at the end.
    pub change: Lanes<S>,
}

#[derive(Clone)]
pub(super) struct Pack<S: Simd, V: Shape> {
    /// The walls' nodes, and then their parts'.
    pub nodes: V::List<Node<S>, USUAL_NODES>,
    /// Of the face, the back and the part.
    pub exposures: [Exposure<Lanes<S>>; 3],
    /// Whether any of them has natural convection.
    pub buoyant: bool,
    pub air: Lanes<S>,
    pub share: Lanes<S>,
    /// Between the faces: released, and applied.
    pub couplings: [Lanes<S>; 2],
    /// How many of each wall the vehicle has.
    pub count: Lanes<S>,
    pub limit: Lanes<S>,
    /// A wall's area in the air, over its capacity.
    pub airiness: Lanes<S>,
    pub convection: Ramps<S>,
    /// Depth per joule.
    pub wear: Option<Ramps<S>>,
    /// The rise over the heat, and the factor over the rise.
    pub specific_heat: Option<(Ramps<S, true>, Ramps<S>)>,
    pub conductivity: Option<Ramps<S>>,
    /// How much the properties have differed from node to node, times the drop between them, in error bounds.
    pub unevenness: Lanes<S>,
    pub trial: Trial<S>,
    /// Of the coefficient of convection, up to the end of each row of a step across a trace.
    pub integrals: Vec<Lanes<S>>,
}

/// What goes on in the step being tried. Each three are at its start, its middle and its end.
#[derive(Clone, Copy)]
pub(super) struct Trial<S: Simd> {
    /// A brake's friction power per unit of speed. The fourth is at a probe.
    pub drags: [Lanes<S>; 4],
    /// How fast that changed in the step before, within the phase.
    pub trend: Lanes<S>,
    pub powers: [Lanes<S>; 3],
    pub coefficients: [Lanes<S>; 3],
    /// How far the integral of the true coefficient may stray from that of their parabola, in J/(m²·K).
    pub ripple: Lanes<S>,
    pub means: [Lanes<S>; 3],
    /// To the air, from each of the exposed nodes.
    pub losses: [[Lanes<S>; 3]; 3],
    pub coupling: Lanes<S>,
    /// For each pole, the inverse of the two faces' matrix: its diagonal, and its other entry.
    pub faces: [[Lanes<S>; 2]; 2],
    /// The faces at [`SCAN`](crate::simulate::tally::SCAN), with the shoes whole.
    pub scan: [Lanes<S>; 9],
}

impl<S: Simd> Trial<S> {
    /// How far the drags bend, and their size, with the shoes whole. The part that lasts through the step counts
    /// `weight` times in the size.
    #[inline(always)]
    pub fn drag_bend(&self, weight: f64) -> (Lanes<S>, Lanes<S>) {
        let [start, middle, end] = [whole(self.drags[0]), whole(self.drags[1]), whole(self.drags[2])];
        let (least, most) = (start.min(middle).min(end), start.max(middle).max(end));
        ((start + end - middle * 2.0).abs(), least.mul_add(weight - 1.0, most))
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Of the brakes from `first` on. It is boxed at once, since it is too large to move cheaply.
    #[inline(always)]
    pub fn new(simd: S, model: &Model, cells: &Cells, first: usize) -> Box<Self> {
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        #[rustfmt::skip]
        let node = Node {
            capacity: one * GROUND, conductance: zero, weight: 0.0, heat: zero, factor: one, link: zero,
            rises: [zero; 3], inertia: [zero; 2], sink: zero, drift: zero, pivot: [zero; 2], carry: [zero; 2],
            terms: [zero; TERMS], change: zero,
        };
        #[rustfmt::skip]
        let trial = Trial {
            drags: [zero; 4], trend: zero, powers: [zero; 3], coefficients: [zero; 3], ripple: zero,
            means: [zero; 3], losses: [[zero; 3]; 3], coupling: zero, faces: [[zero; 2]; 2], scan: [zero; 9],
        };
        let mut pack = Box::new(Self {
            nodes: V::list(cells.capacities.len() + 1, |_| node),
            exposures: [Exposure { conductance: zero, area: zero, emittance: zero, buoyancy: zero }; 3],
            buoyant: false,
            air: one * model.air_temperature,
            share: zero,
            couplings: [zero; 2],
            count: zero,
            airiness: zero,
            limit: one * f64::INFINITY,
            convection: Ramps::line(simd, 0.0, 0.0),
            wear: None,
            specific_heat: None,
            conductivity: None,
            unevenness: zero,
            trial,
            integrals: Vec::new(),
        });
        for brake in first..model.brakes.len().min(first + BRAKES) {
            pack.add_brake(model, cells, brake);
        }
        pack.start();
        pack
    }

    fn add_brake(&mut self, model: &Model, cells: &Cells, brake: usize) {
        let (of, axle, air) = (&model.brakes[brake], &model.vehicle.axles[brake], model.air_temperature);
        let network = of.thermal.network();
        // The lumped model's lining is a copy of its rotor.
        let lining = network.lining.unwrap_or(network.rotor);
        let back = Exposure {
            conductance: lining.part.map_or(lining.back.conductance, |part| part.conductance),
            ..lining.back
        };
        let shoe = Wall { part: None, back, share: network.lining.map_or(0.0, |lining| lining.share), ..lining };
        for (index, wall) in [(LINING, lining), (ROTOR, network.rotor), (SHOE, shoe)] {
            let lane = lane(brake, index);
            self.add_wall(model, cells, lane, &wall, of.start_temperature - air);
            if index != SHOE {
                self.convection.set(lane, &of.thermal.cooling.coefficient, 0.0);
            }
            if index != ROTOR {
                self.limit[lane] = of.limit - air;
                if let Some(wear) = &of.wear {
                    self.wear.get_or_insert(Ramps::line(self.air.simd, 0.0, 0.0)).set(lane, wear, air);
                }
            }
        }
        for lane in lane(brake, 0)..lane(brake, 4) {
            self.couplings[0][lane] = network.couplings[usize::from(axle.touches(false))];
            self.couplings[1][lane] = network.couplings[1];
        }
        self.count[lane(brake, ROTOR)] = axle.brakes;
        self.count[lane(brake, LINING)] = network.lining.map_or(0.0, |_| axle.brakes);
    }

    fn add_wall(&mut self, model: &Model, cells: &Cells, lane: usize, wall: &Wall<'_>, start: f64) {
        let (simd, air, slab) = (self.air.simd, model.air_temperature, &wall.slab);
        let (capacity, conductance) = (slab.capacity(), slab.conductance());
        let [walls @ .., part_node] = &mut *self.nodes else { return };
        for (i, (node, weight)) in walls.iter_mut().zip(cells.capacities.iter()).enumerate() {
            (node.weight, node.capacity[lane]) = (*weight, weight * capacity);
            node.conductance[lane] = match cells.resistances.get(i) {
                Some(resistance) => (conductance / resistance).min(capacity / QUICKEST),
                None => wall.part.map_or(0.0, |part| part.conductance),
            };
            node.heat[lane] = if lane % 4 == SHOE { 0.0 } else { start };
        }
        if let Some(part) = wall.part {
            (part_node.capacity[lane], part_node.heat[lane]) = (part.capacity, start);
        }
        let behind = wall.part.map_or(Exposure::default(), |part| part.exposure);
        for (lanes, one) in self.exposures.iter_mut().zip([wall.face, wall.back, behind]) {
            (lanes.conductance[lane], lanes.area[lane]) = (one.conductance, one.area);
            (lanes.emittance[lane], lanes.buoyancy[lane]) = (one.emittance, one.buoyancy);
            self.buoyant |= one.buoyancy > 0.0;
        }
        (self.share[lane], self.airiness[lane]) = (wall.share, (wall.face.area + wall.back.area) / capacity);
        if let Some(curve) = &wall.variation.specific_heat {
            let (rise, factor) =
                self.specific_heat.get_or_insert((Ramps::line(simd, 0.0, 1.0), Ramps::line(simd, 1.0, 0.0)));
            rise.set_inverse(lane, curve, air, start.min(0.0), |rise| READING_ERROR * model.error_bound(rise));
            factor.set(lane, curve, air);
        }
        if let Some(curve) = &wall.variation.conductivity {
            self.conductivity.get_or_insert(Ramps::line(simd, 1.0, 0.0)).set(lane, curve, air);
        }
    }

    /// Turns the walls' starting rise into their heat, by Newton's method.
    #[inline(always)]
    fn start(&mut self) {
        let rise = whole(self.nodes[0].heat);
        let mut heat = rise;
        if let Some((reading, factor)) = &self.specific_heat {
            for _ in 0..8 {
                let read = reading.at(heat);
                heat += (rise - read) * factor.at(read);
            }
        }
        for node in self.nodes.iter_mut() {
            node.link = node.conductance;
            if node.weight > 0.0 {
                node.heat = apart(heat);
            }
        }
        self.read_temperatures();
    }

    /// The indices of the face, the back and the part.
    #[inline(always)]
    pub fn exposed(&self) -> [usize; 3] {
        [0, self.nodes.len() - 2, self.nodes.len() - 1]
    }

    /// Whether any wall's properties depend on its temperature.
    #[inline(always)]
    pub fn varies(&self) -> bool {
        self.specific_heat.is_some() || self.conductivity.is_some()
    }

    /// Takes the temperatures and the properties from the heat. Returns their unevenness, in kelvin.
    #[inline(always)]
    pub fn read_temperatures(&mut self) -> Lanes<S> {
        let (mut mean, mut unevenness) = (Lanes::splat(self.air.simd, 0.0), Lanes::splat(self.air.simd, 0.0));
        let varies = self.varies();
        let [walls @ .., part] = &mut *self.nodes else { return mean };
        part.rises[0] = part.heat;
        for node in walls.iter_mut() {
            node.rises[0] = node.heat;
            if let Some((reading, factor)) = &self.specific_heat {
                let rise = reading.at(whole(node.heat));
                (node.rises[0], node.factor) = (apart(rise), factor.at(rise));
            }
            mean = node.rises[0].mul_add(node.weight, mean);
        }
        self.trial.means[0] = mean;
        if let ([first, rest @ ..], true) = (walls, varies) {
            let (mut node, mut before) = (first, None);
            for next in rest {
                let mut change = (node.factor - next.factor).abs();
                if let Some(conductivity) = &self.conductivity {
                    let factor = conductivity.at(whole(node.rises[0] + next.rises[0]) * 0.5);
                    change += (before.replace(factor).unwrap_or(factor) - factor).abs();
                    node.link = node.conductance * factor;
                }
                (unevenness, node) = (change.mul_add((node.rises[0] - next.rises[0]).abs(), unevenness), next);
            }
        }
        unevenness
    }

    /// Without the sensors'.
    pub fn temperatures(&self, brake: usize) -> Temperatures {
        let [face, _, part] = self.exposed().map(|i| &self.nodes[i]);
        let [lining, rotor, shoe] = [LINING, ROTOR, SHOE].map(|wall| lane(brake, wall));
        let behind = |lane: usize| (part.capacity[lane] < GROUND).then_some(part.rises[0][lane]);
        Temperatures {
            lining_surface: face.rises[0][lining],
            lining_mean: self.trial.means[0][lining],
            rotor_surface: face.rises[0][rotor],
            rotor_mean: self.trial.means[0][rotor],
            leading_shoe: face.rises[0][lining] + face.rises[0][shoe],
            hub: behind(rotor),
            caliper: behind(lining),
            ..Temperatures::default()
        }
    }

    pub fn heat(&self, brake: usize) -> f64 {
        let lanes = [LINING, ROTOR].map(|wall| lane(brake, wall)).into_iter().filter(|lane| self.count[*lane] > 0.0);
        lanes.flat_map(|lane| self.nodes.iter().map(move |node| node.capacity[lane] * node.heat[lane])).sum()
    }
}
