//! `fit` finds known values again, and says what a log cannot show.

use serde_json::Value;

use crate::harness::{Desk, near};

const MASS: &str = "axles.front.rotor.mass";
const COEFFICIENT: &str = "axles.front.cooling.coefficient";
const AREA: &str = "axles.front.cooling.area";

/// `car.toml` is the first guess, and `true.toml` has a 6 kg rotor cooled at 90 W/(m²·K).
fn desk() -> Desk {
    let desk = Desk::new();
    let car = r#"extends = "plain.toml"
        pedal = { ratio = 4, master_diameter = "20 mm", max_force = "2000 N" }
        output = { interval = "0.5 s" }
        [axles.front]
        brake = { piston_diameter = "54 mm" }
        cooling = { coefficient = "40 W/(m^2*K)" }
        [cycle]
        start_speed = "30 m/s"
        repeat = 4
        period = "60.3 s"
        steps = [{ brake_to = "5 m/s", deceleration = "4 m/s^2" }, { accelerate_to = "start", acceleration = "2 m/s^2" }]"#;
    desk.write("car.toml", car);
    let changes = "rotor = { mass = '6 kg' }\ncooling = { coefficient = '90 W/(m^2*K)' }";
    desk.write("true.toml", format!("extends = 'car.toml'\n[axles.front]\n{changes}"));
    desk
}

/// Seeded, and nearly normal with a standard deviation of 1.
fn noise(mut state: u64) -> impl FnMut() -> f64 {
    let mut uniform = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    move || (0..12).map(|_| uniform()).sum::<f64>() - 6.0
}

/// Writes `log.csv` from these columns of a run of `true.toml`, with 2 degrees of noise on the last.
fn log(desk: &Desk, flags: &[&str], headings: &[&str]) {
    assert_eq!(desk.brakesim(&[&["run", "true.toml", "--out", "true"], flags].concat()).code, 0);
    let mut columns: Vec<_> = headings.iter().map(|name| desk.column("true/timeseries.csv", name)).collect();
    let mut noise = noise(7);
    for cell in columns.last_mut().unwrap() {
        *cell = (cell.parse::<f64>().unwrap() + 2.0 * noise()).to_string();
    }
    let row = |i: usize| columns.iter().map(|column| &*column[i]).collect::<Vec<_>>().join(",") + "\n";
    desk.write("log.csv", headings.join(",") + "\n" + &(0..columns[0].len()).map(row).collect::<String>());
}

fn fit(desk: &Desk, flags: &[&str]) -> Value {
    desk.json(&[&["fit", "car.toml", "--log", "log.csv"], flags].concat())
}

#[track_caller]
fn recovers(fit: &Value, key: &str, wanted: f64) {
    near(fit["parameters"][key]["value"].as_f64().unwrap(), wanted, 0.03 * wanted);
}

#[test]
fn known_values_come_back_from_noisy_logs_however_they_drive_the_brakes() {
    let desk = desk();
    // The log's cycle is not the scenario's, unless only the scenario can say what was driven.
    let other = ["--set", "cycle.start_speed=34 m/s"];
    let us = [&other[..], &["--units", "us"]].concat();
    let logs: [(&[&str], &[&str], &str); 4] = [
        (&other, &["time_s", "speed_km_h", "front_rotor_mean_c"], "the log's speed"),
        (&other, &["time_s", "speed_km_h", "line_pressure_kpa", "front_rotor_surface_c"], "line pressure"),
        (&us, &["time_s", "speed_mph", "front_torque_lbf_ft", "front_lining_surface_f"], "front torque"),
        (&[], &["time_s", "front_rotor_mean_c"], "own cycle"),
    ];
    for (flags, headings, driven_by) in logs {
        log(&desk, flags, headings);
        let fit = fit(&desk, &["--vary", MASS, COEFFICIENT]);
        assert!(fit["driven_by"].as_str().unwrap().ends_with(driven_by), "{fit}");
        recovers(&fit, MASS, 6.0);
        recovers(&fit, COEFFICIENT, 90.0);
        assert!(fit["rms_k"].as_f64().unwrap() < 2.3 && fit["held_out"]["rms_k"].as_f64().unwrap() < 3.0, "{fit}");
    }
    assert!(!desk.path("output").exists());
}

