//! One step of an exponential integrator on a [`Pack`].
//!
//! Linearised at the start of a step h, the change x of the temperatures obeys C·x′ = F + G·t/h − K·x. With
//! D = C/(γh), each term of w₁ = (D + K)⁻¹(F + γG), wᵢ₊₁ = (D + K)⁻¹(D·wᵢ + γG) is one tridiagonal solve. Fitted
//! weights on these give x at any time in the step, for slow and stiff modes alike, so a jump in the heat flow
//! needs no short steps after it. What the linearisation missed, at the middle and the end, is then added as a
//! parabola in time. That correction, and the last term, estimate the error.
//!
//! A solve is one long chain of operations that wait for each other. So there are two values of γ, the poles,
//! whose solves share a [`Pair`]. The middle and the end of the step share one too.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Pair, Walls, blend, blends, halves, swapped};
use super::pack::{Node, Pack};
use super::tables::{GAMMAS, MEAN, RATES, SCAN, SOLVES, STAGES, TAIL, TERMS};
use crate::simulate::Model;
use crate::simulate::shape::Shape;
use crate::thermal::Exposure;

const PREDICTION: Range<usize> = 0..SOLVES;
const CORRECTION: Range<usize> = SOLVES..TERMS;
const ALL: Range<usize> = 0..TERMS;
/// Seconds. A shorter step is taken to be this long, so that nothing overflows.
const INSTANT: f32 = 1e-9;

/// A step's error, in kelvin.
pub(super) struct Estimate<S: Simd> {
    pub tail: Lanes<S>,
    pub correction: Lanes<S>,
}

/// |rise|^¼, if it is `wanted`.
#[inline(always)]
fn root<S: Simd, X: Walls<S>>(wanted: bool, rise: X) -> Option<X> {
    if wanted { Some(rise.abs().sqrt().sqrt()) } else { None }
}

