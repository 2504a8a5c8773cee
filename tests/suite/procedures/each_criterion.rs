//! Every criterion of every built-in test, failed alone.
//!
//! A lumped brake that never cools has a temperature that counts the energy of the stops so far. So a friction curve
//! in steps gives each stop a friction μ of its own, and a force F on the pedal gives 0.08·μ·F m/s².

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::*;

const LBF: f64 = 4.448_221_615;
const PSI: f64 = 6_894.757_293;
/// The line pressure for each newton on the pedal, with a master cylinder of 80 mm.
const PASCALS: f64 = 12.0 / (std::f64::consts::PI * 0.04 * 0.04);

/// Some stops, by their numbers from 0, and their friction.
type Change = (RangeInclusive<usize>, f64);

/// The energy of each stop or descent, per kilogram.
fn energies(id: &str) -> Vec<f64> {
    let stops = |unit: f64, groups: &[(usize, f64, f64)]| -> Vec<f64> {
        groups.iter().flat_map(|&(count, from, to)| vec![0.5 * unit * unit * (from * from - to * to); count]).collect()
    };
    let descent = |length: f64, grade: f64| vec![9.80665 * grade.atan().sin() * length];
    let car = |hot| [(1, 100.0, 0.0), (15, 120.0, 60.0), (hot, 100.0, 0.0), (4, 50.0, 0.0), (hot, 100.0, 0.0)];
    let type1 = |stop, count, snub: f64| stops(KMH, &[(1, stop, 0.0), (count, snub, snub / 2.0), (2, stop, 0.0)]);
    match id {
        "fmvss135" => stops(KMH, &car(2)),
        "un-r13h" => stops(KMH, &car(1)),
        "fmvss105" => stops(MPH, &[(3, 30.0, 0.0), (10, 60.0, 0.0), (8, 30.0, 0.0), (15, 60.0, 0.0), (5, 30.0, 0.0)]),
        "fmvss105-heavy" => stops(MPH, &[(46, 40.0, 20.0)]),
        "fmvss122" => stops(KMH, &[(1, 60.0, 0.0), (10, 100.0, 0.0), (1, 60.0, 0.0)]),
        "fmvss122-rear" => stops(KMH, &[(1, 60.0, 0.0), (10, 80.0, 0.0), (1, 60.0, 0.0)]),
        "un-r13-type1-m2" => type1(60.0, 15, 100.0),
        "un-r13-type1-n1" => type1(80.0, 15, 120.0),
        "un-r13-type1-trailer" => {
            [stops(KMH, &[(1, 40.0, 0.0)]), descent(1700.0, 0.07), stops(KMH, &[(1, 40.0, 0.0)])].concat()
        }
        _ if id.starts_with("un-r13-type1") => type1(60.0, 20, 60.0),
        _ if id.starts_with("un-r13-type2") => [descent(6000.0, 0.06), stops(KMH, &[(1, 60.0, 0.0)])].concat(),
        _ if id.starts_with("fmvss121") => stops(MPH, &[(10, 50.0, 15.0), (1, 20.0, 0.0), (20, 30.0, 0.0)]),
        _ => stops(1.0, &[(1, 60.0, 0.0)]),
    }
}

/// A friction with which the test is passed.
fn usual(id: &str) -> f64 {
    match id {
        "fmvss122" => 0.4,
        _ if id.starts_with("fmvss105") => needing(40.0),
        _ if id.starts_with("fmvss121") => 0.3,
        _ if id.starts_with("un-r13-type") => 0.125,
        _ => 0.2,
    }
}

/// The friction with which 10 ft/s² takes this many lbf.
fn needing(pounds: f64) -> f64 {
    10.0 * FOOT / (0.08 * pounds * LBF)
}

fn rate(friction: f64, force: f64) -> f64 {
    0.08 * friction * force
}

fn distance(kmh: f64, rate: f64) -> f64 {
    (kmh * KMH).powi(2) / (2.0 * rate)
}

