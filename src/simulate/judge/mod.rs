//! From a finished logbook to the summary and its verdict.

mod audit;
mod criteria;
mod figures;
mod limits;
mod utilisation;
mod verdict;
mod warnings;

use criteria::Judged;
pub(crate) use verdict::is_close;

use super::logbook::Logbook;
use super::phase::Motion;
use super::{Finding, LikeStops, Model, SolveError, Summary, Verdict};
use crate::thermal::Temperatures;

/// `end` and `finally` are the motion and the brakes at the cycle's end, and `stored` is the heat that they gained.
pub(super) fn summarise(
    model: &Model,
    logbook: &Logbook,
    (end, finally): (&Motion, &[Temperatures]),
    stored: f64,
    finding: Option<Finding>,
) -> Result<Summary, SolveError> {
    let axles: Vec<_> =
        finally.iter().enumerate().map(|(i, now)| figures::axle_summary(model, logbook, i, now)).collect();
    let energy_balance_error = audit::audit(model, logbook, end, stored);
    // A NaN compares as below any limit, and so would pass.
    if !energy_balance_error.is_finite() || axles.iter().any(|axle| !(axle.judged_c + axle.final_rotor_c).is_finite()) {
        return Err(SolveError(
            "the solution overflowed; check the scenario for a value that is far out of scale".into(),
        ));
    }
    let mut judged = Judged::default();
    criteria::judge(model, &logbook.named_steps, &mut judged);
    judged.criteria.iter_mut().for_each(|criterion| criterion.of_test = true);
    limits::judge(model, logbook, &axles, &mut judged);

    let (auxiliary, motor) = (logbook.phase.work.auxiliary, model.vehicle.retarders.regeneration);
    let friction: f64 = axles.iter().map(|axle| f64::from(axle.brakes) * axle.energy_j).sum();
    let mut summary = Summary {
        verdict: Verdict::Fail,
        reason: None,
        causes: Vec::new(),
        utilisation: 0.0,
        tightest: None,
        test: model.cycle.test.clone(),
        shortfalls: logbook.shortfalls.clone(),
        finding,
        duration_s: end.time,
        distance_m: end.distance,
        stops: logbook.stop_count,
        first_stop_m: logbook.first_stop,
        longest_stop_m: logbook.longest_stop,
        like_stops: most_grown(logbook),
        auxiliary_share: if auxiliary > 0.0 { auxiliary / (auxiliary + friction) } else { 0.0 },
        energy_balance_error,
        solver_steps: logbook.phase.steps,
        axles,
        criteria: judged.criteria,
        not_judged: judged.open.iter().map(|(name, _)| name.clone()).collect(),
        shaft_radius_m: model.vehicle.machine_load.map(|_| model.vehicle.wheel_radius),
        travels: model.travels,
        counts_applications: logbook.counts_applications,
        lumped: model.brakes.iter().any(|brake| brake.thermal.lining.is_none()),
        endless_battery: motor.is_some_and(|motor| motor.capacity.is_infinite()),
        final_charge: motor.filter(|motor| motor.capacity.is_finite()).map(|motor| end.charge / motor.capacity),
        warnings: Vec::new(),
    };
    summary.decide(model, judged.open.iter().map(|(_, lacking)| *lacking), logbook.retarded);
    (summary.utilisation, summary.tightest) = utilisation::utilisation(model, &summary);
    summary.warnings = warnings::warnings(model, logbook, &summary);
    Ok(summary)
}

/// Of sets that grew alike, the first with more than one stop.
fn most_grown(logbook: &Logbook) -> Option<LikeStops> {
    let growth = |set: &LikeStops| if set.stops > 1 { set.longest_m / set.first_m } else { 0.0 };
    let sets = logbook.like_stops.iter().map(|(_, set)| *set);
    sets.reduce(|most, set| if growth(&set) > growth(&most) + 1e-3 { set } else { most })
}
