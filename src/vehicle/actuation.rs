//! How the driver's effort reaches the brakes.

/// What "effort" is, and the most that there can be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Actuation {
    /// The braking force that cold linings would give, without limit.
    Shares,
    /// A pedal force. Line pressure = force × ratio × boost / master area.
    Hydraulic { pressure_per_force: f64, max_force: f64 },
    /// The air pressure.
    Air { max_pressure: f64 },
    /// A force on a lever.
    Lever { ratio: f64, max_force: f64 },
    /// The force of a spring on the shoe.
    Spring { force: f64 },
    /// The highest of the line pressures that a log gives the axles.
    Logged,
}

impl Actuation {
    pub fn max_effort(&self) -> f64 {
        match *self {
            Self::Shares | Self::Logged => f64::INFINITY,
            Self::Hydraulic { max_force: most, .. }
            | Self::Air { max_pressure: most }
            | Self::Lever { max_force: most, .. }
            | Self::Spring { force: most } => most,
        }
    }

    /// The force on the pedal or lever, if there is one.
    pub fn pedal_force(&self, effort: f64) -> Option<f64> {
        matches!(self, Self::Hydraulic { .. } | Self::Lever { .. }).then_some(effort)
    }

    /// The pressure ahead of any valve, if there is one.
    pub fn line_pressure(&self, effort: f64) -> Option<f64> {
        match *self {
            Self::Hydraulic { pressure_per_force, .. } => Some(effort * pressure_per_force),
            Self::Air { .. } | Self::Logged => Some(effort),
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
