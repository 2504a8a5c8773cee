//! What a scenario with mistakes is told.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::harness::Desk;

const CAR: &str = r#"[vehicle]
mass = "1400 kg"
wheel_radius = "0.3 m"

[axles.front]
share = 0.7
brake = { kind = "disc", outer_diameter = "288 mm" }
rotor = { thickness = "25 mm", vented = true }
lining = { material = "road-pad" }

[axles.rear]
share = 0.3
brake = { kind = "drum", diameter = "230 mm", width = "40 mm" }
rotor = { mass = "5 kg", material = "grey-iron" }

[cycle]
start_speed = "80 km/h"
repeat = 3
period = "90 s"
steps = [{ brake_to = "0 km/h", deceleration = "0.4 g" }, { accelerate_to = "80 km/h", acceleration = "0.2 g" }]

[limits]
lining_temperature = "400 degC"
"#;

/// What is replaced, with what, and the key that is then at fault. No two are in one table.
const MISTAKES: [[&str; 3]; 8] = [
    ["wheel_radius = \"0.3 m\"", "", "vehicle.wheel_radius"],
    ["\"288 mm\"", "288", "axles.front.brake.outer_diameter"],
    ["thickness =", "thikness =", "axles.front.rotor.thikness"],
    ["road-pad", "road-pat", "axles.front.lining.material"],
    [", width = \"40 mm\"", "", "axles.rear.brake.width"],
    ["grey-iron", "cheese", "axles.rear.rotor.material"],
    ["start_speed = \"80 km/h\"", "start_speed = \"80 kg\"", "cycle.start_speed"],
    ["lining_temperature", "rotor_temperature", "limits.rotor_temperature"],
];

/// The key of each error, in alphabetical order.
fn faults(text: &str, command: &[&str]) -> Vec<String> {
    let desk = Desk::new();
    desk.write("car.toml", text);
    let reply = desk.brakesim(&[&command[..1], &["car.toml"], &command[1..]].concat());
    let keys = reply.err.lines().filter_map(|line| Some(line.strip_prefix("error: ")?.split(':').next()?.to_owned()));
    let mut keys: Vec<_> = keys.collect();
    assert_eq!(reply.err.matches("\n  fix: ").count(), keys.len(), "{}", reply.err);
    keys.sort();
    keys
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_mistake_is_reported_and_nothing_else(made in proptest::sample::subsequence(MISTAKES.to_vec(), 0..=8)) {
        let text = made.iter().fold(CAR.to_owned(), |text, [right, wrong, _]| text.replace(right, wrong));
        let mut wanted: Vec<_> = made.iter().map(|[.., key]| *key).collect();
        wanted.sort_unstable();
        prop_assert_eq!(faults(&text, &["check"]), wanted);
    }
}

#[test]
fn errors_of_one_table_of_flags_and_of_a_sweep_come_together() {
    let bare = CAR.replace("mass = \"1400 kg\"\nwheel_radius = \"0.3 m\"", "");
    assert_eq!(faults(&bare, &["check"]), ["vehicle.mass", "vehicle.wheel_radius"]);
    assert_eq!(
        faults(&bare, &["check", "--set=vehicle.mass=1 t", "--set=limits.x=1", "--set=model.y=1"]),
        ["limits.x", "model.y", "vehicle.wheel_radius"]
    );
    let swept = format!("{bare}x = 1\n[sweep]\n'vehicle.mass' = ['1 t', '2 s']\n'cycle.periode' = ['1 s']");
    assert_eq!(faults(&swept, &["sweep"]), ["cycle.periode", "limits.x", "vehicle.mass"]);
    let unquoted = CAR.replace("\"1400 kg\"", "1400 kg").replace("\"90 s\"", "90 s");
    assert_eq!(faults(&unquoted, &["check"]), ["this is not valid TOML"; 2]);
    let many: String = (0..500).map(|i| format!("key{i} = 1\n")).collect();
    assert_eq!(faults(&format!("{CAR}{many}"), &["check"]).len(), 20);
}

