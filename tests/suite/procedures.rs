//! The standard tests, and the steps and criteria that they are written in.

mod each_criterion;

use brakesim::{Criterion, Run, Solver, Stop, Summary, Verdict};

use crate::harness::{Desk, SOLVERS, error_bound, near, plain_runs, scenario};

const KMH: f64 = 1.0 / 3.6;
const MPH: f64 = 0.44704;
const FOOT: f64 = 0.3048;
const MILE: f64 = 1609.344;

/// `plain.toml` with a pedal, cooling and a lining that no heat fails, so that only criteria can.
const CAR: [&str; 8] = [
    "pedal={ ratio = 4, boost = 3, master_diameter = '20 mm', max_force = '700 N' }",
    "axles.front.brake.piston_diameter=40 mm",
    "axles.front.cooling.coefficient=60 W/(m^2*K)",
    "limits.lining_temperature=1400 degC",
    "axles.front.rotor.max_temperature=1400 degC",
    "vehicle.max_power=100 kW",
    "cycle.start_speed=",
    "cycle.steps=",
];
/// The car's deceleration for each newton on the pedal: two brakes of 4.8 N·m/N, at 0.3 m, on 1000 kg.
const PER_NEWTON: f64 = 2.0 * 4.8 / 0.3 / 1000.0;
const DYNAMOMETER: &str = "../../scenarios/machines/dynamometer.toml";

fn car(settings: &[&str], solver: Solver) -> Run {
    scenario("plain.toml", &[&CAR, settings].concat()).run(solver).unwrap()
}

fn tested(id: &str, settings: &[&str]) -> Run {
    let procedure = format!("cycle.procedure={id}");
    let run = match id {
        _ if id.starts_with("fmvss121") => {
            let cycle = format!("cycle={{ procedure = '{id}' }}");
            scenario(DYNAMOMETER, &[&[&*cycle], settings].concat()).run(Solver::Fast).unwrap()
        }
        _ => car(&[&[&*procedure], settings].concat(), Solver::Fast),
    };
    assert_eq!(run.summary.finding, None, "{id}");
    run
}

fn ids(desk: &Desk) -> Vec<String> {
    let list = desk.json(&["list", "procedures"]);
    list["procedures"].as_array().unwrap().iter().map(|each| each["id"].as_str().unwrap().to_owned()).collect()
}

/// Asserts runs of like stops: how many, from and to which speed in `unit`.
#[track_caller]
fn has_stops(run: &Run, unit: f64, groups: &[(usize, f64, f64)]) {
    let wanted: Vec<_> = groups.iter().flat_map(|&(count, from, to)| vec![(from, to); count]).collect();
    assert_eq!(run.stops.len(), wanted.len());
    for (stop, (from, to)) in run.stops.iter().zip(wanted) {
        near(stop.start_speed_m_s / unit, from, 1e-6);
        near(stop.end_speed_m_s / unit, to, 1e-6);
    }
}

#[track_caller]
fn every_seconds(stops: &[Stop], period: f64) {
    stops.windows(2).for_each(|pair| near(pair[1].start_s - pair[0].start_s, period, 1e-6));
}

/// Where the vehicle was at a time, between samples.
fn place(run: &Run, time: f64) -> f64 {
    let before = run.samples.iter().rfind(|sample| sample.time_s <= time + 1e-9).unwrap();
    before.distance_m + before.speed_m_s * (time - before.time_s)
}

#[track_caller]
fn every_metres(run: &Run, stops: &[Stop], period: f64) {
    stops.windows(2).for_each(|pair| near(place(run, pair[1].start_s) - place(run, pair[0].start_s), period, 0.5));
}

#[track_caller]
fn at_rate(stops: &[Stop], rate: f64) {
    stops.iter().for_each(|stop| near((stop.start_speed_m_s - stop.end_speed_m_s) / stop.duration_s, rate, 1e-3));
}

fn end(stop: &Stop) -> f64 {
    stop.start_s + stop.duration_s
}

