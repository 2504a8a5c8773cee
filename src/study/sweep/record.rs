//! What is kept of a solved case.

use serde::{Deserialize, Serialize};

use crate::scenario::{Cases, Error};
use crate::simulate::{AxleSummary, Summary, Verdict};
use crate::study::Outcome;
use crate::units::Dimension::{self, *};
use crate::units::kelvin;

type Read<T> = (&'static str, Dimension, fn(&T) -> Option<f64>);

/// The first comes before the axles' figures, and the rest after them.
const OF_CASE: [Read<Summary>; 8] = [
    ("peak_lining", Temperature, |case| Some(kelvin(case.peak_lining_c()))),
    ("judged", Temperature, |case| Some(kelvin(case.judged_c()))),
    ("margin", TemperatureRise, |case| Some(case.margin_k())),
    ("longest_stop", Distance, |case| Some(case.longest_stop_m)),
    ("duration", Time, |case| Some(case.duration_s)),
    ("shortfall", Ratio, |case| Some(case.shortfalls.iter().fold(0.0, |most, each| each.fraction.max(most)))),
    ("utilisation", Ratio, |case| Some(case.utilisation)),
    ("rotor_mass", Mass, |case| Some(case.axles.iter().map(|axle| f64::from(axle.brakes) * axle.rotor_mass_kg).sum())),
];
const OF_AXLE: [Read<AxleSummary>; 12] = [
    ("peak_lining", Temperature, |axle| Some(kelvin(axle.peak_lining_c))),
    ("judged", Temperature, |axle| Some(kelvin(axle.judged_c))),
    ("peak_leading_shoe", Temperature, |axle| axle.leading_shoe.map(|shoe| kelvin(shoe.peak_lining_c))),
    ("margin", TemperatureRise, |axle| Some(axle.margin_k)),
    ("time_above_limit", Time, |axle| Some(axle.time_above_limit_s)),
    ("peak_rotor", Temperature, |axle| Some(kelvin(axle.peak_rotor_c))),
    ("peak_rotor_surface", Temperature, |axle| Some(kelvin(axle.peak_rotor_surface_c))),
    ("peak_fluid", Temperature, |axle| axle.peak_fluid_c.map(kelvin)),
    ("lowest_friction", Ratio, |axle| Some(axle.lowest_friction)),
    ("energy", Energy, |axle| Some(axle.energy_j)),
    ("wear", Length, |axle| Some(axle.wear_mm / 1e3)),
    ("rotor_mass", Mass, |axle| Some(axle.rotor_mass_kg)),
];

/// The figures of a sweep's records, and the places of those that are analysed.
#[derive(Debug, Clone)]
pub(crate) struct Figures {
    /// Each one's name without its unit.
    pub stems: Vec<(String, Dimension)>,
    /// For each: the margin that puts it over a limit when it is negative.
    pub judged_by: Vec<Option<usize>>,
    pub peak: usize,
    pub judged: usize,
    pub margin: usize,
    pub utilisation: usize,
    /// Each one's judged temperature and margin.
    axles: Vec<[usize; 2]>,
}

impl Figures {
    pub(super) fn new(axle_names: &[String]) -> Self {
        let of_case = OF_CASE.map(|(stem, of, _)| (None, stem, of));
        let of_axles = (0..axle_names.len()).flat_map(|i| OF_AXLE.map(|(stem, of, _)| (Some(i), stem, of)));
        let all: Vec<_> = of_case.into_iter().take(1).chain(of_axles).chain(of_case.into_iter().skip(1)).collect();
        let place = |axle, stem| all.iter().position(|known| (known.0, known.1) == (axle, stem)).unwrap_or_default();
        let name = |axle: Option<usize>, stem| axle.map_or(String::from(stem), |i| format!("{}_{stem}", axle_names[i]));
        let is_judged = |stem| ["judged", "margin", "time_above_limit"].contains(&stem);
        Self {
            stems: all.iter().map(|&(axle, stem, of)| (name(axle, stem), of)).collect(),
            judged_by: all.iter().map(|&(axle, stem, _)| is_judged(stem).then(|| place(axle, "margin"))).collect(),
            peak: place(None, "peak_lining"),
            judged: place(None, "judged"),
            margin: place(None, "margin"),
            utilisation: place(None, "utilisation"),
            axles: (0..axle_names.len()).map(|i| ["judged", "margin"].map(|stem| place(Some(i), stem))).collect(),
        }
    }

    /// Gives `record` each figure of `other` that is worse: higher, but for a margin or a friction.
    pub(super) fn take_worse(&self, record: &mut Record, other: &Record) {
        for ((own, other), (stem, _)) in record.figures.iter_mut().zip(&other.figures).zip(&self.stems) {
            *own = if stem.ends_with("margin") || stem.ends_with("lowest_friction") {
                own.min(*other)
            } else {
                own.max(*other)
            };
        }
    }

    /// Each axle's judged temperature and its limit, in °C. The limit is rounded, so that equal ones stay equal.
    pub(super) fn against_limits<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = [f64; 2]> + 'a {
        self.axles.iter().filter_map(|&[judged, margin]| {
            let judged = crate::units::celsius(record.figure(judged)?);
            Some([judged, ((judged + record.figure(margin)?) * 100.0).round() / 100.0])
        })
    }
}

