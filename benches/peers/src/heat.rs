//! The rates of a problem from problem.py, which describes its fields.

use serde::Deserialize;
use std::cell::Cell;

#[derive(Deserialize)]
pub struct Problem {
    pub start: f64,
    pub spans: Vec<Span>,
    pub axles: [Axle; 2],
    pub capacity: Vec<f64>,
    conductance: Vec<f64>,
    air: f64,
    inertia: f64,
    drag: f64,
    rolling: f64,
}

#[derive(Deserialize)]
pub struct Span {
    pub start: f64,
    pub end: f64,
    applied: bool,
    pieces: Vec<[f64; 3]>,
}

#[derive(Deserialize)]
pub struct Axle {
    pub face: usize,
    pub last: usize,
    brakes: f64,
    gain: f64,
    servo: f64,
    gamma: f64,
    contact: f64,
    gap: f64,
    losses: Vec<(usize, f64, f64, f64)>,
    friction: Vec<[f64; 2]>,
    convection: Vec<[f64; 2]>,
    specific_heat: Vec<[f64; 2]>,
    conductivity: Vec<[f64; 2]>,
}

pub struct Heat<'a> {
    pub problem: &'a Problem,
    pub span: Cell<&'a Span>,
    per_capacity: Vec<f64>,
}

fn interpolate(curve: &[[f64; 2]], x: f64) -> f64 {
    match curve.iter().position(|point| point[0] > x) {
        Some(0) => curve[0][1],
        Some(i) => {
            let ([x0, y0], [x1, y1]) = (curve[i - 1], curve[i]);
            y0 + (y1 - y0) * (x - x0) / (x1 - x0)
        }
        None => curve[curve.len() - 1][1],
    }
}

impl<'a> Heat<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let per_capacity = problem.capacity.iter().map(|c| c.recip()).collect();
        Self { problem, span: Cell::new(&problem.spans[0]), per_capacity }
    }

    pub fn nodes(&self) -> usize {
        self.per_capacity.len()
    }

    /// Speed and acceleration.
    fn motion(&self, time: f64) -> (f64, f64) {
        let pieces = &self.span.get().pieces;
        let [start, speed, acceleration] = pieces[pieces.partition_point(|piece| piece[0] < time).saturating_sub(1)];
        (speed + acceleration * (time - start), acceleration)
    }

    /// The heat flow into each node from its neighbours, across the rubbing faces too, with the properties `at`.
    fn conduct(&self, y: &[f64], at: &[f64], flow: &mut [f64]) {
        let mut behind = 0.0;
        for ((flow, pair), conductance) in flow.iter_mut().zip(y.windows(2)).zip(&self.problem.conductance) {
            let ahead = conductance * (pair[1] - pair[0]);
            *flow = ahead - behind;
            behind = ahead;
        }
        flow[self.nodes() - 1] = -behind;
        for axle in &self.problem.axles {
            let conductance = if self.span.get().applied { axle.contact } else { axle.gap };
            let exchange = conductance * (y[axle.face + 1] - y[axle.face]);
            flow[axle.face] += exchange;
            flow[axle.face + 1] -= exchange;
            for i in (axle.face + 1..axle.last).filter(|_| !axle.conductivity.is_empty()) {
                let factor = interpolate(&axle.conductivity, 0.5 * (at[i] + at[i + 1]));
                let more = (factor - 1.0) * self.problem.conductance[i] * (y[i + 1] - y[i]);
                flow[i] += more;
                flow[i + 1] -= more;
            }
        }
    }

    fn divide_by_capacity(&self, at: &[f64], flow: &mut [f64]) {
        flow.iter_mut().zip(&self.per_capacity).for_each(|(flow, per)| *flow *= per);
        for axle in self.problem.axles.iter().filter(|axle| !axle.specific_heat.is_empty()) {
            (axle.face + 1..=axle.last).for_each(|i| flow[i] /= interpolate(&axle.specific_heat, at[i]));
        }
    }

    pub fn rates(&self, time: f64, y: &[f64], rates: &mut [f64]) {
        let Problem { axles, air, inertia, drag, rolling, .. } = self.problem;
        let (speed, acceleration) = self.motion(time);
        self.conduct(y, y, rates);
        for axle in axles {
            let coefficient = interpolate(&axle.convection, speed);
            for &(i, fixed, area, radiation) in &axle.losses {
                rates[i] -= (fixed + area * coefficient) * (y[i] - air) + radiation * (y[i].powi(4) - air.powi(4));
            }
        }
        if self.span.get().applied {
            let gains = axles.each_ref().map(|axle| {
                let friction = interpolate(&axle.friction, y[axle.face]);
                axle.gain * friction / (1.0 - (axle.servo * friction).powi(2))
            });
            let power = -(inertia * acceleration + drag * speed * speed + rolling) * speed;
            let per_gain = power / (gains[0] * axles[0].brakes + gains[1] * axles[1].brakes);
            for (axle, gain) in axles.iter().zip(gains) {
                rates[axle.face] += axle.gamma * gain * per_gain;
                rates[axle.face + 1] += (1.0 - axle.gamma) * gain * per_gain;
            }
        }
        self.divide_by_capacity(y, rates);
    }

    /// The Jacobian times `v`. Leaving out the weak slopes of friction and of the properties keeps it tridiagonal.
    pub fn jacobian_times(&self, time: f64, y: &[f64], v: &[f64], product: &mut [f64]) {
        let (speed, _) = self.motion(time);
        self.conduct(v, y, product);
        for axle in &self.problem.axles {
            let coefficient = interpolate(&axle.convection, speed);
            for &(i, fixed, area, radiation) in &axle.losses {
                product[i] -= (fixed + area * coefficient + 4.0 * radiation * y[i].powi(3)) * v[i];
            }
        }
        self.divide_by_capacity(y, product);
    }
}
