//! How a result stands, which sets its colour.

/// From the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(crate) enum Tone {
    Pass,
    Incomplete,
    NoResult,
    Fail,
}
