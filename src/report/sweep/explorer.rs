//! The cases that a sweep's page maps and filters.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::render::explorer::{Explorer, Key, MOST_BYTES, NUMBER_DIGITS, RESULT_DIGITS, Words, pack};
use crate::render::text::{command, grouped};
use crate::render::{Block, Document, Media};
use crate::report::stamp::Stamp;
use crate::scenario::Axis;
use crate::study::Sweep;
use crate::study::sweep::{Glimpse, Overview};
use crate::units::Dimension::{Temperature, TemperatureRise};
use crate::units::{UnitSystem, kelvin, rounded};

/// A first guess at what one value of a key takes.
const VALUE_BYTES: usize = 24;

/// About how many cases fit in `most_bytes`.
pub(super) fn room(sweep: &Sweep, most_bytes: usize) -> usize {
    let (total, axes) = (sweep.case_count(), &sweep.cases.axes);
    let size = |held: usize| {
        held * (RESULT_DIGITS + if held as u64 == total { 0 } else { NUMBER_DIGITS })
            + axes.iter().map(|axis| axis.len().min(held) * VALUE_BYTES).sum::<usize>()
    };
    let mut room = total.min(most_bytes as u64) as usize;
    while room > 1 && size(room) > most_bytes {
        room -= room.div_ceil(50);
    }
    room
}

/// The paths in the results folder of the files that a scenario names.
type Copies = HashMap<PathBuf, String>;

/// `scenario` is the sweep's own file in its folder.
pub(super) fn add(
    document: &mut Document<'_>,
    stamp: Stamp<'_>,
    sweep: &Sweep,
    overview: &Overview,
    (copies, scenario): (&Copies, &str),
) {
    let mut explorer = fitted(sweep, overview, copies, stamp.units, MOST_BYTES);
    explorer.command = [command(["brakesim", "run", scenario].map(String::from)), stamp.flags()];
    let mut add = |block| document.add_to(Media::PAGE, block);
    add(Block::Heading("Map".into()));
    if (explorer.held as u64) < explorer.total {
        let [held, all] = [explorer.held as u64, explorer.total].map(grouped);
        let which = if overview.designs.is_some() { "best" } else { "worst" };
        add(Block::Paragraph(format!(
            "Only the {which} {held} of the {all} cases fit in this page. The map, the filters and the list cover those \
             alone; sweep.csv has them all."
        )));
    }
    if sweep.cases.sampling.is_some_and(|sampling| sampling.sobol_indices) {
        add(Block::Paragraph("The counts and the map include the further cases that the Sobol indices take.".into()));
    }
    add(Block::Explorer(explorer));
}

/// With as many of the kept cases as fit in `most_bytes`.
fn fitted(sweep: &Sweep, overview: &Overview, copies: &Copies, units: UnitSystem, most_bytes: usize) -> Explorer {
    let (total, mut held) = (sweep.case_count(), overview.glimpses.iter().len());
    let (rise, degrees) = (units.unit(TemperatureRise), units.unit(Temperature));
    loop {
        // A design without one of its duties might seem to pass.
        held -= held % sweep.cases.duties as usize;
        let mut cases: Vec<_> = overview.glimpses.iter().take(held).collect();
        cases.sort_unstable_by_key(|glimpse| glimpse.case);
        let mut digits = String::new();
        for glimpse in &cases {
            let figures = [rise.number_of(glimpse.margin.into()), degrees.number_of(kelvin(glimpse.judged_c.into()))];
            pack(glimpse.reason, figures, (held as u64 != total).then_some(glimpse.case), &mut digits);
        }
        let explorer = Explorer {
            held,
            total,
            duties: overview.designs.as_ref().map(|_| sweep.cases.duties),
            choice: overview.choice.as_ref().map(|choice| choice.design.record.case),
            needed: rounded(rise.number_of(sweep.needed_k), 6),
            outcomes: overview.reasons.iter().map(|(outcome, reason)| ((*outcome).into(), reason.clone())).collect(),
            keys: (0..sweep.cases.axes.len()).map(|i| key(sweep, i, &cases, copies, units)).collect(),
            digits,
            command: Default::default(),
            peak_unit: units.symbol(Temperature),
            margin_unit: units.symbol(TemperatureRise),
        };
        match explorer.bytes() {
            bytes if bytes <= most_bytes || held <= 1 => return explorer,
            bytes => held = ((0.97 * held as f64 * most_bytes as f64 / bytes as f64) as usize).max(1),
        }
    }
}

fn key(sweep: &Sweep, place: usize, cases: &[&Glimpse], copies: &Copies, units: UnitSystem) -> Key {
    let (axes, mut indices) = (&sweep.cases.axes, Vec::new());
    let mut index_in = |case: u64| {
        sweep.cases.indices(case, &mut indices);
        indices[place]
    };
    let axis = &axes[place];
    let stride = (axis.len() <= cases.len()).then_some(axis.stride);
    let held: Vec<_> = match stride {
        Some(_) => (0..axis.len()).collect(),
        None => cases.iter().map(|glimpse| index_in(glimpse.case.into())).collect(),
    };
    let numbers = axis.dimension().map(|dimension| {
        let (unit, figures) = (units.unit(dimension), if axis.is_random() { 6 } else { 10 });
        held.iter().map(|&i| Some(rounded(unit.number_of(axis.quantity(i)?.si()), figures))).collect()
    });
    Key {
        label: axis.dimension().map_or(axis.key.clone(), |dimension| units.label(&axis.key, dimension)),
        stride,
        is_duty: axis.is_duty,
        scattered: axis.is_random(),
        names: numbers.is_none().then(|| held.iter().map(|&i| axis.label(i)).collect()),
        numbers,
        settings: Words::new(held.iter().map(|&i| setting(axis, i, copies)).collect()),
    }
}

/// The word after `--set`, for a command that is given in the results folder.
fn setting(axis: &Axis, index: usize, copies: &Copies) -> String {
    let copy = |path: &Path| copies.get(path).cloned().unwrap_or_else(|| path.display().to_string());
    command([format!("{}={}", axis.key, axis.text_with(index, &copy))])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::sweep::Room;

    /// A square grid with made-up results: the case numbered `failing` misses by a hair, and the rest pass.
    fn packed(side: u32, failing: u64, most_bytes: usize) -> Explorer {
        let mut scenario = crate::Scenario::parse(include_str!("../../../scenarios/minimal.toml")).unwrap();
        scenario.set("sweep.vehicle.mass", &format!("{{ from = '100 kg', to = '900 kg', count = {side} }}")).unwrap();
        scenario.set("sweep.cycle.period", &format!("{{ from = '60 s', to = '90 s', count = {side} }}")).unwrap();
        let sweep = Sweep::new(&scenario).unwrap();
        let room = Room { spreadsheet: u64::MAX, records: 0, glimpses: room(&sweep, most_bytes), reasons: 4 };
        let overview = Overview::made_up(&sweep, room, |case| if case == failing { 200.001 } else { 200.0 });
        fitted(&sweep, &overview, &Copies::new(), UnitSystem::Si, most_bytes)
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
        // Outcome 3; 131,071 and 133,073 for −0.1 and 200.1; case 9999.
        assert!(packed.digits.ends_with("B^~~_^P??A[N"), "{}", &packed.digits[packed.digits.len() - 12..]);
    }
}
