//! From a scenario file to a validated model.
//!
//! `document` reads the TOML, `keys` declares what may stand in it, `field` binds one to the other,
//! and `build` checks the values against each other and fills in defaults.

mod advice;
mod axis;
mod build;
mod case_table;
mod cases;
mod design;
mod distribution;
mod document;
mod duty;
mod extension;
mod field;
mod files;
mod keys;
mod materials;
mod mistakes;
mod numeric;
mod outline;
mod plan;
mod portable;
#[cfg(test)]
mod reference;
mod resolved;
mod sampling;
mod schema;
mod slot;
mod used;
mod value;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use axis::{Axis, Role};
pub(crate) use build::procedure_toml;
pub(crate) use cases::Cases;
pub(crate) use design::{DesignBrake, DesignStop, DesignVehicle, Given, Problem, Subject};
pub(crate) use materials::find_material;
pub(crate) use numeric::NumericInput;
pub(crate) use plan::Goal;
pub(crate) use sampling::{Method, Sampling};
pub(crate) use schema::schema;
pub(crate) use used::{UsedInput, UsedValue};

use crate::input::{InputError, Place, Source};
use crate::simulate::{Model, Run, SolveError, Solver, Summary};
use document::{Entry, Node};
use field::{Field, Route};
use files::Files;
use keys::ScenarioKeys;

/// Why there is no result.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scenario, or a file that it names, needs mending.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The integrator could not finish.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl Error {
    /// The cause on one line.
    pub(crate) fn reason(&self) -> String {
        match self {
            Self::Input(error) => error.cause(),
            Self::Solve(error) => error.to_string(),
        }
    }
}

/// A vehicle, its brakes and their duty, as a scenario file describes them.
///
/// Loading checks each key and value alone. They are checked against each other when the scenario
/// is simulated, so that several can be [set](Self::set) in any order.
#[derive(Debug, Clone)]
pub struct Scenario {
    name: String,
    keys: ScenarioKeys,
    sweep: Vec<Entry>,
    /// The keys that were [set](Self::set), which no sweep may then vary unasked.
    fixed: Vec<Route>,
    /// Those that were given one value, each with whether a sweep over it has been set since.
    pinned: Vec<(Route, bool)>,
    files: Arc<Files>,
}

