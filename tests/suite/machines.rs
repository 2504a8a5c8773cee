//! Machines, actuation, the leading shoe and the lining's checks, against closed forms.

use std::f64::consts::PI;

use brakesim::{FindingKind, Run, Solver, Verdict};

use crate::harness::{Desk, SOLVERS, error_bound, near, scenario};

const G: f64 = 9.80665;

fn shaft(settings: &[&str]) -> [Run; 2] {
    let runs = SOLVERS.map(|solver| scenario("shaft.toml", settings).run(solver).unwrap());
    assert!(runs.iter().all(|run| run.summary.energy_balance_error < 1e-4));
    runs
}

#[track_caller]
fn absorbs(settings: &[&str], energy: f64, duration: f64) {
    for run in shaft(settings) {
        near(run.summary.axles[0].energy_j, energy, 1e-4 * energy);
        near(run.summary.duration_s, duration, 1e-4 * duration);
    }
}

#[test]
fn a_brake_absorbs_the_energy_of_geared_inertias_and_of_a_driving_torque() {
    absorbs(&["machine.geared=[{inertia='90 kg*m^2', gear_ratio=3}]"], 0.5 * 20.0 * 1e4, 10.0);
    // Against 200 − 75 N·m the stop takes 8 s and 400 rad.
    absorbs(&["machine.driving_torque=100 N*m", "machine.resisting_torque=25 N*m"], 200.0 * 400.0, 8.0);
}

#[test]
fn a_hoist_s_brake_absorbs_the_load_s_fall() {
    let steps = "cycle.steps=[{hold='10 m'}, {brake_to='0 m/s', time='2 s'}]";
    let hoist = "machine.hoist={mass='1000 kg', drum_radius='0.2 m', gear_ratio=20}";
    absorbs(&[hoist, steps], 0.5 * 1000.0 + 0.5 * 10.0 * 1e4 + 1000.0 * G * 11.0, 12.0);
    absorbs(&[hoist, steps, "cycle.steps.0.auxiliary=only"], 0.5 * 1000.0 + 0.5 * 10.0 * 1e4 + 1000.0 * G, 12.0);
    for run in shaft(&[hoist, steps, "spring.force=1000 N"]) {
        assert_eq!(run.summary.finding.unwrap().kind, FindingKind::Runaway, "80 N·m cannot hold 98 N·m");
    }
}

#[test]
fn a_clutch_absorbs_the_energy_of_the_reduced_inertia() {
    let reduced = 10.0 * 2.5 / 12.5;
    absorbs(&["machine.clutch.driven_inertia=2.5 kg*m^2"], 0.5 * reduced * 1e4, reduced * 100.0 / 200.0);
    // Behind a motor that holds its speed, the load speeds up at (200 − 75)/2.5 rad/s² for 2 s.
    let behind_motor = ["machine.inertia=", "machine.clutch={driven_inertia='2.5 kg*m^2', load_torque='75 N*m'}"];
    absorbs(&behind_motor, 200.0 * 100.0, 2.0);
}

#[test]
fn fixed_cooling_air_cools_a_shaft_at_rest() {
    let cooling = "cooling={area='1 m^2', emissivity=0, coefficient=[['0 m/s', '0 W/m2K'], ['20 m/s', '100 W/m2K']]}";
    let cycle = "cycle={start_temperature='120 degC', steps=[{hold='100 s'}]}";
    for run in shaft(&[cooling, cycle, "machine.air_speed=10 m/s", "model.thermal=lumped"]) {
        near(run.summary.axles[0].final_rotor_c, 20.0 + 100.0 * (-50.0 * 100.0 / 5000.0f64).exp(), 0.3);
    }
}

