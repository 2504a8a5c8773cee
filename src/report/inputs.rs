//! A scenario's inputs, as results show them.

use serde_json::{Map, Value, json};

use crate::render::{Block, Column, Document, Media, Sheet};
use crate::scenario::{Axis, NumericInput, UsedInput, UsedValue};
use crate::units::{Dimension, Quantity, UnitSystem, celsius, rounded};

/// Every key with a value. `swept` are marked as such.
pub(super) fn list<'a>(
    document: &mut Document<'a>,
    (heading, inputs): (&str, Vec<UsedInput>),
    swept: &'a [Axis],
    units: UnitSystem,
) {
    let value = move |input: &UsedInput| match &input.value {
        UsedValue::Number(si, of) => Some(units.unit(*of).number_of(*si)).into(),
        other => crate::render::Value::from(other.show(units, 7)),
    };
    let columns = vec![
        Column::new("key", |input: &UsedInput| input.key.clone()),
        Column::new("value", value).figures(10),
        Column::new(
            "unit",
            move |input: &UsedInput| if let UsedValue::Number(_, of) = input.value { units.symbol(of) } else { "" },
        ),
        Column::new("source", |input: &UsedInput| match input.given {
            true if swept.iter().any(|axis| is_named(&input.key, &axis.key)) => "swept",
            true => "given",
            false => "default",
        }),
    ];
    document.add_to(Media::PAGE, Block::Heading(heading.into()));
    document.add(Block::Sheet(Sheet::new(["Inputs", ""], columns, inputs)));
}

/// Whether `pattern`, which may have a `*`, is the key or a table that holds it.
fn is_named(key: &str, pattern: &str) -> bool {
    let mut parts = key.split('.');
    pattern.split('.').all(|wanted| parts.next().is_some_and(|part| wanted == "*" || wanted == part))
}

/// A swept key's column. `index` and `number` read a row's place along it, and its SI value.
pub(super) fn key_column<'a, T>(
    axis: &'a Axis,
    units: UnitSystem,
    index: impl Fn(&T) -> usize + Sync + 'a,
    number: impl Fn(&T) -> Option<f64> + Sync + 'a,
) -> Column<'a, T> {
    match axis.dimension() {
        Some(dimension) => Column::quantity(&axis.key, dimension, units, number).figures(10),
        None => Column::new(&axis.key, move |row| axis.label(index(row))),
    }
}

/// A value of `input` in US units if they are asked for, and otherwise in the scenario's own.
pub(super) fn in_units(input: &NumericInput, number: f64, units: UnitSystem) -> Quantity {
    let written = input.quantity(number);
    let as_written = input.is_factor || units.symbol(written.dimension) == UnitSystem::Si.symbol(written.dimension);
    if as_written { written } else { shown(&written, units) }
}

fn shown(written: &Quantity, units: UnitSystem) -> Quantity {
    let (dimension, symbol) = (written.dimension, units.symbol(written.dimension));
    let unit = units.unit(dimension);
    Quantity { number: unit.number_of(written.si()), symbol: symbol.into(), unit, dimension }
}

/// A curve is shown by its greatest value.
pub(super) fn show(input: &NumericInput, number: f64, units: UnitSystem) -> String {
    let (words, value, figures) = match input.is_factor {
        true => ("up to ", shown(&input.greatest(number), units), 4),
        false => ("", in_units(input, number, units), 5),
    };
    format!("{words}{}", Quantity { number: rounded(value.number, figures), ..value })
}

/// An input's number in SI, or °C.
pub(super) fn json_number(input: &NumericInput, number: f64) -> f64 {
    let si = input.quantity(number).si();
    rounded(if input.start.dimension == Dimension::Temperature { celsius(si) } else { si }, 13)
}

pub(super) fn json_settings(settings: &[(String, String)]) -> Map<String, Value> {
    settings.iter().map(|(key, value)| (key.clone(), json!(value))).collect()
}
