//! The words and the layout of every command's results. Other tests judge the numbers, so here each is a `#`.
//!
//! After a deliberate change, `INSTA_UPDATE=always cargo test snapshots` rewrites the files.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::Value;

use crate::harness::Desk;

/// Columns move with the width of their numbers, so runs of spaces shrink too.
fn masked(text: &str) -> String {
    let mut masked = String::new();
    for (i, c) in text.char_indices() {
        let joins_digits = ".,".contains(c) && text[i + 1..].starts_with(|next: char| next.is_ascii_digit());
        match c {
            _ if (c.is_ascii_digit() || joins_digits) && masked.ends_with('#') => {}
            '0'..='9' => masked.push('#'),
            ' ' if masked.ends_with("  ") => {}
            _ => masked.push(c),
        }
    }
    masked
}

fn keys(value: &Value) -> String {
    match value {
        Value::Object(map) => {
            format!("{{{}}}", map.iter().map(|(key, value)| key.clone() + &keys(value)).collect::<Vec<_>>().join(" "))
        }
        Value::Array(items) => format!("[{}]", items.first().map_or(String::new(), keys)),
        _ => String::new(),
    }
}

fn outline(path: &Path) -> String {
    let text = || fs::read_to_string(path).unwrap();
    match path.extension().and_then(|ending| ending.to_str()) {
        Some("csv") => text().lines().take(2).collect::<Vec<_>>().join("\n"),
        Some("json") => keys(&serde_json::from_str(&text()).unwrap()),
        Some("html") => {
            text().split("<h2>").skip(1).map(|rest| rest.split('<').next().unwrap()).collect::<Vec<_>>().join("; ")
        }
        Some("xlsx") => {
            let (mut book, mut text): (Xlsx<_>, _) = (open_workbook(path).unwrap(), String::new());
            for (name, sheet) in book.worksheets() {
                for row in sheet.rows().take(if name == "Summary" { usize::MAX } else { 2 }) {
                    let cells: Vec<_> = row.iter().map(ToString::to_string).collect();
                    writeln!(text, "{name}: {}", cells.join("|").trim_end_matches('|')).unwrap();
                }
            }
            text
        }
        _ => String::new(),
    }
}

/// `line` has `|` between its words.
fn pin(desk: &Desk, name: &str, line: &str) {
    let reply = desk.brakesim(&line.split('|').collect::<Vec<_>>());
    assert!(reply.code < 2, "{reply:?}");
    let mut text = reply.out;
    let mut files: Vec<_> = fs::read_dir(desk.path("out")).into_iter().flatten().map(|e| e.unwrap().path()).collect();
    files.retain(|file| !file.ends_with(".brakesim"));
    files.sort();
    for file in files {
        writeln!(text, "\n--- {}\n{}", file.file_name().unwrap().display(), outline(&file).trim_end()).unwrap();
    }
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, masked(&text));
    });
}

#[test]
fn one_simulation() {
    let cool = "--set=limits.lining_temperature=900 degC";
    pin(&Desk::new(), "run", &format!("run|van-layered.toml|--out=out|{cool}"));
    pin(&Desk::new(), "run-us", "run|hatchback-full.toml|--out=out|--units=us|--set=cycle.repeat=2");
    pin(&Desk::new(), "check", "check|van-layered.toml|shaft.toml");
}

#[test]
fn sweeps() {
    let sweep = |name, keys: &str| {
        let desk = Desk::new();
        desk.write("sweep.toml", format!("extends = 'van-layered.toml'\n[sweep]\n{keys}"));
        pin(&desk, name, "sweep|sweep.toml|--out=out|--cross-check=0");
    };
    let grid = "'vehicle.mass' = ['900 kg', '1100 kg', '2500 kg']\n'axles.front.rotor.mass' = ['6 kg', '9 kg']";
    sweep("sweep-grid", &format!("pareto = ['highest vehicle.mass', 'lowest peak_lining']\n{grid}"));
    let drawn = "'vehicle.mass' = { distribution = 'uniform', from = '1 t', to = '2 t' }";
    sweep("sweep-samples", &format!("samples = 16\nsobol_indices = true\n{drawn}"));
}

#[test]
fn studies() {
    pin(&Desk::new(), "solve", "solve|van-layered.toml|--out=out|--vary=vehicle.mass|--from=1 t|--to=2 t");
    pin(&Desk::new(), "sensitivity", "sensitivity|van-layered.toml|--out=out");
    pin(&Desk::new(), "compare", "compare|hatchback-snubs.toml|hatchback-full.toml|--out=out");
    pin(&Desk::new(), "design", "design|van-layered.toml|--out=out|--torque=400 N*m");
}

#[test]
fn logs_and_lists() {
    pin(&Desk::new(), "cycle", "cycle|hill-road.csv|--out=out");
    pin(&Desk::new(), "list", "list|woven");
    let desk = Desk::new();
    desk.json(&["run", "van-layered.toml", "--out=log", "--outputs=csv", "--set=cycle.repeat=2"]);
    pin(&desk, "fit", "fit|van-layered.toml|--out=out|--log=log/timeseries.csv|--vary=axles.front.rotor.mass");
}
