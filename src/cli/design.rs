//! `brakesim design`

use clap::Args;

use super::common::{Job, wanted_folder};
use super::failure::{Failure, Status};
use crate::input::InputError;
use crate::report;
use crate::scenario::Scenario;
use crate::study::design::Working;
use crate::units::UnitSystem;

#[derive(Debug, Args)]
pub(super) struct DesignArguments {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    flags: DesignFlags,
}

// The load and the speed. A doc comment here would become the command's help.
#[derive(Debug, Args)]
pub(crate) struct DesignFlags {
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

impl DesignFlags {
    pub fn working(&self, scenario: &Scenario, units: UnitSystem) -> Result<Working, InputError> {
        let Self { force, torque, pressure, power, speed, reverse } = self;
        // The flags ask a question, and make no other scenario.
        let mut scenario = scenario.clone();
        let loads = [
            ("design.force", force),
            ("design.torque", torque),
            ("design.pressure", pressure),
            ("design.power", power),
        ];
        // A flag takes the place of whichever of them the file gives.
        if loads.iter().any(|(_, value)| value.is_some()) {
            loads.iter().try_for_each(|(key, value)| scenario.set(key, value.as_deref().unwrap_or("")))?;
        }
        speed.iter().try_for_each(|speed| scenario.set("design.speed", speed))?;
        Ok(Working::new(&scenario.design(*reverse)?, units))
    }
}

pub(super) fn design(DesignArguments { job, flags }: &DesignArguments) -> Result<Status, Failure> {
    let (scenario, units) = (job.common.load_part(&job.file)?, job.common.units());
    let working = flags.working(&scenario, units)?;
    let folder = wanted_folder(&job.file, job.out.as_deref(), job.common.json || working.brakes.is_empty());
    let mut document = report::design::document(scenario.name(), &working, units);
    document.scenarios.extend(folder.is_some().then(|| scenario.digest()));
    job.outputs.deliver(&document, folder.as_deref(), &scenario.inputs(), job.common.json)
}
