//! The whole vehicle as one system of ODEs, with each brake on finite volumes.

use std::cell::RefCell;
use std::ops::Range;

use crate::simulate::Model;
use crate::simulate::phase::{Dynamics, Motion, Phase};
use crate::simulate::tally::PhaseTally;
use crate::thermal::{Chain, Duty, Mesh};
use crate::vehicle::AxleForce;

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
pub(super) struct Layout {
    pub meshes: Vec<Mesh>,
    pub nodes: Vec<Range<usize>>,
    pub energy_unit: f64,
    effort_unit: f64,
}

impl Layout {
    /// With the state at the start.
    pub fn new(model: &Model, time_scale: f64, coarseness: f64) -> (Self, Vec<f64>) {
        let meshes: Vec<Mesh> =
            model.brakes.iter().map(|brake| Mesh::new(&brake.thermal, time_scale, coarseness)).collect();
        let (mut state, mut nodes) = (vec![0.0; VEHICLE_STATES], Vec::new());
        for mesh in &meshes {
            state.extend([0.0; 3]);
            let first = state.len();
            state.extend(mesh.uniform(model.start_temperature - model.air_temperature));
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
    pub layout: &'a Layout,
    pub axles: &'a RefCell<Vec<AxleForce<f64>>>,
}

impl Equations<'_> {
    pub fn dynamics(&self, state: &[f64]) -> Dynamics<f64> {
        let motion = self.layout.motion(&Motion::default(), 0.0, |i| state[i]);
        let temperatures = |i: usize| {
            let (rises, expands) =
                (&state[self.layout.nodes[i].clone()], self.model.vehicle.axles[i].condition.is_some());
            (rises[0], if expands { self.layout.meshes[i].rotor_mean(rises) } else { 0.0 })
        };
        self.phase.dynamics_in_condition(self.model, &motion, temperatures, &mut self.axles.borrow_mut())
    }

    /// Tallies the forces that were last evaluated.
    pub fn observe(&self, now: &Dynamics<f64>, state: &[f64], tally: &mut PhaseTally) {
        tally.see_dynamics(now);
        for (i, (brake, axle)) in tally.brakes.iter_mut().zip(self.axles.borrow().iter()).enumerate() {
            let surface = state[self.layout.nodes[i].start];
            let pressure =
                self.model.brakes[i].checked_pressure(self.model, &self.model.vehicle.axles[i], surface, axle.force);
            brake.peak_pressure = brake.peak_pressure.max(pressure / (1.0 + axle.friction_change));
            if let Some(parts) = tally.parts.get_mut(i).filter(|_| axle.force > 0.0) {
                let friction = self.model.vehicle.axles[i].friction.at(self.model.air_temperature + surface)
                    * (1.0 + axle.friction_change);
                parts.lowest_friction = Some(parts.lowest_friction.map_or(friction, |lowest| lowest.min(friction)));
            }
        }
    }

    fn touches(&self, brake: usize) -> bool {
        self.phase.applied || self.model.vehicle.axles[brake].drag_torque() > 0.0
    }

    pub fn linearise(&self, state: &[f64], chains: &mut [[Chain; 2]]) {
        for (i, (chains, brake)) in chains.iter_mut().zip(&self.model.brakes).enumerate() {
            let rises = &state[self.layout.nodes[i].clone()];
            self.layout.meshes[i].linearise(&brake.thermal, self.touches(i), state[SPEED] * SPEED_UNIT, rises, chains);
        }
    }

    /// Replaces `x` by (I − time·J)⁻¹x, where J holds conduction and the lag. The cooling has its row
    /// too, so that heat is conserved.
    pub fn solve(&self, chains: &mut [[Chain; 2]], time: f64, x: &mut [f64]) {
        for (i, (chains, axle)) in chains.iter_mut().zip(&self.model.vehicle.axles).enumerate() {
            let to_air = self.layout.meshes[i].solve(chains, time, &mut x[self.layout.nodes[i].clone()]);
            x[COOLING] += time * to_air * axle.brakes / self.layout.energy_unit;
        }
        if self.phase.lag > 0.0 {
            x[EFFORT] /= 1.0 + time / self.phase.lag;
        }
    }

    pub fn rates(&self, state: &[f64], rates: &mut [f64]) -> Dynamics<f64> {
        let Self { model, phase, layout, .. } = *self;
        let (now, speed) = (self.dynamics(state), state[SPEED] * SPEED_UNIT);
        let mut cooling = 0.0;
        for (i, (brake, axle)) in model.brakes.iter().zip(self.axles.borrow().iter()).enumerate() {
            let (of, nodes) = (&model.vehicle.axles[i], layout.nodes[i].clone());
            let power = (axle.force / of.brakes + of.drag_torque() / model.vehicle.wheel_radius) * speed;
            rates[layout.heat(i)] = power / layout.energy_unit;
            rates[layout.wear(i)] = brake.wear_speed(model.air_temperature + state[nodes.start], power) / WEAR_UNIT;
            let (mesh, rises) = (&layout.meshes[i], &state[nodes.clone()]);
            let shoe_power = power * model.vehicle.axles[i].leading_shoe_load(model.air_temperature + rises[0]);
            rates[layout.shoe_wear(i)] =
                brake.wear_speed(model.air_temperature + mesh.leading_shoe(rises), shoe_power) / WEAR_UNIT;
            let duty = Duty { applied: self.touches(i), speed, power, shoe_excess: shoe_power - power };
            let loss = mesh.rates(&brake.thermal, &duty, rises, &mut rates[nodes]);
            cooling += loss * model.vehicle.axles[i].brakes;
        }
        rates[SPEED] = now.acceleration / SPEED_UNIT;
        rates[DISTANCE] = speed;
        rates[EFFORT] = if phase.lag > 0.0 { (now.demand - now.effort) / phase.lag / layout.effort_unit } else { 0.0 };
        rates[DRIVE] = now.balance.drive * speed / layout.energy_unit;
        rates[AUXILIARY] = now.balance.auxiliary * speed / layout.energy_unit;
        // The work of dragging brakes is counted as their heat.
        rates[RESISTANCE] = (now.balance.resistance - model.vehicle.dragging()) * speed / layout.energy_unit;
        rates[CHARGE] =
            model.vehicle.retarders.charging(speed, now.balance.drive, now.balance.regenerated) / layout.energy_unit;
        rates[DEMAND] = now.demand / layout.effort_unit;
        rates[COOLING] = cooling / layout.energy_unit;
        now
    }
}
