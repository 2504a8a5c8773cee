//! A JSON Schema of the scenario format, from the declarations in `keys`.
//!
//! It checks names and shapes, for editors. Units and ranges are left to the reader, and no key is
//! required, since another file may give it.

use serde_json::{Map, Value, json};

use super::document::FORMAT;
use super::outline::{Section, path_of, range, sections, takes};
use super::sampling::Method;
use super::value::{Key, Kind, Range};
use crate::material::Material;
use crate::units::Dimension;

pub(crate) fn schema() -> Value {
    let sections = sections();
    let mut definitions: Map<_, _> =
        sections.iter().map(|section| (section.path.clone(), table(section.keys, &sections))).collect();
    let mut top = definitions.shift_remove("").unwrap_or_default();
    top["properties"]["format"] = json!({
        "description": "The version of the scenario format. Default: 1.",
        "type": "integer", "minimum": 1, "maximum": FORMAT,
    });
    top["properties"]["extends"] = json!({
        "description": "Another scenario to start from. Tables merge, except [cycle] and [sweep], which are replaced.",
        "type": "string",
    });
    top["properties"]["sweep"] = sweep(sections.first().map_or(&[], |section| section.keys));
    definitions.insert("swept".into(), swept());
    json!({
        // Draft 7 is the one that editors support best.
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "brakesim scenario",
        "type": "object",
        "properties": top["properties"],
        "additionalProperties": false,
        "definitions": definitions,
    })
}

fn table(keys: &[Key], sections: &[Section]) -> Value {
    let property = |key: &Key| {
        let mut value = shape(key.kind, sections);
        value["description"] = description(key).into();
        (key.name.to_owned(), value)
    };
    json!({ "type": "object", "properties": keys.iter().map(property).collect::<Map<_, _>>(), "additionalProperties": false })
}

fn description(key: &Key) -> String {
    match (key.doc.trim(), takes(key.kind), range(key.kind)) {
        (doc, None, _) => doc.to_owned(),
        (doc, Some(takes), range) if range.is_empty() => format!("{doc}\n\nTakes {takes}."),
        (doc, Some(takes), range) => format!("{doc}\n\nTakes {takes}. Range: {range}."),
    }
}

fn shape(kind: Kind, sections: &[Section]) -> Value {
    let link = |keys| json!({ "$ref": format!("#/definitions/{}", path_of(keys, sections).unwrap_or_default()) });
    // A bare number is an error wherever a unit is needed.
    let bare = kind.dimensions().contains(&Dimension::Ratio);
    let number = json!({ "type": if bare { json!(["number", "string"]) } else { json!("string") } });
    match kind {
        Kind::Quantity(_, _, []) => number,
        Kind::Quantity(_, _, words) => json!({ "anyOf": [{ "enum": words }, number] }),
        Kind::Count(Range(least, most)) => {
            json!({ "type": ["integer", "string"], "minimum": least as u64, "maximum": most as u64 })
        }
        Kind::Curve { .. } => {
            let pair = json!({ "type": "array", "minItems": 2, "maxItems": 2 });
            json!({ "anyOf": [number, { "type": "array", "minItems": 1, "items": pair }] })
        }
        Kind::Choice(words) => json!({ "enum": words }),
        Kind::Flag => json!({ "enum": [true, false, "true", "false"] }),
        Kind::Text => json!({ "type": ["string", "number"] }),
        Kind::Path => json!({ "type": "string" }),
        Kind::Material => json!({ "anyOf": [{ "enum": Material::preset_names() }, { "type": "string" }] }),
        Kind::Table(keys) => link(keys()),
        Kind::Named(keys) => json!({ "type": "object", "additionalProperties": link(keys()) }),
        Kind::List(keys) => json!({ "type": "array", "items": link(keys()) }),
    }
}

fn sweep(keys: &[Key]) -> Value {
    let mut properties = json!({
        "cases": { "description": "A table with a case in each row and a key at the head of each column.", "type": "string" },
        "duties": { "description": "Swept keys of which a design must pass every value.", "type": ["array", "string"] },
        "best": { "description": "The goal, such as \"lowest rotor_mass\".", "type": "string" },
        "together": { "description": "Swept keys that move together, or a list of such lists.", "type": "array" },
        "pareto": {
            "description": "Two columns, each after `lowest` or `highest`, for a Pareto front.",
            "type": "array", "items": { "type": "string" }, "minItems": 2, "maxItems": 2,
        },
        "samples": { "description": "How many times the distributions are drawn.", "type": "integer", "minimum": 2 },
        "sampling": { "description": "How the draws are spread.", "enum": Method::ALL.map(Method::as_str) },
        "seed": { "description": "The same seed gives the same draws.", "type": "integer", "minimum": 0 },
        "sobol_indices": { "description": "Whether to work out each key's part of the scatter.", "type": "boolean" },
    });
    add_dotted(keys, "", &mut properties);
    json!({
        "description": "The cases of `brakesim sweep`: dotted keys, each with the values to try.",
        "type": "object",
        "properties": properties,
        "additionalProperties": { "$ref": "#/definitions/swept" },
    })
}

/// Offers the keys whose paths are the same in every scenario.
fn add_dotted(keys: &[Key], prefix: &str, properties: &mut Value) {
    for key in keys {
        let path = format!("{prefix}{}", key.name);
        match key.kind {
            Kind::Table(keys) => add_dotted(keys(), &format!("{path}."), properties),
            Kind::Named(keys) => add_dotted(keys(), &format!("{path}.*."), properties),
            Kind::List(_) => {}
            _ => properties[path] = json!({ "$ref": "#/definitions/swept", "description": key.doc.trim() }),
        }
    }
}

/// Other keys are allowed, since a dotted key without quotes is a table of keys.
fn swept() -> Value {
    json!({
        "description": "A list of values, a range or a distribution.",
        "type": ["array", "object"],
        "properties": {
            "from": { "description": "The first value of a range, or one end of a uniform distribution." },
            "to": { "description": "The other end." },
            "count": { "description": "How many values a range has, with both ends." },
            "step": { "description": "The spacing of a range, in place of `count`." },
            "distribution": { "description": "The law of the draws.", "enum": ["uniform", "normal", "log-normal"] },
            "mean": { "description": "The mean of a normal or log-normal distribution." },
            "sd": { "description": "Its standard deviation." },
        },
    })
}

#[cfg(test)]
mod tests {
    use super::super::{plan, reference};
    use super::*;

    #[test]
    fn the_committed_schema_is_up_to_date() {
        reference::assert_up_to_date("docs/scenario.schema.json", &format!("{:#}\n", schema()));
    }

    #[test]
    fn the_sweep_offers_exactly_the_readers_options() {
        let table = sweep(&[]);
        let offered: Vec<_> = table["properties"].as_object().unwrap().keys().collect();
        assert_eq!(offered, [&plan::LAYOUT[..], &plan::SAMPLING].concat());
    }
}
