//! Draws a page with plotters, as a PNG or an SVG.
//!
//! It takes whole coordinates and does not smooth thick lines, so a page is drawn too large and scaled down.

use std::error::Error;

use ab_glyph::{GlyphId, OutlinedGlyph, PxScaleFactor};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure::Point;
use super::glyph::Glyph;
use super::shape::{Align, PAGE_WIDTH, Page, Rect, Shape, Text, distance};
use super::style::{Colour, INK, Marker, PAPER};

const OVERSIZE: usize = 3;
const SCALE: f64 = OVERSIZE as f64;

type Area<Backend> = DrawingArea<Backend, Shift>;
type Line<B> = fn(&Area<B>, &[Point], f64, Colour) -> DrawResult<(), B>;
type Drawn<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

pub(super) fn png(page: &Page) -> Drawn<Vec<u8>> {
    let ((width, height), large) = (size(page, 1), size(page, OVERSIZE));
    let mut pixels = vec![u8::MAX; large.0 as usize * large.1 as usize * 3];
    let area = BitMapBackend::with_buffer(&mut pixels, large).into_drawing_area();
    draw_shapes(&area, page, bitmap_line)?;
    page.texts.iter().for_each(|text| bitmap_text(&area, text));
    drop(area);

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&scaled_down(&pixels, width as usize))?;
    writer.finish()?;
    Ok(file)
}

