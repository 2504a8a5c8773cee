//! A log's pressures, switch and motor as the duty, and laps until the brakes settle. `plain.toml` is 1000 kg on
//! two discs of 4000 J/K, with no drag and no cooling.

use std::f64::consts::FRAC_PI_4;

use brakesim::{Run, Scenario, Verdict, WarningKind};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::harness::{Desk, SOLVERS, error_bound, near, plain_runs};

/// One brake's force at the road for one bar: two pads, μ 0.4, a piston of 50 mm at 125 mm, on a wheel of 0.3 m.
const PER_BAR: f64 = 2.0 * 0.4 * 1e5 * FRAC_PI_4 * 0.05 * 0.05 * 0.125 / 0.3;
const PRESSED: &str = "axles.front.pressure_column=p";
const SWITCHED: &str = "cycle.brake_switch_column=pedal";
const MOTOR: &str = "cycle.motor_column=motor";
const LUMPED: &str = "model.thermal=lumped";
const SETTLED: &str = "cycle.repeat=until-settled";
/// The lumped brake then has a time constant of 400 s.
const COOLED: &str = "axles.front.cooling.coefficient=50 W/(m^2*K)";
const HEADING: &str = "time (s),speed (m/s),p (bar)\n";
/// 10 bar over 200 m, between two stretches with none.
const ONE_STOP: &str = "0,26.5,0\n5,26.5,0\n5,26.5,10\n15,13.5,10\n15,13.5,0\n20,13.5,0\n";

fn desk(log: &str) -> Desk {
    let desk = Desk::new();
    desk.write("log.csv", log);
    let text = desk.read("plain.toml").replace("pad_angle", "piston_diameter = '50 mm', pad_angle");
    let limits = "[limits]\nlining_temperature = '600 degC'\n";
    desk.write("log.toml", format!("{}{limits}[cycle]\ntrace = 'log.csv'\n", text.split("[cycle]").next().unwrap()));
    desk
}

fn runs(log: &str, settings: &[&str]) -> [Run; 2] {
    let desk = desk(log);
    let mut scenario = Scenario::load(desk.path("log.toml")).unwrap();
    for (key, value) in settings.iter().map(|setting| setting.split_once('=').unwrap()) {
        scenario.set(key, value).unwrap();
    }
    SOLVERS.map(|solver| scenario.run(solver).unwrap())
}

/// Asserts one brake's heat on each solver.
#[track_caller]
fn takes(log: &str, settings: &[&str], wanted: f64) -> Run {
    let runs = runs(log, settings);
    for run in &runs {
        near(run.summary.axles[0].energy_j, wanted, 1e-3 * wanted + 1e-6);
        assert!(run.summary.energy_balance_error < 1e-3 && run.summary.finding.is_none());
    }
    runs.into_iter().next().unwrap()
}

#[track_caller]
fn refuses(log: &str, settings: &[&str], words: &[&str]) {
    let settings = settings.iter().flat_map(|setting| ["--set", setting]);
    desk(log).brakesim(&["check", "log.toml"].into_iter().chain(settings).collect::<Vec<_>>()).refuses(words);
}

fn says(run: &Run, words: &str) -> bool {
    run.summary.warnings.iter().any(|warning| warning.message.contains(words))
}

fn mismatched(run: &Run) -> bool {
    run.summary.warnings.iter().any(|warning| warning.kind == WarningKind::LogMismatch)
}

#[test]
fn a_pressure_makes_its_heat_at_the_logged_speed() {
    let log = format!("{HEADING}{ONE_STOP}");
    let run = takes(&log, &[PRESSED, "vehicle.max_power=1 kW", "environment.adhesion=0.05"], PER_BAR * 2000.0);
    assert_eq!((run.summary.verdict, run.summary.stops, mismatched(&run)), (Verdict::Pass, 1, false));
    near(run.summary.distance_m, 400.0, 1e-6);
    near(run.stops[0].peak_line_pressure_pa.unwrap(), 1e6, 1e-3);
    takes(&log, &[PRESSED, "axles.front.brake.push_out_pressure=2 bar"], PER_BAR * 1600.0);
    let run = takes(&log, &[PRESSED, "cycle.repeat=3", "cycle.period=60 s", "cycle.grade=-0.001 %"], PER_BAR * 6e3);
    near(run.summary.duration_s, 180.0, 1e-6);
}

