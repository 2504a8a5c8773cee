//! Peaks, totals and times above a limit, taken from the solution inside each step.

use super::Model;
use super::dynamics::Dynamics;
use super::shape::Shape;
use crate::thermal::Temperatures;
use crate::vehicle::{Balance, Limits};

/// The parts of a step at which a temperature is read. Their roots are evenly spaced, since a surface answers
/// a change of heat flow as √t does.
pub(super) const SCAN: Scan = [0.0, 0.015625, 0.0625, 0.140625, 0.25, 0.390625, 0.5625, 0.765625, 1.0];
pub(super) type Scan = [f64; 9];

/// What a lining's surface went through over some time. Temperatures are rises above the air's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct SurfaceTally {
    pub peak: f64,
    pub peak_time: f64,
    pub lowest: f64,
    pub time_above: f64,
    /// Infinite if the limit was not passed.
    pub first_above: f64,
}

/// The same for a whole brake.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Tally {
    pub lining: SurfaceTally,
    /// The hottest lining: the leading shoe, where there is one.
    pub judged: SurfaceTally,
    pub peak_rotor: f64,
    pub peak_rotor_surface: f64,
    /// Of the rotor's mean in the latest step, K/s.
    pub rotor_rate: f64,
    pub energy: f64,
    pub wear: f64,
    pub shoe_wear: f64,
    /// On the lining. Followed only where it has a limit.
    pub peak_pressure: f64,
}

/// Work on the vehicle, and heat to the air from all brakes, in joules.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct Work {
    pub drive: f64,
    pub auxiliary: f64,
    pub resistance: f64,
    pub cooling: f64,
}

impl Work {
    /// Over one step. The work against `dragging` brakes is
    /// counted as their heat.
    #[inline(always)]
    pub fn add(&mut self, step: f64, speeds: [f64; 3], balances: [&Balance; 3], dragging: f64) {
        let work = |force: fn(&Balance) -> f64| step * mean(std::array::from_fn(|i| force(balances[i]) * speeds[i]));
        self.drive += work(|balance| balance.drive);
        self.auxiliary += work(|balance| balance.auxiliary);
        self.resistance += work(|balance| balance.resistance) - dragging * step * mean(speeds);
    }
}

/// The extremes of one brake's optional parts.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct PartTally {
    pub caliper: Option<f64>,
    pub fluid: Option<f64>,
    pub thermocouple: Option<f64>,
    /// The rotor's surface over its mean.
    pub gradient: f64,
    /// With pressure and rubbing speed allowed for.
    pub lowest_friction: Option<f64>,
}

impl PartTally {
    pub fn see(&mut self, now: &Temperatures) {
        for (peak, now) in
            [(&mut self.caliper, now.caliper), (&mut self.fluid, now.fluid), (&mut self.thermocouple, now.thermocouple)]
        {
            *peak = now.map(|now| peak.map_or(now, |peak| peak.max(now)));
        }
        self.gradient = higher(self.gradient, now.rotor_surface - now.rotor_mean);
    }
}

/// What an integrator reports of one phase.
#[derive(Debug, Clone, Default)]
pub(super) struct PhaseTally {
    pub brakes: Vec<Tally>,
    /// Of the whole cycle.
    pub parts: Vec<PartTally>,
    pub limits: Limits,
    pub peak_effort: f64,
    pub final_acceleration: f64,
    /// These run on through the whole cycle.
    pub demand_integral: f64,
    pub work: Work,
    pub steps: u64,
}

impl PhaseTally {
    pub fn new(model: &Model) -> Self {
        let count = model.brakes.len();
        Self { brakes: vec![Tally::EMPTY; count], parts: vec![PartTally::default(); count], ..Self::default() }
    }

    #[inline(always)]
    pub fn see_forces<V: Shape>(&mut self, now: &Dynamics<V>) {
        self.limits |= now.limits;
        self.peak_effort = higher(self.peak_effort, now.effort);
        self.final_acceleration = now.acceleration;
    }

    /// Their pressure and their friction at one instant.
    pub fn see_linings<V: Shape>(&mut self, model: &Model, now: &Dynamics<V>) {
        for (i, (now, axle)) in
            now.axles.iter().zip(&model.vehicle.axles).enumerate().filter(|(_, (now, _))| now.force > 0.0)
        {
            let (peak, lowest) = (&mut self.brakes[i].peak_pressure, &mut self.parts[i].lowest_friction);
            if model.brakes[i].checks.pressure.is_some() {
                *peak = peak.max(model.brakes[i].peak_pressure(model, axle, now));
            }
            if axle.condition.is_some() {
                *lowest = Some(lowest.map_or(now.friction, |lowest| lowest.min(now.friction)));
            }
        }
    }
}

