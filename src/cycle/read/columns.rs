//! A table's columns, with the user's choices of column and unit.

use super::names::Role;
use super::options::{ReadOptions, Spelling, is_none};
use crate::input::InputError;
use crate::input::table::Table;
use crate::units::Unit;

/// A clock written as one number, as a heading or the time's unit names it.
pub(super) const PACKED_CLOCK: &str = "hhmmss";

/// A column in SI, with a value or a gap for each row.
pub(super) struct Series {
    pub column: usize,
    pub values: Vec<Option<f64>>,
}

impl Series {
    pub fn new(column: usize, mut values: Vec<Option<f64>>, unit: Unit) -> Self {
        values.iter_mut().flatten().for_each(|value| *value = unit.to_si(*value));
        Self { column, values }
    }

    pub fn readings(&self) -> usize {
        self.values.iter().flatten().count()
    }
}

#[derive(Default, Clone, Copy)]
pub(super) struct Choice<'a> {
    pub column: Option<usize>,
    pub unit: Option<(Unit, &'a str)>,
}

pub(super) struct Columns<'a> {
    pub table: &'a Table,
    pub spelling: Spelling,
    /// The user wants no grade.
    pub level: bool,
    pub untimed: bool,
    pub without_elevation: bool,
    /// In the order of [`Role`].
    choices: [Choice<'a>; 5],
}

