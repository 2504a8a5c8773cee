//! Loggers' own formats. `scripts/make_logs.py` writes the files, and describes their one drive.

use std::f64::consts::FRAC_PI_4;
use std::io::{Cursor, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::harness::{Desk, near};

const CHANNELLED: [&str; 5] = ["drive.ld", "drive.vbo", "drive.mf4", "deflated.mf4", "transposed.mf4"];
/// Metres in a thousandth of a degree.
const MILLIDEGREE: f64 = 111.195;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(name)).unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8_lossy(&file(name)).into()
}

/// The name's ending tells nothing.
fn read(content: impl AsRef<[u8]>) -> Value {
    let desk = Desk::new();
    desk.write("log", content);
    desk.json(&["cycle", "log"])
}

#[track_caller]
fn refuses(name: &str, content: impl AsRef<[u8]>, words: &[&str]) {
    let desk = Desk::new();
    desk.write(name, content);
    desk.brakesim(&["cycle", name, "--json"]).refuses(words);
}

fn figure(found: &Value, key: &str) -> f64 {
    found[key].as_f64().unwrap_or_else(|| panic!("no {key} in {found}"))
}

fn warns(found: &Value, words: &str) -> bool {
    found["warnings"].to_string().contains(words)
}

/// Where the data of each MDF block of a kind starts.
fn blocks(log: &[u8], kind: &str) -> Vec<usize> {
    let starts = (0..log.len()).step_by(8).filter(|at| log[*at..].starts_with(format!("##{kind}").as_bytes()));
    starts.map(|at| at + 24 + 8 * usize::from(log[at + 16])).collect()
}

#[test]
fn every_format_gives_the_same_drive() {
    let hilly = ["drive.vbo", "drive.fit", "positions.fit", "drive.tcx", "drive.kml", "drive.kmz", "drive.nmea"];
    for name in CHANNELLED.iter().chain(&hilly).chain(&["indoor.fit"]) {
        let found = read(file(name));
        println!("{name}");
        near(figure(&found, "duration_s"), 35.0, 1e-6);
        near(figure(&found, "distance_m"), 500.0, 0.5);
        near(figure(&found, "max_speed_m_s"), 20.0, 0.05);
        near(figure(&found, "max_deceleration_m_s2"), 2.0, 0.05);
        near(figure(&found, "descent_m"), if hilly.contains(name) { 10.0 } else { 0.0 }, 0.2);
    }
}

#[test]
fn a_kml_line_is_a_route_without_its_pins_and_shapes() {
    let found = read(file("route.kml"));
    assert!(found["duration_s"].is_null());
    near(figure(&found, "distance_m"), 500.0, 0.5);
    near(figure(&found, "descent_m"), 10.0, 0.2);
    let drawn = read("<kml><LineString><coordinates>8,47,0\n8, 47.001, 0</coordinates></LineString></kml>");
    near(figure(&drawn, "distance_m"), MILLIDEGREE, 0.01);
    assert!(drawn["mean_elevation_m"].is_null());
    refuses("a.kml", text("drive.kml").replacen("<when>2024-03-01T23:59:45Z</when>", "", 1), &["35 times and 36"]);
}

fn desk_with(name: &str) -> Desk {
    let desk = Desk::new();
    desk.write(name, file(name));
    let text = desk.read("plain.toml").replace("pad_angle", "piston_diameter = '50 mm', pad_angle");
    desk.write(
        "log.toml",
        format!("{}[model]\nthermal = 'lumped'\n[cycle]\ntrace = '{name}'\n", text.split("[cycle]").next().unwrap()),
    );
    desk
}

#[test]
fn a_pressure_channel_drives_the_brake() {
    // Two pads, μ 0.4, a piston of 50 mm at 125 mm, and a wheel of 0.3 m: 20 bar over 100 m.
    let heat = 2.0 * 0.4 * 20e5 * FRAC_PI_4 * 0.05 * 0.05 * 0.125 / 0.3 * 100.0;
    for name in CHANNELLED {
        let summary = desk_with(name).json(&["run", "log.toml", "--set", "axles.front.pressure_column=BrakePressure"]);
        // The pressure rises over one row before the stop, which is 4 m at 5 Hz.
        near(figure(&summary["axles"]["front"], "energy_j"), heat, 0.025 * heat);
    }
}

