//! Cases from a CSV: a column for each key, and a row for each case.

use std::path::Path;

use super::document::{Data, Entry, Node};
use super::field::{Route, Shape};
use super::keys::ScenarioKeys;
use super::value::Kind;
use crate::input::table::Table;
use crate::input::{InputError, Place};
use crate::units::{Dimension, Quantity, UnitSystem, plain};

const MOST_CELLS: usize = 1_000_000;

/// A heading, understood.
struct Column {
    key: String,
    symbol: String,
    dimensions: Vec<Dimension>,
    names_file: bool,
    /// The key takes one text, so brackets and quotes in a cell are a part of it.
    is_text: bool,
}

/// Each column as a line of `[sweep]` that lists its cells.
pub(super) fn read(path: &Path, keys: &ScenarioKeys) -> Result<Vec<Entry>, InputError> {
    let table = Table::load_words(path, &|name| heading(name, keys).is_ok())?;
    if table.rows() * table.headings().len() > MOST_CELLS {
        let cause = format!("the table has more cells than the limit of {MOST_CELLS}");
        return Err(InputError::new(cause).at(&table.place()).fix("split it into several files"));
    }
    let mut columns = Vec::new();
    for (i, name) in table.headings().iter().map(|heading| heading.name.as_str()).enumerate() {
        if !(name.eq_ignore_ascii_case("case") || name.is_empty() && table.is_empty(i)) {
            let place = Place::named(format_args!("{}, {}", path.display(), table.describe(i)));
            let column = heading(name, keys).map_err(|error| error.at(&place))?;
            columns.push((i, column, place));
        }
    }
    // A row of units has no digit that begins a cell, and a unit under a heading that lacked one.
    let unit = |i: usize| table.cell(0, i).trim_matches(['(', ')', '[', ']']);
    let has_units = columns.iter().any(|(i, column, _)| {
        !unit(*i).is_empty() && Quantity::parse(&format!("1 {}", unit(*i)), &column.dimensions).is_ok()
    }) && columns.iter().all(|(i, ..)| !unit(*i).starts_with(|c: char| c.is_ascii_digit()));
    if has_units {
        for (i, column, _) in columns.iter_mut().filter(|(i, column, _)| column.symbol.is_empty() && unit(*i) != "-") {
            column.symbol = unit(*i).to_owned();
        }
    }
    let table = if has_units { table.without_first_row() } else { table };
    if table.rows() == 0 {
        return Err(InputError::new("the table has no cases").at(&table.place()).fix("add a row for each case"));
    }
    let entry = |(i, column, place): (usize, Column, Place)| {
        let data = Data::List(cells(&table, i, &column, path)?);
        Ok(Entry { key: column.key, key_place: place.clone(), node: Node { data, place } })
    };
    columns.into_iter().map(entry).collect()
}

fn cells(table: &Table, i: usize, column: &Column, path: &Path) -> Result<Vec<Node>, InputError> {
    // A column that is written one way throughout shows which its decimal mark is.
    let numbers = table.numbers(i).ok().filter(|_| !column.dimensions.is_empty());
    let node = |row: usize| {
        let (cell, place) = (table.cell(row, i), table.place_of(row));
        let number = numbers.as_ref().and_then(|all| Some(format!("{} {}", plain(all.values[row]?, 15), all.symbol)));
        let text = number.as_deref().unwrap_or(cell).trim();
        let bare = Quantity::parse(text, &[Dimension::Ratio]).is_ok_and(|number| number.symbol.is_empty());
        let text = match text {
            "" => return Err(table.bad_cell(row, i, "is empty").fix("give every case a value in every column")),
            _ if column.names_file && text.contains(['.', '/', '\\']) => {
                path.with_file_name("").join(text.replace('\\', "/")).to_string_lossy().into_owned()
            }
            _ if bare && !column.dimensions.is_empty() => format!("{text} {}", column.symbol),
            _ => text.to_owned(),
        };
        if column.is_text { Ok(Node { data: Data::Text(text), place }) } else { Node::argument(&text, &place) }
    };
    (0..table.rows()).map(node).collect()
}

/// Reads `vehicle.mass`, `vehicle.mass (kg)`, `vehicle.mass [kg]`, or `vehicle.mass_kg` as results have it.
fn heading(text: &str, keys: &ScenarioKeys) -> Result<Column, InputError> {
    let column = |key: &str, symbol: &str| {
        let mut keys = keys.clone();
        let key = [key.to_owned(), key.to_lowercase()]
            .into_iter()
            .find(|key| Route::resolve(&mut keys, key).is_ok())
            .unwrap_or_else(|| key.to_owned());
        let mut column =
            Column { key, symbol: symbol.to_owned(), dimensions: Vec::new(), names_file: false, is_text: false };
        for route in Route::resolve(&mut keys, &column.key)? {
            if let Shape::Slot(slot) = route.follow(&mut keys)?.shape() {
                column.dimensions = slot.key.kind.dimensions().to_vec();
                column.names_file = slot.key.kind.names_file(".");
                column.is_text = matches!(slot.key.kind, Kind::Text | Kind::Path | Kind::Material);
            }
        }
        Ok::<_, InputError>(column)
    };
    let opens = |&(i, c): &(usize, char)| {
        matches!(c, '(' | ',') || c == '[' && !text[i + 1..].starts_with(|c: char| c.is_ascii_digit())
    };
    if let Some((i, _)) = text.char_indices().find(opens) {
        let symbol = text[i + 1..].trim();
        let symbol =
            if text[i..].starts_with(',') { symbol } else { symbol.strip_suffix([')', ']']).unwrap_or(symbol) };
        return column(text[..i].trim(), if symbol == "-" { "" } else { symbol });
    }
    let with_ending = |(i, _): (usize, &str)| {
        let found = column(&text[..i], "").ok()?;
        let mut units = found.dimensions.iter().flat_map(|each| [(UnitSystem::Si, *each), (UnitSystem::Us, *each)]);
        let (units, dimension) =
            units.find(|(units, each)| units.column(&found.key, *each).eq_ignore_ascii_case(text))?;
        Some(Column { symbol: units.symbol(dimension).to_owned(), ..found })
    };
    column(text, "").or_else(|error| text.match_indices('_').take(16).find_map(with_ending).ok_or(error))
}
