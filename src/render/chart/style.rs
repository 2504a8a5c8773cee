//! Colours, pens and markers.

pub(crate) use plotters::style::RGBColor as Colour;

use crate::render::Tone;

pub(crate) const PAPER: Colour = Colour(255, 255, 255);
pub(crate) const INK: Colour = Colour(34, 34, 34);
pub(crate) const GREY: Colour = Colour(110, 110, 110);
pub(super) const GRID: Colour = Colour(226, 226, 226);
/// Marks what is over a limit or fails.
pub(crate) const ALARM: Colour = Colour(213, 94, 0);

/// Okabe and Ito's palette without its yellow, which is faint on white.
const PALETTE: [Colour; 7] = [
    Colour(0, 114, 178),
    Colour(230, 159, 0),
    Colour(0, 158, 115),
    Colour(204, 121, 167),
    Colour(86, 180, 233),
    ALARM,
    Colour(0, 0, 0),
];

/// Lengths in pixels, drawn and skipped in turn.
pub(crate) type Dash = &'static [f64];

pub(super) const SOLID: Dash = &[];
pub(crate) const DASHED: Dash = &[9.0, 6.0];
const DASHES: [Dash; 5] = [SOLID, DASHED, &[1.0, 5.0], &[12.0, 6.0, 1.0, 6.0], &[12.0, 5.0, 1.0, 5.0, 1.0, 5.0]];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: SOLID }
    }

    /// The pen of the `index`th series: the colours in turn, then again with another dash.
    pub fn nth(index: usize) -> Self {
        Self { colour: PALETTE[index % PALETTE.len()], width: 2.4, dash: DASHES[index / PALETTE.len() % DASHES.len()] }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Marker {
    Dot,
    Ring,
    Cross,
}

/// The colour `part` of the way from `from` to `to`.
pub(crate) fn blend(from: Colour, to: Colour, part: f64) -> Colour {
    let channel = |from: u8, to: u8| (f64::from(from) * (1.0 - part) + f64::from(to) * part).round() as u8;
    Colour(channel(from.0, to.0), channel(from.1, to.1), channel(from.2, to.2))
}

/// The stretches of an axis whose cases are no pass.
pub(crate) const NO_PASS: [(Tone, &str, Colour); 3] =
    [(Tone::NoResult, "No result", GREY), (Tone::Incomplete, "Incomplete", PALETTE[1]), (Tone::Fail, "Fail", ALARM)];

/// A margin's colour, from -1 to 1: deepening red below the limit's zero, and blue above it.
pub(super) fn margin_colour(part: f64) -> Colour {
    let (pale, deep) = if part < 0.0 {
        (Colour(253, 219, 199), Colour(165, 15, 21))
    } else {
        (Colour(222, 235, 247), Colour(8, 81, 156))
    };
    blend(pale, deep, part.abs().min(1.0))
}
