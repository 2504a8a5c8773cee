//! Reads `"100 km/h"`, `"250 in-lb"` and `"40 W/m²K"`.

use super::QuantityError;
use super::dimension::{Dimension, Powers};
use super::number::{plain, split_number};
use super::symbols::{SCALES, SYMBOLS};

const LONGEST_UNIT: usize = 48;
const MOST_READINGS: usize = 256;

/// A unit of a known dimension.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// SI value = number × size + zero.
    Linear { size: f64, zero: f64 },
    /// A grade given as an angle of this many radians.
    Slope { size: f64 },
}

impl Unit {
    pub const SI: Self = Self::Linear { size: 1.0, zero: 0.0 };

    /// The unit that `text` names, if it is one of `dimension`.
    pub fn parse(text: &str, dimension: Dimension) -> Option<Self> {
        let text = normalised(text)?;
        if dimension == Dimension::Temperature {
            let name = text.replace(' ', "");
            let (_, size, zero) = SCALES.iter().find(|(names, ..)| names.contains(&name.as_str()))?;
            return Some(Self::Linear { size: *size, zero: *zero });
        }
        if text.is_empty() {
            return (dimension == Dimension::Ratio).then_some(Self::SI);
        }
        let readings = readings(&text)?;
        let size = |dimension: Dimension| {
            let fitting = readings.iter().filter(|reading| reading.powers == dimension.description().powers);
            fitting.min_by_key(|reading| reading.symbols).map(|reading| reading.size)
        };
        match size(dimension) {
            Some(size) => Some(Self::Linear { size, zero: 0.0 }),
            None if dimension == Dimension::Grade => size(Dimension::Angle).map(|size| Self::Slope { size }),
            None => None,
        }
    }

    pub fn to_si(self, number: f64) -> f64 {
        match self {
            Self::Linear { size, zero } => number * size + zero,
            Self::Slope { size } => (number * size).clamp(-1.57, 1.57).tan(),
        }
    }

    pub fn number_of(self, si: f64) -> f64 {
        match self {
            Self::Linear { size, zero } => (si - zero) / size,
            Self::Slope { size } => si.atan() / size,
        }
    }
}

/// A number and its unit, as they were typed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Quantity {
    pub number: f64,
    pub symbol: String,
    pub unit: Unit,
    pub dimension: Dimension,
}

impl Quantity {
    /// Reads a quantity of whichever of `dimensions` its unit belongs to.
    pub fn parse(text: &str, dimensions: &[Dimension]) -> Result<Self, QuantityError> {
        let examples: Vec<_> = dimensions.iter().map(|d| format!("\"{}\"", d.example())).collect();
        let nouns: Vec<_> = dimensions.iter().map(|d| d.noun()).collect();
        let example = || format!("write {}, such as {}", nouns.join(" or "), examples.join(" or "));
        let (number, symbol) = split_number(text)
            .map_err(|error| QuantityError { fix: error.fix.or_else(|| Some(example())), ..error })?;
        for &dimension in dimensions {
            // A level road is level in any unit.
            let level = dimension == Dimension::Grade && number == 0.0 && symbol.is_empty();
            let symbol = if level { "%" } else { symbol };
            if let Some(unit) = Unit::parse(symbol, dimension) {
                return Ok(Self { number, symbol: symbol.to_owned(), unit, dimension });
            }
        }
        let text = text.trim();
        let other =
            Dimension::ALL.iter().find(|other| matches!(Unit::parse(symbol, **other), Some(Unit::Linear { .. })));
        let cause = match other {
            _ if symbol.is_empty() => format!("{text} has no unit"),
            _ if symbol.to_lowercase().starts_with("ton") && other.is_none() => {
                format!("the unit \"{symbol}\" could be 1000 kg, 2000 lb or 2240 lb")
            }
            Some(other) => format!("\"{text}\" has the unit of {}, but this is {}", other.noun(), nouns.join(" or ")),
            None => format!("the unit \"{symbol}\" is not known as one of {}", nouns.join(" or ")),
        };
        Err(QuantityError { cause, fix: Some(example()) })
    }