fn with_frictions(id: &str, changes: &[Change], settings: &[&str]) -> Summary {
    // The test ends below every temperature that a step waits for.
    const START: f64 = -140.0;
    const RISE: f64 = 180.0;
    let energies = energies(id);
    let total: f64 = energies.iter().sum();
    let friction = |stop| changes.iter().rfind(|(stops, _)| stops.contains(&stop)).map_or(usual(id), |each| each.1);
    let (mut points, mut temperature) = (vec![(START - 1.0, friction(0))], START);
    for stop in 1..energies.len() {
        temperature += RISE * energies[stop - 1] / total;
        let (before, after) = (friction(stop - 1), friction(stop));
        // The change lies just inside the stop with less friction, and so alters neither's peak force.
        let inside = if before < after { -0.002 } else { 0.001 };
        if before != after {
            points.extend([(temperature + inside, before), (temperature + inside + 0.001, after)]);
        }
    }
    points.push((100.0, friction(energies.len() - 1)));
    let points: Vec<_> = points.iter().map(|(celsius, friction)| format!("['{celsius} degC', {friction}]")).collect();
    let mut own = vec![
        format!("cycle={{ procedure = '{id}', start_temperature = '{START} degC' }}"),
        format!("axles.front.lining.friction=[{}]", points.join(", ")),
        // 1000 kg on two rotors of 500 J/(kg·K).
        format!("axles.front.rotor.mass={} kg", total / RISE),
    ];
    let mut add = |settings: &[&str]| own.extend(settings.iter().map(|&each| each.to_owned()));
    add(&["model={ thermal = 'lumped', tolerance = 0.001 }", "axles.front.cooling.coefficient=0 W/(m^2*K)"]);
    add(&["environment.adhesion=1.5", "vehicle.brake_response_time=0 s"]);
    if id.starts_with("fmvss121") {
        add(&["pedal.master_diameter=80 mm", "axles.front.brake.piston_diameter=160 mm"]);
    } else if id.starts_with("far25") {
        add(&["cycle.start_speed=60 m/s"]);
    }
    add(settings);
    car(&own.iter().map(String::as_str).collect::<Vec<_>>(), Solver::Reference).summary
}

#[derive(Default)]
struct Table {
    /// Each test's id, with a criterion that has failed alone.
    seen: BTreeSet<(String, String)>,
    wrong: Vec<String>,
}

impl Table {
    fn row(&mut self, id: &str, name: &str, changes: &[Change], value: f64, limit: f64) {
        self.row_with(id, name, changes, &[], [value, limit]);
    }

    fn row_with(&mut self, id: &str, name: &str, changes: &[Change], settings: &[&str], wanted: [f64; 2]) {
        let summary = with_frictions(id, changes, settings);
        let got = summary.criteria.iter().find(|each| each.name == name).map(|each| [each.value, each.limit]);
        let close = got.is_some_and(|got| (0..2).all(|i| (got[i] / wanted[i] - 1.0).abs() < 0.003));
        if !close || summary.verdict != Verdict::Fail || summary.reason.as_deref() != Some(name) {
            self.wrong.push(format!("{id}, {name}: {got:?}, wanted {wanted:?}; {:?}", summary.reason));
        }
        self.seen.insert((id.to_owned(), name.to_owned()));
    }

    fn cars(&mut self) {
        let stop = |friction| distance(100.0, rate(friction, 500.0));
        // 0.1·V + 0.0386·V²/(k·d), with d = 0.0386·V²/(S − 0.1·V)
        let part_of_cold = |k: f64| 10.0 + 386.0 / (k * 386.0 / (stop(0.2) - 10.0));
        for id in ["fmvss135", "un-r13h"] {
            self.row(id, "Snubs, rate", &[(8..=8, 0.05)], rate(0.05, 700.0), 3.0);
            self.row(id, "Cooling stops, rate", &[(19..=19, 0.05)], rate(0.05, 700.0), 3.0);
        }
        let id = "fmvss135";
        self.row(id, "Cold stop, distance", &[(0..=23, 0.135)], stop(0.135), 70.0);
        // It has 64 % of the cold stop's MFDD, and the second stop cannot make up for it.
        self.row(id, "First hot stop, 60 % of cold", &[(16..=16, 0.128)], stop(0.128), part_of_cold(0.6));
        self.row(id, "Better hot stop, distance", &[(0..=23, 0.14), (16..=17, 0.105)], stop(0.105), 89.0);
        self.row(id, "Recovery, 70 % of cold", &[(22..=23, 0.145)], stop(0.145), part_of_cold(0.7));
        self.row(id, "Recovery, 150 % of cold", &[(22..=23, 0.3)], stop(0.3), part_of_cold(1.5));
        // One stop is too long and the other too short.
        self.row(id, "Recovery, 150 % of cold", &[(22..=22, 0.145), (23..=23, 0.3)], stop(0.3), part_of_cold(1.5));

        let id = "un-r13h";
        self.row(id, "Cold stop, deceleration", &[(0..=21, 0.155)], 6.2, 6.43);
        // With a lag τ, s = v²/(2a) + v·τ − a·τ²/2.
        let lagging = [stop(0.2) + 100.0 * KMH - 4.0, 70.0];
        self.row_with(id, "Cold stop, distance", &[], &["vehicle.brake_response_time=1 s"], lagging);
        self.row(id, "Hot stop, deceleration", &[(0..=0, 0.17), (16..=16, 0.115)], 4.6, 4.82);
        self.row(id, "Hot stop, 60 % of cold", &[(0..=0, 0.25), (16..=16, 0.14)], 5.6, 6.0);
        self.row(id, "Recovery, 70 % of cold", &[(21..=21, 0.13)], 5.2, 5.6);
        self.row(id, "Recovery, 150 % of cold", &[(21..=21, 0.32)], 12.8, 12.0);
    }

