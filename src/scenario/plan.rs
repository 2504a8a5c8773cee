//! The lines of `[sweep]` that say how to sweep, rather than naming a key.

use super::distribution;
use super::document::{Data, Entry, Node};
use super::sampling::{MOST_RANDOM_KEYS, Method, Sampling};
use super::value::{Kind, Value, choose};
use crate::input::{InputError, Place};

pub(super) const LAYOUT: [&str; 5] = ["cases", "duties", "best", "together", "pareto"];
pub(super) const SAMPLING: [&str; 4] = ["samples", "sampling", "seed", "sobol_indices"];
/// In a whole sweep.
pub(super) const MOST_CASES: u64 = 1_000_000_000;
const DEFAULT_SAMPLES: u64 = 1024;

pub(super) fn is_option(key: &str) -> bool {
    SAMPLING.contains(&key) || LAYOUT.contains(&key)
}

/// A column to make lowest or highest, as it was asked for.
#[derive(Debug, Clone)]
pub(crate) struct Goal {
    pub column: String,
    pub highest: bool,
    pub key: &'static str,
    pub place: Place,
}

impl Goal {
    fn read(node: &Node, key: &'static str) -> Option<Self> {
        let text = node.text();
        let (word, column) = text.trim().split_once(' ')?;
        let highest = choose(word, ["lowest", "highest"]).ok()? == "highest";
        Some(Self { column: column.trim().to_owned(), highest, key, place: node.place.clone() })
    }
}

pub(super) struct Plan<'a>(pub &'a [Entry]);

impl Plan<'_> {
    fn read<T>(&self, key: &str, read: impl Fn(&Node) -> Result<T, InputError>) -> Result<Option<T>, InputError> {
        let node = self.0.iter().find(|entry| entry.key == key).map(|entry| &entry.node);
        node.map(|node| read(node).map_err(|error| error.at(&node.place).for_key(&format!("sweep.{key}")))).transpose()
    }

    /// None if no key has a distribution.
    pub fn sampling(&self) -> Result<Option<Sampling>, InputError> {
        let random: Vec<_> = self.0.iter().filter(|entry| distribution::is_distribution(&entry.node)).collect();
        if let Some(entry) = self.0.iter().find(|entry| random.is_empty() && SAMPLING.contains(&entry.key.as_str())) {
            return Err(InputError::new(format!("`{}` is given, but no key has a distribution", entry.key))
                .at(&entry.key_place)
                .fix(format!("remove it, or for a key {}", distribution::EXAMPLE)));
        } else if let Some(entry) = random.get(MOST_RANDOM_KEYS) {
            let cause = format!("more keys have a distribution than the limit of {MOST_RANDOM_KEYS}");
            return Err(InputError::new(cause).at(&entry.key_place).fix("fix those that matter least"));
        }
        let method = |node: &Node| {
            let name = choose(&node.text(), Method::ALL.map(Method::as_str))?;
            Ok(Method::ALL.into_iter().find(|method| method.as_str() == name).unwrap_or(Method::Sobol))
        };
        let flag = |node: &Node| Ok(Kind::Flag.read(node)? == Value::Word("true"));
        let sampling = Sampling {
            method: self.read("sampling", method)?.unwrap_or(Method::Sobol),
            samples: self.read("samples", |node| whole(node, 2, MOST_CASES))?.unwrap_or(DEFAULT_SAMPLES),
            seed: self.read("seed", |node| whole(node, 0, u32::MAX.into()))?.unwrap_or(0),
            keys: random.len(),
            sobol_indices: self.read("sobol_indices", flag)?.unwrap_or(false),
        };
        Ok((!random.is_empty()).then_some(sampling))
    }

    /// Groups of keys that move together.
    pub fn together(&self) -> Result<Vec<Vec<Node>>, InputError> {
        let list = |node: &Node| match &node.data {
            Data::List(nodes) => Ok(nodes.clone()),
            _ => Err(InputError::new("this is not a list of keys")
                .fix("write together = [\"vehicle.mass\", \"cycle.period\"], or a list of such lists")),
        };
        let groups = |node: &Node| match list(node)? {
            nodes if nodes.iter().any(|node| matches!(node.data, Data::List(_))) => nodes.iter().map(list).collect(),
            nodes => Ok(vec![nodes]),
        };
        Ok(self.read("together", groups)?.unwrap_or_default())
    }

    /// The keys that every design must pass all values of.
    pub fn duties(&self) -> Result<Vec<Node>, InputError> {
        let list =
            |node: &Node| match &node.data {
                Data::List(nodes) => Ok(nodes.clone()),
                Data::Text(_) => Ok(vec![node.clone()]),
                _ => Err(InputError::new("this is not a list of swept keys")
                    .fix("write duties = [\"cycle\", \"vehicle.mass\"]")),
            };
        Ok(self.read("duties", list)?.unwrap_or_default())
    }

    /// With duties and no goal, the best design is the one with the most in hand.
    pub fn best(&self) -> Result<Option<Goal>, InputError> {
        let goal = |node: &Node| {
            Goal::read(node, "sweep.best").ok_or_else(|| {
                InputError::new("this takes one column, after \"lowest\" or \"highest\"")
                    .fix("write best = \"lowest rotor_mass\"")
            })
        };
        let safest = |node: &Node| {
            Ok(Goal { column: "utilisation".into(), highest: false, key: "sweep.duties", place: node.place.clone() })
        };
        Ok(self.read("best", goal)?.or(self.read("duties", safest)?))
    }

    pub fn pareto(&self) -> Result<Option<[Goal; 2]>, InputError> {
        self.read("pareto", |node| {
            let goals = match &node.data {
                Data::List(nodes) => {
                    nodes.iter().map(|node| Goal::read(node, "sweep.pareto")).collect::<Option<Vec<_>>>()
                }
                _ => None,
            };
            goals.and_then(|goals| goals.try_into().ok()).ok_or_else(|| {
                InputError::new("this takes two columns, each after \"lowest\" or \"highest\"")
                    .fix("write pareto = [\"highest vehicle.mass\", \"lowest peak_lining\"]")
            })
        })
    }
}

fn whole(node: &Node, least: u64, most: u64) -> Result<u64, InputError> {
    match node.text().parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && (least as f64..=most as f64).contains(&number) => Ok(number as u64),
        _ => Err(InputError::new(format!("{node} is not a whole number from {least} to {most}"))
            .fix("write one such as 1024")),
    }
}
