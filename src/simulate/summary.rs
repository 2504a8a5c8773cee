//! The answer of one simulation. Field names carry their units, and are the keys of `summary.json`.

use std::sync::Arc;

use serde::Serialize;

use super::{Cause, Criterion, Shortfall, Verdict, Warning};

/// Why a cycle ended early. The verdict is then a fail.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What happened.
    pub kind: FindingKind,
    /// When it happened.
    pub time_s: f64,
    /// The same in a sentence.
    pub message: String,
}

/// The ways in which a cycle cannot be driven.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The speed rose although the brakes gave all that they could.
    Runaway,
    /// Friction reached the value at which a brake applies itself.
    SelfLocking,
    /// A step never reached its end, such as a stop that the pedal cannot make.
    NeverEnds,
}

/// Where an axle's temperature is heading when the duty ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Trend {
    /// More of the same duty would add less than about 1 K.
    Settled,
    /// More of the same duty would be hotter.
    Climbing,
    /// The hottest moment came earlier.
    PastPeak,
}

/// The figures of a whole cycle.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Whether the brakes are good for the duty.
    pub verdict: Verdict,
    /// What decided a verdict other than a pass, in a few words for each cause.
    pub reason: Option<String>,
    /// All that stands in the way of a pass, the weightiest first.
    #[serde(skip)]
    pub(crate) causes: Vec<Cause>,
    /// The greatest part of any limit that is used. For a temperature, it is of the rise above the air's, with the
    /// margin that was asked for.
    pub utilisation: f64,
    /// The limit that this is of.
    #[serde(skip)]
    pub(crate) tightest: Option<Cause>,
    /// The name of the standard test, if the cycle is one.
    #[serde(serialize_with = "as_name")]
    pub(crate) test: Option<Arc<str>>,
    /// How far the duty driven fell short of the one asked for: the worst for each cause, however small.
    pub shortfalls: Vec<Shortfall>,
    /// Why the cycle ended early, if it did.
    pub finding: Option<Finding>,
    /// Simulated time.
    pub duration_s: f64,
    /// Distance driven.
    pub distance_m: f64,
    /// The number of `brake_to` steps or, in a trace, of brake applications.
    pub stops: u64,
    /// The distance of the first stop; zero without stops.
    pub first_stop_m: f64,
    /// The distance of the longest stop; zero without stops.
    pub longest_stop_m: f64,
    /// The set of like stops whose distance grew most.
    pub(crate) like_stops: Option<LikeStops>,
    /// The part of all braking that an engine, a retarder or a motor took from the friction brakes.
    pub auxiliary_share: f64,
    /// The fraction of the energy that the audit cannot account for.
    pub energy_balance_error: f64,
    /// The steps that the integrator took, rejected ones included.
    pub solver_steps: u64,
    /// The figures of one brake on each axle, in the scenario's order.
    #[serde(serialize_with = "by_name")]
    pub axles: Vec<AxleSummary>,
    /// The other requirements, each of which counts in the verdict.
    pub criteria: Vec<Criterion>,
    /// The criteria that the scenario says too little to judge. With any, the verdict is no pass.
    pub not_judged: Vec<String>,
    /// For a machine: the radius that turns the brake shaft's angle and speed into the distances and
    /// speeds given here. It is the load's travel per radian, the rolling radius, or else the friction radius.
    pub shaft_radius_m: Option<f64>,
    /// Whether linear speeds and distances mean something: not for a bare shaft.
    #[serde(skip)]
    pub(crate) travels: bool,
    /// Whether the stops are brake applications, as in a trace.
    #[serde(skip)]
    pub(crate) counts_applications: bool,
    /// Whether each brake has one temperature.
    #[serde(skip)]
    pub(crate) lumped: bool,
    /// Whether a motor regenerates into a battery that never fills.
    #[serde(skip)]
    pub(crate) endless_battery: bool,
    /// The battery's charge at the end, as a fraction, if the vehicle has one.
    pub final_charge: Option<f64>,
    /// What else the reader should know.
    pub warnings: Vec<Warning>,
}

/// Stops between the same speeds, at the same rate or effort.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct LikeStops {
    pub stops: u64,
    pub start_speed_m_s: f64,
    pub end_speed_m_s: f64,
    pub first_m: f64,
    pub longest_m: f64,
}

