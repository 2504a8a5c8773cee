//! A cone brake or clutch, worn in, so that the pressure goes as 1/r.

use std::f64::consts::TAU;

use super::Profile;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Cone {
    /// The mean.
    pub radius: f64,
    /// Along the face.
    pub width: Option<f64>,
    sine: f64,
    /// cos α while friction resists the cone's way in, and zero once it is seated.
    drag: f64,
}

impl Cone {
    /// `angle` is between the face and the axis.
    pub fn new(radius: f64, width: Option<f64>, angle: f64, seated: bool) -> Self {
        Self { radius, width, sine: angle.sin(), drag: if seated { 0.0 } else { angle.cos() } }
    }

    pub fn is_seated(&self) -> bool {
        self.drag == 0.0
    }

    #[inline]
    pub fn brake_factor(&self, friction: f64) -> f64 {
        friction / (friction * self.drag + self.sine)
    }

    pub fn inner_radius(&self) -> Option<f64> {
        Some(self.radius - self.width? * self.sine / 2.0)
    }

    pub fn pressure_per_torque(&self, friction: f64) -> Option<f64> {
        Some(1.0 / (friction * self.inner_radius()? * self.area()?))
    }

    pub fn profile(&self) -> Option<Profile> {
        let inner = self.inner_radius()?;
        Some(Profile::new("face", inner, 2.0 * self.radius - inner, |radius| inner / radius))
    }

    pub fn area(&self) -> Option<f64> {
        Some(TAU * self.radius * self.width?)
    }
}