#[test]
fn a_suggestion_is_never_other_physics() {
    let desk = Desk::new();
    desk.write("car.toml", CAR);
    let fix = |setting: &str| {
        let reply = desk.brakesim(&["check", "car.toml", "--set", setting]);
        reply.err.lines().find_map(|line| line.strip_prefix("  fix: ")).unwrap().to_owned()
    };
    for (setting, wanted) in [
        ("limits.rotor_temperature=1", "[axles.NAME.rotor] has `max_temperature`"),
        ("limits.linning_temp=1", "did you mean `lining_temperature`?"),
        ("vehicle.wheelradius=1", "did you mean `wheel_radius`?"),
        ("vehicle.radius=1", "did you mean `wheel_radius`?"),
        ("vehicle.rotor_mass=1", "[axles.NAME.rotor] has `mass`"),
        ("vehicle.mass_kg=1", "the unit goes with the value"),
        ("axles.front.brake.friction=1", "`friction` belongs under [axles.NAME.lining]"),
        ("axles.front.lining.min_temperature=1", "the keys here are"),
        ("limits.fluid_temperature=1", "the keys here are"),
        ("cycle.steps.0.decelerate_to=1", "the keys here are"),
        ("cycle.procedure=fmvss-136", "choose from"),
    ] {
        assert!(fix(setting).starts_with(wanted), "{setting}: {}", fix(setting));
    }
}

#[test]
fn a_procedure_or_a_trace_that_is_set_replaces_the_steps() {
    let desk = Desk::new();
    let (start, end) = (CAR.find("[cycle]").unwrap(), CAR.find("[limits]").unwrap());
    desk.write("car.toml", CAR);
    desk.write("ams-car.toml", format!("name = 'car'\n{}[cycle]\nprocedure = 'ams'\n{}", &CAR[..start], &CAR[end..]));
    let written = desk.json(&["check", "ams-car.toml"]);
    let set = desk.json(&["check", "car.toml", "--set", "cycle.procedure=ams"]);
    assert_eq!((&set["stops"], &set["axles"], &set["warnings"]), (&10.into(), &written["axles"], &written["warnings"]));
    let swept =
        desk.json(&["sweep", "car.toml", "--set=sweep.cycle.procedure=['ams']", "--outputs=none", "--cross-check=0"]);
    assert_eq!(swept["worst"]["summary"]["axles"], written["axles"]);

    desk.write("stop.csv", "time (s),speed (m/s)\n0,0\n20,20\n30,0\n");
    assert_eq!(desk.json(&["check", "car.toml", "--set", "cycle.trace=stop.csv"])["duration_s"], 270.0);
    desk.brakesim(&["check", "car.toml", "--set=cycle.trace=stop.csv", "--set=cycle.procedure=ams"])
        .refuses(&["not both"]);
}

#[test]
fn a_label_that_looks_like_toml_reruns_as_text_and_a_guessed_encoding_is_said() {
    let desk = Desk::new();
    desk.write("loads.csv", b"name,vehicle.mass (kg)\n[A] laden \xE4,1900\n");
    desk.write("car.toml", [CAR.as_bytes(), b"# \xB0C\n[sweep]\ncases = 'loads.csv'\n"].concat());
    let reply = desk.brakesim(&["sweep", "car.toml", "--json", "--outputs=none", "--cross-check=0"]);
    assert_eq!(reply.err.matches("was read as Windows-1252").count(), 2, "{}", reply.err);
    let mut scenario = brakesim::Scenario::load(desk.path("car.toml")).unwrap();
    for (key, value) in brakesim::Sweep::new(&scenario).unwrap().settings(0) {
        scenario.set(&key, &value).unwrap();
    }
    assert_eq!(scenario.name(), "[A] laden ä");
}
