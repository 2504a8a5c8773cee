//! The charts of `design`: brake factor against friction, and pressure along the lining.

use crate::brake::Mechanism;
use crate::render::chart::{ALARM, DASHED, INK, Marker, Pen};
use crate::render::chart::{Axis, Figure, Panel, Rule, Series};
use crate::study::design::{WorkedBrake, Working};
use crate::units::{Dimension, UnitSystem, plain};

/// Each with its file's name. A chart with nothing to show is left out.
pub(crate) fn design_charts(name: &str, working: &Working, units: UnitSystem) -> Vec<(&'static str, Figure)> {
    let height = if working.brakes.len() > 1 { 280.0 } else { 460.0 };
    let figure =
        |subtitle: &str, panels| Figure { title: name.to_owned(), subtitle: subtitle.into(), panels, shared_x: false };
    let factors = working.brakes.iter().filter_map(|brake| brake_factor(brake, height)).collect();
    let pressures = working.brakes.iter().filter_map(|brake| pressure(brake, height, units)).collect();
    let charts = [
        ("brake-factor", figure("Brake factor against the lining's friction", factors)),
        ("lining-pressure", figure("Pressure along the lining", pressures)),
    ];
    charts.into_iter().filter(|(_, figure)| !figure.panels.is_empty()).collect()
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
        panel.horizontal_rules.push(Rule { label, at: unit.number_of(limit), pen: super::lining::limit_pen(None) });
    }
    (!profiles.is_empty()).then_some(panel)
}
