//! A scenario's numeric inputs, given or defaulted, and its model with some of them changed.

use super::field::{Field, Route, Shape};
use super::keys::ScenarioKeys;
use super::value::{Kind, Value};
use super::{Scenario, build};
use crate::input::InputError;
use crate::simulate::Model;
use crate::units::{Curve, Dimension, Quantity, Unit, rounded};

/// One key, or all that a `*` names, moved by one number: a value in some unit, or a factor.
#[derive(Debug, Clone)]
pub(crate) struct NumericInput {
    pub key: String,
    /// The value that it starts from, in the unit of every number given to it. A factor starts from 1.
    pub start: Quantity,
    /// Whether the number multiplies the scenario's own values, as for a curve.
    pub is_factor: bool,
    targets: Vec<Target>,
}

#[derive(Debug, Clone)]
struct Target {
    path: String,
    route: Route,
    kind: Kind,
    value: Option<Value>,
    given: bool,
}

impl Scenario {
    /// Every number and curve that the model uses, in the order of the key reference.
    pub(crate) fn numeric_inputs(&self) -> Result<Vec<NumericInput>, InputError> {
        fn gather(field: &mut dyn Field, found: &mut Vec<(String, Option<Quantity>)>) {
            let Shape::Slot(slot) = field.shape() else {
                return field.children().into_iter().for_each(|(_, child)| gather(child, found));
            };
            let dimensions = slot.key.kind.dimensions();
            let (si, dimension) = match (&slot.value, dimensions) {
                _ if !slot.used => return,
                (Some(Value::Number(si, dimension)), _) => (*si, *dimension),
                (Some(Value::Curve(curve, _)), [of]) if curve.points().len() == 1 => (curve.greatest(), *of),
                (Some(Value::Curve(..)), _) => return found.push((slot.site.path.to_string(), None)),
                _ => return,
            };
            let written = slot.written.as_ref().map(|text| text.trim_matches(['"', '\'']));
            let written = written.and_then(|text| Quantity::parse(text, dimensions).ok());
            found.push((slot.site.path.to_string(), Some(written.unwrap_or_else(|| Quantity::stored(si, dimension)))));
        }
        let (mut built, mut own, mut found) = (self.built_keys()?, self.keys.clone(), Vec::new());
        gather(&mut built, &mut found);
        // The steps of a standard test are not the scenario's to change.
        found.retain(|(key, _)| Route::resolve(&mut own, key).is_ok());
        found.into_iter().map(|(key, start)| NumericInput::new(&mut built, &key, start)).collect()
    }

    /// `key`, to be given values in the unit of `start`.
    pub(crate) fn input_from(&self, key: &str, start: &str) -> Result<NumericInput, InputError> {
        let mut input = NumericInput::new(&mut self.keys.clone(), key, None)?;
        let dimensions = input.targets.first().map_or(&[][..], |target| target.kind.dimensions());
        input.start = Quantity::parse(start, dimensions).map_err(|error| InputError::from(error).for_key(key))?;
        input.is_factor = false;
        Ok(input)
    }

    /// `key`, to be given factors on what it holds.
    pub(crate) fn scaled_input(&self, key: &str) -> Result<NumericInput, InputError> {
        NumericInput::new(&mut self.built_keys()?, key, None)?.scalable()
    }

    /// `key` as the scenario has it: one number, or else a factor on its curves or its several values.
    pub(crate) fn held_input(&self, key: &str) -> Result<NumericInput, InputError> {
        let inputs = self.numeric_inputs()?;
        let mut input = NumericInput::new(&mut self.built_keys()?, key, None)?;
        if let Some(own) = inputs.iter().find(|own| own.key == input.key) {
            return Ok(own.clone());
        }
        for target in input.targets.iter_mut().filter(|target| target.value.is_none()) {
            let default = self.silent_default(target, &inputs);
            target.value = default.as_ref().and_then(|default| target.kind.value_of(default).ok());
            if let Some(default) = default.filter(|_| !key.contains('*')) {
                (input.start, input.is_factor) = (default, false);
            }
        }
        Ok(input)
    }

    /// A default that building the model does not record is the value that leaves the model as it is, where others
    /// change it. Such a default is 0, 1, or what another key holds.
    fn silent_default(&self, target: &Target, inputs: &[NumericInput]) -> Option<Quantity> {
        let dimension = *target.kind.dimensions().first()?;
        let own = Model { notes: Vec::new(), ..self.model_with(&[]).ok()? };
        let keeps = |si: f64| {
            let (start, targets) = (Quantity::stored(si, dimension), vec![target.clone()]);
            let input = NumericInput { key: target.path.clone(), start, is_factor: false, targets };
            let changed = self.model_with(&[(&input, input.start.number)]);
            changed.is_ok_and(|changed| Model { notes: Vec::new(), ..changed } == own)
        };
        let others = inputs.iter().filter(|input| input.start.dimension == dimension).map(|input| input.start.si());
        let default = [0.0, 1.0].into_iter().chain(others).find(|si| keeps(*si))?;
        (!keeps(0.99 * default + 0.001)).then(|| Quantity::stored(default, dimension))
    }

