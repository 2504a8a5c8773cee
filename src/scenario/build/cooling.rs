//! Builds a rotor's cooling from a coefficient, a correlation, a measured time constant or a flow of oil.

use std::f64::consts::PI;

use super::context::{Context, density_of_air};
use super::rotor::Rotor;
use crate::brake::Mechanism;
use crate::input::InputError;
use crate::scenario::keys::{CoolingKeys, EnvironmentKeys};
use crate::scenario::slot::Slot;
use crate::thermal::{Cooling, Film, Hub, Installation, in_oil};
use crate::units::{Curve, Dimension, plain};

/// The air speeds at which a correlation is evaluated, in m/s.
const KNOTS: [f64; 7] = [0.0, 2.0, 6.0, 14.0, 28.0, 55.0, 110.0];
/// Of the oil in a lining's grooves, in W/(m²·K). Illustrative.
const OIL_FILM: f64 = 500.0;
/// Few solid discs are thicker than this part of their diameter, even with their hats counted in.
const THICKEST_SOLID: f64 = 0.075;

/// How fast the air moves over the rotor, while the simulated speed is ω·`wheel_radius`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Airflow {
    pub wheel_radius: f64,
    /// The air moves at ω times this, unless its speed is fixed.
    pub air_radius: f64,
    pub fixed_speed: Option<f64>,
    pub mount: Mount,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Mount {
    Axle,
    Machine,
    Dynamometer,
}

impl Airflow {
    /// Puts a key's curve over the simulated speed.
    fn follow(&self, curve: Curve, slot: &mut Slot) -> Result<Curve, InputError> {
        match (self.fixed_speed, slot.runs_over() == Some(Dimension::AngularSpeed)) {
            (Some(_), true) => Err(slot
                .error("the cooling air does not follow the shaft here")
                .fix("give one value, or a curve over air speed")),
            (Some(speed), false) => Ok(Curve::constant(curve.at(speed))),
            (None, true) => Ok(curve.stretched(self.wheel_radius)),
            (None, false) => Ok(curve.stretched(self.wheel_radius / self.air_radius)),
        }
    }
}

/// What is to be cooled.
#[derive(Clone, Copy)]
pub(super) struct Cooled<'a> {
    pub mechanism: &'a Mechanism,
    pub rotor: &'a Rotor,
    pub lining_area: f64,
    /// Of all that cools with the rotor, in J/K.
    pub capacity: f64,
}

impl Cooled<'_> {
    fn open_face(&self) -> f64 {
        if self.mechanism.has_open_face() { (self.rotor.swept_area - self.lining_area).max(0.0) } else { 0.0 }
    }

    /// With its hub, and without vanes or fins.
    fn outside_area(&self) -> f64 {
        let (Self { mechanism, rotor, .. }, swept) = (self, self.rotor.swept_area);
        // The faces inside a pack of plates meet no air.
        let ends = swept / mechanism.faces() * mechanism.faces().min(2.0);
        let Some(drawing) = &rotor.drawing else {
            // Of a drum: the outside of the ring, and one side of the web.
            return if mechanism.is_flat() { ends } else { swept + PI * mechanism.radius().powi(2) };
        };
        // The bores of any holes make up for the face that they take.
        let faces = if mechanism.is_flat() && self.open_face() < 1e-9 * swept { ends } else { self.open_face() };
        let rims = drawing.back_area * (mechanism.faces() / 2.0).max(1.0);
        faces + rims + rotor.hub.as_ref().and_then(|hub| hub.area).unwrap_or(0.0)
    }
}

pub(super) fn cooling(
    (keys, environment): (&mut CoolingKeys, &mut EnvironmentKeys),
    cooled: Cooled<'_>,
    airflow: Airflow,
    context: &mut Context<'_>,
) -> Result<(Cooling, Option<Hub>), InputError> {
    let (rotor, solid) = (cooled.rotor, cooled.rotor.wall.solid);
    let mut cooling = match keys.oil_flow.optional() {
        Some(flow) => oil(keys, flow, rotor.swept_area, airflow, context)?,
        None => air((keys, environment), cooled, airflow, context)?,
    };
    let hub = rotor.hub.as_ref().map(|hub| {
        let outside = cooling.area - cooling.enclosed_area;
        let part = hub.area.map_or(hub.mass / rotor.mass, |area| area / cooled.outside_area());
        let area = if keys.oil_flow.is_given() { 0.0 } else { keys.hub_area.or(outside * part) };
        if area > outside {
            let error = keys.hub_area.error("this is more than the whole rotor's area");
            return Err(error.fix("it is a part of cooling.area"));
        }
        cooling.area -= area;
        Ok(Hub { capacity: hub.mass * solid.specific_heat, conductance: hub.conductance, area })
    });
    let hub = hub.transpose()?;
    Ok((cooling, hub))
}

