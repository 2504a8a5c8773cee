//! Picks the rows that stand for a long series, so that its shortest peak survives.

use std::ops::Range;

/// The first row of a span, its last, and those where `value` is lowest and highest. They are in order, and may repeat.
pub(super) fn extremes(span: Range<usize>, value: impl Fn(usize) -> Option<f64>) -> [usize; 4] {
    let (mut low, mut high) = ((span.start, f64::INFINITY), (span.start, f64::NEG_INFINITY));
    for (row, value) in span.clone().filter_map(|row| Some((row, value(row)?))) {
        low = if value < low.1 { (row, value) } else { low };
        high = if value > high.1 { (row, value) } else { high };
    }
    [span.start, low.0.min(high.0), low.0.max(high.0), span.end - 1]
}

/// Every row or, past `most`, the ends and the extremes of each of the `lines` in each of many equal spans.
pub(super) fn rows(count: usize, most: usize, lines: usize, value: impl Fn(usize, usize) -> Option<f64>) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    let length = count.div_ceil((most.saturating_sub(2) / (2 * lines.max(1))).max(1));
    let mut kept = vec![0, count - 1];
    for start in (0..count).step_by(length) {
        for line in 0..lines.max(1) {
            let span = start..count.min(start + length);
            kept.extend(&extremes(span, |row| (line < lines).then(|| value(line, row))?)[1..3]);
        }
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ends_and_every_lone_peak_and_trough_are_kept() {
        let mut rows = vec![[20.0; 2]; 123_457];
        (rows[777][0], rows[778][1], rows[779][0]) = (300.0, 250.0, -5.0);
        let kept = super::rows(rows.len(), 10_000, 2, |line, row| Some(rows[row][line]));
        assert!(kept.len() <= 10_000 && [0, 777, 778, 779, 123_456].iter().all(|row| kept.contains(row)));
    }
}
