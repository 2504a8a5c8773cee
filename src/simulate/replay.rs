//! Drives the brakes with a measured log, in place of the scenario's cycle.

use super::dynamics::{Dynamics, Lagging};
use super::phase::{Motion, Phase, Until};
use super::solver::{self, Integrator};
use super::tally::{PhaseTally, Tally};
use super::{Model, SolveError, Solver};
use crate::thermal::Temperatures;
use crate::vehicle::{Auxiliary, Control, Request};

/// Under a logged torque the vehicle is made this much heavier and pushed along the log, so that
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
    /// Each axle's line pressure.
    Pressures,
    /// Of one brake of this axle. The others follow from the same effort.
    Torque(usize),
    /// The brakes are off.
    Released,
}

/// From one instant of a log to the next. Each pair is at its start and its end.
#[derive(Debug, Clone)]
pub(crate) struct Interval {
    pub duration: f64,
    pub speed: [f64; 2],
    pub grade: f64,
    /// Each axle's pressure, or the one torque. Empty while they are zero.
    pub demands: Vec<[f64; 2]>,
}

impl Interval {
    fn pieces(&self, demand: Demand) -> u32 {
        let braked = if demand == Demand::Speed { self.speed[1] < self.speed[0] } else { !self.demands.is_empty() };
        if braked { (self.duration / LONGEST_HOLD).ceil().clamp(1.0, MOST_PIECES) as u32 } else { 1 }
    }

    /// In the middle of each piece in turn.
    fn held(&self, demand: Demand) -> impl Iterator<Item = f64> {
        let pieces = self.pieces(demand);
        let middles = (0..pieces).map(move |piece| (f64::from(piece) + 0.5) / f64::from(pieces));
        middles.flat_map(|middle| self.demands.iter().map(move |[first, last]| first + (last - first) * middle))
    }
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
        match demand {
            Demand::Pressures => model.pressures = intervals.iter().flat_map(|it| it.held(demand)).collect(),
            Demand::Torque(_) => model.vehicle.inertia *= BALLAST,
            _ => {}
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
    let mut stretches = 0..;
    for interval in intervals {
        let [from, to] = interval.speed.map(|speed| speed * scale);
        let acceleration = (to - from) / interval.duration;
        let pieces = f64::from(interval.pieces(demand));
        for piece in (0..pieces as u32).map(f64::from) {
            let middle = (piece + 0.5) / pieces;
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
            match (demand, interval.demands.first()) {
                (Demand::Speed, _) => {
                    phase.applied = vehicle.balance(&phase.request, from + (to - from) * middle).friction > 0.0;
                }
                (Demand::Torque(axle), Some([first, last])) => {
                    let effort = effort_for(model, integrator, phase, &motion, axle, first + (last - first) * middle);
                    let request = &mut phase.request;
                    (request.control, request.auxiliary) = (Control::Effort(effort), Auxiliary::Off);
                    request.road.resistance = -vehicle.inertia * acceleration;
                    phase.applied = effort > 0.0;
                }
                (_, pressure) => {
                    // Whatever the brakes do not give, something else did.
                    (phase.request.auxiliary, phase.request.road.resistance) = (Auxiliary::Only, 0.0);
                    (phase.applied, phase.logged) = (pressure.is_some(), pressure.and_then(|_| stretches.next()));
                }
            }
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
