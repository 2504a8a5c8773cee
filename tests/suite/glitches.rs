//! Faults in what was logged.
