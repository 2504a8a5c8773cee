//! Finds the material that a key names: a preset, or a file of the user's own.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::{Data, Node, quoted};
use super::field::{Field, Table};
use super::keys::{self, LiningKeys, RotorKeys};
use super::slot::Slot;
use super::value::{Key, Kind, choose};
use crate::input::InputError;
use crate::material::{
    LININGS, LiningLimits, LiningMaterial, Material, Properties, ROTORS, RotorMaterial, j866_code, j866_curve,
    j866_parse,
};
use crate::units::Curve;

pub(super) type Named<T> = Result<Option<Arc<T>>, InputError>;

/// A preset or a file, as each kind of material that it can be.
pub(crate) fn find_material(name: &str) -> Result<Vec<Material>, InputError> {
    if !Kind::Material.names_file(name) {
        return presets_named(name);
    }
    let path = Path::new(name);
    let Data::Table(entries) = Node::load(path, &mut Vec::new())?.data else { return Err(InputError::new(name)) };
    let has = |keys: &[Key], key: &str| keys.iter().any(|own| own.name == key);
    if entries.iter().any(|entry| has(LiningKeys::keys(), &entry.key) && !has(RotorKeys::keys(), &entry.key)) {
        return Ok(vec![Material::Lining(read_lining(path, &mut Vec::new())?.into())]);
    }
    let base = entries.iter().find(|entry| entry.key == "material");
    let Some(bases) = base.and_then(|entry| presets_named(&entry.node.text()).ok()) else {
        return Ok(vec![Material::Rotor(read_rotor(path, &mut Vec::new())?.into())]);
    };
    let read = |base: &Material| match base {
        Material::Lining(_) => Ok(Material::Lining(read_lining(path, &mut Vec::new())?.into())),
        Material::Rotor(_) => Ok(Material::Rotor(read_rotor(path, &mut Vec::new())?.into())),
    };
    bases.iter().map(read).collect()
}

fn presets_named(name: &str) -> Result<Vec<Material>, InputError> {
    let chosen = choose(name, Material::preset_names())?;
    Ok(Material::presets().into_iter().filter(|preset| preset.name() == chosen).collect())
}

/// The curve that a lining's own keys give. Beside a curve, a code only checks it.
pub(super) fn own_friction(keys: &mut LiningKeys) -> Result<Option<Curve>, InputError> {
    match (keys.friction.curve(), code(&mut keys.code)?) {
        (Some(curve), Some(code)) if j866_code(&curve) != code => {
            let cause = format!("the friction given beside this has the code {}", String::from_iter(j866_code(&curve)));
            Err(keys.code.error(cause).fix("remove `code` or `friction`, or make them agree"))
        }
        (None, Some(code)) => j866_curve(code).map(Some).ok_or_else(|| {
            keys.code.error("the letters are too far apart to make a curve from").fix("give `friction` as a curve")
        }),
        (curve, _) => Ok(curve),
    }
}

pub(super) fn code(slot: &mut Slot) -> Result<Option<[char; 2]>, InputError> {
    let Some(text) = slot.text() else { return Ok(None) };
    if let Some(code) = j866_parse(text) {
        return Ok(Some(code));
    }
    let cause = format!("{} is not an SAE J866 code that gives a friction", quoted(text));
    Err(slot.error(cause).fix("write two letters from C to H, as in \"FF\", or give `friction`"))
}

pub(super) fn named<T>(
    slot: &mut Slot,
    read: impl FnOnce(PathBuf) -> Result<Arc<T>, InputError>,
    presets: &[Arc<T>],
    name: impl Fn(&T) -> &str,
) -> Named<T> {
    if let Some(path) = slot.path() {
        return read(path).map(Some).map_err(|error| if error.has_place() { error } else { slot.site.locate(error) });
    }
    let Some(text) = slot.text() else { return Ok(None) };
    let chosen = choose(text, presets.iter().map(|preset| name(preset))).map_err(|error| slot.site.locate(error))?;
    Ok(presets.iter().find(|preset| name(preset) == chosen).cloned())
}

