//! Scores a scenario against measured logs, and adjusts its keys until its temperatures match them.

mod channel;
mod demand;
mod experiment;
mod parameter;
mod problem;
mod question;
mod score;
mod search;
mod uncertainty;

use rayon::prelude::*;

use crate::input::InputError;
use crate::scenario::{Error, Scenario};
use crate::simulate::Solver;
use crate::units::{plain, rounded};
use experiment::{Experiment, Prediction};
pub(crate) use parameter::{Before, Parameter};
use problem::Problem;
pub(crate) use question::{HoldOut, Question};
pub(crate) use score::Score;
pub(crate) use uncertainty::Estimate;

const MOST_PARAMETERS: usize = 20;
const MOST_LOGS: usize = 32;
const ALL: f64 = f64::INFINITY;

pub(crate) struct Fit {
    /// None if the scenario is only scored.
    pub parameters: Vec<Parameter>,
    /// From all the readings.
    pub estimates: Vec<Estimate>,
    pub logs: Vec<Comparison>,
    pub warnings: Vec<String>,
}

/// One log against the model. There is a score for each channel.
pub(crate) struct Comparison {
    pub experiment: Experiment,
    pub modelled: Prediction,
    pub scores: Vec<Score>,
    /// Of the scenario as it is.
    pub before: Vec<Score>,
    pub check: Option<Check>,
}

/// Another fit, which has not seen this log, or its readings after `split`.
pub(crate) struct Check {
    pub split: Option<f64>,
    pub numbers: Vec<f64>,
    pub modelled: Prediction,
    /// Over what it has seen.
    pub fitted_rms: f64,
    /// Over what it has not.
    pub scores: Vec<Score>,
    settled: bool,
}

