//! The figures of a summary, for the terminal, the page, the workbook and `compare`.

use crate::render::text::{counted, grouped};
use crate::render::{Block, Cell, Document, Media};
use crate::simulate::{AxleSummary, Summary, Trend};
use crate::units::Dimension::{self, *};
use crate::units::{UnitSystem, kelvin, plain, rounded};

/// Of one brake. A figure that no axle has is left out.
pub(super) struct Figure {
    /// Its name in a workbook and in `compare`. Without one, it is not compared.
    pub stem: &'static str,
    label: &'static str,
    pub dimension: Dimension,
    /// SI.
    pub read: fn(&Summary, &AxleSummary) -> Option<f64>,
    /// From its number in the reader's units. With no text, it is in the workbook alone.
    show: Show,
}

type Show = fn(f64, &Summary, &AxleSummary) -> Option<String>;

const TENTHS: Show = |number, _, _| Some(format!("{number:.1}"));
const ROUGHLY: Show =
    |number, _, _| Some(if number < 100.0 { plain(number, 2) } else { grouped(rounded(number, 2) as u64) });
const DETAIL: Show = |_, _, _| None;
/// For a figure that is only words.
const WORDS: fn(&Summary, &AxleSummary) -> Option<f64> = |_, _| Some(f64::NAN);

