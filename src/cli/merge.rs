//! `brakesim merge`

use std::path::PathBuf;

use clap::Args;

use super::common::{Common, setting};
use super::failure::{Failure, Status};
use super::results::{Effort, Results, check, lock};
use crate::input::InputError;
use crate::report::sweep::SCENARIO;
use crate::study::Sweep;
use crate::study::sweep::store::{Fingerprint, find_shards};

#[derive(Debug, Args)]
pub(super) struct MergeArguments {
    /// The folders that hold the shards
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The folder for the results; by default, the one that holds the first DIR's shards
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The scenario that was swept; needed only if the shards have moved away from the files that it names
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    /// With --scenario: each --set that the shards were given
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting, requires = "scenario")]
    settings: Vec<(String, String)>,
    #[command(flatten)]
    effort: Effort,
    /// Print the summary alone, as JSON in SI units
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    outputs: super::outputs::OutputArguments,
}

pub(super) fn merge(arguments: &MergeArguments) -> Result<Status, Failure> {
    let stores = find_shards(&arguments.folders)?;
    let (first, named) = (&stores[0], &arguments.folders[0]);
    let stored = &first.state.fingerprint;
    let beside = || if stores.iter().any(|store| store.path == *named) { named.join("..") } else { named.clone() };
    let folder = arguments.out.clone().unwrap_or_else(beside);

    let common = Common::named(&stored.solver, &stored.units, arguments.settings.clone(), arguments.json);
    let file = arguments.scenario.clone().unwrap_or_else(|| first.scenario());
    let fix = "use the version of brakesim that made the shards or a later one, and name their scenario with --scenario and --set";
    let explain = |error: InputError| if arguments.scenario.is_some() { error } else { error.fix(fix) };
    let scenario = common.load(&file).map_err(explain)?;
    let sweep = Sweep::new(&scenario).map_err(explain)?;
    let inputs = scenario.inputs();
    let now = Fingerprint::new(&file, &sweep, &inputs, common.solver(), common.units())?;
    let stored = stored.upgraded(&now);
    let change = if arguments.scenario.is_some() { stored.change_to(&now) } else { stored.change_to_copy(&now) };
    let recount = || (sweep.case_count() != first.state.cases).then(|| "the number of cases changed".into());
    if let Some(change) = change.or_else(recount) {
        return Err(InputError::new(format!("since the shards were solved, {change}")).fix(fix).into());
    }

    check(&folder, &sweep, &arguments.outputs, &inputs)?;
    let _lock = lock(&folder, false)?;
    let file = &arguments.scenario.clone().unwrap_or_else(|| folder.join(SCENARIO));
    let (name, effort) = (&first.state.name, &arguments.effort);
    Results { name, scenario: &scenario, sweep: &sweep, folder: &folder, file, common: &common, effort }
        .write(&stores, &arguments.outputs)
}
