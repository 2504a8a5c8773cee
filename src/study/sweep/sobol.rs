//! Sobol indices from a stream of samples: Saltelli's estimator (2010) for the first order, Jansen's for the total.

use serde::Serialize;

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct SobolIndex {
    /// The share of the variance that the key causes alone.
    pub first_order: f64,
    /// With its interactions.
    pub total: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct SobolSums {
    pub samples: u64,
    /// Taken off every value, so that the squares keep their figures.
    origin: Option<f64>,
    sum: f64,
    squares: f64,
    /// For each key, with d = f(A with that key from B) − f(A): Σ d, Σ f(B) d and Σ d².
    keys: Vec<[f64; 3]>,
}

impl SobolSums {
    /// Takes f(A), f(B), and then f(A with each key from B).
    pub fn add(&mut self, values: &[f64]) {
        let [a, b, crossed @ ..] = values else { return };
        let origin = *self.origin.get_or_insert(*a);
        self.samples += 1;
        self.sum += (a - origin) + (b - origin);
        self.squares += (a - origin).powi(2) + (b - origin).powi(2);
        self.keys.resize(crossed.len(), [0.0; 3]);
        for ([sum, products, squares], value) in self.keys.iter_mut().zip(crossed) {
            let change = value - a;
            *sum += change;
            *products += (b - origin) * change;
            *squares += change * change;
        }
    }

    /// None if the result does not vary.
    pub fn indices(&self) -> Option<Vec<SobolIndex>> {
        let n = self.samples as f64;
        let mean = self.sum / (2.0 * n);
        let variance = self.squares / (2.0 * n) - mean * mean;
        let index = |[sum, products, squares]: &[f64; 3]| SobolIndex {
            first_order: (products - mean * sum) / (n * variance),
            total: squares / (2.0 * n * variance),
        };
        (variance > 0.0).then(|| self.keys.iter().map(index).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::scenario::{Method, Sampling};

    #[test]
    fn the_ishigami_function_has_its_known_indices() {
        let (a, b) = (7.0, 0.1);
        let (v1, v2, v13) = ((1.0 + b * PI.powi(4) / 5.0).powi(2) / 2.0, a * a / 8.0, 8.0 * b * b * PI.powi(8) / 225.0);
        let variance = v1 + v2 + v13;
        for (method, samples) in
            [(Method::Sobol, 8192), (Method::MonteCarlo, 200_000), (Method::LatinHypercube, 200_000)]
        {
            let sampling = Sampling { method, samples, seed: 0, keys: 3, sobol_indices: true };
            let ishigami = |case| {
                let [x, y, z] = [0, 1, 2].map(|key| PI * (2.0 * sampling.share(case, key) - 1.0));
                500.0 + x.sin() + a * y.sin().powi(2) + b * z.powi(4) * x.sin()
            };
            let mut sums = SobolSums::default();
            (0..samples).for_each(|sample| sums.add(&[0, 1, 2, 3, 4].map(|part| ishigami(5 * sample + part))));
            for (got, (first, total)) in sums.indices().unwrap().iter().zip([(v1, v1 + v13), (v2, v2), (0.0, v13)]) {
                let error = (got.first_order - first / variance).abs().max((got.total - total / variance).abs());
                assert!(error < 0.01, "{method:?}: {got:?}");
            }
        }
    }
}
