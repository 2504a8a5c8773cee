//! Finds the shards of a sweep, and checks that they make up exactly one.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use super::folder::{JOURNAL, SHARD_PREFIX, State, Store, StoreError};
use crate::input::InputError;
use crate::study::sweep::Shard;

/// More problems than this are only counted.
const MOST_NAMED: usize = 20;

/// Each of `folders` is a shard or holds some. The shards come back in order, and there is at least one.
pub(crate) fn find_shards(folders: &[PathBuf]) -> Result<Vec<Store>, StoreError> {
    let (mut stores, mut problems) = (Vec::new(), Vec::new());
    for path in shard_paths(folders)? {
        match State::read(&path) {
            Ok(state) if state.shard.is_some() => stores.push(Store { path, state }),
            Ok(_) => problems.push(format!("foreign: {} is an unfinished sweep, not a shard", path.display())),
            Err(cause) => problems.push(format!("unreadable: the cases in {}: {cause}", path.display())),
        }
    }
    // The sweep that most shards belong to is taken as the one meant.
    let kinds: Vec<_> = stores.iter().map(|store| (shard(store).of, store.state.fingerprint.checksum())).collect();
    let mut votes = BTreeMap::new();
    kinds.iter().for_each(|kind| *votes.entry(kind).or_insert(0) += 1);
    let meant = (0..stores.len()).rev().max_by_key(|i| votes[&kinds[*i]]).map(|i| stores[i].clone());

    let mut found = BTreeMap::<u32, Store>::new();
    if let Some(meant) = meant {
        let of = shard(&meant).of;
        for store in stores {
            let (own, path) = (shard(&store), store.path.display());
            let cut = (own.of != of).then(|| format!("it is one of {} shards, not of {of}", own.of));
            if let Some(change) = cut.or_else(|| meant.state.fingerprint.change_to(&store.state.fingerprint)) {
                problems.push(format!("foreign: {path} does not go with {}: {change}", meant.path.display()));
            } else if let Some(first) = found.get(&own.index) {
                problems.push(format!("duplicate: shard {own} is both {} and {path}", first.path.display()));
            } else {
                match store.replay(|_| Ok(())) {
                    Ok(0) => {}
                    Ok(left) => problems.push(format!("unfinished: shard {own} in {path} lacks {left} of its cases")),
                    Err(StoreError::Output(_)) => {
                        problems.push(format!("unfinished: shard {own} in {path} is running"))
                    }
                    Err(StoreError::Input(error)) => problems.push(format!("unreadable: {}", error.cause())),
                }
                found.insert(own.index, store);
            }
        }
        let missing = (1..=of).filter(|index| !found.contains_key(index));
        problems.extend(missing.map(|index| format!("missing: shard {}", Shard { index, of })));
    }
    if problems.is_empty() {
        return Ok(found.into_values().collect());
    }
    if problems.len() > MOST_NAMED {
        let more = problems.split_off(MOST_NAMED).len();
        problems.push(format!("and {more} more"));
    }
    let fix = "run each missing or unfinished shard with --shard, and move duplicate or foreign ones away";
    Err(InputError::new(format!("the shards do not make up one sweep\n  {}", problems.join("\n  "))).fix(fix).into())
}

fn shard(store: &Store) -> Shard {
    store.state.shard.unwrap_or(Shard { index: 1, of: 1 })
}

fn shard_paths(folders: &[PathBuf]) -> Result<Vec<PathBuf>, InputError> {
    let mut paths = Vec::new();
    for folder in folders {
        let refuse = |cause: String| InputError::new(cause).fix("name the folder that `sweep --shard` wrote to");
        if folder.join(JOURNAL).exists() {
            paths.push(folder.clone());
            continue;
        }
        let entries =
            fs::read_dir(folder).map_err(|error| refuse(format!("cannot read {}: {error}", folder.display())))?;
        let named = entries.flatten().filter(|entry| entry.file_name().to_string_lossy().starts_with(SHARD_PREFIX));
        let mut shards: Vec<_> = named.map(|entry| entry.path()).filter(|path| path.is_dir()).collect();
        if shards.is_empty() {
            return Err(refuse(format!("{} holds no shards", folder.display())));
        }
        shards.sort();
        paths.append(&mut shards);
    }
    Ok(paths)
}
