//! What a log did to the brakes, and what a model reads at its sensors.

use std::path::Path;

use super::channel::{Channel, channels};
use super::demand::{Braking, Points};
use super::question::Question;
use super::score::Score;
use crate::cycle::MeasuredLog;
use crate::input::InputError;
use crate::scenario::{Error, NumericInput, Scenario};
use crate::simulate::{Demand, Interval, Solver};
use crate::units::{kelvin, plain};

const FEWEST_READINGS: usize = 8;
const FEWEST_BRAKING_ROWS: usize = 10;
/// The log is of the scenario's own cycle if their speeds stay within this part of the top speed.
const SAME_SPEED: f64 = 0.01;
/// Instants closer than this, in seconds, are one.
const INSTANT: f64 = 1e-6;
/// With the brakes off, rows are joined for up to these seconds, and this part of the time since the brakes were on.
/// A straight line then misses a cooling curve by under 0.2 % of its fall.
const LONGEST_COAST: f64 = 1.0;
const COAST_PART: f64 = 0.125;

enum Duty {
    Logged { demand: Demand, of_shaft: bool, times: Vec<f64>, intervals: Vec<Interval> },
    OwnCycle,
}

pub(crate) struct Experiment {
    /// The log's.
    pub name: String,
    pub channels: Vec<Channel>,
    pub window: [f64; 2],
    /// "the log's speed and line pressure"
    pub driven_by: String,
    /// For each channel, what its brake starts at; none for the scenario's start.
    pub starts: Vec<Option<f64>>,
    pub notes: Vec<String>,
    /// As this log drives it.
    pub(super) scenario: Scenario,
    duty: Duty,
    solver: Solver,
}

pub(crate) struct Prediction {
    /// For each channel, the model's kelvin at each reading.
    pub kelvin: Vec<Vec<f64>>,
    air: f64,
}

/// Linear between points, and level beyond them.
fn at(points: &[(f64, f64)], time: f64) -> f64 {
    before(points, points.partition_point(|point| point.0 < time), time)
}

/// `next` is the first point that is not earlier than `time`.
fn before(points: &[(f64, f64)], next: usize, time: f64) -> f64 {
    match (points.get(next.wrapping_sub(1)), points.get(next)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (time - a.0) / (b.0 - a.0),
        (a, b) => a.or(b).map_or(0.0, |point| point.1),
    }
}

