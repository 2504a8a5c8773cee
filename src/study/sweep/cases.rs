//! Simulates every case of a scenario's `[sweep]`.

use std::ops::Range;

use super::objective::Objective;
use super::ordered::in_order;
use super::record::Figures;
use crate::input::InputError;
use crate::scenario::{Cases, Error, Scenario};
use crate::simulate::{Solver, Summary};

/// How many cases are tried before a sweep is refused for having no valid one.
const PROBES: u64 = 2000;

/// The grid of cases that a scenario's `[sweep]` describes.
#[derive(Debug, Clone)]
pub struct Sweep {
    pub(crate) cases: Cases,
    pub(crate) axle_names: Vec<String>,
    pub(crate) figures: Figures,
    /// The margin that a pass needs. Zero if that is swept.
    pub(crate) needed_k: f64,
    pub(super) objectives: Option<[Objective; 2]>,
    pub(super) goal: Option<Objective>,
}

/// One case of a sweep, solved.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Case {
    /// From 0, with any duties changing fastest, and then the last swept key.
    pub number: u64,
    /// An error if the case is invalid or could not be finished.
    pub result: Result<Summary, Error>,
}

impl Sweep {
    /// Checks every swept key and value.
    pub fn new(scenario: &Scenario) -> Result<Self, InputError> {
        let cases = Cases::new(scenario)?;
        let mut builder = cases.builder();
        let mut model = builder.model(0);
        // Steps of the golden ratio spread the probes over every axis.
        let scattered = |i: u64| ((i as f64 * 0.618_033_988_749_895).fract() * cases.count as f64) as u64;
        for i in 1..cases.count.min(PROBES) {
            model = model
                .or_else(|first| builder.model(if cases.count > PROBES { scattered(i) } else { i }).map_err(|_| first));
        }
        let model = model.map_err(|error| cases.with_the_rest(error))?;
        let axle_names: Vec<_> = model.brakes.iter().map(|brake| brake.name.to_string()).collect();
        let figures = Figures::new(&axle_names);
        let find = |goal| Objective::find(goal, &cases, &figures);
        let pair = cases.pareto.as_ref().map(|[first, second]| Ok::<_, InputError>([find(first)?, find(second)?]));
        let varies_margin = cases.axes.iter().any(|axis| ["limits", "limits.margin"].contains(&axis.key.trim()));
        Ok(Self {
            needed_k: if varies_margin { 0.0 } else { model.margin },
            objectives: pair.transpose()?,
            goal: cases.best.as_ref().map(find).transpose()?,
            cases,
            axle_names,
            figures,
        })
    }

    /// The number of cases.
    pub fn case_count(&self) -> u64 {
        self.cases.count
    }

    /// A case's keys and values. [`Scenario::set`] with each of them gives exactly that case.
    pub fn settings(&self, case: u64) -> Vec<(String, String)> {
        self.cases.settings(case)
    }

    /// Solves the cases in parallel on the current rayon pool, and gives them to `take` in order.
    /// Memory does not grow with their number. The first error from `take` ends the sweep.
    pub fn try_for_each<E: Send>(
        &self,
        solver: Solver,
        mut take: impl FnMut(Case) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        self.stream(solver, 0..self.cases.count, Vec::push, |block| block.into_iter().try_for_each(&mut take))
    }

    /// `gather` adds a solved case to a block, on any thread. `take` gets the blocks in order.
    pub(crate) fn stream<B: Default + Send, E: Send>(
        &self,
        solver: Solver,
        cases: Range<u64>,
        gather: impl Fn(&mut B, Case) + Sync,
        take: impl FnMut(B) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let worker = || {
            let (mut builder, gather) = (self.cases.builder(), &gather);
            move |numbers: Range<u64>| {
                let mut block = B::default();
                for number in numbers {
                    let result =
                        builder.model(number).map_err(Error::from).and_then(|model| Ok(model.summary(solver)?));
                    gather(&mut block, Case { number, result });
                }
                block
            }
        };
        in_order(cases, worker, take)
    }
}
