//! Holds a test's named steps to its requirements.

use crate::cycle::{Block, Evidence, Label, Measure, Requirement, Step, Which};
use crate::simulate::logbook::StepFigures;
use crate::simulate::{Bound, Criterion, Model};
use crate::units::Dimension;

#[derive(Default)]
pub(super) struct Judged {
    pub criteria: Vec<Criterion>,
    /// The names of those that cannot be judged, each with what the scenario lacks.
    pub open: Vec<(String, &'static str)>,
}

pub(super) fn judge(model: &Model, steps: &[StepFigures], judged: &mut Judged) {
    for requirement in &model.cycle.requirements {
        let criterion = criterion(model, requirement, steps);
        let lacking = match requirement.evidence {
            Evidence::Lacking(what) => Some(what),
            _ if !criterion.pass => None,
            Evidence::Flattered(what) => Some(what),
            // Brakes that act at once do not need the allowance, and may not live on it.
            Evidence::Full => requirement
                .unknown_response
                .filter(|_| !Requirement { reaction_time: 0.0, ..requirement.clone() }.is_met(model, steps)),
        };
        match lacking {
            Some(what) => judged.open.push((criterion.name, what)),
            None => judged.criteria.push(criterion),
        }
    }
}

impl Requirement {
    pub(in crate::simulate) fn is_met(&self, model: &Model, steps: &[StepFigures]) -> bool {
        criterion(model, self, steps).pass
    }

    fn value(&self, model: &Model, step: &StepFigures) -> f64 {
        let actuation = &model.vehicle.actuation;
        let axle = || only_axle(&model.cycle.block, step.label);
        match self.measure {
            Measure::Distance => step.distance,
            Measure::Deceleration => step.deceleration,
            Measure::HeldDeceleration => step.held_deceleration,
            Measure::PedalForce => actuation.pedal_force_on(axle(), step.peak_effort).unwrap_or(f64::NAN),
            Measure::LinePressure => actuation.line_pressure_on(axle(), step.peak_effort).unwrap_or(f64::NAN),
            Measure::Power => step.power,
        }
    }

    /// Over the starting speed of the step that is judged.
    fn limit(&self, model: &Model, steps: &[StepFigures]) -> impl Fn(f64) -> f64 {
        let mean = self.of.map_or(0.0, |label| {
            let earlier = || steps.iter().filter(|step| step.label == label);
            earlier().map(|step| self.value(model, step)).sum::<f64>() / earlier().count() as f64
        });
        let [one, other] = self.limits.map(|limit| limit.constant + limit.factor * mean);
        let easier = if self.at_most { one.max(other) } else { one.min(other) };
        move |speed| {
            let braking = self.deceleration.map_or(0.0, |deceleration| speed * speed / (2.0 * deceleration));
            easier + speed * self.reaction_time + braking
        }
    }

    /// `max` makes a NaN the worst of all.
    fn slack(&self, (value, limit): (f64, f64)) -> f64 {
        if self.at_most { limit - value } else { value - limit }.max(f64::NEG_INFINITY)
    }

    /// The steps that it judges.
    fn candidates<'a>(&self, model: &Model, steps: &'a [StepFigures]) -> Vec<&'a StepFigures> {
        let mut candidates: Vec<_> = steps.iter().filter(|step| self.steps.contains(&step.label)).collect();
        let mut among = self.among;
        while let Some(earlier) = among.and_then(|index| model.cycle.requirements.get(index)) {
            let limit = earlier.limit(model, steps);
            let meets = |step: &&StepFigures| {
                let limit = limit(step.start_speed);
                // With the rounding that a criterion forgives.
                earlier.slack((earlier.value(model, step), limit)) >= -1e-9 * limit.abs()
            };
            if candidates.iter().any(meets) {
                candidates.retain(meets);
            }
            among = earlier.among;
        }
        candidates
    }
}

/// The axle that a named stop brakes alone, if it does.
fn only_axle(block: &Block, named: Label) -> Option<usize> {
    block.steps.iter().find_map(|step| match step {
        Step::Brake { braking, label, .. } if *label == Some(named) => braking.only_axle,
        Step::Repeat(inner) => only_axle(inner, named),
        _ => None,
    })
}

fn criterion(model: &Model, requirement: &Requirement, steps: &[StepFigures]) -> Criterion {
    let (candidates, limit) = (requirement.candidates(model, steps), requirement.limit(model, steps));
    let mut judged = candidates.iter().map(|step| (requirement.value(model, step), limit(step.start_speed)));
    let by_slack = |a: &(f64, f64), b: &(f64, f64)| requirement.slack(*a).total_cmp(&requirement.slack(*b));
    let (value, limit) = match requirement.which {
        Which::Every => judged.min_by(by_slack),
        Which::Best => judged.max_by(by_slack),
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
