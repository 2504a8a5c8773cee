//! The figures of a summary that the workbook and `compare` list.

use super::columns::Figure;
use crate::simulate::{AxleSummary, Summary};
use crate::units::Dimension::{self, *};
use crate::units::kelvin;

pub(super) const OF_AXLE: [Figure<AxleSummary>; 20] = [
    ("brakes", Ratio, |axle| Some(axle.brakes.into())),
    ("peak_lining", Temperature, |axle| Some(kelvin(axle.peak_lining_c))),
    ("judged", Temperature, |axle| Some(kelvin(axle.judged_c))),
    ("continuous_rating", Temperature, |axle| axle.rating_c.map(kelvin)),
    ("limit", Temperature, |axle| Some(kelvin(axle.limit_c))),
    ("margin", TemperatureRise, |axle| Some(axle.margin_k)),
    ("time_above_limit", Time, |axle| Some(axle.time_above_limit_s)),
    ("peak_leading_shoe", Temperature, |axle| axle.leading_shoe.map(|shoe| kelvin(shoe.peak_lining_c))),
    ("peak_rotor", Temperature, |axle| Some(kelvin(axle.peak_rotor_c))),
    ("peak_rotor_surface", Temperature, |axle| Some(kelvin(axle.peak_rotor_surface_c))),
    ("final_rotor", Temperature, |axle| Some(kelvin(axle.final_rotor_c))),
    ("peak_thermocouple", Temperature, |axle| axle.peak_thermocouple_c.map(kelvin)),
    ("peak_caliper", Temperature, |axle| axle.peak_caliper_c.map(kelvin)),
    ("peak_fluid", Temperature, |axle| axle.peak_fluid_c.map(kelvin)),
    ("estimated_stress", Stress, |axle| axle.estimated_stress_pa),
    ("peak_stroke", Length, |axle| axle.peak_stroke_m),
    ("energy", Energy, |axle| Some(axle.energy_j)),
    ("lowest_friction", Ratio, |axle| Some(axle.lowest_friction)),
    ("wear", Length, |axle| axle.life_cycles.map(|_| axle.wear_mm / 1e3)),
    ("life_cycles", Ratio, |axle| axle.life_cycles),
];

/// Of the whole cycle: each one's stem, dimension and SI value.
pub(super) fn totals(summary: &Summary) -> Vec<(&'static str, Dimension, f64)> {
    let (travel, radius) = summary.shaft_radius_m.filter(|_| !summary.travels).map_or((Distance, 1.0), |r| (Turns, r));
    vec![
        ("stops", Ratio, summary.stops as f64),
        ("duration", Time, summary.duration_s),
        ("distance", travel, summary.distance_m / radius),
        ("first_stop", travel, summary.first_stop_m / radius),
        ("longest_stop", travel, summary.longest_stop_m / radius),
    ]
}