impl Check {
    /// Solves `problem`, and predicts `unseen`.
    fn new(problem: &Problem<'_>, unseen: &Experiment) -> Result<Self, Error> {
        let (positions, settled) = problem.solve()?;
        let mut seen = Vec::new();
        for experiment in &problem.experiments {
            seen.extend(experiment.scores(&problem.predict(experiment, &positions, problem.until)?, -ALL));
        }
        let (split, modelled) = (Some(problem.until).filter(|it| *it < ALL), problem.predict(unseen, &positions, ALL)?);
        let numbers = problem.parameters.iter().zip(positions).map(|(of, at)| of.number(at)).collect();
        let scores = unseen.scores(&modelled, split.unwrap_or(-ALL));
        Ok(Self { split, numbers, modelled, fitted_rms: Score::pooled_rms(&seen), scores, settled })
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

    fn experiments(&self, scenario: &Scenario, solver: Solver) -> Result<Vec<Experiment>, Error> {
        if self.logs.len() > MOST_LOGS {
            return Err(InputError::new(format!("there are more than {MOST_LOGS} logs")).fix("give fewer").into());
        }
        let files: Vec<_> = self.logs.iter().map(|log| log.canonicalize().unwrap_or_else(|_| log.clone())).collect();
        if let Some(i) = (0..files.len()).find(|&i| files[..i].contains(&files[i])) {
            let cause = format!("the log {} is given twice", self.logs[i].display());
            return Err(InputError::new(cause).fix("give it once").into());
        }
        let read: Vec<_> = self.logs.par_iter().map(|log| Experiment::new(self, log, scenario, solver)).collect();
        let mut experiments = read.into_iter().collect::<Result<Vec<_>, _>>()?;
        for (experiment, log) in experiments.iter_mut().zip(self.logs) {
            if self.logs.iter().filter(|other| other.file_name() == log.file_name()).count() > 1 {
                experiment.name = log.display().to_string();
            }
        }
        Ok(experiments)
    }

    /// For each log, the fit that is to predict it; none if there is no check.
    fn checks<'a>(&self, whole: &Problem<'a>) -> Result<Vec<Problem<'a>>, InputError> {
        let (parameters, all) = (whole.parameters, &whole.experiments);
        let until = match (self.hold_out, &all[..]) {
            (HoldOut::Nothing, _) => return Ok(Vec::new()),
            (HoldOut::Usual, _) if parameters.is_empty() => return Ok(Vec::new()),
            _ if parameters.is_empty() => {
                return Err(InputError::new("--hold-out checks a fit, and nothing is varied")
                    .fix("add --vary, or score a part of the log with --from"));
            }
            (HoldOut::Usual, [one]) => rounded(0.5 * (one.window[0] + one.window[1]), 9),
            (HoldOut::After(time), [one]) if time > one.window[0] && time < one.window[1] => time,
            (HoldOut::After(_), [one]) => {
                let [from, to] = one.window.map(|time| plain(time, 6));
                let fix = format!("give a time between {from} s and {to} s");
                return Err(InputError::new("--hold-out is outside the readings").fix(fix));
            }
            (HoldOut::After(_), _) => {
                return Err(InputError::new("--hold-out cuts one log, and there are several")
                    .fix("leave it out, and each log is predicted from the others"));
            }
            (HoldOut::Usual, _) => {
                let without = |i| Problem { parameters, experiments: [&all[..i], &all[i + 1..]].concat(), until: ALL };
                return Ok((0..all.len()).map(without).collect());
            }
        };
        Ok(vec![Problem { parameters, experiments: all.clone(), until }])
    }

    pub fn fit(&self, scenario: &Scenario, solver: Solver) -> Result<Fit, Error> {
        let mut experiments = self.experiments(scenario, solver)?;
        let parameters = self.parameters(experiments.first().map_or(scenario, |first| &first.scenario))?;
        let mut warnings = Vec::new();
        for experiment in &mut experiments {
            parameters.iter().for_each(|parameter| experiment.yield_start_to(&parameter.input));
            let name = if self.logs.len() > 1 { format!("{}: ", experiment.name) } else { String::new() };
            warnings.extend(experiment.notes.iter().map(|note| format!("{name}{note}")));
        }
        let whole = Problem { parameters: &parameters, experiments: experiments.iter().collect(), until: ALL };
        let checks = self.checks(&whole)?;
        let before: Vec<_> = experiments.par_iter().map(|it| it.predict(&[], ALL)).collect::<Result<_, _>>()?;
        let best = || -> Result<_, Error> {
            if parameters.is_empty() {
                return Ok((Vec::new(), Vec::new(), true));
            }
            let (positions, settled) = whole.solve()?;
            Ok((whole.estimates(&positions)?, positions, settled))
        };
        let check = |(problem, unseen)| Check::new(problem, unseen);
        let (best, checks) =
            rayon::join(best, || checks.par_iter().zip(&experiments).map(check).collect::<Result<Vec<_>, _>>());
        let ((estimates, positions, settled), checks) = (best?, checks?);
        if !settled || checks.iter().any(|check| !check.settled) {
            warnings.push("The search did not settle. Vary fewer keys, or start nearer the answer.".into());
        }
        warnings.extend(doubts(&parameters, &estimates));
        let modelled: Vec<_> =
            experiments.par_iter().map(|it| whole.predict(it, &positions, ALL)).collect::<Result<_, _>>()?;
        let mut checks = checks.into_iter();
        let compare = |(experiment, (before, modelled)): (Experiment, (Prediction, Prediction))| {
            let (before, scores) = (experiment.scores(&before, -ALL), experiment.scores(&modelled, -ALL));
            Comparison { experiment, modelled, scores, before, check: checks.next() }
        };
        let logs = experiments.into_iter().zip(before.into_iter().zip(modelled)).map(compare).collect();
        Ok(Fit { parameters, estimates, logs, warnings })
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
    /// Over every reading of every log.
    pub fn rms(&self) -> f64 {
        Score::pooled_rms(self.logs.iter().flat_map(|log| &log.scores))
    }

    pub fn rms_before(&self) -> f64 {
        Score::pooled_rms(self.logs.iter().flat_map(|log| &log.before))
    }

    pub fn checks(&self) -> impl Iterator<Item = &Check> {
        self.logs.iter().flat_map(|log| &log.check)
    }

    pub fn held_out_rms(&self) -> Option<f64> {
        self.checks().next().map(|_| Score::pooled_rms(self.checks().flat_map(|check| &check.scores)))
    }

    /// The keys and values that give the fitted scenario with `--set`.
    pub fn settings(&self) -> Vec<(String, String)> {
        self.parameters.iter().zip(&self.estimates).flat_map(|(of, found)| of.input.settings(found.number)).collect()
    }
}
