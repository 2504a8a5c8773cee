//! The forces on the vehicle and in its brakes at one instant.

use super::Model;
use super::phase::Phase;
use super::shape::{Any, Shape, Usual};
use crate::vehicle::{AxleForce, Balance, Limits};

#[derive(Clone)]
pub(super) struct Dynamics<V: Shape = Any> {
    pub speed: f64,
    pub balance: Balance,
    pub demand: f64,
    pub effort: f64,
    pub acceleration: f64,
    pub limits: Limits,
    pub axles: V::List<AxleForce, { Usual::AXLES }>,
    /// Whether any brake is in a [condition](crate::vehicle::Condition), or the braking is `divided`.
    conditioned: bool,
    /// Whether a trailer brakes, or one axle regenerates.
    divided: bool,
}

/// The effort in a phase with a lag: `base`, and a `part` of the demand.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lagging {
    pub base: f64,
    pub part: f64,
}

impl Lagging {
    pub fn at(effort: f64) -> Self {
        Self { base: effort, part: 0.0 }
    }

    /// The effort `time` after an instant, with the demand linear in between.
    #[inline]
    pub fn after<V: Shape>(earlier: &Dynamics<V>, time: f64, lag: f64) -> Self {
        if lag == 0.0 {
            return Self { base: 0.0, part: 1.0 };
        }
        // The parts of a step in the demand, and of a ramp, that the effort has made up.
        let (length, step) = (time / lag, -(-time / lag).exp_m1());
        let ramp = if length < 1e-6 { 0.5 * length } else { 1.0 - step / length };
        Self { base: earlier.effort + step * (earlier.demand - earlier.effort) - ramp * earlier.demand, part: ramp }
    }
}

impl<V: Shape> Dynamics<V> {
    pub fn new(model: &Model) -> Self {
        let (balance, limits, axles) =
            (Balance::default(), Limits::default(), V::list(model.brakes.len(), |_| AxleForce::default()));
        let divided = model.vehicle.overrun.is_some() || model.vehicle.retarders.blending().is_some();
        let conditioned = divided || model.vehicle.axles.iter().any(|axle| axle.condition.is_some());
        Self { speed: 0.0, balance, demand: 0.0, effort: 0.0, acceleration: 0.0, limits, axles, conditioned, divided }
    }

    /// Gives a brake its lining's surface and its rotor's mean, as rises above the air.
    #[inline(always)]
    pub fn warm(&mut self, model: &Model, brake: usize, surface: f64, rotor: f64) {
        let axle = &mut self.axles[brake];
        (axle.surface, axle.rotor) = (model.air_temperature + surface, model.air_temperature + rotor);
    }

    /// At the temperatures last given.
    #[inline(never)]
    pub fn evaluate(&mut self, model: &Model, phase: &Phase, speed: f64, lagging: Lagging) {
        // Never so, but it tells the compiler how long the loops are.
        if model.vehicle.axles.len() != self.axles.len() {
            return;
        }
        (self.speed, self.balance) = (speed, model.vehicle.balance(&phase.request, speed));
        (self.demand, self.effort, self.limits) = (0.0, 0.0, Limits::default());
        let braking = if phase.applied { self.apply(model, phase, lagging) } else { self.release(model) };
        self.limits.power = self.balance.short_of_power;
        self.acceleration = model.vehicle.acceleration(&phase.request, &self.balance, braking);
    }

    #[inline(always)]
    fn release(&mut self, model: &Model) -> f64 {
        for (now, axle) in self.axles.iter_mut().zip(&model.vehicle.axles) {
            (now.force, now.drag, now.shoe_drag) = (0.0, 0.0, 0.0);
            if axle.touches(false) {
                now.friction = axle.friction.at(now.surface);
                now.rub(axle, model.vehicle.wheel_radius);
            }
        }
        0.0
    }

