//! Solves a model as often as it takes for its verdict to be sure.

use std::borrow::Cow;

use super::logbook::Logbook;
use super::recorder::Recorder;
use super::{Cause, Doubt, Model, Run, SolveError, Solver, Summary, Verdict, WarningKind, driver, is_close, solver};
use crate::units::{Curve, kelvin};

impl Model {
    pub fn summary(&self, solver: Solver) -> Result<Summary, SolveError> {
        self.judged(solver, &|| None).map(|(summary, _)| summary)
    }

    /// Keeps samples about `interval` apart, or at a spacing that suits the cycle's length.
    pub fn run(&self, solver: Solver, interval: Option<f64>) -> Result<Run, SolveError> {
        let duration = self.once(Solver::Fast)?.duration_s;
        let (summary, logbook) = self.judged(solver, &|| Some(Recorder::new(self, duration, interval)))?;
        Ok(logbook.into_run(summary))
    }

    /// At the model's own tolerance, however close the verdict.
    pub fn once(&self, solver: Solver) -> Result<Summary, SolveError> {
        self.drive(solver, &|| None).map(|(summary, _)| summary)
    }

    /// A pass stands only if it also holds without each assumption that it might rest on.
    fn judged(&self, solver: Solver, recorder: Recording<'_>) -> Solved {
        let (mut summary, logbook) = self.settled(solver, recorder)?;
        for doubt in [Doubt::SmallShortfall, Doubt::FrictionCurve] {
            let Some(harder) = (summary.verdict == Verdict::Pass).then(|| without(doubt, self, &summary)).flatten()
            else {
                continue;
            };
            let (other, _) = harder.settled(solver, &|| None)?;
            summary.solver_steps += other.solver_steps;
            if other.verdict == Verdict::Fail {
                summary.leave_open(Cause::Doubt(doubt, other.reason.unwrap_or_default()));
            }
        }
        Ok((summary, logbook))
    }

    /// Solves again at a tighter tolerance where the solver's error could have decided the verdict.
    fn settled(&self, solver: Solver, recorder: Recording<'_>) -> Solved {
        let first = self.drive(solver, recorder)?;
        // The reference is far inside its bound already, and a finer mesh costs it dearly.
        let tolerance = if solver == Solver::Fast { 0.05 } else { 0.25 };
        if self.tolerance <= tolerance || !is_close(self, &first.0) {
            return Ok(first);
        }
        let (mut summary, logbook) = Self { tolerance, ..self.clone() }.drive(solver, recorder)?;
        summary.solver_steps += first.0.solver_steps;
        Ok((summary, logbook))
    }

    fn drive(&self, solver: Solver, recorder: Recording<'_>) -> Solved {
        solver::solve(self, solver, |integrator| {
            let mut logbook = Logbook::new(self, recorder());
            Ok((driver::drive(self, integrator, &mut logbook)?, logbook))
        })
    }
}

type Solved = Result<(Summary, Logbook), SolveError>;
type Recording<'a> = &'a dyn Fn() -> Option<Recorder>;

/// The model without an assumption, if the result rests on it at all.
fn without(doubt: Doubt, model: &Model, summary: &Summary) -> Option<Model> {
    let warns = |kind| summary.warnings.iter().any(|warning| warning.kind == kind);
    match doubt {
        Doubt::SmallShortfall => {
            let limits = [WarningKind::EffortLimited, WarningKind::AdhesionLimited, WarningKind::PowerLimited];
            let limited = !summary.shortfalls.is_empty() || limits.into_iter().any(warns);
            (limited && model.cycle.test.is_none()).then(|| Model { lifted: true, ..model.clone() })
        }
        Doubt::FrictionCurve => {
            let mut harder = Cow::Borrowed(model);
            for (i, (axle, figures)) in model.vehicle.axles.iter().zip(&summary.axles).enumerate() {
                if let Some(curve) = fading_on(&axle.friction, kelvin(figures.peak_lining_c)) {
                    harder.to_mut().vehicle.axles[i].friction = curve;
                }
            }
            if let Cow::Owned(harder) = harder { Some(harder) } else { None }
        }
    }
}

/// If a lining passed the end of a curve that was still falling: that curve, going on down to half of its last value.
fn fading_on(friction: &Curve, peak: f64) -> Option<Curve> {
    let mut last_two = friction.points().skip(friction.points().len().checked_sub(2)?);
    let ((x0, y0), (x1, y1)) = last_two.next().zip(last_two.next())?;
    let halved = (x1 + 0.5 * y1 * (x1 - x0) / (y0 - y1), 0.5 * y1);
    (peak > x1 && y1 < y0).then(|| Curve::new(friction.points().chain([halved])))
}
