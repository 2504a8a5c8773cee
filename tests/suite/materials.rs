//! Presets, materials in files, SAE J866 codes and `list`.

use std::fs;

use brakesim::Verdict;
use serde_json::{Value, json};

use crate::harness::{Desk, SOLVERS, near, scenario};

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
    fs::remove_file(desk.path("sub/ours.toml")).unwrap();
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
        assert!(include_str!("../../docs/materials.md").contains(&format!("`{name}`")), "{name}");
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

/// The shaft's rotor, with nothing said of its metal.
const BARE: &str = "rotor={mass='10 kg'}";

/// The rise from 20 °C of an uncooled rotor of 10 kg that takes `joules` for each kilogram, on each solver.
fn rise(joules: f64, settings: &[&str]) -> [f64; 2] {
    let hold = format!("cycle.steps=[{{hold='{} s'}}]", joules / 1e3);
    let settings = [&[BARE, "model.thermal=lumped", "machine.driving_torque=100 N*m", &hold], settings].concat();
    SOLVERS.map(|solver| scenario("shaft.toml", &settings).run(solver).unwrap().summary.axles[0].final_rotor_c - 20.0)
}

fn points(curve: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(curve.clone()).unwrap()
}

#[test]
fn a_rotor_stores_the_integral_of_its_listed_specific_heat() {
    for name in ["grey-iron", "steel", "stainless-steel", "carbon-ceramic", "carbon-carbon"] {
        let listed = Desk::new().json(&["list", name]);
        let curve = points(&listed["materials"][0]["specific_heat_curve_j_kg_k"]);
        let joules: f64 =
            curve.windows(2).map(|ends| (ends[1][0] - ends[0][0]) * (ends[0][1] + ends[1][1]) / 2.0).sum();
        let wanted = curve.last().unwrap()[0] - 20.0;
        rise(joules, &[&format!("rotor.material={name}")]).into_iter().for_each(|rise| near(rise, wanted, 1.0));
    }
}

#[test]
fn steel_follows_en_1993_and_errs_hot_past_its_peak() {
    let law = |t: f64| match t {
        ..600.0 => 425.0 + 0.773 * t - 1.69e-3 * t * t + 2.22e-6 * t.powi(3),
        ..735.0 => 666.0 + 13002.0 / (738.0 - t),
        ..900.0 => 545.0 + 17820.0 / (t - 731.0),
        _ => 650.0,
    };
    for end in [150, 400, 600, 700, 800, 1200] {
        let joules: f64 = (20..end).map(|t| law(f64::from(t) + 0.5)).sum();
        for rise in rise(joules, &["rotor.material=steel"]) {
            let ratio = rise / f64::from(end - 20);
            assert!(ratio > 0.99 && (end > 600 || ratio < 1.01), "{ratio} at {end} °C");
        }
    }
}

#[test]
fn a_key_replaces_one_curve() {
    // Iron's specific heat averages 525 J/(kg·K) from 20 to 400 °C.
    let joules = 525.0 * 380.0;
    for (settings, wanted) in [
        (&[][..], 380.0),
        (&["rotor.material=grey-iron", "rotor.density=7000 kg/m^3", "rotor.conductivity=45 W/mK"], 380.0),
        (&["rotor.material=grey-iron", "rotor.specific_heat=600 J/kgK"], joules / 600.0),
        (&["rotor.conductivity=45 W/mK"], 380.0),
    ] {
        rise(joules, settings).into_iter().for_each(|rise| near(rise, wanted, 1.0));
    }
    let desk = Desk::new();
    desk.brakesim(&["run", "shaft.toml", "--set", BARE, "--set=rotor.specific_heat=600 J/kgK", "--out", "a"]);
    assert!(desk.read("a/resolved.toml").contains("conductivity = [[\"20 degC\", \"50 W"));
}

#[test]
fn resolved_records_the_curves_and_repeats_the_run() {
    let desk = Desk::new();
    let peak = |arguments: &[&str]| desk.json(arguments)["axles"]["brake"]["peak_rotor_surface_c"].as_f64().unwrap();
    let first = peak(&["run", "shaft.toml", "--set", BARE, "--set=machine.inertia=300 kg*m^2", "--out", "a"]);
    let resolved = desk.read("a/resolved.toml");
    assert!(resolved.contains("specific_heat = [[") && resolved.contains("conductivity = [["), "{resolved}");
    near(peak(&["check", "a/resolved.toml"]), first, 1e-6);
}