#[test]
fn each_axle_has_its_own_column() {
    let desk = desk("time (s),speed (m/s),q (MPa),p (bar)\n0,20,0.3,7\n10,10,0.3,7\n");
    let rear = "[axles.rear]\npressure_column = 3\nrotor = { mass = '8 kg' }\nlining = { friction = 0.4 }\n\
                brake = { kind = 'disc', outer_diameter = '300 mm', inner_diameter = '200 mm', piston_diameter = '50 mm' }";
    desk.write("log.toml", desk.read("log.toml") + rear);
    let summary = desk.json(&["run", "log.toml", "--set", PRESSED]);
    for (axle, pressure) in [("front", 7.0), ("rear", 3.0)] {
        near(summary["axles"][axle]["energy_j"].as_f64().unwrap(), PER_BAR * pressure * 150.0, 1.0);
    }
    desk.brakesim(&["check", "log.toml"]).refuses(&["axles.front.pressure_column", "every axle"]);
}

#[test]
fn one_long_row_gives_the_peak_of_a_thick_body() {
    // At a steady speed, a pressure that falls to nothing gives a flux that does: the peak is 0.5319 q₀ √t / e.
    let (swept, [rotor, lining]) = (2.0 * FRAC_PI_4 * 0.05, [(50.0 * 3.6e6_f64).sqrt(), 2e6_f64.sqrt() / 6.0]);
    let wanted = 20.0 + 0.5319 * PER_BAR * 100.0 * 30.0 / swept * 6.0_f64.sqrt() / (rotor + lining);
    for run in runs(&format!("{HEADING}0,30,100\n6,30,0\n"), &[PRESSED, "axles.front.rotor.mass=40 kg"]) {
        near(run.summary.axles[0].peak_lining_c, wanted, error_bound(wanted));
    }
}