#[test]
fn each_actuation_gives_its_torque() {
    let stop = |how: &str| format!("cycle.steps=[{{brake_to='0 rpm'{how}}}]");
    let air = "brake={kind='disc', outer_diameter='250 mm', inner_diameter='150 mm', chamber_area='0.01 m^2', \
               slack_length='0.1 m', cam_radius='0.02 m', push_out_pressure='40 kPa'}";
    let valve = [
        "pedal={ratio=4, master_diameter='20 mm'}",
        "brake.piston_diameter=40 mm",
        "brake.valve_knee=2 MPa",
        "brake.valve_slope=0.5",
    ];
    let cases: [(&[&str], _, f64); 4] = [
        (&["spring.force=2000 N"], stop(""), 2000.0),
        (&["lever={ratio=5, max_force='500 N'}", "brake.lever_ratio=2"], stop(", pedal_force='300 N'"), 3000.0),
        (&[air, "air.max_pressure=1 MPa"], stop(", line_pressure='240 kPa'"), 200e3 * 0.01 * 0.1 / 0.04),
        (&valve, stop(", line_pressure='5 MPa'"), 3.5e6 * PI * 0.02 * 0.02),
    ];
    for (settings, steps, force) in cases {
        for run in shaft(&[settings, &[&steps]].concat()) {
            near(run.samples[1].axles[0].torque_nm, force * 0.8 * 0.1, 1e-6);
        }
    }
    // The other way round: 352 N·m takes 3.5 MPa behind the valve.
    let deceleration = stop(&format!(", deceleration='{} rad/s^2'", 3.5e6 * PI * 0.02 * 0.02 * 0.08 / 10.0));
    for run in shaft(&[&valve[..], &[&deceleration]].concat()) {
        near(run.stops[0].peak_line_pressure_pa.unwrap(), 5e6, 1.0);
    }
}

#[test]
fn the_leading_shoe_takes_its_share_of_heat_and_wear() {
    // For this drum M_n = 631.7 and M_f = 239.8 N·m, so the leading shoe does 1 + M_f/M_n of the mean's work.
    let drum = "brake={kind='drum', diameter='250 mm', width='40 mm', lining_start='5 deg', lining_end='120 deg', \
                pivot_radius='100 mm', actuator_arm='187.5 mm'}";
    let lining =
        "lining={friction=0.32, wear_rate='50 mm^3/MJ', contact_conductance='0 W/m2K', gap_conductance='0 W/m2K'}";
    let load = 1.0 + 239.8 / 631.7;
    for run in shaft(&[drum, lining]) {
        let (mean, shoe) = (&run.summary.axles[0], run.summary.axles[0].leading_shoe.unwrap());
        near((shoe.peak_lining_c - 20.0) / (mean.peak_lining_c - 20.0), load, 2e-3);
        near(shoe.wear_mm / mean.wear_mm, load, 1e-3);
        near(mean.life_cycles.unwrap() * shoe.wear_mm, 6.0, 1e-9);

        let limit = format!("limits.lining_temperature={} degC", (mean.peak_lining_c + shoe.peak_lining_c) / 2.0);
        let between = scenario("shaft.toml", &[drum, lining, &limit]).simulate(Solver::Fast).unwrap();
        assert!(between.verdict == Verdict::Fail && between.axles[0].time_above_limit_s > 0.0);
        near(between.judged_c(), shoe.peak_lining_c, error_bound(shoe.peak_lining_c));
        near(between.margin_k(), (mean.peak_lining_c + shoe.peak_lining_c) / 2.0 - between.judged_c(), 1e-9);
    }
}

#[test]
fn pressure_rubbing_speed_and_maximum_temperature_count_in_the_verdict() {
    let full_ring = ["brake.pad_angle=360 deg", "brake.pressure=uniform"];
    let (area, radius) = (PI * (0.125f64.powi(2) - 0.075f64.powi(2)), (0.125f64.powi(3) - 0.075f64.powi(3)) / 0.015);
    for (key, unit, value) in
        [("max_pressure", "Pa", 200.0 / (0.8 * radius) / area), ("max_rubbing_speed", "m/s", 100.0 * radius)]
    {
        for (factor, verdict) in [(1.01, Verdict::Pass), (0.99, Verdict::Fail)] {
            for run in shaft(&[&full_ring[..], &[&format!("lining.{key}={} {unit}", factor * value)]].concat()) {
                near(run.summary.criteria[0].value, value, 1e-6 * value);
                assert_eq!(run.summary.verdict, verdict);
            }
        }
    }
    // The mean alone rises by 10 K.
    assert!(shaft(&["lining.max_temperature=29 degC"]).iter().all(|run| run.summary.verdict == Verdict::Fail));
}

#[test]
fn a_machine_s_results_are_in_turns() {
    let desk = Desk::new();
    assert!(desk.brakesim(&["run", "shaft.toml"]).out.contains("39.8 rev"));
    near(desk.column("output/shaft/stops.csv", "start_speed_rpm")[0].parse().unwrap(), 3000.0 / PI, 1e-3);
    let refused = desk.brakesim(&["check", "shaft.toml", "--set", "cycle.start_speed=50 km/h"]);
    assert!(refused.code == 2 && refused.err.contains("rpm"), "{refused:?}");
}
