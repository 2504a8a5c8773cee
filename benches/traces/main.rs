//! Time and peak memory of reading and simulating a log in each format, at 100,000 and 1,000,000 rows.
//!
//! `cargo bench --bench traces -- 5000 ld fit` takes a smaller size, or only some formats.
#![allow(missing_docs, clippy::unwrap_used)]

mod logs;

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use brakesim::{Scenario, Solver};
use peak_alloc::PeakAlloc;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

/// For ten times the rows.
const MOST_RATIO: f64 = 12.0;

/// Seconds, and the peak of the heap in MB.
fn measure(log: &Path) -> [f64; 2] {
    let mut scenario =
        Scenario::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/hatchback-snubs.toml")).unwrap();
    for key in ["steps", "repeat", "period", "start_speed"] {
        scenario.set(&format!("cycle.{key}"), "").unwrap();
    }
    scenario.set("cycle.trace", log.to_str().unwrap()).unwrap();
    MEMORY.reset_peak_usage();
    let (before, start) = (MEMORY.current_usage(), Instant::now());
    std::hint::black_box(scenario.simulate(Solver::Fast).unwrap());
    [start.elapsed().as_secs_f64(), (MEMORY.peak_usage() - before) as f64 / 1e6]
}

/// Whether ten times `rows` stay in proportion.
fn holds(format: &str, write: logs::Writer, rows: u32) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let sizes = [rows, 10 * rows];
    let path = |rows: u32| folder.path().join(format!("{rows}.{format}"));
    sizes.into_iter().for_each(|rows| std::fs::write(path(rows), write(rows)).unwrap());
    // Taken in turn, so that both sizes meet the same load on the machine.
    let rounds = [(); 3].map(|()| sizes.map(|rows| measure(&path(rows))));
    let mut holds = true;
    for (i, (what, unit)) in [("time", "s"), ("peak memory", "MB")].into_iter().enumerate() {
        let [small, large] = [0, 1].map(|size| rounds.iter().map(|round| round[size][i]).fold(f64::INFINITY, f64::min));
        let ratio = large / small;
        println!("{format} {what}: {small:.2} {unit} and {large:.2} {unit}, ratio {ratio:.1} (at most {MOST_RATIO})");
        holds &= ratio <= MOST_RATIO;
    }
    holds
}

fn main() -> ExitCode {
    let is_given = |format: &str| std::env::args().any(|argument| argument == format);
    let all = !logs::FORMATS.iter().any(|(format, _)| is_given(format));
    let rows = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(100_000);
    let chosen = logs::FORMATS.into_iter().filter(|(format, _)| all || is_given(format));
    let failures = chosen.filter(|(format, write)| !holds(format, *write, rows)).count();
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
