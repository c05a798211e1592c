//! A font as the studio is given it.

use std::path::PathBuf;

use crate::{CheckOptions, Document, Error, SmoothOptions};

/// Reads the font and its settings, at the start and for every reload.
pub(super) type Opener = Box<dyn FnMut() -> Result<Opened, Error> + Send + Sync>;

/// A font with its project's settings.
pub(crate) struct Opened {
    pub document: Document,
    /// The glyphs to review.
    pub selected: Vec<usize>,
    pub check: CheckOptions,
    pub smooth: SmoothOptions,
    /// The configuration, which need not exist yet.
    pub config: PathBuf,
}
