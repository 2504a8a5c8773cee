//! A cycle has steps, a trace or a procedure. One that is set or swept takes the place of the file's.

use super::field::{Field, Route};
use super::keys::ScenarioKeys;

const SOURCES: [&str; 3] = ["cycle.steps", "cycle.trace", "cycle.procedure"];

/// Removes what `routes` replaces, unless that is `fixed` too.
pub(super) fn replace(keys: &mut ScenarioKeys, routes: &[Route], fixed: &[Route]) {
    let Some(new) = SOURCES.into_iter().find(|key| routes.iter().any(|route| route.is(key))) else { return };
    let is_fixed = |key: &str| fixed.iter().any(|route| route.is(key));
    let cycle = &mut keys.cycle;
    let sources = [&cycle.steps.site, &cycle.trace.site, &cycle.procedure.site];
    if !sources.iter().any(|site| site.given && *site.path != *new && !is_fixed(&site.path)) {
        return;
    }
    // Some tests start from this speed, and to the others it is no mistake.
    cycle.start_speed.used = true;
    for (name, field) in cycle.children() {
        let key = format!("cycle.{name}");
        let goes = match name.as_str() {
            // A test has its own repeats, road and criteria.
            _ if new == "cycle.procedure" => !name.starts_with("start_"),
            "criteria" | "test" => true,
            _ => SOURCES.contains(&key.as_str()),
        };
        if goes && key != new && !is_fixed(&key) {
            field.clear();
        }
    }
}
