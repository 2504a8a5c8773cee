//! Many cases for a page to map and filter, packed so that a million fit in it.

use serde::Serialize;

use super::tone::Tone;

/// The rest of the page takes well under 1 MB.
pub(crate) const MOST_BYTES: usize = 8_800_000;
/// In digits of base 64: an outcome, a margin and a peak.
pub(crate) const RESULT_DIGITS: usize = 7;
/// A case's number, which is left out if all are held.
pub(crate) const NUMBER_DIGITS: usize = 5;
pub(crate) const MOST_OUTCOMES: usize = 64;
/// Tenths are stored in three digits, with this added.
const OFFSET: f64 = 131_072.0;

#[derive(Serialize)]
pub(crate) struct Explorer {
    pub held: usize,
    pub total: u64,
    /// With a goal: how many cases in a row are one design's. A cell then shows its best design.
    pub duties: Option<u64>,
    /// The case that is chosen at first, in place of the worst.
    pub choice: Option<u64>,
    /// The margin that a pass needs.
    pub needed: f64,
    /// Each with a reason.
    pub outcomes: Vec<(Tone, String)>,
    pub keys: Vec<Key>,
    /// The held cases in order, from [`pack`].
    pub digits: String,
    /// What comes before and after a case's settings.
    pub command: [String; 2],
    pub peak_unit: &'static str,
    pub margin_unit: &'static str,
}

#[derive(Serialize)]
pub(crate) struct Key {
    pub label: String,
    /// A case has value number `case / stride % count`. With none, each held case has a value of its own.
    pub stride: Option<u64>,
    pub is_duty: bool,
    pub scattered: bool,
    pub numbers: Option<Vec<Option<f64>>>,
    pub names: Option<Vec<String>>,
    #[serde(flatten)]
    pub settings: Words,
}

/// Each word is `before`, one of `words`, and `after`.
#[derive(Serialize)]
pub(crate) struct Words {
    before: String,
    words: Vec<String>,
    after: String,
}

impl Explorer {
    /// What it adds to a page, which writes `<` in six bytes.
    pub fn bytes(&self) -> usize {
        serde_json::to_vec(self).unwrap_or_default().iter().map(|byte| if *byte == b'<' { 6 } else { 1 }).sum()
    }
}

/// The digits are the 64 characters from `?` on, with `!` for the backslash, so none needs escaping.
pub(crate) fn pack(outcome: u8, [margin, peak]: [f64; 2], number: Option<u32>, digits: &mut String) {
    // Both are rounded towards failing.
    let [margin, peak] =
        [(10.0 * margin).floor(), (10.0 * peak).ceil()].map(|x| (x + OFFSET).clamp(0.0, 2.0 * OFFSET - 1.0) as u32);
    for (value, count) in
        [(outcome.into(), 1), (margin, 3), (peak, 3)].into_iter().chain(number.zip(Some(NUMBER_DIGITS)))
    {
        let bytes = (0..count).rev().map(|place| b'?' + ((value >> (6 * place)) & 63) as u8);
        digits.extend(bytes.map(|byte| if byte == b'\\' { '!' } else { char::from(byte) }));
    }
}

impl Words {
    /// Takes out the start and the end that all the words share.
    pub fn new(mut words: Vec<String>) -> Self {
        let mut before = words.first().cloned().unwrap_or_default();
        for word in &words {
            while !word.starts_with(&before) {
                before.pop();
            }
        }
        let mut after = words.first().map_or("", |word| &word[before.len()..]).to_owned();
        for word in &words {
            while !word[before.len()..].ends_with(&after) {
                after.remove(0);
            }
        }
        words.iter_mut().for_each(|word| *word = word[before.len()..word.len() - after.len()].to_owned());
        Self { before, words, after }
    }
}
