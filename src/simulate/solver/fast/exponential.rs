//! One step of an exponential integrator on a [`Pack`].
//!
//! Linearised at the start of a step h, the change x of the temperatures obeys C·x′ = F + G·t/h − K·x. With
//! D = C/(γh), each term of w₁ = (D + K)⁻¹(F + γG), wᵢ₊₁ = (D + K)⁻¹(D·wᵢ + γG) is one tridiagonal solve. Fitted
//! weights on these give x at any time in the step, for slow and stiff modes alike, so a jump in the heat flow
//! needs no short steps after it. What the linearisation missed, at the middle and the end, is then added as a
//! parabola in time. That correction, and the last term, estimate the error.
//!
//! A solve is one long chain of operations that wait for each other. So there are two values of γ, the poles,
//! whose solves run side by side in little more than the time of one.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, across, apart, blend, whole};
use super::pack::{Node, Pack};
use super::tables::{GAMMAS, MEAN, RATES, SCAN, SOLVES, STAGES, TAIL, TERMS};
use crate::simulate::Model;
use crate::simulate::shape::Shape;

const PREDICTION: Range<usize> = 0..SOLVES;
const CORRECTION: Range<usize> = SOLVES..TERMS;
const ALL: Range<usize> = 0..TERMS;

/// A step's error, in kelvin.
pub(super) struct Estimate<S: Simd> {
    pub tail: Lanes<S>,
    pub correction: Lanes<S>,
}

/// |rise|^¼, if it is `wanted`.
#[inline(always)]
fn root<S: Simd>(wanted: bool, rise: Lanes<S>) -> Option<Lanes<S>> {
    if wanted { Some(rise.abs().sqrt().sqrt()) } else { None }
}

impl<S: Simd> Node<S> {
    /// D·w + γG, of one term.
    #[inline(always)]
    fn next_flow(&self, term: usize) -> Lanes<S> {
        self.terms[term].mul_add(self.inertia[term % 2], self.drift * GAMMAS[term % 2])
    }

