//! Builds a rotor's and a lining's properties from their materials and their own keys.

use super::context::Context;
use crate::input::InputError;
use crate::material::{LININGS, LiningLimits, LiningMaterial, ROTORS, RotorMaterial, Solid};
use crate::scenario::files::Files;
use crate::scenario::keys::{CaliperKeys, LiningKeys, RotorKeys};
use crate::scenario::materials::{Named, code, named, own_friction};
use crate::scenario::slot::Slot;
use crate::thermal::Variation;
use crate::units::{Curve, Dimension, kelvin};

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
    let material = named.as_ref().unwrap_or(&ROTORS[0]);
    let solid = solid([&mut keys.density, &mut keys.specific_heat, &mut keys.conductivity], &material.solid);
    let as_iron = ROTORS[0].max_temperature.filter(|_| solid.density >= LEAST_FERROUS_DENSITY);
    let limit = own(&mut keys.max_temperature, named.and_then(|material| material.max_temperature).or(as_iron));
    Ok(Rotor { solid, variation: variation(&mut keys.specific_heat, &mut keys.conductivity), limit })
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
    Ok(Lining {
        solid: solid([&mut keys.density, &mut keys.specific_heat, &mut keys.conductivity], &material.solid),
        variation: variation(&mut keys.specific_heat, &mut keys.conductivity),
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

fn variation(specific_heat: &mut Slot, conductivity: &mut Slot) -> Variation {
    let factors = |slot: &mut Slot| {
        let curve = slot.runs_over().and_then(|_| slot.curve()).filter(|curve| curve.points().len() > 1)?;
        Some(Curve::new(curve.points().map(|(temperature, value)| (temperature, value / curve.at(kelvin(20.0))))))
    };
    Variation { specific_heat: factors(specific_heat), conductivity: factors(conductivity) }
}

pub(super) fn boiling_point(keys: &mut CaliperKeys) -> Option<f64> {
    // The least dry and wet boiling points of FMVSS 116.
    let grade = keys.fluid.word().map(|grade| match grade {
        "dot3" => [205.0, 140.0],
        "dot4" => [230.0, 155.0],
        _ => [260.0, 180.0],
    });
    grade.map(|points| kelvin(points[usize::from(keys.fluid_state.word_or("wet") == "wet")])).or(keys.fluid.optional())
}

fn solid([density, specific_heat, conductivity]: [&mut Slot; 3], material: &Solid) -> Solid {
    Solid {
        density: density.or(material.density),
        specific_heat: specific_heat.cold_or(material.specific_heat),
        conductivity: conductivity.cold_or(material.conductivity),
    }
}
