//! Each way to a fail or an incomplete. `plain.toml` stops 1000 kg from 30 m/s at 5 m/s², with no road load.

use brakesim::{ShortfallKind, Solver, Summary, Verdict};

use crate::harness::{Desk, SOLVERS, near, scenario};

const G: f64 = 9.80665;
/// Each newton on this pedal gives 0.032 m/s².
const PEDAL: [&str; 2] =
    ["pedal={ ratio = 4, boost = 3, master_diameter = '20 mm' }", "axles.front.brake.piston_diameter=40 mm"];
const AND_BACK: &str = "cycle.steps=[{ brake_to = '0 m/s', deceleration = '5 m/s^2' }, { accelerate_to = 'start', acceleration = '2 m/s^2' }]";

fn plain(settings: &[&[&str]]) -> [Summary; 2] {
    SOLVERS.map(|solver| scenario("plain.toml", &settings.concat()).simulate(solver).unwrap())
}

#[track_caller]
fn is(summary: &Summary, verdict: Verdict, reason: &str) {
    let said = summary.reason.as_deref();
    assert!(summary.verdict == verdict && said.unwrap_or("").contains(reason), "{:?}: {said:?}", summary.verdict);
    assert_eq!(said.is_none(), verdict == Verdict::Pass);
}

#[track_caller]
fn falls_short(summary: &Summary, kind: ShortfallKind, fraction: f64) {
    near(summary.shortfalls.iter().find(|each| each.kind == kind).map_or(0.0, |each| each.fraction), fraction, 2e-3);
}

#[test]
fn brakes_fail_and_tyres_leave_it_incomplete_from_5_percent_short_whatever_the_lag() {
    for lag in ["vehicle.brake_response_time=0 s", "vehicle.brake_response_time=0.5 s"] {
        for (short, counts) in [(0.04, false), (0.06, true), (0.5, true)] {
            let pedal = format!("pedal.max_force={} N", 5.0 * (1.0 - short) / 0.032);
            for summary in plain(&[&PEDAL, &[&pedal, lag]]) {
                falls_short(&summary, ShortfallKind::Brakes, short);
                if counts { is(&summary, Verdict::Fail, "brakes short") } else { is(&summary, Verdict::Pass, "") }
            }
            for summary in plain(&[&[&format!("environment.adhesion={}", 5.0 * (1.0 - short) / G), lag]]) {
                falls_short(&summary, ShortfallKind::Tyres, short);
                if counts { is(&summary, Verdict::Incomplete, "tyres short") } else { is(&summary, Verdict::Pass, "") }
            }
        }
    }
}

#[test]
fn a_small_shortfall_cannot_be_what_makes_it_pass() {
    let grip = format!("environment.adhesion={}", 5.0 * 0.96 / G);
    let [full, short] = [&[][..], &[&*grip]].map(|settings| plain(&[settings])[0].judged_c());
    for summary in plain(&[&[&grip, &format!("limits.lining_temperature={} degC", full.midpoint(short))]]) {
        is(&summary, Verdict::Incomplete, "small shortfall");
    }
}

#[test]
fn a_weak_engine_a_low_top_speed_and_a_stretched_period_are_incomplete() {
    // 10 kW is short of 2 m/s² from 5 m/s on: 2.5 s, then ½m·Δ(v²)/P.
    for summary in plain(&[&[AND_BACK, "vehicle.max_power=10 kW"]]) {
        falls_short(&summary, ShortfallKind::Engine, 1.0 - 15.0 / (2.5 + 43.75));
        is(&summary, Verdict::Incomplete, "engine");
    }
    for summary in plain(&[&[AND_BACK, "vehicle.top_speed=24 m/s"]]) {
        falls_short(&summary, ShortfallKind::Engine, 0.2);
        is(&summary, Verdict::Incomplete, "engine");
    }
    for summary in plain(&[&[AND_BACK, "cycle.repeat=2", "cycle.period=14 s"]]) {
        falls_short(&summary, ShortfallKind::Period, 1.0 / 3.0);
        is(&summary, Verdict::Incomplete, "period");
    }
}

