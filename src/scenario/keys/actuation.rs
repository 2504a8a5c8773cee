//! The keys of what applies the brakes. A scenario has one of these tables at most, or a lever and a pedal.

use super::declare::*;

const RATIO: Kind = quantity(&[Ratio], 0.01, 1e3);
const FORCE: Kind = quantity(&[Force], 0.1, 1e7);

table!(PedalKeys {
    /// Push-rod force over pedal force. Required.
    ratio: Slot = RATIO,
    /// The booster's gain. Default: 1, no booster.
    boost: Slot = RATIO,
    /// The master cylinder's bore. Required, except beside `[lever]`, where a pedal without one pulls a rod.
    master_diameter: Slot = SIZE,
    /// With two master cylinders on a balance bar: the part of the push-rod force that goes to the first axle's.
    /// Default: one cylinder, or 50 % with `rear_master_diameter`.
    balance: Slot = quantity(&[Ratio], 0.01, 0.99),
    /// On a balance bar: the bore of the cylinder for the other axles. Default: `master_diameter`.
    rear_master_diameter: Slot = SIZE,
    /// Beside `[lever]`: the rider's force on the pedal over that on the lever. Default: such that both reach their
    /// `max_force` together.
    per_lever_force: Slot = RATIO,
    /// The hardest that the driver pushes. Default: 500 N, the most that FMVSS 135 allows.
    max_force: Slot = FORCE,
});

table!(AirKeys {
    /// The most that the system gives. Default: 100 psi, the most that FMVSS 121 allows in its fade test.
    max_pressure: Slot = quantity(&[Pressure], 1e3, 1e8),
});

table!(LeverKeys {
    /// Actuating or push-rod force over the force on the lever. Default: 1.
    ratio: Slot = RATIO,
    /// The master cylinder's bore, which makes the lever hydraulic. Default: a cable or a rod.
    master_diameter: Slot = SIZE,
    /// The hardest that the lever is pulled. Required.
    max_force: Slot = FORCE,
});

table!(SpringKeys {
    /// The actuating force on each shoe, pad or plate. Required.
    force: Slot = FORCE,
});
