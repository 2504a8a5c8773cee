//! Builds a rotor's and a lining's properties from their materials and their own keys.

use super::context::Context;
use crate::input::InputError;
use crate::material::{COLD, FLUIDS, LININGS, LiningLimits, LiningMaterial, Properties, ROTORS, RotorMaterial, Solid};
use crate::scenario::files::Files;
use crate::scenario::keys::{CaliperKeys, LiningKeys, RotorKeys};
use crate::scenario::materials::{Named, code, named, own_friction};
use crate::scenario::slot::Slot;
use crate::thermal::Variation;
use crate::units::{Curve, Dimension};

pub(super) struct Rotor {
    pub solid: Solid,
    pub variation: Variation,
    /// On its surface, if that is known.
    pub limit: Option<f64>,
}

pub(super) struct Lining {
    pub solid: Solid,
    pub variation: Variation,
    pub friction: Curve,
    pub wear_rate: Option<Curve>,
    pub limit: f64,
    pub rating: Option<f64>,
    pub limits: LiningLimits,
}

/// Lighter than this, in kg/m³, a rotor is no iron or steel.
const LEAST_FERROUS_DENSITY: f64 = 6000.0;

pub(super) fn rotor_material(keys: &mut RotorKeys, files: &Files) -> Named<RotorMaterial> {
    named(&mut keys.material, |path| files.rotor(path), &ROTORS, |material| &material.name)
}

/// Checks the lining's code too, which is as much a name as its material.
pub(super) fn lining_material(keys: &mut LiningKeys, files: &Files) -> Named<LiningMaterial> {
    code(&mut keys.code)?;
    named(&mut keys.material, |path| files.lining(path), &LININGS, |material| &material.name)
}

pub(super) fn rotor(keys: &mut RotorKeys, files: &Files) -> Result<Rotor, InputError> {
    let named = rotor_material(keys, files)?;
    let slots = [&mut keys.density, &mut keys.specific_heat, &mut keys.conductivity];
    let (solid, variation) = solid(slots, &named.as_ref().unwrap_or(&ROTORS[0]).properties);
    let as_iron = ROTORS[0].max_temperature.filter(|_| solid.density >= LEAST_FERROUS_DENSITY);
    let limit = own(&mut keys.max_temperature, named.and_then(|material| material.max_temperature).or(as_iron));
    Ok(Rotor { solid, variation, limit })
}

fn own(slot: &mut Slot, preset: Option<f64>) -> Option<f64> {
    preset.map(|value| slot.or(value)).or_else(|| slot.optional())
}

pub(super) fn lining(keys: &mut LiningKeys, context: &Context<'_>) -> Result<Lining, InputError> {
    let named = lining_material(keys, context.files)?;
    let named = named.as_ref();
    let material = named.unwrap_or(&LININGS[0]);
    let friction = own_friction(keys)?;
    let limits = named.map_or(LiningLimits::default(), |material| material.limits);
    let max_temperature = own(&mut keys.max_temperature, limits.temperature);
    // A file's limit is the user's own, as much as a key is.
    let of_file = keys.material.path().map(|_| material.continuous_temperature);
    let written = keys.continuous_temperature.optional().or(of_file);
    let (limit, rating) = match (written, context.limit) {
        (_, Some(limit)) => (written.map_or(limit, |own| own.min(limit)), None),
        // A fade test is meant to take a lining past its rating.
        (None, None) if context.is_test => {
            let rating = material.continuous_temperature;
            (max_temperature.or(material.limits.temperature).unwrap_or(rating), Some(rating))
        }
        _ => (keys.continuous_temperature.or(material.continuous_temperature), None),
    };
    let (solid, variation) =
        solid([&mut keys.density, &mut keys.specific_heat, &mut keys.conductivity], &material.properties);
    Ok(Lining {
        solid,
        variation,
        friction: keys
            .friction
            .curve_or(Dimension::Temperature, || friction.unwrap_or_else(|| material.friction.clone())),
        wear_rate: match named.and_then(|material| material.wear_rate.as_ref()) {
            Some(rate) => Some(keys.wear_rate.curve_or(Dimension::Temperature, || rate.clone())),
            None => keys.wear_rate.curve(),
        },
        limit,
        rating,
        limits: LiningLimits {
            temperature: max_temperature,
            pressure: own(&mut keys.max_pressure, limits.pressure),
            rubbing_speed: own(&mut keys.max_rubbing_speed, limits.rubbing_speed),
        },
    })
}

pub(super) fn boiling_point(keys: &mut CaliperKeys) -> Option<f64> {
    let named = keys.fluid.word().and_then(|name| FLUIDS.into_iter().find(|fluid| fluid.name == name));
    named
        .map(|fluid| if keys.fluid_state.word_or("wet") == "wet" { fluid.wet } else { fluid.dry })
        .or(keys.fluid.optional())
}

fn solid([density, specific_heat, conductivity]: [&mut Slot; 3], material: &Properties) -> (Solid, Variation) {
    let (specific_heat, heat_factors) = property(specific_heat, &material.specific_heat);
    let (conductivity, conduction_factors) = property(conductivity, &material.conductivity);
    (
        Solid { density: density.or(material.density), specific_heat, conductivity },
        Variation { specific_heat: heat_factors, conductivity: conduction_factors },
    )
}

/// Its value at 20 °C and, if it varies, the factors on that.
fn property(slot: &mut Slot, of_material: &Curve) -> (f64, Option<Curve>) {
    if of_material.points().len() == 1 && slot.runs_over().is_none() {
        return (slot.cold_or(of_material.at(COLD)), None);
    }
    let curve = slot.curve_or(Dimension::Temperature, || of_material.clone());
    let (cold, varies) = (curve.at(COLD), curve.points().len() > 1);
    (cold, varies.then(|| curve.scaled(1.0 / cold)))
}
