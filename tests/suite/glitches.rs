//! Faults in a log's values: held and rounded speeds, impossible rows, lost fixes, gaps and wrong units.

use serde_json::Value;

use crate::harness::{Desk, near, scenario};

const METRES_A_DEGREE: f64 = 111_195.08;
const HEADING: &str = "time (s),speed (m/s)\n";

/// Seeded, from 0 to 1.
fn uniform(mut seed: u64) -> impl FnMut() -> f64 {
    move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 11) as f64 / (1_u64 << 53) as f64
    }
}

fn desk(text: &str) -> Desk {
    let desk = Desk::new();
    desk.write("log", text);
    desk
}

fn read(text: &str, flags: &[&str]) -> Value {
    desk(text).json(&[&["cycle", "log"], flags].concat())
}

#[track_caller]
fn refuses(text: &str, words: &[&str]) {
    desk(text).brakesim(&["cycle", "log", "--json"]).refuses(words);
}

#[track_caller]
fn has(json: &Value, key: &str, wanted: f64, tolerance: f64) {
    near(json[key].as_f64().unwrap_or_else(|| panic!("{key}: {json}")), wanted, tolerance);
}

#[track_caller]
fn warns(json: &Value, words: &str) {
    assert!(json["warnings"].to_string().contains(words), "wanted {words}: {json}");
}

/// Rows from 0 to `last`.
fn table(heading: &str, last: u32, row: impl Fn(f64) -> String) -> String {
    (0..=last).map(|i| row(f64::from(i)) + "\n").fold(heading.to_owned(), |text, row| text + &row)
}

/// Times and speeds of a drive that gains speed, cruises, brakes and cruises, six times.
fn corners(random: &mut impl FnMut() -> f64) -> Vec<(f64, f64)> {
    let (mut corners, mut time, mut speed) = (vec![(0.0, 10.0)], 0.0, 10.0);
    for (least, rate) in [(25.0, 1.0), (3.0, 2.5)].repeat(6) {
        let next: f64 = least + 10.0 * random();
        time += (next - speed).abs() / (rate * (1.0 + random()));
        corners.push((time, next));
        (time, speed) = (time + 2.0 + 3.0 * random(), next);
        corners.push((time, speed));
    }
    corners
}

#[test]
fn held_rounded_and_uneven_speeds_keep_their_braking() {
    // Per kilogram, rolling and drag take 0.12 + 0.0003·v².
    let car =
        ["vehicle.rolling_resistance=0.012237", "vehicle.drag_area=0.5 m^2", "environment.air_density=1.2 kg/m^3"];
    let rates = [
        (1.0, 1.0),
        (4.0, 2.0),
        (2.0, 1.0),
        (5.0, 5.0),
        (10.0, 1.0),
        (10.0, 7.0),
        (25.0, 5.0),
        (100.0, 10.0),
        (100.0, 100.0),
    ];
    for (seed, (rate, updates)) in (1..).zip(rates) {
        for faults in 0..8 {
            let [uneven, rounded, noisy] = [1, 2, 4].map(|bit| f64::from(u8::from(faults & bit > 0)));
            let mut random = uniform(8 * seed + faults);
            let corners = corners(&mut random);
            // ∫ (deceleration − 0.12 − 0.0003·v²)·v dt, for 1000 kg
            let braked = |pair: &[(f64, f64)]| {
                let (from, to, rate) = (pair[0].1, pair[1].1, (pair[0].1 - pair[1].1) / (pair[1].0 - pair[0].0));
                let work = |v: f64| 1e3 * ((rate - 0.12) * v * v / 2.0 - 3e-4 * v.powi(4) / 4.0) / rate;
                if rate > 0.0 { work(from) - work(to) } else { 0.0 }
            };
            let wanted: f64 = corners.windows(2).map(braked).sum();
            let (mut text, mut time, mut due, mut shown) = (HEADING.to_owned(), 0.0, 0.0, 0.0);
            while let Some(pair) = corners.windows(2).find(|pair| time <= pair[1].0) {
                if time >= due - 1e-9 || rate == updates {
                    shown = pair[0].1 + (pair[1].1 - pair[0].1) * (time - pair[0].0) / (pair[1].0 - pair[0].0);
                    shown += noisy * 0.1 * ((0..12).map(|_| random()).sum::<f64>() - 6.0);
                    shown += rounded * ((shown * 3.6).round() / 3.6 - shown);
                    due += (1.0 + uneven * 0.5 * (random() - 0.5)) / updates;
                }
                text += &format!("{time:.5},{shown:.5}\n");
                time += (1.0 + uneven * (random() - 0.5)) / rate;
            }
            let desk = desk(&text);
            let trace = format!("cycle.trace={}", desk.path("log").display());
            let settings = [&["cycle.steps=", "cycle.start_speed=", &trace][..], &car].concat();
            let summary = scenario("plain.toml", &settings).simulate(brakesim::Solver::Fast).unwrap();
            println!("{rate} Hz, {updates} updates, faults {faults}: {} stops", summary.stops);
            near(2.0 * summary.axles[0].energy_j / wanted, 1.0, 0.03);
            // Six are true. Uneven rows see each update a little late, which is noise too.
            assert!(summary.stops <= if noisy + uneven > 0.0 { 30 } else { 12 });
        }
    }
}

