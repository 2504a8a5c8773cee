//! What must hold for any scenario. `BRAKESIM_SEEDS=1000` tries more of them than the default.

mod random;
mod verdict;

use brakesim::{AxleSummary, Scenario, Solver, Summary, WarningKind};
use random::{Duty, Random};
use rayon::prelude::*;

/// Runs `check` on each seed, and reports every seed that it faults.
fn for_seeds(usual: u64, check: impl Fn(u64) -> Vec<String> + Sync) {
    let seeds = std::env::var("BRAKESIM_SEEDS").map_or(usual, |count| count.parse().unwrap());
    let faults = |seed| check(seed).into_iter().map(move |fault| format!("seed {seed}: {fault}"));
    let faults: Vec<String> = (0..seeds).into_par_iter().flat_map_iter(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn simulate(random: &Random, solver: Solver, tolerance: &str) -> Summary {
    let mut scenario = Scenario::parse(&random.toml).unwrap();
    scenario.set("model.tolerance", tolerance).unwrap();
    scenario.simulate(solver).unwrap_or_else(|error| {
        let road = random.road.as_ref().map(|(file, _)| std::fs::read_to_string(file).unwrap());
        panic!("{error}\n{}\n{}", random.toml, road.unwrap_or_default())
    })
}

/// Where two results differ by more than the promised bounds.
fn differences(got: &Summary, want: &Summary, random: &Random) -> Vec<String> {
    let mut faults = Vec::new();
    let mut compare = |what: &str, got: f64, want: f64, allowed: f64| {
        let part = (got - want).abs() / (allowed + 1e-9);
        if part.is_nan() || part > 1.0 {
            faults.push(format!("{what} is {got}, not {want}: {part:.2} of the bound"));
        }
    };
    let kind = |summary: &Summary| summary.finding.as_ref().map_or(-1.0, |finding| f64::from(finding.kind as u8));
    compare("the finding", kind(got), kind(want), 0.0);
    // A runaway feeds on itself, so the moment at which it is caught is ill-conditioned.
    if want.finding.is_some() {
        return faults;
    }
    compare("the duration", got.duration_s, want.duration_s, 0.003 * want.duration_s);
    // In a trace a stop is a brake application, which ends where the braking needed fades to nothing:
    // a point that the least change moves.
    if !random.toml.contains("trace") {
        compare("the longest stop", got.longest_stop_m, want.longest_stop_m, 0.003 * want.longest_stop_m);
    }
    for (got, want) in got.axles.iter().zip(&want.axles) {
        let bound = |celsius: f64| (0.005 * (celsius - random.air_c)).max(1.0);
        compare("the lining's peak", got.peak_lining_c, want.peak_lining_c, bound(want.peak_lining_c));
        compare("the rotor's peak", got.peak_rotor_c, want.peak_rotor_c, bound(want.peak_rotor_c));
        compare("the rotor's end", got.final_rotor_c, want.final_rotor_c, bound(want.final_rotor_c));
        if let Some((got, want)) = got.leading_shoe.zip(want.leading_shoe) {
            compare("the leading shoe's peak", got.peak_lining_c, want.peak_lining_c, bound(want.peak_lining_c));
        }
        compare(
            "the rotor's surface",
            got.peak_rotor_surface_c,
            want.peak_rotor_surface_c,
            bound(want.peak_rotor_surface_c),
        );
        let parts = |axle: &AxleSummary| [axle.peak_thermocouple_c, axle.peak_fluid_c, axle.peak_caliper_c];
        for (got, want) in parts(got).into_iter().flatten().zip(parts(want).into_iter().flatten()) {
            compare("a part's peak", got, want, bound(want));
        }
        // The error control is on temperature, so it does not resolve a brake that barely warms.
        if want.energy_j > 1000.0 {
            compare("the energy", got.energy_j, want.energy_j, 0.01 * want.energy_j);
            // What 1 K does on the steepest of these wear curves: 355 over 60 K, from 45.
            compare("the wear", got.wear_mm, want.wear_mm, 0.13 * want.wear_mm);
        }
    }
    faults
}

/// A vehicle on steps, a machine, and a vehicle with an engine and a battery on steps, a trace or a route, by turns.
fn any(seed: u64) -> Random {
    match seed % 6 {
        0 | 1 => Random::scenario(seed, false),
        2 => Random::machine(seed),
        kind => Random::on([Duty::Steps, Duty::Trace, Duty::Route][kind as usize - 3], seed, false),
    }
}

#[test]
fn the_solvers_agree() {
    for_seeds(36, |seed| {
        let random = any(seed);
        differences(&simulate(&random, Solver::Fast, "1"), &simulate(&random, Solver::Reference, "0.5"), &random)
    });
}

#[test]
fn the_fast_solver_is_within_its_bound_of_its_converged_answer_and_its_energy_closes() {
    for_seeds(900, |seed| {
        let random = any(seed);
        let summary = simulate(&random, Solver::Fast, "1");
        let mut faults = differences(&summary, &simulate(&random, Solver::Fast, "0.1"), &random);
        let error = summary.energy_balance_error;
        faults.extend((error >= 1e-3).then(|| format!("{error} of the energy is missing")));
        faults
    });
}

/// These have a corner in their forces, as from a trailer or a motor, and brakes that barely warm in a step.
#[test]
fn a_corner_in_the_braking_is_not_stepped_over() {
    for seed in [13386, 18202, 19440, 29413, 33249, 36645] {
        let random = any(seed);
        let [usual, fine] = ["1", "0.1"].map(|tolerance| simulate(&random, Solver::Fast, tolerance));
        assert_eq!(differences(&usual, &fine, &random), [""; 0], "seed {seed}");
    }
}

/// These make a stop of a few milliseconds, and then take steps of a minute or more.
#[test]
fn a_long_step_after_a_violent_stop_keeps_the_energy_and_makes_no_false_peak() {
    for seed in [2297, 9056, 9896, 25172, 38726] {
        let random = any(seed);
        let [usual, fine] = ["1", "0.1"].map(|tolerance| simulate(&random, Solver::Fast, tolerance));
        assert_eq!(differences(&usual, &fine, &random), [""; 0], "seed {seed}");
        assert!(usual.energy_balance_error < 1e-3, "seed {seed}");
    }
}

/// A force that is the small difference of two large ones moves in stairs, as a temperature's last digit does.
#[test]
fn rounding_does_not_shrink_the_steps_at_the_least_tolerance() {
    let [tight, tightest] =
        ["0.01", "0.001"].map(|tolerance| simulate(&any(139), Solver::Fast, tolerance).solver_steps);
    // The error goes with the square of a step, or with more.
    assert!(tightest < 4 * tight, "{tight} and {tightest} steps");
}

#[test]
fn si_and_us_spellings_agree() {
    for_seeds(200, |seed| {
        let [si, us] = [false, true].map(|us| simulate(&Random::scenario(seed, us), Solver::Fast, "1"));
        let apart = (si.peak_lining_c() - us.peak_lining_c()).abs().max((si.distance_m - us.distance_m).abs());
        (apart > 1e-3).then(|| format!("{apart} apart")).into_iter().collect()
    });
}

#[test]
fn samples_stay_between_the_air_and_the_peak_and_reach_the_peak() {
    for_seeds(60, |seed| {
        let random = Random::scenario(seed, false);
        let run = Scenario::parse(&random.toml).unwrap().run(Solver::Fast).unwrap();
        assert_eq!(run.summary, simulate(&random, Solver::Fast, "1"));
        assert!(run.samples.is_sorted_by(|a, b| a.time_s < b.time_s));
        let mut faults = Vec::new();
        for (i, axle) in run.summary.axles.iter().enumerate() {
            let brakes = || run.samples.iter().map(|sample| sample.axles[i]);
            let all = brakes().flat_map(|b| [b.lining_surface_c, b.lining_mean_c, b.rotor_surface_c, b.rotor_mean_c]);
            let coldest = all.fold(f64::INFINITY, f64::min);
            let hottest = brakes().map(|brake| brake.lining_surface_c).fold(f64::NEG_INFINITY, f64::max);
            if coldest < random.air_c - 0.05 {
                faults.push(format!("{coldest} °C in air at {} °C", random.air_c));
            }
            if (hottest - axle.peak_lining_c).abs() > (0.002 * (hottest - random.air_c)).max(0.3) {
                faults.push(format!("the samples reach {hottest} °C and the peak is {} °C", axle.peak_lining_c));
            }
        }
        faults
    });
}

#[test]
fn a_route_is_driven_to_its_end_unless_the_brakes_fail() {
    for_seeds(1500, |seed| {
        let random = Random::on(Duty::Route, seed, false);
        let (summary, length) = (simulate(&random, Solver::Fast, "1"), random.road.as_ref().unwrap().1);
        let limits = [WarningKind::EffortLimited, WarningKind::AdhesionLimited];
        let weak = summary.warnings.iter().any(|warning| limits.contains(&warning.kind));
        let fault = match summary.finding {
            Some(finding) => (!weak).then(|| format!("with brakes to spare: {}", finding.message)),
            None => (summary.distance_m < length - 0.5).then(|| format!("{} m of {length} m", summary.distance_m)),
        };
        fault.into_iter().collect()
    });
}