#[test]
fn any_few_rows_give_the_integral_of_pressure_times_speed() {
    let rows = prop::collection::vec((0.05..20.0, 0.0..30.0, prop_oneof![Just(0.0), 0.0..20.0]), 2..7);
    let config = Config { cases: 12, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let holds = |rows: Vec<(f64, f64, f64)>| {
        let (mut log, mut time, mut work) = (HEADING.to_owned(), 0.0, 0.0);
        for (step, speed, pressure) in &rows {
            log += &format!("{time},{speed},{pressure}\n");
            time += step;
        }
        for pair in rows.windows(2) {
            let [(step, v0, p0), (_, v1, p1)] = [pair[0], pair[1]];
            work += step * (p0 * (2.0 * v0 + v1) + p1 * (v0 + 2.0 * v1)) / 6.0;
        }
        takes(&log, &[PRESSED, "cycle.pressure_dead_band=0 bar"], PER_BAR * work);
        Ok(())
    };
    runner.run(&rows, holds).unwrap();
}

#[test]
fn pressures_keep_their_time_in_any_layout() {
    // 20 m/s falling by 1 m/s², under a triangle of 10 bar from 2 s to 6 s: 20 bar·s at a mean of 16 m/s.
    let logs = [
        format!("{HEADING}0,20,0\n2,18,0\n4,16,10\n6,14,0\n8,12,0\n"),
        format!("{HEADING}97,,5\n98,,0\n100,20,0\n102,,0\n103,17,\n104,,10\n106,,0\n108,12,0\n109,,9\n"),
        format!("{HEADING}0,20,0\n2,18,0\n4,16,9\n4,16,12\n4,16,9\n6,14,0\n8,12,0\n"),
        "time,speed,p,elevation\ns,km/h,kPa,m\n0,72,0,5\n2,64.8,0,5\n4,57.6,1000,5\n6,50.4,0,5\n18,7.2,0,5\n".into(),
        "SECONDS;PID;VALUE;UNITS\n49;p;0;bar\n50;Vehicle speed;72;km/h\n52;p;0;bar\n54;p;10;bar\n56;p;0;bar\n\
         58;Vehicle speed;43.2;km/h\n58;p;0;bar\n"
            .into(),
    ];
    for log in logs {
        takes(&log, &[PRESSED], PER_BAR * 320.0);
    }
}

#[test]
fn without_a_reading_the_brakes_give_what_the_speed_needs() {
    let row = |i: i32| format!("{i},{},{}\n", 30 - (i - 10).clamp(0, 20), if i <= 10 { "0" } else { "" });
    let run = takes(&(HEADING.to_owned() + &(0..40).map(row).collect::<String>()), &[PRESSED], 250.0 * (625.0 - 100.0));
    assert!(says(&run, "a pressure is missing for 24 s"));
    // The stop into a gap is in no row.
    takes(&format!("{HEADING}0,20,0\n1,20,0\n100,0,0\n101,0,0\n"), &[PRESSED, "cycle.longest_gap=30 s"], 250.0 * 400.0);
}

#[test]
fn an_offset_is_left_out_and_a_long_light_application_is_not() {
    // The sensor reads 0.4 to 0.6 bar at rest. 200 s at 0.7 bar and 20 m/s, then 40 bar for 40 m.
    let row = |i: i32| {
        let speed = if i <= 400 { i.min(20) } else { (20 - 5 * (i - 400)).max(0) };
        let pressure = match i {
            100..300 => 0.7,
            400..=404 => 40.0,
            _ => [0.5, 0.5, 0.6, 0.5, 0.5, 0.5, 0.4, 0.5, 0.5, 0.5][i as usize % 10],
        };
        format!("{i},{speed},{pressure}\n")
    };
    let log = HEADING.to_owned() + &(0..410).map(row).collect::<String>();
    let run = takes(&log, &[PRESSED, "cycle.speed_noise=0 m/s"], PER_BAR * (2800.0 + 1600.0 + 400.0));
    assert!(run.summary.stops == 2 && says(&run, "readings up to 0.5 bar") && says(&run, "% of that column's heat"));
    takes(&log, &[PRESSED, "cycle.speed_noise=0 m/s", "cycle.pressure_dead_band=1 bar"], PER_BAR * 2000.0);
}

#[test]
fn pressures_that_do_not_explain_the_motion_are_no_pass() {
    let log = format!("time (s),speed (m/s),p (psi)\n{ONE_STOP}");
    for run in runs(&log, &[PRESSED]) {
        assert!(run.summary.verdict == Verdict::Incomplete && says(&run, "give 7 % of the braking"));
    }
    for (motor, verdict) in [("1 kW", Verdict::Incomplete), ("50 kW", Verdict::Pass)] {
        assert_eq!(runs(&log, &[PRESSED, &format!("regeneration.max_power={motor}")])[0].summary.verdict, verdict);
    }
    let [run, _] = runs(&format!("{HEADING}{ONE_STOP}"), &[PRESSED, "vehicle.mass=500 kg"]);
    assert!(run.summary.verdict == Verdict::Pass && says(&run, "give 201 % of the braking"));
}

#[test]
fn bad_columns_are_refused() {
    let log = format!("{HEADING}{ONE_STOP}");
    refuses(&format!("time (s),speed (m/s),p\n{ONE_STOP}"), &[PRESSED], &["column 3", "pressure_unit"]);
    takes(&format!("time (s),speed (m/s),p\n{ONE_STOP}"), &[PRESSED, "cycle.pressure_unit=bar"], PER_BAR * 2000.0);
    refuses(&log, &["axles.front.pressure_column=brake"], &["no column \"brake\""]);
    refuses(&log, &[PRESSED, "cycle.reverse=true"], &["cycle.reverse", "logged speed"]);
    refuses(&log, &[PRESSED, "cycle.speed=50 km/h"], &["cycle.speed", "logged speed"]);
    refuses("distance (m),speed (m/s),p (bar)\n0,20,0\n500,10,3\n", &[PRESSED], &["speed over time"]);
    refuses(&format!("{HEADING}0,20,0\n1,20,65535\n"), &[PRESSED], &["line 3", "impossibly"]);
}

#[test]
fn only_what_has_the_switch_on_is_friction() {
    let log =
        |off: &str, on: &str| format!("time (s),speed (m/s),pedal\n0,30,{off}\n5,25,{on}\n10,5,{off}\n15,0,{off}\n");
    for (off, on) in [("0", "1"), ("FALSE", "TRUE"), ("off", "On")] {
        let run = takes(&log(off, on), &[SWITCHED], 250.0 * 600.0);
        assert_eq!((run.summary.verdict, run.summary.stops, mismatched(&run)), (Verdict::Pass, 1, false));
    }
    takes(&log("2", "35.5"), &[SWITCHED, "cycle.brake_switch_threshold=5"], 250.0 * 600.0);
    refuses(&log("2", "35.5"), &[SWITCHED], &["line 2", "brake_switch_threshold"]);
    refuses(&log("0", "0"), &[SWITCHED], &["never on"]);
    assert_eq!(takes(&log("1", "0"), &[SWITCHED], 250.0 * 300.0).summary.verdict, Verdict::Incomplete);
}

#[test]
fn a_logged_motor_brakes_before_friction() {
    // 20 m/s to 10 m/s in 5 s takes 2000 N over 75 m.
    let log = |unit: &str, [a, b]: [f64; 2]| format!("time (s),speed (m/s),motor ({unit})\n0,20,{a}\n5,10,{b}\n");
    takes(&log("N", [-500.0; 2]), &[MOTOR], 750.0 * 75.0);
    takes(&log("Nm", [-15.0; 2]), &[MOTOR, "cycle.motor_gear_ratio=10"], 750.0 * 75.0);
    takes(&log("kW", [-12.0, -4.0]), &[MOTOR], (150e3 - 40e3) / 2.0);
    takes(&log("N", [500.0; 2]), &[MOTOR, "cycle.motor_regenerates=positive"], 750.0 * 75.0);
    refuses(&log("N", [500.0; 2]), &[MOTOR], &["motor_regenerates = \"positive\""]);
    refuses(&log("Nm", [-15.0; 2]), &[MOTOR], &["motor_gear_ratio"]);
    refuses(&log("A", [-15.0; 2]), &[MOTOR], &["motor_unit"]);
    assert_eq!(takes(&log("N", [-5000.0; 2]), &[MOTOR], 0.0).summary.verdict, Verdict::Incomplete);
}

const LAPS: [&str; 4] = [
    "cycle.steps=[{ brake_to = '0 m/s', deceleration = '60 m/s^2' }, { accelerate_to = 'start', acceleration = '2 m/s^2' }]",
    "environment.adhesion=10",
    "cycle.period=100 s",
    "limits.lining_temperature=600 degC",
];

#[test]
fn laps_go_on_to_the_limit_cycle_of_the_lumped_model() {
    // 60 kJ in each 100 s, at a steady power for 10 s.
    let wanted = 20.0 + 600.0 * (-10.0 / 400.0_f64).exp_m1() / (-100.0 / 400.0_f64).exp_m1();
    let log = format!("{HEADING}0,20,{0}\n10,20,{0}\n10,20,0\n100,20,0\n", 300.0 / PER_BAR);
    for run in runs(&log, &[PRESSED, LUMPED, COOLED, SETTLED]) {
        near(run.summary.axles[0].peak_lining_c, wanted, 0.1);
        near(run.summary.duration_s, 100.0 * run.summary.stops as f64, 1e-6);
        assert!(run.summary.verdict == Verdict::Pass && (26..80).contains(&run.summary.stops));
    }
    for run in plain_runs(&[&LAPS[..], &[LUMPED, COOLED, SETTLED]].concat()) {
        // This ignores cooling during the 0.5 s stop.
        near(run.summary.axles[0].peak_lining_c, 20.0 - 56.25 / (-0.25_f64).exp_m1(), 0.3);
    }
}

#[test]
fn a_slow_hub_and_a_filling_battery_are_waited_for() {
    let hub = ["axles.front.rotor.wall_thickness=10 mm", "axles.front.rotor.mass=38 kg"];
    let battery = ["regeneration={ max_power = '9 MW', low_speed = '0.1 m/s', capacity = '9 MJ', start_charge = 0 }"];
    let descent = ["cycle.steps=[{ hold = '100 s', grade = '-1 %' }]"];
    for more in [&hub[..], &[battery[0], descent[0]]] {
        let peak = |repeat| {
            let scenario = crate::harness::scenario("plain.toml", &[&LAPS[..], more, &[COOLED, repeat]].concat());
            scenario.run(SOLVERS[0]).unwrap().summary.axles[0].peak_lining_c
        };
        near(peak(SETTLED), peak("cycle.repeat=3000"), 0.2);
    }
}

#[test]
fn brakes_that_never_settle_do_not_pass() {
    let [run, _] = plain_runs(&[&LAPS[..], &[LUMPED, SETTLED]].concat());
    // 56.25 K a stop, until 500 K past the limit.
    assert!(run.summary.verdict == Verdict::Fail && run.summary.stops == 20 && says(&run, "unsettled"));
    let slight = [
        LUMPED,
        SETTLED,
        "cycle.period=1000 h",
        "cycle.steps=[{ brake_to = '29 m/s', time = '1 s' }, { accelerate_to = 'start', time = '1 s' }]",
    ];
    let summary = crate::harness::scenario("plain.toml", &slight).run(SOLVERS[0]).unwrap().summary;
    assert_eq!(
        (summary.verdict, summary.stops, summary.reason.as_deref()),
        (Verdict::Incomplete, 10, Some("not settled"))
    );
}

#[test]
fn a_sweep_mixes_numbers_of_laps_with_the_word() {
    let desk = desk(&format!("{HEADING}0,20,0\n1,20,0\n11,10,0\n21,20,0\n"));
    desk.write("log.toml", desk.read("log.toml") + "[sweep]\n'cycle.repeat' = [2, 'until-settled', 3]\n");
    desk.json(&["sweep", "log.toml", "--set", COOLED, "--out", "out"]);
    let peaks: Vec<f64> = desk.column("out/sweep.csv", "peak_lining_c").iter().map(|it| it.parse().unwrap()).collect();
    assert!(peaks[0] < peaks[2] && peaks[2] + 100.0 < peaks[1], "{peaks:?}");
    let inner = "cycle.steps=[{ repeat = 'until-settled', steps = [{ hold = '1 s' }] }]";
    desk.brakesim(&["check", "plain.toml", "--set", inner]).refuses(&["only the whole cycle"]);
    desk.brakesim(&["check", "plain.toml", "--set", "cycle.repeat=for ever"]).refuses(&["until-settled"]);
}
