//! Downforce, balance bars, trailers and the other things that a vehicle or a machine may have.

use std::f64::consts::{FRAC_PI_4, PI};

use brakesim::{Scenario, Summary};
use serde_json::Value;

use crate::harness::{Desk, SOLVERS, near};

const G: f64 = 9.80665;
/// The brake factor is 0.8, at a radius of 0.125 m.
const DISC: &str = "brake = { kind = 'disc', outer_diameter = '300 mm', inner_diameter = '200 mm' }\n\
    rotor.mass = '8 kg'\nlining.friction = 0.4\n";
const SHARES: [&str; 2] = ["share = 0.7", "share = 0.3"];
const STOP: &str = "{ brake_to = '0 m/s', deceleration = '5 m/s^2' }";
const FULL_STOP: &str = "{ brake_to = '0 m/s', deceleration = 'max' }";
const PEDAL: &str = "pedal = { ratio = 4, master_diameter = '20 mm' }\n";

/// A tonne at 30 m/s, on axles `a0`, `a1` and so on. `top` has dotted keys.
fn car(top: &str, axles: &[&str], steps: &str) -> String {
    let axle = |(i, keys): (usize, &&str)| format!("[axles.a{i}]\n{keys}\n{DISC}");
    let axles: String = axles.iter().enumerate().map(axle).collect();
    format!(
        "vehicle.mass = '1000 kg'\nvehicle.wheel_radius = '0.25 m'\nenvironment.air_density = '1.2 kg/m^3'\n{top}\n\
         {axles}[cycle]\nstart_speed = '30 m/s'\nsteps = [{steps}]\n"
    )
}

/// Gives every brake a 40 mm piston.
fn hydraulic(toml: &str) -> String {
    toml.replace("'disc',", "'disc', piston_diameter = '40 mm',")
}

/// An axle's road force for each newton on a master cylinder of this bore, in mm.
fn per_newton(bore: f64) -> f64 {
    (40.0 / bore).powi(2) * 2.0 * 0.8 * 0.125 / 0.25
}

/// On each solver, with the energy accounted for.
fn solved(toml: &str) -> [Summary; 2] {
    let summaries = SOLVERS.map(|solver| Scenario::parse(toml).unwrap().simulate(solver).unwrap());
    assert!(summaries.iter().all(|summary| summary.energy_balance_error < 1e-3 && summary.finding.is_none()));
    summaries
}

/// The work of each axle's two brakes, in joules.
#[track_caller]
fn works(toml: &str, wanted: &[f64]) {
    for summary in solved(toml) {
        for (axle, wanted) in summary.axles.iter().zip(wanted) {
            near(2.0 * axle.energy_j, *wanted, 2e-3 * wanted + 1.0);
        }
    }
}

#[track_caller]
fn stops_in(toml: &str, distance: f64) {
    solved(toml).iter().for_each(|summary| near(summary.longest_stop_m, distance, 1e-3 * distance));
}

fn command(toml: &str, name: &str, more: &[&str]) -> Value {
    let desk = Desk::new();
    desk.write("job.toml", toml);
    desk.json(&[&[name, "job.toml"], more].concat())
}

#[track_caller]
fn is(figure: &Value, wanted: f64) {
    near(figure.as_f64().unwrap(), wanted, 1e-4 * wanted);
}

#[track_caller]
fn refused(toml: &str, words: &[&str]) {
    let desk = Desk::new();
    desk.write("job.toml", toml);
    desk.brakesim(&["check", "job.toml"]).refuses(words);
}

#[test]
fn downforce_adds_to_the_grip_and_to_the_rolling_resistance() {
    let top = "vehicle.downforce_area = '10 m^2'\nvehicle.drag_area = '1.4 m^2'\nvehicle.rolling_resistance = 0.02";
    let toml = car(top, &SHARES, FULL_STOP);
    // The deceleration is a + k v².
    let (a, k) = (0.92 * G, 0.6 * (0.92 * 10.0 + 1.4) / 1000.0);
    let distance = (k * 900.0 / a).ln_1p() / (2.0 * k);
    stops_in(&toml, distance);
    let design = command(&toml, "design", &[]);
    is(&design["shortest_stop_m"], distance);
    is(&design["downforce_n"], 5400.0);
}

