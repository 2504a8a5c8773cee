//! Shoes on a drum: long pivoted ones, and blocks on levers.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Profile;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Arrangement {
    Single,
    Twin,
    LeadingTrailing,
    /// The primary shoe pushes the secondary through a floating link, which stands in for its pivot.
    DuoServo,
    /// A cam moves both shoes equally, so they work equally.
    SCam,
}

/// The arc of one lining, from the line through the centre and the pivot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct LiningArc {
    pub start: f64,
    pub end: f64,
    /// Otherwise the pressure goes as sin θ.
    pub uniform: bool,
}

impl LiningArc {
    /// The pressure at `angle` over the peak.
    fn pressure(&self, angle: f64) -> f64 {
        if self.uniform { 1.0 } else { angle.sin() / FRAC_PI_2.max(self.start).min(self.end).sin() }
    }

    /// The integrals of that pressure along the arc: alone, times sin θ, and times cos θ.
    fn integrals(&self) -> [f64; 3] {
        let ((sin1, cos1), (sin2, cos2), span) = (self.start.sin_cos(), self.end.sin_cos(), self.end - self.start);
        if self.uniform {
            return [span, cos1 - cos2, sin2 - sin1];
        }
        [cos1 - cos2, (span - (sin2 * cos2 - sin1 * cos1)) / 2.0, (sin2 * sin2 - sin1 * sin1) / 2.0]
            .map(|integral| integral * self.pressure(FRAC_PI_2))
    }
}

/// The dimensions of a drum with long shoes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct DrumSize {
    pub radius: f64,
    pub width: f64,
    pub pivot_radius: f64,
    pub actuator_arm: f64,
}

/// The dimensions of a block on its lever. Arms are from the lever's pivot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BlockSize {
    pub radius: f64,
    pub width: Option<f64>,
    pub contact_angle: Option<f64>,
    pub actuator_arm: f64,
    pub normal_arm: f64,
    pub friction_arm: f64,
}

/// One shoe has the brake factor gain·μ/(1 − servo·μ), with a negative servo when it trails.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shoes {
    pub arrangement: Arrangement,
    pub radius: f64,
    pub width: Option<f64>,
    pub actuator_arm: f64,
    /// For a block: the friction that acts at the radius, over μ.
    pub block_correction: Option<f64>,
    pub are_outside: bool,
    arc: Option<LiningArc>,
    gain: f64,
    servo: f64,
    /// In a duo-servo, the link's force over the actuating force is `link[0] + link[1]·BF₁`.
    link: [f64; 2],
}

impl Shoes {
    pub fn long(arrangement: Arrangement, size: DrumSize, arc: LiningArc) -> Self {
        let DrumSize { radius: r, pivot_radius: d, actuator_arm: a, width } = size;
        let [whole, sine, cosine] = arc.integrals();
        // Moments about the pivot, over p·b·r. Whichever shoe the friction helps is the leading one.
        let (normal, friction) = (d * sine, (r * whole - d * cosine).abs());
        Self {
            arrangement,
            radius: r,
            width: Some(width),
            actuator_arm: a,
            block_correction: None,
            are_outside: d > r,
            arc: Some(arc),
            gain: a * whole / normal,
            servo: friction / normal,
            // The primary's moments about the drum's centre: Q·d = F·(a − d) + BF₁·F·r.
            link: [(a - d) / d, r / d],
        }
    }

    pub fn blocks(arrangement: Arrangement, size: BlockSize) -> Self {
        let arc = size.contact_angle.map(|angle| LiningArc {
            start: FRAC_PI_2 - angle / 2.0,
            end: FRAC_PI_2 + angle / 2.0,
            uniform: false,
        });
        // 4 sin θ/(2θ + sin 2θ)
        let correction = arc.map(|arc| arc.integrals()).map_or(1.0, |[whole, sine, _]| whole / sine);
        Self {
            arrangement,
            radius: size.radius,
            width: size.width,
            actuator_arm: size.actuator_arm,
            block_correction: Some(correction),
            are_outside: true,
            arc,
            gain: correction * size.actuator_arm / size.normal_arm,
            servo: correction * size.friction_arm / size.normal_arm,
            link: [0.0; 2],
        }
    }

    /// Blocks pressed straight on a wheel. A railway's friction is the braking force over the force on the block.
    pub fn on_tread(both_sides: bool, radius: f64, width: f64, angle: f64) -> Self {
        let arrangement = if both_sides { Arrangement::Twin } else { Arrangement::Single };
        let (width, contact_angle) = (Some(width), Some(angle));
        let size =
            BlockSize { radius, width, contact_angle, actuator_arm: radius, normal_arm: radius, friction_arm: 0.0 };
        let shoes = Self::blocks(arrangement, size);
        Self { gain: 1.0, block_correction: Some(1.0), ..shoes }
    }