pub(super) fn svg(page: &Page) -> Drawn<String> {
    let mut file = String::new();
    let area = SVGBackend::with_string(&mut file, size(page, OVERSIZE)).into_drawing_area();
    area.fill(&PAPER)?;
    draw_shapes(&area, page, |area, points, width, colour| {
        area.draw(&PathElement::new(Vec::from_iter(points.iter().copied().map(whole)), stroke(colour, width)))
    })?;
    page.texts.iter().try_for_each(|text| svg_text(&area, text))?;
    area.present()?;
    drop(area);

    let attributes = |(width, height)| format!(r#"width="{width}" height="{height}""#);
    let root = format!(r#"{} stroke-linecap="round" stroke-linejoin="round""#, attributes(size(page, 1)));
    // Smoothed edges would leave seams between a heat map's cells.
    let file = file.replace("<rect ", r#"<rect shape-rendering="crispEdges" "#);
    Ok(file.replacen(&attributes(size(page, OVERSIZE)), &root, 1))
}

fn size(page: &Page, scale: usize) -> (u32, u32) {
    (PAGE_WIDTH as u32 * scale as u32, page.height.ceil() as u32 * scale as u32)
}

fn whole((x, y): Point) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

fn stroke(colour: Colour, width: f64) -> ShapeStyle {
    colour.stroke_width((width * SCALE).round() as u32)
}

/// The mean of each square of RGB pixels; `width` is the result's.
fn scaled_down(pixels: &[u8], width: usize) -> Vec<u8> {
    let mut small = Vec::with_capacity(pixels.len() / OVERSIZE.pow(2));
    let row = width * OVERSIZE * 3;
    for rows in pixels.chunks_exact(row * OVERSIZE) {
        for first in (0..width).flat_map(|x| (0..3).map(move |channel| x * OVERSIZE * 3 + channel)) {
            let square = (0..OVERSIZE.pow(2)).map(|i| usize::from(rows[first + i / OVERSIZE * row + i % OVERSIZE * 3]));
            small.push((square.sum::<usize>() / OVERSIZE.pow(2)) as u8);
        }
    }
    small
}

fn fill<B: DrawingBackend>(area: &Area<B>, rect: Rect, colour: Colour) -> DrawResult<(), B> {
    area.draw(&Rectangle::new([(rect.left, rect.top), (rect.right, rect.bottom)].map(whole), colour.filled()))
}

fn draw_shapes<B: DrawingBackend>(area: &Area<B>, page: &Page, line: Line<B>) -> DrawResult<(), B> {
    page.shapes.iter().try_for_each(|shape| match *shape {
        Shape::Fill(rect, colour) => fill(area, rect, colour),
        Shape::Line(ref points, width, colour) => line(area, points, width, colour),
        Shape::Marker(at, Marker::Dot, colour) => area.draw(&Circle::new(whole(at), 4.5 * SCALE, colour.filled())),
        Shape::Marker(at, Marker::Ring, colour) => area.draw(&Circle::new(whole(at), 9.0 * SCALE, stroke(colour, 2.4))),
        Shape::Marker(at, Marker::Cross, colour) => area.draw(&Cross::new(whole(at), 7.0 * SCALE, stroke(colour, 2.4))),
    })
}

/// Segment by segment with round joints, since plotters' mitres draw peaks that are not in the data.
fn bitmap_line<B: DrawingBackend>(area: &Area<B>, points: &[Point], width: f64, colour: Colour) -> DrawResult<(), B> {
    // A polygon is filled up to and including its edges.
    let half = (width - 1.0 / SCALE) / 2.0;
    for ends in points.windows(2) {
        let (a, b) = (ends[0], ends[1]);
        if (a.0 - b.0).abs() < 1.0 / SCALE {
            let (left, right) = (a.0 - width / 2.0, a.0 + width / 2.0);
            fill(area, Rect { left, right, top: a.1.min(b.1), bottom: a.1.max(b.1) }, colour)?;
            continue;
        }
        let (dx, dy) = ((b.1 - a.1) * half / distance(a, b), (a.0 - b.0) * half / distance(a, b));
        let corners = [(a.0 + dx, a.1 + dy), (b.0 + dx, b.1 + dy), (b.0 - dx, b.1 - dy), (a.0 - dx, a.1 - dy)];
        area.draw(&Polygon::new(corners.map(whole), colour))?;
    }
    points.iter().try_for_each(|at| area.draw(&Circle::new(whole(*at), (half * SCALE) as u32, colour.filled())))
}

/// Glyph by glyph, since plotters spaces letters unevenly and has no second font to fall back on.
fn bitmap_text(area: &Area<BitMapBackend>, Text { text, at, align, font }: &Text) {
    let before = match align {
        Align::Left => 0.0,
        Align::Centre | Align::Upwards => 0.5,
        Align::Right => 1.0,
    };
    // A baseline 0.35 em down centres the capitals.
    let (em, (x, y)) = ((font.em() * SCALE) as f32, whole(*at));
    let mut origin = ab_glyph::point((-before * font.width(text) * SCALE) as f32, 0.35 * em);
    for glyph in text.chars().map(|c| Glyph::of(c, font.bold)) {
        if let Some(outline) = glyph.outline.clone() {
            let factor = PxScaleFactor { horizontal: em * glyph.unit, vertical: em * glyph.unit };
            let placed = OutlinedGlyph::new(GlyphId(0).with_scale_and_position(em, origin), outline, factor);
            let corner = placed.px_bounds().min;
            placed.draw(|along, down, cover| {
                let (along, down) = (corner.x as i32 + along as i32, corner.y as i32 + down as i32);
                let place = if *align == Align::Upwards { (x + down, y - along) } else { (x + along, y + down) };
                // Drawing into memory cannot fail.
                let _ = area.draw_pixel(place, &INK.mix(cover.into()));
            });
        }
        origin.x += em * glyph.advance;
    }
}

fn svg_text(area: &Area<SVGBackend>, Text { text, at, align, font }: &Text) -> Drawn {
    let (anchor, turn) = match align {
        Align::Left => (HPos::Left, FontTransform::None),
        Align::Centre => (HPos::Center, FontTransform::None),
        Align::Right => (HPos::Right, FontTransform::None),
        Align::Upwards => (HPos::Center, FontTransform::Rotate270),
    };
    let weight = if font.bold { FontStyle::Bold } else { FontStyle::Normal };
    // A viewer without DejaVu falls back on Verdana, which is about as wide.
    let face = FontDesc::new("DejaVu Sans, Verdana, sans-serif".into(), font.size * SCALE, weight);
    Ok(area.draw_text(text, &face.transform(turn).color(&INK).pos(Pos::new(anchor, VPos::Center)), whole(*at))?)
}
