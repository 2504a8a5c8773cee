//! Tallies and records an accepted step, and moves the brakes on to its end.

use super::step::{Brake, Stepper, Trial};
use crate::simulate::phase::{Motion, Phase};
use crate::simulate::recorder::{BrakeState, Recorder};
use crate::simulate::tally::{PhaseTally, SurfaceTally, Tally};
use crate::simulate::{BrakeModel, Model};
use crate::thermal::{Course, MEAN_WEIGHTS, SCAN, Surface};
use crate::units::{Quad, Real};

impl<V: Quad> Stepper<V> {
    #[inline(always)]
    pub(super) fn accept(
        &mut self,
        model: &Model,
        phase: &Phase,
        motion: &Motion,
        trial: &Trial<V>,
        tally: &mut PhaseTally,
        mut recorder: Option<(&mut Recorder, bool)>,
    ) {
        let Trial { step, speed, forces } = *trial;
        for (i, ((brake, of), tally)) in self.brakes.iter().zip(&model.brakes).zip(&mut tally.brakes).enumerate() {
            let peak_times = brake.observe(model, of, phase.applied, (motion.time, step), tally);
            if let Some((recorder, _)) = &mut recorder {
                peak_times.into_iter().flatten().for_each(|time| recorder.mark(time));
            }
            if phase.applied && of.checks.pressure.is_some() {
                let (axle, surface) = (&model.vehicle.axles[i], &brake.modal.surface);
                let at_start = of.checked_pressure(model, axle, surface.start, self.start_axles[i].force);
                let within = of.checked_pressure(model, axle, surface.instants, self.axles[i].force);
                tally.peak_pressure = tally.peak_pressure.max(at_start).max(within.greatest());
            }
        }
        if let Some((recorder, ends_phase)) = recorder {
            let (brakes, tallies, trial) = (&self.brakes, &tally.brakes, *trial);
            recorder.cover(model, phase, (motion.time, step), ends_phase, move |part, states| {
                for ((state, Brake { modal, .. }), tally) in states.iter_mut().zip(brakes).zip(tallies) {
                    let energy = tally.energy - step * (modal.heating().integral(1.0) - modal.heating().integral(part));
                    *state = BrakeState { temperatures: modal.temperatures_within(part), energy };
                }
                trial.motion_at(motion, part)
            });
        }
        let mut loss = V::default();
        for ((brake, axle), start) in self.brakes.iter_mut().zip(&model.vehicle.axles).zip(&mut self.start_axles) {
            loss = loss + brake.modal.loss() * axle.brakes;
            start.force = brake.drag.end() * axle.brakes;
            brake.modal.commit();
        }
        let travel = speed * V::new(MEAN_WEIGHTS) * step;
        tally.work.cooling += step * loss.integral(1.0);
        tally.work.drive += (forces.balance.drive * travel).sum();
        tally.work.auxiliary += (forces.balance.auxiliary * travel).sum();
        tally.work.resistance += (forces.balance.resistance * travel).sum();
        tally.limits |= forces.limits;
        tally.final_acceleration = forces.acceleration.end();
        if phase.applied {
            tally.demand_integral += step * forces.demand.integral(1.0);
            tally.peak_effort = tally.peak_effort.at_least(forces.effort.greatest());
        }
    }
}

impl<V: Quad> Brake<V> {
    /// Returns the times of any peaks of the lining and the leading shoe inside the step.
    #[inline(always)]
    fn observe(
        &self,
        model: &Model,
        of: &BrakeModel,
        applied: bool,
        (time, step): (f64, f64),
        tally: &mut Tally,
    ) -> [Option<f64>; 2] {
        let (surface, limit) = (&self.modal.surface, of.limit - model.air_temperature);
        let scan = surface.scan();
        tally.rotor_step(step, self.modal.rotor_means());
        if applied {
            let (power, rotor) = (self.modal.heating(), self.modal.rotor_surface());
            tally.wear += step * mean_wear_speed(model, of, &scan, power);
            tally.energy += step * power.integral(1.0);
            tally.rotor_surface_step(rotor.start, rotor.scan());
        }
        let peak_time = follow(&mut tally.lining, surface, &scan, (time, step), limit);
        if !self.unequal_shoes {
            tally.judged = tally.lining;
            return [peak_time, None];
        }
        let shoe = self.modal.leading_shoe();
        let scan = shoe.scan();
        if applied {
            tally.shoe_wear += step * mean_wear_speed(model, of, &scan, self.modal.heating() * self.shoe_load);
        }
        [peak_time, follow(&mut tally.judged, &shoe, &scan, (time, step), limit)]
    }
}

#[inline(always)]
fn follow<V: Quad>(
    tally: &mut SurfaceTally,
    surface: &Surface<V>,
    scan: &[V; 2],
    (time, step): (f64, f64),
    limit: f64,
) -> Option<f64> {
    let (start, end) = (surface.start, surface.instants.end());
    let (low, high) = (scan[0].at_most(scan[1]).least().at_most(start), scan[0].at_least(scan[1]).greatest());
    let (last_rise, rise_before) = (end - scan[0].lane(3), scan[0].lane(3) - scan[1].lane(2));
    let peaks_at_an_end = high < start || (high <= end && 3.0 * last_rise >= rise_before);
    if peaks_at_an_end && (high.at_least(start) < limit || low > limit) {
        tally.plain_step(time, step, start, end, limit);
        return None;
    }
    tally.scanned_step(time, step, start, &[scan[0].lanes(), scan[1].lanes()], limit)
}

/// Simpson's rule in u, where dt = 2u·du.
#[inline(always)]
fn mean_wear_speed<V: Quad>(model: &Model, of: &BrakeModel, [odd, even]: &[V; 2], power: V) -> f64 {
    if of.wear_rate.is_none() {
        return 0.0;
    }
    let (odd_roots, even_roots) = (V::new(SCAN[0]), V::new(SCAN[1]));
    let odd = of.wear_speed(*odd + model.air_temperature, power.line_at(odd_roots * odd_roots));
    let even = of.wear_speed(*even + model.air_temperature, power.line_at(even_roots * even_roots));
    (odd * (odd_roots * (4.0 / 12.0)) + even * (even_roots * V::new([2.0, 2.0, 2.0, 1.0]) * (1.0 / 12.0))).sum()
}
