//! Builds a rotor's wall and hub, from its mass or from its drawing.

use std::f64::consts::{PI, TAU};

use super::mechanism::area;
use crate::brake::{Disc, Mechanism};
use crate::input::InputError;
use crate::material::Solid;
use crate::scenario::keys::{CoolingKeys, RotorKeys};
use crate::scenario::slot::Slot;
use crate::thermal::{Drawing, Fins, Piece, Slab, Vanes};
use crate::units::plain;

const WALL_THICKNESS: std::ops::RangeInclusive<f64> = 1e-4..=2.0;
/// Illustrative: how many vanes there are, their part of the way round, and their height over the disc's thickness.
const VANES: [f64; 3] = [36.0, 0.3, 0.4];
/// Illustrative: the fins' part of a drum's width.
const FINS: f64 = 0.4;

pub(super) struct Rotor {
    /// The metal under the linings, less any holes.
    pub wall: Slab,
    pub swept_area: f64,
    pub mass: f64,
    pub hub: Option<RotorHub>,
    pub vanes: Option<Vanes>,
    pub drawing: Option<Drawing>,
}

pub(super) struct RotorHub {
    pub mass: f64,
    pub conductance: f64,
    /// Where a drawing gives it.
    pub area: Option<f64>,
}

pub(super) fn rotor(
    keys: &mut RotorKeys,
    cooling: &mut CoolingKeys,
    mechanism: &Mechanism,
    solid: Solid,
) -> Result<Rotor, InputError> {
    let swept_area = area(&mut keys.swept_area, mechanism.swept_area())?;
    let rotor = match keys.thickness.optional() {
        Some(thickness) => drawn(keys, cooling, mechanism, Slab { area: swept_area, thickness, solid })?,
        None => weighed(keys, cooling, mechanism, swept_area, solid)?,
    };
    if !WALL_THICKNESS.contains(&rotor.wall.thickness) {
        let cause = format!("over the swept area, this makes a wall {} mm thick", plain(rotor.wall.thickness * 1e3, 3));
        let error = if rotor.drawing.is_some() { &keys.thickness } else { &keys.mass }.error(cause);
        return Err(error.fix("check it, and the brake's dimensions; the wall may be from 0.1 mm to 2 m"));
    }
    let mass = rotor.mass;
    Ok(Rotor { hub: rotor.hub.filter(|hub| hub.mass >= 1e-3 * mass), ..rotor })
}

/// All of the mass lies under the linings, but for what a `wall_thickness` leaves to the hub.
fn weighed(
    keys: &mut RotorKeys,
    cooling: &mut CoolingKeys,
    mechanism: &Mechanism,
    area: f64,
    solid: Solid,
) -> Result<Rotor, InputError> {
    let of_drawing = [&keys.vented, &keys.holes, &keys.hub_mass, &keys.fins];
    if let Some(slot) = of_drawing.into_iter().find(|slot| slot.is_given()) {
        return Err(slot.error("this belongs to a rotor that is given by its drawing").fix("add its thickness"));
    }
    let missing = |error: InputError| error.fix("add mass = \"7 kg\", or the drawing's thickness = \"25 mm\"");
    let mass = keys.mass.required().map_err(missing)?;
    let whole = mass / (solid.density * area);
    let wall = keys.wall_thickness.optional();
    if wall.is_some_and(|wall| wall > whole * 1.001) {
        let cause = format!("the rotor's whole mass makes a wall of only {} mm", plain(whole * 1e3, 3));
        let error = keys.wall_thickness.error(cause);
        return Err(error.fix("check the mass; for a disc, give the metal behind one face, which is half of it"));
    }
    let hub = wall.map(|wall| RotorHub {
        mass: mass * (1.0 - wall / whole),
        // A web half as thick as the wall and half as long as the radius: k·2πr·(t/2)/(r/2).
        conductance: keys.hub_conductance.or(TAU * solid.conductivity * wall),
        area: None,
    });
    let vanes = match (cooling.correlation.word(), mechanism) {
        (Some("vented-disc"), Mechanism::Disc(disc)) => Some(vanes(cooling, disc, None)?),
        _ => None,
    };
    let thickness = wall.filter(|wall| *wall <= 0.999 * whole).unwrap_or(whole);
    Ok(Rotor { wall: Slab { area, thickness, solid }, swept_area: area, mass, hub, vanes, drawing: None })
}

