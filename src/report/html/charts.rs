//! Line charts as data for the page's script.

use serde::Serialize;

use crate::report::columns::Column;
use crate::units::rounded;

/// A chart with more rows than this is thinned.
pub(super) const MOST_POINTS: usize = 10_000;

pub(super) struct Line<'a, T> {
    pub label: String,
    pub colour: usize,
    pub faint: bool,
    pub column: Column<'a, T>,
}

#[derive(Serialize)]
struct Drawn {
    label: String,
    colour: usize,
    faint: bool,
    y: Vec<Option<f64>>,
}

#[derive(Serialize)]
pub(super) struct Chart {
    x_label: String,
    y_label: String,
    x: Vec<Option<f64>>,
    lines: Vec<Drawn>,
    /// Each with its label, its value and its colour.
    pub limits: Vec<(String, f64, usize)>,
    /// Each phase's name, and where it starts and ends.
    pub stages: Vec<(String, [f64; 2])>,
    pub height: u32,
}

impl Chart {
    /// None if no line has a value.
    pub fn new<T>(rows: &[T], x: &Line<'_, T>, y_label: String, mut lines: Vec<Line<'_, T>>) -> Option<Self> {
        lines.retain(|line| rows.iter().enumerate().any(|(i, row)| line.column.value(i, row).is_some()));
        let kept = thinned(rows, &lines);
        let values = |column: &Column<'_, T>| {
            kept.iter().map(|&i| column.value(i, &rows[i]).map(|y| rounded(y, column.figures as usize))).collect()
        };
        let draw = |Line { label, colour, faint, column }| Drawn { label, colour, faint, y: values(&column) };
        (!lines.is_empty()).then(|| Self {
            x_label: x.label.clone(),
            y_label,
            x: values(&x.column),
            lines: lines.into_iter().map(draw).collect(),
            limits: Vec::new(),
            stages: Vec::new(),
            height: 190,
        })
    }
}

/// The first and last rows, and those in which a line is highest or lowest within each short span.
fn thinned<T>(rows: &[T], lines: &[Line<'_, T>]) -> Vec<usize> {
    if rows.len() <= MOST_POINTS {
        return (0..rows.len()).collect();
    }
    let spans = (MOST_POINTS / (2 * lines.len().max(1))).max(100);
    let length = rows.len().div_ceil(spans);
    let mut kept = vec![0, rows.len() - 1];
    for start in (0..rows.len()).step_by(length) {
        for line in lines {
            let span = start..rows.len().min(start + length);
            let values = span.filter_map(|i| Some((i, line.column.value(i, &rows[i])?)));
            let ends = [values.clone().min_by(|a, b| a.1.total_cmp(&b.1)), values.max_by(|a, b| a.1.total_cmp(&b.1))];
            kept.extend(ends.into_iter().flatten().map(|(i, _)| i));
        }
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::{Dimension, UnitSystem};

    #[test]
    fn thinning_keeps_lone_peaks_and_troughs() {
        let mut rows = vec![0.0; 200_000];
        (rows[77_777], rows[123_457]) = (9.0, -9.0);
        let column = Column::new("", Dimension::Ratio, UnitSystem::Si, |_, row: &f64| Some(*row));
        let kept = thinned(&rows, &[Line { label: String::new(), colour: 0, faint: false, column }]);
        assert!(kept.len() <= MOST_POINTS + 2);
        assert!([0, 77_777, 123_457, 199_999].iter().all(|i| kept.contains(i)));
    }
}
