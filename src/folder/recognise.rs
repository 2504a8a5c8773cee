//! Knows a result by its content, in a folder that has no record: an earlier version's, or one copied in part.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::time::Duration;

/// How a scenario that was written out whole begins.
pub(crate) const SCENARIO_HEADING: &str = "# Every value that brakesim ";
pub(super) const OUTDATED_HEADING: &str = "brakesim wrote these files for another scenario";

/// Each command's summary, and the stems of its files.
const COMMANDS: [(&str, &[&str]); 8] = [
    ("summary.json", &["summary", "report", "results", "resolved", "timeseries", "temperatures", "stops", "rotors"]),
    (
        "sweep-summary.json",
        &[
            "sweep-summary",
            "sweep",
            "sweep-scenario",
            "sweep-sobol",
            "sweep-pareto",
            "sweep-digest",
            "sweep-by-key",
            "sweep-designs",
            "sweep-best",
            "sweep-nearest",
        ],
    ),
    ("sensitivity.json", &["sensitivity"]),
    ("solve.json", &["solve"]),
    ("compare.json", &["compare"]),
    ("fit.json", &["fit", "fitted"]),
    ("design.json", &["design", "brake-factor", "lining-pressure"]),
    ("cycle.json", &["cycle"]),
];
/// A command writes its files together, so one that is this much newer than its summary was saved again.
const TOGETHER: Duration = Duration::from_secs(120);
/// Only the heading of a longer table is read.
const LONGEST_TABLE: u64 = 100_000_000;

/// The name of the summary that goes with a result's name.
pub(super) fn summary_of(name: &str) -> Option<&'static str> {
    let (stem, _) = name.rsplit_once('.')?;
    COMMANDS.iter().find(|(_, stems)| stems.contains(&stem)).map(|(summary, _)| *summary)
}

/// Whether the file is as brakesim writes one of that name, and shows no sign of an edit.
pub(super) fn is_result(folder: &Path, name: &str) -> bool {
    let path = folder.join(name);
    let Some(file) = fs::symlink_metadata(&path).ok().filter(fs::Metadata::is_file) else { return false };
    let age =
        |summary| file.modified().ok()?.duration_since(folder.join(summary).metadata().ok()?.modified().ok()?).ok();
    let is_newer = summary_of(name).and_then(age).is_some_and(|age| age > TOGETHER);
    let is_whole = || !name.ends_with(".csv") || file.len() > LONGEST_TABLE || has_plain_rows(&path);
    !is_newer && begins_as_result(&path, name) && is_whole()
}

/// True of a result that was cut short, too.
pub(super) fn begins_as_result(path: &Path, name: &str) -> bool {
    let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
    let bytes = head(path, 1 << 16);
    let text = String::from_utf8_lossy(&bytes);
    match ending {
        "json" => version_of(path).is_some(),
        "toml" => text.starts_with(SCENARIO_HEADING) || text.starts_with("# Fitted to a measured log. fit.json "),
        "txt" => text.starts_with(OUTDATED_HEADING),
        "sh" => text.starts_with("#!/bin/sh\n# Submits the shards, and a merge "),
        "sbatch" => text.starts_with("#!/bin/sh\n#SBATCH --job-name=brakesim-"),
        "csv" => is_heading(stem, text.trim_start_matches('\u{feff}').split('\n').next().unwrap_or_default()),
        "svg" => {
            text.starts_with("<svg width=\"1600\" ")
                && text.contains("\" stroke-linejoin=\"round\" viewBox=\"0 0 4800 ")
        }
        "png" => is_chart(path, &bytes),
        "html" => {
            text.starts_with("<!DOCTYPE html>\n<html lang=\"en-GB\">\n")
                && String::from_utf8_lossy(&head(path, 1 << 25)).contains("<footer>brakesim ")
                && text.contains("content=\"default-src 'none'; script-src 'unsafe-inline'; ")
        }
        "xlsx" => has_fixed_date(path).unwrap_or(false),
        _ => false,
    }
}

/// From the stamp at the head of a summary.
pub(super) fn version_of(path: &Path) -> Option<String> {
    let bytes = head(path, 100);
    let text = String::from_utf8_lossy(&bytes);
    let rest = text.strip_prefix("{\n  \"format\": ")?.trim_start_matches(|c: char| c.is_ascii_digit());
    Some(rest.strip_prefix(",\n  \"brakesim\": \"")?.split_once('"')?.0.to_owned())
}

fn head(path: &Path, most: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    // Opening a pipe would wait for its writer.
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    }
    bytes
}

fn is_heading(stem: &str, line: &str) -> bool {
    let line = line.replace(';', ",");
    let (start, columns): (_, &[_]) = match stem {
        "timeseries" => ("time_s,", &["_lining_surface_", "_rotor_mean_"]),
        "stops" => ("stop,start_s,duration_s,", &["_start_lining_"]),
        "sweep" | "sweep-pareto" | "sweep-designs" => ("case,", &[",verdict,peak_lining_", ",warnings,reason"]),
        "sweep-digest" => ("kept_as,case,", &[]),
        "sweep-by-key" => ("key,from,to,passed,failed,unsolved,", &[]),
        "sensitivity" => ("key,unit,value,low,high,change_low_", &[]),
        "solve" => ("case,", &[",passes,status,limited_by,"]),
        "compare" => ("kind,key,unit,", &["A: "]),
        "fit" => ("", &["channel,time_s,measured_", ",model_"]),
        _ => return false,
    };
    // A spreadsheet ends its lines otherwise.
    !line.ends_with('\r') && line.starts_with(start) && columns.iter().all(|column| line.contains(column))
}

/// No row is of another length, has a formula, or has a word where the rows are numbered.
fn has_plain_rows(path: &Path) -> bool {
    let first = head(path, 100).into_iter().find(|byte| b",;".contains(byte)).unwrap_or(b',');
    let Ok(mut reader) = csv::ReaderBuilder::new().delimiter(first).from_path(path) else { return false };
    let is_numbered = reader.headers().is_ok_and(|row| matches!(row.get(0), Some("time_s" | "stop" | "case")));
    let has_number =
        |row: &csv::ByteRecord| row.get(0).and_then(<[u8]>::first).is_some_and(|c| b"-0123456789".contains(c));
    reader.byte_records().all(|row| {
        row.is_ok_and(|row| (!is_numbered || has_number(&row)) && !row.iter().any(|cell| cell.starts_with(b"=")))
    })
}

/// 1600 pixels wide in RGB, with one chunk of data and no other. Editors add their own.
fn is_chart(path: &Path, head: &[u8]) -> bool {
    let Some(head) = head.first_chunk::<41>() else { return false };
    let data = u32::from_be_bytes([head[33], head[34], head[35], head[36]]);
    head.starts_with(b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0\x06\x40")
        && head[24..26] == [8, 2]
        && head.ends_with(b"IDAT")
        && path.metadata().is_ok_and(|file| file.len() == u64::from(data) + 57)
}

/// A spreadsheet that saves the workbook stamps it with the day's date.
fn has_fixed_date(path: &Path) -> Option<bool> {
    let (mut book, mut text) = (zip::ZipArchive::new(File::open(path).ok()?).ok()?, String::new());
    book.by_name("docProps/core.xml").ok()?.take(1 << 16).read_to_string(&mut text).ok()?;
    Some(text.contains("<dc:creator></dc:creator>") && text.contains(">2000-01-01T00:00:00Z</dcterms:modified>"))
}
