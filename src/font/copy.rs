//! Where a copy of a font goes, and where it must not.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Format, paths, store};
use crate::error::{Error, Fault, Remedy};

#[derive(Clone, Debug)]
pub(crate) struct CopyTarget {
    pub path: PathBuf,
    /// Whether an existing font there may be replaced.
    pub force: bool,
    /// The folder that mirrors several fonts, if this is one of them. Each keeps its format.
    pub within: Option<PathBuf>,
    /// The real paths of the run's other fonts, which no output may touch.
    pub inputs: Arc<[PathBuf]>,
}

impl CopyTarget {
    /// Where the user said to write one font. A link there is followed.
    pub fn named(path: PathBuf, force: bool) -> Self {
        Self { path: store::behind_link(path), force, within: None, inputs: Arc::default() }
    }

    /// The folder that every copy must lie in.
    pub(super) fn folder(&self, is_family: bool) -> &Path {
        match &self.within {
            Some(folder) => folder,
            None if is_family && Format::of_suffix(&self.path).is_none() => &self.path,
            None => paths::parent_of(&self.path),
        }
    }

    pub(super) fn check(
        &self,
        copy: &Path,
        originals: &[PathBuf],
        is_family: bool,
    ) -> Result<(), Error> {
        let real = paths::real(copy);
        if originals
            .iter()
            .chain(&*self.inputs)
            .any(|input| real.starts_with(input) || input.starts_with(&real))
        {
            let fault = Fault::refused("it is an input, or overlaps one");
            return Err(fault.with_remedy(Remedy::SaveInPlace).at(copy));
        }
        if !paths::real(paths::parent_of(copy)).starts_with(paths::real(self.folder(is_family))) {
            return Err(Fault::refused("a link there leads outside the output folder").at(copy));
        }
        store::check_replaceable(copy, self.force)
    }
}
