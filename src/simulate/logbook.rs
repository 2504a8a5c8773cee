//! Gathers the phases of a run into stops and totals.

use std::sync::Arc;

use super::phase::{Motion, Phase};
use super::recorder::Recorder;
use super::tally::{PhaseTally, SurfaceTally, Tally};
use super::trend::TrendWatch;
use super::{AxleStop, LikeStops, Model, Run, Shortfall, ShortfallKind, Stop, Summary};
use crate::cycle::{Braking, Extent, Label};
use crate::thermal::Temperatures;
use crate::units::celsius;
use crate::vehicle::{Control, Limits};

/// Past this many sets of like stops, further sets are not compared.
const MOST_KINDS_OF_STOP: usize = 32;

/// The record of one brake.
#[derive(Debug, Clone, Copy)]
pub(super) struct BrakeLog {
    pub total: Tally,
    /// The lining while the brakes were on, if they ever made heat.
    pub applied: Option<SurfaceTally>,
    pub first_above_stop: Option<u64>,
    pub trend: TrendWatch,
    /// The fluid's peak with the vehicle parked after the cycle.
    pub parked_fluid: Option<f64>,
    /// These two only in a run that keeps its history.
    stop: Tally,
    stop_start: f64,
}

/// One driving of a named step.
#[derive(Debug, Clone, Copy)]
pub(super) struct StepFigures {
    pub label: Label,
    pub start_speed: f64,
    pub distance: f64,
    pub deceleration: f64,
    pub held_deceleration: f64,
    pub mean_effort: f64,
    pub peak_effort: f64,
    pub power: f64,
}

#[derive(Debug, Clone, Copy)]
struct OpenStop {
    start: Motion,
    peak_effort: f64,
    only_axle: Option<usize>,
}

pub(super) struct Logbook {
    /// The latest phase.
    pub phase: PhaseTally,
    pub brakes: Vec<BrakeLog>,
    pub stop_count: u64,
    pub first_stop: f64,
    pub longest_stop: f64,
    /// Each set with the way in which its stops brake.
    pub like_stops: Vec<(Braking, LikeStops)>,
    pub shortfalls: Vec<Shortfall>,
    /// Whether the duty has slowed or descended, whatever held it back.
    pub retarded: bool,
    /// When the pedal, and the tyres, first limited the braking.
    pub effort_limited: Option<f64>,
    pub adhesion_limited: Option<f64>,
    pub power_limited: Option<f64>,
    /// When the battery first had no room for what could have been regenerated.
    pub battery_full: Option<f64>,
    /// The first period that was overrun, and what was taken instead.
    pub overrun: Option<(Extent, f64)>,
    pub named_steps: Vec<StepFigures>,
    /// Since it was last cleared.
    pub peak_effort: f64,
    /// Whether stops are brake applications, not steps.
    pub counts_applications: bool,
    /// While the brakes were on.
    pub top_speed: f64,
    open_stop: Option<OpenStop>,
    inside_trace: bool,
    /// These three only in a run that keeps its history.
    recorder: Option<Recorder>,
    stops: Vec<Stop>,
    stages: Vec<(f64, Arc<str>)>,
}

/// Whether the duty slows or descends. A slighter descent is a slip of the decimal point.
pub(super) fn is_retarding([from, to]: [f64; 2], grade: f64) -> bool {
    to < from || grade < -0.002
}

impl Logbook {
    pub fn new(model: &Model, recorder: Option<Recorder>) -> Self {
        let brake = |brake: &super::BrakeModel| {
            let start = brake.start_temperature - model.air_temperature;
            let mut total = Tally::at(&Temperatures::uniform(start), 0.0);
            if brake.start_temperature > brake.limit {
                total.judged.first_above = 0.0;
            }
            BrakeLog {
                total,
                parked_fluid: None,
                applied: None,
                first_above_stop: None,
                trend: TrendWatch::NEW,
                stop: Tally::EMPTY,
                stop_start: start,
            }
        };
        Self {
            phase: PhaseTally::new(model),
            brakes: model.brakes.iter().map(brake).collect(),
            stop_count: 0,
            first_stop: 0.0,
            longest_stop: 0.0,
            like_stops: Vec::new(),
            shortfalls: Vec::new(),
            retarded: false,
            effort_limited: None,
            adhesion_limited: None,
            power_limited: None,
            battery_full: None,
            overrun: None,
            named_steps: Vec::new(),
            peak_effort: 0.0,
            counts_applications: false,
            top_speed: 0.0,
            open_stop: None,
            inside_trace: false,
            recorder,
            stops: Vec::new(),
            stages: Vec::new(),
        }
    }