    /// The `n`th fade test, whose baseline and recovery begin with these stops.
    fn fmvss105(&mut self, id: &str, n: usize, baseline: usize, recovery: usize) {
        let (heavy, fade, fifth) = (id.ends_with("heavy"), baseline + 3, recovery + 4);
        let one = |stop: usize, pounds| (stop..=stop, needing(pounds));
        let all = |pounds| (baseline..=fifth, needing(pounds));
        let (most, kind) = if heavy { (90.0, "snub") } else { (60.0, "stop") };
        let mut forces = vec![
            (format!("Baseline {n}, least force"), vec![one(baseline, 9.0)], 9.0, 10.0),
            (format!("Baseline {n}, greatest force"), vec![one(baseline, most + 2.0)], most + 2.0, most),
            (format!("Recovery {n}, fifth {kind}'s force"), vec![one(fifth, 62.0)], 62.0, 40.0 + 20.0),
            (format!("Recovery {n}, least force"), vec![one(recovery, 23.0)], 23.0, 0.6 * 40.0),
            (format!("Recovery {n}, least force"), vec![all(20.0), one(fifth, 9.5)], 9.5, 20.0 - 10.0),
            (format!("Recovery {n}, at least 5 lbf"), vec![all(12.0), one(recovery, 4.5)], 4.5, 5.0),
        ];
        let mut rates = vec![(format!("Baseline and recovery {n}, rate"), recovery, 0.055, 10.0)];
        if heavy {
            let name = format!("Recovery {n}, fifth snub within 100 lbf");
            forces.push((name, vec![all(85.0), one(fifth, 102.0)], 102.0, 100.0));
            rates.push((format!("Fade {n}, rate"), recovery - 1, 0.055, 10.0));
        } else {
            rates.push((format!("Fade {n}, first {} stops", ["five", "ten"][n - 1]), fade + 5 * n - 1, 0.08, 15.0));
            rates.push((format!("Fade {n}, last five stops"), recovery - 1, 0.025, 5.0));
        }
        for (name, changes, value, limit) in forces {
            self.row(id, &name, &changes, value * LBF, limit * LBF);
        }
        for (name, stop, friction, limit) in rates {
            self.row(id, &name, &[(stop..=stop, friction)], rate(friction, 150.0 * LBF), limit * FOOT);
        }
    }

    fn fmvss121(&mut self, id: &str, recovers: bool, least: Option<f64>) {
        let pressure = |friction| 12.0 * FOOT / rate(friction, 1.0) * PASCALS;
        self.row(id, "Snubs, rate within 100 psi", &[(9..=9, 0.11)], rate(0.11, 100.0 * PSI / PASCALS), 9.0 * FOOT);
        self.row(id, "Hot stop, rate", &[(10..=10, 0.07)], rate(0.07, 700.0), 14.0 * FOOT);
        if recovers {
            // The rate is missed alone only where the supply is below 85 psi.
            self.row_with(id, "Recovery, rate", &[(30..=30, 0.2)], &["pedal.max_force=200 N"], [3.2, 12.0 * FOOT]);
            self.row(id, "Recovery, greatest pressure", &[(30..=30, 0.18)], pressure(0.18), 85.0 * PSI);
        }
        if let Some(least) = least {
            let friction = 17.0 / least;
            self.row(id, "Recovery, least pressure", &[(30..=30, friction)], pressure(friction), least * PSI);
        }
    }

    fn motorcycles(&mut self) {
        for (id, force, k, weak, faded) in
            [("fmvss122", 200.0, 0.0087, 0.225, 0.26), ("fmvss122-rear", 350.0, 0.0133, 0.09, 0.13)]
        {
            let stop = |friction| distance(60.0, rate(friction, force));
            self.row(id, "Cold stop, distance", &[(0..=0, weak)], stop(weak), 6.0 + k * 3600.0);
            self.row(id, "First heating stop, rate", &[(1..=1, 0.05)], rate(0.05, 700.0), 3.0);
            self.row(id, "Hot stop, distance", &[(11..=11, faded)], stop(faded), 1.67 * stop(usual(id)) - 0.067 * 60.0);
        }
    }

