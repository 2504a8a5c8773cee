//! A log's pressures, switch and motor as the duty.
