//! The unit that a file states for a column.

use crate::input::table::Table;
use crate::units::{Dimension, Unit, UnitSystem};

pub(super) const SYSTEMS: [UnitSystem; 2] = [UnitSystem::Si, UnitSystem::Us];

/// From the heading's brackets, a row of units, or the end of its name.
pub(super) fn stated_unit(table: &Table, column: usize, dimension: Dimension) -> Option<Unit> {
    let heading = table.headings().get(column)?;
    let name = heading.name.to_lowercase();
    let parse = |text: &str| Unit::parse(text.trim().trim_matches(['(', ')', '[', ']']), dimension);
    let spellings = [&heading.name, &name].into_iter();
    let bracketed =
        spellings.flat_map(|name| name.split(['(', '[']).skip(1)).filter_map(|rest| rest.split([')', ']']).next());
    let own = || SYSTEMS.into_iter().find(|units| name.ends_with(&units.column("", dimension)));
    (bracketed.chain(heading.details.iter().map(String::as_str)).find_map(parse))
        .or_else(|| own().map(|units| units.unit(dimension)))
        .or_else(|| name.match_indices(['_', ' ', ',']).find_map(|(at, _)| parse(&name[at + 1..])))
}
