//! The keys of a brake's optional parts.

use super::declare::*;
use crate::material::FLUID_NAMES;

const LAG: Kind = quantity(&[Time], 0.01, 1e5);

table!(CaliperKeys {
    /// Of the caliper, or of both shoes. The lining's back then heats it in place of the air. Required.
    mass: Slot = quantity(&[Mass], 1e-3, 1e5),
    /// Default: 500 J/(kg·K), for iron or steel (illustrative).
    specific_heat: Slot = quantity(&[SpecificHeat], 50.0, 10_000.0),
    /// Its area in the air, cooled at the rotor's `coefficient`. Default: twice the lining's area (illustrative).
    area: Slot = quantity(&[Area], 0.0, 1e4),
    /// The brake fluid, which must not boil: a [grade or mineral oil](materials.md#brake-fluids), or its boiling point.
    fluid: Slot = Kind::Quantity(&[Temperature], Range(kelvin(0.0), kelvin(1000.0)), &FLUID_NAMES),
    /// Which of a grade's boiling points holds. Default: wet, as after some years of use.
    fluid_state: Slot = Kind::Choice(&["wet", "dry"]),
    /// The fluid tends to this part of the way from the caliper's temperature to that of the lining's back. Default: 0.3 (illustrative).
    fluid_exposure: Slot = FRACTION,
    /// The time constant with which it does. Default: 30 s (illustrative).
    fluid_lag: Slot = LAG,
});

table!(ThermocoupleKeys {
    /// Default: lining.
    place: Slot = Kind::Choice(&["lining", "rotor"]),
    /// Below the rubbing surface. Default: 1 mm (illustrative).
    depth: Slot = quantity(&[Length], 0.0, 2.0),
    /// Its time constant. Default: none.
    lag: Slot = LAG,
    /// A limit on its reading, which counts in the verdict beside the limit on the surface.
    limit: Slot = TEMPERATURE,
});
