//! Drive-cycle files: their kinds, their noise and their gaps.

use std::f64::consts::TAU;
use std::io::{Cursor, Write};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::harness::{Desk, near, scenario};

const METRES_A_DEGREE: f64 = 111_195.08;

/// Seeded, with a standard deviation of 1.
fn noise(mut seed: u64) -> impl FnMut() -> f64 {
    move || {
        let uniform = |_| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (seed >> 11) as f64 / (1_u64 << 53) as f64
        };
        (0..12).map(uniform).sum::<f64>() - 6.0
    }
}

fn between(corners: &[(f64, f64)], x: f64) -> f64 {
    let pair = corners.windows(2).find(|pair| x <= pair[1].0).unwrap();
    pair[0].1 + (pair[1].1 - pair[0].1) * (x - pair[0].0) / (pair[1].0 - pair[0].0)
}

fn simulate(desk: &Desk, file: &str, settings: &[&str]) -> Result<brakesim::Summary, brakesim::Error> {
    let trace = format!("cycle.trace={}", desk.path(file).display());
    let base = ["cycle.steps=", "cycle.repeat=", "cycle.period=", "cycle.start_speed=", &trace];
    scenario("hatchback-snubs.toml", &[&base, settings].concat()).simulate(brakesim::Solver::Fast)
}

/// The brakes' energy and the lining's peak.
fn heat(text: &str, settings: &[&str]) -> (f64, f64) {
    let desk = Desk::new();
    desk.write("duty", text);
    let summary = simulate(&desk, "duty", settings).unwrap();
    (summary.axles.iter().map(|axle| axle.energy_j).sum(), summary.peak_lining_c())
}

fn read(content: impl AsRef<[u8]>, flags: &[&str]) -> Value {
    let desk = Desk::new();
    desk.write("duty", content);
    let json = desk.json(&[&["cycle", "duty"], flags].concat());
    assert!(!desk.path("output").exists());
    json
}

#[track_caller]
fn has(json: &Value, key: &str, wanted: f64, tolerance: f64) {
    near(json[key].as_f64().unwrap_or_else(|| panic!("{key}: {json}")), wanted, tolerance);
}

fn warns(json: &Value, words: &str) -> bool {
    json["warnings"].to_string().contains(words)
}

/// Gentle and hard stops, a stop straight after a peak, cruising and rests. Seconds and m/s.
fn drive(rate: u32, mut sensor: impl FnMut(f64) -> f64) -> String {
    let times = [0.0, 5.0, 20.0, 60.0, 63.0, 70.0, 85.0, 88.0, 100.0, 130.0, 145.0, 150.0];
    let speeds = [0.0, 0.0, 27.0, 27.0, 0.0, 0.0, 30.0, 10.0, 20.0, 20.0, 0.0, 0.0];
    let corners: Vec<_> = times.into_iter().zip(speeds).collect();
    let times = (0..=150 * rate).map(|i| f64::from(i) / f64::from(rate));
    let rows = times.map(|time| format!("{time},{:.4}\n", sensor(between(&corners, time)).abs()));
    "time (s),speed (m/s)\n".to_owned() + &rows.collect::<String>()
}

#[test]
fn noise_in_the_speed_does_not_become_heat() {
    let (energy, peak) = heat(&drive(25, |speed| speed), &[]);
    for (rate, size, memory) in [(25, 0.1, 0.0), (25, 0.3, 0.0), (100, 0.1, 0.0), (10, 0.05, 0.7), (5, 0.15, 0.0)] {
        let (mut white, mut error) = (noise(1), 0.0);
        let log = drive(rate, |speed| {
            error = memory * error + size * white();
            speed + error
        });
        let filtered = heat(&log, &[]);
        near(filtered.0 / energy, 1.0, 0.03);
        near(filtered.1, peak, 0.03 * (peak - 60.0));
        assert!(heat(&log, &["cycle.speed_noise=0 km/h"]).0 > 1.05 * energy, "{rate} Hz");
        assert!(warns(&read(&log, &[]), "--speed-noise"));
    }
    let whole_km_h = drive(10, |speed| (speed * 3.6).round() / 3.6);
    near(heat(&whole_km_h, &[]).0 / energy, 1.0, 0.03);
}

#[test]
fn clean_traces_are_untouched() {
    for log in [drive(1, |speed| (speed * 3.6).round() / 3.6), drive(10, |speed| speed), drive(100, |speed| speed)] {
        let json = read(&log, &[]);
        assert_eq!(json, read(&log, &["--speed-noise", "0 km/h"]));
        has(&json, "max_deceleration_m_s2", 9.0, 0.2);
        assert_eq!(json["stops"].as_array().unwrap().len(), 2);
    }
}

