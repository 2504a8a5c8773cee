//! How far a model is from one channel's readings.

/// An error is a spike beyond this many standard deviations, and never within these kelvin.
const SPIKE: f64 = 3.0;
const LEAST_SPIKE: f64 = 2.0;
/// The quantile that stands for the hot end.
const HOT: f64 = 0.99;
/// A measured rise under this, in kelvin, gives no ratio.
const LEAST_RISE: f64 = 1.0;

/// In kelvin. An error is model less measurement.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Score {
    pub readings: usize,
    pub spikes: usize,
    pub rms: f64,
    pub mean: f64,
    pub hot_measured: f64,
    pub hot_modelled: f64,
    /// Of those two's rises above the air: modelled over measured.
    pub hot_ratio: Option<f64>,
}

impl Score {
    /// From pairs of measured and modelled kelvin.
    pub(super) fn new(pairs: &[(f64, f64)], air: f64) -> Self {
        let errors: Vec<_> = pairs.iter().map(|(measured, modelled)| modelled - measured).collect();
        let (count, limit) = (errors.len().max(1) as f64, spike_limit(&errors));
        let hot_measured = quantile(pairs.iter().map(|pair| pair.0), HOT);
        let hot_modelled = quantile(pairs.iter().map(|pair| pair.1), HOT);
        Self {
            readings: errors.len(),
            spikes: errors.iter().filter(|error| error.abs() > limit).count(),
            rms: (errors.iter().map(|error| error * error).sum::<f64>() / count).sqrt(),
            mean: errors.iter().sum::<f64>() / count,
            hot_measured,
            hot_modelled,
            hot_ratio: (hot_measured - air >= LEAST_RISE).then(|| (hot_modelled - air) / (hot_measured - air)),
        }
    }

    /// Over all their readings together.
    pub fn pooled_rms<'a>(scores: impl IntoIterator<Item = &'a Self>) -> f64 {
        let add =
            |(sum, count), score: &Self| (sum + score.rms.powi(2) * score.readings as f64, count + score.readings);
        let (sum, count) = scores.into_iter().fold((0.0, 0), add);
        (sum / count.max(1) as f64).sqrt()
    }
}

/// Three quarters of normal errors are within 1.15 σ. The median would be that of a parked brake in many logs.
pub(super) fn spike_limit(errors: &[f64]) -> f64 {
    (SPIKE * quantile(errors.iter().map(|error| error.abs()), 0.75) / 1.15).max(LEAST_SPIKE)
}

/// Linear between the sorted values, and zero if there are none.
pub(super) fn quantile(values: impl Iterator<Item = f64>, part: f64) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    let place = part * values.len().saturating_sub(1) as f64;
    let [below, above] = [place.floor(), place.ceil()].map(|i| values.get(i as usize).copied().unwrap_or(0.0));
    below + (above - below) * place.fract()
}
