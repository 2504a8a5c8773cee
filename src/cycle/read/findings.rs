//! What is learnt of a file on the way to its course.

use super::columns::{Columns, Series};
use super::hills;
use crate::cycle::{Course, LoggedBraking, Route, RoutePoint, Trace, TraceSample};
use crate::input::InputError;
use crate::input::table::Table;

#[derive(Default)]
pub(super) struct Findings {
    pub kind: &'static str,
    pub rows: usize,
    pub sources: Vec<(&'static str, String)>,
    pub mean_elevation: Option<f64>,
    pub notes: Vec<String>,
    pub braking: Option<LoggedBraking>,
}

impl Findings {
    pub fn uses(&mut self, table: &Table, quantity: &'static str, series: Option<&Series>) {
        self.sources.extend(series.map(|series| (quantity, table.describe(series.column))));
    }

    /// Keeps the mean elevation, and returns each row's if the grade is to come from them.
    pub fn elevations(&mut self, columns: &Columns, has_grade: bool) -> Result<Option<Vec<Option<f64>>>, InputError> {
        let needed = !has_grade && !columns.level;
        let elevations = hills::column(columns, needed, &mut self.notes)?;
        self.uses(columns.table, "elevation", elevations.as_ref());
        self.mean_elevation = elevations.as_ref().and_then(|series| hills::mean(&series.values));
        Ok(elevations.filter(|_| needed).map(|series| series.values))
    }

    pub fn trace(&mut self, samples: Vec<TraceSample>) -> Course {
        Course::Trace(Trace { samples, notes: std::mem::take(&mut self.notes), braking: self.braking.take() }.into())
    }

    pub fn route(&mut self, points: Vec<RoutePoint>) -> Course {
        Course::Route(Route { points, notes: std::mem::take(&mut self.notes) })
    }
}
