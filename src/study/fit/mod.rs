//! Adjusts a scenario's keys until its temperatures match a measured log.

mod channel;
mod experiment;
mod parameter;
mod question;
mod search;
mod uncertainty;

use nalgebra::DVector;

use crate::input::InputError;
use crate::scenario::{Error, Scenario};
use crate::simulate::Solver;
use crate::units::{plain, rounded};
use experiment::Experiment;
pub(crate) use parameter::Parameter;
pub(crate) use question::{HoldOut, Question};
pub(crate) use uncertainty::Estimate;

const MOST_PARAMETERS: usize = 20;

pub(crate) struct Fit {
    pub experiment: Experiment,
    pub parameters: Vec<Parameter>,
    /// From the whole window.
    pub estimates: Vec<Estimate>,
    /// For each channel, the model's kelvin at each reading.
    pub modelled: Vec<Vec<f64>>,
    pub rms: f64,
    pub channel_rms: Vec<f64>,
    /// With the scenario's own values.
    pub rms_before: f64,
    pub check: Option<Check>,
    pub warnings: Vec<String>,
}

/// A second fit, to the readings up to `split` alone.
pub(crate) struct Check {
    pub split: f64,
    pub numbers: Vec<f64>,
    pub modelled: Vec<Vec<f64>>,
    pub fitted_rms: f64,
    pub held_out_rms: f64,
}

struct Problem<'a> {
    scenario: &'a Scenario,
    parameters: &'a [Parameter],
    experiment: &'a Experiment,
}

fn rms(errors: &[f64]) -> f64 {
    (errors.iter().map(|error| error * error).sum::<f64>() / errors.len().max(1) as f64).sqrt()
}

impl Problem<'_> {
    fn predict(&self, positions: &[f64], until: f64) -> Result<Vec<Vec<f64>>, Error> {
        let changes = self.parameters.iter().zip(positions).map(|(of, at)| (&of.input, of.number(*at)));
        Ok(self.experiment.predict(&self.scenario.model_with(&changes.collect::<Vec<_>>())?, until)?)
    }

    /// For each channel, model less measurement at the times that `counts`.
    fn errors(&self, modelled: &[Vec<f64>], counts: impl Fn(f64) -> bool) -> Vec<Vec<f64>> {
        let pairs = self.experiment.channels.iter().zip(modelled).map(|(of, model)| of.readings.iter().zip(model));
        pairs
            .map(|pairs| pairs.filter(|(read, _)| counts(read.0)).map(|(read, model)| model - read.1).collect())
            .collect()
    }

    fn errors_at(&self, positions: &[f64], until: f64) -> Option<DVector<f64>> {
        let errors = self.errors(&self.predict(positions, until).ok()?, |_| true).concat();
        errors.iter().all(|error| error.is_finite()).then(|| errors.into())
    }
}