#[test]
fn downforce_balance_decides_each_axles_grip() {
    let top = "vehicle.downforce_area = '10 m^2'\nvehicle.wheelbase = '2.5 m'\nvehicle.cg_height = '0.5 m'\n";
    let axles = ["share = 0.7\nload = 0.6", "share = 0.3\nload = 0.4"];
    for (key, front) in [("", 0.6), ("vehicle.downforce_balance = 0.25", 0.25)] {
        // One axle alone gives F = μ (its weight + its downforce ± F h/L).
        for (axle, weight, aero, sign) in [("a0", 0.6, front, 1.0), ("a1", 0.4, 1.0 - front, -1.0)] {
            let step = format!("{{ brake_to = '0 m/s', deceleration = 'max', axle = '{axle}' }}");
            let per_load: f64 = 0.9 / (1.0 - sign * 0.9 * 0.2);
            let (a, k) = (per_load * weight * G, per_load * aero * 6.0 / 1000.0);
            stops_in(&car(&format!("{top}{key}"), &axles, &step), (k * 900.0 / a).ln_1p() / (2.0 * k));
        }
    }
}

#[test]
fn one_axle_that_is_asked_for_more_than_its_grip_gives_all_of_it_and_falls_short() {
    let top = "vehicle.wheelbase = '2.5 m'\nvehicle.cg_height = '0.5 m'";
    let step = "{ brake_to = '0 m/s', deceleration = '6 m/s^2', axle = 'last' }";
    let most = 0.9 * 0.4 * G / (1.0 + 0.9 * 0.2);
    for summary in solved(&car(top, &["share = 0.7\nload = 0.6", "share = 0.3\nload = 0.4"], step)) {
        near(summary.longest_stop_m, 450.0 / most, 0.1);
        near(summary.shortfalls[0].fraction, 1.0 - most / 6.0, 1e-3);
    }
}

#[test]
fn a_balance_bar_gives_each_axle_its_own_pressure() {
    let top = "pedal = { ratio = 4, master_diameter = '16 mm', rear_master_diameter = '20 mm', balance = 0.6 }";
    let toml = hydraulic(&car(top, &["", ""], "{ brake_to = '0 m/s', pedal_force = '300 N' }"));
    let forces = [0.6 * per_newton(16.0), 0.4 * per_newton(20.0)].map(|part| 1200.0 * part);
    let (total, pressures) = (forces[0] + forces[1], [720.0 / 0.016_f64.powi(2), 480.0 / 0.02_f64.powi(2)]);
    stops_in(&toml, 450e3 / total);
    works(&toml, &forces.map(|force| 450e3 * force / total));
    let design = command(&format!("design.deceleration = '{} m/s^2'\n{toml}", total / 1000.0), "design", &[]);
    is(&design["pedal_force_n"], 300.0);
    is(&design["line_pressure_pa"], pressures[0] / FRAC_PI_4);
    is(&design["axles"]["a1"]["line_pressure_pa"], pressures[1] / FRAC_PI_4);

    // Each brake's push-out is taken off its own pressure.
    let lost = 1e6 * FRAC_PI_4 * 0.02_f64.powi(2) * per_newton(20.0);
    stops_in(&toml.replace("'disc',", "'disc', push_out_pressure = '10 bar',"), 450e3 / (total - 2.0 * lost));
    refused(&hydraulic(&car(top, &[""], STOP)), &["pedal.balance", "two axles"]);
}

#[test]
fn solve_finds_the_balance_at_which_the_front_reaches_its_limit() {
    let top = format!("{PEDAL}model.thermal = 'lumped'\nlimits.lining_temperature = '60 degC'");
    let still = "rotor.specific_heat = '500 J/(kg*K)'\ncooling = { coefficient = '0 W/(m^2*K)', emissivity = 0 }";
    let toml = hydraulic(&car(&top, &[still, still], STOP));
    let found = command(&toml, "solve", &["--vary", "pedal.balance", "--from", "0.5", "--to", "0.9"]);
    near(found["value"].as_f64().unwrap(), 40.0 * 2.0 * 8.0 * 500.0 / 450e3, 5e-3);
}

const RIDER: &str = "lever = { ratio = 5, master_diameter = '16 mm', max_force = '200 N' }\n\
    pedal = { ratio = 4, master_diameter = '20 mm', max_force = '350 N' }\n";

#[test]
fn a_rider_works_lever_and_pedal_in_proportion() {
    let (front, rear) = (5.0 * per_newton(16.0), 4.0 * per_newton(20.0));
    let ridden = |top: &str, step: &str| hydraulic(&car(top, &["", ""], step));
    let both = ridden(RIDER, FULL_STOP).replace("'1000 kg'", "'2000 kg'");
    stops_in(&both, 900e3 / (200.0 * front + 350.0 * rear));
    let design = command(&both, "design", &[]);
    is(&design["axles"]["a0"]["pedal_force_n"], 200.0);
    is(&design["axles"]["a1"]["pedal_force_n"], 350.0);

    let habit = RIDER.replace("'350 N'", "'350 N', per_lever_force = 0.5");
    stops_in(&ridden(&habit, FULL_STOP), 450e3 / (200.0 * front + 100.0 * rear));
    stops_in(&ridden(&habit, "{ brake_to = '0 m/s', deceleration = 'max', axle = 'last' }"), 450e3 / (350.0 * rear));
    stops_in(
        &ridden("lever = { ratio = 5, master_diameter = '16 mm', max_force = '100 N' }", FULL_STOP),
        450e3 / (200.0 * front),
    );
    // A rod puts the push-rod's force straight on the pads.
    let rod = RIDER.replace("master_diameter = '20 mm', ", "");
    stops_in(&ridden(&rod, "{ brake_to = '0 m/s', pedal_force = '300 N', axle = 'last' }"), 450e3 / (1200.0 * 0.8));
}

