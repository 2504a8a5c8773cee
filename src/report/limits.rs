//! Temperatures, their limits and time, as every chart shows them.

use crate::render::chart::{Axis, Dash, GREY, INK, Panel, Pen, Rule, Series};
use crate::units::{Dimension, Unit, UnitSystem, kelvin, plain};

const LIMIT_DASH: Dash = &[18.0, 7.0];

/// Shows Celsius temperatures in the reader's units.
#[derive(Debug, Clone, Copy)]
pub(super) struct Degrees {
    unit: Unit,
    symbol: &'static str,
}

impl Degrees {
    pub fn new(units: UnitSystem) -> Self {
        Self { unit: units.unit(Dimension::Temperature), symbol: units.symbol(Dimension::Temperature) }
    }

    pub fn number(self, celsius: f64) -> f64 {
        self.unit.number_of(kelvin(celsius))
    }

    pub fn text(self, celsius: f64) -> String {
        format!("{} {}", plain(self.number(celsius), 4), self.symbol)
    }

    pub fn axis(self, name: &str) -> Axis {
        Axis::new(name, self.symbol)
    }
}

/// Black for a limit that several axles share, otherwise in the axle's colour.
pub(super) fn limit_pen(only_axle: Option<usize>) -> Pen {
    Pen { colour: only_axle.map_or(INK, |axle| Pen::nth(axle).colour), width: 1.7, dash: LIMIT_DASH }
}

/// Adds a rule for each different limit among `axles`, given as names and limits in °C, or NaN for none.
pub(super) fn add_limits(panel: &mut Panel, axles: &[(&str, f64)], degrees: Degrees) {
    const MOST_LABELS: usize = 6;
    let mut order: Vec<_> = (0..axles.len()).filter(|i| axles[*i].1.is_finite()).collect();
    order.sort_by(|a, b| axles[*a].1.total_cmp(&axles[*b].1));
    let groups: Vec<_> = order.chunk_by(|a, b| axles[*a].1 == axles[*b].1).collect();
    for group in &groups {
        let (name, limit) = axles[group[0]];
        let label = match (groups.len(), group.len()) {
            (1, _) => format!("Limit {}", degrees.text(limit)),
            (count, _) if count > MOST_LABELS => String::new(),
            (_, 1) => format!("{name} limit {}", degrees.text(limit)),
            (_, sharing) => format!("Limit {} ({sharing} axles)", degrees.text(limit)),
        };
        let pen = limit_pen((groups.len() > 1 && group.len() == 1).then_some(group[0]));
        panel.horizontal_rules.push(Rule { label, at: degrees.number(limit), pen });
    }
    if groups.len() > MOST_LABELS {
        panel.series.push(Series::line("Limits", Pen { colour: GREY, ..limit_pen(None) }, []));
    }
}

/// The seconds in a unit that suits this duration, and its symbol.
pub(super) fn time_unit(duration_s: f64) -> (f64, &'static str) {
    match duration_s {
        ..=900.0 => (1.0, "s"),
        ..=18_000.0 => (60.0, "min"),
        _ => (3600.0, "h"),
    }
}