impl Question<'_> {
    fn parameters(&self, scenario: &Scenario) -> Result<Vec<Parameter>, InputError> {
        if self.vary.len() > MOST_PARAMETERS {
            return Err(InputError::new(format!("more than {MOST_PARAMETERS} keys are varied")).fix("vary fewer"));
        }
        let mut parameters: Vec<Parameter> = Vec::new();
        for text in self.vary {
            let parameter = Parameter::parse(text, scenario)?;
            if parameters.iter().any(|other| other.input.key == parameter.input.key) {
                return Err(InputError::new("this key is varied twice")
                    .for_key(&parameter.input.key)
                    .fix("give it once"));
            }
            parameters.push(parameter);
        }
        Ok(parameters)
    }

    pub fn fit(&self, scenario: &Scenario, solver: Solver) -> Result<Fit, Error> {
        let parameters = self.parameters(scenario)?;
        let mut experiment = Experiment::new(self, &scenario.model_with(&[])?, solver)?;
        if parameters.iter().any(|parameter| parameter.input.key == "cycle.start_temperature") {
            experiment.starts.fill(None);
        }
        let ([from, to], mut warnings) = (experiment.window, experiment.notes.clone());
        let split = match self.hold_out {
            HoldOut::SecondHalf => Some(rounded(0.5 * (from + to), 9)),
            HoldOut::After(time) if time > from && time < to => Some(time),
            HoldOut::After(_) => {
                let fix = format!("give a time between {} s and {} s", plain(from, 6), plain(to, 6));
                return Err(InputError::new("--hold-out is outside the readings").fix(fix).into());
            }
            HoldOut::Nothing => None,
        };
        let problem = Problem { scenario, parameters: &parameters, experiment: &experiment };
        let ranges: Vec<_> = parameters.iter().map(Parameter::range).collect();
        let start: Vec<_> = parameters.iter().map(|parameter| parameter.position(parameter.start)).collect();
        let before = problem.predict(&start, to)?;
        let best = |until: f64| {
            let count = problem.errors(&before, |time| time <= until).concat().len();
            let (positions, settled) = search::minimise(&|at| problem.errors_at(at, until), &ranges, &start, count);
            problem.predict(&positions, to).map(|modelled| (positions, modelled, settled))
        };
        let (whole, part) = rayon::join(|| best(to), || split.map(best).transpose());
        let ((positions, modelled, settled), part) = (whole?, part?);
        if !settled || part.as_ref().is_some_and(|(.., settled)| !settled) {
            warnings.push("The search did not settle. Vary fewer keys, or start nearer the answer.".into());
        }
        let check = split.zip(part).map(|(split, (positions, modelled, _))| Check {
            split,
            numbers: parameters.iter().zip(positions).map(|(parameter, at)| parameter.number(at)).collect(),
            fitted_rms: rms(&problem.errors(&modelled, |time| time <= split).concat()),
            held_out_rms: rms(&problem.errors(&modelled, |time| time > split).concat()),
            modelled,
        });
        let by_channel = problem.errors(&modelled, |_| true);
        let errors = DVector::from(by_channel.concat());
        let slopes = search::slopes(&|at| problem.errors_at(at, to), &ranges, &positions, &errors);
        let length = by_channel.iter().map(|errors| uncertainty::correlation_length(errors)).fold(1.0, f64::max);
        let estimates = uncertainty::estimates(&parameters, &positions, (&errors, &slopes), length);
        warnings.extend(doubts(&parameters, &estimates));
        let rms_before = rms(&problem.errors(&before, |_| true).concat());
        let channel_rms = by_channel.iter().map(|errors| rms(errors)).collect();
        let rms = rms(errors.as_slice());
        Ok(Fit { experiment, parameters, estimates, modelled, rms, channel_rms, rms_before, check, warnings })
    }
}

fn doubts(parameters: &[Parameter], estimates: &[Estimate]) -> Vec<String> {
    let mut doubts = Vec::new();
    for (i, (parameter, estimate)) in parameters.iter().zip(estimates).enumerate() {
        let key = &parameter.input.key;
        if estimate.no_effect {
            doubts.push(format!("{key} has no effect on the measured temperatures, so the log says nothing about it."));
        } else if let Some(bound) = estimate.on_bound {
            doubts.push(format!(
                "{key} is on its {bound} bound. The best value may lie beyond, or another input be wrong."
            ));
        } else if estimate.confused_with.is_empty() && estimate.interval == parameter.bounds {
            doubts.push(format!("The log does not fix {key} within its bounds."));
        }
        doubts.extend(estimate.confused_with.iter().filter(|other| **other > i).map(|other| {
            let other = &parameters[*other].input.key;
            format!("The log cannot tell {key} from {other}: they cannot be separated. Fix one, and vary the other.")
        }));
    }
    doubts
}

impl Fit {
    /// The keys and values that give the fitted scenario with `--set`.
    pub fn settings(&self) -> Vec<(String, String)> {
        self.parameters.iter().zip(&self.estimates).flat_map(|(of, found)| of.input.settings(found.number)).collect()
    }
}
