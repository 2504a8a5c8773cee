//! One key of `[sweep]`, with its values read and checked ahead of the first case.

use super::distribution::{Distribution, is_distribution};
use super::document::{Data, Entry, Node, looks_like_toml};
use super::field::{Field, Route, Shape};
use super::plan::{self, MOST_CASES};
use super::sampling::Sampling;
use super::value::{Kind, Value};
use crate::input::{InputError, Place};
use crate::units::{Dimension, Quantity, rounded};

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    /// As it was written.
    pub key: String,
    pub place: Place,
    pub(super) routes: Vec<Route>,
    /// None for a key that holds a table or a list of them.
    kind: Option<Kind>,
    values: Values,
    pub role: Role,
    /// How many cases in a row have the same value.
    pub stride: u64,
    /// Whether a design must pass all of its values.
    pub is_duty: bool,
}

/// Keys that move together make one direction of the grid. The first of them stands for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Leads,
    /// The first column of a table of cases.
    LeadsRows,
    /// The first key with a distribution.
    LeadsSamples,
    /// It always has the same index as an earlier axis.
    Follows,
}

#[derive(Debug, Clone)]
enum Values {
    Listed(Vec<Listed>),
    /// The numbers are in the unit of `first`.
    Spaced {
        first: Quantity,
        step: f64,
        count: usize,
        figures: usize,
    },
    /// The index is the case's number. `key` is the place among the keys that are drawn.
    Random {
        distribution: Distribution,
        sampling: Sampling,
        key: usize,
    },
}

#[derive(Debug, Clone)]
struct Listed {
    node: Node,
    value: Option<Value>,
    quantity: Option<Quantity>,
}

/// Dotted keys without quotes arrive as nested tables. This gives them back whole, in file order.
pub(super) fn flatten(table: &Node) -> Result<Vec<Entry>, InputError> {
    fn gather(entries: &[Entry], prefix: &str, flat: &mut Vec<Entry>) {
        for entry in entries {
            let key = format!("{prefix}{}", entry.key);
            match &entry.node.data {
                Data::Table(inner)
                    if !inner.is_empty()
                        && !plan::is_option(&key)
                        && !is_distribution(&entry.node)
                        && inner.iter().all(|inner| !RANGE_KEYS.contains(&inner.key.as_str())) =>
                {
                    gather(inner, &format!("{key}."), flat);
                }
                _ => flat.push(Entry { key, ..entry.clone() }),
            }
        }
    }
    let Data::Table(entries) = &table.data else {
        return Err(InputError::new("this is a table of keys").at(&table.place).for_key("sweep").fix(EXAMPLE));
    };
    let mut flat = Vec::new();
    gather(entries, "", &mut flat);
    flat.sort_by_key(|entry| if let Place::Span(_, span) = &entry.key_place { span.start } else { 0 });
    Ok(flat)
}

const RANGE_KEYS: [&str; 4] = ["from", "to", "count", "step"];
pub(super) const EXAMPLE: &str = "under [sweep], write \"vehicle.mass\" = [\"1500 kg\", \"1800 kg\"] or { from = \"1500 kg\", to = \"1800 kg\", count = 7 }";

impl Axis {
    /// Checks the key and every value against `root`, which is left holding one of them, or their mean.
    /// `draws` is the sampling, with the number of keys before this one that it draws.
    pub(super) fn new(
        entry: &Entry,
        root: &mut dyn Field,
        draws: Option<(Sampling, usize)>,
    ) -> Result<Self, InputError> {
        let routes = Route::resolve(root, &entry.key).map_err(|error| error.at(&entry.key_place))?;
        let mut kind = None;
        for route in &routes {
            kind = if let Shape::Slot(slot) = route.follow(root)?.shape() { Some(slot.key.kind) } else { None };
        }
        let locate = |error: InputError| error.at(&entry.node.place).for_key(&entry.key);
        let values = match (&entry.node.data, kind) {
            (Data::List(nodes), _) if !nodes.is_empty() => {
                let listed = |node: &Node| {
                    routes.iter().try_for_each(|route| route.assign(root, node))?;
                    let quantity = kind.and_then(|kind| kind.quantity(node).ok());
                    Ok(Listed { node: node.clone(), value: kind.map(|kind| kind.read(node)).transpose()?, quantity })
                };
                Values::Listed(nodes.iter().map(listed).collect::<Result<_, InputError>>()?)
            }
            (Data::Table(entries), Some(kind)) => match draws.filter(|_| is_distribution(&entry.node)) {
                Some((sampling, key)) => {
                    Values::Random { distribution: Distribution::read(entries, &kind).map_err(locate)?, sampling, key }
                }
                None => spaced(entries, &kind).map_err(locate)?,
            },
            _ => return Err(locate(InputError::new("a swept key takes a list of values or a range").fix(EXAMPLE))),
        };
        let axis = Self {
            key: entry.key.clone(),
            place: entry.node.place.clone(),
            routes,
            kind,
            values,
            role: Role::Leads,
            stride: 1,
            is_duty: false,
        };
        match &axis.values {
            Values::Random { distribution, .. } => axis.assign_text(distribution.mean.to_string(), root)?,
            _ => axis.assign_whole(0, root)?,
        }
        Ok(axis)
    }

