//! The passing cases that are best on two columns.

use std::io;

use csv::StringRecord;
use serde_json::json;

use super::{Analysis, Part, Row, Sheet, number};
use crate::report::chart::pareto_chart;
use crate::report::terminal::{counted, paragraph, table};
use crate::study::{Front, Objective, Outcome};

/// About this many of the cases are drawn behind the front.
const MOST_DRAWN: f64 = 2000.0;
const MOST_PRINTED: usize = 10;

pub(super) struct Pareto {
    objectives: [Objective; 2],
    columns: [usize; 2],
    front: Front<StringRecord>,
    share_drawn: f64,
    /// Those that do not pass, and those that do.
    drawn: [Vec<(f64, f64)>; 2],
}

impl Pareto {
    pub fn new(sheet: &Sheet<'_>) -> io::Result<Option<Self>> {
        let Some(objectives) = Objective::pair(sheet.sweep).map_err(io::Error::other)? else { return Ok(None) };
        let [x, y] = objectives.each_ref().map(|objective| sheet.column(&objective.stem, objective.dimension));
        let share_drawn = MOST_DRAWN / sheet.sweep.case_count() as f64;
        Ok(Some(Self {
            objectives,
            columns: [x?, y?],
            front: Front(Vec::new()),
            share_drawn,
            drawn: Default::default(),
        }))
    }
}

impl Part for Pareto {
    fn add(&mut self, row: &Row<'_>) {
        let [Some(x), Some(y)] = self.columns.map(|column| number(row.cells, column)) else { return };
        // Irrational steps favour no row or column of a grid.
        if row.result.is_some() && (row.case as f64 / std::f64::consts::SQRT_2).fract() < self.share_drawn {
            self.drawn[usize::from(row.outcome == Outcome::Pass)].push((x, y));
        }
        if row.outcome == Outcome::Pass {
            self.front.offer([self.objectives[0].cost(x), self.objectives[1].cost(y)], || row.cells.clone());
        }
    }

    fn report(&self, sheet: &Sheet<'_>, analysis: &mut Analysis) -> io::Result<()> {
        let ([x, y], front) = (&self.objectives, &self.front.0);
        let [first, second] =
            [x, y].map(|goal| format!("{} {}", if goal.highest { "highest" } else { "lowest" }, goal.stem));
        analysis.json.insert("pareto".into(), json!({ "goals": [&first, &second], "count": front.len() }));
        let mut sentence = match front.len() {
            0 => format!("No passing case has values for {first} and {second}, so there is no Pareto front."),
            count => format!(
                "Best for {first} and {second}: {} that no other passing case beats on both.",
                counted(count as u64, "passing case")
            ),
        };
        analysis.text += &format!("\n{}", paragraph(&sentence));
        let row = |cells: &StringRecord| {
            let cell = |column: usize| cells.get(column).unwrap_or("").to_owned();
            (cell(0), self.columns.map(cell).to_vec())
        };
        let shown = front.len().min(MOST_PRINTED);
        let spread = (0..shown).map(|i| &front[i * (front.len() - 1) / (shown - 1).max(1)].1);
        if shown > 0 {
            analysis.text += &table(&[&sheet.header].into_iter().chain(spread).map(row).collect::<Vec<_>>());
        }
        if shown < front.len() {
            analysis.text +=
                &paragraph(&format!("These are {shown} from along the front; sweep-pareto.csv has them all."));
        }
        if self.share_drawn < 1.0 {
            sentence += " Only some of the other cases are drawn.";
        }
        let points = front.iter().map(|(costs, _)| (x.cost(costs[0]), y.cost(costs[1]))).collect();
        analysis.add_chart(
            "sweep-pareto",
            pareto_chart(sheet.name, sentence, &self.objectives, points, &self.drawn, sheet.units),
        );
        let rows = front.iter().map(|(_, cells)| cells.clone());
        analysis.add_table("sweep-pareto.csv", [sheet.header.clone()].into_iter().chain(rows))
    }
}
