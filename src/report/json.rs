//! Summaries as JSON, always in SI.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::simulate::{Solver, Summary, WarningKind};
use crate::study::design::{Entry, Working};
use crate::study::{CrossCheck, Overview, Shard, Sweep};

/// The version of the result files' layout.
pub(super) const FORMAT: u32 = 1;

/// What made a result.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stamp<'a> {
    pub name: &'a str,
    pub solver: Solver,
}

pub(super) fn stamped(stamp: Stamp<'_>, body: impl Serialize) -> Value {
    let mut value = json!({
        "format": FORMAT,
        "brakesim": env!("CARGO_PKG_VERSION"),
        "name": stamp.name,
        "solver": stamp.solver.as_str(),
    });
    if let (Value::Object(head), Value::Object(body)) = (&mut value, json!(body)) {
        head.extend(body);
    }
    value
}

pub(crate) fn run_json(stamp: Stamp<'_>, summary: &Summary) -> Value {
    stamped(stamp, summary)
}

/// What could not be worked out is null.
pub(crate) fn design_json(name: &str, working: &Working) -> Value {
    let mut value = json!({ "format": FORMAT, "brakesim": env!("CARGO_PKG_VERSION"), "name": name });
    for section in &working.sections {
        let table = match &section.axle {
            Some(axle) => &mut value["axles"][&**axle],
            None => &mut value,
        };
        for line in &section.lines {
            table[line.key] = match &line.entry {
                Entry::Number(number, _) => json!(number),
                Entry::Flag(flag) => json!(flag),
                Entry::Text(text) => json!(text),
            };
        }
    }
    value["warnings"] = json!(working.warnings);
    value
}

pub(crate) fn shard_json(stamp: Stamp<'_>, shard: Shard, cases: std::ops::Range<u64>) -> Value {
    stamped(stamp, json!({ "shard": shard, "first_case": cases.start, "cases": cases.end - cases.start }))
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

pub(crate) fn sweep_json(stamp: Stamp<'_>, sweep: &Sweep, overview: &Overview) -> Value {
    let [passed, incomplete, unsolved, failed] = overview.map.counts();
    let worst = overview.worst.as_ref().map(|worst| {
        let settings: Map<_, _> = sweep.settings(worst.case).into_iter().map(|(key, value)| (key, value.into())).collect();
        json!({ "case": worst.case, "settings": settings, "peak_lining_c": worst.summary.peak_lining_c(), "summary": worst.summary })
    });
    let body = json!({
        "cases": passed + failed + incomplete + unsolved,
        "passed": passed,
        "failed": failed,
        "incomplete": incomplete,
        "unsolved": unsolved,
        "within_solver_error": overview.cases_with(WarningKind::WithinSolverError),
        "cross_check": overview.cross_check.as_ref().map(cross_check_json),
        "keys": sweep.cases.axes.iter().map(|axis| &axis.key).collect::<Vec<_>>(),
        "worst": worst,
        "warnings": super::terminal::sweep_warnings(overview),
    });
    stamped(stamp, body)
}
