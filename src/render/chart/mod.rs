//! Charts. A [`Figure`] is plain data; `layout` turns it into shapes, and `render` turns those into a PNG or an SVG.

mod figure;
mod glyph;
mod heat;
mod layout;
mod legend;
mod plot;
mod render;
mod scale;
mod shape;
mod style;
#[cfg(test)]
pub(crate) mod tests;
mod text;

pub(crate) use figure::{Axis, Bars, Figure, HeatMap, Panel, Patches, Point, Rule, Series, Shading, Ticks};
pub(crate) use style::{ALARM, Colour, DASHED, Dash, GREY, INK, Marker, NO_PASS, PAPER, Pen, blend};

#[derive(Debug, thiserror::Error)]
#[error("cannot draw a chart: {0}")]
pub(crate) struct ChartError(Box<dyn std::error::Error + Send + Sync>);

pub(crate) fn png(figure: &Figure) -> Result<Vec<u8>, ChartError> {
    render::png(&layout::page(figure)).map_err(ChartError)
}

pub(crate) fn svg(figure: &Figure) -> Result<String, ChartError> {
    render::svg(&layout::page(figure)).map_err(ChartError)
}

/// The characters that the PNG gets wrong, each once and in order: no font has them, or their script needs shaping.
pub(crate) fn missing_characters(figure: &Figure) -> String {
    let (page, mut seen) = (layout::page(figure), std::collections::BTreeSet::new());
    let characters = page.texts.iter().flat_map(|text| text.text.chars().map(|c| (c, text.font.bold)));
    characters.filter(|&(c, bold)| !glyph::is_drawable(c, bold) && seen.insert(c)).map(|(c, _)| c).collect()
}
