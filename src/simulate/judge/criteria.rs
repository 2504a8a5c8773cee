//! Holds a test's named steps to its requirements.

use super::Judged;
use crate::cycle::{Evidence, Label, Measure, Requirement, Which};
use crate::simulate::{Bound, Criterion, Model};
use crate::units::Dimension;

const NO_PEDAL: &str = "the force or pressure that [pedal], [lever] or [air] gives";

/// One driving of a named step.
#[derive(Debug, Clone, Copy)]
pub(in crate::simulate) struct StepFigures {
    pub label: Label,
    pub start_speed: f64,
    pub distance: f64,
    pub deceleration: f64,
    pub held_deceleration: f64,
    pub mean_effort: f64,
    pub peak_effort: f64,
    pub power: f64,
}

pub(super) fn judge(model: &Model, steps: &[StepFigures], judged: &mut Judged) {
    for requirement in &model.cycle.requirements {
        let criterion = criterion(model, requirement, steps);
        match requirement.evidence {
            Evidence::Full => judged.criteria.push(criterion),
            Evidence::Uncapped if !criterion.pass => judged.criteria.push(criterion),
            _ => judged.open.push((criterion.name, NO_PEDAL)),
        }
    }
}

fn criterion(model: &Model, requirement: &Requirement, steps: &[StepFigures]) -> Criterion {
    let actuation = &model.vehicle.actuation;
    let measure = |step: &StepFigures| match requirement.measure {
        Measure::Distance => step.distance,
        Measure::Deceleration => step.deceleration,
        Measure::HeldDeceleration => step.held_deceleration,
        Measure::PedalForce => actuation.pedal_force(step.peak_effort).unwrap_or(f64::NAN),
        Measure::LinePressure => actuation.line_pressure(step.peak_effort).unwrap_or(f64::NAN),
        Measure::Power => step.power,
    };
    let relative = requirement.of.map_or(0.0, |(label, factor)| {
        let earlier = || steps.iter().filter(|step| step.label == label);
        factor * earlier().map(measure).sum::<f64>() / earlier().count() as f64
    });
    let limit = |speed: f64| {
        let braking = requirement.deceleration.map_or(0.0, |deceleration| speed * speed / (2.0 * deceleration));
        requirement.constant + relative + speed * requirement.reaction_time + braking
    };
    let mut judged = steps
        .iter()
        .filter(|step| requirement.steps.contains(&step.label))
        .map(|step| (measure(step), limit(step.start_speed)));
    // `max` makes a NaN the worst of all.
    let slack = |(value, limit): &(f64, f64)| {
        if requirement.at_most { limit - value } else { value - limit }.max(f64::NEG_INFINITY)
    };
    let (value, limit) = match requirement.which {
        Which::Every => judged.min_by(|a, b| slack(a).total_cmp(&slack(b))),
        Which::Best => judged.max_by(|a, b| slack(a).total_cmp(&slack(b))),
        Which::First => judged.next(),
        Which::Last => judged.next_back(),
    }
    .unwrap_or((f64::NAN, if limit(1.0) == limit(0.0) { limit(0.0) } else { f64::NAN }));
    let dimension = match requirement.measure {
        Measure::Distance => Dimension::Distance,
        Measure::Deceleration | Measure::HeldDeceleration => Dimension::Acceleration,
        Measure::PedalForce => Dimension::Force,
        Measure::LinePressure => Dimension::Pressure,
        Measure::Power => Dimension::Power,
    };
    let bound = if requirement.at_most { Bound::AtMost } else { Bound::AtLeast };
    let mut criterion = Criterion::new(requirement.name.clone(), value, bound, limit, dimension);
    criterion.paragraph.clone_from(&requirement.paragraph);
    criterion
}
