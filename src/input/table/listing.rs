//! What a table holds, for a user to choose from.

use super::Table;

/// A column of values, or a channel of a log in long form.
#[derive(Debug)]
pub(crate) struct Listed {
    /// From 1. None in long form.
    pub column: Option<usize>,
    pub name: String,
    /// As the file writes it.
    pub unit: Option<String>,
}

impl Table {
    pub fn listing(&self) -> Vec<Listed> {
        let listed = |column, heading: &str, detail: Option<&str>| {
            let (name, unit) = name_and_unit(heading);
            let unit = unit.or(detail).map(|unit| unit.trim_matches(['(', ')', '[', ']'])).filter(|it| !it.is_empty());
            Listed { column, name: name.to_owned(), unit: unit.map(str::to_owned) }
        };
        if let Some(log) = self.long_form() {
            let wide = log.widened(&log.channels()).layout.headings.into_iter().skip(1);
            let channel =
                |it: super::Heading| Listed { column: None, unit: it.details.first().cloned(), name: it.name };
            return wide.map(channel).collect();
        }
        let columns = self.value_columns().iter().filter_map(|&column| Some((column, self.headings().get(column)?)));
        let columns = columns.filter(|(_, it)| !(self.is_track && it.name == "segment"));
        columns.map(|(i, it)| listed(Some(i + 1), &it.name, it.details.first().map(String::as_str))).collect()
    }
}

/// Parts `p[0] (bar)` into `p[0]` and `bar`.
pub(super) fn name_and_unit(heading: &str) -> (&str, Option<&str>) {
    let within = |open, close| heading.strip_suffix(close)?.rsplit_once(open);
    let parts = within('(', ')').or_else(|| within('[', ']'));
    match parts.filter(|(name, unit)| !name.is_empty() && unit.parse::<u32>().is_err()) {
        Some((name, unit)) => (name.trim(), Some(unit.trim())),
        None => (heading, None),
    }
}
