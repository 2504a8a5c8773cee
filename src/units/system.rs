//! The units that results are shown in.

use super::{Dimension, Unit, plain};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum UnitSystem {
    #[default]
    Si,
    Us,
}

impl UnitSystem {
    fn names(self, dimension: Dimension) -> (&'static str, &'static str) {
        match self {
            Self::Si => dimension.description().si,
            Self::Us => dimension.description().us,
        }
    }

    /// For an axis label or a sentence: `°C`.
    pub fn symbol(self, dimension: Dimension) -> &'static str {
        self.names(dimension).0
    }

    /// This reads the symbol, so keep the result when converting many values.
    pub fn unit(self, dimension: Dimension) -> Unit {
        Unit::parse(self.symbol(dimension), dimension).unwrap_or(Unit::SI)
    }

    /// A column's name with its unit: `peak_lining_c`.
    pub fn column(self, stem: &str, dimension: Dimension) -> String {
        match self.names(dimension).1 {
            "" => stem.to_owned(),
            ending => format!("{stem}_{ending}"),
        }
    }

    /// `Speed (km/h)`
    pub fn label(self, name: &str, dimension: Dimension) -> String {
        match self.symbol(dimension) {
            "" => name.to_owned(),
            symbol => format!("{name} ({symbol})"),
        }
    }

    /// A column's name for people: `peak lining (°C)`. A dotted key keeps its spelling.
    pub fn heading(self, stem: &str, dimension: Dimension) -> String {
        self.label(&if stem.contains('.') { stem.to_owned() } else { stem.replace('_', " ") }, dimension)
    }

    /// An SI value to `figures` significant figures, with its symbol: `50.4 m`.
    pub fn show(self, si: f64, dimension: Dimension, figures: usize) -> String {
        let number = plain(self.unit(dimension).number_of(si), figures);
        match self.symbol(dimension) {
            symbol @ ("" | "°") => format!("{number}{symbol}"),
            symbol => format!("{number} {symbol}"),
        }
    }
}
