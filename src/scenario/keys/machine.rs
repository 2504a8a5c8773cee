//! The keys of a machine.

use super::declare::*;

const INERTIA: Kind = quantity(&[Inertia], 0.0, 1e10);
const GEAR_RATIO: Kind = quantity(&[Ratio], 1e-4, 1e5);
const TORQUE: Kind = quantity(&[Torque], 0.0, 1e9);
const TORQUE_CURVE: Kind = Kind::Curve { over: &[AngularSpeed], of: Torque, range: Range(0.0, 1e9) };

table!(MachineKeys {
    /// Of all that turns at the speed of the brake's shaft. Default: 0.
    inertia: Slot = INERTIA,
    /// How many like brakes share the work. Default: 1.
    brakes: Slot = Kind::Count(Range(1.0, 1e4)),
    /// A torque on the brake's shaft that goes on driving while the brake is on. It may be a curve over that
    /// shaft's speed, except with a clutch. Default: 0.
    driving_torque: Slot = TORQUE_CURVE,
    /// Bearing friction or a working load, at the brake's shaft, which helps the brake. It may be such a curve too.
    /// Default: 0.
    resisting_torque: Slot = TORQUE_CURVE,
    /// On a dynamometer: the radius of the tyre that it stands for. Speeds can then be road speeds.
    rolling_radius: Slot = quantity(&[Length], 0.005, 5.0),
    /// A fixed speed of the cooling air. Default: the rubbing speed, or still air for a clutch.
    air_speed: Slot = quantity(&[Speed], 0.0, 400.0),
    /// The time constant with which the brake comes on. Default: 0.
    brake_response_time: Slot = quantity(&[Time], 0.0, 30.0),
    /// Parts that turn at other speeds.
    geared: List<GearedKeys> = Kind::List(GearedKeys::keys),
    /// A load on a rope. Speeds and distances can then be the load's.
    hoist: HoistKeys = Kind::Table(HoistKeys::keys),
    /// Makes the brake a clutch, and the cycle's speeds its slip. The rest of `[machine]` is then the
    /// driving side; with no inertia, that is a motor which holds its speed.
    clutch: ClutchKeys = Kind::Table(ClutchKeys::keys),
});

table!(GearedKeys {
    /// About its own shaft. Required.
    inertia: Slot = INERTIA,
    /// The speed of the brake's shaft over this part's. Required.
    gear_ratio: Slot = GEAR_RATIO,
});

table!(HoistKeys {
    /// Of the load. Required.
    mass: Slot = quantity(&[Mass], 0.0, 1e8),
    /// Of the rope's drum. Required.
    drum_radius: Slot = SIZE,
    /// The speed of the brake's shaft over the rope drum's, times the number of falls. Default: 1.
    gear_ratio: Slot = GEAR_RATIO,
    /// Default: lowering.
    direction: Slot = Kind::Choice(&["lowering", "raising"]),
});

table!(ClutchKeys {
    /// Of the side that is brought up to speed. Required.
    driven_inertia: Slot = quantity(&[Inertia], 1e-9, 1e10),
    /// What resists on that side while the clutch slips. Default: 0.
    load_torque: Slot = TORQUE,
});
