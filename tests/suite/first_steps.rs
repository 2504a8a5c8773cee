//! What a new user meets first: templates, help, the schema, completions, colour and pipes.

use std::process::Command;

use crate::harness::Desk;

const BINARY: &str = env!("CARGO_BIN_EXE_brakesim");

#[test]
fn every_template_runs_as_it_is_without_warnings() {
    let desk = Desk::new();
    let listing = desk.json(&["list", "templates"]);
    let names: Vec<_> =
        listing["templates"].as_array().unwrap().iter().map(|row| row["id"].as_str().unwrap()).collect();
    assert_eq!(
        names.join(" "),
        "car van truck bus motorcycle race-car bicycle caravan wagon aircraft hoist clutch sweep sizing"
    );
    let everything = desk.brakesim(&["list"]).out;
    for name in names {
        let file = format!("new-{name}.toml");
        let reply = desk.brakesim(&["new", &file, "--template", name]);
        let command = if ["sweep", "sizing"].contains(&name) { "sweep" } else { "run" };
        assert!(reply.code == 0 && reply.err.contains(&format!("brakesim {command} {file}")), "{reply:?}");
        assert!(desk.read(&file).contains("illustrative") && everything.contains(&format!("\n  {name} ")), "{name}");
        if name == "sweep" {
            let summary = desk.json(&["sweep", &file, "--cross-check", "0"]);
            assert!(summary["passed"] != 0 && summary["failed"] != 0 && summary["unsolved"] == 0, "{summary}");
            assert!(desk.column("output/new-sweep/sweep.csv", "warnings").iter().all(String::is_empty));
        } else if name != "sizing" {
            let summary = desk.json(&["check", &file]);
            assert_eq!(summary["warnings"], serde_json::json!([]), "{name}");
            // The tutorial mends the van.
            assert_eq!(summary["verdict"], if name == "van" { "fail" } else { "pass" }, "{name}");
        }
    }
}

#[test]
fn the_car_passes_fmvss_135_and_fades_in_ten_hard_stops() {
    let desk = Desk::new();
    desk.brakesim(&["new", "car.toml"]);
    let test = |id| desk.json(&["check", "car.toml", "--set", &format!("cycle={{ procedure = '{id}' }}")]);
    let (standard, ams) = (test("fmvss135"), test("ams"));
    assert_eq!(standard["verdict"], "pass", "{standard}");
    assert!(ams["axles"]["front"]["friction_lost"].as_f64().unwrap() > 0.1, "{ams}");
    assert!(ams["longest_stop_m"].as_f64().unwrap() > ams["first_stop_m"].as_f64().unwrap() + 0.5, "{ams}");
}

#[test]
fn new_never_overwrites_and_takes_one_source() {
    let desk = Desk::new();
    desk.write("mine.toml", "my work");
    desk.brakesim(&["new", "mine.toml"]).refuses(&["mine.toml", "already exists"]);
    assert_eq!(desk.read("mine.toml"), "my work");
    assert_eq!(desk.brakesim(&["new", "both.toml", "--template", "van", "--procedure", "fmvss135"]).code, 2);
    assert!(!desk.path("both.toml").exists());
    assert_eq!(desk.brakesim(&["new"]).out, desk.brakesim(&["new", "--template", "Car"]).out);
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let desk = Desk::new();
    let help = desk.brakesim(&["--help"]).out;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = lines.filter_map(|line| line[2..].split(' ').next()).collect();
    assert!(commands.contains(&"run") && commands.contains(&"completions"), "{help}");
    let scripts = ["bash", "zsh", "fish", "powershell"].map(|shell| desk.brakesim(&["completions", shell]).out);
    for command in commands.into_iter().filter(|command| !["", "help"].contains(command)) {
        let help = desk.brakesim(&[command, "--help"]).out;
        assert!(help.contains(&format!("Example:\n  brakesim {command}")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(command)), "{command}");
    }
}

#[test]
fn the_schema_describes_keys_and_its_links_resolve() {
    let text = Desk::new().brakesim(&["schema"]).out;
    let schema: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert!(schema["definitions"]["vehicle"]["properties"]["mass"]["description"].as_str().unwrap().contains("load"));
    assert!(schema["properties"]["sweep"]["properties"]["axles.*.rotor.mass"].is_object());
    for link in text.split("\"$ref\": \"#").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(schema.pointer(link).is_some(), "{link}");
    }
}

#[test]
fn no_color_turns_colour_off_even_where_it_is_forced() {
    let desk = Desk::new();
    for arguments in [&["check", "plain.toml"][..], &["check", "missing.toml"], &["--help"]] {
        let coloured = |no_color| {
            let mut command = Command::new(BINARY);
            command.current_dir(desk.path("")).args(arguments).env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
            let output = command.output().unwrap();
            [output.stdout, output.stderr].concat().contains(&0x1b)
        };
        assert!(!coloured("1"), "{arguments:?}");
        assert!(coloured("") || arguments.contains(&"missing.toml"), "{arguments:?}");
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_code() {
    let desk = Desk::new();
    let fails = ["check", "van-layered.toml"];
    for arguments in [&["schema"][..], &["completions", "bash"], &["list"], &["new"], &["--help"], &fails] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(BINARY).current_dir(desk.path("")).args(arguments).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(i32::from(arguments == fails)), "{arguments:?}");
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{arguments:?}");
    }
}