/// Ten minutes of swaying between 15 and 20 m/s, with some rows replaced.
fn on_log(rows: &[(u32, f64)], settings: &[&str]) -> Summary {
    let desk = Desk::new();
    let speed = |second: u32| {
        let usual = 15.0 + 0.25 * f64::from((second % 40).abs_diff(20));
        rows.iter().find(|row| row.0 == second).map_or(usual, |row| row.1)
    };
    let rows: String = (0..600).map(|second| format!("{second},{}\n", speed(second))).collect();
    desk.write("log.csv", format!("time (s),speed (m/s)\n{rows}"));
    let cycle = format!("cycle={{ trace = {:?}, speed_noise = '0 m/s' }}", desk.path("log.csv"));
    let cool = [&*cycle, "limits.lining_temperature=600 degC"];
    scenario("plain.toml", &[&cool, settings].concat()).simulate(Solver::Fast).unwrap()
}

#[test]
fn one_glitch_in_a_log_is_no_shortfall_but_a_real_stop_or_many_glitches_are() {
    for engine in ["vehicle.max_power=", "vehicle.max_power=40 kW"] {
        is(&on_log(&[(100, 0.0)], &[engine]), Verdict::Pass, "");
        is(&on_log(&[(100, 40.0)], &[engine]), Verdict::Pass, "");
    }
    // Too gentle for the reader to leave out, and too hard for the tyres.
    is(&on_log(&[(100, 3.0), (200, 8.0), (300, 3.0)], &[]), Verdict::Incomplete, "tyres");
    let stop = on_log(&[(81, 14.0), (82, 8.0), (83, 2.0)], &["environment.adhesion=0.5"]);
    falls_short(&stop, ShortfallKind::Tyres, 1.0 - 0.5 * G / 6.0);
    is(&stop, Verdict::Incomplete, "tyres");
    is(&on_log(&[], &["vehicle.max_power=1 kW"]), Verdict::Incomplete, "engine");
}

#[test]
fn a_level_trace_takes_the_cycles_grade_and_criteria_that_it_cannot_use_are_no_pass() {
    let hill = on_log(&[], &["cycle.grade=-4 %"]);
    near(2.0 * hill.axles[0].energy_j / (1000.0 * G * 0.04_f64.atan().sin() * hill.distance_m), 1.0, 2e-3);
    let criteria = "cycle.criteria=[{ name = 'c', step = 'a', measure = 'distance', at_most = '1 m' }]";
    is(&on_log(&[], &[criteria]), Verdict::Incomplete, "cycle.criteria");
}

#[test]
fn a_duty_that_never_brakes_tests_nothing_but_a_retarder_may_do_it_all() {
    for summary in plain(&[&["cycle.steps=[{ hold = '1 km', grade = '7 %' }]"]]) {
        is(&summary, Verdict::Incomplete, "no braking");
    }
    for summary in plain(&[&["cycle.steps=[{ hold = '1 km', grade = '-7 %' }]", "vehicle.retarder_power=50 kW"]]) {
        is(&summary, Verdict::Pass, "");
        assert_eq!(summary.auxiliary_share, 1.0);
    }
}

#[test]
fn a_rotor_is_held_to_its_materials_limit_and_an_unknown_light_one_is_not_judged() {
    // Lumped, 1.125 MJ takes 8 kg at 500 J/(kg·K) to 301 °C.
    let hot = ["model.thermal=lumped", "vehicle.mass=5000 kg", "limits.lining_temperature=600 degC"];
    for (setting, verdict) in [
        ("axles.front.rotor.material=grey-iron", Verdict::Pass),
        ("axles.front.rotor.material=aluminium", Verdict::Fail),
        ("axles.front.rotor.max_temperature=290 degC", Verdict::Fail),
        ("axles.front.rotor.density=2700 kg/m^3", Verdict::Incomplete),
    ] {
        for summary in plain(&[&hot, &[setting]]) {
            near(summary.axles[0].peak_rotor_surface_c, 301.25, 0.1);
            is(&summary, verdict, if verdict == Verdict::Pass { "" } else { "rotor" });
        }
    }
}

