//! Convection coefficients from correlations, in W/(m²·K). docs/brake.md gives their sources.

use std::f64::consts::PI;

/// The low end of what Topouris et al. measured on standing car discs (doi 10.5545/sv-jme.2019.6002).
const STANDING: f64 = 3.0;
const PRANDTL: f64 = 0.7;
/// The film on a rotor that is 200 K above the air. Cold air's properties would overstate the cooling.
const FILM_RISE: f64 = 100.0;

/// The air next to a hot rotor.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Film {
    conductivity: f64,
    kinematic_viscosity: f64,
}

impl Film {
    /// From the temperature and density of the air around, by Sutherland's laws.
    pub fn new(air_temperature: f64, air_density: f64) -> Self {
        let film = air_temperature + FILM_RISE;
        let sutherland = |constant: f64| (film / 273.0).powf(1.5) * (273.0 + constant) / (film + constant);
        Self {
            conductivity: 0.0241 * sutherland(194.0),
            kinematic_viscosity: 1.716e-5 * sutherland(111.0) * film / (air_density * air_temperature),
        }
    }

    pub fn over_disc(&self, diameter: f64, air_speed: f64) -> f64 {
        self.coefficient(diameter, air_speed, |reynolds| 0.04 * reynolds.powf(0.8))
    }

    pub fn over_drum(&self, diameter: f64, air_speed: f64) -> f64 {
        self.coefficient(diameter, air_speed, |reynolds| 0.1 * reynolds.powf(2.0 / 3.0))
    }

    /// A short duct, laminar or turbulent, whichever gives more.
    pub fn between(&self, vanes: &Vanes, angular_speed: f64) -> f64 {
        let diameter = vanes.hydraulic_diameter();
        let shortness = diameter / vanes.length();
        self.coefficient(diameter, vanes.air_speed(angular_speed), |reynolds| {
            let laminar = 1.86 * (reynolds * PRANDTL * shortness).cbrt();
            laminar.max(0.023 * (1.0 + shortness.powf(0.67)) * reynolds.powf(0.8) * PRANDTL.cbrt())
        })
    }

    fn coefficient(&self, length: f64, speed: f64, nusselt: impl Fn(f64) -> f64) -> f64 {
        (nusselt(speed * length / self.kinematic_viscosity) * self.conductivity / length).max(STANDING)
    }
}

/// The straight radial vanes of a vented disc.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Vanes {
    pub count: f64,
    pub thickness: f64,
    /// Between the two plates.
    pub height: f64,
    pub inner_diameter: f64,
    pub outer_diameter: f64,
}

impl Vanes {
    /// Between two vanes.
    pub fn width_at(&self, diameter: f64) -> f64 {
        PI * diameter / self.count - self.thickness
    }

    /// Of the walls of all the passages.
    pub fn area(&self) -> f64 {
        self.count * 2.0 * (self.mean_width() + self.height) * self.length()
    }

    fn mean_width(&self) -> f64 {
        self.width_at((self.inner_diameter + self.outer_diameter) / 2.0)
    }

    fn length(&self) -> f64 {
        (self.outer_diameter - self.inner_diameter) / 2.0
    }

    fn hydraulic_diameter(&self) -> f64 {
        2.0 * self.mean_width() * self.height / (self.mean_width() + self.height)
    }

    /// The mean of inlet and outlet, with 0.052·rpm·√(D² − d²) at the inlet.
    fn air_speed(&self, angular_speed: f64) -> f64 {
        let (inner, outer) = (self.inner_diameter, self.outer_diameter);
        let inlet = 0.052 * (angular_speed * 30.0 / PI) * (outer * outer - inner * inner).sqrt();
        inlet * (1.0 + self.width_at(inner) / self.width_at(outer)) / 2.0
    }
}
