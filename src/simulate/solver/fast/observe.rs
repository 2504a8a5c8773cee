//! Tallies and records an accepted step, and moves the brakes on to its end.

use fearless_simd::prelude::*;

use super::Fast;
use super::lanes::{BRAKES, LINING, Lanes, Pair, ROTOR, SHOE, Walls, halves, lane, pick};
use super::pack::Pack;
use crate::simulate::Model;
use crate::simulate::phase::{Motion, Phase};
use crate::simulate::recorder::{BrakeState, Recorder};
use crate::simulate::shape::Shape;
use crate::simulate::solver::Integrator;
use crate::simulate::tally::{Parabola, PhaseTally, SCAN, SurfaceTally, higher, mean, peak_of};

impl<S: Simd, V: Shape> Fast<S, V> {
    #[inline(always)]
    pub(super) fn see_forces(&self, model: &Model, stage: usize, tally: &mut PhaseTally) {
        tally.see_forces(&self.forces[stage]);
        if self.watches_linings {
            tally.see_linings(model, &self.forces[stage]);
        }
    }

    /// `recorder` comes with whether the step ends its phase.
    #[inline(always)]
    pub(super) fn accept(
        &mut self,
        model: &Model,
        phase: &Phase,
        (motion, step): (&Motion, f64),
        tally: &mut PhaseTally,
        recorder: Option<(&mut Recorder, bool)>,
    ) {
        (0..3).for_each(|stage| self.see_forces(model, stage, tally));
        let [start, middle, end, _] = &self.forces;
        tally.work.add(step, self.speeds, [&start.balance, &middle.balance, &end.balance], model.vehicle.dragging);
        if phase.applied {
            tally.demand_integral += step * mean([start.demand, middle.demand, end.demand]);
            let peak = Parabola::through(start.effort, middle.effort, end.effort).peak();
            tally.peak_effort = tally.peak_effort.max(peak.min(phase.request.max_effort));
        }
        match recorder {
            None => self.commit(model, (motion.time, step), tally, None),
            Some((recorder, ends_phase)) => {
                let before = self.snapshot(tally);
                self.commit(model, (motion.time, step), tally, Some(recorder));
                recorder.cover(model, phase, (motion.time, step), ends_phase, |part, states| {
                    Self::sample(model, &before, part * step, states, |probe, time| {
                        probe.try_step(model, phase, motion, time).0
                    })
                });
            }
        }
    }

    /// This and `sample` are out of line, so that a run without samples needs no room for them on the stack.
    #[inline(never)]
    pub(super) fn snapshot(&self, tally: &PhaseTally) -> Box<(Self, PhaseTally)> {
        Box::new((self.clone(), tally.clone()))
    }

    /// A sample is a step of its own from the same start, so it is as accurate as a step's end.
    #[inline(never)]
    pub(super) fn sample<T>(
        model: &Model,
        before: &(Self, PhaseTally),
        time: f64,
        states: &mut [BrakeState],
        try_step: impl FnOnce(&mut Self, f64) -> T,
    ) -> T {
        let ((mut probe, mut tally), time) = (before.clone(), time.max(1e-12));
        let tried = try_step(&mut probe, time);
        probe.commit(model, (0.0, time), &mut tally, None);
        for (i, state) in states.iter_mut().enumerate() {
            *state = BrakeState { temperatures: probe.temperatures(i), energy: tally.brakes[i].energy };
        }
        tried
    }

    /// Tallies the brakes through the step that was tried, and moves them on.
    #[inline(never)]
    pub(super) fn commit(
        &mut self,
        model: &Model,
        span: (f64, f64),
        tally: &mut PhaseTally,
        mut recorder: Option<&mut Recorder>,
    ) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                for sensors in &mut self.sensors {
                    sensors.follow(&self.packs[sensors.brake / BRAKES], span.1, &mut tally.parts[sensors.brake]);
                }
                for (i, pack) in self.packs.iter_mut().enumerate() {
                    pack.observe(model, [i * BRAKES, self.forces[0].axles.len()], span, tally, recorder.as_deref_mut());
                }
            },
        );
    }
}

