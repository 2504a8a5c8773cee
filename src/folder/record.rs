//! The record of which files brakesim wrote in a folder, and for which scenario.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};

use super::OWN;
use super::recognise::version_of;

pub(super) const NAME: &str = "files.json";

/// A file's size and CRC-32.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Checksum(pub u64, pub u32);

impl Checksum {
    pub fn of(bytes: &[u8]) -> Self {
        Self(bytes.len() as u64, crc32fast::hash(bytes))
    }

    pub fn read(path: &Path) -> io::Result<Self> {
        let mut file = BufReader::with_capacity(1 << 18, File::open(path)?);
        let (mut bytes, mut hasher) = (0, crc32fast::Hasher::new());
        while let part @ [_, ..] = file.fill_buf()? {
            let length = part.len();
            hasher.update(part);
            bytes += length as u64;
            file.consume(length);
        }
        Ok(Self(bytes, hasher.finalize()))
    }

    /// A link never matches.
    pub(super) fn matches(self, path: &Path) -> bool {
        fs::symlink_metadata(path).is_ok_and(|file| file.is_file() && file.len() == self.0)
            && Self::read(path).is_ok_and(|found| found == self)
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Record {
    pub batches: Vec<Batch>,
}

/// What remains of the files that one command wrote.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Batch {
    brakesim: String,
    /// A digest of each scenario that the files are about.
    pub scenarios: Vec<u32>,
    pub files: BTreeMap<String, Checksum>,
}

impl Batch {
    pub fn new(scenarios: &[u32], files: BTreeMap<String, Checksum>) -> Self {
        Self { brakesim: env!("CARGO_PKG_VERSION").into(), scenarios: scenarios.into(), files }
    }

    /// By a version that keeps no record.
    fn is_overwritten(&self, folder: &Path) -> bool {
        let summaries = self.files.keys().filter(|name| name.ends_with(".json"));
        summaries.filter_map(|name| version_of(&folder.join(name))).any(|version| version != self.brakesim)
    }
}

impl Record {
    /// Without a record that can be read, files are known by their content alone.
    pub fn read(folder: &Path) -> Self {
        let bytes = fs::read(folder.join(OWN).join(NAME)).unwrap_or_default();
        let mut record: Self = serde_json::from_slice(&bytes).unwrap_or_default();
        let is_inside = |name: &str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        for batch in &mut record.batches {
            batch.files.retain(|name, _| is_inside(name) && fs::symlink_metadata(folder.join(name)).is_ok());
        }
        record.batches.retain(|batch| !batch.is_overwritten(folder));
        record
    }

    pub fn checksum(&self, name: &str) -> Option<Checksum> {
        self.batches.iter().rev().find_map(|batch| batch.files.get(name)).copied()
    }

    pub fn forget(&mut self, name: &str) {
        self.batches.iter_mut().for_each(|batch| batch.files.retain(|own, _| own != name));
    }

    /// Forgets the attachments of scenarios that are gone, and returns those that no other needs.
    pub fn release_attachments(&mut self) -> BTreeMap<String, Checksum> {
        let mut released = BTreeMap::new();
        for batch in &mut self.batches {
            if !batch.files.keys().any(|name| name.ends_with(".toml") && !name.contains('/')) {
                let (attachments, others): (BTreeMap<_, _>, _) =
                    std::mem::take(&mut batch.files).into_iter().partition(|(name, _)| name.contains('/'));
                batch.files = others;
                released.extend(attachments);
            }
        }
        self.batches.retain(|batch| !batch.files.is_empty());
        released.retain(|name, _| self.checksum(name).is_none());
        released
    }
}
