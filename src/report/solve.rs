//! `solve`: where the verdict turns.

use serde_json::{Value, json};

use super::inputs::{json_number, json_settings, key_column};
use super::limits::limit_pen;
use super::stamp::Stamp;
use super::verdict::outcome_word;
use crate::render::chart::{Axis, DASHED, Figure, INK, Marker, NO_PASS, Panel, Pen, Rule, Series, Shading, Ticks};
use crate::render::{Block, Cell, Column, Document, Sheet, Tone};
use crate::scenario::{Cases, NumericInput};
use crate::simulate::{Cause, Summary};
use crate::study::Outcome;
use crate::study::solve::{Boundary, Solution, Solved};
use crate::units::{Dimension, UnitSystem, kelvin, rounded};

pub(crate) const NAMES: &[&str] = &["solve.csv", "solve.png", "solve.svg", "solve.json"];
/// More points than this are left to the CSV.
const MOST_CELLS: usize = 400;
const MOST_ROWS: usize = 60;
const MOST_LINES: usize = 14;

/// `rerun` gives the command that runs some settings.
pub(crate) fn document<'a>(
    stamp: Stamp<'_>,
    solved: &'a Solved,
    rerun: impl Fn(&[(String, String)]) -> String,
) -> Document<'a> {
    let (mut document, units) = (stamp.document(NAMES, summary(solved)), stamp.units);
    let (input, [from, to]) = (&solved.input, solved.range.map(|number| solved.input.show(number)));
    document.heading(stamp.name);
    document.say(format!("{} from {from} to {to}", input.key));
    solved.cases.iter().for_each(|cases| grid(&mut document, solved, cases, units));
    for solution in solved.points.iter().filter(|_| solved.cases.is_none()) {
        // With several boundaries, "and below" holds only as far as the next one.
        let several = solution.boundaries.len() > 1;
        several.then(|| document.say(conclusion(solution, solved)));
        for boundary in &solution.boundaries {
            let (value, just) = (input.show(boundary.number), if several { "just " } else { "" });
            let limit = limited_by(&boundary.failing, units);
            document.say(format!("Passes at {value} and {just}{}. Limited by {limit}.", side(boundary)));
            document.add(Block::Command(rerun(&boundary.settings)));
        }
        (!several).then(|| document.say(conclusion(solution, solved)));
        document.warn(invalid_stretches(solution, input));
    }
    let mut kinds = Vec::new();
    for (kind, message) in solved.points.iter().flat_map(|solution| &solution.warnings) {
        if !kinds.contains(kind) {
            kinds.push(*kind);
            document.warn([format!("At some values that pass: {message}")]);
        }
    }
    document.add(Block::Sheet(sheet(solved, units)));
    document.add(Block::Figure("solve", chart(stamp.name, solved, units)));
    document
}

fn conclusion(solution: &Solution, solved: &Solved) -> String {
    let mut passes = solution.stretches.iter().filter(|stretch| stretch.outcome == Outcome::Pass).peekable();
    match (passes.peek(), solution.stretches.len()) {
        (Some(_), 1) => "No boundary: every value tried passes.".into(),
        (None, _) => {
            let judged = solution.stretches.iter().filter(|stretch| stretch.error.is_none());
            let mut parts: Vec<_> = judged
                .map(|stretch| {
                    format!("{} ({})", outcome_word(stretch.outcome), stretch.reason.as_deref().unwrap_or(""))
                })
                .collect();
            parts.dedup();
            format!("No boundary: no value tried passes. The verdict is {}.", parts.join(", then "))
        }
        (Some(_), _) => {
            let show = |number| solved.input.show(number);
            let ranges: Vec<_> =
                passes.map(|range| format!("from {} to {}", show(range.from), show(range.to))).collect();
            let opening = if solution.boundaries.is_empty() { "No boundary. " } else { "" };
            format!("{opening}In this range it passes {}.", ranges.join(", and "))
        }
    }
}