/// The order of these, and of a record's fields, is part of the store's format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub(crate) enum Ending {
    Pass,
    Incomplete,
    Fail,
    #[default]
    Invalid,
    Unfinished,
}

impl Ending {
    pub(super) const ALL: [Self; 5] = [Self::Pass, Self::Incomplete, Self::Fail, Self::Invalid, Self::Unfinished];

    pub fn as_str(self) -> &'static str {
        ["pass", "incomplete", "fail", "invalid", "unfinished"][self as usize]
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Record {
    pub ending: Ending,
    pub(super) has_finding: bool,
    /// The names of their kinds, with spaces between.
    pub warnings: String,
    pub reason: String,
    /// SI, or NaN where one does not apply. Empty without a result.
    pub(super) figures: Vec<f64>,
    /// The rest follow from its place in the store.
    #[serde(skip)]
    pub case: u64,
    /// Along each swept key.
    #[serde(skip)]
    pub indices: Vec<usize>,
    /// SI, for the keys whose values are numbers.
    #[serde(skip)]
    pub settings: Vec<Option<f64>>,
}

impl Record {
    pub(crate) fn new(result: Result<Summary, Error>) -> Self {
        let summary = match result {
            Ok(summary) => summary,
            Err(error) => {
                let ending = if matches!(error, Error::Input(_)) { Ending::Invalid } else { Ending::Unfinished };
                return Self { ending, reason: error.reason().replace('°', "deg"), ..Self::default() };
            }
        };
        let [peak, rest @ ..] = OF_CASE.map(|(.., read)| read(&summary));
        let of_axles = summary.axles.iter().flat_map(|axle| OF_AXLE.map(|(.., read)| read(axle)));
        let mut warnings: Vec<_> = summary.warnings.iter().map(|warning| warning.kind.as_str()).collect();
        warnings.dedup();
        Self {
            ending: match summary.verdict {
                Verdict::Pass => Ending::Pass,
                Verdict::Incomplete => Ending::Incomplete,
                Verdict::Fail => Ending::Fail,
            },
            has_finding: summary.finding.is_some(),
            warnings: warnings.join(" "),
            figures: [peak].into_iter().chain(of_axles).chain(rest).map(|x| x.unwrap_or(f64::NAN)).collect(),
            reason: summary.reason.unwrap_or_default(),
            ..Self::default()
        }
    }

    /// Gives consecutive records their numbers and their keys' values.
    pub(crate) fn number(records: &mut [Self], first: u64, cases: &Cases) {
        // Most keys keep their value from one case to the next.
        let mut known = vec![(usize::MAX, None); cases.axes.len()];
        for (record, case) in records.iter_mut().zip(first..) {
            record.case = case;
            cases.indices(case, &mut record.indices);
            for ((axis, &index), known) in cases.axes.iter().zip(&record.indices).zip(&mut known) {
                if known.0 != index {
                    *known = (index, axis.quantity(index).map(|quantity| quantity.si()));
                }
                record.settings.push(known.1);
            }
        }
    }

    pub fn figure(&self, place: usize) -> Option<f64> {
        self.figures.get(place).copied().filter(|figure| figure.is_finite())
    }

    pub fn outcome(&self) -> Outcome {
        match self.ending {
            Ending::Pass => Outcome::Pass,
            Ending::Incomplete => Outcome::Incomplete,
            Ending::Fail => Outcome::Fail,
            Ending::Invalid | Ending::Unfinished => Outcome::NoResult,
        }
    }
}
