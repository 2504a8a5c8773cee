//! `sweep` and `merge`. Their files' names differ from a run's, so both can share a folder.

mod choice;
mod digest;
mod explorer;
mod map;
mod pareto;
mod table;
mod tolerance;

use std::path::Path;

use serde_json::{Value, json};

use super::inputs::{self, json_settings};
use super::stamp::Stamp;
use super::{figures, verdict};
use crate::render::text::{counted, grouped};
use crate::render::{self, Block, Cell, Document, Media, Outputs, Tone, Verdict};
use crate::simulate::WarningKind;
use crate::study::sweep::{CrossCheck, Overview, Room};
use crate::study::{Outcome, Sweep};
use crate::units::Dimension::TemperatureRise;
use crate::units::UnitSystem;
pub(crate) use table::{columns, read_cases};

pub(crate) const SCENARIO: &str = "sweep-scenario.toml";
pub(crate) const NAMES: &[&str] = &[
    "sweep.html",
    table::NAME,
    table::DESIGNS,
    choice::BEST,
    choice::NEAREST,
    "sweep.png",
    "sweep.svg",
    "sweep.xlsx",
    SCENARIO,
    "sweep-summary.json",
    "sweep-sobol.png",
    "sweep-sobol.svg",
    "sweep-pareto.csv",
    "sweep-pareto.png",
    "sweep-pareto.svg",
    "sweep-digest.csv",
    "sweep-by-key.csv",
];

/// How many cases the chosen files can hold.
pub(crate) fn room(sweep: &Sweep, outputs: &Outputs) -> Room {
    let columns = table::columns(sweep, UnitSystem::Si).len();
    Room {
        spreadsheet: digest::SPREADSHEET_ROWS - 1,
        records: if outputs.wants("xlsx") { render::workbook::most_rows(columns) } else { 0 },
        glimpses: if outputs.wants("html") { explorer::room(sweep, render::explorer::MOST_BYTES) } else { 0 },
        reasons: render::explorer::MOST_OUTCOMES,
    }
}

/// From a case's settings to the command that runs it alone.
type Rerun<'a> = &'a dyn Fn(&[(String, String)]) -> String;

