//! Drives one request, as a phase for each stretch with the brakes on or off.

use super::{Driven, Driver, Halt};
use crate::cycle::Setting;
use crate::simulate::FindingKind;
use crate::simulate::phase::{End, Phase, Until};
use crate::vehicle::{Control, Request};

/// How much longer than asked a leg may take before it counts as never ending.
pub(super) const PATIENCE: f64 = 3600.0;
/// A leg that ends too fast by this part of the runaway gain, and still gaining under full braking, is a runaway too.
const CREEP: f64 = 0.1;

/// How much stronger a [lifted](crate::simulate::Model::lifted) vehicle is, on a step and on a trace. A trace's
/// glitches must stay beyond it.
const LIFTS: [f64; 2] = [100.0, 1.06];

/// A request, and when it is fulfilled.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub control: Control,
    pub setting: Setting,
    pub duration: f64,
    /// From the start of the cycle.
    pub distance: f64,
    /// The speed that the leg heads for.
    pub speed: f64,
    pub ends_at_speed: bool,
    /// Caps of its own, beside the vehicle's.
    pub max_effort: f64,
    pub max_power: f64,
    pub only_axle: Option<usize>,
    /// Whether meeting a limit is what was asked for, and so no cause for a warning.
    pub flat_out: bool,
    /// The acceleration that the duty is held to. None where the leg is a wish, or asks for an effort.
    pub rate: Option<f64>,
    /// Whether each brake application is a stop, as in a trace or on a route.
    pub counts_applications: bool,
}

impl Leg {
    #[inline]
    pub fn new(control: Control, setting: Setting, speed: f64) -> Self {
        Self {
            control,
            setting,
            speed,
            duration: f64::INFINITY,
            distance: f64::INFINITY,
            ends_at_speed: false,
            max_effort: f64::INFINITY,
            max_power: f64::INFINITY,
            only_axle: None,
            flat_out: false,
            rate: if let Control::Acceleration(rate) = control { Some(rate) } else { None },
            counts_applications: false,
        }
    }
}

