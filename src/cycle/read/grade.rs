//! Finds and reads the grade, if the file has one.

use super::columns::{Columns, Series};
use super::distance::VECTO_GRADE;
use super::glitches;
use super::names::Role::{Elevation, Grade};
use super::names::{HILLS, mentions};
use crate::input::InputError;
use crate::units::Unit;

/// Rise over run: 45°.
pub(super) const STEEPEST: f64 = 1.0;
/// No road stays within 0.1 % or 0.1° of level and is worth a column, so numbers this small are fractions.
const LARGEST_SURE_FRACTION: f64 = 0.1;
/// The steepest road, as a fraction.
const LARGEST_FORMATTED: f64 = 0.4;

pub(super) fn read(columns: &Columns, taken: &[usize], notes: &mut Vec<String>) -> Result<Option<Series>, InputError> {
    let (table, spelling) = (columns.table, columns.spelling);
    if columns.level {
        return Ok(None);
    }
    let open = || columns.open_to(Grade).filter(|column| !taken.contains(column));
    let named: Vec<_> = open().filter(|&column| columns.is_named(Grade, column)).collect();
    let column = match (columns.choice(Grade).column, &named[..]) {
        (Some(column), _) | (None, &[column]) => column,
        (None, []) if columns.choice(Grade).unit.is_some() => {
            return Err(columns.unsettled(Grade, "no column is named as the grade", table.value_columns()));
        }
        (None, []) => {
            let could_be_hills = |&column: &usize| {
                !table.has_header()
                    || columns.labels(column).any(|label| {
                        (mentions(label, HILLS) && !mentions(label, "ride"))
                            || speaks_of_descent(label)
                            || ["grade", "steep"].iter().any(|part| label.to_lowercase().contains(part))
                            || (Elevation.is_named(label) && label.to_lowercase().contains("gain"))
                    })
            };
            if columns.choice(Elevation).column.is_some() || !columns.named(Elevation).is_empty() {
                return Ok(None);
            }
            let blank =
                (0..table.headings().len()).find(|&column| table.is_empty(column) && columns.is_named(Grade, column));
            notes.extend(
                blank.map(|column| format!("the road was taken as level: {} is empty", table.describe(column))),
            );
            notes.extend(open().find(could_be_hills).map(|column| {
                format!(
                    "the road was taken as level: no column is named as the grade, and {} was not used",
                    table.describe(column)
                )
            }));
            return Ok(None);
        }
        (None, _) => return Err(columns.unsettled(Grade, "several columns could be the grade", &named)),
    };

    let or_none = |fix: &str| format!("{fix}; or set {} to \"none\" for a level road", spelling.name("grade_column"));
    let numbers = table.numbers(column).map_err(|error| error.fix(or_none("correct the cell")))?;
    let largest = numbers.values.iter().flatten().fold(0.0, |largest: f64, grade| largest.max(grade.abs()));
    let unit = match columns.unit(Grade, column, &numbers.symbol, notes)? {
        // A cell that shows 6 % holds 0.06.
        Some(unit)
            if columns.choice(Grade).unit.is_none()
                && !columns.labels(column).any(|label| label == VECTO_GRADE)
                && numbers.symbol.is_empty()
                && unit.to_si(1.0) == 0.01
                && largest > 0.0
                && largest <= if table.sheet().is_some() { LARGEST_FORMATTED } else { LARGEST_SURE_FRACTION } =>
        {
            let cause = format!(
                "{} stays within {largest} %, so its cells may be fractions shown as percentages",
                table.describe(column)
            );
            let fix = format!("set {} to \"fraction\" if so, or to \"%\"", spelling.placed("grade_unit"));
            return Err(InputError::new(cause).fix(fix));
        }
        Some(unit) => unit,
        None if largest == 0.0 => return Ok(None),
        None if largest <= LARGEST_SURE_FRACTION && !columns.has_brackets(column) => {
            notes.push(format!(
                "{} has no unit and was read as a fraction, {:.1} % at its steepest; {} sets another",
                table.describe(column),
                largest * 100.0,
                spelling.name("grade_unit")
            ));
            Unit::SI
        }
        None => return Err(columns.no_unit(Grade, column).fix(or_none(&columns.set_unit(Grade)))),
    };
    let mut grades = Series::new(column, numbers.values, unit);
    let values = || grades.values.iter().flatten();
    if values().any(|grade| *grade > 0.0) && values().all(|grade| *grade >= 0.0) {
        if columns.labels(column).any(speaks_of_descent) && columns.choice(Grade).column.is_none() {
            let cause = format!("{} is named for a descent, but positive grades are uphill", table.describe(column));
            let fix = "make downhill grades negative; or, if it does climb, name the column as";
            return Err(InputError::new(cause).fix(format!("{fix} {}", spelling.name("grade_column"))));
        }
        notes.push(format!("the road only climbs: in {}, a descent would be negative", table.describe(column)));
    }
    match glitches::blank(table, &mut grades.values, ("grade", |grade: f64| grade.abs() <= STEEPEST), notes) {
        Err(row) => Err(table
            .bad_cell(row, column, "is an impossible grade, steeper than 100 %")
            .fix(or_none(&format!("correct the cell, or {}", columns.set_unit(Grade))))),
        Ok(()) => Ok(Some(grades)),
    }
}

fn speaks_of_descent(label: &str) -> bool {
    let label = label.to_lowercase();
    ["downh", "downg", "down ", "descen", "gefäll", "gefaell", "bajada"].iter().any(|part| label.contains(part))
}
