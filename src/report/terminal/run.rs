//! One simulation, with the answer first.

use super::text::{BOLD, badge, counted, grouped, printable, table, warning, wrapped};
use crate::report::headline;
use crate::simulate::{AxleSummary, Summary, Trend};
use crate::units::Dimension::{self, *};
use crate::units::{UnitSystem, kelvin, plain, rounded};

pub(crate) fn run(name: &str, summary: &Summary, units: UnitSystem) -> String {
    let mut text = check_line(name, summary, units);
    text += &table(&axle_rows(summary, units));
    if !summary.criteria.is_empty() || !summary.not_judged.is_empty() {
        text += &table(&criterion_rows(summary, units));
    }
    text += &format!("\n{}", wrapped(&totals(summary, units), 0));
    if !summary.warnings.is_empty() {
        text.push('\n');
    }
    text.extend(summary.warnings.iter().map(|each| warning(&each.message)));
    text
}

pub(crate) fn check_line(name: &str, summary: &Summary, units: UnitSystem) -> String {
    format!(
        "{}  {BOLD}{}{BOLD:#}\n      {}",
        badge(summary),
        printable(name),
        wrapped(&headline::reason(summary, units), 6)
    )
}

pub(crate) fn axle_rows(summary: &Summary, units: UnitSystem) -> Vec<(String, Vec<String>)> {
    let mut rows = Vec::new();
    // A row that no axle has is left out.
    let mut row = |label: String, cell: &dyn Fn(&AxleSummary) -> Option<String>| {
        if summary.axles.iter().any(|axle| cell(axle).is_some()) {
            rows.push((label, summary.axles.iter().map(|axle| cell(axle).unwrap_or_else(|| "-".into())).collect()));
        }
    };
    let label = |name: &str, dimension: Dimension| format!("{name} ({})", units.symbol(dimension));
    let number = |si: f64, dimension| units.unit(dimension).number_of(si);
    let degrees = |celsius: f64| Some(format!("{:.1}", number(kelvin(celsius), Temperature)));
    let whole = |value: f64| if value < 100.0 { plain(value, 2) } else { grouped(rounded(value, 2) as u64) };

    row(String::new(), &|axle| Some(axle.name.clone()));
    row("Brakes that share the heat".into(), &|axle| {
        let assumed = if axle.brakes_assumed { " (default)" } else { "" };
        (summary.shaft_radius_m.is_none() || axle.brakes > 1).then(|| format!("{}{assumed}", axle.brakes))
    });
    row(label("Lining surface, peak", Temperature), &|axle| degrees(axle.peak_lining_c));
    row(label("Leading shoe, peak", Temperature), &|axle| degrees(axle.leading_shoe?.peak_lining_c));
    row(label("Continuous rating, not judged", Temperature), &|axle| degrees(axle.rating_c?));
    row(label("Limit", Temperature), &|axle| degrees(axle.limit_c));
    row(label("Margin", TemperatureRise), &|axle| Some(format!("{:+.1}", number(axle.margin_k, TemperatureRise))));
    row("First above the limit".into(), &|axle| match axle.first_above_limit_stop {
        Some(stop) => Some(format!("in stop {stop}")),
        None => axle.first_above_limit_s.map(|time| format!("at {time:.0} s")),
    });
    row(label("Time above the limit", Time), &|axle| {
        axle.first_above_limit_s.map(|_| format!("{:.1}", axle.time_above_limit_s))
    });
    row(label("Rotor surface, peak", Temperature), &|axle| degrees(axle.peak_rotor_surface_c));
    row(label("Rotor mean, peak", Temperature), &|axle| degrees(axle.peak_rotor_c));
    row(label("Thermocouple, peak", Temperature), &|axle| degrees(axle.peak_thermocouple_c?));
    row(label("Caliper, peak", Temperature), &|axle| degrees(axle.peak_caliper_c?));
    row(label("Fluid, peak", Temperature), &|axle| degrees(axle.peak_fluid_c?));
    row(label("Rotor surface stress, estimate", Stress), &|axle| {
        axle.estimated_stress_pa.map(|stress| plain(number(stress, Stress), 2))
    });
    row("Friction code (SAE J866)".into(), &|axle| Some(String::from_iter(axle.friction_code)));
    row("Friction lost (%)".into(), &|axle| Some(format!("{:.1}", 100.0 * axle.friction_lost)));
    row(label("Wear", Length), &|axle| axle.life_cycles.map(|_| plain(number(axle.wear_mm / 1e3, Length), 2)));
    row(label("Wear, leading shoe", Length), &|axle| {
        axle.life_cycles.and(axle.leading_shoe).map(|shoe| plain(number(shoe.wear_mm / 1e3, Length), 2))
    });
    row("Lining life (cycles)".into(), &|axle| axle.life_cycles.map(whole));
    row(label("Lining life", Route), &|axle| {
        axle.life_cycles
            .filter(|_| summary.shaft_radius_m.is_none())
            .map(|cycles| whole(number(cycles * summary.distance_m, Route)))
    });
    row("Lining life (h)".into(), &|axle| {
        summary.shaft_radius_m.and(axle.life_cycles).map(|cycles| whole(cycles * summary.duration_s / 3600.0))
    });
    row("Temperatures".into(), &|axle| {
        Some(String::from(match axle.trend {
            Trend::Settled => "settled",
            Trend::Climbing => "still climbing",
            Trend::PastPeak => "past their peak",
        }))
    });
    rows
}