fn grid(document: &mut Document<'_>, solved: &Solved, cases: &Cases, units: UnitSystem) {
    let cells: Vec<_> = solved.points.iter().map(|solution| passing(solution, solved.range)).collect();
    let unit = if solved.input.is_factor { "factor" } else { &solved.input.start.symbol };
    let unit = if unit.is_empty() { String::new() } else { format!(" ({unit})") };
    let (heading, rows): (_, Vec<_>) = match &cases.axes[..] {
        [down, across] if cells.len() <= MOST_CELLS && cells.len() == down.len() * across.len() => {
            let head = Cell::labelled(&down.key, (0..across.len()).map(|i| across.label(i)));
            let rows = cells.chunks(across.len()).enumerate().map(|(i, row)| Cell::labelled(down.label(i), row));
            (format!("Values that pass{unit}, with {} across:", across.key), [head].into_iter().chain(rows).collect())
        }
        axes if cells.len() <= MOST_ROWS => {
            let keys: Vec<_> = axes.iter().map(|axis| axis.key.as_str()).collect();
            let label = |case| cases.settings(case).into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(", ");
            let rows = (0..).zip(&cells).map(|(case, cell)| Cell::labelled(label(case), [cell]));
            (
                format!("Values that pass{unit}:"),
                [Cell::labelled(keys.join(", "), ["passes"])].into_iter().chain(rows).collect(),
            )
        }
        _ => (format!("The {} points are too many to print; see solve.csv.", cells.len()), Vec::new()),
    };
    document.say(heading);
    (!rows.is_empty()).then(|| document.add(Block::Table(rows)));
    let boundaries = solved.points.iter().flat_map(|solution| &solution.boundaries);
    let mut limits: Vec<_> = boundaries.map(|boundary| limited_by(&boundary.failing, units)).collect();
    limits.sort();
    limits.dedup();
    if !limits.is_empty() {
        let more = if limits.len() > 3 { ", or others that solve.csv names" } else { "" };
        document.say(format!("Limited by {}{more}.", limits[..limits.len().min(3)].join(", or ")));
    }
    let first = solved.points.iter().flat_map(|solution| invalid_stretches(solution, &solved.input)).next();
    document.warn(first.map(|first| format!("? marks points with invalid values. {first}")));
}

/// What keeps a run from passing.
fn limited_by(failing: &Summary, units: UnitSystem) -> String {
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

fn side(boundary: &Boundary) -> &'static str {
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
fn passing(solution: &Solution, [from, to]: [f64; 2]) -> String {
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

fn summary(solved: &Solved) -> Value {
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
    body
}

/// One row for each boundary, or for a point without one.
fn sheet(solved: &Solved, units: UnitSystem) -> Sheet<'_> {
    struct Row<'a> {
        case: u64,
        indices: Vec<usize>,
        solution: &'a Solution,
        boundary: Option<&'a Boundary>,
    }
    let (mut rows, input) = (Vec::new(), &solved.input);
    for (case, solution) in (0..).zip(&solved.points) {
        let mut indices = Vec::new();
        solved.cases.iter().for_each(|cases| cases.indices(case, &mut indices));
        let row = |i| Row { case, indices: indices.clone(), solution, boundary: solution.boundaries.get(i) };
        rows.extend((0..solution.boundaries.len().max(1)).map(row));
    }
    let mut columns = vec![Column::new("case", |row: &Row| Some(row.case as f64)).figures(12)];
    columns.extend(solved.cases.iter().flat_map(|cases| &cases.axes).enumerate().map(|(i, axis)| {
        key_column(axis, units, move |row: &Row| row.indices[i], move |row| Some(axis.quantity(row.indices[i])?.si()))
    }));
    let stem = if input.is_factor { format!("{}_factor", input.key) } else { input.key.clone() };
    let warnings =
        |row: &Row| row.solution.warnings.iter().map(|(_, message)| &**message).collect::<Vec<_>>().join(" ");
    columns.extend([
        Column::quantity(&stem, input.start.dimension, units, |row: &Row| {
            Some(input.quantity(row.boundary?.number).si())
        })
        .figures(12),
        Column::new("passes", |row: &Row| row.boundary.map_or("", side)),
        Column::new("status", |row: &Row| status(row.solution)),
        Column::new("limited_by", move |row: &Row| {
            row.boundary.map_or(String::new(), |at| limited_by(&at.failing, units))
        }),
        Column::new("invalid", |row: &Row| invalid_stretches(row.solution, input).join(" ")),
        Column::new("warnings", warnings),
    ]);
    Sheet::new(["Boundaries", "solve"], columns, rows)
}

fn invalid_stretches(solution: &Solution, input: &NumericInput) -> Vec<String> {
    let sentences = solution.stretches.iter().filter_map(|stretch| {
        let [from, to] = [stretch.from, stretch.to].map(|number| input.show(rounded(number, 5)));
        Some(format!("No result from {from} to {to}: {}.", stretch.error.as_ref()?.reason()))
    });
    sentences.collect()
}

