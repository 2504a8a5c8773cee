//! Least squares within bounds, by Levenberg–Marquardt.
//!
//! Each position is the middle of its range plus half the range times the sine of a free angle.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt, TerminationReason};
use nalgebra::{DMatrix, DVector, Dyn, Owned};
use rayon::prelude::*;

/// Of a position, for the slopes: wide enough to step over the solver's own error.
const STEP: f64 = 0.02;
/// Moving a position by 1 costs as much as this RMS error, in kelvin. It keeps a parameter that
/// the log says nothing about where it began.
const TETHER: f64 = 0.01;
/// The error of a model that cannot be built or solved.
const NO_MODEL: f64 = 1e4;

/// The errors in kelvin at some positions, if there is a model there.
pub(super) type Errors<'a> = &'a (dyn Fn(&[f64]) -> Option<DVector<f64>> + Sync);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Care {
    /// With one-sided slopes, which cost half, and until a step gains little.
    Rough,
    Fine,
}

struct Search<'a> {
    care: Care,
    errors: Errors<'a>,
    ranges: &'a [[f64; 2]],
    start: Vec<f64>,
    /// From the start.
    angles: DVector<f64>,
    now: DVector<f64>,
}

/// Returns the best positions, and whether the search settled. `count` is the number of errors.
pub(super) fn minimise(
    errors: Errors<'_>,
    ranges: &[[f64; 2]],
    start: &[f64],
    count: usize,
    care: Care,
) -> (Vec<f64>, bool) {
    // On a bound the sine has no slope.
    let angle =
        |(at, [low, high]): (&f64, &[f64; 2])| libm::asin((2.0 * (at - low) / (high - low) - 1.0).clamp(-0.98, 0.98));
    let (start, angles) = (start.iter().zip(ranges).map(angle).collect(), DVector::zeros(ranges.len()));
    let mut search = Search { care, errors, ranges, start, angles: angles.clone(), now: DVector::zeros(count) };
    search.set_params(&angles);
    let least_gain = if care == Care::Rough { 1e-3 } else { 2e-5 };
    let method = LevenbergMarquardt::new().with_ftol(least_gain).with_xtol(1e-5).with_stepbound(0.3);
    let (search, report) = method.with_scale_diag(false).with_patience(20).minimize(search);
    (search.positions(&search.angles), report.termination != TerminationReason::LostPatience)
}

/// The slope of each error over each position.
pub(super) fn slopes(
    errors: Errors<'_>,
    ranges: &[[f64; 2]],
    at: &[f64],
    here: &DVector<f64>,
    care: Care,
) -> DMatrix<f64> {
    let column = |i: usize| {
        let steps = match care {
            Care::Fine => [-STEP, STEP],
            Care::Rough if ranges[i][1] - at[i] > at[i] - ranges[i][0] => [0.0, STEP],
            Care::Rough => [-STEP, 0.0],
        };
        let [(low, below), (high, above)] = steps.map(|step| {
            let mut moved = at.to_vec();
            moved[i] = (at[i] + step).clamp(ranges[i][0], ranges[i][1]);
            (moved[i] != at[i])
                .then(|| errors(&moved))
                .flatten()
                .map_or_else(|| (at[i], here.clone()), |errors| (moved[i], errors))
        });
        (above - below) / (high - low).max(f64::MIN_POSITIVE)
    };
    DMatrix::from_columns(&(0..at.len()).into_par_iter().map(column).collect::<Vec<_>>())
}

impl Search<'_> {
    fn positions(&self, angles: &DVector<f64>) -> Vec<f64> {
        let position = |(i, [low, high]): (usize, &[f64; 2])| {
            low + 0.5 * (high - low) * (1.0 + libm::sin(self.start[i] + angles[i]))
        };
        self.ranges.iter().enumerate().map(position).collect()
    }

    fn tether(&self) -> f64 {
        TETHER * (self.now.len() as f64).sqrt()
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Search<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, angles: &DVector<f64>) {
        self.angles.copy_from(angles);
        self.now = (self.errors)(&self.positions(angles)).unwrap_or_else(|| self.now.map(|_| NO_MODEL));
    }

    fn params(&self) -> DVector<f64> {
        self.angles.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let moved = self.positions(&self.angles).into_iter().zip(self.positions(&self.angles.map(|_| 0.0)));
        let pulls = moved.map(|(now, start)| self.tether() * (now - start));
        Some(self.now.iter().copied().chain(pulls).collect::<Vec<_>>().into())
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let (count, slopes) =
            (self.now.len(), slopes(self.errors, self.ranges, &self.positions(&self.angles), &self.now, self.care));
        let per_angle =
            |(i, [low, high]): (usize, &[f64; 2])| 0.5 * (high - low) * libm::cos(self.start[i] + self.angles[i]);
        let per_angle: Vec<_> = self.ranges.iter().enumerate().map(per_angle).collect();
        Some(DMatrix::from_fn(count + per_angle.len(), per_angle.len(), |row, i| match row.checked_sub(count) {
            None => per_angle[i] * slopes[(row, i)],
            Some(own) if own == i => per_angle[i] * self.tether(),
            Some(_) => 0.0,
        }))
    }
}
