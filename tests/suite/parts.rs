//! The optional parts of a brake, against closed forms.

use std::f64::consts::PI;

use brakesim::{Run, Verdict, WarningKind};

use crate::harness::{SOLVERS, near, scenario};

/// The shaft's disc: 5000 J/K under both faces of this ring, at a friction radius of 0.1 m.
const SWEPT: f64 = 2.0 * PI * (0.125 * 0.125 - 0.075 * 0.075);
const WALL: f64 = 10.0 / 7200.0 / SWEPT;
/// The lining takes no heat from the rotor, and next to none from the friction.
const NO_LINING: &str =
    "lining={friction=0.4, area='1 mm^2', contact_conductance='0 W/m2K', gap_conductance='0 W/m2K'}";
/// A steady 10 kW.
const DRAG: [&str; 2] = ["machine.driving_torque=100 N*m", "cycle.steps=[{hold='100 s'}]"];

fn shaft(groups: &[&[&str]]) -> [Run; 2] {
    let runs = SOLVERS.map(|solver| scenario("shaft.toml", &groups.concat()).run(solver).unwrap());
    assert!(runs.iter().all(|run| run.summary.energy_balance_error < 1e-3));
    runs
}

#[test]
fn a_rising_specific_heat_stores_its_integral() {
    // With c = 500 + ΔT, 1 MJ into 10 kg gives 500·ΔT + ΔT²/2 = 1e5.
    let curve = "rotor.specific_heat=[['20 C', '500 J/kgK'], ['520 C', '1000 J/kgK']]";
    for run in shaft(&[&DRAG, &[curve, "model.thermal=lumped"]]) {
        near(run.summary.axles[0].final_rotor_c, 20.0 - 500.0 + (500.0f64.powi(2) + 2e5).sqrt(), 0.1);
    }
}

#[test]
fn an_open_rubbing_face_cools_and_a_closed_one_does_not() {
    // In the steady state, the face loses h·A_f·T_face and the back h·A_b·T_face/(1 + Bi), with Bi = h·A_b·L/(k·A_s).
    let kinds = [
        ("brake={kind='disc', outer_diameter='250 mm', inner_diameter='150 mm'}", SWEPT),
        ("brake={kind='drum', side='external', diameter='200 mm', width='100 mm'}", SWEPT),
        (
            "brake={kind='band', diameter='200 mm', width='100 mm', wrap_angle='200 deg', actuator_arm='1 m', pulled_end_arm='0.1 m'}",
            SWEPT,
        ),
        ("brake={kind='drum', diameter='200 mm', width='100 mm'}", 0.0),
    ];
    for (brake, open) in kinds {
        let (cooling, back) = ("cooling={area='0.1 m^2', coefficient='1000 W/m2K', emissivity=0}", 1e3 * (0.1 - open));
        let rise = 1e4 / (1e3 * open + back / (1.0 + back * WALL / (50.0 * SWEPT)));
        for run in
            shaft(&[&DRAG, &[brake, NO_LINING, "rotor.conductivity=50 W/mK", cooling, "cycle.steps.0.hold=900 s"]])
        {
            near(run.samples.last().unwrap().axles[0].rotor_surface_c, 20.0 + rise, 0.2);
        }
    }
}

#[test]
fn a_falling_conductivity_gives_kirchhoff_s_steady_profile() {
    // The back is held at the air's temperature, so ∫k dT = q·L across the wall, with k = 50 − 0.2·ΔT.
    let settings = [
        // A drum of the disc's area and radius, since a disc would lose heat at its face too.
        "brake={kind='drum', diameter='200 mm', width='100 mm'}",
        NO_LINING,
        "rotor.conductivity=[['20 C', '50 W/mK'], ['170 C', '20 W/mK']]",
        "cooling={area='1 m^2', coefficient='1e5 W/m2K'}",
    ];
    let rise = (50.0 - (2500.0 - 0.4 * (1e4 / SWEPT * WALL + 50.0 * 0.1)).sqrt()) / 0.2;
    for run in shaft(&[&DRAG, &settings, &["cycle.steps.0.hold=300 s"]]) {
        near(run.samples.last().unwrap().axles[0].rotor_surface_c, 20.0 + rise, 0.2);
    }
}

#[test]
fn a_ring_shares_its_heat_with_the_hub_exponentially() {
    let wall = format!("rotor.wall_thickness={} m", 0.4 * WALL);
    let settings = [&wall, "rotor.hub_conductance=12 W/K", "model.thermal=lumped"];
    // The difference tends to P·τ/C_ring with τ = C_ring·C_hub/(G·(C_ring + C_hub)) = 100 s.
    let difference = 1e4 * 100.0 / 2000.0 * (1.0 - (-1.0f64).exp());
    for run in shaft(&[&DRAG, &settings]) {
        let end = run.samples.last().unwrap().axles[0];
        near(end.rotor_mean_c, 220.0 + 0.6 * difference, 0.3);
        near(end.hub_c.unwrap(), 220.0 - 0.4 * difference, 0.3);
    }
}

