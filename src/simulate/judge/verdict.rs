//! The verdict. It is decided here and nowhere else.

use std::borrow::Cow;

use super::audit::CLOSURE;
use crate::simulate::{Cause, Doubt, Model, Shortfall, ShortfallKind, Summary, Verdict};
use crate::units::{Dimension, kelvin};

/// The solvers' error in a distance, a force or a rate, as a part of it, at the standard tolerance.
const RELATIVE_ERROR: f64 = 0.003;

impl Cause {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Finding | Self::Lining(_) | Self::Criterion(_) => Verdict::Fail,
            Self::Shortfall(shortfall) if shortfall.kind == ShortfallKind::Brakes => Verdict::Fail,
            _ => Verdict::Incomplete,
        }
    }

    /// Without figures, so that a spreadsheet can group the cases of a sweep by it.
    pub fn words<'a>(&self, summary: &'a Summary) -> Cow<'a, str> {
        match self {
            Self::Finding => summary.finding.as_ref().map_or("", |finding| &finding.message).into(),
            Self::Lining(axle) => [&summary.axles[*axle].name, " lining above its limit"].concat().into(),
            Self::Criterion(index) => summary.criteria[*index].name.as_str().into(),
            Self::Shortfall(shortfall) => Cow::from(match shortfall.kind {
                ShortfallKind::Brakes => "brakes short of the rate asked for",
                ShortfallKind::Tyres => "tyres short of the rate asked for",
                ShortfallKind::Engine => "engine short of the duty",
                ShortfallKind::Period => "period stretched",
            }),
            Self::NotJudged(lacking) => format!("not judged without {lacking}").into(),
            Self::Ignored(key) => format!("{key} not used").into(),
            Self::NoBraking => "no braking in the duty".into(),
            Self::EnergyBalance => "energy audit not closed".into(),
            Self::Log(words) => (*words).into(),
            Self::Unsettled(_) => "not settled".into(),
            Self::Doubt(Doubt::SmallShortfall, _) => "fails without a small shortfall".into(),
            Self::Doubt(Doubt::FrictionCurve, _) => "fails if fade goes on past the friction curve".into(),
        }
    }
}

impl Summary {
    /// `lacking` is what the criteria that were not judged need, and `retarded` whether the duty ever slows or descends.
    pub(super) fn decide(&mut self, model: &Model, lacking: impl Iterator<Item = &'static str>, retarded: bool) {
        let mut causes = Vec::from_iter(self.finding.as_ref().map(|_| Cause::Finding));
        let missed = self.criteria.iter().enumerate().filter(|(_, criterion)| !criterion.pass);
        let (of_test, of_parts) =
            (missed.clone().filter(|(_, each)| each.of_test), missed.filter(|(_, each)| !each.of_test));
        causes.extend(of_test.map(|(i, _)| Cause::Criterion(i)));
        causes.extend(self.shortfalls.iter().copied().filter(Shortfall::counts).map(Cause::Shortfall));
        causes.extend((0..self.axles.len()).filter(|i| self.axles[*i].margin_k < 0.0).map(Cause::Lining));
        causes.extend(of_parts.map(|(i, _)| Cause::Criterion(i)));
        for cause in lacking.map(Cause::NotJudged) {
            causes.extend((!causes.contains(&cause)).then_some(cause));
        }
        causes.extend(model.cycle.ignored.iter().copied().map(Cause::Ignored));
        causes.extend((!retarded && self.axles.iter().all(|axle| axle.energy_j <= 0.0)).then_some(Cause::NoBraking));
        causes.extend((self.energy_balance_error > CLOSURE).then_some(Cause::EnergyBalance));
        causes.sort_by_key(|cause| cause.verdict() != Verdict::Fail);
        self.causes = causes;
        self.conclude();
    }

    /// Adds a cause that makes a pass incomplete.
    pub(in crate::simulate) fn leave_open(&mut self, cause: Cause) {
        self.causes.push(cause);
        self.conclude();
    }

    fn conclude(&mut self) {
        self.verdict = self.causes.first().map_or(Verdict::Pass, Cause::verdict);
        // After a finding, the rest of the cycle was not driven, so what else is missed follows from that.
        let most = if self.finding.is_some() { 1 } else { usize::MAX };
        let words = self.deciding().take(most).map(|cause| cause.words(self));
        self.reason = words.reduce(|all, next| [&all, "; ", &next].concat().into()).map(Cow::into_owned);
    }

    /// The causes that give the verdict.
    pub(crate) fn deciding(&self) -> impl Iterator<Item = &Cause> {
        self.causes.iter().filter(|cause| cause.verdict() == self.verdict)
    }
}

/// Whether the solver's error could have decided the verdict.
pub(crate) fn is_close(model: &Model, summary: &Summary) -> bool {
    let bound = |kelvins: f64| model.error_bound(kelvins - model.air_temperature);
    let hottest = || summary.axles.iter().map(|axle| axle.peak_rotor_surface_c).fold(summary.judged_c(), f64::max);
    // Each is a margin over its error bound, and whether missing it is a fail.
    let linings = summary.axles.iter().map(|axle| (axle.margin_k / bound(kelvin(axle.judged_c)), true));
    let criteria = summary.criteria.iter().map(|criterion| {
        let ([value, limit], dimension) = criterion.si();
        let error = match dimension {
            Dimension::Temperature => bound(value),
            Dimension::TemperatureRise => bound(kelvin(hottest())),
            _ => model.tolerance * RELATIVE_ERROR * limit.abs(),
        };
        // A stop that holds the very rate of its limit is exact.
        let size = if (value - limit).abs() <= 1e-9 * limit.abs() { f64::NAN } else { (value - limit).abs() / error };
        (if criterion.pass { size } else { -size }, true)
    });
    let shortfalls = summary.shortfalls.iter().map(|shortfall| {
        let margin = (Shortfall::COUNTS_FROM - shortfall.fraction) / (model.tolerance * RELATIVE_ERROR);
        (margin, shortfall.kind == ShortfallKind::Brakes)
    });
    let (mut close, mut surely_fails) = (summary.energy_balance_error > CLOSURE, summary.finding.is_some());
    for (margin, fails) in linings.chain(criteria).chain(shortfalls) {
        close |= margin.abs() < 1.0;
        surely_fails |= fails && margin <= -1.0;
    }
    close && !surely_fails
}
