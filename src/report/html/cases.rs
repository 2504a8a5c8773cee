//! A sweep's cases, packed for the page's script in one pass over `sweep.csv`.

use std::collections::BinaryHeap;
use std::io;
use std::path::Path;

use serde::Serialize;

use crate::report::terminal::command;
use crate::scenario::{Axis, Role, seen_from};
use crate::study::Sweep;
use crate::units::{Dimension, UnitSystem, rounded};

/// The rest of the page takes well under 1 MB.
pub(super) const MOST_BYTES: usize = 8_800_000;
/// In digits of base 64: an outcome, a margin and a peak.
const RESULT_DIGITS: usize = 7;
const NUMBER_DIGITS: usize = 5;
/// A first guess at what one value of a key takes.
const VALUE_BYTES: usize = 24;
/// Tenths of a degree are stored in three digits, with this added.
const OFFSET: f64 = 131_072.0;

/// From the best to the worst, as in the script.
const PASS: u8 = 0;
const INCOMPLETE: u8 = 1;
const FAIL: u8 = 2;
const NO_RESULT: u8 = 3;

/// The worst sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Case {
    /// How far the verdict is from `NO_RESULT`.
    merit: u8,
    margin: u32,
    number: u32,
    peak: u32,
    outcome: u8,
}

#[derive(Serialize)]
pub(super) struct Packed {
    pub held: usize,
    total: u64,
    /// Each verdict with a reason. The first four stand in when the list is full.
    outcomes: Vec<(u8, String)>,
    keys: Vec<Key>,
    /// The held cases in order: the result of each, and then its number unless all are held.
    digits: String,
}

#[derive(Serialize)]
struct Key {
    label: String,
    /// A case has value number `case / stride % count`. With none, each held case has a value of its own.
    stride: Option<u64>,
    scattered: bool,
    numbers: Option<Vec<Option<f64>>>,
    names: Option<Vec<String>>,
    /// The quoted word after `--set` is `before`, one of `words`, and `after`.
    before: String,
    words: Vec<String>,
    after: String,
}

impl Packed {
    /// Holds every case if they fit in `most_bytes`, and otherwise the worst. Paths are as seen from `folder`.
    pub fn new(
        table: impl io::Read,
        sweep: &Sweep,
        folder: &Path,
        units: UnitSystem,
        most_bytes: usize,
    ) -> io::Result<Self> {
        let (total, axes) = (sweep.case_count(), &sweep.cases.axes);
        let size = |held: usize| {
            held * (RESULT_DIGITS + if held as u64 == total { 0 } else { NUMBER_DIGITS })
                + axes.iter().map(|axis| axis.len().min(held) * VALUE_BYTES).sum::<usize>()
        };
        let mut room = total.min(most_bytes as u64) as usize;
        while room > 1 && size(room) > most_bytes {
            room -= room.div_ceil(50);
        }
        let (mut cases, outcomes) = read(table, axes.len(), units, room)?;
        loop {
            cases.sort_unstable_by_key(|case| case.number);
            let keys = (0..axes.len()).map(|i| Key::new(sweep, i, &cases, folder, units)).collect();
            let digits = digits(&cases, cases.len() as u64 != total);
            let packed = Self { held: cases.len(), total, outcomes: outcomes.clone(), keys, digits };
            let json = serde_json::to_vec(&packed)?;
            // The page writes `<` in six bytes.
            let bytes = json.len() + 5 * json.iter().filter(|byte| **byte == b'<').count();
            if bytes <= most_bytes || cases.len() <= 1 {
                return Ok(packed);
            }
            cases.sort_unstable();
            cases.truncate(((0.97 * cases.len() as f64 * most_bytes as f64 / bytes as f64) as usize).max(1));
        }
    }
}

type Outcomes = Vec<(u8, String)>;

/// The `room` worst cases.
fn read(table: impl io::Read, keys: usize, units: UnitSystem, room: usize) -> io::Result<(Vec<Case>, Outcomes)> {
    let mut reader = csv::Reader::from_reader(table);
    let header = reader.headers()?.clone();
    let column = |stem: &str, dimension| {
        let name = units.column(stem, dimension);
        let found = header.iter().enumerate().skip(1 + keys).find(|(_, each)| *each == name);
        found.map(|(i, _)| i).ok_or_else(|| io::Error::other(format!("sweep.csv has no column {name}")))
    };
    let (peak, margin) = (column("judged", Dimension::Temperature)?, column("margin", Dimension::TemperatureRise)?);
    let (verdict, reason) = (column("verdict", Dimension::Ratio)?, column("reason", Dimension::Ratio)?);

    let stand_in = |verdict| (verdict, if verdict == PASS { "" } else { "see sweep.csv" }.to_owned());
    let mut outcomes: Outcomes = (PASS..=NO_RESULT).map(stand_in).collect();
    let (mut worst, mut cells, mut number) = (BinaryHeap::with_capacity(room + 1), csv::StringRecord::new(), 0);
    while reader.read_record(&mut cells)? {
        let verdict = match &cells[verdict] {
            "incomplete" => INCOMPLETE,
            "pass" => PASS,
            "fail" => FAIL,
            _ => NO_RESULT,
        };
        let known = outcomes.iter().position(|known| known.0 == verdict && known.1 == cells[reason]);
        let outcome = known.unwrap_or_else(|| match outcomes.len() {
            64.. => verdict.into(),
            next => {
                outcomes.push((verdict, cells[reason].to_owned()));
                next
            }
        });
        // Both are rounded towards failing.
        let tenths = |column: usize, round: fn(f64) -> f64| {
            cells[column].parse().map_or(0, |x: f64| (round(10.0 * x) + OFFSET).clamp(0.0, 2.0 * OFFSET - 1.0) as u32)
        };
        let (margin, peak) = (tenths(margin, f64::floor), tenths(peak, f64::ceil));
        worst.push(Case { merit: NO_RESULT - verdict, margin, number, peak, outcome: outcome as u8 });
        if worst.len() > room {
            worst.pop();
        }
        number += 1;
    }
    Ok((worst.into_vec(), outcomes))
}

