//! Measures and wraps text in the built-in font.

use std::sync::LazyLock;

use plotters::style::{FontDesc, FontFamily, FontStyle, register_font};

use super::render::ChartError;

/// An SVG viewer without DejaVu falls back on Verdana, which is about as wide.
const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

/// Text is cut to this many characters before it is measured.
const LONGEST: usize = 2000;

pub(super) fn load_fonts() -> Result<(), ChartError> {
    static LOADED: LazyLock<bool> = LazyLock::new(|| {
        register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular()).is_ok()
            && register_font(FAMILY, FontStyle::Bold, dejavu::sans::bold()).is_ok()
    });
    if *LOADED { Ok(()) } else { Err(ChartError::new("the built-in font cannot be read")) }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Font {
    /// From ascender to descender, in pixels.
    pub size: f64,
    bold: bool,
}

impl Font {
    pub const TITLE: Self = Self { size: 32.0, bold: true };
    pub const LABEL: Self = Self { size: 22.0, bold: false };
    pub const SMALL: Self = Self { size: 20.0, bold: false };

    pub fn scaled(self, scale: f64) -> FontDesc<'static> {
        let style = if self.bold { FontStyle::Bold } else { FontStyle::Normal };
        FontDesc::new(FontFamily::Name(FAMILY), self.size * scale, style)
    }

    pub fn line_height(self) -> f64 {
        self.size * 1.2
    }

    pub fn width(self, text: &str) -> f64 {
        // plotters measures in whole pixels, so measure large.
        const SCALE: f64 = 16.0;
        self.scaled(SCALE).box_size(text).map_or(0.0, |(width, _)| f64::from(width) / SCALE)
    }

    pub fn widest<'a>(self, texts: impl IntoIterator<Item = &'a String>) -> f64 {
        texts.into_iter().map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// At most `most` lines no wider than `width`, the last one shortened if need be.
    pub fn wrap(self, text: &str, width: f64, most: usize) -> Vec<String> {
        let mut rest = &printable(text)[..];
        let mut lines = Vec::new();
        while !rest.is_empty() {
            let mut end = self.fitting(rest.iter(), width).max(1);
            if lines.len() + 1 >= most || end == rest.len() {
                lines.push(self.shorten(&String::from_iter(rest), width));
                break;
            }
            let space = rest[..=end].iter().rposition(|c| *c == ' ');
            let joint = rest[..end].iter().rposition(|c| "._-/".contains(*c));
            end = space.or(joint).map_or(end, |i| i + 1);
            lines.push(String::from_iter(&rest[..end]).trim_end().to_owned());
            rest = &rest[end..];
        }
        lines
    }

    /// One line no wider than `width`. The middle is left out, because names and keys tend to differ at their ends.
    pub fn shorten(self, text: &str, width: f64) -> String {
        let chars = printable(text);
        if self.fitting(chars.iter(), width) == chars.len() {
            return String::from_iter(chars);
        }
        let half = (width - self.width("…")) / 2.0;
        let (head, tail) = (self.fitting(chars.iter(), half), self.fitting(chars.iter().rev(), half));
        chars[..head].iter().chain(&['…']).chain(&chars[chars.len() - tail..]).collect()
    }

    pub fn advance(self, c: char) -> f64 {
        self.width(c.encode_utf8(&mut [0; 4]))
    }

    /// How many of `chars` fit in `width`.
    fn fitting<'a>(self, chars: impl Iterator<Item = &'a char>, mut width: f64) -> usize {
        chars
            .take_while(|c| {
                width -= self.advance(**c);
                width >= 0.0
            })
            .count()
    }
}

/// Without the characters that XML forbids or that have no glyph by nature.
fn printable(text: &str) -> Vec<char> {
    let shown = |c: char| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    text.trim().chars().take(LONGEST).map(shown).collect()
}
