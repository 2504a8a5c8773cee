//! The few items of lowest rank in a long stream.

/// A class, a figure within it, and one for ties. Single precision makes ties of what differs only by rounding.
pub(super) type Rank = (u8, f32, f32);

#[derive(Debug, Clone)]
pub(crate) struct Lowest<T> {
    most: usize,
    kept: Vec<(Rank, T)>,
    /// The rank that an item must beat, once there are enough.
    bar: Option<Rank>,
}

impl<T> Lowest<T> {
    pub(super) fn new(most: usize) -> Self {
        Self { most, kept: Vec::new(), bar: None }
    }

    pub(super) fn offer(&mut self, rank: Rank, item: impl FnOnce() -> T) {
        if self.most > 0 && self.bar.is_none_or(|bar| rank < bar) {
            self.kept.push((rank, item()));
            if self.kept.len() > self.most + self.most / 4 {
                self.settle();
            }
        }
    }

    /// Puts them in order. Of equal ones, the earlier comes first.
    pub(super) fn settle(&mut self) {
        self.kept.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.total_cmp(&b.2)));
        self.kept.truncate(self.most);
        self.bar = self.kept.last().filter(|_| self.kept.len() == self.most).map(|(rank, _)| *rank);
    }

    /// Once they are settled.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        self.kept.iter().map(|(_, item)| item)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn it_keeps_what_a_full_sort_would(ranks in prop::collection::vec((0..3u8, -9..9i8), 0..200), most in 0..20usize) {
            let mut lowest = super::Lowest::new(most);
            ranks.iter().enumerate().for_each(|(i, (class, figure))| lowest.offer((*class, f32::from(*figure), 0.0), || i));
            lowest.settle();
            let mut sorted: Vec<_> = (0..ranks.len()).collect();
            sorted.sort_by_key(|i| ranks[*i]);
            prop_assert!(lowest.iter().eq(sorted.iter().take(most)));
        }
    }
}
