//! Finds a character's shape: in the built-in font, or else in one of the system's.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontRef, GlyphId, Outline};
use fontdb::{Database, FaceInfo, Style};

#[derive(Debug, Default)]
pub(super) struct Glyph {
    pub outline: Option<Outline>,
    /// The outline's unit, in ems.
    pub unit: f32,
    /// In ems.
    pub advance: f32,
    /// Whether this is the box that stands for a character that no font has.
    missing: bool,
}

impl Glyph {
    pub fn of(c: char, bold: bool) -> Arc<Self> {
        static KNOWN: Mutex<BTreeMap<(char, bool), Arc<Glyph>>> = Mutex::new(BTreeMap::new());
        static SYSTEM: LazyLock<Database> = LazyLock::new(|| {
            let mut fonts = Database::new();
            fonts.load_system_fonts();
            fonts
        });
        let find = || {
            let regular = dejavu::sans::regular();
            let found = Self::read(if bold { dejavu::sans::bold() } else { regular }, 0, Some(c));
            let found = found.or_else(|| Self::read(regular, 0, Some(c)));
            let found = found.or_else(|| Self::search(&SYSTEM, c));
            // An SVG viewer may have the character, so its box takes the room of a wide one.
            found.unwrap_or(Self { advance: 1.0, missing: true, ..Self::read(regular, 0, None).unwrap_or_default() })
        };
        KNOWN.lock().unwrap_or_else(PoisonError::into_inner).entry((c, bold)).or_insert_with(|| find().into()).clone()
    }

    /// Tries plain sans-serif faces first, and by name, so that the order of files on disk does not change a chart.
    pub fn search(fonts: &Database, c: char) -> Option<Self> {
        // macOS's LastResort has a box for every character.
        let usable = |face: &&FaceInfo| face.style == Style::Normal && !face.post_script_name.contains("LastResort");
        let mut faces: Vec<_> = fonts.faces().filter(usable).map(|face| (face, &face.post_script_name)).collect();
        faces.sort_by_key(|(face, name)| (face.weight.0.abs_diff(400), !name.contains("Sans"), *name));
        let read = |face: &FaceInfo| fonts.with_face_data(face.id, |file, index| Self::read(file, index, Some(c)))?;
        // A colour emoji is a picture, with no outline.
        faces.iter().filter_map(|(face, _)| read(face)).find(|glyph| glyph.outline.is_some())
    }

    /// Without a character, the font's box.
    fn read(file: &[u8], index: u32, c: Option<char>) -> Option<Self> {
        let font = FontRef::try_from_slice_and_index(file, index).ok()?;
        let id = c.map_or(Some(GlyphId(0)), |c| Some(font.glyph_id(c)).filter(|id| id.0 != 0))?;
        let unit = font.units_per_em()?.recip();
        Some(Self { outline: font.outline(id), unit, advance: font.h_advance_unscaled(id) * unit, missing: false })
    }
}

pub(super) fn is_drawable(c: char, bold: bool) -> bool {
    // These join, stack or run from right to left, so one glyph after another misspells them: Hebrew to Myanmar
    // (with Arabic, Thai and India's scripts), Khmer and Mongolian, and the presentation forms.
    let shaped = matches!(u32::from(c), 0x590..=0x109f | 0x1780..=0x18af | 0xfb1d..=0xfdff | 0xfe70..=0xfefc);
    !shaped && !Glyph::of(c, bold).missing
}
