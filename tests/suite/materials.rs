//! Presets, materials in files, SAE J866 codes and `list`.

use std::fs;

use serde_json::{Value, json};

use crate::harness::{Desk, near};

const OURS: &str = "source = 'Our test.'\nmaterial = 'woven'\ncontinuous_temperature = '123 degC'\nfriction = 0.5\n";

/// `sub/base.toml` is the minimal example with the lining of `sub/ours.toml`, and `top.toml` extends it.
fn desk() -> Desk {
    let desk = Desk::new();
    fs::create_dir(desk.path("sub")).unwrap();
    desk.write("minimal.toml", include_str!("../../scenarios/minimal.toml"));
    desk.write("sub/base.toml", desk.read("minimal.toml").replace("\"moulded-organic\"", "'ours.toml'"));
    desk.write("sub/ours.toml", OURS);
    desk.write("top.toml", "extends = 'sub/base.toml'\n");
    desk
}

fn axles(desk: &Desk, file: &str, settings: &[&str]) -> Value {
    let settings: Vec<_> = settings.iter().map(|setting| format!("--set=axles.wheels.{setting}")).collect();
    let arguments: Vec<_> = ["check", file].into_iter().chain(settings.iter().map(String::as_str)).collect();
    let axles = desk.json(&arguments)["axles"].take();
    assert!(axles["wheels"]["peak_lining_c"].is_number());
    axles
}

#[test]
fn a_file_is_the_same_as_its_keys_and_survives_in_resolved() {
    let desk = desk();
    let keys = ["lining.material=woven", "lining.continuous_temperature=123 degC", "lining.friction=0.5"];
    let wanted = axles(&desk, "minimal.toml", &keys);
    assert_eq!(axles(&desk, "top.toml", &[]), wanted);
    assert_eq!(desk.brakesim(&["run", "top.toml", "--out", "a/b"]).code, 0);
    assert!(desk.read("a/b/resolved.toml").contains("material = \"../../sub/ours.toml\""));
    // Defaults are written to twelve figures.
    let peak = |axles: &Value| axles["wheels"]["peak_lining_c"].as_f64().unwrap();
    near(peak(&axles(&desk, "a/b/resolved.toml", &[])), peak(&wanted), 1e-6);
}

#[test]
fn limits_cannot_raise_the_limit_of_a_file() {
    let desk = desk();
    for (limit, wanted) in [(300, 123.0), (100, 100.0)] {
        let summary = desk.json(&["check", "top.toml", &format!("--set=limits.lining_temperature={limit} degC")]);
        near(summary["axles"]["wheels"]["limit_c"].as_f64().unwrap(), wanted, 1e-9);
    }
}

#[test]
fn a_sweep_mixes_presets_and_files_and_can_be_repeated() {
    let desk = desk();
    for line in [
        "'axles.wheels.lining.material' = ['cork', 'ours.toml']",
        "'axles.wheels.lining' = [{ material = 'cork' }, { material = 'ours.toml' }]",
    ] {
        desk.write("sub/sweep.toml", format!("extends = 'base.toml'\n[sweep]\n{line}\n"));
        let first = desk.json(&["sweep", "sub/sweep.toml", "--out", "a/b"]);
        let second = desk.json(&["sweep", "a/b/sweep-scenario.toml", "--out", "c"]);
        assert_eq!((&second["cases"], &second["unsolved"]), (&json!(2), &json!(0)));
        assert_eq!(first["worst"]["summary"], second["worst"]["summary"]);
    }
}

#[test]
fn a_bad_file_is_refused_at_its_own_key() {
    let desk = desk();
    for (content, words) in [
        ("material = 'woven'", ["source", "missing"]),
        ("source = 'x'\nfriction = 0.4", ["density", "missing"]),
        ("source = 'x'\nmaterial = 'woven'\nfricton = 0.4", ["fricton", "`friction`"]),
        ("source = 'x'\nmaterial = 'woven'\nthickness = '5 mm'", ["thickness", "move it"]),
        ("source = 'x'\nmaterial = 'ours.toml'", ["material", "extends"]),
    ] {
        desk.write("sub/ours.toml", content);
        desk.brakesim(&["check", "top.toml"]).refuses(&[&words[..], &["ours.toml"]].concat());
    }
    fs::remove_file(desk.path("sub/ours.toml")).unwrap();
    desk.brakesim(&["check", "top.toml"]).refuses(&["base.toml", "lining.material", "ours.toml"]);
}

#[test]
fn a_code_gives_the_bottom_of_its_band_or_checks_a_curve() {
    let desk = desk();
    let set = "--set=axles.wheels.lining.code=fe";
    assert_eq!(desk.brakesim(&["run", "minimal.toml", set, "--out", "a"]).code, 0);
    assert!(desk.read("a/resolved.toml").contains("0.36], ["));
    assert!(axles(&desk, "a/resolved.toml", &[]).is_object());
    desk.brakesim(&["check", "minimal.toml", set, "--set=axles.wheels.lining.friction=0.5"]).refuses(&["code", "GG"]);
    desk.brakesim(&["check", "minimal.toml", "--set=axles.wheels.lining.code=FZ"]).refuses(&["code", "C to H"]);
}

#[test]
fn every_listed_preset_runs_and_is_documented() {
    let desk = desk();
    let text = desk.brakesim(&["list", "materials"]).out;
    for material in desk.json(&["list"])["materials"].as_array().unwrap() {
        let [name, kind, source] = ["name", "kind", "source"].map(|key| material[key].as_str().unwrap());
        assert!(text.contains(&format!("{name} ({kind})")) && !source.is_empty());
        assert!(include_str!("../../docs/brake.md").contains(&format!("`{name}`")), "{name}");
        axles(&desk, "minimal.toml", &[&format!("{kind}.material={name}")]);
    }
}

#[test]
fn list_shows_one_preset_or_file() {
    let desk = desk();
    let text = desk.brakesim(&["list", "Molded organic", "--units", "us"]).out;
    assert!(text.contains("FE") && text.contains("662 °F") && text.contains("3543 ft/min"), "{text}");
    desk.brakesim(&["list", "wovn"]).refuses(&["\"woven\""]);
    for (file, kind, code) in [("our-lining", "lining", json!("FF")), ("our-iron", "rotor", Value::Null)] {
        let path = format!("{}/scenarios/materials/{file}.toml", env!("CARGO_MANIFEST_DIR"));
        let material = &desk.json(&["list", &path])["materials"][0];
        assert_eq!((&material["kind"], &material["code"]), (&json!(kind), &code));
    }
}
