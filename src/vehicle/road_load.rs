//! The equation of motion, and what a requested acceleration leaves for the friction brakes:
//!
//! (m + I/R²) dv/dt = F_drive − F_brake − F_aux − ½ρ·CdA·v² − m g (Crr cos θ + sin θ)

use super::Vehicle;
use super::auxiliary::first_between;
use crate::units::{Curve, GRAVITY};

/// Dry air as an ideal gas, ρ = p/(R T), at the pressure of the International Standard Atmosphere.
pub(crate) fn air_density(temperature: f64, altitude: f64) -> f64 {
    let thinning = if altitude == 0.0 { 1.0 } else { (1.0 - 2.255_77e-5 * altitude).powf(5.255_88) };
    101_325.0 * thinning / (287.05 * temperature)
}

/// 1/cos θ. Out of line, or it is worked out for a level road too.
#[inline(never)]
pub(super) fn secant(grade: f64) -> f64 {
    (1.0 + grade * grade).sqrt()
}

/// Out of line, since only some machines have one.
#[cold]
#[inline(never)]
fn driving(curve: &Curve, speed: f64) -> f64 {
    curve.at(speed)
}

/// The forces that depend on the grade alone.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Road {
    pub grade: f64,
    /// m g (Crr cos θ + sin θ), and any dragging brakes.
    pub resistance: f64,
    /// The most that the tyres can carry, without downforce. A trailer's have their own.
    pub grip: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Control {
    Acceleration(f64),
    Effort(f64),
}

/// How far the engine, retarder or motor shares the braking.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Auxiliary {
    Off,
    On,
    /// It gives all that is asked for.
    Only,
    /// It gives up to this force, which a log has measured.
    Logged(f64),
}

/// What the driver asks for, and where.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Request {
    pub control: Control,
    pub max_effort: f64,
    pub max_power: f64,
    pub only_axle: Option<usize>,
    pub auxiliary: Auxiliary,
    pub battery_has_room: bool,
    pub road: Road,
}

/// Who gives the force that a request takes.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Balance {
    pub drive: f64,
    pub auxiliary: f64,
    /// The part of that which goes to the battery.
    pub regenerated: f64,
    /// What is left for the friction brakes, whether or not they can give it.
    pub friction: f64,
    /// Drag, rolling and grade.
    pub resistance: f64,
    /// The grip that downforce adds.
    pub aero: f64,
    pub short_of_power: bool,
}

impl Balance {
    #[inline(always)]
    pub(super) fn is_met_by(&self, braking: f64) -> bool {
        !self.short_of_power && (self.friction - braking).abs() <= braking * 1e-9
    }

    #[inline(always)]
    pub(super) fn net_force(&self, braking: f64) -> f64 {
        self.drive - self.auxiliary - braking - self.resistance
    }
}

impl Vehicle {
    #[inline]
    pub fn road(&self, grade: f64) -> Road {
        let dragging = self.dragging;
        if let Some(load) = self.machine_load {
            return Road { grade, resistance: dragging - load, grip: f64::INFINITY };
        }
        let gravity = if grade == 0.0 { GRAVITY } else { GRAVITY / secant(grade) };
        let resistance = (self.mass + self.towed) * gravity * (self.rolling_resistance + grade) + dragging;
        Road { grade, resistance, grip: self.adhesion * (self.mass * gravity) }
    }

    /// Drag, rolling and grade.
    #[inline(always)]
    pub fn resistance(&self, road: &Road, speed: f64) -> f64 {
        match &self.machine_curve {
            None => self.drag * speed * speed + road.resistance,
            Some(curve) => road.resistance - driving(curve, speed),
        }
    }

    /// What an acceleration takes: from the drive or, if it is negative, from whatever retards.
    #[inline(always)]
    pub fn forward_force(&self, road: &Road, speed: f64, acceleration: f64) -> f64 {
        self.resistance(road, speed) + self.inertia * acceleration
    }

    #[inline(always)]
    pub fn balance(&self, request: &Request, speed: f64) -> Balance {
        match &self.overrun {
            None => self.balance_against(request, speed, self.resistance(&request.road, speed)),
            Some(overrun) => {
                // Field by field, or the other arm's result would go through memory too, which stalls the processor.
                let Balance { drive, auxiliary, regenerated, friction, resistance, aero, short_of_power } =
                    self.balance_towing(request, speed, overrun);
                Balance { drive, auxiliary, regenerated, friction, resistance, aero, short_of_power }
            }
        }
    }

    #[inline(always)]
    pub(super) fn balance_against(&self, request: &Request, speed: f64, resistance: f64) -> Balance {
        let aero = self.aero_grip * speed * speed;
        let grip = request.road.grip + aero;
        let Control::Acceleration(acceleration) = request.control else {
            // With nothing to aim for, a retarder that is on gives what it has, up to half of the tyres' grip.
            let (auxiliary, regenerated) = self.auxiliary(request, speed, 0.5 * grip, grip);
            return Balance { resistance, auxiliary, regenerated, aero, ..Balance::default() };
        };
        let forward = resistance + self.inertia * acceleration;
        let (mut drive, retarding) = (forward.max(0.0), (-forward).max(0.0));
        let mut short_of_power = false;
        if request.max_power < f64::INFINITY {
            let most = request.max_power / speed.max(1e-9);
            (short_of_power, drive) = (drive > most, drive.min(most));
        }
        // Only the friction brakes can hold what stands.
        let wanted = if acceleration == 0.0 && speed <= 0.0 { 0.0 } else { retarding };
        let (auxiliary, regenerated) = self.auxiliary(request, speed, wanted, grip);
        Balance { drive, auxiliary, regenerated, friction: retarding - auxiliary, resistance, aero, short_of_power }
    }

