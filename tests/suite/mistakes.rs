//! What a scenario with mistakes is told.
