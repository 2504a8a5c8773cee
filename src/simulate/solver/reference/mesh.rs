//! One brake as finite volumes, for a general ODE integrator.

use std::ops::Range;

use super::column::Column;
use crate::simulate::Model;
use crate::thermal::{Fluid, Temperatures, ThermalModel, Thermocouple};

/// The nodes are the lining's, the rotor's, any leading shoe's, and one for each sensor that lags.
/// The first is the lining surface in either model.
#[derive(Debug, Clone)]
pub(super) struct Mesh<'a> {
    thermal: &'a ThermalModel,
    couplings: [f64; 2],
    lining: Option<Column<'a>>,
    rotor: Column<'a>,
    rotor_nodes: Range<usize>,
    shoe_nodes: Range<usize>,
    fluid: Option<(usize, Fluid)>,
    thermocouple: Option<(Option<usize>, Thermocouple)>,
    /// The nodes around its tip, with their weights.
    tip: Vec<(usize, f64)>,
    pub nodes: usize,
}

impl<'a> Mesh<'a> {
    /// `time_scale` is the shortest brake application that must be resolved.
    pub fn new(model: &'a Model, brake: usize, time_scale: f64, coarseness: f64) -> Self {
        let (thermal, air) = (&model.brakes[brake].thermal, model.air_temperature);
        let network = thermal.network();
        let graded = |wall| Column::graded(wall, air, time_scale, coarseness);
        let lining = network.lining.map(graded);
        let rotor = if lining.is_some() { graded(network.rotor) } else { Column::lumped(network.rotor, air) };
        let count = lining.as_ref().map_or(0, Column::nodes);
        let rotor_nodes = count..count + rotor.nodes();
        let unequal = model.vehicle.axles[brake].mechanism.has_unequal_shoes();
        let shoe_nodes = rotor_nodes.end..rotor_nodes.end + if unequal { count } else { 0 };
        let mut nodes = shoe_nodes.end;
        let mut next = || {
            nodes += 1;
            nodes - 1
        };
        let fluid = thermal.parts.fluid().map(|fluid| (next(), fluid));
        let thermocouple = thermal.parts.thermocouple.map(|sensor| ((sensor.lag > 0.0).then(&mut next), sensor));
        let tip = thermocouple.map_or(Vec::new(), |(_, sensor)| match &lining {
            Some(lining) if sensor.in_lining => sensor.weights(&lining.depths),
            _ => sensor.weights(&rotor.depths).into_iter().map(|(node, weight)| (count + node, weight)).collect(),
        });
        Self {
            thermal,
            couplings: network.couplings,
            lining,
            rotor,
            rotor_nodes,
            shoe_nodes,
            fluid,
            thermocouple,
            tip,
            nodes,
        }
    }

    pub fn stiffness(&self) -> f64 {
        self.rotor.stiffness().max(self.lining.as_ref().map_or(0.0, Column::stiffness))
    }

    /// Fills in each node's rate of warming, and returns the heat flow to the air.
    #[inline]
    pub fn rates(
        &self,
        touches: bool,
        speed: f64,
        [power, shoe_power]: [f64; 2],
        rises: &[f64],
        rates: &mut [f64],
    ) -> f64 {
        let (coefficient, rotor) = (self.thermal.cooling.coefficient.at(speed), self.rotor_nodes.clone());
        let (mut into_lining, mut to_air) = (0.0, 0.0);
        if let Some(lining) = &self.lining {
            // γP + X
            let intake = |power: f64, face: f64| {
                lining.wall.share * power + self.couplings[usize::from(touches)] * (rises[rotor.start] - face)
            };
            into_lining = intake(power, rises[0]);
            to_air = lining.rates(into_lining, coefficient, rises, rates);
            // The leading shoe lies between the same rotor and caliper, and does not act on them.
            if let shoe @ [face, ..] = &rises[self.shoe_nodes.clone()] {
                lining.rates(intake(shoe_power, *face), coefficient, shoe, &mut rates[self.shoe_nodes.clone()]);
                if lining.wall.part.is_some() {
                    rates[self.shoe_nodes.end - 1] = rates[lining.back() + 1];
                }
            }
            if let Some(((node, fluid), caliper)) = self.fluid.zip(lining.part(rises)) {
                rates[node] = (fluid.target(caliper, rises[lining.back()]) - rises[node]) / fluid.lag;
            }
        }
        if let Some((Some(node), sensor)) = self.thermocouple {
            rates[node] = (self.at_tip(rises) - rises[node]) / sensor.lag;
        }
        to_air + self.rotor.rates(power - into_lining, coefficient, &rises[rotor.clone()], &mut rates[rotor])
    }

    fn at_tip(&self, rises: &[f64]) -> f64 {
        self.tip.iter().map(|(node, weight)| weight * rises[*node]).sum()
    }

    pub fn rotor_mean(&self, rises: &[f64]) -> f64 {
        self.rotor.mean(&rises[self.rotor_nodes.clone()])
    }

    pub fn rotor_surface(&self, rises: &[f64]) -> f64 {
        rises[self.rotor_nodes.start]
    }

    pub fn leading_shoe(&self, rises: &[f64]) -> f64 {
        *rises[self.shoe_nodes.clone()].first().unwrap_or(&rises[0])
    }

    pub fn heat(&self, rises: &[f64]) -> f64 {
        self.rotor.heat(&rises[self.rotor_nodes.clone()])
            + self.lining.as_ref().map_or(0.0, |lining| lining.heat(rises))
    }

    pub fn temperatures(&self, rises: &[f64]) -> Temperatures {
        Temperatures {
            lining_surface: rises[0],
            lining_mean: self.lining.as_ref().map_or(rises[0], |lining| lining.mean(rises)),
            rotor_surface: self.rotor_surface(rises),
            rotor_mean: self.rotor_mean(rises),
            leading_shoe: self.leading_shoe(rises),
            hub: self.rotor.part(&rises[self.rotor_nodes.clone()]),
            caliper: self.lining.as_ref().and_then(|lining| lining.part(rises)),
            fluid: self.fluid.map(|(node, _)| rises[node]),
            thermocouple: self
                .thermocouple
                .map(|(node, _)| node.map_or_else(|| self.at_tip(rises), |node| rises[node])),
        }
    }
}
