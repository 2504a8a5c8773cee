//! Sweeps that are cross-checked, interrupted, resumed, cut into shards and merged, as real processes.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::harness::{Desk, Reply, error_bound, near};

const PROGRAM: &str = env!("CARGO_BIN_EXE_brakesim");
const JOURNAL: &str = "out/sweep-unfinished/cases.bin";
const SWEEP: &str = "sweep grid.toml --out out --cross-check 0";

/// A sweep over a trace, with passes, fails, warnings and invalid cases.
fn desk(masses: u32) -> Desk {
    let desk = Desk::new();
    let text = format!(
        "extends = 'hatchback-trace.toml'\n[sweep]\n\
         'vehicle.mass' = {{ from = '900 kg', to = '4 t', count = {masses} }}\n\
         'axles.front.brake.inner_diameter' = ['150 mm', '170 mm', '900 mm']\n"
    );
    desk.write("grid.toml", text);
    desk
}

fn run(desk: &Desk, line: &str) -> Reply {
    desk.brakesim(&line.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn succeed(desk: &Desk, line: &str) -> Reply {
    let reply = run(desk, line);
    assert_eq!(reply.code, 0, "{reply:?}");
    reply
}

#[track_caller]
fn assert_same_as_unbroken(desk: &Desk, folder: &str, flags: &str) {
    if !desk.path("whole").exists() {
        succeed(desk, &format!("sweep grid.toml --out whole {flags}"));
    }
    for name in ["sweep.csv", "sweep.png", "sweep.html", "sweep.xlsx", "sweep-summary.json", "sweep-scenario.toml"] {
        let [got, wanted] = [folder, "whole"].map(|folder| fs::read(desk.path(folder).join(name)).unwrap());
        assert!(got == wanted, "{name} differs");
    }
}

/// A sweep that is killed when the test ends.
struct Running(Child);

impl Running {
    /// Returns once `journal` has grown, or the process has ended.
    fn start(desk: &Desk, line: &str, journal: &str) -> Self {
        let length = || fs::metadata(desk.path(journal)).map_or(0, |file| file.len());
        let (before, mut command) = (length(), Command::new(PROGRAM));
        command.current_dir(desk.path("")).args(line.split(' ')).args(["--jobs", "1"]);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        while length() < before + 20_000 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        Self(child)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Runs with files limited to `blocks` of 512 bytes, so that a write fails part-way as on a full disk.
#[cfg(unix)]
fn run_out_of_space(desk: &Desk, line: &str, blocks: u32) {
    let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line}");
    let output = Command::new("sh").current_dir(desk.path("")).args(["-c", &script, PROGRAM]).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(3) && message.contains("free some space"), "{message}");
    assert!(message.contains("the same command goes on"), "{message}");
}

#[cfg(unix)]
#[test]
fn an_interrupted_or_killed_sweep_resumes_to_the_same_bytes() {
    let desk = desk(500);
    for signal in ["INT", "KILL"] {
        // A shell's background job ignores SIGINT, and so does everything that it starts.
        if Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status().unwrap().success() {
            eprintln!("SIG{signal} is ignored here, so it is not tested");
            continue;
        }
        // A sweep that outruns the signal is tried again.
        let interrupted = (0..20).any(|_| {
            let _ = fs::remove_dir_all(desk.path("out"));
            let mut sweep = Running::start(&desk, SWEEP, JOURNAL);
            if sweep.0.try_wait().unwrap().is_none() {
                Command::new("sh").args(["-c", &format!("kill -{signal} {}", sweep.0.id())]).status().unwrap();
            }
            !sweep.0.wait().unwrap().success() && !desk.path("out/sweep.csv").exists()
        });
        assert!(interrupted, "{signal}");
        assert!(succeed(&desk, SWEEP).err.contains("Resuming"));
        assert_same_as_unbroken(&desk, "out", "--cross-check 0");
        assert!(!desk.path("out/sweep-unfinished").exists());
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_and_a_damaged_journal_lose_nothing_that_cannot_be_solved_again() {
    let desk = desk(400);
    succeed(&desk, &format!("{SWEEP} --set vehicle.mass=1t"));
    let earlier = desk.read("out/sweep.csv");
    let damages: [fn(&mut Vec<u8>); 4] =
        [|_| (), |bytes| bytes.extend([0; 5000]), |bytes| bytes.extend([0xFF; 99]), |bytes| bytes[20_000] ^= 1];
    for (damage, blocks) in damages.into_iter().zip([50, 100, 150, 200]) {
        run_out_of_space(&desk, SWEEP, blocks);
        assert_eq!(desk.read("out/sweep.csv"), earlier);
        let mut bytes = fs::read(desk.path(JOURNAL)).unwrap();
        damage(&mut bytes);
        desk.write(JOURNAL, bytes);
    }
    assert!(succeed(&desk, SWEEP).err.contains("Resuming"));
    assert_same_as_unbroken(&desk, "out", "--cross-check 0");
}

#[cfg(unix)]
#[test]
fn a_change_is_named_and_neither_mixes_with_stored_cases_nor_destroys_them() {
    let desk = desk(400);
    run_out_of_space(&desk, SWEEP, 100);
    let stored = fs::read(desk.path(JOURNAL)).unwrap();
    let (state, version) = ("out/sweep-unfinished/state.json", format!("\"{}\"", env!("CARGO_PKG_VERSION")));
    for (file, old, new, named) in [
        ("grid.toml", "900 kg", "901 kg", "901 kg"),
        ("hill-road.csv", "20,110", "20,111", "hill-road.csv"),
        (state, &version, "\"99.0.0\"", "from 99.0.0"),
        (state, "\"format\": 2", "\"format\": 3", "format 3"),
        (state, "{", "", "state.json"),
    ] {
        let text = desk.read(file);
        desk.write(file, text.replace(old, new));
        run(&desk, SWEEP).refuses(&[named, "--restart"]);
        desk.write(file, text);
    }
    for (flag, named) in [("--units us", "--units"), ("--solver reference", "--solver"), ("--set name=x", "name")] {
        run(&desk, &format!("{SWEEP} {flag}")).refuses(&[named]);
    }
    assert!(fs::read(desk.path(JOURNAL)).unwrap() == stored);
    desk.write("hill-road.csv", desk.read("hill-road.csv").replace("20,110", "20,111"));
    assert!(!succeed(&desk, &format!("{SWEEP} --restart")).err.contains("Resuming"));
    assert_same_as_unbroken(&desk, "out", "--cross-check 0");
}

#[test]
fn a_running_sweep_logs_its_progress_and_keeps_others_out() {
    let desk = desk(30_000_000);
    let refused = |flags: &str| {
        let reply = run(&desk, &format!("{SWEEP}{flags}"));
        assert!(reply.code == 3 && reply.err.contains("another brakesim"), "{reply:?}");
    };
    let mut sweep = Running::start(&desk, SWEEP, JOURNAL);
    ["", " --restart", " --shard 1/2"].into_iter().for_each(refused);
    let line = BufReader::new(sweep.0.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(line.contains(" of 90,000,000 cases, ") && !line.contains(char::is_control), "{line}");
    drop(sweep);

    let shard =
        |i| Running::start(&desk, &format!("{SWEEP} --shard {i}/2"), &format!("out/sweep-shard-{i}-of-2/cases.bin"));
    let mut shards = [1, 2].map(shard);
    assert!(shards.iter_mut().all(|shard| shard.0.try_wait().unwrap().is_none()));
    ["", " --shard 2/2 --restart"].into_iter().for_each(refused);
    drop(shards);
    run(&desk, "merge out").refuses(&["unfinished: shard 1/2", "unfinished: shard 2/2"]);
}

#[test]
fn merge_names_bad_shards_and_gives_the_bytes_of_a_single_run() {
    let desk = desk(17);
    let shard = |flags: &str| succeed(&desk, &format!("sweep grid.toml --units us --shard {flags}"));
    for flags in ["1/4 --out a", "3/4 --out a", "3/4 --out b", "2/4 --out c --set name=x", "2/5 --out c"] {
        shard(flags);
    }
    let named = ["missing: shard 2/4", "missing: shard 4/4", "duplicate: shard 3/4", "foreign: c", "one of 5", "name"];
    run(&desk, "merge a b c").refuses(&named);
    assert!(!desk.path("a/sweep.csv").exists());
    shard("2/4 --out d");
    shard("4/4 --out d");
    fs::rename(desk.path("grid.toml"), desk.path("away.toml")).unwrap();
    succeed(&desk, "merge d a --out joined --cross-check 0");
    fs::rename(desk.path("away.toml"), desk.path("grid.toml")).unwrap();
    assert_same_as_unbroken(&desk, "joined", "--units us --cross-check 0");

    fs::create_dir(desk.path("far")).unwrap();
    fs::rename(desk.path("a"), desk.path("far/a")).unwrap();
    run(&desk, "merge far/a d").refuses(&["--scenario"]);
    succeed(&desk, "merge far/a d --scenario grid.toml --out moved --cross-check 0");
    assert_same_as_unbroken(&desk, "moved", "");

    fs::rename(desk.path("far/a"), desk.path("a")).unwrap();
    desk.write("hill-road.csv", desk.read("hill-road.csv").replace("20,110", "20,111"));
    run(&desk, "merge a d").refuses(&["hill-road.csv"]);
    // A shard that was merged makes way for a changed sweep, and one that was not does not.
    shard("1/4 --out a");
    run(&desk, "sweep grid.toml --units us --shard 3/4 --out b").refuses(&["--restart"]);
    assert!(["0/4", "5/4", "1/0", "1"].iter().all(|bad| run(&desk, &format!("{SWEEP} --shard {bad}")).code == 2));
}

#[cfg(unix)]
#[test]
fn slurm_jobs_keep_users_text_as_text_even_with_more_shards_than_cases() {
    let desk = desk(2);
    let (folder, name) = ("it's $HOME `x` %j", "name=a 'b' $(touch ran) \\ `c`; d");
    let sweep =
        |flags: &[&str]| desk.brakesim(&[&["sweep", "grid.toml", "--cross-check=0", "--set", name], flags].concat());
    assert_eq!([sweep(&["--out", folder, "--slurm", "7"]).code, sweep(&["--out", "whole"]).code], [0, 0]);
    for (task, job) in (1..).zip([["slurm-shard.sbatch"; 7].as_slice(), &["slurm-merge.sbatch"]].concat()) {
        let mut command = Command::new("sh");
        let output = command.arg(desk.path(folder).join(job)).env("SLURM_ARRAY_TASK_ID", task.to_string()).output();
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
    }
    assert_same_as_unbroken(&desk, folder, "");
    assert!(!desk.path("ran").exists());
}

#[test]
fn the_cross_check_takes_the_decisive_cases_and_a_tie_is_no_disagreement() {
    let desk = Desk::new();
    let peak =
        |solver| desk.json(&["run", "plain.toml", "--solver", solver])["axles"]["front"]["peak_lining_c"].as_f64();
    let (fast, reference) = (peak("fast").unwrap(), peak("reference").unwrap());
    // One limit lies between the solvers' peaks.
    let limits =
        [50.0, -40.0, 9.0, 0.0, -8.0, 7.0, 30.0].map(|above| format!("{} degC", (fast + reference) / 2.0 + above));
    desk.write("grid.toml", format!("extends = 'plain.toml'\n[sweep]\n'limits.lining_temperature' = {limits:?}"));
    let reply = succeed(&desk, "sweep grid.toml --out out --cross-check 250");
    assert!(!reply.out.contains("THE SOLVERS DISAGREE") && reply.out.contains("5 checked"), "{reply:?}");
    let summary: serde_json::Value = serde_json::from_str(&desk.read("out/sweep-summary.json")).unwrap();
    let check = &summary["cross_check"];
    let cases: Vec<_> = check["cases"].as_array().unwrap().iter().map(|each| each["case"].as_u64().unwrap()).collect();
    assert_eq!(cases, [1, 3, 5, 4, 2]);
    assert_eq!(check["verdicts_differ"], 0);
    near(check["largest_difference_k"].as_f64().unwrap(), (fast - reference).abs(), 0.01 * error_bound(fast));
    assert!(desk.json(&["sweep", "grid.toml", "--cross-check", "0"])["cross_check"].is_null());

    let endless = "cycle.steps=[{ brake_to = '0 m/s', deceleration = '5 m/s^2' }, { hold = '1e7 s' }]";
    let summary = desk.json(&["sweep", "grid.toml", "--set", endless]);
    assert_eq!(summary["cross_check"]["checked"], 0);
    assert!(summary["warnings"][0].as_str().unwrap().contains("5 cases could not be cross-checked"), "{summary}");
}