#[track_caller]
fn criterion<'a>(summary: &'a Summary, name: &str) -> &'a Criterion {
    summary.criteria.iter().find(|criterion| criterion.name == name).expect(name)
}

/// What must stand beside the procedure under `[cycle]`.
fn beside(id: &str) -> &'static str {
    if id.starts_with("far25") { "start_speed = '30 m/s'" } else { "" }
}

fn failed(summary: &Summary) -> Vec<&str> {
    summary.criteria.iter().filter(|criterion| !criterion.pass).map(|criterion| &*criterion.name).collect()
}

#[test]
fn the_car_tests_have_their_sequence() {
    for (id, hot) in [("fmvss135", 2), ("un-r13h", 1)] {
        let run = tested(id, &[]);
        let groups = [(1, 100.0, 0.0), (15, 120.0, 60.0), (hot, 100.0, 0.0), (4, 50.0, 0.0), (hot, 100.0, 0.0)];
        has_stops(&run, KMH, &groups);
        let (snubs, cooling) = (&run.stops[1..16], &run.stops[16 + hot..]);
        every_seconds(snubs, 45.0);
        at_rate(snubs, 3.0);
        near(snubs[0].axles[0].start_lining_c, 60.0, 0.5);
        // At once: ½m·Δ(v²)/P is 2.5 s, and the tyres make it a little longer.
        near(run.stops[16].start_s - end(&snubs[14]), 2.5, 0.3);
        at_rate(&cooling[..4], 3.0);
        every_metres(&run, &cooling[..5], 1500.0);
        near(run.summary.criteria.iter().find(|each| each.unit == "m").unwrap().limit, 70.0, 1e-3);
    }
}

#[test]
fn top_speed_lowers_the_snubs_and_power_delays_the_hot_stop() {
    let run = tested("fmvss135", &["vehicle.top_speed=130 km/h", "vehicle.max_power=20 kW"]);
    near(run.stops[1].start_speed_m_s, 104.0 * KMH, 1e-6);
    let gain = 0.5 * 1000.0 * ((100.0 * KMH).powi(2) - (52.0 * KMH).powi(2));
    near(run.stops[16].start_s - end(&run.stops[15]), gain / 20e3, 0.02);
}

#[test]
fn a_slow_vehicle_has_the_speeds_of_its_test() {
    for (top, speed) in [(100.0, 100.0), (99.0, 95.0), (98.0, 90.0), (48.0, 40.0)] {
        let run = tested("fmvss135", &[&format!("vehicle.top_speed={top} km/h")]);
        let (snubs, cooling) = ((15, 0.8 * top, 0.4 * top), (4, f64::min(speed, 50.0), 0.0));
        has_stops(&run, KMH, &[(1, speed, 0.0), snubs, (2, speed, 0.0), cooling, (2, speed, 0.0)]);
        near(criterion(&run.summary, "Cold stop, distance").limit, 0.1 * speed + 0.006 * speed * speed, 1e-3);
    }
    let run = tested("fmvss122", &["vehicle.top_speed=60 km/h"]);
    has_stops(&run, KMH, &[(1, 54.0, 0.0), (10, 42.0, 0.0), (1, 54.0, 0.0)]);
}

#[test]
fn fmvss105_snubs_a_vehicle_over_10000_lb() {
    let weighing = |mass| tested("fmvss105", &[mass, "pedal.boost=12", "axles.front.rotor.mass=30 kg"]);
    let says = |run: &Run| run.summary.warnings.iter().any(|each| each.message.contains("to fmvss105-heavy"));
    let (light, run) = (weighing("vehicle.mass=10000 lb"), weighing("vehicle.mass=10001 lb"));
    assert!(light.stops.len() == 41 && !says(&light) && says(&run));
    has_stops(&run, MPH, &[(46, 40.0, 20.0)]);
    at_rate(&run.stops, 10.0 * FOOT);
    for (fade, recovery) in [(3..13, 13..18), (21..41, 41..46)] {
        let (fade, recovery) = (&run.stops[fade], &run.stops[recovery]);
        near(fade[0].axles[0].start_lining_c, 60.0, 5.5);
        every_seconds(fade, 30.0);
        near(place(&run, recovery[0].start_s) - place(&run, end(&fade[fade.len() - 1])), 1.5 * MILE, 0.5);
        every_metres(&run, recovery, 1.5 * MILE);
    }
}

