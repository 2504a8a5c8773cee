//! The names of the steps so far.

use crate::cycle::Label;
use crate::input::InputError;
use crate::scenario::slot::Slot;

#[derive(Debug, Default)]
pub(super) struct Labels {
    names: Vec<String>,
    /// The stops whose effort has no bound although the cycle gave it one.
    pub uncapped: Vec<Label>,
    /// The stops that take their effort from one of those.
    pub like_uncapped: Vec<Label>,
    /// The stops on one axle of several, which has the grip of all because the loads are not known.
    pub on_all_grip: Vec<Label>,
}

impl Labels {
    pub fn define(&mut self, slot: &mut Slot) -> Option<Label> {
        let name = slot.text()?.trim();
        self.names.iter().position(|known| known == name).or_else(|| {
            self.names.push(name.to_owned());
            Some(self.names.len() - 1)
        })
    }

    /// The steps that a key names, separated by commas.
    pub fn find(&self, slot: &mut Slot) -> Result<Vec<Label>, InputError> {
        let Some(names) = slot.text() else { return Ok(Vec::new()) };
        let found: Option<_> =
            names.split(',').map(|name| self.names.iter().position(|known| known == name.trim())).collect();
        found.ok_or_else(|| slot.error("no earlier step has this name").fix("add name = \"…\" to that step"))
    }
}
