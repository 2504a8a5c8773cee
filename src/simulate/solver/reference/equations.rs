//! The whole vehicle as one system of ODEs, with each brake on finite volumes.

use std::cell::{Ref, RefCell};
use std::ops::Range;

use super::mesh::Mesh;
use crate::simulate::Model;
use crate::simulate::dynamics::{Dynamics, Lagging};
use crate::simulate::phase::{Motion, Phase};
use crate::simulate::tally::PhaseTally;

// The state vector: these, then each brake's heat, wear and node temperatures.
const SPEED: usize = 0;
const DISTANCE: usize = 1;
const EFFORT: usize = 2;
const DRIVE: usize = 3;
const RESISTANCE: usize = 4;
const COOLING: usize = 5;
const CHARGE: usize = 6;
const DEMAND: usize = 7;
const AUXILIARY: usize = 8;
const VEHICLE_STATES: usize = 9;

/// An integrator has one tolerance for all states, so each is kept in a unit that matters about as
/// much as one kelvin does.
const SPEED_UNIT: f64 = 0.01;
const WEAR_UNIT: f64 = 1e-8;

#[derive(Debug)]
pub(super) struct Layout<'a> {
    pub meshes: Vec<Mesh<'a>>,
    pub nodes: Vec<Range<usize>>,
    pub energy_unit: f64,
    effort_unit: f64,
}

impl<'a> Layout<'a> {
    /// With the state at the start.
    pub fn new(model: &'a Model, time_scale: f64, coarseness: f64) -> (Self, Vec<f64>) {
        let meshes: Vec<_> = (0..model.brakes.len()).map(|i| Mesh::new(model, i, time_scale, coarseness)).collect();
        let (mut state, mut nodes) = (vec![0.0; VEHICLE_STATES], Vec::new());
        for (mesh, brake) in meshes.iter().zip(&model.brakes) {
            state.extend([0.0; 3]);
            let first = state.len();
            state.resize(first + mesh.nodes, brake.start_temperature - model.air_temperature);
            nodes.push(first..state.len());
        }
        let gain: f64 = model.vehicle.axles.iter().map(|axle| axle.gain(model.air_temperature)).sum();
        let energy_unit = model.brakes.iter().map(|brake| brake.thermal.rotor.capacity()).sum();
        (Self { meshes, nodes, energy_unit, effort_unit: 0.01 * model.vehicle.inertia / gain }, state)
    }

    pub fn heat(&self, brake: usize) -> usize {
        self.nodes[brake].start - 2
    }

    fn wear(&self, brake: usize) -> usize {
        self.nodes[brake].start - 1
    }

    fn shoe_wear(&self, brake: usize) -> usize {
        self.nodes[brake].start - 3
    }

    /// Distance, work, heat and wear count from the start of a call.
    pub fn restart(&self, state: &mut [f64], motion: &Motion) {
        state[..VEHICLE_STATES].fill(0.0);
        (state[SPEED], state[EFFORT]) = (motion.speed / SPEED_UNIT, motion.effort / self.effort_unit);
        for brake in 0..self.nodes.len() {
            (state[self.heat(brake)], state[self.wear(brake)], state[self.shoe_wear(brake)]) = (0.0, 0.0, 0.0);
        }
    }

    pub fn motion(&self, start: &Motion, elapsed: f64, state: impl Fn(usize) -> f64) -> Motion {
        Motion {
            time: start.time + elapsed,
            distance: start.distance + state(DISTANCE),
            speed: state(SPEED) * SPEED_UNIT,
            effort: state(EFFORT) * self.effort_unit,
            charge: start.charge + state(CHARGE) * self.energy_unit,
        }
    }

