//! One brake as two modal slabs, joined implicitly at the nodes of each step.
//!
//! A step is `prepare`, then `respond` to as many trial powers as the driver needs, then `assess`,
//! `follow_shoe` and, if the error is accepted, `commit`.

use super::memo::Memo;
use super::modes::{Flows, Modes};
use super::operator::{Constants, Operator};
use super::radau::{Course, GAP_WEIGHTS, Gain};
use super::{Cooling, Surface, Temperatures, ThermalModel};
use crate::units::{Quad, Real};

/// What is left of the contact's error once the probes are corrected.
const EXCHANGE_LEFT: f64 = 0.4;
/// A long step can carry a cooling brake just past the air's temperature. That counts this many times over.
const UNDERSHOOT: f64 = 20.0;

#[derive(Debug, Default)]
pub(crate) struct ModalBrake<V> {
    lining: Modes,
    rotor: Modes,
    /// The lining's, through the step being tried.
    pub surface: Surface<V>,
    /// The leading shoe's excess over the mean lining, and that excess at its surface.
    shoe: Modes,
    shoe_excess: Surface<V>,
    has_shoe: bool,
    /// At the start of the step.
    cooling: f64,
    trial: Trial<V>,
    constants: Constants,
    lumped: bool,
    operators: Memo<Operator<V>>,
}

/// The step being tried. What is "free" is what would be without friction power and rotor cooling.
#[derive(Debug, Default)]
struct Trial<V> {
    step: f64,
    operator: usize,
    coupling: f64,
    free_surface: V,
    free_lining_back: V,
    free_rotor_surface: V,
    free_rotor_back: V,
    free_heat: V,
    /// The cooling is `left·(offset + slope·T)` in the rotor's uncooled back temperature T.
    offset: V,
    slope: V,
    left: Gain<V>,
    lining: Flows<V>,
    rotor: Flows<V>,
    shoe: Flows<V>,
    rotor_surface: V,
    rotor_back: V,
    /// What the contact's true heat flow has over its line.
    exchange_gap: V,
}

impl<V: Quad> ModalBrake<V> {
    /// Starts at one temperature throughout. Operators are kept while the brake stays the same.
    pub fn reset(&mut self, model: &ThermalModel, rise: f64, speed: f64) {
        let constants = Constants::of(model);
        if std::mem::replace(&mut self.constants, constants) != constants {
            self.operators.forget();
        }
        (self.lumped, self.has_shoe) = (model.lining.is_none(), model.leading_shoe);
        (self.shoe, self.shoe_excess) = Default::default();
        (self.lining, self.rotor) = (Modes::uniform(rise), Modes::uniform(rise));
        (self.surface.start, self.cooling) = (rise, model.cooling.loss(speed, rise));
    }

    /// Sets up a step at these speeds, with about this friction power.
    #[inline(always)]
    pub fn prepare(&mut self, cooling: &Cooling, applied: bool, step: f64, speed: V, power: V) {
        let trial = &mut self.trial;
        trial.operator = self.operators.find(step, applied, |entry| entry.fill(&self.constants, applied, step));
        (trial.step, trial.coupling) = (step, self.constants.coupling[usize::from(applied)]);
        let operator = self.operators.at(trial.operator);

        let (surface, lining_back) = operator.lining.unforced(&self.lining);
        let (rotor_surface, rotor_back) = operator.rotor.unforced(&self.rotor);
        trial.free_surface = operator.back_to_surface.off(surface, lining_back);
        let difference = rotor_surface - trial.free_surface;
        trial.free_heat = operator.exchange.of(difference);
        trial.free_rotor_back = operator.back_from_exchange.off(rotor_back, difference);
        (trial.free_lining_back, trial.free_rotor_surface) = (lining_back, rotor_surface);

        // Radiation is linearised about where the back would be if its cooling stayed as it is.
        let driven = operator.back_from_power.onto(operator.back_from_cooling.steady() * -self.cooling, power);
        let guess = trial.free_rotor_back + driven;
        let guess = guess.at_least(V::all(self.rotor.mean().at_most(0.0)));
        let (radiated, radiation_slope) = cooling.radiation(guess);
        (trial.offset, trial.slope) = (radiated - radiation_slope * guess, cooling.convection(speed) + radiation_slope);
        trial.left = operator.back_from_cooling.scaled(trial.slope).feedback();
    }

