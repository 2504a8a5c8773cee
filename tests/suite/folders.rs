//! Results folders: the user's files are safe in them, runs do not mix, and they can be copied elsewhere.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::harness::{Desk, Reply, near};

const RUN: &str = "run plain.toml --out out --outputs csv,svg,html,xlsx";
const QUICK: &str = "run plain.toml --out out --outputs csv";
const SWEEP: &str = "sweep grid.toml --out out --outputs csv --cross-check 0";
const SOLVE: &str = "solve plain.toml --vary vehicle.mass --from 1t --to 2t --out out --outputs csv";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("grid.toml", "extends = 'plain.toml'\n[sweep]\n'vehicle.mass' = ['1 t', '2 t']\n");
    desk
}

fn run(desk: &Desk, line: &str) -> Reply {
    desk.brakesim(&line.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn succeed(desk: &Desk, line: &str) -> Reply {
    let reply = run(desk, line);
    assert_eq!(reply.code, 0, "{line}: {reply:?}");
    reply
}

fn put(desk: &Desk, name: &str, content: impl AsRef<[u8]>) {
    fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
    desk.write(name, content);
}

fn tree(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| tree(&entry.unwrap().path())).collect(),
        Err(_) => fs::read(path).into_iter().map(|bytes| (path.to_owned(), bytes)).collect(),
    }
}

/// Asserts that the command names the file, and changes nothing.
#[track_caller]
fn assert_spared(desk: &Desk, line: &str, name: &str) {
    let before = tree(&desk.path("out"));
    let reply = run(desk, line);
    assert!(reply.code == 3 && reply.err.contains(name) && reply.err.contains("fix:"), "{line}: {reply:?}");
    assert!(before == tree(&desk.path("out")), "{line}");
}

#[test]
fn no_command_replaces_a_file_of_the_users_and_the_fix_works() {
    let desk = desk();
    desk.write("drum.toml", include_str!("../../scenarios/textbook/car-drum.toml"));
    let rows: String = (0..13).map(|i| format!("{},{},{}\n", f64::from(i) / 2.0, 108 - 9 * i, 20 + 5 * i)).collect();
    desk.write("log.csv", format!("time_s,speed_km_h,front_rotor_mean_c\n{rows}"));
    succeed(&desk, "sweep grid.toml --out shards --shard 1/1");
    for (line, name) in [
        ("run plain.toml --out out --outputs xlsx", "results.xlsx"),
        ("run plain.toml --out out --outputs html", "report.html"),
        (QUICK, "summary.json"),
        (QUICK, "resolved.toml"),
        (SWEEP, "sweep.csv"),
        (SOLVE, "solve.csv"),
        ("sweep grid.toml --out out --slurm 2", "slurm-submit.sh"),
        ("merge shards --out out --outputs csv --cross-check 0", "sweep.csv"),
        ("sensitivity plain.toml --out out --outputs csv", "sensitivity.csv"),
        ("compare plain.toml plain.toml --out out --outputs csv", "compare.csv"),
        ("design drum.toml --out out --outputs none", "design.json"),
        ("cycle hill-road.csv --out out --outputs svg", "cycle.svg"),
        ("fit van-lumped.toml --log log.csv --out out --outputs csv", "fit.csv"),
    ] {
        put(&desk, &format!("out/{name}"), "mine");
        assert_spared(&desk, line, name);
        fs::rename(desk.path("out").join(name), desk.path("out/mine")).unwrap();
        succeed(&desk, line);
        succeed(&desk, line);
        // As an earlier version leaves it.
        fs::remove_dir_all(desk.path("out/.brakesim")).unwrap();
        succeed(&desk, line);
        assert_eq!(desk.read("out/mine"), "mine");
        fs::remove_dir_all(desk.path("out")).unwrap();
    }
}

#[test]
fn an_edited_result_is_the_users_with_or_without_a_record() {
    for has_record in [true, false] {
        let desk = desk();
        succeed(&desk, RUN);
        if !has_record {
            fs::remove_dir_all(desk.path("out/.brakesim")).unwrap();
        }
        let mut book = rust_xlsxwriter::Workbook::new();
        book.add_worksheet().write(0, 0, "my sums").unwrap();
        let sums = desk.read("out/stops.csv") + "total,=SUM(B2:B9)\n";
        for (name, content) in [
            ("out/results.xlsx", book.save_to_buffer().unwrap()),
            ("out/report.html", b"<!DOCTYPE html>\n<p>What brakesim found".into()),
            ("out/stops.csv", sums.clone().into_bytes()),
        ] {
            let original = fs::read(desk.path(name)).unwrap();
            desk.write(name, content);
            assert_spared(&desk, RUN, &name[4..]);
            desk.write(name, original);
        }
        desk.write("out/stops.csv", &sums);
        succeed(&desk, "run plain.toml --out out --outputs none");
        assert!(desk.read("out/stops.csv") == sums && !desk.path("out/results.xlsx").exists());
    }
}

