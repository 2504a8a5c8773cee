//! A page of shapes, in pixels from the top left.

use super::figure::Point;
use super::style::{Colour, INK, Marker, Pen};
use super::text::Font;

pub(super) const PAGE_WIDTH: f64 = 1600.0;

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
    /// Centre and radius.
    Disc(Point, f64, Colour),
    /// Points and width.
    Line(Vec<Point>, f64, Colour),
    /// The point is halfway up the line of text.
    Text(String, Point, Align, Font, Colour),
}

#[derive(Debug, Default)]
pub(super) struct Page {
    pub height: f64,
    /// Later ones are drawn on top.
    pub shapes: Vec<Shape>,
}

impl Page {
    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        self.shapes.push(Shape::Fill(rect, colour));
    }

    pub fn outline(&mut self, Rect { left, top, right, bottom }: Rect, pen: Pen) {
        self.line(&[(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], pen);
    }

    pub fn text(&mut self, text: &str, at: Point, align: Align, font: Font) {
        if !text.is_empty() {
            self.shapes.push(Shape::Text(text.to_owned(), at, align, font, INK));
        }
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

    pub fn marker(&mut self, (x, y): Point, marker: Marker, colour: Colour) {
        let pen = Pen::solid(colour, 2.4);
        match marker {
            Marker::Dot => self.shapes.push(Shape::Disc((x, y), 4.5, colour)),
            Marker::Ring => {
                let angles = (0..=24).map(|i| f64::from(i) * std::f64::consts::TAU / 24.0);
                self.line(&angles.map(|a| (x + 9.0 * a.cos(), y + 9.0 * a.sin())).collect::<Vec<_>>(), pen);
            }
            Marker::Cross => {
                for rise in [-7.0, 7.0] {
                    self.line(&[(x - 7.0, y - rise), (x + 7.0, y + rise)], pen);
                }
            }
        }
    }
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    (to.0 - from.0).hypot(to.1 - from.1)
}

fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let Some(&(mut from)) = points.first() else { return Vec::new() };
    let mut pieces = Vec::new();
    let mut piece = vec![from];
    let mut left = pattern[0];
    for &to in &points[1..] {
        while distance(from, to) > left {
            let part = left / distance(from, to);
            from = (from.0 + (to.0 - from.0) * part, from.1 + (to.1 - from.1) * part);
            piece.push(from);
            pieces.push(std::mem::replace(&mut piece, vec![from]));
            left = pattern[pieces.len() % pattern.len()];
        }
        left -= distance(from, to);
        piece.push(to);
        from = to;
    }
    pieces.push(piece);
    pieces.into_iter().step_by(2).collect()
}
