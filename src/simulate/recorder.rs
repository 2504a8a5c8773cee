//! Keeps the samples of a run. It reads the solution and never steers it.

use super::dynamics::{Dynamics, Lagging};
use super::phase::{Motion, Phase};
use super::{AxleSample, Model, Sample};
use crate::thermal::Temperatures;
use crate::units::celsius;

/// Fits a spreadsheet, and bounds the memory.
const MOST_BRAKE_SAMPLES: usize = 1_000_000;
const USUAL_SAMPLES: f64 = 15_000.0;

/// One brake inside a step.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct BrakeState {
    pub temperatures: Temperatures,
    /// Since the start of the phase.
    pub energy: f64,
}

pub(super) struct Recorder {
    pub samples: Vec<Sample>,
    interval: f64,
    next_tick: f64,
    capacity: usize,
    /// Times inside the coming step that deserve a sample of their own.
    marks: Vec<f64>,
    /// Each brake's energy at the start of the phase.
    pub energies: Vec<f64>,
    /// Whether the end of this phase gets a sample.
    pub marks_end: bool,
    brakes: Vec<BrakeState>,
    now: Dynamics,
}

impl Recorder {
    pub fn new(model: &Model, duration: f64, interval: Option<f64>) -> Self {
        let count = model.brakes.len();
        let capacity = MOST_BRAKE_SAMPLES / count.max(1);
        let least = round_up(duration / capacity as f64 * 1.25);
        let interval = interval.map_or_else(|| round_up(duration / USUAL_SAMPLES).max(0.001), |asked| asked.max(least));
        Self {
            samples: Vec::new(),
            interval,
            next_tick: 0.0,
            capacity,
            marks: Vec::new(),
            energies: vec![0.0; count],
            marks_end: true,
            brakes: vec![BrakeState::default(); count],
            now: Dynamics::new(model),
        }
    }

    pub fn mark(&mut self, time: f64) {
        self.marks.push(time);
    }

    /// Samples a step. `state` gives the motion and fills in the brakes at a part of it.
    pub fn cover(
        &mut self,
        model: &Model,
        phase: &Phase,
        (time, step): (f64, f64),
        ends_phase: bool,
        mut state: impl FnMut(f64, &mut [BrakeState]) -> Motion,
    ) {
        let end = time + step;
        let mut times: Vec<_> = self.marks.extract_if(.., |mark| *mark <= end + resolution(end)).collect();
        while self.next_tick * self.interval <= end + resolution(end) {
            times.push(self.next_tick * self.interval);
            self.next_tick += 1.0;
        }
        if ends_phase && self.marks_end {
            times.push(end);
        }
        times.sort_by(f64::total_cmp);
        for at in times {
            if self.samples.last().is_none_or(|last| at > last.time_s + resolution(at)) {
                let motion = state(((at - time) / step).clamp(0.0, 1.0), &mut self.brakes);
                self.push(model, phase, &Motion { time: at, speed: motion.speed.max(0.0), ..motion });
            }
        }
    }

    fn push(&mut self, model: &Model, phase: &Phase, motion: &Motion) {
        for (i, BrakeState { temperatures, .. }) in self.brakes.iter().enumerate() {
            self.now.warm(model, i, temperatures.lining_surface, temperatures.rotor_mean);
        }
        self.now.evaluate(model, phase, motion.speed, Lagging::at(motion.effort));
        let (vehicle, now) = (&model.vehicle, &self.now);
        let shown = |rise: f64| celsius(model.air_temperature + rise);
        let axle_sample = |(i, BrakeState { temperatures, energy }): (usize, &BrakeState)| AxleSample {
            torque_nm: now.axles[i].drag * vehicle.wheel_radius,
            power_w: now.axles[i].drag * motion.speed,
            energy_j: self.energies[i] + energy,
            friction: if phase.applied {
                now.axles[i].friction
            } else {
                vehicle.axles[i].friction.at(now.axles[i].surface)
            },
            thermocouple_c: temperatures.thermocouple.map(shown),
            hub_c: temperatures.hub.map(shown),
            caliper_c: temperatures.caliper.map(shown),
            fluid_c: temperatures.fluid.map(shown),
            lining_surface_c: shown(temperatures.lining_surface),
            lining_mean_c: shown(temperatures.lining_mean),
            rotor_surface_c: shown(temperatures.rotor_surface),
            rotor_mean_c: shown(temperatures.rotor_mean),
            leading_shoe_c: vehicle.axles[i].mechanism.has_unequal_shoes().then(|| shown(temperatures.leading_shoe)),
        };
        let sample = Sample {
            time_s: motion.time,
            distance_m: motion.distance,
            speed_m_s: motion.speed,
            deceleration_m_s2: -now.acceleration,
            grade: phase.request.road.grade,
            pedal_force_n: vehicle.actuation.pedal_force_on(phase.request.only_axle, now.effort.max(0.0)),
            line_pressure_pa: vehicle.actuation.line_pressure_on(phase.request.only_axle, now.effort.max(0.0)),
            axles: self.brakes.iter().enumerate().map(axle_sample).collect(),
        };
        if self.samples.len() >= self.capacity {
            self.thin();
        }
        self.samples.push(sample);
    }

    /// Keeps at most half: of each group of samples, the first and each axle's hottest.
    fn thin(&mut self) {
        let axles = self.brakes.len();
        let mut keep = Vec::with_capacity(self.samples.len());
        for group in self.samples.chunks(2 * (axles + 1)) {
            let first = keep.len();
            keep.extend((0..group.len()).map(|i| i == 0));
            for axle in 0..axles {
                let surface = |i: &usize| group[*i].axles[axle].judged_c();
                let hottest = (0..group.len()).max_by(|a, b| surface(a).total_cmp(&surface(b)));
                keep[first + hottest.unwrap_or(0)] = true;
            }
        }
        let mut keep = keep.into_iter();
        self.samples.retain(|_| keep.next().unwrap_or(true));
    }
}

/// Instants closer than this are one sample.
fn resolution(time: f64) -> f64 {
    1e-6 + 1e-9 * time
}

/// The next of 1, 2, 5, 10, … times a power of ten.
fn round_up(interval: f64) -> f64 {
    let decade = 10f64.powf(interval.max(1e-6).log10().floor());
    decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= interval).unwrap_or(10.0)
}
