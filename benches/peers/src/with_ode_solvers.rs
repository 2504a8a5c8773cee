//! ode_solvers' methods. Dop853 is left out: in 0.6.2 it is wrong when the rates depend on time.

use crate::{Outcome, RELATIVE_TOLERANCE, Request, heat::Heat, peaks::Peaks};
use ode_solvers::{Dopri5, OutputType, Rk4, SVector, System};

impl<const N: usize> System<f64, SVector<f64, N>> for &Heat<'_> {
    fn system(&self, time: f64, y: &SVector<f64, N>, rates: &mut SVector<f64, N>) {
        let (used, padding) = rates.as_mut_slice().split_at_mut(self.nodes());
        self.rates(time, &y.as_slice()[..self.nodes()], used);
        padding.fill(0.0);
    }
}

fn drive<const N: usize>(heat: &Heat, request: &Request) -> Outcome<Vec<f64>> {
    let (mut y, mut peaks) = (SVector::<f64, N>::repeat(heat.problem.start), Peaks::new(heat.problem));
    for span in &heat.problem.spans {
        heat.span.set(span);
        peaks.restart();
        let (start, length) = (y, span.end - span.start);
        let mut follow = |(times, states): (&Vec<f64>, &Vec<SVector<f64, N>>)| {
            for (&time, state) in times.iter().zip(states).skip(1) {
                peaks.observe(time, |i| state[i]);
                y = *state;
            }
        };
        if request.method == "RK4" {
            // A hair longer, or rounding adds a step past the end.
            let step = length / (length / request.tolerance).ceil() * (1.0 + 1e-12);
            let mut solver = Rk4::new(heat, span.start, start, span.end, step);
            solver.integrate()?;
            follow(solver.results().get());
        } else {
            // The library's default controller, without its stiffness test.
            let (safety, beta, shrink, grow) = (0.9, 0.04, 0.2, 10.0);
            #[rustfmt::skip]
            let mut solver = Dopri5::from_param(
                heat, span.start, span.end, length, start, RELATIVE_TOLERANCE, request.tolerance,
                safety, beta, shrink, grow, length, request.first_step, 100_000, u32::MAX, OutputType::Sparse,
            );
            solver.integrate()?;
            follow(solver.results().get());
        }
    }
    Ok(peaks.temperatures())
}

/// Fixed-size vectors spare the allocation that the library would make for every sum.
pub fn solve(heat: &Heat, request: &Request) -> Outcome<Vec<f64>> {
    match heat.nodes() {
        0..=12 => drive::<12>(heat, request),
        13..=16 => drive::<16>(heat, request),
        17..=20 => drive::<20>(heat, request),
        21..=24 => drive::<24>(heat, request),
        25..=28 => drive::<28>(heat, request),
        29..=48 => drive::<48>(heat, request),
        49..=96 => drive::<96>(heat, request),
        _ => Err("the mesh has more than 96 nodes".into()),
    }
}
