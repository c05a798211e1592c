//! A font as the studio is given it.

use std::path::PathBuf;

use super::exemptions::Entry;
use crate::{CheckOptions, Document, Error, SmoothOptions, TidyOptions};

/// Reads the font and its settings, at the start and for every reload.
pub(super) type Opener = Box<dyn FnMut() -> Result<Opened, Error> + Send + Sync>;

/// A font with its project's settings.
pub(crate) struct Opened {
    pub document: Document,
    /// The glyphs to review, with those that `kept` names.
    pub selected: Vec<usize>,
    /// The `[[rough]]` entries that name one of its glyphs.
    pub kept: Vec<Entry>,
    pub check: CheckOptions,
    pub smooth: SmoothOptions,
    pub tidy: TidyOptions,
    /// The configuration, which need not exist yet.
    pub config: PathBuf,
    /// That of the output, if there is one.
    pub copy_config: Option<PathBuf>,
}