#[test]
fn a_speed_held_for_two_rows_keeps_its_peaks() {
    let speed = |update: f64| [24.0, 26.0, 28.0, 30.0, 32.0, 28.0][update as usize % 6];
    let desk = desk(&table(HEADING, 121, |time| format!("{time},{}", speed(time / 2.0))));
    let trace = format!("cycle.trace={}", desk.path("log").display());
    let scenario = scenario("plain.toml", &["cycle.steps=", "cycle.start_speed=", &trace]);
    let summary = scenario.simulate(brakesim::Solver::Fast).unwrap();
    assert_eq!(summary.stops, 10);
    near(2.0 * summary.axles[0].energy_j / (10.0 * 500.0 * (32.0 * 32.0 - 24.0 * 24.0)), 1.0, 1e-3);
}

#[test]
fn a_staircase_keeps_its_distance_and_is_no_harder_than_the_stop() {
    let log = table(HEADING, 99, |i| format!("{},{}", i / 20.0, 20.0 - 3.0 * (i / 20.0).floor()));
    let json = read(&log, &[]);
    has(&json, "max_deceleration_m_s2", 3.0, 0.1);
    has(&json, "distance_m", 20.0 + 17.0 + 14.0 + 11.0 + 0.95 * 8.0, 0.1);
    has(&read(&log, &["--speed-noise", "0 km/h"]), "max_deceleration_m_s2", 60.0, 1e-6);
}

#[test]
fn a_log_too_slow_for_its_driving_says_so() {
    let speed = |time: f64| (15.0 + 4.0 * (time % 6.3)).min(15.0 + 8.0 * (6.3 - time % 6.3));
    warns(&read(&table(HEADING, 100, |time| format!("{time},{}", speed(time))), &[]), "too seldom");
}

#[test]
fn an_isolated_impossible_speed_is_dropped_and_many_are_refused() {
    let log = |bad: &dyn Fn(f64) -> bool, value: f64| {
        table(HEADING, 100, |i| format!("{},{}", i / 10.0, if bad(i) { value } else { 30.0 - i / 10.0 }))
    };
    for (first, last, value) in
        [(0, 0, 0.0), (1, 1, 0.0), (40, 40, 70.0), (40, 45, 0.0), (99, 99, 0.0), (100, 100, 0.0)]
    {
        let json = read(&log(&|i| (first..=last).contains(&(i as u32)), value), &[]);
        has(&json, "max_deceleration_m_s2", 1.0, 1e-6);
        has(&json, "distance_m", 250.0, 2.1);
        warns(&json, &format!("line {}:", first + 2));
    }
    refuses(&log(&|i| i % 10.0 == 5.0, 0.0), &["line 7", "10 times", "delete"]);
    let locking = table(HEADING, 50, |i| format!("{},{}", i / 10.0, if i % 6.0 == 5.0 { 0.0 } else { 40.0 - 0.6 * i }));
    has(&read(&locking, &[]), "max_deceleration_m_s2", 6.0, 1e-6);
    let twice = log(&|_| false, 0.0).replace("\n5,25\n", "\n5,25\n5,0\n");
    warns(&read(&twice, &[]), "line 53");
}

