//! Regeneration on one axle, where it stands in for that axle's friction brakes.

use super::auxiliary::{Blending, Regeneration};
use super::{Auxiliary, AxleForce, Balance, Limits, Request, Vehicle};

impl Vehicle {
    /// As much of `wanted` as is given before the brakes are applied, and the part of that which is regenerated.
    #[inline(never)]
    pub(super) fn before_blending(
        &self,
        request: &Request,
        speed: f64,
        wanted: f64,
        (motor, blending): (&Regeneration, Blending),
    ) -> (f64, f64) {
        let mut regenerated = 0.0;
        if blending.goes_first && request.battery_has_room {
            let aero = self.aero_grip * speed * speed;
            let grip = self.load_transfer.map(|_| self.axle_grip(request, aero, blending.axle, wanted));
            regenerated = motor.force_at(speed).min(wanted).min(grip.unwrap_or(f64::INFINITY));
        }
        // Exactly `wanted` where they are enough, or rounding would turn the brakes on and off.
        ((regenerated + self.retarders.force(speed, wanted, false).0).min(wanted), regenerated)
    }

    /// Fills in each axle's friction force, and returns the demand, the effort that `follow` makes of it, and the
    /// forces' sum. The motor's force counts as its axle's while the braking is shared, and is then taken off it.
    pub fn braking_blended(
        &self,
        (request, speed): (&Request, f64),
        follow: impl Fn(f64) -> f64,
        balance: &mut Balance,
        axles: &mut [AxleForce],
        limits: &mut Limits,
    ) -> [f64; 3] {
        let works = request.auxiliary == Auxiliary::On && request.battery_has_room;
        let Some((motor, Blending { axle, goes_first })) = self.retarders.blending().filter(|_| works) else {
            let demand = self.effort_demand(request, balance, axles, limits);
            return [demand, follow(demand), self.braking(request, balance, follow(demand), axles, limits)];
        };
        let (ahead, gain) = (balance.regenerated, axles[axle].gain);
        let whole = Balance { auxiliary: balance.auxiliary - ahead, friction: balance.friction + ahead, ..*balance };
        let mut demand = self.effort_demand(request, &whole, axles, limits);
        let others_brake = axles.iter().enumerate().any(|(i, other)| i != axle && other.gain > 0.0);
        if others_brake && ahead > gain * self.axles[axle].linkage.effective(demand) {
            // The motor does more than its axle's part, so the others need only make up the rest. If that is
            // nothing, any effort up to their push-out would do.
            (axles[axle].gain, *limits) = (0.0, Limits::default());
            demand = demand.min(self.effort_demand(request, balance, axles, limits));
            axles[axle].gain = gain;
        }
        let effort = follow(demand);
        self.press(effort, axles);
        axles[axle].force = axles[axle].force.max(ahead);
        let total = self.within_grip(request, &whole, axles.iter().map(|axle| axle.force).sum(), axles, limits);
        let regenerated = axles[axle].force.min(if goes_first { ahead } else { motor.force_at(speed) });
        axles[axle].force -= regenerated;
        let asked = if whole.is_met_by(total) { total } else { whole.friction };
        *balance =
            Balance { auxiliary: whole.auxiliary + regenerated, regenerated, friction: asked - regenerated, ..whole };
        [demand, effort, total - regenerated]
    }
}
