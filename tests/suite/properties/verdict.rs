//! What must hold of any verdict.

use brakesim::{Scenario, Solver, Summary, Verdict};

use super::for_seeds;
use super::random::{Duty, Random};
use crate::harness::{Desk, error_bound};

fn with(scenario: &Scenario, settings: &[(&str, String)]) -> Summary {
    let mut scenario = scenario.clone();
    settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario.simulate(Solver::Fast).unwrap()
}

/// A stop at a fixed force asks for no rate, so it is left out: there, a gentler stop is simply another duty.
#[test]
fn a_weaker_pedal_tyre_or_engine_never_turns_a_fail_into_a_pass() {
    for_seeds(40, |seed| {
        let mut random = Random::on(Duty::PlainSteps, seed, false);
        if random.toml.contains("pedal_force") {
            return Vec::new();
        }
        let mut scenario = Scenario::parse(&random.toml).unwrap();
        let mass = random.toml.split("mass = \"").nth(1).unwrap().split(' ').next().unwrap().parse::<f64>().unwrap();
        let parts = [
            ("environment.adhesion", 1.5, ""),
            ("vehicle.max_power", 400.0 * mass, "W"),
            ("pedal.max_force", 5e3, "N"),
        ];
        let parts = &parts[..2 + usize::from(random.toml.contains("[pedal]"))];
        parts.iter().for_each(|(key, ample, unit)| scenario.set(key, &format!("{ample} {unit}")).unwrap());
        // The limit is set just under the peak, where the least relief would do.
        let limit = with(&scenario, &[]).judged_c() - random.between(0.1, 3.0);
        scenario.set("limits.lining_temperature", &format!("{limit} degC")).unwrap();
        assert_eq!(with(&scenario, &[]).verdict, Verdict::Fail);
        let weaker = parts.iter().flat_map(|&(key, ample, unit)| {
            (1..25).map(move |notch| (key, format!("{} {unit}", ample * 0.88_f64.powi(notch))))
        });
        // An engine so weak that the next stop has no speed to brake from is refused, which is no pass either.
        let passing = weaker.filter(|(key, value)| {
            let mut weaker = scenario.clone();
            weaker.set(key, value).unwrap();
            weaker.simulate(Solver::Fast).is_ok_and(|summary| summary.verdict == Verdict::Pass)
        });
        passing.map(|(key, value)| format!("it passes with {key} = {value}")).collect()
    });
}

#[test]
fn a_period_on_a_grade_equals_the_same_cycle_written_with_a_hold() {
    for_seeds(100, |seed| {
        let mut random = Random::scenario(seed, false);
        let scenario = Scenario::parse(&random.toml).unwrap();
        let (grade, rest) = (format!("grade = '{} %'", random.between(-6.0, 2.0)), random.between(5.0, 200.0));
        let snub =
            "{ brake_to = '50 %', deceleration = '1 m/s^2' }, { accelerate_to = 'start', acceleration = '1 m/s^2' }";
        let drive = |cycle: String| with(&scenario, &[("cycle", format!("{{ start_speed = '16 m/s', {cycle} }}"))]);
        let lap = drive(format!("{grade}, steps = [{snub}]"));
        let [time, distance] = [format!("{} s", lap.duration_s + rest), format!("{} m", lap.distance_m + 16.0 * rest)];
        let [for_time, for_distance] = [format!("{rest} s"), format!("{} m", 16.0 * rest)];
        let ways = [
            (format!("{grade}, repeat = 3, period = '{time}', steps = [{snub}]"), &for_time),
            (format!("{grade}, steps = [{{ repeat = 3, period = '{distance}', steps = [{snub}] }}]"), &for_distance),
            (
                format!("grade = '9 %', steps = [{{ {grade}, repeat = 3, period = '{time}', steps = [{snub}] }}]"),
                &for_time,
            ),
        ];
        let differs = |(way, rest): &(String, &String)| {
            let (got, held) =
                (drive(way.clone()), drive(format!("{grade}, repeat = 3, steps = [{snub}, {{ hold = '{rest}' }}]")));
            let heat = got
                .axles
                .iter()
                .zip(&held.axles)
                .any(|(a, b)| (a.energy_j - b.energy_j).abs() > 0.01 * b.energy_j + 10.0);
            // Brakes that fall short take longer in each lap, which a period makes up for and a hold does not.
            let driven = held.finding.is_none() && held.shortfalls.is_empty();
            driven && (heat || (got.judged_c() - held.judged_c()).abs() > error_bound(held.judged_c()))
        };
        ways.into_iter().filter(differs).map(|(way, _)| way).collect()
    });
}

#[test]
fn all_outputs_of_a_case_carry_the_same_verdict() {
    let seen = std::sync::Mutex::new(std::collections::BTreeSet::new());
    for_seeds(12, |seed| {
        let (desk, random) = (Desk::new(), Random::scenario(seed, false));
        desk.write("case.toml", format!("{}\n[sweep]\n'model.tolerance' = [1]", random.toml));
        let summary = Scenario::parse(&random.toml).unwrap().simulate(Solver::Fast).unwrap();
        let (verdict, word) = (summary.verdict.as_str(), summary.verdict.as_str().to_uppercase());
        seen.lock().unwrap().insert(verdict);
        let run = desk.brakesim(&["run", "case.toml", "--out", "out", "--outputs", "svg,html,xlsx"]);
        let check = desk.brakesim(&["check", "case.toml"]);
        let sweep = desk.json(&["sweep", "case.toml", "--out", "out", "--outputs", "csv,html", "--cross-check", "0"]);
        let stored: serde_json::Value = serde_json::from_str(&desk.read("out/summary.json")).unwrap();
        let mut book: calamine::Xlsx<_> = calamine::open_workbook(desk.path("out/results.xlsx")).unwrap();
        let sheet = calamine::Reader::worksheet_range(&mut book, "Summary").unwrap();
        let outputs = [
            ("the terminal", run.out.starts_with(&word)),
            ("check", check.out.starts_with(&word) && check.code == i32::from(summary.verdict != Verdict::Pass)),
            ("summary.json", stored["verdict"] == verdict && stored["reason"].as_str() == summary.reason.as_deref()),
            ("the chart", desk.read("out/temperatures.svg").contains(&format!("{word}. "))),
            ("the report", desk.read("out/report.html").contains(&format!("id=\"verdict\">{word}<"))),
            ("the workbook", sheet[(0, 1)] == *word),
            ("the sweep's summary", sweep["worst"]["summary"]["verdict"] == verdict),
            ("the sweep's page", desk.read("out/sweep.html").contains(&format!("<header class=\"{verdict}\""))),
            ("sweep.csv", desk.column("out/sweep.csv", "verdict") == [verdict]),
            ("its reason", desk.column("out/sweep.csv", "reason") == [summary.reason.clone().unwrap_or_default()]),
        ];
        outputs.iter().filter(|(_, agrees)| !agrees).map(|(output, _)| format!("{output} is no {verdict}")).collect()
    });
    assert_eq!(seen.into_inner().unwrap().len(), 3);
}