#[test]
fn an_aircraft_stops_from_the_speed_that_it_is_given_and_stands() {
    let desk = Desk::new();
    for id in ["far25-rejected-takeoff", "far25-landing"] {
        for speed in [70.0, 50.0] {
            let run = tested(id, &[&format!("cycle.start_speed={speed} m/s")]);
            has_stops(&run, 1.0, &[(1, speed, 0.0)]);
            near(run.summary.duration_s, speed / (0.9 * 9.80665) + 300.0, 1e-3);
            near(run.summary.axles[0].energy_j, 250.0 * speed * speed, 10.0);
        }
        desk.write("test.toml", format!("extends = 'plain.toml'\ncycle.procedure = '{id}'"));
        desk.brakesim(&["check", "test.toml"]).refuses(&["cycle.start_speed", id]);
    }
}

#[test]
fn type1_holds_its_speed_for_ten_seconds_even_past_the_period() {
    // A snub of 60 km/h at 3 m/s², and ½m·Δ(v²)/P back up.
    let run = tested("un-r13-type1-n1", &["vehicle.max_power=10 kW"]);
    let period = 20.0 * KMH + 500.0 * ((120.0 * KMH).powi(2) - (60.0 * KMH).powi(2)) / 10e3 + 10.0;
    near(run.stops[15].start_s - run.stops[1].start_s, 14.0 * period, 0.1);
}

#[test]
fn one_axle_on_the_grip_of_all_can_only_fail() {
    let rear = "axles.rear={ brake = { kind = 'disc', outer_diameter = '300 mm', inner_diameter = '200 mm', \
                piston_diameter = '40 mm' }, rotor = { mass = '8 kg' } }";
    let desk = Desk::new();
    let (key, value) = rear.split_once('=').unwrap();
    desk.write("two.toml", format!("extends = 'plain.toml'\n{key} = {value}\ncycle.procedure = 'fmvss122'"));
    let check = |settings: &[&str]| {
        let settings = CAR.iter().chain(settings).flat_map(|each| ["--set", each]);
        desk.brakesim(&["check", "two.toml"].into_iter().chain(settings).collect::<Vec<_>>()).out
    };
    let text = check(&[]);
    assert!(text.starts_with("INCOMPLETE") && text.contains("vehicle.wheelbase"), "{text}");
    assert!(check(&["pedal.boost=1"]).starts_with("FAIL"));
    let text = check(&["vehicle.wheelbase=1.4 m", "vehicle.cg_height=0.6 m", "axles.*.load=0.5"]);
    assert!(text.starts_with("PASS"), "{text}");
}

#[test]
fn a_stop_that_lives_on_the_allowance_for_a_response_needs_one() {
    // 385.8/(9.807·adhesion) is 59.6, 60.5 and 71.5 m, and the limit is 60 m with an allowance of 10 m.
    for (adhesion, response, verdict) in [
        (0.66, "", Verdict::Pass),
        (0.65, "", Verdict::Incomplete),
        (0.65, "0 s", Verdict::Pass),
        (0.65, "0.4 s", Verdict::Fail),
        (0.55, "", Verdict::Fail),
    ] {
        let settings = [format!("environment.adhesion={adhesion}"), format!("vehicle.brake_response_time={response}")];
        let summary = tested("fmvss135", &[&settings[0], &settings[1]]).summary;
        assert_eq!(summary.verdict, verdict, "{settings:?}");
        if verdict == Verdict::Incomplete {
            assert_eq!(summary.not_judged, ["Cold stop, distance"]);
            assert!(summary.reason.unwrap().contains("vehicle.brake_response_time"));
        }
    }
}

