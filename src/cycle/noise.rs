//! Measures the noise in a signal and takes it out, keeping the corners.
//!
//! The filter is ℓ1 trend filtering (Kim, Koh, Boyd and Gorinevsky, SIAM Review 51, 2009): the line that
//! minimises ½·Σ(error)² + λ·Σ|change of slope|. It is straight wherever the data allow, and a corner costs
//! no more sharp than rounded, so the start and the end of a stop stay where they are.

/// A signal over time or distance, linear between its points. `x` rises.
#[derive(Debug, Default)]
pub(super) struct Signal {
    x: Vec<f64>,
    y: Vec<f64>,
}

/// How a signal zigzags.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Roughness {
    /// The standard deviation of the white noise that would zigzag as much.
    pub noise: f64,
    /// The same without the few large zigzags, which are events.
    pub steady_noise: f64,
    /// Of one bend with the next: −⅔ for white noise, −1 for a deliberate sawtooth, above 0 for a smooth line.
    pub correlation: f64,
}

/// Fewer points cannot tell noise from intent.
const FEWEST_POINTS: usize = 30;
/// Noise is all along a signal; zigzags at fewer of its points than this are events.
const LEAST_SHARE: f64 = 0.03;
const ITERATIONS: usize = 30;
/// A zigzag counts towards the steady noise with no more than this many times its variance.
const LARGEST_ZIGZAG: f64 = 9.0;
/// A corner costs half if its slope changes by the noise over this length, in seconds for a speed.
const SURE: f64 = 1.0;

impl Signal {
    /// Points closer than `spacing` to the first of their group become their mean.
    pub fn binned(points: impl Iterator<Item = (f64, f64)>, spacing: f64) -> Self {
        let (mut signal, mut start, mut count) = (Self::default(), f64::NEG_INFINITY, 0.0);
        for (x, y) in points {
            match signal.x.last_mut().zip(signal.y.last_mut()) {
                Some((mean_x, mean_y)) if x - start < spacing || x - *mean_x < spacing / 2.0 => {
                    count += 1.0;
                    *mean_x += (x - *mean_x) / count;
                    *mean_y += (y - *mean_y) / count;
                }
                _ => {
                    (start, count) = (x, 1.0);
                    signal.x.push(x);
                    signal.y.push(y);
                }
            }
        }
        signal
    }

    pub fn places(&self) -> &[f64] {
        &self.x
    }

    pub fn usual_step(&self) -> f64 {
        median(self.x.windows(2).map(|pair| pair[1] - pair[0]))
    }

    /// Straight on past either end.
    pub fn at(&self, x: f64) -> f64 {
        if self.x.len() < 2 {
            return self.y.first().copied().unwrap_or(0.0);
        }
        let i = self.x.partition_point(|known| *known <= x).clamp(1, self.x.len() - 1);
        self.y[i - 1] + (self.y[i] - self.y[i - 1]) * (x - self.x[i - 1]) / (self.x[i] - self.x[i - 1])
    }

    /// Compares each point's offset from the chord over `reach` either side with the offset `reach` on.
    /// A corner bends both the same way; noise bends them opposite ways, with a mean product of −σ².
    pub fn roughness(&self, reach: f64) -> Roughness {
        let (x, y, step) = (&self.x, &self.y, self.usual_step());
        let lag = (reach / step).round().clamp(1.0, 1e3) as usize;
        let offset = |i: usize| {
            let (before, after) = (i - lag, i + lag);
            y[i] - y[before] - (y[after] - y[before]) * (x[i] - x[before]) / (x[after] - x[before])
        };
        let (mut count, mut zigzags, mut products, mut squares) = (0, Vec::new(), 0.0, 0.0);
        for i in lag..x.len().saturating_sub(2 * lag) {
            // Neither a standstill nor a gap says anything about the noise.
            if (y[i] == 0.0 && y[i + lag] == 0.0) || x[i + 2 * lag] - x[i - lag] > 12.0 * lag as f64 * step {
                continue;
            }
            let (here, next) = (offset(i), offset(i + lag));
            count += 1;
            products += here * next;
            squares += here * here;
            if here * next < 0.0 && here.abs().min(next.abs()) > 1e-3 {
                zigzags.push(-here * next);
            }
        }
        if count < FEWEST_POINTS || (zigzags.len() as f64) < LEAST_SHARE * count as f64 {
            return Roughness::default();
        }
        let variance = |most: f64| zigzags.iter().map(|zigzag| zigzag.min(most)).sum::<f64>() / count as f64;
        let whole = variance(f64::INFINITY);
        let steady = (0..ITERATIONS).fold(whole, |steady, _| variance(LARGEST_ZIGZAG * steady));
        Roughness { noise: whole.sqrt(), steady_noise: steady.sqrt(), correlation: products / squares }
    }