const fn figure(
    [stem, label]: [&'static str; 2],
    dimension: Dimension,
    show: Show,
    read: fn(&Summary, &AxleSummary) -> Option<f64>,
) -> Figure {
    Figure { stem, label, dimension, read, show }
}

#[rustfmt::skip]
pub(super) const OF_AXLE: &[Figure] = &[
    figure(["brakes", "Brakes that share the heat"], Ratio, brakes, |_, it| Some(it.brakes.into())),
    figure(["peak_lining", "Lining surface, peak"], Temperature, TENTHS, |_, it| Some(kelvin(it.peak_lining_c))),
    figure(["peak_leading_shoe", "Leading shoe, peak"], Temperature, TENTHS, |_, it| Some(kelvin(it.leading_shoe?.peak_lining_c))),
    figure(["judged", ""], Temperature, DETAIL, |_, it| Some(kelvin(it.judged_c))),
    figure(["continuous_rating", "Continuous rating, not judged"], Temperature, TENTHS, |_, it| it.rating_c.map(kelvin)),
    figure(["limit", "Limit"], Temperature, TENTHS, |_, it| Some(kelvin(it.limit_c))),
    figure(["margin", "Margin"], TemperatureRise, |number, _, _| Some(format!("{number:+.1}")), |_, it| Some(it.margin_k)),
    figure(["", "First above the limit"], Ratio, first_above, WORDS),
    figure(["time_above_limit", "Time above the limit"], Time, time_above, |_, it| Some(it.time_above_limit_s)),
    figure(["peak_rotor_surface", "Rotor surface, peak"], Temperature, TENTHS, |_, it| Some(kelvin(it.peak_rotor_surface_c))),
    figure(["peak_rotor", "Rotor mean, peak"], Temperature, TENTHS, |_, it| Some(kelvin(it.peak_rotor_c))),
    figure(["final_rotor", ""], Temperature, DETAIL, |_, it| Some(kelvin(it.final_rotor_c))),
    figure(["peak_thermocouple", "Thermocouple, peak"], Temperature, TENTHS, |_, it| it.peak_thermocouple_c.map(kelvin)),
    figure(["peak_caliper", "Caliper, peak"], Temperature, TENTHS, |_, it| it.peak_caliper_c.map(kelvin)),
    figure(["peak_fluid", "Fluid, peak"], Temperature, TENTHS, |_, it| it.peak_fluid_c.map(kelvin)),
    figure(["estimated_stress", "Rotor surface stress, estimate"], Stress, ROUGHLY, |_, it| it.estimated_stress_pa),
    figure(["peak_stroke", ""], Length, DETAIL, |_, it| it.peak_stroke_m),
    figure(["energy", ""], Energy, DETAIL, |_, it| Some(it.energy_j)),
    figure(["lowest_friction", ""], Ratio, DETAIL, |_, it| Some(it.lowest_friction)),
    figure(["", "Friction code (SAE J866)"], Ratio, |_, _, it| Some(String::from_iter(it.friction_code)), WORDS),
    figure(["", "Friction lost (%)"], Ratio, fade, |_, it| Some(if it.fade_modelled { 100.0 * it.friction_lost } else { f64::NAN })),
    figure(["wear", "Wear"], Length, ROUGHLY, |_, it| it.life_cycles.map(|_| it.wear_mm / 1e3)),
    figure(["", "Wear, leading shoe"], Length, ROUGHLY, |_, it| Some(it.life_cycles.and(it.leading_shoe)?.wear_mm / 1e3)),
    figure(["life_cycles", "Lining life (cycles)"], Ratio, ROUGHLY, |_, it| it.life_cycles),
    figure(["", "Lining life"], Route, ROUGHLY, |all, it| Some(it.life_cycles.filter(|_| all.shaft_radius_m.is_none())? * all.distance_m)),
    figure(["", "Lining life (h)"], Ratio, ROUGHLY, |all, it| Some(all.shaft_radius_m.and(it.life_cycles)? * all.duration_s / 3600.0)),
    figure(["", "Temperatures"], Ratio, trend, WORDS),
    figure(["rotor_mass", "Rotor mass, from the drawing"], Mass, if_drawn, |_, it| Some(it.rotor_mass_kg)),
    figure(["hub_mass", "Its hub"], Mass, if_drawn, |_, it| Some(it.drawing?.hub_mass_kg)),
    figure(["wall", "Its wall behind a face"], Length, if_drawn, |_, it| Some(it.drawing?.wall_m)),
    figure(["cooling_area", "Its cooling area"], Area, if_drawn, |_, it| Some(it.drawing?.cooling_area_m2)),
    figure(["standing_convection", "Convection at rest"], HeatTransfer, if_drawn, |_, it| Some(it.drawing?.standing_convection_w_m2_k)),
    figure(["top_convection", "At top speed"], HeatTransfer, if_drawn, |_, it| Some(it.drawing?.top_convection_w_m2_k)),
];

fn brakes(count: f64, summary: &Summary, axle: &AxleSummary) -> Option<String> {
    let assumed = if axle.brakes_assumed { " (default)" } else { "" };
    (summary.shaft_radius_m.is_none() || count > 1.0).then(|| format!("{count}{assumed}"))
}

fn fade(lost: f64, _: &Summary, axle: &AxleSummary) -> Option<String> {
    Some(if axle.fade_modelled { format!("{lost:.1}") } else { "not modelled".into() })
}

fn if_drawn(number: f64, _: &Summary, axle: &AxleSummary) -> Option<String> {
    axle.drawing.map(|_| plain(number, 3))
}

fn first_above(_: f64, _: &Summary, axle: &AxleSummary) -> Option<String> {
    let time = || axle.first_above_limit_s.map(|time| format!("at {time:.0} s"));
    axle.first_above_limit_stop.map(|stop| format!("in stop {stop}")).or_else(time)
}

fn time_above(time: f64, _: &Summary, axle: &AxleSummary) -> Option<String> {
    axle.first_above_limit_s.map(|_| format!("{time:.1}"))
}

fn trend(_: f64, _: &Summary, axle: &AxleSummary) -> Option<String> {
    Some(String::from(match axle.trend {
        Trend::Settled => "settled",
        Trend::Climbing => "still climbing",
        Trend::PastPeak => "past their peak",
    }))
}

/// Of the whole cycle: each one's stem, dimension and SI value.
pub(super) fn totals(summary: &Summary) -> Vec<(&'static str, Dimension, f64)> {
    let (travel, radius) = summary.shaft_radius_m.filter(|_| !summary.travels).map_or((Distance, 1.0), |r| (Turns, r));
    vec![
        ("stops", Ratio, summary.stops as f64),
        ("duration", Time, summary.duration_s),
        ("distance", travel, summary.distance_m / radius),
        ("first_stop", travel, summary.first_stop_m / radius),
        ("longest_stop", travel, summary.longest_stop_m / radius),
    ]
}

/// Each brake's figures, the criteria and the totals, in those of `media` that show them.
pub(super) fn add(document: &mut Document<'_>, media: Media, summary: &Summary, units: UnitSystem) {
    let names = || summary.axles.iter().map(|axle| &axle.name);
    let (mut read, mut stored) = (vec![Cell::labelled("", names())], vec![Cell::labelled("For one brake", names())]);
    for &Figure { stem, label, dimension, read: value, show } in OF_AXLE {
        let cell = |axle: &AxleSummary| {
            let Some(si) = value(summary, axle) else { return Cell::default() };
            let marked = match stem {
                "judged" | "margin" | "time_above_limit" => axle.margin_k < 0.0,
                "peak_lining" | "peak_leading_shoe" => si > kelvin(axle.limit_c),
                _ => false,
            };
            let number = units.unit(dimension).number_of(si);
            let text = show(number, summary, axle).unwrap_or_default();
            Cell { text, number: number.is_finite().then(|| rounded(number, 7)), marked }
        };
        let cells: Vec<_> = summary.axles.iter().map(cell).collect();
        let label = units.label(label, dimension);
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            read.push(Cell::labelled(
                &label,
                cells.iter().map(|cell| if cell.text.is_empty() { "-".into() } else { cell.clone() }),
            ));
        }
        if cells.iter().any(|cell| !cell.text.is_empty() || cell.number.is_some()) {
            stored.push(Cell::labelled(
                if stem.is_empty() {
                    label.split_at_checked(1).map_or(String::new(), |(first, rest)| first.to_lowercase() + rest)
                } else {
                    units.heading(stem, dimension)
                },
                cells,
            ));
        }
    }
    let total = |(stem, of, si)| {
        Cell::labelled(units.heading(stem, of), [Cell::number(rounded(units.unit(of).number_of(si), 7), "")])
    };
    let of_cycle = [Cell::row(["For the cycle", " "])].into_iter().chain(totals(summary).into_iter().map(total));
    let (for_reading, for_storing) = (media & (Media::TERMINAL | Media::PAGE), media & Media::BOOK);
    document.add_to(for_reading, Block::Table(read));
    document.add_to(for_storing, Block::Table(stored));
    document.add_to(for_storing, Block::Table(of_cycle.collect()));
    document.add_to(media & (Media::PAGE | Media::BOOK), Block::Paragraph(in_words(summary, units)));
    if !summary.criteria.is_empty() || !summary.not_judged.is_empty() {
        document.add_to(media & Media::PAGE, Block::Heading("Criteria".into()));
        document.add_to(for_reading, Block::Table(criteria(summary, units)));
    }
    document.add_to(media & Media::TERMINAL, Block::Paragraph(in_words(summary, units)));
}

fn criteria(summary: &Summary, units: UnitSystem) -> Vec<Vec<Cell>> {
    let mut rows = vec![Cell::row(["Criterion", "value", "limit", "", "paragraph"])];
    for criterion in &summary.criteria {
        let (value, limit) = criterion.show(units);
        let outcome = Cell::from(if criterion.pass { "pass" } else { "FAIL" }).marked_if(!criterion.pass);
        let paragraph = criterion.paragraph.as_deref().unwrap_or("");
        rows.push(Cell::labelled(&criterion.name, [value.into(), limit.into(), outcome, paragraph.into()]));
    }
    let open = ["".into(), "".into(), Cell::from("NOT JUDGED").marked_if(true)];
    rows.extend(summary.not_judged.iter().map(|name| Cell::labelled(name, open.clone())));
    if summary.criteria.iter().all(|criterion| criterion.paragraph.is_none()) {
        rows.iter_mut().for_each(|row| row.truncate(4));
    }
    rows
}

fn in_words(summary: &Summary, units: UnitSystem) -> String {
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
