//! Builds a mechanism from `[brake]`, and refuses impossible geometry.

use std::f64::consts::{PI, TAU};

use crate::brake::{Arrangement, Band, BlockSize, Cone, Disc, DrumSize, LiningArc, Mechanism, Shoes, Wrap};
use crate::input::InputError;
use crate::scenario::keys::{BrakeKeys, SizingKeys};
use crate::scenario::slot::Slot;

/// The length and the width of a usual one. Illustrative.
const RAILWAY_BLOCK: [f64; 2] = [0.32, 0.08];
/// Of a ring, over its outer diameter. Illustrative, for a car.
const INNER_DIAMETER: f64 = 0.62;

pub(super) fn mechanism(keys: &mut BrakeKeys) -> Result<Mechanism, InputError> {
    let reverse = is_reversed(keys);
    match keys.kind.word() {
        Some("drum") => drum(keys).map(Mechanism::Shoes),
        Some("block") => block(keys, reverse).map(Mechanism::Shoes),
        Some("tread") => tread(keys).map(Mechanism::Shoes),
        Some("band") => band(keys, reverse).map(Mechanism::Band),
        Some("cone") => cone(keys).map(Mechanism::Cone),
        Some(kind) => disc(keys, kind).map(Mechanism::Disc),
        None => Err(keys.kind.missing()),
    }
}

pub(super) fn is_reversed(keys: &mut BrakeKeys) -> bool {
    keys.rotation.word_or("forward") == "reverse"
}

/// One that the mechanism may give, and a key may override.
pub(super) fn area(slot: &mut Slot, of_mechanism: Option<f64>) -> Result<f64, InputError> {
    of_mechanism.map(|area| slot.or(area)).or_else(|| slot.optional()).ok_or_else(|| {
        slot.error("the brake's geometry does not give this area")
            .fix("give the brake's width and its angle of contact, or this area")
    })
}

