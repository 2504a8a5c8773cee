//! Shares the braking among the axles, within what the pedal and the tyres allow.
//!
//! A tyre at its limit keeps giving that force, as under an ideal anti-lock system.

use super::{Axle, Balance, Control, Request, Vehicle};
use crate::units::kelvin;

/// One axle's braking at the road.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct AxleForce {
    /// In kelvin: the lining's surface, and the rotor's mean.
    pub surface: f64,
    pub rotor: f64,
    /// With pressure and rubbing speed allowed for. Known only while the linings touch.
    pub friction: f64,
    /// Per unit of effort.
    pub gain: f64,
    pub force: f64,
    /// One brake's friction power per unit of speed, and that if both its shoes worked as hard as the leading one.
    pub drag: f64,
    pub shoe_drag: f64,
}

impl AxleForce {
    /// Finds its friction and its gain, each times a factor.
    #[inline(always)]
    pub fn grip(&mut self, axle: &Axle, [friction, gain]: [f64; 2]) {
        self.friction = axle.friction.at(self.surface) * friction;
        self.gain = axle.gain_with(self.friction) * gain;
    }

    /// Finds its drags, from its force and its friction.
    #[inline(always)]
    pub fn rub(&mut self, axle: &Axle, wheel_radius: f64) {
        self.drag =
            self.force * (1.0 / axle.brakes) + axle.condition.as_ref().map_or(0.0, |it| it.drag_torque / wheel_radius);
        self.shoe_drag = self.drag * axle.mechanism.leading_shoe_load(axle.working(self.friction));
    }
}

/// What kept the vehicle from doing as it was asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Limits {
    pub effort: bool,
    pub adhesion: bool,
    pub power: bool,
}

impl std::ops::BitOrAssign for Limits {
    fn bitor_assign(&mut self, other: Self) {
        self.effort |= other.effort;
        self.power |= other.power;
        self.adhesion |= other.adhesion;
    }
}

/// The fixed point of a total force. Damped, because the transfer can outweigh its cause on a tall, short vehicle.
#[inline(always)]
fn settle(mut total: f64, next: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..200 {
        let change = (next(total) - total) * 0.7;
        total += change;
        if change.abs() <= total.abs() * 1e-12 {
            break;
        }
    }
    total
}

impl Vehicle {
    /// The effort that the driver aims for, given each axle's force per unit of effort.
    #[inline(always)]
    pub fn effort_demand(&self, request: &Request, balance: &Balance, axles: &[AxleForce], limits: &mut Limits) -> f64 {
        let wanted = match request.control {
            Control::Effort(effort) => effort,
            Control::Acceleration(_) => {
                let grip = request.road.grip + balance.aero - balance.auxiliary;
                let slides = balance.friction > grip;
                let force = if slides { grip } else { balance.friction };
                limits.adhesion |= slides;
                match self.load_transfer.is_none()
                    && axles.iter().zip(&self.axles).all(|(_, of)| of.linkage.is_proportional())
                {
                    true => force / axles.iter().map(|axle| axle.gain).sum::<f64>(),
                    false => self.effort_past_corners(request, balance, force, axles, limits),
                }
            }
        };
        if wanted <= request.max_effort {
            return wanted;
        }
        limits.effort |= wanted > request.max_effort;
        request.max_effort
    }

    /// Fills in each axle's road force under `effort`, and returns their sum.
    #[inline(always)]
    pub fn braking(
        &self,
        request: &Request,
        balance: &Balance,
        effort: f64,
        axles: &mut [AxleForce],
        limits: &mut Limits,
    ) -> f64 {
        let total = self.press(effort, axles);
        self.within_grip(request, balance, total, axles, limits)
    }

    /// The same if no tyre slides.
    #[inline(always)]
    pub(super) fn press(&self, effort: f64, axles: &mut [AxleForce]) -> f64 {
        let mut total = 0.0;
        for (axle, of) in axles.iter_mut().zip(&self.axles) {
            axle.force = axle.gain * of.linkage.effective(effort);
            total += axle.force;
        }
        total
    }

    /// Cuts forces that add up to `total` down to what the tyres carry, and returns their new sum.
    #[inline(always)]
    pub(super) fn within_grip(
        &self,
        request: &Request,
        balance: &Balance,
        mut total: f64,
        axles: &mut [AxleForce],
        limits: &mut Limits,
    ) -> f64 {
        let grip = request.road.grip + balance.aero - balance.auxiliary;
        if self.load_transfer.is_some() {
            total = self.cap_each_axle(request, balance, total.min(grip), axles, limits);
        }
        if total > grip {
            limits.adhesion = true;
            axles.iter_mut().for_each(|axle| axle.force *= grip / total);
            return grip;
        }
        total
    }

    /// Fills in each axle's road force under its own line pressure, and returns the highest effort and their sum.
    /// The motion is known, so the drive or the auxiliary braking makes up whatever they leave.
    pub fn braking_as_logged(&self, pressures: &[f64], balance: &mut Balance, axles: &mut [AxleForce]) -> [f64; 2] {
        let (mut highest, mut total) = (0.0_f64, 0.0);
        for ((axle, of), pressure) in axles.iter_mut().zip(&self.axles).zip(pressures) {
            let effort = if of.linkage.pressure > 0.0 { pressure / of.linkage.pressure } else { 0.0 };
            axle.force = axle.gain * of.linkage.effective(effort);
            (highest, total) = (highest.max(effort), total + axle.force);
        }
        let rest = balance.auxiliary + balance.friction - balance.drive - total;
        (balance.auxiliary, balance.drive, balance.friction) = (rest.max(0.0), (-rest).max(0.0), total);
        [highest, total]
    }

