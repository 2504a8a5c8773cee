//! `brakesim design`

use clap::Args;

use super::common::{Job, wanted_folder};
use super::failure::{Failure, Status};
use crate::report;
use crate::study::design::Working;

#[derive(Debug, Args)]
pub(super) struct DesignArguments {
    #[command(flatten)]
    job: Job,
    /// The actuating force on each shoe, pad or lever, such as "2 kN"
    #[arg(long, group = "load", allow_hyphen_values = true)]
    force: Option<String>,
    /// The torque of one brake, such as "400 N*m"
    #[arg(long, group = "load", allow_hyphen_values = true)]
    torque: Option<String>,
    /// The peak pressure on the lining, such as "1 MPa"
    #[arg(long, group = "load", allow_hyphen_values = true)]
    pressure: Option<String>,
    /// The power that one brake absorbs at --speed, such as "15 kW"
    #[arg(long, group = "load", allow_hyphen_values = true)]
    power: Option<String>,
    /// The speed of the shaft or of the vehicle, such as "650 rpm" or "100 km/h"
    #[arg(long, allow_hyphen_values = true)]
    speed: Option<String>,
    /// Turn the brake the other way
    #[arg(long)]
    reverse: bool,
}

pub(super) fn design(arguments: &DesignArguments) -> Result<Status, Failure> {
    let DesignArguments { job, force, torque, pressure, power, speed, reverse } = arguments;
    let (mut scenario, units) = (job.common.load_part(&job.file)?, job.common.units());
    // The flags ask a question, and make no other scenario.
    let unloaded = scenario.clone();
    let loads =
        [("design.force", force), ("design.torque", torque), ("design.pressure", pressure), ("design.power", power)];
    // A flag takes the place of whichever of them the file gives.
    if loads.iter().any(|(_, value)| value.is_some()) {
        loads.iter().try_for_each(|(key, value)| scenario.set(key, value.as_deref().unwrap_or("")))?;
    }
    speed.iter().try_for_each(|speed| scenario.set("design.speed", speed))?;
    let working = Working::new(&scenario.design(*reverse)?, units);
    let folder = wanted_folder(&job.file, job.out.as_deref(), job.common.json || working.brakes.is_empty());
    let mut document = report::design::document(scenario.name(), &working, units);
    document.scenarios.extend(folder.is_some().then(|| unloaded.digest()));
    job.outputs.deliver(&document, folder.as_deref(), &scenario.inputs(), job.common.json)
}