#[test]
fn a_stop_on_one_axle_is_driven_and_judged_by_that_axles_control() {
    let (rear, per_force) = (4.0 * per_newton(20.0), 4.0 / (FRAC_PI_4 * 0.02_f64.powi(2)));
    let ridden = |step: &str| hydraulic(&car(RIDER, &["", ""], step));
    stops_in(&ridden("{ brake_to = '0 m/s', pedal_force = '300 N', axle = 'last' }"), 450e3 / (300.0 * rear));
    stops_in(
        &ridden("{ brake_to = '0 m/s', line_pressure = '30 bar', axle = 'last' }"),
        450e3 / (3e6 / per_force * rear),
    );
    let judged = ridden("{ name = 'rear', brake_to = '0 m/s', deceleration = '3 m/s^2', axle = 'last' }")
        + "criteria = [{ name = 'force', step = 'rear', measure = 'pedal-force', at_most = '200 N' },\n\
           { name = 'pressure', step = 'rear', measure = 'line-pressure', at_most = '10 bar' }]";
    for summary in solved(&judged) {
        near(summary.criteria[0].value, 3000.0 / rear, 0.01);
        near(summary.criteria[1].value, 3000.0 / rear * per_force, 100.0);
        assert!(!summary.criteria[0].pass);
    }
    let alike = "{ name = 's', brake_to = '9 m/s', pedal_force = '99 N' }, \
        { name = 's', brake_to = '0 m/s', pedal_force = '99 N', axle = 'last' }";
    refused(&ridden(alike), &["name of its own"]);
}

const TRAILER: &str = "trailer = { mass = '800 kg', threshold = '200 N', gain = 4 }\n";
const TOWING: [&str; 2] = ["", "on_trailer = true"];

/// B = gain·(D − threshold), where D = push − B.
fn overrun(push: f64) -> f64 {
    0.8 * (push - 200.0)
}

#[test]
fn a_trailer_brakes_as_hard_as_it_pushes() {
    let (toml, trailer) = (car(TRAILER, &TOWING, STOP), overrun(4000.0));
    works(&toml, &[90.0 * (9000.0 - trailer), 90.0 * trailer]);
    let design = command(&format!("design.deceleration = '5 m/s^2'\n{toml}"), "design", &[]);
    is(&design["drawbar_force_n"], 4000.0 - trailer);
    is(&design["axles"]["a0"]["braking_force_n"], 9000.0 - trailer);
    is(&design["axles"]["a1"]["energy_j"], 45.0 * trailer);

    // Under a force F from the car, 1800 a = F + 0.8·(800 a − 200).
    let distance = |force: f64| 450.0 * (1800.0 - 640.0) / (force - 160.0);
    stops_in(&car(TRAILER, &TOWING, FULL_STOP), distance(900.0 * G));
    is(&design["shortest_stop_m"], distance(900.0 * G));
    let pedal = car(&format!("{TRAILER}{PEDAL}"), &TOWING, "{ brake_to = '0 m/s', pedal_force = '300 N' }");
    stops_in(&hydraulic(&pedal), distance(1200.0 * per_newton(20.0)));
}

#[test]
fn an_unbraked_trailer_gives_the_car_no_grip() {
    let toml = car("trailer.mass = '800 kg'", &SHARES, FULL_STOP);
    stops_in(&toml, 450.0 * 1.8 / (0.9 * G));
    is(&command(&toml, "design", &[])["shortest_stop_m"], 450.0 * 1.8 / (0.9 * G));
}