impl<'a> Columns<'a> {
    pub fn new(table: &'a Table, options: &'a ReadOptions) -> Result<Self, InputError> {
        let spelling = options.spelling;
        let choice = |role: Role, column: Option<&str>, unit: Option<&'a str>| {
            let noun = role.noun();
            let key = |part: &str| spelling.dotted(&format!("{noun}_{part}"));
            let column = column.map(|name| table.find(name).map_err(|error| error.for_key(&key("column"))));
            let unit = unit.map(|text| {
                let is_packed = role == Role::Time && text.to_lowercase().contains(PACKED_CLOCK);
                role.unit(text).or(is_packed.then_some(Unit::SI)).map(|unit| (unit, text)).ok_or_else(|| {
                    InputError::new(format!("\"{text}\" is not a unit of {noun}"))
                        .for_key(&key("unit"))
                        .fix(format!("write {}", role.usual_units()))
                })
            });
            Ok::<_, InputError>(Choice { column: column.transpose()?, unit: unit.transpose()? })
        };
        let [level, untimed, without_elevation] =
            [&options.grade_column, &options.time_column, &options.elevation_column].map(is_none);
        let elevation = options.elevation_column.as_deref().filter(|_| !without_elevation);
        let choices = [
            choice(Role::Time, options.time_column.as_deref().filter(|_| !untimed), options.time_unit.as_deref())?,
            choice(Role::Speed, options.speed_column.as_deref(), options.speed_unit.as_deref())?,
            choice(Role::Grade, options.grade_column.as_deref().filter(|_| !level), options.grade_unit.as_deref())?,
            choice(Role::Distance, options.distance_column.as_deref(), options.distance_unit.as_deref())?,
            choice(Role::Elevation, elevation, options.elevation_unit.as_deref())?,
        ];
        let chosen: Vec<_> = choices.iter().filter_map(|choice| choice.column).collect();
        if let Some(i) = (0..chosen.len()).find(|&i| chosen[..i].contains(&chosen[i])) {
            let [time, speed] = ["time_column", "speed_column"].map(|key| spelling.name(key));
            return Err(InputError::new(format!("{} is chosen for two quantities", table.describe(chosen[i])))
                .fix(format!("give {time}, {speed} and the others different columns")));
        }
        Ok(Self { table, spelling, level, untimed, without_elevation, choices })
    }

    pub fn choice(&self, role: Role) -> Choice<'a> {
        self.choices[role as usize]
    }

    /// A column's name, then its cells in further header rows.
    pub fn labels(&self, column: usize) -> impl Iterator<Item = &str> {
        let heading = self.table.headings().get(column).into_iter();
        heading.flat_map(|heading| [&heading.name].into_iter().chain(&heading.details)).map(String::as_str)
    }

    /// The columns of values that the user has not chosen for anything.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        let is_free = |column: &usize| self.choices.iter().all(|choice| choice.column != Some(*column));
        self.table.value_columns().iter().copied().filter(is_free)
    }

    /// The columns that could hold `role`, whatever their names.
    pub fn open_to(&self, role: Role) -> impl Iterator<Item = usize> {
        let all = 0..self.table.headings().len();
        all.filter(move |&column| {
            self.choices.iter().all(|choice| choice.column != Some(column))
                && !self.labels(column).take(2).any(|label| role.is_ruled_out(label))
                && !self.table.is_empty(column)
        })
    }

    pub fn is_named(&self, role: Role, column: usize) -> bool {
        self.labels(column).any(|label| role.is_named(label))
    }

    /// The open columns of values that are named for `role`.
    pub fn named(&self, role: Role) -> Vec<usize> {
        self.open_to(role)
            .filter(|column| self.is_named(role, *column) && self.table.value_columns().contains(column))
            .collect()
    }

    /// The first of `columns` with a unit, or else the first.
    pub fn preferring_units(&self, role: Role, columns: &[usize]) -> Option<usize> {
        columns.iter().find(|&&column| self.has_unit(role, column)).or(columns.first()).copied()
    }

    /// A column that must have a unit.
    pub fn series(&self, role: Role, column: usize, notes: &mut Vec<String>) -> Result<Series, InputError> {
        let numbers = self.table.numbers(column)?;
        let unit = self.unit(role, column, &numbers.symbol, notes)?.ok_or_else(|| self.no_unit(role, column))?;
        Ok(Series::new(column, numbers.values, unit))
    }

    pub fn has_unit(&self, role: Role, column: usize) -> bool {
        self.labels(column).any(|label| role.unit_in(label).is_some())
    }

    /// The user's unit, or else the file's. `symbol` is what the cells carry.
    pub fn unit(
        &self,
        role: Role,
        column: usize,
        symbol: &str,
        notes: &mut Vec<String>,
    ) -> Result<Option<Unit>, InputError> {
        let (noun, described) = (role.noun(), self.table.describe(column));
        let stated: Vec<Unit> = self.labels(column).chain([symbol]).filter_map(|label| role.unit_in(label)).collect();
        let differs = |unit: Unit| stated.iter().any(|other| (other.to_si(1.0) / unit.to_si(1.0) - 1.0).abs() > 1e-9);
        if let Some((unit, text)) = self.choice(role).unit {
            if differs(unit) {
                let option = self.spelling.name(&format!("{noun}_unit"));
                notes.push(format!("{option} = \"{text}\" overrides the unit that the file gives for {described}"));
            }
            return Ok(Some(unit));
        }
        let cause = match stated.first() {
            _ if !symbol.is_empty() && role.unit(symbol).is_none() => {
                format!("the cells of {described} end in \"{symbol}\", which is not a unit of {noun}")
            }
            Some(unit) if differs(*unit) => format!("the file gives two different units for {described}"),
            unit => return Ok(unit.copied()),
        };
        Err(InputError::new(cause).fix(self.set_unit(role)))
    }

    /// Whether the heading has something in brackets, which is likely a unit that is not understood.
    pub fn has_brackets(&self, column: usize) -> bool {
        self.labels(column).any(|label| label.contains(['(', '[']) && !label.contains("[-]") && !label.contains("(-)"))
    }

    pub fn no_unit(&self, role: Role, column: usize) -> InputError {
        InputError::new(format!("{} has no unit of {}", self.table.describe(column), role.noun()))
            .fix(self.set_unit(role))
    }

    /// Advice on how to give the unit.
    pub fn set_unit(&self, role: Role) -> String {
        let (key, units) = (format!("{}_unit", role.noun()), role.usual_units());
        match self.spelling.has(&key) {
            true => format!("set {} to {units}", self.spelling.placed(&key)),
            false => format!("give the unit in the heading, as {units}"),
        }
    }

    /// Why no column was found for `role`.
    pub fn missing(&self, role: Role, columns: &[usize]) -> InputError {
        let (table, noun) = (self.table, role.noun());
        let named = || (0..table.headings().len()).filter(|&column| self.is_named(role, column));
        if let Some(column) = named().find(|&column| table.is_empty(column)) {
            let option = self.spelling.placed(&format!("{noun}_column"));
            return InputError::new(format!("{} is empty", table.describe(column)))
                .fix(format!("export the file with the {noun} in it, or set {option} to another column"));
        }
        match named().find(|column| columns.contains(column)) {
            Some(column) if table.holds_dates(column) => {
                InputError::new(format!("{} has dates, but no time of day", table.describe(column)))
                    .fix("export it with the time, as in 2024-03-01 13:05:09")
            }
            Some(column) => {
                let cause = format!("by its name, {} is not the {noun} of the drive", table.describe(column));
                self.unsettled(role, &cause, columns)
            }
            None if columns.is_empty() => InputError::new(format!("the file has no column for the {noun}"))
                .fix(format!("export it with the {noun}, under a heading that gives the unit")),
            None => self.unsettled(role, &format!("no column is named as the {noun}"), columns),
        }
    }

    /// An error that lists the columns to choose from.
    pub fn unsettled(&self, role: Role, cause: &str, columns: &[usize]) -> InputError {
        let option = self.spelling.placed(&format!("{}_column", role.noun()));
        let fix = format!("set {option} to the name or number of one of {}", self.table.describe_all(columns));
        let unitless = role == Role::Speed
            && self.choice(role).unit.is_none()
            && !columns.iter().any(|&column| self.has_unit(role, column));
        InputError::new(cause).fix(if unitless { format!("{fix}; and {}", self.set_unit(role)) } else { fix })
    }
}
