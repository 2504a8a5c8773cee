//! Draws each rotor that was given by its drawing, as half of its section.

use crate::render::chart::{Axis, Colour, DASHED, Figure, GREY, INK, PAPER, Panel, Patches, Pen, Rule, blend};
use crate::simulate::BrakeModel;
use crate::thermal::{Drawing, Piece};
use crate::units::{Dimension, UnitSystem};

const MOST_PANELS: usize = 6;

pub(super) fn figure(name: &str, brakes: &[BrakeModel], units: UnitSystem) -> Option<Figure> {
    let drawn = || brakes.iter().filter_map(|brake| Some((brake, brake.drawing.as_ref()?))).take(MOST_PANELS);
    let annuli = || drawn().flat_map(|(_, drawing)| &drawing.annuli);
    let radius = annuli().map(|annulus| annulus.radii[1]).reduce(f64::max)?;
    let (low, high) = annuli().fold((0.0, 0.0), |(low, high), it| (it.along[0].min(low), it.along[1].max(high)));
    // One size for all panels gives them one scale.
    let panels = drawn().map(|(brake, drawing)| panel(brake, drawing, [radius, low, high], units)).collect();
    let subtitle = "The hub has a typical shape, whatever its mass. Holes are weighed and not drawn.".into();
    Some(Figure { title: format!("{name}: half of each rotor's section, to scale"), subtitle, panels, shared_x: false })
}

fn panel(brake: &BrakeModel, drawing: &Drawing, size: [f64; 3], units: UnitSystem) -> Panel {
    let (unit, symbol) = (units.unit(Dimension::Length), units.symbol(Dimension::Length));
    let [radius, low, high] = size.map(|length| unit.number_of(length));
    let label = format!("{}, {}: radius", brake.name, units.show(brake.rotor_mass, Dimension::Mass, 3));
    let mut panel = Panel::new(
        Axis::new(&label, symbol).including([0.0, 1.03 * radius]),
        Axis::new("Axial", symbol).including([low - 0.02 * radius, high + 0.02 * radius]),
        (1500.0 * (high - low) / radius + 60.0).clamp(150.0, 720.0),
    );
    let wall = Pen::nth(0).colour;
    let pieces: [(_, _, Colour); 4] = [
        (Piece::Wall, "Under the linings", wall),
        (Piece::Vanes, "Vanes", blend(PAPER, wall, 0.35)),
        (Piece::Fins, "Fins", blend(PAPER, wall, 0.55)),
        (Piece::Hub, "Hub", blend(PAPER, GREY, 0.6)),
    ];
    for (piece, label, colour) in pieces {
        let annuli = drawing.annuli.iter().filter(|annulus| annulus.piece == piece);
        let corners = annuli.map(|it| [0, 1].map(|i| (unit.number_of(it.radii[i]), unit.number_of(it.along[i]))));
        let corners: Vec<_> = corners.collect();
        panel.patches.extend((!corners.is_empty()).then(|| Patches { label: label.into(), colour, corners }));
    }
    panel.vertical_rules.push(Rule {
        label: "Axis".into(),
        at: 0.0,
        pen: Pen { colour: INK, width: 2.0, dash: DASHED },
    });
    panel
}