#[test]
fn a_criterion_that_is_named_must_exist_and_a_block_left_out_keeps_the_speed() {
    let desk = Desk::new();
    let stop = "{ name = 'a', brake_to = '0 m/s', deceleration = '1 m/s^2' }";
    for (steps, more, words) in [
        (stop.to_owned(), ", among = 'c'", ["among", "above this one"]),
        (stop.to_owned(), ", or = '3 N'", ["or", "does not fit"]),
        (format!("{{ unless = 'd', steps = [{stop}] }}"), "", ["unless", "no such criterion"]),
        (format!("{{ unless = 'c', steps = [{stop}] }}"), "", ["unless", "another speed"]),
    ] {
        let criteria =
            format!("criteria = [{{ name = 'c', step = 'a', measure = 'distance', at_most = '1 m'{more} }}]");
        let cycle = format!("[cycle]\nstart_speed = '9 m/s'\nsteps = [{steps}]\n{criteria}");
        desk.write("test.toml", format!("extends = 'plain.toml'\n{cycle}"));
        desk.brakesim(&["check", "test.toml"]).refuses(&words);
    }
}

#[test]
fn fmvss105_has_its_sequence() {
    let run = tested("fmvss105", &[]);
    has_stops(&run, MPH, &[(3, 30.0, 0.0), (10, 60.0, 0.0), (8, 30.0, 0.0), (15, 60.0, 0.0), (5, 30.0, 0.0)]);
    for (fade, recovery) in [(3..13, 13..18), (21..36, 36..41)] {
        let (fade, recovery) = (&run.stops[fade], &run.stops[recovery]);
        near(fade[0].axles[0].start_lining_c, 60.0, 5.5);
        at_rate(fade, 15.0 * FOOT);
        every_metres(&run, fade, 0.4 * MILE);
        at_rate(recovery, 10.0 * FOOT);
        every_metres(&run, recovery, MILE);
    }
}

#[test]
fn fmvss121_has_its_sequence() {
    let run = tested("fmvss121", &[]);
    has_stops(&run, MPH, &[(10, 50.0, 15.0), (1, 20.0, 0.0), (20, 30.0, 0.0)]);
    for (stops, period, rate) in [(0..10, 72.0, 9.0), (10..11, 0.0, 14.0), (11..31, 60.0, 12.0)] {
        every_seconds(&run.stops[stops.clone()], period);
        at_rate(&run.stops[stops], rate * FOOT);
    }
    near(run.stops[10].start_s - end(&run.stops[9]), 60.0, 1e-6);
    near(run.stops[11].start_s - end(&run.stops[10]), 120.0, 1e-6);
}

#[test]
fn fmvss122_has_its_sequence_on_one_brake() {
    for (id, speed, idle) in [("fmvss122", 100.0, 1), ("fmvss122-rear", 80.0, 0)] {
        let run = tested(id, &[]);
        has_stops(&run, KMH, &[(1, 60.0, 0.0), (10, speed, 0.0), (1, 60.0, 0.0)]);
        at_rate(&run.stops[1..11], 3.25);
        every_metres(&run, &run.stops[1..11], 1000.0);
        near(criterion(&run.summary, "Hot stop, distance").limit, 1.67 * run.stops[0].distance_m - 0.067 * 60.0, 1e-6);
        let van = scenario("van-layered.toml", &[&format!("cycle={{ procedure = '{id}' }}")]);
        let axles = van.simulate(Solver::Fast).unwrap().axles;
        assert!(axles[idle].energy_j == 0.0 && axles[1 - idle].energy_j > 0.0, "{id}");
    }
}

