//! `run`, `check` and `sweep` through the binary.

use std::fs;

use brakesim::FindingKind;

use crate::harness::{Desk, SOLVERS, near, scenario};

const SWEEP: &str = "extends = 'van-layered.toml'\n[sweep]\n\
    'vehicle.mass' = { from = '900 kg', to = '1900 kg', count = 101 }\n\
    'axles.front.brake.lining_end' = ['10 deg', '100 deg', '125 deg']\n";

#[test]
fn exit_codes_tell_pass_fail_bad_input_and_trouble_apart() {
    let desk = Desk::new();
    for (arguments, code) in [
        ("check van-lumped.toml", 0),
        ("run van-layered.toml", 0),
        ("check van-layered.toml van-lumped.toml", 1),
        ("check van-layered.toml absent.toml", 2),
        ("sweep plain.toml", 2),
        ("run plain.toml --solver none", 2),
        ("run plain.toml --out van-lumped.toml", 3),
    ] {
        let reply = desk.brakesim(&arguments.split(' ').collect::<Vec<_>>());
        assert_eq!(reply.code, code, "{arguments}: {reply:?}");
    }
}

#[test]
fn a_cycle_that_cannot_be_driven_fails_with_a_finding() {
    let desk = Desk::new();
    let pedal = "cycle.steps=[{ brake_to = '0 km/h', pedal_force = '1 N', grade = '-5 %' }, \
                 { accelerate_to = 'start', acceleration = '1 m/s^2' }]";
    for (kinds, setting) in [
        (&["runaway"][..], "cycle.steps=[{ hold = '30 km', grade = '-150 %' }]"),
        (&["self-locking"], "axles.rear.lining.friction=[['20 degC', 0.4], ['100 degC', 1.5]]"),
        (&["runaway", "never-ends"], pedal),
    ] {
        for solver in ["fast", "reference"] {
            let limit = "limits.lining_temperature=3000 degC";
            let summary =
                desk.json(&["check", "hatchback-fade.toml", "--set", setting, "--set", limit, "--solver", solver]);
            assert_eq!(summary["verdict"], "fail");
            assert!(kinds.iter().any(|kind| summary["finding"]["kind"] == *kind), "{setting}: {summary}");
        }
    }
}

#[test]
fn short_steps_do_not_hide_a_runaway() {
    let settings = [
        "pedal.max_force=8 N",
        "cycle.start_speed=30 km/h",
        "cycle.steps=[{ hold = '1 s', grade = '-7 %' }]",
        "cycle.repeat=100",
    ];
    for solver in SOLVERS {
        let summary = scenario("hatchback-fade.toml", &settings).simulate(solver).unwrap();
        assert_eq!(summary.finding.map(|finding| finding.kind), Some(FindingKind::Runaway));
    }
}

#[test]
fn shares_that_do_not_add_up_are_scaled_with_a_warning() {
    let desk = Desk::new();
    let scaled = desk.json(&["check", "van-lumped.toml", "--set", "axles.*.share=0.9"]);
    assert_eq!(scaled["axles"], desk.json(&["check", "van-lumped.toml", "--set", "axles.*.share=0.5"])["axles"]);
    assert!(scaled["warnings"].to_string().contains("scaled"));
}

#[test]
fn a_block_that_overruns_its_period_is_stretched() {
    let summary = Desk::new().json(&["check", "van-lumped.toml", "--set", "cycle.period=20 s"]);
    let speed = 80.0 / 3.6;
    near(summary["duration_s"].as_f64().unwrap(), 10.0 * (speed / (0.5 * 9.80665) + 10.0 + speed / 1.2), 1e-3);
    assert!(summary["warnings"].to_string().contains("stretched"));
}

#[test]
fn repeats_nest() {
    let desk = Desk::new();
    let steps = "cycle.steps=[{ repeat = 3, period = '30 s', steps = [{ brake_to = '0 m/s', deceleration = '5 m/s^2' }, \
                 { accelerate_to = 'start', acceleration = '3 m/s^2' }] }, { hold = '300 m' }]";
    desk.json(&["run", "plain.toml", "--set", steps, "--set", "cycle.repeat=2"]);
    assert_eq!(desk.column("output/plain/stops.csv", "start_s"), ["0", "30", "60", "100", "130", "160"]);
}

