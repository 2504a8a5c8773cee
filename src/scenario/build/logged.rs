//! The columns of a trace that say how it was braked.

use crate::cycle::{BrakingColumns, LoggedBraking, PressureColumn};
use crate::input::InputError;
use crate::scenario::keys::{CycleKeys, ScenarioKeys};
use crate::scenario::slot::Slot;

/// Keys that the log has no use for stay unread, and so are reported as having no effect.
pub(super) fn columns(keys: &mut ScenarioKeys) -> Result<BrakingColumns, InputError> {
    let text = |slot: &mut Slot| slot.text().map(str::to_owned);
    let (cycle, mut columns) = (&mut keys.cycle, BrakingColumns::default());
    if !keys.machine.site.given && keys.axles.items.iter().any(|(_, axle)| axle.pressure_column.is_given()) {
        columns.pressure_unit = text(&mut cycle.pressure_unit);
        // The sensor's zero is measured where the vehicle gains speed, which a descent does with the brakes on.
        let descends = cycle.grade.is_given() && cycle.grade.clone().optional() < Some(0.0);
        for (_, axle) in keys.axles.items.iter_mut().filter(|(_, axle)| axle.site.given) {
            let column = text(&mut axle.pressure_column).ok_or_else(|| {
                let cause = "another axle has a logged pressure, so this one needs one too";
                axle.pressure_column.error(cause).fix("give every axle a pressure_column; several may name the same")
            })?;
            let unmeasured = descends || axle.brake.push_out_pressure.is_given();
            let dead_band = cycle.pressure_dead_band.optional().or(unmeasured.then_some(0.0));
            columns.pressures.push(PressureColumn { key: axle.pressure_column.site.path.clone(), column, dead_band });
        }
    } else if cycle.brake_switch_column.is_given() {
        columns.switch = text(&mut cycle.brake_switch_column);
        columns.switch_threshold = cycle.brake_switch_threshold.optional();
    }
    if cycle.motor_column.is_given() {
        (columns.motor, columns.motor_unit) = (text(&mut cycle.motor_column), text(&mut cycle.motor_unit));
        columns.regenerates_positive = cycle.motor_regenerates.word_or("negative") == "positive";
    }
    match columns.key() {
        Some(key) if cycle.speed.is_given() || cycle.reverse.flag() => {
            let slot = if cycle.speed.is_given() { &cycle.speed } else { &cycle.reverse };
            let error =
                slot.error(format!("this makes a route of the trace, and {key} holds only at the logged speed"));
            Err(error.fix("remove one of the two"))
        }
        _ => Ok(columns),
    }
}

/// The force at the road for each unit that the trace's motor logs.
pub(super) fn motor_leverage(
    keys: &mut CycleKeys,
    logged: Option<&LoggedBraking>,
    wheel_radius: f64,
) -> Result<f64, InputError> {
    if !logged.is_some_and(|logged| logged.motor_is_torque) {
        return Ok(1.0);
    }
    let fix =
        "motor_column is a torque, so give the motor's turns for one of the wheels, or 1 for a torque at the wheels";
    Ok(keys.motor_gear_ratio.required().map_err(|error| error.fix(fix))? / wheel_radius)
}
