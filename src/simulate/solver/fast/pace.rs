//! Chooses the length of each step.

/// A step aims this far under the longest that its forerunner suggests.
const SAFETY: f64 = 0.9;
/// The first step holds the transient of the contact, so the next can be this many times longer.
const AFTER_CONTACT: f64 = 3.0;

/// What earlier steps suggest for the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    pub step: f64,
    applied: Option<bool>,
    /// The steps since the brakes went on or off, and what suited each in the last release and the last application.
    taken: usize,
    suited: [[f64; 4]; 2],
    pub speed_to_shed: f64,
    /// Of the phase: the time that has passed, and about how much is left.
    elapsed: f64,
    pub left: f64,
}

impl Default for Pace {
    fn default() -> Self {
        let suited = [[16.0, 0.0, 0.0, 0.0], [2.0, 0.0, 0.0, 0.0]];
        Self { step: 1.0, applied: None, taken: 0, suited, speed_to_shed: f64::INFINITY, elapsed: 0.0, left: 0.0 }
    }
}

impl Pace {
    /// The next step, if the brakes are then off.
    pub fn stride(&self) -> f64 {
        if self.applied == Some(false) { self.step } else { self.suited[0][0] }
    }

    /// How many times its share of the error in the energy a step may take, from 1 at the end of a phase.
    pub fn earliness(&self, step: f64) -> f64 {
        ((self.elapsed + self.left) / (self.elapsed + step)).sqrt().min(4.0)
    }

    pub fn begin(&mut self, applied: bool) {
        self.elapsed = 0.0;
        if self.applied.replace(applied) != Some(applied) {
            (self.step, self.taken) = (self.suited[usize::from(applied)][0], 0);
        }
    }

    /// Shortens the next step after one with this error, and returns it.
    pub fn reject(&mut self, step: f64, error: f64) -> f64 {
        // The error of a transient falls slowly with the step.
        self.step = step * if self.taken == 0 { (0.6 / error).max(0.1) } else { (0.8 / error.sqrt()).clamp(0.05, 0.7) };
        self.step
    }

    pub fn accept(&mut self, step: f64, error: f64) {
        let suits = step * (SAFETY / error.sqrt()).min(8.0);
        // A step that was cut short says little about a longer one.
        self.step = if step < 0.8 * self.step && error < 0.5 { self.step.max(suits) } else { suits };
        if let Some([this, rest @ ..]) = self.suited[usize::from(self.applied == Some(true))].get_mut(self.taken..) {
            *this = self.step;
            self.step *= if self.taken == 0 { AFTER_CONTACT } else { 1.0 };
            self.step = rest.first().map_or(self.step, |next| next.max(self.step));
        }
        (self.elapsed, self.taken) = (self.elapsed + step, self.taken + 1);
    }
}
