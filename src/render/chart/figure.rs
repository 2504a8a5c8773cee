//! What a chart shows, in the data's own units. An empty label is never drawn.

use ndarray::Array2;

use super::style::{Colour, Marker, Pen};
use crate::render::Tone;

pub(crate) type Point = (f64, f64);

#[derive(Debug, Clone, Default)]
pub(crate) struct Figure {
    pub title: String,
    pub subtitle: String,
    /// From top to bottom.
    pub panels: Vec<Panel>,
    /// Whether all panels have one x range, labelled under the last.
    pub shared_x: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Panel {
    pub x: Axis,
    pub y: Axis,
    /// Of the plotting area, in pixels.
    pub height: f64,
    /// Later ones are drawn on top.
    pub series: Vec<Series>,
    /// Labelled to the right of the panel.
    pub horizontal_rules: Vec<Rule>,
    /// Labelled above the panel.
    pub vertical_rules: Vec<Rule>,
    pub shadings: Vec<Shading>,
    pub bars: Vec<Bars>,
    pub heat_map: Option<HeatMap>,
    /// A panel with any is a drawing: it shrinks one way until both axes have the same scale.
    pub patches: Vec<Patches>,
}

impl Panel {
    pub fn new(x: Axis, y: Axis, height: f64) -> Self {
        Self { x, y, height, ..Self::default() }
    }
}

/// Its range holds all the panel's data.
#[derive(Debug, Clone, Default)]
pub(crate) struct Axis {
    pub label: String,
    pub ticks: Ticks,
    /// Further values that the range must hold, such as zero.
    pub include: Vec<f64>,
}

impl Axis {
    /// `Speed (km/h)`, or the name alone if `symbol` is empty.
    pub fn new(name: &str, symbol: &str) -> Self {
        let label = if symbol.is_empty() { name.to_owned() } else { format!("{name} ({symbol})") };
        Self { label, ..Self::default() }
    }

    pub fn including(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        self.include.extend(values);
        self
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) enum Ticks {
    #[default]
    Round,
    Whole,
    /// At 0, 1, 2 and so on.
    Named(Vec<String>),
}

/// A point that is not finite leaves a gap. A series without points is a key in the legend.
#[derive(Debug, Clone)]
pub(crate) struct Series {
    pub label: String,
    pub points: Vec<Point>,
    pub pen: Pen,
    pub joined: bool,
    pub marker: Option<Marker>,
    /// In an image's legend. A page names every line.
    pub listed: bool,
}

impl Series {
    /// More markers than this run together.
    pub const MOST_MARKERS: usize = 60;

    pub fn line(label: impl Into<String>, pen: Pen, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            label: label.into(),
            points: points.into_iter().collect(),
            pen,
            joined: true,
            marker: None,
            listed: true,
        }
    }

    pub fn markers(label: impl Into<String>, marker: Marker, colour: Colour, points: Vec<Point>) -> Self {
        Self { joined: false, marker: Some(marker), ..Self::line(label, Pen::solid(colour, 2.4), points) }
    }

    /// With a dot on each point, if they are few enough to tell apart.
    pub fn dotted(self) -> Self {
        Self { marker: (self.points.len() <= Self::MOST_MARKERS).then_some(Marker::Dot), ..self }
    }
}

/// Horizontal bars from x = 0 to each of `ends`.
#[derive(Debug, Clone)]
pub(crate) struct Bars {
    pub label: String,
    pub colour: Colour,
    /// In the units of y.
    pub thickness: f64,
    pub ends: Vec<Point>,
}

/// Filled rectangles, each by its lower left and its upper right corner. The axes must `include` them.
#[derive(Debug, Clone)]
pub(crate) struct Patches {
    pub label: String,
    pub colour: Colour,
    pub corners: Vec<[Point; 2]>,
}

/// A reference line across a panel.
#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub label: String,
    pub at: f64,
    pub pen: Pen,
}

/// Spans of x, each visible however narrow.
#[derive(Debug, Clone)]
pub(crate) struct Shading {
    pub label: String,
    pub colour: Colour,
    pub spans: Vec<(f64, f64)>,
}

/// Cells coloured by their margin, indexed `[x, y]`, with the failing ones hatched and fenced off from those that pass.
#[derive(Debug, Clone)]
pub(crate) struct HeatMap {
    /// Rising, and one more than the cells.
    pub x_edges: Vec<f64>,
    pub y_edges: Vec<f64>,
    pub values: Array2<f64>,
    pub outcomes: Array2<Tone>,
    /// The value at which red turns to blue.
    pub needed: f64,
    /// The colour bar's axis.
    pub bar: Axis,
}
