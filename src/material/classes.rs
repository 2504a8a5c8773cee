//! Linings that stand for a class of product in one use, each with fade, wear and limits.
//!
//! The limits are for the peak of the rubbing surface and the peak pressure, so they lie above a handbook's. Each
//! friction curve reaches the maximum temperature.

use super::rotors::{CARBON, CARBON_LIMIT, carbon, grey_iron};
use super::{LiningLimits, LiningMaterial, MM3_PER_MJ, Properties, Solid, over_celsius};
use crate::units::kelvin;

/// In °C, mm³/MJ, MPa and m/s.
struct Class<'a> {
    name: &'a str,
    source: &'a str,
    properties: Properties,
    friction: &'a [(f64, f64)],
    wear_rate: &'a [(f64, f64)],
    /// The continuous, then the maximum.
    temperatures: [f64; 2],
    pressure: f64,
    rubbing_speed: f64,
}

impl From<Class<'_>> for LiningMaterial {
    fn from(class: Class<'_>) -> Self {
        let [continuous, maximum] = class.temperatures.map(kelvin);
        Self {
            name: class.name.into(),
            source: class.source.into(),
            properties: class.properties,
            friction: over_celsius(class.friction, 1.0),
            friction_range: None,
            pressure_range: None,
            wear_rate: Some(over_celsius(class.wear_rate, MM3_PER_MJ)),
            continuous_temperature: continuous,
            limits: LiningLimits {
                temperature: Some(maximum),
                pressure: Some(class.pressure * 1e6),
                rubbing_speed: Some(class.rubbing_speed),
            },
        }
    }
}

fn constant(density: f64, specific_heat: f64, conductivity: f64) -> Properties {
    Solid { density, specific_heat, conductivity }.into()
}

pub(super) fn road_and_track() -> [LiningMaterial; 4] {
    [
        Class {
            name: "road-pad",
            source: "A car's original pad. Wear to 350 °C: fitted to a model's input in IJPHM article 3064, \
                     second-hand. Illustrative: all else.",
            properties: constant(2600.0, 1000.0, 1.8),
            friction: &[(20.0, 0.39), (350.0, 0.40), (550.0, 0.32), (750.0, 0.22)],
            wear_rate: &[(100.0, 20.0), (350.0, 55.0), (550.0, 250.0), (750.0, 1000.0)],
            temperatures: [450.0, 750.0],
            pressure: 10.0,
            rubbing_speed: 35.0,
        },
        Class {
            name: "racing-pad",
            source: "Friction to 650 °C: amid student teams' readings of makers' graphs for four pads (RIT Racing and \
                     SDM), second-hand; one of the four fades from 500 °C. Illustrative: all else.",
            properties: constant(3000.0, 850.0, 4.0),
            friction: &[(20.0, 0.45), (200.0, 0.51), (500.0, 0.51), (650.0, 0.46), (850.0, 0.30)],
            wear_rate: &[(100.0, 60.0), (500.0, 100.0), (650.0, 250.0), (850.0, 1000.0)],
            temperatures: [650.0, 850.0],
            pressure: 15.0,
            rubbing_speed: 50.0,
        },
        Class {
            name: "truck-lining",
            source: "For drums. Continuous temperature: the 500 °F of the Grade Severity Rating System, second-hand. \
                     Illustrative: all else.",
            properties: constant(2100.0, 1030.0, 0.9),
            friction: &[(20.0, 0.38), (250.0, 0.38), (350.0, 0.31), (500.0, 0.18)],
            wear_rate: &[(100.0, 25.0), (250.0, 50.0), (350.0, 150.0), (500.0, 700.0)],
            temperatures: [260.0, 500.0],
            pressure: 4.0,
            rubbing_speed: 25.0,
        },
        Class {
            name: "carbon-carbon",
            source: &format!(
                "For aircraft and race cars. {CARBON} Continuous temperature: what those discs reach, by the same \
                 notes. Illustrative: all else. The friction is an aircraft's; racing grades reach about 0.6."
            ),
            properties: carbon(),
            friction: &[(20.0, 0.27), (400.0, 0.33), (1000.0, 0.33), (CARBON_LIMIT, 0.24)],
            // Carbon wears fast when cold, and burns when hot.
            wear_rate: &[(20.0, 200.0), (300.0, 100.0), (700.0, 150.0), (CARBON_LIMIT, 2000.0)],
            temperatures: [1000.0, CARBON_LIMIT],
            pressure: 10.0,
            rubbing_speed: 60.0,
        },
    ]
    .map(Into::into)
}

pub(super) fn railway_blocks() -> [LiningMaterial; 3] {
    const SUMMARY: &str = "a summary of UIC 541-4 by railwaynews.net, second-hand";
    let like_iron = format!("Friction: set below the 0.15 of {SUMMARY}, since it falls with speed and force.");
    // 160 km/h at the tread.
    let rubbing_speed = 45.0;
    [
        Class {
            name: "cast-iron-block",
            source: &format!("{like_iron} Thermal properties: those of grey-iron. Illustrative: all else."),
            properties: grey_iron(),
            friction: &[(20.0, 0.12), (400.0, 0.12), (900.0, 0.07)],
            wear_rate: &[(100.0, 400.0), (500.0, 800.0), (900.0, 4000.0)],
            temperatures: [600.0, 900.0],
            pressure: 3.0,
            rubbing_speed,
        },
        Class {
            name: "composite-block",
            source: &format!("Type K, organic. Friction when cool: {SUMMARY}. Illustrative: all else."),
            properties: constant(2100.0, 1100.0, 1.5),
            friction: &[(20.0, 0.25), (300.0, 0.25), (700.0, 0.16)],
            wear_rate: &[(100.0, 80.0), (400.0, 200.0), (700.0, 1500.0)],
            temperatures: [500.0, 700.0],
            pressure: 2.0,
            rubbing_speed,
        },
        Class {
            name: "ll-block",
            source: &format!("Type LL, organic, made to replace cast iron. {like_iron} Illustrative: all else."),
            properties: constant(2300.0, 1000.0, 2.5),
            friction: &[(20.0, 0.12), (300.0, 0.12), (700.0, 0.08)],
            wear_rate: &[(100.0, 120.0), (400.0, 300.0), (700.0, 2000.0)],
            temperatures: [500.0, 700.0],
            pressure: 3.0,
            rubbing_speed,
        },
    ]
    .map(Into::into)
}