impl Driver<'_> {
    /// A leg that ends at a speed, or else when patience does.
    pub(super) fn leg_to(&self, speed: f64, control: Control, setting: Setting) -> Leg {
        let asked = match control {
            Control::Acceleration(acceleration) => (speed - self.motion.speed) / acceleration,
            Control::Effort(_) => 0.0,
        };
        Leg { duration: asked + PATIENCE, ends_at_speed: true, ..Leg::new(control, setting, speed) }
    }

    #[inline(always)]
    pub(super) fn request(&self, leg: &Leg) -> Request {
        let vehicle = &self.model.vehicle;
        let mut road = vehicle.road(leg.setting.grade);
        let lift = match leg.rate {
            Some(_) if self.model.lifted && !leg.flat_out => LIFTS[usize::from(leg.counts_applications)],
            _ => 1.0,
        };
        if lift > 1.0 {
            road.grip = lift * road.grip + (lift - 1.0) * vehicle.aero_grip * self.motion.speed.powi(2);
        }
        Request {
            control: leg.control,
            max_effort: lift * vehicle.actuation.max_effort_on(leg.only_axle).min(leg.max_effort),
            max_power: lift * vehicle.max_power.min(leg.max_power),
            only_axle: leg.only_axle,
            auxiliary: leg.setting.auxiliary,
            battery_has_room: self.motion.charge < self.capacity(),
            road,
        }
    }

    fn capacity(&self) -> f64 {
        self.model.vehicle.retarders.regeneration.map_or(f64::INFINITY, |motor| motor.capacity)
    }

    pub(super) fn leg(&mut self, leg: Leg) -> Driven<End> {
        let (vehicle, mut duration) = (&self.model.vehicle, leg.duration);
        loop {
            let (time, speed, mut request) = (self.motion.time, self.motion.speed, self.request(&leg));
            let heading = match request.control {
                Control::Acceleration(asked) if !leg.ends_at_speed => (speed + asked * duration).max(0.0),
                _ => leg.speed,
            };
            let standing = speed <= 0.0 && heading <= 0.0;
            if standing {
                request.control = Control::Acceleration(0.0);
            }
            if speed <= 0.0 {
                // Pulling away is a new application: the last stop's lagging effort would hold the vehicle for ever.
                self.motion.effort = 0.0;
            }
            let (applied, switch) = vehicle.engagement(&request, speed, heading);
            self.slowest = if applied { self.slowest.min(speed) } else { f64::INFINITY };
            let allowed = if leg.counts_applications { self.slowest } else { speed }.min(self.lost_from).max(leg.speed);
            let ceiling = allowed.max(if applied { 0.0 } else { heading.max(speed) }) + self.runaway_gain;

            let mut until = Until {
                duration,
                distance: leg.distance,
                low_speed: 0.0,
                high_speed: ceiling.max(heading + CREEP * self.runaway_gain),
                charge: if request.battery_has_room { self.capacity() } else { f64::INFINITY },
            };
            match switch.or(leg.ends_at_speed.then_some(leg.speed)) {
                Some(bound) if heading < speed => until.low_speed = bound,
                Some(bound) => until.high_speed = bound,
                None => {}
            }
            if leg.counts_applications {
                self.logbook.follow_application(self.model, applied && !standing, &self.motion, |i| {
                    self.integrator.temperatures(i)
                });
            }
            let lag = if standing || !applied { 0.0 } else { vehicle.response_time };
            let end = self.phase(&Phase { request, applied, lag, until, logged: None }, &leg)?;

            // Downhill, a driver may gain speed on purpose with the brakes on.
            self.slowest = self.slowest.max(self.motion.speed.min(leg.speed));
            let tally = &self.logbook.phase;
            let losing = (tally.limits.effort || tally.limits.adhesion) && tally.final_acceleration > 0.0;
            self.lost_from = if losing { allowed } else { f64::INFINITY };
            let creeps = losing && self.motion.speed > allowed + CREEP * self.runaway_gain;
            if creeps || (end == End::HighSpeed && self.motion.speed >= ceiling) {
                let message = "It ran away: the speed rose although the brakes gave all that they could.";
                return Err(Halt::Finding(FindingKind::Runaway, message.into()));
            }
            duration -= self.motion.time - time;
            match end {
                End::LowSpeed | End::HighSpeed if leg.ends_at_speed && self.motion.speed == leg.speed => {
                    return Ok(end);
                }
                // On a route, a lagging effort may halt a vehicle that was to hold its speed. It drives on.
                End::LowSpeed if applied && leg.rate.is_none() && leg.control == Control::Acceleration(0.0) => {
                    return Ok(end);
                }
                End::LowSpeed | End::HighSpeed | End::BatteryFull if duration > 1e-9 + 1e-14 * time => {}
                End::Distance => return Ok(end),
                _ => return Ok(End::Duration),
            }
        }
    }

    fn phase(&mut self, phase: &Phase, leg: &Leg) -> Driven<End> {
        let checks_locking = self.can_lock && phase.applied;
        if checks_locking {
            self.check_locking(|driver, i| [driver.integrator.temperatures(i).lining_surface; 2])?;
        }
        let start = self.motion;
        let (tally, recorder) = self.logbook.begin_phase(phase);
        let end = self.integrator.advance(self.model, phase, &mut self.motion, tally, recorder).map_err(Halt::Error)?;
        // An empty battery does not stop the vehicle.
        self.motion.charge = self.motion.charge.max(0.0);
        self.logbook.end_phase(phase, &start, &self.motion, leg.flat_out);
        self.see_missed(leg.rate.filter(|_| !leg.flat_out), phase, &start);
        if checks_locking && self.motion.time > start.time {
            self.check_locking(|driver, i| {
                let lining = &driver.logbook.phase.brakes[i].lining;
                [lining.lowest, lining.peak]
            })?;
        }
        Ok(end)
    }

    fn check_locking(&self, surface_range: impl Fn(&Self, usize) -> [f64; 2]) -> Driven {
        for (i, (axle, brake)) in self.model.vehicle.axles.iter().zip(&self.model.brakes).enumerate() {
            let [low, high] = surface_range(self, i).map(|rise| self.model.air_temperature + rise);
            if axle.locks_between(low, high) {
                let friction = axle.mechanism.locking_friction().unwrap_or_default();
                let message = format!(
                    "The {} lining is self-locking: its friction reaches {friction:.3}, at which the brake applies itself. \
                     Use a lining with less friction, or move the pivot.",
                    brake.name
                );
                return Err(Halt::Finding(FindingKind::SelfLocking, message));
            }
        }
        Ok(())
    }
}
