//! An axis's range and ticks.
//!
//! plotters' ticks can miss an end of the range, and its labels read -0.0, or 0.0 for 1e-7.

use super::figure::{Axis, Ticks};
use crate::units::plain;

/// Values are clamped to this, so that their differences stay finite.
const HUGE: f64 = 1e300;

/// A range that is finite and never of zero width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    /// The least range that holds the finite `values` and what `axis` asks for.
    pub fn tight(axis: &Axis, values: impl IntoIterator<Item = f64>) -> Self {
        let named = match &axis.ticks {
            Ticks::Named(names) => vec![-0.5, names.len() as f64 - 0.5],
            _ => Vec::new(),
        };
        let values = values.into_iter().chain(axis.include.iter().copied()).chain(named).filter(|v| v.is_finite());
        let (low, high) = values.fold((HUGE, -HUGE), |(low, high), v| (low.min(v), high.max(v)));
        let (low, high) = if low > high { (0.0, 1.0) } else { (low.max(-HUGE), high.min(HUGE)) };
        let size = low.abs().max(high.abs());
        if size < 1.0 / HUGE {
            Self { low: 0.0, high: 1.0 }
        } else if high - low < size * 1e-9 {
            Self { low: low - size * 0.05, high: high + size * 0.05 }
        } else {
            Self { low, high }
        }
    }

    /// With room at both ends, except below a range that starts at zero.
    pub fn padded(self) -> Self {
        let room = (self.high - self.low) * 0.06;
        Self { low: if self.low >= 0.0 { (self.low - room).max(0.0) } else { self.low - room }, high: self.high + room }
    }

    pub fn span(self) -> f64 {
        self.high - self.low
    }

    /// From 0 at the low end to 1 at the high end.
    pub fn part(self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// The value that far along.
    pub fn at(self, part: f64) -> f64 {
        self.low + part * (self.high - self.low)
    }

    /// Values and labels, no closer than `1 / most` of the range.
    pub fn ticks(self, ticks: &Ticks, most: f64) -> Vec<(f64, String)> {
        let least = (self.high - self.low) / most.clamp(1.0, 100.0);
        if let Ticks::Named(names) = ticks {
            let shown = names.iter().enumerate().step_by((least.ceil() as usize).max(1));
            return shown.map(|(i, name)| (i as f64, name.clone())).collect();
        }
        let least = if matches!(ticks, Ticks::Whole) { least.max(1.0) } else { least };
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|m| m * decade).find(|step| *step >= least).unwrap_or(10.0 * decade);
        let (first, last) = ((self.low / step - 1e-6).ceil() as i64, (self.high / step + 1e-6).floor() as i64);
        (first..=last).map(|i| i as f64 * step).map(|value| (value, plain(value, 13))).collect()
    }
}
