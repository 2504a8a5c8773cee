//! Rows of keys above a panel. plotters' legend is one column on top of the data, where it hides the highest peak.

use super::figure::Panel;
use super::shape::{Align, GAP, MARGIN, PAGE_WIDTH, Page, Rect, Shape};
use super::text::Font;
use super::{heat, plot};
use crate::render::Tone;

const KEY_WIDTH: f64 = 46.0;
const ROW: f64 = 30.0;

/// Adds the rows at the foot of the page, each from `start`.
pub(super) fn draw(page: &mut Page, panel: &Panel, start: f64) {
    let mut left = f64::INFINITY;
    let mut entry = |label: &str, key_width: f64, draw_key: &dyn Fn(&mut Page, Rect)| {
        if label.is_empty() {
            return;
        }
        let label = Font::SMALL.shorten(label, 400.0);
        let width = key_width + GAP + Font::SMALL.width(&label);
        if left + width > PAGE_WIDTH - MARGIN {
            (left, page.height) = (start, page.height + ROW);
        }
        let y = page.height - (ROW + GAP) / 2.0;
        draw_key(page, Rect { left, right: left + key_width, top: y - 11.0, bottom: y + 11.0 });
        page.text(&label, (left + key_width + GAP, y), Align::Left, Font::SMALL);
        left += width + 3.0 * GAP;
    };
    for series in panel.series.iter().filter(|series| series.listed) {
        entry(&series.label, if series.joined { KEY_WIDTH } else { KEY_WIDTH / 2.0 }, &|page, key| {
            let (x, y) = (key.left.midpoint(key.right), key.top.midpoint(key.bottom));
            if series.joined {
                page.line(&[(key.left, y), (key.right, y)], series.pen);
            }
            page.shapes.extend(series.marker.map(|marker| Shape::Marker((x, y), marker, series.pen.colour)));
        });
    }
    for shading in panel.shadings.iter().filter(|shading| !shading.spans.is_empty()) {
        entry(&shading.label, KEY_WIDTH, &|page, key| plot::shade(page, key, shading.colour));
    }
    for bars in &panel.bars {
        entry(&bars.label, KEY_WIDTH, &|page, key| page.fill(key, bars.colour));
    }
    for patches in &panel.patches {
        entry(&patches.label, KEY_WIDTH, &|page, key| page.fill(key, patches.colour));
    }
    let labels = ["Pass (plain)", "Fail (hatched)", "Incomplete", "A case has no result"];
    for (outcome, label) in [Tone::Pass, Tone::Fail, Tone::Incomplete, Tone::NoResult].into_iter().zip(labels) {
        if panel.heat_map.iter().flat_map(|map| &map.outcomes).any(|cell| *cell == outcome) {
            entry(label, KEY_WIDTH, &|page, key| heat::draw_key(page, key, outcome));
        }
    }
}