#[test]
fn run_and_check_agree_at_any_output_interval_and_resolved_toml_reruns() {
    let desk = Desk::new();
    for file in ["hatchback-fade.toml", "hatchback-trace.toml"] {
        let checked = desk.json(&["check", file]);
        let run = desk.json(&["run", file, "--out", "out", "--set", "output.interval=97 s"]);
        assert_eq!(run, serde_json::from_str::<serde_json::Value>(&desk.read("out/summary.json")).unwrap());
        for other in [run, desk.json(&["run", file])] {
            assert_eq!((&other["axles"], &other["distance_m"]), (&checked["axles"], &checked["distance_m"]));
        }
        // Defaults are written to 12 figures.
        let rerun = desk.json(&["check", "out/resolved.toml"]);
        for (axle, key) in [("front", "peak_lining_c"), ("rear", "final_rotor_c"), ("rear", "energy_j")] {
            let [got, wanted] = [&rerun, &checked].map(|summary| summary["axles"][axle][key].as_f64().unwrap());
            near(got, wanted, 1e-9 * wanted);
        }
    }
}

#[test]
fn a_sweep_is_the_same_for_any_jobs_and_from_its_saved_scenario() {
    let desk = Desk::new();
    desk.write("grid.toml", SWEEP);
    desk.json(&["sweep", "grid.toml", "--jobs", "1", "--out", "one", "--cross-check=0"]);
    desk.json(&["sweep", "grid.toml", "--jobs", "7", "--out", "seven", "--cross-check=0"]);
    desk.json(&["sweep", "one/sweep-scenario.toml", "--out", "again", "--cross-check=0"]);
    assert_eq!(desk.read("one/sweep.csv"), desk.read("seven/sweep.csv"));
    assert_eq!(desk.read("one/sweep.csv"), desk.read("again/sweep.csv"));

    // A lining that ends at 10° ends before it starts.
    let [cases, verdicts, reasons] = ["case", "verdict", "reason"].map(|name| desk.column("one/sweep.csv", name));
    assert_eq!(cases, (0..303).map(|case| case.to_string()).collect::<Vec<_>>());
    for (case, (verdict, reason)) in verdicts.iter().zip(&reasons).enumerate() {
        assert_eq!((verdict == "invalid", reason.contains("lining_")), (case % 3 == 0, case % 3 == 0), "{reason}");
    }
    let alone = desk.json(&["check", "van-layered.toml"])["axles"]["front"]["peak_lining_c"].as_f64().unwrap();
    near(desk.column("one/sweep.csv", "peak_lining_c")[302].parse().unwrap(), alone, 1e-4);
}

#[test]
fn the_printed_command_reruns_the_worst_case() {
    let desk = Desk::new();
    desk.write("grid.toml", SWEEP);
    let reply = desk.brakesim(&["sweep", "grid.toml", "--set", "environment.temperature=35 degC"]);
    let command = reply.out.lines().find_map(|line| line.trim().strip_prefix("brakesim ")).unwrap();
    let mut shell = csv::ReaderBuilder::new().delimiter(b' ').has_headers(false).from_reader(command.as_bytes());
    let rerun = desk.json(&shell.records().next().unwrap().unwrap().iter().collect::<Vec<_>>());
    let sweep: serde_json::Value = serde_json::from_str(&desk.read("output/grid/sweep-summary.json")).unwrap();
    assert_eq!(rerun["axles"], sweep["worst"]["summary"]["axles"]);
    let peaks = desk.column("output/grid/sweep.csv", "peak_lining_c");
    let hottest = peaks.iter().filter_map(|peak| peak.parse().ok()).fold(0.0, f64::max);
    near(rerun["axles"]["front"]["peak_lining_c"].as_f64().unwrap(), hottest, 1e-4);
}

#[test]
fn a_failed_run_leaves_earlier_results_whole() {
    let desk = Desk::new();
    let results = || {
        let paths = fs::read_dir(desk.path("out")).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), fs::read(path).ok())).collect::<std::collections::BTreeMap<_, _>>()
    };
    desk.json(&["run", "plain.toml", "--out", "out"]);
    fs::remove_file(desk.path("out/summary.json")).unwrap();
    fs::create_dir(desk.path("out/summary.json")).unwrap();
    let before = results();
    assert_eq!(desk.brakesim(&["run", "plain.toml", "--out", "out", "--set", "vehicle.mass="]).code, 2);
    assert_eq!(desk.brakesim(&["run", "van-lumped.toml", "--out", "out"]).code, 3);
    assert!(before == results());
}

#[test]
fn names_that_look_like_formulas_stay_text() {
    let desk = Desk::new();
    desk.write("names.toml", "extends = 'plain.toml'\n[sweep]\nname = ['=1+1', '@SUM(A1)', '+A1', '-A1']\n");
    desk.json(&["sweep", "names.toml"]);
    assert_eq!(desk.column("output/names/sweep.csv", "name"), ["'=1+1", "'@SUM(A1)", "'+A1", "'-A1"]);
}
