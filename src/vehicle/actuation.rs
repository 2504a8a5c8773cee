//! How the driver's effort reaches the brakes.

/// What "effort" is, and the most that there can be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Actuation {
    /// The braking force that cold linings would give, without limit.
    Shares,
    /// A pedal force. Line pressure = force × ratio × boost / master area. On a balance bar, the axles behind the first
    /// have a pressure of their own.
    Hydraulic { pressure_per_force: f64, rear_pressure_per_force: f64, max_force: f64 },
    /// The force on a rider's lever, which works the first axle. The pedal works the others, in proportion.
    Rider { lever: Handle, pedal: Handle, pedal_per_lever: f64 },
    /// The air pressure.
    Air { max_pressure: f64 },
    /// A force on a lever.
    Lever { ratio: f64, max_force: f64 },
    /// The force of a spring on the shoe.
    Spring { force: f64 },
    /// The highest of the line pressures that a log gives the axles.
    Logged,
}

/// A lever or a pedal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Handle {
    /// The push-rod's force over the driver's.
    pub ratio: f64,
    /// None for a cable or a rod.
    pub master_area: Option<f64>,
    pub max_force: f64,
}

impl Handle {
    /// As the only control.
    pub fn alone(self) -> Actuation {
        let Self { ratio, master_area, max_force } = self;
        master_area.map_or(Actuation::Lever { ratio, max_force }, |area| Actuation::Hydraulic {
            pressure_per_force: ratio / area,
            rear_pressure_per_force: ratio / area,
            max_force,
        })
    }
}

impl Actuation {
    /// What works one axle, as if it were the only control, and its effort per unit of this one's.
    pub fn of_axle(&self, axle: usize) -> (Self, f64) {
        match *self {
            Self::Rider { lever, .. } if axle == 0 => (lever.alone(), 1.0),
            Self::Rider { pedal, pedal_per_lever, .. } => (pedal.alone(), pedal_per_lever),
            Self::Hydraulic { rear_pressure_per_force: rear, max_force, .. } if axle > 0 => {
                (Self::Hydraulic { pressure_per_force: rear, rear_pressure_per_force: rear, max_force }, 1.0)
            }
            other => (other, 1.0),
        }
    }

    /// Whether the first axle has another control or another pressure than the rest.
    pub fn is_split(&self) -> bool {
        self.of_axle(0) != self.of_axle(1) || matches!(self, Self::Rider { .. })
    }

    /// With one axle braked alone, or all.
    #[inline]
    pub fn max_effort_on(&self, axle: Option<usize>) -> f64 {
        let Some((control, scale)) = axle.map(|axle| self.of_axle(axle)) else { return self.max_effort() };
        control.max_effort() / scale
    }

    /// The force on the control of one axle, or of the first.
    pub fn pedal_force_on(&self, axle: Option<usize>, effort: f64) -> Option<f64> {
        let (control, scale) = self.of_axle(axle.unwrap_or(0));
        control.pedal_force(effort * scale)
    }

    /// The pressure in the line of one axle, or of the first.
    pub fn line_pressure_on(&self, axle: Option<usize>, effort: f64) -> Option<f64> {
        let (control, scale) = self.of_axle(axle.unwrap_or(0));
        control.line_pressure(effort * scale)
    }

    pub fn max_effort(&self) -> f64 {
        match *self {
            Self::Shares | Self::Logged => f64::INFINITY,
            Self::Rider { lever, pedal, pedal_per_lever } => lever.max_force.min(pedal.max_force / pedal_per_lever),
            Self::Hydraulic { max_force: most, .. }
            | Self::Air { max_pressure: most }
            | Self::Lever { max_force: most, .. }
            | Self::Spring { force: most } => most,
        }
    }

    /// The force on the pedal or lever, if there is one.
    pub fn pedal_force(&self, effort: f64) -> Option<f64> {
        matches!(self, Self::Hydraulic { .. } | Self::Lever { .. } | Self::Rider { .. }).then_some(effort)
    }

    /// The first axle's pressure ahead of any valve, if there is one.
    pub fn line_pressure(&self, effort: f64) -> Option<f64> {
        match *self {
            Self::Hydraulic { pressure_per_force, .. } => Some(effort * pressure_per_force),
            Self::Air { .. } | Self::Logged => Some(effort),
            Self::Rider { lever, .. } => lever.alone().line_pressure(effort),
            _ => None,
        }
    }
}

/// From the effort to one brake's actuating force. Thresholds are efforts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Linkage {
    /// Actuating force per unit of effective effort.
    pub ratio: f64,
    /// The pressure in this brake's line, ahead of any valve, per unit of effort. Zero without a line.
    pub pressure: f64,
    /// What it takes to bring the linings to the rotor.
    pub push_out: f64,
    /// A proportioning valve passes only `slope` of the effort above `knee`.
    pub knee: f64,
    pub slope: f64,
}

impl Linkage {
    pub fn direct(ratio: f64) -> Self {
        Self { ratio, pressure: 0.0, push_out: 0.0, knee: 0.0, slope: 1.0 }
    }

    pub fn is_proportional(&self) -> bool {
        self.push_out == 0.0 && self.slope == 1.0
    }

    /// The effort that is left after the valve and the push-out.
    #[inline]
    pub fn effective(&self, effort: f64) -> f64 {
        if self.is_proportional() {
            return effort;
        }
        (effort.min((effort - self.knee) * self.slope + self.knee) - self.push_out).max(0.0)
    }

    /// The greatest effort that leaves no more than `effective`.
    pub fn effort_for(&self, effective: f64) -> f64 {
        let passed = effective + self.push_out;
        passed.max((passed - self.knee) / self.slope + self.knee)
    }
}
