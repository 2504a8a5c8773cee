//! The inputs that move the peak most, and the changes that would pass.

use super::text::{BOLD, badge, printable, table, warning, wrapped};
use crate::report::headline::reason;
use crate::report::sensitivity::{in_units, method, shown};
use crate::scenario::NumericInput;
use crate::study::remedy::Remedies;
use crate::study::sensitivity::Sensitivity;
use crate::units::{Dimension, Quantity, UnitSystem, kelvin, rounded};

const MOST_ROWS: usize = 15;

fn show(input: &NumericInput, number: f64, figures: usize, units: UnitSystem) -> String {
    let value = in_units(input, number, units);
    Quantity { number: rounded(value.number, figures), ..value }.to_string()
}

/// A curve is shown by its greatest value.
fn real(input: &NumericInput, number: f64, units: UnitSystem) -> String {
    if !input.is_factor {
        return show(input, number, 5, units);
    }
    let greatest = shown(&input.greatest(number), units);
    format!("up to {}", Quantity { number: rounded(greatest.number, 4), ..greatest })
}

pub(crate) fn sensitivity(name: &str, study: &Sensitivity, units: UnitSystem) -> String {
    let (base, rise) = (&study.base, Dimension::TemperatureRise);
    let mut text = format!("{BOLD}{}{BOLD:#}\n{}  {}", printable(name), badge(base), wrapped(&reason(base, units), 6));
    text += &format!("\n{}", wrapped(&format!("How the peak moves. {}", method(study, units)), 0));
    let mut rows = vec![("Input".to_owned(), ["Value", "Lowered", "Raised"].map(String::from).to_vec())];
    for effect in study.effects.iter().take(MOST_ROWS) {
        let [low, high] = [0, 1].map(|i| match effect.changes[i] {
            Some(change) => format!("{:+.1} {}", units.unit(rise).number_of(change), units.symbol(rise)),
            None if effect.trials[i].result.is_ok() => "ends early".into(),
            None => "invalid".into(),
        });
        rows.push((effect.input.key.clone(), vec![real(&effect.input, effect.input.start.number, units), low, high]));
    }
    text += &table(&rows);
    if study.effects.len() > MOST_ROWS {
        text += &format!("\n{} more inputs are in sensitivity.csv.\n", study.effects.len() - MOST_ROWS);
    }
    let stuck = study.effects.iter().filter(|effect| effect.trials.iter().all(|trial| trial.result.is_err()));
    let stuck: Vec<_> = stuck.map(|effect| effect.input.key.clone()).collect();
    for (keys, why) in [(&study.unmoved, "Not varied (zero, or a small count)"), (&stuck, "Cannot change alone")] {
        text.extend((!keys.is_empty()).then(|| wrapped(&format!("{why}: {}.", keys.join(", ")), 0)));
    }
    text.extend(base.warnings.iter().map(|each| warning(&each.message)));
    text
}

pub(crate) fn remedies(remedies: &Remedies, units: UnitSystem) -> String {
    let (lead, notes) = remedy_notes(remedies);
    let notes: String = notes.iter().map(|note| format!("\n{}", wrapped(note, 0))).collect();
    format!("\n{}{}{notes}", wrapped(&lead, 0), table(&remedy_rows(remedies, units)))
}

/// Each change with the peak that it leaves, and under it the keys to set.
pub(crate) fn remedy_rows(remedies: &Remedies, units: UnitSystem) -> Vec<(String, Vec<String>)> {
    let heading = ("Change".to_owned(), ["From", "To", "Peak"].map(String::from).to_vec());
    let mut rows = Vec::from_iter((!remedies.found.is_empty()).then_some(heading));
    for remedy in &remedies.found {
        let nearest_its_limit = remedy.summary.critical_axle().map_or(f64::NAN, |axle| axle.judged_c);
        let peak = units.show(kelvin(nearest_its_limit), Dimension::Temperature, 3);
        let mark = if remedy.risks_rear_lock { " *" } else { "" };
        rows.push((format!("{}{mark}", remedy.lever.title), vec![String::new(), String::new(), peak]));
        rows.extend(remedy.changes().map(|(input, number)| {
            let [from, to] = [input.start.number, number].map(|number| real(input, number, units));
            (format!("  {}", input.key), vec![from, to, String::new()])
        }));
    }
    rows
}

/// What comes before the table, and after it.
pub(crate) fn remedy_notes(remedies: &Remedies) -> (String, Vec<String>) {
    let lead = match remedies.found.first() {
        None => "No single change that was tried passes, within what the wheel and the duty allow.",
        Some(first) if first.summary.not_judged.is_empty() => "Any one of these changes passes:",
        Some(_) => "Any one of these changes meets all that could be judged:",
    };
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
    (lead.into(), lock.into_iter().chain(late).collect())
}