fn one_of(sources: [&Slot; 3]) -> Result<(), InputError> {
    let mut given = sources.into_iter().filter(|slot| slot.is_given());
    match (given.next(), given.next()) {
        (Some(first), Some(second)) => {
            Err(second.error(format!("this does not go with {}", first.site.path)).fix("keep one of the two"))
        }
        _ => Ok(()),
    }
}

/// The oil runs through the grooves, and so cools the rubbing faces themselves. It takes the air's place.
fn oil(
    keys: &mut CoolingKeys,
    flow: f64,
    area: f64,
    airflow: Airflow,
    context: &mut Context<'_>,
) -> Result<Cooling, InputError> {
    one_of([&keys.oil_flow, &keys.correlation, &keys.time_constant])?;
    if airflow.mount == Mount::Axle {
        let error = keys.oil_flow.error("only a machine's brake or clutch can run in oil");
        return Err(error.fix("describe this brake as a [machine] with a rolling_radius"));
    }
    context.air_temperature = keys.oil_temperature.required()?;
    let film = keys.coefficient.curve_or(Dimension::Speed, || Curve::constant(OIL_FILM));
    let film = Airflow { fixed_speed: None, ..airflow }.follow(film, &mut keys.coefficient)?;
    let coefficient = Curve::new(film.points().map(|(speed, film)| (speed, in_oil(flow, film, area))));
    Ok(Cooling { area, enclosed_area: 0.0, open_face: area, coefficient, buoyancy: 0.0, emissivity: 0.0 })
}

fn air(
    (keys, environment): (&mut CoolingKeys, &mut EnvironmentKeys),
    cooled: Cooled<'_>,
    airflow: Airflow,
    context: &mut Context<'_>,
) -> Result<Cooling, InputError> {
    one_of([&keys.coefficient, &keys.correlation, &keys.time_constant])?;
    let Cooled { mechanism, rotor, .. } = cooled;
    let fins = rotor.drawing.as_ref().map_or(0.0, |drawing| drawing.fin_area(rotor.wall.solid.conductivity));
    let (outside, enclosed_area) =
        (keys.area.or(cooled.outside_area()), rotor.vanes.map_or(fins, |vanes| vanes.area()));
    let (area, mut buoyancy, mut airflow) = (outside + enclosed_area, 0.0, airflow);
    let by_law = rotor.drawing.is_some() || keys.correlation.is_given() || keys.installation.is_given();
    let by_law = by_law && !keys.coefficient.is_given() && !keys.time_constant.is_given();
    let mut coefficient = if let Some(times) = keys.time_constant.curve() {
        if area < 1e-9 {
            return Err(keys.area.error("a rotor with no area cannot cool").fix("remove this, or the time_constant"));
        }
        let curve = Curve::new(times.points().map(|(speed, time)| (speed, cooled.capacity / (time * area))));
        airflow.follow(curve, &mut keys.time_constant)?
    } else if by_law {
        check_correlation(&mut keys.correlation, cooled)?;
        let installation = installation(keys, rotor, &mut airflow);
        let film = Film::new(context.air_temperature, density_of_air(environment, context), mechanism);
        buoyancy = film.buoyancy();
        correlated(film, installation, rotor, [outside, enclosed_area], airflow)
    } else {
        let usual = if mechanism.is_flat() { [10.0, 42.0, 85.0] } else { [9.0, 35.0, 65.0] };
        let speeds = [0.0, 50.0 / 3.6, 130.0 / 3.6];
        let curve = keys.coefficient.curve_or(Dimension::Speed, || Curve::new(speeds.into_iter().zip(usual)));
        airflow.follow(curve, &mut keys.coefficient)?
    };
    if airflow.mount == Mount::Dynamometer {
        doubt_dynamometer(keys, cooled, airflow, &coefficient, &mut context.notes);
    }
    if keys.duct_factor.is_given() || by_law {
        // A shield hinders rising air too, and a duct does not help it.
        let factor = keys.duct_factor.or(1.0);
        (coefficient, buoyancy) = (coefficient.scaled(factor), buoyancy * factor.min(1.0));
    }
    // A measured time constant has the radiation in it already.
    let emissivity = keys.emissivity.or(if keys.time_constant.is_given() { 0.0 } else { 0.55 });
    Ok(Cooling { area, enclosed_area, open_face: cooled.open_face(), coefficient, buoyancy, emissivity })
}