    /// Solves the heat flows and the lining's surface under the line through a trial power's nodes.
    #[inline(always)]
    pub fn respond(&mut self, power: V) {
        let (trial, power) = (&mut self.trial, power.line());
        let operator = self.operators.at(trial.operator);
        let uncooled = operator.back_from_power.onto(trial.free_rotor_back, power);
        let cooling = trial.left.of(trial.slope.times_plus(uncooled, trial.offset));
        let heat = operator.heat_from_cooling.off(operator.heat_from_power.onto(trial.free_heat, power), cooling);
        (trial.lining.front, trial.rotor) = (heat, Flows { front: power - heat, back: cooling });
        trial.rotor_back = operator.back_from_cooling.off(uncooled, cooling);

        let surface = operator.surface.onto(trial.free_surface, heat);
        let rotor_surface =
            operator.rotor.front.onto(operator.rotor.across.off(trial.free_rotor_surface, cooling), trial.rotor.front);
        trial.rotor_surface = rotor_surface;
        trial.exchange_gap = (rotor_surface - surface) * trial.coupling - (heat - power * self.constants.partition);
        self.surface.instants =
            if self.lumped { rotor_surface } else { surface + operator.correction * trial.exchange_gap };
    }

    /// Estimates the step's error in kelvin, as the greatest lane, from the gaps between the true heat flows and their lines.
    /// Then it gives the lines the true means, because errors of energy would add up from stop to stop.
    #[inline(always)]
    pub fn assess(&mut self, cooling: &Cooling, speed: V, power: Option<V>, power_gap: V) -> V {
        let trial = &mut self.trial;
        let operator = self.operators.at(trial.operator);
        let lining_back = operator.lining.across.onto(trial.free_lining_back, trial.lining.front);
        trial.lining.back = operator.back_loss.of(lining_back);
        let back_gap =
            operator.lining.back.off(lining_back, trial.lining.back) * self.constants.lining_back - trial.lining.back;
        let cooling_gap = cooling.loss(speed, trial.rotor_back) - trial.rotor.back;
        let cooling_left = trial.left.steady().lane(0).at_least(0.0);
        let per_cooling = operator.back_from_cooling.steady().end() * cooling_left;

        let errors = power_gap * operator.per_power
            + trial.exchange_gap.size() * (EXCHANGE_LEFT * operator.per_exchange)
            + cooling_gap.size() * per_cooling
            + back_gap.size() * operator.per_back_loss;
        if let Some(power) = power {
            let missed = (power - power.line()).mean();
            trial.lining.front = trial.lining.front + missed * self.constants.partition;
            trial.rotor.front = trial.rotor.front + missed * (1.0 - self.constants.partition);
        }
        trial.rotor.back = trial.rotor.back + cooling_gap.mean() * cooling_left;
        let [start, _, end] = self.rotor_means();
        let undershoot =
            V::all(start.at_most(self.surface.start).at_most(0.0)) - self.surface.instants.at_most(V::all(end));
        (errors * V::new(GAP_WEIGHTS)).at_least(V::all(self.surface.roughness())).at_least(undershoot * UNDERSHOOT)
    }

