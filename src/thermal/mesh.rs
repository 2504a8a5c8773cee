//! One brake as finite volumes, with all its optional parts, for a general ODE integrator.

use std::ops::Range;

use super::chain::Chain;
use super::column::Column;
use super::{Caliper, Fluid, Hub, Slab, Temperatures, ThermalModel, Thermocouple, Variation};

/// What one brake is doing at an instant.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Duty {
    pub applied: bool,
    pub speed: f64,
    pub power: f64,
    /// The power if both shoes worked as hard as the leading one, less the power.
    pub shoe_excess: f64,
}

/// The lining's nodes, the rotor's, any for the leading shoe's excess, and then one for each part.
/// The first is the lining surface in either model.
#[derive(Debug, Clone)]
pub(crate) struct Mesh {
    lining: Option<Column>,
    rotor: Column,
    rotor_nodes: Range<usize>,
    shoe_nodes: Range<usize>,
    hub: Option<(usize, Hub)>,
    caliper: Option<(usize, Caliper)>,
    fluid: Option<(usize, Fluid)>,
    /// Without a lag it needs no node.
    thermocouple: Option<(Option<usize>, Thermocouple)>,
    nodes: usize,
}

impl Mesh {
    /// `time_scale` is the shortest brake application that must be resolved.
    pub fn new(model: &ThermalModel, time_scale: f64, coarseness: f64) -> Self {
        let (parts, air) = (model.parts.as_deref().cloned().unwrap_or_default(), model.cooling.air_temperature);
        let graded = |slab: &Slab, variation: Variation| Column::graded(slab, variation, air, time_scale, coarseness);
        let (lining, rotor) = match &model.lining {
            Some(lining) => (Some(graded(&lining.slab, parts.lining)), graded(&model.rotor, parts.rotor)),
            None => (None, Column::lumped(&model.rotor, parts.rotor, air)),
        };
        let count = lining.as_ref().map_or(0, Column::nodes);
        let rotor_nodes = count..count + rotor.nodes();
        let shoe_nodes = rotor_nodes.end..rotor_nodes.end + if model.leading_shoe { count } else { 0 };
        let mut nodes = shoe_nodes.end;
        let mut next = || {
            nodes += 1;
            nodes - 1
        };
        let hub = parts.hub.map(|hub| (next(), hub));
        let caliper = parts.caliper.map(|caliper| (next(), caliper));
        let fluid = parts.caliper.and_then(|caliper| caliper.fluid).map(|fluid| (next(), fluid));
        let thermocouple = parts.thermocouple.map(|sensor| ((sensor.lag > 0.0).then(&mut next), sensor));
        Self { lining, rotor, rotor_nodes, shoe_nodes, hub, caliper, fluid, thermocouple, nodes }
    }

    /// Every node of a brake that is at one temperature.
    pub fn uniform(&self, rise: f64) -> impl Iterator<Item = f64> {
        (0..self.nodes).map(move |node| if self.shoe_nodes.contains(&node) { 0.0 } else { rise })
    }

    pub fn stiffness(&self) -> f64 {
        self.rotor.stiffness().max(self.lining.as_ref().map_or(0.0, Column::stiffness))
    }

    /// Fills in each node's rate of warming, and returns the heat flow to the air.
    #[inline]
    pub fn rates(&self, model: &ThermalModel, duty: &Duty, rises: &[f64], rates: &mut [f64]) -> f64 {
        let (lining, rotor) = (&rises[..self.rotor_nodes.start], &rises[self.rotor_nodes.clone()]);
        let into_lining = model.lining_intake(duty.applied, duty.power, rises[0], rotor[0]);
        let mut to_air = model.cooling.loss(duty.speed, rotor[rotor.len() - 1]);
        let mut out_of_rotor = to_air;
        let mut warm_part = |node: usize, heat: f64, area: f64, capacity: f64| {
            let loss = area * model.cooling.coefficient.at(duty.speed) * rises[node];
            rates[node] = (heat - loss) / capacity;
            loss
        };
        if let Some((node, hub)) = self.hub {
            let into_hub = hub.conductance * (rotor[rotor.len() - 1] - rises[node]);
            (out_of_rotor, to_air) =
                (out_of_rotor + into_hub, to_air + warm_part(node, into_hub, hub.area, hub.capacity));
        }
        if let (Some(column), Some(layer)) = (&self.lining, &model.lining) {
            let through_back =
                layer.back * (lining[lining.len() - 1] - self.caliper.map_or(0.0, |(node, _)| rises[node]));
            to_air += self
                .caliper
                .map_or(through_back, |(node, caliper)| warm_part(node, through_back, caliper.area, caliper.capacity));
            column.rates(lining, lining, into_lining, through_back, &mut rates[..lining.len()]);
            if let shoe @ [surface, .., back] = &rises[self.shoe_nodes.clone()] {
                let intake = model.lining_intake(duty.applied, duty.shoe_excess, *surface, 0.0);
                column.rates(shoe, lining, intake, layer.back * back, &mut rates[self.shoe_nodes.clone()]);
            }
        }
        self.rotor.rates(rotor, rotor, duty.power - into_lining, out_of_rotor, &mut rates[self.rotor_nodes.clone()]);
        for (node, target, lag) in self.followers(rises).into_iter().flatten() {
            rates[node] = (target - rises[node]) / lag;
        }
        to_air
    }

