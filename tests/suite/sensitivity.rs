//! `sensitivity`, and the changes that it suggests.

use serde_json::Value;

use crate::harness::{Desk, near};

#[test]
fn changes_match_the_energy_balance() {
    let desk = Desk::new();
    let answer = desk.json(&["sensitivity", "plain.toml", "--set", "model.thermal=lumped", "--kelvin", "5"]);
    let inputs = answer["inputs"].as_array().unwrap();
    // The rise is 56.25 K, and goes as m·v² over the rotor's mass. The air's temperature is a default.
    for (key, low, high) in [
        ("cycle.start_speed", -0.19 * 56.25, 0.21 * 56.25),
        ("vehicle.mass", -5.625, 5.625),
        ("axles.front.rotor.mass", 56.25 / 9.0, -56.25 / 11.0),
        ("environment.temperature", -5.0, 5.0),
        ("vehicle.wheel_radius", 0.0, 0.0),
    ] {
        let input = inputs.iter().find(|input| input["key"] == key).expect(key);
        near(input["low"]["change_k"].as_f64().unwrap(), low, 0.02);
        near(input["high"]["change_k"].as_f64().unwrap(), high, 0.02);
    }
    assert!(inputs.is_sorted_by(|a, b| a["swing_k"].as_f64() >= b["swing_k"].as_f64()));
    assert!(answer["remedies"].as_array().unwrap().is_empty() && !desk.path("output").exists());
}

#[test]
fn remedies_match_the_energy_balance() {
    // A rise of 225 K must fall to 180 K, less the solver's bound of 1 K.
    let words = ["sensitivity", "plain.toml", "--set", "model.thermal=lumped", "--set", "vehicle.mass=4000 kg"];
    let (answer, ratio) = (Desk::new().json(&words), 179.0_f64 / 225.0);
    let remedies = answer["remedies"].as_array().unwrap();
    assert_eq!(remedies.len(), 3);
    for (key, factor) in
        [("cycle.start_speed", ratio.sqrt()), ("vehicle.mass", ratio), ("axles.front.rotor.mass", 1.0 / ratio)]
    {
        let remedy = remedies.iter().find(|remedy| remedy["key"] == key).expect(key);
        near(remedy["factor"].as_f64().unwrap(), factor, 0.01 * factor);
    }
}

fn remedies(desk: &Desk, file: &str, settings: &[&str]) -> Vec<Value> {
    let flags = settings.iter().flat_map(|setting| ["--set", setting]);
    desk.json(&["sensitivity", file].into_iter().chain(flags).collect::<Vec<_>>())["remedies"]
        .as_array()
        .unwrap()
        .clone()
}

/// The number of one of a remedy's settings, in the unit that the scenario wrote.
fn setting(remedy: &Value, key: &str) -> Option<f64> {
    remedy["settings"][key].as_str()?.split(' ').next()?.parse().ok()
}

#[test]
fn every_remedy_passes_when_set_and_a_failing_run_shows_it_with_the_brake_before_the_job() {
    let desk = Desk::new();
    let (remedies, run) = (remedies(&desk, "van-layered.toml", &[]), desk.brakesim(&["run", "van-layered.toml"]));
    let page = desk.read("output/van-layered/report.html");
    let kinds: Vec<_> = remedies.iter().map(|remedy| remedy["changes"].as_str().unwrap()).collect();
    assert!(kinds.is_sorted() && kinds.first() == Some(&"brake") && kinds.last() == Some(&"job"), "{kinds:?}");
    for remedy in &remedies {
        let settings = remedy["settings"].as_object().unwrap();
        for (key, value) in settings {
            let shown = |text: &str| text.contains(key.as_str()) && text.contains(value.as_str().unwrap());
            assert!(shown(&run.out) && shown(&page), "{key}: {}", run.out);
        }
        let flags: Vec<_> =
            settings.iter().map(|(key, value)| format!("--set={key}={}", value.as_str().unwrap())).collect();
        let words: Vec<_> = ["check", "van-layered.toml"].into_iter().chain(flags.iter().map(String::as_str)).collect();
        assert_eq!(desk.brakesim(&words).code, 0, "{remedy}");
    }
}

#[test]
fn a_larger_disc_keeps_its_thickness_and_must_fit_the_wheel() {
    // The rise goes as 1/diameter², and must fall from 225 K to 179 K: 336 mm.
    let (desk, key) = (Desk::new(), "axles.front.brake.outer_diameter");
    let larger = |radius: &str| {
        let found = remedies(&desk, "plain.toml", &["model.thermal=lumped", "vehicle.mass=4000 kg", radius]);
        found.into_iter().find(|remedy| remedy["key"] == key)
    };
    assert_eq!(larger("vehicle.wheel_radius=0.3 m"), None);
    let remedy = larger("vehicle.wheel_radius=0.35 m").unwrap();
    let scale = setting(&remedy, key).unwrap() / 300.0;
    near(scale, (225.0_f64 / 179.0).sqrt(), 0.01);
    near(setting(&remedy, "axles.front.brake.inner_diameter").unwrap(), 200.0 * scale, 1.0);
    near(setting(&remedy, "axles.front.rotor.mass").unwrap(), 8.0 * scale * scale, 0.05);
}

#[test]
fn a_faster_descent_is_no_remedy_although_it_would_pass() {
    let desk = Desk::new();
    let descent = [
        "model.thermal=lumped",
        "vehicle.drag_area=1 m^2",
        "cycle.steps=[{ hold = '3 km', grade = '-10 %' }]",
        "cycle.start_speed=25 m/s",
    ];
    let faster = descent.iter().chain(&["cycle.start_speed=35 m/s"]).flat_map(|setting| ["--set", setting]);
    assert_eq!(desk.brakesim(&["check", "plain.toml"].into_iter().chain(faster).collect::<Vec<_>>()).code, 0);
    let found = remedies(&desk, "plain.toml", &descent);
    assert!(!found.is_empty() && found.iter().all(|remedy| setting(remedy, "cycle.start_speed") < Some(25.0)));
}

#[test]
fn braking_moves_rearwards_only_with_a_caution_and_never_where_the_loads_are_known() {
    let desk = Desk::new();
    let hot_front = ["limits.lining_temperature=255 degC"];
    let loads = ["vehicle.wheelbase=3 m", "vehicle.cg_height=0.8 m", "axles.*.load=0.5"];
    let share = |settings: &[&str]| {
        remedies(&desk, "van-layered.toml", settings).into_iter().find(|remedy| remedy["key"] == "axles.front.share")
    };
    let remedy = share(&hot_front).unwrap();
    assert_eq!(remedy["rear_lock_unchecked"], true);
    near(setting(&remedy, "axles.front.share").unwrap() + setting(&remedy, "axles.rear.share").unwrap(), 1.0, 2e-3);
    assert_eq!(share(&[&hot_front[..], &loads, &["environment.adhesion=2"]].concat()), None);
}
