//! The fluid and the thermocouple, which follow a brake's nodes without acting on them.

use fearless_simd::Simd;

use super::cells::Cells;
use super::lanes::{LINING, ROTOR, lane, pick};
use super::pack::Pack;
use crate::simulate::Model;
use crate::simulate::shape::Shape;
use crate::simulate::tally::{PartTally, SCAN, Scan, peak_of};
use crate::thermal::Fluid;

#[derive(Debug, Clone)]
pub(super) struct Sensors {
    pub brake: usize,
    fluid: Option<(Fluid, f64)>,
    /// Its lag, and its reading.
    thermocouple: Option<(f64, f64)>,
    /// The wall that it is in, and the nodes around its tip with their weights.
    wall: usize,
    tip: Vec<(usize, f64)>,
}

impl Sensors {
    pub fn new(model: &Model, cells: &Cells, brake: usize) -> Option<Self> {
        let of = &model.brakes[brake];
        let (thermal, start) = (&of.thermal, of.start_temperature - model.air_temperature);
        let (fluid, thermocouple) = (thermal.parts.fluid(), thermal.parts.thermocouple);
        let (wall, tip) = match (thermocouple, thermal.lining) {
            (None, _) => (LINING, fluid.map(|_| Vec::new())?),
            (Some(_), None) => (ROTOR, vec![(0, 1.0)]),
            (Some(sensor), Some(lining)) => {
                let (wall, slab) = if sensor.in_lining { (LINING, lining.slab) } else { (ROTOR, thermal.rotor) };
                (wall, sensor.weights(&cells.depths(slab.thickness)))
            }
        };
        let (fluid, thermocouple) = (fluid.map(|fluid| (fluid, start)), thermocouple.map(|sensor| (sensor.lag, start)));
        Some(Self { brake, fluid, thermocouple, wall, tip })
    }

    /// The fluid's and the thermocouple's.
    pub fn readings(&self) -> (Option<f64>, Option<f64>) {
        (self.fluid.map(|(_, rise)| rise), self.thermocouple.map(|(_, rise)| rise))
    }

    /// Through the step that `pack` has tried.
    #[inline(always)]
    pub fn follow<S: Simd, V: Shape>(&mut self, pack: &Pack<S, V>, step: f64, tally: &mut PartTally) {
        let (lining, wall) = (lane(self.brake, LINING), lane(self.brake, self.wall));
        if let Some((fluid, rise)) = &mut self.fluid {
            let [_, back, caliper] = pack.exposed();
            let (back, caliper) = (pick(&pack.scan(back), lining), pick(&pack.scan(caliper), lining));
            lag_behind(
                &std::array::from_fn(|i| fluid.target(caliper[i], back[i])),
                step / fluid.lag,
                rise,
                &mut tally.fluid,
            );
        }
        if let Some((lag, rise)) = &mut self.thermocouple {
            let mut target = [0.0; 9];
            for &(index, weight) in &self.tip {
                target
                    .iter_mut()
                    .zip(pick(&pack.scan(index), wall))
                    .for_each(|(target, rise)| *target += weight * rise);
            }
            lag_behind(&target, step / *lag, rise, &mut tally.thermocouple);
        }
    }
}

/// Solves τ·y′ = target − y exactly over a step of `length` time constants, with the target as four parabolas in time.
fn lag_behind(target: &Scan, length: f64, rise: &mut f64, peak: &mut Option<f64>) {
    let peak = peak.get_or_insert(*rise);
    // With no lag the length is infinite.
    if length > 1e12 {
        (*rise, *peak) = (target[8], peak.max(peak_of(target)));
        return;
    }
    for i in [0, 2, 4, 6] {
        let [near, far] = [1, 2].map(|j| length * (SCAN[i + j] - SCAN[i]));
        let [to_near, to_far] = [(target[i + 1] - target[i]) / near, (target[i + 2] - target[i]) / far];
        let (start, bend) = (*rise, (to_far - to_near) / (far - near));
        let slope = to_near - bend * near;
        let at = |time: f64| {
            // The responses to a step, a ramp and a parabola, in a form that keeps its digits for a short time.
            let step = -(-time).exp_m1();
            let (ramp, parabola) = match time < 1e-3 {
                true => (0.5 * time * time, time * time * time / 3.0),
                false => (time - step, time * time - 2.0 * (time - step)),
            };
            start + step * (target[i] - start) + ramp * slope + parabola * bend
        };
        *rise = at(far);
        // It peaks where the target falls below it.
        if start < target[i] && *rise > target[i + 2] {
            let (mut low, mut high) = (0.0, far);
            while high - low > 0.01 * low.max(1e-4 * far) {
                let time = (low + high) / 2.0;
                *(if at(time) < target[i] + time * (slope + time * bend) { &mut low } else { &mut high }) = time;
            }
            *peak = peak.max(at(high));
        }
        *peak = peak.max(*rise);
    }
}
