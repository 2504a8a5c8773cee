//! A command's result in memory, for programs that embed brakesim.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use clap::{Args, Command};

use crate::cli::cycle::CycleFlags;
use crate::cli::design::DesignFlags;
use crate::cli::fit::FitFlags;
use crate::cycle::read_cycle;
use crate::input::InputError;
use crate::render::chart::{self, Figure};
use crate::render::csv::Csv;
use crate::render::{Block, Document, Outputs, Table, Values, terminal};
use crate::report::{self, Stamp};
use crate::scenario::{Error, Scenario};
use crate::simulate::Solver;
use crate::study::solve::Question;
use crate::study::sweep::{Overview, Record};
use crate::study::{Case, Sweep};
use crate::units::UnitSystem::Si;

/// Their table takes about 2 GB for two axles.
const MOST_CASES: u64 = 5_000_000;

/// What a command prints and writes, held in memory: its JSON, its text, its tables and its charts, all in SI.
///
/// Each function that makes one is named after its command, and writes no file. `flags` are the command's own,
/// as they would be typed, without those that choose the scenario, the solver or the output.
/// Where the text would give a command that reruns a case, it gives that case's keys and values.
///
/// ```
/// use brakesim::{Answer, Scenario, Solver, Values};
///
/// let van = Scenario::load("scenarios/van.toml")?;
/// let answer = Answer::solve(&van, Solver::Fast, "vehicle.mass", "1 t", "3 t")?;
/// assert!(answer.text().contains("Passes at"));
///
/// let answer = Answer::run(&van, Solver::Fast)?;
/// let (name, values) = answer.columns("stops").next().unwrap();
/// assert!(matches!((name, values), ("stop", Values::Numbers(numbers)) if numbers[0] == 1.0));
/// # Ok::<(), brakesim::Error>(())
/// ```
pub struct Answer {
    json: String,
    text: String,
    tables: Vec<Table>,
    charts: Vec<(&'static str, Figure)>,
}

impl Answer {
    /// Simulates the cycle, without the search for remedies.
    pub fn run(scenario: &Scenario, solver: Solver) -> Result<Self, Error> {
        let mut resolved = scenario.resolve()?;
        let run = resolved.run(solver)?;
        Ok(Self::of(report::run::document(stamp(scenario, solver), &run, None, &mut resolved, Path::new("."))))
    }

    /// Solves up to 5,000,000 cases of the scenario's `[sweep]` on the current rayon pool.
    ///
    /// `cross_check` is the time allowed for the reference solver, and zero skips it. `progress` is told often how
    /// many cases are solved, and of how many. If it breaks, there is no answer.
    pub fn sweep(
        scenario: &Scenario,
        solver: Solver,
        cross_check: Duration,
        mut progress: impl FnMut(u64, u64) -> ControlFlow<()> + Send,
    ) -> Result<Option<Self>, Error> {
        let sweep = Sweep::new(scenario)?;
        let count = sweep.case_count();
        if count > MOST_CASES {
            let cause = format!("{count} cases are more than the limit of {MOST_CASES} that are held in memory");
            return Err(InputError::new(cause).for_key("sweep").fix("use fewer values, or `brakesim sweep`").into());
        }
        let columns = report::sweep::columns(&sweep, Si);
        let no_files = Outputs { endings: Vec::new(), csv: Csv { semicolons: false } };
        let mut overview = Overview::new(&sweep, report::sweep::room(&sweep, &no_files));
        let (mut cases, mut done) = (Table::new("sweep", &columns), 0);
        let gather = |records: &mut Vec<Record>, case: Case| records.push(Record::new(case.result));
        let take = |mut records: Vec<Record>| {
            Record::number(&mut records, done, &sweep.cases);
            records.iter().for_each(|record| overview.add(&sweep, record));
            cases.extend(&columns, &records);
            done += records.len() as u64;
            progress(done, count).continue_value().ok_or(())
        };
        if sweep.stream(solver, 0..count, gather, take).is_err() {
            return Ok(None);
        }
        overview.complete(&sweep, solver);
        overview.check(&sweep, solver, rayon::current_num_threads(), cross_check);
        let document = report::sweep::document(stamp(scenario, solver), &sweep, &overview, &rerun, None);
        let mut answer = Self::of(document);
        answer.tables.insert(0, cases);
        Ok(Some(answer))
    }