impl Experiment {
    pub(super) fn new(question: &Question<'_>, path: &Path, given: &Scenario, solver: Solver) -> Result<Self, Error> {
        let log = MeasuredLog::read(path, &question.reading)?;
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        let scenario = match (log.motion.is_empty(), question.names_pressures(given)) {
            (true, _) => given.clone(),
            (_, true) => given.under_pressure()?,
            _ => given.without_pressure_columns(),
        };
        let model = &scenario.model_with(&[])?;
        let (mut channels, mut notes) = (channels(question, &log, model)?, log.notes.clone());
        let whole = channels.clone();
        let [from, to] = [question.from.unwrap_or(f64::NEG_INFINITY), question.to.unwrap_or(f64::INFINITY)];
        let mut window = [f64::INFINITY, f64::NEG_INFINITY];
        for channel in &mut channels {
            channel.readings.retain(|(time, _)| (from..=to).contains(time));
            channel.faults.retain(|time| (from..=to).contains(time));
            if let Some(time) = channel.faults.first() {
                let (column, count, time) = (&channel.column, channel.faults.len(), plain(*time, 6));
                notes.push(format!("Impossible readings of {column} were left out: {count}, the first at {time} s."));
            }
            match channel.readings[..] {
                [first, .., last] if channel.readings.len() >= FEWEST_READINGS && last.0 > first.0 => {
                    window = [window[0].min(first.0), window[1].max(last.0)];
                }
                _ => {
                    let cause = format!("{} has fewer than {FEWEST_READINGS} readings to fit", channel.column);
                    let [first, last] =
                        [log.rows.first(), log.rows.last()].map(|row| plain(row.map_or(0.0, |r| r.1), 6));
                    let fix = format!("check --from and --to; the log runs from {first} s to {last} s");
                    return Err(InputError::new(cause).at(&log.table.place()).fix(fix).into());
                }
            }
        }
        let mut speeds: Points = log.motion.iter().map(|sample| (sample.time, sample.speed)).collect();
        let grades: Points = log.motion.iter().map(|sample| (sample.time, sample.grade)).collect();
        if !speeds.is_empty() && !log.of_shaft && !model.travels {
            let error = InputError::new("the log gives linear speeds, and this machine has none");
            return Err(error.fix("add machine.rolling_radius, or give the shaft's speed in rpm").into());
        }
        let logged = if speeds.is_empty() { None } else { question.braking(&log, (given, model), &channels)? };
        let Braking { mut demand, courses, own_names } =
            logged.unwrap_or(Braking { demand: Demand::Speed, courses: Vec::new(), own_names: false });
        let mut driven_by = match demand {
            Demand::Pressures if courses.iter().all(|course| *course == courses[0]) => {
                "the log's speed and line pressure".to_owned()
            }
            Demand::Pressures => "the log's speed and each axle's line pressure".to_owned(),
            Demand::Torque(axle) => format!("the log's speed and {} torque", model.brakes[axle].name),
            _ => "the log's speed".to_owned(),
        };
        let is_coarse = |course: &Points| {
            // Each application counts by its pressure, so that a flicker about the dead band does not.
            let sum = |rows: &[(f64, f64)]| rows.iter().map(|point| point.1).sum::<f64>();
            let applications = course.chunk_by(|a, b| (a.1 > 0.0) == (b.1 > 0.0));
            applications.map(|rows| sum(rows) * rows.len() as f64).sum::<f64>()
                < FEWEST_BRAKING_ROWS as f64 * sum(course)
        };
        if courses.iter().any(is_coarse) {
            notes.push(format!(
                "The log has under {FEWEST_BRAKING_ROWS} rows to a brake application, so the heat put in may be off \
                 by several per cent, which the intervals leave out. Log faster."
            ));
        }
        let mut own_cycle = false;
        if demand == Demand::Speed && grades.iter().all(|(_, grade)| *grade == 0.0) {
            let run = model.run(Solver::Fast, None)?;
            let scale = if log.of_shaft { model.vehicle.wheel_radius } else { 1.0 };
            let own: Points = run.samples.iter().map(|sample| (sample.time_s, sample.speed_m_s / scale)).collect();
            let covers = window[0] >= 0.0 && window[1] <= run.summary.duration_s * 1.001;
            let allowed = SAME_SPEED * own.iter().fold(0.0, |top, point| point.1.max(top));
            if !speeds.is_empty() {
                own_cycle = covers && speeds.iter().all(|(time, speed)| (at(&own, *time) - speed).abs() <= allowed);
            } else if channels.iter().all(Channel::only_cools) {
                let speed = if run.stops.is_empty() { model.cycle.start_speed } else { 0.0 };
                (demand, speeds) = (Demand::Released, vec![(window[0], speed)]);
                driven_by = format!("a cool-down at {} km/h, as the log has no speed", plain(speed * 3.6, 4));
            } else if covers {
                own_cycle = true;
                notes.push("The log has no speed, so it is taken to be of the scenario's own cycle.".into());
            } else {
                let error = InputError::new("the log has no speed, is no cool-down, and outlasts the scenario's cycle");
                return Err(error.at(&log.table.place()).fix("name the speed with --speed-column").into());
            }
        }
        let start = |channel: &Channel| {
            let from = if own_cycle { &whole } else { &channels };
            let first = from.iter().find(|other| other.axle == channel.axle)?;
            let (temperature, doubt) = first.beginning();
            let late = own_cycle && first.readings.first()?.0 > 1.0;
            (!late && (temperature - model.brakes[channel.axle].start_temperature).abs() > doubt).then_some(temperature)
        };
        let starts = channels.iter().map(start).collect();
        if own_cycle {
            let driven_by = "the scenario's own cycle".into();
            return Ok(Self {
                name,
                channels,
                window,
                driven_by,
                starts,
                notes,
                scenario,
                duty: Duty::OwnCycle,
                solver,
            });
        }
        let readings = channels.iter().flat_map(|channel| &channel.readings);
        let times = readings.chain(&speeds).chain(courses.iter().flatten()).map(|point| point.0);
        let mut times: Vec<_> = times.filter(|time| (window[0]..=window[1]).contains(time)).collect();
        times.sort_by(f64::total_cmp);
        times.dedup_by(|later, earlier| *later - *earlier < INSTANT);
        let interval = |pair: &[f64]| {
            let ends = |points: &Points| [at(points, pair[0]), at(points, pair[1])];
            // brakesim's own tables have a row at each jump, with the value just before it.
            let jumped = |[first, last]: [f64; 2]| [if own_names && first * last == 0.0 { last } else { first }, last];
            let mut demands: Vec<_> = courses.iter().map(ends).map(jumped).collect();
            if demands.iter().all(|ends| *ends == [0.0; 2]) {
                demands = Vec::new();
            }
            let grade = at(&grades, 0.5 * (pair[0] + pair[1]));
            Interval { duration: pair[1] - pair[0], speed: ends(&speeds), grade, demands }
        };
        let mut intervals = times.windows(2).map(interval).collect();
        if demand != Demand::Speed {
            (times, intervals) = join_coasts(&times, intervals);
        }
        let duty = Duty::Logged { demand, of_shaft: log.of_shaft, times, intervals };
        Ok(Self { name, channels, window, driven_by, starts, notes, scenario, duty, solver })
    }

