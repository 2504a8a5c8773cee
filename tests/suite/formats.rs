//! Loggers' own formats.
