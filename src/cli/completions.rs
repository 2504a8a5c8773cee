//! `brakesim completions`

use clap::{Args, Command};
use clap_complete::Shell;

use super::console;
use super::failure::{Failure, Status};

#[derive(Debug, Args)]
pub(super) struct CompletionsArguments {
    /// The shell that is to load the script
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

pub(super) fn completions(arguments: &CompletionsArguments, mut program: Command) -> Result<Status, Failure> {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "brakesim", &mut script);
    console::print(&String::from_utf8_lossy(&script)).map(|()| Status::Done)
}
