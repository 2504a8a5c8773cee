//! A curve for each lane, as a sum of ramps, which needs no search.

use fearless_simd::prelude::*;

use super::lanes::Lanes;
use crate::units::Curve;

/// a + b·x, plus slope·r + bend·r² for each ramp, where r is how far x is past the ramp's start.
/// Only the `BENT` have bends.
#[derive(Clone)]
pub(super) struct Ramps<S: Simd, const BENT: bool = false> {
    line: [Lanes<S>; 2],
    /// Each one's start, slope and bend.
    ramps: Vec<[Lanes<S>; 3]>,
}

impl<S: Simd, const BENT: bool> Ramps<S, BENT> {
    #[inline(always)]
    pub fn line(simd: S, value: f64, slope: f64) -> Self {
        Self { line: [Lanes::splat(simd, value), Lanes::splat(simd, slope)], ramps: Vec::new() }
    }

    /// Makes one lane `curve` at `origin` + x.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, curve: &Curve, origin: f64) {
        let mut slope = 0.0;
        (self.line[0][lane], self.line[1][lane]) = (curve.at(f64::NEG_INFINITY), 0.0);
        for (i, (x, after)) in curve.slopes().enumerate() {
            self.put(lane, i, [x - origin, after - slope, 0.0]);
            slope = after;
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
        let (mut from, mut start, mut slope, mut bend, mut count) =
            (lowest, heat(lowest), 1.0 / factor(lowest), 0.0, 0);
        (self.line[0][lane], self.line[1][lane]) = (lowest - slope * start, slope);
        for corner in corners {
            // A parabola through three points of this curve errs by 0.024·(Δc/c)²·ΔT.
            let change = (factor(corner) - factor(from)) / factor(corner).min(factor(from));
            let pieces =
                (0.024 * change * change * (corner - from) / error(corner)).cbrt().ceil().clamp(1.0, MOST_PIECES);
            let width = (corner - from) / pieces;
            for _ in 0..if width < 1e-6 { 0 } else { pieces as usize } {
                let [half, full] = [0.5, 1.0].map(|part| part * width * factor(from + 0.5 * part * width));
                let new_bend = (width / full - 0.5 * width / half) / (full - half);
                let new_slope = width / full - new_bend * full;
                self.put(lane, count, [start, new_slope - slope, new_bend - bend]);
                (from, start, slope, bend, count) =
                    (from + width, start + full, new_slope + 2.0 * new_bend * full, new_bend, count + 1);
            }
        }
        self.put(lane, count, [start, 1.0 / factor(from) - slope, -bend]);
    }

    #[inline(always)]
    fn put(&mut self, lane: usize, index: usize, ramp: [f64; 3]) {
        if index == self.ramps.len() {
            self.ramps.push([Lanes::splat(self.line[0].simd, 0.0); 3]);
        }
        self.ramps[index].iter_mut().zip(ramp).for_each(|(lanes, value)| lanes[lane] = value);
    }

    #[inline(always)]
    pub fn at_each<const N: usize>(&self, xs: [Lanes<S>; N]) -> [Lanes<S>; N] {
        let mut ys = xs;
        for y in &mut ys {
            *y = y.mul_add(self.line[1], self.line[0]);
        }
        for [start, slope, bend] in &self.ramps {
            for (x, y) in xs.iter().zip(&mut ys) {
                let past = (*x - *start).max(0.0);
                *y = past.mul_add(if BENT { past.mul_add(*bend, *slope) } else { *slope }, *y);
            }
        }
        ys
    }

    #[inline(always)]
    pub fn at(&self, x: Lanes<S>) -> Lanes<S> {
        self.at_each([x])[0]
    }
}
