//! A sweep's answer: the margin, the best design, and the duties that it must pass.

use brakesim::{Scenario, Solver, Verdict};
use calamine::Reader;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::harness::{Desk, SOLVERS, near, scenario};

/// One stop of 1000 kg from 20 m/s on one uncooled lump, which rises by E/(m c) = 200 kJ/(m × 500 J/(kg K)).
const LUMP: &str = "model.thermal = 'lumped'\nvehicle = { mass = '1000 kg', wheel_radius = '0.3 m' }\n\
    [axles.front]\nbrakes = 1\nbrake = { kind = 'drum', diameter = '300 mm', width = '60 mm' }\n\
    rotor = { mass = '4 kg', specific_heat = '500 J/(kg*K)' }\n\
    lining = { friction = 0.4 }\ncooling = { coefficient = '0 W/(m^2*K)', emissivity = 0 }\n\
    [cycle]\nstart_speed = '20 m/s'\nsteps = [{ brake_to = '0 m/s', deceleration = '0.3 g' }]\n\
    [limits]\nlining_temperature = '150 degC'\n";

fn rise(vehicle: f64, speed: f64, rotor: f64) -> f64 {
    0.5 * vehicle * speed * speed / (500.0 * rotor)
}

fn desk(sweep: &str) -> Desk {
    let desk = Desk::new();
    desk.write("lump.toml", format!("{LUMP}[sweep]\n{sweep}"));
    desk
}

fn sweep(desk: &Desk, outputs: &str) -> Value {
    desk.json(&["sweep", "lump.toml", "--out=out", &format!("--outputs={outputs}")])
}

#[test]
fn a_pass_needs_the_margin_under_every_limit() {
    let run = |settings: &[(&str, &str)], solver| {
        let mut lump = Scenario::parse(LUMP).unwrap();
        settings.iter().for_each(|(key, value)| lump.set(key, value).unwrap());
        lump.simulate(solver).unwrap()
    };
    for solver in SOLVERS {
        let [enough, short] = ["29 K", "31 K"].map(|margin| run(&[("limits.margin", margin)], solver));
        assert_eq!((enough.verdict, short.verdict), (Verdict::Pass, Verdict::Fail));
        assert_eq!(short.reason.as_deref(), Some("front lining, margin"));
        near(short.margin_k(), 30.0, 0.05);
        near(short.utilisation, 131.0 / 130.0, 1e-3);
        let rotor = run(&[("limits.margin", "18 degF"), ("axles.front.rotor.max_temperature", "129 degC")], solver);
        assert_eq!(rotor.reason.as_deref(), Some("front rotor, margin"));
    }
    let close = |margin: f64| {
        scenario("van-layered.toml", &["limits.lining_temperature=300 degC", &format!("limits.margin={margin} K")])
    };
    let mut fine = close(0.0);
    fine.set("model.tolerance", "0.25").unwrap();
    let left = fine.simulate(Solver::Reference).unwrap().margin_k();
    let verdicts = [left - 0.15, left + 0.15].map(|margin| close(margin).simulate(Solver::Fast).unwrap().verdict);
    assert_eq!(verdicts, [Verdict::Pass, Verdict::Fail]);
}

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_winner_is_that_of_the_closed_form(
        rotors in prop::collection::vec(1.0..9.0, 1..8),
        masses in prop::collection::vec(500.0..1500.0, 1..4),
        speeds in prop::collection::vec(10.0..25.0, 2..4),
    ) {
        let list = |values: &[f64], unit| json!(values.iter().map(|value| format!("{value} {unit}")).collect::<Vec<_>>());
        let desk = desk(&format!(
            "best = 'lowest rotor_mass'\nduties = ['vehicle.mass', 'cycle.start_speed']\n'vehicle.mass' = {}\n\
             'axles.front.rotor.mass' = {}\n'cycle.start_speed' = {}\n",
            list(&masses, "kg"), list(&rotors, "kg"), list(&speeds, "m/s")
        ));
        let most = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let passes = |rotor: &f64| rise(most(&masses), most(&speeds), *rotor) < 130.0;
        let summary = sweep(&desk, "csv");
        let verdicts: Vec<_> = rotors.iter().map(|rotor| if passes(rotor) { "pass" } else { "fail" }).collect();
        prop_assert_eq!(desk.column("out/sweep-designs.csv", "verdict"), verdicts);
        let (found, rotor) = match rotors.iter().copied().filter(passes).reduce(f64::min) {
            Some(rotor) => (&summary["best"], rotor),
            None => (&summary["nearest_miss"], most(&rotors)),
        };
        prop_assert!(summary["best"].is_null() != summary["nearest_miss"].is_null());
        near(found["value"].as_f64().unwrap(), rotor, 1e-9);
        near(found["margin_k"].as_f64().unwrap(), 130.0 - rise(most(&masses), most(&speeds), rotor), 0.05);
        prop_assert_eq!(&found["settings"]["vehicle.mass"], &json!(format!("{} kg", most(&masses))));
        prop_assert_eq!(&found["settings"]["cycle.start_speed"], &json!(format!("{} m/s", most(&speeds))));
        prop_assert_eq!(&found["confirmed"], &json!(passes(&rotor)));
    }
}

