//! The route driver, the engine and the battery against closed forms. `plain.toml` is 1000 kg on two
//! discs, with no drag and no rolling resistance.

use brakesim::{FindingKind, Run, Scenario, WarningKind};

use crate::harness::{Desk, SOLVERS, near, plain_runs};

const G: f64 = 9.80665;
const MASS: f64 = 1000.0;
/// Makes a route of a trace, and caps none of its speeds.
const AS_ROUTE: &str = "cycle.speed=100 m/s";
const STOP: &str = "cycle.steps=[{ brake_to = '0 m/s', deceleration = '2 m/s^2' }]";
/// 2000 m down 10 % at 20 m/s.
const DESCENT: [[f64; 3]; 2] = [[0.0, 20.0, -10.0], [100.0, 20.0, -10.0]];
/// 30 m/s for 800 m, 10 m/s for 550 m, 20 s at rest, then 20 m/s for 500 m.
const TOWN: [[f64; 3]; 8] = [
    [0.0, 30.0, 0.0],
    [20.0, 30.0, 0.0],
    [30.0, 10.0, 0.0],
    [80.0, 10.0, 0.0],
    [90.0, 0.0, 0.0],
    [110.0, 0.0, 0.0],
    [120.0, 20.0, 0.0],
    [140.0, 20.0, 0.0],
];

/// `plain.toml` on rows of time, speed and grade, on each solver.
fn runs_on(rows: &[[f64; 3]], settings: &[&str]) -> [Run; 2] {
    let desk = Desk::new();
    let rows: String = rows.iter().map(|[time, speed, grade]| format!("{time},{speed},{grade}\n")).collect();
    desk.write("road.csv", format!("time (s),speed (m/s),grade (%)\n{rows}"));
    let text = desk.read("plain.toml");
    desk.write("road.toml", format!("{}[cycle]\ntrace = 'road.csv'\n", text.split("[cycle]").next().unwrap()));
    let mut scenario = Scenario::load(desk.path("road.toml")).unwrap();
    for (key, value) in settings.iter().map(|setting| setting.split_once('=').unwrap()) {
        scenario.set(key, value).unwrap();
    }
    SOLVERS.map(|solver| scenario.run(solver).unwrap())
}

/// The weight's pull along a grade, in per cent.
fn pull(grade: f64) -> f64 {
    MASS * G * (grade / 100.0).atan().sin()
}

fn kinetic(speed: f64) -> f64 {
    0.5 * MASS * speed * speed
}

/// Asserts the heat of both brakes together, and that the run was sound.
#[track_caller]
fn absorbs(run: &Run, wanted: f64) {
    assert_eq!(run.summary.finding, None);
    assert!(run.summary.energy_balance_error < 1e-3);
    near(2.0 * run.summary.axles[0].energy_j, wanted, 2e-3 * wanted);
}

fn warns(run: &Run, kind: WarningKind) -> bool {
    run.summary.warnings.iter().any(|warning| warning.kind == kind)
}

fn final_speed(run: &Run) -> f64 {
    run.samples.last().unwrap().speed_m_s
}

/// Where each brake application ends.
fn releases(run: &Run) -> Vec<f64> {
    let at = |time: f64| run.samples.iter().find(|sample| sample.time_s >= time - 1e-6).unwrap().distance_m;
    run.stops.iter().map(|stop| at(stop.start_s + stop.duration_s)).collect()
}

#[test]
fn the_driver_brakes_just_in_time_for_a_lower_speed_and_a_stop() {
    for run in runs_on(&TOWN, &[AS_ROUTE, "cycle.deceleration=2 m/s^2"]) {
        assert_eq!(run.stops.len(), 2);
        for ((stop, end), [from, to, place]) in
            run.stops.iter().zip(releases(&run)).zip([[30.0, 10.0, 800.0], [10.0, 0.0, 1350.0]])
        {
            near(stop.end_speed_m_s, to, 1e-3);
            near(stop.distance_m, (from * from - to * to) / 4.0, 0.01);
            near(end, place, 0.01);
        }
        near(run.summary.duration_s, 20.0 + 10.0 + 52.5 + 5.0 + 20.0 + 20.0 + 15.0, 0.01);
        near(run.summary.distance_m, 1850.0, 1e-3);
        absorbs(&run, kinetic(30.0));
    }
}

#[test]
fn braking_for_a_stop_spans_many_short_stretches() {
    let rows: Vec<_> = (0..=50).map(|second| [f64::from(second), f64::from(5 * (50 - second).min(4)), 0.0]).collect();
    for run in runs_on(&rows, &[AS_ROUTE, "cycle.deceleration=1 m/s^2"]) {
        assert_eq!(run.stops.len(), 1);
        near(run.stops[0].distance_m, 200.0, 0.1);
        near(run.summary.distance_m, 960.0, 0.01);
        absorbs(&run, kinetic(20.0));
    }
}

