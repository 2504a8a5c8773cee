//! Distributions, tables of cases, keys that move together, and what is worked out from them.

use brakesim::{Solver, Sweep};
use serde_json::Value;

use crate::harness::{Desk, Reply, near, scenario};

const MASS: &str = "'vehicle.mass' = { distribution = 'normal', mean = '1400 kg', sd = '80 kg' }\n";

fn sweep(desk: &Desk, lines: &str, flags: &[&str]) -> Reply {
    desk.write("study.toml", format!("extends = 'van-lumped.toml'\n[sweep]\n{lines}"));
    desk.brakesim(&[&["sweep", "study.toml", "--out", "out"], flags].concat())
}

fn summary(desk: &Desk, lines: &str) -> Value {
    let reply = sweep(desk, lines, &["--json"]);
    serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
}

fn numbers(desk: &Desk, file: &str, heading: &str) -> Vec<f64> {
    desk.column(&format!("out/{file}"), heading).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[track_caller]
fn assert_repeats(desk: &Desk) {
    let reply = desk.brakesim(&["sweep", "out/sweep-scenario.toml", "--out", "again", "--jobs", "1"]);
    assert_eq!(reply.code, 0, "{reply:?}");
    assert_eq!(desk.read("again/sweep.csv"), desk.read("out/sweep.csv"));
}

#[test]
fn draws_have_the_mean_and_deviation_asked_for() {
    for method in ["monte-carlo", "sobol", "latin-hypercube"] {
        for (key, law, mean, sd) in [
            ("vehicle.mass", "'uniform', from = '1000 kg', to = '2.2 t'", 1600.0, 1200.0 / 12f64.sqrt()),
            ("vehicle.mass", "'log-normal', mean = '1500 kg', sd = '30 %'", 1500.0, 450.0),
            ("environment.temperature", "'normal', mean = '68 degF', sd = '5 K'", 68.0, 9.0),
        ] {
            let settings = [
                &format!("sweep.{key}={{ distribution = {law} }}"),
                &format!("sweep.sampling={method}"),
                "sweep.samples=70000",
            ];
            let sweep = Sweep::new(&scenario("van-lumped.toml", &settings)).unwrap();
            let draw = |case| sweep.settings(case)[0].1.split(' ').next().unwrap().parse::<f64>().unwrap();
            let draws: Vec<_> = (0..70_000).map(draw).collect();
            near(draws.iter().sum::<f64>() / 7e4, mean, 4.0 * sd / 7e4f64.sqrt());
            near((draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 7e4).sqrt(), sd, 0.02 * sd);
        }
    }
}

#[test]
fn the_probability_and_percentiles_follow_from_the_distribution() {
    // The peak rises with the mass, so a limit at the peak for the mean plus one deviation fails 15.87 %.
    let peak = |mass: f64| {
        scenario("van-lumped.toml", &[&format!("vehicle.mass={mass} kg")])
            .simulate(Solver::Fast)
            .unwrap()
            .peak_lining_c()
    };
    let desk = Desk::new();
    let study = &summary(&desk, &format!("{MASS}[limits]\nlining_temperature = '{} degC'", peak(1480.0)))["tolerance"];
    near(study["probability_of_failing"].as_f64().unwrap(), 0.1587, 0.002);
    near(study["interval_95"][1].as_f64().unwrap(), 0.1587 + 1.96 * (0.1587 * 0.8413 / 1024f64).sqrt(), 0.003);
    near(study["peak_lining_c"]["p95"].as_f64().unwrap(), peak(1400.0 + 1.645 * 80.0), 0.2);
    assert_repeats(&desk);
}

#[test]
fn an_impossible_draw_is_reported_and_never_passes() {
    let desk = Desk::new();
    let lines = "samples = 64\n'axles.front.cooling.emissivity' = { distribution = 'normal', mean = 1, sd = 0.1 }";
    let study = &summary(&desk, lines)["tolerance"];
    assert!(study["unsolved"] == 32 && study["probability_of_failing"].as_f64().unwrap() >= 0.5, "{study}");
    for (draw, verdict) in numbers(&desk, "sweep.csv", "axles.front.cooling.emissivity")
        .iter()
        .zip(desk.column("out/sweep.csv", "verdict"))
    {
        assert_eq!(*draw > 1.0, verdict == "invalid");
    }
}

#[test]
fn a_key_that_cannot_move_the_peak_has_no_sobol_index() {
    let lines = format!(
        "sobol_indices = true\nsamples = 256\n'limits.lining_temperature' = {{ distribution = 'uniform', from = '150 degC', to = '250 degC' }}\n{MASS}"
    );
    let keys = &summary(&Desk::new(), &lines)["sobol_indices"]["keys"];
    for order in ["first_order", "total"] {
        near(keys["vehicle.mass"][order].as_f64().unwrap(), 1.0, 0.05);
        near(keys["limits.lining_temperature"][order].as_f64().unwrap(), 0.0, 1e-3);
    }
}

#[test]
fn a_table_gives_the_same_cases_however_it_is_saved() {
    let desk = Desk::new();
    for text in [
        "name,vehicle.mass,cycle.period\nEmpty,1300.5 kg,2 min\n#2,1.9 t,90 s\n",
        "\u{feff}Loads, spring\r\n\r\nName;Vehicle.Mass [kg];cycle.period (min);\r\nEmpty;1.300,5;2;\r\n;;;\r\n#2;1.900;1,5;\r\n",
        "name\tvehicle.mass\tcycle.period\n\tkg\t[s]\nEmpty\t1300.5\t120\n#2\t1900\t90\n",
        "case,name,vehicle.mass_kg,cycle.period_s\n0,Empty,1300.5,120\n1,#2,1900,90\n",
    ] {
        desk.write("loads.csv", text);
        assert_eq!(summary(&desk, "cases = 'loads.csv'\n'cycle.repeat' = [1, 2]")["cases"], 4, "{text}");
        assert_eq!(numbers(&desk, "sweep.csv", "vehicle.mass_kg"), [1300.5, 1300.5, 1900.0, 1900.0], "{text}");
        assert_eq!(numbers(&desk, "sweep.csv", "cycle.period_s"), [120.0, 120.0, 90.0, 90.0], "{text}");
    }
    assert_repeats(&desk);
    desk.write("out/sweep.csv", "axles.*.rotor.material\ngrey-iron\n");
    let reply = sweep(&desk, "cases = 'out/sweep.csv'", &[]);
    assert!(reply.err.contains("one of the inputs"), "{reply:?}");
}

#[test]
fn the_front_is_the_passing_cases_that_none_beats() {
    let desk = Desk::new();
    let lines = "'axles.front.rotor.mass' = ['3 kg', '8 kg', '5 kg']\n'vehicle.mass' = { from = '1 t', to = '3 t', count = 9 }\n'cycle.repeat' = [2, 9, 4]\ntogether = ['cycle.repeat', 'axles.front.rotor.mass']\npareto = ['highest vehicle.mass', 'lowest peak_lining_c']";
    assert_eq!(summary(&desk, lines)["cases"], 27);
    let column = |name| numbers(&desk, "sweep.csv", name);
    assert_eq!((column("axles.front.rotor.mass_kg")[9], column("cycle.repeat")[9]), (8.0, 9.0));
    let (mass, peak, verdicts) =
        (column("vehicle.mass_kg"), column("peak_lining_c"), desk.column("out/sweep.csv", "verdict"));
    let passing = || (0..27).filter(|i| verdicts[*i] == "pass");
    let best: Vec<_> = passing()
        .filter(|&i| !passing().any(|j| j != i && mass[j] >= mass[i] && peak[j] <= peak[i]))
        .map(|i| i as f64)
        .collect();
    let mut front = numbers(&desk, "sweep-pareto.csv", "case");
    front.sort_by(f64::total_cmp);
    assert!(best.len() > 1 && front == best, "{front:?} {best:?}");
    assert_repeats(&desk);
}

#[test]
fn mistakes_are_named() {
    let desk = Desk::new();
    let two = "'cycle.repeat' = [1, 2]\n";
    for (lines, words) in [
        (format!("{MASS}{two}"), "cannot be mixed"),
        (format!("{two}samples = 9"), "no key has a distribution"),
        (format!("{MASS}samples = 0"), "whole number"),
        (MASS.replace("80 kg", "80"), "no unit"),
        (MASS.replace("80 kg", "-8 kg"), "above zero"),
        (format!("{two}'vehicle.mass' = ['1 t']\ntogether = ['cycle.repeat', 'vehicle.mass']"), "same number"),
        (format!("{two}pareto = ['lowest margn', 'highest cycle.repeat']"), "did you mean margin"),
    ] {
        sweep(&desk, &lines, &[]).refuses(&[words]);
    }
    for (text, words) in [
        ("vehicle.mass\n1500\n", ["line 2", "no unit"]),
        ("vehicle.mas,name\n1 t,a\n", ["column 1", "mass"]),
        ("vehicle.mass,name\n1 t,a\n,b\n", ["line 3", "empty"]),
        ("name,vehicle.mass (kg)\na,1500,5\n", ["line 2", "no heading"]),
    ] {
        desk.write("loads.csv", text);
        sweep(&desk, "cases = 'loads.csv'", &[]).refuses(&words);
    }
    desk.write("loads.csv", "vehicle.mass\n1 t\n");
    sweep(&desk, "cases = 'loads.csv'", &["--set", "vehicle.mass=2 t"]).refuses(&["also set"]);
}

#[test]
fn a_sweep_is_set_whole() {
    let mut scenario = crate::harness::scenario("plain.toml", &["sweep.vehicle.drag_area=['0.5 m^2', '0.6 m^2']"]);
    scenario.set("sweep", "{ vehicle.mass = ['1 t', '1.1 t', '1.2 t'] }").unwrap();
    assert!(scenario.set("sweep", "3").unwrap_err().to_string().contains("table of keys"));
    assert_eq!(brakesim::Sweep::new(&scenario).unwrap().case_count(), 3);
    scenario.set("sweep", "").unwrap();
    assert!(brakesim::Sweep::new(&scenario).is_err());
}
