//! Workbooks, semicolons and the choice of files.

use std::fs;

use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::harness::{Desk, near};

fn sheet(desk: &Desk, file: &str, name: &str) -> Vec<Vec<Data>> {
    let mut book: Xlsx<_> = open_workbook(desk.path(file)).unwrap();
    assert!(book.worksheet_formula(name).unwrap().used_cells().next().is_none());
    book.worksheet_range(name).unwrap().rows().map(<[Data]>::to_vec).collect()
}

fn numbers(rows: &[Vec<Data>], heading: &str) -> Vec<f64> {
    let column = rows[0].iter().position(|cell| cell == heading).expect(heading);
    rows[1..].iter().map(|row| if let Data::Float(number) = row[column] { number } else { panic!("{row:?}") }).collect()
}

fn files(desk: &Desk) -> Vec<String> {
    let entries = fs::read_dir(desk.path("out")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_runs_workbook_has_typed_numbers_in_the_units_asked_for() {
    let desk = Desk::new();
    desk.json(&["run", "plain.toml", "--out=out", "--outputs=xlsx", "--units=us", "--set", "name='=1+1'"]);
    let sheet = |name| sheet(&desk, "out/results.xlsx", name);
    let summary = sheet("Summary");
    assert!(summary[0][0] == "Verdict" && summary.iter().any(|row| row[1] == "=1+1"), "{summary:?}");
    // 30 m/s at 5 m/s² takes 90 m.
    near(numbers(&sheet("Stops"), "distance (ft)")[0], 90.0 / 0.3048, 0.01);
    near(numbers(&sheet("Time series"), "front rotor mean (°F)")[0], 68.0, 1e-6);
    let mass = sheet("Inputs").into_iter().find(|row| row[0] == "vehicle.mass").unwrap();
    assert!(mass[1] == 2204.622622 && mass[2] == "lb" && mass[3] == "given", "{mass:?}");
}

#[test]
fn labels_of_cases_stay_text() {
    let desk = Desk::new();
    let labels = ["[A] laden", "{B}", "\"C\" or \"D\"", "'E' spec", "[1, 2]", "16\" wheels"];
    let rows = labels.map(|label| format!("\"{}\",900\n", label.replace('"', "\"\"")));
    desk.write("cases.csv", "name,vehicle.mass (kg)\n".to_owned() + &rows.concat());
    desk.json(&["sweep", "plain.toml", "--set=sweep.cases=cases.csv", "--out=out", "--outputs=csv,xlsx"]);
    assert_eq!(desk.column("out/sweep.csv", "name"), labels);
    let cases = sheet(&desk, "out/sweep.xlsx", "Cases");
    assert!(labels.iter().zip(&cases[1..]).all(|(label, row)| row.iter().any(|cell| cell == *label)), "{cases:?}");
}

#[test]
fn a_workbook_may_start_at_midnight() {
    let (desk, mut book) = (Desk::new(), rust_xlsxwriter::Workbook::new());
    let (page, format) = (book.add_worksheet(), rust_xlsxwriter::Format::new().set_num_format("yyyy-mm-dd hh:mm:ss"));
    page.write_row(0, 0, ["time", "speed (m/s)"]).unwrap();
    for second in 0..=20 {
        page.write_number_with_format(second + 1, 0, 45_000.0 + f64::from(second) / 86_400.0, &format).unwrap();
        page.write_number(second + 1, 1, 10).unwrap();
    }
    book.save(desk.path("log.xlsx")).unwrap();
    near(desk.json(&["cycle", "log.xlsx"])["distance_m"].as_f64().unwrap(), 200.0, 1e-6);
}

#[test]
fn fewer_outputs_leave_no_stale_files() {
    let desk = Desk::new();
    desk.json(&["run", "plain.toml", "--out=out", "--outputs=csv,svg,xlsx"]);
    assert!(desk.read("out/temperatures.svg").contains("<svg") && !desk.path("out/temperatures.png").exists());
    desk.json(&["run", "plain.toml", "--out=out", "--outputs=none"]);
    assert_eq!(files(&desk), [".brakesim", "resolved.toml", "summary.json"]);
    assert_eq!(desk.brakesim(&["run", "plain.toml", "--outputs=pdf"]).code, 2);
}

#[test]
fn a_table_with_semicolons_is_read_back() {
    let desk = Desk::new();
    desk.json(&["run", "plain.toml", "--out=out", "--outputs=csv", "--csv=semicolon"]);
    let table = desk.read("out/timeseries.csv");
    assert!(table.starts_with("time_s;distance_m;") && table.contains(";0,4;") && !table.contains('.'));
    near(desk.json(&["cycle", "out/timeseries.csv"])["distance_m"].as_f64().unwrap(), 90.0, 0.1);
}

#[test]
fn a_merged_sweep_has_the_bytes_of_an_unbroken_one() {
    let desk = Desk::new();
    let grid = "--set=sweep.vehicle.mass=['900.5 kg', '1000 kg', '9000 kg']";
    let choice = ["--outputs=csv,xlsx", "--csv=semicolon", "--cross-check=0"];
    desk.json(&[&["sweep", "plain.toml", grid, "--out=whole"], &choice[..]].concat());
    for shard in ["--shard=1/2", "--shard=2/2"] {
        desk.json(&["sweep", "plain.toml", grid, "--out=out", shard]);
    }
    desk.json(&[&["merge", "out"], &choice[..]].concat());
    for name in ["sweep.csv", "sweep.xlsx"] {
        let [whole, merged] = ["whole", "out"].map(|folder| fs::read(desk.path(folder).join(name)).unwrap());
        assert!(whole == merged, "{name}");
    }
    assert!(desk.read("out/sweep.csv").contains("\n0;900,5;"));
    assert_eq!(numbers(&sheet(&desk, "out/sweep.xlsx", "Cases"), "vehicle.mass (kg)"), [900.5, 1000.0, 9000.0]);
}

#[test]
fn what_the_terminal_shows_is_in_the_page_and_the_workbook() {
    let desk = Desk::new();
    let reply = desk.brakesim(&["run", "plain.toml", "--out=out", "--units=us", "--set=model.tolerance=2"]);
    let (page, book) = (desk.read("out/report.html"), sheet(&desk, "out/results.xlsx", "Summary"));
    let rows: Vec<_> = reply.out.lines().filter_map(|line| line.split_once("(°F) ")).collect();
    assert!(rows.len() >= 5, "{reply:?}");
    for (label, text) in rows {
        let (text, number) = (text.trim(), text.trim().parse::<f64>().unwrap());
        assert!(page.contains(&format!("<td>{label}(°F)</td><td>{text}</td>")), "{label}");
        let agrees = |row: &Vec<Data>| matches!(row[1], Data::Float(stored) if (stored - number).abs() <= 0.05);
        assert!(book.iter().any(|row| row[0].to_string().ends_with("(°F)") && agrees(row)), "{label}");
    }
    let warning = "model.tolerance is above 1";
    let stored = sheet(&desk, "out/results.xlsx", "Warnings")[1][1].to_string();
    assert!([reply.out, page, stored].iter().all(|text| text.contains(warning)));
}

#[test]
fn a_name_that_a_png_cannot_spell_gets_a_warning() {
    let desk = Desk::new();
    let warns =
        |outputs| desk.brakesim(&["run", "plain.toml", "--set=name=בלם", outputs]).err.contains("cannot draw בלם");
    assert!(warns("--outputs=png") && !warns("--outputs=svg"));
}
