//! The answer of `solve` as JSON, CSV and a chart.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::chart::solve_chart;
use super::csv::Rows;
use super::folder::{OutputError, Staging};
use super::json::{Stamp, stamped};
use super::outputs::Outputs;
use crate::scenario::NumericInput;
use crate::simulate::{Cause, Summary};
use crate::study::Outcome;
use crate::study::solve::{Boundary, Solution, Solved};
use crate::units::{Dimension, UnitSystem, celsius, kelvin, rounded};

const NAMES: &[&str] = &["solve.csv", "solve.png", "solve.svg", "solve.json"];

/// An input's number in SI, or °C.
pub(super) fn json_number(input: &NumericInput, number: f64) -> f64 {
    let si = input.quantity(number).si();
    rounded(if input.start.dimension == Dimension::Temperature { celsius(si) } else { si }, 13)
}

pub(super) fn json_settings(settings: &[(String, String)]) -> Map<String, Value> {
    settings.iter().map(|(key, value)| (key.clone(), json!(value))).collect()
}

pub(super) fn outcome_word(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "pass",
        Outcome::Fail => "fail",
        Outcome::Incomplete => "incomplete",
        Outcome::NoResult => "invalid",
    }
}

/// What keeps a run from passing.
pub(super) fn limited_by(failing: &Summary, units: UnitSystem) -> String {
    if let Some(finding) = &failing.finding {
        return format!("the run ending early: {}", finding.message.trim_end_matches('.'));
    }
    let limit = |cause: &Cause| match *cause {
        Cause::Lining(i) => {
            let limit = units.show(kelvin(failing.axles[i].limit_c), Dimension::Temperature, 4);
            format!("the {} lining's limit of {limit}", failing.axles[i].name)
        }
        Cause::Criterion(i) => format!("{} ({})", failing.criteria[i].name, failing.criteria[i].show(units).1),
        _ => format!("the verdict turning {} ({})", failing.verdict.as_str(), cause.words(failing)),
    };
    failing.deciding().map(limit).collect::<Vec<_>>().join(" and ")
}

pub(super) fn side(boundary: &Boundary) -> &'static str {
    if boundary.passes_above { "above" } else { "below" }
}

fn status(solution: &Solution) -> &'static str {
    match &solution.stretches[..] {
        _ if !solution.boundaries.is_empty() => "boundary",
        [only] if only.outcome == Outcome::Pass => "all-pass",
        [only] if only.outcome == Outcome::Fail => "all-fail",
        [only] if only.outcome == Outcome::Incomplete => "all-incomplete",
        [_] => "invalid",
        all if all.iter().all(|stretch| stretch.error.is_none()) => "none-pass",
        _ => "partly-invalid",
    }
}

/// The values that pass, in the input's unit: `≤ 35`, `20 to 30`, `all` or `none`.
pub(super) fn passing(solution: &Solution, [from, to]: [f64; 2]) -> String {
    let with = |outcome| solution.stretches.iter().filter(move |stretch| stretch.outcome == outcome);
    let parts = with(Outcome::Pass).map(|stretch| match (stretch.from == from, stretch.to == to) {
        (true, true) => "all".to_owned(),
        (true, false) => format!("≤ {}", stretch.to),
        (false, true) => format!("≥ {}", stretch.from),
        (false, false) => format!("{} to {}", stretch.from, stretch.to),
    });
    let text = parts.collect::<Vec<_>>().join(", ");
    let mark = if with(Outcome::NoResult).count() > 0 { " ?" } else { "" };
    if text.is_empty() { format!("none{mark}") } else { text + mark }
}

