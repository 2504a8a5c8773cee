//! Accounts for the energy.

use crate::simulate::Model;
use crate::simulate::logbook::Logbook;
use crate::simulate::phase::Motion;

/// The part of the energy that may go unaccounted for.
pub(super) const CLOSURE: f64 = 1e-3;

/// The worse of two balances: the vehicle's energy against the work done on it, and the friction
/// heat against what the brakes stored and lost. Each is relative to its own largest term.
pub(super) fn audit(model: &Model, logbook: &Logbook, end: &Motion, stored: f64) -> f64 {
    let (mut heat, mut per_kelvin) = (0.0, 0.0);
    for (i, (brake, axle)) in model.brakes.iter().zip(&model.vehicle.axles).enumerate() {
        heat += axle.brakes * logbook.brakes[i].total.energy;
        per_kelvin += axle.brakes * brake.thermal.rotor.capacity();
    }
    let kinetic = |speed: f64| 0.5 * model.vehicle.inertia * speed * speed;
    let work = &logbook.phase.work;
    // Terms too small to warm the brakes by a thousandth of a kelvin are only rounding.
    let imbalance = |terms: &[f64]| {
        terms.iter().sum::<f64>().abs() / terms.iter().fold(1e-3 * per_kelvin, |largest, term| term.abs().max(largest))
    };
    let mechanical =
        [kinetic(model.cycle.start_speed), work.drive - work.auxiliary, -kinetic(end.speed), -work.resistance, -heat];
    let (mechanical, thermal) = (imbalance(&mechanical), imbalance(&[heat, -stored, -work.cooling]));
    if mechanical > thermal || mechanical.is_nan() { mechanical } else { thermal }
}