#[test]
fn between_close_stops_the_driver_turns_where_the_two_curves_meet() {
    // 150 m from rest to rest: v²/2 + v²/4 = 150.
    let rows = [[0.0, 0.0, 0.0], [5.0, 30.0, 0.0], [10.0, 0.0, 0.0]];
    for run in runs_on(&rows, &[AS_ROUTE, "cycle.deceleration=2 m/s^2"]) {
        assert_eq!(run.stops.len(), 1);
        near(run.stops[0].start_speed_m_s, 200.0_f64.sqrt(), 1e-3);
    }
}

#[test]
fn with_lagging_brakes_the_driver_brakes_earlier_by_speed_times_lag() {
    // s = v²/2a + vτ − aτ²/2
    let rows = [[0.0, 20.0, 0.0], [20.0, 20.0, 0.0], [30.0, 0.0, 0.0]];
    for run in runs_on(&rows, &[AS_ROUTE, "cycle.deceleration=2 m/s^2", "vehicle.brake_response_time=0.3 s"]) {
        assert_eq!(run.stops.len(), 1);
        near(run.summary.distance_m, 500.0, 0.2);
        near(run.stops[0].distance_m, 100.0 + 20.0 * 0.3 - 0.09, 0.3);
        absorbs(&run, kinetic(20.0));
    }
}

#[test]
fn one_stop_on_rows_a_metre_apart_is_one_stop() {
    let at_rest = |metre: u32| if metre > 190 { 0.0 } else { 36.0 };
    let tapering = |metre: u32| (3.6 * f64::from(200 - metre).sqrt()).min(36.0);
    let targets: [&dyn Fn(u32) -> f64; 3] = [&at_rest, &tapering, &|metre| tapering(metre).round()];
    let desk = Desk::new();
    let text = desk.read("plain.toml");
    desk.write("road.toml", format!("{}[cycle]\ntrace = 'road.vdri'\n", text.split("[cycle]").next().unwrap()));
    for (target, lag) in targets.iter().flat_map(|target| [(target, "0 s"), (target, "0.3 s")]) {
        let rows = (0..=200).map(|metre| format!("{metre},{},0,{}\n", target(metre), 2 * (metre / 200)));
        desk.write("road.vdri", "<s>,<v>,<grad>,<stop>\n".to_owned() + &rows.collect::<String>());
        let mut scenario = Scenario::load(desk.path("road.toml")).unwrap();
        scenario.set("vehicle.brake_response_time", lag).unwrap();
        let summary = scenario.simulate(SOLVERS[0]).unwrap();
        assert_eq!(summary.stops, 1, "{lag}, {} km/h at 195 m", target(195));
        near(summary.distance_m, 200.0, 0.5);
        near(2.0 * summary.axles[0].energy_j, kinetic(10.0), 100.0);
    }
}

#[test]
fn lagging_brakes_let_go_to_pull_away_downhill() {
    let steps = "cycle.steps=[{ brake_to = '0 m/s', deceleration = '5 m/s^2' }, \
                 { accelerate_to = '10 m/s', acceleration = '0.5 m/s^2' }]";
    for run in plain_runs(&[steps, "cycle.grade=-10 %", "vehicle.brake_response_time=0.3 s"]) {
        absorbs(&run, kinetic(30.0) - kinetic(10.0) + pull(10.0) * run.summary.distance_m);
    }
}

#[test]
fn gaining_speed_downhill_with_the_brakes_on_is_no_runaway() {
    let rows = [[0.0, 0.0, -10.0], [40.0, 20.0, -10.0], [100.0, 20.0, -10.0], [120.0, 0.0, -10.0]];
    let lag = "vehicle.brake_response_time=0.3 s";
    for settings in [&[lag][..], &[lag, AS_ROUTE, "cycle.acceleration=0.5 m/s^2"]] {
        for run in runs_on(&rows, settings) {
            absorbs(&run, pull(10.0) * run.summary.distance_m - kinetic(final_speed(&run)));
        }
    }
}

#[test]
fn a_steady_descent_absorbs_the_height_less_the_road_load() {
    let rolling = 0.01 * MASS * G * 0.1_f64.atan().cos();
    for run in runs_on(&DESCENT, &[AS_ROUTE, "vehicle.rolling_resistance=0.01", "vehicle.engine_braking=4 kW"]) {
        assert_eq!(run.stops.len(), 1);
        absorbs(&run, (pull(10.0) - rolling - 4000.0 / 20.0) * 2000.0);
    }
}

