//! A figure whose panels share their x, as data for `lines.js`.

use serde_json::{Value, json};

use crate::render::chart::{Colour, Figure, Panel, Pen, Rule, Series, Ticks};
use crate::render::thin;
use crate::units::rounded;

pub(super) const HINT: &str = "<span class=\"screen\">Point to read values, drag to zoom, and double-click to zoom out. \
    Click a name to hide its line.</span>";
const MOST_POINTS: usize = 10_000;

pub(super) fn is_thinned(figure: &Figure) -> bool {
    figure.panels.iter().flat_map(|panel| &panel.series).any(|series| series.points.len() > MOST_POINTS)
}

pub(super) fn panels(figure: &Figure) -> Value {
    figure.panels.iter().map(panel).collect()
}

/// The joined series of a panel have the same x. The others are drawn as rings.
fn panel(panel: &Panel) -> Value {
    let (lines, rings): (Vec<&Series>, Vec<_>) =
        panel.series.iter().filter(|series| !series.points.is_empty()).partition(|series| series.joined);
    let count = lines.iter().map(|line| line.points.len()).min().unwrap_or(0);
    let rows = thin::rows(count, MOST_POINTS, lines.len(), |line, row| Some(lines[line].points[row].1));
    let x = lines.iter().take(1).flat_map(|line| rows.iter().map(|row| rounded(line.points[*row].0, 11)));
    let line = |line: &&Series| {
        let y: Value = rows.iter().map(|row| rounded(line.points[*row].1, 7)).collect();
        drawn(if line.label.is_empty() { &panel.y.label } else { &line.label }, line.pen, y)
    };
    let rules =
        |rules: &[Rule]| rules.iter().map(|rule| drawn(&rule.label, rule.pen, rule.at.into())).collect::<Value>();
    json!({
        "xLabel": panel.x.label,
        "yLabel": panel.y.label,
        "whole": matches!(panel.x.ticks, Ticks::Whole),
        "include": panel.y.include,
        "height": 90.0 + 0.5 * panel.height,
        "x": x.collect::<Value>(),
        "lines": lines.iter().map(line).collect::<Value>(),
        "rings": rings.iter().map(|ring| drawn(&ring.label, ring.pen, json!(ring.points))).collect::<Value>(),
        "levels": rules(&panel.horizontal_rules),
        "dividers": rules(&panel.vertical_rules),
    })
}

fn drawn(label: &str, Pen { colour: Colour(red, green, blue), width, dash }: Pen, at: Value) -> Value {
    json!({ "label": label, "stroke": format!("rgb({red} {green} {blue})"), "width": width * 0.7, "dash": dash, "at": at })
}