fn gpx(points: impl Iterator<Item = (f64, f64, String)>) -> String {
    let point = |(north, east, more): (f64, f64, String)| {
        format!("<trkpt lat=\"{}\" lon=\"{}\">{more}</trkpt>\n", north / METRES_A_DEGREE, east / METRES_A_DEGREE)
    };
    format!("<?xml version=\"1.0\"?><gpx><trk><trkseg>{}</trkseg></trk></gpx>", points.map(point).collect::<String>())
}

#[test]
fn noise_in_the_elevation_does_not_become_heat() {
    let corners = [(0.0, 900.0), (2000.0, 900.0), (4000.0, 1000.0), (9000.0, 600.0), (12_000.0, 600.0)];
    let road = |size: f64, timed: bool| {
        let (mut white, mut drift) = (noise(2), 0.0);
        gpx((0..=800).map(|i| {
            drift = 0.95 * drift + 0.1 * size * white();
            let (distance, error) = (f64::from(i) * 15.0, drift + size * white());
            let time = format!("<time>2024-05-01T10:{:02}:{:02}Z</time>", i / 60, i % 60);
            let elevation = between(&corners, distance) + error;
            (distance, 0.0, format!("<ele>{elevation:.2}</ele>{}", if timed { &time } else { "" }))
        }))
    };
    for timed in [false, true] {
        let json = read(road(0.0, timed), &[]);
        has(&json, "descent_m", 400.0, 1.0);
        has(&json, "distance_m", 12_000.0, 0.1);
        assert!(!warns(&json, "noise"));
        let clean = heat(&road(0.0, timed), &[]).0;
        near(heat(&road(2.0, timed), &[]).0 / clean, 1.0, 0.03);
        assert!(heat(&road(2.0, timed), &["cycle.elevation_noise=0 m"]).0 > 1.2 * clean);
    }
}

#[test]
fn a_sparse_trace_keeps_its_hills() {
    let json = read("time_s,speed_mps,Höhe [m]\n0,10,500\n100,10,600\n200,10,500\n", &[]);
    has(&json, "descent_m", 100.0, 0.2);
    has(&json, "mean_elevation_m", 533.3, 0.1);
    assert!(warns(&read("time_s,speed_mps,height\n0,10,5\n9,10,6\n", &[]), "level"));
}

#[test]
fn a_bend_is_taken_at_the_speed_of_its_radius() {
    let circle =
        gpx((0..=200).map(|i| f64::from(i) * TAU / 200.0).map(|a| (100.0 * a.sin(), 100.0 * a.cos(), "".into())));
    let desk = Desk::new();
    desk.write("circle.gpx", circle);
    let summary = simulate(&desk, "circle.gpx", &["cycle.cornering=1 m/s^2"]).unwrap();
    // v = √(a·r) = 10 m/s
    near(summary.duration_s, 10.0 * TAU, 0.5);
}

#[test]
fn a_long_gap_is_parked_and_its_stop_is_told() {
    let rows = (0..20).map(|time| format!("{time},15\n")).chain((1019..1040).map(|time| format!("{time},0\n")));
    let log = "time_s,speed_mps\n".to_owned() + &rows.collect::<String>();
    let json = read(&log, &[]);
    has(&json, "distance_m", 19.0 * 15.0 + 15.0 * 15.0 / 3.0, 1e-6);
    has(&json["stops"][0], "wait_s", 1010.0, 1e-6);
    assert!(warns(&json, "adds a stop from 54 km/h"));
    has(&read(&log, &["--longest-gap", "1 h"]), "distance_m", 19.0 * 15.0 + 7500.0, 1e-6);
    has(&read("time_s,speed_mps\n0,10\n600,20\n", &[]), "distance_m", 9000.0, 1e-6);
}

#[test]
fn a_vecto_route_has_targets_and_stops() {
    let json = read("<s>,<v>,<grad>,<stop>\n0,0,0,2\n10,72,-5,0\n1010,0,0,30\n1200,36,0,0\n2000,0,0,2\n", &[]);
    assert!(json["kind"] == "route" && json["duration_s"].is_null());
    has(&json, "max_speed_m_s", 20.0, 1e-9);
    has(&json, "descent_m", 50.0, 0.1);
    has(&json["stops"][0], "wait_s", 30.0, 0.0);
    has(&json["stops"][1], "from_speed_m_s", 10.0, 1e-9);
}

