//! Finds the keys of a built-in procedure.

use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::cycle::{PROCEDURES, by_mass};
use crate::input::{InputError, Source};
use crate::scenario::document::Node;
use crate::scenario::keys::{self, CycleKeys, ScenarioKeys};
use crate::scenario::slot::Slot;
use crate::scenario::value::choose;

/// The id that a `procedure` key names, if it is given.
pub(super) fn id(slot: &mut Slot) -> Result<Option<&'static str>, InputError> {
    let chosen = slot.text().map(|text| choose(text, PROCEDURES.iter().map(|procedure| procedure.id)));
    chosen.transpose().map_err(|error| slot.site.locate(error))
}

/// The `[cycle]` of a procedure, as text.
pub(crate) fn procedure_toml(name: &str) -> Result<&'static str, InputError> {
    toml(choose(name, PROCEDURES.iter().map(|procedure| procedure.id))?).ok_or_else(|| {
        InputError::new("this test differs by the vehicle's category").fix("add -m2, -m3, -n1, -n2 or -n3 to its name")
    })
}

fn toml(id: &str) -> Option<&'static str> {
    PROCEDURES.iter().find(|procedure| procedure.id == id)?.toml
}

/// Settles a test that differs by category, and says how.
pub(super) fn for_mass(id: &'static str, mass: f64, notes: &mut Vec<String>) -> &'static str {
    let Some((chosen, advice)) = by_mass(id, mass) else { return id };
    notes.push(format!("By its mass, the vehicle was tested to {chosen}. {advice}"));
    chosen
}

/// Each thread reads a procedure once, however many cases use it.
pub(super) fn with_keys<T>(
    id: &'static str,
    build: impl FnOnce(&mut CycleKeys) -> Result<T, InputError>,
) -> Result<T, InputError> {
    thread_local!(static READ: RefCell<HashMap<&'static str, CycleKeys>> = RefCell::default());
    READ.with_borrow_mut(|read| match read.entry(id) {
        Entry::Occupied(entry) => build(entry.into_mut()),
        Entry::Vacant(entry) => {
            let root = Node::parse(Source { path: id.into(), text: procedure_toml(id)?.into() }, &mut Vec::new())?;
            build(entry.insert(keys::bind::<ScenarioKeys>("", &root)?.cycle))
        }
    })
}
