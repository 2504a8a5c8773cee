//! `sweep.html`

use std::io::{self, Read, Write};
use std::path::Path;

use anstream::adapter::strip_str;
use serde::Serialize;

use super::cases::{MOST_BYTES, Packed};
use super::page::Page;
use crate::report::terminal::{self, command, grouped};
use crate::report::{SWEEP_SCENARIO, Stamp, headline};
use crate::simulate::Solver;
use crate::study::{Overview, Sweep};
use crate::units::{Dimension, UnitSystem};

pub(crate) struct SweepPage<'a> {
    pub stamp: Stamp<'a>,
    pub sweep: &'a Sweep,
    pub overview: &'a Overview,
    /// As the terminal shows it.
    pub analysis: &'a str,
    pub folder: &'a Path,
    pub units: UnitSystem,
}

#[derive(Serialize)]
struct Data {
    #[serde(flatten)]
    cases: Packed,
    /// What comes before and after a case's settings.
    command: [String; 2],
    peak_unit: &'static str,
    margin_unit: &'static str,
}

impl SweepPage<'_> {
    /// `table` is `sweep.csv`, with commas.
    pub fn write(self, file: &mut dyn Write, table: impl Read) -> io::Result<()> {
        let Self { stamp, sweep, overview, analysis, folder, units } = self;
        let (cases, mut page) = (Packed::new(table, sweep, folder, units, MOST_BYTES)?, Page::new(stamp));
        let word = match overview.map.counts() {
            [_, 0, 0, 0] => "PASS",
            [.., 0] => "INCOMPLETE",
            _ => "FAIL",
        };
        let worst = overview.worst.as_ref().map_or(String::new(), |worst| {
            format!("The worst is case {}. {}", worst.case, headline::reason(&worst.summary, units))
        });
        page.verdict(word, &terminal::sweep_counts(overview), &worst);
        page.warnings(terminal::sweep_warnings(overview).iter());
        if !analysis.is_empty() {
            page.heading("Analysis");
            page.preformatted(&strip_str(analysis).to_string());
        }
        page.heading("Map");
        if (cases.held as u64) < sweep.case_count() {
            page.paragraph(&format!(
                "Only the worst {} of the {} cases fit in this page. The map, the filters and the list cover those alone; sweep.csv has them all.",
                grouped(cases.held as u64),
                grouped(sweep.case_count())
            ));
        }
        if sweep.cases.sampling.is_some_and(|sampling| sampling.sobol_indices) {
            page.paragraph("The counts and the map include the further cases that the Sobol indices take.");
        }
        page.markup(include_str!("sweep.html"));
        if let Some(worst) = &overview.worst {
            page.heading(&format!("The worst case, {}", worst.case));
            let mut indices = Vec::new();
            sweep.cases.indices(worst.case, &mut indices);
            let settings =
                sweep.cases.axes.iter().zip(indices).map(|(axis, i)| format!("{} = {}", axis.key, axis.label(i)));
            page.paragraph(&settings.collect::<Vec<_>>().join("; "));
            page.reason(&worst.summary, units);
            page.results(&worst.summary, units);
        }
        let note = "Swept keys take the values under [sweep]. Defaults may differ from case to case, so they are in each case's own report.";
        page.inputs(note, &sweep.cases.toml(folder), SWEEP_SCENARIO);

        let mut flags = String::new();
        if stamp.solver != Solver::Fast {
            flags += &format!(" --solver {}", stamp.solver.as_str());
        }
        if units == UnitSystem::Us {
            flags += " --units us";
        }
        let data = Data {
            cases,
            command: [command(["brakesim", "run", SWEEP_SCENARIO].map(String::from)), flags],
            peak_unit: units.symbol(Dimension::Temperature),
            margin_unit: units.symbol(Dimension::TemperatureRise),
        };
        page.write(file, &data, include_str!("sweep.js"))
    }
}
