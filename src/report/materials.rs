//! Materials as JSON, always in SI.

use serde_json::{Value, json};

use crate::material::{Material, j866_code};
use crate::units::{Curve, celsius, rounded};

pub(crate) fn materials_json(materials: &[Material]) -> Value {
    json!({
        "format": super::json::FORMAT,
        "brakesim": env!("CARGO_PKG_VERSION"),
        "materials": materials.iter().map(material).collect::<Vec<_>>(),
    })
}

fn material(material: &Material) -> Value {
    let solid = material.solid();
    let mut value = json!({
        "name": material.name(),
        "kind": material.kind(),
        "source": material.source(),
        "density_kg_m3": solid.density,
        "specific_heat_j_kg_k": solid.specific_heat,
        "conductivity_w_m_k": solid.conductivity,
    });
    if let Material::Rotor(rotor) = material {
        value["max_temperature_c"] = json!(rotor.max_temperature.map(degrees));
    }
    if let Material::Lining(lining) = material {
        value["code"] = String::from_iter(j866_code(&lining.friction)).into();
        value["friction"] = curve(&lining.friction, 1.0);
        value["friction_range"] = json!(lining.friction_range);
        value["wear_rate_mm3_mj"] = json!(lining.wear_rate.as_ref().map(|rate| curve(rate, 1e15)));
        value["continuous_temperature_c"] = json!(degrees(lining.continuous_temperature));
        value["max_temperature_c"] = json!(lining.limits.temperature.map(degrees));
        value["max_pressure_pa"] = json!(lining.limits.pressure);
        value["pressure_range_pa"] = json!(lining.pressure_range);
        value["max_rubbing_speed_m_s"] = json!(lining.limits.rubbing_speed);
    }
    value
}

fn degrees(kelvin: f64) -> f64 {
    rounded(celsius(kelvin), 10)
}

/// As in a scenario: one value, or pairs of °C and a value.
fn curve(curve: &Curve, scale: f64) -> Value {
    let points: Vec<_> = curve.points().map(|(x, y)| [degrees(x), rounded(y * scale, 10)]).collect();
    if let [[_, value]] = points[..] { json!(value) } else { json!(points) }
}
