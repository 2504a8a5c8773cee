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

    /// The trailer's part of that, and the push on the drawbar that applies it.
    pub fn trailer_for(&self, grade: f64, deceleration: f64) -> Option<[f64; 2]> {
        let (overrun, road) = (self.overrun?, self.road(grade));
        let force = self.trailer_braking(&road, 0.0, -deceleration, overrun.gain);
        Some([force, self.trailer_push(&overrun, &road, 0.0, -deceleration) - force])
    }

    /// Each axle's part of the driver's braking force, if no tyre slides. A trailer's axles have none.
    pub fn split(&self, force: f64) -> Vec<f64> {
        let effort = self.cold_effort(force);
        let own = self.axles[..self.own_axles()].iter();
        let mut parts: Vec<_> = own.map(|axle| axle.gain(kelvin(20.0)) * axle.linkage.effective(effort)).collect();
        parts.resize(self.axles.len(), 0.0);
        parts
    }

    /// The load on an axle while the tyres carry `force`, where the loads at rest are known.
    pub fn axle_load(&self, grade: f64, index: usize, force: f64) -> Option<f64> {
        let known = self.load_transfer.filter(|_| index < self.own_axles());
        known.map(|_| self.axle_grip(&self.slowing(grade, 0.0), 0.0, index, force) / self.adhesion)
    }

    /// The most that the tyres carry at a speed.
    pub fn grip(&self, grade: f64, speed: f64) -> f64 {
        self.road(grade).grip + self.aero_grip * speed * speed
    }

    /// The axle whose tyres slide first, and the braking force at which they do.
    pub fn first_lock(&self, grade: f64, speed: f64) -> Option<(usize, f64)> {
        const STEPS: u32 = 500;
        self.load_transfer?;
        let (request, aero, grip) = (self.slowing(grade, 0.0), self.aero_grip * speed * speed, self.grip(grade, speed));
        let sliding = |force: f64| {
            let mut parts = self.split(force).into_iter().enumerate();
            parts.position(|(index, part)| part > self.axle_grip(&request, aero, index, force))
        };
        // A scan comes first, because behind a valve an axle can slide and then grip again.
        let step = grip / f64::from(STEPS);
        let mut high = (1..=STEPS + 1).map(|i| f64::from(i) * step).find(|force| sliding(*force).is_some())?;
        let mut low = high - step;
        for _ in 0..40 {
            let middle = (low + high) / 2.0;
            if sliding(middle).is_some() { high = middle } else { low = middle }
        }
        Some((sliding(high)?, high.min(grip)))
    }

    /// How near the axles behind the first come to sliding, in a moderate stop and in a hard one: the most that any
    /// uses of its grip or, where the loads are not known, their part of the braking.
    pub fn rear_use(&self) -> [f64; 2] {
        let request = self.slowing(0.0, 0.0);
        [0.4, 0.9].map(|part| {
            let force = part * request.road.grip;
            let rear = self.split(force).into_iter().enumerate().take(self.own_axles()).skip(1);
            match self.load_transfer {
                Some(_) => rear.map(|(i, own)| own / self.axle_grip(&request, 0.0, i, force)).fold(0.0, f64::max),
                None => rear.map(|(_, own)| own / force).sum(),
            }
        })
    }

    /// Under the driver's braking force, with the trailer's and all that resists.
    pub fn deceleration_under(&self, grade: f64, speed: f64, force: f64) -> f64 {
        let road = self.road(grade);
        let alone = (force + self.resistance(&road, speed)) / self.inertia;
        alone + self.overrun.map_or(0.0, |it| self.trailer_answer(&road, speed, -alone, it.gain)) / self.inertia
    }

    /// Under a braking force over the speed. Where the deceleration is linear in v², S = Δ(v²)/(2 Δa)·ln(a₁/a₀).
    pub fn braking_distance(&self, grade: f64, speed: f64, force: impl Fn(f64) -> f64) -> Option<f64> {
        let pieces = if self.aero_grip > 0.0 || self.overrun.is_some() { 64 } else { 1 };
        let at = |piece: u32| {
            let speed = speed * (f64::from(piece) / f64::from(pieces)).sqrt();
            self.deceleration_under(grade, speed, force(speed))
        };
        let decelerations: Vec<_> = (0..=pieces).map(at).collect();
        let distance = |pair: &[f64]| {
            let growth = pair[1] / pair[0] - 1.0;
            let shortening = if growth == 0.0 { 1.0 } else { growth.ln_1p() / growth };
            (pair[0].min(pair[1]) > 0.0).then(|| speed * speed / (2.0 * f64::from(pieces) * pair[0]) * shortening)
        };
        decelerations.windows(2).map(distance).sum()
    }

    /// What the brakes absorb in a stop at a steady deceleration. Drag falls linearly with distance.
    pub fn stop_energy(&self, grade: f64, speed: f64, deceleration: f64) -> f64 {
        let (force, drag) = (self.force_for(grade, deceleration), self.drag * speed * speed);
        let mean = if drag <= force { force - drag / 2.0 } else { force * force / (2.0 * drag) };
        mean * speed * speed / (2.0 * deceleration)
    }
}
