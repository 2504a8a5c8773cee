//! The cases of a sweep: a grid over its axes, counted from 0 with the duties fastest, and then the last axis.
//! Axes that move together, the columns of a table and the keys that are drawn each make one direction of it.

mod written;

use std::path::PathBuf;

use super::axis::{self, Axis, Role};
use super::document::{Data, Entry, Node, relative_to};
use super::field::Route;
use super::keys::ScenarioKeys;
use super::plan::{self, Goal, MOST_CASES, Plan};
use super::resolved;
use super::used::{UsedInput, gather};
use super::{Sampling, Scenario, build, case_table};
use crate::input::InputError;
use crate::simulate::Model;

/// One design's cases are held together.
const MOST_DUTIES: u64 = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct Cases {
    /// Holds each axis's first value.
    base: Scenario,
    pub axes: Vec<Axis>,
    pub count: u64,
    /// If keys have distributions.
    pub sampling: Option<Sampling>,
    pub pareto: Option<[Goal; 2]>,
    pub best: Option<Goal>,
    /// How many cases in a row are one design's.
    pub duties: u64,
    /// The file that `cases` names.
    pub table: Option<PathBuf>,
    together: Vec<Vec<String>>,
}

/// Turns case numbers into models. Each thread has its own.
#[derive(Debug)]
pub(crate) struct CaseBuilder<'a> {
    cases: &'a Cases,
    keys: ScenarioKeys,
    /// Of the latest case, along each axis; none where the keys do not hold that value.
    indices: Vec<Option<usize>>,
}

impl Cases {
    pub fn new(scenario: &Scenario) -> Result<Self, InputError> {
        if scenario.sweep.is_empty() {
            return Err(scenario.keys.site.error("the scenario has no [sweep]").fix(axis::EXAMPLE));
        }
        let plan = Plan(&scenario.sweep);
        let (sampling, pareto, best) = (plan.sampling()?, plan.pareto()?, plan.best()?);
        let mut cases = Self {
            base: scenario.clone(),
            axes: Vec::new(),
            count: 1,
            sampling,
            pareto,
            best,
            duties: 1,
            table: None,
            together: Vec::new(),
        };
        // For each axis, the first of those that move with it.
        let (mut leaders, mut errors) = (Vec::new(), Vec::new());
        for entry in &scenario.sweep {
            let first = cases.axes.len();
            if entry.key == "cases" {
                errors.extend(cases.add_table(entry).err());
                leaders.resize(cases.axes.len(), first);
            } else if !plan::is_option(&entry.key) {
                if let Err(error) = cases.add(entry) {
                    errors.push(error);
                    continue;
                }
                errors.extend(cases.check_pinned(&cases.axes[first], entry).err());
                let drawn = cases.axes.iter().position(Axis::is_random).filter(|_| cases.axes[first].is_random());
                leaders.push(drawn.unwrap_or(first));
            }
        }
        InputError::of_all(errors)?;
        if cases.axes.is_empty() {
            return Err(scenario.keys.site.error("[sweep] has no key to vary").fix(axis::EXAMPLE));
        }
        let groups = plan.together()?;
        groups.iter().try_for_each(|group| cases.link(group, &mut leaders))?;
        cases.with_partners(plan.duties()?, groups).iter().try_for_each(|key| cases.mark_duty(key, &leaders))?;
        cases.lay_out(&leaders)?;
        cases.check_named_values()?;
        Ok(cases)
    }

    fn add(&mut self, entry: &Entry) -> Result<(), InputError> {
        let drawn = self.axes.iter().filter(|axis| axis.is_random()).count();
        let axis = Axis::new(entry, &mut self.base.keys, self.sampling.map(|sampling| (sampling, drawn)))?;
        let refuse =
            |cause: &str, fix: &str| Err(InputError::new(cause).for_key(&entry.key).at(&entry.key_place).fix(fix));
        if entry.key.trim() == "axles" {
            return refuse("every case must have the same axles", "sweep the keys inside an axle");
        } else if let Some(other) = self.axes.iter().find(|other| overlap(&other.routes, &axis.routes)) {
            return refuse(&format!("this is already swept as {}", other.key), "keep one of the two");
        } else if self.sampling.is_some() && !axis.is_random() && axis.len() > 1 {
            return refuse(
                "a list or a range cannot be mixed with distributions, since one probability would cover several designs",
                "give this key one value or a distribution, such as { distribution = \"uniform\", from = …, to = … }",
            );
        }
        super::duty::replace(&mut self.base.keys, &axis.routes, &self.base.fixed);
        self.axes.push(axis);
        Ok(())
    }

    /// The keys that were set and that an axis replaces, each with whether that axis was set after it.
    fn undone_by<'a>(&'a self, axis: &'a Axis) -> impl Iterator<Item = &'a (Route, bool)> {
        self.base.pinned.iter().filter(|(pinned, _)| axis.routes.iter().any(|route| route.holds(pinned)))
    }

