//! Draws a panel's data inside its frame.

use std::collections::BTreeSet;

use super::figure::{Panel, Point, Series, Shading};
use super::scale::Scale;
use super::shape::{Page, Rect, Shape};
use super::style::{Colour, Marker, PAPER, Pen, blend};
use crate::render::thin;

/// A plotting area and the ranges that it shows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub rect: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Frame {
    pub fn x_pixel(&self, x: f64) -> f64 {
        self.rect.left + self.x.part(x) * (self.rect.right - self.rect.left)
    }

    pub fn y_pixel(&self, y: f64) -> f64 {
        self.rect.bottom - self.y.part(y) * (self.rect.bottom - self.rect.top)
    }
}

pub(super) fn draw_lines(page: &mut Page, frame: &Frame, panel: &Panel) {
    let Rect { left, top, right, bottom } = frame.rect;
    for bars in &panel.bars {
        for (x, y) in &bars.ends {
            let [left, right] = [x.min(0.0), x.max(0.0)].map(|x| frame.x_pixel(x));
            let [top, bottom] = [0.5, -0.5].map(|side| frame.y_pixel(y + side * bars.thickness));
            page.fill(Rect { left, top, right, bottom }, bars.colour);
        }
    }
    for patches in &panel.patches {
        for corners in &patches.corners {
            let [(left, bottom), (right, top)] = corners.map(|(x, y)| (frame.x_pixel(x), frame.y_pixel(y)));
            page.fill(Rect { left, top, right, bottom }, patches.colour);
        }
    }
    for series in &panel.series {
        draw_series(page, frame, series);
    }
    for rule in panel.horizontal_rules.iter().filter(|rule| rule.at.is_finite()) {
        let ends = [left, right].map(|x| (x, frame.y_pixel(rule.at)));
        // A pale edge keeps the rule visible over dense data of its own colour.
        page.line(&ends, Pen { colour: PAPER, width: rule.pen.width + 1.5, ..rule.pen });
        page.line(&ends, rule.pen);
    }
    for rule in panel.vertical_rules.iter().filter(|rule| rule.at.is_finite() && rule.pen.width > 0.0) {
        page.line(&[top, bottom].map(|y| (frame.x_pixel(rule.at), y)), rule.pen);
    }
}

fn draw_series(page: &mut Page, frame: &Frame, series: &Series) {
    for stretch in series.points.split(|(x, y)| !x.is_finite() || !y.is_finite()) {
        let pixels: Vec<_> = stretch.iter().map(|&(x, y)| (frame.x_pixel(x), frame.y_pixel(y))).collect();
        if series.joined && pixels.len() > 1 {
            page.line(&thinned(&pixels), series.pen);
        }
        // A point on its own has no line to show it.
        if let Some(marker) = series.marker.or((pixels.len() == 1).then_some(Marker::Dot)) {
            page.shapes.extend(pixels.into_iter().map(|pixel| Shape::Marker(pixel, marker, series.pen.colour)));
        }
    }
}

/// Keeps the first, lowest, highest and last point in each pixel column, so that the shortest peak survives.
pub(super) fn thinned(pixels: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in pixels.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        let chosen = thin::extremes(0..column.len(), |i| Some(column[i].1));
        // Upright strokes draw faster, and a crowded column looks no different.
        let crowded = column.len() > chosen.len();
        kept.extend(chosen.map(|i| if crowded { (column[i].0.floor() + 0.5, column[i].1) } else { column[i] }));
    }
    kept.dedup();
    kept
}

/// By whole pixel columns, so that the narrowest span shows and a million make few shapes.
pub(super) fn draw_shading(page: &mut Page, frame: &Frame, shading: &Shading) {
    let mut covered = BTreeSet::new();
    for (from, to) in shading.spans.iter().filter(|(from, to)| from.is_finite() && to.is_finite()) {
        covered.extend((frame.x_pixel(*from) - 0.5) as u32..=(frame.x_pixel(*to) + 0.5) as u32);
    }
    for run in Vec::from_iter(covered).chunk_by(|a, b| a + 1 == *b) {
        let left = f64::from(run[0]);
        shade(page, Rect { left, right: left + run.len() as f64, ..frame.rect }, shading.colour);
    }
}

/// A tint under a strip of full colour, which shows where the tint is too narrow to.
pub(super) fn shade(page: &mut Page, rect: Rect, colour: Colour) {
    page.fill(rect, blend(PAPER, colour, 0.2));
    page.fill(Rect { bottom: rect.top + 7.0, ..rect }, colour);
}
