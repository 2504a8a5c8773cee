//! Which column is which, what its clock says, and whether a refusal's fix works.

use serde_json::Value;

use crate::harness::{Desk, near};

/// m/s: up to 20 and back to rest every 40 s, which covers 400 m.
fn speed(second: u32) -> f64 {
    20.0 - (f64::from(second % 40) - 20.0).abs()
}

/// 160 s, a row to the second.
fn log(header: &str, row: impl Fn(u32, f64) -> String) -> String {
    format!("{header}\n") + &(0..=160).map(|second| row(second, speed(second)) + "\n").collect::<String>()
}

fn read(text: &str, flags: &[&str]) -> Value {
    let desk = Desk::new();
    desk.write("log.csv", text);
    desk.json(&[&["cycle", "log.csv"], flags].concat())
}

#[track_caller]
fn is_the_drive(text: &str, flags: &[&str], warning: &str) {
    let json = read(text, flags);
    let is = |key: &str, wanted: f64| (json[key].as_f64().unwrap() - wanted).abs() < 1e-3;
    assert!(is("duration_s", 160.0) && is("distance_m", 1600.0), "{text:.200}\n{json}");
    assert!(json["warnings"].to_string().contains(warning), "{text:.200}\n{json}");
}

#[track_caller]
fn is_refused(text: &str, words: &[&str]) {
    let desk = Desk::new();
    desk.write("log.csv", text);
    desk.brakesim(&["cycle", "log.csv", "--json"]).refuses(words);
}

fn packed(second: u32) -> u32 {
    second / 3600 % 24 * 10_000 + second / 60 % 60 * 100 + second % 60
}

#[test]
fn a_packed_clock_gains_no_gaps() {
    let forms: [fn(u32) -> String; 6] = [
        |second| packed(second).to_string(),
        |second| format!("{:06}.25", packed(second)),
        |second| format!("{}50", packed(second)),
        |second| format!("{}125", packed(second)),
        |second| format!("202002{}{:06}", 28 + second / 86_400, packed(second)),
        |second| format!("202002{}{:06}125", 28 + second / 86_400, packed(second)),
    ];
    for (form, start) in forms.iter().flat_map(|form| [5, 9 * 3600 + 3550, 86_330].map(|start| (form, start))) {
        is_the_drive(&log("time,speed (m/s)", |t, v| format!("{},{v}", form(start + t))), &[], "HHMMSS");
    }
    for header in ["UTC (hhmmss),mps", "time (s),mps"] {
        is_the_drive(&log(header, |t, v| format!("{},{v}", packed(36_882 + t))), &[], "");
    }
}

#[test]
fn seconds_are_not_taken_for_a_packed_clock() {
    for start in [0, 101_400, 235_930] {
        is_the_drive(&log("time,mps", |t, v| format!("{},{v}", start + t)), &[], "read as seconds");
    }
    let schedule = read("time (s),mps\n0,0\n10,5\n20,5\n30,9\n40,9\n50,9\n100,5\n110,0\n", &[]);
    assert!(schedule["duration_s"] == 110.0 && schedule["warnings"] == serde_json::json!([]), "{schedule}");
    let bursts = read(&log("time (s),mps", |t, v| format!("{},{v}", packed(t))), &[]);
    assert!(bursts["duration_s"] == 240.0 && bursts["warnings"].to_string().contains("hhmmss"), "{bursts}");
}

#[test]
fn the_clock_is_taken_before_a_timer() {
    type Timer = fn(u32) -> u32;
    let timers: [(&str, Timer); 5] = [
        ("Trip time (whilst moving)(s)", |t| t.min(159)),
        ("Time A (s)", |t| t.min(40) + t.saturating_sub(50)),
        ("Time B (s)", |t| t % 70),
        ("Time C (s)", |t| t / 7 * 7),
        ("Injection time (ms)", |t| t % 2),
    ];
    for (name, timer) in timers {
        let row = |t, v| format!("{},10:{:02}:{:02},{v}", timer(t), t / 60, t % 60);
        is_the_drive(&log(&format!("{name},Device Time,mps"), row), &[], "Device Time");
        is_the_drive(&log(&format!("{name},timestamp,mps"), |t, v| format!("{},{t},{v}", timer(t))), &[], "timestamp");
    }
}

#[test]
fn the_vehicles_speed_is_taken_before_others() {
    for (other, own) in [
        ("Wheel Speed FL", "Vehicle Speed"),
        ("WhlSpd_RR", "VehSpd"),
        ("GPS Speed", "Speed (OBD)"),
        ("Speed over Ground", "Ground Speed"),
        ("Corr Speed", "Ground Speed"),
        ("Drive Speed", "Corr Speed"),
        ("Cruise Control Set Speed", "Wheel-Based Vehicle Speed"),
        ("Target speed", "GPS speed"),
        ("GPS vs OBD Speed difference", "Speed"),
        ("vert-vel", "velocity"),
        ("velocity-calc", "velocity"),
    ] {
        let text = log(&format!("time,{other},{own}\ns,m/s,m/s"), |t, v| format!("{t},{},{v}", v * 1.06));
        is_the_drive(&text, &[], "");
    }
    is_refused(
        &log("time (s),short (m/s),long (m/s)", |t, v| format!("{t},{},{v}", if t < 60 { v } else { 0.0 })),
        &["disagree"],
    );
    let header = "time,Vehicle Speed,GPS Speed\ns,m/s,m/s";
    is_the_drive(&log(header, |t, v| format!("{t},0,{v}")), &[], "and not column 2");
    is_the_drive(&log(header, |t, v| format!("{t},{},{v}", if t < 60 { v } else { 0.0 })), &[], "and not column 2");
}