    fn check_pinned(&self, axis: &Axis, entry: &Entry) -> Result<(), InputError> {
        let Some((pinned, _)) = self.undone_by(axis).find(|(_, swept_since)| !swept_since) else { return Ok(()) };
        let error = InputError::new(format!("{} is set, and each of these swept values would undo that", pinned.key()));
        Err(error.for_key(&entry.key).at(&entry.key_place).fix("change those values, and leave out the --set"))
    }

    fn add_table(&mut self, entry: &Entry) -> Result<(), InputError> {
        let locate = |error: InputError| {
            if error.has_place() { error } else { error.at(&entry.node.place).for_key("sweep.cases") }
        };
        let Data::Text(name) = &entry.node.data else {
            return Err(locate(InputError::new("this is not a file name").fix("write cases = \"cases.csv\"")));
        };
        let (path, first) = (relative_to(&entry.node.place, name), self.axes.len());
        for column in case_table::read(&path, &self.base.keys).map_err(locate)? {
            self.add(&column)?;
            if self.axes.last().is_some_and(|axis| overlap(&axis.routes, &self.base.fixed)) {
                let error = InputError::new("this key is a column of the cases, and is also set").for_key(&column.key);
                return Err(error.at(&column.key_place).fix("remove the column, or leave out its --set"));
            }
        }
        self.axes.iter_mut().skip(first).take(1).for_each(|axis| axis.role = Role::LeadsRows);
        self.base.files.note(vec![self.table.insert(path).clone()]);
        Ok(())
    }

    /// Makes a group of `together` move as one. A key that has since been fixed drops out of it.
    fn link(&mut self, group: &[Node], leaders: &mut [usize]) -> Result<(), InputError> {
        let mut members: Vec<usize> = Vec::new();
        for node in group {
            let refuse = |cause: String, fix: &str| {
                Err(InputError::new(cause).at(&node.place).for_key("sweep.together").fix(fix))
            };
            let Some(i) = self.swept(node, "sweep.together")? else { continue };
            let (axis, first) = (&self.axes[i], &self.axes[*members.first().unwrap_or(&i)]);
            if axis.is_random() {
                return refuse(
                    format!("{node} has a distribution"),
                    "use * to give every axle the same draw, or a table of cases",
                );
            } else if axis.len() != first.len() {
                let cause = format!("{} has {} values, and {} has {}", axis.key, axis.len(), first.key, first.len());
                return refuse(cause, "give keys that move together the same number of values");
            }
            members.push(i);
        }
        let joined: Vec<_> = members.iter().map(|i| leaders[*i]).collect();
        if let Some(first) = joined.iter().min() {
            leaders.iter_mut().filter(|leader| joined.contains(leader)).for_each(|leader| *leader = *first);
        }
        self.together.push(members.iter().map(|i| self.axes[*i].key.clone()).collect());
        Ok(())
    }

    /// `duties`, and the keys that were to move with them. Those stay duties though the first has since been fixed.
    fn with_partners(&self, mut duties: Vec<Node>, mut groups: Vec<Vec<Node>>) -> Vec<Node> {
        let routes = |node: &Node| Route::resolve(&mut self.base.keys.clone(), &node.text()).ok();
        let mut next = 0;
        while let Some(duty) = duties.get(next).map(routes) {
            let joined = groups.extract_if(.., |group| group.iter().any(|node| routes(node) == duty));
            duties.extend(joined.flatten());
            next += 1;
        }
        duties
    }

    /// Keys that move with a duty are duties too.
    fn mark_duty(&mut self, node: &Node, leaders: &[usize]) -> Result<(), InputError> {
        let found = match node.text().trim() {
            "cases" if self.table.is_some() => self.axes.iter().position(|axis| axis.role == Role::LeadsRows),
            _ => self.swept(node, "sweep.duties")?,
        };
        if found.is_some_and(|i| self.axes[i].is_random()) {
            let error = InputError::new(format!("{node} has a distribution")).at(&node.place).for_key("sweep.duties");
            return Err(error.fix("give it a list of the values that every design must pass"));
        }
        let axes = self.axes.iter_mut().zip(leaders);
        axes.filter(|(_, leader)| found.is_some_and(|i| leaders[i] == **leader))
            .for_each(|(axis, _)| axis.is_duty = true);
        Ok(())
    }

    /// The axis that a line of `[sweep]` names. None if its key has since been fixed.
    fn swept(&self, node: &Node, line: &str) -> Result<Option<usize>, InputError> {
        let routes =
            Route::resolve(&mut self.base.keys.clone(), &node.text()).map_err(|error| error.at(&node.place))?;
        match self.axes.iter().position(|axis| axis.routes == routes) {
            None if !routes.iter().all(|route| self.base.fixed.contains(route)) => {
                let error = InputError::new(format!("{node} is not swept")).at(&node.place).for_key(line);
                Err(error.fix("give it a list or a range under [sweep]"))
            }
            found => Ok(found),
        }
    }

