//! The keys of what applies the brakes. A scenario has one of these tables at most.

use super::declare::*;

const RATIO: Kind = quantity(&[Ratio], 0.01, 1e3);
const FORCE: Kind = quantity(&[Force], 0.1, 1e7);

table!(PedalKeys {
    /// Push-rod force over pedal force. Required.
    ratio: Slot = RATIO,
    /// The booster's gain. Default: 1, no booster.
    boost: Slot = RATIO,
    /// The master cylinder's bore. Required.
    master_diameter: Slot = SIZE,
    /// The hardest that the driver pushes. Default: 500 N, the most that FMVSS 135 allows.
    max_force: Slot = FORCE,
});

table!(AirKeys {
    /// The most that the system gives. Default: 100 psi, the most that FMVSS 121 allows in its fade test.
    max_pressure: Slot = quantity(&[Pressure], 1e3, 1e8),
});

table!(LeverKeys {
    /// Actuating force over the force on the lever. Default: 1.
    ratio: Slot = RATIO,
    /// The hardest that the lever is pulled. Required.
    max_force: Slot = FORCE,
});

table!(SpringKeys {
    /// The actuating force on each shoe, pad or plate. Required.
    force: Slot = FORCE,
});
