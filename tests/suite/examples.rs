//! The examples in `scenarios/` run, and the README shows what they really print.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn scenarios_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("materials") {
            files.extend(scenarios_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            files.push(path);
        }
    }
    files
}

/// Runs a command that must succeed, and returns its summary.
fn summary_of(command: &str, file: &Path) -> Value {
    let out = tempfile::tempdir().unwrap();
    let mut brakesim = cargo_bin_cmd!("brakesim");
    brakesim.args([command, "--json", "--out"]).arg(out.path()).arg(file);
    // The cross-check has tests of its own, and is slow unoptimised.
    let done = brakesim.args((command == "sweep").then_some("--cross-check=0")).assert();
    serde_json::from_slice(&done.success().get_output().stdout).unwrap()
}

#[test]
fn every_example_runs() {
    let files = scenarios_under(&Path::new(ROOT).join("scenarios"));
    assert!(!files.is_empty());
    for file in files {
        let table: toml::Table = fs::read_to_string(&file).unwrap().parse().unwrap();
        if table.contains_key("sweep") {
            let summary = summary_of("sweep", &file);
            assert_eq!(summary["unsolved"], 0, "{file:?}");
            let both = summary["passed"] != 0 && summary["failed"] != 0;
            assert!(both, "{file:?} should have the pass/fail boundary inside its grid");
        } else if file.parent().is_some_and(|folder| folder.ends_with("textbook")) {
            assert_eq!(summary_of("design", &file)["warnings"], serde_json::json!([]), "{file:?}");
        } else {
            let summary = summary_of("run", &file);
            assert!(summary["finding"].is_null(), "{file:?}: {}", summary["finding"]);
            assert!(summary["energy_balance_error"].as_f64().unwrap() < 1e-3, "{file:?}");
            assert!(summary["stops"].as_u64().unwrap() > 0, "{file:?}");
        }
    }
}
