//! The stored cases of an unfinished sweep or of a shard.

mod fingerprint;
mod folder;
mod journal;
mod shards;
mod upgrade;

pub(crate) use fingerprint::Fingerprint;
pub(crate) use folder::{State, Store, StoreError};
pub(crate) use shards::find_shards;