/// One of the words that suit this kind of brake. The first is the default.
fn word_for(kind: &str, slot: &mut Slot, words: &[&'static str]) -> Result<&'static str, InputError> {
    match slot.word_or(words[0]) {
        word if words.contains(&word) => Ok(word),
        word => Err(slot
            .error(format!("\"{word}\" does not apply to a {kind}"))
            .fix(format!("choose from {}", words.join(", ")))),
    }
}

fn drum(keys: &mut BrakeKeys) -> Result<Shoes, InputError> {
    let (diameter, width) = (keys.diameter.required()?, keys.width.required()?);
    let size = drum_size(&mut keys.side, diameter, width, [&mut keys.pivot_radius, &mut keys.actuator_arm])?;
    long_shoes(keys, size, None)
}

/// A drum of one metre, in the proportions of `sizing`.
pub(super) fn unit_drum(keys: &mut BrakeKeys, sizing: &mut SizingKeys) -> Result<(Shoes, DrumSize), InputError> {
    if keys.kind.word() != Some("drum") {
        return Err(keys
            .kind
            .error("only a drum can be sized")
            .fix("write kind = \"drum\", or remove [design.sizing]"));
    }
    let lengths = [&keys.diameter, &keys.width, &keys.pivot_radius, &keys.actuator_arm];
    if let Some(slot) = lengths.into_iter().find(|slot| slot.is_given()) {
        return Err(slot.error("[design.sizing] works this out").fix("remove one of the two"));
    }
    let width = sizing.width_ratio.required()?;
    let size = drum_size(&mut keys.side, 1.0, width, [&mut sizing.pivot_ratio, &mut sizing.actuator_ratio])?;
    Ok((long_shoes(keys, size, Some(&sizing.actuator_ratio))?, size))
}

fn drum_size(side: &mut Slot, diameter: f64, width: f64, [pivot, arm]: [&mut Slot; 2]) -> Result<DrumSize, InputError> {
    let external = side.word_or("internal") == "external";
    let (pivot_ratio, arm_ratio) = if external { (0.7, 1.4) } else { (0.4, 0.75) };
    let (radius, pivot_radius) = (diameter / 2.0, pivot.or(pivot_ratio * diameter));
    if external && pivot_radius <= radius {
        return Err(pivot.error("the pivot is not outside the drum").fix("make it more than half the diameter"));
    } else if !external && pivot_radius >= radius {
        let fix = "make it less than half the diameter, or write side = \"external\"";
        return Err(pivot.error("the pivot is not inside the drum").fix(fix));
    }
    Ok(DrumSize { radius, width, pivot_radius, actuator_arm: arm.or(arm_ratio * diameter) })
}

/// `arm` is the key that gave the actuator's arm, if not the brake's own.
fn long_shoes(keys: &mut BrakeKeys, size: DrumSize, arm: Option<&Slot>) -> Result<Shoes, InputError> {
    let arc = LiningArc {
        start: keys.lining_start.or(20f64.to_radians()),
        end: keys.lining_end.or(125f64.to_radians()),
        uniform: word_for("drum", &mut keys.pressure, &["sinusoidal", "uniform"])? == "uniform",
    };
    if arc.end < arc.start + 0.01 {
        let error = keys.lining_end.error("the lining must end after it starts");
        return Err(error.fix("make lining_end greater than lining_start"));
    }
    let words = ["leading-trailing", "twin-leading", "twin-trailing", "duo-servo", "s-cam"];
    let word = word_for("drum", &mut keys.arrangement, &words)?;
    let arrangement = match word {
        "leading-trailing" => Arrangement::LeadingTrailing,
        "duo-servo" => Arrangement::DuoServo,
        "s-cam" => Arrangement::SCam,
        _ => Arrangement::Twin,
    };
    if arrangement == Arrangement::DuoServo && size.actuator_arm <= size.pivot_radius {
        let error =
            arm.unwrap_or(&keys.actuator_arm).error("a duo-servo's actuator must be across the centre from its link");
        return Err(error.fix("make the arm longer than the pivot's radius"));
    }
    let shoes = Shoes::long(arrangement, size, arc);
    Ok(if is_reversed(keys) != (word == "twin-trailing") { shoes.reversed() } else { shoes })
}

fn block(keys: &mut BrakeKeys, reverse: bool) -> Result<Shoes, InputError> {
    let arrangement = match word_for("block", &mut keys.arrangement, &["single", "leading-trailing"])? {
        "single" => Arrangement::Single,
        _ => Arrangement::LeadingTrailing,
    };
    let size = BlockSize {
        radius: keys.diameter.required()? / 2.0,
        width: keys.width.optional(),
        contact_angle: keys.contact_angle.optional(),
        actuator_arm: keys.actuator_arm.required()?,
        normal_arm: keys.normal_arm.required()?,
        friction_arm: keys.friction_arm.required()?,
    };
    let shoes = Shoes::blocks(arrangement, size);
    Ok(if reverse { shoes.reversed() } else { shoes })
}

fn tread(keys: &mut BrakeKeys) -> Result<Shoes, InputError> {
    let (radius, count) = (keys.diameter.required()? / 2.0, keys.blocks.or(1.0));
    if count > 2.0 {
        let error = keys.blocks.error("a wheel has a block on one side, or on both");
        return Err(error.fix("write 1 or 2, and give a double block's whole contact_angle"));
    }
    let angle = keys.contact_angle.or((RAILWAY_BLOCK[0] / radius).min(PI));
    Ok(Shoes::on_tread(count > 1.0, radius, keys.width.or(RAILWAY_BLOCK[1]), angle))
}

fn band(keys: &mut BrakeKeys, reverse: bool) -> Result<Band, InputError> {
    let band = Band {
        radius: keys.diameter.required()? / 2.0,
        width: keys.width.optional(),
        wrap: wrap(keys)?,
        actuator_arm: keys.actuator_arm.required()?,
        pulled_end_arm: keys.pulled_end_arm.required()?,
        assisting_end_arm: keys.assisting_end_arm.or(0.0),
        pulled_end_is_tight: (keys.tight_end.word_or("pulled") == "pulled") != reverse,
    };
    // With the other end tight, the same lever is a backstop, which locks at any friction.
    if band.pulled_end_is_tight && band.assisting_end_arm > band.pulled_end_arm {
        let error =
            keys.assisting_end_arm.error("the lever lets out more band than it takes in, so it cannot apply the brake");
        return Err(error.fix("make it no longer than pulled_end_arm"));
    }
    Ok(band)
}

fn wrap(keys: &mut BrakeKeys) -> Result<Wrap, InputError> {
    if !keys.blocks.is_given() && !keys.block_angle.is_given() {
        return Ok(Wrap::Lined { angle: keys.wrap_angle.required()? });
    }
    let (count, angle) = (keys.blocks.required()?, keys.block_angle.required()?);
    if count * angle > keys.wrap_angle.optional().unwrap_or(TAU) * (1.0 + 1e-9) {
        let error = keys.blocks.error("the blocks cover more than the band's wrap, or than one turn");
        return Err(error.fix("give fewer blocks, or a smaller block_angle"));
    }
    Ok(Wrap::Blocks { count, angle })
}

fn disc(keys: &mut BrakeKeys, kind: &str) -> Result<Disc, InputError> {
    let outer = keys.outer_diameter.required()?;
    let inner = keys.inner_diameter.or(INNER_DIAMETER * outer);
    let uniform = word_for(kind, &mut keys.pressure, &["worn", "uniform"])? == "uniform";
    if inner >= outer {
        return Err(keys
            .inner_diameter
            .error("the ring has no width")
            .fix("make inner_diameter less than outer_diameter"));
    } else if inner < 1e-4 && !uniform {
        let error = keys.inner_diameter.error("a worn face that reaches the axis has no limit to its pressure");
        return Err(error.fix("give the diameter of the bore, or write pressure = \"uniform\""));
    }
    let (faces, pad_angle) = if kind == "plate" { (1.0, TAU) } else { (2.0, keys.pad_angle.or(55f64.to_radians())) };
    Ok(Disc { outer_radius: outer / 2.0, inner_radius: inner / 2.0, pad_angle, faces: keys.faces.or(faces), uniform })
}

fn cone(keys: &mut BrakeKeys) -> Result<Cone, InputError> {
    let (radius, seated) = (keys.mean_diameter.required()? / 2.0, keys.state.word_or("engaging") == "seated");
    let cone = Cone::new(radius, keys.width.optional(), keys.cone_angle.required()?, seated);
    if cone.inner_radius().is_some_and(|inner| inner < 1e-6) {
        return Err(keys.width.error("the face reaches past the cone's apex").fix("make it narrower"));
    }
    Ok(cone)
}
