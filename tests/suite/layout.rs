//! The source keeps to the layers of docs/architecture.md.

use std::fs;
use std::path::Path;

/// The modules that the files under `path` name after `crate::`, apart from their tests.
fn imports(path: &Path) -> Vec<String> {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.flat_map(|entry| imports(&entry.unwrap().path())).collect();
    }
    let is_code = path.extension().is_some_and(|ending| ending == "rs") && !path.ends_with("tests.rs");
    let text = if is_code { fs::read_to_string(path).unwrap() } else { String::new() };
    let lines = text.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim().starts_with("//"));
    let named = lines.flat_map(|line| line.split("crate::").skip(1));
    named.map(|rest| rest.chars().take_while(char::is_ascii_alphabetic).collect()).collect()
}

#[test]
fn imports_point_up_the_table_of_layers_and_render_knows_nothing_of_brakes() {
    let table = include_str!("../../docs/architecture.md").lines().skip_while(|line| !line.starts_with("| module"));
    let layers: Vec<_> = table.skip(2).map_while(|line| line.split('`').nth(1)).collect();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    assert_eq!(layers.len(), fs::read_dir(&source).unwrap().count() - ["lib.rs", "main.rs"].len());
    for (i, layer) in layers.iter().enumerate() {
        let allowed = if *layer == "render" { &["units", "folder", "render"] } else { &layers[..=i] };
        let path = Some(source.join(layer)).filter(|path| path.exists()).unwrap_or(source.join(format!("{layer}.rs")));
        for import in imports(&path) {
            assert!(allowed.contains(&import.as_str()), "{layer} imports {import}");
        }
    }
}
