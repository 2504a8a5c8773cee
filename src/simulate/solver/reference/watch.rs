//! Watches an integrator's accepted steps: interpolates within them, tallies them and finds events.

use super::equations::Equations;
use crate::simulate::phase::{End, Motion};
use crate::simulate::recorder::{BrakeState, Recorder};
use crate::simulate::tally::{PhaseTally, SCAN, peak_of};

/// `ode_solvers` keeps every step of a call, so calls are kept short.
pub(super) const STEPS_PER_CALL: u32 = 1000;

pub(super) struct Point {
    pub elapsed: f64,
    pub state: Vec<f64>,
    pub rates: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Ended(End, Motion),
    /// The last step is dropped; the bound lies about this long after the one before.
    Overshot(f64),
}

/// One call of an integrator.
pub(super) struct Watch<'a> {
    pub equations: Equations<'a>,
    pub start: Motion,
    pub last: Point,
    pub time_left: f64,
    pub tally: &'a mut PhaseTally,
    pub recorder: Option<&'a mut Recorder>,
    pub outcome: Option<Outcome>,
    pub steps: u32,
    pub step: f64,
}

impl Watch<'_> {
    /// Returns whether the call is to end.
    pub fn accepted(&mut self, elapsed: f64, state: &[f64], rates: &[f64]) -> bool {
        let Equations { phase, layout, .. } = self.equations;
        let step = elapsed - self.last.elapsed;
        let from = layout.motion(&self.start, self.last.elapsed, |i| self.last.state[i]);
        let mut to = layout.motion(&self.start, elapsed, |i| state[i]);
        if let Some(part) = phase.until.overshoot(&from, &to) {
            self.outcome = Some(Outcome::Overshot(part * step));
            return true;
        }
        let (effort, acceleration) = self.equations.observe(state, self.tally);
        to.effort = effort;
        let timed_out = elapsed >= self.time_left * (1.0 - 1e-12);
        let end = phase.until.arrival(&mut to, acceleration).or(timed_out.then_some(End::Duration));
        self.observe(from.time, step, state, rates, end.is_some());
        self.outcome = end.map(|end| Outcome::Ended(end, to));
        self.last.elapsed = elapsed;
        self.last.state.copy_from_slice(state);
        self.last.rates.copy_from_slice(rates);
        self.step = step.max(0.5 * self.step);
        self.steps += 1;
        end.is_some() || self.steps >= STEPS_PER_CALL
    }

    fn observe(&mut self, time: f64, step: f64, state: &[f64], rates: &[f64], ends_phase: bool) {
        let Equations { model, phase, layout, .. } = self.equations;
        let last = &self.last;
        let ends = [last.state.as_slice(), last.rates.as_slice(), state, rates];
        let within = |i: usize, part: f64| hermite(ends.map(|end| end[i]), step, part);
        for (i, (brake, tally)) in model.brakes.iter().zip(&mut self.tally.brakes).enumerate() {
            let (nodes, limit) = (layout.nodes[i].clone(), brake.limit - model.air_temperature);
            let means = ends.map(|end| layout.meshes[i].rotor_mean(&end[nodes.clone()]));
            tally.rotor_step(step, [means[0], hermite(means, step, 0.5), means[2]]);
            let scan = |values: [f64; 4]| SCAN.map(|part| hermite(values, step, part));
            let (mesh, rises) = (&layout.meshes[i], ends.map(|end| &end[nodes.clone()]));
            let rotor_peak = peak_of(&scan(rises.map(|rises| mesh.rotor_surface(rises))));
            tally.peak_rotor_surface = tally.peak_rotor_surface.max(rotor_peak);
            let peak_times = [
                tally.lining.scanned_step(time, step, &scan(rises.map(|rises| rises[0])), limit),
                tally.judged.scanned_step(time, step, &scan(rises.map(|rises| mesh.leading_shoe(rises))), limit),
            ];
            if let Some(recorder) = &mut self.recorder {
                peak_times.into_iter().flatten().for_each(|time| recorder.mark(time));
            }
            // These steps are so short that the parts' peaks need no interpolant.
            [0, 2].into_iter().for_each(|end| self.tally.parts[i].see(&mesh.temperatures(rises[end])));
        }
        let Some(recorder) = &mut self.recorder else { return };
        recorder.cover(model, phase, (time, step), ends_phase, |part, brakes| {
            let state: Vec<f64> = (0..state.len()).map(|i| within(i, part)).collect();
            for (i, brake) in brakes.iter_mut().enumerate() {
                let temperatures = layout.meshes[i].temperatures(&state[layout.nodes[i].clone()]);
                let energy = self.tally.brakes[i].energy + state[layout.heat(i)] * layout.energy_unit;
                *brake = BrakeState { temperatures, energy };
            }
            layout.motion(&self.start, last.elapsed + part * step, |i| state[i])
        });
    }
}

/// The cubic through a value and its rate at both ends of a step.
fn hermite([start, start_rate, end, end_rate]: [f64; 4], step: f64, part: f64) -> f64 {
    let change = end - start;
    let bow = (1.0 - part) * (step * start_rate - change) - part * (step * end_rate - change);
    start + part * (change + (1.0 - part) * bow)
}
