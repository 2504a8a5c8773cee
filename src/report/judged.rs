//! The parts beside the lining that are judged by their temperature, as every chart draws them.

use crate::simulate::{AxleSample, AxleSummary};

/// Temperatures are in °C, and none where a brake lacks the part or its limit.
pub(super) struct Part {
    pub name: &'static str,
    pub sample: fn(&AxleSample) -> Option<f64>,
    pub limit: fn(&AxleSummary) -> Option<f64>,
    /// A peak that comes after the cycle's end.
    pub parked: fn(&AxleSummary) -> Option<f64>,
}

pub(super) const PARTS: [Part; 3] = [
    Part {
        name: "Rotor surface",
        sample: |brake| Some(brake.rotor_surface_c),
        limit: |axle| axle.rotor_limit_c,
        parked: |_| None,
    },
    Part {
        name: "Fluid",
        sample: |brake| brake.fluid_c,
        limit: |axle| axle.boiling_point_c,
        parked: |axle| axle.peak_fluid_c.filter(|_| axle.fluid_peaks_parked),
    },
    Part {
        name: "Thermocouple",
        sample: |brake| brake.thermocouple_c,
        limit: |axle| axle.thermocouple_limit_c,
        parked: |_| None,
    },
];

/// What the lining's limit is held against.
pub(super) fn lining_name(axle: &AxleSummary) -> String {
    format!("{} {}", axle.name, if axle.leading_shoe.is_some() { "leading shoe" } else { "lining surface" })
}
