//! How a result scatters over samples, and how sure a share of them is.

use std::collections::BTreeMap;

/// Degrees are counted to the nearest hundredth, so memory grows with their range and not their number.
const STEPS_PER_DEGREE: f64 = 100.0;

#[derive(Debug, Clone, Default)]
pub(crate) struct Scatter {
    counts: BTreeMap<i64, u64>,
    pub count: u64,
}

impl Scatter {
    pub fn add(&mut self, degrees: f64) {
        *self.counts.entry((degrees * STEPS_PER_DEGREE).round() as i64).or_default() += 1;
        self.count += 1;
    }

    /// Each value and how often it came, in rising order.
    pub fn values(&self) -> impl Iterator<Item = (f64, u64)> {
        self.counts.iter().map(|(step, count)| (*step as f64 / STEPS_PER_DEGREE, *count))
    }

    /// The least value that `percent` of the samples do not exceed.
    pub fn percentile(&self, percent: u64) -> Option<f64> {
        let mut so_far = 0;
        let reached = self.values().find(|(_, count)| {
            so_far += count;
            so_far * 100 >= percent * self.count
        });
        reached.map(|(value, _)| value)
    }
}

/// Wilson's 95 % score interval for a probability, from independent trials.
pub(crate) fn wilson_interval(events: u64, trials: u64) -> [f64; 2] {
    const Z: f64 = 1.959_963_984_540_054;
    let (k, n) = (events as f64, trials as f64);
    let (centre, half) = (k + Z * Z / 2.0, Z * (k * (n - k) / n + Z * Z / 4.0).sqrt());
    [if events == 0 { 0.0 } else { (centre - half) / (n + Z * Z) }, ((centre + half) / (n + Z * Z)).min(1.0)]
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_end_of_the_interval_is_1_96_standard_errors_from_the_share() {
        for p in super::wilson_interval(81, 263) {
            assert!(((81.0 / 263.0 - p).abs() / (p * (1.0 - p) / 263.0).sqrt() - 1.96).abs() < 1e-4);
        }
    }
}
