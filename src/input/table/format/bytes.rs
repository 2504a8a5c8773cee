//! Numbers and text in a binary file, and the limit on what such a file may grow to.

use crate::input::table::grid::LIMIT_MB;
use crate::input::{InputError, decode};

/// How many times its own size a file may unpack to, if that is more than `ALWAYS_MB`.
const MOST_GROWTH: u64 = 200;
const ALWAYS_MB: u64 = 10;

/// The bytes that reading a file may still take.
pub(super) struct Budget(u64);

impl Budget {
    pub fn of(file: &[u8]) -> Self {
        Self((file.len() as u64 * MOST_GROWTH).clamp(ALWAYS_MB * 1_000_000, LIMIT_MB * 1_000_000))
    }

    pub fn spend(&mut self, bytes: u64) -> Result<(), InputError> {
        self.0 = self.0.checked_sub(bytes).ok_or_else(|| {
            InputError::new(format!(
                "the file unpacks past the limit of {MOST_GROWTH} times its size, or {LIMIT_MB} MB"
            ))
            .fix("save it without compression, or with only the run and the channels that are needed")
        })?;
        Ok(())
    }
}

pub(super) fn damaged(format: &str, cause: impl std::fmt::Display) -> InputError {
    InputError::new(format!("this {format} file is damaged: {cause}"))
        .fix("copy it from the logger again, or export it as CSV")
}

pub(super) fn part(bytes: &[u8], at: u64, length: u64) -> Option<&[u8]> {
    bytes.get(usize::try_from(at).ok()?..)?.get(..usize::try_from(length).ok()?)
}

/// An integer of up to eight bytes, the lowest first.
pub(super) fn little(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |sum, byte| sum << 8 | u64::from(*byte))
}

/// `bits` is from 1 to 64.
pub(super) fn signed(raw: u64, bits: u64) -> f64 {
    ((raw << (64 - bits)) as i64 >> (64 - bits)) as f64
}

/// IEEE 754, of 16, 32 or 64 bits.
pub(super) fn float(raw: u64, bits: u64) -> f64 {
    let (sign, fraction) = (if raw & 0x8000 == 0 { 1.0 } else { -1.0 }, (raw & 0x3ff) as f64);
    match (bits, (raw >> 10 & 31) as i32) {
        (64, _) => f64::from_bits(raw),
        (32, _) => f32::from_bits(raw as u32).into(),
        (16, 0) => sign * fraction * 2f64.powi(-24),
        (16, exponent @ 1..31) => sign * (1024.0 + fraction) * 2f64.powi(exponent - 25),
        _ => f64::NAN,
    }
}

/// Up to the first zero.
pub(super) fn text(bytes: &[u8]) -> String {
    decode(bytes.iter().copied().take(1000).take_while(|byte| *byte != 0).collect())
}