    /// Finds the values of `key` at which the verdict turns. The ends are values such as `4 kg`, or factors such as `2x`.
    pub fn solve(scenario: &Scenario, solver: Solver, key: &str, from: &str, to: &str) -> Result<Self, Error> {
        let solved = Question { key, from, to }.solve(scenario, solver)?;
        Ok(Self::of(report::solve::document(stamp(scenario, solver), &solved, rerun)))
    }

    /// Fits to measured logs, with flags such as `["--log=test.csv", "--vary=axles.front.rotor.mass"]`.
    pub fn fit(scenario: &Scenario, solver: Solver, flags: &[&str]) -> Result<Self, Error> {
        let fit = parse::<FitFlags>(flags)?.question().fit(scenario, solver)?;
        // The JSON's `settings` take the place of fitted.toml.
        let fitted = (!fit.parameters.is_empty()).then(String::new);
        Ok(Self::of(report::fit::document(stamp(scenario, solver), &fit, fitted)))
    }

    /// Works out a brake or a stop by hand, with flags such as `["--torque=400 N*m"]`.
    pub fn design(scenario: &Scenario, flags: &[&str]) -> Result<Self, Error> {
        let working = parse::<DesignFlags>(flags)?.working(scenario, Si)?;
        Ok(Self::of(report::design::document(scenario.name(), &working, Si)))
    }

    /// Reads a drive cycle, with flags such as `["--speed-unit=mph"]`.
    pub fn cycle(file: impl AsRef<Path>, flags: &[&str]) -> Result<Self, Error> {
        let file = file.as_ref();
        let reading = read_cycle(file, &parse::<CycleFlags>(flags)?.options())?;
        Ok(Self::of(report::cycle::document(&file.file_name().unwrap_or_default().to_string_lossy(), &reading, Si)))
    }

    fn of(document: Document<'_>) -> Self {
        let text = anstream::adapter::strip_str(&terminal::text(&document)).to_string();
        let (json, tables) = (document.summary.to_string(), Table::all_of(&document));
        let has_file = |stem: &str| document.names.iter().any(|name| name.strip_suffix(".svg") == Some(stem));
        let charts = document.blocks.into_iter().filter_map(|(_, block)| match block {
            Block::Figure(stem, figure) if has_file(stem) => Some((stem, figure)),
            _ => None,
        });
        Self { json, text, tables, charts: charts.collect() }
    }

    /// What `--json` prints.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// What the terminal shows, without colour. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names of the command's CSV files without their ending, such as `timeseries`.
    pub fn tables(&self) -> impl Iterator<Item = &str> {
        self.tables.iter().map(|table| table.stem)
    }

    /// A table's columns with their names. There are none if there is no such table.
    pub fn columns(&self, table: &str) -> impl Iterator<Item = (&str, &Values)> + use<'_> {
        let table = self.tables.iter().find(|known| known.stem == table);
        table.into_iter().flat_map(|table| &table.columns).map(|(name, values)| (name.as_str(), values))
    }

    /// The names of the command's charts without their ending, such as `temperatures`.
    pub fn charts(&self) -> impl Iterator<Item = &str> {
        self.charts.iter().map(|(stem, _)| *stem)
    }

    /// Draws a chart. `None` if there is no such chart, or it cannot be drawn.
    pub fn svg(&self, chart: &str) -> Option<String> {
        self.charts.iter().find(|(stem, _)| *stem == chart).and_then(|(_, figure)| chart::svg(figure).ok())
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answer").field("json", &self.json).finish_non_exhaustive()
    }
}

fn stamp(scenario: &Scenario, solver: Solver) -> Stamp<'_> {
    Stamp { name: scenario.name(), solver, units: Si }
}

/// A scenario in memory has no file for a command to name.
fn rerun(settings: &[(String, String)]) -> String {
    settings.iter().cloned().collect::<serde_json::Value>().to_string()
}

fn parse<T: Args>(flags: &[&str]) -> Result<T, InputError> {
    let command = T::augment_args(Command::new("brakesim").no_binary_name(true).disable_help_flag(true));
    command.try_get_matches_from(flags).and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        let message = error.to_string();
        let cause = message.split("\n\nUsage:").next().unwrap_or_default();
        InputError::new(cause.trim_start_matches("error: ").trim_end())
    })
}
