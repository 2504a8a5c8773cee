//! A vector whose lanes are the walls of two brakes: for each, its lining, its rotor, its leading shoe and a spare.
//!
//! The shoe's lane holds its excess over the mean lining, so that it needs no link to the other lanes.

use std::ops::Range;

use fearless_simd::{f64x8, prelude::*};

use super::tables::TERMS;

pub(super) type Lanes<S> = f64x8<S>;

pub(super) const BRAKES: usize = 2;
pub(super) const LINING: usize = 0;
pub(super) const ROTOR: usize = 1;
pub(super) const SHOE: usize = 2;

/// The lane of one wall of a vehicle's `brake`.
#[inline(always)]
pub(super) fn lane(brake: usize, wall: usize) -> usize {
    4 * (brake % BRAKES) + wall
}

/// What each face touches: a lining its rotor, and a shoe's excess the spare lane, which stays at zero.
#[inline(always)]
pub(super) fn across<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x.slide_within_blocks::<1>(x)
}

/// With each shoe's own value in place of its excess.
#[inline(always)]
pub(super) fn whole<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x.rotate_elements_right::<SHOE>().mul_add(shoes(x.simd), x)
}

/// The reverse of [`whole`].
#[inline(always)]
pub(super) fn apart<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x.rotate_elements_right::<SHOE>().mul_add(-shoes(x.simd), x)
}

#[inline(always)]
fn shoes<S: Simd>(simd: S) -> Lanes<S> {
    Lanes::load_array(simd, [0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0])
}

/// Σ weight·term, over the terms in `range`.
#[inline(always)]
pub(super) fn blend<S: Simd>(terms: &[Lanes<S>; TERMS], weights: &[f64], range: Range<usize>) -> Lanes<S> {
    let mut sum = terms[range.start] * weights[range.start];
    for i in range.start + 1..range.end {
        sum = terms[i].mul_add(weights[i], sum);
    }
    sum
}

/// One value for a brake's lining and rotor and another for its whole shoe, with zero in the other lanes.
#[inline(always)]
pub(super) fn of_brake<S: Simd>(simd: S, brake: usize, [walls, shoe]: [f64; 2]) -> Lanes<S> {
    const WALLS: [[f64; 8]; BRAKES] =
        [[1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, -1.0, 0.0]];
    const SHOES: [[f64; 8]; BRAKES] =
        [[0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]];
    Lanes::load_array(simd, SHOES[brake % BRAKES]).mul_add(shoe, Lanes::load_array(simd, WALLS[brake % BRAKES]) * walls)
}

/// One lane of a scan.
#[inline(always)]
pub(super) fn pick<S: Simd>(scan: &[Lanes<S>; 9], lane: usize) -> [f64; 9] {
    std::array::from_fn(|i| scan[i][lane])
}
