//! ASAM MDF 4: groups of channels, each group with its own times.
//!
//! The `mdf4-rs` crate needs a newer Rust than this one does, and allocates from counts that it has not checked.

mod block;
mod conversion;

use std::collections::HashMap;
use std::sync::Arc;

use super::bytes::{Budget, float, little, part, signed};
use super::left_out;
use crate::input::InputError;
use crate::input::table::Table;
use crate::input::table::cell::quoted;
use crate::input::table::grid::MOST_LINES;
use crate::input::table::readings::{Channel, Group, MOST_CHANNELS, too_large};
use block::{Block, Blocks, bad, unread};
use conversion::Conversion;

/// Flags of a channel group.
const VARIABLE_LENGTH: u64 = 1;
const BUS_EVENTS: u64 = 2;
/// About the bytes that a table takes for a row.
const ROW_BYTES: u64 = 16;

pub(super) fn is_mdf(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MDF     ") || bytes.starts_with(b"UnFinMF ")
}

pub(super) fn read(file: &str, bytes: &[u8]) -> Result<Table, InputError> {
    if bytes.starts_with(b"UnFinMF ") {
        let raw =
            "an MDF file that its logger did not finalise (if it holds raw CAN frames, decode them with a DBC file)";
        return Err(unread(raw));
    } else if part(bytes, 28, 2).is_some_and(|version| little(version) < 400) {
        return Err(unread("an MDF file of version 3 or older"));
    }
    let blocks = Blocks { bytes, budget: Budget::of(bytes) };
    let mut log =
        Log { blocks, readings: Budget::of(bytes), listed: 0, groups: vec![], unread: vec![], raw_bus: false };
    let header = log.blocks.at(64)?;
    for data_group in log.blocks.list(header.link(0), b"DG")? {
        let groups = log.blocks.list(data_group.link(1), b"CG")?;
        let records = sorted(log.blocks.records(data_group.link(2))?, data_group.field(0, 1), &groups)?;
        groups.into_iter().zip(records).try_for_each(|(group, records)| log.add(group, records))?;
    }
    if log.groups.is_empty() && log.raw_bus {
        return Err(InputError::new("this MDF file holds raw bus frames, and no signals")
            .fix("decode it with the vehicle's DBC file, as asammdf's extract_bus_logging does, and save the result"));
    } else if log.groups.is_empty() {
        return Err(InputError::new("this MDF file has no channel of numbers over time").fix("export it as CSV"));
    }
    let mut table = Table::of_groups(file, log.groups)?;
    table.layout.notes.extend(left_out(&log.unread, "it is not over time, or its conversion is a formula in text"));
    Ok(table)
}

/// Each group's own records. Where groups are mixed, a record starts with its group's number.
fn sorted(records: Vec<u8>, id_size: u64, groups: &[Block<'_>]) -> Result<Vec<Vec<u8>>, InputError> {
    if id_size == 0 {
        return if groups.len() > 1 { Err(bad("its groups' records are not told apart")) } else { Ok(vec![records]) };
    }
    let known: HashMap<_, _> = groups.iter().enumerate().map(|(i, group)| (group.field(0, 8), i)).collect();
    let (mut own, mut at) = (vec![Vec::new(); groups.len()], 0);
    while let Some(id) = part(&records, at, id_size) {
        let &index = known.get(&little(id)).ok_or_else(|| bad("a record belongs to no group"))?;
        let size = match groups[index].field(16, 2) & VARIABLE_LENGTH {
            0 => groups[index].field(24, 4) + groups[index].field(28, 4),
            _ => 4 + part(&records, at + id_size, 4).map_or(0, little),
        };
        own[index].extend_from_slice(part(&records, at + id_size, size).unwrap_or_default());
        at += id_size + size;
    }
    Ok(own)
}

struct Log<'a> {
    blocks: Blocks<'a>,
    /// Channels can share their bytes, so readings are counted too.
    readings: Budget,
    listed: usize,
    groups: Vec<Group>,
    unread: Vec<String>,
    raw_bus: bool,
}

