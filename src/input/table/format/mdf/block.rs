//! The blocks of an MDF 4 file, and the records that they hold.

use std::collections::HashSet;
use std::io::Read;

use flate2::read::ZlibDecoder;

use crate::input::InputError;
use crate::input::table::format::bytes::{Budget, damaged, little, part, text};

const HEADER: u64 = 24;

pub(super) fn bad(cause: impl std::fmt::Display) -> InputError {
    damaged("MDF", cause)
}

/// What is not read, but asammdf can rewrite.
pub(super) fn unread(what: &str) -> InputError {
    InputError::new(format!("this is {what}, which is not read")).fix(
        "export it as CSV, or rewrite it with Python's asammdf: MDF(\"old.mf4\").convert(\"4.10\").save(\"new.mf4\")",
    )
}

#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    /// Such as `CN`.
    pub kind: &'a [u8],
    links: &'a [u8],
    pub data: &'a [u8],
}

impl Block<'_> {
    /// Zero for none.
    pub fn link(&self, index: u64) -> u64 {
        part(self.links, 8 * index, 8).map_or(0, little)
    }

    /// An integer of the block's data; zero past its end.
    pub fn field(&self, at: u64, size: u64) -> u64 {
        part(self.data, at, size).map_or(0, little)
    }
}

/// Every look at a block is paid for, so links that share or loop cannot multiply the work.
pub(super) struct Blocks<'a> {
    pub bytes: &'a [u8],
    pub budget: Budget,
}

impl<'a> Blocks<'a> {
    pub fn at(&mut self, address: u64) -> Result<Block<'a>, InputError> {
        let whole = || {
            let header = part(self.bytes, address, HEADER).filter(|header| header.starts_with(b"##"))?;
            let body = part(self.bytes, address + HEADER, little(&header[8..16]).checked_sub(HEADER)?)?;
            let (links, data) = body.split_at_checked(usize::try_from(little(&header[16..]).checked_mul(8)?).ok()?)?;
            Some(Block { kind: &header[2..4], links, data })
        };
        let block = whole().ok_or_else(|| bad(format!("the block at byte {address} is missing or cut short")))?;
        self.budget.spend(HEADER + (block.links.len() + block.data.len()) as u64)?;
        Ok(block)
    }

    /// Blocks of one kind, of which each links first to the next.
    pub fn list(&mut self, mut address: u64, kind: &[u8]) -> Result<Vec<Block<'a>>, InputError> {
        let (mut blocks, mut seen) = (Vec::new(), HashSet::new());
        while address != 0 {
            let block = self.at(address)?;
            if block.kind != kind || !seen.insert(address) {
                return Err(bad(format!("the block at byte {address} is out of place")));
            }
            blocks.push(block);
            address = block.link(0);
        }
        Ok(blocks)
    }

    /// Plain, or the `<TX>` of XML.
    pub fn text(&mut self, address: u64) -> Result<String, InputError> {
        if address == 0 {
            return Ok(String::new());
        }
        let block = self.at(address)?;
        let whole = text(block.data);
        let inner = whole.split_once("<TX>").and_then(|(_, rest)| rest.split('<').next()).unwrap_or("");
        Ok(if block.kind == b"MD" { inner.to_owned() } else { whole })
    }

    /// A data group's records, end to end.
    pub fn records(&mut self, mut address: u64) -> Result<Vec<u8>, InputError> {
        let mut records = Vec::new();
        let kind = |at: u64| part(self.bytes, at, 4).filter(|_| at != 0);
        if kind(address) == Some(b"##HL") {
            address = self.at(address)?.link(0);
        }
        let parts = if part(self.bytes, address, 4) == Some(b"##DL") {
            let links = |list: Block<'a>| list.links.chunks(8).skip(1).map(little);
            self.list(address, b"DL")?.into_iter().flat_map(links).collect()
        } else {
            vec![address]
        };
        for address in parts.into_iter().filter(|address| *address != 0) {
            let block = self.at(address)?;
            match block.kind {
                b"DT" | b"DV" => records.extend_from_slice(block.data),
                b"DZ" => self.inflate(block, &mut records)?,
                b"LD" => return Err(unread("an MDF file that is stored by column")),
                _ => return Err(bad(format!("the block at byte {address} holds no records"))),
            }
        }
        Ok(records)
    }

    fn inflate(&mut self, block: Block<'_>, records: &mut Vec<u8>) -> Result<(), InputError> {
        let (method, width, size) = (block.field(2, 1), block.field(4, 4) as usize, block.field(8, 8));
        if method > 1 {
            return Err(unread("an MDF file that is compressed by another method than deflate"));
        }
        self.budget.spend(size)?;
        let (packed, start) = (block.data.get(24..).unwrap_or_default(), records.len());
        if ZlibDecoder::new(packed).take(size + 1).read_to_end(records).map_err(bad)? as u64 != size {
            return Err(bad("a compressed block is not of its stated size"));
        }
        // Transposed: all records' first bytes, then their second bytes, and so on. A remainder stays in place.
        if method == 1 && width > 1 {
            let height = size as usize / width;
            let columns = records[start..][..height * width].to_vec();
            for (i, byte) in records[start..][..columns.len()].iter_mut().enumerate() {
                *byte = columns[i % width * height + i / width];
            }
        }
        Ok(())
    }
}
