//! The answer of `solve`.

use super::text::{BOLD, printable, table, warning, wrapped};
use crate::report::solve::{invalid_stretches, limited_by, outcome_word, passing, side};
use crate::scenario::Cases;
use crate::study::Outcome;
use crate::study::solve::{Solution, Solved};
use crate::units::UnitSystem;

/// More points than this are left to the CSV.
const MOST_CELLS: usize = 400;
const MOST_ROWS: usize = 60;

/// `rerun` gives the command that runs some settings.
pub(crate) fn solve(
    name: &str,
    solved: &Solved,
    rerun: impl Fn(&[(String, String)]) -> String,
    units: UnitSystem,
) -> String {
    let (input, [from, to]) = (&solved.input, solved.range.map(|number| solved.input.show(number)));
    let mut text = format!("{BOLD}{}{BOLD:#}\n", printable(name));
    text += &wrapped(&format!("{} from {from} to {to}", input.key), 0);
    if let Some(cases) = &solved.cases {
        text += &grid(solved, cases, units);
    }
    for solution in solved.points.iter().filter(|_| solved.cases.is_none()) {
        text += "\n";
        // With several boundaries, "and below" holds only as far as the next one.
        let (several, conclusion) = (solution.boundaries.len() > 1, wrapped(&conclusion(solution, solved), 0));
        text.extend(several.then_some(conclusion.as_str()));
        let just = if several { "just " } else { "" };
        for boundary in &solution.boundaries {
            let (value, limit) = (input.show(boundary.number), limited_by(&boundary.failing, units));
            text += &wrapped(&format!("Passes at {value} and {just}{}. Limited by {limit}.", side(boundary)), 0);
            text += &format!("  {}\n", rerun(&boundary.settings));
        }
        text.extend((!several).then_some(conclusion));
        text.extend(invalid_stretches(solution, input).iter().map(|sentence| warning(sentence)));
    }
    let mut kinds = Vec::new();
    for (kind, message) in solved.points.iter().flat_map(|solution| &solution.warnings) {
        if !kinds.contains(kind) {
            kinds.push(*kind);
            text += &warning(&format!("At some values that pass: {message}"));
        }
    }
    text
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

fn grid(solved: &Solved, cases: &Cases, units: UnitSystem) -> String {
    let cells: Vec<_> = solved.points.iter().map(|solution| passing(solution, solved.range)).collect();
    let unit = if solved.input.is_factor { "factor" } else { &solved.input.start.symbol };
    let unit = if unit.is_empty() { String::new() } else { format!(" ({unit})") };
    let (heading, rows): (_, Vec<_>) = match &cases.axes[..] {
        [down, across] if cells.len() <= MOST_CELLS && cells.len() == down.len() * across.len() => {
            let head = (down.key.clone(), (0..across.len()).map(|i| across.label(i)).collect());
            let rows = cells.chunks(across.len()).enumerate().map(|(i, row)| (down.label(i), row.to_vec()));
            (format!("Values that pass{unit}, with {} across:", across.key), [head].into_iter().chain(rows).collect())
        }
        axes if cells.len() <= MOST_ROWS => {
            let keys: Vec<_> = axes.iter().map(|axis| axis.key.as_str()).collect();
            let label = |case| cases.settings(case).into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(", ");
            let rows = (0..).zip(&cells).map(|(case, cell)| (label(case), vec![cell.clone()]));
            (
                format!("Values that pass{unit}:"),
                [(keys.join(", "), vec!["passes".into()])].into_iter().chain(rows).collect(),
            )
        }
        _ => (format!("The {} points are too many to print; see solve.csv.", cells.len()), Vec::new()),
    };
    let mut text = format!("\n{}{}\n", wrapped(&heading, 0), table(&rows));
    let boundaries = solved.points.iter().flat_map(|solution| &solution.boundaries);
    let mut limits: Vec<_> = boundaries.map(|boundary| limited_by(&boundary.failing, units)).collect();
    limits.sort();
    limits.dedup();
    if !limits.is_empty() {
        let more = if limits.len() > 3 { ", or others that solve.csv names" } else { "" };
        text += &wrapped(&format!("Limited by {}{more}.", limits[..limits.len().min(3)].join(", or ")), 0);
    }
    let first = solved.points.iter().flat_map(|solution| invalid_stretches(solution, &solved.input)).next();
    text + &first.map_or(String::new(), |first| warning(&format!("? marks points with invalid values. {first}")))
}