#[inline(always)]
fn larger_half<S: Simd>(pair: Pair<S>) -> Lanes<S> {
    let (first, second) = pair.split();
    first.max(second)
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Finds the temperatures at the middle and the end of a step, for powers and coefficients of convection that
    /// are linear between those of its ends.
    #[inline(always)]
    pub fn predict(&mut self, applied: bool, step: f64) {
        self.trial.coupling = self.couplings[usize::from(applied)];
        let ([start, _, end], [power, _, end_power]) = (self.trial.coefficients, self.trial.powers);
        let gammas = halves(start.simd, GAMMAS);
        for (i, index) in self.exposed().into_iter().enumerate() {
            let (node, exposure) = (&mut self.nodes[index], &self.exposures[i]);
            node.sink = exposure.slope((start + end) * 0.5, self.air, node.rise, root(self.buoyant, node.rise));
            let drift = (start - end) * exposure.area * node.rise;
            self.trial.drifts[i] = if i == 0 { (end_power - power).mul_add(self.share, drift) } else { drift };
            node.drift = Pair::of(self.trial.drifts[i]) * gammas;
        }
        self.factorise(1.0 / (step as f32).max(INSTANT));
        self.trial.losses = self.losses(start, |node| node.rise);
        self.flows(
            (power, self.trial.losses),
            |node| [node.rise, node.link],
            #[inline(always)]
            |node, source, inflow| {
                node.terms[0] = Pair::of(source) + node.drift;
                node.inflow = Pair::of(inflow);
            },
        );
        self.solve(0, |node| [(node.terms[0], Some(node.inflow))]);
        for term in 1..SOLVES {
            self.solve(
                term,
                #[inline(always)]
                |node| [(node.terms[term - 1].mul_add(node.inertia, node.drift), None)],
            );
        }

        for node in self.nodes.iter_mut() {
            let change = blends(&node.terms, &STAGES, PREDICTION);
            (node.later, node.change) = (change.mul_add(Pair::of(node.factor), Pair::of(node.heat)), change.split().1);
        }
        let [walls @ .., _] = &mut *self.nodes else { return };
        if let Some((reading, _)) = &self.specific_heat {
            reading.read(walls, |node| &mut node.later);
        }
        let mut means = gammas * 0.0;
        for node in walls {
            means = node.later.mul_add(node.weight, means);
        }
        (self.trial.means[1], self.trial.means[2]) = means.split();
    }

    /// Takes in the true powers and coefficients at the middle and the end.
    #[inline(always)]
    pub fn correct(&mut self) -> Estimate<S> {
        self.residuals();
        self.solve(
            SOLVES,
            #[inline(always)]
            |node| [(node.terms[SOLVES], Some(node.inflow)), (swapped(node.terms[SOLVES]), Some(swapped(node.inflow)))],
        );
        let (mut tail, mut correction) = (self.air * 0.0, Pair::splat(self.air.simd, 0.0));
        for node in self.nodes.iter_mut() {
            let change = blends(&node.terms, &STAGES, CORRECTION);
            let (middle, end) = change.split();
            node.change += end;
            self.trial.means[1] = middle.mul_add(node.weight, self.trial.means[1]);
            correction = correction.max(change.abs());
            tail = tail.max(blend(&node.terms, &TAIL, PREDICTION).abs());
        }
        self.trial.scan = self.scan(0);
        Estimate { tail: tail.whole(), correction: larger_half(correction).whole() }
    }

    /// One node through the step, with the shoes whole.
    #[inline(always)]
    pub fn scan(&self, index: usize) -> [Lanes<S>; 9] {
        let node = &self.nodes[index];
        let mut pairs = [Pair::of(node.heat); 4];
        for (pair, weights) in pairs.iter_mut().zip(SCAN.as_chunks().0) {
            *pair = blends(&node.terms, weights, ALL).mul_add(Pair::of(node.factor), *pair).whole();
        }
        if let Some((reading, _)) = self.specific_heat.as_ref().filter(|_| node.weight > 0.0) {
            pairs = reading.at_each(pairs);
        }
        let mut scan = [node.rise.whole(); 9];
        for (i, pair) in pairs.into_iter().enumerate() {
            (scan[2 * i + 1], scan[2 * i + 2]) = pair.split();
        }
        scan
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
        let mut loss = self.air * 0.0;
        for (i, index) in self.exposed().into_iter().enumerate() {
            let (node, (middle, end)) = (&self.nodes[index], self.trial.later_losses[i].split());
            let predicted = middle.mul_add(4.0, self.trial.losses[i] + end);
            loss = blend(&node.terms, &MEAN, ALL).mul_add(node.sink, predicted.mul_add(1.0 / 6.0, loss));
        }
        for node in self.nodes.iter_mut() {
            // Kahan's sum, since a short step may change the heat by less than its last digit.
            let (before, change) = (node.heat, node.change.mul_add(node.factor, node.remainder));
            node.heat = before + change;
            node.remainder = change - (node.heat - before);
        }
        let unevenness = self.read_temperatures();
        if unevenness.simd_gt(self.unevenness * model.tolerance as f32).any_true() {
            self.unevenness = self.unevenness.max(unevenness / self.bound(model));
        }
        (loss * self.count).reduce_sum().into()
    }

    /// What the exposed nodes lose to the air.
    #[inline(always)]
    fn losses<X: Walls<S>>(&self, coefficient: X, rise: impl Fn(&Node<S>) -> X) -> [X; 3] {
        let mut losses = [coefficient; 3];
        for (i, index) in self.exposed().into_iter().enumerate() {
            let (rise, Exposure { conductance, area, emittance, buoyancy }) =
                (rise(&self.nodes[index]), self.exposures[i]);
            let (conductance, area) = (X::of(conductance), X::of(area));
            let exposure = Exposure { conductance, area, emittance: X::of(emittance), buoyancy: X::of(buoyancy) };
            losses[i] = exposure.loss(coefficient, X::of(self.air), rise, root(self.buoyant, rise));
        }
        losses
    }

    /// Puts the heat flows that the linearisation missed, at the middle and the end, in the next term of each node.
    #[inline(always)]
    fn residuals(&mut self) {
        let ([_, middle, end], [start_power, middle_power, end_power]) = (self.trial.coefficients, self.trial.powers);
        let (losses, powers) = (self.losses(middle.combine(end), |node| node.later), middle_power.combine(end_power));
        self.trial.later_losses = losses;
        if self.varies() {
            if let (Some(conductivity), [walls @ .., _]) = (&self.conductivity, &mut *self.nodes) {
                conductivity.conduct(walls, |node| node.later, |node| &mut node.later_link);
            }
            return self.flows(
                (powers, losses),
                |node| [node.later, node.later_link],
                #[inline(always)]
                |node, source, inflow| {
                    let inertia = Pair::of(node.inertia.split().0);
                    node.terms[SOLVES] = source - blends(&node.terms, &RATES, PREDICTION) * inertia;
                    node.inflow = inflow;
                },
            );
        }
        // Conduction is then linear, and only the exposed nodes miss any.
        let (zero, parts) = (Pair::splat(end.simd, 0.0), halves(end.simd, [0.5, 1.0]));
        self.nodes.iter_mut().for_each(|node| (node.terms[SOLVES], node.inflow) = (zero, zero));
        for (i, index) in self.exposed().into_iter().enumerate() {
            let node = &mut self.nodes[index];
            let linear =
                (node.later - Pair::of(node.rise)).mul_add(Pair::of(node.sink), Pair::of(self.trial.losses[i]));
            node.terms[SOLVES] = linear - losses[i] - Pair::of(self.trial.drifts[i]) * parts;
        }
        let face = &mut self.nodes[0].terms[SOLVES];
        *face = (powers - Pair::of(start_power)).mul_add(Pair::of(self.share), *face);
    }

    /// Hands `put` the heat that each node gains from outside its chain, and the flow from the node before it.
    /// `state` gives a node's rise, and its link to the next.
    #[inline(always)]
    fn flows<X: Walls<S>>(
        &mut self,
        (power, losses): (X, [X; 3]),
        state: impl Fn(&Node<S>) -> [X; 2],
        put: impl Fn(&mut Node<S>, X, X),
    ) {
        let [first, inner @ .., part] = &mut *self.nodes else { return };
        let ([face, _], none) = (state(first), X::splat(self.air.simd, -0.0));
        let mut source =
            (face.across() - face).mul_add(X::of(self.trial.coupling), power * X::of(self.share) - losses[0]);
        let (mut node, mut inflow) = (first, none);
        for next in inner {
            let ([here, link], [there, _]) = (state(node), state(next));
            put(node, source, inflow);
            // A shoe's link differs from the mean lining's where its conductivity does.
            inflow = if self.linings_vary { ((here - there).whole() * link).apart() } else { (here - there) * link };
            (node, source) = (next, none);
        }
        let into_part = (state(node)[0] - state(part)[0]) * X::of(node.conductance);
        put(node, source - losses[1], inflow);
        put(part, -losses[2], into_part);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One node that decays z times in a step has the terms γz/(1 − γz)ⁱ.
    #[test]
    fn the_weights_follow_an_exponential_however_stiff() {
        for z in (-30..60).map(|i| -10f32.powf(i as f32 / 10.0)) {
            let change = |weights: &[f32; 2 * TERMS]| -> f32 {
                weights[..2 * SOLVES]
                    .iter()
                    .zip(GAMMAS.iter().cycle().zip(2..))
                    .map(|(weight, (gamma, i))| weight * gamma * z / (1.0 - gamma * z).powi(i / 2))
                    .sum()
            };
            for (weights, part) in [(&STAGES[0], 0.5), (&STAGES[1], 1.0), (&SCAN[3], 0.25), (&SCAN[5], 0.5625)] {
                let error = (change(weights) - (part * z).exp_m1()).abs();
                assert!(error < 0.006 * (-z / 2.0).min(1.0), "{error} at {part} of a step of {z}");
            }
        }
    }
}