    /// The model with each input at its number. Defaults that depend on them follow, as with `--set`.
    pub(crate) fn model_with(&self, changes: &[(&NumericInput, f64)]) -> Result<Model, InputError> {
        let mut keys = self.keys.clone();
        for (input, number) in changes {
            for target in &input.targets {
                if let Shape::Slot(slot) = target.route.follow(&mut keys)?.shape() {
                    (slot.value, slot.site.given) = (Some(input.value(target, *number)?), true);
                }
            }
        }
        build::model(&mut keys, &self.files)
    }

    fn built_keys(&self) -> Result<ScenarioKeys, InputError> {
        let mut keys = self.keys.clone();
        build::model(&mut keys, &self.files).map(|_| keys)
    }
}

impl NumericInput {
    /// Without a `start`, it is a factor.
    fn new(keys: &mut ScenarioKeys, key: &str, start: Option<Quantity>) -> Result<Self, InputError> {
        let mut targets = Vec::new();
        for route in Route::resolve(keys, key)? {
            match route.follow(keys)?.shape() {
                Shape::Slot(slot) if !slot.key.kind.dimensions().is_empty() => {
                    let (path, kind, value) = (slot.site.path.to_string(), slot.key.kind, slot.value.clone());
                    targets.push(Target { path, route, kind, value, given: slot.is_given() });
                }
                _ => {
                    let error = InputError::new("this key does not hold a number").for_key(key);
                    return Err(error.fix("vary a key such as vehicle.mass, and list other choices under [sweep]"));
                }
            }
        }
        let one = Quantity { number: 1.0, symbol: String::new(), unit: Unit::SI, dimension: Dimension::Ratio };
        Ok(Self { key: key.trim().to_owned(), is_factor: start.is_none(), start: start.unwrap_or(one), targets })
    }

    /// Refuses a factor that has nothing to multiply.
    pub fn scalable(self) -> Result<Self, InputError> {
        let scales = |target: &Target| match target.value {
            Some(Value::Number(_, dimension)) => {
                dimension != Dimension::Temperature && !matches!(target.kind, Kind::Count(_))
            }
            Some(Value::Curve(..)) => true,
            _ => false,
        };
        match self.targets.iter().find(|target| self.is_factor && !scales(target)) {
            Some(target) => Err(InputError::new("this key holds nothing that a factor can multiply")
                .for_key(&target.path)
                .fix(format!("give values, such as {}", target.kind.example()))),
            None => Ok(self),
        }
    }

    /// Every number that its keys hold, in SI: for a curve, those of its points.
    pub fn held(&self) -> Vec<f64> {
        let numbers = |target: &Target| match &target.value {
            Some(Value::Number(si, _)) => vec![*si],
            Some(Value::Curve(curve, _)) => curve.points().map(|(_, y)| y).collect(),
            _ => Vec::new(),
        };
        self.targets.iter().flat_map(numbers).collect()
    }

    pub fn moves(&self, path: &str) -> bool {
        self.targets.iter().any(|target| target.path == path)
    }

    pub fn is_whole(&self) -> bool {
        self.targets.iter().any(|target| matches!(target.kind, Kind::Count(_)))
    }

    /// Or else a default, which follows whatever it depends on.
    pub fn is_given(&self) -> bool {
        self.targets.iter().all(|target| target.given)
    }

    /// The value at this number or, of a curve, its greatest.
    pub fn greatest(&self, number: f64) -> Quantity {
        match self.targets.first().map(|target| (&target.value, target.kind)) {
            Some((Some(Value::Curve(curve, _)), Kind::Curve { of, .. })) if self.is_factor => {
                Quantity::stored(number * curve.greatest(), of)
            }
            _ => self.quantity(number),
        }
    }

    pub fn quantity(&self, number: f64) -> Quantity {
        Quantity { number, ..self.start.clone() }
    }

    /// `8.5 kg`, or `1.2x` for a factor.
    pub fn show(&self, number: f64) -> String {
        self.quantity(rounded(number, 12)).to_string() + if self.is_factor { "x" } else { "" }
    }

    /// Refuses a number that the key cannot hold.
    pub fn check(&self, number: f64) -> Result<(), InputError> {
        self.targets.iter().try_for_each(|target| self.value(target, number).map(drop))
    }

    /// The keys and values that give this number with `--set`.
    pub fn settings(&self, number: f64) -> Vec<(String, String)> {
        if !self.is_factor {
            return vec![(self.key.clone(), self.quantity(number).to_string())];
        }
        let text = |target: &Target| Some(target.kind.write(&self.value(target, number).ok()?));
        let setting = |target: &Target| Some((target.path.clone(), text(target)?.trim_matches('"').replace('"', "'")));
        self.targets.iter().filter_map(setting).collect()
    }

    fn value(&self, target: &Target, number: f64) -> Result<Value, InputError> {
        let checked = |quantity| target.kind.value_of(&quantity).map_err(|error| error.for_key(&target.path));
        match (&target.value, target.kind) {
            (Some(Value::Number(si, dimension)), _) if self.is_factor => {
                checked(Quantity::stored(si * number, *dimension))
            }
            (Some(Value::Curve(curve, over)), Kind::Curve { of, .. }) if self.is_factor => {
                curve.points().try_for_each(|(_, y)| checked(Quantity::stored(y * number, of)).map(drop))?;
                Ok(Value::Curve(Curve::new(curve.points().map(|(x, y)| (x, y * number))), *over))
            }
            _ => checked(self.quantity(number)),
        }
    }
}
