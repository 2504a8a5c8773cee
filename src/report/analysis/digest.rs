//! What a spreadsheet can hold of a sweep that is too long for it.

use std::collections::BTreeMap;
use std::io;

use csv::StringRecord;
use serde_json::json;

use super::{Analysis, Part, Row, Sheet, number};
use crate::report::terminal::{grouped, warning};
use crate::scenario::Axis;
use crate::study::Outcome;
use crate::units::plain;

/// Of each kind of case.
const KEPT: usize = 1000;
/// A key with more numbers than this is summed up in as many bands.
const BANDS: usize = 50;
const KINDS: [&str; 5] = ["worst", "borderline", "fails with margin", "incomplete", "no result"];

pub(super) struct Digest {
    most_rows: u64,
    /// For each of [`KINDS`], the rows of lowest rank, in its order.
    kept: [Vec<(f64, StringRecord)>; 5],
    keys: Vec<Key>,
}

struct Key {
    /// The start and the width of the bands, or none to keep each value apart.
    bands: Option<(f64, f64)>,
    /// By band, or else by text.
    groups: BTreeMap<(usize, String), Group>,
}

#[derive(Default)]
struct Group {
    first_case: u64,
    /// Those that pass, fail, have no result and are incomplete.
    counts: [u64; 4],
    from: Option<f64>,
    to: Option<f64>,
    highest_peak: Option<f64>,
    least_margin: Option<f64>,
    sum_of_peaks: f64,
}

impl Digest {
    pub fn new(sheet: &Sheet<'_>, most_rows: u64) -> Self {
        let key = |axis: &Axis| {
            let bands = axis.dimension().filter(|_| axis.len() > BANDS).map(|dimension| {
                // The outer bands take in whatever these probes miss.
                let (unit, probes) = (sheet.units.unit(dimension), (0..axis.len().min(10_000)).chain([axis.len() - 1]));
                let numbers = probes.filter_map(|i| Some(unit.number_of(axis.quantity(i)?.si())));
                let (low, high) = numbers.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
                (low, (high - low) / BANDS as f64)
            });
            Key { bands, groups: BTreeMap::new() }
        };
        Self { most_rows, kept: Default::default(), keys: sheet.sweep.cases.axes.iter().map(key).collect() }
    }

    fn by_key(&self, sheet: &Sheet<'_>) -> Vec<StringRecord> {
        let (peak, margin) = (&sheet.header[sheet.peak], &sheet.header[sheet.margin]);
        let counts = ["key", "from", "to", "passed", "failed", "unsolved", "incomplete"].map(str::to_owned);
        let mut rows = vec![
            counts
                .into_iter()
                .chain([format!("mean_{peak}"), format!("highest_{peak}"), format!("least_{margin}")])
                .collect(),
        ];
        for (key, name) in self.keys.iter().zip(sheet.header.iter().skip(1)) {
            let mut groups: Vec<_> = key.groups.iter().collect();
            groups.sort_by_key(|((band, _), group)| (*band, group.first_case));
            for ((_, text), group) in groups {
                let ends = [group.from, group.to].map(|end| end.map_or_else(|| text.clone(), |end| plain(end, 10)));
                let mean = group
                    .highest_peak
                    .map(|_| group.sum_of_peaks / (group.counts[0] + group.counts[1] + group.counts[3]) as f64);
                let figures =
                    [mean, group.highest_peak, group.least_margin].map(|x| x.map_or(String::new(), |x| plain(x, 7)));
                rows.push(
                    [name.to_owned()]
                        .into_iter()
                        .chain(ends)
                        .chain(group.counts.map(|count| count.to_string()))
                        .chain(figures)
                        .collect(),
                );
            }
        }
        rows
    }
}

