//! The changes that an engineer could make, each with all that must change along with it.
//!
//! How far each may go is illustrative; docs/studies.md lists the bounds.

use crate::scenario::{NumericInput, Scenario};
use crate::simulate::{Cause, Model, Summary};
use crate::units::Dimension;

/// One change, made by one factor.
#[derive(Debug, Clone)]
pub(crate) struct Lever {
    pub title: String,
    /// Whether it changes the job, and not the brake.
    pub of_job: bool,
    /// The key that leads, with `*` if it does so on several axles.
    pub key: String,
    /// The factor that it must not pass.
    pub furthest: f64,
    /// The leading one first.
    pub inputs: Vec<(NumericInput, Follows)>,
}

/// An input's own factor, from the lever's factor f.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Follows {
    /// fⁿ
    Power(f64),
    /// 1 + r·(f − 1)
    Partly(f64),
}

use Follows::{Partly, Power};

impl Lever {
    /// Each input with its number.
    pub fn at(&self, factor: f64) -> impl Iterator<Item = (&NumericInput, f64)> {
        self.inputs.iter().map(move |(input, follows)| {
            let own = match *follows {
                Power(power) => factor.powf(power),
                Partly(part) => 1.0 + part * (factor - 1.0),
            };
            (input, input.start.number * own)
        })
    }
}

struct Catalogue<'a> {
    model: &'a Model,
    inputs: Vec<NumericInput>,
    /// The axles to change.
    axles: Vec<usize>,
    levers: Vec<Lever>,
}

/// The likeliest first, since a long duty leaves time for only a few.
pub(super) fn levers(scenario: &Scenario, model: &Model, base: &Summary) -> Vec<Lever> {
    let mut inputs = scenario.numeric_inputs().unwrap_or_default();
    let mut all = Catalogue { model, inputs: Vec::new(), axles: at_fault(base), levers: Vec::new() };
    // A key that is absent from the list is found nowhere else, so one that is given comes first.
    inputs.extend(all.axles.iter().filter_map(|i| scenario.input_from(&all.path(*i, "cooling.duct_factor"), "1").ok()));
    all.inputs = inputs;
    all.sizes();
    all.balance();
    all.job();
    all.levers.retain(|lever| (lever.furthest - 1.0).abs() > 0.01);
    all.levers
}

/// The axles whose own limits are passed or, if something else is wrong, all of them.
fn at_fault(base: &Summary) -> Vec<usize> {
    let axle = |cause: &Cause| match *cause {
        Cause::Lining(axle) => Some(axle),
        Cause::Criterion(i) if !base.criteria[i].of_test => {
            base.axles.iter().position(|axle| base.criteria[i].name.starts_with(&format!("{} ", axle.name)))
        }
        _ => None,
    };
    let named: Option<Vec<_>> = base.deciding().map(axle).collect();
    (0..base.axles.len()).filter(|i| named.as_ref().is_none_or(|named| named.contains(i))).collect()
}