#[test]
fn snubs_come_at_the_spacing_that_the_grade_gives() {
    // Between 20 and 16 m/s: braking at 1.5 m/s², then rolling at g sin θ.
    let (braking, rolling) = (144.0 / 3.0, 144.0 / (2.0 * pull(10.0) / MASS));
    let dense: Vec<_> = (0..=100).map(|second| [f64::from(second), 20.0, -10.0]).collect();
    for rows in [&DESCENT[..], &dense] {
        for run in runs_on(rows, &[AS_ROUTE, "cycle.snub=4 m/s"]) {
            assert_eq!(run.stops.len(), (2000.0 / (braking + rolling)).ceil() as usize);
            for (i, end) in releases(&run).into_iter().enumerate() {
                near(end, braking + i as f64 * (braking + rolling), 0.1);
            }
            absorbs(&run, pull(10.0) * 2000.0 + kinetic(20.0) - kinetic(final_speed(&run)));
        }
    }
}

#[test]
fn there_are_no_snubs_where_the_engine_holds_the_speed() {
    for run in runs_on(&DESCENT, &[AS_ROUTE, "cycle.snub=4 m/s", "vehicle.engine_braking=25 kW"]) {
        assert!(run.stops.is_empty());
        near(run.summary.duration_s, 100.0, 1e-6);
    }
}

#[test]
fn in_reverse_a_climb_is_a_descent_and_the_stop_keeps_its_place() {
    for run in runs_on(&DESCENT.map(|[time, speed, grade]| [time, speed, -grade]), &["cycle.reverse=true"]) {
        absorbs(&run, pull(10.0) * 2000.0);
    }
    for run in runs_on(&TOWN, &["cycle.reverse=true"]) {
        assert_eq!(run.stops.len(), 1);
        near(releases(&run)[0], 500.0, 0.01);
        near(final_speed(&run), 30.0, 1e-6);
        absorbs(&run, kinetic(20.0));
    }
}

#[test]
fn laps_carry_the_heat_over_and_brake_for_the_next_start() {
    // Uncooled, so each lap adds its heat to 2 × 4 kJ/K. It starts at 10 m/s and reaches 20 m/s.
    let rows = [[0.0, 10.0, 0.0], [10.0, 10.0, 0.0], [20.0, 20.0, 0.0], [50.0, 20.0, 0.0]];
    for run in runs_on(&rows, &[AS_ROUTE, "cycle.repeat=3", "model.thermal=lumped"]) {
        assert_eq!(run.stops.len(), 3);
        for (lap, (stop, end)) in (1..).map(f64::from).zip(run.stops.iter().zip(releases(&run))) {
            near(end, 850.0 * lap, 0.01);
            near(stop.axles[0].peak_rotor_c, 20.0 + lap * (kinetic(20.0) - kinetic(10.0)) / 8000.0, 0.05);
        }
    }
}

#[test]
fn weak_brakes_run_away_on_a_route() {
    let weak = [AS_ROUTE, "lever.max_force=100 N"];
    let dense: Vec<_> = (0..=100).map(|second| [f64::from(second), 20.0, -10.0]).collect();
    for (rows, style) in [(&DESCENT[..], AS_ROUTE), (&dense, AS_ROUTE), (&dense, "cycle.snub=2 m/s")] {
        for run in runs_on(rows, &[&weak[..], &[style]].concat()) {
            assert_eq!(run.summary.finding.map(|finding| finding.kind), Some(FindingKind::Runaway));
        }
    }
}

#[test]
fn at_constant_power_the_square_of_the_speed_grows_evenly() {
    let steps = "cycle.steps=[{ accelerate_to = '30 m/s', acceleration = 'max' }]";
    for run in plain_runs(&["cycle.start_speed=10 m/s", "vehicle.max_power=20 kW", steps]) {
        near(run.summary.duration_s, 20.0, 0.02);
        for sample in &run.samples {
            near(sample.speed_m_s, (100.0 + 2.0 * 20e3 * sample.time_s / MASS).sqrt(), 0.02);
        }
        assert!(!warns(&run, WarningKind::PowerLimited));
    }
}

#[test]
fn a_weak_engine_crawls_up_a_climb_however_long() {
    let climb = [[0.0, 20.0, 10.0], [500.0, 20.0, 10.0]];
    for power in [10e3, 500.0] {
        for run in runs_on(&climb, &[AS_ROUTE, &format!("vehicle.max_power={power} W")]) {
            assert_eq!(run.summary.finding, None);
            near(final_speed(&run), power / pull(10.0), 2e-3 * power / pull(10.0));
            near(run.summary.distance_m, 10_000.0, 1e-3);
            assert!(warns(&run, WarningKind::PowerLimited));
        }
    }
}

