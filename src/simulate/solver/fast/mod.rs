//! The default integrator, for any brake.
//!
//! `pack` holds two brakes' networks in the `lanes` of vectors, and `exponential` advances them, by `tridiagonal`
//! solves and with their varying `properties`. `step` joins them to the vehicle, `error` judges a step and `pace`
//! chooses the next. `control` steps through a phase, `coast` crosses the rows of a trace, and `observe` tallies a step.

mod cells;
mod coast;
mod control;
mod error;
mod exponential;
mod lanes;
mod observe;
mod pace;
mod pack;
mod properties;
mod ramps;
mod sensors;
mod step;
mod tables;
mod tridiagonal;

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, prelude::*};

use super::Integrator;
use crate::simulate::dynamics::Dynamics;
use crate::simulate::phase::{End, Motion, Phase, Row};
use crate::simulate::recorder::Recorder;
use crate::simulate::shape::{Any, Shape, Usual};
use crate::simulate::tally::PhaseTally;
use crate::simulate::{Model, SolveError};
use crate::thermal::Temperatures;
use cells::Cells;
use lanes::BRAKES;
use pace::Pace;
use pack::{Pack, USUAL_NODES};
use sensors::Sensors;

/// The processor's best vector instructions. `BRAKESIM_VECTORS=portable` or `avx2` holds it back, for benchmarks.
static LEVEL: LazyLock<Level> = LazyLock::new(|| match std::env::var("BRAKESIM_VECTORS").as_deref() {
    Ok("portable") => Level::baseline(),
    #[cfg(target_arch = "x86_64")]
    Ok("avx2") => Level::new().as_avx2().map_or(Level::baseline(), Level::Avx2),
    _ => Level::new(),
});

/// The point of the scan at which a step's forces are probed: about three quarters of the way.
const PROBE: usize = 7;

#[derive(Clone)]
struct Fast<S: Simd, V: Shape> {
    simd: S,
    packs: V::List<Box<Pack<S, V>>, 1>,
    /// Of the brakes that have any.
    sensors: Vec<Sensors>,
    /// These are at the start, the middle and the end of the step being tried, and then at a probe.
    speeds: [f64; 3],
    forces: [Dynamics<V>; 4],
    pace: Pace,
    coarseness: f64,
    /// Whether any brake needs its pressure or its friction followed.
    watches_linings: bool,
    brakes_smoothly: bool,
}

pub(super) fn start(model: &Model, fewest_nodes: usize) -> Box<dyn Integrator> {
    let cells = Cells::new(model, fewest_nodes);
    dispatch!(*LEVEL, simd => start_on(simd, model, &cells))
}

fn start_on<S: Simd>(simd: S, model: &Model, cells: &Cells) -> Box<dyn Integrator> {
    match (model.brakes.len(), cells.capacities.len() + 1) {
        (Usual::AXLES, USUAL_NODES) => Box::new(Fast::<S, Usual>::new(simd, model, cells)),
        _ => Box::new(Fast::<S, Any>::new(simd, model, cells)),
    }
}

impl<S: Simd, V: Shape> Fast<S, V> {
    #[inline(always)]
    fn new(simd: S, model: &Model, cells: &Cells) -> Self {
        let count = model.brakes.len();
        let pack = |i: usize| {
            simd.vectorize(
                #[inline(always)]
                || Pack::new(simd, model, cells, i * BRAKES),
            )
        };
        Self {
            simd,
            packs: V::list(count.div_ceil(BRAKES), pack),
            sensors: (0..count).filter_map(|brake| Sensors::new(model, cells, brake)).collect(),
            speeds: [0.0; 3],
            forces: [(); 4].map(|()| Dynamics::new(model)),
            pace: Pace::default(),
            coarseness: cells.coarseness,
            watches_linings: model.watches_linings(),
            brakes_smoothly: model.vehicle.brakes_smoothly(),
        }
    }
}

impl<S: Simd, V: Shape> Integrator for Fast<S, V> {
    fn advance(
        &mut self,
        model: &Model,
        phase: &Phase,
        motion: &mut Motion,
        tally: &mut PhaseTally,
        recorder: Option<&mut Recorder>,
    ) -> Result<End, SolveError> {
        self.through(model, phase, motion, tally, recorder)
    }

    fn stride(&self) -> f64 {
        self.pace.stride()
    }

    fn coast(
        &mut self,
        model: &Model,
        phase: &Phase,
        rows: &[Row],
        motion: &mut Motion,
        tally: &mut PhaseTally,
        recorder: Option<&mut Recorder>,
    ) -> usize {
        self.across_rows(model, phase, rows, motion, tally, recorder)
    }

    fn nodes_wanted(&self) -> Option<usize> {
        self.finer_chain()
    }

    fn temperatures(&self, brake: usize) -> Temperatures {
        let mut now = self.packs[brake / BRAKES].temperatures(brake);
        if let Some(sensors) = self.sensors.iter().find(|sensors| sensors.brake == brake) {
            (now.fluid, now.thermocouple) = sensors.readings();
        }
        now
    }

    fn heat(&self, brake: usize) -> f64 {
        self.packs[brake / BRAKES].heat(brake)
    }
}
