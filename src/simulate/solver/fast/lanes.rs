//! A vector whose lanes are the walls of two brakes: for each, its lining, its leading shoe, its rotor and a spare.
//!
//! The shoe's lane holds its excess over the mean lining, so that it needs no link to the other lanes.
//! The lanes have single precision, which is ample for one step. What adds up over many steps keeps more digits.

use std::ops::Range;

use fearless_simd::{f32x4, f32x8, f32x16, prelude::*};

use super::tables::TERMS;

pub(super) type Lanes<S> = f32x8<S>;
/// Two [`Lanes`] side by side: for the two poles, or for two times in a step.
pub(super) type Pair<S> = f32x16<S>;

pub(super) const BRAKES: usize = 2;
pub(super) const LINING: usize = 0;
pub(super) const SHOE: usize = 1;
pub(super) const ROTOR: usize = 2;

/// [`Lanes`], or a [`Pair`] of them.
pub(super) trait Walls<S: Simd>: SimdFloat<S, Element = f32, Block = f32x4<S>> {
    fn of(lanes: Lanes<S>) -> Self;

    /// What each face touches: a lining its rotor, and a shoe's excess the spare lane, which stays at zero.
    #[inline(always)]
    fn across(self) -> Self {
        self.slide_within_blocks::<ROTOR>(self)
    }

    /// With each shoe's own value in place of its excess.
    #[inline(always)]
    fn whole(self) -> Self {
        self.with_linings(1.0)
    }

    /// The reverse of [`whole`](Self::whole).
    #[inline(always)]
    fn apart(self) -> Self {
        self.with_linings(-1.0)
    }

    /// With each lining's value, times `weight`, added to its shoe's.
    #[inline(always)]
    fn with_linings(self, weight: f32) -> Self {
        let weights = Self::block_splat(f32x4::load_array(self.token(), [0.0, weight, 0.0, 0.0]));
        self.slide_within_blocks::<3>(self).mul_add(weights, self)
    }
}

impl<S: Simd> Walls<S> for Lanes<S> {
    #[inline(always)]
    fn of(lanes: Self) -> Self {
        lanes
    }
}

impl<S: Simd> Walls<S> for Pair<S> {
    #[inline(always)]
    fn of(lanes: Lanes<S>) -> Self {
        lanes.combine(lanes)
    }
}

/// The lane of one wall of a vehicle's `brake`.
#[inline(always)]
pub(super) fn lane(brake: usize, wall: usize) -> usize {
    4 * (brake % BRAKES) + wall
}

#[inline(always)]
pub(super) fn halves<S: Simd>(simd: S, [first, second]: [f32; 2]) -> Pair<S> {
    Lanes::splat(simd, first).combine(Lanes::splat(simd, second))
}

#[inline(always)]
pub(super) fn swapped<S: Simd>(pair: Pair<S>) -> Pair<S> {
    let (first, second) = pair.split();
    second.combine(first)
}

/// Σ weight·term over the terms in `range`, with one row of weights for each pole.
#[inline(always)]
fn weighted<S: Simd>(terms: &[Pair<S>; TERMS], [first, second]: [&[f32]; 2], range: Range<usize>) -> Pair<S> {
    let (simd, from) = (terms[0].simd, range.start);
    let mut sum = terms[from] * halves(simd, [first[2 * from], second[2 * from + 1]]);
    for i in from + 1..range.end {
        sum = terms[i].mul_add(halves(simd, [first[2 * i], second[2 * i + 1]]), sum);
    }
    sum
}

/// Σ weight·term over the terms in `range` and both poles.
#[inline(always)]
pub(super) fn blend<S: Simd>(terms: &[Pair<S>; TERMS], weights: &[f32], range: Range<usize>) -> Lanes<S> {
    let (first, second) = weighted(terms, [weights; 2], range).split();
    first + second
}

/// Two such sums.
#[inline(always)]
pub(super) fn blends<S: Simd, const N: usize>(
    terms: &[Pair<S>; TERMS],
    [first, second]: &[[f32; N]; 2],
    range: Range<usize>,
) -> Pair<S> {
    weighted(terms, [first, second], range.clone()) + swapped(weighted(terms, [second, first], range))
}

/// For each brake, one value for its lining and its rotor and another for its whole shoe.
#[inline(always)]
pub(super) fn of_brakes<S: Simd>(simd: S, [first, second]: [[f64; 2]; BRAKES]) -> Lanes<S> {
    let walls = f32x4::splat(simd, first[0] as f32).combine(f32x4::splat(simd, second[0] as f32));
    let shoes = f32x4::splat(simd, first[1] as f32).combine(f32x4::splat(simd, second[1] as f32));
    let (of_walls, of_shoes) =
        (f32x4::load_array(simd, [1.0, -1.0, 1.0, 0.0]), f32x4::load_array(simd, [0.0, 1.0, 0.0, 0.0]));
    shoes.mul_add(Lanes::block_splat(of_shoes), walls * Lanes::block_splat(of_walls))
}

/// One lane of a scan.
#[inline(always)]
pub(super) fn pick<S: Simd>(scan: &[Lanes<S>; 9], lane: usize) -> [f64; 9] {
    std::array::from_fn(|i| scan[i][lane].into())
}