    pub fn into_run(self, summary: Summary) -> Run {
        let samples = self.recorder.map_or_else(Vec::new, |recorder| recorder.samples);
        Run { summary, samples, stops: self.stops, stages: self.stages }
    }

    pub fn begin_stage(&mut self, time: f64, name: &Arc<str>) {
        if self.recorder.is_some() && self.stages.last().is_none_or(|(_, last)| last != name) {
            self.stages.push((time, name.clone()));
        }
    }

    /// Keeps the worst of each kind. Less than a thousandth is the solver's error.
    pub fn fall_short(&mut self, kind: ShortfallKind, fraction: f64, time_s: f64) {
        let shortfall = Shortfall { kind, fraction: fraction.min(1.0), time_s };
        match self.shortfalls.iter_mut().find(|known| known.kind == kind) {
            Some(known) if known.fraction + 1e-9 < fraction => *known = shortfall,
            None if fraction >= 1e-3 => self.shortfalls.push(shortfall),
            _ => {}
        }
    }

    /// Files a `brake_to` step with those that are like it.
    pub fn compare_stop(&mut self, braking: Braking, start: &Motion, end: &Motion) {
        let distance = end.distance - start.distance;
        let alike = |(how, set): &&mut (Braking, LikeStops)| {
            *how == braking && set.end_speed_m_s == end.speed && (set.start_speed_m_s / start.speed - 1.0).abs() < 0.01
        };
        if let Some((_, set)) = self.like_stops.iter_mut().find(alike) {
            (set.stops, set.longest_m) = (set.stops + 1, set.longest_m.max(distance));
        } else if self.like_stops.len() < MOST_KINDS_OF_STOP && distance > 0.0 {
            let (start_speed_m_s, end_speed_m_s) = (start.speed, end.speed);
            let set = LikeStops { stops: 1, start_speed_m_s, end_speed_m_s, first_m: distance, longest_m: distance };
            self.like_stops.push((braking, set));
        }
    }

    /// Inside a trace, only the phases with the brakes on get a sample at their end.
    #[inline]
    pub fn follows_trace(&mut self, inside: bool) {
        self.inside_trace = inside;
    }

    #[inline]
    pub fn begin_phase(&mut self, phase: &Phase) -> (&mut PhaseTally, Option<&mut Recorder>) {
        self.phase.brakes.fill(Tally::EMPTY);
        (self.phase.limits, self.phase.peak_effort) = (Limits::default(), 0.0);
        if let Some(recorder) = &mut self.recorder {
            recorder.marks_end = phase.applied || !self.inside_trace;
            recorder.energies.iter_mut().zip(&self.brakes).for_each(|(energy, brake)| *energy = brake.total.energy);
        }
        (&mut self.phase, self.recorder.as_mut())
    }