/// Each sheet is a name and its rows, in CSV. Each declares the largest range that there is.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: String| {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    };
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let link = |id: usize, kind: &str, to: &str| {
        format!("<Relationship Id=\"r{id}\" Type=\"{RELATION}/{kind}\" Target=\"{to}\"/>")
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (i, (name, rows)) in sheets.iter().enumerate() {
        let rows: String =
            rows.lines().map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>())).collect();
        let part = format!("worksheets/sheet{i}.xml");
        add(
            &format!("xl/{part}"),
            format!("<worksheet><dimension ref=\"A1:XFD1048576\"/><sheetData>{rows}</sheetData></worksheet>"),
        );
        names += &format!("<sheet name=\"{name}\" sheetId=\"{i}\" r:id=\"r{i}\"/>");
        links += &link(i, "worksheet", &part);
    }
    add("xl/workbook.xml", format!("<workbook xmlns:r=\"{RELATION}\"><sheets>{names}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add("_rels/.rels", format!("<Relationships>{}</Relationships>", link(0, "officeDocument", "xl/workbook.xml")));
    zip.finish().unwrap().into_inner()
}

const TOWN: &str = "time (s),speed (m/s)\n0,0\n10,1.234";

#[test]
fn a_workbook_is_read_from_the_sheet_that_is_meant() {
    has(&read(workbook(&[("Notes", "About this"), ("Town", TOWN)]), &[]), "distance_m", 6.17, 1e-9);
    let two = workbook(&[("Town", TOWN), ("Fast", "time (s),speed (m/s)\n0,30\n10,30")]);
    has(&read(&two, &["--sheet", "fast"]), "distance_m", 300.0, 1e-9);
    let desk = Desk::new();
    desk.write("two.xlsx", two);
    desk.brakesim(&["cycle", "two.xlsx"]).refuses(&["--sheet", "Town", "Fast"]);
    desk.write("percent.xlsx", workbook(&[("Hill", "time (s),speed (m/s),grade (%)\n0,9,-0.06\n9,9,-0.06")]));
    desk.brakesim(&["cycle", "percent.xlsx"]).refuses(&["--grade-unit"]);

    let mut huge = workbook(&[("Town", TOWN)]);
    let entry = huge.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    huge[entry + 24..entry + 28].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    desk.write("huge.xlsx", huge);
    desk.brakesim(&["cycle", "huge.xlsx"]).refuses(&["limit"]);
}

#[test]
fn errors_name_the_flag_or_the_key() {
    let desk = Desk::new();
    desk.write("bare.csv", "time_s,speed\n0,0\n9,50\n");
    desk.brakesim(&["cycle", "bare.csv"]).refuses(&["--speed-unit", "bare.csv"]);
    assert!(simulate(&desk, "bare.csv", &[]).unwrap_err().to_string().contains("speed_unit in [cycle]"));
    let reply = desk.brakesim(&["cycle", "bare.csv", "--speed-unit", "mph", "--units", "us"]);
    assert!(reply.out.contains("50 mph") && desk.path("output/bare/cycle.png").exists(), "{reply:?}");
}

#[test]
fn a_name_that_looks_like_a_key_is_left_alone() {
    let desk = Desk::new();
    desk.write("odd.csv", "time_unit,speed_column (km/h)\n0,0\n1,9\n2,18\n");
    desk.brakesim(&["cycle", "odd.csv", "--speed-column", "v"])
        .refuses(&["--speed-column:", "\"speed_column (km/h)\""]);
    let json = desk.json(&["cycle", "odd.csv"]);
    let warning = "column 1 (\"time_unit\") has no unit and was read as seconds; --time-unit sets another";
    assert_eq!(json["warnings"][0], warning);
}

#[test]
fn a_bad_point_is_refused_with_its_line() {
    let desk = Desk::new();
    for (tags, cause) in [
        ("<ele>high</ele>".into(), "<ele>"),
        ("<ele>99999</ele>".into(), "elevation"),
        ("<speed>900</speed>".into(), "speed"),
        ("<time>2023-02-29T10:00:00Z</time>".into(), "<time>"),
        ("<a>".repeat(100), "100 levels"),
    ] {
        desk.write(
            "bad.gpx",
            format!("<gpx>\n<trkpt lat='0' lon='0'/>\n<trkpt lat='1' lon='0'>{tags}</trkpt>\n</gpx>"),
        );
        desk.brakesim(&["cycle", "bad.gpx"]).refuses(&["bad.gpx, line 3", cause]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_workbook_is_read_or_refused(
        cell in "[-0-9e.:]{0,6}|1e308|</t></is></c><c r=\"[A-Z]{0,8}[0-9]{0,11}\" t=\"(s|n|e|d|b)\"><v>[0-9]{1,3}</v></c><c><is><t>",
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 0..2),
    ) {
        let mut bytes = workbook(&[("Town", &format!("{TOWN}\n20,{cell}"))]);
        for (at, byte) in damage {
            *at.get_mut(&mut bytes) = byte;
        }
        let desk = Desk::new();
        desk.write("damaged.xlsx", bytes);
        let reply = desk.brakesim(&["cycle", "damaged.xlsx", "--json"]);
        prop_assert!([0, 2].contains(&reply.code), "{reply:?}");
    }
}
