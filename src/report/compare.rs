//! `compare`: what differs between scenarios, in their inputs and their results.

use serde_json::{Value, json};

use super::limits::{Degrees, limit_pen, time_unit};
use super::stamp::{Stamp, versioned};
use super::verdict::word;
use super::{figures, verdict};
use crate::render::chart::{Axis, Figure, Panel, Pen, Rule, Series};
use crate::render::{self, Block, Cell, Column, Document, Sheet};
use crate::scenario::UsedValue;
use crate::simulate::{Solver, Summary};
use crate::study::compare::{Candidate, aligned, differ, differing_inputs};
use crate::units::{Dimension, UnitSystem, plain};

pub(crate) const NAMES: &[&str] = &["compare.csv", "compare.png", "compare.svg", "compare.json"];
/// The terminal's table is cut here; the CSV's is not.
const MOST_PRINTED: usize = 60;
/// A longer value would push the table off the screen, so it is printed below.
const WIDEST_CELL: usize = 28;
/// With more axle names than this, one panel shows each scenario's axle of least margin.
const MOST_PANELS: usize = 4;

/// A key with its value in each scenario that has it.
struct Row {
    kind: &'static str,
    key: String,
    values: Vec<Option<UsedValue>>,
}

impl Row {
    /// If the values are numbers of one kind.
    fn dimension(&self) -> Option<Dimension> {
        let mut kinds = self.values.iter().flatten().map(|value| match value {
            UsedValue::Number(_, dimension) => Some(*dimension),
            _ => None,
        });
        let first = kinds.next()?;
        first.filter(|_| kinds.all(|kind| kind == first))
    }

    /// In `units`, if the values are numbers of one kind.
    fn number(&self, i: usize, units: UnitSystem) -> Option<f64> {
        let Some(UsedValue::Number(si, _)) = self.values[i] else { return None };
        Some(units.unit(self.dimension()?).number_of(si))
    }

    /// From the first scenario.
    fn change(&self, i: usize, units: UnitSystem) -> Option<f64> {
        Some(self.number(i, units)? - self.number(0, units)?)
    }

    /// With enough figures to tell apart the values that differ.
    fn cells(&self, units: UnitSystem) -> Vec<String> {
        let show = |figures| -> Vec<String> {
            self.values
                .iter()
                .map(|value| value.as_ref().map_or("-".into(), |value| value.show(units, figures)))
                .collect()
        };
        [4, 7]
            .map(show)
            .into_iter()
            .find(|cells| cells.iter().any(|cell| *cell != cells[0]))
            .unwrap_or_else(|| show(12))
    }

    fn json(&self) -> Value {
        let value = |(i, value): (usize, &Option<UsedValue>)| match self.number(i, UnitSystem::Si) {
            Some(number) => json!(crate::units::rounded(number, 12)),
            None => json!(value.as_ref().map(|value| value.show(UnitSystem::Si, 12))),
        };
        let unit = self.dimension().map(|dimension| UnitSystem::Si.symbol(dimension));
        json!({ "key": self.key, "unit": unit, "values": self.values.iter().enumerate().map(value).collect::<Value>() })
    }
}

fn results(summary: &Summary) -> Vec<(String, UsedValue)> {
    let mut rows = vec![("verdict".to_owned(), UsedValue::Text(word(summary).into()))];
    for axle in &summary.axles {
        rows.extend(figures::OF_AXLE.iter().filter(|figure| !figure.stem.is_empty()).filter_map(|figure| {
            Some((
                format!("{}.{}", axle.name, figure.stem),
                UsedValue::Number((figure.read)(summary, axle)?, figure.dimension),
            ))
        }));
    }
    rows.extend(figures::totals(summary).into_iter().map(|(stem, of, si)| (stem.into(), UsedValue::Number(si, of))));
    for (i, criterion) in summary.criteria.iter().enumerate() {
        let key = match summary.criteria[..i].iter().filter(|earlier| earlier.name == criterion.name).count() {
            0 => criterion.name.clone(),
            earlier => format!("{} ({})", criterion.name, earlier + 1),
        };
        let ([value, _], dimension) = criterion.si();
        rows.extend(value.is_finite().then(|| (key.clone(), UsedValue::Number(value, dimension))));
        rows.push((format!("{key}: outcome"), UsedValue::Text(if criterion.pass { "pass" } else { "FAIL" }.into())));
    }
    rows
}