    /// Solves the leading shoe through the assessed step, given its power over the mean shoe's.
    /// Returns an estimate of its error.
    #[inline(always)]
    pub fn follow_shoe(&mut self, excess_power: V) -> V {
        if !self.has_shoe {
            return V::default();
        }
        let (operator, coupling) = (self.operators.at(self.trial.operator), self.trial.coupling);
        let (surface, back) = operator.lining.unforced(&self.shoe);
        let free = operator.back_to_surface.off(surface, back);
        let heating = excess_power * self.constants.partition;
        let heat = operator.shoe_left.of(heating - free * coupling);
        let excess = operator.surface.onto(free, heat);
        let gap = heating - excess * coupling - heat;
        self.shoe_excess.instants = excess + operator.shoe_correction * gap;
        self.trial.shoe = Flows { front: heat, back: operator.back_loss.of(operator.lining.across.onto(back, heat)) };
        gap.size() * V::new(GAP_WEIGHTS) * (EXCHANGE_LEFT * operator.per_shoe)
    }

    #[inline(always)]
    pub fn leading_shoe(&self) -> Surface<V> {
        Surface {
            start: self.surface.start + self.shoe_excess.start,
            instants: self.surface.instants + self.shoe_excess.instants,
        }
    }

    #[inline(always)]
    pub fn rotor_surface(&self) -> Surface<V> {
        let start = if self.lumped { self.rotor.mean() } else { self.rotor.front() };
        Surface { start, instants: self.trial.rotor_surface }
    }

    /// The rotor's mean at the start, the middle and the end of the assessed step.
    #[inline(always)]
    pub fn rotor_means(&self) -> [f64; 3] {
        let (start, net) = (self.rotor.mean(), self.trial.rotor.front - self.trial.rotor.back);
        let per_watt = self.constants.rotor.rise_per_watt * self.trial.step;
        [start, start + per_watt * net.integral(0.5), start + per_watt * net.integral(1.0)]
    }

    /// The friction power, as the line that the assessed step took in.
    #[inline(always)]
    pub fn heating(&self) -> V {
        self.trial.lining.front + self.trial.rotor.front
    }

    /// The heat flow to the air during the assessed step.
    #[inline(always)]
    pub fn loss(&self) -> V {
        self.trial.lining.back + self.trial.rotor.back
    }

    /// The temperatures at a part of the assessed step.
    pub fn temperatures_within(&self, part: f64) -> Temperatures {
        let Trial { step, lining, rotor, .. } = self.trial;
        let lining = self.lining.within(self.constants.lining.times(step), lining, part);
        let rotor = self.rotor.within(self.constants.rotor.times(step), rotor, part);
        self.gather(self.surface.at_root(part.sqrt()), self.shoe_excess.at_root(part.sqrt()), &lining, &rotor)
    }

    #[inline(always)]
    pub fn commit(&mut self) {
        let operator = self.operators.at(self.trial.operator);
        operator.lining.advance(&mut self.lining, self.trial.lining);
        operator.rotor.advance(&mut self.rotor, self.trial.rotor);
        self.surface.start = if self.lumped { self.rotor.mean() } else { self.surface.instants.end() };
        if self.has_shoe {
            operator.lining.advance(&mut self.shoe, self.trial.shoe);
            self.shoe_excess.start = self.shoe_excess.instants.end();
        }
        self.cooling = self.trial.rotor.back.end();
    }

    /// The heat that it holds above the air's temperature.
    pub fn heat(&self) -> f64 {
        let lining = if self.lumped { 0.0 } else { self.lining.mean() / self.constants.lining.rise_per_watt };
        lining + self.rotor.mean() / self.constants.rotor.rise_per_watt
    }

    pub fn temperatures(&self) -> Temperatures {
        self.gather(self.surface.start, self.shoe_excess.start, &self.lining, &self.rotor)
    }

    #[inline]
    fn gather(&self, lining_surface: f64, shoe_excess: f64, lining: &Modes, rotor: &Modes) -> Temperatures {
        match self.lumped {
            true => Temperatures::uniform(rotor.mean()),
            false => Temperatures {
                lining_surface,
                lining_mean: lining.mean(),
                rotor_surface: rotor.front(),
                rotor_mean: rotor.mean(),
                leading_shoe: lining_surface + shoe_excess,
                ..Temperatures::default()
            },
        }
    }
}