    /// Straightens whatever noise of this standard deviation could make over a length `span`.
    pub fn filter(&mut self, noise: f64, span: f64) {
        self.straighten(noise, span, false);
    }

    /// The plain filter lowers every peak, and a peak of speed is heat. So in the later iterations a corner costs
    /// less the surer it is, as in reweighted ℓ1 minimisation.
    pub fn filter_keeping_peaks(&mut self, noise: f64, span: f64) {
        self.straighten(noise, span, true);
    }

    fn straighten(&mut self, noise: f64, span: f64, keeps_peaks: bool) {
        let (count, step) = (self.x.len(), self.usual_step());
        if count < 3 || noise <= 0.0 {
            return;
        }
        // White noise summed twice over the span stays below this.
        let lambda = 0.15 * noise * span * (span / step).sqrt();
        let least_bend = 1e-3 * noise / span;
        let sure_bend = noise / SURE;
        let (x, mut fit) = (&self.x, self.y.clone());
        let mut bands = vec![[0.0; 3]; count];
        // Least squares, reweighted so that weight·bend² is λ·|bend|.
        for iteration in 0..ITERATIONS {
            bands.fill([1.0, 0.0, 0.0]);
            for i in 0..count - 2 {
                let (before, after) = (1.0 / (x[i + 1] - x[i]), 1.0 / (x[i + 2] - x[i + 1]));
                let row = [before, -before - after, after];
                let bend = match iteration {
                    0 => noise / span,
                    _ => (row[0] * fit[i] + row[1] * fit[i + 1] + row[2] * fit[i + 2]).abs(),
                };
                let relief = if keeps_peaks && 2 * iteration >= ITERATIONS { 1.0 + bend / sure_bend } else { 1.0 };
                let weight = lambda / (bend.max(least_bend) * relief);
                for (j, k) in [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)] {
                    bands[i + j][k - j] += weight * row[j] * row[k];
                }
            }
            fit.copy_from_slice(&self.y);
            solve(&mut bands, &mut fit);
        }
        self.y = fit;
    }

    /// Spreads each cliff to both sides until no slope passes `steepest`, keeping its height.
    pub fn limit_slope(&mut self, steepest: f64) {
        let follow = |y: &mut [f64], from: usize, to: usize| {
            let most = steepest * (self.x[to] - self.x[from]).abs();
            y[to] = y[to].max(y[from] - most).min(y[from] + most);
        };
        let (mut forwards, mut backwards) = (self.y.clone(), self.y.clone());
        (1..self.x.len()).for_each(|i| follow(&mut forwards, i - 1, i));
        (1..self.x.len()).rev().for_each(|i| follow(&mut backwards, i, i - 1));
        self.y = forwards.iter().zip(backwards).map(|(a, b)| (a + b) / 2.0).collect();
    }
}

/// Gaussian elimination of a symmetric positive definite system, given as each row's diagonal and next two.
fn solve(bands: &mut [[f64; 3]], values: &mut [f64]) {
    let count = values.len();
    for i in 0..count {
        let row = bands[i];
        for j in (1..3).filter(|j| i + j < count) {
            let factor = row[j] / row[0];
            (j..3).for_each(|k| bands[i + j][k - j] -= factor * row[k]);
            values[i + j] -= factor * values[i];
        }
    }
    for i in (0..count).rev() {
        let known: f64 = (1..3).filter(|j| i + j < count).map(|j| bands[i][j] * values[i + j]).sum();
        values[i] = (values[i] - known) / bands[i][0];
    }
}

/// Zero if there are no values.
pub(super) fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().saturating_sub(1) / 2;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(middle, f64::total_cmp).1 }
}
