//! A curve for each lane, as a sum of ramps, which needs no search.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Walls};
use crate::units::Curve;

/// So many values share a pass over the ramps.
const BATCH: usize = 3;

/// a + b·x, plus slope·r + bend·r² for each ramp, where r is how far x is along it. Only the `BENT` have bends.
/// A ramp ends where the next starts, so a steep one costs no digits elsewhere.
#[derive(Clone)]
pub(super) struct Ramps<S: Simd, const BENT: bool = false> {
    line: [Lanes<S>; 2],
    /// Each one's start, length, slope and bend.
    ramps: Vec<[Lanes<S>; 4]>,
}

impl<S: Simd, const BENT: bool> Ramps<S, BENT> {
    /// In every lane: the `value` or, if it is `BENT`, x itself.
    #[inline(always)]
    pub fn new(simd: S, value: f32) -> Self {
        Self { line: [Lanes::splat(simd, value), Lanes::splat(simd, 1.0)], ramps: Vec::new() }
    }

    /// Makes one lane `curve` at `origin` + x.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, curve: &Curve, origin: f64) {
        self.line[0][lane] = curve.at(f64::NEG_INFINITY) as f32;
        for (i, ((from, slope), (to, _))) in curve.slopes().zip(curve.slopes().skip(1)).enumerate() {
            self.put(lane, i, [from - origin, to - from, slope, 0.0]);
        }
    }

    /// Makes one lane the rise over the heat, in kelvin at the cold capacity. `specific_heat` is a factor over the
    /// temperature. The parabolas start at the rise `lowest`, and are within `error` of each rise.
    pub fn set_inverse(
        &mut self,
        lane: usize,
        specific_heat: &Curve,
        air: f64,
        lowest: f64,
        error: impl Fn(f64) -> f64,
    ) {
        const MOST_PIECES: f64 = 64.0;
        let (heat, factor) =
            (|rise: f64| specific_heat.integral(air, air + rise), |rise: f64| specific_heat.at(air + rise));
        let mut corners: Vec<_> =
            specific_heat.points().map(|(x, _)| x - air).chain([0.0]).filter(|x| *x > lowest).collect();
        corners.sort_by(f64::total_cmp);
        corners.dedup_by(|later, earlier| *later - *earlier < 1e-6);
        let (mut from, mut start, slope, mut count) = (lowest, heat(lowest), 1.0 / factor(lowest), 0);
        (self.line[0][lane], self.line[1][lane]) = ((lowest - slope * start) as f32, slope as f32);
        for corner in corners {
            // A parabola through three points of this curve errs by 0.024·(Δc/c)²·ΔT.
            let change = (factor(corner) - factor(from)) / factor(corner).min(factor(from));
            let pieces =
                (0.024 * change * change * (corner - from) / error(corner)).cbrt().ceil().clamp(1.0, MOST_PIECES);
            let width = (corner - from) / pieces;
            for _ in 0..if width < 1e-6 { 0 } else { pieces as usize } {
                let [half, full] = [0.5, 1.0].map(|part| part * width * factor(from + 0.5 * part * width));
                let bend = (width / full - 0.5 * width / half) / (full - half);
                self.put(lane, count, [start, full, width / full - bend * full - slope, bend]);
                (from, start, count) = (from + width, start + full, count + 1);
            }
        }
        self.put(lane, count, [start, f64::INFINITY, 1.0 / factor(from) - slope, 0.0]);
    }

    #[inline(always)]
    fn put(&mut self, lane: usize, index: usize, ramp: [f64; 4]) {
        if index == self.ramps.len() {
            let (never, zero) = (Lanes::splat(self.line[0].simd, f32::MAX), Lanes::splat(self.line[0].simd, 0.0));
            self.ramps.push([never, zero, zero, zero]);
        }
        self.ramps[index].iter_mut().zip(ramp).for_each(|(lanes, value)| lanes[lane] = value as f32);
    }

    #[inline(always)]
    pub fn at_each<X: Walls<S>, const N: usize>(&self, xs: [X; N]) -> [X; N] {
        let (mut ys, mut top) = ([X::of(self.line[0]); N], xs[0]);
        for (x, y) in xs.iter().zip(&mut ys) {
            top = top.max(*x);
            if BENT {
                *y = x.mul_add(X::of(self.line[1]), *y);
            }
        }
        for &[start, length, slope, bend] in &self.ramps {
            let (start, length, slope, bend) = (X::of(start), X::of(length), X::of(slope), X::of(bend));
            if BENT && !top.simd_gt(start).any_true() {
                break;
            }
            for (x, y) in xs.iter().zip(&mut ys) {
                let along = (*x - start).max(0.0).min(length);
                *y = along.mul_add(if BENT { along.mul_add(bend, slope) } else { slope }, *y);
            }
        }
        ys
    }

    #[inline(always)]
    pub fn at<X: Walls<S>>(&self, x: X) -> X {
        self.at_each([x])[0]
    }

    /// Replaces one `field` of each item with the curve's value there.
    #[inline(always)]
    pub fn apply<T, X: Walls<S>>(&self, items: &mut [T], field: impl Fn(&mut T) -> &mut X) {
        for batch in items.chunks_mut(BATCH) {
            let mut xs = [*field(&mut batch[0]); BATCH];
            xs.iter_mut().zip(batch.iter_mut()).for_each(|(x, item)| *x = *field(item));
            batch.iter_mut().zip(self.at_each(xs)).for_each(|(item, y)| *field(item) = y);
        }
    }
}