pub(crate) fn document<'a>(candidates: &[Candidate], solver: Solver, units: UnitSystem) -> Document<'a> {
    let input = |(key, values): (_, Vec<Option<&UsedValue>>)| Row {
        kind: "input",
        key,
        values: values.into_iter().map(|value| value.cloned()).collect(),
    };
    let inputs: Vec<_> = differing_inputs(candidates).into_iter().map(input).collect();
    let results: Vec<_> = aligned(candidates.iter().map(|each| results(&each.run.summary)).collect())
        .into_iter()
        .filter(|(_, values)| differ(&values.iter().map(Option::as_ref).collect::<Vec<_>>()))
        .map(|(key, values)| Row { kind: "result", key, values })
        .collect();
    let scenario = |each: &Candidate| {
        let mut summary = Stamp { name: &each.name, solver, units }.json(&each.run.summary);
        summary["file"] = each.file.as_str().into();
        summary
    };
    let summary = versioned(json!({
        "scenarios": candidates.iter().map(scenario).collect::<Value>(),
        "inputs": inputs.iter().map(Row::json).collect::<Value>(),
        "results": results.iter().map(Row::json).collect::<Value>(),
    }));
    let mut document = Document { names: NAMES, summary, ..Document::default() };
    for Candidate { letter, file, run, .. } in candidates {
        document.add(verdict::block(&format!("{letter}: {file}"), &run.summary, units));
        verdict::warn(&mut document, &run.summary);
    }
    section(&mut document, candidates, ("Inputs", &inputs), false, units);
    section(&mut document, candidates, ("Results", &results), candidates.len() == 2, units);
    document.add(Block::Sheet(sheet(candidates, inputs.into_iter().chain(results).collect(), units)));
    document.add(Block::Figure("compare", chart(candidates, units)));
    document
}

fn section(
    document: &mut Document<'_>,
    candidates: &[Candidate],
    (subject, rows): (&str, &[Row]),
    with_change: bool,
    units: UnitSystem,
) {
    if rows.is_empty() {
        return document.say(format!("The {} are the same.", subject.to_lowercase()));
    }
    let letters = candidates.iter().map(|each| each.letter.to_string()).chain(with_change.then(|| "B - A".into()));
    let (mut lines, mut below) = (vec![Cell::labelled(format!("{subject} that differ"), letters)], Vec::new());
    for row in rows.iter().take(MOST_PRINTED) {
        let cells = row.cells(units);
        if cells.iter().any(|cell| cell.chars().count() > WIDEST_CELL) {
            let values =
                candidates.iter().zip(cells).map(|(each, cell)| Cell::row([format!("{}: {cell}", each.letter)]));
            below.extend([Block::Paragraph(row.key.clone()), Block::Facts(values.collect())]);
            continue;
        }
        let change = row.change(1, units).filter(|_| with_change);
        let change = change.map(|change| format!("{}{}", if change > 0.0 { "+" } else { "" }, plain(change, 3)));
        lines.push(Cell::labelled(&row.key, cells.into_iter().chain(change)));
    }
    [Block::Table(lines)].into_iter().chain(below).for_each(|block| document.add(block));
    if rows.len() > MOST_PRINTED {
        document.say(format!("{} more are in compare.csv and compare.json.", rows.len() - MOST_PRINTED));
    }
}