#[test]
fn type1_has_a_sequence_for_each_category() {
    for (category, stop, snub, count, period) in [
        ("m2", 60.0, 100.0, 15, 55.0),
        ("n1", 80.0, 120.0, 15, 55.0),
        ("m3", 60.0, 60.0, 20, 60.0),
        ("n2", 60.0, 60.0, 20, 60.0),
        ("n3", 60.0, 60.0, 20, 60.0),
    ] {
        let fades = "axles.front.lining.friction=[['150 degC', 0.4], ['400 degC', 0.35]]";
        let run = tested(&format!("un-r13-type1-{category}"), &[fades]);
        has_stops(&run, KMH, &[(1, stop, 0.0), (count, snub, snub / 2.0), (1, stop, 0.0)]);
        every_seconds(&run.stops[1..=count], period);
        at_rate(&run.stops[1..2], 3.0);
        // The force is held, so fade lengthens the snubs.
        assert!(run.stops[count].duration_s > run.stops[1].duration_s);
        near(run.stops[count].peak_pedal_force_n.unwrap(), run.stops[2].peak_pedal_force_n.unwrap(), 1e-9);
    }
    for (mass, category, stops) in [("3500 kg", "n1", 17), ("3501 kg", "n2", 22), ("12.1 t", "n3", 22)] {
        let summary = tested("un-r13-type1", &[&format!("vehicle.mass={mass}"), "pedal.boost=12"]).summary;
        assert_eq!(summary.stops, stops);
        assert!(summary.warnings.iter().any(|each| each.message.contains(&format!("to un-r13-type1-{category}"))));
    }
}

#[test]
fn the_descents_make_the_heat_of_their_height() {
    for (id, speed, length, grade, stops) in [
        ("un-r13-type1-trailer", 40.0, 1700.0, 0.07_f64, &[(2, 40.0, 0.0)][..]),
        ("un-r13-type2", 30.0, 6000.0, 0.06, &[(1, 60.0, 0.0)]),
        ("rail-drag", 70.0, 40e3, 0.021, &[]),
    ] {
        let run = tested(id, &[]);
        has_stops(&run, KMH, stops);
        let force = 1000.0 * 9.80665 * grade.atan().sin() / 2.0;
        let in_stops: f64 = run.stops.iter().map(|stop| stop.axles[0].energy_j).sum();
        near((run.summary.axles[0].energy_j - in_stops) / force, length, 0.5);
        let steady = |power: f64| (power / (force * speed * KMH) - 1.0).abs() < 1e-4;
        assert!(run.samples.iter().any(|sample| steady(sample.axles[0].power_w)), "{id}");
    }
    let heat = |settings| tested("un-r13-type2", settings).summary.axles[0].energy_j;
    near(heat(&[]) - heat(&["vehicle.retarder_power=2 kW"]), 2000.0 * 720.0 / 2.0, 100.0);
}

#[test]
fn ams_makes_ten_full_stops_without_a_pause() {
    let run = tested("ams", &["vehicle.max_power=1000 kW"]);
    has_stops(&run, KMH, &[(10, 100.0, 0.0)]);
    let grip = 0.9 * 9.80665;
    at_rate(&run.stops, grip);
    // Full acceleration has half the grip.
    near(run.stops[9].start_s - run.stops[8].start_s, 3.0 * 100.0 * KMH / grip, 1e-3);
}

#[test]
fn each_test_passes_a_steady_lining_and_fails_one_that_fades() {
    for id in ids(&Desk::new()).iter().filter(|id| !["ams", "rail-drag"].contains(&id.as_str())) {
        let (steady, fading): (&[&str], _) = match id.as_str() {
            _ if id.starts_with("far25") => {
                (&["cycle.start_speed=80 m/s"], "axles.front.lining.friction=[['100 degC', 0.4], ['140 degC', 0.02]]")
            }
            _ if id.starts_with("fmvss121") => (
                &["lining.friction=0.4", "lining.continuous_temperature=1400 degC"],
                "lining.friction=[['110 degC', 0.4], ['200 degC', 0.1]]",
            ),
            "fmvss105-heavy" => (&[], "axles.front.lining.friction=[['140 degC', 0.4], ['180 degC', 0.04]]"),
            "un-r13-type2"
            | "un-r13-type2-m3"
            | "un-r13-type1-trailer"
            | "un-r13-type1-m3"
            | "un-r13-type1-n2"
            | "un-r13-type1-n3" => {
                (&["vehicle.mass=2000 kg"], "axles.front.lining.friction=[['200 degC', 0.4], ['240 degC', 0.04]]")
            }
            _ => (&[], "axles.front.lining.friction=[['200 degC', 0.4], ['240 degC', 0.04]]"),
        };
        let good = tested(id, steady).summary;
        assert!(good.verdict == Verdict::Pass && good.not_judged.is_empty(), "{id}: {:?}", good.criteria);
        assert!(good.criteria.iter().any(|criterion| criterion.paragraph.is_some()), "{id}");
        let bad = tested(id, &[steady, &[fading]].concat()).summary;
        let cold = |name: &&str| name.starts_with("Cold") || name.starts_with("Baseline 1");
        assert!(bad.verdict == Verdict::Fail && bad.margin_k() > 0.0, "{id}: {:?}", bad.criteria);
        assert!(!failed(&bad).is_empty() && !failed(&bad).iter().any(cold), "{id}: {:?}", failed(&bad));
    }
}

