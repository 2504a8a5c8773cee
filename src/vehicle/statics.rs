//! One stop worked by hand: steady forces, at the linings' cold friction.

use super::{Auxiliary, Control, Request, Vehicle};
use crate::units::kelvin;

impl Vehicle {
    fn slowing(&self, grade: f64, deceleration: f64) -> Request {
        let (control, max_effort) = (Control::Acceleration(-deceleration), self.actuation.max_effort());
        Request {
            control,
            max_power: f64::INFINITY,
            only_axle: None,
            battery_has_room: false,
            max_effort,
            auxiliary: Auxiliary::Off,
            road: self.road(grade),
        }
    }

    /// What the brakes must give at the end of a stop, when drag no longer helps.
    pub fn force_for(&self, grade: f64, deceleration: f64) -> f64 {
        self.balance(&self.slowing(grade, deceleration), 0.0).friction
    }

    /// Each axle's part of a braking force, if no tyre slides.
    pub fn split(&self, force: f64) -> Vec<f64> {
        let effort = self.cold_effort(force);
        self.axles.iter().map(|axle| axle.gain(kelvin(20.0)) * axle.linkage.effective(effort)).collect()
    }

    /// The load on an axle while the tyres carry `force`, where the loads at rest are known.
    pub fn axle_load(&self, grade: f64, index: usize, force: f64) -> Option<f64> {
        self.load_transfer.map(|_| self.axle_grip(&self.slowing(grade, 0.0), index, force) / self.adhesion)
    }

    /// The axle whose tyres slide first, and the braking force at which they do.
    pub fn first_lock(&self, grade: f64) -> Option<(usize, f64)> {
        const STEPS: u32 = 500;
        self.load_transfer?;
        let request = self.slowing(grade, 0.0);
        let sliding = |force: f64| {
            let mut parts = self.split(force).into_iter().enumerate();
            parts.position(|(index, part)| part > self.axle_grip(&request, index, force))
        };
        // A scan comes first, because behind a valve an axle can slide and then grip again.
        let step = request.road.grip / f64::from(STEPS);
        let mut high = (1..=STEPS + 1).map(|i| f64::from(i) * step).find(|force| sliding(*force).is_some())?;
        let mut low = high - step;
        for _ in 0..40 {
            let middle = (low + high) / 2.0;
            if sliding(middle).is_some() { high = middle } else { low = middle }
        }
        Some((sliding(high)?, high.min(request.road.grip)))
    }

    /// How near the axles behind the first come to sliding, in a moderate stop and in a hard one: the most that any
    /// uses of its grip or, where the loads are not known, their part of the braking.
    pub fn rear_use(&self) -> [f64; 2] {
        let request = self.slowing(0.0, 0.0);
        [0.4, 0.9].map(|part| {
            let force = part * request.road.grip;
            let rear = self.split(force).into_iter().enumerate().skip(1);
            match self.load_transfer {
                Some(_) => rear.map(|(i, own)| own / self.axle_grip(&request, i, force)).fold(0.0, f64::max),
                None => rear.map(|(_, own)| own / force).sum(),
            }
        })
    }

    /// S = m/(2C)·ln(1 + C v²/R) under a steady braking force, where R is that force with rolling and grade.
    pub fn braking_distance(&self, grade: f64, speed: f64, force: f64) -> Option<f64> {
        let resisting = force + self.road(grade).resistance;
        let drag = self.drag * speed * speed / resisting;
        let shortening = if drag > 0.0 { drag.ln_1p() / drag } else { 1.0 };
        (resisting > 0.0).then(|| self.inertia * speed * speed / (2.0 * resisting) * shortening)
    }

    /// What the brakes absorb in a stop at a steady deceleration. Drag falls linearly with distance.
    pub fn stop_energy(&self, grade: f64, speed: f64, deceleration: f64) -> f64 {
        let (force, drag) = (self.force_for(grade, deceleration), self.drag * speed * speed);
        let mean = if drag <= force { force - drag / 2.0 } else { force * force / (2.0 * drag) };
        mean * speed * speed / (2.0 * deceleration)
    }
}
