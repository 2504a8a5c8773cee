//! A simulation's course in time.

use std::sync::Arc;

use super::Summary;

/// A summary with the samples and stops behind it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// The same figures that a simulation without history gives.
    pub summary: Summary,
    /// In rising time: at a regular interval, where the brakes go on or off, and at each lining peak.
    pub samples: Vec<Sample>,
    /// Each stop, in order.
    pub stops: Vec<Stop>,
    /// When each labelled phase of the cycle began.
    pub(crate) stages: Vec<(f64, Arc<str>)>,
}

impl Run {
    pub(crate) fn is_hilly(&self) -> bool {
        self.samples.iter().any(|sample| sample.grade != 0.0)
    }

    /// Each labelled phase, with the times of its start and its end.
    pub(crate) fn stage_times(&self) -> impl Iterator<Item = (&str, [f64; 2])> {
        let ends = self.stages.iter().skip(1).map(|(start, _)| *start).chain([self.summary.duration_s]);
        self.stages.iter().zip(ends).map(|((start, name), end)| (&**name, [*start, end]))
    }

    /// Each that has stops, on an axis with the first stop at 1.
    pub(crate) fn stage_stops(&self) -> impl Iterator<Item = (&str, [f64; 2])> {
        let place = |time: f64| self.stops.partition_point(|stop| stop.start_s < time) as f64 + 0.5;
        self.stage_times().map(move |(name, times)| (name, times.map(place))).filter(|(_, [from, to])| to > from)
    }
}

/// One instant. Where something jumps, the value is the one just before.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Sample {
    /// Time from the start.
    pub time_s: f64,
    /// Distance from the start.
    pub distance_m: f64,
    /// Road speed.
    pub speed_m_s: f64,
    /// Positive when slowing.
    pub deceleration_m_s2: f64,
    /// Rise over run, uphill positive.
    pub grade: f64,
    /// None in a scenario without a pedal or lever.
    pub pedal_force_n: Option<f64>,
    /// The hydraulic or air pressure ahead of any valve, if there is one.
    pub line_pressure_pa: Option<f64>,
    /// One brake of each axle, in the order of [`Summary::axles`].
    pub axles: Vec<AxleSample>,
}

/// One brake at one instant.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct AxleSample {
    /// Brake torque.
    pub torque_nm: f64,
    /// Heat made per second.
    pub power_w: f64,
    /// Heat made since the start.
    pub energy_j: f64,
    /// The friction coefficient at the lining's surface temperature.
    pub friction: f64,
    /// The lining's rubbing surface.
    pub lining_surface_c: f64,
    /// The mean through the lining's thickness.
    pub lining_mean_c: f64,
    /// The rubbing surface of the drum or disc.
    pub rotor_surface_c: f64,
    /// The mean through the wall of the drum or disc.
    pub rotor_mean_c: f64,
    /// The surface of the harder-worked shoe, where the shoes share the work unequally.
    pub leading_shoe_c: Option<f64>,
    /// The thermocouple's reading, if the brake has one.
    pub thermocouple_c: Option<f64>,
    /// The hub, if the rotor has one.
    pub hub_c: Option<f64>,
    /// The caliper or the shoes, if they are modelled.
    pub caliper_c: Option<f64>,
    /// The brake fluid, if it is modelled.
    pub fluid_c: Option<f64>,
}

impl AxleSample {
    /// The surface that the lining's limit is held against.
    pub(crate) fn judged_c(&self) -> f64 {
        self.leading_shoe_c.unwrap_or(self.lining_surface_c)
    }
}

/// A `brake_to` step or, in a trace, one brake application.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Stop {
    /// When it began.
    pub start_s: f64,
    /// How long it took.
    pub duration_s: f64,
    /// The distance covered.
    pub distance_m: f64,
    /// The speed at its start.
    pub start_speed_m_s: f64,
    /// The speed at its end.
    pub end_speed_m_s: f64,
    /// The greatest pedal force; none in a scenario without a pedal or lever.
    pub peak_pedal_force_n: Option<f64>,
    /// The greatest hydraulic or air pressure, if there is one.
    pub peak_line_pressure_pa: Option<f64>,
    /// One brake of each axle, in the order of [`Summary::axles`].
    pub axles: Vec<AxleStop>,
}

/// One brake in one stop.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct AxleStop {
    /// The lining's surface when the stop began.
    pub start_lining_c: f64,
    /// The highest temperature of the lining's surface.
    pub peak_lining_c: f64,
    /// The same for the hottest lining: the leading shoe, where there is one.
    pub judged_c: f64,
    /// The highest mean temperature of the drum or disc.
    pub peak_rotor_c: f64,
    /// The lowest friction coefficient.
    pub lowest_friction: f64,
    /// The heat that friction made.
    pub energy_j: f64,
    /// The depth of lining worn away.
    pub wear_mm: f64,
}