/// The figures of one brake.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AxleSummary {
    /// The axle's name in the scenario.
    #[serde(skip)]
    pub name: String,
    /// How many like brakes share the axle's heat.
    pub brakes: u32,
    /// Whether that number is a default.
    #[serde(skip)]
    pub(crate) brakes_assumed: bool,
    /// The highest temperature of the lining's rubbing surface; of two shoes, their mean.
    pub peak_lining_c: f64,
    /// When that peak came.
    pub peak_time_s: f64,
    /// The highest temperature of the hottest lining's surface: the leading shoe's, where there is one.
    pub judged_c: f64,
    /// When that one came.
    #[serde(skip)]
    pub(crate) judged_time_s: f64,
    /// The limit on `judged_c`.
    pub limit_c: f64,
    /// In a standard test, a preset's continuous rating, which is not judged.
    pub rating_c: Option<f64>,
    /// The limit less `judged_c`: negative in a fail.
    pub margin_k: f64,
    /// The total time that the hottest lining's surface spent above the limit.
    pub time_above_limit_s: f64,
    /// When the limit was first passed.
    pub first_above_limit_s: Option<f64>,
    /// The stop, counted from 1, in which the limit was first passed; none if that was outside a stop.
    pub first_above_limit_stop: Option<u64>,
    /// The highest mean temperature of the drum or disc.
    pub peak_rotor_c: f64,
    /// The highest temperature of its rubbing surface.
    pub peak_rotor_surface_c: f64,
    /// The limit on that, if it is known.
    pub(crate) rotor_limit_c: Option<f64>,
    /// The mean temperature of the drum or disc at the end.
    pub final_rotor_c: f64,
    /// The mass of one drum or disc, as given or as its drawing gives it.
    pub rotor_mass_kg: f64,
    /// What else followed from a drawing.
    pub(crate) drawing: Option<Derived>,
    /// The heat that friction made.
    pub energy_j: f64,
    /// The SAE J866 code of the friction curve, such as `FF`.
    #[serde(serialize_with = "as_text")]
    pub friction_code: [char; 2],
    /// The lowest friction coefficient while braking.
    pub lowest_friction: f64,
    /// Whether the friction is a curve over the temperature. If not, `friction_lost` says nothing about fade.
    pub fade_modelled: bool,
    /// The fraction of the friction at 20 °C that was lost at worst.
    pub friction_lost: f64,
    /// The depth of lining worn away; zero without a `wear_rate`.
    pub wear_mm: f64,
    /// The harder-worked shoe, where the shoes share the work unequally. Wear and friction are the two shoes' mean.
    pub leading_shoe: Option<ShoeSummary>,
    /// How many such cycles wear the whole thickness away, on the shoe that wears most.
    pub life_cycles: Option<f64>,
    /// The highest reading of the brake's thermocouple, if it has one.
    pub peak_thermocouple_c: Option<f64>,
    #[serde(skip)]
    pub(crate) thermocouple_limit_c: Option<f64>,
    /// The highest temperature of its caliper or shoes, if they are modelled.
    pub peak_caliper_c: Option<f64>,
    /// The highest temperature of its fluid, if that is modelled: in the cycle, or parked after it.
    pub peak_fluid_c: Option<f64>,
    /// Whether that peak came after the cycle's end.
    pub(crate) fluid_peaks_parked: bool,
    #[serde(skip)]
    pub(crate) boiling_point_c: Option<f64>,
    /// An elastic estimate of the greatest compressive stress in the rotor's surface, given its modulus.
    pub estimated_stress_pa: Option<f64>,
    /// The longest stroke of its air chamber, if that is modelled.
    pub peak_stroke_m: Option<f64>,
    /// Whether the temperature has settled.
    pub trend: Trend,
}

/// What a rotor's drawing gave.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Derived {
    pub hub_mass_kg: f64,
    /// The metal behind one face.
    pub wall_m: f64,
    /// With the hub, and any vanes or fins.
    pub cooling_area_m2: f64,
    /// The means over that area, 200 K above the air: at rest, and at the duty's top speed.
    pub standing_convection_w_m2_k: f64,
    pub top_convection_w_m2_k: f64,
}

/// The figures of the harder-worked of two shoes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ShoeSummary {
    /// The highest temperature of its rubbing surface.
    pub peak_lining_c: f64,
    /// The depth of its lining worn away.
    pub wear_mm: f64,
}

impl Summary {
    /// The axle of this name.
    pub fn axle(&self, name: &str) -> Option<&AxleSummary> {
        self.axles.iter().find(|axle| axle.name == name)
    }

    /// The highest lining surface temperature of any axle.
    pub fn peak_lining_c(&self) -> f64 {
        self.axles.iter().fold(f64::NEG_INFINITY, |peak, axle| peak.max(axle.peak_lining_c))
    }

    /// The highest [`judged_c`](AxleSummary::judged_c) of any axle.
    pub fn judged_c(&self) -> f64 {
        self.axles.iter().fold(f64::NEG_INFINITY, |peak, axle| peak.max(axle.judged_c))
    }

    /// The axle with the least margin.
    pub(crate) fn critical_axle(&self) -> Option<&AxleSummary> {
        self.axles.iter().min_by(|a, b| a.margin_k.total_cmp(&b.margin_k))
    }

    /// The least margin of any axle.
    pub fn margin_k(&self) -> f64 {
        self.axles.iter().fold(f64::INFINITY, |margin, axle| margin.min(axle.margin_k))
    }
}

fn as_name<S: serde::Serializer>(name: &Option<Arc<str>>, serializer: S) -> Result<S::Ok, S::Error> {
    name.as_deref().serialize(serializer)
}

fn as_text<S: serde::Serializer>([normal, hot]: &[char; 2], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("{normal}{hot}"))
}

fn by_name<S: serde::Serializer>(axles: &[AxleSummary], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(axles.iter().map(|axle| (&axle.name, axle)))
}
