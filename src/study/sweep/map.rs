//! The worst case or the best design of a sweep over its first two varying keys, in memory that does not grow with the cases.

use ndarray::Array2;

use crate::study::Outcome;
use crate::units::Dimension;

/// Longer axes are binned.
const MOST_BINS: usize = 300;

/// A swept key.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct MapAxis {
    pub key: String,
    pub values: MapValues,
    pub is_duty: bool,
}

/// A key's values in case order. Numbers are SI.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum MapValues {
    Listed { of: Dimension, numbers: Vec<f64> },
    Spaced { of: Dimension, from: f64, to: f64, count: usize },
    Names(Vec<String>),
}

impl MapValues {
    fn count(&self) -> usize {
        match self {
            Self::Listed { numbers, .. } => numbers.len(),
            Self::Spaced { count, .. } => *count,
            Self::Names(names) => names.len(),
        }
    }
}

/// An axis of the map: a key whose numbers are put in rising order and grouped in bins.
#[derive(Debug, Clone)]
pub(crate) struct MappedAxis {
    pub key: String,
    pub values: MapValues,
    /// The values in each bin; the last may have fewer.
    pub bin_size: usize,
    /// The key's place among a case's indices.
    place: usize,
    order: Order,
}

/// How an index in case order becomes one in rising order.
#[derive(Debug, Clone)]
enum Order {
    Same,
    Reversed,
    Ranked(Vec<usize>),
}

impl MappedAxis {
    fn new(place: usize, MapAxis { key, mut values, .. }: MapAxis) -> Self {
        let order = match &mut values {
            MapValues::Listed { numbers, .. } => {
                let mut rising: Vec<_> = numbers.iter().copied().enumerate().collect();
                rising.sort_by(|a, b| a.1.total_cmp(&b.1));
                let mut ranks = vec![0; numbers.len()];
                for (rank, (index, number)) in rising.into_iter().enumerate() {
                    (ranks[index], numbers[rank]) = (rank, number);
                }
                Order::Ranked(ranks)
            }
            MapValues::Spaced { from, to, .. } if *from > *to => {
                std::mem::swap(from, to);
                Order::Reversed
            }
            _ => Order::Same,
        };
        Self { key, bin_size: values.count().div_ceil(MOST_BINS), values, place, order }
    }

    pub fn count(&self) -> usize {
        self.values.count()
    }

    pub fn bins(&self) -> usize {
        self.count().div_ceil(self.bin_size)
    }

    fn bin(&self, indices: &[usize]) -> Option<usize> {
        let index = *indices.get(self.place).filter(|index| **index < self.count())?;
        let rank = match &self.order {
            Order::Same => index,
            Order::Reversed => self.count() - 1 - index,
            Order::Ranked(ranks) => ranks[index],
        };
        Some(rank / self.bin_size)
    }
}

#[derive(Debug, Clone, Copy)]
struct Cell {
    /// None until a case is recorded.
    outcome: Option<Outcome>,
    margin_k: f64,
}

/// One axle's highest peak and lowest limit in each bin; NaN where no case has a result.
#[derive(Debug, Clone)]
pub(crate) struct AxleProfile {
    pub name: String,
    pub peak_c: Vec<f64>,
    pub limit_c: Vec<f64>,
}

/// Gathers a sweep's cases, in any order.
#[derive(Debug, Clone)]
pub(crate) struct SweepMap {
    axes: Vec<MappedAxis>,
    /// The varying keys that are not mapped: a cell is the best over the first, and the worst over the second.
    pub other_keys: [Vec<String>; 2],
    cells: Array2<Cell>,
    profiles: Vec<AxleProfile>,
    /// Cases by [`Outcome`].
    cases: [u64; 4],
}

impl SweepMap {
    /// `axes` has every swept key, in the order of a case's indices. Those of the design are mapped before duties.
    pub fn new(axes: Vec<MapAxis>, has_goal: bool) -> Self {
        // Where nothing varies, the first key still names the only case.
        let varies = axes.iter().any(|axis| axis.values.count() > 1);
        let (fewest_values, most_axes) = if varies { (2, 2) } else { (1, 1) };
        let mut keys: Vec<_> =
            axes.into_iter().enumerate().filter(|(_, axis)| axis.values.count() >= fewest_values).collect();
        keys.sort_by_key(|(_, axis)| axis.is_duty);
        let mut keys = keys.into_iter();
        let axes: Vec<_> = keys.by_ref().take(most_axes).map(|(place, axis)| MappedAxis::new(place, axis)).collect();
        let mut other_keys = [Vec::new(), Vec::new()];
        keys.filter(|_| varies).for_each(|(_, axis)| other_keys[usize::from(axis.is_duty || !has_goal)].push(axis.key));
        let shape = [0, 1].map(|i| axes.get(i).map_or(1, MappedAxis::bins));
        let cells = Array2::from_elem(shape, Cell { outcome: None, margin_k: f64::NAN });
        Self { axes, other_keys, cells, profiles: Vec::new(), cases: [0; 4] }
    }

