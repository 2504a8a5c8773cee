//! The kinds of quantity.

/// Powers of mass, length, time, temperature and angle.
pub(super) type Powers = [i8; 5];

pub(super) struct Description {
    pub noun: &'static str,
    pub powers: Powers,
    pub example: &'static str,
    /// The unit that a stored SI value is written in.
    pub stored: &'static str,
    /// The unit shown in each system: its symbol, and its ending in a column name.
    pub si: (&'static str, &'static str),
    pub us: (&'static str, &'static str),
}

macro_rules! dimensions {
    ($($name:ident: $noun:literal, $powers:expr, $example:literal, $stored:literal, $si:expr, $us:expr;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Dimension { $($name),* }

        impl Dimension {
            pub(super) const ALL: &[Self] = &[$(Self::$name),*];

            pub(super) fn description(self) -> &'static Description {
                match self {
                    $(Self::$name => &Description {
                        noun: $noun, powers: $powers, example: $example, stored: $stored, si: $si, us: $us,
                    }),*
                }
            }
        }
    };
}

dimensions! {
    Ratio: "a plain number", [0, 0, 0, 0, 0], "0.5", "", ("", ""), ("", "");
    Grade: "a grade", [0, 0, 0, 0, 0], "-6 %", "%", ("%", "percent"), ("%", "percent");
    Mass: "a mass", [1, 0, 0, 0, 0], "1500 kg", "kg", ("kg", "kg"), ("lb", "lb");
    Length: "a length", [0, 1, 0, 0, 0], "250 mm", "mm", ("mm", "mm"), ("in", "in");
    Distance: "a distance", [0, 1, 0, 0, 0], "1.5 km", "m", ("m", "m"), ("ft", "ft");
    Route: "a distance", [0, 1, 0, 0, 0], "1.5 km", "km", ("km", "km"), ("mi", "mi");
    Area: "an area", [0, 2, 0, 0, 0], "0.2 m^2", "m^2", ("m²", "m2"), ("ft²", "ft2");
    Time: "a time", [0, 0, 1, 0, 0], "45 s", "s", ("s", "s"), ("s", "s");
    Speed: "a speed", [0, 1, -1, 0, 0], "100 km/h", "km/h", ("km/h", "km_h"), ("mph", "mph");
    Acceleration: "an acceleration", [0, 1, -2, 0, 0], "3 m/s^2", "m/s^2", ("m/s²", "m_s2"), ("ft/s²", "ft_s2");
    Angle: "an angle", [0, 0, 0, 0, 1], "110 deg", "deg", ("°", "deg"), ("°", "deg");
    Turns: "a number of turns", [0, 0, 0, 0, 1], "20 rev", "rev", ("rev", "rev"), ("rev", "rev");
    AngularSpeed: "a shaft speed", [0, 0, -1, 0, 1], "1450 rpm", "rpm", ("rpm", "rpm"), ("rpm", "rpm");
    AngularAcceleration: "an angular acceleration", [0, 0, -2, 0, 1], "50 rad/s^2", "rad/s^2",
        ("rad/s²", "rad_s2"), ("rad/s²", "rad_s2");
    Frequency: "a rate", [0, 0, -1, 0, 0], "40/h", "/h", ("/h", "per_h"), ("/h", "per_h");
    RubbingSpeed: "a speed", [0, 1, -1, 0, 0], "18 m/s", "m/s", ("m/s", "m_s"), ("ft/min", "ft_min");
    Force: "a force", [1, 1, -2, 0, 0], "500 N", "N", ("N", "n"), ("lbf", "lbf");
    Torque: "a torque", [1, 2, -2, 0, 0], "400 N*m", "N*m", ("N·m", "nm"), ("lbf·ft", "lbf_ft");
    Energy: "an energy", [1, 2, -2, 0, 0], "300 kJ", "J", ("J", "j"), ("ft·lbf", "ft_lbf");
    Power: "a power", [1, 2, -3, 0, 0], "50 kW", "W", ("W", "w"), ("hp", "hp");
    Pressure: "a pressure", [1, -1, -2, 0, 0], "1 MPa", "kPa", ("kPa", "kpa"), ("psi", "psi");
    VolumeFlow: "a flow", [0, 3, -1, 0, 0], "8 L/min", "L/min", ("L/min", "l_min"), ("gal/min", "gal_min");
    Inertia: "a moment of inertia", [1, 2, 0, 0, 0], "4 kg*m^2", "kg*m^2", ("kg·m²", "kg_m2"), ("lb·ft²", "lb_ft2");
    Density: "a density", [1, -3, 0, 0, 0], "7200 kg/m^3", "kg/m^3", ("kg/m³", "kg_m3"), ("lb/ft³", "lb_ft3");
    Temperature: "a temperature", [0, 0, 0, 1, 0], "200 degC", "degC", ("°C", "c"), ("°F", "f");
    TemperatureRise: "a temperature difference", [0, 0, 0, 1, 0], "10 K", "K", ("K", "k"), ("°F", "f");
    SpecificHeat: "a specific heat", [0, 2, -2, -1, 0], "500 J/(kg*K)", "J/(kg*K)",
        ("J/(kg·K)", "j_kg_k"), ("Btu/(lb·°F)", "btu_lb_f");
    Conductivity: "a thermal conductivity", [1, 1, -3, -1, 0], "50 W/(m*K)", "W/(m*K)",
        ("W/(m·K)", "w_m_k"), ("Btu/(h·ft·°F)", "btu_h_ft_f");
    HeatTransfer: "a heat transfer coefficient", [1, 0, -3, -1, 0], "40 W/(m^2*K)", "W/(m^2*K)",
        ("W/(m²·K)", "w_m2_k"), ("Btu/(h·ft²·°F)", "btu_h_ft2_f");
    Conductance: "a thermal conductance", [1, 2, -3, -1, 0], "4 W/K", "W/K", ("W/K", "w_k"), ("Btu/(h·°F)", "btu_h_f");
    Expansion: "an expansion per degree", [0, 0, 0, -1, 0], "11e-6 /K", "/K", ("/K", "per_k"), ("/°F", "per_f");
    Stress: "a stress", [1, -1, -2, 0, 0], "110 GPa", "MPa", ("MPa", "mpa"), ("ksi", "ksi");
    WearRate: "a volume per energy", [-1, 1, 2, 0, 0], "40 mm^3/MJ", "mm^3/MJ",
        ("mm³/MJ", "mm3_mj"), ("in³/(hp·h)", "in3_hp_h");
}

impl Dimension {
    /// With its article: "a mass".
    pub fn noun(self) -> &'static str {
        self.description().noun
    }

    /// What a distance, a speed or an acceleration is on a shaft.
    pub fn of_shaft(self) -> Self {
        match self {
            Self::Speed => Self::AngularSpeed,
            Self::Acceleration => Self::AngularAcceleration,
            _ => Self::Turns,
        }
    }

    pub fn example(self) -> &'static str {
        self.description().example
    }
}