#[test]
fn a_temperature_channel_reaches_a_fit_at_its_own_rate() {
    for name in CHANNELLED {
        let found = desk_with(name).json(&["fit", "log.toml", "--log", name, "--channel", "DiscTemp=front.rotor_mean"]);
        let channel = &found["channels"][0];
        near(figure(channel, "measured_start_c"), 100.0, 1e-6);
        near(figure(channel, "measured_p99_c"), 200.0, 1e-6);
        near(figure(channel, "readings"), if name == "drive.vbo" { 176.0 } else { 71.0 }, 1.0);
    }
}

#[test]
fn channels_are_listed_with_their_units() {
    assert_eq!(read(file("drive.mf4"))["channels"][2], json!({ "column": 3, "name": "BrakePressure", "unit": "bar" }));
    let long = read("t (s),PID,VALUE,UNITS\n0,Vehicle speed,9,km/h\n0,Oil,80,°C\n1,Vehicle speed,8,km/h\n");
    assert_eq!(long["channels"][1], json!({ "column": null, "name": "Oil", "unit": "°C" }));
    let desk = desk_with("drive.ld");
    let shown = desk.brakesim(&["cycle", "drive.ld", "--outputs", "none"]);
    assert!(shown.out.contains("BrakePressure (kPa)"), "{shown:?}");
    desk.brakesim(&["cycle", "drive.ld", "--speed-column", "v"]).refuses(&["Channels", "2  DiscTemp (C)"]);
}

#[test]
fn a_guessed_encoding_is_said() {
    assert!(warns(&read(b"time (s),speed (m/s),T (\xb0C)\n0,1,5\n1,2,5\n"), "Windows-1252"));
    assert!(!warns(&read("time (s),speed (m/s),T (°C)\n0,1,5\n1,2,5\n"), "Windows-1252"));
}

#[test]
fn gpx_may_have_prefixes_cdata_and_extensions() {
    let point = |i: u32| {
        format!(
            "<g:trkpt lat='0.00{i}' lon='0'><g:ele><![CDATA[{}]]></g:ele><g:time>2024-01-01T10:00:{i}0&#90;</g:time>\
             <g:extensions><x:time>soon</x:time><x:ele>7</x:ele><x:speed>fast</x:speed></g:extensions></g:trkpt>",
            100 - i
        )
    };
    let found = read(format!("<!--{}--><g:gpx>{}</g:gpx>", " ".repeat(5000), (0..3).map(point).collect::<String>()));
    near(figure(&found, "duration_s"), 20.0, 1e-6);
    near(figure(&found, "distance_m"), 2.0 * MILLIDEGREE, 0.01);
    near(figure(&found, "mean_elevation_m"), 99.0, 1e-9);
}

#[test]
fn a_garmin_route_keeps_the_road_between_its_via_points() {
    let road = "<extensions><x:rpt lat='0.001' lon='0'/><x:rpt lat='0.001' lon='0.001'/></extensions>";
    let found =
        read(format!("<gpx><rte><rtept lat='0' lon='0'>{road}</rtept><rtept lat='0' lon='0.001'/></rte></gpx>"));
    near(figure(&found, "distance_m"), 3.0 * MILLIDEGREE, 0.01);
}

#[test]
fn a_vbox_file_gives_its_own_unit_and_loses_no_speed_to_a_void_fix() {
    let log = |unit: &str, last: &str| {
        let rows = "009 095959.00 10\n000 100000.00 0\n137 100001.00 10\n";
        format!("[header]\nsatellites\ntime\nvelocity{unit}\n[column names]\nsats time velocity\n[data]\n{rows}{last}")
    };
    let found = read(log(" knots", "009 1000"));
    near(figure(&found, "distance_m"), 2.0 * 10.0 * 1852.0 / 3600.0, 1e-9);
    assert!(warns(&found, "no satellites") && warns(&found, "line 11"), "{found}");
    refuses("a.vbo", log("", ""), &["--speed-unit"]);
    refuses("a.vbo", log(" kmh", "009 106500.00 10"), &["line 11", "HHMMSS"]);
}

