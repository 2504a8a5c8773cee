//! Draws a heat map and its colour bar.

use super::figure::HeatMap;
use super::plot::Frame;
use super::scale::Scale;
use super::shape::{Page, Rect};
use super::style::{Colour, GREY, GRID, INK, PAPER, Pen, margin_colour};
use crate::render::Tone;

/// Colours come in this many steps, so that like cells merge.
const LEVELS: f64 = 128.0;
const HATCH_SPACING: f64 = 22.0;

/// Each side of `needed` has its deepest colour at its end of the scale.
fn colour(scale: Scale, needed: f64, margin: f64) -> Colour {
    let end = (scale.at(if margin < needed { 0.0 } else { 1.0 }) - needed).abs().max(f64::MIN_POSITIVE);
    margin_colour(((margin - needed) / end * LEVELS).floor() / LEVELS)
}

/// The colour bar's range.
pub(super) fn bar_scale(map: &HeatMap) -> Scale {
    let shown = map.values.iter().zip(&map.outcomes).filter(|(_, outcome)| **outcome != Tone::NoResult);
    Scale::tight(&map.bar, shown.map(|(value, _)| *value))
}

pub(super) fn draw_cells(page: &mut Page, frame: &Frame, map: &HeatMap) {
    let scale = bar_scale(map);
    let xs: Vec<_> = map.x_edges.iter().map(|x| frame.x_pixel(*x)).collect();
    let ys: Vec<_> = map.y_edges.iter().map(|y| frame.y_pixel(*y)).collect();
    let columns: Vec<_> = (0..xs.len().saturating_sub(1)).collect();
    let rows = 0..ys.len().saturating_sub(1);
    let outcome = |x: usize, y: usize| map.outcomes.get([x, y]).copied().unwrap_or(Tone::NoResult);
    let fill = |x: usize, y: usize| match map.values.get([x, y]) {
        // What fails for another reason than its margin must not look like a pass.
        Some(value) if *value >= map.needed && outcome(x, y) == Tone::Fail => margin_colour(-f64::EPSILON),
        Some(value) if value.is_finite() && outcome(x, y) != Tone::NoResult => colour(scale, map.needed, *value),
        _ => GRID,
    };
    let rect = |x: usize, y: usize, n: usize| Rect { left: xs[x], right: xs[x + n], top: ys[y + 1], bottom: ys[y] };
    for y in rows.clone() {
        for run in columns.chunk_by(|a, b| fill(*a, y) == fill(*b, y)) {
            page.fill(rect(run[0], y, run.len()), fill(run[0], y));
        }
    }
    for y in rows.clone() {
        for run in columns.chunk_by(|a, b| outcome(*a, y) == outcome(*b, y)) {
            mark(page, rect(run[0], y, run.len()), outcome(run[0], y));
        }
    }

    let differ = |a: Tone, b: Tone| a != b && a.min(b) == Tone::Pass && a.max(b) != Tone::NoResult;
    let mut boundary = Vec::new();
    for (x, y) in rows.flat_map(|y| columns.iter().map(move |x| (*x, y))) {
        if differ(outcome(x, y), outcome(x + 1, y)) {
            boundary.push([(xs[x + 1], ys[y]), (xs[x + 1], ys[y + 1])]);
        }
        if differ(outcome(x, y), outcome(x, y + 1)) {
            boundary.push([(xs[x], ys[y + 1]), (xs[x + 1], ys[y + 1])]);
        }
    }
    // Dark on light shows against either end of the scale.
    for pen in [Pen::solid(PAPER, 7.0), Pen::solid(INK, 3.0)] {
        boundary.iter().for_each(|edge| page.line(edge, pen));
    }
}

/// The legend's sample of an outcome.
pub(super) fn draw_key(page: &mut Page, rect: Rect, outcome: Tone) {
    let colour = margin_colour(if outcome == Tone::Fail { -0.4 } else { 0.4 });
    page.fill(rect, if outcome == Tone::NoResult { GRID } else { colour });
    mark(page, rect, outcome);
}

pub(super) fn draw_bar(page: &mut Page, rect: Rect, scale: Scale, needed: f64) {
    let height = |level: f64| rect.bottom - (rect.bottom - rect.top) * level / LEVELS;
    for level in (0..LEVELS as u32).map(f64::from) {
        let step = Rect { top: height(level + 1.0), bottom: height(level), ..rect };
        page.fill(step, colour(scale, needed, scale.at((level + 0.5) / LEVELS)));
    }
}

fn mark(page: &mut Page, rect: Rect, outcome: Tone) {
    match outcome {
        Tone::Pass => {}
        Tone::Fail | Tone::Incomplete => {
            let slope = if outcome == Tone::Fail { -1.0 } else { 1.0 };
            hatch(page, rect, slope, 0.0, Pen::solid(PAPER, 1.7));
            hatch(page, rect, slope, 2.6, Pen::solid(INK, 1.7));
        }
        Tone::NoResult => {
            [-1.0, 1.0].into_iter().for_each(|slope| hatch(page, rect, slope, 0.0, Pen::solid(GREY, 1.0)))
        }
    }
}

/// The lines x = slope·y + c inside `rect`, with c on one grid for the whole page so that neighbours join up.
fn hatch(page: &mut Page, rect: Rect, slope: f64, shift: f64, pen: Pen) {
    let (a, b) = (slope * rect.top, slope * rect.bottom);
    let index = |c: f64| ((c - shift) / HATCH_SPACING).floor() as i32;
    for i in index(rect.left - a.max(b)) + 1..=index(rect.right - a.min(b)) {
        let c = f64::from(i) * HATCH_SPACING + shift;
        let ends = [a, b].map(|offset| (c + offset).max(rect.left).min(rect.right));
        page.line(&ends.map(|x| (x, (x - c) * slope)), pen);
    }
}
