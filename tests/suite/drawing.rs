//! A rotor and its cooling from its drawing, against hand evaluations.

use std::f64::consts::PI;

use brakesim::{AxleSummary, Solver};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::harness::{Desk, SOLVERS, error_bound, near, scenario};

/// The ring of `shaft.toml`, 250 mm by 150 mm, in m².
const RING: f64 = PI * (0.125 * 0.125 - 0.075 * 0.075);
const DRUM: &str = "brake={ kind = 'drum', diameter = '250 mm', width = '50 mm' }";

fn shaft(settings: &[&str]) -> AxleSummary {
    scenario("shaft.toml", settings).simulate(Solver::Fast).unwrap().axles.remove(0)
}

fn set<'a>(settings: &[&'a str]) -> Vec<&'a str> {
    settings.iter().flat_map(|setting| ["--set", setting]).collect()
}

#[test]
fn the_mass_is_that_of_the_metal_drawn() {
    let mass = |rotor: &str, rest: &[&str]| {
        let rotor = format!("rotor={{ density = '7000 kg/m^3', {rotor} }}");
        shaft(&[&[rotor.as_str()], rest].concat()).rotor_mass_kg
    };
    near(mass("thickness = '5 mm', holes = '20 %', hub_mass = '0.3 kg'", &[]), 7000.0 * RING * 0.005 * 0.8 + 0.3, 1e-9);
    near(mass("thickness = '5 mm', mass = '2 kg'", &[]), 2.0, 1e-9);
    // Two plates of 8 mm, and 30 bars of 50 by 4 by 9 mm.
    let vanes = "cooling={ vanes = 30, vane_thickness = '4 mm', vane_height = '9 mm' }";
    let vented = mass("thickness = '25 mm', vented = true, hub_mass = '0 kg'", &[vanes]);
    near(vented, 7000.0 * (RING * 0.016 + 30.0 * 0.05 * 0.004 * 0.009), 1e-9);
    let ribs = "thickness = '10 mm', fins = 3, fin_height = '8 mm', fin_thickness = '5 mm', hub_mass = '0 kg'";
    let metal = (0.135f64.powi(2) - 0.125f64.powi(2)) * 0.05 + (0.143f64.powi(2) - 0.135f64.powi(2)) * 0.015;
    near(mass(ribs, &[DRUM]), 7000.0 * PI * metal, 1e-9);
    let pack = "brake={ kind = 'plate', outer_diameter = '250 mm', inner_diameter = '150 mm', faces = 8 }";
    near(mass("thickness = '2 mm'", &[pack]), 7000.0 * RING * 0.002 * 4.0, 1e-9);
}

#[test]
fn an_owner_s_figures_give_a_usual_disc_that_fades_in_ten_hard_stops() {
    let summary = scenario("vented-disc.toml", &[]).simulate(Solver::Fast).unwrap();
    let [front, rear] = [&summary.axles[0], &summary.axles[1]];
    assert!((5.5..8.5).contains(&front.rotor_mass_kg) && (2.5..4.5).contains(&rear.rotor_mass_kg));
    assert!((450.0..750.0).contains(&front.peak_rotor_surface_c) && front.friction_lost > 0.02, "{front:?}");
    near(scenario("solid-disc.toml", &[]).simulate(Solver::Fast).unwrap().axles[0].rotor_mass_kg, 0.52491, 1e-5);
}

#[test]
fn all_of_the_drawn_metal_takes_the_heat() {
    let settings = [
        "model.thermal=lumped",
        "rotor={ thickness = '20 mm', vented = true, specific_heat = '500 J/kgK' }",
        "cooling={ coefficient = '0 W/m2K', emissivity = 0 }",
        "cycle={ start_speed = '200 rad/s', steps = [{ brake_to = '0 rpm', time = '2 s' }, { hold = '2 h' }] }",
    ];
    let axle = shaft(&settings);
    near(axle.final_rotor_c, 20.0 + axle.energy_j / (500.0 * axle.rotor_mass_kg), 0.05);
}

#[test]
fn the_resolved_scenario_gives_the_same_run_and_the_page_draws_the_rotors() {
    let desk = Desk::new();
    let first = desk.json(&["run", "vented-disc.toml", "--out", "a"]);
    let again = desk.json(&["run", "a/resolved.toml", "--out", "b"]);
    for key in ["rotor_mass_kg", "peak_lining_c", "final_rotor_c"] {
        let [first, again] = [&first, &again].map(|run| run["axles"]["front"][key].as_f64().unwrap());
        near(again, first, 1e-6 * first);
    }
    assert_eq!(first["warnings"], again["warnings"]);
    assert!(desk.read("a/report.html").contains("section, to scale") && desk.path("a/rotors.png").exists());
}

#[test]
fn a_sweep_of_the_diameter_changes_the_mass_with_it() {
    let desk = Desk::new();
    let sweep = "sweep.axles.front.brake.outer_diameter=['200 mm', '400 mm']";
    let settings = set(&[sweep, "axles.front.brake.inner_diameter=", "axles.front.rotor.hub_mass=0 kg"]);
    desk.json(&[&["sweep", "solid-disc.toml", "--out", "s"], &settings[..]].concat());
    let masses: Vec<f64> =
        desk.column("s/sweep.csv", "front_rotor_mass_kg").iter().map(|cell| cell.parse().unwrap()).collect();
    near(masses[1] / masses[0], 4.0, 1e-4);
}

