//! Logs in long form: one reading in each row, under `PID`, `VALUE` and `UNITS`.

use super::grid::Grid;
use super::{Heading, Layout, Table};

const CHANNEL: &[&str] = &["pid", "channel", "signal", "parameter", "sensor", "name"];
const MOST_CHANNELS: usize = 1000;

/// A table in long form.
pub(crate) struct LongForm<'a> {
    table: &'a Table,
    /// The columns of the time, the channel's name and the value.
    columns: [usize; 3],
    unit: Option<usize>,
}

impl Table {
    pub fn long_form(&self) -> Option<LongForm<'_>> {
        let named = |names: &[&str]| {
            self.headings().iter().position(|heading| names.iter().any(|name| heading.name.eq_ignore_ascii_case(name)))
        };
        let channel = named(CHANNEL).filter(|column| !self.value_columns().contains(column))?;
        let value = named(&["value"])?;
        let time = *self.value_columns().iter().find(|&&column| column != value && !self.holds_dates(column))?;
        Some(LongForm { table: self, columns: [time, channel, value], unit: named(&["unit", "units"]) })
    }
}

impl LongForm<'_> {
    /// In the order of their first readings.
    pub fn channels(&self) -> Vec<&str> {
        let mut seen = std::collections::HashSet::new();
        self.table.column(self.columns[1]).filter(|name| seen.insert(*name)).take(MOST_CHANNELS).collect()
    }

    /// The time and a column for each of `channels`. There is a row for each reading of the first; the
    /// others have their latest reading since the row before.
    pub fn widened(&self, channels: &[&str]) -> Table {
        let (table, [time, channel, value]) = (self.table, self.columns);
        let mut headings = vec![table.headings()[time].clone()];
        headings.extend(channels.iter().map(|name| Heading::new(name)));
        let (mut grid, mut cells) = (Grid::default(), vec![""; headings.len()]);
        for row in 0..table.rows() {
            let Some(index) = channels.iter().position(|name| *name == table.cell(row, channel)) else { continue };
            let unit = self.unit.map_or("", |unit| table.cell(row, unit));
            let details = &mut headings[index + 1].details;
            // A second unit is kept, so that the change is refused.
            if !unit.is_empty() && details.len() < 2 && !details.iter().any(|known| known == unit) {
                details.push(unit.to_owned());
            }
            cells[index + 1] = table.cell(row, value);
            if index == 0 {
                cells[0] = table.cell(row, time);
                grid.push(table.line(row), false, cells.iter().copied());
                cells.fill("");
            }
        }
        let layout = Layout::plain(headings, &grid, table.notes().to_vec());
        Table { sheet: table.sheet.clone(), ..Table::new(table.file.clone(), grid, layout) }
    }
}
