//! `brakesim list`

use clap::Args;

use super::common::UnitsName;
use super::failure::{Failure, Status};
use super::{console, template};
use crate::cycle::PROCEDURES;
use crate::material::{FLUIDS, Material};
use crate::report;
use crate::scenario::find_material;

#[derive(Debug, Args)]
pub(super) struct ListArguments {
    /// `materials`, `procedures`, `templates`, the name of a preset or a fluid, or a material's file; by default, everything built in
    what: Option<String>,
    /// The units of the text
    #[arg(long, value_enum, default_value = "si", ignore_case = true)]
    units: UnitsName,
    /// Print JSON in SI units
    #[arg(long)]
    json: bool,
}

pub(super) fn list(arguments: &ListArguments) -> Result<Status, Failure> {
    let is = |word: &str| arguments.what.as_deref().is_some_and(|what| what.eq_ignore_ascii_case(word));
    let wants = |word| arguments.what.is_none() || is(word);
    let fluids: Vec<_> = FLUIDS.into_iter().filter(|fluid| wants("materials") || is(fluid.name)).collect();
    let materials = match arguments.what.as_deref() {
        _ if wants("materials") => Material::presets(),
        Some(name) if fluids.is_empty() && !is("procedures") && !is("templates") => find_material(name)?,
        _ => Vec::new(),
    };
    let procedures = PROCEDURES.iter().filter(|_| wants("procedures")).map(|each| (each.id.into(), each.title.into()));
    let titles = [procedures.collect(), template::titles().filter(|_| wants("templates")).collect()];
    console::show(&report::list::document(&materials, &fluids, titles, arguments.units.system()), arguments.json, "")
}
