//! Clears what an interrupted command left.

use std::fs::{self, DirEntry};
use std::path::Path;
use std::time::Duration;

use super::OWN;
use super::lock::Lock;
use super::recognise::{begins_as_result, summary_of};

pub(super) const PREFIX: &str = "unfinished-";
/// Without locks, only its age shows that nobody is writing to a folder.
const ABANDONED: Duration = Duration::from_secs(24 * 3600);

/// What cannot be removed only takes space.
pub(super) fn clear(folder: &Path, lock: &Lock) {
    let is_old = |entry: &DirEntry| {
        entry.metadata().and_then(|it| it.modified()).is_ok_and(|time| time.elapsed().is_ok_and(|age| age > ABANDONED))
    };
    let own = entries(&folder.join(OWN)).filter(|entry| name(entry).starts_with(PREFIX));
    for entry in own.chain(entries(folder).filter(is_of_earlier_version)) {
        if lock.holds || is_old(&entry) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Those wrote beside the results, in a folder with six random characters in its name.
/// One that has a summary may be whole results that were kept aside, and stays.
fn is_of_earlier_version(entry: &DirEntry) -> bool {
    let own = name(entry);
    let random = own.strip_prefix(PREFIX).or(own.strip_prefix("sweep-unfinished-files-")).unwrap_or_default();
    let is_part = |file: DirEntry| {
        let (name, is_empty) = (name(&file), file.metadata().is_ok_and(|it| it.is_file() && it.len() == 0));
        summary_of(&name).is_some() && (is_empty || !name.ends_with(".json") && begins_as_result(&file.path(), &name))
    };
    random.len() == 6
        && random.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && entry.file_type().is_ok_and(|kind| kind.is_dir())
        && entries(&entry.path()).next().is_some()
        && entries(&entry.path()).all(is_part)
}

pub(super) fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

pub(super) fn name(entry: &DirEntry) -> String {
    entry.file_name().to_string_lossy().into_owned()
}
