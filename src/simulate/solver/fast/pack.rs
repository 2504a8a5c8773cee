//! The networks of two brakes, as one chain of vectors from the rubbing faces back to the caliper and the hub.

use fearless_simd::prelude::*;

use super::cells::Cells;
use super::lanes::{BRAKES, LINING, Lanes, Pair, ROTOR, SHOE, Walls, lane};
use super::ramps::Ramps;
use super::tables::{CHAINS, TERMS};
use crate::simulate::Model;
use crate::simulate::shape::Shape;
use crate::thermal::{Exposure, Temperatures, Wall};

/// Of the chain that suits most brakes, with the one for a part.
pub(super) const USUAL_NODES: usize = CHAINS[0].2.len() + 1;
/// J/K: a node that stands for nothing stays at the air's temperature.
const GROUND: f32 = 1e18;
/// The least time constant of a link, in seconds, which stands in for no resistance at all.
const QUICKEST: f64 = 1e-7;
/// The part of the error bound that reading a temperature from its heat may use.
const READING_ERROR: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Node<S: Simd> {
    /// J/K, and W/K to the next node: both at 20 °C.
    pub capacity: Lanes<S>,
    pub conductance: Lanes<S>,
    /// The inverse of that, within a wall.
    pub resistance: Lanes<S>,
    /// Its part of the wall's mass.
    pub weight: f32,
    /// The state. It is heat over `capacity`, so that energy is kept where the specific heat varies.
    pub heat: Lanes<S>,
    /// What rounding has left out of it.
    pub remainder: Lanes<S>,
    /// The specific heat over that at 20 °C, and the conductance, as they now are.
    pub factor: Lanes<S>,
    pub link: Lanes<S>,
    pub rise: Lanes<S>,
    /// The rest belongs to the step being tried. The rise and the link that are predicted for its middle and its end.
    pub later: Pair<S>,
    pub later_link: Pair<S>,
    /// K's part that goes to the air, D, γG, the elimination and the terms; see `exponential` and `tridiagonal`.
    pub sink: Lanes<S>,
    pub inertia: Pair<S>,
    pub drift: Pair<S>,
    pub pivot: Pair<S>,
    pub carry: Pair<S>,
    pub leak: Pair<S>,
    /// The heat flow from the node before, in the solve that comes next.
    pub inflow: Pair<S>,
    pub terms: [Pair<S>; TERMS],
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
    /// Whether any lining's conductivity varies.
    pub linings_vary: bool,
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
    /// To the air from each of the exposed nodes, now and as predicted, and the G of each.
    pub losses: [Lanes<S>; 3],
    pub later_losses: [Pair<S>; 3],
    pub drifts: [Lanes<S>; 3],
    pub coupling: Lanes<S>,
    /// For each pole, the inverse of the two faces' matrix: its diagonal, and its other entry.
    pub faces: [Pair<S>; 2],
    /// The faces at [`SCAN`](crate::simulate::tally::SCAN), with the shoes whole.
    pub scan: [Lanes<S>; 9],
}