/// Without a `folder`, no scenario is written out.
pub(crate) fn document<'a>(
    stamp: Stamp<'_>,
    sweep: &'a Sweep,
    overview: &Overview,
    rerun: Rerun<'_>,
    folder: Option<&Path>,
) -> Document<'a> {
    let (units, warnings) = (stamp.units, warnings(overview));
    let mut document = stamp.document(NAMES, summary(sweep, overview, &warnings));
    let scenario = folder.map(|folder| sweep.cases.portable(stamp.name, folder)).unwrap_or_default();
    document.texts.push((SCENARIO, scenario.text));
    document.attachments = scenario.attachments;
    if let Some(designs) = &overview.designs {
        choice::add(&mut document, stamp, (sweep, designs), overview.choice.as_ref(), (rerun, folder));
    }
    headline(&mut document, overview);
    if let Some((case, summary)) = overview.worst.as_ref().filter(|_| overview.designs.is_none()) {
        let settings = sweep.settings(*case).into_iter().map(|(key, value)| Cell::row([format!("{key} = {value}")]));
        let mut indices = Vec::new();
        sweep.cases.indices(*case, &mut indices);
        // A file's path depends on where the command was given.
        let labels = sweep.cases.axes.iter().zip(indices).map(|(axis, i)| Cell::labelled(&axis.key, [axis.label(i)]));
        document.add(verdict::block(&format!("The worst is case {case}"), summary, units));
        document
            .add_to(Media::BOOK, Block::Facts(vec![Cell::labelled("Worst case", [Cell::number(*case as f64, "")])]));
        document.add_to(Media::PAGE | Media::BOOK, Block::Facts(labels.collect()));
        [
            Block::Facts(settings.collect()),
            Block::Paragraph("To see it in full:".into()),
            Block::Command(rerun(&sweep.settings(*case))),
        ]
        .into_iter()
        .for_each(|block| document.add_to(Media::TERMINAL, block));
    }
    if let Some(check) = &overview.cross_check
        && let Some(difference) = check.largest_difference_k()
    {
        document.say(format!(
            "On the worst and nearest cases ({} checked), the reference solver's peaks differ by {:.2} {} at most.",
            check.compared().count(),
            units.unit(TemperatureRise).number_of(difference),
            units.symbol(TemperatureRise)
        ));
    }
    // Most designs are not chosen, so their warnings stay out of the way of the answer.
    let (all, general) =
        (warnings.len(), warnings.len() - overview.designs.as_ref().map_or(0, |_| overview.warnings.len()));
    document.warn(warnings.into_iter().take(general));
    if general < all {
        document.say("The table and the summary have the warnings of the other cases.");
    }
    let winner = overview.choice.as_ref().map(|choice| &choice.design).filter(|design| design.is_eligible());
    let cell = overview.choice.as_ref().and_then(|choice| overview.map.cell(&choice.design.record.indices));
    let ring = cell.map(|cell| (cell, if winner.is_some() { "The best" } else { "The nearest miss" }));
    match &overview.tolerance {
        Some(samples) => tolerance::add(&mut document, sweep, samples, units),
        None => document.add_to(
            Media::FILE,
            Block::Figure("sweep", map::chart(stamp.name, &overview.map, ring, sweep.needed_k, units)),
        ),
    }
    overview.pareto.iter().for_each(|front| pareto::add(&mut document, sweep, front, units));
    overview.digest.iter().for_each(|kept| digest::add(&mut document, sweep, kept, units));
    for (_, block) in document.blocks.iter_mut().filter(|_| overview.solved_by.is_some()) {
        if let Block::Figure(_, figure) = block {
            figure.subtitle = format!("{} {}", dated(overview), figure.subtitle);
        }
    }
    explorer::add(&mut document, stamp, sweep, overview, (&scenario.copies, SCENARIO));
    table::add(&mut document, sweep, overview, units);
    let (shown, which) = match &overview.choice {
        Some(choice) => (choice.duties.first(), if winner.is_some() { "best case" } else { "nearest miss" }),
        None => (overview.worst.as_ref(), "worst case"),
    };
    if let Some((case, summary)) = shown {
        let which = if sweep.cases.duties > 1 { "case that governs" } else { which };
        document.add_to(Media::PAGE | Media::BOOK, Block::Heading(format!("Results of the {which}, {case}")));
        figures::add(&mut document, Media::PAGE | Media::BOOK, summary, units);
        inputs::list(
            &mut document,
            (&format!("Inputs of the {which}"), sweep.cases.used_inputs(*case)),
            &sweep.cases.axes,
            units,
        );
    }
    document
}

/// Empty for cases that this version solved.
fn dated(overview: &Overview) -> String {
    let caveat =
        |version| format!("These are the counts of brakesim {version}, and some of its passes may not pass today.");
    overview.solved_by.as_ref().map(caveat).unwrap_or_default()
}

fn headline(document: &mut Document<'_>, overview: &Overview) {
    let counts @ [passed, incomplete, unsolved, failed] = overview.map.counts();
    let cases: u64 = counts.iter().sum();
    // Rounded down, so that 100 % means every case.
    let share = (passed as f64 * 1000.0 / cases as f64).floor() / 10.0;
    let open = [(incomplete, "incomplete"), (unsolved, "without a result")].into_iter().filter(|(count, _)| *count > 0);
    let open: String = open.map(|(count, what)| format!("; {} {what}", grouped(count))).collect();
    let word = format!("{} of {} pass ({share} %){open}", grouped(passed), counted(cases, "case"));
    // An earlier version's passes may not hold today, and its worst case has been solved again.
    let fails =
        failed > 0 || overview.worst.as_ref().is_some_and(|(_, worst)| Outcome::from(worst.verdict) == Outcome::Fail);
    let tone = match passed == cases && overview.solved_by.is_none() {
        _ if fails => Tone::Fail,
        true => Tone::Pass,
        false => Tone::Incomplete,
    };
    let is_said = passed + failed == cases && overview.designs.as_ref().is_some_and(|designs| designs.passed == passed);
    match overview.designs {
        None => document.add(Block::Verdict(Verdict {
            tone,
            word,
            subject: document.title.clone(),
            reason: dated(overview),
        })),
        Some(_) if is_said => {}
        Some(_) => document.say(format!("In all, {word}.")),
    }
    let counts = [("Passed", passed), ("Failed", failed), ("Incomplete", incomplete), ("Without a result", unsolved)];
    let rows = counts.map(|(label, count)| Cell::labelled(label, [Cell::number(count as f64, "")]));
    document.add_to(Media::BOOK, Block::Facts(rows.into()));
}

