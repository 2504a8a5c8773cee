//! `Answer` holds what the commands print and write.

use std::ops::ControlFlow;
use std::time::Duration;

use brakesim::{Answer, Error, Scenario, Solver, Sweep, Values};

use crate::harness::scenario;

fn grid(count: u32) -> Scenario {
    scenario("van-layered.toml", &[&format!("sweep.vehicle.mass={{ from = '1 t', to = '2 t', count = {count} }}")])
}

#[test]
fn a_sweeps_table_has_each_cases_own_figures() {
    let (grid, mut told, mut peaks) = (grid(5), Vec::new(), Vec::new());
    let progress = |done, cases| {
        told.push((done, cases));
        ControlFlow::Continue(())
    };
    let answer = Answer::sweep(&grid, Solver::Fast, Duration::ZERO, progress).unwrap().unwrap();
    assert_eq!(told.last(), Some(&(5, 5)));
    let keep = |case: brakesim::Case| case.result.map(|summary| peaks.push(summary.peak_lining_c()));
    Sweep::new(&grid).unwrap().try_for_each(Solver::Fast, keep).unwrap();
    let column = |name: &str| answer.columns("sweep").find(|column| column.0 == name).unwrap().1;
    assert_eq!(column("vehicle.mass_kg"), &Values::Numbers(vec![1000.0, 1250.0, 1500.0, 1750.0, 2000.0]));
    let Values::Numbers(found) = column("peak_lining_c") else { panic!("the peaks are text") };
    assert!(found.len() == 5 && found.iter().zip(peaks).all(|(found, peak)| (found - peak).abs() < 1e-9));
    assert_eq!(answer.columns("stops").count(), 0);
}

#[test]
fn a_sweep_that_is_stopped_has_no_answer_and_one_too_large_is_refused() {
    let stopped = |count| Answer::sweep(&grid(count), Solver::Fast, Duration::ZERO, |_, _| ControlFlow::Break(()));
    assert!(stopped(5_000_000).unwrap().is_none());
    assert!(stopped(5_000_001).unwrap_err().to_string().contains("brakesim sweep"));
}

#[test]
fn a_flag_that_only_the_command_has_is_bad_input() {
    for flag in ["--out=here", "--help"] {
        let error = Answer::design(&grid(2), &[flag]).unwrap_err();
        assert!(matches!(&error, Error::Input(error) if error.cause().starts_with("unexpected argument")), "{error}");
    }
}
