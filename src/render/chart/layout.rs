//! Places a figure's titles, axes and labels, each by its measured size, from the top of the page down.
//!
//! plotters' own axes and titles neither wrap nor shorten text, so long names overlap and run off the page.

use super::figure::{Axis, Figure, Panel, Rule, Ticks};
use super::plot::{self, Frame};
use super::scale::Scale;
use super::shape::{Align, GAP, MARGIN, PAGE_WIDTH, Page, Rect};
use super::style::{GREY, GRID, Pen};
use super::text::Font;
use super::{heat, legend};

const TICK: f64 = 6.0;
const BAR_WIDTH: f64 = 28.0;
const WIDEST_SIDE_LABEL: f64 = 280.0;
const AXIS_PEN: Pen = Pen::solid(GREY, 1.0);
const GRID_PEN: Pen = Pen::solid(GRID, 1.0);

pub(super) fn page(figure: &Figure) -> Page {
    let mut page = Page { height: MARGIN, ..Page::default() };
    for (text, font, most) in [(&figure.title, Font::TITLE, 2), (&figure.subtitle, Font::LABEL, 5)] {
        let lines = font.wrap(text, PAGE_WIDTH - 2.0 * MARGIN, most);
        append(&mut page, &lines, MARGIN, Align::Left, font);
        page.height += GAP / 2.0;
    }

    let sides: Vec<_> = figure.panels.iter().map(Sides::new).collect();
    let left = MARGIN + sides.iter().map(|sides| sides.y.width()).fold(0.0, f64::max);
    let right = PAGE_WIDTH - MARGIN - sides.iter().map(Sides::right_width).fold(2.0 * GAP, f64::max);
    for (i, (panel, sides)) in figure.panels.iter().zip(&sides).enumerate() {
        let sharing = if figure.shared_x { &figure.panels[..] } else { &figure.panels[i..=i] };
        let x = Scale::tight(&panel.x, sharing.iter().flat_map(x_values));
        page.height += 1.5 * GAP;
        legend::draw(&mut page, panel, left);
        if panel.vertical_rules.iter().any(|rule| !rule.label.is_empty()) {
            page.height += Font::SMALL.line_height();
        }
        let top = page.height.round() + 0.5;
        let mut rect = Rect { left: left.round() + 0.5, right: right.round() + 0.5, top, bottom: top + panel.height };
        if !panel.patches.is_empty() {
            let width = panel.height * x.span() / sides.y.scale.span();
            (rect.right, rect.bottom) = match rect.right - rect.left {
                room if width > room => (rect.right, top + panel.height * room / width),
                _ => (rect.left + width, rect.bottom),
            };
        }
        let labelled = !figure.shared_x || i + 1 == figure.panels.len();
        draw_panel(&mut page, &Frame { rect, x, y: sides.y.scale }, panel, sides, labelled);
    }
    page.height += MARGIN - GAP;
    page
}

/// Adds lines of text at the foot of the page.
fn append(page: &mut Page, lines: &[String], x: f64, align: Align, font: Font) {
    page.paragraph(lines, (x, page.height), align, font);
    page.height += lines.len() as f64 * font.line_height();
}

fn x_values(panel: &Panel) -> impl Iterator<Item = f64> {
    let points = panel.series.iter().flat_map(|series| &series.points).map(|point| point.0);
    let spans = panel.shadings.iter().flat_map(|shading| &shading.spans).flat_map(|span| [span.0, span.1]);
    let spans = spans.chain(panel.x.include.iter().copied());
    let spans = spans.chain(panel.bars.iter().flat_map(|bars| &bars.ends).flat_map(|end| [0.0, end.0]));
    let edges = panel.heat_map.iter().flat_map(|map| map.x_edges.iter().copied());
    points.chain(spans).chain(edges).chain(panel.vertical_rules.iter().map(|rule| rule.at))
}

/// An upright axis with its text made to fit.
struct UprightAxis {
    scale: Scale,
    ticks: Vec<(f64, String)>,
    label: Vec<String>,
}