    pub fn len(&self) -> usize {
        match &self.values {
            Values::Listed(values) => values.len(),
            Values::Spaced { count, .. } => *count,
            Values::Random { sampling, .. } => sampling.cases() as usize,
        }
    }

    /// Whether the values are presets, files or other free text.
    pub(super) fn names_something(&self) -> bool {
        matches!(self.kind, None | Some(Kind::Text | Kind::Path | Kind::Material))
    }

    pub fn is_spaced(&self) -> bool {
        matches!(self.values, Values::Spaced { .. })
    }

    pub fn is_random(&self) -> bool {
        matches!(self.values, Values::Random { .. })
    }

    /// The dimension, if all values are numbers of the same one.
    pub fn dimension(&self) -> Option<Dimension> {
        match &self.values {
            Values::Spaced { first, .. } => Some(first.dimension),
            Values::Random { distribution, .. } => Some(distribution.mean.dimension),
            Values::Listed(values) => {
                let dimension = |listed: &Listed| listed.quantity.as_ref().map(|quantity| quantity.dimension);
                values
                    .first()
                    .and_then(dimension)
                    .filter(|first| values.iter().all(|value| dimension(value) == Some(*first)))
            }
        }
    }

    pub fn quantity(&self, index: usize) -> Option<Quantity> {
        match &self.values {
            Values::Listed(values) => values.get(index)?.quantity.clone(),
            Values::Random { distribution, sampling, key } => {
                Some(distribution.quantile(sampling.share(index as u64, *key)))
            }
            Values::Spaced { first, step, figures, .. } => {
                let number = first.number + step * index as f64;
                let number = if number.abs() < 1e-9 * step.abs() { 0.0 } else { rounded(number, *figures) };
                Some(Quantity { number, ..first.clone() })
            }
        }
    }

    /// A value as it was written, or a whole cycle's name.
    pub fn label(&self, index: usize) -> String {
        match &self.values {
            Values::Listed(values) => {
                let node = &values[index].node;
                let entries =
                    if let (Data::Table(entries), "cycle") = (&node.data, &*self.key) { &entries[..] } else { &[] };
                entries.iter().find(|entry| entry.key == "name").map_or(node, |name| &name.node).text()
            }
            _ => self.quantity(index).map_or_else(String::new, |quantity| quantity.to_string()),
        }
    }

    /// A value as it would be typed after `--set KEY=`, which gives exactly the same case.
    pub fn text(&self, index: usize) -> String {
        self.text_with(index, &|path| path.display().to_string())
    }

    /// The same, with the path of each file written by `paths`.
    pub fn text_with(&self, index: usize, paths: &dyn Fn(&std::path::Path) -> String) -> String {
        match &self.values {
            Values::Listed(values) => {
                let node = with_paths(&values[index].node, self.kind, paths);
                match &node.data {
                    Data::Text(text) if looks_like_toml(text) => node.to_string(),
                    _ => node.text(),
                }
            }
            _ => self.label(index),
        }
    }

    /// Sets a value as a file would, so that it shows in the resolved scenario.
    pub(super) fn assign_whole(&self, index: usize, root: &mut dyn Field) -> Result<(), InputError> {
        match &self.values {
            Values::Listed(values) => self.routes.iter().try_for_each(|route| route.assign(root, &values[index].node)),
            _ => self.assign_text(self.text(index), root),
        }
    }

    fn assign_text(&self, text: String, root: &mut dyn Field) -> Result<(), InputError> {
        let node = Node { data: Data::Text(text), place: self.place.clone() };
        self.routes.iter().try_for_each(|route| route.assign(root, &node))
    }