pub(crate) fn solve_json(stamp: Stamp<'_>, solved: &Solved) -> Value {
    let number = |number| json_number(&solved.input, number);
    let answer = |solution: &Solution, mut into: Value| {
        let first = solution.boundaries.first();
        into["value"] = json!(first.map(|boundary| number(boundary.number)));
        into["passes"] = json!(first.map(side));
        into["status"] = json!(status(solution));
        let boundaries = solution.boundaries.iter().map(|boundary| {
            json!({
                "value": number(boundary.number),
                "passes": side(boundary),
                "limited_by": limited_by(&boundary.failing, UnitSystem::Si),
                "settings": json_settings(&boundary.settings),
            })
        });
        into["boundaries"] = boundaries.collect();
        let stretches = solution.stretches.iter().map(|stretch| {
            let (verdict, reason) = (outcome_word(stretch.outcome), stretch.reason.as_ref());
            json!({ "from": number(stretch.from), "to": number(stretch.to), "verdict": verdict, "reason": reason })
        });
        into["stretches"] = stretches.collect();
        into["warnings"] = solution.warnings.iter().map(|(_, message)| json!(message)).collect();
        into
    };
    let [from, to] = solved.range.map(number);
    let mut body = json!({ "key": solved.input.key, "is_factor": solved.input.is_factor, "from": from, "to": to });
    match &solved.cases {
        None => body = solved.points.iter().fold(body, |body, solution| answer(solution, body)),
        Some(cases) => {
            let point =
                |(case, solution)| answer(solution, json!({ "settings": json_settings(&cases.settings(case)) }));
            body["points"] = (0..).zip(&solved.points).map(point).collect();
        }
    }
    stamped(stamp, body)
}

/// One row for each boundary, or for a point without one.
fn table(solved: &Solved, units: UnitSystem) -> Vec<u8> {
    let (mut rows, input) = (Rows::default(), &solved.input);
    let axes = solved.cases.as_ref().map_or(&[][..], |cases| &cases.axes);
    rows.text("case");
    for axis in axes {
        rows.text(&axis.dimension().map_or(axis.key.clone(), |dimension| units.column(&axis.key, dimension)));
    }
    let dimension = input.start.dimension;
    rows.text(&if input.is_factor { format!("{}_factor", input.key) } else { units.column(&input.key, dimension) });
    ["passes", "status", "limited_by", "invalid", "warnings"].into_iter().for_each(|name| rows.text(name));
    rows.end_row();
    let mut indices = Vec::new();
    for (case, solution) in (0..).zip(&solved.points) {
        solved.cases.iter().for_each(|cases| cases.indices(case, &mut indices));
        for boundary in (0..solution.boundaries.len().max(1)).map(|i| solution.boundaries.get(i)) {
            rows.number(Some(case as f64), 12);
            for (axis, index) in axes.iter().zip(&indices) {
                match axis.dimension().zip(axis.quantity(*index)) {
                    Some((dimension, value)) => rows.number(Some(units.unit(dimension).number_of(value.si())), 7),
                    None => rows.text(&axis.label(*index)),
                }
            }
            rows.number(boundary.map(|at| units.unit(dimension).number_of(input.quantity(at.number).si())), 12);
            rows.text(boundary.map_or("", side));
            rows.text(status(solution));
            rows.text(&boundary.map_or(String::new(), |boundary| limited_by(&boundary.failing, units)));
            rows.text(&invalid_stretches(solution, input).join(" "));
            rows.text(&solution.warnings.iter().map(|(_, message)| &**message).collect::<Vec<_>>().join(" "));
            rows.end_row();
        }
    }
    rows.into_bytes()
}

pub(super) fn invalid_stretches(solution: &Solution, input: &NumericInput) -> Vec<String> {
    let sentences = solution.stretches.iter().filter_map(|stretch| {
        let [from, to] = [stretch.from, stretch.to].map(|number| input.show(rounded(number, 5)));
        Some(format!("No result from {from} to {to}: {}.", stretch.error.as_ref()?.reason()))
    });
    sentences.collect()
}

/// Returns the names of the files.
pub(crate) fn write_solve(
    folder: &Path,
    stamp: Stamp<'_>,
    solved: &Solved,
    inputs: &[PathBuf],
    units: UnitSystem,
    outputs: Outputs,
) -> Result<Vec<&'static str>, OutputError> {
    let staging = Staging::new(folder, NAMES, inputs)?.only(outputs);
    staging.write_bytes("solve.csv", marked(table(solved, units)))?;
    let figure = solve_chart(stamp.name, solved, units);
    staging.chart("solve", &figure)?;
    staging.write_bytes("solve.json", format!("{:#}\n", solve_json(stamp, solved)))?;
    staging.commit()
}

/// With a byte order mark, if it needs one.
pub(super) fn marked(csv: Vec<u8>) -> Vec<u8> {
    if csv.is_ascii() { csv } else { [super::csv::BYTE_ORDER_MARK, &csv].concat() }
}
