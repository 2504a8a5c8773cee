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

/// Two lumped brakes an axle, with shares and no pedal. `AXLE_TRUTH` is what the logs are made from.
const TWO_AXLES: &str = r#"
    vehicle = { mass = "1000 kg", wheel_radius = "0.3 m" }
    model = { thermal = "lumped" }
    cycle = { start_speed = "30 m/s", steps = [{ brake_to = "0 m/s", deceleration = "5 m/s^2" }] }"#;
/// For each axle: the rotor's kg, and its W/(m²·K).
const AXLE_TRUTH: [(&str, f64, f64); 2] = [("front", 6.0, 90.0), ("rear", 4.0, 60.0)];
const CHANNELS: [&str; 4] = ["--channel", "tf=front.rotor_mean", "--channel", "tr=rear.rotor_mean"];
const FOUR_KEYS: [&str; 5] = ["--vary", MASS, COEFFICIENT, "axles.rear.rotor.mass", "axles.rear.cooling.coefficient"];

/// `car.toml` has 8 kg rotors cooled at 40 W/(m²·K), and `true.toml` the truth.
fn two_axles() -> Desk {
    let desk = Desk::new();
    let axle = |name: &str, mass: f64, coefficient: f64| {
        format!(
            r#"
            [axles.{name}]
            share = 0.5
            pressure_column = "p_{name}"
            brake = {{ kind = "disc", outer_diameter = "300 mm", inner_diameter = "200 mm", pad_angle = "60 deg", piston_diameter = "40 mm" }}
            rotor = {{ mass = "{mass} kg", density = "7200 kg/m^3", specific_heat = "500 J/(kg*K)", conductivity = "50 W/(m*K)" }}
            lining = {{ friction = 0.4 }}
            cooling = {{ area = "0.2 m^2", coefficient = "{coefficient} W/(m^2*K)", emissivity = 0 }}"#
        )
    };
    desk.write("car.toml", TWO_AXLES.to_owned() + &AXLE_TRUTH.map(|(name, ..)| axle(name, 8.0, 40.0)).concat());
    desk.write("true.toml", TWO_AXLES.to_owned() + &AXLE_TRUTH.map(|(name, m, h)| axle(name, m, h)).concat());
    desk
}

