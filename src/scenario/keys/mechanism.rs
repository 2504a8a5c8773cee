//! The keys of a brake's mechanism, and of its linkage to what applies it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::declare::*;

const ARM: Kind = quantity(&[Length], 0.0, 100.0);

table!(BrakeKeys {
    /// The type of brake or clutch. A `tread` is a block pressed straight on a railway wheel. Required.
    kind: Slot = Kind::Choice(&["drum", "block", "band", "disc", "plate", "cone", "tread"]),
    /// In reverse, leading shoes trail and a band's tight end is slack. Default: forward.
    rotation: Slot = Kind::Choice(&["forward", "reverse"]),
    /// Drum: any but single. Default: leading-trailing. Block: single or leading-trailing. Default: single.
    arrangement: Slot =
        Kind::Choice(&["leading-trailing", "twin-leading", "twin-trailing", "duo-servo", "s-cam", "single"]),
    /// Drum: whether the shoes expand inside it or contract round it. Default: internal.
    side: Slot = Kind::Choice(&["internal", "external"]),
    /// How the pressure is spread. Drum: sinusoidal (the default) or uniform. Disc and plate: worn (the default)
    /// or uniform.
    pressure: Slot = Kind::Choice(&["sinusoidal", "uniform", "worn"]),
    /// Drum, block, band and tread: of the rubbing surface. Required.
    diameter: Slot = SIZE,
    /// Of the lining; on a cone, along the face. Required for a drum. A block, band or cone has no area or
    /// pressure without it. Default for a tread: 80 mm (illustrative).
    width: Slot = SIZE,
    /// Drum: where the lining begins, from the line through the centre and the pivot. Default: 20° (illustrative).
    lining_start: Slot = quantity(&[Angle], 0.0, PI),
    /// Drum: where the lining ends. Default: 125° (illustrative).
    lining_end: Slot = quantity(&[Angle], 0.0, PI),
    /// Drum: from the centre to a shoe's pivot, or to a duo-servo's link. Default: 0.4 of the diameter, or 0.7
    /// for external shoes (illustrative).
    pivot_radius: Slot = SIZE,
    /// From the pivot to the line of the actuating force. Required for a block or band. Default for a drum: 0.75 of
    /// the diameter, or 1.4 for external shoes (illustrative).
    actuator_arm: Slot = SIZE,
    /// Block: from the pivot to the line of the normal force. Required.
    normal_arm: Slot = SIZE,
    /// Block: from the pivot to the line of the friction force, which helps a single block going forward. Required.
    friction_arm: Slot = ARM,
    /// Block: the arc that it covers. It gives the lining's area and the long-block correction. Tread: the same
    /// arc. Default: that of 320 mm (illustrative).
    contact_angle: Slot = quantity(&[Angle], 0.01, PI),
    /// Band: the arc that it covers. Required without `blocks`.
    wrap_angle: Slot = quantity(&[Angle], 0.01, 5.0 * TAU),
    /// Band: from the lever's pivot to the end that the actuating force pulls. Required.
    pulled_end_arm: Slot = SIZE,
    /// Band: from the pivot to the other end, whose tension helps the actuating force. Default: 0, a simple band.
    assisting_end_arm: Slot = ARM,
    /// Band: the end that is tight going forward. Default: pulled.
    tight_end: Slot = Kind::Choice(&["pulled", "assisting"]),
    /// Band: how many blocks it carries, in place of a lining. Tread: 1, or 2 for one on each side. Default: 1.
    blocks: Slot = Kind::Count(Range(1.0, 200.0)),
    /// Band: the arc that one block covers. Required with `blocks`.
    block_angle: Slot = quantity(&[Angle], 0.01, FRAC_PI_2),
    /// Disc and plate: of the ring that the linings sweep. Required.
    outer_diameter: Slot = SIZE,
    /// Disc and plate: of the ring that the linings sweep. Default: 0.62 of the outer (illustrative, for a car).
    inner_diameter: Slot = ARM,
    /// Disc and plate: how many faces rub. Default: 2 for a disc, 1 for a plate.
    faces: Slot = Kind::Count(Range(1.0, 200.0)),
    /// Disc: the arc that a pad covers. Default: 55° (illustrative).
    pad_angle: Slot = quantity(&[Angle], 0.01, TAU),
    /// Cone: at the middle of the face. Required.
    mean_diameter: Slot = SIZE,
    /// Cone: between the face and the axis, which is half of the included angle. Required.
    cone_angle: Slot = quantity(&[Angle], 0.01, FRAC_PI_2),
    /// Cone: while it is engaging, friction resists its way in. Default: engaging.
    state: Slot = Kind::Choice(&["engaging", "seated"]),
    /// The bore of the wheel cylinder or of a caliper piston. Required with `[pedal]`.
    piston_diameter: Slot = SIZE,
    /// How many pistons push on one shoe or pad. Default: 1.
    pistons: Slot = Kind::Count(Range(1.0, 100.0)),
    /// With `[air]`: the chamber's effective area, such as 30 in² for a type 30. Required.
    chamber_area: Slot = AREA,
    /// With `[air]`: the length of the slack adjuster. Required for a drum.
    slack_length: Slot = SIZE,
    /// With `[air]`: the cam's effective radius. Required with `slack_length`.
    cam_radius: Slot = SIZE,
    /// With `[air]`: the chamber's stroke with the brake on and cold. A brake out of adjustment has a long one.
    stroke: Slot = SIZE,
    /// Where the chamber bottoms. Its force falls from 80 % of this. Default: 2.5 in (illustrative, for a type 30).
    max_stroke: Slot = SIZE,
    /// The torque of a brake that never fully releases. Default: 0.
    drag_torque: Slot = quantity(&[Torque], 0.0, 1e8),
    /// With `[pedal]`, `[air]` or a logged pressure: the pressure that only brings the linings to the rotor. Default: 0.
    push_out_pressure: Slot = quantity(&[Pressure], 0.0, 1e8),
    /// The line pressure at which a proportioning valve ahead of this brake cuts in.
    valve_knee: Slot = quantity(&[Pressure], 0.0, 1e9),
    /// The part of the pressure above the knee that the valve passes.
    valve_slope: Slot = quantity(&[Ratio], 0.01, 1.0),
    /// With `[lever]` or `[spring]`: a further gain on the way to this brake. Default: 1. With `[air]`, in place of
    /// a cam: the force on one pad or block over the chamber's.
    lever_ratio: Slot = quantity(&[Ratio], 0.001, 1e3),
});
