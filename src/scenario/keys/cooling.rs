//! The keys of a rotor's cooling.

use super::declare::*;

table!(CoolingKeys {
    /// The rotor's area in the air. Vanes and fins are added to it. Default: from the drawing, or else a
    /// drum's outside or a solid disc's swept faces.
    area: Slot = quantity(&[Area], 0.0, 1e4),
    /// Of convection, over the speed. Default: from the drawing and the `installation`. With neither (illustrative), at
    /// 0, 50 and 130 km/h: 9, 35 and 65 W/(m²·K) for a drum; 10, 42 and 85 for a disc. In oil: 500 (illustrative).
    coefficient: Slot = Kind::Curve { over: &[Speed, AngularSpeed], of: HeatTransfer, range: Range(0.0, 1e6) },
    /// [How much of the air reaches the rotor](brake.md#correlations). Default for a rotor with a `thickness`: wheel on
    /// a vehicle, dynamometer on a machine with a `rolling_radius`. Otherwise: open.
    installation: Slot = Kind::Choice(&["open", "wheel", "ducted", "dynamometer"]),
    /// For a rotor without a `thickness`, in place of `coefficient`: works that out from its size, the speed and the air.
    correlation: Slot = Kind::Choice(&["solid-disc", "vented-disc", "drum"]),
    /// How many radial vanes a vented disc has. Default with a `thickness`: 36 (illustrative).
    vanes: Slot = Kind::Count(Range(3.0, 1000.0)),
    /// Of one vane. Default with a `thickness`: such that they take 0.3 of the way round (illustrative).
    vane_thickness: Slot = SIZE,
    /// The gap between the two plates. Default: 0.4 of the `thickness` (illustrative).
    vane_height: Slot = SIZE,
    /// In place of `coefficient`: the measured time in which the rise above the air falls to 37 %, over the speed.
    /// It includes every loss, so `emissivity` and `lining.back_coefficient` then default to 0.
    time_constant: Slot = Kind::Curve { over: &[Speed, AngularSpeed], of: Time, range: Range(1.0, 1e7) },
    /// Multiplies the coefficient, whatever its source: above 1 for a duct, below 1 for a shield. Default: 1.
    duct_factor: Slot = quantity(&[Ratio], 0.01, 100.0),
    /// The hub's part of `area`, where the rotor has one. Default: from the drawing, or else as its part of the mass.
    hub_area: Slot = quantity(&[Area], 0.0, 1e4),
    /// The oil that runs through a machine's [wet brake or clutch](brake.md#oil), in place of the air.
    oil_flow: Slot = quantity(&[VolumeFlow], 1e-9, 1.0),
    /// Of that oil as it comes in. Required with `oil_flow`.
    oil_temperature: Slot = quantity(&[Temperature], kelvin(-60.0), kelvin(300.0)),
    /// For radiation. Default: 0.55 (illustrative).
    emissivity: Slot = FRACTION,
});