/// A log at 10 Hz and 20 m/s, with the axles braked at different times, by m·c·dT/dt = 2μ·p·A·r·ω − h·A·(T − 20 °C).
/// `sensor` turns a row's true °C into its reading.
fn drag_log(desk: &Desk, name: &str, rows: u32, mut celsius: [f64; 2], mut sensor: impl FnMut(u32, f64) -> f64) {
    let bar = |row: u32| [if row % 300 < 50 { 20.0 } else { 0.0 }, if (row + 100) % 400 < 80 { 8.0 } else { 0.0 }];
    // The pad's mean radius under uniform wear is 125 mm.
    let watts_per_bar = 2.0 * 0.4 * 1e5 * (std::f64::consts::PI * 0.02 * 0.02) * 0.125 * 20.0 / 0.3;
    let mut text = String::from("time (s),speed (m/s),p_front (bar),p_rear (bar),tf (degC),tr (degC)\n");
    for row in 0..rows {
        let ([front, rear], [tf, tr]) = (bar(row), celsius.map(|it| sensor(row, it)));
        text += &format!("{},20,{front},{rear},{tf:.3},{tr:.3}\n", f64::from(row) / 10.0);
        for (i, (_, mass, coefficient)) in AXLE_TRUTH.into_iter().enumerate() {
            let steady = 20.0 + watts_per_bar * 0.5 * (bar(row)[i] + bar(row + 1)[i]) / (0.2 * coefficient);
            celsius[i] = steady + (celsius[i] - steady) * (-0.1 * 0.2 * coefficient / (500.0 * mass)).exp();
        }
    }
    desk.write(name, text);
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn each_axle_takes_its_own_pressure_and_start_whatever_the_scenario_drives() {
    let desk = two_axles();
    drag_log(&desk, "log.csv", 1500, [150.0, 60.0], |_, celsius| celsius);
    desk.write("other.csv", "time (s),speed (m/s)\n0,10\n10,0\n");
    let flags = ["--pressure-column", "p_front=front", "--pressure-column", "p_rear=rear"];
    let ways: [&[&str]; 4] = [
        &[],
        &["--set", "axles.*.share="],
        &["--set", "cycle={ trace = 'other.csv' }"],
        &[&["--set", "axles.*.pressure_column="], &flags[..]].concat(),
    ];
    let score = [&["fit", "true.toml", "--log", "log.csv"], &CHANNELS[..]].concat();
    for way in ways {
        let found = desk.json(&[&score, way].concat());
        assert!(number(&found["rms_k"]) < 0.3, "{way:?} {found}");
    }
    let one_line = desk.json(&[&score[..], &["--pressure-column", "p_front"]].concat());
    assert!(number(&one_line["channels"][0]["rms_k"]) < 0.3 && number(&one_line["channels"][1]["rms_k"]) > 30.0);
    let refused = |flags: &[&str], words| desk.brakesim(&[&score, flags].concat()).refuses(words);
    refused(&["--pressure-column", "p_front=middle"], &["names no axle", "front, rear"]);
    refused(&["--set", "axles.*.pressure_column=", "--pressure-column", "p_front=front"], &["COLUMN=rear"]);
    refused(&["--log", "./log.csv"], &["twice"]);
}

#[test]
fn a_score_gives_the_errors_and_the_hot_end_and_changes_nothing() {
    let desk = two_axles();
    // The sensor reads the start, and then 0.8 of every rise.
    drag_log(&desk, "log.csv", 1500, [20.0; 2], |_, celsius| 20.0 + 0.8 * (celsius - 20.0));
    let found = desk.json(&[&["fit", "true.toml", "--log", "log.csv", "--out", "out"], &CHANNELS[..]].concat());
    let mut rises: Vec<f64> =
        desk.column("log.csv", "tf (degC)").iter().map(|it| it.parse::<f64>().unwrap() - 20.0).collect();
    rises.sort_by(f64::total_cmp);
    let front = &found["channels"][0];
    near(number(&front["measured_p99_c"]), 20.0 + rises[1484], 0.05);
    near(number(&front["p99_rise_ratio"]), 1.25, 0.003);
    near(number(&front["mean_error_k"]), 0.25 * rises.iter().sum::<f64>() / 1500.0, 0.3);
    near(number(&front["rms_k"]), 0.25 * (rises.iter().map(|it| it * it).sum::<f64>() / 1500.0).sqrt(), 0.3);
    assert!(
        found["held_out"].is_null() && desk.path("out/fit.json").exists() && !desk.path("out/fitted.toml").exists()
    );
}

#[test]
fn spikes_barely_move_the_values() {
    let (desk, mut noise) = (two_axles(), noise(5));
    // One reading in 25 is 100 to 300 K high, the first among them, and one is impossible.
    drag_log(&desk, "log.csv", 2000, [20.0; 2], |row, celsius| match row {
        777 => 9999.0,
        _ if row % 25 == 0 => celsius + 100.0 + f64::from(row * 7 % 200),
        _ => celsius + 2.0 * noise(),
    });
    let found = fit(&desk, &[&CHANNELS[..], &["--hold-out", "none"], &FOUR_KEYS].concat());
    for (key, truth) in FOUR_KEYS[1..].iter().zip([6.0, 90.0, 4.0, 60.0]) {
        let of = &found["parameters"][key];
        near(number(&of["value"]), truth, 0.02 * truth);
        assert!(number(&of["interval"][1]) - number(&of["interval"][0]) < 0.05 * truth, "{of}");
    }
    let front = &found["channels"][0];
    assert!(front["measured_start_c"].is_null(), "{front}");
    assert!((80.0..95.0).contains(&number(&front["spikes"])) && front["impossible_readings"] == 1, "{front}");
    // √(0.04 × 200²) K.
    near(number(&found["rms_k"]), 40.0, 4.0);
    drag_log(&desk, "log.csv", 600, [150.0, 60.0], |row, celsius| if row < 2 { 400.0 } else { celsius });
    near(number(&fit(&desk, &CHANNELS)["channels"][0]["measured_start_c"]), 150.0, 0.5);
    drag_log(&desk, "log.csv", 2000, [150.0, 60.0], |row, celsius| if row > 1950 { 9999.0 } else { celsius });
    let reply = desk.brakesim(&[&["fit", "car.toml", "--log", "log.csv"], &CHANNELS[..]].concat());
    reply.refuses(&["no brake's temperature"]);
}

#[test]
fn several_logs_weigh_the_same_and_each_is_predicted_without_itself() {
    let desk = two_axles();
    drag_log(&desk, "log.csv", 3000, [20.0; 2], |_, celsius| celsius);
    drag_log(&desk, "hot.csv", 600, [300.0, 200.0], |_, celsius| celsius);
    let found = fit(&desk, &[&CHANNELS[..], &["--log", "hot.csv", "--out", "out"], &FOUR_KEYS].concat());
    FOUR_KEYS[1..].iter().zip([6.0, 90.0, 4.0, 60.0]).for_each(|(key, truth)| recovers(&found, key, truth));
    assert!(number(&found["held_out"]["rms_k"]) < 1.0, "{found}");
    assert_eq!(desk.column("out/fit.csv", "log").last().unwrap(), "hot.csv");
    assert_eq!(desk.brakesim(&["run", "out/fitted.toml", "--json"]).code, 0);

    // The rise is in proportion to the friction. This log has a fifth of the rows, and says 0.48 in place of 0.4.
    drag_log(&desk, "short.csv", 1000, [20.0; 2], |_, celsius| 20.0 + 1.2 * (celsius - 20.0));
    drag_log(&desk, "log.csv", 1000, [20.0; 2], |_, celsius| celsius);
    let sparse = |(i, line): (usize, &str)| match i % 5 == 1 || i == 0 {
        true => format!("{line}\n"),
        false => format!("{},,\n", line.rsplitn(3, ',').last().unwrap()),
    };
    desk.write("short.csv", desk.read("short.csv").lines().enumerate().map(sparse).collect::<String>());
    let key = "axles.front.lining.friction";
    let logs = ["fit", "true.toml", "--log", "log.csv", "--log", "short.csv", "--vary", key];
    let found = desk.json(&[&logs, &CHANNELS[..2]].concat());
    near(number(&found["parameters"][key]["value"]), 0.44, 0.003);
    near(number(&found["logs"][0]["held_out"]["values"][key]), 0.48, 0.003);
    near(number(&found["logs"][1]["held_out"]["values"][key]), 0.40, 0.003);
    near(number(&found["channels"][0]["held_out"]["p99_rise_ratio"]), 1.2, 0.01);
}

#[test]
fn before_is_the_scenario_as_it_is() {
    let desk = two_axles();
    drag_log(&desk, "log.csv", 600, [20.0; 2], |_, celsius| celsius);
    let score = fit(&desk, &CHANNELS);
    let cases = [
        ("axles.front.cooling.duct_factor", "=0.5..9", Some(1.0)),
        ("axles.front.cooling.duct_factor", "", Some(1.0)),
        ("axles.*.cooling.duct_factor", "=0.5..9", Some(1.0)),
        ("axles.front.brake.drag_torque", "=0 N*m..20 N*m", Some(0.0)),
        ("axles.rear.start_temperature", "=0 degC..200 degC", Some(20.0)),
        (MASS, "=3 kg..7 kg", Some(8.0)),
        ("axles.front.rotor.wall_thickness", "=2 mm..5 mm", None),
    ];
    for (key, bounds, before) in cases {
        let vary = format!("{key}{bounds}");
        let layered = if before.is_none() { "model.thermal=layered" } else { "model.thermal=lumped" };
        let found = fit(&desk, &[&CHANNELS[..], &["--hold-out", "none", "--set", layered, "--vary", &vary]].concat());
        assert_eq!(found["parameters"][key]["before"].as_f64(), before, "{key}");
        assert!(before.is_none() || found["start_rms_k"] == score["rms_k"], "{key}");
    }
}
