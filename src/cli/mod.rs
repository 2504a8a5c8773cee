//! The `brakesim` command: arguments, progress and exit codes.

mod check;
mod common;
mod compare;
mod completions;
mod console;
pub(crate) mod cycle;
pub(crate) mod design;
mod failure;
pub(crate) mod fit;
mod list;
mod merge;
mod new;
mod outputs;
mod progress;
mod results;
mod run;
mod sensitivity;
mod slurm;
mod solve;
mod sweep;
mod template;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Does this brake lining stay under its limit on this duty?
#[derive(Debug, Parser)]
#[command(name = "brakesim", version, max_term_width = 100)]
#[command(after_help = "Example:\n  brakesim new mine.toml\n  brakesim run mine.toml\n\n\
    Exit codes: 0 done, 1 `check` failed, 2 bad input, 3 anything else.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Simulate a scenario, print the verdict, and write CSVs and charts
    #[command(after_help = "Example:\n  brakesim run van.toml --set \"vehicle.mass=2100 kg\"")]
    Run(common::Job),
    /// Print the verdicts alone, and exit with 1 if any is a fail
    #[command(after_help = "Example:\n  brakesim check van.toml truck.toml")]
    Check(check::CheckArguments),
    /// Simulate every case of the scenario's [sweep], in parallel
    #[command(after_help = "Example:\n  brakesim sweep van-sweep.toml --jobs 4")]
    #[allow(rustdoc::broken_intra_doc_links)]
    Sweep(sweep::SweepArguments),
    /// Overlay scenarios, and list what differs in their inputs and results
    #[command(after_help = "Example:\n  brakesim compare van.toml van-bigger-drums.toml")]
    Compare(compare::CompareArguments),
    /// Find the values of one key at which the verdict turns
    #[command(after_help = "Example:\n  brakesim solve van.toml --vary vehicle.mass --from \"1 t\" --to \"3 t\"")]
    Solve(solve::SolveArguments),
    /// Rank the inputs by how far they move the peak, and say what would make a fail pass
    #[command(after_help = "Example:\n  brakesim sensitivity van.toml --percent 5")]
    Sensitivity(sensitivity::SensitivityArguments),
    /// Adjust keys until the temperatures match a measured log
    #[command(after_help = "Example:\n  brakesim fit van.toml --log test.csv --vary axles.front.cooling.coefficient")]
    Fit(Box<fit::FitArguments>),
    /// Join the shards of a sweep into the results of a single run
    #[command(after_help = "Example:\n  brakesim merge output/van-sweep")]
    Merge(merge::MergeArguments),
    /// Write a scenario to start from, or a standard test to edit
    #[command(
        after_help = "Example:\n  brakesim new mine.toml --template truck\n  brakesim new our-test.toml --procedure fmvss135"
    )]
    New(new::NewArguments),
    /// Show the built-in materials, standard tests and templates, or one material in full
    #[command(after_help = "Example:\n  brakesim list woven --units us")]
    List(list::ListArguments),
    /// Work out a brake's force, torque and pressure, size a drum, or work out a vehicle's stop
    #[command(after_help = "Example:\n  brakesim design car-drum.toml --torque \"400 N*m\"")]
    #[command(mut_arg("solver", |solver| solver.hide(true)))]
    Design(design::DesignArguments),
    /// Show how a drive-cycle file is read, with its totals, its stops and a chart
    #[command(after_help = "Example:\n  brakesim cycle log.csv --speed-unit km/h")]
    Cycle(Box<cycle::CycleArguments>),
    /// Print the JSON Schema of a scenario, with which an editor completes keys
    #[command(after_help = "Example:\n  brakesim schema > scenario.schema.json\n\n\
        Then make this the scenario's first line:\n  #:schema ./scenario.schema.json")]
    Schema,
    /// Print a script with which a shell completes commands and flags
    #[command(after_help = "Example:\n  brakesim completions powershell | Out-String | Invoke-Expression\n  \
        source <(brakesim completions bash)")]
    Completions(completions::CompletionsArguments),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Compare(arguments) => compare::compare(&arguments),
        Command::Cycle(arguments) => cycle::cycle(*arguments),
        Command::Design(arguments) => design::design(&arguments),
        Command::Sweep(arguments) => sweep::sweep(&arguments),
        Command::Solve(arguments) => solve::solve(&arguments),
        Command::Sensitivity(arguments) => sensitivity::sensitivity(&arguments),
        Command::Fit(arguments) => fit::fit(&arguments),
        Command::Merge(arguments) => merge::merge(&arguments),
        Command::New(arguments) => new::new(&arguments),
        Command::List(arguments) => list::list(&arguments),
        Command::Schema => console::print_json(&crate::scenario::schema()).map(|()| failure::Status::Done),
        Command::Completions(arguments) => completions::completions(&arguments, Arguments::command()),
    };
    ExitCode::from(result.unwrap_or_else(|failure| failure.report()) as u8)
}
