//! `brakesim new`

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::console;
use super::failure::{Failure, Status};
use super::template::Template;
use crate::input::{InputError, Place};
use crate::render::text;
use crate::scenario::procedure_toml;

#[derive(Debug, Args)]
pub(super) struct NewArguments {
    /// The file to write, which must not exist yet; by default, the text is printed
    file: Option<PathBuf>,
    /// The scenario to start from
    #[arg(long, value_enum, value_name = "NAME", default_value = "car", ignore_case = true)]
    template: Template,
    /// A standard test, as a cycle to edit; `brakesim list procedures` names them
    #[arg(long, value_name = "ID", conflicts_with = "template")]
    procedure: Option<String>,
}

pub(super) fn new(arguments: &NewArguments) -> Result<Status, Failure> {
    let text = match &arguments.procedure {
        Some(id) => procedure_toml(id).map_err(|error| error.at(&Place::named(format_args!("--procedure {id}"))))?,
        None => arguments.template.toml(),
    };
    match &arguments.file {
        Some(file) => {
            write_new(file, text)?;
            let name = file.display().to_string();
            let next = if arguments.procedure.is_some() {
                "To give it a vehicle, put extends = \"your-scenario.toml\" on its first line.".into()
            } else {
                let words = ["brakesim", arguments.template.command(), &name].map(String::from);
                format!("Put your own figures in it, or try it as it is: {}", text::command(words))
            };
            console::note(&format!("Wrote {name}. {next}"));
        }
        None => console::print(text)?,
    }
    Ok(Status::Done)
}

fn write_new(path: &Path, text: &str) -> Result<(), Failure> {
    let write = |mut file: File| {
        let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
        drop(file);
        // Part of a scenario would run as a lighter one, and block the next try.
        written.inspect_err(|_| drop(fs::remove_file(path)))
    };
    File::create_new(path).and_then(write).map_err(|error| {
        let mendable = |cause, fix| InputError::new(cause).fix(fix).at(&Place::named(path.display())).into();
        match error.kind() {
            ErrorKind::AlreadyExists => mendable("this file already exists", "choose another name"),
            ErrorKind::NotFound => mendable("this file's folder does not exist", "make the folder first"),
            _ => Failure::Other(format!("cannot write {}: {error}", path.display())),
        }
    })
}