#[test]
fn a_thermocouple_and_the_stress_follow_the_parabola_in_a_wall_under_steady_flux() {
    // T − T_mean = (qL/k)·(1/3 − x/L + x²/2L²), and the whole wall warms by 2 K/s.
    let scale = 1e4 / SWEPT * WALL / 50.0;
    let sensor = format!("thermocouple={{place='rotor', depth='{} m', lag='3 s', limit='200 C'}}", WALL / 4.0);
    for run in shaft(&[&DRAG, &[NO_LINING, &sensor, "rotor.elastic_modulus=100 GPa"]]) {
        let axle = &run.summary.axles[0];
        near(axle.peak_thermocouple_c.unwrap(), 220.0 + scale * (1.0 / 3.0 - 0.25 + 1.0 / 32.0) - 3.0 * 2.0, 0.2);
        near(axle.estimated_stress_pa.unwrap() / (100e9 * 11e-6 / 0.74 * scale / 3.0), 1.0, 0.01);
        assert!(!run.summary.criteria[0].pass);
    }
}

#[test]
fn heat_soaks_into_the_fluid_after_parking() {
    let parts = [
        "caliper={mass='2 kg', area='0 m^2', fluid='dot3'}",
        "lining={friction=0.4, area='0.02 m^2', thickness='2 mm', gap_conductance='3000 W/m2K'}",
    ];
    let settings = [&parts[..], &["machine.inertia=160 kg*m^2", "limits.lining_temperature=900 C"]].concat();
    // Nothing cools, so rotor, lining and caliper end at one temperature: 151 °C, between DOT 3's boiling points.
    let end = 20.0 + 8e5 / (5000.0 + 1000.0 + 0.02 * 0.002 * 2100.0 * 1030.0);
    for run in shaft(&[&settings]) {
        assert!(run.summary.warnings.iter().any(|warning| warning.kind == WarningKind::HeatSoak));
        near(run.summary.axles[0].peak_fluid_c.unwrap(), end, 0.2);
        near(run.summary.duration_s, 80.0, 1e-3);
        assert_eq!(run.summary.verdict, Verdict::Fail);
    }
    for (state, verdict) in [("caliper.fluid_state=wet", Verdict::Fail), ("caliper.fluid_state=dry", Verdict::Pass)] {
        for run in shaft(&[&settings, &[state, "cycle.steps=[{brake_to='0 rpm', torque='200 N*m'}, {hold='30 min'}]"]])
        {
            near(run.samples.last().unwrap().axles[0].fluid_c.unwrap(), end, 0.2);
            assert_eq!(run.summary.verdict, verdict);
        }
    }
}

#[test]
fn friction_follows_pressure_and_rubbing_speed() {
    // 2000 N on two pads of 0.01 m² is 200 kPa, where the factor is 0.9; at 10 m/s the other is 0.75.
    let lining = "lining={friction=0.4, area='0.02 m^2', pressure_factor=[['0 kPa', 1], ['1 MPa', 0.5]], speed_factor=[['0 m/s', 1], ['20 m/s', 0.5]]}";
    for run in shaft(&[&[lining, "spring.force=2000 N", "cycle.steps=[{brake_to='0 rpm'}]"]]) {
        near(run.samples[0].axles[0].torque_nm, 160.0 * 0.9 * 0.75, 1e-3);
        near(run.summary.axles[0].lowest_friction, 0.4 * 0.9 * 0.75, 1e-6);
        // 10·dω/dt = −144·(1 − ω/400)
        near(run.summary.duration_s, -4000.0 / 144.0 * 0.75f64.ln(), 2e-3);
    }
}

#[test]
fn a_dragging_brake_heats_with_no_stop() {
    for run in shaft(&[&["brake.drag_torque=20 N*m", "cycle.steps=[{hold='100 s'}]", "model.thermal=lumped"]]) {
        near(run.summary.axles[0].final_rotor_c, 20.0 + 2e5 / 5000.0, 0.01);
    }
}

#[test]
fn a_hot_drum_uses_up_an_air_brake_s_stroke() {
    let drum = "brake={kind='drum', arrangement='s-cam', diameter='400 mm', width='100 mm', chamber_area='0.01 m^2', \
                slack_length='150 mm', cam_radius='12 mm', stroke='45 mm', max_stroke='60 mm'}";
    let torque = |start: &str| {
        let settings =
            [drum, "air.max_pressure=1 MPa", "cycle.steps=[{brake_to='0 rpm', line_pressure='50 kPa'}]", start];
        shaft(&[&settings]).map(|run| (run.samples[0].axles[0].torque_nm, run.summary.criteria[0].pass))
    };
    // 200 K adds 2 × 11e-6 × 200 mm × 200 × 150/12 = 11 mm, which leaves 4 mm of the 12 over which the force falls.
    for (cold, hot) in torque("cycle.start_temperature=20 C").into_iter().zip(torque("cycle.start_temperature=220 C")) {
        near(hot.0 / cold.0, 1.0 / 3.0, 1e-6);
        assert!(cold.1 && !hot.1);
    }
}