impl Scenario {
    /// Reads a scenario file, and those that it extends.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::load_with(path.as_ref(), &[], false)
    }

    /// Loads and [sets](Self::set). If it must be `whole`, an error comes with those that a simulation would find.
    pub(crate) fn load_with(path: &Path, settings: &[(String, String)], whole: bool) -> Result<Self, InputError> {
        let mut files = Vec::new();
        let root = Node::load(path, &mut files)?;
        let (mut scenario, bound) = Self::bind(root, &path.file_stem().unwrap_or_default().to_string_lossy(), files);
        let set = settings.iter().filter_map(|(key, value)| scenario.set(key, value).err());
        match InputError::of_all(bound.err().into_iter().chain(set)) {
            Ok(()) => Ok(scenario),
            Err(error) if !whole => Err(error),
            // Its sweep may give the keys that it lacks.
            Err(error) if scenario.has_sweep() => Err(error.and(Cases::new(&scenario).err())),
            Err(error) => {
                Err(mistakes::with_the_rest(Some(error.clone()), &scenario.keys, &scenario.files).unwrap_or(error))
            }
        }
    }

    /// Reads a scenario from TOML text. Paths in it are relative to the working directory.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        let mut files = Vec::new();
        let root = Node::parse(Source { path: "scenario".into(), text: text.to_owned() }, &mut files)?;
        let (scenario, bound) = Self::bind(root, "scenario", files);
        bound.map(|()| scenario)
    }

    /// All that is right, and the errors.
    fn bind(mut root: Node, name: &str, files: Vec<PathBuf>) -> (Self, Result<(), InputError>) {
        let sweep = root.take("sweep").as_ref().map_or(Ok(Vec::new()), axis::flatten);
        let mut keys: ScenarioKeys = keys::empty("", &root);
        let bound = InputError::of_all(keys.bind(&root).err().into_iter().chain(sweep.as_ref().err().cloned()));
        let (name, files) = (keys.name.text().unwrap_or(name).to_owned(), Arc::new(Files::new(files)));
        (Self { name, keys, sweep: sweep.unwrap_or_default(), fixed: Vec::new(), pinned: Vec::new(), files }, bound)
    }

    /// The scenario's `name`, or else its file's.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Overrides a dotted key, as `--set` does: `set("vehicle.mass", "2100 kg")`.
    ///
    /// An empty value removes the key, and `*` stands for every axle. A cycle's `steps`, `trace` or `procedure`
    /// replaces the one that the file has. A key that is set is no longer
    /// swept; `sweep.KEY` sweeps one, and `sweep` replaces the whole table. After an error the scenario is as it was.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        let place = Place::named(format_args!("{key}={value}"));
        let node = Node::argument(value, &place).map_err(|error| error.for_key(key))?;
        if key.trim() == "sweep" {
            self.sweep = if value.trim().is_empty() { Vec::new() } else { axis::flatten(&node)? };
            self.pinned.iter_mut().for_each(|(_, swept_since)| *swept_since = true);
            return Ok(());
        }
        let swept = key.trim().strip_prefix("sweep.").map(|key| key.trim_matches('"'));
        if let Some(option) = swept.filter(|key| plan::is_option(key)) {
            self.sweep.retain(|entry| entry.key != option);
            self.sweep.extend((!value.trim().is_empty()).then(|| Entry {
                key: option.to_owned(),
                key_place: place,
                node,
            }));
            return Ok(());
        }
        let mut keys = self.keys.clone();
        let routes = Route::resolve(&mut keys, swept.unwrap_or(key)).map_err(|error| error.at(&place))?;
        let removes = value.trim().is_empty();
        for route in routes.iter().filter(|_| swept.is_none()) {
            if removes { route.follow(&mut keys)?.clear() } else { route.assign(&mut keys, &node)? }
        }
        if !removes {
            duty::replace(&mut keys, &routes, &self.fixed);
        }
        let mut is_this = |entry: &Entry| {
            Route::resolve(&mut keys, &entry.key).is_ok_and(|own| own.iter().all(|own| routes.contains(own)))
        };
        let position = self.sweep.iter().position(&mut is_this).unwrap_or(self.sweep.len());
        self.sweep.retain(|entry| !is_this(entry));
        if let Some(key) = swept.filter(|_| !removes) {
            self.sweep.insert(position, Entry { key: key.to_owned(), key_place: place, node });
        }
        if let Some(name) = keys.name.text() {
            self.name = name.to_owned();
        }
        if swept.is_none() {
            self.pinned.retain(|(pinned, _)| !routes.contains(pinned));
            self.pinned.extend(routes.iter().map(|route| (route.clone(), false)));
        } else if !removes {
            let is_same_key = routes.iter().all(|route| self.pinned.iter().any(|(pinned, _)| pinned == route));
            self.pinned.retain(|(pinned, _)| !(is_same_key && routes.contains(pinned)));
            for (pinned, swept_since) in &mut self.pinned {
                *swept_since |= routes.iter().any(|route| route.holds(pinned));
            }
        }
        self.fixed.retain(|route| !routes.contains(route));
        self.fixed.extend(routes);
        self.keys = keys;
        Ok(())
    }

    /// Simulates the cycle, and keeps only the summary.
    pub fn simulate(&self, solver: Solver) -> Result<Summary, Error> {
        Ok(self.resolve()?.model.summary(solver)?)
    }

    /// Simulates the cycle, and keeps its samples and stops too.
    pub fn run(&self, solver: Solver) -> Result<Run, Error> {
        Ok(self.resolve()?.run(solver)?)
    }

    pub(crate) fn resolve(&self) -> Result<Resolved, InputError> {
        let mut keys = self.keys.clone();
        let mut model = build::model(&mut keys, &self.files)
            .map_err(|error| mistakes::with_the_rest(None, &self.keys, &self.files).unwrap_or(error))?;
        let interval = keys.output.interval.optional();
        resolved::note_unused(&mut keys, &mut model.notes);
        Ok(Resolved { model, inputs: self.inputs(), interval, keys })
    }

    /// `reverse` turns every brake the other way than the file says.
    pub(crate) fn design(&self, reverse: bool) -> Result<Problem, InputError> {
        build::design(&mut self.keys.clone(), &self.files, reverse)
    }

    pub(crate) fn has_sweep(&self) -> bool {
        !self.sweep.is_empty()
    }

    /// The files read so far.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        self.files.paths()
    }
}

/// A scenario with its defaults filled in.
pub(crate) struct Resolved {
    pub model: Model,
    pub inputs: Vec<PathBuf>,
    interval: Option<f64>,
    keys: ScenarioKeys,
}

impl Resolved {
    pub fn run(&self, solver: Solver) -> Result<Run, SolveError> {
        self.model.run(solver, self.interval)
    }

    /// As a scenario file that stands alone in `folder`.
    pub fn toml(&mut self, folder: &Path) -> String {
        resolved::toml(&mut self.keys, folder)
    }

    /// The same, with copies of the files that it names.
    pub fn portable(&mut self, name: &str, folder: &Path) -> portable::Portable {
        let packer = portable::Packer::new(folder);
        let text = packer.keys(&mut self.keys, name);
        packer.finish(text)
    }
}
