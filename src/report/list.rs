//! `list`: materials, fluids, standard tests and templates.

use serde_json::{Value, json};

use super::stamp::versioned;
use crate::material::{BrakeFluid, COLD, LiningMaterial, Material, j866_code};
use crate::render::{Block, Cell, Document};
use crate::units::Dimension::{self, *};
use crate::units::{Curve, UnitSystem, celsius, plain, rounded};

/// Each one's name and title.
pub(crate) type Titles = Vec<(String, String)>;

/// One material alone has a line for each figure, with those that it lacks.
pub(crate) fn document<'a>(
    materials: &[Material],
    fluids: &[BrakeFluid],
    [procedures, templates]: [Titles; 2],
    units: UnitSystem,
) -> Document<'a> {
    let summary = versioned(json!({ "materials": materials.iter().map(summary).collect::<Value>() }));
    let mut document = Document { summary, ..Document::default() };
    let alone = materials.windows(2).all(|pair| pair[0].name() == pair[1].name());
    for material in materials {
        let (figures, source) = (figures(material, units).into_iter(), material.source());
        let rows = if alone {
            let rows = figures.map(|(label, value)| Cell::row([label, value.as_deref().unwrap_or("none")]));
            rows.chain([Cell::row(["source", source])]).collect()
        } else {
            // No-break spaces keep each figure on one line with its label. A curve may break between its points.
            let joined = |text: String| text.replace(' ', "\u{a0}").replace(",\u{a0}", ", ");
            let known = figures.filter_map(|(label, value)| Some(joined(format!("{label} {}", value?))));
            [known.collect::<Vec<_>>().join("; "), format!("Source: {source}")].map(|text| Cell::row([text])).into()
        };
        document.heading(format!("{} ({})", material.name(), material.kind()));
        document.add(Block::Facts(rows));
    }
    if !fluids.is_empty() {
        document.summary["fluids"] = fluids.iter().map(fluid_summary).collect();
        document.heading("Brake fluids");
        document
            .add(Block::Facts(fluids.iter().map(|fluid| Cell::row([fluid.name, &boiling(fluid, units)])).collect()));
    }
    (!alone).then(|| document.say("`brakesim list NAME` shows one on its own."));
    let to_test = "To run one, write procedure = \"ID\" under [cycle]. To edit one: brakesim new --procedure ID";
    for (key, heading, titles, advice) in [
        ("procedures", "Standard tests", procedures, to_test),
        ("templates", "Templates", templates, "To start from one: brakesim new FILE --template NAME"),
    ] {
        if !titles.is_empty() {
            document.summary[key] = titles.iter().map(|(id, title)| json!({ "id": id, "title": title })).collect();
            document.heading(heading);
            document.add(Block::Facts(titles.iter().map(|(id, title)| Cell::row([id, title])).collect()));
            document.say(advice);
        }
    }
    document
}

type Figures = Vec<(&'static str, Option<String>)>;

fn figures(material: &Material, units: UnitSystem) -> Figures {
    let properties = material.properties();
    let mut rows = match material {
        Material::Lining(lining) => lining_figures(lining, units),
        Material::Rotor(rotor) => {
            vec![("max temperature", rotor.max_temperature.map(|limit| units.show(limit, Temperature, 4)))]
        }
    };
    rows.extend([
        ("density", Some(units.show(properties.density, Density, 4))),
        ("specific heat", Some(curve(&properties.specific_heat, SpecificHeat, 4, units))),
        ("conductivity", Some(curve(&properties.conductivity, Conductivity, 3, units))),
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
    let friction = ranged(curve(&lining.friction, Ratio, 3, units), lining.friction_range, Ratio);
    let pressure = show(lining.limits.pressure, Pressure);
    vec![
        ("SAE J866 code", Some(String::from_iter(j866_code(&lining.friction)))),
        ("friction", Some(friction + if varies(&lining.friction) { "" } else { ", fade not modelled" })),
        ("wear rate", lining.wear_rate.as_ref().map(|rate| curve(rate, WearRate, 3, units))),
        ("continuous temperature", show(Some(lining.continuous_temperature), Temperature)),
        ("max temperature", show(lining.limits.temperature, Temperature)),
        ("max pressure", pressure.map(|text| ranged(text, lining.pressure_range, Pressure))),
        ("max rubbing speed", show(lining.limits.rubbing_speed, RubbingSpeed)),
    ]
}

fn boiling(fluid: &BrakeFluid, units: UnitSystem) -> String {
    let [dry, wet] = [fluid.dry, fluid.wet].map(|point| units.show(point, Temperature, 4));
    format!("Boils at {dry} dry and {wet} wet. {}", fluid.source)
}

fn varies(curve: &Curve) -> bool {
    curve.points().len() > 1
}

fn curve(curve: &Curve, of: Dimension, digits: usize, units: UnitSystem) -> String {
    let point = |(x, y)| match curve.points().len() {
        1 => units.show(y, of, digits),
        _ => format!("{} at {}", units.show(y, of, digits), units.show(x, Temperature, 4)),
    };
    curve.points().map(point).collect::<Vec<_>>().join(", ")
}

fn summary(material: &Material) -> Value {
    let properties = material.properties();
    let mut value = json!({
        "name": material.name(),
        "kind": material.kind(),
        "source": material.source(),
        "density_kg_m3": properties.density,
        "specific_heat_j_kg_k": properties.specific_heat.at(COLD),
        "conductivity_w_m_k": properties.conductivity.at(COLD),
        "specific_heat_curve_j_kg_k": varies(&properties.specific_heat).then(|| pairs(&properties.specific_heat, 1.0)),
        "conductivity_curve_w_m_k": varies(&properties.conductivity).then(|| pairs(&properties.conductivity, 1.0)),
    });
    if let Material::Rotor(rotor) = material {
        value["max_temperature_c"] = json!(rotor.max_temperature.map(degrees));
    }
    if let Material::Lining(lining) = material {
        value["code"] = String::from_iter(j866_code(&lining.friction)).into();
        value["friction"] = pairs(&lining.friction, 1.0);
        value["fade_modelled"] = varies(&lining.friction).into();
        value["friction_range"] = json!(lining.friction_range);
        value["wear_rate_mm3_mj"] = json!(lining.wear_rate.as_ref().map(|rate| pairs(rate, 1e15)));
        value["continuous_temperature_c"] = json!(degrees(lining.continuous_temperature));
        value["max_temperature_c"] = json!(lining.limits.temperature.map(degrees));
        value["max_pressure_pa"] = json!(lining.limits.pressure);
        value["pressure_range_pa"] = json!(lining.pressure_range);
        value["max_rubbing_speed_m_s"] = json!(lining.limits.rubbing_speed);
    }
    value
}

fn fluid_summary(fluid: &BrakeFluid) -> Value {
    json!({
        "name": fluid.name,
        "source": fluid.source,
        "dry_boiling_point_c": degrees(fluid.dry),
        "wet_boiling_point_c": degrees(fluid.wet),
    })
}

fn degrees(kelvin: f64) -> f64 {
    rounded(celsius(kelvin), 10)
}

/// As in a scenario: one value, or pairs of °C and a value.
fn pairs(curve: &Curve, scale: f64) -> Value {
    let points: Vec<_> = curve.points().map(|(x, y)| [degrees(x), rounded(y * scale, 10)]).collect();
    if let [[_, value]] = points[..] { json!(value) } else { json!(points) }
}
