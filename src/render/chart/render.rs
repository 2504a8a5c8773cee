//! Draws a page with plotters' backends.
//!
//! They take whole coordinates and do not smooth thick lines, so a page is drawn too large and scaled down.

use plotters::prelude::{BitMapBackend, Color, DrawingBackend, FontTransform, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure::Point;
use super::shape::{Align, PAGE_WIDTH, Page, Rect, Shape, distance};
use super::style::{Colour, PAPER};
use super::text::Font;

const OVERSIZE: usize = 3;
const SCALE: f64 = OVERSIZE as f64;

#[derive(Debug, thiserror::Error)]
#[error("cannot draw a chart: {0}")]
pub(crate) struct ChartError(String);

impl ChartError {
    pub(super) fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

type Drawn = Result<(), ChartError>;

pub(super) fn png(page: &Page) -> Result<Vec<u8>, ChartError> {
    let (width, height) = size(page, 1);
    let large = size(page, OVERSIZE);
    let mut pixels = vec![u8::MAX; large.0 as usize * large.1 as usize * 3];
    let mut backend = BitMapBackend::with_buffer(&mut pixels, large);
    for shape in &page.shapes {
        match shape {
            Shape::Fill(rect, colour) => fill(&mut backend, *rect, *colour),
            Shape::Disc(centre, radius, colour) => disc(&mut backend, *centre, *radius, *colour),
            Shape::Line(points, width, colour) => bitmap_line(&mut backend, points, *width, *colour),
            Shape::Text(text, at, align, font, colour) => bitmap_text(&mut backend, text, *at, *align, *font, *colour),
        }?;
    }
    drop(backend);

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header().map_err(ChartError::new)?;
    writer.write_image_data(&scaled_down(&pixels, width as usize)).map_err(ChartError::new)?;
    writer.finish().map_err(ChartError::new)?;
    Ok(file)
}

pub(super) fn svg(page: &Page) -> Result<String, ChartError> {
    let mut file = String::new();
    let mut backend = SVGBackend::with_string(&mut file, size(page, OVERSIZE));
    fill(&mut backend, Rect { left: 0.0, top: 0.0, right: PAGE_WIDTH, bottom: page.height }, PAPER)?;
    for shape in &page.shapes {
        match shape {
            Shape::Fill(rect, colour) => fill(&mut backend, *rect, *colour),
            Shape::Disc(centre, radius, colour) => disc(&mut backend, *centre, *radius, *colour),
            Shape::Line(points, width, colour) => backend
                .draw_path(points.iter().copied().map(whole), &colour.stroke_width((width * SCALE).round() as u32))
                .map_err(ChartError::new),
            Shape::Text(text, at, align, font, colour) => svg_text(&mut backend, text, *at, *align, *font, *colour),
        }?;
    }
    backend.present().map_err(ChartError::new)?;
    drop(backend);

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

fn fill(backend: &mut impl DrawingBackend, rect: Rect, colour: Colour) -> Drawn {
    let (from, to) = (whole((rect.left, rect.top)), whole((rect.right, rect.bottom)));
    backend.draw_rect(from, to, &colour.filled(), true).map_err(ChartError::new)
}

fn disc(backend: &mut impl DrawingBackend, centre: Point, radius: f64, colour: Colour) -> Drawn {
    backend.draw_circle(whole(centre), (radius * SCALE) as u32, &colour.filled(), true).map_err(ChartError::new)
}

/// Segment by segment with round joints, since plotters' mitres overshoot a sharp peak.
fn bitmap_line(backend: &mut BitMapBackend, points: &[Point], width: f64, colour: Colour) -> Drawn {
    // A polygon is filled up to and including its edges.
    let half = (width - 1.0 / SCALE) / 2.0;
    for ends in points.windows(2) {
        let (a, b) = (ends[0], ends[1]);
        if (a.0 - b.0).abs() < 1.0 / SCALE {
            let (left, right) = (a.0 - width / 2.0, a.0 + width / 2.0);
            fill(backend, Rect { left, right, top: a.1.min(b.1), bottom: a.1.max(b.1) }, colour)?;
            continue;
        }
        let (dx, dy) = ((b.1 - a.1) * half / distance(a, b), (a.0 - b.0) * half / distance(a, b));
        let corners = [(a.0 + dx, a.1 + dy), (b.0 + dx, b.1 + dy), (b.0 - dx, b.1 - dy), (a.0 - dx, a.1 - dy)];
        backend.fill_polygon(corners.map(whole), &colour).map_err(ChartError::new)?;
    }
    points.iter().try_for_each(|point| disc(backend, *point, half, colour))
}

/// Glyph by glyph, each centred in its advance, since plotters drops the side bearings and letters then collide.
fn bitmap_text(backend: &mut BitMapBackend, text: &str, at: Point, align: Align, font: Font, colour: Colour) -> Drawn {
    let width: f64 = text.chars().map(|c| font.advance(c)).sum();
    let mut start = match align {
        Align::Left => 0.0,
        Align::Centre | Align::Upwards => -width / 2.0,
        Align::Right => -width,
    };
    let (x, y) = whole(at);
    for c in text.chars() {
        let mut ink = Vec::new();
        let gather = |along, down, cover| {
            ink.push((along, down, cover));
            Ok(())
        };
        font.scaled(SCALE).draw::<ChartError, _>(&c.to_string(), (0, 0), gather).map_err(ChartError::new)??;
        let ink_width = ink.iter().map(|pixel| pixel.0).max().unwrap_or(0);
        // plotters puts the baseline half the font's size down; 0.2 of the size up centres the capitals.
        let shift = whole((start + font.advance(c) / 2.0, -0.2 * font.size));
        for (along, down, cover) in ink {
            let (along, down) = (along + shift.0 - ink_width / 2, down + shift.1);
            let place = if align == Align::Upwards { (x + down, y - along) } else { (x + along, y + down) };
            backend.draw_pixel(place, colour.mix(cover.into()).to_backend_color()).map_err(ChartError::new)?;
        }
        start += font.advance(c);
    }
    Ok(())
}

fn svg_text(backend: &mut SVGBackend, text: &str, at: Point, align: Align, font: Font, colour: Colour) -> Drawn {
    let (anchor, turn) = match align {
        Align::Left => (HPos::Left, FontTransform::None),
        Align::Centre => (HPos::Center, FontTransform::None),
        Align::Right => (HPos::Right, FontTransform::None),
        Align::Upwards => (HPos::Center, FontTransform::Rotate270),
    };
    let style = font.scaled(SCALE).transform(turn).color(&colour).pos(Pos::new(anchor, VPos::Center));
    backend.draw_text(text, &style, whole(at)).map_err(ChartError::new)
}