#[test]
fn what_the_log_cannot_show_is_said() {
    let desk = desk();
    log(&desk, &[], &["time_s", "speed_km_h", "line_pressure_kpa", "front_rotor_mean_c"]);
    let found = fit(&desk, &["--hold-out", "none", "--vary", MASS, COEFFICIENT, "--vary", AREA, "vehicle.mass"]);
    let of = &found["parameters"];
    // Only the product of the area and the coefficient enters the equations.
    assert_eq!(of[AREA]["inseparable_from"], serde_json::json!([COEFFICIENT]));
    assert_eq!(of[AREA]["interval"], of[AREA]["bounds"]);
    near(of[AREA]["value"].as_f64().unwrap() * of[COEFFICIENT]["value"].as_f64().unwrap(), 18.0, 0.5);
    assert_eq!(of[MASS]["inseparable_from"], serde_json::json!([]));
    assert_eq!(of["vehicle.mass"]["no_effect"], true);
    let found = fit(&desk, &["--hold-out", "none", "--vary", &format!("{MASS}=7 kg..20 lb"), COEFFICIENT]);
    assert_eq!(found["parameters"][MASS]["on_bound"], "lower");
}

#[test]
fn a_cool_down_gives_the_coefficient_and_a_scenario_that_runs() {
    // T = T_air + ΔT·exp(−hA·t/(mc)), with h = 25 W/(m²·K), A = 0.2 m² and mc = 4000 J/K.
    let (desk, mut noise) = (desk(), noise(3));
    let row = |i: u32| format!("{};{:.1}\n", 5 * i, 20.0 + 300.0 * (-f64::from(5 * i) / 800.0).exp() + noise());
    desk.write("log.csv", "Time (s);Disc (°C)\n".to_owned() + &(0..300).map(row).collect::<String>().replace('.', ","));
    let flags = ["--vary", COEFFICIENT, "--set", "model.thermal=lumped", "--out", "fit"];
    desk.brakesim(&[&["fit", "car.toml", "--log", "log.csv"], &flags[..]].concat()).refuses(&["--channel"]);
    let found = fit(&desk, &[&flags[..], &["--channel", "Disc=front.rotor_mean"]].concat());
    let coefficient = &found["parameters"][COEFFICIENT];
    near(coefficient["value"].as_f64().unwrap(), 25.0, 0.25);
    let [low, high] = [0, 1].map(|end| coefficient["interval"][end].as_f64().unwrap());
    assert!(low < high && high - low < 1.0, "{coefficient}");
    assert!(desk.read("fit/fitted.toml").contains("extends = \"../car.toml\""));
    let setting = format!("{COEFFICIENT}={}", found["settings"][COEFFICIENT].as_str().unwrap());
    let same = desk.json(&["run", "car.toml", "--set", "model.thermal=lumped", "--set", &setting]);
    assert_eq!(desk.json(&["run", "fit/fitted.toml"])["axles"], same["axles"]);
}

#[test]
fn messages_name_only_the_flags_that_fit_has() {
    let desk = desk();
    let log = |heading: &str, altitude: &str| {
        let row = |i: u32| format!("{i},{},{altitude},{}\n", 100 - 3 * i, 20 + 2 * i);
        let rows: String = (0..20).map(row).collect();
        desk.write("log.csv", format!("time,speed_km_h,{heading},front_rotor_mean_c\n{rows}"));
    };
    log("altitude", "500");
    let warnings = fit(&desk, &["--vary", MASS])["warnings"].to_string();
    assert!(warnings.contains("--time-unit sets another") && warnings.contains("unit in the heading"), "{warnings}");
    log("altitude (m)", "99999");
    let reply = desk.brakesim(&["fit", "car.toml", "--log", "log.csv", "--vary", MASS]);
    reply.refuses(&["impossible elevation", "unit in the heading"]);
    let said = format!("{warnings} {reply:?}");
    assert!(["--elevation", "elevation_", "[cycle]"].iter().all(|word| !said.contains(word)), "{said}");
}
