//! A scenario with copies of the files that it names, so that its folder can go anywhere.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::Scenario;
use super::document::{Data, Entry, Node, quoted, toml_key};
use super::keys::ScenarioKeys;
use super::resolved::{self, seen_from};
use crate::folder::{Attachment, Checksum};

/// Gathers the files that a scenario names, as it is written out.
pub(super) struct Packer<'a> {
    folder: &'a Path,
    names: RefCell<HashMap<PathBuf, String>>,
    attachments: RefCell<Vec<Attachment>>,
}

/// A scenario's text, and the files that must lie beside it.
#[derive(Default)]
pub(crate) struct Portable {
    pub text: String,
    pub attachments: Vec<Attachment>,
    /// The path of each file's copy.
    pub copies: HashMap<PathBuf, String>,
}

impl<'a> Packer<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, names: RefCell::default(), attachments: RefCell::default() }
    }

    /// The path of a file's copy. One that cannot be read, as an invalid case may name, keeps its own.
    pub fn file(&self, path: &Path) -> String {
        if let Some(name) = self.names.borrow().get(path) {
            return name.clone();
        }
        let attachment = flattened(path).or_else(|| Attachment::of_file(path));
        let name = attachment.map_or_else(|| seen_from(self.folder, path), |attachment| self.add(attachment));
        self.names.borrow_mut().insert(path.to_owned(), name.clone());
        name
    }

    /// The path by which a copied table of cases names a file's copy.
    pub fn file_in_table(&self, path: &Path) -> String {
        let name = self.file(path);
        Attachment::from_another(&name).unwrap_or_else(|| Path::new("../..").join(name).to_string_lossy().into_owned())
    }

    /// The path of a CSV of `columns`, which stands for the table at `path`.
    pub fn table(&self, path: &Path, columns: &[Entry]) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let cell = |column: &Entry, row: usize| match &column.node.data {
            Data::List(cells) => cells.get(row).map(Node::text),
            _ => None,
        };
        let rows = (0..).map_while(|row| columns.iter().map(|column| cell(column, row)).collect::<Option<Vec<_>>>());
        // Writing into memory cannot fail.
        let _ = writer.write_record(columns.iter().map(|column| &column.key));
        rows.take_while(|row| !row.is_empty()).for_each(|row| drop(writer.write_record(row)));
        self.add(Attachment::of_bytes(&path.with_extension("csv"), writer.into_inner().unwrap_or_default()))
    }

    fn add(&self, attachment: Attachment) -> String {
        let name = attachment.name.clone();
        self.attachments.borrow_mut().push(attachment);
        name
    }

    /// The text of `keys`. It gains the scenario's `name` if that came from its file's.
    pub fn keys(&self, keys: &mut ScenarioKeys, name: &str) -> String {
        let named = if keys.name.is_given() { String::new() } else { format!("name = {}\n", quoted(name)) };
        resolved::heading() + &named + &resolved::body(keys, &|path| self.file(path))
    }

    pub fn finish(self, text: String) -> Portable {
        Portable { text, attachments: self.attachments.into_inner(), copies: self.names.into_inner() }
    }
}

/// A material's file that extends others, as one that stands alone.
fn flattened(path: &Path) -> Option<Attachment> {
    let mut chain = Vec::new();
    let Data::Table(entries) = path.is_file().then(|| Node::load(path, &mut chain))?.ok()?.data else { return None };
    let lines = entries.iter().map(|entry| format!("{} = {}\n", toml_key(&entry.key), entry.node));
    (chain.len() > 1).then(|| Attachment::of_bytes(path, lines.collect::<String>().into_bytes()))
}

impl Scenario {
    /// The same for two scenarios whose values and files are the same, wherever those lie.
    pub(crate) fn digest(&self) -> u32 {
        // A scenario for `design`, `fit` or a sweep may not build alone.
        let mut keys = self.resolve().map_or_else(|_| self.keys.clone(), |resolved| resolved.keys);
        let packer = Packer::new(Path::new("."));
        let text = packer.keys(&mut keys, &self.name).replace(resolved::DEFAULT_REMARK, "");
        // Where the name stands depends on whether it was given.
        let values = text.lines().filter(|line| !line.starts_with("name = ")).collect::<Vec<_>>().join("\n");
        let sweep = super::Cases::new(self).map(|cases| cases.packed_sweep(&packer)).unwrap_or_default();
        Checksum::of((values + &sweep).as_bytes()).1
    }
}
