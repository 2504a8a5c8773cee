//! Solves and times one request per line of JSON, for compare.py.

mod banded;
mod heat;
mod peaks;
mod with_diffsol;
mod with_ode_solvers;

use cpu_time::ProcessTime;
use heat::{Heat, Problem};
use serde::Deserialize;
use serde_json::json;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Deserialize)]
struct Request {
    problem: Problem,
    peer: String,
    method: String,
    /// Absolute, in kelvin; for a fixed-step method, the step in seconds.
    tolerance: f64,
    /// After each restart, in seconds; zero leaves it to the solver.
    first_step: f64,
    repeats: u32,
}

/// Small enough that the absolute tolerance decides.
const RELATIVE_TOLERANCE: f64 = 1e-10;

fn time(request: &Request) -> Outcome<serde_json::Value> {
    let solve = if request.peer == "diffsol" { with_diffsol::solve } else { with_ode_solvers::solve };
    let (start, mut temperatures) = (ProcessTime::now(), Vec::new());
    for _ in 0..request.repeats {
        temperatures = solve(&Heat::new(&request.problem), request)?;
    }
    let seconds = start.elapsed().as_secs_f64() / f64::from(request.repeats);
    if !temperatures.iter().all(|t| t.is_finite()) {
        return Err("the solution diverged".into());
    }
    Ok(json!({ "seconds": seconds, "temperatures": temperatures }))
}

fn main() -> Outcome<()> {
    for line in std::io::stdin().lines() {
        let request = serde_json::from_str(&line?)?;
        println!("{}", time(&request).unwrap_or_else(|error| json!({ "error": error.to_string() })));
    }
    Ok(())
}
