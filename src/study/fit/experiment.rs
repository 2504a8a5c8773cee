//! What a log did to the brakes, and what a model reads at its sensors.

use super::channel::{Channel, channels};
use super::question::Question;
use crate::cycle::MeasuredLog;
use crate::input::InputError;
use crate::simulate::{Demand, Interval, Model, SolveError, Solver};
use crate::units::{Dimension, kelvin, plain};

const FEWEST_READINGS: usize = 8;
const FEWEST_BRAKING_ROWS: usize = 10;
/// A logged pressure or torque under this part of its peak is the sensor's zero.
const DEAD_BAND: f64 = 0.01;
/// The log is of the scenario's own cycle if their speeds stay within this part of the top speed.
const SAME_SPEED: f64 = 0.01;
/// Instants closer than this, in seconds, are one.
const INSTANT: f64 = 1e-6;

type Points = Vec<(f64, f64)>;

enum Duty {
    Logged { demand: Demand, of_shaft: bool, times: Vec<f64>, intervals: Vec<Interval> },
    OwnCycle,
}

pub(crate) struct Experiment {
    pub channels: Vec<Channel>,
    pub window: [f64; 2],
    /// "the log's speed and line pressure"
    pub driven_by: String,
    /// For each channel, what its brake starts at; none for the scenario's start.
    pub starts: Vec<Option<f64>>,
    pub notes: Vec<String>,
    duty: Duty,
    solver: Solver,
}

/// Linear between points, and level beyond them.
fn at(points: &[(f64, f64)], time: f64) -> f64 {
    let next = points.partition_point(|point| point.0 < time);
    match (points.get(next.wrapping_sub(1)), points.get(next)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (time - a.0) / (b.0 - a.0),
        (a, b) => a.or(b).map_or(0.0, |point| point.1),
    }
}

