//! The keys of `brakesim design`.

use super::declare::*;

const PRESSURE: Kind = quantity(&[Pressure], 1.0, 1e10);
const PROPORTION: Kind = quantity(&[Ratio], 0.01, 100.0);

table!(DesignKeys {
    /// The actuating force on each shoe, pad or lever. Give one of this, `torque`, `pressure` and `power`.
    force: Slot = quantity(&[Force], 1e-6, 1e9),
    /// Of one brake.
    torque: Slot = quantity(&[Torque], 1e-6, 1e9),
    /// The peak on the lining.
    pressure: Slot = PRESSURE,
    /// What one brake absorbs at `speed`.
    power: Slot = quantity(&[Power], 1e-6, 1e10),
    /// Of the brake's shaft, or of a vehicle as it starts to stop. Default: `cycle.start_speed`.
    speed: Slot = quantity(&[Speed, AngularSpeed], 1e-3, 1e5),
    /// Of the lining, for its friction. Default: 20 °C.
    temperature: Slot = TEMPERATURE,
    /// Of the stop. Default: the greatest that locks no wheel.
    deceleration: Slot = quantity(&[Acceleration], 1e-3, 1e3),
    /// The braking distance, in place of `deceleration`.
    distance: Slot = quantity(&[Distance], 1e-3, 1e6),
    /// Of the road; negative downhill. Default: 0.
    grade: Slot = quantity(&[Grade], -1.0, 1.0),
    /// The driver's, before the brakes come on. Default: 0.
    reaction_time: Slot = quantity(&[Time], 0.0, 60.0),
    /// The part of the adhesion that is used when the first wheel locks. Default: from the axles' loads, or else 1.
    efficiency: Slot = quantity(&[Ratio], 0.01, 1.0),
    /// Finds the drum that gives the torque at a permitted pressure. `[brake]` then has no lengths.
    sizing: SizingKeys = Kind::Table(SizingKeys::keys),
});

table!(SizingKeys {
    /// The permitted peak pressure. Default: the lining's `max_pressure`.
    pressure: Slot = PRESSURE,
    /// The lining's width over the diameter, usually from 0.1 to 0.33. Required.
    width_ratio: Slot = PROPORTION,
    /// `pivot_radius` over the diameter. Default: as for that key.
    pivot_ratio: Slot = PROPORTION,
    /// `actuator_arm` over the diameter. Default: as for that key.
    actuator_ratio: Slot = PROPORTION,
});