    /// Whether the brakes' forces can have a corner only where a friction curve has one, or at one of the [`Limits`].
    pub fn brakes_smoothly(&self) -> bool {
        let is_plain = |axle: &Axle| axle.linkage.is_proportional() && axle.condition.is_none();
        self.has_plain_load()
            && self.retarders.is_empty()
            && self.load_transfer.is_none()
            && self.axles.iter().all(is_plain)
    }

    /// The road force that an effort gives with cold linings, if no tyre slides.
    pub fn cold_force(&self, effort: f64) -> f64 {
        self.axles[..self.own_axles()].iter().map(|axle| axle.gain(kelvin(20.0)) * axle.linkage.effective(effort)).sum()
    }

    /// The effort that gives a road force with cold linings, if no tyre slides.
    pub fn cold_effort(&self, force: f64) -> f64 {
        let axles: Vec<_> = self.axles[..self.own_axles()]
            .iter()
            .map(|axle| AxleForce { gain: axle.gain(kelvin(20.0)), ..AxleForce::default() })
            .collect();
        self.effort_between_corners(force, &axles, |_| None)
    }

    /// The most that axle `index` can carry while the tyres carry `retarding` in all, and downforce adds `aero`
    /// to their grip. ΔN = F·h/L moves to the first axle from the others, in proportion to their loads.
    pub(super) fn axle_grip(&self, request: &Request, aero: f64, index: usize, retarding: f64) -> f64 {
        let (Some(first), Some(axle)) = (self.axles.first(), self.axles.get(index)) else { return 0.0 };
        let aero_behind = (1.0 - self.aero_balance.unwrap_or(first.load)) * aero;
        let behind = (1.0 - first.load) * request.road.grip + aero_behind;
        let moved = (retarding * (self.adhesion * self.load_transfer.unwrap_or(0.0))).min(behind) - aero_behind;
        let gained = if index == 0 { moved + aero } else { moved * (-axle.load / (1.0 - first.load)) };
        gained + axle.load * request.road.grip
    }

    /// The effort for `force`, where axles that slide give no more and the others make it up.
    fn effort_past_corners(
        &self,
        request: &Request,
        balance: &Balance,
        mut force: f64,
        axles: &[AxleForce],
        limits: &mut Limits,
    ) -> f64 {
        if self.load_transfer.is_some() && axles.iter().any(|axle| axle.gain == 0.0) {
            let carried = self.carried_by_some(request, balance, force, axles);
            limits.adhesion |= carried < force;
            force = carried;
        }
        self.effort_between_corners(force, axles, |index| {
            self.load_transfer.map(|_| self.axle_grip(request, balance.aero, index, force + balance.auxiliary))
        })
    }

    /// As much of `force` as the axles that brake can carry, with the load transfer that this itself makes.
    #[inline(never)]
    fn carried_by_some(&self, request: &Request, balance: &Balance, force: f64, axles: &[AxleForce]) -> f64 {
        settle(force, |total| {
            let braking = axles.iter().enumerate().filter(|(_, axle)| axle.gain > 0.0);
            let grips =
                braking.map(|(index, _)| self.axle_grip(request, balance.aero, index, total + balance.auxiliary));
            grips.reduce(|sum, grip| sum + grip).map_or(force, |grip| grip.min(force))
        })
    }

    /// The force is linear in the effort between corners: a push-out, a valve's knee, a tyre's limit.
    /// So this finds the corners on either side of `force`, and interpolates.
    fn effort_between_corners(&self, force: f64, axles: &[AxleForce], grip: impl Fn(usize) -> Option<f64>) -> f64 {
        const BEYOND_ALL: f64 = 1e14;
        let total = |effort: f64| {
            let axle_force = |(index, (axle, of)): (usize, (&AxleForce, &Axle))| {
                let free = axle.gain * of.linkage.effective(effort);
                grip(index).map_or(free, |grip| free.min(grip))
            };
            axles.iter().zip(&self.axles).enumerate().map(axle_force).sum::<f64>()
        };
        // Just short of the force, so that rounding cannot step past the corner where the last tyre slides.
        let short = force * (1.0 - 1e-12);
        let (mut below, mut above) = (0.0, BEYOND_ALL);
        for (index, (axle, of)) in axles.iter().zip(&self.axles).enumerate() {
            let sliding =
                grip(index).map(|grip| of.linkage.effort_for(if axle.gain > 0.0 { grip / axle.gain } else { 0.0 }));
            for corner in [of.linkage.effort_for(0.0), of.linkage.knee].into_iter().chain(sliding) {
                if corner > below && corner < above {
                    *(if total(corner) > short { &mut above } else { &mut below }) = corner;
                }
            }
        }
        // Past that corner the force is level, but for rounding.
        let (low, high) = (total(below), total(above));
        if high > low * (1.0 + 1e-12) { below + (above - below) * (force - low) / (high - low) } else { below }
    }

    /// The load transfer depends on the total, which depends on the caps: iterates to the fixed point.
    fn cap_each_axle(
        &self,
        request: &Request,
        &Balance { auxiliary, aero, .. }: &Balance,
        total: f64,
        axles: &mut [AxleForce],
        limits: &mut Limits,
    ) -> f64 {
        let total = settle(total, |total| {
            let capped = |(index, axle): (usize, &AxleForce)| {
                axle.force.min(self.axle_grip(request, aero, index, total + auxiliary))
            };
            axles.iter().enumerate().map(capped).sum()
        });
        for (index, axle) in axles.iter_mut().enumerate() {
            let grip = self.axle_grip(request, aero, index, total + auxiliary);
            limits.adhesion |= axle.force > grip;
            axle.force = axle.force.min(grip);
        }
        axles.iter().map(|axle| axle.force).sum()
    }
}
