//! The keys of a rotor's cooling.

use super::declare::*;

table!(CoolingKeys {
    /// The rotor's area in the air. Default: a drum's outside, or a solid disc's swept faces; a vented
    /// disc has more, unless its `correlation` adds the passages.
    area: Slot = quantity(&[Area], 0.0, 1e4),
    /// Of convection, over the speed. Default (illustrative), at 0, 50 and 130 km/h: 9, 35 and
    /// 65 W/(m²·K) for a drum; 10, 42 and 85 for a disc.
    coefficient: Slot = Kind::Curve { over: &[Speed, AngularSpeed], of: HeatTransfer, range: Range(0.0, 1e6) },
    /// In place of `coefficient`: works it out from the rotor's size, the speed and the air's density.
    correlation: Slot = Kind::Choice(&["solid-disc", "vented-disc", "drum"]),
    /// How many radial vanes a `vented-disc` has. Required for one.
    vanes: Slot = Kind::Count(Range(3.0, 1000.0)),
    /// Of one vane. Required for a `vented-disc`.
    vane_thickness: Slot = SIZE,
    /// The gap between the two plates. Required for a `vented-disc`.
    vane_height: Slot = SIZE,
    /// In place of `coefficient`: the measured time in which the rise above the air falls to 37 %, over the speed.
    /// It includes every loss, so `emissivity` and `lining.back_coefficient` then default to 0.
    time_constant: Slot = Kind::Curve { over: &[Speed, AngularSpeed], of: Time, range: Range(1.0, 1e7) },
    /// Multiplies the coefficient, whatever its source: above 1 for a duct, below 1 for a shield. Default: 1.
    duct_factor: Slot = quantity(&[Ratio], 0.01, 100.0),
    /// The hub's part of `area`, where the rotor has a `wall_thickness`. Default: as its part of the mass.
    hub_area: Slot = quantity(&[Area], 0.0, 1e4),
    /// For radiation. Default: 0.55 (illustrative).
    emissivity: Slot = FRACTION,
});
