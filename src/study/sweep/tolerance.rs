//! A sweep of samples: how many fail, how the peak scatters, and what scatters it.

use super::record::{Figures, Record};
use super::scatter::Scatter;
use super::sobol::SobolSums;
use crate::scenario::Sampling;
use crate::study::Outcome;
use crate::units::celsius;

#[derive(Debug, Clone)]
pub(crate) struct Tolerance {
    pub sampling: Sampling,
    /// Samples by [`Outcome`].
    pub counts: [u64; 4],
    /// The fails whose linings are under their limits.
    pub failed_cool: u64,
    /// Of the peak and of the hottest lining, in °C, and of the margin.
    pub scatters: [Scatter; 3],
    /// The lowest and the highest of any axle in any sample, in °C.
    pub limits: [f64; 2],
    pub sums: SobolSums,
    /// The peaks of the present sample's cases.
    group: Vec<f64>,
}

impl Tolerance {
    pub(super) fn new(sampling: Sampling) -> Self {
        let (scatters, sums, group) = Default::default();
        Self {
            sampling,
            counts: [0; 4],
            failed_cool: 0,
            scatters,
            limits: [f64::INFINITY, f64::NEG_INFINITY],
            sums,
            group,
        }
    }

    pub(super) fn add(&mut self, record: &Record, figures: &Figures) {
        let [peak, judged] = [figures.peak, figures.judged].map(|place| record.figure(place).map(celsius));
        let (per_sample, margin) = (self.sampling.cases_per_sample(), record.figure(figures.margin));
        if record.case.is_multiple_of(per_sample) {
            self.group.clear();
            self.counts[record.outcome() as usize] += 1;
            self.failed_cool += u64::from(record.outcome() == Outcome::Fail && margin > Some(0.0));
            for (scatter, value) in self.scatters.iter_mut().zip([peak, judged, margin]) {
                value.into_iter().for_each(|value| scatter.add(value));
            }
            for [_, limit] in figures.against_limits(record) {
                self.limits = [self.limits[0].min(limit), self.limits[1].max(limit)];
            }
        }
        // Single precision, so that rounding is not taken for variance.
        self.group.extend(peak.map(|peak| f64::from(peak as f32)));
        if self.group.len() as u64 == per_sample {
            self.sums.add(&self.group);
        }
    }
}
