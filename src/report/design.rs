//! `design`: its working, as names, values and equations.

use serde_json::{Value, json};

use super::limits::limit_pen;
use super::stamp::versioned;
use crate::brake::Mechanism;
use crate::render::chart::{ALARM, Axis, DASHED, Figure, INK, Marker, Panel, Pen, Rule, Series};
use crate::render::{Block, Cell, Document};
use crate::study::design::{Entry, Line, WorkedBrake, Working};
use crate::units::{Dimension, UnitSystem, plain};

const NAMES: &[&str] =
    &["brake-factor.png", "brake-factor.svg", "lining-pressure.png", "lining-pressure.svg", "design.json"];

pub(crate) fn document<'a>(name: &str, working: &Working, units: UnitSystem) -> Document<'a> {
    let mut document = Document { names: NAMES, summary: summary(name, working), ..Document::default() };
    document.heading(name);
    for section in &working.sections {
        let known = |line: &Line| Some(Cell::row([&line.label, &value(&line.entry, units)?, line.equation]));
        let rows: Vec<_> = section.lines.iter().filter_map(known).collect();
        if !rows.is_empty() {
            document.heading(&section.title);
            document.add(Block::Facts(rows));
        }
    }
    document.warn(&working.warnings);

    let height = if working.brakes.len() > 1 { 280.0 } else { 460.0 };
    let factors: Vec<_> = working.brakes.iter().filter_map(|brake| brake_factor(brake, height)).collect();
    let pressures = working.brakes.iter().filter_map(|brake| pressure(brake, height, units)).collect();
    for (stem, subtitle, panels) in [
        ("brake-factor", "Brake factor against the lining's friction", factors),
        ("lining-pressure", "Pressure along the lining", pressures),
    ] {
        let figure = Figure { title: name.into(), subtitle: subtitle.into(), panels, shared_x: false };
        (!figure.panels.is_empty()).then(|| document.add(Block::Figure(stem, figure)));
    }
    document
}

fn value(entry: &Entry, units: UnitSystem) -> Option<String> {
    // A brake's areas are small, and its energies and powers large.
    let scaled = |si: f64, size: f64, symbol: &str| format!("{} {symbol}", plain(si / size, 4));
    Some(match (entry, units) {
        (Entry::Number(si, Dimension::Area), UnitSystem::Si) => scaled((*si)?, 1e-4, "cm²"),
        (Entry::Number(si, Dimension::Area), UnitSystem::Us) => scaled((*si)?, 0.0254 * 0.0254, "in²"),
        (Entry::Number(si, Dimension::Energy), UnitSystem::Si) => scaled((*si)?, 1e3, "kJ"),
        (Entry::Number(si, Dimension::Power), UnitSystem::Si) => scaled((*si)?, 1e3, "kW"),
        (Entry::Number(si, dimension), _) => units.show((*si)?, *dimension, 4),
        (Entry::Flag(flag), _) => if *flag { "yes" } else { "no" }.into(),
        (Entry::Text(text), _) => text.as_ref()?.to_string(),
    })
}

/// What could not be worked out is null.
fn summary(name: &str, working: &Working) -> Value {
    let mut value = versioned(json!({ "name": name }));
    for section in &working.sections {
        let table = match &section.axle {
            Some(axle) => &mut value["axles"][&**axle],
            None => &mut value,
        };
        for line in &section.lines {
            table[line.key] = match &line.entry {
                Entry::Number(number, _) => json!(number),
                Entry::Flag(flag) => json!(flag),
                Entry::Text(text) => json!(text),
            };
        }
    }
    value["warnings"] = json!(working.warnings);
    value
}

fn labelled(worked: &WorkedBrake, name: &str) -> String {
    worked.axle.as_ref().map_or_else(|| name.to_owned(), |axle| format!("{name}, {axle}"))
}

fn brake_factor(worked: &WorkedBrake, height: f64) -> Option<Panel> {
    let (mechanism, friction) = (worked.brake.mechanism, worked.brake.friction);
    if mechanism.locks_at(0.0) {
        return None;
    }
    // A locking point far past any lining would squeeze the useful part.
    let locking = mechanism.locking_friction().filter(|locking| *locking <= friction.max(1.6));
    let end = match locking {
        Some(locking) if friction < locking => (0.9 * locking).max(friction),
        Some(locking) => 0.9 * locking,
        None => friction.max(0.8),
    };
    let x = Axis::new("Friction μ", "").including([0.0, friction].into_iter().chain(locking.map(|at| at * 1.03)));
    let mut panel = Panel::new(x, Axis::new(&labelled(worked, "Brake factor"), "").including([0.0]), height);
    let point = |friction: f64| (friction, mechanism.brake_factor(friction));
    panel.series.push(Series::line("", Pen::nth(0), (1..=300).map(|i| point(end * f64::from(i) / 300.0))));
    let rule = |label: &str, at: f64, colour| Rule {
        label: format!("{label} μ = {}", plain(at, 3)),
        at,
        pen: Pen { colour, width: 1.7, dash: DASHED },
    };
    panel.vertical_rules.extend(locking.map(|at| rule("Locks at", at, ALARM)));
    if mechanism.locks_at(friction) {
        panel.vertical_rules.push(rule("This lining:", friction, INK));
    } else {
        panel.series.push(Series::markers("This lining", Marker::Ring, INK, vec![point(friction)]));
    }
    Some(panel)
}

fn pressure(worked: &WorkedBrake, height: f64, units: UnitSystem) -> Option<Panel> {
    let (mechanism, friction) = (worked.brake.mechanism, worked.brake.friction);
    let profiles = mechanism.force_per_torque(friction).map(|_| mechanism.pressure_profiles(friction))?;
    let (along, dimension) = match mechanism {
        Mechanism::Shoes(shoes) if shoes.block_correction.is_some() => {
            ("Angle, with the block's middle at 90", Dimension::Angle)
        }
        Mechanism::Shoes(_) => ("Angle from the pivot line", Dimension::Angle),
        Mechanism::Band(_) => ("Angle from the tight end", Dimension::Angle),
        Mechanism::Disc(_) | Mechanism::Cone(_) => ("Radius", Dimension::Length),
    };
    let (place, unit) = (units.unit(dimension), units.unit(Dimension::Pressure));
    let (peak, symbol) = match worked.peak_pressure {
        Some(peak) => (unit.number_of(peak), units.symbol(Dimension::Pressure)),
        None => (100.0, "% of peak"),
    };
    let y = Axis::new(&labelled(worked, "Pressure"), symbol).including([0.0]);
    let mut panel = Panel::new(Axis::new(along, units.symbol(dimension)), y, height);
    for (index, profile) in profiles.iter().enumerate() {
        let points = profile.points.iter().map(|(at, part)| (place.number_of(*at), part * peak));
        panel.series.push(Series::line(if profiles.len() > 1 { profile.name } else { "" }, Pen::nth(index), points));
    }
    if let Some(limit) = worked.peak_pressure.and(worked.brake.limits.pressure) {
        let label = format!("Limit {}", units.show(limit, Dimension::Pressure, 4));
        panel.horizontal_rules.push(Rule { label, at: unit.number_of(limit), pen: limit_pen(None) });
    }
    (!profiles.is_empty()).then_some(panel)
}
