//! Finding the `glyphfair.toml` that applies to a path.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::font::paths;

pub(super) const FILE_NAME: &str = crate::font::SETTINGS_FILE;

/// macOS and Windows open the file in any letter case, so a project's CI must find it so too.
#[derive(Default)]
pub(super) struct ConfigSearch {
    /// For each folder, its file in another case. A batch would otherwise list it for every font.
    in_other_case: BTreeMap<PathBuf, Option<PathBuf>>,
}

impl ConfigSearch {
    /// The nearest configuration, from `path` upward.
    pub fn nearest(&mut self, path: &Path) -> Option<PathBuf> {
        paths::absolute(path).ancestors().find_map(|folder| self.in_folder(folder))
    }

    pub fn in_folder(&mut self, folder: &Path) -> Option<PathBuf> {
        let usual = folder.join(FILE_NAME);
        if usual.is_file() {
            return Some(usual);
        }
        let list = || {
            let entries = folder.read_dir().ok()?.flatten();
            let alike = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(FILE_NAME));
            alike.map(|entry| entry.path()).min()
        };
        let other = self.in_other_case.entry(folder.to_owned()).or_insert_with(list);
        other.clone().filter(|file| file.is_file())
    }
}

/// [`ConfigSearch::nearest`], for a single path.
pub(super) fn nearest(path: &Path) -> Option<PathBuf> {
    ConfigSearch::default().nearest(path)
}
