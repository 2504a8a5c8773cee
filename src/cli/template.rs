//! The scenarios that `brakesim new` starts from.

use clap::ValueEnum;

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(super) enum Template {
    /// Four discs on one pedal, in repeated snubs
    Car,
    /// Drums, in repeated stops
    Van,
    /// A long descent with a retarder, in US units
    Truck,
    /// Stop after stop on a city line
    Bus,
    /// Hard braking with a lever and a pedal
    Motorcycle,
    /// A student race car with wings and a balance bar, in an endurance race
    RaceCar,
    /// Thin discs, down a mountain pass
    Bicycle,
    /// A car towing on overrun brakes, down a mountain pass
    Caravan,
    /// A railway wagon's tread brakes, on a long descent
    Wagon,
    /// A carbon heat pack, in a rejected take-off
    Aircraft,
    /// A load lowered on the brake
    Hoist,
    /// Repeated engagements of a wet clutch
    Clutch,
    /// The car, over a grid of disc thicknesses and masses
    Sweep,
    /// The lightest discs that pass three duties, laden and empty
    Sizing,
}

impl Template {
    pub fn toml(self) -> &'static str {
        match self {
            Self::Car => include_str!("templates/car.toml"),
            Self::Van => include_str!("templates/van.toml"),
            Self::Truck => include_str!("templates/truck.toml"),
            Self::Bus => include_str!("templates/bus.toml"),
            Self::Motorcycle => include_str!("templates/motorcycle.toml"),
            Self::RaceCar => include_str!("templates/race-car.toml"),
            Self::Bicycle => include_str!("templates/bicycle.toml"),
            Self::Caravan => include_str!("templates/caravan.toml"),
            Self::Wagon => include_str!("templates/wagon.toml"),
            Self::Aircraft => include_str!("templates/aircraft.toml"),
            Self::Hoist => include_str!("templates/hoist.toml"),
            Self::Clutch => include_str!("templates/clutch.toml"),
            Self::Sizing => include_str!("templates/sizing.toml"),
            Self::Sweep => concat!(include_str!("templates/car.toml"), "\n", include_str!("templates/sweep.toml")),
        }
    }

    /// The command that its file is meant for.
    pub fn command(self) -> &'static str {
        if matches!(self, Self::Sweep | Self::Sizing) { "sweep" } else { "run" }
    }
}

pub(super) fn titles() -> impl Iterator<Item = (String, String)> {
    let values = Template::value_variants().iter().filter_map(Template::to_possible_value);
    values.map(|value| (value.get_name().to_owned(), value.get_help().map(ToString::to_string).unwrap_or_default()))
}
