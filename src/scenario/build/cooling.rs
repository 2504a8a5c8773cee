//! Builds a rotor's cooling from a coefficient, a correlation or a measured time constant.

use std::f64::consts::PI;

use super::context::{Context, density_of_air};
use crate::brake::Mechanism;
use crate::input::InputError;
use crate::scenario::keys::{CoolingKeys, EnvironmentKeys};
use crate::scenario::slot::Slot;
use crate::thermal::{Cooling, Film, Vanes};
use crate::units::{Curve, Dimension};

/// The air speeds at which a correlation is evaluated, in m/s.
const KNOTS: [f64; 7] = [0.0, 2.0, 6.0, 14.0, 28.0, 55.0, 110.0];

/// How fast the air moves over the rotor, while the simulated speed is ω·`wheel_radius`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Airflow {
    pub wheel_radius: f64,
    /// The air moves at ω times this, unless its speed is fixed.
    pub air_radius: f64,
    pub fixed_speed: Option<f64>,
    pub on_dynamometer: bool,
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

/// `capacity` is that of all that cools with the rotor, in J/K.
pub(super) fn cooling(
    (keys, environment): (&mut CoolingKeys, &mut EnvironmentKeys),
    mechanism: &Mechanism,
    (swept_area, lining_area, capacity): (f64, f64, f64),
    airflow: Airflow,
    context: &Context<'_>,
) -> Result<Cooling, InputError> {
    let sources = [&keys.coefficient, &keys.correlation, &keys.time_constant];
    let mut given = sources.iter().filter(|slot| slot.is_given());
    if let (Some(first), Some(second)) = (given.next(), given.next()) {
        return Err(second.error(format!("this does not go with {}", first.site.path)).fix("keep one of the two"));
    }
    let (area, coefficients) = match mechanism.is_flat() {
        // The faces inside a pack of plates meet no air.
        true => (swept_area / mechanism.faces() * mechanism.faces().min(2.0), [10.0, 42.0, 85.0]),
        // The outside of the ring, and one side of the web.
        false => (swept_area + PI * mechanism.radius().powi(2), [9.0, 35.0, 65.0]),
    };
    let (area, mut enclosed_area) = (keys.area.or(area), 0.0);
    let mut coefficient = if let Some(times) = keys.time_constant.curve() {
        if area < 1e-9 {
            return Err(keys.area.error("a rotor with no area cannot cool").fix("remove this, or the time_constant"));
        }
        let curve = Curve::new(times.points().map(|(speed, time)| (speed, capacity / (time * area))));
        airflow.follow(curve, &mut keys.time_constant)?
    } else if keys.correlation.is_given() {
        let vanes = vanes(keys, mechanism)?;
        enclosed_area = vanes.map_or(0.0, |vanes| vanes.area());
        let film = Film::new(context.air_temperature, density_of_air(environment, context));
        correlated(film, mechanism, area, vanes, airflow)
    } else {
        let speeds = [0.0, 50.0 / 3.6, 130.0 / 3.6];
        let curve = keys.coefficient.curve_or(Dimension::Speed, || Curve::new(speeds.into_iter().zip(coefficients)));
        airflow.follow(curve, &mut keys.coefficient)?
    };
    if keys.duct_factor.is_given() || keys.correlation.is_given() {
        let factor = keys.duct_factor.or(1.0);
        coefficient = Curve::new(coefficient.points().map(|(speed, value)| (speed, factor * value)));
    }
    Ok(Cooling {
        area: area + enclosed_area,
        enclosed_area,
        open_face: if mechanism.has_open_face() { (swept_area - lining_area).max(0.0) } else { 0.0 },
        coefficient,
        // A measured time constant has the radiation in it already.
        emissivity: keys.emissivity.or(if keys.time_constant.is_given() { 0.0 } else { 0.55 }),
    })
}

/// Checks that the correlation suits the brake, and gives its vanes if it has any.
fn vanes(keys: &mut CoolingKeys, mechanism: &Mechanism) -> Result<Option<Vanes>, InputError> {
    let disc = match (keys.correlation.word(), mechanism) {
        (Some("vented-disc"), Mechanism::Disc(disc)) => disc,
        (Some("solid-disc"), Mechanism::Disc(_)) | (Some("drum"), Mechanism::Shoes(_) | Mechanism::Band(_)) => {
            return Ok(None);
        }
        _ => {
            return Err(keys
                .correlation
                .error("this correlation is for another kind of brake")
                .fix("use solid-disc or vented-disc for a disc or plate, and drum for a drum, block or band"));
        }
    };
    let vanes = Vanes {
        count: keys.vanes.required()?,
        thickness: keys.vane_thickness.required()?,
        height: keys.vane_height.required()?,
        inner_diameter: 2.0 * disc.inner_radius,
        outer_diameter: 2.0 * disc.outer_radius,
    };
    if vanes.width_at(vanes.inner_diameter) <= 0.0 {
        return Err(keys
            .vanes
            .error("the vanes leave no passage at the disc's inner diameter")
            .fix("check vanes and vane_thickness"));
    }
    Ok(Some(vanes))
}

/// The mean coefficient of the outside and the passages, over the simulated speed.
fn correlated(film: Film, mechanism: &Mechanism, outside_area: f64, vanes: Option<Vanes>, airflow: Airflow) -> Curve {
    let outside = |air_speed| match mechanism {
        Mechanism::Disc(disc) => film.over_disc(2.0 * disc.outer_radius, air_speed),
        _ => film.over_drum(2.0 * mechanism.radius(), air_speed),
    };
    if let (Some(speed), None) = (airflow.fixed_speed, vanes) {
        return Curve::constant(outside(speed));
    }
    Curve::new(KNOTS.map(|speed| {
        let (angular_speed, outside) = (speed / airflow.air_radius, outside(airflow.fixed_speed.unwrap_or(speed)));
        let mean = vanes.map_or(outside, |vanes| {
            (outside * outside_area + film.between(&vanes, angular_speed) * vanes.area())
                / (outside_area + vanes.area())
        });
        (angular_speed * airflow.wheel_radius, mean)
    }))
}
