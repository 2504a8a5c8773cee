//! Puts the rows that an earlier version stored under today's columns.

use std::io::{self, Write};

use csv::{ByteRecord, ReaderBuilder, Writer};

/// For each of today's columns, its place in a stored row.
pub(in crate::report) struct Rearrangement(Vec<Option<usize>>);

impl Rearrangement {
    /// From the two header lines. None if they are the same.
    pub fn new(stored: &str, today: &str) -> Option<Self> {
        let names = |line: &str| csv::Reader::from_reader(line.as_bytes()).headers().cloned().unwrap_or_default();
        let (stored, today) = (names(stored), names(today));
        let place = |name: &str| stored.iter().position(|known| known == name);
        // Before the hottest lining was judged, the mean one was.
        let judged = |name: &str| {
            name.rsplit_once("judged_").and_then(|(axle, unit)| place(&format!("{axle}peak_lining_{unit}")))
        };
        (stored != today).then(|| Self(today.iter().map(|name| place(name).or_else(|| judged(name))).collect()))
    }

    pub fn write(&self, rows: &[u8], table: &mut impl Write) -> io::Result<()> {
        let (mut reader, mut writer) =
            (ReaderBuilder::new().has_headers(false).from_reader(rows), Writer::from_writer(table));
        let mut row = ByteRecord::new();
        while reader.read_byte_record(&mut row)? {
            writer
                .write_record(self.0.iter().map(|place| place.and_then(|place| row.get(place)).unwrap_or_default()))?;
        }
        writer.flush()
    }
}