#[test]
fn a_slow_response_is_no_failure_to_hold_a_rate() {
    let summary = tested("fmvss105", &["vehicle.brake_response_time=0.4 s"]).summary;
    assert_eq!(failed(&summary), [""; 0]);
}

#[test]
fn both_solvers_agree_on_a_procedure() {
    let [fast, reference] =
        SOLVERS.map(|solver| scenario("../../scenarios/fmvss135.toml", &[]).simulate(solver).unwrap());
    near(fast.peak_lining_c(), reference.peak_lining_c(), error_bound(reference.peak_lining_c()));
    assert!(fast.criteria.len() >= 5 && fast.verdict == reference.verdict);
    fast.criteria.iter().zip(&reference.criteria).for_each(|(a, b)| near(a.value, b.value, 0.005 * b.value));
}

#[test]
fn a_printed_procedure_gives_the_result_of_its_name_on_a_vehicle_without_a_pedal() {
    let desk = Desk::new();
    for id in ids(&desk) {
        assert!(include_str!("../../docs/procedures.md").contains(&format!("`{id}`")), "{id}");
        let check = |cycle: &str| {
            desk.write("test.toml", format!("extends = 'van-layered.toml'\n{cycle}"));
            desk.json(&["check", "test.toml"])
        };
        let named = check(&format!("[cycle]\nprocedure = '{id}'\n{}", beside(&id)));
        assert!(named["finding"].is_null() && named["warnings"].to_string().contains("no certification"), "{id}");
        let printed = desk.brakesim(&["new", "--procedure", &id]);
        if id == "un-r13-type1" {
            printed.refuses(&["category", "-n1"])
        } else {
            assert_eq!(check(&printed.out.replace("[cycle]\n", &format!("[cycle]\n{}\n", beside(&id)))), named)
        }
    }
}

#[test]
fn what_needs_a_pedal_is_no_clean_pass_without_one() {
    let desk = Desk::new();
    let base = "extends = 'plain.toml'\naxles.front.rotor.max_temperature = '1400 degC'\n\
                axles.front.cooling.coefficient = '60 W/(m^2*K)'\nlimits.lining_temperature = '1400 degC'";
    for id in ids(&desk).iter().filter(|id| !["ams", "rail-drag"].contains(&id.as_str())) {
        desk.write("test.toml", format!("{base}\n[cycle]\nprocedure = '{id}'\n{}", beside(id)));
        let text = desk.brakesim(&["check", "test.toml"]).out;
        assert!(text.starts_with("INCOMPLETE") && text.contains("Not judged"), "{id}: {text}");
    }
    // No pedal could make up for the tyres.
    desk.write("test.toml", format!("{base}\ncycle.procedure = 'fmvss135'\nenvironment.adhesion = 0.4"));
    assert!(desk.brakesim(&["check", "test.toml"]).out.contains("Not met: Cold stop, distance"));
}

#[test]
fn new_writes_a_file_and_never_overwrites() {
    let desk = Desk::new();
    assert_eq!(desk.brakesim(&["new", "--procedure", "ams", "ours.toml"]).code, 0);
    desk.brakesim(&["new", "--procedure", "fmvss135", "ours.toml"]).refuses(&["ours.toml", "exists"]);
    assert_eq!(desk.read("ours.toml"), desk.brakesim(&["new", "--procedure", "AMS"]).out);
    desk.brakesim(&["new", "--procedure", "fmvs135"]).refuses(&["\"fmvss135\""]);
}

