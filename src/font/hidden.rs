//! The hidden names of what a run keeps beside its targets while it writes.

use std::ffi::OsStr;
use std::fs::{self, DirEntry};
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::paths::parent_of;

const PREFIX: &str = ".glyphfair-";

/// What tells the hidden files of one save from those of another, so that no two share a file even
/// where nothing can be locked. A journal of version 1 has the empty tag.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Tag(String);

impl Tag {
    pub fn unique() -> Self {
        let number = RandomState::new().hash_one((std::process::id(), SystemTime::now()));
        Self(format!("{number:016x}"))
    }

    pub fn parse(text: &str) -> Option<Self> {
        is_hash(text).then(|| Self(text.to_owned()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Where what is to become `path` is written first.
    pub fn staged(&self, path: &Path) -> PathBuf {
        self.beside(path, "new")
    }

    /// Where the old `path` is kept until its whole batch is written.
    pub fn aside(&self, path: &Path) -> PathBuf {
        self.beside(path, "old")
    }

    fn beside(&self, path: &Path, suffix: &str) -> PathBuf {
        let dot = if self.0.is_empty() { "" } else { "." };
        parent_of(path).join(format!("{}{}{dot}{suffix}", stem(path), self.0))
    }
}

fn is_hash(text: &str) -> bool {
    text.len() == 16 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// How every hidden name for `path` starts. A hash, since its own name may be as long as any can be.
fn stem(path: &Path) -> String {
    let mut hasher = DefaultHasher::new();
    path.file_name().hash(&mut hasher);
    format!("{PREFIX}{:016x}.", hasher.finish())
}

/// The journal of a folder whose files are being revised.
pub(super) fn journal_inside(home: &Path) -> PathBuf {
    home.join(format!("{PREFIX}journal"))
}

/// The journal of a file, or of a folder that is being replaced whole.
pub(super) fn journal_beside(home: &Path) -> PathBuf {
    Tag::default().beside(home, "journal")
}

/// Whether `name` is one of these, and so no part of a font.
pub(super) fn is_hidden(name: &OsStr) -> bool {
    let rest = name.to_str().and_then(|name| name.strip_prefix(PREFIX));
    rest.is_some_and(|rest| {
        rest == "journal" || rest.split_once('.').is_some_and(|(hash, _)| is_hash(hash))
    })
}

/// All that any run has staged or set aside for `home`: beside it, in it, and in its layers.
pub(super) fn leftovers(home: &Path) -> Vec<PathBuf> {
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let is_leftover = |entry: &DirEntry| {
        let name = entry.file_name();
        is_hidden(&name) && !name.as_encoded_bytes().ends_with(b"journal")
    };
    let stems = [stem(home), stem(&journal_beside(home))];
    let is_for_home = |entry: &DirEntry| {
        stems.iter().any(|stem| entry.file_name().as_encoded_bytes().starts_with(stem.as_bytes()))
    };
    let layers = entries(home).filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let inside = entries(home).chain(layers.flat_map(|layer| entries(&layer.path())));
    let beside = entries(parent_of(home)).filter(is_for_home);
    beside.chain(inside).filter(is_leftover).map(|entry| entry.path()).collect()
}

/// Removes a hidden file or folder. One that stays harms no font, and the next run tries again.
pub(super) fn remove(path: &Path) {
    if fs::remove_file(path).is_err_and(|error| error.kind() != std::io::ErrorKind::NotFound) {
        drop(fs::remove_dir_all(path));
    }
}
