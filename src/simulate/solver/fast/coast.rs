//! One step across several rows of a trace. With the brakes off, the rows reach them only through the convection.

use fearless_simd::prelude::*;

use super::Fast;
use super::error::greater;
use super::lanes::Lanes;
use super::pack::Pack;
use crate::simulate::Model;
use crate::simulate::phase::{Motion, Phase, Row};
use crate::simulate::recorder::Recorder;
use crate::simulate::shape::Shape;
use crate::simulate::tally::{PhaseTally, Work, higher, mean};
use crate::vehicle::{Control, Request, Road};

fn duration(rows: &[Row]) -> f64 {
    rows.iter().map(|row| row.duration).sum()
}

impl<S: Simd, V: Shape> Fast<S, V> {
    pub(super) fn across_rows(
        &mut self,
        model: &Model,
        phase: &Phase,
        mut rows: &[Row],
        motion: &mut Motion,
        tally: &mut PhaseTally,
        mut recorder: Option<&mut Recorder>,
    ) -> usize {
        self.pace.begin(false);
        let step = loop {
            if rows.len() < 2 {
                return 0;
            }
            let (step, error) = (duration(rows), self.try_rows(model, rows));
            tally.steps += 1;
            if error <= 1.0 {
                self.pace.accept(step, error);
                break step;
            }
            let mut left = self.pace.reject(step, error);
            let fitting = rows.iter().take_while(|row| {
                left -= row.duration;
                left >= 0.0
            });
            rows = &rows[..fitting.count()];
        };
        let before = recorder.is_some().then(|| self.snapshot(tally));
        self.commit(model, (motion.time, step), tally, recorder.as_deref_mut());
        let (mut road, mut now, mut work) = (phase.request.road, *motion, tally.work);
        for (i, row) in rows.iter().enumerate() {
            row.pave(&model.vehicle, &mut road);
            if let Some((recorder, before)) = recorder.as_deref_mut().zip(before.as_deref()) {
                let request = Request { control: Control::Acceleration(row.acceleration), road, ..phase.request };
                recorder.cover(
                    model,
                    &Phase { request, ..*phase },
                    (now.time, row.duration),
                    false,
                    move |part, states| {
                        let so_far = [&rows[..i], &[row.until(part.max(1e-9))]].concat();
                        Self::sample(model, before, duration(&so_far), states, |probe, _| {
                            probe.try_rows(model, &so_far)
                        });
                        drive(model, &road, &so_far[i], &now, &mut Work::default())
                    },
                );
            }
            now = drive(model, &road, row, &now, &mut work);
        }
        (*motion, tally.work) = (now, work);
        rows.len()
    }

    /// Returns the error, as a part of what is allowed.
    #[inline(never)]
    fn try_rows(&mut self, model: &Model, rows: &[Row]) -> f64 {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (step, mut error) = (duration(rows), 0.0);
                for pack in self.packs.iter_mut() {
                    pack.blow_through(rows, step as f32);
                    pack.trial.powers = [pack.air * 0.0; 3];
                    pack.predict(false, step);
                    let estimate = pack.correct();
                    error = greater(error, pack.error(model, &estimate, false, !self.sensors.is_empty()));
                }
                error
            },
        )
    }
}

#[inline(always)]
fn drive(model: &Model, road: &Road, row: &Row, from: &Motion, work: &mut Work) -> Motion {
    let (vehicle, speeds) = (&model.vehicle, [row.speeds[0], row.speed_at(0.5), row.speeds[1]]);
    let power = |i: usize| vehicle.resistance(road, speeds[i]) * speeds[i];
    let resistance = row.duration * mean([power(0), power(1), power(2)]);
    let drive = resistance + vehicle.inertia * row.acceleration * row.duration * speeds[1];
    (work.resistance, work.drive) = (work.resistance + resistance, work.drive + drive);
    Motion {
        time: from.time + row.duration,
        distance: from.distance + row.duration * speeds[1],
        speed: speeds[2],
        effort: 0.0,
        charge: higher(0.0, from.charge + vehicle.retarders.charging(1.0, drive, 0.0)),
    }
}

impl<S: Simd, V: Shape> Pack<S, V> {
    /// Gives the coefficient of convection the parabola that has the rows' ends and their mean.
    #[inline(always)]
    fn blow_through(&mut self, rows: &[Row], step: f32) {
        let simd = self.air.simd;
        let start = self.convection.at(Lanes::splat(simd, rows.first().map_or(0.0, |first| first.speeds[0] as f32)));
        let (mut end, mut integral) = (start, start * 0.0);
        self.integrals.clear();
        for row in rows {
            let [middle, next] = self
                .convection
                .at_each([Lanes::splat(simd, row.speed_at(0.5) as f32), Lanes::splat(simd, row.speeds[1] as f32)]);
            (integral, end) =
                ((middle.mul_add(4.0, end) + next).mul_add(row.duration as f32 * (1.0 / 6.0), integral), next);
            self.integrals.push(integral);
        }
        let middle = integral * (1.5 / step) - (start + end) * 0.25;
        self.trial.coefficients = [start, middle, end];

        let (slope, bend) = (
            (middle * 4.0 - start * 3.0 - end) * (0.5 / step),
            (start + end - middle * 2.0) * (2.0 / (3.0 * step * step)),
        );
        let (mut time, mut widest) = (0.0, start * 0.0);
        for (row, integral) in rows.iter().zip(&self.integrals) {
            time += row.duration as f32;
            widest = widest.max((bend.mul_add(time, slope).mul_add(time, start) * time - *integral).abs());
        }
        self.trial.ripple = widest;
    }
}
