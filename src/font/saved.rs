//! What earlier saves have put in a font's own files.
//!
//! Every save patches the font as it was opened. So a later save must know what the files hold now,
//! and must restore those whose changes have been undone.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::store::{Content, Output};

/// For each file that differs, its bytes as opened and as saved.
#[derive(Default)]
pub(crate) struct Saved(BTreeMap<PathBuf, [Vec<u8>; 2]>);

impl Saved {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What the files will hold once `outputs`, which revise the font as it was opened, are written.
    pub(super) fn after(outputs: Vec<Output>) -> Self {
        let revision = |Output { path, content }| match content {
            Content::Revision { old, new } => Some((path, [old.into_owned(), new.into_owned()])),
            _ => None,
        };
        Self(outputs.into_iter().filter_map(revision).collect())
    }

    /// What to write to get from these files to `next`.
    pub(super) fn way_to<'a>(&'a self, next: &'a Self) -> Vec<Output<'a>> {
        let revised = next.0.iter().map(|(path, [opened, new])| {
            (path, self.0.get(path).map_or(opened, |versions| &versions[1]), new)
        });
        let undone = self.0.iter().filter(|(path, _)| !next.0.contains_key(*path));
        let restored = undone.map(|(path, [opened, saved])| (path, saved, opened));
        let output = |(path, old, new): (&PathBuf, &'a Vec<u8>, &'a Vec<u8>)| Output {
            path: path.clone(),
            content: Content::Revision { old: old.into(), new: new.into() },
        };
        revised.chain(restored).filter(|(_, old, new)| old != new).map(output).collect()
    }
}
