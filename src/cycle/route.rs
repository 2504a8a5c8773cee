//! A road over distance, which needs a driver.

use std::sync::Arc;

use super::{LoggedBraking, Trace};

/// At least two points, with distance rising from zero. SI.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Route {
    pub points: Vec<RoutePoint>,
    /// What the reader assumed or changed, for the result's warnings.
    pub notes: Vec<String>,
}

/// Speed, grade and curvature hold from this point to the next.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct RoutePoint {
    pub distance: f64,
    /// The speed to aim for, above zero, if the file gives one.
    pub speed: Option<f64>,
    /// Rise over run, uphill positive.
    pub grade: f64,
    /// 1/radius of the bend; zero if straight or unknown.
    pub curvature: f64,
    /// If the vehicle stops at this point, for how long.
    pub stop: Option<f64>,
}

/// What a drive-cycle file holds.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Recording {
    pub course: Course,
    /// Above sea level, if the file gives it.
    pub mean_elevation: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Course {
    Trace(Arc<Trace>),
    Route(Route),
}

impl Course {
    pub fn braking(&self) -> Option<&LoggedBraking> {
        if let Self::Trace(trace) = self { trace.braking.as_ref() } else { None }
    }

    pub fn is_level(&self) -> bool {
        match self {
            Self::Trace(trace) => trace.samples.iter().all(|sample| sample.grade == 0.0),
            Self::Route(route) => route.points.iter().all(|point| point.grade == 0.0),
        }
    }

    /// The same course on one grade throughout.
    pub fn tilted(&self, grade: f64) -> Self {
        let mut course = self.clone();
        match &mut course {
            Self::Trace(trace) => Arc::make_mut(trace).samples.iter_mut().for_each(|sample| sample.grade = grade),
            Self::Route(route) => route.points.iter_mut().for_each(|point| point.grade = grade),
        }
        course
    }
}

impl Route {
    /// The road that a trace covered, with its speeds as targets and its halts as stops.
    pub fn of(trace: &Trace) -> Self {
        let (mut points, mut distance, mut stop) = (Vec::new(), 0.0, None);
        for pair in trace.samples.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let length = (to.time - from.time) * (from.speed + to.speed) / 2.0;
            if from.speed <= 0.0 {
                *stop.get_or_insert(0.0) += if length > 0.0 { 0.0 } else { to.time - from.time };
            }
            if length > 0.0 {
                let (speed, grade) = (Some(from.speed.max(to.speed)), (from.grade + to.grade) / 2.0);
                points.push(RoutePoint { distance, speed, grade, curvature: 0.0, stop: stop.take() });
                distance += length;
            }
        }
        let ends_at_rest = trace.samples.last().is_some_and(|last| last.speed <= 0.0);
        points.push(RoutePoint { distance, stop: stop.or(ends_at_rest.then_some(0.0)), ..RoutePoint::default() });
        Self { points, notes: trace.notes.clone() }
    }
}