#[test]
fn an_isolated_impossible_elevation_is_dropped() {
    for bad in [0.0, 65535.0] {
        let row = |i: f64| format!("{i},10,{}", if i == 20.0 { bad } else { 900.0 - i / 2.0 });
        let json = read(&table("time (s),speed (m/s),altitude (m)\n", 40, row), &[]);
        has(&json, "descent_m", 20.0, 0.1);
        warns(&json, "line 22");
    }
}

/// Each point is degrees north and east, and further tags.
fn gpx(last: u32, point: impl Fn(f64) -> ([f64; 2], String)) -> String {
    let row = |i| {
        let ([north, east], tags) = point(i);
        format!("<trkpt lat='{north}' lon='{east}'>{tags}</trkpt>")
    };
    table("<gpx><trk><trkseg>\n", last, row) + "</trkseg></trk></gpx>"
}

fn north(metres: f64) -> [f64; 2] {
    [46.0 + metres / METRES_A_DEGREE, 8.0]
}

fn at(time: f64) -> String {
    format!("<time>2024-05-01T{:02}:{:02}:{:02}Z</time>", time as u32 / 3600, time as u32 / 60 % 60, time as u32 % 60)
}

#[test]
fn a_lost_fix_is_dropped_wherever_it_is() {
    for timed in [false, true] {
        let track = |is_lost: &dyn Fn(f64) -> bool, far: [f64; 2]| {
            gpx(60, |i| (if is_lost(i) { far } else { north(20.0 * i) }, if timed { at(i) } else { String::new() }))
        };
        for far in [[0.0, 0.0], [46.0, 8.1], [-33.0, 151.0]] {
            for (lost, length) in [(0.0, 1180.0), (1.0, 1200.0), (30.0, 1200.0), (59.0, 1200.0), (60.0, 1180.0)] {
                let json = read(&track(&|i| i == lost, far), &[]);
                has(&json, "distance_m", length, 0.1);
                warns(&json, &format!("line {}:", lost + 2.0));
            }
            refuses(&track(&|i| i % 5.0 == 3.0, far), &["line 5", "lost"]);
        }
    }
    let tunnel = gpx(60, |i| (north(20.0 * i + if i > 30.0 { 9000.0 } else { 0.0 }), String::new()));
    has(&read(&tunnel, &[]), "distance_m", 10_200.0, 0.1);
}

#[test]
fn a_gap_covers_no_more_than_the_file_shows() {
    let row = |i: f64| if i <= 12.0 { format!("{},6", 5.0 * i) } else { format!("{},0", 7000.0 + 5.0 * i) };
    has(&read(&table(HEADING, 20, row), &[]), "distance_m", 360.0 + 36.0 / 3.0, 1e-6);
    for speed in ["", "<speed>20</speed>"] {
        let point = |i: f64| {
            let gap = if i > 20.0 { 3600.0 } else { 0.0 };
            (north(20.0 * i + 2.0 * gap), at(i + gap) + speed)
        };
        has(&read(&gpx(40, point), &[]), "distance_m", 8000.0, 300.0);
    }
}