    /// Leaves it to the scenario to start the brakes whose start `input` sets.
    pub(super) fn yield_start_to(&mut self, input: &NumericInput) {
        for (channel, start) in self.channels.iter().zip(&mut self.starts) {
            let axle = channel.name.rsplit_once('.').unwrap_or_default().0;
            if input.moves("cycle.start_temperature") || input.moves(&format!("axles.{axle}.start_temperature")) {
                *start = None;
            }
        }
    }

    /// Of the readings up to `until`, with these changes to the scenario.
    pub(super) fn predict(&self, changes: &[(&NumericInput, f64)], until: f64) -> Result<Prediction, Error> {
        let mut model = self.scenario.model_with(changes)?;
        // The solver's own error must stay well under what a small change of a parameter does.
        model.tolerance = model.tolerance.min(0.25);
        for (channel, start) in self.channels.iter().zip(&self.starts) {
            let own = &mut model.brakes[channel.axle].start_temperature;
            *own = start.unwrap_or(*own);
        }
        let (air, count) = (model.air_temperature, model.brakes.len());
        let read = |course: &dyn Fn(&Channel) -> Points| {
            let of_channel = |channel: &Channel| {
                let (course, mut next) = (course(channel), 0);
                let at_reading = |&(time, _): &(f64, f64)| {
                    next += course[next..].iter().take_while(|point| point.0 < time).count();
                    before(&course, next, time)
                };
                channel.readings.iter().take_while(|reading| reading.0 <= until).map(at_reading).collect()
            };
            Prediction { kelvin: self.channels.iter().map(of_channel).collect(), air }
        };
        Ok(match &self.duty {
            Duty::OwnCycle => {
                let samples = model.run(self.solver, None)?.samples;
                read(&|channel| {
                    let reading = |axles: &[_]| (channel.spot.celsius)(&axles[channel.axle]).map_or(0.0, kelvin);
                    samples.iter().map(|sample| (sample.time_s, reading(&sample.axles))).collect()
                })
            }
            Duty::Logged { demand, of_shaft, times, intervals } => {
                let scale = if *of_shaft { model.vehicle.wheel_radius } else { 1.0 };
                let needed = &intervals[..times.partition_point(|time| *time < until).min(intervals.len())];
                let states = model.replay(self.solver, (*demand, scale), needed)?;
                read(&|channel| {
                    let rises = states.chunks(count).map(|brakes| (channel.spot.rise)(&brakes[channel.axle]));
                    times.iter().zip(rises).map(|(time, rise)| (*time, air + rise.unwrap_or(0.0))).collect()
                })
            }
        })
    }

    /// For each channel, over the readings after `time`.
    pub(super) fn scores(&self, prediction: &Prediction, time: f64) -> Vec<Score> {
        let score = |(channel, modelled): (&Channel, &Vec<f64>)| {
            let pairs = channel.readings.iter().zip(modelled).filter(|(reading, _)| reading.0 > time);
            Score::new(&pairs.map(|(reading, model)| (reading.1, *model)).collect::<Vec<_>>(), prediction.air)
        };
        self.channels.iter().zip(&prediction.kelvin).map(score).collect()
    }
}

/// Most of a log is spent with the brakes off, where a few rows at their mean speed cool as one.
fn join_coasts(times: &[f64], intervals: Vec<Interval>) -> (Vec<f64>, Vec<Interval>) {
    let (mut kept, mut joined, mut released) = (times[..1].to_vec(), Vec::<Interval>::new(), 0.0);
    for (interval, end) in intervals.into_iter().zip(&times[1..]) {
        released = if interval.demands.is_empty() { released + interval.duration } else { 0.0 };
        let longest = LONGEST_COAST.min(COAST_PART * released);
        match joined.last_mut().filter(|last| last.demands.is_empty() && last.duration + interval.duration <= longest) {
            Some(last) => {
                let distance = |of: &Interval| 0.5 * (of.speed[0] + of.speed[1]) * of.duration;
                let duration = last.duration + interval.duration;
                (last.speed, last.duration) = ([(distance(last) + distance(&interval)) / duration; 2], duration);
                kept.pop();
            }
            None => joined.push(interval),
        }
        kept.push(*end);
    }
    (kept, joined)
}
