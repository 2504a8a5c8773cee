//! Convection coefficients from correlations, in W/(m²·K). docs/brake.md gives their sources.

use std::f64::consts::PI;

use crate::brake::Mechanism;
use crate::units::GRAVITY;

const PRANDTL: f64 = 0.7;
/// Of a hot rotor above the air. Its film is half as warm; cold air's properties would overstate the cooling.
pub(super) const HOT: f64 = 200.0;
/// J/(m³·K). Illustrative, for a transmission oil at about 80 °C.
const OIL_CAPACITY: f64 = 1.7e6;

/// A stream of oil over a surface, which warms as it goes: the coefficient on the temperature at which it comes in.
/// h = ṁc/A·(1 − exp(−h_film·A/ṁc))
pub(crate) fn in_oil(flow: f64, film: f64, area: f64) -> f64 {
    let stream = flow * OIL_CAPACITY / area;
    -stream * (-film / stream).exp_m1()
}

/// Factors on the speed of the air: over the outside of a disc and of a drum, and between vanes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Installation {
    disc: f64,
    drum: f64,
    pub vanes: f64,
}

impl Installation {
    pub const OPEN: Self = Self { disc: 1.0, drum: 1.0, vanes: 1.0 };
    /// The disc's is calibrated to second-hand figures for one car. The drum's is illustrative.
    pub const WHEEL: Self = Self { disc: 0.3, drum: 0.7, vanes: 1.0 };
    /// Illustrative.
    pub const DUCTED: Self = Self { disc: 0.7, drum: 1.0, vanes: 2.0 };
}

/// The air next to a hot rotor.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Film {
    temperature: f64,
    conductivity: f64,
    kinematic_viscosity: f64,
    diameter: f64,
    on_disc: bool,
}

impl Film {
    /// From the temperature and density of the air around, by Sutherland's laws.
    pub fn new(air_temperature: f64, air_density: f64, mechanism: &Mechanism) -> Self {
        let film = air_temperature + HOT / 2.0;
        let sutherland = |constant: f64| (film / 273.0).powf(1.5) * (273.0 + constant) / (film + constant);
        Self {
            temperature: film,
            conductivity: 0.0241 * sutherland(194.0),
            kinematic_viscosity: 1.716e-5 * sutherland(111.0) * film / (air_density * air_temperature),
            diameter: 2.0 * if let Mechanism::Disc(disc) = mechanism { disc.outer_radius } else { mechanism.radius() },
            on_disc: mechanism.is_flat(),
        }
    }

    /// Natural convection over ΔT^¼, from Nu = C·Ra^¼: a disc is an upright plate, and a drum a level cylinder.
    pub fn buoyancy(&self) -> f64 {
        let rayleigh = GRAVITY / self.temperature * self.diameter.powi(3) * PRANDTL / self.kinematic_viscosity.powi(2);
        (if self.on_disc { 0.59 } else { 0.48 }) * rayleigh.sqrt().sqrt() * self.conductivity / self.diameter
    }

    /// What moving air adds to the natural convection of a hot rotor, where the two join as h³ = forced³ + natural³.
    pub fn outside(&self, installation: Installation, air_speed: f64) -> f64 {
        let air_speed = air_speed * if self.on_disc { installation.disc } else { installation.drum };
        let forced = self.coefficient(self.diameter, air_speed, |reynolds| match self.on_disc {
            true => 0.04 * reynolds.powf(0.8),
            false => 0.1 * reynolds.powf(2.0 / 3.0),
        });
        let natural = self.buoyancy() * HOT.sqrt().sqrt();
        ((forced.powi(3) + natural.powi(3)).cbrt() - natural).max(0.0)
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
        nusselt(speed * length / self.kinematic_viscosity) * self.conductivity / length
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