#[test]
fn the_sizing_example_finds_what_brute_force_does() {
    let desk = Desk::new();
    desk.brakesim(&["new", "car.toml", "--template", "sizing"]);
    let best = &desk.json(&["sweep", "car.toml", "--out=out", "--outputs=none", "--cross-check=0"])["best"];
    let file: toml::Table = desk.read("car.toml").parse().unwrap();
    let values = |key: &str| file["sweep"][key].as_array().unwrap().iter().map(toml::Value::to_string);
    let mut car = Scenario::load(desk.path("car.toml")).unwrap();
    let mut passing = Vec::new();
    let sizes =
        (240..=320).step_by(10).flat_map(|diameter| (16..=28).step_by(2).map(move |thickness| [diameter, thickness]));
    for (size, pad) in sizes.flat_map(|size| values("axles.front.lining.material").map(move |pad| (size, pad))) {
        let [diameter, thickness] = size.map(|length| format!("{length} mm"));
        let keys =
            ["brake.outer_diameter", "rotor.thickness", "lining.material"].map(|key| format!("axles.front.{key}"));
        let design = [diameter, thickness, pad.replace('"', "")];
        keys.iter().zip(&design).for_each(|(key, value)| car.set(key, value).unwrap());
        let mut rotor = 0.0;
        let passes = values("cycle")
            .flat_map(|cycle| values("vehicle.mass").map(move |mass| (cycle.clone(), mass)))
            .all(|(cycle, mass)| {
                car.set("cycle", &cycle).and_then(|()| car.set("vehicle.mass", &mass)).unwrap();
                let summary = car.simulate(Solver::Fast).unwrap();
                rotor = summary.axles[0].rotor_mass_kg;
                summary.verdict == Verdict::Pass
            });
        passing.extend(passes.then_some((rotor, keys.into_iter().zip(design).collect::<Vec<_>>())));
    }
    let (rotor, design) = passing.iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!(
        passing.len() > 5 && design.iter().all(|(key, value)| best["settings"][key] == *value),
        "{design:?} {best}"
    );
    near(best["value"].as_f64().unwrap(), *rotor, 1e-9);

    assert_eq!(desk.json(&["check", "out/sweep-best.toml"])["axles"], best["summary"]["axles"]);
    let again = desk.json(&["sweep", "out/sweep-best.toml", "--outputs=none", "--cross-check=0"]);
    assert_eq!(again["designs"], json!({ "count": 1, "passed": 1, "duties": 6 }));
    assert_eq!(again["best"]["summary"], best["summary"]);
}

#[test]
fn a_design_fails_with_a_duty_that_has_no_result_and_a_front_is_of_whole_designs() {
    let desk = desk(
        "best = 'lowest rotor_mass'\npareto = ['lowest rotor_mass', 'lowest peak_lining']\nduties = ['cases']\n\
         cases = 'loads.csv'\n'axles.front.rotor.mass' = ['2 kg', '4 kg', '8 kg', '80 kg']\n",
    );
    // The last rotor outweighs the light vehicle.
    desk.write("loads.csv", "name,vehicle.mass (kg)\nlight,50\nladen,1000\n");
    let summary = sweep(&desk, "csv");
    assert_eq!(desk.column("out/sweep-designs.csv", "verdict"), ["fail", "pass", "pass", "invalid"]);
    assert_eq!(desk.column("out/sweep-pareto.csv", "axles.front.rotor.mass_kg"), ["4", "8"]);
    for (peak, rotor) in desk.column("out/sweep-pareto.csv", "peak_lining_c").iter().zip([4.0, 8.0]) {
        near(peak.parse().unwrap(), 20.0 + rise(1000.0, 20.0, rotor), 1e-3);
    }
    assert_eq!((&summary["best"]["design"], &summary["best"]["settings"]["name"]), (&json!(1), &json!("laden")));
    assert_eq!(desk.json(&["sweep", "out/sweep-best.toml", "--outputs=none"])["designs"]["duties"], 2);
}

#[test]
fn of_equal_designs_the_cooler_wins_and_the_map_shows_the_best() {
    let desk = desk(
        "best = 'lowest axles.front.rotor.mass'\n'axles.front.rotor.mass' = ['2 kg', '4 kg']\n\
         'vehicle.mass' = ['1000 kg', '900 kg']\n'cycle.start_speed' = ['30 m/s', '20 m/s']\n",
    );
    let best = &sweep(&desk, "svg")["best"];
    assert_eq!((&best["case"], &best["runners_up"][0]["case"]), (&json!(7), &json!(5)));
    let chart = desk.read("out/sweep.svg");
    assert!(chart.contains("the best case over cycle.start_speed") && chart.contains("Pass (plain)"));
}