impl Log<'_> {
    fn add(&mut self, group: Block<'_>, records: Vec<u8>) -> Result<(), InputError> {
        let (count, flags, data_size) = (group.field(8, 8), group.field(16, 2), group.field(24, 4));
        let (size, records) = (data_size + group.field(28, 4), Arc::new(records));
        if flags & VARIABLE_LENGTH != 0 || count == 0 || size == 0 {
            return Ok(());
        } else if count > records.len() as u64 / size {
            return Err(bad("a group lists more records than it holds"));
        } else if count > MOST_LINES as u64 {
            return Err(too_large());
        }
        let (mut times, mut channels, mut names) = (None, Vec::new(), Vec::new());
        let mut waiting = self.blocks.list(group.link(1), b"CN")?;
        waiting.reverse();
        while let Some(block) = waiting.pop() {
            self.listed += 1;
            if self.listed > MOST_CHANNELS {
                return Err(too_large());
            }
            let name = self.blocks.text(block.link(2))?;
            if flags & BUS_EVENTS != 0 && (name.contains("Frame") && name.contains('_') || block.link(1) != 0) {
                self.raw_bus = true;
                continue;
            } else if block.link(1) != 0 {
                // A structure's members are channels too. An array is not read.
                if self.blocks.at(block.link(1))?.kind == b"CN" {
                    waiting.extend(self.blocks.list(block.link(1), b"CN")?.into_iter().rev());
                }
                continue;
            }
            let Some(field) = Field::of(block, data_size, size)? else { continue };
            let rule = (block.link(4) != 0).then(|| self.blocks.at(block.link(4))).transpose()?;
            let conversion = rule.map_or(Ok(Some(Conversion::Raw)), |it| Conversion::read(&mut self.blocks, it, false));
            let Some(conversion) = conversion? else {
                self.unread.push(name);
                continue;
            };
            self.readings.spend(count)?;
            let records = records.clone();
            let value = move |i: usize| conversion.of(field.raw(&records[i * size as usize..][..size as usize], i));
            match (block.field(0, 1), block.field(1, 1)) {
                // The format fixes the time's unit.
                (2 | 3, 1) => {
                    self.readings.spend(count * ROW_BYTES)?;
                    times = Some((0..count as usize).map(value).collect::<Vec<_>>());
                }
                (2 | 3, _) => {}
                _ => {
                    let own = Some(self.blocks.text(block.link(6))?).filter(|unit| !unit.is_empty());
                    let unit = own.map_or_else(|| self.blocks.text(rule.map_or(0, |rule| rule.link(1))), Ok)?;
                    channels.push(Channel::new(&name, &unit, value));
                    names.push(name);
                }
            }
        }
        match (times, names.first()) {
            (Some(times), Some(name))
                if !times.is_sorted() || times.iter().any(|time| !(-1e12..1e12).contains(time)) =>
            {
                return Err(bad(format!("the times of {} run backwards, or are impossible", quoted(name))));
            }
            (Some(times), Some(_)) => self.groups.push(Group { times, channels }),
            _ => self.unread.append(&mut names),
        }
        Ok(())
    }
}

/// Where a channel's number lies in a record.
struct Field {
    /// None if the number is the record's index.
    bytes: Option<std::ops::Range<usize>>,
    shift: u64,
    bits: u64,
    /// Unsigned, signed and floating, each with the lowest byte first and then the highest.
    kind: u64,
    /// The bit of the record that marks the number as invalid.
    invalid: Option<u64>,
}

impl Field {
    /// None if the channel has no numbers. A record has `data_size` bytes of values, and marks up to `size`.
    fn of(block: Block<'_>, data_size: u64, size: u64) -> Result<Option<Self>, InputError> {
        let [role, kind, shift] = [0, 2, 3].map(|at| block.field(at, 1));
        let [start, bits, flags, mark] = [4, 8, 12, 16].map(|at| block.field(at, 4));
        let (end, invalid) = (start + (shift + bits).div_ceil(8), (flags & 2 != 0).then_some(8 * data_size + mark));
        let bytes = match role {
            _ if flags & 1 != 0 => return Ok(None),
            3 | 6 => None,
            0 | 2 if kind > 5 || !(1..=64).contains(&bits) => return Ok(None),
            0 | 2 if end > data_size || shift > 7 => return Err(bad("a channel lies outside its record")),
            0 | 2 => Some(start as usize..end as usize),
            _ => return Ok(None),
        };
        Ok(Some(Self { bytes, shift, bits, kind, invalid: invalid.filter(|bit| bit / 8 < size) }))
    }

    fn raw(&self, record: &[u8], index: usize) -> f64 {
        if self.invalid.is_some_and(|bit| record[bit as usize / 8] >> (bit % 8) & 1 == 1) {
            return f64::NAN;
        }
        let Some(bytes) = self.bytes.clone().map(|range| record[range].iter()) else { return index as f64 };
        let join = |sum: u128, byte: &u8| sum << 8 | u128::from(*byte);
        let whole = if self.kind % 2 == 1 { bytes.fold(0, join) } else { bytes.rev().fold(0, join) };
        let raw = (whole >> self.shift) as u64 & u64::MAX >> (64 - self.bits);
        match self.kind / 2 {
            0 => raw as f64,
            1 => signed(raw, self.bits),
            _ => float(raw, self.bits),
        }
    }
}
