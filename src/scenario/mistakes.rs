//! Finds the rest of a scenario's errors, once one is known.
//!
//! Building stops at an error. So that key is given a stand-in or is removed, and the model is built again. What may
//! only follow from an earlier error is not reported.

use super::build;
use super::document::Node;
use super::field::{Field, Route, Shape};
use super::files::Files;
use super::keys::ScenarioKeys;
use crate::input::InputError;

const MOST_ROUNDS: usize = 60;
/// What these name is right or wrong, whatever else is.
const NAMES: [&str; 3] = [".material", ".procedure", ".trace"];

/// Adds to the errors that are `known` those that building finds.
pub(super) fn with_the_rest(known: Option<InputError>, keys: &ScenarioKeys, files: &Files) -> Option<InputError> {
    let (mut keys, mut found) = (keys.clone(), Vec::from_iter(known));
    // The keys that were left out for being wrong, and those that have a stand-in.
    let mut dropped: Vec<String> =
        found.iter().flat_map(InputError::each).map(|error| error.key().unwrap_or("").to_owned()).collect();
    let mut invented: Vec<String> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let Err(error) = build::model(&mut keys, files) else { break };
        // Only the reader of a trace or of a material's file names no key.
        let key = error.key().unwrap_or("cycle.trace").to_owned();
        let field = Route::resolve(&mut keys, &key).ok().and_then(|routes| routes.first()?.follow(&mut keys).ok());
        let slot = field.and_then(|field| if let Shape::Slot(slot) = field.shape() { Some(slot) } else { None });
        let is_missing = slot.as_ref().is_some_and(|slot| !slot.is_given());
        let follows = match is_missing {
            true => dropped.iter().any(|other| key.starts_with(table_of(other))),
            false if slot.is_some() && NAMES.iter().any(|name| key.ends_with(name)) => false,
            false => dropped.iter().chain(&invented).any(|other| key.starts_with(part_of(other))),
        };
        let is_repeat = found.iter().flat_map(InputError::each).any(|other| other.cause() == error.cause());
        found.extend((!follows && !is_repeat).then_some(error));

        // The example of a mass is a vehicle's.
        let is_mended = slot.filter(|_| !invented.contains(&key) && !key.ends_with("rotor.mass")).is_some_and(|slot| {
            // Another word would ask for other keys.
            dropped.extend((!is_missing || slot.key.kind.dimensions().is_empty()).then(|| key.clone()));
            if !is_missing {
                slot.clear();
                return true;
            }
            invented.push(key.clone());
            let example = slot.key.kind.example();
            let example = Node::argument(example.split(" or ").next().unwrap_or(""), &slot.site.place);
            example.and_then(|example| slot.assign(&example)).is_ok()
        });
        if !is_mended {
            let axle = part_of(&key).to_owned();
            if !axle.starts_with("axles.") || invented.contains(&axle) || replace_axle(&mut keys, &axle).is_err() {
                break;
            }
            invented.retain(|key| part_of(key) != axle);
            dropped.push(format!("{axle}.brake"));
            invented.push(axle);
        }
    }
    InputError::of_all(found).err()
}

/// Gives an axle a brake that builds.
fn replace_axle(keys: &mut ScenarioKeys, axle: &str) -> Result<(), InputError> {
    let (place, disc) = (keys.site.place.clone(), "{ kind = 'disc', outer_diameter = '0.3 m' }");
    let parts = [("brake", disc), ("rotor", "{ mass = '1 kg' }"), ("cooling", "{}")];
    parts.into_iter().try_for_each(|(part, text)| {
        let (routes, node) = (Route::resolve(keys, &format!("{axle}.{part}"))?, Node::argument(text, &place)?);
        routes.iter().try_for_each(|route| route.assign(keys, &node))
    })
}

/// The table whose other keys may be missed for want of `key`. The whole cycle hangs together.
fn table_of(key: &str) -> &str {
    if key.starts_with("cycle") { "cycle" } else { key.rsplit_once('.').map_or("", |(table, _)| table) }
}

/// The keys that are checked against `key`: its axle's, its cycle's, or else any.
fn part_of(key: &str) -> &str {
    match key.split('.').collect::<Vec<_>>()[..] {
        ["axles", name, ..] => &key[.."axles.".len() + name.len()],
        [table @ ("cycle" | "limits" | "output" | "vehicle" | "environment"), _, ..] => table,
        _ => "",
    }
}
