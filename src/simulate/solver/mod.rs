//! The two integrators. Both advance the same thermal network under the same forces.

mod fast;
mod reference;

use super::phase::{End, Motion, Phase, Row};
use super::recorder::Recorder;
use super::tally::PhaseTally;
use super::{Model, SolveError, Solver};
use crate::thermal::Temperatures;

pub(super) trait Integrator {
    fn advance(
        &mut self,
        model: &Model,
        phase: &Phase,
        motion: &mut Motion,
        tally: &mut PhaseTally,
        recorder: Option<&mut Recorder>,
    ) -> Result<End, SolveError>;

    /// How many seconds of rows are worth offering to [`coast`](Self::coast).
    fn stride(&self) -> f64 {
        0.0
    }

    /// Crosses as many of `rows` as one step can, and returns how many. That may be none.
    fn coast(
        &mut self,
        _model: &Model,
        _phase: &Phase,
        _rows: &[Row],
        _motion: &mut Motion,
        _tally: &mut PhaseTally,
        _recorder: Option<&mut Recorder>,
    ) -> usize {
        0
    }

    /// After a run: the nodes that a wall should have had, if its own were too few for what happened.
    fn nodes_wanted(&self) -> Option<usize> {
        None
    }

    fn temperatures(&self, brake: usize) -> Temperatures;

    /// What a brake holds above the air's temperature.
    fn heat(&self, brake: usize) -> f64;
}

/// Gives `run` an integrator, and a finer one for as long as that asks for it.
pub(super) fn solve<T>(
    model: &Model,
    solver: Solver,
    mut run: impl FnMut(&mut dyn Integrator) -> Result<T, SolveError>,
) -> Result<T, SolveError> {
    let mut nodes = 0;
    loop {
        let mut integrator = match solver {
            Solver::Fast => fast::start(model, nodes),
            Solver::Reference => Box::new(reference::Reference::new(model)),
        };
        let result = run(&mut *integrator)?;
        match integrator.nodes_wanted() {
            Some(more) => nodes = more,
            None => return Ok(result),
        }
    }
}