    /// `axles` has each one's judged temperature and its limit in °C, and is empty for a case without a result.
    pub fn record(&mut self, indices: &[usize], outcome: Outcome, axles: &[[f64; 2]], axle_names: &[String]) {
        self.cases[outcome as usize] += 1;
        let Some([x, y]) = self.cell(indices).filter(|_| !self.takes_best()) else { return };
        let cell = &mut self.cells[[x, y]];
        cell.outcome = cell.outcome.max(Some(outcome));
        cell.margin_k = axles.iter().fold(cell.margin_k, |least, [peak_c, limit_c]| least.min(limit_c - peak_c));
        if self.axes.len() < 2 {
            for name in axle_names.iter().take(axles.len()).skip(self.profiles.len()) {
                let blank = vec![f64::NAN; self.cells.nrows()];
                self.profiles.push(AxleProfile { name: name.clone(), peak_c: blank.clone(), limit_c: blank });
            }
            for (profile, [peak_c, limit_c]) in self.profiles.iter_mut().zip(axles) {
                profile.peak_c[x] = profile.peak_c[x].max(*peak_c);
                profile.limit_c[x] = profile.limit_c[x].min(*limit_c);
            }
        }
    }

    /// Once all of its duties have been recorded.
    pub fn record_design(&mut self, indices: &[usize], outcome: Outcome, margin_k: f64) {
        let Some(place) = self.cell(indices).filter(|_| self.takes_best()) else { return };
        let badness = |outcome: Outcome, margin_k: f64| (outcome == Outcome::NoResult, outcome, -margin_k);
        let cell = &mut self.cells[place];
        if cell.outcome.is_none_or(|known| badness(outcome, margin_k) < badness(known, cell.margin_k)) {
            *cell = Cell { outcome: Some(outcome), margin_k };
        }
    }

    pub fn takes_best(&self) -> bool {
        !self.other_keys[0].is_empty()
    }

    /// A case's bin along each axis.
    pub fn cell(&self, indices: &[usize]) -> Option<[usize; 2]> {
        let [x, y] = [0, 1].map(|i| self.axes.get(i).map_or(Some(0), |axis| axis.bin(indices)));
        Some([x?, y?])
    }

    /// At most two.
    pub fn axes(&self) -> &[MappedAxis] {
        &self.axes
    }

    /// The worst outcome in each bin of the first and the second axis.
    pub fn outcomes(&self) -> Array2<Outcome> {
        self.cells.map(|cell| cell.outcome.unwrap_or(Outcome::NoResult))
    }

    /// The least margin of any lining in each cell; NaN where no case has a result.
    pub fn margins_k(&self) -> Array2<f64> {
        self.cells.map(|cell| cell.margin_k)
    }

    /// Empty when two keys are mapped.
    pub fn profiles(&self) -> &[AxleProfile] {
        &self.profiles
    }

    /// How many cases pass, are incomplete, have no result and fail.
    pub fn counts(&self) -> [u64; 4] {
        self.cases
    }

    /// How many cases came to `outcome`.
    pub fn cases(&self, outcome: Outcome) -> u64 {
        self.cases[outcome as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spaced(key: &str, from: f64, to: f64, count: usize) -> MapAxis {
        MapAxis { key: key.into(), values: MapValues::Spaced { of: Dimension::Mass, from, to, count }, is_duty: false }
    }

    fn listed(key: &str, numbers: &[f64]) -> MapAxis {
        MapAxis {
            key: key.into(),
            values: MapValues::Listed { of: Dimension::Length, numbers: numbers.to_vec() },
            is_duty: false,
        }
    }

    #[test]
    fn a_cell_keeps_its_worst_case_and_never_passes_with_a_case_missing() {
        let axes = [
            listed("fixed", &[1.0]),
            listed("x", &[30.0, 10.0, 20.0]),
            spaced("y", 2.0, 1.0, 2),
            spaced("z", 0.0, 1.0, 2),
        ];
        let mut map = SweepMap::new(axes.into(), false);
        let (cool, warm): (&[_], &[_]) = (&[[100.0, 200.0]], &[[150.0, 200.0]]);
        let pairs = [(Outcome::Pass, warm, cool), (Outcome::Fail, cool, warm), (Outcome::NoResult, &[], cool)];
        for (x, (outcome, first, second)) in pairs.into_iter().enumerate() {
            map.record(&[0, x, 0, 0], outcome, first, &[]);
            map.record(&[0, x, 0, 1], Outcome::Pass, second, &[]);
        }
        assert_eq!(map.other_keys[1], ["z"]);
        assert_eq!(map.outcomes().column(1).to_vec(), [Outcome::Fail, Outcome::NoResult, Outcome::Pass]);
        assert_eq!(map.margins_k().column(1).to_vec(), [50.0, 100.0, 50.0]);
        assert_eq!(map.outcomes().column(0).to_vec(), [Outcome::NoResult; 3]);
    }

    #[test]
    fn a_long_axis_keeps_the_worst_case_of_each_bin() {
        let mut map = SweepMap::new(vec![spaced("x", 0.0, 1.0, 100_000_000)], false);
        map.record(&[99_999_998], Outcome::Fail, &[[250.0, 220.0]], &["front".into()]);
        map.record(&[99_999_999], Outcome::Pass, &[[100.0, 200.0]], &["front".into()]);
        let front = &map.profiles()[0];
        assert_eq!((front.peak_c.len(), front.peak_c[299], front.limit_c[299]), (300, 250.0, 200.0));
        assert_eq!(map.outcomes()[[299, 0]], Outcome::Fail);
    }
}