/// The greatest value of one lane in a step.
#[inline(always)]
fn peak<S: Simd>(scan: &[Lanes<S>; 9], eventful: u64, lane: usize) -> f64 {
    match eventful & (1 << lane) {
        0 => higher(scan[0][lane].into(), scan[8][lane].into()),
        _ => peak_of(&pick(scan, lane)),
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    #[inline(always)]
    fn observe(
        &mut self,
        model: &Model,
        [first, count]: [usize; 2],
        (time, step): (f64, f64),
        tally: &mut PhaseTally,
        mut recorder: Option<&mut Recorder>,
    ) {
        let brakes = first..count.min(first + BRAKES);
        let [start_mean, middle, end] = self.trial.means;
        // Only a mean that turns inside the step is worth scanning.
        let turns = ((end - start_mean).abs() + self.bound(model))
            .simd_lt((middle * 2.0 - start_mean - end) * 2.0)
            .to_bitmask();
        // A part that still warms briskly at the end has its peak there.
        let part = &self.nodes[self.nodes.len() - 1];
        let (part_middle, part_end) = (part.later.split().0, part.heat + part.change);
        let warms = ((part_end - part_middle) * 2.0).simd_gt((part_middle - part.heat).abs()).to_bitmask();
        for brake in brakes.clone() {
            let rotor = lane(brake, ROTOR);
            if model.brakes[brake].thermal.parts.caliper.is_some() {
                let (caliper, seen) = (lane(brake, LINING), &mut tally.parts[brake].caliper);
                let peak = match warms & (1 << caliper) {
                    0 => {
                        let scan = self.scan(self.nodes.len() - 1);
                        peak(&scan, self.eventful(&scan), caliper)
                    }
                    _ => higher(part.heat[caliper].into(), part_end[caliper].into()),
                };
                *seen = Some(seen.map_or(peak, |seen| higher(seen, peak)));
            }
            if turns & (1 << rotor) != 0 || model.brakes[brake].stress_per_kelvin.is_some() {
                let (means, faces) = (pick(&self.scan_means(), rotor), pick(&self.trial.scan, rotor));
                let (of, parts) = (&mut tally.brakes[brake], &mut tally.parts[brake]);
                of.peak_rotor = of.peak_rotor.max(peak_of(&means));
                parts.gradient = parts.gradient.max(peak_of(&std::array::from_fn(|i| faces[i] - means[i])));
            }
        }
        tally.work.cooling += step * self.commit(model);
        let (scan, powers) = (&self.trial.scan, &self.trial.powers);
        let energy = (powers[0] + powers[1] * 4.0 + powers[2]) * (step as f32 / 6.0);
        let wear = if energy.simd_gt(0.0).any_true() { self.mean_wear() * step as f32 } else { energy * 0.0 };
        let eventful = self.eventful(scan);
        for brake in brakes {
            let ([lining, rotor, shoe], of) =
                ([LINING, ROTOR, SHOE].map(|wall| lane(brake, wall)), &mut tally.brakes[brake]);
            let means = [start_mean[rotor], self.trial.means[1][rotor], self.trial.means[0][rotor]];
            of.rotor_step(step, means.map(f64::from));
            (of.energy, of.wear, of.shoe_wear) = (
                of.energy + f64::from(energy[lining]),
                of.wear + f64::from(wear[lining]),
                of.shoe_wear + f64::from(wear[shoe]),
            );
            self.follow(&mut of.lining, (lining, eventful), (time, step), recorder.as_deref_mut());
            // Where the shoes are alike, their lanes are too, and only a scan is dearer than a copy.
            if eventful & (1 << shoe) == 0 || model.vehicle.axles[brake].mechanism.has_unequal_shoes() {
                self.follow(&mut of.judged, (shoe, eventful), (time, step), recorder.as_deref_mut());
            } else {
                of.judged = of.lining;
            }
            of.peak_rotor_surface = higher(of.peak_rotor_surface, peak(scan, eventful, rotor));
        }
    }

    /// Tallies the face of one lining or shoe.
    #[inline(always)]
    fn follow(
        &self,
        tally: &mut SurfaceTally,
        (lane, eventful): (usize, u64),
        (time, step): (f64, f64),
        recorder: Option<&mut Recorder>,
    ) {
        let (scan, limit) = (&self.trial.scan, self.limit[lane].into());
        if eventful & (1 << lane) == 0 {
            tally.plain_step(time, step, scan[0][lane].into(), scan[8][lane].into(), limit);
        } else if let Some((peak, recorder)) = tally.scanned_step(time, step, &pick(scan, lane), limit).zip(recorder) {
            recorder.mark(peak);
        }
    }

    /// A bit for each lane that may peak or dip inside the step, or meets its limit there.
    #[inline(always)]
    fn eventful(&self, scan: &[Lanes<S>; 9]) -> u64 {
        let [start, .., before, last, end] = *scan;
        let (mut low, mut high) = (start, start);
        for value in scan {
            (low, high) = (low.min(*value), high.max(*value));
        }
        let turns_at_the_end = end.simd_ge(start) & ((end - last) * 3.0).simd_lt(last - before);
        let meets_limit = low.simd_le(self.limit) & high.simd_ge(self.limit);
        (high.simd_gt(start.max(end)) | low.simd_lt(start.min(end) - 0.5) | turns_at_the_end | meets_limit).to_bitmask()
    }

    /// The depth worn in a second, by Simpson's rule in u = √(part of the step).
    #[inline(always)]
    fn mean_wear(&self) -> Lanes<S> {
        let (simd, Some(wear), [_, scan @ ..]) = (self.air.simd, &self.wear, &self.trial.scan) else {
            return self.air * 0.0;
        };
        let [start, middle, end] =
            [self.trial.powers[0].whole(), self.trial.powers[1].whole(), self.trial.powers[2].whole()];
        let slope = Pair::of(middle * 4.0 - start * 3.0 - end);
        let (start, bend) = (Pair::of(start), Pair::of((start + end) * 2.0 - middle * 4.0));
        let (mut faces, mut sum) = ([start; 4], Pair::splat(simd, 0.0));
        for (i, pair) in faces.iter_mut().enumerate() {
            *pair = scan[2 * i].combine(scan[2 * i + 1]);
        }
        for (i, rates) in wear.at_each(faces).into_iter().enumerate() {
            let parts = halves(simd, [SCAN[2 * i + 1] as f32, SCAN[2 * i + 2] as f32]);
            let weights = [4.0 * (2 * i + 1) as f32 / 96.0, if i < 3 { 2.0 } else { 1.0 } * (2 * i + 2) as f32 / 96.0];
            sum = (rates * bend.mul_add(parts, slope).mul_add(parts, start)).mul_add(halves(simd, weights), sum);
        }
        let (odd, even) = sum.split();
        odd + even
    }
}