impl Part for Digest {
    fn add(&mut self, row: &Row<'_>) {
        let margin = row.result.map(|(_, margin)| margin);
        let ranks = [
            margin,
            margin.map(f64::abs),
            margin.filter(|margin| row.outcome == Outcome::Fail && *margin >= 0.0),
            margin.filter(|_| row.outcome == Outcome::Incomplete),
            margin.is_none().then_some(0.0),
        ];
        for (kept, rank) in self.kept.iter_mut().zip(ranks) {
            let Some(rank) = rank.filter(|rank| kept.get(KEPT - 1).is_none_or(|(last, _)| rank < last)) else {
                continue;
            };
            kept.insert(kept.partition_point(|(known, _)| *known <= rank), (rank, row.cells.clone()));
            kept.truncate(KEPT);
        }
        let widen = |end: &mut Option<f64>, value: Option<f64>, pick: fn(f64, f64) -> f64| {
            *end = end.iter().copied().chain(value).reduce(pick)
        };
        for (i, key) in self.keys.iter_mut().enumerate() {
            let value = key.bands.and_then(|_| number(row.cells, i + 1));
            let place = match key.bands.zip(value) {
                Some(((start, width), value)) => ((((value - start) / width) as usize).min(BANDS - 1), String::new()),
                None => (0, row.cells.get(i + 1).unwrap_or("").to_owned()),
            };
            let group = key.groups.entry(place).or_insert_with(|| Group { first_case: row.case, ..Group::default() });
            let peak = row.result.map(|(peak, _)| peak);
            group.counts[match row.outcome {
                Outcome::Pass => 0,
                Outcome::Fail => 1,
                Outcome::NoResult => 2,
                Outcome::Incomplete => 3,
            }] += 1;
            group.sum_of_peaks += peak.unwrap_or(0.0);
            widen(&mut group.from, value, f64::min);
            widen(&mut group.to, value, f64::max);
            widen(&mut group.highest_peak, peak, f64::max);
            widen(&mut group.least_margin, margin, f64::min);
        }
    }

    fn report(&self, sheet: &Sheet<'_>, analysis: &mut Analysis) -> io::Result<()> {
        let labelled = |label: &str, cells: &StringRecord| [label].into_iter().chain(cells).collect::<StringRecord>();
        let rows =
            KINDS.iter().zip(&self.kept).flat_map(|(kind, kept)| kept.iter().map(|(_, cells)| labelled(kind, cells)));
        analysis.add_table("sweep-digest.csv", [labelled("kept_as", &sheet.header)].into_iter().chain(rows))?;
        analysis.add_table("sweep-by-key.csv", self.by_key(sheet))?;
        let rows = sheet.sweep.case_count() + 1;
        analysis.json.insert("digest".into(), json!({ "rows": rows, "spreadsheet_rows": self.most_rows }));
        analysis.text += &format!(
            "\n{}",
            warning(&format!(
                "sweep.csv has {} rows, and a spreadsheet shows only the first {}. Open sweep-digest.csv for the worst and the borderline cases, and sweep-by-key.csv for a summary by each key.",
                grouped(rows),
                grouped(self.most_rows)
            ))
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::UnitSystem;

    #[test]
    fn a_sweep_past_the_limit_gets_a_digest() {
        let mut scenario = crate::Scenario::parse(include_str!("../../../scenarios/minimal.toml")).unwrap();
        scenario.set("sweep.vehicle.mass", "{ from = '1 kg', to = '5000 kg', count = 5000 }").unwrap();
        let sweep = crate::Sweep::new(&scenario).unwrap();
        // The peak in °C is a tenth of the mass, against a limit of 200 °C.
        let row = |m: i32| {
            format!(
                "{},{m},{},{},{}\n",
                m - 1,
                if m > 2000 { "fail" } else { "pass" },
                f64::from(m) / 10.0,
                f64::from(2000 - m) / 10.0
            )
        };
        let table = "case,vehicle.mass_kg,verdict,peak_lining_c,margin_k\n".to_owned()
            + &(1..=5000).map(row).collect::<String>();
        let analyse = |most_rows| Analysis::of(table.as_bytes(), "", &sweep, UnitSystem::Si, most_rows).unwrap();
        assert!(analyse(5001).files.is_empty());
        let analysis = analyse(5000);
        assert!(analysis.text.contains("5,001 rows"));
        let [digest, by_key] =
            [0, 1].map(|i| str::from_utf8(&analysis.files[i].1).unwrap().lines().collect::<Vec<_>>());
        assert_eq!(
            (digest.len(), digest[1], digest[1001]),
            (2001, "worst,4999,5000,fail,500,-300", "borderline,1999,2000,pass,200,0")
        );
        assert_eq!((by_key.len(), by_key[1]), (51, "vehicle.mass_kg,1,100,100,0,0,0,5.05,10,190"));
    }
}
