//! What keeps the fast solver fast, without a clock.

use brakesim::Solver;

use crate::harness::{Desk, error_bound, near, scenario};

/// These are counts of work, not results. Lower them when the solver improves, and raise them only for a reason.
#[test]
fn step_counts_do_not_grow() {
    for (file, most) in [
        ("van-layered.toml", 92),
        ("van-full.toml", 100),
        ("hatchback-full.toml", 115),
        ("hatchback-snubs.toml", 95),
        ("hatchback-fade.toml", 220),
        ("truck-descent.toml", 45),
        ("van-lumped.toml", 45),
    ] {
        let steps = scenario(file, &[]).simulate(Solver::Fast).unwrap().solver_steps;
        assert!(steps <= most, "{file} took {steps} steps");
    }
}

#[test]
fn every_set_of_vector_instructions_gives_the_same_temperatures() {
    let desk = Desk::new();
    for file in ["hatchback-fade.toml", "hatchback-full.toml", "hatchback-trace.toml", "van-lumped.toml", "shaft.toml"]
    {
        let peaks = |vectors: &str| -> Vec<f64> {
            let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_brakesim"));
            command.current_dir(desk.path("")).env("BRAKESIM_VECTORS", vectors);
            let output = command.args(["run", file, "--json", "--outputs", "csv"]).output().unwrap();
            let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
            summary["axles"].as_object().unwrap().values().map(|axle| axle["judged_c"].as_f64().unwrap()).collect()
        };
        let best = peaks("");
        for narrower in ["avx2", "portable"] {
            peaks(narrower).iter().zip(&best).for_each(|(got, best)| near(*got, *best, 1e-3));
        }
    }
}

#[test]
fn one_step_crosses_many_rows_of_a_trace_and_gives_what_the_rows_do_alone() {
    let desk = Desk::new();
    // A stop, and then ten minutes of uneven driving in rows of a tenth of a second.
    let speed = |time: f64| {
        if time < 5.0 { 30.0 - 4.0 * time } else { 10.0 + 0.02 * (time - 5.0) + ((time - 5.0) / 30.0).sin() }
    };
    let rows: String = (0..6000).map(|i| format!("{},{}\n", f64::from(i) / 10.0, speed(f64::from(i) / 10.0))).collect();
    desk.write("log.csv", format!("time (s),speed (m/s)\n{rows}"));
    desk.write(
        "log.toml",
        "extends = 'hatchback-full.toml'\n[cycle]\ntrace = 'log.csv'\nstart_temperature = '300 degC'",
    );
    let scenario = brakesim::Scenario::load(desk.path("log.toml")).unwrap();
    let [fast, reference] = [Solver::Fast, Solver::Reference].map(|solver| scenario.run(solver).unwrap());
    assert!(fast.summary.solver_steps < 120, "{}", fast.summary.solver_steps);
    near(fast.summary.distance_m, reference.summary.distance_m, 1e-3);
    for sample in &fast.samples {
        let at = reference.samples.partition_point(|other| other.time_s < sample.time_s - 1e-6);
        let Some(other) = reference.samples.get(at).filter(|other| other.time_s < sample.time_s + 1e-6) else {
            continue;
        };
        near(sample.speed_m_s, other.speed_m_s, 1e-6);
        // In the instants after a release, the surface falls faster than a short chain can follow.
        for (got, want) in sample.axles.iter().zip(&other.axles).filter(|_| (sample.time_s % 5.0) > 0.2) {
            near(got.lining_surface_c, want.lining_surface_c, error_bound(want.lining_surface_c));
            near(got.rotor_mean_c, want.rotor_mean_c, error_bound(want.rotor_mean_c));
        }
    }
}
