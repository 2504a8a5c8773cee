//! What a spreadsheet can hold of a sweep that is too long for it.

use std::collections::BTreeMap;

use super::lowest::Lowest;
use super::record::{Figures, Record};
use crate::scenario::Axis;
use crate::study::Outcome;

/// Of each kind of case.
const KEPT: usize = 1000;
/// A key with more numbers than this is summed up in as many bands.
const BANDS: usize = 50;

#[derive(Debug, Clone)]
pub(crate) struct Digest {
    pub kept: [(&'static str, Lowest<Record>); 5],
    keys: Vec<Key>,
}

#[derive(Debug, Clone)]
struct Key {
    is_number: bool,
    /// The start and the width of the bands, or none to keep each value apart.
    bands: Option<(f64, f64)>,
    /// By band, or else by a number's bits or by name.
    groups: BTreeMap<(usize, u64, String), Group>,
}

/// The cases that have one value of a key, or one band of its values. Figures are SI.
#[derive(Debug, Clone, Default)]
pub(crate) struct Group {
    /// The key's place, and that of the first value along it.
    pub key: usize,
    pub index: usize,
    /// By [`Outcome`].
    pub counts: [u64; 4],
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub highest_peak: Option<f64>,
    pub least_margin: Option<f64>,
    sum_of_peaks: f64,
}

impl Group {
    pub fn mean_peak(&self) -> Option<f64> {
        let solved = self.counts.iter().sum::<u64>() - self.counts[Outcome::NoResult as usize];
        self.highest_peak.map(|_| self.sum_of_peaks / solved as f64)
    }
}

impl Digest {
    pub(super) fn new(axes: &[Axis]) -> Self {
        let key = |axis: &Axis| {
            let is_number = axis.dimension().is_some();
            let bands = (is_number && axis.len() > BANDS).then(|| {
                // The outer bands take in whatever these probes miss.
                let numbers = (0..axis.len().min(10_000)).chain([axis.len() - 1]).filter_map(|i| axis.quantity(i));
                let (low, high) =
                    numbers.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x.si()), high.max(x.si())));
                (low, (high - low) / BANDS as f64)
            });
            Key { is_number, bands, groups: BTreeMap::new() }
        };
        let kinds = ["worst", "borderline", "fails with margin", "incomplete", "no result"];
        Self { kept: kinds.map(|kind| (kind, Lowest::new(KEPT))), keys: axes.iter().map(key).collect() }
    }

    pub(super) fn add(&mut self, record: &Record, axes: &[Axis], figures: &Figures) {
        let (outcome, [peak, margin]) = (record.outcome(), [figures.peak, figures.margin].map(|i| record.figure(i)));
        let ranks = [
            margin,
            margin.map(f64::abs),
            margin.filter(|margin| outcome == Outcome::Fail && *margin >= 0.0),
            margin.filter(|_| outcome == Outcome::Incomplete),
            margin.is_none().then_some(0.0),
        ];
        for ((_, kept), rank) in self.kept.iter_mut().zip(ranks) {
            rank.into_iter().for_each(|rank| kept.offer((0, rank as f32, 0.0), || record.clone()));
        }
        let widen = |end: &mut Option<f64>, value: Option<f64>, pick: fn(f64, f64) -> f64| {
            *end = end.iter().copied().chain(value).reduce(pick)
        };
        for (i, key) in self.keys.iter_mut().enumerate() {
            let (index, value) = (record.indices[i], record.settings[i].filter(|_| key.is_number));
            let place = match (key.bands, value) {
                (Some((start, width)), Some(value)) => {
                    ((((value - start) / width) as usize).min(BANDS - 1), 0, String::new())
                }
                (_, Some(value)) => (0, value.to_bits(), String::new()),
                (_, None) => (0, 0, axes[i].label(index)),
            };
            let group = key.groups.entry(place).or_insert_with(|| Group { key: i, index, ..Group::default() });
            group.counts[outcome as usize] += 1;
            group.sum_of_peaks += peak.unwrap_or(0.0);
            widen(&mut group.from, value, f64::min);
            widen(&mut group.to, value, f64::max);
            widen(&mut group.highest_peak, peak, f64::max);
            widen(&mut group.least_margin, margin, f64::min);
        }
    }

    /// Key by key, in the order of their bands or their values.
    pub fn groups(&self) -> Vec<Group> {
        let mut groups: Vec<_> = self.keys.iter().flat_map(|key| &key.groups).collect();
        groups.sort_by_key(|((band, ..), group)| (group.key, *band, group.index));
        groups.into_iter().map(|(_, group)| group.clone()).collect()
    }
}