    /// Its changes at the middle and at the end, before the correction.
    #[inline(always)]
    fn predicted(&mut self) -> [Lanes<S>; 2] {
        self.change = blend(&self.terms, &STAGES[1], PREDICTION);
        [blend(&self.terms, &STAGES[0], PREDICTION), self.change]
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Finds the temperatures at the middle and the end of a step, for powers and coefficients of convection that
    /// are linear between those of its ends.
    #[inline(always)]
    pub fn predict(&mut self, applied: bool, step: f64) {
        self.trial.coupling = self.couplings[usize::from(applied)];
        let ([start, _, end], [power, _, end_power]) = (self.trial.coefficients, self.trial.powers);
        for (i, exposure) in self.exposed().into_iter().zip(&self.exposures) {
            let node = &mut self.nodes[i];
            node.sink = exposure.slope((start + end) * 0.5, self.air, node.rises[0], root(self.buoyant, node.rises[0]));
            node.drift = (start - end) * exposure.area * node.rises[0];
        }
        self.nodes[0].drift += (end_power - power) * self.share;
        self.factorise(1.0 / step);
        self.flows::<0>(
            0,
            #[inline(always)]
            |node, flow| node.drift.mul_add(GAMMAS[0], flow),
        );
        self.solve(
            0,
            #[inline(always)]
            |node| [node.terms[0], node.drift.mul_add(GAMMAS[1] - GAMMAS[0], node.terms[0])],
        );
        self.solve(
            2,
            #[inline(always)]
            |node| [node.next_flow(0), node.next_flow(1)],
        );
        self.solve(
            4,
            #[inline(always)]
            |node| [node.next_flow(2)],
        );

        let [walls @ .., part] = &mut *self.nodes else { return };
        let [middle, end] = part.predicted();
        (part.rises[1], part.rises[2]) = (part.heat + middle, part.heat + end);
        let mut means = [self.air * 0.0; 2];
        for node in walls {
            let [middle, end] = node.predicted();
            let (mut middle, mut end) = (middle.mul_add(node.factor, node.heat), end.mul_add(node.factor, node.heat));
            if let Some((reading, _)) = &self.specific_heat {
                let read = reading.at_each([whole(middle), whole(end)]);
                (middle, end) = (apart(read[0]), apart(read[1]));
            }
            (node.rises[1], node.rises[2]) = (middle, end);
            means = [middle.mul_add(node.weight, means[0]), end.mul_add(node.weight, means[1])];
        }
        self.trial.means[1..].copy_from_slice(&means);
    }

    /// Takes in the true powers and coefficients at the middle and the end.
    #[inline(always)]
    pub fn correct(&mut self) -> Estimate<S> {
        self.residual::<1>(SOLVES);
        self.residual::<2>(SOLVES + 2);
        self.solve(
            SOLVES,
            #[inline(always)]
            |node| [node.terms[SOLVES], node.terms[SOLVES], node.terms[SOLVES + 2], node.terms[SOLVES + 2]],
        );
        let mut estimate = Estimate { tail: self.air * 0.0, correction: self.air * 0.0 };
        for node in self.nodes.iter_mut() {
            let middle = blend(&node.terms, &STAGES[0], CORRECTION);
            let end = blend(&node.terms, &STAGES[1], CORRECTION);
            node.change += end;
            self.trial.means[1] = middle.mul_add(node.weight, self.trial.means[1]);
            estimate.correction = estimate.correction.max(middle.abs().max(end.abs()));
            estimate.tail = estimate.tail.max(blend(&node.terms, &TAIL, PREDICTION).abs());
        }
        self.trial.scan = self.scan(0);
        Estimate { tail: whole(estimate.tail), correction: whole(estimate.correction) }
    }

    /// One node through the step, with the shoes whole.
    #[inline(always)]
    pub fn scan(&self, index: usize) -> [Lanes<S>; 9] {
        let node = &self.nodes[index];
        let mut scan = [whole(node.heat); 9];
        for (value, weights) in scan[1..].iter_mut().zip(&SCAN) {
            *value = whole(blend(&node.terms, weights, ALL).mul_add(node.factor, node.heat));
        }
        match &self.specific_heat {
            Some((reading, _)) if node.weight > 0.0 => reading.at_each(scan),
            _ => scan,
        }
    }

    /// The walls' means through the step.
    #[inline(always)]
    pub fn scan_means(&self) -> [Lanes<S>; 9] {
        let mut means = [self.air * 0.0; 9];
        for (i, node) in self.nodes.iter().enumerate() {
            for (mean, rise) in means.iter_mut().zip(self.scan(i)) {
                *mean = rise.mul_add(node.weight, *mean);
            }
        }
        means
    }

    /// Moves on to the end of the step, and returns the mean heat flow from all its brakes to the air.
    #[inline(always)]
    pub fn commit(&mut self, model: &Model) -> f64 {
        let ([start, middle, end], mut loss) = (&self.trial.losses, self.air * 0.0);
        for (i, index) in self.exposed().into_iter().enumerate() {
            let (node, predicted) = (&self.nodes[index], middle[i].mul_add(4.0, start[i] + end[i]));
            loss = blend(&node.terms, &MEAN, ALL).mul_add(node.sink, predicted.mul_add(1.0 / 6.0, loss));
        }
        for node in self.nodes.iter_mut() {
            node.heat = node.change.mul_add(node.factor, node.heat);
        }
        let unevenness = self.read_temperatures();
        if unevenness.simd_gt(self.unevenness * model.tolerance).any_true() {
            self.unevenness = self.unevenness.max(unevenness / self.bound(model));
        }
        (loss * self.count).reduce_sum()
    }

    /// Finds what the exposed nodes lose to the air at one stage.
    #[inline(always)]
    fn lose<const STAGE: usize>(&mut self) -> [Lanes<S>; 3] {
        let (exposed, trial, mut losses) = (self.exposed(), &mut self.trial, [self.air; 3]);
        for i in 0..3 {
            let rise = self.nodes[exposed[i]].rises[STAGE];
            losses[i] = self.exposures[i].loss(trial.coefficients[STAGE], self.air, rise, root(self.buoyant, rise));
        }
        trial.losses[STAGE] = losses;
        losses
    }

    /// Puts the heat flow that the linearisation missed at one stage in one term of each node.
    #[inline(always)]
    fn residual<const STAGE: usize>(&mut self, term: usize) {
        if self.varies() {
            return self.flows::<STAGE>(
                term,
                #[inline(always)]
                |node, flow| blend(&node.terms, &RATES[STAGE - 1], PREDICTION).mul_add(-node.inertia[0], flow),
            );
        }
        // Conduction is then linear, and only the exposed nodes miss any.
        self.nodes.iter_mut().for_each(|node| node.terms[term] = Lanes::splat(node.heat.simd, 0.0));
        let losses = self.lose::<STAGE>();
        for (i, index) in self.exposed().into_iter().enumerate() {
            let node = &mut self.nodes[index];
            let linear = (node.rises[STAGE] - node.rises[0]).mul_add(node.sink, self.trial.losses[0][i]);
            node.terms[term] = node.drift.mul_add(-0.5 * STAGE as f64, linear - losses[i]);
        }
        let face = &mut self.nodes[0].terms[term];
        *face = (self.trial.powers[STAGE] - self.trial.powers[0]).mul_add(self.share, *face);
    }

    /// Puts what `with` makes of the heat flow into each node at one stage in one of its terms.
    #[inline(always)]
    fn flows<const STAGE: usize>(&mut self, term: usize, with: impl Fn(&Node<S>, Lanes<S>) -> Lanes<S>) {
        let (losses, trial) = (self.lose::<STAGE>(), &self.trial);
        let face = self.nodes[0].rises[STAGE];
        let mut arriving = (across(face) - face).mul_add(trial.coupling, trial.powers[STAGE] * self.share - losses[0]);
        let [first, inner @ .., part] = &mut *self.nodes else { return };
        let mut node = first;
        for next in inner {
            let (here, there) = (node.rises[STAGE], next.rises[STAGE]);
            let leaving = match &self.conductivity {
                Some(factor) => apart(factor.at(whole(here + there) * 0.5) * whole(here - there)) * node.conductance,
                None => (here - there) * node.conductance,
            };
            node.terms[term] = with(node, arriving - leaving);
            (node, arriving) = (next, leaving);
        }
        let into_part = (node.rises[STAGE] - part.rises[STAGE]) * node.conductance;
        node.terms[term] = with(node, arriving - into_part - losses[1]);
        part.terms[term] = with(part, into_part - losses[2]);
    }

    /// Eliminates D + K from the back of each chain to its face, where two chains meet. Nothing is subtracted,
    /// so no digits are lost however stiff a wall is.
    #[inline(always)]
    fn factorise(&mut self, per_time: f64) {
        let [inner @ .., last] = &mut *self.nodes else { return };
        let per_time = GAMMAS.map(|gamma| per_time * (1.0 / gamma));
        last.inertia = [last.capacity * per_time[0], last.capacity * per_time[1]];
        let (mut rests, mut behind) = ([last.inertia[0] + last.sink, last.inertia[1] + last.sink], last);
        for node in inner.iter_mut().rev() {
            for (pole, rest) in rests.iter_mut().enumerate() {
                let (inertia, pivot) = (node.capacity * node.factor * per_time[pole], (*rest + node.link).recip());
                (node.inertia[pole], behind.pivot[pole], behind.carry[pole]) = (inertia, pivot, node.link * pivot);
                *rest = (*rest * node.link).mul_add(pivot, inertia + node.sink);
            }
            behind = node;
        }
        for (rest, faces) in rests.into_iter().zip(&mut self.trial.faces) {
            let (other, coupling) = (across(rest), self.trial.coupling);
            let per_determinant = (rest + other).mul_add(coupling, rest * other).recip();
            *faces = [(other + coupling) * per_determinant, coupling * per_determinant];
        }
    }

    /// Sets the terms from the `first` on to (D + K)⁻¹·`flows`, with each pole in turn.
    #[inline(always)]
    fn solve<const N: usize>(&mut self, first: usize, flows: impl Fn(&Node<S>) -> [Lanes<S>; N]) {
        let [face, inner @ .., last] = &mut *self.nodes else { return };
        let (mut xs, mut carry) = (flows(last), last.carry);
        let of_last = xs;
        for node in inner.iter_mut().rev() {
            for (i, flow) in flows(node).into_iter().enumerate() {
                xs[i] = xs[i].mul_add(carry[i % 2], flow);
                node.terms[first + i] = xs[i] * node.pivot[i % 2];
            }
            carry = node.carry;
        }
        for (i, flow) in flows(face).into_iter().enumerate() {
            let (x, [own, other]) = (xs[i].mul_add(carry[i % 2], flow), self.trial.faces[i % 2]);
            xs[i] = across(x).mul_add(other, x * own);
            face.terms[first + i] = xs[i];
        }
        for node in inner {
            for (i, x) in xs.iter_mut().enumerate() {
                *x = x.mul_add(node.carry[i % 2], node.terms[first + i]);
                node.terms[first + i] = *x;
            }
        }
        for i in 0..N {
            last.terms[first + i] = xs[i].mul_add(last.carry[i % 2], of_last[i] * last.pivot[i % 2]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One node that decays z times in a step has the terms γz/(1 − γz)ⁱ.
    #[test]
    fn the_weights_follow_an_exponential_however_stiff() {
        for z in (-30..60).map(|i| -10f64.powf(f64::from(i) / 10.0)) {
            let change = |weights: &[f64; TERMS]| -> f64 {
                weights[PREDICTION]
                    .iter()
                    .zip(GAMMAS.iter().cycle().zip(2..))
                    .map(|(weight, (gamma, i))| weight * gamma * z / (1.0 - gamma * z).powi(i / 2))
                    .sum()
            };
            for (weights, part) in [(&STAGES[0], 0.5), (&STAGES[1], 1.0), (&SCAN[3], 0.25), (&SCAN[5], 0.5625)] {
                let error = (change(weights) - (part * z).exp_m1()).abs();
                assert!(error < 0.012 * (-z / 2.0).min(1.0), "{error} at {part} of a step of {z}");
            }
        }
    }
}
