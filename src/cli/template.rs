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
    /// Hard braking on sintered pads
    Motorcycle,
    /// A load lowered on the brake
    Hoist,
    /// Repeated engagements of a plate clutch
    Clutch,
    /// The car, over a grid of masses and speeds
    Sweep,
}

impl Template {
    pub fn toml(self) -> &'static str {
        match self {
            Self::Car => include_str!("templates/car.toml"),
            Self::Van => include_str!("templates/van.toml"),
            Self::Truck => include_str!("templates/truck.toml"),
            Self::Bus => include_str!("templates/bus.toml"),
            Self::Motorcycle => include_str!("templates/motorcycle.toml"),
            Self::Hoist => include_str!("templates/hoist.toml"),
            Self::Clutch => include_str!("templates/clutch.toml"),
            Self::Sweep => concat!(include_str!("templates/car.toml"), "\n", include_str!("templates/sweep.toml")),
        }
    }

    /// The command that its file is meant for.
    pub fn command(self) -> &'static str {
        if matches!(self, Self::Sweep) { "sweep" } else { "run" }
    }
}

pub(super) fn titles() -> impl Iterator<Item = (String, String)> {
    let values = Template::value_variants().iter().filter_map(Template::to_possible_value);
    values.map(|value| (value.get_name().to_owned(), value.get_help().map(ToString::to_string).unwrap_or_default()))
}
