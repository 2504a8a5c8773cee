//! Finds the values of one key at which the verdict turns.

use rayon::prelude::*;

use super::Outcome;
use super::trial::{Trial, Trials, rounded_towards};
use crate::input::{InputError, Place};
use crate::scenario::{Cases, Error, NumericInput, Scenario};
use crate::simulate::{Solver, Summary, WarningKind};
use crate::units::{Dimension, Quantity};

/// The intervals of the first scan.
const SCAN: u32 = 64;
/// Bisection ends at this part of the value.
const PRECISION: f64 = 1e-6;
/// Enough rounds to halve an interval of the scan down to rounding.
const ROUNDS: usize = 40;
/// The rounds that also look between values of one verdict.
const CLOSER_LOOKS: usize = 6;
const MOST_POINTS: u64 = 10_000;

/// The key to vary and its range, as typed. Ends such as `0.5x` are factors.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Question<'a> {
    pub key: &'a str,
    pub from: &'a str,
    pub to: &'a str,
}

/// The answer at every point of a `[sweep]`, or at the only one.
pub(crate) struct Solved {
    pub input: NumericInput,
    pub range: [f64; 2],
    pub cases: Option<Cases>,
    pub points: Vec<Solution>,
}

/// Numbers are in the input's unit, and every list rises.
#[derive(Debug, Default)]
pub(crate) struct Solution {
    pub stretches: Vec<Stretch>,
    pub boundaries: Vec<Boundary>,
    /// The least margin at each value tried; NaN where the cycle was not completed. Empty in a sweep.
    pub margins: Vec<(f64, f64)>,
    /// From passing runs, one of each kind.
    pub warnings: Vec<(WarningKind, String)>,
}

/// Neighbouring values with one outcome.
#[derive(Debug)]
pub(crate) struct Stretch {
    pub outcome: Outcome,
    pub from: f64,
    pub to: f64,
    /// Why there is no result.
    pub error: Option<Error>,
    /// The same in words, or what decides the verdict in the middle of the stretch.
    pub reason: Option<String>,
}

#[derive(Debug)]
pub(crate) struct Boundary {
    /// It passes.
    pub number: f64,
    pub passes_above: bool,
    pub settings: Vec<(String, String)>,
    /// The run just across the boundary.
    pub failing: Summary,
}

impl Question<'_> {
    /// The scenario to vary, its input, and the ends in rising order.
    fn pose(self, scenario: &Scenario) -> Result<(Scenario, NumericInput, [f64; 2]), InputError> {
        let [vary, from, to] = [("vary", self.key), ("from", self.from), ("to", self.to)]
            .map(|(flag, text)| Place::named(format_args!("--{flag} {text}")));
        let mut scenario = scenario.clone();
        let factor = |text: &str| text.trim().strip_suffix(['x', 'X', '×']).map(str::to_owned);
        let (input, ends) = match (factor(self.from), factor(self.to)) {
            (Some(first), Some(last)) => {
                let read = |text: &str, place| Quantity::parse(text, &[Dimension::Ratio]).map_err(|e| e.at(place));
                let input = scenario.scaled_input(self.key).map_err(|error| error.at(&vary))?;
                (input, [read(&first, &from)?.si(), read(&last, &to)?.si()])
            }
            (None, None) => {
                let input = scenario.input_from(self.key, self.from).map_err(|error| error.at(&vary))?;
                let last = scenario.input_from(self.key, self.to).map_err(|error| error.at(&to))?.start;
                if last.dimension != input.start.dimension {
                    let error = InputError::new("the ends of the range are different kinds of quantity");
                    return Err(error.at(&to).fix("give both in the same unit"));
                }
                let last = crate::units::rounded(input.start.unit.number_of(last.si()), 12);
                scenario.set(self.key, self.from)?;
                let ends = [input.start.number, last];
                (input, ends)
            }
            _ => {
                let error = InputError::new("one end of the range is a factor and the other is a value");
                return Err(error.at(&to).fix("give two values, or two factors such as --from 0.5x --to 2x"));
            }
        };
        input.check(ends[0]).map_err(|error| error.at(&from))?;
        input.check(ends[1]).map_err(|error| error.at(&to))?;
        if ends[0] == ends[1] {
            return Err(InputError::new("the range is empty").at(&to).fix("give two different values"));
        }
        Ok((scenario, input, [ends[0].min(ends[1]), ends[0].max(ends[1])]))
    }

    /// An error if no value gives a result anywhere.
    pub fn solve(self, scenario: &Scenario, solver: Solver) -> Result<Solved, Error> {
        let mut scenario = scenario.clone();
        if scenario.has_sweep() {
            // Each point is solved alone, and its table needs the last key to change fastest.
            for key in [self.key.trim(), "duties", "best"] {
                scenario.set(&format!("sweep.{key}"), "")?;
            }
        }
        let cases = scenario.has_sweep().then(|| Cases::new(&scenario)).transpose()?;
        let count = cases.as_ref().map_or(1, |cases| cases.count);
        if count > MOST_POINTS {
            let cause = format!("the [sweep] has {count} points, and the limit for `solve` is {MOST_POINTS}");
            return Err(InputError::new(cause).for_key("sweep").fix("use fewer values").into());
        }
        let pose = |point: u64| {
            let mut scenario = scenario.clone();
            cases
                .iter()
                .flat_map(|cases| cases.settings(point))
                .try_for_each(|(key, text)| scenario.set(&key, &text))?;
            self.pose(&scenario)
        };
        let (_, input, range) = (1..count).fold(pose(0), |posed, i| posed.or_else(|e| pose(i).map_err(|_| e)))?;
        let solve = |point| match pose(point) {
            Ok((scenario, input, range)) => {
                let solution = search(&scenario, &input, range, solver);
                if cases.is_some() { Solution { margins: Vec::new(), ..solution } } else { solution }
            }
            Err(error) => {
                let (reason, error) = (Some(error.cause()), Some(error.into()));
                let all = Stretch { outcome: Outcome::NoResult, from: range[0], to: range[1], error, reason };
                Solution { stretches: vec![all], ..Solution::default() }
            }
        };
        let points: Vec<_> = (0..count).into_par_iter().map(solve).collect();
        let stretches = || points.iter().flat_map(|point| &point.stretches);
        match stretches().find_map(|stretch| stretch.error.clone()) {
            Some(error) if stretches().all(|stretch| stretch.error.is_some()) => Err(error),
            _ => Ok(Solved { input, range, cases, points }),
        }
    }
}