    /// With the drum turning the other way. Unlike shoes only swap their parts.
    pub fn reversed(self) -> Self {
        if self.shoes_are_alike() { Self { servo: -self.servo, ..self } } else { self }
    }

    /// With every length multiplied by `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        let width = self.width.map(|width| width * factor);
        Self { radius: self.radius * factor, width, actuator_arm: self.actuator_arm * factor, ..self }
    }

    /// Whether all lead or all trail.
    pub fn shoes_are_alike(&self) -> bool {
        matches!(self.arrangement, Arrangement::Single | Arrangement::Twin)
    }

    pub fn leads(&self) -> bool {
        self.servo >= 0.0
    }

    fn count(&self) -> f64 {
        if self.arrangement == Arrangement::Single { 1.0 } else { 2.0 }
    }

    #[inline]
    fn first_shoe(&self, friction: f64) -> f64 {
        friction * self.gain / (1.0 - friction * self.servo)
    }

    #[inline]
    fn link_force(&self, friction: f64) -> f64 {
        self.first_shoe(friction) * self.link[1] + self.link[0]
    }

    #[inline(always)]
    pub fn brake_factor(&self, friction: f64) -> f64 {
        let (servo, pair) = (friction * self.servo, friction * (2.0 * self.gain));
        match self.arrangement {
            Arrangement::LeadingTrailing => pair / (1.0 - servo * servo),
            Arrangement::Twin => pair / (1.0 - servo),
            Arrangement::Single => self.first_shoe(friction),
            Arrangement::DuoServo => self.first_shoe(friction) * (self.link_force(friction) + 1.0),
            // 4·BF₁·BF₂/(BF₁ + BF₂), in which the servo cancels.
            Arrangement::SCam => pair,
        }
    }

    pub fn locking_friction(&self) -> Option<f64> {
        (self.servo > 0.0).then(|| 1.0 / self.servo)
    }

    pub fn are_unequal(&self) -> bool {
        matches!(self.arrangement, Arrangement::LeadingTrailing | Arrangement::DuoServo)
    }

    #[inline(always)]
    pub fn leading_shoe_load(&self, friction: f64) -> f64 {
        match self.arrangement {
            Arrangement::LeadingTrailing => friction * self.servo + 1.0,
            Arrangement::DuoServo => {
                let secondary = self.link_force(friction);
                secondary.max(1.0) * 2.0 / (secondary + 1.0)
            }
            _ => 1.0,
        }
    }

    /// The harder-worked shoe's part of the torque.
    pub fn greater_part(&self, friction: f64) -> f64 {
        self.leading_shoe_load(friction) / self.count()
    }

    /// The names of the harder-worked shoe and of the other, where they differ.
    pub fn names(&self, friction: f64) -> Option<[&'static str; 2]> {
        match self.arrangement {
            Arrangement::LeadingTrailing => Some(["leading shoe", "trailing shoe"]),
            Arrangement::DuoServo if self.link_force(friction) < 1.0 => Some(["primary shoe", "secondary shoe"]),
            Arrangement::DuoServo => Some(["secondary shoe", "primary shoe"]),
            _ => None,
        }
    }

    /// The moments about its pivot of the normal and the friction forces on a shoe that gives `torque`.
    pub fn moments(&self, friction: f64, torque: f64) -> [f64; 2] {
        let normal = torque / self.radius * self.actuator_arm / (self.gain * friction);
        [normal, normal * self.servo.abs() * friction]
    }

    pub fn pressure_per_torque(&self, friction: f64) -> Option<f64> {
        Some(self.greater_part(friction) / (friction * self.width? * self.radius.powi(2) * self.arc?.integrals()[0]))
    }

    pub fn profiles(&self, friction: f64) -> Vec<Profile> {
        let Some(arc) = self.arc else { return Vec::new() };
        let profile = |name, scale: f64| Profile::new(name, arc.start, arc.end, |angle| scale * arc.pressure(angle));
        match self.names(friction) {
            Some([harder, other]) => {
                vec![profile(harder, 1.0), profile(other, 1.0 / self.greater_part(friction) - 1.0)]
            }
            None => vec![profile("shoe", 1.0)],
        }
    }

    pub fn swept_area(&self) -> Option<f64> {
        Some(TAU * self.radius * self.width?)
    }

    pub fn lining_area(&self) -> Option<f64> {
        Some(self.count() * self.radius * self.width? * (self.arc?.end - self.arc?.start))
    }
}
