//! Holds each brake to the limits of its parts.

use super::criteria::Judged;
use crate::material::LIGHT_ALLOY_LIMIT;
use crate::simulate::logbook::Logbook;
use crate::simulate::{AxleSummary, Bound, BrakeModel, Criterion, Model};
use crate::units::Dimension::*;
use crate::units::kelvin;
use crate::vehicle::Stroke;

pub(super) fn judge(model: &Model, logbook: &Logbook, axles: &[AxleSummary], judged: &mut Judged) {
    let brakes = || model.brakes.iter().zip(axles);
    for (((brake, figures), axle), log) in brakes().zip(&model.vehicle.axles).zip(&logbook.brakes) {
        let [thermocouple, fluid] =
            [figures.peak_thermocouple_c, figures.peak_fluid_c].map(|peak| peak.map_or(f64::NAN, kelvin));
        let stroke = axle.condition.as_ref().and_then(|condition| condition.stroke);
        let full_force = stroke.map(|stroke| Stroke::FULL_FORCE * stroke.greatest);
        let rubbing_speed = logbook.top_speed * axle.mechanism.radius() / model.vehicle.wheel_radius;
        for (name, value, limit, dimension) in [
            (" lining, maximum temperature", kelvin(figures.judged_c), brake.checks.temperature, Temperature),
            (" thermocouple", thermocouple, brake.thermocouple_limit, Temperature),
            (" fluid, boiling", fluid, brake.boiling_point, Temperature),
            (" chamber, stroke at full force", figures.peak_stroke_m.unwrap_or(0.0), full_force, Length),
            (" lining, pressure", log.total.peak_pressure, brake.checks.pressure, Pressure),
            (" lining, rubbing speed", rubbing_speed, brake.checks.rubbing_speed, RubbingSpeed),
        ] {
            let criterion =
                |limit| Criterion::new([&brake.name, name].concat(), value, Bound::AtMost, limit, dimension);
            judged.criteria.extend(limit.map(criterion));
        }
    }
    for (brake, figures) in brakes() {
        let (name, peak) =
            ([&brake.name, " rotor, maximum temperature"].concat(), kelvin(figures.peak_rotor_surface_c));
        match brake.rotor_limit {
            Some(limit) => judged.criteria.push(Criterion::new(name, peak, Bound::AtMost, limit, Temperature)),
            None if peak > LIGHT_ALLOY_LIMIT => judged.open.push((name, "rotor.max_temperature")),
            None => {}
        }
    }
    judged
        .criteria
        .extend(brakes().filter(|_| model.margin > 0.0).filter_map(|(brake, axle)| margin(model, brake, axle)));
}

/// That of the part which comes nearest to its limit.
fn margin(model: &Model, brake: &BrakeModel, axle: &AxleSummary) -> Option<Criterion> {
    let parts = [
        (
            "lining",
            Some(axle.judged_c),
            Some(brake.checks.temperature.map_or(brake.limit, |most| most.min(brake.limit))),
        ),
        ("rotor", Some(axle.peak_rotor_surface_c), brake.rotor_limit),
        ("thermocouple", axle.peak_thermocouple_c, brake.thermocouple_limit),
        ("fluid", axle.peak_fluid_c, brake.boiling_point),
    ];
    let margins = parts.into_iter().filter_map(|(part, peak, limit)| Some((part, limit? - kelvin(peak?))));
    let (part, least) = margins.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Criterion::new(format!("{} {part}, margin", brake.name), least, Bound::AtLeast, model.margin, TemperatureRise))
}
