//! A resolved scenario's inputs as values, whatever their spelling.

use super::Resolved;
use super::field::{Field, Shape};
use super::slot::Slot;
use super::value::{Kind, Value};
use crate::units::{Dimension, UnitSystem};

#[derive(Debug, Clone)]
pub(crate) struct UsedInput {
    pub key: String,
    /// Or else a default.
    pub given: bool,
    pub value: UsedValue,
}

/// Numbers are SI.
#[derive(Debug, Clone)]
pub(crate) enum UsedValue {
    Number(f64, Dimension),
    Curve(Vec<[(f64, Dimension); 2]>),
    Text(String),
    /// Its name, and the checksum of its content.
    File(String, Option<u32>),
}

impl UsedValue {
    /// Equal but for the rounding of a change of unit.
    pub fn same_as(&self, other: &Self) -> bool {
        let close = |a: (f64, Dimension), b: (f64, Dimension)| {
            a.1 == b.1 && (a.0 == b.0 || (a.0 - b.0).abs() <= 1e-10 * a.0.abs().min(b.0.abs()))
        };
        match (self, other) {
            (Self::Number(a, of_a), Self::Number(b, of_b)) => close((*a, *of_a), (*b, *of_b)),
            (Self::Curve(a), Self::Curve(b)) => {
                a.len() == b.len() && a.iter().flatten().zip(b.iter().flatten()).all(|(a, b)| close(*a, *b))
            }
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::File(_, a), Self::File(_, b)) => a.is_some() && a == b,
            _ => false,
        }
    }

    pub fn show(&self, units: UnitSystem, figures: usize) -> String {
        match self {
            Self::Number(si, dimension) => units.show(*si, *dimension, figures),
            Self::Curve(points) => {
                let show = |(si, dimension)| units.show(si, dimension, figures);
                points.iter().map(|[x, y]| format!("{} at {}", show(*y), show(*x))).collect::<Vec<_>>().join(", ")
            }
            Self::Text(text) | Self::File(text, None) => text.clone(),
            Self::File(name, Some(checksum)) => format!("{name} (CRC {checksum:08x})"),
        }
    }
}

impl Resolved {
    /// Every key that has a value, defaults included.
    pub fn used_inputs(&mut self) -> Vec<UsedInput> {
        let mut inputs = Vec::new();
        gather(&mut self.keys, &mut inputs);
        inputs
    }
}

pub(super) fn gather(field: &mut dyn Field, inputs: &mut Vec<UsedInput>) {
    match field.shape() {
        Shape::Slot(slot) => inputs.extend(value(slot).map(|value| UsedInput {
            key: slot.site.path.to_string(),
            given: slot.is_given(),
            value,
        })),
        _ => field.children().into_iter().for_each(|(_, child)| gather(child, inputs)),
    }
}

fn value(slot: &mut Slot) -> Option<UsedValue> {
    if let Some(path) = slot.path() {
        let checksum = path.is_file().then(|| std::fs::read(&path).ok()).flatten().map(|bytes| crc32fast::hash(&bytes));
        return Some(UsedValue::File(path.file_name()?.to_string_lossy().into_owned(), checksum));
    }
    let of = slot.key.kind.dimensions().first().copied().unwrap_or(Dimension::Ratio);
    Some(match slot.value.as_ref()? {
        Value::Number(si, dimension) => UsedValue::Number(*si, *dimension),
        Value::Curve(curve, Some(over)) if curve.points().any(|(_, y)| y != curve.at(0.0)) => {
            UsedValue::Curve(curve.points().map(|(x, y)| [(x, *over), (y, of)]).collect())
        }
        Value::Curve(curve, _) => UsedValue::Number(curve.at(0.0), of),
        Value::Word(word) => UsedValue::Text((*word).to_owned()),
        Value::Text(text) if matches!(slot.key.kind, Kind::Material) => UsedValue::Text(text.trim().to_lowercase()),
        Value::Text(text) => UsedValue::Text(text.clone()),
    })
}