#[test]
fn procedures_sweep() {
    let desk = Desk::new();
    let sweep = "[sweep]\n'cycle.procedure' = ['fmvss135', 'un-r13-type1']\n'vehicle.mass' = ['1900 kg', '4 t']";
    desk.write("test.toml", format!("extends = 'van-layered.toml'\ncycle.procedure = 'ams'\n{sweep}"));
    let reply = desk.brakesim(&["sweep", "test.toml", "--out", "out"]);
    assert!(reply.out.starts_with("0 of 4 cases pass"), "{reply:?}");
    let peaks = desk.column("out/sweep.csv", "peak_lining_c");
    let cases =
        [("fmvss135", "1900 kg"), ("fmvss135", "4 t"), ("un-r13-type1-n1", "1900 kg"), ("un-r13-type1-n2", "4 t")];
    for (i, (id, mass)) in cases.into_iter().enumerate() {
        let settings = [&*format!("cycle={{ procedure = '{id}' }}"), &format!("vehicle.mass={mass}")];
        let alone = scenario("van-layered.toml", &settings).simulate(Solver::Fast).unwrap();
        near(peaks[i].parse().unwrap(), alone.peak_lining_c(), 1e-3);
    }
}

fn steps_on_car(steps: &str, criteria: &str) -> [Run; 2] {
    let cycle = format!("cycle={{ start_speed = '30 m/s', steps = [{steps}], criteria = [{criteria}] }}");
    SOLVERS.map(|solver| car(&[&cycle, "vehicle.brake_response_time=0 s"], solver))
}

#[test]
fn mfdd_runs_from_80_to_10_percent_of_the_speed() {
    // Drag k·v² beside a constant a gives s = ln((a + k·v₁²)/(a + k·v₂²))/(2k).
    let (a, k) = (100.0 * PER_NEWTON, 0.5 * 1.2 * 5.0 / 1000.0);
    let distance = ((a + k * 24.0 * 24.0) / (a + k * 3.0 * 3.0)).ln() / (2.0 * k);
    let cycle = "cycle={ start_speed = '30 m/s', steps = [{ name = 'a', brake_to = '0 m/s', pedal_force = '100 N' }], \
                 criteria = [{ name = 'c', step = 'a', measure = 'deceleration', at_least = '1 g' }] }";
    for solver in SOLVERS {
        let run = car(&[cycle, "vehicle.drag_area=5 m^2", "environment.air_density=1.2 kg/m^3"], solver);
        near(run.summary.criteria[0].value, (24.0 * 24.0 - 3.0 * 3.0) / (2.0 * distance), 2e-3);
    }
}

#[test]
fn naming_a_stop_does_not_change_it() {
    // With a lag τ, s = v²/(2a) + v·τ − a·τ²/2.
    let steps = "cycle.steps=[{ name = 'a', brake_to = '0 m/s', deceleration = '5 m/s^2' }]";
    for run in plain_runs(&[steps, "vehicle.brake_response_time=0.3 s"]) {
        near(run.summary.first_stop_m, 90.0 + 9.0 - 0.225, 0.05);
    }
}

#[test]
fn a_cap_limits_a_deceleration_and_effort_of_repeats_one() {
    let again = "{ accelerate_to = 'start', acceleration = '2 m/s^2' }";
    let steps = [
        "{ name = 'a', brake_to = '0 m/s', deceleration = '4 m/s^2', pedal_force = '200 N' }",
        "{ name = 'b', brake_to = '0 m/s', deceleration = '4 m/s^2', pedal_force = '100 N' }",
        "{ brake_to = '0 m/s', effort_of = 'a' }",
        "{ brake_to = '0 m/s', deceleration = 'max', effort_of = 'b' }",
    ];
    let criteria = "{ name = 'c', step = 'a, b', measure = 'held-deceleration', at_least = '4 m/s^2' }";
    for run in steps_on_car(&steps.join(&format!(", {again}, ")), criteria) {
        for (stop, rate) in run.stops.iter().zip([4.0, 100.0 * PER_NEWTON].repeat(2)) {
            near(stop.distance_m, 450.0 / rate, 0.01);
        }
        near(run.summary.criteria[0].value, 100.0 * PER_NEWTON, 1e-4);
    }
}

