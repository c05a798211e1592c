//! The hidden names that files are staged under, and the lock that keeps two runs from sharing them.

use std::fs::{File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::paths::parent_of;

/// The same name on every run, so that the next run clears away what a killed one left.
pub(super) fn hidden(path: &Path, role: &str) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    path.file_name().hash(&mut hasher);
    parent_of(path).join(format!(".glyphfair-{:016x}.{role}", hasher.finish()))
}

/// Two runs at once would share their hidden names, so each locks the folder. Not every system can,
/// and another program may hold it for good; then the run goes on without.
pub(super) fn wait_for_turn(folder: &Path) -> Option<File> {
    let (folder, start) = (File::open(folder).ok()?, Instant::now());
    while matches!(folder.try_lock(), Err(TryLockError::WouldBlock))
        && start.elapsed().as_secs() < 10
    {
        std::thread::sleep(Duration::from_millis(10));
    }
    Some(folder)
}