    fn lay_out(&mut self, leaders: &[usize]) -> Result<(), InputError> {
        let mut sides: Vec<_> = self.axes.iter_mut().enumerate().rev().filter(|(i, _)| leaders[*i] == *i).collect();
        sides.sort_by_key(|(_, axis)| !axis.is_duty);
        for (_, axis) in sides {
            axis.stride = self.count;
            self.count = self.count.saturating_mul(axis.len() as u64);
            if axis.is_random() {
                axis.role = Role::LeadsSamples;
            }
            let (noun, most) = if axis.is_duty { ("duties", MOST_DUTIES) } else { ("cases", MOST_CASES) };
            self.duties = if axis.is_duty { self.count } else { self.duties };
            if self.count > most {
                let error = InputError::new(format!("this makes more {noun} than the limit of {most}"));
                return Err(error.for_key(&axis.key).at(&axis.place).fix("use fewer values"));
            }
        }
        for (i, leader) in leaders.iter().enumerate().filter(|(i, leader)| i != *leader) {
            (self.axes[i].role, self.axes[i].stride) = (Role::Follows, self.axes[*leader].stride);
        }
        Ok(())
    }

    /// Preset names and files are looked up when a model is built, so each is tried once now.
    fn check_named_values(&self) -> Result<(), InputError> {
        for axis in self.axes.iter().filter(|axis| axis.names_something()) {
            for index in 0..axis.len() {
                let mut keys = self.base.keys.clone();
                axis.assign_whole(index, &mut keys)?;
                build::look_up_names(&mut keys, &self.base.files)?;
            }
        }
        Ok(())
    }

    /// The error of the first case, with all the others that it has.
    pub fn with_the_rest(&self, error: InputError) -> InputError {
        super::mistakes::with_the_rest(None, &self.base.keys, &self.base.files).unwrap_or(error)
    }

    pub fn builder(&self) -> CaseBuilder<'_> {
        CaseBuilder {
            cases: self,
            keys: self.base.keys.clone(),
            indices: self.axes.iter().map(|axis| (!axis.is_random()).then_some(0)).collect(),
        }
    }

    /// A case's place along each axis.
    pub fn indices(&self, case: u64, indices: &mut Vec<usize>) {
        indices.resize(self.axes.len(), 0);
        self.places(case).for_each(|(i, _, index)| indices[i] = index);
    }

    /// The keys that a valid case does not use.
    pub fn notes_on_unused(&self, case: u64) -> Vec<String> {
        let (mut builder, mut notes) = (self.builder(), Vec::new());
        if builder.model(case).is_ok() {
            resolved::note_unused(&mut builder.keys, &mut notes);
        }
        for axis in &self.axes {
            let keys = self.undone_by(axis).map(|(pinned, _)| pinned.key());
            notes.extend(
                keys.map(|key| format!("{key} was set to no effect, since the swept {} replaces it.", axis.key)),
            );
        }
        notes
    }

    /// Every key that has a value in a valid case, defaults included.
    pub fn used_inputs(&self, case: u64) -> Vec<UsedInput> {
        let (mut builder, mut inputs) = (self.builder(), Vec::new());
        if builder.model(case).is_ok() {
            gather(&mut builder.keys, &mut inputs);
        }
        inputs
    }

    fn places(&self, case: u64) -> impl Iterator<Item = (usize, &Axis, usize)> {
        self.axes
            .iter()
            .enumerate()
            .rev()
            .map(move |(i, axis)| (i, axis, (case / axis.stride % axis.len() as u64) as usize))
    }

    /// A case's keys and values, as `--set` takes them.
    pub fn settings(&self, case: u64) -> Vec<(String, String)> {
        let mut settings: Vec<_> =
            self.places(case).map(|(_, axis, index)| (axis.key.clone(), axis.text(index))).collect();
        settings.reverse();
        settings
    }
}

fn overlap(these: &[Route], those: &[Route]) -> bool {
    these.iter().any(|a| those.iter().any(|b| a.overlaps(b)))
}

impl CaseBuilder<'_> {
    pub fn model(&mut self, case: u64) -> Result<Model, InputError> {
        let mut assigned = Ok(());
        for (i, axis, index) in self.cases.places(case) {
            if self.indices[i] != Some(index) {
                let result = axis.assign(index, &mut self.keys);
                self.indices[i] = result.is_ok().then_some(index);
                assigned = assigned.and(result);
            }
        }
        assigned.and_then(|()| build::model(&mut self.keys, &self.cases.base.files))
    }
}
