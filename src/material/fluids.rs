//! Brake fluids.

use crate::units::kelvin;

/// A brake fluid's boiling points: new, and once it has taken up water.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BrakeFluid {
    pub name: &'static str,
    pub source: &'static str,
    pub dry: f64,
    pub wet: f64,
}

const fn grade(name: &'static str, dry: f64, wet: f64) -> BrakeFluid {
    BrakeFluid { name, source: "The least that FMVSS 116 allows.", dry: kelvin(dry), wet: kelvin(wet) }
}

pub(crate) const FLUIDS: [BrakeFluid; 5] = [
    grade("dot3", 205.0, 140.0),
    grade("dot4", 230.0, 155.0),
    grade("dot5", 260.0, 180.0),
    grade("dot5.1", 260.0, 180.0),
    BrakeFluid {
        source: "Canyon's service notes, as a rough figure. It takes up no water. Products differ widely.",
        ..grade("mineral-oil", 190.0, 190.0)
    },
];

pub(crate) const FLUID_NAMES: [&str; FLUIDS.len()] = {
    let (mut names, mut i) = ([""; FLUIDS.len()], 0);
    while i < names.len() {
        names[i] = FLUIDS[i].name;
        i += 1;
    }
    names
};
