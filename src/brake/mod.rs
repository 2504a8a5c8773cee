//! Brake mechanisms: from geometry and friction to torque, pressure and areas.

mod band;
mod cone;
mod disc;
mod shoes;

pub(crate) use band::{Band, Wrap};
pub(crate) use cone::Cone;
pub(crate) use disc::Disc;
pub(crate) use shoes::{Arrangement, BlockSize, DrumSize, LiningArc, Shoes};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mechanism {
    Shoes(Shoes),
    Band(Band),
    Disc(Disc),
    Cone(Cone),
}

/// The pressure along one lining.
#[derive(Debug, Clone)]
pub(crate) struct Profile {
    pub name: &'static str,
    /// An angle round a drum or a radius on a face, and the pressure there over the brake's peak.
    pub points: Vec<(f64, f64)>,
}

impl Profile {
    fn new(name: &'static str, from: f64, to: f64, pressure: impl Fn(f64) -> f64) -> Self {
        let places = (0..=600).map(|i| from + (to - from) * f64::from(i) / 600.0);
        Self { name, points: places.map(|at| (at, pressure(at))).collect() }
    }
}

impl Mechanism {
    /// Where the friction force acts.
    pub fn radius(&self) -> f64 {
        match self {
            Self::Shoes(shoes) => shoes.radius,
            Self::Band(band) => band.radius,
            Self::Disc(disc) => disc.radius(),
            Self::Cone(cone) => cone.radius,
        }
    }

    /// Friction force over actuating force, for a friction below the locking value.
    #[inline(always)]
    pub fn brake_factor(&self, friction: f64) -> f64 {
        match self {
            Self::Shoes(shoes) => shoes.brake_factor(friction),
            Self::Band(band) => band.brake_factor(friction),
            Self::Disc(disc) => friction * disc.faces,
            Self::Cone(cone) => cone.brake_factor(friction),
        }
    }

    /// The friction from which the brake applies itself, if there is one. It may be zero.
    pub fn locking_friction(&self) -> Option<f64> {
        match self {
            Self::Shoes(shoes) => shoes.locking_friction(),
            Self::Band(band) => band.locking_friction(),
            Self::Disc(_) | Self::Cone(_) => None,
        }
    }

    pub fn locks_at(&self, friction: f64) -> bool {
        self.locking_friction().is_some_and(|locking| friction >= locking)
    }

    /// The actuating force per unit of torque, negative for a self-locking brake that must be held off.
    /// None where one of two unlike shoes locks, since no one force then balances both.
    pub fn force_per_torque(&self, friction: f64) -> Option<f64> {
        let per_friction = match self {
            Self::Band(band) => band.force_per_friction(friction),
            Self::Shoes(shoes) if self.locks_at(friction) && !shoes.shoes_are_alike() => return None,
            _ => 1.0 / self.brake_factor(friction),
        };
        Some(per_friction / self.radius())
    }

    /// (dBF/BF)/(dμ/μ), below the locking friction.
    pub fn sensitivity(&self, friction: f64) -> f64 {
        const STEP: f64 = 1e-7;
        (1.0 - self.brake_factor(friction * (1.0 - STEP)) / self.brake_factor(friction)) / STEP
    }

    /// The friction that gives a brake factor, if one up to `most` does so without locking.
    pub fn friction_for(&self, brake_factor: f64, most: f64) -> Option<f64> {
        let (mut low, mut high) = (0.0, self.locking_friction().map_or(most, |locking| most.min(locking * 0.999_999)));
        if self.locks_at(high) || self.brake_factor(high) < brake_factor {
            return None;
        }
        while high - low > 1e-9 {
            let middle = (low + high) / 2.0;
            if self.brake_factor(middle) < brake_factor { low = middle } else { high = middle }
        }
        Some(high)
    }

    /// The rotor's area that the lining sweeps.
    pub fn swept_area(&self) -> Option<f64> {
        match self {
            Self::Shoes(shoes) => shoes.swept_area(),
            Self::Band(band) => band.swept_area(),
            Self::Disc(disc) => Some(disc.swept_area()),
            Self::Cone(cone) => cone.area(),
        }
    }

    pub fn lining_area(&self) -> Option<f64> {
        match self {
            Self::Shoes(shoes) => shoes.lining_area(),
            Self::Band(band) => band.lining_area(),
            Self::Disc(disc) => Some(disc.lining_area()),
            Self::Cone(cone) => cone.area(),
        }
    }

    /// Whether the rubbing faces are flat rings.
    pub fn is_flat(&self) -> bool {
        matches!(self, Self::Disc(_))
    }

    /// Whether the air reaches the rubbing face between the linings.
    pub fn has_open_face(&self) -> bool {
        match self {
            Self::Shoes(shoes) => shoes.are_outside,
            Self::Band(_) | Self::Disc(_) => true,
            Self::Cone(_) => false,
        }
    }

    pub fn faces(&self) -> f64 {
        if let Self::Disc(disc) = self { disc.faces } else { 1.0 }
    }

    /// Whether one of two like shoes does more than half of the work.
    pub fn has_unequal_shoes(&self) -> bool {
        matches!(self, Self::Shoes(shoes) if shoes.are_unequal())
    }

    /// The harder-worked shoe's torque over the mean of the two.
    #[inline(always)]
    pub fn leading_shoe_load(&self, friction: f64) -> f64 {
        if let Self::Shoes(shoes) = self { shoes.leading_shoe_load(friction) } else { 1.0 }
    }

    /// The peak pressure on the lining per unit of torque, where the geometry has an area and there is friction.
    pub fn pressure_per_torque(&self, friction: f64) -> Option<f64> {
        match self {
            _ if friction <= 0.0 => None,
            Self::Shoes(shoes) => shoes.pressure_per_torque(friction),
            Self::Band(band) => band.pressure_per_torque(friction),
            Self::Disc(disc) => Some(disc.pressure_per_torque(friction)),
            Self::Cone(cone) => cone.pressure_per_torque(friction),
        }
    }

    /// Empty where the geometry does not give the lining's extent.
    pub fn pressure_profiles(&self, friction: f64) -> Vec<Profile> {
        match self {
            Self::Shoes(shoes) => shoes.profiles(friction),
            Self::Band(band) => vec![band.profile(friction)],
            Self::Disc(disc) => vec![disc.profile()],
            Self::Cone(cone) => cone.profile().into_iter().collect(),
        }
    }
}