/// `f64::max` also looks for a NaN, at three times the cost.
#[inline(always)]
pub(super) fn higher(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline(always)]
pub(super) fn lower(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Simpson's rule, from the start, the middle and the end of a step.
#[inline(always)]
pub(super) fn mean([start, middle, end]: [f64; 3]) -> f64 {
    (start + 4.0 * middle + end) * (1.0 / 6.0)
}

/// The greatest value in a step.
pub(super) fn peak_of(scan: &Scan) -> f64 {
    (0..4)
        .fold(scan[0], |peak, i| higher(peak, Parabola::through(scan[2 * i], scan[2 * i + 1], scan[2 * i + 2]).peak()))
}

impl SurfaceTally {
    pub const EMPTY: Self = Self {
        peak: f64::NEG_INFINITY,
        peak_time: 0.0,
        lowest: f64::INFINITY,
        time_above: 0.0,
        first_above: f64::INFINITY,
    };

    #[inline]
    pub fn add(&mut self, later: &Self) {
        self.see(later.peak, later.peak_time);
        self.lowest = lower(self.lowest, later.lowest);
        self.above(later.first_above, later.time_above);
    }

    #[inline(always)]
    fn see(&mut self, surface: f64, time: f64) {
        if surface > self.peak {
            (self.peak, self.peak_time) = (surface, time);
        }
    }

    #[inline(always)]
    fn above(&mut self, from: f64, duration: f64) {
        self.time_above += duration;
        self.first_above = lower(self.first_above, from);
    }

    /// A step in which the lining surface has no peak, and stays on one side of its limit.
    #[inline(always)]
    pub fn plain_step(&mut self, time: f64, step: f64, start: f64, end: f64, limit: f64) {
        if end > start {
            self.see(end, time + step)
        } else {
            self.see(start, time)
        }
        self.lowest = lower(self.lowest, lower(start, end));
        if end > limit {
            self.above(time, step);
        }
    }

    /// Any step, as four parabolas in √(part of the step). Returns the time of a peak inside it.
    pub fn scanned_step(&mut self, time: f64, step: f64, scan: &Scan, limit: f64) -> Option<f64> {
        let mut inner_peak = None;
        self.see(scan[0], time);
        for piece in 0..4 {
            let [first, middle, last] = [0, 1, 2].map(|i| scan[2 * piece + i]);
            let time_at = |x: f64| time + step * ((2 * piece + 1) as f64 + x).powi(2) / 64.0;
            let arc = Parabola::through(first, middle, last);
            let (mut low, mut high) = (lower(first, lower(middle, last)), higher(first, last));
            if let Some((x, turn)) = arc.turning_point() {
                if turn > self.peak && arc.bend < 0.0 {
                    self.see(turn, time_at(x));
                    inner_peak = Some(self.peak_time);
                }
                (low, high) = (lower(low, turn), higher(high, turn));
            }
            self.see(last, time_at(1.0));
            self.lowest = lower(self.lowest, low);
            if low > limit {
                self.above(time_at(-1.0), time_at(1.0) - time_at(-1.0));
            } else if high > limit {
                for (from, to) in arc.spans_above(limit) {
                    self.above(time_at(from), time_at(to) - time_at(from));
                }
            }
        }
        inner_peak
    }
}

impl Tally {
    pub const EMPTY: Self = Self {
        lining: SurfaceTally::EMPTY,
        judged: SurfaceTally::EMPTY,
        peak_rotor: f64::NEG_INFINITY,
        peak_rotor_surface: f64::NEG_INFINITY,
        rotor_rate: 0.0,
        energy: 0.0,
        wear: 0.0,
        shoe_wear: 0.0,
        peak_pressure: 0.0,
    };

    /// Of one instant.
    pub fn at(now: &Temperatures, time: f64) -> Self {
        let surface = |rise| SurfaceTally { peak: rise, peak_time: time, lowest: rise, ..SurfaceTally::EMPTY };
        Self {
            lining: surface(now.lining_surface),
            judged: surface(now.leading_shoe),
            peak_rotor: now.rotor_mean,
            peak_rotor_surface: now.rotor_surface,
            ..Self::EMPTY
        }
    }

    #[inline]
    pub fn add(&mut self, later: &Self) {
        self.lining.add(&later.lining);
        self.judged.add(&later.judged);
        self.peak_rotor = higher(self.peak_rotor, later.peak_rotor);
        self.peak_rotor_surface = higher(self.peak_rotor_surface, later.peak_rotor_surface);
        self.energy += later.energy;
        self.wear += later.wear;
        self.shoe_wear += later.shoe_wear;
        self.peak_pressure = higher(self.peak_pressure, later.peak_pressure);
    }

    /// The rotor's mean at the start, the middle and the end of a step.
    #[inline(always)]
    pub fn rotor_step(&mut self, step: f64, [start, middle, end]: [f64; 3]) {
        self.rotor_rate = (start - 4.0 * middle + 3.0 * end) / step;
        self.peak_rotor = higher(higher(self.peak_rotor, start), higher(middle, end));
    }
}

/// middle + slope·x + bend·x² for x from −1 to 1.
pub(super) struct Parabola {
    middle: f64,
    slope: f64,
    bend: f64,
}

impl Parabola {
    #[inline(always)]
    pub fn through(first: f64, middle: f64, last: f64) -> Self {
        Self { middle, slope: (last - first) / 2.0, bend: (first + last) / 2.0 - middle }
    }

    #[inline(always)]
    pub fn at(&self, x: f64) -> f64 {
        self.middle + x * (self.slope + x * self.bend)
    }

    #[inline(always)]
    fn turning_point(&self) -> Option<(f64, f64)> {
        (self.slope.abs() < 2.0 * self.bend.abs()).then(|| -self.slope / (2.0 * self.bend)).map(|x| (x, self.at(x)))
    }

    #[inline(always)]
    pub fn peak(&self) -> f64 {
        self.turning_point()
            .filter(|_| self.bend < 0.0)
            .map_or(self.middle + self.bend + self.slope.abs(), |(_, top)| top)
    }

    fn spans_above(&self, level: f64) -> impl Iterator<Item = (f64, f64)> {
        // This form of the roots stays accurate as the bend vanishes.
        let offset = self.middle - level;
        let q = -(self.slope
            + (self.slope * self.slope - 4.0 * self.bend * offset).max(0.0).sqrt().copysign(self.slope))
            / 2.0;
        let [a, b] = [offset / q, q / self.bend].map(|x| if x.is_nan() { 1.0 } else { x.clamp(-1.0, 1.0) });
        let (a, b) = (a.min(b), a.max(b));
        [(-1.0, a), (a, b), (b, 1.0)]
            .into_iter()
            .filter(move |(from, to)| to > from && self.at((from + to) / 2.0) > level)
    }
}
