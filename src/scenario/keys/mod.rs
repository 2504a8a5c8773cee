//! Every key of the scenario format. Their doc comments are the users' key reference.

mod actuation;
mod cooling;
mod cycle;
mod declare;
mod design;
mod machine;
mod material;
mod mechanism;
mod parts;
mod vehicle;

use actuation::{AirKeys, LeverKeys, PedalKeys, SpringKeys};
pub(crate) use cooling::CoolingKeys;
pub(crate) use cycle::{CriterionKeys, CycleKeys, StepKeys};
pub(crate) use design::{DesignKeys, SizingKeys};
pub(crate) use machine::MachineKeys;
pub(crate) use material::{LiningKeys, RotorKeys};
pub(crate) use mechanism::BrakeKeys;
pub(crate) use parts::{CaliperKeys, ThermocoupleKeys};
pub(crate) use vehicle::{AxleKeys, EnvironmentKeys, RegenerationKeys, TrailerKeys, VehicleKeys};

use declare::*;

/// Binds a whole file: a scenario, with an empty `path`, or else that one table of it.
pub(super) fn bind<T: Table>(path: &str, root: &Node) -> Result<T, InputError> {
    let mut keys: T = empty(path, root);
    keys.bind(root)?;
    Ok(keys)
}

pub(super) fn empty<T: Table>(path: &str, root: &Node) -> T {
    T::new(Site { path: path.into(), place: root.place.clone(), given: true, top: ScenarioKeys::keys })
}

table!(ScenarioKeys {
    /// The title of reports and charts. Default: the file's name.
    name: Slot = Kind::Text,
    /// How the scenario is solved.
    model: ModelKeys = Kind::Table(ModelKeys::keys),
    /// The vehicle that is braked.
    vehicle: VehicleKeys = Kind::Table(VehicleKeys::keys),
    /// A trailer or a caravan. It has overrun brakes if any axle is `on_trailer`, and is otherwise unbraked.
    trailer: TrailerKeys = Kind::Table(TrailerKeys::keys),
    /// The air and the road.
    environment: EnvironmentKeys = Kind::Table(EnvironmentKeys::keys),
    /// Braking by an electric motor, which goes before every other kind.
    regeneration: RegenerationKeys = Kind::Table(RegenerationKeys::keys),
    /// The pedal, booster and master cylinder. Without them, each axle has a `share`.
    pedal: PedalKeys = Kind::Table(PedalKeys::keys),
    /// Air brakes, in place of `[pedal]`.
    air: AirKeys = Kind::Table(AirKeys::keys),
    /// A hand lever or another direct force. Beside `[pedal]`, as on a motorcycle, it works the first axle and the
    /// pedal the others.
    lever: LeverKeys = Kind::Table(LeverKeys::keys),
    /// A spring-applied brake, in place of `[pedal]`.
    spring: SpringKeys = Kind::Table(SpringKeys::keys),
    /// One table for each axle or group of like axles, from the front back.
    axles: Named<AxleKeys> = Kind::Named(AxleKeys::keys),
    /// A flywheel, hoist, dynamometer or clutch, in place of `[vehicle]` and `[axles]`.
    machine: MachineKeys = Kind::Table(MachineKeys::keys),
    /// The mechanism of a machine's brake.
    brake: BrakeKeys = Kind::Table(BrakeKeys::keys),
    /// A machine's drum or disc.
    rotor: RotorKeys = Kind::Table(RotorKeys::keys),
    /// The linings of a machine's brake.
    lining: LiningKeys = Kind::Table(LiningKeys::keys),
    /// How a machine's rotor loses heat.
    cooling: CoolingKeys = Kind::Table(CoolingKeys::keys),
    /// The caliper or shoes of a machine's brake, and its fluid.
    caliper: CaliperKeys = Kind::Table(CaliperKeys::keys),
    /// A virtual thermocouple in a machine's brake.
    thermocouple: ThermocoupleKeys = Kind::Table(ThermocoupleKeys::keys),
    /// The duty.
    cycle: CycleKeys = Kind::Table(CycleKeys::keys),
    /// What counts as a fail.
    limits: LimitKeys = Kind::Table(LimitKeys::keys),
    /// What `brakesim design` works out. A simulation ignores it.
    design: DesignKeys = Kind::Table(DesignKeys::keys),
    /// What a run writes.
    output: OutputKeys = Kind::Table(OutputKeys::keys),
});

table!(ModelKeys {
    /// `layered` conducts heat through lining and rotor. `lumped` gives each brake one temperature,
    /// as the hand formula does, and misses the surface peak. Default: layered.
    thermal: Slot = Kind::Choice(&["layered", "lumped"]),
    /// The error allowed, as a multiple of the standard bound of 1 K or 0.5 % of the rise. Default: 1.
    tolerance: Slot = quantity(&[Ratio], 1e-3, 100.0),
});

table!(LimitKeys {
    /// The limit on every lining's surface. Default: each lining's `continuous_temperature`.
    lining_temperature: Slot = TEMPERATURE,
    /// What must be left in hand under every limit on a temperature, such as `"15 K"`. Default: none.
    margin: Slot = quantity(&[TemperatureRise], 0.0, 2000.0),
});

table!(OutputKeys {
    /// The spacing of `timeseries.csv`. It never changes a result. Default: a round value that gives
    /// at most 15,000 evenly spaced rows.
    interval: Slot = quantity(&[Time], 1e-4, 1e7),
});