impl<S: Simd> Trial<S> {
    /// How far the drags bend, and their size, with the shoes whole. The part that lasts through the step counts
    /// `weight` times in the size.
    #[inline(always)]
    pub fn drag_bend(&self, weight: f64) -> (Lanes<S>, Lanes<S>) {
        let [start, middle, end] = [self.drags[0].whole(), self.drags[1].whole(), self.drags[2].whole()];
        let (least, most) = (start.min(middle).min(end), start.max(middle).max(end));
        ((start + end - middle * 2.0).abs(), least.mul_add(weight as f32 - 1.0, most))
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Of the brakes from `first` on. It is boxed at once, since it is too large to move cheaply.
    #[inline(always)]
    pub fn new(simd: S, model: &Model, cells: &Cells, first: usize) -> Box<Self> {
        let (zero, one, zeros) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0), Pair::splat(simd, 0.0));
        #[rustfmt::skip]
        let node = Node {
            capacity: one * GROUND, conductance: zero, resistance: zero, weight: 0.0, heat: zero, remainder: zero,
            factor: one, link: zero, rise: zero, later: zeros, later_link: zeros, sink: zero, inertia: zeros,
            drift: zeros, pivot: zeros, carry: zeros, leak: zeros, inflow: zeros, terms: [zeros; TERMS], change: zero,
        };
        #[rustfmt::skip]
        let trial = Trial {
            drags: [zero; 4], trend: zero, powers: [zero; 3], coefficients: [zero; 3], ripple: zero,
            means: [zero; 3], losses: [zero; 3], later_losses: [zeros; 3], drifts: [zero; 3], coupling: zero,
            faces: [zeros; 2], scan: [zero; 9],
        };
        let mut pack = Box::new(Self {
            nodes: V::list(cells.capacities.len() + 1, |_| node),
            exposures: [Exposure { conductance: zero, area: zero, emittance: zero, buoyancy: zero }; 3],
            buoyant: false,
            air: one * model.air_temperature as f32,
            share: zero,
            couplings: [zero; 2],
            count: zero,
            airiness: zero,
            limit: one * f32::INFINITY,
            convection: Ramps::new(simd, 0.0),
            wear: None,
            specific_heat: None,
            conductivity: None,
            linings_vary: false,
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
                self.limit[lane] = (of.limit - air) as f32;
                if let Some(wear) = &of.wear {
                    self.wear.get_or_insert(Ramps::new(self.air.simd, 0.0)).set(lane, wear, air);
                }
            }
        }
        for lane in lane(brake, 0)..lane(brake, 4) {
            self.couplings[0][lane] = network.couplings[usize::from(axle.touches(false))] as f32;
            self.couplings[1][lane] = network.couplings[1] as f32;
        }
        self.count[lane(brake, ROTOR)] = axle.brakes as f32;
        self.count[lane(brake, LINING)] = network.lining.map_or(0.0, |_| axle.brakes as f32);
    }

    fn add_wall(&mut self, model: &Model, cells: &Cells, lane: usize, wall: &Wall<'_>, start: f64) {
        let (simd, air, slab) = (self.air.simd, model.air_temperature, &wall.slab);
        let (capacity, conductance) = (slab.capacity(), slab.conductance());
        let [walls @ .., part_node] = &mut *self.nodes else { return };
        for (i, (node, weight)) in walls.iter_mut().zip(cells.capacities.iter()).enumerate() {
            (node.weight, node.capacity[lane]) = (*weight as f32, (weight * capacity) as f32);
            node.conductance[lane] = match cells.resistances.get(i) {
                Some(resistance) => (conductance / resistance).min(capacity / QUICKEST),
                None => wall.part.map_or(0.0, |part| part.conductance),
            } as f32;
            node.heat[lane] = if lane % 4 == SHOE { 0.0 } else { start as f32 };
        }
        if let Some(part) = wall.part {
            (part_node.capacity[lane], part_node.heat[lane]) = (part.capacity as f32, start as f32);
        }
        let behind = wall.part.map_or(Exposure::default(), |part| part.exposure);
        for (lanes, one) in self.exposures.iter_mut().zip([wall.face, wall.back, behind]) {
            (lanes.conductance[lane], lanes.area[lane]) = (one.conductance as f32, one.area as f32);
            (lanes.emittance[lane], lanes.buoyancy[lane]) = (one.emittance as f32, one.buoyancy as f32);
            self.buoyant |= one.buoyancy > 0.0;
        }
        (self.share[lane], self.airiness[lane]) =
            (wall.share as f32, ((wall.face.area + wall.back.area) / capacity) as f32);
        if let Some(curve) = &wall.variation.specific_heat {
            let (rise, factor) = self.specific_heat.get_or_insert((Ramps::new(simd, 0.0), Ramps::new(simd, 1.0)));
            rise.set_inverse(lane, curve, air, start.min(0.0), |rise| READING_ERROR * model.error_bound(rise));
            factor.set(lane, curve, air);
        }
        if let Some(curve) = &wall.variation.conductivity {
            self.conductivity.get_or_insert(Ramps::new(simd, 1.0)).set(lane, curve, air);
            self.linings_vary |= lane % 4 == SHOE;
        }
    }

    /// Turns the walls' starting rise into their heat, by Newton's method.
    #[inline(always)]
    fn start(&mut self) {
        let rise = self.nodes[0].heat.whole();
        let mut heat = rise;
        if let Some((reading, factor)) = &self.specific_heat {
            for _ in 0..8 {
                let read = reading.at(heat);
                heat += (rise - read) * factor.at(read);
            }
        }
        for node in self.nodes.iter_mut() {
            (node.link, node.later_link) = (node.conductance, Pair::of(node.conductance));
            node.resistance = node.conductance.max(f32::MIN_POSITIVE).recip();
            if node.weight > 0.0 {
                node.heat = heat.apart();
            }
        }
        self.read_temperatures();
    }

    /// The indices of the face, the back and the part.
    #[inline(always)]
    pub fn exposed(&self) -> [usize; 3] {
        [0, self.nodes.len() - 2, self.nodes.len() - 1]
    }

    /// Without the sensors'.
    pub fn temperatures(&self, brake: usize) -> Temperatures {
        let [face, _, part] = self.exposed().map(|i| &self.nodes[i]);
        let [lining, rotor, shoe] = [LINING, ROTOR, SHOE].map(|wall| lane(brake, wall));
        let behind = |lane: usize| (part.capacity[lane] < GROUND).then_some(part.rise[lane].into());
        Temperatures {
            lining_surface: face.rise[lining].into(),
            lining_mean: self.trial.means[0][lining].into(),
            rotor_surface: face.rise[rotor].into(),
            rotor_mean: self.trial.means[0][rotor].into(),
            leading_shoe: (face.rise[lining] + face.rise[shoe]).into(),
            hub: behind(rotor),
            caliper: behind(lining),
            ..Temperatures::default()
        }
    }

    pub fn heat(&self, brake: usize) -> f64 {
        let lanes = [LINING, ROTOR].map(|wall| lane(brake, wall)).into_iter().filter(|lane| self.count[*lane] > 0.0);
        let held = |node: &Node<S>, lane: usize| {
            f64::from(node.capacity[lane]) * (f64::from(node.heat[lane]) + f64::from(node.remainder[lane]))
        };
        lanes.flat_map(|lane| self.nodes.iter().map(move |node| held(node, lane))).sum()
    }
}
