//! One wall as finite volumes, from its rubbing face to its back, and then its part. Both faces are nodes.

use crate::thermal::{Exposure, Wall};
use crate::units::Curve;

#[derive(Debug, Clone)]
pub(super) struct Column<'a> {
    pub wall: Wall<'a>,
    pub depths: Vec<f64>,
    /// J/K and, from each node to the next, W/K: both at 20 °C.
    capacities: Vec<f64>,
    conductances: Vec<f64>,
    air: f64,
}

impl<'a> Column<'a> {
    pub fn lumped(wall: Wall<'a>, air: f64) -> Self {
        Self { wall, capacities: vec![wall.slab.capacity()], conductances: Vec::new(), depths: vec![0.0], air }
    }

    /// Cells start at a fraction of the depth √(αt) that heat reaches in `time_scale`, and grow
    /// with depth. The error goes with the square of `coarseness`.
    pub fn graded(wall: Wall<'a>, air: f64, time_scale: f64, coarseness: f64) -> Self {
        const MOST_CELLS: f64 = 2000.0;
        let (slab, growth) = (wall.slab, 1.0 + 0.1 * coarseness);
        let first = 0.12 * coarseness * (slab.solid.diffusivity() * time_scale).sqrt();
        let cells =
            ((1.0 + slab.thickness / first * (growth - 1.0)).ln() / growth.ln()).ceil().clamp(1.0, MOST_CELLS) as usize;
        let widths: Vec<f64> = std::iter::successors(Some(1.0), |width| Some(width * growth)).take(cells).collect();
        let scale = slab.thickness / widths.iter().sum::<f64>();
        let mut column = Self { capacities: vec![0.0; cells + 1], ..Self::lumped(wall, air) };
        for (i, width) in widths.into_iter().map(|width| width * scale).enumerate() {
            let half = slab.capacity() * width / slab.thickness / 2.0;
            column.capacities[i] += half;
            column.capacities[i + 1] += half;
            column.conductances.push(slab.solid.conductivity * slab.area / width);
            column.depths.push(column.depths[i] + width);
        }
        column
    }

    /// The node of the wall's back. Any part's comes next.
    pub fn back(&self) -> usize {
        self.conductances.len()
    }

    pub fn nodes(&self) -> usize {
        self.capacities.len() + usize::from(self.wall.part.is_some())
    }

    pub fn part(&self, rises: &[f64]) -> Option<f64> {
        self.wall.part.map(|_| rises[self.back() + 1])
    }

    /// Fills in each node's rate of warming while `intake` enters at the face, and returns the heat flow to the air.
    #[inline]
    pub fn rates(&self, intake: f64, coefficient: f64, rises: &[f64], rates: &mut [f64]) -> f64 {
        let (wall, back) = (&self.wall, self.back());
        let factor = |curve: &Option<Curve>, rise| curve.as_ref().map_or(1.0, |by| by.at(self.air + rise));
        let loss = |side: &Exposure, rise: f64| {
            side.loss(coefficient, self.air, rise, (side.buoyancy > 0.0).then(|| rise.abs().sqrt().sqrt()))
        };
        let [face_loss, back_loss] = [loss(&wall.face, rises[0]), loss(&wall.back, rises[back])];
        let (mut into_part, mut part_loss) = (0.0, 0.0);
        if let Some(part) = &wall.part {
            into_part = part.conductance * (rises[back] - rises[back + 1]);
            part_loss = loss(&part.exposure, rises[back + 1]);
            rates[back + 1] = (into_part - part_loss) / part.capacity;
        }
        let mut arriving = intake - face_loss;
        for (i, capacity) in self.capacities.iter().enumerate() {
            let leaving = self.conductances.get(i).map_or(back_loss + into_part, |conductance| {
                let between = (rises[i] + rises[i + 1]) / 2.0;
                conductance * factor(&wall.variation.conductivity, between) * (rises[i] - rises[i + 1])
            });
            rates[i] = (arriving - leaving) / (capacity * factor(&wall.variation.specific_heat, rises[i]));
            arriving = leaving;
        }
        face_loss + back_loss + part_loss
    }

    pub fn mean(&self, rises: &[f64]) -> f64 {
        let heat: f64 = rises.iter().zip(&self.capacities).map(|(rise, capacity)| rise * capacity).sum();
        heat / self.capacities.iter().sum::<f64>()
    }

    /// The heat that it holds above the air's temperature.
    pub fn heat(&self, rises: &[f64]) -> f64 {
        let specific_heat = self.wall.variation.specific_heat.as_ref();
        let degrees = |rise: f64| specific_heat.map_or(rise, |curve| curve.integral(self.air, self.air + rise));
        let part = self.wall.part.zip(self.part(rises)).map_or(0.0, |(part, rise)| part.capacity * rise);
        part + rises.iter().zip(&self.capacities).map(|(rise, capacity)| degrees(*rise) * capacity).sum::<f64>()
    }

    /// The decay rate of the quickest mode, roughly.
    pub fn stiffness(&self) -> f64 {
        self.conductances.first().map_or(0.0, |conductance| 2.0 * conductance / self.capacities[0])
    }
}