    /// An SI value in the unit that scenarios store its dimension in.
    pub fn stored(si: f64, dimension: Dimension) -> Self {
        let symbol = dimension.description().stored;
        let unit = Unit::parse(symbol, dimension).unwrap_or(Unit::SI);
        Self { number: unit.number_of(si), symbol: symbol.to_owned(), unit, dimension }
    }

    /// Reads a difference between two such quantities, as a number in this one's unit.
    pub fn difference(&self, text: &str) -> Result<f64, QuantityError> {
        let dimension =
            if self.dimension == Dimension::Temperature { Dimension::TemperatureRise } else { self.dimension };
        let si = Self::parse(text, &[dimension])?.si();
        Ok(self.unit.number_of(self.unit.to_si(0.0) + si))
    }

    pub fn si(&self) -> f64 {
        self.unit.to_si(self.number)
    }
}

impl std::fmt::Display for Quantity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let space = if self.symbol.is_empty() { "" } else { " " };
        write!(f, "{}{space}{}", plain(self.number, 12), self.symbol)
    }
}

/// Lower case, with one spelling for powers, degrees and "per".
fn normalised(text: &str) -> Option<String> {
    const SPELLINGS: &[(&str, &str)] = &[
        ("\u{a0}", " "),
        ("\u{202f}", " "),
        ("_", " "),
        ("**", "^"),
        ("⁻", "^-"),
        ("−", "-"),
        ("¹", "1"),
        ("²", "2"),
        ("³", "3"),
        ("º", "°"),
        ("˚", "°"),
        (" per ", "/"),
        ("degrees ", "°"),
        ("degree ", "°"),
        ("deg ", "°"),
        ("° ", "°"),
        ("°celsius", "°c"),
        ("°fahrenheit", "°f"),
        ("sq ft", "ft2"),
        ("sq in", "in2"),
        ("sq m", "m2"),
    ];
    let text = text.trim();
    (text.len() <= LONGEST_UNIT).then(|| {
        SPELLINGS
            .iter()
            .fold(format!(" {}", text.to_lowercase()), |text, (from, to)| text.replace(from, to))
            .trim()
            .to_owned()
    })
}

/// One way to read a unit.
#[derive(Clone, Copy)]
struct Reading {
    size: f64,
    powers: Powers,
    symbols: usize,
}

impl Reading {
    const ONE: Self = Self { size: 1.0, powers: [0; 5], symbols: 0 };

    fn times(self, other: Self, power: i8) -> Self {
        Self {
            size: self.size * other.size.powi(power.into()),
            powers: std::array::from_fn(|i| self.powers[i].saturating_add(other.powers[i].saturating_mul(power))),
            symbols: self.symbols + other.symbols,
        }
    }
}

/// Every reading of a unit. All that follows a slash divides, as engineers mean by `W/m²K`.
fn readings(text: &str) -> Option<Vec<Reading>> {
    let is_name = |c: char| c.is_alphabetic() || "%‰°℃℉\"″".contains(c);
    let mut found = vec![Reading::ONE];
    let mut sign = 1;
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        if !is_name(c) {
            match c {
                '/' => sign = -1,
                ' ' | '*' | '·' | '⋅' | '×' | '.' | '-' | '(' | ')' => {}
                _ => return None,
            }
            rest = &rest[c.len_utf8()..];
            continue;
        }
        let (word, after) = rest.split_at(rest.find(|c| !is_name(c)).unwrap_or(rest.len()));
        let (power, after) = leading_power(after);
        let words = word_readings(word, power);
        found = found.iter().flat_map(|a| words.iter().map(|b| a.times(*b, sign))).take(MOST_READINGS).collect();
        rest = after;
    }
    found.retain(|reading| reading.symbols > 0);
    Some(found)
}

fn leading_power(text: &str) -> (i8, &str) {
    let bare = text.strip_prefix('^').unwrap_or(text);
    let (sign, unsigned) = bare.strip_prefix('-').map_or((1, bare), |rest| (-1, rest));
    match unsigned.chars().next().and_then(|c| c.to_digit(10)) {
        Some(digit) => (sign * digit as i8, &unsigned[1..]),
        None => (1, text),
    }
}

