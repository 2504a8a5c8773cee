//! Walks a cycle. `steps`, `trace` and `route` cut it into legs, and `leg` cuts those into phases.

mod account;
mod behind;
mod leg;
mod logged;
mod park;
mod route;
mod settling;
mod steps;
mod trace;

use super::logbook::Logbook;
use super::phase::{Motion, Row};
use super::solver::Integrator;
use super::{Cause, Finding, FindingKind, Model, SolveError, Summary, Warning, WarningKind, judge};

/// A run ends as a runaway once the speed is this much above what was asked for: 10 km/h.
const RUNAWAY_GAIN: f64 = 10.0 / 3.6;
/// For a machine, the same as a part of the cycle's top speed.
const MACHINE_RUNAWAY: f64 = 0.2;
/// In one step of the solver. It bounds the work of looking ahead.
const MOST_ROWS: usize = 256;

/// Why driving stopped before the end of the cycle.
enum Halt {
    Finding(FindingKind, String),
    Error(SolveError),
}

impl Halt {
    fn never_ends(message: &str) -> Self {
        Self::Finding(FindingKind::NeverEnds, message.into())
    }
}

type Driven<T = ()> = Result<T, Halt>;

struct Driver<'a> {
    model: &'a Model,
    integrator: &'a mut dyn Integrator,
    logbook: &'a mut Logbook,
    motion: Motion,
    /// The lowest speed since the brakes went on, or since the driver last chose to go faster.
    slowest: f64,
    /// The speed allowed when the brakes began to lose ground, so that short steps cannot hide a runaway.
    lost_from: f64,
    runaway_gain: f64,
    can_lock: bool,
    inside_repeat: bool,
    /// Whether a snub is under way.
    snubbing: bool,
    missed: behind::Missed,
    /// The speed that the brakes' lag has cost in this application.
    lagged: f64,
    /// The rows of a trace that are about to be crossed at once.
    rows: Vec<Row>,
    account: account::Account,
    /// The laps after which a cycle that was to settle had not.
    unsettled: Option<u64>,
}

pub(super) fn drive(
    model: &Model,
    integrator: &mut dyn Integrator,
    logbook: &mut Logbook,
) -> Result<Summary, SolveError> {
    let vehicle = &model.vehicle;
    let charge = vehicle.retarders.regeneration.map_or(0.0, |motor| motor.start_charge);
    let start_heat = stored_heat(model, integrator);
    let mut driver = Driver {
        model,
        integrator,
        logbook,
        motion: Motion { speed: model.cycle.start_speed, charge, ..Motion::default() },
        slowest: f64::INFINITY,
        lost_from: f64::INFINITY,
        runaway_gain: vehicle.machine_load.map_or(RUNAWAY_GAIN, |_| MACHINE_RUNAWAY * model.cycle.top_speed.max(1e-3)),
        can_lock: vehicle.axles.iter().any(|axle| axle.can_lock()),
        inside_repeat: false,
        snubbing: false,
        missed: behind::Missed::default(),
        lagged: 0.0,
        rows: Vec::new(),
        account: account::Account::default(),
        unsettled: None,
    };
    let finding = match driver.block(&model.cycle.block) {
        Ok(()) => None,
        Err(Halt::Finding(kind, message)) => Some(Finding { kind, time_s: driver.motion.time, message }),
        Err(Halt::Error(error)) => return Err(error),
    };
    driver.logbook.end_stop(model, &driver.motion);
    let stored = stored_heat(model, driver.integrator) - start_heat;
    let finally: Vec<_> = (0..model.brakes.len()).map(|brake| driver.integrator.temperatures(brake)).collect();
    driver.park()?;
    let mut summary = judge::summarise(model, driver.logbook, (&driver.motion, &finally), stored, finding)?;
    driver.account.report(model, &mut summary);
    if let Some(laps) = driver.unsettled {
        let why = if laps < model.cycle.block.repeat { "a lining was far past its limit" } else { "that is the limit" };
        let message = format!("The run ended unsettled after {laps} repeats, since {why}. More may be hotter.");
        summary.warnings.push(Warning::new(WarningKind::Unsettled, message));
        summary.leave_open(Cause::Unsettled(laps));
    }
    Ok(summary)
}

fn stored_heat(model: &Model, integrator: &dyn Integrator) -> f64 {
    model.vehicle.axles.iter().enumerate().map(|(i, axle)| axle.brakes * integrator.heat(i)).sum()
}