#[test]
fn files_that_a_run_would_not_write_are_left() {
    let desk = desk();
    let mine = ["results.xlsx", "rotors.svg", "unfinished-drafts/report.html", "sweep-unfinished/notes.txt"];
    mine.iter().for_each(|name| put(&desk, &format!("out/{name}"), "mine"));
    assert!(succeed(&desk, "run plain.toml --out out --outputs svg").err.contains("results.xlsx"));
    succeed(&desk, SWEEP);
    assert!(mine.iter().all(|name| desk.read(&format!("out/{name}")) == "mine"));
}

#[cfg(unix)]
#[test]
fn a_link_is_neither_followed_nor_replaced() {
    let desk = desk();
    succeed(&desk, QUICK);
    fs::rename(desk.path("out/stops.csv"), desk.path("stops.csv")).unwrap();
    for target in ["../stops.csv", "nowhere"] {
        std::os::unix::fs::symlink(target, desk.path("out/stops.csv")).unwrap();
        assert_spared(&desk, QUICK, "stops.csv");
        succeed(&desk, "run plain.toml --out out --outputs none");
        fs::remove_file(desk.path("out/stops.csv")).unwrap();
    }
}

#[test]
fn runs_at_once_leave_the_results_of_one() {
    let desk = desk();
    std::thread::scope(|scope| {
        for (desk, mass) in [1000, 1500, 2000, 2500].map(|mass| (&desk, mass)) {
            scope.spawn(move || succeed(desk, &format!("{QUICK} --set vehicle.mass={mass}kg")));
        }
    });
    succeed(&desk, "run out/resolved.toml --out again --outputs csv");
    let energy = |folder: &str| {
        let summary: Value = serde_json::from_str(&desk.read(&format!("{folder}/summary.json"))).unwrap();
        let stop: f64 = desk.column(&format!("{folder}/stops.csv"), "front_energy_j")[0].parse().unwrap();
        near(summary["axles"]["front"]["energy_j"].as_f64().unwrap(), stop, 1.0);
        stop
    };
    near(energy("out"), energy("again"), 1.0);
}

#[test]
fn what_an_interrupted_run_left_is_cleared_and_whole_results_are_not() {
    let desk = desk();
    succeed(&desk, QUICK);
    let table = desk.read("out/timeseries.csv");
    for folder in [".brakesim/unfinished-a1B2c3", "unfinished-a1B2c3", "unfinished-d4E5f6", "kept-results-1"] {
        put(&desk, &format!("out/{folder}/timeseries.csv"), &table[..table.len() / 2]);
    }
    desk.write("out/unfinished-d4E5f6/summary.json", desk.read("out/summary.json"));
    succeed(&desk, QUICK);
    assert!(!desk.path("out/.brakesim/unfinished-a1B2c3").exists() && !desk.path("out/unfinished-a1B2c3").exists());
    assert!(desk.path("out/unfinished-d4E5f6").exists() && desk.path("out/kept-results-1").exists());
}

#[cfg(unix)]
#[test]
fn a_new_scenario_that_cannot_be_written_whole_is_not_left() {
    let desk = desk();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "trap '' XFSZ; ulimit -f 0; exec \"$0\" new mine.toml", env!("CARGO_BIN_EXE_brakesim")]);
    assert_eq!(shell.current_dir(desk.path("")).output().unwrap().status.code(), Some(3));
    succeed(&desk, "new mine.toml");
}

#[test]
fn results_of_an_older_scenario_are_marked_and_kept() {
    let desk = desk();
    desk.write("plain.toml", desk.read("plain.toml") + "\n[sweep]\n'cycle.repeat' = [1, 2]\n");
    let sweep = SWEEP.replace("grid", "plain");
    for line in [SOLVE, &sweep, QUICK] {
        assert!(!succeed(&desk, line).err.contains("OUTDATED") && !desk.path("out/OUTDATED.txt").exists());
    }
    let swept = desk.read("out/sweep.csv");
    desk.write("plain.toml", desk.read("plain.toml") + "[environment]\ntemperature = '35 degC'\n");
    assert!(succeed(&desk, QUICK).err.contains("solve.csv"));
    let outdated = || desk.read("out/OUTDATED.txt").split("newest").next().unwrap().to_owned();
    assert!(outdated().contains("solve.json") && outdated().contains("sweep.csv") && !outdated().contains("stops.csv"));
    assert_eq!(desk.read("out/sweep.csv"), swept);
    succeed(&desk, SOLVE);
    assert!(!outdated().contains("solve.json") && outdated().contains("sweep.csv"));
    succeed(&desk, &sweep);
    assert!(!desk.path("out/OUTDATED.txt").exists());
}

