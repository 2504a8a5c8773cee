//! A results folder: its files are replaced all together, and only if brakesim wrote them.

mod attachment;
mod claim;
mod error;
mod leftovers;
mod lock;
mod outdated;
mod recognise;
mod record;
mod staging;

pub(crate) use attachment::Attachment;
pub(crate) use claim::check;
pub(crate) use error::OutputError;
pub(crate) use lock::{Lock, held, open_for_writing};
pub(crate) use recognise::SCENARIO_HEADING;
pub(crate) use record::Checksum;
pub(crate) use staging::{Committed, Staging};

/// The hidden folder that holds the record, the lock and unfinished files.
const OWN: &str = ".brakesim";
