//! Drives the library and the binary as a user does.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use brakesim::{Run, Scenario, Solver};
use serde_json::Value;
use tempfile::TempDir;

pub const SOLVERS: [Solver; 2] = [Solver::Fast, Solver::Reference];

pub fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

/// A file of `tests/cases`, with overrides written as for `--set`.
pub fn scenario(file: &str, settings: &[&str]) -> Scenario {
    let mut scenario = Scenario::load(cases().join(file)).unwrap();
    for (key, value) in settings.iter().map(|setting| setting.split_once('=').unwrap()) {
        scenario.set(key, value).unwrap();
    }
    scenario
}

/// `plain.toml` with overrides, on each solver.
pub fn plain_runs(settings: &[&str]) -> [Run; 2] {
    SOLVERS.map(|solver| scenario("plain.toml", settings).run(solver).unwrap())
}

#[track_caller]
pub fn near(got: f64, wanted: f64, tolerance: f64) {
    println!("got {got:.3}, wanted {wanted:.3}");
    assert!((got - wanted).abs() <= tolerance, "got {got}, wanted {wanted} ± {tolerance}");
}

/// The solvers' promise: 1 K, or 0.5 % of the rise.
pub fn error_bound(celsius: f64) -> f64 {
    (0.005 * (celsius - 20.0)).max(1.0)
}

/// A scratch folder that holds a copy of `tests/cases`.
pub struct Desk(TempDir);

#[derive(Debug)]
pub struct Reply {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        for entry in fs::read_dir(cases()).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The cells of one column of a CSV.
    pub fn column(&self, name: &str, heading: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        let index = reader.headers().unwrap().iter().position(|each| each == heading).expect(heading);
        reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
    }

    pub fn brakesim(&self, arguments: &[&str]) -> Reply {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_brakesim"));
        // The timeout only turns a hang into a failure.
        command.current_dir(self.0.path()).args(arguments).env("NO_COLOR", "1").timeout(Duration::from_secs(300));
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Reply { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        let reply = self.brakesim(&[arguments, &["--json"]].concat());
        serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
    }
}

impl Reply {
    /// Asserts exit 2, a fix, and each of `words` in the message.
    #[track_caller]
    pub fn refuses(&self, words: &[&str]) {
        let named = words.iter().chain(&["fix:"]).all(|word| self.err.contains(word));
        assert!(self.code == 2 && self.out.is_empty() && named, "wanted {words:?}, exit {}:\n{}", self.code, self.err);
    }
}