/// The digits are the 64 characters from `?` on, with `!` for the backslash, so none needs escaping.
fn digits(cases: &[Case], numbered: bool) -> String {
    let mut text = String::new();
    for case in cases {
        let number = (case.number, if numbered { NUMBER_DIGITS } else { 0 });
        for (value, count) in [(case.outcome.into(), 1), (case.margin, 3), (case.peak, 3), number] {
            let bytes = (0..count).rev().map(|place| b'?' + ((value >> (6 * place)) & 63) as u8);
            text.extend(bytes.map(|byte| if byte == b'\\' { '!' } else { char::from(byte) }));
        }
    }
    text
}

impl Key {
    fn new(sweep: &Sweep, place: usize, cases: &[Case], folder: &Path, units: UnitSystem) -> Self {
        let (axes, mut indices) = (&sweep.cases.axes, Vec::new());
        let mut index_in = |case: u64| {
            sweep.cases.indices(case, &mut indices);
            indices[place]
        };
        let axis = &axes[place];
        // A key first moves at one of the products of the grid's sides.
        let sides = axes.iter().rev().filter(|axis| axis.role != Role::Follows).map(|axis| axis.len() as u64);
        let products = sides.scan(1, |product, side| Some(std::mem::replace(product, *product * side)));
        let stride = (axis.len() <= cases.len()).then(|| { products }.find(|case| index_in(*case) != 0).unwrap_or(1));
        let held: Vec<_> = match stride {
            Some(_) => (0..axis.len()).collect(),
            None => cases.iter().map(|case| index_in(case.number.into())).collect(),
        };
        let numbers = axis.dimension().map(|dimension| {
            let (unit, figures) = (units.unit(dimension), if axis.is_random() { 6 } else { 10 });
            held.iter().map(|&i| Some(rounded(unit.number_of(axis.quantity(i)?.si()), figures))).collect()
        });
        let (before, words, after) = factored(held.iter().map(|&i| setting(axis, i, folder)).collect());
        Self {
            label: match axis.dimension().map_or("", |dimension| units.symbol(dimension)) {
                "" => axis.key.clone(),
                symbol => format!("{} ({symbol})", axis.key),
            },
            stride,
            scattered: axis.is_random(),
            names: numbers.is_none().then(|| held.iter().map(|&i| axis.label(i)).collect()),
            numbers,
            before,
            words,
            after,
        }
    }
}

/// The word after `--set`, for a command that is given in `folder`.
fn setting(axis: &Axis, index: usize, folder: &Path) -> String {
    let value = axis.text(index);
    let path = Path::new(&value);
    let is_file =
        axis.key != "name" && !axis.is_random() && !axis.is_spaced() && path.extension().is_some() && path.is_file();
    command([format!("{}={}", axis.key, if is_file { seen_from(folder, path) } else { value })])
}

/// Takes out the start and the end that all the words share.
fn factored(mut words: Vec<String>) -> (String, Vec<String>, String) {
    let mut before = words.first().cloned().unwrap_or_default();
    for word in &words {
        while !word.starts_with(&before) {
            before.pop();
        }
    }
    let mut after = words.first().map_or("", |word| &word[before.len()..]).to_owned();
    for word in &words {
        while !word[before.len()..].ends_with(&after) {
            after.remove(0);
        }
    }
    words.iter_mut().for_each(|word| *word = word[before.len()..word.len() - after.len()].to_owned());
    (before, words, after)
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    /// A square grid with made-up results: the case numbered `failing` misses by a hair, and the rest pass.
    fn packed(side: u32, failing: u32, most_bytes: usize) -> Packed {
        let mut scenario = crate::Scenario::parse(include_str!("../../../scenarios/minimal.toml")).unwrap();
        scenario.set("sweep.vehicle.mass", &format!("{{ from = '100 kg', to = '900 kg', count = {side} }}")).unwrap();
        scenario.set("sweep.cycle.period", &format!("{{ from = '60 s', to = '90 s', count = {side} }}")).unwrap();
        let mut table = "case,mass,period,verdict,judged_c,margin_k,warnings,reason\n".to_owned();
        for case in 0..side * side {
            let _ = writeln!(
                table,
                "{case},,,{}",
                if case == failing { "fail,200.001,-0.001,,see sweep.csv" } else { "pass,200,0,," }
            );
        }
        let sweep = Sweep::new(&scenario).unwrap();
        Packed::new(table.as_bytes(), &sweep, Path::new("."), UnitSystem::Si, most_bytes).unwrap()
    }

    #[test]
    fn a_grid_of_a_million_is_held_whole() {
        let packed = packed(1000, 5, MOST_BYTES);
        assert_eq!((packed.held, packed.keys[0].stride, packed.keys[1].stride), (1_000_000, Some(1000), Some(1)));
        assert!(serde_json::to_string(&packed).unwrap().len() < 7_200_000);
    }

    #[test]
    fn a_near_miss_is_kept_when_others_are_not_and_stays_below_zero() {
        let packed = packed(100, 9999, 20_000);
        assert!(packed.held < 2000 && serde_json::to_string(&packed).unwrap().len() <= 20_000);
        // Outcome 2; 131,071 and 133,073 for −0.1 and 200.1; case 9999.
        assert!(packed.digits.ends_with("A^~~_^P??A[N"), "{}", &packed.digits[packed.digits.len() - 12..]);
    }
}
