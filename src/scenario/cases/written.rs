//! Writes a sweep out as a scenario: the whole of it, or one design.

use std::path::Path;

use super::Cases;
use crate::scenario::axis::Role;
use crate::scenario::case_table;
use crate::scenario::document::{Entry, quoted, relative_to};
use crate::scenario::portable::{Packer, Portable};
use crate::scenario::resolved::{self, Paths};

impl Cases {
    /// The scenario and its `[sweep]`. Defaults are left out, since they may differ from case to case.
    pub fn toml(&self, folder: &Path) -> String {
        let paths = |path: &Path| resolved::seen_from(folder, path);
        resolved::toml(&mut self.base.keys.clone(), folder) + &self.sweep_toml(&paths, &paths)
    }

    /// The same, with copies of the files that it names.
    pub fn portable(&self, name: &str, folder: &Path) -> Portable {
        let packer = Packer::new(folder);
        let text = packer.keys(&mut self.base.keys.clone(), name) + &self.packed_sweep(&packer);
        packer.finish(text)
    }

    pub(in crate::scenario) fn packed_sweep(&self, packer: &Packer<'_>) -> String {
        let table = |path: &Path| {
            let names_files = std::cell::Cell::new(false);
            let paths = |path: &Path| {
                names_files.set(true);
                packer.file_in_table(path)
            };
            let mut columns = case_table::read(path, &self.base.keys).unwrap_or_default();
            for column in &mut columns {
                if let Some(axis) = self.axes.iter().find(|axis| axis.key == column.key) {
                    column.node = axis.with_paths(&column.node, &paths);
                }
            }
            if names_files.get() { packer.table(path, &columns) } else { packer.file(path) }
        };
        self.sweep_toml(&|path| packer.file(path), &table)
    }

    /// `table` writes the path of the table of cases.
    fn sweep_toml(&self, paths: Paths<'_>, table: Paths<'_>) -> String {
        let mut text = "\n[sweep]\n".to_owned();
        for Entry { key, node, .. } in &self.base.sweep {
            text += &match (key.as_str(), self.axes.iter().find(|axis| axis.key == *key)) {
                ("cases", _) => format!("cases = {}\n", quoted(&table(&relative_to(&node.place, &node.text())))),
                ("together", _) => format!("together = {}\n", serde_json::json!(self.together)),
                ("duties", _) => format!("duties = {}\n", serde_json::json!(self.duty_keys())),
                (_, Some(axis)) => format!("{} = {}\n", quoted(key), axis.with_paths(node, paths)),
                _ => format!("{key} = {node}\n"),
            };
        }
        text
    }

    /// One case's values, and a `[sweep]` of its design's duties. It names only files that the whole sweep does.
    pub fn design(&self, case: u64, name: &str, folder: &Path) -> String {
        let (mut one, packer, duties) = (self.clone(), Packer::new(folder), self.duty_keys());
        // Each value has been assigned once already.
        self.places(case).for_each(|(_, axis, index)| drop(axis.assign_whole(index, &mut one.base.keys)));
        let text = packer.keys(&mut one.base.keys, name);
        let is_duty = |key: &String| self.axes.iter().any(|axis| axis.is_duty && axis.key == *key);
        one.together.retain(|group| group.iter().any(is_duty));
        one.base.sweep.retain(|Entry { key, .. }| match key.as_str() {
            "together" => !one.together.is_empty(),
            "cases" => duties.contains(&"cases"),
            _ => key == "duties" || is_duty(key),
        });
        if self.duties > 1 { text + &one.packed_sweep(&packer) } else { text }
    }

    fn duty_keys(&self) -> Vec<&str> {
        let axes = self.axes.iter().filter(|axis| axis.is_duty);
        let is_listed = |key: &str| self.base.sweep.iter().any(|entry| entry.key == key);
        axes.filter_map(|axis| match axis.role {
            Role::LeadsRows => Some("cases"),
            _ => is_listed(&axis.key).then_some(axis.key.as_str()),
        })
        .collect()
    }
}
