//! `brakesim cycle`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::common::{UnitsName, wanted_folder};
use super::failure::{Failure, Status};
use crate::cycle::{ReadOptions, Spelling, read_cycle};
use crate::input::table::{self, Request};
use crate::report;
use crate::units::{Dimension, Unit, UnitSystem};

#[derive(Debug, Args)]
pub(super) struct CycleArguments {
    /// A table (CSV, text, xlsx, vdri), a log (MoTeC ld, vbo, MDF 4, FIT, TCX, NMEA) or a track (GPX, KML, KMZ)
    file: PathBuf,
    #[command(flatten)]
    flags: CycleFlags,
    /// The folder for the chart; by default, output/ and the file's name
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The units of the text and the chart
    #[arg(long, value_enum, default_value = "si", ignore_case = true)]
    units: UnitsName,
    /// Print JSON in SI units, and write no files unless --out is given
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    outputs: super::outputs::OutputArguments,
}

// How to read the file. A doc comment here would become the command's help.
#[derive(Debug, Args)]
pub(crate) struct CycleFlags {
    /// The sheet of a workbook: a name, or a number from 1
    #[arg(long)]
    sheet: Option<String>,
    /// The speed's column: a name, or a number from 1
    #[arg(long, value_name = "COLUMN")]
    speed_column: Option<String>,
    /// The speed's unit, such as km/h, mph or m/s
    #[arg(long, value_name = "UNIT")]
    speed_unit: Option<String>,
    /// The time's column, or `none` to read over distance
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// The time's unit, such as s, ms, min or hhmmss
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// The distance's column, to read over distance
    #[arg(long, value_name = "COLUMN")]
    distance_column: Option<String>,
    /// The distance's unit, such as m, km or mi
    #[arg(long, value_name = "UNIT")]
    distance_unit: Option<String>,
    /// The grade's column, or `none` for a level road
    #[arg(long, value_name = "COLUMN")]
    grade_column: Option<String>,
    /// The grade's unit: %, fraction or deg
    #[arg(long, value_name = "UNIT")]
    grade_unit: Option<String>,
    /// The elevation's column, or `none`
    #[arg(long, value_name = "COLUMN")]
    elevation_column: Option<String>,
    /// The elevation's unit, such as m or ft
    #[arg(long, value_name = "UNIT")]
    elevation_unit: Option<String>,
    /// The noise to filter out of the speed, such as "0.5 km/h", or "0 km/h" for none; by default, measured
    #[arg(long, value_name = "SPEED", value_parser = amount(Dimension::Speed, 0.0, 5.0))]
    speed_noise: Option<f64>,
    /// The noise to filter out of the elevation, such as "3 m", or "0 m" for none; by default, measured
    #[arg(long, value_name = "HEIGHT", value_parser = amount(Dimension::Distance, 0.0, 100.0))]
    elevation_noise: Option<f64>,
    /// A longer time between rows is a parked vehicle; by default, 30 s in a log
    #[arg(long, value_name = "TIME", value_parser = amount(Dimension::Time, 1.0, 1e9))]
    longest_gap: Option<f64>,
}

impl CycleFlags {
    pub fn options(self) -> ReadOptions {
        ReadOptions {
            spelling: Spelling::Flags { lacking: &[] },
            sheet: self.sheet,
            speed_column: self.speed_column,
            speed_unit: self.speed_unit,
            time_column: self.time_column,
            time_unit: self.time_unit,
            grade_column: self.grade_column,
            grade_unit: self.grade_unit,
            distance_column: self.distance_column,
            distance_unit: self.distance_unit,
            elevation_column: self.elevation_column,
            elevation_unit: self.elevation_unit,
            speed_noise: self.speed_noise,
            elevation_noise: self.elevation_noise,
            longest_gap: self.longest_gap,
        }
    }
}

fn amount(dimension: Dimension, least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let value = number.trim().parse().ok().zip(Unit::parse(unit, dimension).filter(|_| !unit.is_empty()));
        value.map(|(number, unit)| unit.to_si(number)).filter(|value| (least..=most).contains(value)).ok_or_else(|| {
            let [least, most] = [least, most].map(|value| UnitSystem::Si.show(value, dimension, 3));
            format!("give {} with its unit, from {least} to {most}", dimension.noun())
        })
    }
}

/// A logger's own file cannot be looked into, so a refusal shows what there is to choose from.
fn list_channels(file: &Path) {
    let request = Request { sheet: None, sheet_option: "", is_name: &|_| false };
    // A pipe cannot be read twice.
    let table = file.is_file().then(|| table::parse("", table::load(file).ok()?, &request).ok()).flatten();
    if let Some(log) = table.filter(|table| table.format.is_some() && !table.is_track) {
        let _ = writeln!(std::io::stderr(), "{}", report::cycle::channel_list(&log.listing()));
    }
}

pub(super) fn cycle(arguments: CycleArguments) -> Result<Status, Failure> {
    let options = arguments.flags.options();
    let (file, units) = (&arguments.file, arguments.units.system());
    let reading = read_cycle(file, &options).inspect_err(|_| list_channels(file))?;
    let document = report::cycle::document(&file.file_name().unwrap_or_default().to_string_lossy(), &reading, units);
    let folder = wanted_folder(file, arguments.out.as_deref(), arguments.json);
    arguments.outputs.deliver(&document, folder.as_deref(), std::slice::from_ref(file), arguments.json)
}
