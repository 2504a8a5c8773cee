//! A trailer's overrun brakes, which its own push on the drawbar applies:
//!
//! D = −m·a − R − B,  B = G·(D − D₀),  so  B = G/(1 + G)·(−m·a − R − D₀)
//!
//! R is the trailer's drag, rolling and grade, and the gain G falls as its linings fade.

use super::road_load::secant;
use super::{AxleForce, Balance, Control, Request, Road, Vehicle};
use crate::units::GRAVITY;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Overrun {
    /// ½ρ·CdA of the trailer alone.
    pub drag: f64,
    /// The road force of its brakes that never fully release.
    pub dragging: f64,
    /// D₀
    pub threshold: f64,
    /// G with cold linings.
    pub gain: f64,
    /// This axle and all after it are the trailer's.
    pub first_axle: usize,
}

impl Vehicle {
    /// How many axles the driver brakes.
    pub fn own_axles(&self) -> usize {
        self.overrun.map_or(self.axles.len(), |overrun| overrun.first_axle)
    }

    /// −m·a − R: what the drawbar and the trailer's brakes hold back between them.
    pub(super) fn trailer_push(&self, overrun: &Overrun, road: &Road, speed: f64, acceleration: f64) -> f64 {
        let slope = self.towed * GRAVITY / secant(road.grade) * (self.rolling_resistance + road.grade);
        -self.towed * acceleration - slope - overrun.drag * speed * speed - overrun.dragging
    }

    /// `part` of the push above the threshold, as far as the trailer's tyres carry it.
    fn trailer_takes(&self, part: f64, road: &Road, speed: f64, acceleration: f64) -> f64 {
        let Some(overrun) = &self.overrun else { return 0.0 };
        let above = (self.trailer_push(overrun, road, speed, acceleration) - overrun.threshold).max(0.0);
        (part * above).min(road.grip * self.towed / self.mass)
    }

    /// The trailer's braking at a gain, while both move with `acceleration`.
    pub(super) fn trailer_braking(&self, road: &Road, speed: f64, acceleration: f64, gain: f64) -> f64 {
        self.trailer_takes(gain / (1.0 + gain), road, speed, acceleration)
    }

    /// The same where they would have `acceleration` without that braking, which itself adds to the push.
    pub(super) fn trailer_answer(&self, road: &Road, speed: f64, acceleration: f64, gain: f64) -> f64 {
        self.trailer_takes(gain / (1.0 + gain * (1.0 - self.towed / self.inertia)), road, speed, acceleration)
    }

    /// What is left for the towing vehicle, and the trailer's braking if the request is met.
    pub(super) fn balance_in_front(&self, request: &Request, speed: f64, gain: f64) -> (Balance, f64) {
        let trailer = match request.control {
            Control::Acceleration(asked) => self.trailer_braking(&request.road, speed, asked, gain),
            Control::Effort(_) => 0.0,
        };
        let resistance = self.resistance(&request.road, speed);
        (Balance { resistance, ..self.balance_against(request, speed, resistance + trailer) }, trailer)
    }

    /// The trailer's braking, given the towing vehicle's.
    pub(super) fn trailer_behind(
        &self,
        (request, speed, gain): (&Request, f64, f64),
        (balance, planned): (&Balance, f64),
        braking: f64,
    ) -> f64 {
        if matches!(request.control, Control::Acceleration(_)) && balance.is_met_by(braking) {
            return planned;
        }
        self.trailer_answer(&request.road, speed, balance.net_force(braking) / self.inertia, gain)
    }

    /// The balance with the trailer's linings cold. Whether any brake is on does not depend on how warm they are.
    #[inline(never)]
    pub(super) fn balance_towing(&self, request: &Request, speed: f64, overrun: &Overrun) -> Balance {
        let (balance, planned) = self.balance_in_front(request, speed, overrun.gain);
        let trailer = self.trailer_behind((request, speed, overrun.gain), (&balance, planned), balance.friction);
        Balance { friction: balance.friction + trailer, ..balance }
    }

    /// The acceleration with the driver's brakes off, and a trailer's at `strength` times their cold gain.
    #[inline]
    pub fn coasting(&self, request: &Request, speed: f64, strength: f64) -> f64 {
        let balance = self.balance(request, speed);
        let Some(overrun) = &self.overrun else { return self.acceleration(request, &balance, 0.0) };
        let free = balance.net_force(0.0) / self.inertia;
        free - self.trailer_answer(&request.road, speed, free, strength * overrun.gain) / self.inertia
    }

    /// Fills in the forces of the trailer's axles and of the vehicle's own, and returns their sum. `own` does the
    /// vehicle's, from what is left for it.
    pub fn braking_with_trailer(
        &self,
        (request, speed): (&Request, f64),
        balance: &mut Balance,
        axles: &mut [AxleForce],
        own: impl FnOnce(&mut Balance, &mut [AxleForce]) -> f64,
    ) -> f64 {
        let (in_front, towed) = axles.split_at_mut(self.own_axles());
        let gain: f64 = towed.iter().map(|axle| axle.gain).sum();
        let (left, planned) = self.balance_in_front(request, speed, gain);
        *balance = left;
        let braking = own(balance, in_front);
        let trailer = self.trailer_behind((request, speed, gain), (balance, planned), braking);
        towed.iter_mut().for_each(|axle| axle.force = if gain > 0.0 { trailer * axle.gain / gain } else { 0.0 });
        balance.friction += planned;
        braking + trailer
    }
}
