//! The short tables that stand in for a `sweep.csv` that is too long for a spreadsheet.

use serde_json::json;

use super::table::columns;
use crate::render::text::grouped;
use crate::render::{Block, Column, Document, Media, Sheet, Value};
use crate::study::sweep::{Digest, Group};
use crate::study::{Outcome, Sweep};
use crate::units::Dimension::{Temperature, TemperatureRise};
use crate::units::UnitSystem;

/// The header takes one of them.
pub(super) const SPREADSHEET_ROWS: u64 = 1_048_576;

pub(super) fn add<'a>(document: &mut Document<'a>, sweep: &'a Sweep, digest: &Digest, units: UnitSystem) {
    let kept = digest.kept.iter().flat_map(|(kind, kept)| kept.iter().map(|record| (*kind, record.clone())));
    let (kinds, records): (Vec<_>, Vec<_>) = kept.unzip();
    let mut of_cases = columns(sweep, units);
    of_cases.insert(0, Column::by_row("kept_as", move |row| kinds[row].into()));
    document.add_to(Media::FILE, Block::Sheet(Sheet::new(["Digest", "sweep-digest"], of_cases, records)));

    let axes = &sweep.cases.axes;
    let end = |name, read: fn(&Group) -> Option<f64>| {
        let value = move |group: &Group| match axes[group.key].dimension() {
            Some(of) => read(group).map(|si| units.unit(of).number_of(si)).into(),
            None => Value::from(axes[group.key].label(group.index)),
        };
        Column::new(name, value).figures(10)
    };
    let count = |name, outcome: Outcome| {
        Column::new(name, move |group: &Group| Some(group.counts[outcome as usize] as f64)).figures(11)
    };
    let name = move |Group { key, .. }: &Group| {
        axes[*key].dimension().map_or(axes[*key].key.clone(), |of| units.column(&axes[*key].key, of))
    };
    let of_groups = vec![
        Column::new("key", name),
        end("from", |group| group.from),
        end("to", |group| group.to),
        count("passed", Outcome::Pass),
        count("failed", Outcome::Fail),
        count("unsolved", Outcome::NoResult),
        count("incomplete", Outcome::Incomplete),
        Column::quantity("mean_peak_lining", Temperature, units, Group::mean_peak),
        Column::quantity("highest_peak_lining", Temperature, units, |group: &Group| group.highest_peak),
        Column::quantity("least_margin", TemperatureRise, units, |group: &Group| group.least_margin),
    ];
    document.add_to(Media::FILE, Block::Sheet(Sheet::new(["By key", "sweep-by-key"], of_groups, digest.groups())));

    let rows = sweep.case_count() + 1;
    document.summary["digest"] = json!({ "rows": rows, "spreadsheet_rows": SPREADSHEET_ROWS });
    document.warn([format!(
        "sweep.csv has {} rows, and a spreadsheet shows only the first {}. Open sweep-digest.csv for the worst and the \
         borderline cases, and sweep-by-key.csv for a summary by each key.",
        grouped(rows),
        grouped(SPREADSHEET_ROWS)
    )]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::folder::Staging;
    use crate::render::Outputs;
    use crate::render::csv::Csv;
    use crate::study::sweep::{Overview, Room};

    #[test]
    fn a_sweep_past_the_limit_gets_a_digest() {
        let mut scenario = crate::Scenario::parse(include_str!("../../../scenarios/minimal.toml")).unwrap();
        scenario.set("sweep.vehicle.mass", "{ from = '1 kg', to = '5000 kg', count = 5000 }").unwrap();
        let sweep = Sweep::new(&scenario).unwrap();
        let room = |spreadsheet| Room { spreadsheet, records: 0, glimpses: 0, reasons: 4 };
        assert!(Overview::new(&sweep, room(5000)).digest.is_none());
        // The peak in °C is a tenth of the mass, against a limit of 200 °C.
        let overview = Overview::made_up(&sweep, room(4999), |case| (case + 1) as f64 / 10.0);

        let mut document = Document { names: &["sweep-digest.csv", "sweep-by-key.csv"], ..Document::default() };
        add(&mut document, &sweep, &overview.digest.unwrap(), UnitSystem::Si);
        let (folder, outputs) =
            (tempfile::tempdir().unwrap(), Outputs { endings: vec!["csv".into()], csv: Csv { semicolons: false } });
        let names = outputs.write(&document, Staging::new(folder.path(), document.names, &[]).unwrap()).unwrap().names;
        let [digest, by_key] = [0, 1].map(|i| std::fs::read_to_string(folder.path().join(names[i])).unwrap());
        let [digest, by_key] = [&digest, &by_key].map(|text| text.lines().collect::<Vec<_>>());
        assert!(digest.len() == 2001 && digest[1].starts_with("worst,4999,5000,fail,500,"), "{}", digest[1]);
        assert!(digest[1001].starts_with("borderline,1999,2000,pass,200,"), "{}", digest[1001]);
        assert_eq!((by_key.len(), by_key[1]), (51, "vehicle.mass_kg,1,100,100,0,0,0,5.05,10,190"));
    }
}
