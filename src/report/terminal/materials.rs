//! Materials as text.

use super::text::{BOLD, printable, wrapped};
use crate::material::{LiningMaterial, Material, j866_code};
use crate::units::Dimension::{self, *};
use crate::units::{Curve, UnitSystem, plain};

const LABEL_WIDTH: usize = 26;

/// A few lines for each.
pub(crate) fn materials(materials: &[Material], units: UnitSystem) -> String {
    let entry = |material: &Material| {
        let figures =
            figures(material, units).into_iter().filter_map(|(label, value)| Some(format!("{label} {}", value?)));
        // No-break spaces keep each figure on one line with its label.
        let figures: Vec<_> = figures.map(|figure| figure.replace(' ', "\u{a0}")).collect();
        let figures = wrapped(&figures.join("; "), 2).replace('\u{a0}', " ");
        format!("{}  {figures}  Source: {}\n", heading(material), wrapped(material.source(), 10))
    };
    materials.iter().map(entry).collect::<String>() + "`brakesim list NAME` shows one on its own.\n"
}

/// A line for each figure, with those that it lacks.
pub(crate) fn material(material: &Material, units: UnitSystem) -> String {
    let mut rows = figures(material, units);
    rows.push(("source", Some(material.source().to_owned())));
    let line = |(label, value): (&str, Option<String>)| {
        format!("  {label:LABEL_WIDTH$}{}", wrapped(value.as_deref().unwrap_or("none"), LABEL_WIDTH + 2))
    };
    heading(material) + &rows.into_iter().map(line).collect::<String>()
}

fn heading(material: &Material) -> String {
    format!("{BOLD}{}{BOLD:#} ({})\n", printable(material.name()), material.kind())
}

type Figures = Vec<(&'static str, Option<String>)>;

fn figures(material: &Material, units: UnitSystem) -> Figures {
    let solid = material.solid();
    let mut rows = match material {
        Material::Lining(lining) => lining_figures(lining, units),
        Material::Rotor(rotor) => {
            vec![("max temperature", rotor.max_temperature.map(|limit| units.show(limit, Temperature, 4)))]
        }
    };
    rows.extend([
        ("density", Some(units.show(solid.density, Density, 4))),
        ("specific heat", Some(units.show(solid.specific_heat, SpecificHeat, 4))),
        ("conductivity", Some(units.show(solid.conductivity, Conductivity, 3))),
    ]);
    rows
}

fn lining_figures(lining: &LiningMaterial, units: UnitSystem) -> Figures {
    let show = |value: Option<f64>, dimension| value.map(|value| units.show(value, dimension, 4));
    let ranged = |text: String, range: Option<[f64; 2]>, dimension| match range {
        Some([low, high]) => {
            format!(
                "{text} (range {} to {})",
                plain(units.unit(dimension).number_of(low), 4),
                units.show(high, dimension, 4)
            )
        }
        None => text,
    };
    let pressure = show(lining.limits.pressure, Pressure);
    vec![
        ("SAE J866 code", Some(String::from_iter(j866_code(&lining.friction)))),
        ("friction", Some(ranged(curve(&lining.friction, Ratio, units), lining.friction_range, Ratio))),
        ("wear rate", lining.wear_rate.as_ref().map(|rate| curve(rate, WearRate, units))),
        ("continuous temperature", show(Some(lining.continuous_temperature), Temperature)),
        ("max temperature", show(lining.limits.temperature, Temperature)),
        ("max pressure", pressure.map(|text| ranged(text, lining.pressure_range, Pressure))),
        ("max rubbing speed", show(lining.limits.rubbing_speed, RubbingSpeed)),
    ]
}

fn curve(curve: &Curve, of: Dimension, units: UnitSystem) -> String {
    let point = |(x, y)| match curve.points().len() {
        1 => units.show(y, of, 3),
        _ => format!("{} at {}", units.show(y, of, 3), units.show(x, Temperature, 4)),
    };
    curve.points().map(point).collect::<Vec<_>>().join(", ")
}