fn sheet<'a>(candidates: &[Candidate], rows: Vec<Row>, units: UnitSystem) -> Sheet<'a> {
    let mut columns = vec![
        Column::new("kind", |row: &Row| row.kind),
        Column::new("key", |row: &Row| row.key.clone()),
        Column::new("unit", move |row: &Row| row.dimension().map_or("", |dimension| units.symbol(dimension))),
    ];
    for (i, each) in candidates.iter().enumerate() {
        let value = move |row: &Row| match (row.number(i, units), &row.values[i]) {
            (None, Some(value)) => render::Value::from(value.show(units, 10)),
            (number, _) => number.into(),
        };
        columns.push(Column::new(&format!("{}: {}", each.letter, each.file), value).figures(10));
    }
    let change = |(i, each): (usize, &Candidate)| {
        Column::new(&format!("{} - A", each.letter), move |row: &Row| row.change(i, units))
    };
    columns.extend(candidates.iter().enumerate().skip(1).map(change));
    Sheet::new(["Differences", "compare"], columns, rows)
}

fn chart(candidates: &[Candidate], units: UnitSystem) -> Figure {
    let degrees = Degrees::new(units);
    let (seconds, symbol) = time_unit(candidates.iter().map(|each| each.run.summary.duration_s).fold(0.0, f64::max));
    let names = |each: &Candidate| each.run.summary.axles.iter().map(|axle| axle.name.clone()).zip(0..).collect();
    let mut groups: Vec<(String, Vec<Option<usize>>)> = aligned(candidates.iter().map(names).collect());
    if groups.len() > MOST_PANELS {
        let worst = |each: &Candidate| {
            let summary = &each.run.summary;
            summary.axles.iter().position(|axle| summary.critical_axle().is_some_and(|worst| worst.name == axle.name))
        };
        groups = vec![("Least-margin".into(), candidates.iter().map(worst).collect())];
    }
    let height = if groups.len() == 1 { 560.0 } else { 340.0 };
    let panel = |(name, axles): &(String, Vec<Option<usize>>)| {
        let time = Axis::new("Time", symbol).including([0.0]);
        let (mut panel, mut limits) = (Panel::new(time, degrees.axis(&format!("{name} lining")), height), Vec::new());
        for (i, (each, axle)) in candidates.iter().zip(axles).enumerate() {
            let Some(axle) = *axle else { continue };
            let summary = &each.run.summary.axles[axle];
            let points = each.run.samples.iter().filter_map(|sample| {
                Some((sample.time_s / seconds, degrees.number(sample.axles.get(axle)?.judged_c())))
            });
            let label = format!("{}: {}, peak {}", each.letter, each.file, degrees.text(summary.judged_c));
            panel.series.push(Series::line(label, Pen::nth(i), points));
            limits.push((each.letter, summary.limit_c, i));
        }
        add_limits(&mut panel, &limits, degrees);
        panel
    };
    let verdicts: Vec<_> =
        candidates.iter().map(|each| format!("{}: {}.", each.letter, word(&each.run.summary))).collect();
    Figure {
        title: "The hottest lining surfaces compared".into(),
        subtitle: verdicts.join(" "),
        panels: groups.iter().map(panel).collect(),
        shared_x: true,
    }
}

/// A rule for each different limit, named after the scenarios that have it unless all do.
fn add_limits(panel: &mut Panel, limits: &[(char, f64, usize)], degrees: Degrees) {
    let mut limits = limits.to_vec();
    limits.sort_by(|a, b| a.1.total_cmp(&b.1));
    for group in limits.chunk_by(|a, b| (a.1 - b.1).abs() < 1e-6) {
        let ((_, limit, i), shared) = (group[0], group.len() == limits.len());
        let letters: Vec<_> = group.iter().map(|(letter, ..)| letter.to_string()).collect();
        let whose = if shared { "Limit".into() } else { format!("{} limit", letters.join(", ")) };
        let (label, pen) =
            (format!("{whose} {}", degrees.text(limit)), limit_pen((!shared && group.len() == 1).then_some(i)));
        panel.horizontal_rules.push(Rule { label, at: degrees.number(limit), pen });
    }
}
