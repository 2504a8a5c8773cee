//! One brake's figures, from its log.

use crate::material::j866_code;
use crate::simulate::logbook::Logbook;
use crate::simulate::summary::Derived;
use crate::simulate::{AxleSummary, Model, ShoeSummary};
use crate::thermal::{Temperatures, ThermalModel};
use crate::units::celsius;

pub(super) fn axle_summary(model: &Model, logbook: &Logbook, i: usize, finally: &Temperatures) -> AxleSummary {
    let (brake, axle, log, air) =
        (&model.brakes[i], &model.vehicle.axles[i], &logbook.brakes[i], model.air_temperature);
    let (total, unequal) = (&log.total, axle.mechanism.has_unequal_shoes());
    let lowest_friction = log
        .applied
        .map_or(axle.cold_friction(), |lining| axle.friction.extremes(air + lining.lowest, air + lining.peak).0);
    let parts = logbook.phase.parts[i];
    let lowest_friction = parts.lowest_friction.unwrap_or(lowest_friction);
    let shown = |rise: f64| celsius(air + rise);
    let judged = total.judged.peak.max(total.lining.peak);
    AxleSummary {
        brakes: axle.brakes as u32,
        brakes_assumed: brake.count_assumed,
        peak_thermocouple_c: parts.thermocouple.map(shown),
        peak_caliper_c: parts.caliper.map(shown),
        peak_fluid_c: log.parked_fluid.or(parts.fluid).map(shown),
        fluid_peaks_parked: log.parked_fluid > parts.fluid.map(|peak| peak + 0.01),
        boiling_point_c: brake.boiling_point.map(celsius),
        thermocouple_limit_c: brake.thermocouple_limit.map(celsius),
        estimated_stress_pa: brake.stress_per_kelvin.map(|per_kelvin| per_kelvin * parts.gradient),
        peak_stroke_m: axle
            .condition
            .as_ref()
            .and_then(|condition| condition.stroke)
            .map(|stroke| stroke.at(air + total.peak_rotor)),
        name: brake.name.to_string(),
        peak_lining_c: shown(total.lining.peak),
        peak_time_s: total.lining.peak_time,
        judged_c: shown(judged),
        judged_time_s: total.judged.peak_time,
        limit_c: celsius(brake.limit),
        rating_c: brake.rating.map(celsius),
        margin_k: (brake.limit - air) - judged,
        time_above_limit_s: total.judged.time_above,
        first_above_limit_s: Some(total.judged.first_above).filter(|time| time.is_finite()),
        peak_rotor_surface_c: shown(total.peak_rotor_surface.max(total.peak_rotor)),
        rotor_limit_c: brake.rotor_limit.map(celsius),
        first_above_limit_stop: log.first_above_stop,
        peak_rotor_c: celsius(air + total.peak_rotor),
        final_rotor_c: celsius(air + finally.rotor_mean),
        rotor_mass_kg: brake.rotor_mass,
        drawing: brake.drawing.as_ref().map(|_| derived(&brake.thermal, model.cycle.top_speed)),
        fade_modelled: axle.friction.points().len() > 1,
        energy_j: total.energy,
        friction_code: j866_code(&axle.friction),
        lowest_friction,
        friction_lost: (1.0 - lowest_friction / axle.cold_friction()).max(0.0),
        wear_mm: total.wear * 1e3,
        leading_shoe: unequal.then(|| ShoeSummary { peak_lining_c: shown(judged), wear_mm: total.shoe_wear * 1e3 }),
        life_cycles: (total.wear > 0.0)
            .then(|| brake.lining_thickness / if unequal { total.shoe_wear } else { total.wear }),
        trend: log.trend.trend(total.lining.peak, total.peak_rotor),
    }
}

fn derived(ThermalModel { rotor, cooling, parts, .. }: &ThermalModel, top_speed: f64) -> Derived {
    Derived {
        hub_mass_kg: parts.hub.map_or(0.0, |hub| hub.capacity / rotor.solid.specific_heat),
        wall_m: rotor.thickness,
        cooling_area_m2: cooling.area + parts.hub.map_or(0.0, |hub| hub.area),
        standing_convection_w_m2_k: cooling.convection(0.0),
        top_convection_w_m2_k: cooling.convection(top_speed),
    }
}
