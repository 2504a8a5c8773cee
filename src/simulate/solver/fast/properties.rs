//! A wall's temperatures from its heat, and the specific heat and the conductivity that vary with them.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Walls};
use super::pack::{Node, Pack};
use super::ramps::Ramps;
use crate::simulate::shape::Shape;

impl<S: Simd, V: Shape> Pack<S, V> {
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
        self.nodes.iter_mut().for_each(|node| node.rise = node.heat);
        let [walls @ .., _] = &mut *self.nodes else { return mean };
        if let Some((reading, factor)) = &self.specific_heat {
            reading.read(walls, |node| &mut node.rise);
            for node in walls.iter_mut() {
                node.factor = node.rise.whole();
            }
            factor.apply(walls, |node| &mut node.factor);
        }
        for node in walls.iter() {
            mean = node.rise.mul_add(node.weight, mean);
        }
        self.trial.means[0] = mean;
        if let Some(conductivity) = &self.conductivity {
            conductivity.conduct(walls, |node| node.rise, |node| &mut node.link);
        }
        if let ([first, rest @ ..], true) = (&*walls, varies) {
            let (mut node, mut before) = (first, first.link * first.resistance);
            for next in rest {
                let conductivity = node.link * node.resistance;
                let change = (node.factor - next.factor).abs() + (conductivity - before).abs();
                unevenness = change.mul_add((node.rise - next.rise).abs(), unevenness);
                (node, before) = (next, conductivity);
            }
        }
        unevenness
    }
}

impl<S: Simd> Ramps<S, true> {
    /// Turns one field of each node from its heat to its rise.
    #[inline(always)]
    pub fn read<X: Walls<S>>(&self, walls: &mut [Node<S>], field: impl Fn(&mut Node<S>) -> &mut X + Copy) {
        for value in walls.iter_mut().map(field) {
            *value = value.whole();
        }
        self.apply(walls, field);
        for value in walls.iter_mut().map(field) {
            *value = value.apart();
        }
    }
}

impl<S: Simd> Ramps<S> {
    /// Sets each `link` within the walls for this conductivity, at the mean `rise` of its two nodes.
    #[inline(always)]
    pub fn conduct<X: Walls<S>>(
        &self,
        walls: &mut [Node<S>],
        rise: impl Fn(&Node<S>) -> X,
        link: impl Fn(&mut Node<S>) -> &mut X + Copy,
    ) {
        let [linked @ .., back] = walls else { return };
        let mut behind = rise(back);
        for node in linked.iter_mut().rev() {
            (*link(node), behind) = ((rise(node) + behind).whole() * 0.5, rise(node));
        }
        self.apply(linked, link);
        for node in linked {
            let conductance = X::of(node.conductance);
            *link(node) *= conductance;
        }
    }
}