fn check_correlation(slot: &mut Slot, Cooled { mechanism, rotor, .. }: Cooled<'_>) -> Result<(), InputError> {
    match (slot.word(), mechanism, rotor.vanes) {
        (None, ..)
        | (Some("vented-disc"), Mechanism::Disc(_), _)
        | (Some("solid-disc"), Mechanism::Disc(_), None)
        | (Some("drum"), Mechanism::Shoes(_) | Mechanism::Band(_), _) => Ok(()),
        _ => Err(slot
            .error("this correlation is for another kind of brake")
            .fix("use solid-disc or vented-disc for a disc or plate, and drum for a drum, block or band")),
    }
}

/// A dynamometer's fan follows the road speed, unless the air's is fixed.
fn installation(keys: &mut CoolingKeys, rotor: &Rotor, airflow: &mut Airflow) -> Installation {
    let usual = match (&rotor.drawing, airflow.mount) {
        (Some(_), Mount::Dynamometer) => "dynamometer",
        (Some(_), Mount::Axle) => "wheel",
        _ => "open",
    };
    match keys.installation.word_or(usual) {
        "wheel" => Installation::WHEEL,
        "ducted" => Installation::DUCTED,
        "dynamometer" if airflow.mount != Mount::Axle => {
            (airflow.mount, airflow.air_radius) = (Mount::Dynamometer, airflow.wheel_radius);
            Installation::OPEN
        }
        _ => Installation::OPEN,
    }
}

/// The mean coefficient of the outside and of the vanes or fins, over the simulated speed.
fn correlated(film: Film, installation: Installation, rotor: &Rotor, areas: [f64; 2], airflow: Airflow) -> Curve {
    let outside = |speed: f64| film.outside(installation, airflow.fixed_speed.unwrap_or(speed));
    if let (Some(speed), None) = (airflow.fixed_speed, rotor.vanes) {
        return Curve::constant(outside(speed));
    }
    Curve::new(KNOTS.map(|speed| {
        let (angular_speed, outside) = (speed / airflow.air_radius, outside(speed));
        let mean = rotor.vanes.map_or(outside, |vanes| {
            let between = film.between(&vanes, installation.vanes * angular_speed);
            (outside * areas[0] + between * areas[1]) / (areas[0] + areas[1])
        });
        (angular_speed * airflow.wheel_radius, mean)
    }))
}

fn doubt_dynamometer(keys: &mut CoolingKeys, cooled: Cooled<'_>, air: Airflow, law: &Curve, notes: &mut Vec<String>) {
    let over_shaft = [&mut keys.coefficient, &mut keys.time_constant].map(Slot::runs_over);
    if air.fixed_speed.is_none() && law.points().len() > 1 && !over_shaft.contains(&Some(Dimension::AngularSpeed)) {
        let which = if air.air_radius == cooled.mechanism.radius() { "rubbing" } else { "road" };
        notes.push(format!(
            "A dynamometer's fan sets its cooling, and the air here was taken to move at the {which} speed. Give \
             machine.air_speed."
        ));
    }
    let Cooled { mechanism: Mechanism::Disc(disc), rotor: rotor @ Rotor { drawing: None, vanes: None, .. }, .. } =
        cooled
    else {
        return;
    };
    let thickness = 2.0 * rotor.mass / (rotor.wall.solid.density * rotor.swept_area);
    if thickness > THICKEST_SOLID * 2.0 * disc.outer_radius && !keys.area.is_given() && !keys.time_constant.is_given() {
        notes.push(format!(
            "rotor.mass makes a solid ring {} mm thick, so this disc is probably vented, but it was cooled over a \
             solid disc's area. Give rotor.thickness, and vented = true if it is.",
            plain(thickness * 1e3, 2)
        ));
    }
}