impl UprightAxis {
    fn new(axis: &Axis, scale: Scale, height: f64) -> Self {
        let spacing = if matches!(axis.ticks, Ticks::Named(_)) { 28.0 } else { (height / 12.0).max(32.0) };
        // Names with no label beside them have its room too.
        let widest = if axis.label.is_empty() { 2.0 * WIDEST_SIDE_LABEL } else { WIDEST_SIDE_LABEL };
        let mut ticks = scale.ticks(&axis.ticks, height / spacing);
        ticks.iter_mut().for_each(|(_, label)| *label = Font::SMALL.shorten(label, widest));
        Self { scale, ticks, label: Font::LABEL.wrap(&axis.label, height, 3) }
    }

    fn ticks_width(&self) -> f64 {
        TICK + GAP / 2.0 + Font::SMALL.widest(self.ticks.iter().map(|tick| &tick.1)) + GAP
    }

    fn width(&self) -> f64 {
        self.ticks_width() + self.label.len() as f64 * Font::LABEL.line_height()
    }

    /// Draws on the left of `rect` for right-aligned ticks, otherwise on its right; the label starts at `label_x`.
    fn draw(&self, page: &mut Page, rect: Rect, align: Align, label_x: f64) {
        let (x, outwards) = if align == Align::Right { (rect.left, -1.0) } else { (rect.right, 1.0) };
        for (value, label) in &self.ticks {
            let y = rect.bottom - self.scale.part(*value) * (rect.bottom - rect.top);
            page.line(&[(x, y), (x + outwards * TICK, y)], AXIS_PEN);
            page.text(label, (x + outwards * (TICK + GAP / 2.0), y), align, Font::SMALL);
        }
        page.paragraph(&self.label, (label_x, rect.top.midpoint(rect.bottom)), Align::Upwards, Font::LABEL);
        let Rect { left, top, right, bottom } = rect;
        page.line(&[(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], AXIS_PEN);
    }
}

/// What stands to the left and the right of a panel.
struct Sides {
    y: UprightAxis,
    bar: Option<UprightAxis>,
    rules_width: f64,
}

impl Sides {
    fn new(panel: &Panel) -> Self {
        let points = panel.series.iter().flat_map(|series| &series.points).map(|point| point.1);
        let scale = match &panel.heat_map {
            Some(map) => Scale::tight(&panel.y, map.y_edges.iter().copied()),
            None if !panel.bars.is_empty() => Scale::tight(&panel.y, points),
            None => Scale::tight(&panel.y, points.chain(panel.horizontal_rules.iter().map(|rule| rule.at))).padded(),
        };
        let rules_width = GAP + Font::SMALL.widest(rule_labels(&panel.horizontal_rules).iter().map(|label| &label.1));
        let bar = panel.heat_map.as_ref().map(|map| UprightAxis::new(&map.bar, heat::bar_scale(map), panel.height));
        Self { y: UprightAxis::new(&panel.y, scale, panel.height), bar, rules_width }
    }

