//! `brakesim fit`

use std::path::PathBuf;

use clap::Args;

use super::common::Job;
use super::failure::{Failure, Status};
use crate::cycle::{ReadOptions, Spelling};
use crate::report;
use crate::study::fit::{HoldOut, Question};
use crate::units::{Dimension, Quantity};

#[derive(Debug, Args)]
pub(super) struct FitArguments {
    #[command(flatten)]
    flags: FitFlags,
    #[command(flatten)]
    job: Job,
}

// What to fit, and to which logs. A doc comment here would become the command's help.
#[derive(Debug, Args)]
pub(crate) struct FitFlags {
    /// The measured log: CSV, text, a workbook or a logger's own file; repeat the flag for several
    #[arg(long, value_name = "LOG", required = true)]
    log: Vec<PathBuf>,
    /// The keys to adjust, each with optional bounds: "KEY=4 kg..12 kg" or KEY=0.5x..2x; without any, the scenario is scored
    #[arg(long, value_name = "KEY", num_args = 1..)]
    vary: Vec<String>,
    /// What a column measures, such as disc_c=front.rotor_surface; not needed for the names of timeseries.csv
    #[arg(long, value_name = "COLUMN=AXLE.QUANTITY")]
    channel: Vec<String>,
    /// The column of line pressure, as COLUMN or COLUMN=AXLE, or none; by default, each axle's pressure_column
    #[arg(long, value_name = "COLUMN")]
    pressure_column: Vec<String>,
    /// The column of one brake's torque, as COLUMN or COLUMN=AXLE, or none
    #[arg(long, value_name = "COLUMN")]
    torque_column: Option<String>,
    /// Leave out the readings before this time, in seconds or with a unit
    #[arg(long, value_name = "TIME", value_parser = time, allow_hyphen_values = true)]
    from: Option<f64>,
    /// Leave out the readings after this time
    #[arg(long, value_name = "TIME", value_parser = time, allow_hyphen_values = true)]
    to: Option<f64>,
    /// Check a fit to the readings up to this time on those after it, or none; by default, the middle, or each of several logs in turn
    #[arg(long, value_name = "TIME", value_parser = hold_out)]
    hold_out: Option<HoldOut>,
    /// The sheet of a workbook
    #[arg(long)]
    sheet: Option<String>,
    /// The column of time
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// The column of speed, or none
    #[arg(long, value_name = "COLUMN")]
    speed_column: Option<String>,
    /// The column of grade, or none
    #[arg(long, value_name = "COLUMN")]
    grade_column: Option<String>,
    /// The unit of the time, where the log has none
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// The same for the speed
    #[arg(long, value_name = "UNIT")]
    speed_unit: Option<String>,
    /// The same for the grade
    #[arg(long, value_name = "UNIT")]
    grade_unit: Option<String>,
    /// The same for the temperatures
    #[arg(long, value_name = "UNIT")]
    temperature_unit: Option<String>,
    /// The same for the pressure
    #[arg(long, value_name = "UNIT")]
    pressure_unit: Option<String>,
    /// The same for the torque
    #[arg(long, value_name = "UNIT")]
    torque_unit: Option<String>,
    /// The standard deviation of the noise to filter out of the speed; "0 km/h" for none
    #[arg(long, value_name = "SPEED", value_parser = speed)]
    speed_noise: Option<f64>,
    /// A longer time between rows is a parked vehicle; by default, 30 s
    #[arg(long, value_name = "TIME", value_parser = time)]
    longest_gap: Option<f64>,
}

impl FitFlags {
    pub fn question(&self) -> Question<'_> {
        Question {
            logs: &self.log,
            reading: ReadOptions {
                spelling: Spelling::Flags { lacking: &["distance", "elevation"] },
                sheet: self.sheet.clone(),
                time_column: self.time_column.clone(),
                time_unit: self.time_unit.clone(),
                speed_column: self.speed_column.clone(),
                speed_unit: self.speed_unit.clone(),
                grade_column: self.grade_column.clone(),
                grade_unit: self.grade_unit.clone(),
                speed_noise: self.speed_noise.map(f64::abs),
                longest_gap: self.longest_gap.map(f64::abs),
                ..ReadOptions::default()
            },
            vary: &self.vary,
            channels: &self.channel,
            pressure_columns: &self.pressure_column,
            torque_column: self.torque_column.as_deref(),
            temperature_unit: self.temperature_unit.as_deref(),
            pressure_unit: self.pressure_unit.as_deref(),
            torque_unit: self.torque_unit.as_deref(),
            from: self.from,
            to: self.to,
            hold_out: self.hold_out.unwrap_or(HoldOut::Usual),
        }
    }
}

fn time(text: &str) -> Result<f64, String> {
    let seconds = text.trim().parse().ok().filter(|seconds: &f64| seconds.is_finite());
    seconds.map_or_else(|| Quantity::parse(text, &[Dimension::Time]).map(|time| time.si()).map_err(|e| e.cause), Ok)
}

fn speed(text: &str) -> Result<f64, String> {
    Quantity::parse(text, &[Dimension::Speed]).map(|speed| speed.si()).map_err(|error| error.cause)
}

fn hold_out(text: &str) -> Result<HoldOut, String> {
    if text.eq_ignore_ascii_case("none") { Ok(HoldOut::Nothing) } else { time(text).map(HoldOut::After) }
}

pub(super) fn fit(arguments: &FitArguments) -> Result<Status, Failure> {
    let (job, common) = (&arguments.job, &arguments.job.common);
    let scenario = common.load_part(&job.file)?;
    let question = arguments.flags.question();
    let inputs = || [scenario.inputs(), question.logs.to_vec()].concat();
    job.check(report::fit::names(!question.vary.is_empty()), &inputs())?;
    let fit = question.fit(&scenario, common.solver())?;
    let extension = || scenario.extension(&job.file, [&common.settings, &fit.settings()], &job.folder());
    let fitted = (!fit.parameters.is_empty()).then(extension).transpose()?;
    job.deliver(report::fit::document(common.stamp(scenario.name()), &fit, fitted), &scenario, &inputs())
}