/// A word is one symbol or two run together (`Nm`, `kgK`, `ftlb`); the power is the last one's.
fn word_readings(word: &str, power: i8) -> Vec<Reading> {
    let named = |name: &str| -> Vec<Reading> {
        let matching = SYMBOLS.iter().filter(|(names, ..)| names.contains(&name));
        matching.map(|&(_, size, powers)| Reading { size, powers, symbols: 1 }).collect()
    };
    let whole = named(word);
    // `ms` is a millisecond or, in `ms^-2`, a metre and a second.
    if !whole.is_empty() && (word != "ms" || power > 0) {
        return whole.into_iter().map(|symbol| Reading::ONE.times(symbol, power)).collect();
    }
    let mut pairs = Vec::new();
    for (i, _) in word.char_indices().skip(1) {
        for first in named(&word[..i]) {
            pairs.extend(named(&word[i..]).into_iter().map(|second| first.times(second, power)));
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::Dimension::*;
    use super::*;

    #[test]
    fn reads_quantities_as_people_type_them() {
        // Factors from NIST Special Publication 811, appendix B.
        for (text, dimension, si) in [
            ("100 km/h", Speed, 27.777_778),
            ("100kph", Speed, 27.777_778),
            ("60 MPH", Speed, 26.8224),
            ("60 miles per hour", Speed, 26.8224),
            ("0.5 g", Acceleration, 4.903_325),
            ("3 m/s2", Acceleration, 3.0),
            ("3 m/s/s", Acceleration, 3.0),
            ("3 ms⁻²", Acceleration, 3.0),
            ("500 g", Mass, 0.5),
            ("3500 lb", Mass, 1587.5733),
            ("100 lb", Force, 444.822_16),
            ("1 900,5 kg", Mass, 1900.5),
            ("1,234.5 kg", Mass, 1234.5),
            ("1.234,5 kg", Mass, 1234.5),
            ("0,125 m", Length, 0.125),
            ("2e3 kg", Mass, 2000.0),
            ("200 °C", Temperature, 473.15),
            ("200 deg C", Temperature, 473.15),
            ("392 degF", Temperature, 473.15),
            ("−40 ºF", Temperature, 233.15),
            ("18 degF", TemperatureRise, 10.0),
            ("250 in-lb", Torque, 28.246_21),
            ("10 Nm", Torque, 10.0),
            ("1 ftlb", Torque, 1.355_818),
            ("40 W/m²K", HeatTransfer, 40.0),
            ("1 Btu/(h*ft^2*degF)", HeatTransfer, 5.678_263),
            ("50 W/mK", Conductivity, 50.0),
            ("0.5 kJ/kgK", SpecificHeat, 500.0),
            ("93 ft·lbf/(lb·°F)", SpecificHeat, 500.3698),
            ("4 kgm2", Inertia, 4.0),
            ("1 lb*ft*s^2", Inertia, 1.355_818),
            ("40 per hour", Frequency, 0.011_111_11),
            ("600 rpm", AngularSpeed, 62.831_85),
            ("1 kWh", Energy, 3.6e6),
            ("65 hp", Power, 48_470.49),
            ("30 mm^3/MJ", WearRate, 3e-14),
            ("-6 %", Grade, -0.06),
            ("45 deg", Grade, 1.0),
            ("63 %", Ratio, 0.63),
        ] {
            let got = Quantity::parse(text, &[dimension]).unwrap().si();
            assert!((got / si - 1.0).abs() < 1e-6, "{text}: {got}");
        }
    }

    #[test]
    fn never_guesses() {
        for (text, dimension, cause) in [
            ("1900", Mass, "no unit"),
            ("6", Grade, "no unit"),
            ("1,900 kg", Mass, "comma"),
            ("20 tons", Mass, "2240 lb"),
            ("80 km/h", Mass, "a speed"),
            ("200 deg", Temperature, "an angle"),
            ("5 parsec", Length, "not known"),
            ("1e999 kg", Mass, "number"),
        ] {
            let error = Quantity::parse(text, &[dimension]).unwrap_err().cause;
            assert!(error.contains(cause), "{text}: {error}");
        }
    }

    #[test]
    fn every_unit_that_is_written_can_be_read() {
        for &dimension in Dimension::ALL {
            let described = dimension.description();
            for symbol in [described.stored, described.si.0, described.us.0] {
                assert!(Unit::parse(symbol, dimension).is_some(), "{symbol}");
            }
            assert!(Quantity::parse(described.example, &[dimension]).is_ok());
        }
    }
}