pub(crate) fn criterion_rows(summary: &Summary, units: UnitSystem) -> Vec<(String, Vec<String>)> {
    let cited = summary.criteria.iter().any(|criterion| criterion.paragraph.is_some());
    let row = |name: &str, cells: [&str; 4]| {
        (name.to_owned(), cells[..3 + usize::from(cited)].iter().map(|&cell| cell.to_owned()).collect())
    };
    let mut rows = vec![row("Criterion", ["value", "limit", "", "paragraph"])];
    for criterion in &summary.criteria {
        let ((value, limit), outcome) = (criterion.show(units), if criterion.pass { "pass" } else { "FAIL" });
        rows.push(row(&criterion.name, [&value, &limit, outcome, criterion.paragraph.as_deref().unwrap_or("")]));
    }
    rows.extend(summary.not_judged.iter().map(|name| row(name, ["", "", "NOT JUDGED", ""])));
    rows
}

pub(crate) fn totals(summary: &Summary, units: UnitSystem) -> String {
    let distance = |metres: f64| match summary.shaft_radius_m.filter(|_| !summary.travels) {
        Some(radius) => units.show(metres / radius, Turns, 3),
        None => units.show(metres, if metres < 2000.0 { Distance } else { Route }, 3),
    };
    let duration = match summary.duration_s {
        seconds @ ..120.0 => format!("{} s", plain(seconds, 3)),
        seconds @ ..10_800.0 => format!("{} min", plain(seconds / 60.0, 3)),
        seconds => format!("{} h", plain(seconds / 3600.0, 3)),
    };
    let mut text = format!(
        "{} in {duration} and {}.",
        counted(summary.stops, if summary.counts_applications { "brake application" } else { "stop" }),
        distance(summary.distance_m)
    );
    let speed = |speed: f64| match summary.shaft_radius_m {
        Some(radius) => units.show(speed / radius, AngularSpeed, 3),
        None => units.show(speed, Speed, 3),
    };
    match summary.like_stops {
        _ if summary.counts_applications => {
            text += &format!(" The longest lasts for {}.", distance(summary.longest_stop_m))
        }
        Some(set) => {
            let (first, longest) = (distance(set.first_m), distance(set.longest_m));
            let which = match (set.stops, summary.stops) {
                (like, all) if like == all => String::new(),
                (1, _) => " of the first".into(),
                (like, _) => format!(
                    " of the {like} like stops from {} to {}",
                    speed(set.start_speed_m_s),
                    speed(set.end_speed_m_s)
                ),
            };
            text += &match set.stops {
                1 => format!(" Stopping distance{which}: {first}."),
                _ => format!(" Stopping distance{which}: {first} first, {longest} at worst."),
            };
        }
        None => {}
    }
    text.extend(summary.final_charge.map(|charge| format!(" The battery ends {:.0} % full.", 100.0 * charge)));
    if summary.auxiliary_share >= 0.005 {
        let battery = if summary.endless_battery { ", with a battery that never fills" } else { "" };
        text +=
            &format!(" Engine, retarder or motor do {:.0} % of the braking{battery}.", 100.0 * summary.auxiliary_share);
    }
    if summary.lumped {
        text += " The lumped model does not see the rubbing surface, which runs hotter than this.";
    } else if summary.margin_k() < 0.0 && summary.axles.iter().all(|axle| axle.peak_rotor_c < axle.limit_c) {
        text += " The hand formula E/(mc) sees only the rotor's mean, which stays under the limit; the rubbing surface does not.";
    }
    if summary.axles.iter().all(|axle| axle.life_cycles.is_none() && axle.energy_j > 0.0) {
        text += " For wear and life, give the lining a wear_rate.";
    }
    text
}