fn warnings(overview: &Overview) -> Vec<String> {
    let unsolved = overview.first_unsolved.iter().map(|(case, reason)| {
        let count = counted(overview.map.cases(Outcome::NoResult), "case");
        format!("No result for {count}; see the reason column. In case {case}: {reason}.")
    });
    let warned = overview.warnings.iter().map(|warned| {
        let (case, message) = (warned.case, &warned.message);
        let others =
            if warned.cases > 1 { format!("{}, such as ", counted(warned.cases, "case")) } else { String::new() };
        format!("In {others}case {case}: {message}")
    });
    let doubts =
        overview.choice.iter().flat_map(choice::rejections).chain(overview.cross_check.iter().flat_map(doubts));
    let dated = overview.solved_by.iter().map(|version| {
        format!(
            "THESE CASES WERE SOLVED BY BRAKESIM {version}. Their rows and counts are as it left them, and some of its \
             passes may be fails or incomplete today. Only the cases quoted here were solved again. Run the sweep again."
        )
    });
    dated.chain(doubts).chain(unsolved).chain(overview.notes.iter().cloned()).chain(warned).collect()
}

fn doubts(check: &CrossCheck) -> impl Iterator<Item = String> {
    let disagreements = check.compared().filter_map(|(case, both)| {
        let what = if both.verdicts_differ {
            format!(
                "its verdict is {} with the fast solver and {} with the reference",
                both.fast.as_str(),
                both.reference.as_str()
            )
        } else if !both.within_bound {
            format!("their peaks are {:.2} K apart, which is more than the error bound", both.difference_k)
        } else {
            return None;
        };
        Some(format!("THE SOLVERS DISAGREE on case {case}: {what}. Do not rely on this verdict or on those near it."))
    });
    let mut unchecked = check.0.iter().filter_map(|(case, result)| Some((case, result.as_ref().err()?)));
    let unchecked = unchecked.next().map(|(case, reason)| {
        format!(
            "{} could not be cross-checked. In case {case}: {reason}.",
            counted(1 + unchecked.count() as u64, "case")
        )
    });
    disagreements.chain(unchecked)
}

fn cross_check_json(check: &CrossCheck) -> Value {
    let cases = check.0.iter().map(|(case, result)| match result {
        Ok(both) => {
            json!({ "case": case, "difference_k": both.difference_k, "fast": both.fast, "reference": both.reference })
        }
        Err(reason) => json!({ "case": case, "not_checked": reason }),
    });
    json!({
        "checked": check.compared().count(),
        "largest_difference_k": check.largest_difference_k(),
        "verdicts_differ": check.compared().filter(|(_, both)| both.verdicts_differ).count(),
        "cases": cases.collect::<Vec<_>>(),
    })
}

fn summary(sweep: &Sweep, overview: &Overview, warnings: &[String]) -> Value {
    let [passed, incomplete, unsolved, failed] = overview.map.counts();
    let worst = overview.worst.as_ref().map(|(case, summary)| {
        let settings = json_settings(&sweep.settings(*case));
        json!({ "case": case, "settings": settings, "peak_lining_c": summary.peak_lining_c(), "summary": summary })
    });
    json!({
        "cases": passed + failed + incomplete + unsolved,
        "passed": passed,
        "failed": failed,
        "incomplete": incomplete,
        "unsolved": unsolved,
        "within_solver_error": overview.cases_with(WarningKind::WithinSolverError),
        "cross_check": overview.cross_check.as_ref().map(cross_check_json),
        "keys": sweep.cases.axes.iter().map(|axis| &axis.key).collect::<Vec<_>>(),
        "worst": worst,
        "warnings": warnings,
    })
}