impl Catalogue<'_> {
    fn is_machine(&self) -> bool {
        self.model.vehicle.machine_load.is_some()
    }

    fn path(&self, axle: usize, key: &str) -> String {
        if self.is_machine() { key.into() } else { format!("axles.{}.{key}", self.model.brakes[axle].name) }
    }

    fn find(&self, path: &str) -> Option<&NumericInput> {
        self.inputs.iter().find(|input| input.key == path).filter(|input| input.start.number > 0.0)
    }

    fn value(&self, axle: usize, key: &str) -> Option<f64> {
        self.find(&self.path(axle, key)).map(|input| input.start.si())
    }

    /// A change to every axle at fault. `plan` gives an axle's leading key, how far its value may be multiplied, and
    /// the keys that follow where they are given.
    fn on_axles(&mut self, title: &str, plan: impl Fn(&Self, usize) -> Option<(&'static str, f64, Followers)>) {
        let (mut inputs, mut names, mut keys, mut furthest) = (Vec::new(), Vec::new(), Vec::new(), None::<f64>);
        for &axle in &self.axles {
            let Some((key, most, followers)) = plan(self, axle) else { continue };
            let Some(leader) = self.find(&self.path(axle, key)) else { continue };
            let given = |(key, follows): (&str, Follows)| {
                Some((self.find(&self.path(axle, key)).filter(|input| input.is_given())?.clone(), follows))
            };
            inputs.extend([(leader.clone(), Power(1.0))].into_iter().chain(followers.into_iter().filter_map(given)));
            furthest = Some(furthest.filter(|known| known.ln().abs() < most.ln().abs()).unwrap_or(most));
            names.push(&*self.model.brakes[axle].name);
            keys.push(key);
        }
        let Some(furthest) = furthest else { return };
        let key = if keys.len() > 1 { format!("axles.*.{}", keys[0]) } else { inputs[0].0.key.clone() };
        let title = if self.is_machine() { title.into() } else { format!("{title}: {}", names.join(", ")) };
        self.levers.push(Lever { title, of_job: false, key, furthest, inputs });
    }

    /// A change to all keys with one of these endings.
    fn on_keys(&mut self, title: &str, of_job: bool, endings: &[&str], furthest: f64) {
        let matches =
            |input: &&NumericInput| input.start.number > 0.0 && endings.iter().any(|end| input.key.ends_with(end));
        // A longer interval is a lower rate.
        let power =
            |input: &NumericInput| Power(if input.start.dimension == Dimension::Frequency { -1.0 } else { 1.0 });
        let inputs: Vec<_> = self.inputs.iter().filter(matches).map(|input| (input.clone(), power(input))).collect();
        if let Some(key) = inputs.first().map(|(input, _)| input.key.clone()) {
            self.levers.push(Lever { title: title.into(), of_job, key, furthest, inputs });
        }
    }

    /// The largest drum or disc that goes inside the rim. A lorry's tyre takes more of its wheel than a car's.
    fn room(&self, diameter: f64) -> f64 {
        match 2.0 * self.model.vehicle.wheel_radius {
            _ if self.is_machine() => 1.5 * diameter,
            wheel @ ..0.8 => 0.55 * wheel,
            wheel => 0.44 * wheel,
        }
    }

    fn sizes(&mut self) {
        self.on_axles("A thicker rotor", |all, axle| {
            let (key, followers) = match all.value(axle, "rotor.thickness") {
                Some(_) => ("rotor.thickness", &["rotor.mass", "cooling.vane_height"][..]),
                None => ("rotor.mass", &["rotor.wall_thickness"][..]),
            };
            Some((key, 1.6, followers.iter().map(|key| (*key, Power(1.0))).collect()))
        });
        self.on_axles("A larger rotor", |all, axle| {
            let keys = [("brake.outer_diameter", 2.0), ("brake.diameter", 1.0), ("brake.mean_diameter", 1.0)];
            let (key, area, diameter) =
                keys.into_iter().find_map(|(key, area)| Some((key, area, all.value(axle, key)?)))?;
            let lengths = [
                "brake.inner_diameter",
                "brake.pivot_radius",
                "brake.actuator_arm",
                "brake.normal_arm",
                "brake.friction_arm",
                "brake.pulled_end_arm",
                "brake.assisting_end_arm",
            ];
            let areas = ["rotor.mass", "rotor.swept_area", "lining.area", "cooling.area", "cooling.hub_area"];
            // Less force at the greater radius keeps the balance between the axles.
            let balance = [("brake.piston_diameter", -0.5), ("brake.chamber_area", -1.0), ("brake.lever_ratio", -1.0)];
            let balance = balance.into_iter().filter(|_| all.model.brakes.len() > 1);
            let powers = lengths.map(|key| (key, 1.0)).into_iter().chain(areas.map(|key| (key, area))).chain(balance);
            Some((
                key,
                (all.room(diameter) / diameter).max(1.0),
                powers.map(|(key, power)| (key, Power(power))).collect(),
            ))
        });
        self.on_axles("A wider brake", |all, axle| {
            let (width, swept) = (all.value(axle, "brake.width")?, all.model.brakes[axle].thermal.rotor.area);
            let mut followers = ["rotor.mass", "rotor.swept_area", "lining.area"].map(|key| (key, Power(1.0))).to_vec();
            // Only the outside of the ring grows.
            followers
                .extend(all.value(axle, "cooling.area").map(|area| ("cooling.area", Partly((swept / area).min(1.0)))));
            Some(("brake.width", (all.model.vehicle.axles[axle].mechanism.radius() / width).clamp(1.0, 1.6), followers))
        });
        self.on_axles("Longer pads", |all, axle| {
            let most = (80f64.to_radians() / all.value(axle, "brake.pad_angle")?).max(1.0);
            Some(("brake.pad_angle", most, vec![("lining.area", Power(1.0))]))
        });
        self.on_keys("More oil", false, &["cooling.oil_flow"], 3.0);
        self.on_axles("Ducted air", |all, axle| {
            Some(("cooling.duct_factor", (2.0 / all.value(axle, "cooling.duct_factor")?).clamp(1.0, 2.0), Vec::new()))
        });
    }

    fn balance(&mut self) {
        if self.axles.len() < self.model.brakes.len() {
            self.on_axles("Smaller pistons", |_, _| Some(("brake.piston_diameter", 0.75, Vec::new())));
            self.on_axles("Smaller air chambers", |_, _| Some(("brake.chamber_area", 0.6, Vec::new())));
            self.shares();
            match self.axles[..] {
                [0] => self.on_keys("The balance bar rearwards", false, &["pedal.balance"], 0.7),
                [1, ..] => self.on_keys("The balance bar forwards", false, &["pedal.balance"], 1.3),
                _ => {}
            }
        }
        self.on_keys("A stronger booster", false, &["pedal.boost"], 2.0);
        self.on_keys("A stronger spring", false, &["spring.force"], 2.0);
        self.on_keys("A weaker spring", false, &["spring.force"], 0.5);
        self.on_keys("A stronger retarder", false, &["vehicle.retarder_power"], 2.0);
    }

    /// Takes braking off the axles at fault, and gives it to the others so that the shares keep their sum.
    fn shares(&mut self) {
        let share = |axle: usize| self.find(&self.path(axle, "share"));
        let parts = self.model.vehicle.split(1.0);
        let relieved: f64 = self.axles.iter().map(|axle| parts[*axle]).sum();
        let follows = |axle| if self.axles.contains(&axle) { Power(1.0) } else { Partly(-relieved / (1.0 - relieved)) };
        let inputs: Vec<_> = (0..parts.len()).filter_map(|axle| Some((share(axle)?.clone(), follows(axle)))).collect();
        if let Some(key) =
            inputs.first().filter(|_| relieved > 0.0 && relieved < 1.0).map(|(input, _)| input.key.clone())
        {
            let names: Vec<_> = self.axles.iter().map(|axle| &*self.model.brakes[*axle].name).collect();
            let title = format!("A smaller share: {}", names.join(", "));
            self.levers.push(Lever { title, of_job: false, key, furthest: 0.7, inputs });
        }
    }

    fn job(&mut self) {
        let loads = ["vehicle.mass", "trailer.mass", "hoist.mass", "machine.inertia", "clutch.driven_inertia"];
        loads.into_iter().for_each(|key| self.on_keys("Less load", true, &[key], 0.6));
        self.on_keys("A lower speed", true, &["cycle.start_speed", "cycle.speed", ".accelerate_to"], 0.4);
        self.on_keys("Longer between stops", true, &[".period"], 3.0);
    }
}

type Followers = Vec<(&'static str, Follows)>;
