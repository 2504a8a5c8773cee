//! Blocks of solved cases in a file that only grows, each with a checksum.
//!
//! A frame is four little-endian `u32` (checksum, cases, bytes of rows, bytes of marks), the rows and the marks.
//! Only format 1 has marks.
//! The CRC-32 starts from the sweep's fingerprint and covers the number of the first case and the rest of the frame,
//! so a frame is valid only in its own place in its own sweep.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};

const HEAD: usize = 16;
/// Garbage cannot claim more memory than this.
const LARGEST_BODY: u64 = 1 << 26;

pub(super) struct Journal {
    file: BufReader<File>,
    seed: u32,
    pub next_case: u64,
    frame: Vec<u8>,
}

pub(super) struct Frame {
    pub first: u64,
    pub rows: Vec<u8>,
    pub marks: Vec<u8>,
}

impl Journal {
    pub fn new(file: File, seed: u32, first_case: u64) -> Self {
        Self { file: BufReader::with_capacity(1 << 18, file), seed, next_case: first_case, frame: Vec::new() }
    }

    fn checksum(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.seed);
        hasher.update(&self.next_case.to_le_bytes());
        hasher.update(&self.frame[4..]);
        hasher.finalize()
    }

    fn fill(&mut self, bytes: u64) -> io::Result<bool> {
        Ok(self.file.by_ref().take(bytes).read_to_end(&mut self.frame)? as u64 == bytes)
    }

    /// None at the end, and at a frame that is torn or damaged.
    pub fn read(&mut self) -> io::Result<Option<Frame>> {
        self.frame.clear();
        if !self.fill(HEAD as u64)? {
            return Ok(None);
        }
        let words = self.frame.as_chunks().0;
        let [checksum, cases, rows, marks] = [0, 1, 2, 3].map(|i| u32::from_le_bytes(words[i]));
        let body = u64::from(rows) + u64::from(marks);
        if cases == 0 || body > LARGEST_BODY || !self.fill(body)? || checksum != self.checksum() {
            return Ok(None);
        }
        let first = self.next_case;
        self.next_case += u64::from(cases);
        let (rows, marks) = self.frame[HEAD..].split_at(rows as usize);
        Ok(Some(Frame { first, rows: rows.into(), marks: marks.into() }))
    }

    /// Moves past the whole frames, and drops whatever follows them.
    pub fn skip_and_cut(&mut self) -> io::Result<()> {
        let mut length = 0;
        while self.read()?.is_some() {
            length += self.frame.len() as u64;
        }
        self.file.get_ref().set_len(length)?;
        self.file.seek(SeekFrom::Start(length)).map(drop)
    }

    /// Unbuffered, so that a killed process loses only the cases that it had in hand.
    pub fn append(&mut self, cases: u32, rows: &[u8]) -> io::Result<()> {
        self.frame.clear();
        self.frame.extend([0, cases, rows.len() as u32, 0].map(u32::to_le_bytes).as_flattened());
        self.frame.extend_from_slice(rows);
        let checksum = self.checksum();
        self.frame[..4].copy_from_slice(&checksum.to_le_bytes());
        self.file.get_mut().write_all(&self.frame)?;
        self.next_case += u64::from(cases);
        Ok(())
    }

    pub fn sync(&self) -> io::Result<()> {
        self.file.get_ref().sync_all()
    }
}
