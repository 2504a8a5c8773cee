//! The declared keys as a list of tables, for the key reference and the schema.

use super::field::Table;
use super::keys::ScenarioKeys;
use super::value::{Key, Kind, Range};
use crate::units::{Dimension, UnitSystem};

/// A table of keys, under the first path that leads to it.
pub(super) struct Section {
    pub path: String,
    /// The key that holds it, unless it is the top level.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the key reference reads it"))]
    pub parent: Option<&'static Key>,
    pub keys: &'static [Key],
}

/// Every table, depth first and each once.
pub(super) fn sections() -> Vec<Section> {
    let keys = ScenarioKeys::keys();
    let mut sections = vec![Section { path: String::new(), parent: None, keys }];
    gather(keys, "", &mut sections);
    sections
}

fn gather(keys: &'static [Key], prefix: &str, sections: &mut Vec<Section>) {
    for key in keys {
        let (keys, path) = match key.kind {
            Kind::Table(keys) | Kind::List(keys) => (keys(), format!("{prefix}{}", key.name)),
            Kind::Named(keys) => (keys(), format!("{prefix}{}.NAME", key.name)),
            _ => continue,
        };
        if path_of(keys, sections).is_none() {
            let prefix = format!("{path}.");
            sections.push(Section { path, parent: Some(key), keys });
            gather(keys, &prefix, sections);
        }
    }
}

pub(super) fn path_of<'a>(keys: &[Key], sections: &'a [Section]) -> Option<&'a str> {
    let identity = |key: &Key| (key.name, key.doc);
    let same = |section: &&Section| section.keys.iter().map(identity).eq(keys.iter().map(identity));
    sections.iter().find(same).map(|section| section.path.as_str())
}

/// What a key takes, in words, unless it holds tables.
pub(super) fn takes(kind: Kind) -> Option<String> {
    Some(match kind {
        Kind::Quantity(dimensions, _, words) => either(dimensions, words),
        Kind::Count(Range::LAPS) => "a whole number or `\"until-settled\"`".into(),
        Kind::Count(_) => "a whole number".into(),
        Kind::Curve { over, of, .. } => format!("{}, or a curve over {}", of.noun(), either(over, &[])),
        Kind::Choice(words) => either(&[], words),
        Kind::Flag => "`true` or `false`".into(),
        Kind::Text => "text".into(),
        Kind::Path => "a path".into(),
        Kind::Material => "a name or a path".into(),
        Kind::Table(_) | Kind::Named(_) | Kind::List(_) => return None,
    })
}

fn either(dimensions: &[Dimension], words: &[&str]) -> String {
    let nouns = dimensions.iter().map(|dimension| dimension.noun().to_owned());
    nouns.chain(words.iter().map(|word| format!("`\"{word}\"`"))).collect::<Vec<_>>().join(" or ")
}

/// Empty for a key that holds no number.
pub(super) fn range(kind: Kind) -> String {
    let (Kind::Quantity(_, Range(least, most), _)
    | Kind::Count(Range(least, most))
    | Kind::Curve { range: Range(least, most), .. }) = kind
    else {
        return String::new();
    };
    let span = |&dimension: &Dimension| [least, most].map(|si| UnitSystem::Si.show(si, dimension, 4)).join(" to ");
    kind.dimensions().iter().map(span).collect::<Vec<_>>().join("; ")
}