#[test]
fn a_workbook_that_is_cut_keeps_the_best_passes_and_the_worst_fails() {
    let desk = desk(
        "best = 'lowest rotor_mass'\n'axles.front.rotor.mass' = { from = '1 kg', to = '3.2 kg', count = 22001 }\n",
    );
    let best = sweep(&desk, "xlsx")["best"]["case"].as_f64().unwrap();
    // 400 K·kg over 130 K, in steps of 0.1 g.
    near(best, (400.0 / 130.0 - 1.0) * 1e4, 1.0);
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(desk.path("out/sweep.xlsx")).unwrap();
    let cases: Vec<_> = book.worksheet_range("Cases").unwrap().rows().map(|row| row[0].clone()).collect();
    assert!(cases.len() < 22_000 && cases.contains(&best.into()) && cases.contains(&0.0.into()));
    assert_eq!(book.worksheet_range("Summary").unwrap()[(0, 1)], "BEST");
}

#[test]
fn a_goal_or_a_duty_that_cannot_be_is_refused() {
    let masses = "'vehicle.mass' = ['1 t', '2 t']\n";
    for (lines, words) in [
        ("best = 'rotor_mass'", "lowest rotor_mass"),
        ("best = 'lowest rotor_mas'", "did you mean rotor_mass?"),
        ("duties = ['cycle.period']", "is not swept"),
        ("duties = ['vehicle.mass']\nbest = 'highest vehicle.mass'", "is a duty"),
        ("duties = ['cycle.repeat']\n'cycle.repeat' = { from = 1, to = 10001, step = 1 }", "limit of 10000"),
    ] {
        desk(&format!("{masses}{lines}")).brakesim(&["sweep", "lump.toml"]).refuses(&[words]);
    }
}

#[test]
fn a_sweep_does_not_undo_a_key_that_is_set() {
    let cycles = "[{ start_speed = '20 m/s', steps = [{ brake_to = '0 m/s', deceleration = '0.3 g' }] }]";
    let desk = desk(&format!("cycle = {cycles}"));
    let hotter = ["sweep", "lump.toml", "--set", "cycle.start_temperature=100 degC"];
    desk.brakesim(&hotter).refuses(&["lump.toml", "would undo", "leave out the --set"]);
    // A sweep that is set later is meant to.
    let later = desk.json(&[&hotter[..], &["--set", &format!("sweep.cycle={cycles}")]].concat());
    assert_eq!(later["passed"], 1);
    assert!(later["warnings"].to_string().contains("cycle.start_temperature was set to no effect"));
}

#[test]
fn a_key_that_moves_with_a_duty_stays_one_when_that_is_set() {
    let desk = desk(
        "best = 'lowest rotor_mass'\nduties = ['vehicle.mass']\ntogether = ['cycle.start_speed', 'vehicle.mass']\n\
         'vehicle.mass' = ['900 kg', '800 kg']\n'cycle.start_speed' = ['10 m/s', '20 m/s']\n\
         'axles.front.rotor.mass' = ['2 kg', '4 kg']\n",
    );
    // From 20 m/s, 2 kg rises by 200 K.
    let summary = desk.json(&["sweep", "lump.toml", "--out=out", "--outputs=none", "--set", "vehicle.mass=1000 kg"]);
    assert_eq!((&summary["designs"]["duties"], &summary["best"]["value"]), (&json!(2), &json!(4.0)));
}

#[test]
fn a_design_has_the_worst_figures_of_all_its_duties() {
    let stop = "steps = [{ brake_to = '0 m/s', deceleration = '0.3 g' }";
    // The second duty is cool, but always overruns its period by far.
    let desk = desk(&format!(
        "duties = ['cycle']\n'axles.front.rotor.mass' = ['3 kg', '4 kg']\n'cycle' = [\n\
         {{ start_speed = '20 m/s', {stop}] }},\n{{ start_speed = '5 m/s', repeat = 2, period = '3 s', {stop}, \
         {{ accelerate_to = 'start', acceleration = '1 m/s^2' }}] }}]\n"
    ));
    let nearest = &sweep(&desk, "csv")["nearest_miss"];
    assert_eq!(desk.column("out/sweep-designs.csv", "verdict"), ["fail", "incomplete"]);
    assert_eq!(nearest["design"], 1);
    for (margin, rotor) in desk.column("out/sweep-designs.csv", "margin_k").iter().zip([3.0, 4.0]) {
        near(margin.parse().unwrap(), 130.0 - rise(1000.0, 20.0, rotor), 0.05);
    }
}

#[test]
fn solve_gives_each_point_its_own_limit_whichever_keys_are_duties() {
    let desk = desk(
        "duties = 'vehicle.mass'\n'vehicle.mass' = ['650 kg', '1300 kg']\n'cycle.start_speed' = ['10 m/s', '20 m/s']\n",
    );
    let text = desk
        .brakesim(&[
            "solve",
            "lump.toml",
            "--vary=axles.front.rotor.mass",
            "--from=0.3 kg",
            "--to=9 kg",
            "--outputs=none",
        ])
        .out;
    for (label, mass) in [("650 kg", 650.0), ("1300 kg", 1300.0)] {
        let row = text.lines().find_map(|line| line.strip_prefix(label)).expect(&text);
        let least: Vec<f64> = row.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        assert_eq!(least.len(), 2, "{text}");
        least.iter().zip([10.0, 20.0]).for_each(|(rotor, speed)| near(rise(mass, speed, *rotor), 130.0, 0.5));
    }
}