/// The margin over the range or, for a sweep, the boundaries over its first key.
fn chart(name: &str, solved: &Solved, units: UnitSystem) -> Figure {
    let input = &solved.input;
    let varied = Axis::new(&input.key, if input.is_factor { "factor" } else { &input.start.symbol });
    let varied = varied.including(solved.range);
    let (panel, subtitle) = match (&solved.cases, solved.points.first()) {
        (Some(cases), _) => boundaries(solved, cases, varied),
        (None, Some(solution)) => (margin(solved, solution, varied, units), "Unshaded values pass.".into()),
        (None, None) => Default::default(),
    };
    Figure { title: format!("{name}: where the verdict turns"), subtitle, panels: vec![panel], shared_x: false }
}

fn margin(solved: &Solved, solution: &Solution, varied: Axis, units: UnitSystem) -> Panel {
    let rise = units.unit(Dimension::TemperatureRise);
    let y = Axis::new("Least margin to a lining's limit", units.symbol(Dimension::TemperatureRise));
    let mut panel = Panel::new(varied, y, 600.0);
    panel.series.push(Series::line("", Pen::nth(0), solution.margins.iter().map(|(x, k)| (*x, rise.number_of(*k)))));
    panel.horizontal_rules.push(Rule { label: "Limit".into(), at: 0.0, pen: limit_pen(None) });
    for (outcome, label, colour) in NO_PASS {
        let stretches = solution.stretches.iter().filter(|stretch| Tone::from(stretch.outcome) == outcome);
        let spans = stretches.map(|stretch| (stretch.from, stretch.to)).collect();
        panel.shadings.push(Shading { label: label.into(), colour, spans });
    }
    let rule = |at| Rule { label: solved.input.show(at), at, pen: Pen { colour: INK, width: 1.7, dash: DASHED } };
    panel.vertical_rules.extend(solution.boundaries.iter().map(|boundary| rule(boundary.number)));
    panel
}

fn boundaries(solved: &Solved, cases: &Cases, varied: Axis) -> (Panel, String) {
    let Some(first) = cases.axes.first() else { return Default::default() };
    let unit = first.dimension().and(first.quantity(0));
    let x = |i: usize| unit.as_ref().zip(first.quantity(i)).map_or(i as f64, |(like, at)| like.unit.number_of(at.si()));
    let axis = match &unit {
        Some(like) => Axis::new(&first.key, &like.symbol).including((0..first.len()).map(x)),
        None => {
            let names = (0..first.len()).map(|i| first.label(i)).collect();
            Axis { ticks: Ticks::Named(names), ..Axis::new(&first.key, "") }
        }
    };
    let (mut panel, lines) = (Panel::new(axis, varied, 660.0), solved.points.len() / first.len());
    let every = lines.div_ceil(MOST_LINES).max(1);
    let mut order: Vec<_> = (0..first.len()).collect();
    order.sort_by(|a, b| x(*a).total_cmp(&x(*b)));
    for (index, line) in (0..lines).step_by(every).enumerate() {
        let others: Vec<_> = cases.settings(line as u64).into_iter().skip(1).map(|(_, text)| text).collect();
        let (mut label, pen) = (others.join(", "), Pen::nth(index));
        for (above, marker) in [(false, Marker::Dot), (true, Marker::Ring)] {
            let at = |i: usize| solved.points[i * lines + line].boundaries.iter().filter(|b| b.passes_above == above);
            for nth in 0..order.iter().map(|i| at(*i).count()).max().unwrap_or(0) {
                let points = order.iter().map(|i| (x(*i), at(*i).nth(nth).map_or(f64::NAN, |at| at.number)));
                let series = Series::line(std::mem::take(&mut label), pen, points);
                panel.series.push(Series { marker: Some(marker), joined: unit.is_some(), ..series });
            }
        }
    }
    let mut subtitle = "Values pass below a dot and above a ring. A point without a boundary is left out.".to_owned();
    let keys: Vec<_> = cases.axes.iter().skip(1).map(|axis| axis.key.as_str()).collect();
    if !keys.is_empty() {
        subtitle += &format!(" Lines are by {}", keys.join(", "));
        subtitle += &if every > 1 { format!(", one in {every} shown.") } else { ".".into() };
    }
    (panel, subtitle)
}
