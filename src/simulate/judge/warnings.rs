//! What a result says beside its verdict.

use super::audit::CLOSURE;
use crate::cycle::Extent;
use crate::simulate::logbook::Logbook;
use crate::simulate::{Cause, Model, Summary, Warning, WarningKind};
use crate::units::kelvin;

pub(super) fn warnings(model: &Model, logbook: &Logbook, summary: &Summary) -> Vec<Warning> {
    let mut warnings: Vec<_> = model.notes.iter().map(|note| Warning::new(WarningKind::Input, note)).collect();
    let mut warn = |kind, message: String| warnings.push(Warning::new(kind, message));
    if summary.causes.iter().any(|cause| matches!(cause, Cause::NotJudged(_))) {
        warn(WarningKind::NotJudged, format!("These were not judged: {}.", summary.not_judged.join("; ")));
    }
    if let Some(time) = logbook.effort_limited {
        let message = format!(
            "The brakes were applied as hard as they can be, first in the step at {time:.0} s, and gave less than was \
             asked for. Compare the stopping distances."
        );
        warn(WarningKind::EffortLimited, message);
    }
    if let Some(time) = logbook.adhesion_limited {
        let message = format!(
            "Tyres reached their adhesion limit, first in the step at {time:.0} s, so the vehicle may have fallen \
             behind the braking asked for. Check environment.adhesion."
        );
        warn(WarningKind::AdhesionLimited, message);
    }
    if let Some(time) = logbook.power_limited {
        let message = format!(
            "The engine was at its greatest power, first in the step at {time:.0} s, so the vehicle was slower than \
             it was asked to be and later braking may be lighter. Check vehicle.max_power."
        );
        warn(WarningKind::PowerLimited, message);
    }
    if let Some(time) = logbook.battery_full {
        warn(
            WarningKind::BatteryFull,
            format!("The battery was full at {time:.0} s, so the friction brakes took over from regeneration."),
        );
    }
    if let Some((period, taken)) = logbook.overrun {
        let (period, unit) = match period {
            Extent::Time(time) => (time, "s"),
            Extent::Distance(distance) => (distance, "m"),
        };
        let message = format!(
            "A block took {taken:.1} {unit} and its period is {period:.1} {unit}, so it was stretched and the brakes had longer \
             to cool. Accelerate harder or lengthen the period."
        );
        warn(WarningKind::PeriodOverrun, message);
    }
    for ((figures, axle), log) in summary.axles.iter().zip(&model.vehicle.axles).zip(&logbook.brakes) {
        let name = &figures.name;
        let last_known = axle.friction.points().skip(1).last().map_or(f64::INFINITY, |(temperature, _)| temperature);
        if log.applied.is_some_and(|lining| model.air_temperature + lining.peak > last_known) {
            let message = format!(
                "The {name} lining went past the end of its friction curve. Friction was held at the last \
                 value; a real lining would probably fade further."
            );
            warn(WarningKind::BeyondFrictionCurve, message);
        }
        if figures.fluid_peaks_parked {
            let message =
                format!("The {name} fluid is hottest after the cycle, with the vehicle parked. That peak is judged.");
            warn(WarningKind::HeatSoak, message);
        }
        if figures.margin_k.abs() < model.error_bound(kelvin(figures.judged_c) - model.air_temperature)
            && super::is_close(model, summary)
        {
            warn(
                WarningKind::WithinSolverError,
                format!("The {name} lining is at its limit, to within the solver's error."),
            );
        }
    }
    if summary.finding.is_none() && summary.axles.iter().all(|axle| axle.energy_j <= 0.0) {
        let message =
            "The friction brakes were never used. If they should be, check the cycle: a descent has a negative grade.";
        warn(WarningKind::NoBraking, message.into());
    }
    if summary.energy_balance_error > CLOSURE {
        let message = "The energy audit did not close within 0.1 %. Cross-check the result with the other solver.";
        warn(WarningKind::EnergyBalance, message.into());
    }
    warnings
}
