//! What to write in place of an unknown key.

use super::slot::Site;
use super::value::{Key, Kind};
use crate::input::{InputError, fuller, misspelt};
use crate::units::Unit;

/// These stand beside the declared keys, at the top of a file.
const FILE_KEYS: [&str; 3] = ["format", "extends", "sweep"];

pub(super) fn unknown_key(table: &Site, name: &str, keys: &'static [Key]) -> InputError {
    InputError::new("unknown key").for_key(&table.child(name).path).fix(advice(table, name, keys))
}

fn advice(table: &Site, name: &str, keys: &'static [Key]) -> String {
    let mut names: Vec<_> = keys.iter().map(|key| key.name).collect();
    names.extend(FILE_KEYS.into_iter().filter(|_| table.path.is_empty()));
    let (tables, here) = (tables((table.top)(), ""), || names.iter().copied());
    let homes = tables.iter().filter(|(_, keys)| keys.iter().any(|key| key.name == name));
    let homes: Vec<_> = homes.map(|(path, _)| path.as_str()).collect();
    let (first, rest) = name.split_once('_').unwrap_or_default();
    let has_unit = |key: &&Key| {
        let unit =
            name.strip_prefix(key.name).and_then(|rest| rest.strip_prefix('_')).map(|unit| unit.replace('_', "/"));
        unit.is_some_and(|unit| key.kind.dimensions().iter().any(|dimension| Unit::parse(&unit, *dimension).is_some()))
    };
    // As `rotor_mass` names `mass` under [rotor].
    let in_named_table = tables.iter().filter(|(path, _)| !first.is_empty() && path.rsplit('.').next() == Some(first));
    let mut in_named_table = in_named_table.filter_map(|(path, keys)| {
        let names = || keys.iter().map(|key| key.name);
        let found = misspelt(rest, names()).map_or_else(|| fuller(rest, names()), |name| vec![name]);
        (!found.is_empty()).then(|| format!("[{path}] has {}", either(&found)))
    });

    if FILE_KEYS[..2].contains(&name) || homes.contains(&"") && homes.len() == 1 {
        format!("`{name}` belongs at the top of the file, before any [table]")
    } else if !homes.is_empty() {
        let homes: Vec<_> = homes.iter().filter(|path| !path.is_empty()).map(|path| format!("[{path}]")).collect();
        let alike = fuller(name, here());
        let alike = if alike.is_empty() { String::new() } else { format!("; this table has {}", either(&alike)) };
        format!("`{name}` belongs under {}{alike}", homes.join(" or "))
    } else if let Some(near) = misspelt(name, here()) {
        format!("did you mean `{near}`?")
    } else if let Some(key) = keys.iter().find(has_unit) {
        format!("the unit goes with the value, as in {} = {}", key.name, key.kind.example())
    } else if let Some(elsewhere) = in_named_table.next() {
        elsewhere
    } else {
        match fuller(name, here()) {
            alike if alike.is_empty() => format!("the keys here are {}", names.join(", ")),
            alike => format!("did you mean {}?", either(&alike)),
        }
    }
}

fn either(names: &[&str]) -> String {
    format!("`{}`", names.join("` or `"))
}

/// Every table's dotted name and keys.
fn tables(keys: &'static [Key], path: &str) -> Vec<(String, &'static [Key])> {
    let inner = keys.iter().flat_map(|key| match key.kind {
        Kind::Table(keys) => tables(keys(), &format!("{path}.{}", key.name)),
        Kind::Named(keys) => tables(keys(), &format!("{path}.{}.NAME", key.name)),
        _ => Vec::new(),
    });
    [(path.trim_start_matches('.').to_owned(), keys)].into_iter().chain(inner).collect()
}
