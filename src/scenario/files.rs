//! The files that a scenario names, each read once however many cases use it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::materials::{read_lining, read_rotor};
use crate::cycle::{BrakingColumns, ReadOptions, Recording, read_braked};
use crate::input::InputError;
use crate::material::{LiningMaterial, RotorMaterial};

#[derive(Debug, Default)]
pub(crate) struct Files {
    /// The scenario and those that it extends.
    pub scenarios: Vec<PathBuf>,
    traces: Shelf<(PathBuf, ReadOptions, BrakingColumns), Recording>,
    linings: Shelf<PathBuf, LiningMaterial>,
    rotors: Shelf<PathBuf, RotorMaterial>,
    /// The materials' files and those that they extend, and tables of cases.
    others: Mutex<Vec<PathBuf>>,
}

type Read<T> = Result<Arc<T>, InputError>;

#[derive(Debug)]
struct Shelf<K, T>(Mutex<Vec<(K, Read<T>)>>);

impl<K, T> Default for Shelf<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq + Clone, T> Shelf<K, T> {
    fn get(&self, key: K, read: impl FnOnce(&K) -> Result<T, InputError>) -> Read<T> {
        let mut shelf = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = shelf.iter().find(|(known, _)| *known == key) {
            return known.clone();
        }
        let content = read(&key).map(Arc::new);
        shelf.push((key, content.clone()));
        content
    }

    fn keys(&self) -> Vec<K> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter().map(|(key, _)| key.clone()).collect()
    }
}

impl Files {
    pub fn new(scenarios: Vec<PathBuf>) -> Self {
        Self { scenarios, ..Self::default() }
    }

    pub fn recording(&self, path: PathBuf, options: ReadOptions, braking: BrakingColumns) -> Read<Recording> {
        self.traces.get((path, options, braking), |(path, options, braking)| {
            read_braked(path, options, braking).map(|reading| reading.recording)
        })
    }

    pub fn lining(&self, path: PathBuf) -> Read<LiningMaterial> {
        self.linings.get(path, |path| self.material(path, read_lining))
    }

    pub fn rotor(&self, path: PathBuf) -> Read<RotorMaterial> {
        self.rotors.get(path, |path| self.material(path, read_rotor))
    }

    fn material<T>(&self, path: &Path, read: fn(&Path, &mut Vec<PathBuf>) -> T) -> T {
        let mut chain = Vec::new();
        let material = read(path, &mut chain);
        self.note(chain);
        material
    }

    /// Counts files that were read elsewhere among the inputs.
    pub fn note(&self, paths: Vec<PathBuf>) {
        let mut others = self.others.lock().unwrap_or_else(PoisonError::into_inner);
        for path in paths {
            if !others.contains(&path) {
                others.push(path);
            }
        }
    }

    /// Every file read so far.
    pub fn paths(&self) -> Vec<PathBuf> {
        let others = self.others.lock().unwrap_or_else(PoisonError::into_inner).clone();
        self.scenarios
            .iter()
            .cloned()
            .chain(others)
            .chain(self.traces.keys().into_iter().map(|(path, ..)| path))
            .collect()
    }
}
