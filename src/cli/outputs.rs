//! The flags that choose the result files, and the one way from a document to them and to the terminal.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::console;
use super::failure::{Failure, Status};
use crate::folder::{self, Lock, OutputError, Staging};
use crate::render::csv::Csv;
use crate::render::{Document, Outputs, terminal};

#[derive(Debug, Args)]
pub(super) struct OutputArguments {
    /// The kinds of file to write, with commas between; `none` leaves the summary and the scenario
    #[arg(long, value_name = "KINDS", value_delimiter = ',', ignore_case = true, default_value = "csv,png,html,xlsx")]
    #[arg(value_parser = PossibleValuesParser::new(Outputs::ENDINGS.into_iter().chain(["none"])))]
    outputs: Vec<String>,
    /// The separator in CSV files; semicolons come with decimal commas
    #[arg(long, value_parser = ["comma", "semicolon"], value_name = "SEPARATOR", default_value = "comma", ignore_case = true)]
    csv: String,
}

impl OutputArguments {
    pub fn chosen(&self) -> Outputs {
        Outputs { endings: self.outputs.clone(), csv: Csv { semicolons: self.csv.eq_ignore_ascii_case("semicolon") } }
    }

    /// The same choice, for another command line.
    pub fn flags(&self) -> Vec<String> {
        let csv = self.chosen().csv.semicolons.then(|| "--csv=semicolon".into());
        [format!("--outputs={}", self.outputs.join(","))].into_iter().chain(csv).collect()
    }

    /// Refuses, before the work is done, a folder that could not take those of `names` that were chosen.
    pub fn check(&self, folder: Option<&Path>, names: &[&str], inputs: &[PathBuf]) -> Result<(), OutputError> {
        let Some(folder) = folder else { return Ok(()) };
        if Lock::is_being_written(folder) {
            console::note(&format!("Waiting for another brakesim to finish writing to {}.", folder.display()));
        }
        let chosen = self.chosen();
        folder::check(folder, &names.iter().copied().filter(|name| chosen.takes(name)).collect::<Vec<_>>(), inputs)
    }

    /// Writes the files, if there is a `folder` for them, and prints the text or the JSON.
    pub fn deliver(
        &self,
        document: &Document<'_>,
        folder: Option<&Path>,
        inputs: &[PathBuf],
        json: bool,
    ) -> Result<Status, Failure> {
        self.check(folder, &self.chosen().names(document), inputs)?;
        let write = |folder| self.write(document, Staging::new(folder, document.names, inputs)?);
        let files = folder.map(write).transpose()?;
        console::show(document, json, &files.unwrap_or_default())
    }

    /// Returns the words that say where the files are.
    pub fn write(&self, document: &Document<'_>, staging: Staging) -> Result<String, OutputError> {
        let (outputs, folder) = (self.chosen(), staging.folder().display().to_string());
        let committed = outputs.write(document, staging)?;
        committed.notes.iter().for_each(|note| console::note(note));
        outputs.caution(document).iter().for_each(|caution| console::note(&format!("Warning: {caution}")));
        Ok(terminal::files(&folder, &committed.names))
    }
}
