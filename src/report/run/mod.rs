//! `run`: one simulation, with the answer first.

mod charts;
mod section;
mod sheets;

use std::path::Path;

use super::stamp::Stamp;
use super::{figures, inputs, remedies, verdict};
use crate::render::{Block, Document, Media};
use crate::scenario::Resolved;
use crate::simulate::Run;
use crate::study::remedy::Remedies;

pub(crate) const NAMES: &[&str] = &[
    "report.html",
    "timeseries.csv",
    "stops.csv",
    "temperatures.png",
    "temperatures.svg",
    "stops.png",
    "stops.svg",
    "rotors.png",
    "rotors.svg",
    "results.xlsx",
    "resolved.toml",
    "summary.json",
];

pub(crate) fn document<'a>(
    stamp: Stamp<'_>,
    run: &'a Run,
    remedies: Option<&Remedies>,
    resolved: &mut Resolved,
    folder: &Path,
) -> Document<'a> {
    let (summary, units, mut document) = (&run.summary, stamp.units, stamp.document(NAMES, &run.summary));
    let heading = |document: &mut Document<'_>, text: &str| document.add_to(Media::PAGE, Block::Heading(text.into()));
    let scenario = resolved.portable(stamp.name, folder);
    document.texts.push(("resolved.toml", scenario.text));
    document.attachments = scenario.attachments;
    document.add(verdict::block(stamp.name, summary, units));
    // The search for remedies is timed, so they stay out of a workbook, whose bytes are the same each time.
    remedies.into_iter().for_each(|found| remedies::add(&mut document, Media::PAGE, found, units));
    heading(&mut document, "Through the run");
    charts::in_time(&mut document, stamp.name, run, units);
    heading(&mut document, "Results");
    figures::add(&mut document, Media::ALL, summary, units);
    document.add_to(Media::BOOK, Block::Sheet(sheets::criteria(summary, units)));
    verdict::warn(&mut document, summary);
    remedies.into_iter().for_each(|found| remedies::add(&mut document, Media::TERMINAL, found, units));
    if !run.stops.is_empty() {
        heading(&mut document, if summary.counts_applications { "Brake applications" } else { "Stops" });
        document.add(Block::Figure("stops", charts::of_stops(stamp.name, run, units)));
    }
    let stored = Media::BOOK | Media::FILE;
    document.add_to(if run.stops.is_empty() { stored } else { Media::ALL }, Block::Sheet(sheets::stops(run, units)));
    document.add_to(stored, Block::Sheet(sheets::timeseries(run, units)));
    if let Some(figure) = section::figure(stamp.name, &resolved.model.brakes, units) {
        heading(&mut document, "The rotors");
        document.add(Block::Figure("rotors", figure));
    }
    inputs::list(&mut document, ("Inputs", resolved.used_inputs()), &[], units);
    document
}