#[test]
fn a_wheel_that_locks_spins_or_sticks_is_outvoted() {
    let header = "time,Wheel Speed FL,Wheel Speed FR,Wheel Speed RL,Wheel Speed RR\ns,m/s,m/s,m/s,m/s";
    let braked = |t: u32, v: f64| if t % 40 > 20 { 0.7 * v } else { v };
    let spun = |t: u32, v: f64| if t % 40 < 20 { 1.2 * v } else { v };
    is_the_drive(&log(header, |t, v| format!("{t},{0},{0},{1},{v}", braked(t, v), spun(t, v))), &[], "second fastest");
    is_the_drive(&log(header, |t, v| format!("{t},15,0,{},{v}", braked(t, v))), &[], "faster");
}

#[test]
fn several_vehicles_are_refused() {
    for text in [
        log("time (s),id,mps", |t, v| format!("{t},a,{v}\n{t},b,{}", v + 0.1)),
        log("time (s),id,mps", |t, v| format!("{t},1,{v}\n{t}.5,2,{}", v + 2.0)),
        log("time (s),Vehicle_ID,mps", |t, v| format!("{t},{},{v}", t / 80)),
        log("time (s),trip,mps", |t, v| format!("{},{},{v}", t % 80, t / 80)),
        log("time (s),mps", |t, v| format!("{},{v}", t % 80)),
        log("time (s),mps", |t, v| format!("{t},{v}\n{t},{}", v + 1.0)),
        log("time (s),mps", |t, v| format!("{t},{v}\n{t}.5,{}", v + 8.0)),
        log("time (s),mps", |t, v| format!("{t},{v}\n{t},{}\n{t},{}", speed(t + 5), speed(t + 9))),
    ] {
        is_refused(&text, &["vehicle", "line"]);
    }
    is_the_drive(&log("time (s),id,mps", |t, v| format!("{t},{t},{v}")), &[], "");
    is_the_drive(&log("time (s),trip,mps", |t, v| format!("{t},{},{v}", t / 81)), &[], "2 trips");
    let coarse_clock = read(&log("time (s),mps", |t, v| format!("{},{v}", t / 4)), &[]);
    near(coarse_clock["duration_s"].as_f64().unwrap(), 40.0, 0.0);
}

enum Fix {
    /// The message names each flag.
    Flags(&'static [&'static str]),
    /// What the message says, and the text that this replaces.
    Edit(&'static str, &'static str, &'static str),
}

