//! What the user settles that a file leaves open, and what messages call it.

use super::names;
use crate::input::InputError;
use crate::input::table::{self, Request, Table};

/// How the user gives the options. Each is known here by its key.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Spelling {
    #[default]
    Keys,
    /// The command has no flag for a key that starts with one of `lacking`.
    Flags { lacking: &'static [&'static str] },
}

impl Spelling {
    fn spell(self, key: &str, as_key: String) -> String {
        if self == Self::Keys { as_key } else { format!("--{}", key.replace('_', "-")) }
    }

    pub(super) fn name(self, key: &str) -> String {
        self.spell(key, key.into())
    }

    /// With where to write it.
    pub(super) fn placed(self, key: &str) -> String {
        self.spell(key, format!("{key} in [cycle]"))
    }

    /// As the subject of an error.
    pub(super) fn dotted(self, key: &str) -> String {
        self.spell(key, format!("cycle.{key}"))
    }

    pub(super) fn has(self, key: &str) -> bool {
        !matches!(self, Self::Flags { lacking } if lacking.iter().any(|start| key.starts_with(start)))
    }

    /// Advice around an option's name, or nothing if the user has no such option.
    pub(super) fn offer(self, before: &str, key: &str, after: &str) -> String {
        if self.has(key) { format!("{before}{}{after}", self.name(key)) } else { String::new() }
    }
}

/// A column or a sheet is a name or a number from 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ReadOptions {
    pub spelling: Spelling,
    pub sheet: Option<String>,
    pub speed_column: Option<String>,
    pub speed_unit: Option<String>,
    /// `"none"` reads the file over distance.
    pub time_column: Option<String>,
    pub time_unit: Option<String>,
    /// `"none"` makes the road level.
    pub grade_column: Option<String>,
    pub grade_unit: Option<String>,
    pub distance_column: Option<String>,
    pub distance_unit: Option<String>,
    /// `"none"` leaves the elevation out.
    pub elevation_column: Option<String>,
    pub elevation_unit: Option<String>,
    /// Standard deviations, in SI. Measured if not given.
    pub speed_noise: Option<f64>,
    pub elevation_noise: Option<f64>,
    pub longest_gap: Option<f64>,
}

impl ReadOptions {
    pub(super) fn table(&self, file: &str, bytes: Vec<u8>) -> Result<Table, InputError> {
        let sheet_option = &self.spelling.placed("sheet");
        table::parse(file, bytes, &Request { sheet: self.sheet.as_deref(), sheet_option, is_name: &names::is_name })
    }

    /// A given key that only means something for a table.
    pub(super) fn table_key(&self) -> Option<&'static str> {
        let keys = [
            ("speed_column", &self.speed_column),
            ("speed_unit", &self.speed_unit),
            ("time_unit", &self.time_unit),
            ("grade_unit", &self.grade_unit),
            ("distance_column", &self.distance_column),
            ("distance_unit", &self.distance_unit),
            ("elevation_unit", &self.elevation_unit),
        ];
        keys.into_iter().find(|(_, value)| value.is_some()).map(|(key, _)| key)
    }
}

pub(super) fn is_none(column: &Option<String>) -> bool {
    column.as_ref().is_some_and(|name| name.trim().eq_ignore_ascii_case("none"))
}