#[test]
fn oil_carries_off_no_more_than_its_flow_can() {
    // 1 kW into 1.7 L/min, which takes 48.17 W/K, through 0.0628 m² at 500 W/(m²·K).
    let settings = [
        "model.thermal=lumped",
        "machine.driving_torque=10 N*m",
        "cooling={ oil_flow = '1.7 L/min', oil_temperature = '80 degC' }",
        "cycle={ start_speed = '100 rad/s', steps = [{ hold = '2 h' }] }",
    ];
    let stream = 1.7e-3 / 60.0 * 1.7e6;
    for solver in SOLVERS {
        let summary = scenario("shaft.toml", &settings).simulate(solver).unwrap();
        let conductance = stream * (1.0 - (-500.0 * 2.0 * RING / stream).exp());
        near(summary.axles[0].final_rotor_c, 80.0 + 1000.0 / conductance, 0.2);
    }
}

#[test]
fn a_tread_brake_gives_its_friction_times_its_force() {
    let settings = [
        "brake={ kind = 'tread', diameter = '920 mm', blocks = 2 }",
        "rotor={ thickness = '50 mm' }",
        "lining.friction=0.25",
        "spring.force=10 kN",
        "machine.inertia=2300 kg*m^2",
        "cycle={ start_speed = '50 rad/s', steps = [{ brake_to = '0 rpm' }] }",
    ];
    let summary = scenario("shaft.toml", &settings).simulate(Solver::Fast).unwrap();
    near(summary.duration_s, 2300.0 * 50.0 / (2.0 * 0.25 * 1e4 * 0.46), 1e-6);
}

#[test]
fn a_dynamometer_doubts_defaults_that_cannot_be_right() {
    let says = |settings: &[&str], words: &str| {
        let base = ["machine.rolling_radius=310 mm", "cooling={}", "rotor.mass=9 kg"];
        let summary = scenario("shaft.toml", &[&base, settings].concat()).simulate(Solver::Fast).unwrap();
        summary.warnings.iter().any(|warning| warning.message.contains(words))
    };
    assert!(says(&[], "rubbing speed") && says(&[], "probably vented"));
    let drawn = "rotor={ thickness = '25 mm', vented = true }";
    assert!(says(&[drawn], "road speed") && !says(&[drawn], "probably vented"));
    assert!(!says(&["machine.air_speed=30 km/h"], "air_speed") && !says(&["rotor.mass=3 kg"], "probably vented"));
}

#[test]
fn a_lining_with_one_friction_does_not_claim_to_be_free_of_fade() {
    let desk = Desk::new();
    let run = |friction| desk.brakesim(&["run", "shaft.toml", "--outputs", "none", "--set", friction]).out;
    assert!(run("lining.friction=0.4").contains("not modelled"));
    assert!(!run("lining.friction=[['20 degC', 0.4], ['900 degC', 0.3]]").contains("not modelled"));
}

#[test]
fn a_drawing_that_cannot_be_made_is_refused() {
    let desk = Desk::new();
    let check = |settings: &[&str]| desk.brakesim(&[&["check", "shaft.toml"], &set(settings)[..]].concat());
    check(&["rotor={ thickness = '20 mm', mass = '1 kg' }"]).refuses(&["rotor.mass", "ring alone"]);
    check(&["rotor={ thickness = '9 mm', mass = '9 kg', hub_mass = '1 kg' }"]).refuses(&["hub_mass", "follows"]);
    check(&["rotor={ thickness = '9 mm', wall_thickness = '4 mm' }"]).refuses(&["wall_thickness", "follows"]);
    check(&["rotor.vented=true"]).refuses(&["rotor.vented", "thickness"]);
    check(&["rotor={ thickness = '9 mm', vented = true }", "cooling.vane_height=9 mm"]).refuses(&["no plates"]);
    check(&[DRUM, "rotor={ thickness = '9 mm', vented = true }"]).refuses(&["for a disc"]);
    check(&[DRUM, "rotor={ thickness = '9 mm', fins = 10, fin_thickness = '6 mm' }"]).refuses(&["no gap"]);
    check(&["cooling={ oil_flow = '2 gal/min' }"]).refuses(&["oil_temperature", "missing"]);
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(288), failure_persistence: None, ..Config::default() })]

    #[test]
    fn both_solvers_agree_on_a_drawn_rotor_that_cools_at_rest(
        diameter in 150.0..450.0,
        slenderness in 0.015..0.1,
        kind in 0..3,
        installation in prop::sample::select(vec!["open", "wheel", "ducted"]),
    ) {
        let brake = match kind {
            0 => format!("brake={{ kind = 'drum', diameter = '{diameter} mm', width = '50 mm' }}"),
            _ => format!("brake={{ kind = 'disc', outer_diameter = '{diameter} mm' }}"),
        };
        let rotor = format!("rotor={{ thickness = '{} mm', vented = {} }}", diameter * slenderness, kind == 2);
        let cooling = format!("cooling={{ installation = '{installation}' }}");
        let cycle = "cycle={ start_speed = '150 rad/s', start_temperature = '300 degC', repeat = 2, steps = [\
                     { brake_to = '0 rpm', time = '4 s' }, { hold = '200 s' }, { accelerate_to = 'start', time = '30 s' }] }";
        let scenario = scenario("shaft.toml", &[&brake, &rotor, &cooling, cycle]);
        let [fast, reference] = SOLVERS.map(|solver| scenario.simulate(solver).unwrap());
        prop_assert!(fast.energy_balance_error < 1e-3);
        for figure in [|it: &AxleSummary| it.judged_c, |it: &AxleSummary| it.final_rotor_c] {
            let wanted = figure(&reference.axles[0]);
            near(figure(&fast.axles[0]), wanted, error_bound(wanted));
        }
    }
}
