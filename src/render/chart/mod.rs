//! Charts. A [`Figure`] is plain data; `layout` turns it into shapes, and `render` turns those into a PNG or an SVG.

mod figure;
mod heat;
mod layout;
mod plot;
mod render;
mod scale;
mod shape;
mod style;
#[cfg(test)]
pub(crate) mod tests;
mod text;

pub(crate) use figure::{Axis, Bars, Figure, HeatMap, Panel, Point, Rule, Series, Shading, Ticks};
pub(crate) use render::ChartError;
pub(crate) use style::{ALARM, Colour, DASHED, Dash, GREY, INK, Marker, NO_PASS, PAPER, Pen, blend};

pub(crate) fn png(figure: &Figure) -> Result<Vec<u8>, ChartError> {
    text::load_fonts()?;
    render::png(&layout::page(figure))
}

pub(crate) fn svg(figure: &Figure) -> Result<String, ChartError> {
    text::load_fonts()?;
    render::svg(&layout::page(figure))
}