    /// Returns the friction brakes' force at the road.
    #[inline(always)]
    fn apply(&mut self, model: &Model, phase: &Phase, lagging: Lagging) -> f64 {
        let braking = if self.conditioned || phase.request.only_axle.is_some() || phase.logged.is_some() {
            self.share_in_condition(model, phase, lagging)
        } else {
            self.axles.iter_mut().zip(&model.vehicle.axles).for_each(|(now, axle)| now.grip(axle, [1.0; 2]));
            self.share(model, phase, lagging)
        };
        for (now, axle) in self.axles.iter_mut().zip(&model.vehicle.axles) {
            now.rub(axle, model.vehicle.wheel_radius);
        }
        braking
    }

    /// From the axles' gains to their forces.
    #[inline(always)]
    fn share(&mut self, model: &Model, phase: &Phase, lagging: Lagging) -> f64 {
        let Self { balance, axles, limits, .. } = self;
        self.demand = model.vehicle.effort_demand(&phase.request, balance, axles, limits);
        self.effort = if phase.lag > 0.0 { lagging.base + lagging.part * self.demand } else { self.demand };
        model.vehicle.braking(&phase.request, balance, self.effort, axles, limits)
    }

    /// The same beside a trailer's brakes or a motor on one axle, which change what is left for the driver's.
    #[inline(never)]
    fn share_divided(&mut self, model: &Model, phase: &Phase, lagging: Lagging) -> f64 {
        let Self { speed, balance, axles, limits, demand, effort, .. } = self;
        let (vehicle, now) = (&model.vehicle, (&phase.request, *speed));
        let follow = |demand: f64| if phase.lag > 0.0 { lagging.base + lagging.part * demand } else { demand };
        vehicle.braking_with_trailer(now, balance, axles, |balance, own| {
            let braking;
            [*demand, *effort, braking] = vehicle.braking_blended(now, follow, balance, own, limits);
            braking
        })
    }

    /// The same for brakes in any [condition](crate::vehicle::Condition), for one axle braked alone, and
    /// for logged pressures.
    #[inline(never)]
    fn share_in_condition(&mut self, model: &Model, phase: &Phase, lagging: Lagging) -> f64 {
        // The friction may depend on the pressure, and that on the friction. Each round gains about a digit.
        const ROUNDS: usize = 6;
        let (vehicle, mut braking) = (&model.vehicle, 0.0);
        let by_pressure =
            vehicle.axles.iter().any(|axle| axle.condition.as_ref().is_some_and(|it| it.over_pressure.is_some()));
        for round in 0..if by_pressure { ROUNDS } else { 1 } {
            for (i, (now, axle)) in self.axles.iter_mut().zip(&vehicle.axles).enumerate() {
                let [friction, stroke] = axle.condition.as_ref().map_or([1.0; 2], |condition| {
                    let per_radius = axle.mechanism.radius() / vehicle.wheel_radius;
                    let per_pressure = axle.brakes * per_radius * model.brakes[i].lining_area * now.friction;
                    let pressure = if round == 0 { 0.0 } else { now.force / per_pressure };
                    let stroke = condition.stroke.map_or(1.0, |stroke| stroke.force_factor(now.rotor));
                    [condition.friction_factor(pressure, self.speed * per_radius), stroke]
                });
                let idle = phase.request.only_axle.is_some_and(|only| only != i && i < vehicle.own_axles());
                now.grip(axle, [friction, if idle { 0.0 } else { stroke }]);
            }
            self.limits = Limits::default();
            braking = match phase.logged.and_then(|at| model.pressures.chunks(vehicle.axles.len()).nth(at)) {
                Some(pressures) => {
                    let [effort, total] = vehicle.braking_as_logged(pressures, &mut self.balance, &mut self.axles);
                    (self.demand, self.effort) = (effort, effort);
                    total
                }
                None if self.divided => self.share_divided(model, phase, lagging),
                None => self.share(model, phase, lagging),
            };
        }
        braking
    }
}
