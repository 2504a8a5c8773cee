//! What is known part way through a cycle's steps.

use crate::cycle::{Label, Setting};
use crate::scenario::build::context::{Context, Rig};
use crate::scenario::build::labels::Labels;
use crate::scenario::keys::StepKeys;
use crate::units::{Dimension, UnitSystem};
use crate::vehicle::Auxiliary;

/// How far the steps have come, if the vehicle does as it is asked.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Progress {
    pub speed: f64,
    pub time: f64,
    pub steps: f64,
}

pub(super) struct Planner<'a, 'c> {
    pub rig: &'a Rig,
    pub context: &'a mut Context<'c>,
    pub labels: Labels,
    /// Each with whether it leaves the first axle unbraked.
    pub named_stops: Vec<(Label, bool)>,
    /// Their names.
    pub criteria: Vec<String>,
    pub start_speed: f64,
    pub progress: Progress,
    pub shortest_stop: f64,
    pub top_speed: f64,
    /// The lowest and the highest.
    pub grades: (f64, f64),
}

impl Planner<'_, '_> {
    pub fn note(&mut self, note: &str) {
        if self.context.notes.iter().all(|known| known != note) {
            self.context.notes.push(note.to_owned());
        }
    }

    pub fn advance(&mut self, duration: f64, speed: f64) {
        (self.progress.time, self.progress.speed) = (self.progress.time + duration, speed);
        self.top_speed = self.top_speed.max(speed);
    }

    pub fn speed_now(&self) -> String {
        match self.rig.travels {
            true => UnitSystem::Si.show(self.progress.speed, Dimension::Speed, 4),
            false => {
                UnitSystem::Si.show(self.progress.speed / self.rig.vehicle.wheel_radius, Dimension::AngularSpeed, 4)
            }
        }
    }
}

pub(super) fn setting(keys: &mut StepKeys, grade: f64, usual: Auxiliary) -> Setting {
    let auxiliary = match keys.auxiliary.word() {
        Some("on") => Auxiliary::On,
        Some("off") => Auxiliary::Off,
        Some(_) => Auxiliary::Only,
        None => usual,
    };
    Setting { grade, auxiliary }
}
