//! The built-in rotor materials. The first is the default.
//!
//! Each point of a curve costs solver time, so the curves have few.

use std::sync::{Arc, LazyLock};

use super::{Properties, RotorMaterial, Solid, over_celsius};
use crate::units::kelvin;

const DATA_BOOK: &str = "Heat and Mass Transfer Data Book, properties of metals";

/// The lowest limit of any rotor preset.
pub(crate) const LIGHT_ALLOY_LIMIT: f64 = kelvin(300.0);

/// Just under the temperature at which pearlite turns to austenite.
const FERROUS_LIMIT: f64 = kelvin(700.0);

pub(crate) static ROTORS: LazyLock<Vec<Arc<RotorMaterial>>> = LazyLock::new(|| {
    let rotor = |name: &str, properties, limit, source: &str| {
        Arc::new(RotorMaterial { name: name.into(), source: source.into(), properties, max_temperature: Some(limit) })
    };
    vec![
        rotor(
            "grey-iron",
            grey_iron(),
            FERROUS_LIMIT,
            "Specific heat: fitted to a figure of IJPHM article 3064, second-hand. Illustrative: all else.",
        ),
        rotor(
            "steel",
            // The peak at 735 °C is left out. It holds more heat than the level kept from 600 °C adds up to melting.
            varying(
                7801.0,
                &[(20.0, 440.0), (150.0, 511.0), (450.0, 626.0), (600.0, 750.0)],
                &[(20.0, 43.3), (800.0, 27.3)],
            ),
            FERROUS_LIMIT,
            &format!(
                "Density, and conductivity at 20 °C: {DATA_BOOK}, 1 % carbon steel. Specific heat to 600 °C, and \
                 conductivity at 800 °C: fitted to EN 1993-1-2, second-hand. Illustrative: the maximum temperature."
            ),
        ),
        rotor(
            "stainless-steel",
            varying(7800.0, &[(20.0, 460.0), (400.0, 600.0), (600.0, 750.0)], &[(100.0, 24.9), (500.0, 28.7)]),
            // A hardened disc tempers and softens.
            kelvin(600.0),
            "Martensitic. Density, conductivity, and specific heat at 20 °C: MatWeb, AISI 410, second-hand. \
             Illustrative: the rise in specific heat, and the maximum temperature.",
        ),
        rotor(
            "aluminium",
            Solid { density: 2790.0, specific_heat: 883.0, conductivity: 168.0 }.into(),
            LIGHT_ALLOY_LIMIT,
            &format!("{DATA_BOOK}: cast alloy 195 at 27 °C. Illustrative: the maximum temperature."),
        ),
        rotor(
            "carbon-ceramic",
            varying(2300.0, &[(20.0, 720.0), (300.0, 1150.0), (800.0, 1400.0)], &[(20.0, 40.0), (800.0, 25.0)]),
            kelvin(900.0),
            "Illustrative: carbon fibre in silicon carbide.",
        ),
        rotor("carbon-carbon", carbon(), kelvin(CARBON_LIMIT), &format!("{CARBON} Illustrative: all else.")),
    ]
});

pub(super) fn grey_iron() -> Properties {
    varying(7200.0, &[(20.0, 460.0), (400.0, 590.0), (600.0, 720.0)], &[(20.0, 50.0), (700.0, 38.0)])
}

/// In °C.
pub(super) const CARBON_LIMIT: f64 = 1500.0;

pub(super) const CARBON: &str = "Density: Brembo's notes on its Formula 1 discs. Specific heat: Butland and Maddison's \
                                 law for graphite, second-hand from the MOOSE library.";

/// The conductivity is that across the fibres, the way that the heat enters.
pub(super) fn carbon() -> Properties {
    let specific_heat = [(20.0, 690.0), (300.0, 1350.0), (600.0, 1680.0), (1100.0, 1900.0)];
    varying(1700.0, &specific_heat, &[(20.0, 40.0), (1000.0, 25.0)])
}

fn varying(density: f64, specific_heat: &[(f64, f64)], conductivity: &[(f64, f64)]) -> Properties {
    Properties {
        density,
        specific_heat: over_celsius(specific_heat, 1.0),
        conductivity: over_celsius(conductivity, 1.0),
    }
}