impl Experiment {
    pub(super) fn new(question: &Question<'_>, model: &Model, solver: Solver) -> Result<Self, crate::scenario::Error> {
        let log = MeasuredLog::read(question.log, &question.reading)?;
        let (mut channels, mut notes) = (channels(question, &log, model)?, log.notes.clone());
        let whole = channels.clone();
        let [from, to] = [question.from.unwrap_or(f64::NEG_INFINITY), question.to.unwrap_or(f64::INFINITY)];
        let mut window = [f64::INFINITY, f64::NEG_INFINITY];
        for channel in &mut channels {
            channel.readings.retain(|(time, _)| (from..=to).contains(time));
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
        let logged = if speeds.is_empty() { None } else { logged_demand(question, &log, model, channels[0].axle)? };
        let (mut demand, demands, own_names) = logged.unwrap_or((Demand::Speed, Vec::new(), false));
        let mut driven_by = match demand {
            Demand::LinePressure => "the log's speed and line pressure".to_owned(),
            Demand::Torque(axle) => format!("the log's speed and {} torque", model.brakes[axle].name),
            _ => "the log's speed".to_owned(),
        };
        let applications = demands.chunk_by(|a, b| (a.1 > 0.0) == (b.1 > 0.0)).filter(|rows| rows[0].1 > 0.0).count();
        if demands.iter().filter(|point| point.1 > 0.0).count() < FEWEST_BRAKING_ROWS * applications {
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
            } else if channels.iter().all(only_cools) {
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
            return Ok(Self { channels, window, driven_by, starts, notes, duty: Duty::OwnCycle, solver });
        }
        let readings = channels.iter().flat_map(|channel| &channel.readings);
        let times = readings.chain(&speeds).chain(&demands).map(|point| point.0);
        let mut times: Vec<_> = times.filter(|time| (window[0]..=window[1]).contains(time)).collect();
        times.sort_by(f64::total_cmp);
        times.dedup_by(|later, earlier| *later - *earlier < INSTANT);
        let interval = |pair: &[f64]| {
            let ends = |points: &Points| [at(points, pair[0]), at(points, pair[1])];
            let [first, last] = ends(&demands);
            // brakesim's own tables have a row at each jump, with the value just before it.
            let jumps = own_names && (first == 0.0 || last == 0.0);
            let (demand, grade) = ([if jumps { last } else { first }, last], at(&grades, 0.5 * (pair[0] + pair[1])));
            Interval { duration: pair[1] - pair[0], speed: ends(&speeds), grade, demand }
        };
        let intervals = times.windows(2).map(interval).collect();
        let duty = Duty::Logged { demand, of_shaft: log.of_shaft, times, intervals };
        Ok(Self { channels, window, driven_by, starts, notes, duty, solver })
    }

    /// For each channel, the model's kelvin at each reading up to `until`.
    pub(super) fn predict(&self, model: &Model, until: f64) -> Result<Vec<Vec<f64>>, SolveError> {
        let mut found = vec![Vec::new(); self.channels.len()];
        // A model has one start, so brakes that began apart take a run each.
        for (_, start) in self.starts.iter().enumerate().filter(|(i, start)| !self.starts[..*i].contains(start)) {
            let mut model = model.clone();
            // The solver's own error must stay well under what a small change of a parameter does.
            model.tolerance = model.tolerance.min(0.25);
            model.brakes.iter_mut().for_each(|it| it.start_temperature = start.unwrap_or(it.start_temperature));
            let mut read = |course: &dyn Fn(&Channel) -> Points| {
                for (i, channel) in self.channels.iter().enumerate().filter(|(i, _)| self.starts[*i] == *start) {
                    let (course, readings) = (course(channel), channel.readings.iter());
                    found[i] = readings.take_while(|r| r.0 <= until).map(|r| at(&course, r.0)).collect();
                }
            };
            match &self.duty {
                Duty::OwnCycle => {
                    let samples = model.run(self.solver, None)?.samples;
                    read(&|channel| {
                        let reading = |axles: &[_]| (channel.spot.celsius)(&axles[channel.axle]).map_or(0.0, kelvin);
                        samples.iter().map(|sample| (sample.time_s, reading(&sample.axles))).collect()
                    });
                }
                Duty::Logged { demand, of_shaft, times, intervals } => {
                    let (air, count) = (model.air_temperature, model.brakes.len());
                    let scale = if *of_shaft { model.vehicle.wheel_radius } else { 1.0 };
                    let needed = &intervals[..times.partition_point(|time| *time < until).min(intervals.len())];
                    let states = model.replay(self.solver, (*demand, scale), needed)?;
                    read(&|channel| {
                        let rises = states.chunks(count).map(|brakes| (channel.spot.rise)(&brakes[channel.axle]));
                        times.iter().zip(rises).map(|(time, rise)| (*time, air + rise.unwrap_or(0.0))).collect()
                    });
                }
            }
        }
        Ok(found)
    }
}

/// Whether the channel ends well below its start, and never climbs by more than its noise.
fn only_cools(channel: &Channel) -> bool {
    let (first, doubt) = channel.beginning();
    let fall = first - channel.readings.last().map_or(first, |last| last.1);
    let mut lowest = first;
    fall > 0.0
        && channel.readings.iter().all(|&(_, reading)| {
            lowest = lowest.min(reading);
            reading - lowest <= 2.5 * doubt + 0.05 * fall
        })
}

/// The log's pressure or torque, and whether it has a name of brakesim's own.
fn logged_demand(
    question: &Question<'_>,
    log: &MeasuredLog,
    model: &Model,
    axle: usize,
) -> Result<Option<(Demand, Points, bool)>, InputError> {
    let has_line = model.vehicle.actuation.line_pressure(1.0).is_some();
    let wanted = |column: &&str| !column.trim().eq_ignore_ascii_case("none");
    let own_pressure = log.own_column("line_pressure", Dimension::Pressure).filter(|_| has_line);
    let own_torque =
        |i: usize| Some((i, log.own_column(&format!("{}_torque", model.brakes[i].name), Dimension::Torque)?));
    let own_torque = [axle].into_iter().chain(0..model.brakes.len()).find_map(own_torque);
    let (demand, column) = match (question.pressure_column.filter(wanted), question.torque_column.filter(wanted)) {
        (Some(_), Some(_)) => {
            return Err(InputError::new("both a pressure and a torque are to drive the brakes").fix("give one of them"));
        }
        (Some(_), _) if !has_line => {
            return Err(InputError::new("a pressure is logged, but the scenario has no line pressure")
                .fix("describe [pedal] or [air], or leave out --pressure-column"));
        }
        (Some(name), _) => (Demand::LinePressure, log.table.find(name)?),
        (_, Some(text)) => {
            let named = text.rsplit_once('=').and_then(|(column, name)| {
                Some((model.brakes.iter().position(|brake| *brake.name == *name.trim())?, column))
            });
            let (axle, column) = named.unwrap_or((axle, text));
            (Demand::Torque(axle), log.table.find(column)?)
        }
        _ => match (
            own_pressure.filter(|_| question.pressure_column.is_none()),
            own_torque.filter(|_| question.torque_column.is_none()),
        ) {
            (Some(column), _) => (Demand::LinePressure, column),
            (_, Some((axle, column))) => (Demand::Torque(axle), column),
            _ => return Ok(None),
        },
    };
    let values = match demand {
        Demand::LinePressure => log.values(column, Dimension::Pressure, question.pressure_unit)?,
        _ => log.values(column, Dimension::Torque, question.torque_unit)?,
    };
    let own_names = own_pressure == Some(column) || own_torque.is_some_and(|(_, own)| own == column);
    let peak = values.iter().flatten().fold(0.0, |peak: f64, value| peak.max(*value));
    let zero = if own_names { 0.0 } else { DEAD_BAND * peak };
    let point = |&(row, time): &(usize, f64)| values[row].map(|value| (time, if value > zero { value } else { 0.0 }));
    Ok(Some((demand, log.rows.iter().filter_map(point).collect(), own_names)))
}
