//! The changes that would make a run pass.

use serde_json::{Value, json};

use super::inputs::{json_number, json_settings, show};
use crate::render::{Block, Cell, Document, Media};
use crate::study::remedy::{Remedies, Remedy};
use crate::units::{Dimension, UnitSystem, kelvin};

/// Each change with the peak that it leaves, and under it the keys to set.
pub(super) fn add(document: &mut Document<'_>, media: Media, remedies: &Remedies, units: UnitSystem) {
    document.add_to(media & Media::PAGE, Block::Heading("What would pass".into()));
    let mut add = |block| document.add_to(media, block);
    add(Block::Paragraph(String::from(match remedies.found.first() {
        None => "No single change that was tried passes, within what the wheel and the duty allow.",
        Some(first) if first.summary.not_judged.is_empty() => "Any one of these changes passes:",
        Some(_) => "Any one of these changes meets all that could be judged:",
    })));
    let mut rows = vec![Cell::row(["Change", "From", "To", "Peak"])];
    for remedy in &remedies.found {
        let nearest_its_limit = remedy.summary.critical_axle().map_or(f64::NAN, |axle| axle.judged_c);
        let peak = units.show(kelvin(nearest_its_limit), Dimension::Temperature, 3);
        let mark = if remedy.risks_rear_lock { " *" } else { "" };
        rows.push(Cell::labelled(format!("{}{mark}", remedy.lever.title), ["", "", &peak]));
        rows.extend(remedy.changes().map(|(input, number)| {
            let [from, to] = [input.start.number, number].map(|number| show(input, number, units));
            Cell::labelled(format!("  {}", input.key), [&from, &to, ""])
        }));
    }
    if !remedies.found.is_empty() {
        add(Block::Table(rows));
    }
    let lock = remedies.found.iter().any(|remedy| remedy.risks_rear_lock).then(|| {
        "* This brings the rear wheels nearer to locking, and the scenario cannot tell how near. Give vehicle.wheelbase, \
         vehicle.cg_height and each axle's load."
            .to_owned()
    });
    let (left, all) = (remedies.untried, remedies.untried + remedies.tried);
    let late = (left > 0).then(|| {
        format!(
            "The duty is long, so {left} of {all} changes were not tried. `brakesim sensitivity` takes longer over it."
        )
    });
    lock.into_iter().chain(late).for_each(|note| add(Block::Paragraph(note)));
}

pub(super) fn json(remedy: &Remedy) -> Value {
    let leader = remedy.changes().next().filter(|(input, _)| input.key == remedy.lever.key && !input.is_factor);
    json!({
        "title": remedy.lever.title,
        "changes": if remedy.lever.of_job { "job" } else { "brake" },
        "key": remedy.lever.key,
        "is_factor": leader.is_none(),
        "value": leader.map_or(remedy.factor(), |(input, number)| json_number(input, number)),
        "factor": remedy.factor(),
        "peak_lining_c": remedy.summary.peak_lining_c(),
        "judged_c": remedy.summary.judged_c(),
        "rear_lock_unchecked": remedy.risks_rear_lock,
        "settings": json_settings(&remedy.settings()),
    })
}