#[test]
fn a_file_gives_curves_and_inherits_the_rest() {
    let desk = Desk::new();
    let curve = "specific_heat = [['20 C', '500 J/kgK'], ['520 C', '1000 J/kgK']]";
    desk.write("ours.toml", format!("source = 'x'\nmaterial = 'steel'\n{curve}"));
    let setting = format!("rotor.material={}", desk.path("ours.toml").display());
    rise(750.0 * 500.0, &[&setting]).into_iter().for_each(|rise| near(rise, 500.0, 1.0));
    let [ours, steel] = ["ours.toml", "steel"].map(|name| desk.json(&["list", name])["materials"][0].take());
    assert_eq!(ours["specific_heat_j_kg_k"], 500.0);
    assert_eq!(points(&ours["conductivity_curve_w_m_k"]), points(&steel["conductivity_curve_w_m_k"]));
}

#[test]
fn a_fade_curve_reaches_the_maximum_temperature_or_is_said_to_be_missing() {
    let desk = Desk::new();
    let listed = desk.json(&["list", "materials"]);
    for lining in listed["materials"].as_array().unwrap().iter().filter(|material| material["kind"] == "lining") {
        assert_eq!(lining["fade_modelled"], lining["friction"].is_array());
        if lining["friction"].is_array() {
            let end = points(&lining["friction"]).last().unwrap()[0];
            assert!(end >= lining["max_temperature_c"].as_f64().unwrap(), "{lining}");
            assert!(lining["wear_rate_mm3_mj"].is_array(), "{lining}");
        }
    }
    let says = |name| desk.brakesim(&["list", name]).out.contains("fade not modelled");
    assert_eq!(["woven", "road-pad"].map(says), [true, false]);
}

#[test]
fn one_name_lists_both_kinds() {
    let desk = Desk::new();
    desk.write("ours.toml", "source = 'x'\nmaterial = 'carbon-carbon'\ndensity = '1800 kg/m^3'");
    for name in ["carbon-carbon", "ours.toml"] {
        let text = desk.brakesim(&["list", name]).out;
        assert!(text.contains("(lining)") && text.contains("(rotor)") && !text.contains("on its own"), "{text}");
    }
}

#[test]
fn mineral_oil_boils_at_one_temperature_wet_or_dry() {
    let desk = Desk::new();
    let oil = &desk.json(&["list", "mineral-oil"])["fluids"][0];
    assert_eq!([&oil["dry_boiling_point_c"], &oil["wet_boiling_point_c"]], [190.0; 2]);
    assert_eq!(desk.json(&["list", "materials"])["fluids"].as_array().unwrap().len(), 5);
    for state in ["wet", "dry"] {
        let caliper = format!("caliper={{mass='2 kg', fluid='mineral-oil', fluid_state='{state}'}}");
        for (start, verdict) in [(180, Verdict::Pass), (195, Verdict::Fail)] {
            let start = format!("cycle.start_temperature={start} C");
            let settings = [caliper.as_str(), &start, "limits.lining_temperature=400 C", "machine.inertia=1 kg*m^2"];
            assert_eq!(scenario("shaft.toml", &settings).run(SOLVERS[0]).unwrap().summary.verdict, verdict);
        }
    }
}

#[test]
fn a_car_on_road_pads_fades_in_ten_stops_and_meets_fmvss_135() {
    let desk = Desk::new();
    let car = "
        vehicle = { mass = '1500 kg', wheel_radius = '310 mm', drag_area = '0.68 m^2', top_speed = '200 km/h', max_power = '110 kW' }
        pedal = { ratio = 3.6, boost = 4.5, master_diameter = '22.2 mm' }
        cycle.procedure = 'ams'
        [axles.front]
        brake = { kind = 'disc', outer_diameter = '288 mm', inner_diameter = '175 mm', piston_diameter = '54 mm' }
        rotor = { mass = '7 kg', wall_thickness = '9 mm' }
        lining.material = 'road-pad'
        cooling.area = '0.25 m^2'
        [axles.rear]
        brake = { kind = 'disc', outer_diameter = '253 mm', inner_diameter = '170 mm', piston_diameter = '36 mm' }
        rotor = { mass = '3.6 kg', wall_thickness = '5 mm' }
        lining.material = 'road-pad'";
    desk.write("car.toml", car);
    let ams = desk.json(&["check", "car.toml"]);
    near(ams["axles"]["front"]["friction_lost"].as_f64().unwrap(), 0.225, 0.125);
    assert_eq!(desk.json(&["check", "car.toml", "--set=cycle.procedure=fmvss135"])["verdict"], "pass");
}
