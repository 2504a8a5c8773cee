//! A scenario's `[sweep]`. Each of its `cases` becomes a `record`, which the `store` keeps. One pass over the
//! records then feeds the `overview`: the best `designs`, the map, the tolerances, the Pareto front and the digest.

mod cases;
mod choice;
mod cross_check;
mod designs;
mod digest;
mod lowest;
mod map;
mod objective;
mod ordered;
mod overview;
mod pareto;
mod record;
mod scatter;
mod shard;
mod sobol;
pub(crate) mod store;
mod tolerance;

pub use cases::{Case, Sweep};
pub(crate) use choice::Choice;
pub(crate) use cross_check::CrossCheck;
pub(crate) use designs::{Design, Designs};
pub(crate) use digest::{Digest, Group};
#[cfg(test)]
pub(crate) use map::MapAxis;
pub(crate) use map::{MapValues, MappedAxis, SweepMap};
pub(crate) use objective::Objective;
pub(crate) use overview::{Glimpse, Overview, Room};
pub(crate) use pareto::Pareto;
pub(crate) use record::Record;
pub(crate) use scatter::wilson_interval;
pub(crate) use shard::{MOST_SHARDS, Shard};
pub(crate) use sobol::SobolIndex;
pub(crate) use tolerance::Tolerance;