#[test]
fn a_pass_does_not_rest_on_friction_staying_flat_past_its_curve() {
    let weak = [&PEDAL[..], &["pedal.max_force=180 N"]].concat();
    for (curve, verdict) in
        [("['60 degC', 0.35]", Verdict::Incomplete), ("['60 degC', 0.35], ['61 degC', 0.35]", Verdict::Pass)]
    {
        for summary in plain(&[&weak, &[&format!("axles.front.lining.friction=[['20 degC', 0.4], {curve}]")]]) {
            is(&summary, verdict, if verdict == Verdict::Pass { "" } else { "friction curve" });
        }
    }
}

#[test]
fn a_margin_inside_the_solvers_error_is_solved_again() {
    let exact = scenario("van-layered.toml", &["model.tolerance=0.002"]).simulate(Solver::Fast).unwrap().judged_c();
    for (margin, verdict) in [(0.04, Verdict::Pass), (-0.04, Verdict::Fail)] {
        let limit = format!("limits.lining_temperature={} degC", exact + margin);
        let summary = scenario("van-layered.toml", &[&limit, "model.tolerance=20"]).simulate(Solver::Fast).unwrap();
        assert_eq!(summary.verdict, verdict);
        near(summary.margin_k(), margin, 0.03);
    }
}

#[test]
fn a_test_reports_a_presets_rating_and_judges_a_written_limit_even_from_its_resolved_file() {
    let desk = Desk::new();
    let summary = desk.json(&["run", "verdict-car.toml", "--out", "out"]);
    let front = &summary["axles"]["front"];
    assert!(summary["verdict"] == "pass" && front["judged_c"].as_f64() > front["rating_c"].as_f64(), "{summary}");
    let text = desk.brakesim(&["check", "out/resolved.toml"]).out;
    assert!(text.starts_with("PASS") && text.contains("FMVSS 135"), "{text}");
    for key in ["limits.lining_temperature", "axles.*.lining.continuous_temperature", "axles.*.lining.max_temperature"]
    {
        assert_eq!(desk.json(&["check", "verdict-car.toml", "--set", &format!("{key}=300 degC")])["verdict"], "fail");
    }
}

#[test]
fn only_like_stops_are_compared_and_assumed_brakes_are_shown() {
    let again = "{ accelerate_to = 'start', acceleration = '2 m/s^2' }";
    let stops = [5, 1, 5].map(|rate| format!("{{ brake_to = '0 m/s', deceleration = '{rate} m/s^2' }}, {again}"));
    let steps = format!("cycle.steps=[{}]", stops.join(", "));
    let reply = Desk::new().brakesim(&[
        "run",
        "plain.toml",
        "--outputs",
        "none",
        "--set",
        &steps,
        "--set",
        "vehicle.mass=90 kg",
    ]);
    let text = reply.out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.contains("2 like stops from 108 km/h to 0 km/h: 90 m first, 90 m at worst"), "{text}");
    assert!(text.contains("2 (default)") && text.contains("may have only one"), "{text}");
}

#[test]
fn studies_count_an_incomplete_case_apart_and_never_as_a_pass() {
    // The tyres are 5 % short at this adhesion.
    let (desk, least) = (Desk::new(), 5.0 * 0.95 / G);
    let answer = desk.json(&["solve", "plain.toml", "--vary", "environment.adhesion", "--from", "0.2", "--to", "0.9"]);
    near(answer["value"].as_f64().unwrap(), least, 1e-3);
    assert_eq!(answer["stretches"][0]["verdict"], "incomplete");

    let sweep = |table: &str| {
        desk.write("grid.toml", format!("extends = 'plain.toml'\n[sweep]\n{table}"));
        desk.json(&["sweep", "grid.toml", "--out", "out"])
    };
    let grid =
        sweep("'environment.adhesion' = [0.2, 0.4, 0.6]\npareto = ['lowest environment.adhesion', 'lowest judged']");
    assert_eq!([&grid["passed"], &grid["failed"], &grid["incomplete"]], [1, 0, 2]);
    assert_eq!(desk.column("out/sweep-pareto.csv", "case"), ["2"]);
    let drawn = sweep("'environment.adhesion' = { distribution = 'uniform', from = 0.3, to = 0.7 }\nsamples = 256");
    near(drawn["tolerance"]["probability_of_failing"].as_f64().unwrap(), (least - 0.3) / 0.4, 0.01);
    assert_eq!(drawn["tolerance"]["failed"], 0);
}
