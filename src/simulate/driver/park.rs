//! Parks the vehicle after its cycle, until the brake fluid has peaked.

use super::Driver;
use super::leg::Leg;
use crate::simulate::SolveError;
use crate::simulate::phase::{Motion, Phase, Until};
use crate::thermal::Temperatures;
use crate::vehicle::Control;

/// In seconds. The wait doubles from the first until it reaches the second.
const WAITS: [f64; 2] = [64.0, 65_536.0];
/// In kelvin.
const NEAR: f64 = 0.05;

impl Driver<'_> {
    /// It stands on the level with its brakes off. Nothing but the fluid's peak is logged.
    pub(super) fn park(&mut self) -> Result<(), SolveError> {
        if self.model.brakes.iter().all(|brake| brake.boiling_point.is_none()) {
            return Ok(());
        }
        let (mut motion, mut tally) = (Motion { speed: 0.0, effort: 0.0, ..self.motion }, self.logbook.phase.clone());
        let request = self.request(&Leg::new(Control::Acceleration(0.0), self.idling(0.0), 0.0));
        let mut wait = WAITS[0];
        // Heat only spreads, so the fluid has peaked once nothing is hotter than it has been.
        while wait <= WAITS[1]
            && tally.parts.iter().enumerate().any(|(i, parts)| {
                parts.fluid.is_some_and(|peak| hottest(&self.integrator.temperatures(i)) > peak + NEAR)
            })
        {
            let phase = Phase { request, applied: false, lag: 0.0, until: Until::after(wait), logged: None };
            self.integrator.advance(self.model, &phase, &mut motion, &mut tally, None)?;
            wait *= 2.0;
        }
        self.logbook.phase.steps = tally.steps;
        self.logbook.brakes.iter_mut().zip(&tally.parts).for_each(|(log, parts)| log.parked_fluid = parts.fluid);
        Ok(())
    }
}

fn hottest(now: &Temperatures) -> f64 {
    let slabs = [now.lining_surface, now.lining_mean, now.rotor_surface, now.rotor_mean];
    slabs.into_iter().chain(now.hub).chain(now.caliper).fold(f64::NEG_INFINITY, f64::max)
}