    pub fn collect(&self, state: &[f64], tally: &mut PhaseTally) {
        tally.demand_integral += state[DEMAND] * self.effort_unit;
        tally.work.drive += state[DRIVE] * self.energy_unit;
        tally.work.auxiliary += state[AUXILIARY] * self.energy_unit;
        tally.work.resistance += state[RESISTANCE] * self.energy_unit;
        tally.work.cooling += state[COOLING] * self.energy_unit;
        for (i, brake) in tally.brakes.iter_mut().enumerate() {
            brake.energy += state[self.heat(i)] * self.energy_unit;
            brake.wear += state[self.wear(i)] * WEAR_UNIT;
            brake.shoe_wear += state[self.shoe_wear(i)] * WEAR_UNIT;
        }
    }
}

/// The right-hand side during one phase.
#[derive(Clone, Copy)]
pub(super) struct Equations<'a> {
    pub model: &'a Model,
    pub phase: &'a Phase,
    pub layout: &'a Layout<'a>,
    pub now: &'a RefCell<Dynamics>,
}

impl<'a> Equations<'a> {
    pub fn dynamics(&self, state: &[f64]) -> Ref<'a, Dynamics> {
        let (motion, mut now) = (self.layout.motion(&Motion::default(), 0.0, |i| state[i]), self.now.borrow_mut());
        for (i, axle) in self.model.vehicle.axles.iter().enumerate() {
            let rises = &state[self.layout.nodes[i].clone()];
            now.warm(
                self.model,
                i,
                rises[0],
                axle.condition.as_ref().map_or(0.0, |_| self.layout.meshes[i].rotor_mean(rises)),
            );
        }
        now.evaluate(self.model, self.phase, motion.speed, Lagging::at(motion.effort));
        drop(now);
        self.now.borrow()
    }

    /// Tallies the forces, and returns the effort and the acceleration.
    pub fn observe(&self, state: &[f64], tally: &mut PhaseTally) -> (f64, f64) {
        let now = self.dynamics(state);
        tally.see_forces(&now);
        tally.see_linings(self.model, &now);
        (now.effort, now.acceleration)
    }

    pub fn rates(&self, state: &[f64], rates: &mut [f64]) {
        let Self { model, phase, layout, .. } = *self;
        let (now, speed) = (self.dynamics(state), state[SPEED] * SPEED_UNIT);
        let mut cooling = 0.0;
        for (i, (brake, axle)) in model.brakes.iter().zip(&now.axles).enumerate() {
            let (of, nodes) = (&model.vehicle.axles[i], layout.nodes[i].clone());
            let (mesh, rises) = (&layout.meshes[i], &state[nodes.clone()]);
            let powers @ [power, shoe_power] = [axle.drag * speed, axle.shoe_drag * speed];
            let wear = |rise: f64, power: f64| {
                brake.wear.as_ref().map_or(0.0, |wear| wear.at(model.air_temperature + rise) * power / WEAR_UNIT)
            };
            rates[layout.heat(i)] = power / layout.energy_unit;
            rates[layout.wear(i)] = wear(rises[0], power);
            rates[layout.shoe_wear(i)] = wear(mesh.leading_shoe(rises), shoe_power);
            cooling += of.brakes * mesh.rates(of.touches(phase.applied), speed, powers, rises, &mut rates[nodes]);
        }
        rates[SPEED] = now.acceleration / SPEED_UNIT;
        rates[DISTANCE] = speed;
        rates[EFFORT] = if phase.lag > 0.0 { (now.demand - now.effort) / phase.lag / layout.effort_unit } else { 0.0 };
        rates[DRIVE] = now.balance.drive * speed / layout.energy_unit;
        rates[AUXILIARY] = now.balance.auxiliary * speed / layout.energy_unit;
        // The work of dragging brakes is counted as their heat.
        rates[RESISTANCE] = (now.balance.resistance - model.vehicle.dragging) * speed / layout.energy_unit;
        rates[CHARGE] =
            model.vehicle.retarders.charging(speed, now.balance.drive, now.balance.regenerated) / layout.energy_unit;
        rates[DEMAND] = now.demand / layout.effort_unit;
        rates[COOLING] = cooling / layout.energy_unit;
    }
}