/// `files` gains the file's path, and those of any that it extends.
pub(super) fn read_rotor(path: &Path, files: &mut Vec<PathBuf>) -> Result<RotorMaterial, InputError> {
    let (mut keys, name, source) = open::<RotorKeys>(path, "rotor", files)?;
    let base = named(&mut keys.material, no_file, &ROTORS, |material| &material.name)?;
    let slots = [&mut keys.density, &mut keys.specific_heat, &mut keys.conductivity];
    let properties = properties(slots, base.as_ref().map(|base| &base.properties))?;
    let max_temperature = keys.max_temperature.optional().or_else(|| base.as_ref()?.max_temperature);
    refuse_unused(&mut keys)?;
    let source = with_base(source, base.as_ref().map(|base| (&base.name, &base.source)));
    Ok(RotorMaterial { name, source, properties, max_temperature })
}

/// As [`read_rotor`].
pub(super) fn read_lining(path: &Path, files: &mut Vec<PathBuf>) -> Result<LiningMaterial, InputError> {
    let (mut keys, name, source) = open::<LiningKeys>(path, "lining", files)?;
    let base = named(&mut keys.material, no_file, &LININGS, |material| &material.name)?;
    let base = base.as_deref();
    let limits = base.map_or(LiningLimits::default(), |base| base.limits);
    let friction = own_friction(&mut keys)?.or_else(|| base.map(|base| base.friction.clone()));
    let slots = [&mut keys.density, &mut keys.specific_heat, &mut keys.conductivity];
    let material = LiningMaterial {
        name,
        source: with_base(source, base.map(|base| (&base.name, &base.source))),
        properties: properties(slots, base.map(|base| &base.properties))?,
        friction: friction.ok_or_else(|| keys.friction.missing())?,
        friction_range: None,
        pressure_range: None,
        wear_rate: keys.wear_rate.curve().or_else(|| base?.wear_rate.clone()),
        continuous_temperature: own_or(&mut keys.continuous_temperature, base.map(|base| base.continuous_temperature))?,
        limits: LiningLimits {
            temperature: keys.max_temperature.optional().or(limits.temperature),
            pressure: keys.max_pressure.optional().or(limits.pressure),
            rubbing_speed: keys.max_rubbing_speed.optional().or(limits.rubbing_speed),
        },
    };
    refuse_unused(&mut keys)?;
    Ok(material)
}

/// A file's keys, its name and its source.
fn open<T: Table>(path: &Path, table: &str, files: &mut Vec<PathBuf>) -> Result<(T, String, String), InputError> {
    let mut root = Node::load(path, files)?;
    let mut text = |key| root.take(key).map(|node| node.text()).filter(|text| !text.trim().is_empty());
    let name = text("name").unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let source = text("source").ok_or_else(|| {
        let error = InputError::new("this key is missing").at(&root.place).for_key("source");
        error.fix("say where the figures come from, at the top of the file: source = \"our dynamometer test\"")
    })?;
    Ok((keys::bind(table, &root)?, name, source))
}

fn no_file<T>(_: PathBuf) -> Result<Arc<T>, InputError> {
    Err(InputError::new("in a material's file, this names a preset").fix("start from another file with `extends`"))
}

fn with_base(source: String, base: Option<(&String, &String)>) -> String {
    base.map_or(source.clone(), |(name, its)| format!("{source} Other figures are those of {name}. {its}"))
}

fn own_or(slot: &mut Slot, base: Option<f64>) -> Result<f64, InputError> {
    slot.optional().or(base).ok_or_else(|| slot.missing())
}

fn properties(
    [density, specific_heat, conductivity]: [&mut Slot; 3],
    base: Option<&Properties>,
) -> Result<Properties, InputError> {
    let curve =
        |slot: &mut Slot, base: Option<&Curve>| slot.curve().or_else(|| base.cloned()).ok_or_else(|| slot.missing());
    Ok(Properties {
        density: own_or(density, base.map(|base| base.density))?,
        specific_heat: curve(specific_heat, base.map(|base| &base.specific_heat))?,
        conductivity: curve(conductivity, base.map(|base| &base.conductivity))?,
    })
}

fn refuse_unused(keys: &mut dyn Field) -> Result<(), InputError> {
    keys.children().into_iter().try_for_each(|(_, child)| match child.shape() {
        super::field::Shape::Slot(slot) if slot.is_given() && !slot.used => {
            Err(slot.error("this describes a brake, not a material").fix("move it to the scenario"))
        }
        _ => Ok(()),
    })
}
