//! The list of built-in linings, and those that come from handbooks. The first is the default.
//!
//! Where a source gives a range of friction or of permitted pressure, a preset takes its low end.

use std::sync::{Arc, LazyLock};

use super::classes::{railway_blocks, road_and_track};
use super::{LiningLimits, LiningMaterial, MM3_PER_MJ, Solid, over_celsius};
use crate::units::{Curve, kelvin};

const JUVINALL: &str = "Juvinall and Marshek, Fundamentals of Machine Component Design, chapter 18";
const HANDBOOK: &str = "The Tribology Handbook";

const fn solid(density: f64, specific_heat: f64, conductivity: f64) -> Solid {
    Solid { density, specific_heat, conductivity }
}

const IRON: Solid = solid(7200.0, 500.0, 50.0);
const MOULDED: Solid = solid(2100.0, 1030.0, 0.87);
const WOVEN: Solid = solid(1600.0, 1250.0, 0.8);
const SINTERED: Solid = solid(6000.0, 420.0, 16.0);
const CORK: Solid = solid(200.0, 1800.0, 0.05);
const WOOD: Solid = solid(700.0, 1600.0, 0.16);

pub(crate) static LININGS: LazyLock<Vec<Arc<LiningMaterial>>> = LazyLock::new(|| {
    let vehicles = [moulded_organic()].into_iter().chain(road_and_track()).chain(railway_blocks()).chain(pads());
    vehicles.chain(dry()).chain(in_oil()).map(Arc::new).collect()
});

/// A row of a handbook: the ranges of friction and of permitted pressure in kPa, then the continuous and the
/// greatest temperature in °C.
type Row = ([f64; 2], [f64; 2], [f64; 2]);

fn lining(name: &str, solid: Solid, (friction, kpa, celsius): Row, source: String) -> LiningMaterial {
    let range = |[low, high]: [f64; 2]| (low < high).then_some([low, high]);
    let pressure = kpa.map(|kpa| kpa * 1e3);
    LiningMaterial {
        name: name.into(),
        source,
        properties: solid.into(),
        friction: Curve::constant(friction[0]),
        friction_range: range(friction),
        pressure_range: range(pressure),
        wear_rate: None,
        continuous_temperature: kelvin(celsius[0]),
        limits: LiningLimits {
            temperature: Some(kelvin(celsius[1])),
            pressure: Some(pressure[0]),
            rubbing_speed: None,
        },
    }
}

fn up_to_18_m_s(mut lining: LiningMaterial) -> LiningMaterial {
    lining.limits.rubbing_speed = Some(18.0);
    lining
}

fn moulded_organic() -> LiningMaterial {
    let source = format!(
        "Thermal properties and maximum temperature: Trimat MR 8728 data sheet. Pressure and range of friction: \
         {JUVINALL}. Illustrative: the friction and wear curves, the rubbing speed, and the 200 °C limit for long \
         life (that sheet allows 250 °C)."
    );
    LiningMaterial {
        friction: over_celsius(&[(20.0, 0.38), (200.0, 0.39), (400.0, 0.22)], 1.0),
        wear_rate: Some(over_celsius(&[(100.0, 25.0), (200.0, 45.0), (400.0, 400.0)], MM3_PER_MJ)),
        ..up_to_18_m_s(lining("moulded-organic", MOULDED, ([0.25, 0.45], [1030.0, 2070.0], [200.0, 350.0]), source))
    }
}

fn pads() -> [LiningMaterial; 3] {
    let pad = |name, solid, friction, row: &str, thermal: &str| {
        let source = format!("Friction, pressure and temperatures: {HANDBOOK}, table 8.10, {row} pads. {thermal}");
        lining(name, solid, ([friction; 2], [5500.0; 2], [300.0, 650.0]), source)
    };
    let illustrative = "Illustrative: the thermal properties.";
    [
        pad("semi-metallic-pad", solid(2800.0, 900.0, 3.0), 0.32, "resin-based", illustrative),
        pad("sintered-pad", SINTERED, 0.30, "sintered", "Thermal properties: its table 7.5."),
        pad("metallic-pad", solid(4700.0, 500.0, 34.3), 0.30, "sintered", illustrative),
    ]
}

fn dry() -> [LiningMaterial; 7] {
    let all = |rest: &str| format!("Friction, pressure and temperatures: {JUVINALL}. {rest}");
    let illustrative = || all("Illustrative: the thermal properties.");
    let moulded = all("Thermal properties: Trimat MR 8728 data sheet. Illustrative: the rubbing speed.");
    let woven = format!(
        "Friction and pressure: {JUVINALL}. Temperatures and thermal properties: {HANDBOOK}, tables 7.4 and 7.5."
    );
    let sintered = format!(
        "Friction, pressure and continuous temperature: {JUVINALL}. Maximum temperature and thermal properties: \
         {HANDBOOK}, tables 7.4 and 7.5."
    );
    let asbestos = "For assessing old equipment only. Pressure limit and maximum temperature: RoyMech, clutch and \
                    brake materials. Illustrative: all else.";
    [
        up_to_18_m_s(lining("moulded", MOULDED, ([0.25, 0.45], [1030.0, 2070.0], [204.0, 260.0]), moulded)),
        lining("woven", WOVEN, ([0.25, 0.45], [345.0, 690.0], [150.0, 250.0]), woven),
        lining("sintered-metal", SINTERED, ([0.15, 0.45], [1030.0, 2070.0], [232.0, 500.0]), sintered),
        lining("cork", CORK, ([0.30, 0.50], [55.0, 95.0], [82.0; 2]), illustrative()),
        lining("wood", WOOD, ([0.20, 0.30], [345.0, 620.0], [93.0; 2]), illustrative()),
        lining("cast-iron", IRON, ([0.15, 0.25], [690.0, 1720.0], [260.0; 2]), illustrative()),
        lining("moulded-asbestos", MOULDED, ([0.35, 0.41], [1000.0, 2070.0], [200.0, 250.0]), asbestos.into()),
    ]
}

fn in_oil() -> [LiningMaterial; 9] {
    // The oil, not the lining, sets these.
    const OIL: [f64; 2] = [120.0, 150.0];
    const FACING: [f64; 2] = [700.0, 1750.0];
    let facing = |name, solid, friction| {
        let source = format!("Friction: {JUVINALL}. Pressure: {HANDBOOK}, table 7.4. Illustrative: all else.");
        lining(name, solid, (friction, FACING, OIL), source)
    };
    let as_dry = |name, solid, row| {
        lining(name, solid, row, format!("Friction, and the pressure when dry: {JUVINALL}. Illustrative: all else."))
    };
    let illustrative = |name, friction| lining(name, MOULDED, (friction, FACING, OIL), "Illustrative.".into());
    [
        facing("moulded-in-oil", MOULDED, [0.06, 0.09]),
        facing("woven-in-oil", WOVEN, [0.08, 0.10]),
        facing("paper-in-oil", solid(900.0, 1600.0, 0.2), [0.10, 0.14]),
        as_dry("sintered-metal-in-oil", SINTERED, ([0.05, 0.08], [1030.0, 2070.0], OIL)),
        as_dry("cork-in-oil", CORK, ([0.15, 0.25], [55.0, 95.0], [82.0; 2])),
        as_dry("wood-in-oil", WOOD, ([0.12, 0.16], [345.0, 620.0], [93.0; 2])),
        as_dry("cast-iron-in-oil", IRON, ([0.03, 0.06], [690.0, 1720.0], OIL)),
        illustrative("graphite-in-oil", [0.10, 0.14]),
        illustrative("moulded-asbestos-in-oil", [0.06; 2]),
    ]
}
