//! Solves (D + K)·x = flows along the chains of a [`Pack`], for both poles at once.

use fearless_simd::prelude::*;

use super::lanes::{Pair, Walls, halves};
use super::pack::{Node, Pack};
use super::tables::GAMMAS;
use crate::simulate::shape::Shape;

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Eliminates D + K from the back of each chain to its face, where two chains meet. Nothing is subtracted,
    /// so no digits are lost however stiff a wall is.
    #[inline(always)]
    pub fn factorise(&mut self, per_time: f32) {
        let [inner @ .., last] = &mut *self.nodes else { return };
        let per_time = halves(self.air.simd, GAMMAS.map(f32::recip)) * per_time;
        last.inertia = Pair::of(last.capacity) * per_time;
        let (mut rest, mut behind) = (last.inertia + Pair::of(last.sink), last);
        for node in inner.iter_mut().rev() {
            let (link, inertia) = (Pair::of(node.link), Pair::of(node.capacity * node.factor) * per_time);
            let pivot = (rest + link).recip();
            (node.inertia, behind.pivot, behind.carry, behind.leak) = (inertia, pivot, link * pivot, rest * pivot);
            rest = (rest * link).mul_add(pivot, inertia + Pair::of(node.sink));
            behind = node;
        }
        let (other, coupling) = (rest.across(), Pair::of(self.trial.coupling));
        let carry = coupling / (other + coupling);
        let pivot = other.mul_add(carry, rest).recip();
        self.trial.faces = [pivot, carry * pivot];
    }

    /// Sets the terms from the `first` on to (D + K)⁻¹·`flows`. Those are a node's gain from outside its chain, and any
    /// flow from the node before. The two are kept apart, since after a stop the flows along a wall can be thousands of
    /// times its gain, and their differences would have no digits left.
    #[inline(always)]
    pub fn solve<const N: usize>(&mut self, first: usize, flows: impl Fn(&Node<S>) -> [(Pair<S>, Option<Pair<S>>); N]) {
        let ([own, other], none) = (self.trial.faces, Pair::splat(self.air.simd, -0.0));
        let [face, rest @ ..] = &mut *self.nodes else { return };
        // A node passes on its `carry` of what it has gathered, less its `leak`, 1 − `carry`, of its inflow.
        let (mut xs, mut carry, mut leaked) = ([none; N], none, [none; N]);
        for (j, node) in rest.iter_mut().rev().enumerate() {
            for (i, (source, inflow)) in flows(node).into_iter().enumerate() {
                xs[i] = if j == 0 { source } else { xs[i].mul_add(carry, source + leaked[i]) };
                node.terms[first + i] = xs[i] * node.pivot;
                if let Some(inflow) = inflow {
                    (node.terms[first + i], leaked[i]) = ((xs[i] + inflow) * node.pivot, -inflow * node.leak);
                }
            }
            carry = node.carry;
        }
        for (i, (source, _)) in flows(face).into_iter().enumerate() {
            let x = xs[i].mul_add(carry, source + leaked[i]);
            xs[i] = x.across().mul_add(other, x * own);
            face.terms[first + i] = xs[i];
        }
        for node in rest {
            for (i, x) in xs.iter_mut().enumerate() {
                *x = x.mul_add(node.carry, node.terms[first + i]);
                node.terms[first + i] = *x;
            }
        }
    }
}
