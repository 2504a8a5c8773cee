//! How near a run comes to the tightest of its limits, on one scale for temperatures, distances and forces.

use crate::simulate::{Bound, Cause, Model, Summary};
use crate::units::{Dimension, kelvin};

/// The greatest part of any limit that is used, and which that is. Above 1, it is passed.
pub(super) fn utilisation(model: &Model, summary: &Summary) -> (f64, Option<Cause>) {
    let air = model.air_temperature;
    let of_rise = |peak: f64, limit: f64| (peak + model.margin - air) / (limit - air).max(1e-3);
    let linings = summary.axles.iter().enumerate();
    let linings = linings.map(|(i, axle)| (of_rise(kelvin(axle.judged_c), kelvin(axle.limit_c)), Cause::Lining(i)));
    let criteria = summary.criteria.iter().enumerate().filter_map(|(i, criterion)| {
        let part = match criterion.si() {
            ([peak, limit], Dimension::Temperature) => of_rise(peak, limit),
            // The margin is in those above. A rate that the driver holds says nothing of what is left.
            (_, Dimension::TemperatureRise) => return None,
            (_, Dimension::Acceleration) if criterion.pass => return None,
            ([value, limit], _) if criterion.pass && (value - limit).abs() <= 1e-9 * limit.abs() => return None,
            ([value, limit], _) if criterion.bound == Bound::AtMost => value / limit,
            ([value, limit], _) => limit / value,
        };
        Some((part, Cause::Criterion(i)))
    });
    let shortfalls = summary.shortfalls.iter().filter(|shortfall| shortfall.counts());
    let shortfalls = shortfalls.map(|shortfall| (1.0 + shortfall.fraction, Cause::Shortfall(*shortfall)));
    let all = linings.chain(criteria).chain(shortfalls).filter(|(part, _)| part.is_finite());
    all.reduce(|most, next| if next.0 > most.0 { next } else { most })
        .map_or((0.0, None), |(part, it)| (part, Some(it)))
}