    fn right_width(&self) -> f64 {
        self.rules_width + self.bar.as_ref().map_or(0.0, |bar| GAP + BAR_WIDTH + bar.width())
    }
}

fn draw_panel(page: &mut Page, frame: &Frame, panel: &Panel, sides: &Sides, labelled: bool) {
    let rect = frame.rect;
    let (x_ticks, tick_width) = x_ticks(frame, &panel.x);
    for shading in &panel.shadings {
        plot::draw_shading(page, frame, shading);
    }
    if let Some(map) = &panel.heat_map {
        heat::draw_cells(page, frame, map);
    } else {
        for (x, _) in &x_ticks {
            page.line(&[rect.top + 8.0, rect.bottom].map(|y| (*x, y)), GRID_PEN);
        }
        for (y, _) in &sides.y.ticks {
            page.line(&[rect.left, rect.right].map(|x| (x, frame.y_pixel(*y))), GRID_PEN);
        }
    }
    sides.y.draw(page, rect, Align::Right, MARGIN);
    if let Some(axis) = &sides.bar {
        let left = rect.right + sides.rules_width + GAP;
        let bar = Rect { left, right: left + BAR_WIDTH, ..rect };
        heat::draw_bar(page, bar, axis.scale, panel.heat_map.as_ref().map_or(0.0, |map| map.needed));
        axis.draw(page, bar, Align::Left, bar.right + axis.ticks_width());
    }
    plot::draw_lines(page, frame, panel);
    draw_rule_labels(page, frame, panel);

    page.height = rect.bottom + GAP;
    let mut tallest = 0;
    for (x, label) in &x_ticks {
        page.line(&[(*x, rect.bottom), (*x, rect.bottom + TICK)], AXIS_PEN);
        if labelled {
            let lines = Font::SMALL.wrap(label, tick_width.min(2.0 * (x.min(PAGE_WIDTH - x) - 2.0)), 3);
            page.paragraph(&lines, (*x, page.height), Align::Centre, Font::SMALL);
            tallest = tallest.max(lines.len());
        }
    }
    if labelled {
        page.height += tallest as f64 * Font::SMALL.line_height() + GAP / 2.0;
        let lines = Font::LABEL.wrap(&panel.x.label, rect.right - rect.left, 3);
        append(page, &lines, rect.left.midpoint(rect.right), Align::Centre, Font::LABEL);
    }
}

/// Each tick's pixel and label, and the width that a label may take.
fn x_ticks(frame: &Frame, axis: &Axis) -> (Vec<(f64, String)>, f64) {
    let width = frame.rect.right - frame.rect.left;
    let widest = Font::SMALL.widest(frame.x.ticks(&axis.ticks, 100.0).iter().map(|tick| &tick.1));
    // A name can wrap; a number cannot.
    let named = matches!(axis.ticks, Ticks::Named(_));
    let spacing = if named { widest.min(150.0) } else { widest.max(55.0) } + 2.0 * GAP;
    let ticks = frame.x.ticks(&axis.ticks, width / spacing);
    let ticks: Vec<_> = ticks.into_iter().map(|(value, label)| (frame.x_pixel(value), label)).collect();
    let room = ticks.windows(2).map(|pair| pair[1].0 - pair[0].0).fold(width, f64::min);
    (ticks, room - GAP)
}

/// Each label's value and text, from the lowest up.
fn rule_labels(rules: &[Rule]) -> Vec<(f64, String)> {
    let shown = rules.iter().filter(|rule| rule.at.is_finite() && !rule.label.is_empty());
    let mut labels: Vec<_> = shown.map(|rule| (rule.at, Font::SMALL.shorten(&rule.label, WIDEST_SIDE_LABEL))).collect();
    labels.sort_by(|a, b| a.0.total_cmp(&b.0));
    labels
}

/// A label moves aside for its neighbour, and is left out only where there is no room.
fn draw_rule_labels(page: &mut Page, frame: &Frame, panel: &Panel) {
    let (rect, line) = (frame.rect, Font::SMALL.line_height());
    let mut free = rect.top;
    for (below, (at, label)) in rule_labels(&panel.horizontal_rules).iter().enumerate().rev() {
        let y = frame.y_pixel(*at).min(rect.bottom - (below as f64 + 0.5) * line).max(free);
        if y <= rect.bottom {
            page.text(label, (rect.right + GAP, y), Align::Left, Font::SMALL);
        }
        free = y + line;
    }
    let mut free = rect.left;
    for (at, label) in rule_labels(&panel.vertical_rules) {
        let width = Font::SMALL.width(&label);
        let x = (frame.x_pixel(at) - width / 2.0).min(rect.right - width).max(free);
        if x + width <= rect.right + GAP {
            page.text(&label, (x, rect.top - 0.6 * line), Align::Left, Font::SMALL);
        }
        free = x + width + 2.0 * GAP;
    }
}