    #[inline]
    pub fn end_phase(&mut self, phase: &Phase, start: &Motion, end: &Motion, flat_out: bool) {
        let holds = phase.request.control == Control::Acceleration(0.0);
        for (brake, tally) in self.brakes.iter_mut().zip(&self.phase.brakes) {
            if tally.judged.first_above < brake.total.judged.first_above {
                brake.first_above_stop = self.open_stop.map(|_| self.stop_count);
            }
            brake.total.add(tally);
            brake.trend.see_peak(tally.lining.peak);
            if phase.applied && tally.energy > 0.0 {
                brake.applied.get_or_insert(SurfaceTally::EMPTY).add(&tally.lining);
                // Under 1 K an hour, and no brake's time constant is much longer.
                brake.trend.see_application(tally.peak_rotor, holds && tally.rotor_rate.abs() < 1.0 / 3600.0);
            }
            if self.open_stop.is_some() && self.recorder.is_some() {
                brake.stop.add(tally);
            }
        }
        if let Some(stop) = &mut self.open_stop {
            stop.peak_effort = stop.peak_effort.max(self.phase.peak_effort);
            stop.only_axle = phase.request.only_axle;
        }
        // To lose speed for want of power is no braking.
        let speeds = [start.speed, if self.phase.limits.power { start.speed } else { end.speed }];
        self.retarded |= is_retarding(speeds, phase.request.road.grade);
        if phase.applied {
            self.top_speed = self.top_speed.max(start.speed.max(end.speed));
        }
        self.peak_effort = self.peak_effort.max(self.phase.peak_effort);
        if phase.applied && !phase.request.battery_has_room && end.distance > start.distance {
            self.battery_full.get_or_insert(start.time);
        }
        if end.time > start.time && !flat_out && self.phase.limits != Limits::default() {
            self.power_limited = self.power_limited.or(self.phase.limits.power.then_some(start.time));
            self.effort_limited = self.effort_limited.or(self.phase.limits.effort.then_some(start.time));
            self.adhesion_limited = self.adhesion_limited.or(self.phase.limits.adhesion.then_some(start.time));
        }
    }

    pub fn begin_lap(&mut self, lap: u64) {
        self.brakes.iter_mut().for_each(|brake| brake.trend.begin_lap(lap));
    }

    pub fn end_lap(&mut self) {
        self.brakes.iter_mut().for_each(|brake| brake.trend.end_lap());
    }

    /// In a trace, a stop lasts as long as the brakes are on.
    #[inline]
    pub fn follow_application(
        &mut self,
        model: &Model,
        applied: bool,
        motion: &Motion,
        now: impl Fn(usize) -> Temperatures,
    ) {
        match (applied, self.open_stop.is_some()) {
            (true, false) => {
                self.counts_applications = true;
                self.begin_stop(motion, now);
            }
            (false, true) => self.end_stop(model, motion),
            _ => {}
        }
    }

    pub fn begin_stop(&mut self, motion: &Motion, now: impl Fn(usize) -> Temperatures) {
        self.stop_count += 1;
        self.open_stop = Some(OpenStop { start: *motion, peak_effort: 0.0, only_axle: None });
        for (i, brake) in self.brakes.iter_mut().enumerate().filter(|_| self.recorder.is_some()) {
            brake.stop = Tally::at(&now(i), motion.time);
            brake.stop_start = brake.stop.lining.peak;
        }
    }

    pub fn end_stop(&mut self, model: &Model, end: &Motion) {
        let Some(OpenStop { start, peak_effort, only_axle }) = self.open_stop.take() else { return };
        let distance = end.distance - start.distance;
        if self.stop_count == 1 {
            self.first_stop = distance;
        }
        self.longest_stop = self.longest_stop.max(distance);
        if self.recorder.is_none() {
            return;
        }
        let air = model.air_temperature;
        let axle_stop = |(brake, axle): (&BrakeLog, &crate::vehicle::Axle)| AxleStop {
            start_lining_c: celsius(air + brake.stop_start),
            peak_lining_c: celsius(air + brake.stop.lining.peak),
            judged_c: celsius(air + brake.stop.judged.peak),
            peak_rotor_c: celsius(air + brake.stop.peak_rotor),
            lowest_friction: axle.friction.extremes(air + brake.stop.lining.lowest, air + brake.stop.lining.peak).0,
            energy_j: brake.stop.energy,
            wear_mm: brake.stop.wear * 1e3,
        };
        self.stops.push(Stop {
            start_s: start.time,
            duration_s: end.time - start.time,
            distance_m: distance,
            start_speed_m_s: start.speed,
            end_speed_m_s: end.speed,
            peak_pedal_force_n: model.vehicle.actuation.pedal_force_on(only_axle, peak_effort),
            peak_line_pressure_pa: model.vehicle.actuation.line_pressure_on(only_axle, peak_effort),
            axles: self.brakes.iter().zip(&model.vehicle.axles).map(axle_stop).collect(),
        });
    }
}
