//! The winning design, or the nearest miss, with which a sweep that has a goal begins.

use std::path::Path;

use serde_json::{Value, json};

use crate::render::text::{command, counted, grouped};
use crate::render::{Block, Cell, Document, Media, Tone, Verdict};
use crate::report::inputs::json_settings;
use crate::report::stamp::Stamp;
use crate::report::verdict;
use crate::scenario::Axis;
use crate::simulate::{Cause, Solver, Summary};
use crate::study::Sweep;
use crate::study::sweep::{Choice, Design, Designs, Objective, Record};
use crate::units::{Dimension, UnitSystem, celsius, plain, rounded};

pub(super) const BEST: &str = "sweep-best.toml";
pub(super) const NEAREST: &str = "sweep-nearest.toml";
const MOST_DUTIES: usize = 12;

pub(super) fn add(
    document: &mut Document<'_>,
    stamp: Stamp<'_>,
    (sweep, designs): (&Sweep, &Designs),
    choice: Option<&Choice>,
    (rerun, folder): (super::Rerun<'_>, Option<&Path>),
) {
    let (count, goal) = (sweep.case_count() / sweep.cases.duties, &designs.goal);
    document.summary["goal"] = goal.words().into();
    document.summary["designs"] = json!({ "count": count, "passed": designs.passed, "duties": sweep.cases.duties });
    [document.summary["best"], document.summary["nearest_miss"]] = [Value::Null, Value::Null];
    let subject = document.title.clone();
    let Some((choice, (case, summary))) = choice.and_then(|choice| Some((choice, choice.duties.first()?))) else {
        let reason = "No design could be named: the best have no result, or pass with the fast solver alone.".into();
        return document.add(Block::Verdict(Verdict {
            tone: Tone::Incomplete,
            word: "NO WINNER".into(),
            subject,
            reason,
        }));
    };
    let (design, units, wins) = (&choice.design, stamp.units, choice.design.is_eligible());
    document.summary[if wins { "best" } else { "nearest_miss" }] = to_json(sweep, goal, choice, stamp.solver);

    let of_all = match sweep.cases.duties {
        1 => format!("{} of {} pass", grouped(designs.passed), counted(count, "case")),
        duties => format!("{} of {} pass all {duties} duties", grouped(designs.passed), counted(count, "design")),
    };
    let name = name(sweep, design);
    let (tone, word, opening) = match goal.value(&design.record) {
        Some(value) if wins => {
            let value = units.show(value, goal.dimension, 4);
            (Tone::Pass, "BEST", format!("{of_all}. The {} is {value}, in {name}.", goal.words()))
        }
        _ if designs.passed > 0 && choice.rejected.is_empty() => {
            (Tone::Incomplete, "NO WINNER", format!("{of_all}, but none has a {}. This is {name}.", goal.stem))
        }
        _ => (Tone::Fail, "NONE PASSES", format!("{of_all}. The nearest miss is {name}.")),
    };
    let governs = match sweep.cases.duties {
        1 => String::new(),
        _ => format!(" The duty that governs: {}.", duty(sweep, design.record.case)),
    };
    let why = match (*case == design.record.case, wins) {
        (false, _) => format!("Case {} has no result: {}.", design.record.case, design.record.reason),
        (true, true) => limited_by(summary, units),
        (true, false) => verdict::reason(summary, units),
    };
    document.add(Block::Verdict(Verdict {
        tone,
        word: word.into(),
        subject,
        reason: format!("{opening}{governs} {why}"),
    }));
    document.add_to(Media::PAGE, Block::Heading(if wins { "The best designs" } else { "The nearest designs" }.into()));
    document.add(Block::Table(ranking(sweep, goal, choice, units)));
    if sweep.cases.duties > 1 {
        document.add_to(Media::PAGE, Block::Heading(format!("The duties of {name}")));
        document.add(Block::Table(duties(sweep, choice, units)));
        if let more @ 1.. = choice.duties.len().saturating_sub(MOST_DUTIES) {
            document.say(format!("The other {more} duties are further from their limits."));
        }
    }
    if wins {
        confirmation(document, choice, stamp.solver);
    }

    let Some(folder) = folder else {
        document.say("To see it in full:");
        return document.add(Block::Command(rerun(&sweep.settings(design.record.case))));
    };
    let file = if wins { BEST } else { NEAREST };
    document.texts.push((file, sweep.cases.design(design.record.case, stamp.name, folder)));
    let rerun = |path: &Path| command(["brakesim".into(), "run".into(), path.display().to_string()]) + &stamp.flags();
    document.say(match sweep.cases.duties {
        1 => "To see it in full:",
        _ => "To see the duty that governs in full (a sweep of the same file gives them all):",
    });
    document.add_to(Media::TERMINAL, Block::Command(rerun(&folder.join(file))));
    document.add_to(Media::PAGE | Media::BOOK, Block::Command(rerun(file.as_ref())));
}

fn name(sweep: &Sweep, design: &Design) -> String {
    let noun = if sweep.cases.duties > 1 { "design" } else { "case" };
    format!("{noun} {}", design.record.case / sweep.cases.duties)
}

/// A case's values of the duties' keys.
fn duty(sweep: &Sweep, case: u64) -> String {
    let mut indices = Vec::new();
    sweep.cases.indices(case, &mut indices);
    let axes = sweep.cases.axes.iter().zip(indices).filter(|(axis, _)| axis.is_duty);
    axes.map(|(axis, index)| short(&axis.label(index))).collect::<Vec<_>>().join(", ")
}

fn short(label: &str) -> String {
    if label.chars().nth(40).is_some() { format!("{label:.39}…") } else { label.into() }
}

/// The limit that a run comes nearest to.
fn tightest(summary: &Summary) -> String {
    match &summary.tightest {
        Some(Cause::Lining(axle)) => format!("{} lining", summary.axles[*axle].name),
        other => other.as_ref().map_or_else(String::new, |cause| cause.words(summary).into_owned()),
    }
}

fn limited_by(summary: &Summary, units: UnitSystem) -> String {
    let Some(Cause::Criterion(index)) = summary.tightest else { return verdict::tightest_lining(summary, units) };
    let (value, limit) = summary.criteria[index].show(units);
    format!("Its nearest limit is {} ({value}; {limit}).", tightest(summary))
}

fn figure(si: Option<f64>, dimension: Dimension, units: UnitSystem) -> Cell {
    let number = si.filter(|si| si.is_finite()).map(|si| units.unit(dimension).number_of(si));
    number.map_or_else(|| "-".into(), |number| Cell::number(rounded(number, 7), plain(number, 4)))
}

fn margin(kelvins: f64, units: UnitSystem) -> Cell {
    let number = units.unit(Dimension::TemperatureRise).number_of(kelvins);
    if number.is_finite() { Cell::number(number, format!("{number:+.1}")).marked_if(number < 0.0) } else { "-".into() }
}

fn percent(part: Option<f64>) -> Cell {
    part.map_or_else(
        || "-".into(),
        |part| Cell::number(100.0 * part, format!("{:.1}", 100.0 * part)).marked_if(part > 1.0),
    )
}

/// A column for each design, with all of its swept values.
fn ranking(sweep: &Sweep, goal: &Objective, choice: &Choice, units: UnitSystem) -> Vec<Vec<Cell>> {
    let designs = || [&choice.design].into_iter().chain(&choice.runners_up);
    let row = |label: String, cell: &dyn Fn(&Design) -> Cell| Cell::labelled(label, designs().map(cell));
    let first = if choice.design.is_eligible() { "best" } else { "nearest" };
    let mut rows = vec![Cell::labelled("", [first, "2nd", "3rd", "4th", "5th"].into_iter().take(designs().count()))];
    let noun = if sweep.cases.duties > 1 { "Design" } else { "Case" };
    let number = |it: &Design| it.record.case / sweep.cases.duties;
    rows.push(row(noun.into(), &|it| Cell::number(number(it) as f64, number(it).to_string())));
    let axes = sweep.cases.axes.iter().enumerate().filter(|(_, axis)| !axis.is_duty);
    rows.extend(axes.map(|(i, axis)| row(axis.key.clone(), &|it| short(&axis.label(it.record.indices[i])).into())));
    if sweep.cases.axes.iter().all(|axis| axis.key != goal.stem) && !["margin", "utilisation"].contains(&&*goal.stem) {
        let label = units.label(&goal.stem, goal.dimension);
        rows.push(row(label, &|it| figure(goal.value(&it.record), goal.dimension, units)));
    }
    rows.push(row(units.label("Least lining margin", Dimension::TemperatureRise), &|it| margin(it.margin_k, units)));
    rows.push(row("Nearest limit, used (%)".into(), &|it| percent(it.record.figure(sweep.figures.utilisation))));
    rows
}

fn duties(sweep: &Sweep, choice: &Choice, units: UnitSystem) -> Vec<Vec<Cell>> {
    let heading = units.label("lining margin", Dimension::TemperatureRise);
    let row = |(case, summary): &(u64, Summary)| {
        let word = Cell::from(summary.verdict.as_str()).marked_if(summary.reason.is_some());
        let figures =
            [margin(summary.margin_k(), units), short(&tightest(summary)).into(), percent(Some(summary.utilisation))];
        Cell::labelled(duty(sweep, *case), [word].into_iter().chain(figures))
    };
    let rows = choice.duties.iter().take(MOST_DUTIES).map(row);
    [Cell::row(["Duty", "verdict", &heading, "nearest limit", "used (%)"])].into_iter().chain(rows).collect()
}

/// About the designs that the reference solver did not pass.
pub(super) fn rejections(choice: &Choice) -> impl Iterator<Item = String> {
    choice.rejected.iter().map(|case| {
        format!(
            "Case {case} would have been better, but does not pass with the reference solver. Its row still says pass."
        )
    })
}

fn confirmation(document: &mut Document<'_>, choice: &Choice, solver: Solver) {
    let unchecked = choice.check.iter().flat_map(|check| &check.0).find_map(|(_, result)| result.as_ref().err());
    match unchecked {
        None if choice.is_confirmed(solver) => document.say("The reference solver confirms that it passes."),
        None => document.say("It was not solved again with the reference solver."),
        Some(_) => {}
    }
    document.warn(unchecked.map(|reason| format!("The best is not confirmed: {reason}.")));
    // Only the governing duty's results are shown in full.
    let mut said = Vec::new();
    for warning in choice.duties.iter().flat_map(|(_, summary)| &summary.warnings) {
        if !said.contains(&warning.kind) {
            said.push(warning.kind);
            document.warn([format!("In the best design: {warning}")]);
        }
    }
}

fn to_json(sweep: &Sweep, goal: &Objective, choice: &Choice, solver: Solver) -> Value {
    let settings = |case: u64, wanted: fn(&Axis) -> bool| {
        let all = sweep.settings(case).into_iter().zip(&sweep.cases.axes);
        json_settings(&all.filter(|(_, axis)| wanted(axis)).map(|(setting, _)| setting).collect::<Vec<_>>())
    };
    let value = |record: &Record| {
        goal.value(record)
            .map(|si| rounded(if goal.dimension == Dimension::Temperature { celsius(si) } else { si }, 13))
    };
    let design = |Design { record, margin_k, .. }: &Design| {
        json!({
            "case": record.case,
            "design": record.case / sweep.cases.duties,
            "settings": settings(record.case, |_| true),
            "value": value(record),
            "margin_k": margin_k,
            "utilisation": record.figure(sweep.figures.utilisation),
        })
    };
    let duty = |(case, summary): &(u64, Summary)| {
        json!({
            "case": case,
            "settings": settings(*case, |axis| axis.is_duty),
            "verdict": summary.verdict,
            "margin_k": summary.margin_k(),
            "utilisation": summary.utilisation,
            "limited_by": tightest(summary),
        })
    };
    let governing = choice.duties.iter().find(|(case, _)| *case == choice.design.record.case).map(|(_, it)| it);
    let mut json = design(&choice.design);
    json["limited_by"] = json!(governing.map(tightest));
    json["confirmed"] = choice.is_confirmed(solver).into();
    json["duties"] = choice.duties.iter().filter(|_| sweep.cases.duties > 1).map(duty).collect();
    json["runners_up"] = choice.runners_up.iter().map(design).collect();
    json["summary"] = json!(governing);
    json
}