#[test]
fn nmea_leaves_out_void_and_damaged_sentences() {
    let found = read(text("drive.nmea").replacen("38.877", "88.877", 2));
    near(figure(&found, "max_speed_m_s"), 20.0, 0.05);
    assert!(warns(&found, "line 2: the sentence is damaged") && warns(&found, "line 11: the receiver"), "{found}");
    // With no RMC there is neither a speed nor a date.
    let all = text("drive.nmea");
    let positions: Vec<_> = all.lines().filter(|line| line.contains("GGA")).collect();
    near(figure(&read(positions.join("\n")), "duration_s"), 35.0, 1e-6);
}

#[test]
fn mdf_records_may_be_unsorted() {
    // The speed's group gets a number before each record, and a second group's records between its own.
    let mut log = file("deflated.mf4");
    let ([data_group, ..], [group, ..]) = (&blocks(&log, "DG")[..], &blocks(&log, "CG")[..]) else { panic!() };
    let (data_group, group) = (*data_group, *group);
    let record =
        |i: u16| [&[1][..], &(f64::from(i) / 10.0).to_le_bytes(), &4600_u16.to_le_bytes(), &[0, 2, 9]].concat();
    let mut add = |kind: &[u8; 8], links: u64, body: &[u8]| {
        let at = log.len() as u64;
        log.extend([*kind, (24 + body.len() as u64).to_le_bytes(), links.to_le_bytes()].concat().iter().chain(body));
        at.to_le_bytes()
    };
    let other = add(b"##CG\0\0\0\0", 6, &[0, 0, 0, 0, 0, 0, 2, 351, 0, 1].map(u64::to_le_bytes).concat());
    let records = add(b"##DT\0\0\0\0", 0, &(0..351).flat_map(record).collect::<Vec<_>>());
    log[group - 48..][..8].copy_from_slice(&other);
    log[data_group - 16..][..8].copy_from_slice(&records);
    (log[data_group], log[group]) = (1, 1);
    near(figure(&read(log), "distance_m"), 350.0, 1e-6);
}

#[test]
fn what_is_not_read_is_named() {
    let mdf = file("drive.mf4");
    refuses("a.mf4", file("frames.mf4"), &["raw bus frames", "DBC"]);
    refuses("a.mf4", [b"UnFinMF ", &mdf[8..]].concat(), &["finalise", "asammdf"]);
    refuses("a.dat", [&mdf[..28], &330_u16.to_le_bytes(), &mdf[30..]].concat(), &["version 3", "asammdf"]);
    refuses("a.drk", b"\x01\0\0\x02", &["AiM", "Race Studio"]);
    refuses("a", b"MATLAB 5.0 MAT-file", &["MATLAB", "writetable"]);
    refuses("a.csv", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", &[".xls", "xlsx or CSV"]);
    refuses("a.ldx", "<LDXFile></LDXFile>", &[".ld file"]);
    for name in ["drive.ld", "drive.fit", "drive.mf4", "drive.tcx"] {
        refuses(name, &file(name)[..900], &[name, "cut short"]);
    }
}

#[test]
fn a_small_file_never_makes_a_large_table() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("doc.kml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![b' '; 11_000_000]).unwrap();
    refuses("a.kmz", archive.finish().unwrap().into_inner(), &["200 times its size"]);
    for (kind, cause) in [("DZ", "200 times its size"), ("CG", "more records than it holds")] {
        let mut log = file("deflated.mf4");
        let at = blocks(&log, kind)[0] + 8;
        log[at..at + 8].copy_from_slice(&400_000_000_u64.to_le_bytes());
        refuses("a.mf4", log, &[cause]);
    }
    // The first channel names itself as the next.
    let mut log = file("drive.ld");
    log.copy_within(8..12, 1762 + 4);
    refuses("a.ld", log, &["more readings than it holds"]);
}

#[test]
fn a_vbox_column_is_still_found_by_the_files_own_name() {
    let (desk, log) = (Desk::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/drive.vbo"));
    let named = desk.json(&["cycle", log, "--speed-column", "velocity"]);
    assert_eq!(named["distance_m"], desk.json(&["cycle", log])["distance_m"]);
}