/// `given` has the swept area, and the drawing's thickness.
fn drawn(
    keys: &mut RotorKeys,
    cooling: &mut CoolingKeys,
    mechanism: &Mechanism,
    given: Slab,
) -> Result<Rotor, InputError> {
    if keys.wall_thickness.is_given() {
        return Err(keys.wall_thickness.error("this follows from the rotor's thickness").fix("keep one of the two"));
    }
    let Slab { area: swept_area, thickness, solid } = given;
    let (mut drawing, mut vanes, mut holes, mut plates) = (None, None, 0.0, 1.0);
    if let Mechanism::Disc(disc) = mechanism {
        let vented = keys.vented.flag() || cooling.correlation.word() == Some("vented-disc");
        vanes = vented.then(|| self::vanes(cooling, disc, Some(thickness))).transpose()?;
        (holes, plates) = (keys.holes.optional().unwrap_or(0.0), (disc.faces / 2.0).max(1.0));
        let radii = [disc.inner_radius.max(1e-6), disc.outer_radius];
        drawing = Some(Drawing::disc(radii, thickness, holes, vanes.as_ref()));
    }
    let mut drawing = drawing.map_or_else(|| drum(keys, mechanism, given), Ok)?;
    let ring = plates * solid.density * drawing.volume(false);
    let as_drawn = solid.density * drawing.volume(true);
    // Plates sit loose on splines.
    let usual = if matches!(mechanism, Mechanism::Disc(disc) if disc.pad_angle > 0.999 * TAU) { 0.0 } else { as_drawn };
    let mass = hub_mass(keys, ring, usual)?;
    let bulk = mass / as_drawn;
    drawing.annuli.retain(|annulus| annulus.piece != Piece::Hub || mass > 0.0);
    let hub = (mass > 0.0).then(|| RotorHub {
        mass,
        conductance: keys.hub_conductance.or(drawing.hub_conductance(solid.conductivity, bulk)),
        area: Some(drawing.hub_area * bulk.min(1.0)),
    });
    // The heat enters through the metal between the holes.
    let area = swept_area * (1.0 - holes);
    let wall = Slab { area, thickness: ring / (solid.density * area), solid };
    Ok(Rotor { wall, swept_area, mass: ring + mass, hub, vanes, drawing: Some(drawing) })
}

fn hub_mass(keys: &mut RotorKeys, ring: f64, usual: f64) -> Result<f64, InputError> {
    match keys.mass.optional() {
        None => Ok(keys.hub_mass.or(usual)),
        Some(_) if keys.hub_mass.is_given() => {
            Err(keys.hub_mass.error("this follows from the rotor's mass and thickness").fix("remove it, or the mass"))
        }
        Some(mass) if mass < 0.999 * ring => {
            let error = keys.mass.error(format!("as drawn, the rubbing ring alone has {} kg", plain(ring, 3)));
            Err(error.fix("remove the mass, or check the thickness, the diameters, `vented` and `holes`"))
        }
        Some(mass) => Ok((mass - ring).max(0.0)),
    }
}

fn drum(keys: &mut RotorKeys, mechanism: &Mechanism, given: Slab) -> Result<Drawing, InputError> {
    let (radius, outside) = (mechanism.radius(), mechanism.has_open_face());
    let (width, wall) = (given.area / (TAU * radius), given.thickness);
    let (vented, holes) = (keys.vented.flag(), keys.holes.is_given());
    if vented || holes {
        let slot = if vented { &keys.vented } else { &keys.holes };
        return Err(slot.error("this is for a disc").fix("remove it; a drum may have fins"));
    } else if outside && wall >= radius {
        return Err(keys.thickness.error("the wall reaches past the axis").fix("give the thickness of the rim"));
    }
    let fins = keys.fins.optional().map(|count| Fins {
        count,
        height: keys.fin_height.or(wall),
        thickness: keys.fin_thickness.or(FINS * width / count),
    });
    match fins {
        Some(_) if outside => Err(keys.fins.error("this drum's linings rub where its fins would be").fix("remove it")),
        Some(fins) if fins.count * fins.thickness >= width => {
            Err(keys.fins.error("the fins leave no gap between them").fix("check fins and fin_thickness"))
        }
        _ => Ok(Drawing::drum(radius, width, wall, outside, fins)),
    }
}

/// With the disc's `thickness`, their sizes have defaults.
fn vanes(keys: &mut CoolingKeys, disc: &Disc, thickness: Option<f64>) -> Result<Vanes, InputError> {
    let size = |slot: &mut Slot, usual: f64| if thickness.is_some() { Ok(slot.or(usual)) } else { slot.required() };
    let count = size(&mut keys.vanes, VANES[0])?;
    let vanes = Vanes {
        count,
        thickness: size(&mut keys.vane_thickness, VANES[1] * PI * (disc.inner_radius + disc.outer_radius) / count)?,
        height: size(&mut keys.vane_height, VANES[2] * thickness.unwrap_or(0.0))?,
        inner_diameter: 2.0 * disc.inner_radius,
        outer_diameter: 2.0 * disc.outer_radius,
    };
    if vanes.width_at(vanes.inner_diameter) <= 0.0 {
        let error = keys.vanes.error("the vanes leave no passage at the disc's inner diameter");
        return Err(error.fix("check vanes and vane_thickness"));
    } else if thickness.is_some_and(|thickness| vanes.height >= thickness) {
        let error = keys.vane_height.error("the gap leaves no plates");
        return Err(error.fix("make it less than the rotor's thickness, which is overall"));
    }
    Ok(vanes)
}