/// In `in`: two traces of one name, a material that extends another, and a table of cases that names files.
fn desk_with_inputs() -> Desk {
    let desk = Desk::new();
    put(&desk, "in/a/road.csv", desk.read("hill-road.csv"));
    put(&desk, "in/b/road.csv", desk.read("hill-road.csv").replace(",110,", ",90,"));
    put(
        &desk,
        "in/base/pad.toml",
        "source = 'Our test.'\nmaterial = 'woven'\nfriction = [['20 degC', 0.5], ['300 degC', 0.4]]\n",
    );
    put(&desk, "in/pad.toml", "extends = 'base/pad.toml'\ncontinuous_temperature = '123 degC'\n");
    put(&desk, "in/cases.csv", "cycle.trace,vehicle.mass (kg)\na/road.csv,300\nb/road.csv,300\n");
    let minimal = include_str!("../../scenarios/minimal.toml").replace("\"moulded-organic\"", "'pad.toml'");
    put(&desk, "in/car.toml", minimal.split("[cycle]").next().unwrap().to_owned() + "[cycle]\ntrace = 'a/road.csv'\n");
    put(&desk, "in/listed.toml", "extends = 'car.toml'\n[sweep]\n'cycle.trace' = ['a/road.csv', 'b/road.csv']\n");
    put(&desk, "in/table.toml", "extends = 'car.toml'\n[sweep]\ncases = 'cases.csv'\n");
    desk
}

#[test]
fn a_moved_folder_reproduces_its_run_without_the_originals_even_into_itself() {
    let desk = desk_with_inputs();
    let json = |line: String| desk.json(&line.split(' ').chain(["--outputs", "csv"]).collect::<Vec<_>>());
    let first = json("run in/car.toml --out out".into());
    let sweeps = ["listed", "table"].map(|name| {
        json(format!("sweep in/{name}.toml --out {name} --cross-check 0"));
        (name, desk.column(&format!("{name}/sweep.csv"), "judged_c"))
    });
    fs::remove_dir_all(desk.path("in")).unwrap();
    fs::create_dir(desk.path("far")).unwrap();
    ["out", "listed", "table"]
        .iter()
        .for_each(|name| fs::rename(desk.path(name), desk.path("far").join(name)).unwrap());
    for out in ["again", "far/out", "far/out"] {
        let again = json(format!("run far/out/resolved.toml --out {out}"));
        assert!(["name", "verdict", "stops"].iter().all(|key| again[key] == first[key]), "{again}");
        for key in ["judged_c", "limit_c", "energy_j", "lowest_friction"] {
            let [got, wanted] = [&again, &first].map(|summary| summary["axles"]["wheels"][key].as_f64().unwrap());
            near(got, wanted, 1e-9 * wanted);
        }
    }
    for (name, peaks) in sweeps {
        let copies = tree(&desk.path(&format!("far/{name}/scenario-files")));
        json(format!("sweep far/{name}/sweep-scenario.toml --out far/{name} --cross-check 0"));
        assert_eq!(desk.column(&format!("far/{name}/sweep.csv"), "judged_c"), peaks);
        assert!(peaks[0] != peaks[1] && copies == tree(&desk.path(&format!("far/{name}/scenario-files"))), "{name}");
    }
}

#[test]
fn a_copy_stays_while_any_scenario_in_the_folder_names_it() {
    let desk = desk_with_inputs();
    let roads = || tree(&desk.path("out/scenario-files")).keys().filter(|path| path.ends_with("road.csv")).count();
    succeed(&desk, "run in/car.toml --out out --outputs none");
    succeed(&desk, "run in/car.toml --out out --outputs none --set cycle.trace=in/b/road.csv");
    assert_eq!(roads(), 1);
    succeed(&desk, "sweep in/listed.toml --out out --outputs none --cross-check 0");
    succeed(&desk, QUICK);
    assert_eq!(roads(), 2);
    succeed(&desk, "run in/car.toml --out out --outputs none");
    desk.write("grid.toml", "extends = 'plain.toml'\n[sweep]\n'cycle.repeat' = [1]\n");
    succeed(&desk, SWEEP);
    assert_eq!(roads(), 1);
    succeed(&desk, QUICK);
    assert!(!desk.path("out/scenario-files").exists());
}

#[test]
fn slurm_warns_of_an_array_past_the_usual_limit() {
    let desk = desk();
    let warns = |shards| succeed(&desk, &format!("sweep grid.toml --slurm {shards}")).err.contains("limit of 1,000");
    assert!(!warns(1000) && warns(1001));
}
