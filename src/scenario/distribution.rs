//! The scatter of one key. `libm` gives the same bits on every platform, which the system's library need not.

use std::f64::consts::{SQRT_2, TAU};

use super::document::{Data, Entry, Node};
use super::value::{Kind, choose};
use crate::input::InputError;
use crate::units::{Dimension, Quantity, rounded};

/// A table with any of these is a distribution.
const KEYS: [&str; 3] = ["distribution", "mean", "sd"];
pub(super) const EXAMPLE: &str = "write { distribution = \"normal\", mean = \"1500 kg\", sd = \"50 kg\" }, the same with \"log-normal\", or { distribution = \"uniform\", from = \"1400 kg\", to = \"1600 kg\" }";

pub(super) fn is_distribution(node: &Node) -> bool {
    matches!(&node.data, Data::Table(entries) if entries.iter().any(|entry| KEYS.contains(&entry.key.as_str())))
}

#[derive(Debug, Clone)]
pub(super) struct Distribution {
    /// Draws are in its unit.
    pub mean: Quantity,
    /// In SI.
    law: Law,
    figures: usize,
}

#[derive(Debug, Clone, Copy)]
enum Law {
    Uniform {
        from: f64,
        to: f64,
    },
    Normal {
        sd: f64,
    },
    /// `sigma` is the standard deviation of the logarithm.
    LogNormal {
        sigma: f64,
    },
}

impl Distribution {
    pub fn read(entries: &[Entry], kind: &Kind) -> Result<Self, InputError> {
        let node = |key: &str| {
            let found = entries.iter().find(|entry| entry.key == key).map(|entry| &entry.node);
            found.ok_or_else(|| InputError::new(format!("the distribution needs `{key}`")).fix(EXAMPLE))
        };
        let name = node("distribution")?;
        let name = choose(&name.text().replace("lognormal", "log-normal"), ["uniform", "normal", "log-normal"])
            .map_err(|error| error.at(&name.place))?;
        let keys = if name == "uniform" { ["distribution", "from", "to"] } else { KEYS };
        if let Some(stray) = entries.iter().find(|entry| !keys.contains(&entry.key.as_str())) {
            let cause = format!("a {name} distribution has no key `{}`", stray.key);
            return Err(InputError::new(cause).at(&stray.key_place).fix(EXAMPLE));
        } else if matches!(kind, Kind::Count(_)) {
            return Err(InputError::new("this key takes whole numbers, so it cannot scatter").fix("give it one value"));
        }
        let (first, second) = (kind.checked(node(keys[1])?)?, node(keys[2])?);
        let refuse = |cause: &str| Err(InputError::new(cause).at(&second.place).fix(EXAMPLE));
        let (mean, spread, law) = if name == "uniform" {
            let last = kind.checked(second)?;
            let (from, to) = (first.si().min(last.si()), first.si().max(last.si()));
            if first.dimension != last.dimension || from == to {
                return refuse("the ends must be two different values of one kind of quantity");
            }
            (
                Quantity { number: first.unit.number_of(from.midpoint(to)), ..first },
                to - from,
                Law::Uniform { from, to },
            )
        } else {
            let sd = deviation(&first, second).map_err(|error| error.at(&second.place))?;
            let ratio = sd / first.si();
            let law = match name {
                _ if sd <= 0.0 || sd > 1e15 => {
                    return refuse("the standard deviation must be above zero, and below 1e15");
                }
                "normal" => Law::Normal { sd },
                _ if first.si() <= 0.0 => return refuse("a log-normal distribution needs a mean above zero"),
                _ => Law::LogNormal { sigma: libm::log1p(ratio * ratio).sqrt() },
            };
            (first, sd, law)
        };
        Ok(Self { figures: if spread >= 1e-3 * mean.si().abs() { 7 } else { 10 }, mean, law })
    }

    /// The value that has `share` of the distribution below it. It is rounded, so that its text gives the same case.
    pub fn quantile(&self, share: f64) -> Quantity {
        let si = match self.law {
            Law::Uniform { from, to } => from + share * (to - from),
            Law::Normal { sd } => self.mean.si() + sd * normal_quantile(share),
            Law::LogNormal { sigma } => self.mean.si() * libm::exp(sigma * (normal_quantile(share) - sigma / 2.0)),
        };
        Quantity { number: rounded(self.mean.unit.number_of(si), self.figures), ..self.mean.clone() }
    }
}

/// In SI, from a difference or a percentage of the mean.
fn deviation(mean: &Quantity, node: &Node) -> Result<f64, InputError> {
    let text = node.text();
    if !text.trim_end().ends_with('%') || mean.symbol == "%" {
        return Ok(mean.unit.to_si(mean.difference(&text)?) - mean.unit.to_si(0.0));
    } else if matches!(mean.dimension, Dimension::Ratio | Dimension::Grade | Dimension::Temperature) {
        return Err(InputError::new("a percentage of this key could be read in two ways")
            .fix("give the standard deviation in the unit of the mean"));
    }
    Ok(Quantity::parse(&text, &[Dimension::Ratio])?.si() * mean.si().abs())
}

/// Newton's method on the logarithm of the tail, which is concave, so it closes in from one side.
fn normal_quantile(share: f64) -> f64 {
    let wanted = libm::log(share.min(1.0 - share));
    let z = (0..7).fold((-2.0 * wanted).sqrt(), |z, _| {
        let (tail, density) = (libm::erfc(z / SQRT_2) / 2.0, libm::exp(-z * z / 2.0) / TAU.sqrt());
        z + (libm::log(tail) - wanted) * tail / density
    });
    z.copysign(share - 0.5)
}

#[cfg(test)]
mod tests {
    #[test]
    fn normal_quantiles_are_those_of_the_tables() {
        for (share, z) in [(0.5, 0.0), (0.975, 1.959_963_985), (0.001, -3.090_232_306), (1e-9, -5.997_807_015)] {
            assert!((super::normal_quantile(share) - z).abs() < 1e-8, "{share}");
        }
    }
}
