//! Clocks, and which column is which.
