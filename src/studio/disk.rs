//! What the studio knows of the font's files, so that it can tell when they change.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::merge::Work;
use super::opened::{Opened, Opener};
use crate::font::{CopyTarget, Target};

pub(super) struct Disk {
    pub opener: Opener,
    pub target: Target,
    /// The stamp of the font and its configuration when they were last read or saved.
    pub known: u64,
    /// Their stamp when they were last polled.
    pub seen: u64,
    /// The stamp of the output when it was last saved.
    pub output: Option<u64>,
    /// By name, each glyph that another program has changed too.
    pub conflicts: BTreeMap<String, Work>,
    /// Why the files cannot be read as they now are.
    pub trouble: Option<String>,
    pub reloads: u64,
    /// Whether a reload has taken steps out of Undo or Redo, since the user last made one.
    pub has_lost_steps: bool,
}

/// Differs when any of `paths`, or anything in them, has been written.
pub(super) fn stamp(paths: impl IntoIterator<Item = PathBuf>) -> u64 {
    fn of(path: &Path, depth: usize) -> u64 {
        let Ok(file) = path.metadata() else { return 0 };
        let mut hasher = DefaultHasher::new();
        if file.is_dir() {
            let inside = path.read_dir().into_iter().flatten().flatten().filter(|entry| {
                depth < 2 && !entry.file_name().as_encoded_bytes().starts_with(b".")
            });
            return inside.map(|entry| of(&entry.path(), depth + 1)).fold(0, u64::wrapping_add);
        }
        (path, file.len(), file.modified().unwrap_or(SystemTime::UNIX_EPOCH)).hash(&mut hasher);
        hasher.finish()
    }
    paths.into_iter().map(|path| of(&path, 0)).fold(0, u64::wrapping_add)
}

pub(super) fn stamp_of(opened: &Opened) -> u64 {
    stamp(opened.document.files().into_iter().chain([opened.config.clone()]))
}

impl Disk {
    pub fn new(opener: Opener, target: Target, opened: &Opened) -> Self {
        let known = stamp_of(opened);
        Self {
            opener,
            target,
            known,
            seen: known,
            output: None,
            conflicts: BTreeMap::new(),
            trouble: None,
            reloads: 0,
            has_lost_steps: false,
        }
    }

    /// The target, for work before a save. Whether it may be replaced is for Save to find out.
    pub fn forced_target(&self) -> Target {
        match &self.target {
            Target::Copy(copy) => Target::Copy(CopyTarget { force: true, ..copy.clone() }),
            other => other.clone(),
        }
    }
}