    /// The nodes that follow others without acting on them: each with its target and its lag.
    fn followers(&self, rises: &[f64]) -> [Option<(usize, f64, f64)>; 2] {
        let fluid = self.fluid.zip(self.caliper).map(|((node, fluid), (caliper, _))| {
            let back = rises[self.rotor_nodes.start.saturating_sub(1)];
            (node, rises[caliper] + fluid.exposure * (back - rises[caliper]), fluid.lag)
        });
        [fluid, self.thermocouple.and_then(|(node, sensor)| Some((node?, self.at_tip(&sensor, rises), sensor.lag)))]
    }

    fn at_tip(&self, sensor: &Thermocouple, rises: &[f64]) -> f64 {
        match &self.lining {
            Some(lining) if sensor.in_lining => lining.at_depth(rises, sensor.depth),
            _ => self.rotor.at_depth(&rises[self.rotor_nodes.clone()], sensor.depth),
        }
    }

    /// Conduction as chains of nodes, linearised at `rises`: the caliper, the lining from its back,
    /// the rotor and the hub; and the leading shoe.
    pub fn linearise(
        &self,
        model: &ThermalModel,
        applied: bool,
        speed: f64,
        rises: &[f64],
        [main, shoe]: &mut [Chain; 2],
    ) {
        let (coefficient, coupling) = (model.cooling.coefficient.at(speed), model.coupling(applied));
        main.clear();
        shoe.clear();
        let mut link = 0.0;
        if let (Some(column), Some(layer)) = (&self.lining, &model.lining) {
            let last = column.nodes() - 1;
            if let Some((node, caliper)) = self.caliper {
                main.push(node, caliper.capacity, 0.0, caliper.area * coefficient);
            }
            for i in (0..=last).rev() {
                let (capacity, back) = (column.capacity(i, rises), if i == last { layer.back } else { 0.0 });
                let inner = if i == last { 0.0 } else { column.conductance(i, rises) };
                if self.caliper.is_some() {
                    main.push(i, capacity, inner + back, 0.0)
                } else {
                    main.push(i, capacity, inner, back)
                }
                if model.leading_shoe {
                    shoe.push(self.shoe_nodes.start + i, capacity, inner, back + if i == 0 { coupling } else { 0.0 });
                }
            }
            link = coupling;
        }
        let rotor = &rises[self.rotor_nodes.clone()];
        for i in 0..rotor.len() {
            let is_back = i + 1 == rotor.len();
            let sink =
                if is_back { model.cooling.convection(speed) + model.cooling.radiation(rotor[i]).1 } else { 0.0 };
            main.push(self.rotor_nodes.start + i, self.rotor.capacity(i, rotor), link, sink);
            link = if is_back { 0.0 } else { self.rotor.conductance(i, rotor) };
        }
        if let Some((node, hub)) = self.hub {
            main.push(node, hub.capacity, hub.conductance, hub.area * coefficient);
        }
    }

    /// Replaces `x` by (I − time·J)⁻¹x for the linearised conduction J, and returns that x's heat flow to the air.
    pub fn solve(&self, [main, shoe]: &mut [Chain; 2], time: f64, x: &mut [f64]) -> f64 {
        shoe.solve(time, x);
        let to_air = main.solve(time, x);
        for (node, target, lag) in self.followers(x).into_iter().flatten() {
            x[node] = (x[node] * lag + time * target) / (lag + time);
        }
        to_air
    }

    pub fn rotor_mean(&self, rises: &[f64]) -> f64 {
        self.rotor.mean(&rises[self.rotor_nodes.clone()])
    }

    pub fn rotor_surface(&self, rises: &[f64]) -> f64 {
        rises[self.rotor_nodes.start]
    }

    pub fn leading_shoe(&self, rises: &[f64]) -> f64 {
        rises[0] + rises[self.shoe_nodes.clone()].first().unwrap_or(&0.0)
    }

    pub fn heat(&self, rises: &[f64]) -> f64 {
        self.rotor.heat(&rises[self.rotor_nodes.clone()])
            + self.lining.as_ref().map_or(0.0, |column| column.heat(rises))
            + self.hub.map_or(0.0, |(node, hub)| hub.capacity * rises[node])
            + self.caliper.map_or(0.0, |(node, caliper)| caliper.capacity * rises[node])
    }

    pub fn temperatures(&self, rises: &[f64]) -> Temperatures {
        Temperatures {
            lining_surface: rises[0],
            lining_mean: self.lining.as_ref().map_or(rises[0], |column| column.mean(rises)),
            rotor_surface: self.rotor_surface(rises),
            rotor_mean: self.rotor_mean(rises),
            leading_shoe: self.leading_shoe(rises),
            hub: self.hub.map(|(node, _)| rises[node]),
            caliper: self.caliper.map(|(node, _)| rises[node]),
            fluid: self.fluid.map(|(node, _)| rises[node]),
            thermocouple: self
                .thermocouple
                .map(|(node, sensor)| node.map_or_else(|| self.at_tip(&sensor, rises), |node| rises[node])),
        }
    }
}
