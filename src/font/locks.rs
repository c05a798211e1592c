//! How runs whose fonts overlap keep out of each other's way.
//!
//! Only folders are locked, which leaves nothing behind after a kill. A font is read and written
//! under a lock on the folder that holds it, so that lock still stands when the font is replaced.
//! Where a system cannot lock a folder, a run goes on without.

use std::collections::BTreeSet;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::paths::{self, parent_of};
use super::{Format, hidden};

// Another program may hold a folder for good, as `flock . make` does, so every wait has an end.
const WAIT_TO_READ: Duration = Duration::from_secs(2);
const WAIT_TO_WRITE: Duration = Duration::from_secs(10);
/// For a run that is known to be at work on the same font.
const WAIT_FOR_TURN: Duration = Duration::from_secs(60);
/// Each lock is an open file, and macOS allows a process 256.
const MOST_LOCKS: usize = 100;

type TryLock = fn(&File) -> Result<(), TryLockError>;

/// Held until it is dropped.
#[derive(Default)]
pub(crate) struct Lock {
    folders: Vec<File>,
    /// Whether the wait ran out, so that someone else has it.
    pub(super) is_held_elsewhere: bool,
}

impl Lock {
    pub(super) fn for_reading(paths: &[PathBuf]) -> Self {
        Self::on_holders(paths, File::try_lock_shared, WAIT_TO_READ)
    }

    pub(super) fn for_writing(paths: &[PathBuf]) -> Self {
        Self::on_holders(paths, File::try_lock, WAIT_TO_WRITE)
    }

    /// For a run that reads fonts, changes them and saves them, so that the next such run starts
    /// from its result. It is on each font's own folder, and so stops no reader and no other font.
    pub(super) fn for_turn(homes: &[PathBuf]) -> Self {
        let is_folder_font = |home: &PathBuf| Format::of_folder(home).is_some();
        let folders = homes.iter().map(|home| paths::real(home)).filter(is_folder_font);
        Self::wait(&folders.collect(), File::try_lock, WAIT_FOR_TURN)
    }

    fn on_holders(paths: &[PathBuf], try_lock: TryLock, limit: Duration) -> Self {
        let fonts = Vec::from_iter(paths.iter().map(|path| font_around(&paths::real(path))));
        let holders = fonts.iter().map(|font| parent_of(font).to_owned()).collect();
        let lock = Self::wait(&holders, try_lock, limit);
        let is_being_saved = || fonts.iter().any(|font| !hidden::leftovers(font).is_empty());
        if lock.is_held_elsewhere && is_being_saved() {
            return Self::wait(&holders, try_lock, WAIT_FOR_TURN);
        }
        lock
    }

    fn wait(folders: &BTreeSet<PathBuf>, try_lock: TryLock, limit: Duration) -> Self {
        let start = Instant::now();
        while start.elapsed() < limit {
            if let Some(lock) = Self::all_or_none(folders, try_lock) {
                return lock;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Self { folders: Vec::new(), is_held_elsewhere: true }
    }

    /// Holding some while waiting for the rest could leave two runs waiting for each other.
    fn all_or_none(folders: &BTreeSet<PathBuf>, try_lock: TryLock) -> Option<Self> {
        let mut lock = Self::default();
        let folders = folders.iter().filter(|folder| folder.is_dir()).take(MOST_LOCKS);
        for folder in folders.flat_map(File::open) {
            match try_lock(&folder) {
                Ok(()) => lock.folders.push(folder),
                Err(TryLockError::WouldBlock) => return None,
                Err(TryLockError::Error(_)) => {}
            }
        }
        Some(lock)
    }
}

impl Drop for Lock {
    /// Closing would not be enough, if the program has forked meanwhile.
    fn drop(&mut self) {
        self.folders.iter().for_each(|folder| drop(folder.unlock()));
    }
}

/// The UFO or Glyphs package that `path` is a file of, or else `path` itself.
fn font_around(path: &Path) -> PathBuf {
    let mut folders = path.ancestors().skip(1).take(2);
    folders.find(|folder| Format::of_folder(folder).is_some()).unwrap_or(path).to_owned()
}