#[test]
fn altitude_that_drifts_at_a_standstill_is_no_hill() {
    let point = |i: f64| {
        let (parked, driven) = (i.min(60.0), (i - 60.0).max(0.0));
        let (height, speed) = (200.0 + 0.4 * parked - 0.5 * driven, if driven > 0.0 { 10.0 } else { 0.3 });
        (north(0.3 * parked + 10.0 * driven), format!("<ele>{height}</ele>{}<speed>{speed}</speed>", at(i)))
    };
    let json = read(&gpx(100, point), &[]);
    has(&json, "climb_m", 0.0, 0.1);
    has(&json, "descent_m", 20.0, 0.5);
    let crawl = table("time (s),speed (m/s),altitude (m)\n", 100, |i| format!("{i},0.5,{}", 50.0 - 0.1 * i));
    has(&read(&crawl, &[]), "descent_m", 10.0, 0.1);
}

#[test]
fn a_vecto_grade_is_in_per_cent_however_small() {
    has(&read("<t>,<v>,<grad>\n0,36,-0.02\n100,36,-0.02\n", &[]), "descent_m", 0.2, 1e-6);
}

#[test]
fn other_columns_show_a_wrong_unit_and_the_fix_works() {
    // From 10 m/s at 0.2 m/s², which is 2000 m in 100 s.
    let (speed, way) = (|time: f64| 10.0 + 0.2 * time, |time: f64| 10.0 * time + 0.1 * time * time);
    let odometer = |time: f64| format!("{}", way(time) % 700.0);
    let position = |time: f64| format!("{},8", north(way(time))[0]);
    let others: [(&str, &dyn Fn(f64) -> String); 2] = [("distance (m)", &odometer), ("lat,lon", &position)];
    for (names, cells) in others {
        let log = |heading: &str, size: f64| {
            table(&format!("{heading},{names}\n"), 100, |t| format!("{t},{},{}", speed(t) / size, cells(t)))
        };
        assert_eq!(read(&log("time (s),speed (m/s)", 1.0), &[])["warnings"], serde_json::json!([]));
        for (log, flag, unit) in [
            (log("time (s),speed (km/h)", 0.44704), "--speed-unit", "mph"),
            (log("time (s),speed (km/h)", 1.0), "--speed-unit", "m/s"),
            (log("time (ms),speed (m/s)", 1.0), "--time-unit", "s"),
        ] {
            refuses(&log, &[&format!("{flag} to \"{unit}\"")]);
            has(&read(&log, &[flag, unit]), "distance_m", 2000.0, 1e-3);
        }
    }
    let ahead = |t: f64| format!("{t},{},{}", speed(t), 40.0 + 10.0 * (t / 5.0).sin());
    let json = read(&table("time (s),speed (m/s),distance ahead (m)\n", 100, ahead), &[]);
    assert_eq!(json["warnings"], serde_json::json!([]));

    let hurried = table("time (ms),speed (m/s)\n", 200, |t| format!("{t},{}", 20.0 + 15.0 * (t / 10.0).sin()));
    refuses(&hurried, &["wrong unit", "--time-unit"]);
    has(&read(&hurried, &["--time-unit", "s"]), "max_deceleration_m_s2", 1.5, 0.01);
}

#[test]
fn one_speed_out_of_range_is_left_out() {
    let desk = Desk::new();
    for marker in [65535, -1000] {
        let rows: String = (0..=40).map(|t| format!("{t},{}\n", if t == 20 { marker } else { t })).collect();
        desk.write("log.csv", format!("time (s),speed (m/s)\n{rows}"));
        let read = desk.json(&["cycle", "log.csv"]);
        assert_eq!(read["distance_m"], 800.0);
        assert!(read["warnings"].to_string().contains("line 22: the speed is impossible"), "{read}");
    }
}

#[test]
fn a_held_speed_does_not_hide_that_its_time_is_in_seconds() {
    let log = table("Time,Speed (m/s)\n", 100, |i| format!("{},{}", i / 20.0, 20.0 - 3.0 * (i / 20.0).floor()));
    has(&read(&log, &[]), "duration_s", 5.0, 1e-9);
}
