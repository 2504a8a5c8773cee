//! Drives the brakes with a measured log, in place of the scenario's cycle.

use super::dynamics::{Dynamics, Lagging};
use super::phase::{Motion, Phase, Until};
use super::solver::{self, Integrator};
use super::tally::{PhaseTally, Tally};
use super::{Model, SolveError, Solver};
use crate::thermal::Temperatures;
use crate::vehicle::{Auxiliary, Control, Request};

/// Under a logged effort the vehicle is made this much heavier and pushed along the log, so that
/// the brakes cannot change its speed.
const BALLAST: f64 = 1e5;
/// The effort is held for at most this long, in seconds, and a stretch is cut into at most so many pieces.
const LONGEST_HOLD: f64 = 0.25;
const MOST_PIECES: f64 = 64.0;

/// What a log says of the braking.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    /// Nothing: the brakes give what the change of speed needs.
    Speed,
    LinePressure,
    /// Of one brake of this axle. The others follow from the same effort.
    Torque(usize),
    /// The brakes are off.
    Released,
}

/// From one instant of a log to the next. Each pair is at its start and its end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Interval {
    pub duration: f64,
    pub speed: [f64; 2],
    pub grade: f64,
    /// The pressure or the torque.
    pub demand: [f64; 2],
}

impl Model {
    /// Every brake's temperatures, at the start and after each interval. Speeds are multiplied by `scale`.
    pub fn replay(
        self,
        solver: Solver,
        (demand, scale): (Demand, f64),
        intervals: &[Interval],
    ) -> Result<Vec<Temperatures>, SolveError> {
        let mut model = self;
        // What was measured did happen, whatever the scenario says of the tyres.
        (model.vehicle.adhesion, model.vehicle.load_transfer) = (f64::INFINITY, None);
        model.cycle.start_speed = intervals.first().map_or(0.0, |first| first.speed[0] * scale);
        model.cycle.shortest_stop = 0.5;
        if demand != Demand::Speed {
            model.vehicle.inertia *= BALLAST;
        }
        solver::solve(&model, solver, |integrator| follow(&model, integrator, (demand, scale), intervals))
    }
}

fn follow(
    model: &Model,
    integrator: &mut dyn Integrator,
    (demand, scale): (Demand, f64),
    intervals: &[Interval],
) -> Result<Vec<Temperatures>, SolveError> {
    let (vehicle, count) = (&model.vehicle, model.brakes.len());
    let mut tally = PhaseTally::new(model);
    let mut found: Vec<_> = (0..count).map(|i| integrator.temperatures(i)).collect();
    let charge = vehicle.retarders.regeneration.map_or(0.0, |motor| motor.start_charge);
    let mut motion = Motion { charge, ..Motion::default() };
    for interval in intervals {
        let [from, to] = interval.speed.map(|speed| speed * scale);
        let acceleration = (to - from) / interval.duration;
        let braked = if demand == Demand::Speed { to < from } else { interval.demand != [0.0; 2] };
        let pieces = if braked { (interval.duration / LONGEST_HOLD).ceil().clamp(1.0, MOST_PIECES) } else { 1.0 };
        for piece in (0..pieces as u32).map(f64::from) {
            let (middle, [first, last]) = ((piece + 0.5) / pieces, interval.demand);
            (motion.speed, motion.charge) = (from + (to - from) * piece / pieces, motion.charge.max(0.0));
            let mut phase = Phase {
                request: Request {
                    control: Control::Acceleration(acceleration),
                    max_effort: f64::INFINITY,
                    max_power: f64::INFINITY,
                    only_axle: None,
                    auxiliary: Auxiliary::On,
                    battery_has_room: vehicle.retarders.regeneration.is_none_or(|motor| motion.charge < motor.capacity),
                    road: vehicle.road(interval.grade),
                },
                applied: true,
                lag: 0.0,
                logged: None,
                until: Until::after(interval.duration / pieces),
            };
            let logged = first + (last - first) * middle;
            let effort = match demand {
                Demand::Speed => None,
                Demand::LinePressure => vehicle.actuation.line_pressure(1.0).map(|per_effort| logged / per_effort),
                Demand::Torque(axle) if logged > 0.0 => {
                    Some(effort_for(model, integrator, phase, &motion, axle, logged))
                }
                _ => Some(0.0),
            };
            phase.applied = match effort {
                Some(effort) => {
                    let request = &mut phase.request;
                    (request.control, request.auxiliary) = (Control::Effort(effort), Auxiliary::Off);
                    request.road.resistance = -vehicle.inertia * acceleration;
                    effort > 0.0
                }
                None => vehicle.balance(&phase.request, from + (to - from) * middle).friction > 0.0,
            };
            tally.brakes.fill(Tally::EMPTY);
            integrator.advance(model, &phase, &mut motion, &mut tally, None)?;
        }
        found.extend((0..count).map(|i| integrator.temperatures(i)));
    }
    Ok(found)
}

/// The effort that gives one brake of `axle` this torque, as the linings now are.
fn effort_for(
    model: &Model,
    integrator: &dyn Integrator,
    mut phase: Phase,
    motion: &Motion,
    axle: usize,
    torque: f64,
) -> f64 {
    let of = &model.vehicle.axles[axle];
    let force = (torque - of.drag_torque()) * of.brakes / model.vehicle.wheel_radius;
    let (mut now, mut effort) = (<Dynamics>::new(model), 0.0);
    for brake in 0..model.brakes.len() {
        let temperatures = integrator.temperatures(brake);
        now.warm(model, brake, temperatures.lining_surface, temperatures.rotor_mean);
    }
    // The friction may depend on the pressure.
    for _ in 0..if of.condition.is_some() { 4 } else { 1 } {
        (phase.request.control, phase.request.auxiliary) = (Control::Effort(effort), Auxiliary::Off);
        now.evaluate(model, &phase, motion.speed, Lagging::at(motion.effort));
        let gain = now.axles[axle].gain;
        effort = if force > 0.0 && gain > 0.0 { of.linkage.effort_for(force / gain) } else { 0.0 };
    }
    effort
}
