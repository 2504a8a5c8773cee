//! What a sweep came to.

use super::run::check_line;
use super::text::{BOLD, counted, grouped, printable, warning};
use crate::study::{CrossCheck, Outcome, Overview, Sweep};
use crate::units::{Dimension, UnitSystem};

/// `rerun` is the command that runs the worst case alone.
pub(crate) fn sweep(name: &str, sweep: &Sweep, overview: &Overview, rerun: &str, units: UnitSystem) -> String {
    let mut text = format!("{BOLD}{}{BOLD:#}  {}\n", sweep_counts(overview), printable(name));
    if let Some(worst) = &overview.worst {
        text += &format!("\n{}", check_line(&format!("The worst is case {}", worst.case), &worst.summary, units));
        text.extend(
            sweep
                .settings(worst.case)
                .iter()
                .map(|(key, value)| format!("      {} = {}\n", printable(key), printable(value))),
        );
        text += &format!("\nTo see it in full:\n  {rerun}\n");
    }
    if let Some(check) = &overview.cross_check
        && let Some(difference) = check.largest_difference_k()
    {
        text += &format!(
            "\nOn the worst and nearest cases ({} checked), the reference solver's peaks differ by {:.2} {} at most.\n",
            check.compared().count(),
            units.unit(Dimension::TemperatureRise).number_of(difference),
            units.symbol(Dimension::TemperatureRise)
        );
    }
    let warnings = sweep_warnings(overview);
    if !warnings.is_empty() {
        text.push('\n');
    }
    text.extend(warnings.iter().map(|each| warning(each)));
    text
}

pub(crate) fn sweep_counts(overview: &Overview) -> String {
    let [passed, incomplete, unsolved, failed] = overview.map.counts();
    let cases = passed + incomplete + unsolved + failed;
    // Rounded down, so that 100 % means every case.
    let share = (passed as f64 * 1000.0 / cases as f64).floor() / 10.0;
    let open = if incomplete > 0 { format!("; {} incomplete", grouped(incomplete)) } else { String::new() };
    format!("{} of {} pass ({share} %){open}", grouped(passed), counted(cases, "case"))
}

pub(crate) fn sweep_warnings(overview: &Overview) -> Vec<String> {
    let unsolved = overview.first_unsolved.iter().map(|(case, reason)| {
        let count = counted(overview.map.cases(Outcome::NoResult), "case");
        format!("No result for {count}; see the reason column. In case {case}: {reason}.")
    });
    let warned = overview.warnings.iter().map(|(case, warning, count)| match count {
        1 => format!("In case {case}: {warning}"),
        _ => format!("In {}, such as case {case}: {warning}", counted(*count, "case")),
    });
    let doubts = overview.cross_check.iter().flat_map(doubts);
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
