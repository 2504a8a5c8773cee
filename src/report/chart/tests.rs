use super::*;
use crate::render::chart::{svg, tests::assert_text_is_clear};
use crate::simulate::{AxleSample, AxleStop, AxleSummary, Run, Sample, Stop, Summary, Verdict};
use crate::study::{MapAxis, MapValues, Outcome, SweepMap};
use crate::units::UnitSystem;

/// From each axle's name, peak and limit.
fn summary(axles: &[(&str, f64, f64)]) -> Summary {
    let scenario = crate::Scenario::parse(include_str!("../../../scenarios/minimal.toml")).unwrap();
    let base = scenario.simulate(crate::Solver::Fast).unwrap();
    let axle = |&(name, peak, limit): &(&str, f64, f64)| AxleSummary {
        name: name.into(),
        peak_lining_c: peak,
        judged_c: peak,
        limit_c: limit,
        margin_k: limit - peak,
        ..base.axles[0].clone()
    };
    let verdict = if axles.iter().all(|axle| axle.1 <= axle.2) { Verdict::Pass } else { Verdict::Fail };
    Summary { verdict, axles: axles.iter().map(axle).collect(), ..base.clone() }
}

fn one_stop(axles: &[(&str, f64, f64)]) -> Run {
    let sample = Sample { axles: vec![AxleSample::default(); axles.len()], ..Sample::default() };
    let stop = Stop { axles: vec![AxleStop::default(); axles.len()], ..Stop::default() };
    Run { summary: summary(axles), samples: vec![sample], stops: vec![stop], stages: Vec::new() }
}

fn spaced(key: &str, from: f64, to: f64, count: usize) -> MapAxis {
    MapAxis { key: key.into(), values: MapValues::Spaced { symbol: "kg".into(), from, to, count } }
}

fn listed(key: &str, numbers: &[f64]) -> MapAxis {
    MapAxis { key: key.into(), values: MapValues::Listed { symbol: "mm".into(), numbers: numbers.to_vec() } }
}

#[test]
fn excursions_run_from_crossing_to_crossing() {
    let points = [(0.0, 100.0), (2.0, 300.0), (3.0, 250.0), (5.0, 150.0), (6.0, 200.0), (7.0, 210.0)];
    assert_eq!(run::excursions(&points, 200.0), [(1.0, 4.0), (6.0, 7.0)]);
}

#[test]
fn a_sweep_without_cases_renders() {
    for axes in [vec![], vec![listed("a", &[1.0])], vec![spaced("a", 1.0, 1.0, 3), listed("b", &[f64::NAN, 0.0])]] {
        assert!(svg(&sweep_chart("", &SweepMap::new(axes), UnitSystem::Si)).unwrap().contains("0 pass"));
    }
}

#[test]
fn long_names_are_neither_clipped_nor_overlapped() {
    let long = "axles.second_trailer_bogie.lining.".repeat(6);
    let names: Vec<_> = (0..32).map(|i| format!("{long}{i}")).collect();
    for limits in [1, 5, 32] {
        let axles: Vec<_> = names.iter().enumerate().map(|(i, n)| (&**n, 300.0, (200 + i % limits) as f64)).collect();
        run_charts(&long, &one_stop(&axles), UnitSystem::Us).iter().for_each(|chart| assert_text_is_clear(&chart.1));
    }
    let axis = MapAxis { key: long.clone(), values: MapValues::Names(names) };
    assert_text_is_clear(&sweep_chart(&long, &SweepMap::new(vec![axis; 9]), UnitSystem::Si));
}

#[test]
fn markup_in_names_stays_text() {
    let charts = run_charts("<script>&\u{1}", &one_stop(&[("</text><a>", 90.0, 200.0)]), UnitSystem::Si);
    let svg = svg(&charts[0].1).unwrap();
    assert!(svg.contains("&lt;script&gt;&amp;") && svg.contains("&lt;/text&gt;&lt;a&gt;"));
    assert!(!svg.contains("<script") && !svg.contains("<a>") && !svg.contains('\u{1}'));
}

#[test]
fn a_cell_keeps_its_worst_case_and_never_passes_with_a_case_missing() {
    let axes =
        [listed("fixed", &[1.0]), listed("x", &[30.0, 10.0, 20.0]), spaced("y", 2.0, 1.0, 2), spaced("z", 0.0, 1.0, 2)];
    let mut map = SweepMap::new(axes.into());
    let (cool, warm) = (summary(&[("front", 100.0, 200.0)]), summary(&[("front", 150.0, 200.0)]));
    let runaway = Summary { verdict: Verdict::Fail, ..cool.clone() };
    for (x, cases) in
        [[Some(&warm), Some(&cool)], [Some(&runaway), Some(&warm)], [None, Some(&cool)]].iter().enumerate()
    {
        cases.iter().enumerate().for_each(|(z, case)| map.record(&[0, x, 0, z], *case));
    }
    assert_eq!(map.other_keys(), ["z"]);
    assert_eq!(map.outcomes().column(1).to_vec(), [Outcome::Fail, Outcome::NoResult, Outcome::Pass]);
    assert_eq!(map.margins_k().column(1).to_vec(), [50.0, 100.0, 50.0]);
    assert_eq!(map.outcomes().column(0).to_vec(), [Outcome::NoResult; 3]);
}

#[test]
fn a_long_axis_keeps_the_worst_case_of_each_bin() {
    let mut map = SweepMap::new(vec![spaced("x", 0.0, 1.0, 100_000_000)]);
    map.record(&[99_999_998], Some(&summary(&[("front", 250.0, 220.0)])));
    map.record(&[99_999_999], Some(&summary(&[("front", 100.0, 200.0)])));
    let front = &map.profiles()[0];
    assert_eq!((front.peak_c.len(), front.peak_c[299], front.limit_c[299]), (300, 250.0, 200.0));
    assert_eq!(map.outcomes()[[299, 0]], Outcome::Fail);
}
