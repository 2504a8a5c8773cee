//! Writes a scenario out whole, with the defaults that it used.

use std::fmt::Write;
use std::path::Path;

use super::document::{FORMAT, quoted, toml_key};
use super::field::{Field, Shape};
use super::slot::Slot;
use crate::folder::SCENARIO_HEADING;

pub(super) const DEFAULT_REMARK: &str = "  # default";

/// How a file's path is written.
pub(super) type Paths<'a> = &'a dyn Fn(&Path) -> String;

/// `root` must have been built, so that its defaults are known. Paths are made relative to `folder`.
pub(super) fn toml(root: &mut dyn Field, folder: &Path) -> String {
    heading() + &body(root, &|path| seen_from(folder, path))
}

pub(super) fn heading() -> String {
    format!("{SCENARIO_HEADING}{} used.\nformat = {FORMAT}\n", env!("CARGO_PKG_VERSION"))
}

pub(super) fn body(root: &mut dyn Field, paths: Paths<'_>) -> String {
    let mut text = String::new();
    table(root, "", paths, &mut text);
    text
}

fn table(field: &mut dyn Field, path: &str, paths: Paths<'_>, text: &mut String) {
    let (mut lines, mut inner) = (String::new(), String::new());
    for (name, child) in field.children() {
        let key = toml_key(&name);
        match child.shape() {
            Shape::Slot(slot) => {
                let remark = if slot.is_given() { "" } else { DEFAULT_REMARK };
                lines.extend(value(slot, paths).map(|value| format!("{key} = {value}{remark}\n")));
            }
            Shape::List => {
                let items: String =
                    child.children().into_iter().map(|(_, item)| format!("  {},\n", inline(item, paths))).collect();
                lines.extend((!items.is_empty()).then(|| format!("{key} = [\n{items}]\n")));
            }
            Shape::Table => table(child, format!("{path}.{key}").trim_start_matches('.'), paths, &mut inner),
        }
    }
    if !lines.is_empty() && !path.is_empty() {
        let _ = write!(text, "\n[{path}]\n");
    }
    text.extend([lines, inner]);
}

/// A list's item, on one line.
fn inline(item: &mut dyn Field, paths: Paths<'_>) -> String {
    let pair = |(name, child): (String, &mut dyn Field)| {
        let value = match child.shape() {
            Shape::Slot(slot) => value(slot, paths)?,
            Shape::Table => child.site().given.then(|| inline(child, paths))?,
            Shape::List => {
                let items: Vec<_> = child.children().into_iter().map(|(_, item)| inline(item, paths)).collect();
                (!items.is_empty()).then(|| format!("[{}]", items.join(", ")))?
            }
        };
        Some(format!("{name} = {value}"))
    };
    format!("{{ {} }}", item.children().into_iter().filter_map(pair).collect::<Vec<_>>().join(", "))
}

fn value(slot: &mut Slot, paths: Paths<'_>) -> Option<String> {
    if let Some(path) = slot.path() {
        return Some(quoted(&paths(&path)));
    }
    match &slot.written {
        Some(written) => Some(written.to_string()),
        None => slot.value.as_ref().map(|value| slot.key.kind.write(value)),
    }
}

/// A relative path keeps working when the project's folder is moved as a whole.
pub(super) fn seen_from(folder: &Path, path: &Path) -> String {
    let real =
        |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned());
    let (path, folder) = (real(path), real(folder));
    // On Windows, no relative path leads to another drive.
    match pathdiff::diff_paths(&path, &folder).filter(|_| path.components().next() == folder.components().next()) {
        Some(relative) => relative.to_string_lossy().replace('\\', "/"),
        None => path.to_string_lossy().into_owned(),
    }
}

/// Notes each key that was given and that the model did not use.
pub(super) fn note_unused(field: &mut dyn Field, notes: &mut Vec<String>) {
    match field.shape() {
        Shape::Slot(slot) if slot.is_given() && !slot.used => {
            notes.push(format!("{} has no effect in this scenario.", slot.site.path))
        }
        _ => field.children().into_iter().for_each(|(_, child)| note_unused(child, notes)),
    }
}
