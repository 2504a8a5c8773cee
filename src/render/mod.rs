//! Draws a document in each format. It knows nothing of brakes.

pub(crate) mod chart;
mod thin;
mod tone;

pub(crate) use tone::Tone;