#[test]
fn a_period_may_be_a_distance() {
    // 90 m in 6 s, 150 m in 10 s, and the other 360 m in 12 s.
    let block = "{ repeat = 3, period = '600 m', steps = [{ brake_to = '0 m/s', deceleration = '5 m/s^2' }, \
                 { accelerate_to = 'start', acceleration = '3 m/s^2' }] }";
    for run in plain_runs(&[&format!("cycle.steps=[{block}]")]) {
        near(run.summary.distance_m, 1800.0, 1e-3);
        near(run.summary.duration_s, 3.0 * 28.0, 1e-3);
    }
}

#[test]
fn cool_to_waits_for_the_exponential() {
    // hA = 10 W/K on 4 kJ/K.
    let cooled = ["model.thermal=lumped", "axles.front.cooling.coefficient=50 W/(m^2*K)"];
    let cycle = ["cycle.start_temperature=320 degC", "cycle.steps=[{ cool_to = '120 degC' }]"];
    for run in plain_runs(&[cooled, cycle].concat()) {
        near(run.summary.duration_s, 400.0 * 3_f64.ln(), 1.0);
    }
}

#[test]
fn each_form_of_limit_has_its_value() {
    // From 30 m/s, `a` takes 90 m and the two of `b` take 150 m and 112.5 m.
    let stops = [("a", 5), ("b", 3), ("b", 4)].map(|(name, rate)| {
        format!(
            "{{ name = '{name}', brake_to = '0 m/s', deceleration = '{rate} m/s^2' }}, \
             {{ accelerate_to = 'start', acceleration = '2 m/s^2' }}"
        )
    });
    let pressure = 5.0 / PER_NEWTON * 12.0 / (std::f64::consts::PI * 1e-4);
    let forms = [
        ("b", "distance", "at_most = '120 m'", 150.0, 120.0, false),
        ("b", "distance", "at_most = '120 m', which = 'best'", 112.5, 120.0, true),
        ("b", "distance", "at_least = '120 m', which = 'first'", 150.0, 120.0, true),
        ("b", "distance", "at_least = '120 m', which = 'last'", 112.5, 120.0, false),
        ("b", "deceleration", "at_least = '70 %', of = 'a'", 3.0, 3.5, false),
        ("a", "distance", "at_most = '10 m', of = 'b'", 90.0, 141.25, true),
        ("a", "distance", "at_most = '1 m', reaction_time = '0.5 s', mean_deceleration = '6 m/s^2'", 90.0, 91.0, true),
        ("a", "distance", "at_most = '-50 m', or = '60 %', of = 'b'", 90.0, 81.25, false),
        ("a", "pedal-force", "at_most = '150 N'", 5.0 / PER_NEWTON, 150.0, false),
        ("a", "line-pressure", "at_most = '100 bar'", pressure, 1e7, true),
        ("a", "power", "at_most = '40 kW'", 225e3 / 6.0, 40e3, true),
    ];
    let criteria = forms
        .map(|(step, measure, limit, ..)| format!("{{ name = 'c', step = '{step}', measure = '{measure}', {limit} }}"));
    for run in steps_on_car(&stops.join(", "), &criteria.join(", ")) {
        assert_eq!(run.summary.verdict, Verdict::Fail);
        for (i, (_, _, form, value, limit, pass)) in forms.into_iter().enumerate() {
            let criterion = &run.summary.criteria[i];
            near(criterion.value, value, 1e-4 * value);
            near(criterion.limit, limit, 1e-4 * limit);
            assert_eq!(criterion.pass, pass, "{form}");
        }
    }
}
