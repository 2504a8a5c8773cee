//! Charts. A [`Figure`] is plain data; `layout` turns it into shapes, and `render` turns those into a PNG or an SVG.

mod analysis;
mod compare;
mod cycle;
mod design;
mod fit;
mod lining;
mod run;
mod solve;
mod sweep;
#[cfg(test)]
mod tests;
mod tornado;

pub(crate) use crate::render::chart::Figure;
pub(crate) use analysis::{histogram_chart, pareto_chart, sobol_chart};
pub(crate) use compare::compare_chart;
pub(crate) use cycle::cycle_chart;
pub(crate) use design::design_charts;
pub(crate) use fit::fit_chart;
pub(crate) use run::run_charts;
pub(crate) use solve::solve_chart;
pub(crate) use sweep::sweep_chart;
pub(crate) use tornado::tornado_chart;
