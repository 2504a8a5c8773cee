//! The verdict in a few sentences, with what decided it first.

use crate::render::{self, Block, Document, Tone};
use crate::simulate::{AxleSummary, Cause, Criterion, Doubt, Shortfall, ShortfallKind, Summary, Verdict};
use crate::study::Outcome;
use crate::units::{Dimension, UnitSystem, kelvin};

pub(super) fn word(summary: &Summary) -> &'static str {
    match summary.verdict {
        Verdict::Pass => "PASS",
        Verdict::Fail => "FAIL",
        Verdict::Incomplete => "INCOMPLETE",
    }
}

pub(super) fn outcome_word(outcome: Outcome) -> &'static str {
    ["pass", "incomplete", "invalid", "fail"][outcome as usize]
}

impl From<Outcome> for Tone {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Pass => Self::Pass,
            Outcome::Incomplete => Self::Incomplete,
            Outcome::NoResult => Self::NoResult,
            Outcome::Fail => Self::Fail,
        }
    }
}

pub(super) fn block<'a>(subject: &str, summary: &Summary, units: UnitSystem) -> Block<'a> {
    let tone = Outcome::from(summary.verdict).into();
    Block::Verdict(render::Verdict {
        tone,
        word: word(summary).into(),
        subject: subject.into(),
        reason: reason(summary, units),
    })
}

pub(super) fn warn(document: &mut Document<'_>, summary: &Summary) {
    summary.warnings.iter().for_each(|each| document.add(Block::Warning(each.kind.as_str(), each.message.clone())));
}

/// Why the verdict is what it is.
pub(super) fn reason(summary: &Summary, units: UnitSystem) -> String {
    let Some(axle) = summary.critical_axle() else { return String::new() };
    let test = summary.test.as_ref().map_or(String::new(), |name| format!("{name}: "));
    if let Some(finding) = &summary.finding {
        let peak = units.show(kelvin(axle.judged_c), Dimension::Temperature, 3);
        return format!(
            "{test}{} The run ended there, at {:.0} s, with the {} lining's peak at {peak}.",
            finding.message, finding.time_s, axle.name
        );
    }
    let of_test = || summary.criteria.iter().filter(|criterion| criterion.of_test);
    let all_met = of_test().all(|criterion| criterion.pass) && summary.not_judged.is_empty();
    let met = (all_met && of_test().count() > 0).then(|| "Every criterion of the test is met.".to_owned());
    // The lining and the criteria each get one sentence, in the place of the first of their kind.
    let mut sentences: Vec<_> = summary.causes.iter().map(|cause| sentence(cause, summary, axle, units)).collect();
    sentences.extend(met.filter(|_| summary.test.is_some()).into_iter().chain([lining(summary, axle, units)]));
    let mut said: Vec<String> = Vec::new();
    for sentence in sentences {
        said.extend((!said.contains(&sentence)).then_some(sentence));
    }
    test + &said.join(" ")
}

fn sentence(cause: &Cause, summary: &Summary, critical: &AxleSummary, units: UnitSystem) -> String {
    match cause {
        Cause::Finding | Cause::Lining(_) => lining(summary, critical, units),
        Cause::Criterion(_) => not_met(&summary.criteria, units),
        Cause::Shortfall(shortfall) => fell_short(shortfall),
        Cause::NotJudged(lacking) => format!("Not judged: what needs {lacking}."),
        Cause::Ignored(key) => format!("{key} is given, and this kind of cycle cannot use it."),
        Cause::NoBraking => {
            "The duty never slows or descends, so it tests nothing. A descent has a negative grade.".into()
        }
        Cause::EnergyBalance => "The energy audit does not close, so the figures cannot be relied on.".into(),
        Cause::Log(words) => format!("The log does not add up, so the heat may be too low: {words}."),
        Cause::Unsettled(laps) => format!("The brakes had not settled after {laps} repeats."),
        Cause::Doubt(Doubt::SmallShortfall, failure) => format!(
            "Pedal, tyres or engine reach their limit, and with enough of them for the duty it fails: {}.",
            failure.trim_end_matches('.')
        ),
        Cause::Doubt(Doubt::FrictionCurve, failure) => format!(
            "A lining passes the end of its friction curve, and it fails if the fade goes on: {}. Extend the curve.",
            failure.trim_end_matches('.')
        ),
    }
}

fn not_met(criteria: &[Criterion], units: UnitSystem) -> String {
    let mut failed = criteria.iter().filter(|criterion| !criterion.pass);
    failed.next().map_or(String::new(), |criterion| {
        let ((value, limit), others) = (criterion.show(units), failed.count());
        let others = if others > 0 { format!(", and {others} more") } else { String::new() };
        format!("Not met: {} ({value}; {limit}){others}.", criterion.name)
    })
}

fn fell_short(&Shortfall { kind, fraction, time_s, .. }: &Shortfall) -> String {
    let size = format!("{:.*} %", usize::from(fraction < 0.1), 100.0 * fraction);
    match kind {
        ShortfallKind::Brakes => {
            format!("At full effort the brakes fall {size} short of the rate asked for, at {time_s:.0} s.")
        }
        ShortfallKind::Tyres => {
            format!("The tyres fall {size} short of the rate asked for, at {time_s:.0} s; see environment.adhesion.")
        }
        ShortfallKind::Engine => {
            format!(
                "The vehicle falls {size} short of the speed or the acceleration asked for, at {time_s:.0} s; see its max_power and top_speed."
            )
        }
        ShortfallKind::Period => {
            format!("The steps from {time_s:.0} s overrun their period, so they come {size} less often than asked for.")
        }
    }
}

/// Of the lining that comes nearest to its limit.
pub(super) fn tightest_lining(summary: &Summary, units: UnitSystem) -> String {
    let axle = if let Some(Cause::Lining(axle)) = summary.tightest { summary.axles.get(axle) } else { None };
    axle.or(summary.critical_axle()).map_or_else(String::new, |axle| lining(summary, axle, units))
}

fn lining(summary: &Summary, axle: &AxleSummary, units: UnitSystem) -> String {
    let decimals = usize::from(axle.margin_k.abs() < 5.0);
    let show =
        |si: f64, dimension| format!("{:.decimals$} {}", units.unit(dimension).number_of(si), units.symbol(dimension));
    let exactly = |celsius| units.show(kelvin(celsius), Dimension::Temperature, 4);
    let rating = axle.rating_c.filter(|rating| axle.judged_c > *rating && axle.margin_k >= 0.0);
    format!(
        "The {} lining peaks at {}{}, {} {} its {} of {}.{}",
        axle.name,
        show(kelvin(axle.judged_c), Dimension::Temperature),
        if axle.leading_shoe.is_some() && !summary.lumped { " on its leading shoe" } else { "" },
        show(axle.margin_k.abs(), Dimension::TemperatureRise),
        if axle.margin_k < 0.0 { "above" } else { "below" },
        if axle.rating_c.is_some() { "maximum" } else { "limit" },
        exactly(axle.limit_c),
        rating.map_or(String::new(), |rating| format!(
            " Its continuous rating of {} is not judged in a fade test.",
            exactly(rating)
        )),
    )
}
