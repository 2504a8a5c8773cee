//! The little that a sweep's summary and chart need to know of a case, in a form that can be stored.

use super::Outcome;
use crate::simulate::{Summary, Verdict, WarningKind};

#[derive(Debug, Clone, Default)]
pub(crate) struct Mark {
    solved: bool,
    failed: bool,
    incomplete: bool,
    pub has_finding: bool,
    /// One bit for each kind.
    warnings: u32,
    pub margin_k: f64,
    /// Each axle's judged temperature and its limit, in °C.
    pub axles: Vec<[f64; 2]>,
}

impl Mark {
    /// Appends flags, warnings, margin, the number of axles, and each axle's figures, all little-endian.
    pub fn write(summary: Option<&Summary>, bytes: &mut Vec<u8>) {
        let Some(summary) = summary else { return bytes.push(0) };
        let flags =
            [summary.verdict == Verdict::Fail, summary.finding.is_some(), summary.verdict == Verdict::Incomplete];
        bytes.push(1 | u8::from(flags[0]) << 1 | u8::from(flags[1]) << 2 | u8::from(flags[2]) << 3);
        bytes.extend(summary.warnings.iter().fold(0u32, |bits, warning| bits | 1 << bit(warning.kind)).to_le_bytes());
        bytes.extend(summary.margin_k().to_le_bytes());
        bytes.extend((summary.axles.len() as u32).to_le_bytes());
        for axle in &summary.axles {
            bytes.extend(axle.judged_c.to_le_bytes());
            bytes.extend(axle.limit_c.to_le_bytes());
        }
    }

    /// Becomes the first mark in `bytes`, and moves past it. None at the end.
    pub fn read(&mut self, bytes: &mut &[u8]) -> Option<()> {
        let [flags] = take(bytes)?;
        [self.solved, self.failed, self.has_finding, self.incomplete] = [1, 2, 4, 8].map(|flag| flags & flag != 0);
        self.axles.clear();
        if self.solved {
            self.warnings = u32::from_le_bytes(take(bytes)?);
            self.margin_k = f64::from_le_bytes(take(bytes)?);
            for _ in 0..u32::from_le_bytes(take(bytes)?) {
                self.axles.push([take(bytes)?, take(bytes)?].map(f64::from_le_bytes));
            }
        }
        Some(())
    }

    pub fn outcome(&self) -> Outcome {
        match (self.solved, self.failed) {
            (false, _) => Outcome::NoResult,
            (true, false) if self.incomplete => Outcome::Incomplete,
            (true, false) => Outcome::Pass,
            (true, true) => Outcome::Fail,
        }
    }

    /// The [`bit`] of each kind of warning that the case has.
    pub fn warnings(&self) -> impl Iterator<Item = usize> {
        (0..(u32::BITS - self.warnings.leading_zeros()) as usize).filter(|bit| self.warnings >> bit & 1 == 1)
    }
}

pub(super) fn bit(kind: WarningKind) -> usize {
    kind as usize
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*first)
}