    /// Replaces the value that `assign_whole` set, without reading any text.
    pub(super) fn assign(&self, index: usize, root: &mut dyn Field) -> Result<(), InputError> {
        let value = match (&self.values, self.kind, self.quantity(index)) {
            (Values::Listed(values), Some(_), _) => values[index].value.clone(),
            (_, Some(kind), Some(quantity)) => {
                Some(kind.value_of(&quantity).map_err(|error| error.for_key(&self.key))?)
            }
            _ => return self.assign_whole(index, root),
        };
        for route in &self.routes {
            if let Shape::Slot(slot) = route.follow(root)?.shape() {
                slot.value.clone_from(&value);
            }
        }
        Ok(())
    }

    /// Its values in `node`, with their paths written by `paths`.
    pub(super) fn with_paths(&self, node: &Node, paths: super::resolved::Paths<'_>) -> Node {
        with_paths(node, self.kind, paths)
    }
}

/// A swept value, with each path in it resolved and then written by `write`.
fn with_paths(node: &Node, kind: Option<Kind>, write: &dyn Fn(&std::path::Path) -> String) -> Node {
    let inner = |entry: &Entry| {
        let kind = match entry.key.as_str() {
            "material" => Some(Kind::Material),
            "trace" => Some(Kind::Path),
            _ => None,
        };
        Entry { node: with_paths(&entry.node, kind, write), ..entry.clone() }
    };
    let data = match &node.data {
        Data::Text(text) if kind.is_some_and(|kind| kind.names_file(text)) => {
            Data::Text(write(&super::document::relative_to(&node.place, text)))
        }
        Data::List(nodes) => Data::List(nodes.iter().map(|node| with_paths(node, kind, write)).collect()),
        Data::Table(entries) => Data::Table(entries.iter().map(inner).collect()),
        data => data.clone(),
    };
    Node { data, place: node.place.clone() }
}

fn spaced(range: &[Entry], kind: &Kind) -> Result<Values, InputError> {
    if let Some(stray) = range.iter().find(|entry| !RANGE_KEYS.contains(&entry.key.as_str())) {
        return Err(InputError::new(format!("a range has no key `{}`", stray.key))
            .at(&stray.key_place)
            .fix("use from, to, and count or step; or distribution, mean and sd"));
    }
    let [Some(from), Some(to), count, step] =
        RANGE_KEYS.map(|key| range.iter().find(|entry| entry.key == key).map(|entry| &entry.node))
    else {
        return Err(InputError::new("a range needs both `from` and `to`").fix(EXAMPLE));
    };
    let (first, last) = (kind.checked(from)?, kind.checked(to)?);
    if first.dimension != last.dimension {
        return Err(InputError::new("the ends of the range are different kinds of quantity")
            .at(&to.place)
            .fix(EXAMPLE));
    }
    let span = first.unit.number_of(last.si()) - first.number;
    let (count, step) = match (count, step) {
        (Some(count), None) => match count.text().parse::<f64>() {
            Ok(count) if count >= 2.0 && count.fract() == 0.0 => (count, span / (count - 1.0)),
            Ok(1.0) => (1.0, 0.0),
            _ => {
                return Err(InputError::new("the count is not a whole number from 1 up")
                    .at(&count.place)
                    .fix("write count = 10"));
            }
        },
        (None, Some(node)) => {
            let step = first.difference(&node.text()).map_err(|error| error.at(&node.place))?.abs();
            if step == 0.0 {
                return Err(InputError::new("the step is zero").at(&node.place).fix("give a step above zero"));
            }
            ((span.abs() / step * (1.0 + 1e-9)).floor() + 1.0, step.copysign(span))
        }
        _ => return Err(InputError::new("a range has either a count or a step").fix(EXAMPLE)),
    };
    if count > MOST_CASES as f64 {
        return Err(
            InputError::new(format!("this makes more cases than the limit of {MOST_CASES}")).fix("use fewer values")
        );
    } else if matches!(kind, Kind::Count(_)) && step.fract() != 0.0 {
        return Err(InputError::new("this key takes whole numbers, and the range has others")
            .fix("give a whole step in place of the count"));
    }
    // Short numbers read better in a table and a command, so long as they stay evenly spaced.
    let figures = if step.abs() >= 1e-3 * (first.number.abs() + span.abs()) { 7 } else { 12 };
    Ok(Values::Spaced { first, step, count: count as usize, figures })
}
