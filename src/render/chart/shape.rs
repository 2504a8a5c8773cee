//! A page of shapes, in pixels from the top left.

use super::figure::Point;
use super::style::{Colour, Marker, Pen};
use super::text::Font;

pub(super) const PAGE_WIDTH: f64 = 1600.0;
pub(super) const MARGIN: f64 = 32.0;
pub(super) const GAP: f64 = 10.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and read from bottom to top.
    Upwards,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Shape {
    Fill(Rect, Colour),
    Marker(Point, Marker, Colour),
    /// Points and width.
    Line(Vec<Point>, f64, Colour),
}

#[derive(Debug)]
pub(super) struct Text {
    pub text: String,
    /// Halfway up the line.
    pub at: Point,
    pub align: Align,
    pub font: Font,
}

#[derive(Debug, Default)]
pub(super) struct Page {
    pub height: f64,
    /// Later ones are drawn on top.
    pub shapes: Vec<Shape>,
    /// On top of the shapes.
    pub texts: Vec<Text>,
}

impl Page {
    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        self.shapes.push(Shape::Fill(rect, colour));
    }

    pub fn text(&mut self, text: &str, at: Point, align: Align, font: Font) {
        self.texts.extend((!text.is_empty()).then(|| Text { text: text.to_owned(), at, align, font }));
    }

    /// Lines of text from the top edge `at` downwards, or from the left edge if they read upwards.
    pub fn paragraph(&mut self, lines: &[String], at: Point, align: Align, font: Font) {
        for (i, line) in lines.iter().enumerate() {
            let offset = (i as f64 + 0.5) * font.line_height();
            let at = if align == Align::Upwards { (at.0 + offset, at.1) } else { (at.0, at.1 + offset) };
            self.text(line, at, align, font);
        }
    }

    pub fn line(&mut self, points: &[Point], pen: Pen) {
        // Dashes cannot be made out in a line that fills the panel.
        let dense = || points.windows(2).map(|ends| distance(ends[0], ends[1])).sum::<f64>() > 15.0 * PAGE_WIDTH;
        let strokes = if pen.dash.is_empty() || dense() { vec![points.to_vec()] } else { dashes(points, pen.dash) };
        self.shapes.extend(strokes.into_iter().map(|stroke| Shape::Line(stroke, pen.width, pen.colour)));
    }
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    (to.0 - from.0).hypot(to.1 - from.1)
}

/// plotters' own dashes have one length, so no dash-dot, and are drawn with its mitres.
fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (mut pieces, mut piece, mut left) = (Vec::new(), Vec::from_iter(points.first().copied()), pattern[0]);
    for (mut from, to) in points.windows(2).map(|ends| (ends[0], ends[1])) {
        while distance(from, to) > left {
            let part = left / distance(from, to);
            from = (from.0 + (to.0 - from.0) * part, from.1 + (to.1 - from.1) * part);
            piece.push(from);
            pieces.push(std::mem::replace(&mut piece, vec![from]));
            left = pattern[pieces.len() % pattern.len()];
        }
        left -= distance(from, to);
        piece.push(to);
    }
    pieces.into_iter().chain([piece]).step_by(2).collect()
}
