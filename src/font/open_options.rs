//! Which part of a file to read.

use std::path::PathBuf;

use super::Format;
use crate::error::Fault;

/// Which part of a file to read. Start from [`Default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct OpenOptions {
    /// A UFO's layer, if not the default one.
    pub layer: Option<String>,
    /// One font of a collection, if not all.
    pub font_number: Option<u32>,
    /// Where to measure a variable binary, by axis tag and in the user's units.
    pub location: Vec<(String, f64)>,
    /// Further designspaces that share UFOs with the one being opened, so that all are one family.
    pub relatives: Vec<PathBuf>,
}

impl OpenOptions {
    pub(super) fn check(&self, format: Format) -> Result<Format, Fault> {
        if self.layer.is_some() && !format.is_ufo() {
            return Err(Fault::refused("a layer can only be chosen in a UFO on its own"));
        }
        Ok(format)
    }
}