    fn r13(&mut self) {
        let full = |friction| rate(friction, 700.0);
        for (category, hot) in [("m2", 16), ("n1", 16), ("m3", 21), ("n2", 21), ("n3", 21)] {
            let id = &format!("un-r13-type1-{category}");
            self.row(id, "Cold stop, deceleration", &[(0..=0, 0.085)], full(0.085), 5.0);
            self.row(id, "First snub, rate", &[(1..=1, 0.05)], full(0.05), 3.0);
            self.row(id, "Hot stop, deceleration", &[(0..=0, 0.1), (hot..=hot + 1, 0.065)], full(0.065), 4.0);
            self.row(id, "Hot stop, 60 % of cold", &[(hot..=hot + 1, 0.073)], full(0.073), 0.6 * full(0.125));
        }
        let id = "un-r13-type1-trailer";
        self.row(id, "Hot stop, 60 % of cold", &[(2..=2, 0.07)], full(0.07), 0.6 * full(0.125));
        self.row(id, "Hot stop, 36 % of the load", &[(0..=2, 0.06)], full(0.06), 0.36 * 9.80665);
        self.row("un-r13-type2", "Hot stop, deceleration", &[(1..=1, 0.055)], full(0.055), 3.3);
        self.row("un-r13-type2-m3", "Hot stop, deceleration", &[(1..=1, 0.063)], full(0.063), 3.75);
    }
}

#[test]
fn each_criterion_fails_alone() {
    let mut table = Table::default();
    table.cars();
    for (id, second_recovery) in [("fmvss105", 36), ("fmvss105-heavy", 41)] {
        table.fmvss105(id, 1, 0, 13);
        table.fmvss105(id, 2, 18, second_recovery);
    }
    table.fmvss121("fmvss121", true, Some(20.0));
    table.fmvss121("fmvss121-antilock", true, Some(12.0));
    table.fmvss121("fmvss121-front", true, None);
    table.fmvss121("fmvss121-tractor-front", false, None);
    table.motorcycles();
    table.r13();
    for (id, friction, least) in [("far25-rejected-takeoff", 0.03, 6.0), ("far25-landing", 0.05, 10.0)] {
        let (name, stop) = (format!("Stop, distance at a mean of {least} ft/s^2"), |rate| 1800.0 / rate);
        table.row(id, &name, &[(0..=0, friction)], stop(rate(friction, 700.0)), stop(least * FOOT));
    }
    assert!(table.wrong.is_empty(), "{:#?}", table.wrong);

    // These two have no criteria, and the third is one of the others.
    let mut all = BTreeSet::new();
    for id in ids(&Desk::new()).into_iter().filter(|id| !["ams", "rail-drag", "un-r13-type1"].contains(&id.as_str())) {
        let summary = with_frictions(&id, &[], &[]);
        assert_eq!(summary.verdict, Verdict::Pass, "{id}: {:?}", summary.reason);
        let cited = summary.criteria.into_iter().filter(|each| each.paragraph.is_some());
        all.extend(cited.map(|each| (id.clone(), each.name)));
    }
    assert_eq!(table.seen, all);
}

#[test]
fn what_the_texts_allow_passes() {
    let allowed: [(&str, &[Change]); 6] = [
        // 625 N in a snub and in a cooling stop.
        ("fmvss135", &[(8..=8, 0.06), (19..=19, 0.06)]),
        // One recovery stop within the band is enough, whichever side the other is on.
        ("fmvss135", &[(22..=22, 0.145)]),
        ("fmvss135", &[(22..=22, 0.3)]),
        // Between the two least forces, whichever is the lower.
        ("fmvss105", &[(13..=13, needing(25.0))]),
        ("fmvss105", &[(0..=17, needing(20.0)), (13..=13, needing(11.0))]),
        // 11 psi.
        ("fmvss121-front", &[(30..=30, 1.44)]),
    ];
    for (id, changes) in allowed {
        assert_eq!(with_frictions(id, changes, &[]).reason, None, "{id}: {changes:?}");
    }
}

#[test]
fn type1_gives_a_second_hot_stop_only_where_it_is_needed() {
    // The tyres give 0.6 g at 368 N. Hot, that force gives 62.5 % of it, or 3.68 m/s², and 700 N gives all again.
    let run = |hot| with_frictions("un-r13-type1-n1", &[(0..=15, 0.2), (16..=17, hot)], &["environment.adhesion=0.6"]);
    let (faded, steady) = (run(0.125), run(0.2));
    assert_eq!([(faded.verdict, faded.stops), (steady.verdict, steady.stops)], [18, 17].map(|n| (Verdict::Pass, n)));
    near(criterion(&faded, "Hot stop, deceleration").value, 0.6 * 9.80665, 0.01);
    near(criterion(&faded, "Hot stop, 60 % of cold").value, 0.625 * 0.6 * 9.80665, 0.01);
}
