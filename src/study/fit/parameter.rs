//! A key to adjust, with its bounds.

use crate::input::InputError;
use crate::scenario::{NumericInput, Scenario};
use crate::units::{Dimension, Quantity, rounded};

/// Without bounds of its own, a value may move by this factor, and a temperature by these kelvin.
const FACTOR: f64 = 10.0;
const KELVIN: f64 = 100.0;

/// Its numbers are in the unit of `input`.
#[derive(Debug, Clone)]
pub(crate) struct Parameter {
    pub input: NumericInput,
    pub before: Before,
    /// Of the search.
    pub start: f64,
    pub bounds: [f64; 2],
}

/// What the scenario itself has for a key.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Before {
    Number(f64),
    /// A curve, or axles that differ.
    Several,
    Nothing,
}

impl Parameter {
    /// From `KEY` or `KEY=LOW..HIGH`.
    pub(super) fn parse(text: &str, scenario: &Scenario) -> Result<Self, InputError> {
        let (key, range) = text.split_once('=').map_or((text.trim(), None), |(key, range)| (key.trim(), Some(range)));
        let refuse = |cause: &str, fix: &str| InputError::new(cause).for_key(key).fix(fix);
        let give_bounds = "give bounds, as in \"KEY=4 kg..12 kg\" or KEY=0.5x..2x";
        let own = scenario.held_input(key)?;
        let ends =
            range.map(|range| range.split_once("..").ok_or_else(|| refuse("these are not two bounds", give_bounds)));
        let ends = ends.transpose()?.map(|(low, high)| [low.trim(), high.trim()]);
        let factors = ends.and_then(|ends| match ends.map(|end| end.strip_suffix(['x', 'X'])) {
            [Some(low), Some(high)] => Some([low, high]),
            _ => None,
        });
        let (input, held, [low, high]) = match (ends, factors) {
            (Some(ends), None) => {
                let input = if own.is_factor { scenario.input_from(key, ends[0])? } else { own.clone() };
                let held = own.held().into_iter().map(|si| rounded(input.start.unit.number_of(si), 12)).collect();
                let [low, high] =
                    ends.map(|end| Quantity::parse(end, &[input.start.dimension]).map_err(InputError::from));
                let [low, high] = [low.map_err(|e| e.for_key(key))?, high.map_err(|e| e.for_key(key))?];
                let [low, high] = [low, high].map(|end| rounded(input.start.unit.number_of(end.si()), 12));
                (input, held, [low, high])
            }
            _ => {
                let input = own.scalable()?;
                let (start, si) = (input.start.number, input.start.si());
                let bounds = match factors {
                    Some(factors) => {
                        let [low, high] = factors.map(|end| Quantity::parse(end, &[Dimension::Ratio]));
                        [low?.si() * start, high?.si() * start]
                    }
                    None if input.start.dimension == Dimension::Temperature => {
                        [si - KELVIN, si + KELVIN].map(|end| allowed(&input, input.start.unit.number_of(end)))
                    }
                    None => [start / FACTOR, start * FACTOR].map(|end| allowed(&input, end)),
                };
                (input, vec![start], bounds)
            }
        };
        if input.is_whole() {
            return Err(refuse("a count cannot be fitted", "try each value with --set"));
        } else if low == high {
            return Err(refuse("the value is zero, or its bounds leave it no room", give_bounds));
        }
        let bounds = [low.min(high), low.max(high)];
        bounds.iter().try_for_each(|end| input.check(*end))?;
        let (before, start) = match held[..] {
            [] => (Before::Nothing, 0.5 * (low + high)),
            [first, ..] if held.iter().all(|number| *number == first) => (Before::Number(first), first),
            _ => (Before::Several, held.iter().sum::<f64>() / held.len() as f64),
        };
        Ok(Self { input, before, start: start.clamp(bounds[0], bounds[1]), bounds })
    }

    fn is_logarithmic(&self) -> bool {
        self.bounds[0] > 0.0 && self.input.start.dimension != Dimension::Temperature
    }

    /// On a scale where 0.01 is a small change: the logarithm, or else the part of the range.
    pub(super) fn position(&self, number: f64) -> f64 {
        if self.is_logarithmic() { libm::log(number) } else { number / (self.bounds[1] - self.bounds[0]) }
    }

    pub(super) fn range(&self) -> [f64; 2] {
        self.bounds.map(|bound| self.position(bound))
    }

    pub(super) fn number(&self, position: f64) -> f64 {
        let [low, high] = self.bounds;
        if self.is_logarithmic() { libm::exp(position) } else { position * (high - low) }.clamp(low, high)
    }
}

/// The number nearest to `end` that the key can hold.
fn allowed(input: &NumericInput, end: f64) -> f64 {
    if input.check(end).is_ok() {
        return end;
    }
    let (mut good, mut bad) = (input.start.number, end);
    for _ in 0..60 {
        let middle = 0.5 * (good + bad);
        if input.check(middle).is_ok() { good = middle } else { bad = middle }
    }
    good
}