    #[inline(always)]
    fn auxiliary(&self, request: &Request, speed: f64, wanted: f64, grip: f64) -> (f64, f64) {
        let wanted = || wanted.min(grip);
        match request.auxiliary {
            Auxiliary::On if !self.retarders.is_empty() => match self.retarders.blending() {
                None => self.retarders.force(speed, wanted(), request.battery_has_room),
                Some(blended) => self.before_blending(request, speed, wanted(), blended),
            },
            Auxiliary::Only => (wanted(), 0.0),
            Auxiliary::Logged(force) => (wanted().min(force), 0.0),
            _ => (0.0, 0.0),
        }
    }

    /// The speed at which drag and rolling take all the power, on the level.
    pub fn top_speed_by_power(&self) -> f64 {
        let rolling = self.road(0.0).resistance;
        let mut speed = (self.max_power / self.drag).cbrt().min(self.max_power / rolling.max(0.0));
        // Newton's method, from above.
        for _ in 0..if speed.is_finite() { 8 } else { 0 } {
            speed -= (speed * (self.drag * speed * speed + rolling) - self.max_power)
                / (3.0 * self.drag * speed * speed + rolling);
        }
        speed
    }

    /// The acceleration under `braking` from the friction brakes.
    #[inline(always)]
    pub fn acceleration(&self, request: &Request, balance: &Balance, braking: f64) -> f64 {
        match request.control {
            // A request that is met is met exactly, so that rounding never shifts the end of a step.
            Control::Acceleration(asked) if balance.is_met_by(braking) => asked,
            _ => balance.net_force(braking) / self.inertia,
        }
    }

    /// Whether no brake is on while the drive pushes, and a higher speed never needs less of that push.
    #[inline]
    pub fn has_plain_load(&self) -> bool {
        self.overrun.is_none() && self.machine_curve.is_none()
    }

    /// Whether the friction brakes are on from the speed `from`, and the first speed on the way
    /// to `to` at which that changes, or at which a force has a corner.
    #[inline]
    pub fn engagement(&self, request: &Request, from: f64, to: f64) -> (bool, Option<f64>) {
        match request.control {
            // A trailer may brake although the driver does not.
            Control::Effort(effort) if effort > 0.0 || self.overrun.is_none() => (effort > 0.0, None),
            _ if self.has_plain_load() => self.first_switch(
                request,
                from,
                to,
                #[inline(always)]
                |speed| {
                    let balance = self.balance_against(request, speed, self.resistance(&request.road, speed));
                    (balance.friction > 0.0, balance.short_of_power, false)
                },
            ),
            _ => {
                let knots = self.machine_curve.iter().flat_map(|curve| curve.points().map(|(speed, _)| speed));
                let knot = first_between(knots, from, to);
                let (applied, switch) = self.first_switch(request, from, knot.unwrap_or(to), |speed| {
                    let balance = self.balance(request, speed);
                    // Where the driver joins in with a trailer's brakes is a corner, which a long step could miss.
                    let joins = |gain| self.balance_in_front(request, speed, gain).0.friction > 0.0;
                    (balance.friction > 0.0, balance.short_of_power, self.overrun.is_some_and(|it| joins(it.gain)))
                });
                (applied, switch.or(knot))
            }
        }
    }

    /// `state` gives, at a speed, whether the brakes are on, and two more things whose change ends a phase.
    #[inline(always)]
    fn first_switch(
        &self,
        request: &Request,
        from: f64,
        to: f64,
        state: impl Fn(f64) -> (bool, bool, bool),
    ) -> (bool, Option<f64>) {
        let state_at = |part: f64| state(from + part * (to - from));
        // Start just inside, because `from` may itself be such a speed.
        let mut before = 1e-6;
        let state @ (applied, ..) = state_at(before);
        let shared = applied && request.auxiliary == Auxiliary::On && !self.retarders.is_empty();
        let corner = |to: f64| if shared { self.retarders.corner(from, to) } else { None };
        // Drag alone changes sign once at most; a retarder can open and close a window.
        let parts = if !self.retarders.is_empty() { ((to - from).abs() * 4.0).clamp(1.0, 64.0) as u32 } else { 1 };
        let mut ends = (1..parts).map(|i| f64::from(i) / f64::from(parts)).chain([1.0 - 1e-6]);
        let Some(mut after) = ends.find(|part| state_at(*part) != state) else { return (applied, corner(to)) };
        while after - before > 1e-8 {
            let middle = (before + after) / 2.0;
            if state_at(middle) == state { before = middle } else { after = middle }
        }
        let switch = from + after * (to - from);
        (applied, corner(switch).or(Some(switch)))
    }
}