#[test]
fn a_trailer_brakes_while_the_car_descends_on_its_engine_alone() {
    let top = format!("{TRAILER}vehicle.engine_braking = '60 kW'");
    let toml = car(&top, &TOWING, "{ hold = '1000 m', grade = '-8 %' }");
    let wanted = [0.0, 1000.0 * overrun(800.0 * G * 0.08_f64.atan().sin())];
    works(&toml, &wanted);

    let desk = Desk::new();
    let rows: String = (0..=50).map(|second| format!("{second},20,-8\n")).collect();
    desk.write("hill.csv", format!("time (s),speed (m/s),grade (%)\n{rows}"));
    let (rig, file) = (toml.split("[cycle]").next().unwrap(), desk.path("hill.csv"));
    for route in ["", "speed = '20 m/s'"] {
        let summaries = solved(&format!("{rig}[cycle]\ntrace = '{}'\n{route}", file.display()));
        // A route may start from rest and end there, which moves the heat and adds a little.
        let allowed = if route.is_empty() { 1e-3 } else { 0.15 };
        summaries.iter().for_each(|summary| near(2.0 * summary.axles[1].energy_j, wanted[1], allowed * wanted[1]));
    }
}

#[test]
fn a_faded_trailer_hands_work_to_the_car() {
    let hot = ["", "on_trailer = true\nstart_temperature = '400 degC'"];
    let toml = car(TRAILER, &hot, STOP).replace("= 0.4", "= [['100 degC', 0.4], ['200 degC', 0.1]]");
    // A quarter of the friction leaves a gain of 1.
    works(&toml, &[90.0 * (9000.0 - 1900.0), 90.0 * 1900.0]);
}

#[test]
fn a_trailer_that_cannot_be_is_refused() {
    refused(&car("", &TOWING, STOP), &["on_trailer", "[trailer]"]);
    refused(&car(TRAILER, &["on_trailer = true", ""], STOP), &["before the trailer's"]);
    refused(&car(TRAILER, &["", "on_trailer = true\nshare = 0.3"], STOP), &["a1.share"]);
    refused(&car(&format!("{TRAILER}regeneration = {{ max_power = '9 kW', axle = 'a1' }}"), &TOWING, STOP), &["a0"]);
}

/// A motor that gives `force` at any speed.
fn motor(force: f64, keys: &str) -> String {
    format!("regeneration = {{ max_power = '1 MW', max_torque = '{} N*m', low_speed = '0 m/s'{keys} }}\n", force / 4.0)
}

#[test]
fn a_motor_stands_in_for_its_own_axles_brakes() {
    let (rear, first) = (", axle = 'last'", ", axle = 'last', strategy = 'motor-first'");
    // Of 5000 N, the rear's part is 1500 N.
    for (force, keys, friction) in [
        (1000.0, "", [2800.0, 1200.0]),
        (1000.0, rear, [3500.0, 500.0]),
        (1000.0, first, [3500.0, 500.0]),
        (4000.0, rear, [3500.0, 0.0]),
        (4000.0, first, [1000.0, 0.0]),
    ] {
        works(&car(&motor(force, keys), &SHARES, STOP), &friction.map(|force| 90.0 * force));
    }
    // The rear tyres carry μ (their weight − F h/L), and the front brakes do the rest.
    let top = motor(4000.0, first) + "vehicle.wheelbase = '2.5 m'\nvehicle.cg_height = '0.5 m'";
    let toml = car(&top, &["share = 0.7\nload = 0.6", "share = 0.3\nload = 0.4"], STOP);
    works(&toml, &[90.0 * (5000.0 - 0.9 * (400.0 * G - 1000.0)), 0.0]);
}

fn machine(keys: &str, step: &str) -> String {
    format!(
        "machine = {{ inertia = '10 kg*m^2', brakes = 2, {keys} }}\n{DISC}[cycle]\nstart_speed = '100 rad/s'\nsteps = [{step}]"
    )
}

#[test]
fn a_machines_torques_may_be_curves_over_its_speed() {
    let rising = "driving_torque = [['0 rad/s', '0 N*m'], ['100 rad/s', '200 N*m']]";
    // 10 dω/dt = 2 ω − 300
    for summary in solved(&machine(rising, "{ brake_to = '0 rpm', torque = '300 N*m' }")) {
        near(summary.duration_s, 5.0 * 3f64.ln(), 5e-3);
    }
    // At 10 rad/s², the brakes give 100 N·m less what resists, which is more than that from 25 to 75 rad/s.
    let rpm = 50.0 * 30.0 / PI;
    let hump =
        format!("resisting_torque = [['0 rpm', '0 N*m'], ['{rpm} rpm', '200 N*m'], ['{} rpm', '0 N*m']]", 2.0 * rpm);
    let step = "{ brake_to = '0 rpm', deceleration = '10 rad/s^2' }";
    // Two triangles, whose middles are at speeds that add up to 100 rad/s.
    works(&machine(&hump, step), &[0.5 * 100.0 * 25.0 * 100.0 / 10.0]);
    refused(&machine(&format!("{rising}, clutch.driven_inertia = '1 kg*m^2'"), step), &["driving_torque", "one value"]);
}
