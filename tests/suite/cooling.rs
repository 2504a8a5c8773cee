//! The sources of cooling, against hand evaluations.
//!
//! Air at 20 °C and 1.2 kg/m³ gives a film at 120 °C with k = 0.033127 W/(m·K) and ν = 2.5245e-5 m²/s.

use brakesim::Solver;

use crate::harness::{Desk, SOLVERS, near, scenario};

/// A lump of 5000 J/K and 0.1 m², 250 mm across, that starts 200 K above the air.
const LUMP: [&str; 6] = [
    "model={ thermal = 'lumped', tolerance = 0.01 }",
    "rotor.specific_heat=500 J/kgK",
    "cooling.area=0.1 m^2",
    "environment.air_density=1.2 kg/m^3",
    "cycle.start_temperature=220 degC",
    "cycle.steps=[{ hold = '2 s' }]",
];
const SOLID: &str = "cooling.correlation=solid-disc";
const VENTED: &str = "cooling={ correlation = 'vented-disc', area = '0.1 m^2', vanes = 30, vane_thickness = '4 mm', vane_height = '8 mm' }";
const DARK: &str = "cooling.emissivity=0";
/// 14 m/s at the friction radius.
const TURNING: &str = "cycle.start_speed=140 rad/s";

/// At rest and 200 K above the air, where Ra = 8.562e7. The drum's is 6.11.
const NATURAL: f64 = 7.52;

fn mixed(forced: f64, natural: f64) -> f64 {
    (forced.powi(3) + natural.powi(3)).cbrt()
}

/// Checks the conductance to the air, in W/K, that the lump's decay shows while it is still 200 K above it.
#[track_caller]
fn conducts(settings: &[&str], wanted: f64) {
    for solver in SOLVERS {
        let summary = scenario("shaft.toml", &[&LUMP, settings].concat()).simulate(solver).unwrap();
        near(5000.0 / 2.0 * (200.0 / (summary.axles[0].final_rotor_c - 20.0)).ln(), wanted, 0.003 * wanted);
    }
}

#[test]
fn a_solid_disc_and_a_drum_follow_their_correlations() {
    // Re = 138,640.
    conducts(&[SOLID, DARK, TURNING], 0.1 * 68.84);
    conducts(&[SOLID, DARK, "machine.air_speed=14 m/s"], 0.1 * 68.84);
    let drum = "brake={ kind = 'drum', diameter = '250 mm', width = '50 mm' }";
    conducts(
        &["brake=", drum, "cooling.correlation=drum", DARK, "cycle.start_speed=112 rad/s"],
        0.1 * mixed(35.50, 6.11),
    );
}

#[test]
fn thin_air_cools_less() {
    conducts(
        &[SOLID, DARK, TURNING, "environment.air_density=0.6 kg/m^3"],
        0.1 * mixed(68.84 * 0.5f64.powf(0.8), NATURAL * 0.5f64.sqrt()),
    );
}

#[test]
fn less_air_reaches_a_disc_inside_a_wheel() {
    conducts(&["cooling.installation=wheel", DARK, TURNING], 0.1 * mixed(68.84 * 0.3f64.powf(0.8), NATURAL));
}

#[test]
fn a_standing_rotor_cools_by_natural_convection() {
    // C·dΔT/dt = −A·b·ΔT^(5/4), so ΔT^(−1/4) grows by A·b·t/(4·C).
    let b = NATURAL / 200f64.powf(0.25);
    let wanted = 20.0 + (200f64.powf(-0.25) + 0.1 * b * 20_000.0 / (4.0 * 5000.0)).powi(-4);
    let settings =
        [SOLID, DARK, "cycle.start_speed=0 rad/s", "cycle.steps=[{ hold = '20000 s' }]", "model.tolerance=1"];
    for solver in SOLVERS {
        let summary = scenario("shaft.toml", &[&LUMP[..], &settings].concat()).simulate(solver).unwrap();
        near(summary.axles[0].final_rotor_c, wanted, 0.5);
    }
}

#[test]
fn vanes_pump_air_with_the_shaft() {
    // The passages have 0.07483 m² and a hydraulic diameter of 10.87 mm. They are laminar at 20 rad/s.
    conducts(&[VENTED, DARK, TURNING], 0.1 * 68.84 + 0.07483 * 71.73);
    conducts(&[VENTED, DARK, "cycle.start_speed=20 rad/s", "machine.air_speed=0 m/s"], 0.1 * NATURAL + 0.07483 * 26.26);
}

#[test]
fn passages_do_not_radiate() {
    let cooled = |source| {
        let settings = [source, "cooling.duct_factor=0.01", "cycle.start_speed=0 rad/s", "cooling.emissivity=1"];
        scenario("shaft.toml", &[&LUMP[..], &settings].concat()).simulate(Solver::Fast).unwrap().axles[0].final_rotor_c
    };
    near(cooled(VENTED), cooled(SOLID), 0.05);
}

#[test]
fn a_duct_multiplies_every_source() {
    let duct = "cooling.duct_factor=1.5";
    conducts(&[SOLID, DARK, TURNING, duct], 0.1 * (NATURAL + 1.5 * (mixed(68.84, NATURAL) - NATURAL)));
    conducts(&["cooling.coefficient=40 W/m2K", DARK, duct], 1.5 * 4.0);
    conducts(&["cooling.time_constant=500 s", duct], 1.5 * 10.0);
}

#[test]
fn a_time_constant_is_the_whole_loss() {
    conducts(&["cooling.time_constant=500 s"], 10.0);
    conducts(&["cooling.time_constant=500 s", "rotor.wall_thickness=10 mm"], 10.0);
    // Half-way between 5 and 20 W/K.
    conducts(&["cooling.time_constant=[['0 rad/s', '1000 s'], ['200 rad/s', '250 s']]"], 12.5);
    let layered = ["model.thermal=layered", "cooling.time_constant=1000 s", "cycle.steps=[{ hold = '1000 s' }]"];
    let summary = scenario("shaft.toml", &[&LUMP[..], &layered].concat()).simulate(Solver::Fast).unwrap();
    near(summary.axles[0].final_rotor_c, 20.0 + 200.0 / 1f64.exp(), 1.0);
}

#[test]
fn cooling_that_makes_no_sense_is_refused() {
    let desk = Desk::new();
    let check = |first, second| desk.brakesim(&["check", "shaft.toml", "--set", first, "--set", second]);
    check(SOLID, "cooling.time_constant=500 s").refuses(&["time_constant", "cooling.correlation"]);
    check(DARK, "cooling.correlation=drum").refuses(&["another kind of brake"]);
    check(DARK, "cooling.correlation=vented-disc").refuses(&["vanes", "missing"]);
    check(VENTED, "cooling.vanes=200").refuses(&["no passage"]);
    check(DARK, "cooling.time_constant=500 s").refuses(&["no area"]);
}