fn search(scenario: &Scenario, input: &NumericInput, [from, to]: [f64; 2], solver: Solver) -> Solution {
    let mut trials = Trials::new(scenario, input, solver);
    let whole = |number: f64| if input.is_whole() { number.round() } else { number };
    // Even steps would pass over the low decades of a wide range.
    let scanned = |part: f64| match from > 0.0 && to > 20.0 * from {
        true => from * (to / from).powf(part),
        false => from + (to - from) * part,
    };
    let inner = (1..SCAN).map(|i| whole(scanned(f64::from(i) / f64::from(SCAN))));
    let mut next: Vec<f64> = inner.chain([from, to]).collect();
    let mut tried: Vec<Trial> = Vec::new();
    for round in 0..ROUNDS {
        next.sort_by(f64::total_cmp);
        next.dedup();
        tried.extend(next.drain(..).map(|number| trials.at(number)));
        tried.sort_by(|a, b| a.number.total_cmp(&b.number));
        let between = |pair: &[Trial]| {
            let (low, high) = (pair[0].number, pair[1].number);
            let (middle, size) = (whole(low.midpoint(high)), low.abs().max(high.abs()).max(1e-6 * (to - from)));
            (high - low > PRECISION * size && low < middle && middle < high).then_some(middle)
        };
        next.extend(tried.windows(2).filter(|pair| pair[0].outcome() != pair[1].outcome()).filter_map(between));
        let dips = tried.windows(3).filter(|three| round < CLOSER_LOOKS && may_turn(three));
        next.extend(dips.flat_map(|three| three.windows(2)).filter_map(between));
    }

    let mut solution = Solution::default();
    let runs: Vec<_> = tried.chunk_by(|a, b| a.outcome() == b.outcome()).collect();
    for (i, run) in runs.iter().enumerate() {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let (mut ends, outcome) = ([first.number, last.number], first.outcome());
        let neighbours = [i.checked_sub(1).and_then(|i| runs[i].last()), runs.get(i + 1).and_then(|run| run.first())];
        for (end, neighbour) in neighbours.into_iter().enumerate().filter(|_| outcome == Outcome::Pass) {
            let Some(neighbour) = neighbour else { continue };
            let (exact, up) = (ends[end], end == 0);
            let size = exact.abs().clamp(1e-3 * (to - from), 10.0 * (to - from));
            let inside = |number: &f64| (ends[0]..=ends[1]).contains(number);
            let mut shorter = (4..9).map(|figures| rounded_towards(exact, up, size, figures)).filter(inside);
            let number = shorter.find(|number| trials.as_typed(*number).outcome() == Outcome::Pass).unwrap_or(exact);
            ends[end] = number;
            if let Ok(failing) = neighbour.result.clone() {
                let settings = input.settings(number);
                solution.boundaries.push(Boundary { number, passes_above: up, settings, failing });
            }
        }
        let middle = &run[run.len() / 2];
        let (error, reason) = (middle.result.as_ref().err().cloned(), middle.reason());
        solution.stretches.push(Stretch { outcome, from: ends[0], to: ends[1], error, reason });
    }
    let passing = tried.iter().filter(|trial| trial.outcome() == Outcome::Pass).filter_map(Trial::complete);
    // Every boundary of temperature is within the solver's error, so that is no news.
    for warning in passing.flat_map(|summary| &summary.warnings) {
        let expected = warning.kind == WarningKind::WithinSolverError && !solution.boundaries.is_empty();
        if !expected && solution.warnings.iter().all(|(kind, _)| *kind != warning.kind) {
            solution.warnings.push((warning.kind, warning.message.clone()));
        }
    }
    solution.margins =
        tried.iter().map(|trial| (trial.number, trial.complete().map_or(f64::NAN, Summary::margin_k))).collect();
    solution
}

/// Whether the margin comes so near zero at the middle one that it may cross it unseen.
fn may_turn(three: &[Trial]) -> bool {
    let [before, middle, after] = [0, 1, 2].map(|i| three[i].complete().map_or(f64::NAN, |run| run.margin_k().abs()));
    let alike = three.iter().all(|trial| trial.outcome() == three[0].outcome());
    alike && middle < before && middle <= after && middle < before + after - 2.0 * middle
}
