//! The keys of the vehicle, its surroundings and its axles.

use super::cooling::CoolingKeys;
use super::declare::*;
use super::material::{LiningKeys, RotorKeys};
use super::mechanism::BrakeKeys;
use super::parts::{CaliperKeys, ThermocoupleKeys};

const BRAKING_POWER: Kind = Kind::Curve { over: &[Speed], of: Power, range: Range(0.0, 1e9) };

table!(VehicleKeys {
    /// With its load, and without a trailer. Required.
    mass: Slot = quantity(&[Mass], 0.1, 1e8),
    /// The tyre's rolling radius. Required.
    wheel_radius: Slot = quantity(&[Length], 0.005, 5.0),
    /// Of all wheels and whatever turns with them, at wheel speed. Default: 0.
    rotating_inertia: Slot = quantity(&[Inertia], 0.0, 1e8),
    /// Drag coefficient times frontal area, CdA. Default: 0, which leaves more to the brakes.
    drag_area: Slot = quantity(&[Area], 0.0, 1e3),
    /// Downforce coefficient times area, C_L·A. It adds ½ρv² times this to the load on the tyres. Default: 0.
    downforce_area: Slot = quantity(&[Area], 0.0, 1e3),
    /// The first axle's part of the downforce, where the axles have loads. Default: its part of the weight.
    downforce_balance: Slot = FRACTION,
    /// The coefficient Crr. Default: 0, which leaves more to the brakes.
    rolling_resistance: Slot = quantity(&[Ratio], 0.0, 0.5),
    /// Braking power of a retarder, used before the friction brakes. As a curve over the speed it can
    /// fall away towards rest. Default: 0.
    retarder_power: Slot = BRAKING_POWER,
    /// The same for the engine. Default: 0.
    engine_braking: Slot = BRAKING_POWER,
    /// At the wheels. It limits acceleration and climbing. Default: no limit.
    max_power: Slot = quantity(&[Power], 10.0, 1e9),
    /// It caps the speeds of steps and routes. Default: from `max_power` and drag, or no limit.
    top_speed: Slot = quantity(&[Speed], 0.1, 400.0),
    /// The time constant with which the brakes follow the driver. Default: 0.
    brake_response_time: Slot = quantity(&[Time], 0.0, 30.0),
    /// With `cg_height` and each axle's `load`, it gives load transfer and each axle's own grip.
    wheelbase: Slot = SIZE,
    /// The height of the centre of gravity.
    cg_height: Slot = quantity(&[Length], 0.0, 20.0),
});

table!(TrailerKeys {
    /// What its own wheels carry. Count its nose weight in `vehicle.mass`. Required.
    mass: Slot = quantity(&[Mass], 0.1, 1e8),
    /// What it adds to the vehicle's CdA. Default: 0, which leaves more to the brakes.
    drag_area: Slot = quantity(&[Area], 0.0, 1e3),
    /// The push on the drawbar at which its brakes come on, as a part of its weight or a force. Default: 2 %
    /// (unconfirmed: the low end of the 2 to 4 % of UN R13, Annex 12).
    threshold: Slot = quantity(&[Ratio, Force], 0.0, 1e7),
    /// Its braking force with cold linings, over the push above `threshold`. Default: 6.25 (illustrative: half of its
    /// weight from a push of a tenth).
    gain: Slot = quantity(&[Ratio], 0.01, 100.0),
});

table!(EnvironmentKeys {
    /// Of the air. Default: 20 °C.
    temperature: Slot = quantity(&[Temperature], kelvin(-150.0), kelvin(500.0)),
    /// Above sea level. It thins the air for drag and for a `cooling.correlation`. Default: a route's mean elevation, or 0.
    altitude: Slot = quantity(&[Distance], -500.0, 11_000.0),
    /// Default: dry air at `altitude` and `temperature`.
    air_density: Slot = quantity(&[Density], 0.0, 20.0),
    /// The tyres' friction on the road, which caps the braking force. Default: 0.9 (illustrative: dry asphalt).
    adhesion: Slot = quantity(&[Ratio], 0.01, 10.0),
});

table!(RegenerationKeys {
    /// At the wheels. Required.
    max_power: Slot = quantity(&[Power], 0.0, 1e9),
    /// At all wheels together. Default: no limit.
    max_torque: Slot = quantity(&[Torque], 0.0, 1e9),
    /// Below this it fades, to nothing at half of it. Default: 10 km/h (illustrative).
    low_speed: Slot = quantity(&[Speed], 0.0, 100.0),
    /// The battery's usable energy. Default: it never fills.
    capacity: Slot = quantity(&[Energy], 100.0, 1e13),
    /// How full the battery is at the start. Default: 100 %, the hardest case for the brakes.
    start_charge: Slot = FRACTION,
    /// Between wheels and battery, either way. Default: 0.9 (illustrative).
    efficiency: Slot = quantity(&[Ratio], 0.05, 1.0),
    /// The axle that the motor brakes: its name, `first` or `last`. The motor then stands in for that axle's friction
    /// brakes, and uses its grip. Default: none, so that it relieves all axles alike.
    axle: Slot = Kind::Text,
    /// With `axle`. `keep-balance` gives the motor no more than that axle's part of the braking. With `motor-first`, it
    /// gives all that it and the axle's grip can. Default: keep-balance, which leaves more to the brakes.
    strategy: Slot = Kind::Choice(&["keep-balance", "motor-first"]),
});

table!(AxleKeys {
    /// How many like brakes it has. Default: 2.
    brakes: Slot = Kind::Count(Range(1.0, 1e4)),
    /// Its part of the braking with cold linings, or `rest` for what the others leave. Required
    /// without `[pedal]`, `[air]`, `[lever]` or `[spring]`, unless there is one axle.
    share: Slot = Kind::Quantity(&[Ratio], Range(0.0, 1.0), &["rest"]),
    /// Its load at rest, as a mass or a fraction. Only the proportions between axles count.
    load: Slot = quantity(&[Mass, Ratio], 1e-3, 1e8),
    /// Whether it is the trailer's, and so braked by the push on the drawbar. It then has no `share` or `load`.
    /// Default: false.
    on_trailer: Slot = Kind::Flag,
    /// The column of `cycle.trace` that has this axle's line pressure. The pressures then make the heat, at the logged
    /// speed, and `share` and `[pedal]` are not used. Every axle needs one; several may name the same.
    pressure_column: Slot = Kind::Text,
    /// Of this axle's brakes. Default: the cycle's.
    start_temperature: Slot = TEMPERATURE,
    /// The mechanism.
    brake: BrakeKeys = Kind::Table(BrakeKeys::keys),
    /// One drum or disc.
    rotor: RotorKeys = Kind::Table(RotorKeys::keys),
    /// The linings or pads of one brake.
    lining: LiningKeys = Kind::Table(LiningKeys::keys),
    /// How one rotor loses heat.
    cooling: CoolingKeys = Kind::Table(CoolingKeys::keys),
    /// One brake's caliper or shoes, and its fluid.
    caliper: CaliperKeys = Kind::Table(CaliperKeys::keys),
    /// A virtual thermocouple.
    thermocouple: ThermocoupleKeys = Kind::Table(ThermocoupleKeys::keys),
});
