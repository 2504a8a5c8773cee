//! Measures and wraps text.

use super::glyph::Glyph;

/// Text is cut to this many characters before it is measured.
const LONGEST: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Font {
    /// From ascender to descender, in pixels.
    pub size: f64,
    pub bold: bool,
}

impl Font {
    pub const TITLE: Self = Self { size: 32.0, bold: true };
    pub const LABEL: Self = Self { size: 22.0, bold: false };
    pub const SMALL: Self = Self { size: 20.0, bold: false };

    /// In pixels, by DejaVu Sans's proportions.
    pub fn em(self) -> f64 {
        self.size * 0.859
    }

    pub fn line_height(self) -> f64 {
        self.size * 1.2
    }

    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|c| f64::from(Glyph::of(c, self.bold).advance) * self.em()).sum()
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

    /// How many of `chars` fit in `width`.
    fn fitting<'a>(self, chars: impl Iterator<Item = &'a char>, mut width: f64) -> usize {
        let fits = |c: &&char| {
            width -= self.width(c.encode_utf8(&mut [0; 4]));
            width >= 0.0
        };
        chars.take_while(fits).count()
    }
}

/// Without the characters that XML forbids or that have no glyph by nature.
fn printable(text: &str) -> Vec<char> {
    let shown = |c: char| if c.is_control() || matches!(c, '\u{3000}' | '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    text.trim().chars().take(LONGEST).map(shown).collect()
}
