//! Writes `docs/keys.md` from the declarations in `keys`.

use super::outline::{self, Section, path_of, range, sections};
use super::value::Kind;

const INTRODUCTION: &str = "\
# Scenario keys

<!-- Generated from src/scenario/keys/. To rewrite it: UPDATE_DOCS=1 cargo test --lib the_key_reference -->

[Scenario files](scenarios.md) explains quantities, curves, `format` and `extends`, and [Sweeps](studies.md#sweeps)
explains `[sweep]`. Any SI or US unit will do. A range is what the reader accepts, and is far wider than real use. `NAME`
is a name of your choice. A default marked illustrative is a plausible value with no source: replace it with your own.
";

fn page() -> String {
    let sections = sections();
    let mut text = INTRODUCTION.to_owned();
    for section in &sections {
        text += &match section.parent.map(|key| (key.kind, key.doc.trim())) {
            None => "\n## Top level\n\n".into(),
            Some((Kind::List(_), doc)) => format!("\n## `[[{}]]`\n\n{doc}\n\n", section.path),
            Some((_, doc)) => format!("\n## `[{}]`\n\n{doc}\n\n", section.path),
        };
        text += "| key | takes | range | meaning |\n|---|---|---|---|\n";
        for key in section.keys {
            let cells = [format!("`{}`", key.name), takes(key.kind, &sections), range(key.kind), key.doc.into()];
            text += &format!("| {} |\n", cells.map(|cell| cell.trim().replace('|', "\\|")).join(" | "));
        }
    }
    text
}

fn takes(kind: Kind, sections: &[Section]) -> String {
    let (what, keys) = match kind {
        Kind::Table(keys) => ("a table", keys),
        Kind::Named(keys) => ("named tables", keys),
        Kind::List(keys) => ("a list of tables", keys),
        _ => return outline::takes(kind).unwrap(),
    };
    let path = path_of(keys(), sections).unwrap();
    format!("{what}: [`{path}`](#{})", path.replace('.', "").to_lowercase())
}

/// Compares a generated file of the repository with `text`, after rewriting it if `UPDATE_DOCS=1`.
pub(super) fn assert_up_to_date(file: &str, text: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var("UPDATE_DOCS").is_ok_and(|value| value == "1") {
        std::fs::write(&path, text).unwrap();
    }
    // Git on Windows may check the file out with CRLF.
    let stored = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(stored == text, "{file} is stale: run UPDATE_DOCS=1 cargo test --lib up_to_date");
}

#[test]
fn the_key_reference_is_up_to_date() {
    assert_up_to_date("docs/keys.md", &page());
}

#[test]
fn a_table_that_recurs_appears_once_with_its_ranges() {
    let page = page();
    assert_eq!(page.matches("| `emissivity` | a plain number | 0 to 1 |").count(), 1);
    assert!(page.contains("## `[axles.NAME.lining]`") && page.contains("(#axlesnamelining)"));
}