#[test]
fn each_refusals_fix_works() {
    use Fix::{Edit, Flags};
    let two = "time (s),id,mps\n0,a,0\n0,b,4\n1,a,5\n1,b,4\n2,a,10\n2,b,4\n";
    let each = "0,b,4\n1,a,5\n1,b,4\n2,a,10\n2,b,4\n";
    // Each file, once mended, covers 10 m in 2 s.
    let cases = [
        ("time (s),speed\n0,0\n2,10\n", "no unit of speed", Flags(&["--speed-unit=m/s"])),
        ("time,mps\n0,0\n2000,10\n", "no unit of time", Flags(&["--time-unit=ms"])),
        ("time,mps\n00:00,0\n00:02,10\n", "mm:ss or hh:mm", Flags(&["--time-unit=s"])),
        ("time,mps\n159,0\n200,5\n201,10\n", "may be a clock", Flags(&["--time-unit=hhmmss"])),
        ("time (s),mps\n101459,0\n101500,5\n101501,10\n", "may be a clock", Flags(&["--time-unit=hhmmss"])),
        ("n,mps\n0,0\n1,5\n2,10\n", "named as the time", Flags(&["--time-column=n"])),
        ("lap time (s),mps\n0,0\n2,10\n", "by its name", Flags(&["--time-column=1"])),
        ("a (s),b (s),mps\n0,0,0\n2,3,10\n", "could be the time", Flags(&["--time-column=a"])),
        ("0,0 m/s\n1,5 m/s\n2,10 m/z\n", "not written like", Edit("correct the cell", "m/z", "m/s")),
        ("time (s),a,b\n0,0,1\n2,10,1\n", "named as the speed", Flags(&["--speed-column=a", "--speed-unit=m/s"])),
        ("time (s),avg speed (m/s)\n0,0\n2,10\n", "by its name", Flags(&["--speed-column=2"])),
        (
            "t (s),speed a,speed b\n0,0,1\n2,10,1\n",
            "could be the speed",
            Flags(&["--speed-column=2", "--speed-unit=m/s"]),
        ),
        ("t (s),a (m/s),b (m/s)\n0,0,5\n2,10,5\n", "disagree", Flags(&["--speed-column=a"])),
        ("t (s),obd (m/s),gps (m/s)\n0,0,0\n2,3,10\n", "disagree", Flags(&["--speed-column=gps"])),
        ("t (s),speed (m/s),a,b\n0,,0,1\n2,,10,1\n", "is empty", Edit("export", "0,,0,1\n2,,", "0,0,0,1\n2,10,")),
        ("t (s),speed (m/s)\n,km/h\n0,0\n2,10\n", "two different units", Flags(&["--speed-unit=m/s"])),
        ("t (s),mps\n0,0\n2,-10\n", "negative", Edit("without a sign", "-", "")),
        ("t (s),mps\n0,0\n2,ten\n", "not a number", Edit("correct the cell", "ten", "10")),
        ("t (s),mps\n0,0\n1?,5\n2,10\n", "not a number", Edit("delete the row", "1?,5\n", "")),
        ("t (s),mps\n0,0\n,5\n2,10\n", "no time", Edit("delete it", ",5\n", "")),
        ("t (s),mps\n0,0\n2,10\n1,5\n", "backwards", Edit("sort", "2,10\n1,5", "1,5\n2,10")),
        ("t (s),mps\n0,0\n1,5\n2,10\n0,0\n1,3\n", "again", Edit("one trip", "10\n0,0\n1,3", "10")),
        (two, "several vehicles", Edit("those with \"a\"", each, "1,a,5\n2,a,10\n")),
        ("t (s),car,mps\n0,a,0\n0.5,a,2.5\n1,b,5\n2,b,10\n", "several vehicles", Edit("one vehicle", "b", "a")),
        ("time,mps\n2024-03-01,0\n2024-03-01,10\n", "no time of day", Edit("with the time", ",10", " 00:00:02,10")),
        ("time,mps\nat 0,0\nat 2,10\n", "known form", Edit("2024-03-01 13:05:09", "at ", "2024-03-01 13:05:0")),
        (
            "t (s),mps\n0,0\n1,5\n2,10,0\n",
            "3 cells",
            Edit("semicolons", "t (s),mps\n0,0\n1,5\n2,", "t (s);mps\n0;0\n1;5\n2;"),
        ),
        ("t (s),mps,grade\n0,0,2\n2,10,3\n", "no unit of grade", Flags(&["--grade-unit=%"])),
        ("t (s),mps,grade\n0,0,2\n2,10,3\n", "no unit of grade", Flags(&["--grade-column=none"])),
        ("t (s),mps,grade (%)\n0,0,0.02\n2,10,0.03\n", "fractions", Flags(&["--grade-unit=fraction"])),
        ("t (s),mps,grade (%),slope (%)\n0,0,2,2\n2,10,3,3\n", "be the grade", Flags(&["--grade-column=slope"])),
        ("t (s),mps,downhill grade (%)\n0,0,2\n2,10,3\n", "descent", Flags(&["--grade-column=3"])),
        ("t (s),mps,note\n0,0,\"a\n1,5,b\n2,10,c\n", "quotation mark", Edit("remove", "\"", "")),
        ("t(s) mps n\n0 0 1\n1 5\n2 10 1\n", "lacks a value", Edit("commas", " ", ",")),
        ("t (s)\tmps\n0\t0\n2,000\t10\n", "could be", Edit("no thousands separator", "2,000", "2")),
        ("duration,end speed (m/s)\n2000,10\n", "no unit of time", Flags(&["--time-unit=ms"])),
        ("t (s),pid,value,unit\n0,a,0,m/s\n2,a,10,m/s\n", "no one channel", Flags(&["--speed-column=a"])),
    ];
    let desk = Desk::new();
    for (text, cause, fix) in cases {
        desk.write("log.csv", text);
        let reply = desk.brakesim(&["cycle", "log.csv", "--json"]);
        let json = match fix {
            Flags(flags) => {
                flags.iter().for_each(|flag| reply.refuses(&[cause, flag.split('=').next().unwrap()]));
                read(text, flags)
            }
            Edit(advice, old, new) => {
                reply.refuses(&[cause, advice]);
                read(&text.replace(old, new), &[])
            }
        };
        assert!(json["duration_s"] == 2.0 && json["distance_m"] == 10.0, "{text}\n{json}");
    }
}

#[test]
fn a_count_of_seconds_that_ends_at_sixty_raises_no_doubt() {
    let desk = Desk::new();
    let rows: String = (0..=60).map(|second| format!("{second},{}\n", f64::from(second) / 4.0)).collect();
    desk.write("log.csv", format!("time_s,speed_m_s\n{rows}"));
    assert_eq!(desk.json(&["cycle", "log.csv"])["warnings"], serde_json::json!([]));
}
