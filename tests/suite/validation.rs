//! The scenarios of `scenarios/validation`, against their outside references.

use brakesim::Solver;

use crate::harness::{SOLVERS, near, scenario};

#[test]
fn the_one_stop_disc_peaks_as_the_slab_series_does() {
    for solver in SOLVERS {
        let run = scenario("../../scenarios/validation/one-stop-disc.toml", &[]).run(solver).unwrap();
        let peak = run.samples.iter().fold(0.0, |peak, sample| sample.axles[0].rotor_surface_c.max(peak));
        println!("{solver:?}: {peak:.2} °C");
        near(peak, 90.4, 0.5);
    }
}

/// The Grade Severity Rating System's rise from 150 °F in air at 90 °F, in °F.
fn gsrs_rise(pounds: f64, percent: f64, miles: f64, mph: f64) -> f64 {
    let horsepower = (pounds * percent / 100.0 - 459.35 - 0.132 * mph * mph) * mph / 375.0 - 63.3;
    let (k1, k2) = (1.5 * (1.1852 + 0.0331 * mph), 1.0 / (0.1602 + 0.0078 * mph));
    (90.0 - 150.0 + k2 * horsepower) * (1.0 - (-k1 * miles / mph).exp())
}

#[test]
fn the_truck_follows_the_grade_severity_rating_system() {
    near(150.0 + gsrs_rise(80_000.0, 6.0, 5.0, 30.0), 417.1, 0.05);
    let mut truck = scenario("../../scenarios/validation/five-axle-truck.toml", &[]);
    let mut errors = Vec::new();
    for (pounds, percent) in (60_000..=80_000).step_by(5000).flat_map(|w| (5..=8).map(move |g| (w, g))) {
        for (miles, mph) in (3..=8).flat_map(|l| (20..=45).step_by(5).map(move |v| (l, v))) {
            truck.set("vehicle.mass", &format!("{pounds} lb")).unwrap();
            truck.set("cycle.grade", &format!("-{percent} %")).unwrap();
            truck.set("cycle.steps", &format!("[{{ hold = '{miles} mi' }}]")).unwrap();
            truck.set("cycle.start_speed", &format!("{mph} mph")).unwrap();
            let rise = truck.simulate(Solver::Fast).unwrap().axles[0].final_rotor_c * 1.8 + 32.0 - 150.0;
            let wanted = gsrs_rise(pounds.into(), percent.into(), miles.into(), mph.into());
            errors.push((rise / wanted - 1.0, format!("{pounds} lb, {percent} %, {miles} mi, {mph} mph")));
        }
    }
    errors.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (error, place) in [&errors[0], &errors[errors.len() - 1]] {
        println!("{:+.1} % at {place}", 100.0 * error);
        near(*error, 0.0, 0.1);
    }
}

#[test]
fn the_railway_disc_is_hot_by_under_a_fifth_of_its_measured_rise() {
    for (start, time, measured) in [(36.0, 42, 87.0), (34.0, 48, 79.6)] {
        let settings = [format!("cycle.start_temperature={start} degC"), format!("cycle.steps.0.time={time} s")];
        let disc = scenario("../../scenarios/validation/railway-disc.toml", &settings.each_ref().map(String::as_str));
        let reading = disc.simulate(Solver::Fast).unwrap().axles[0].peak_thermocouple_c.unwrap();
        near((reading - start) / (measured - start), 1.1, 0.1);
    }
}
