//! From an MDF channel's raw values to physical ones.

use super::block::{Block, Blocks, bad};
use crate::input::InputError;
use crate::input::table::format::bytes::little;

pub(super) enum Conversion {
    Raw,
    Linear([f64; 2]),
    Rational([f64; 6]),
    /// Rising raw values, each with its physical one.
    Table {
        points: Vec<[f64; 2]>,
        interpolated: bool,
    },
    /// Rising ranges, each with its own conversion; and the conversion of anything else.
    Ranges(Vec<([f64; 2], Conversion)>, Box<Conversion>),
}

impl Conversion {
    /// A word, such as "not available", in a channel of numbers.
    const WORD: Self = Self::Linear([f64::NAN, 0.0]);

    /// None for a formula in text, and for what takes text.
    pub fn read(blocks: &mut Blocks<'_>, block: Block<'_>, is_nested: bool) -> Result<Option<Self>, InputError> {
        let values = block.data.get(24..).unwrap_or_default().chunks_exact(8).take(block.field(6, 2) as usize);
        let values: Vec<_> = values.map(|bytes| f64::from_bits(little(bytes))).collect();
        let constant = |value| Self::Linear([value, 0.0]);
        Ok(Some(match (block.field(0, 1), &values[..]) {
            (0 | 11, _) => Self::Raw,
            (1, &[offset, factor, ..]) => Self::Linear([offset, factor]),
            (2, &[a, b, c, d, e, f, ..]) => Self::Rational([a, b, c, d, e, f]),
            (kind @ (4 | 5), [_, _, ..]) => {
                let mut points: Vec<_> = values.chunks_exact(2).map(|pair| [pair[0], pair[1]]).collect();
                points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                Self::Table { points, interpolated: kind == 4 }
            }
            (6, [ranges @ .., other]) => {
                let ranges = ranges.chunks_exact(3).map(|range| ([range[0], range[1]], constant(range[2])));
                Self::ranges(ranges.collect(), constant(*other))
            }
            (kind @ (7 | 8), _) if !is_nested => {
                let keys = values.chunks_exact(kind as usize - 6).map(|key| [key[0], key[key.len() - 1]]);
                let (mut parts, mut has_numbers) = (Vec::new(), false);
                for address in (0..=keys.len() as u64).map(|i| block.link(4 + i)) {
                    let part = (address != 0).then(|| blocks.at(address)).transpose()?.filter(|it| it.kind == b"CC");
                    has_numbers |= part.is_some();
                    let Some(part) = part.map_or(Ok(Some(Self::WORD)), |it| Self::read(blocks, it, true))? else {
                        return Ok(None);
                    };
                    parts.push(part);
                }
                // States that have only names, such as off and on, keep their numbers.
                let other = parts.pop().filter(|_| has_numbers);
                other.map_or(Self::Raw, |other| Self::ranges(keys.zip(parts).collect(), other))
            }
            (1 | 2 | 4 | 5 | 6, _) => return Err(bad("a conversion lacks its values")),
            _ => return Ok(None),
        }))
    }

    fn ranges(mut ranges: Vec<([f64; 2], Self)>, other: Self) -> Self {
        ranges.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        Self::Ranges(ranges, other.into())
    }

    pub fn of(&self, x: f64) -> f64 {
        match self {
            Self::Raw => x,
            Self::Linear([offset, factor]) => offset + factor * x,
            Self::Rational([a, b, c, d, e, f]) => ((a * x + b) * x + c) / ((d * x + e) * x + f),
            Self::Table { .. } | Self::Ranges(..) if x.is_nan() => x,
            Self::Table { points, interpolated } => {
                let next = points.partition_point(|point| point[0] <= x);
                let ([x0, y0], [x1, y1]) = (points[next.saturating_sub(1)], points[next.min(points.len() - 1)]);
                let share = if x1 > x0 { (x - x0) / (x1 - x0) } else { 0.0 };
                y0 + (y1 - y0) * if *interpolated { share } else { f64::from(share > 0.5) }
            }
            Self::Ranges(ranges, other) => {
                let started = &ranges[..ranges.partition_point(|([low, _], _)| *low <= x)];
                started.last().filter(|([_, high], _)| x <= *high).map_or(&**other, |(_, own)| own).of(x)
            }
        }
    }
}