#[test]
fn a_vehicle_that_falls_behind_a_trace_catches_up() {
    let rows: Vec<_> = (0..=60).map(|second| [f64::from(second), f64::from((10 + 4 * second).min(30)), 0.0]).collect();
    for run in runs_on(&rows, &["vehicle.max_power=20 kW"]) {
        let halfway = run.samples.iter().find(|sample| sample.time_s >= 10.0).unwrap();
        near(halfway.speed_m_s, (100.0 + 40.0 * halfway.time_s).sqrt(), 0.02);
        near(final_speed(&run), 30.0, 1e-6);
        assert!(warns(&run, WarningKind::PowerLimited) && run.stops.is_empty());
    }
}

#[test]
fn a_retarder_falls_away_along_its_curve() {
    // It takes ∫P dv/a: the area under the curve, 50 + 200 kW·m/s, over 2 m/s².
    let curve = "[['5 m/s', '0 kW'], ['15 m/s', '10 kW'], ['30 m/s', '16.666667 kW']]";
    for key in ["retarder_power", "engine_braking"] {
        for run in plain_runs(&[STOP, &format!("vehicle.{key}={curve}")]) {
            absorbs(&run, kinetic(30.0) - 250e3 / 2.0);
        }
    }
}

#[test]
fn regeneration_keeps_to_each_of_its_limits() {
    // The stop takes 2000 N over 225 m.
    let cases: [(&[&str], f64); 3] = [
        // Above 10 m/s, for 10 s, the motor gives 20 kW.
        (&["regeneration.max_power=20 kW"], kinetic(30.0) - kinetic(10.0) - 20e3 * 10.0),
        (&["regeneration.max_torque=150 N*m"], (2000.0 - 150.0 / 0.3) * 225.0),
        // The friction force is 2000 N below 5 m/s, and falls evenly to nothing at 10 m/s.
        (
            &["regeneration.max_torque=600 N*m", "regeneration.low_speed=10 m/s"],
            kinetic(5.0) + MASS * ((100.0 - 25.0) - (1000.0 - 125.0) / 15.0),
        ),
    ];
    for (limits, heat) in cases {
        for run in
            plain_runs(&[&[STOP, "regeneration.max_power=1 MW", "regeneration.low_speed=0 m/s"], limits].concat())
        {
            absorbs(&run, heat);
            assert_eq!(run.summary.final_charge, None);
        }
    }
}

const BATTERY: [&str; 4] = [
    "regeneration.max_power=100 kW",
    "regeneration.capacity=1 MJ",
    "regeneration.efficiency=0.8",
    "cycle.start_speed=20 m/s",
];

#[test]
fn the_brakes_take_over_when_the_battery_fills() {
    let room = 0.6e6 / 0.8;
    for run in runs_on(&DESCENT, &[&BATTERY[..], &[AS_ROUTE, "regeneration.start_charge=0.4"]].concat()) {
        near(run.stops[0].start_s, room / (pull(10.0) * 20.0), 1e-3);
        absorbs(&run, pull(10.0) * 2000.0 - room);
        assert_eq!(run.summary.final_charge, Some(1.0));
        assert!(warns(&run, WarningKind::BatteryFull));
    }
}

#[test]
fn a_battery_starts_full_and_then_takes_nothing() {
    for run in runs_on(&DESCENT, &[&BATTERY[..], &[AS_ROUTE]].concat()) {
        absorbs(&run, pull(10.0) * 2000.0);
        assert!(warns(&run, WarningKind::BatteryFull));
    }
}

#[test]
fn a_climb_makes_room_in_the_battery_for_the_descent() {
    // 2000 m would take more than the battery holds, and an empty one does not stop the vehicle.
    for (climb, drained) in [(400.0, pull(10.0) * 400.0 / 0.8), (2000.0, 1e6)] {
        let up = format!("{{ hold = '{climb} m', grade = '10 %' }}");
        for run in plain_runs(&[&BATTERY[..], &[&format!("cycle.steps=[{up}]")]].concat()) {
            near(run.summary.final_charge.unwrap(), 1.0 - drained / 1e6, 1e-5);
        }
        let steps = format!("cycle.steps=[{up}, {{ hold = '2000 m', grade = '-10 %' }}]");
        for run in plain_runs(&[&BATTERY[..], &[&steps]].concat()) {
            absorbs(&run, pull(10.0) * 2000.0 - drained / 0.8);
        }
    }
}

#[test]
fn air_thins_as_in_the_standard_atmosphere() {
    // The 1976 standard atmosphere, by geopotential height: m, °C and kg/m³.
    for (altitude, celsius, density) in [(0, 15.0, 1.2250), (2000, 2.0, 1.0065), (5000, -17.5, 0.7361)] {
        let air = [format!("environment.altitude={altitude} m"), format!("environment.temperature={celsius} degC")];
        for run in runs_on(&DESCENT, &["vehicle.drag_area=2 m^2", &air[0], &air[1]]) {
            let drag = pull(10.0) - 2.0 * run.summary.axles[0].energy_j / 2000.0;
            near(drag / 400.0, density, 2e-4);
        }
    }
}
