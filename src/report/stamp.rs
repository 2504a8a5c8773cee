//! What made a result, at the head of its document and of its JSON.

use serde::Serialize;
use serde_json::{Value, json};

use crate::render::Document;
use crate::simulate::Solver;
use crate::units::UnitSystem;

/// The version of the result files' layout.
const FORMAT: u32 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, Clone, Copy)]
pub(crate) struct Stamp<'a> {
    pub name: &'a str,
    pub solver: Solver,
    /// Of all but the JSON, which is always SI.
    pub units: UnitSystem,
}

impl Stamp<'_> {
    /// What a command needs after it to have this solver and these units.
    pub fn flags(&self) -> String {
        let solver = (self.solver != Solver::Fast).then(|| format!(" --solver {}", self.solver.as_str()));
        solver.into_iter().chain((self.units == UnitSystem::Us).then(|| " --units us".into())).collect()
    }

    pub fn json(self, body: impl Serialize) -> Value {
        joined(versioned(json!({ "name": self.name, "solver": self.solver.as_str() })), json!(body))
    }

    pub(super) fn document<'a>(self, names: &'static [&'static str], summary: impl Serialize) -> Document<'a> {
        let maker = format!("brakesim {VERSION}, {} solver", self.solver.as_str());
        Document { title: self.name.into(), maker, names, summary: self.json(summary), ..Document::default() }
    }
}

pub(super) fn versioned(body: Value) -> Value {
    joined(json!({ "format": FORMAT, "brakesim": VERSION }), body)
}

fn joined(mut head: Value, body: Value) -> Value {
    if let (Value::Object(head), Value::Object(body)) = (&mut head, body) {
        head.extend(body);
    }
    head
}
