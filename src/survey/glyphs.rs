//! A font, as the survey reads it.

use crate::outline::Glyph;

/// A document's glyphs, or those of a build.
pub trait Glyphs {
    /// The numbers of those that have components.
    fn composites(&self) -> Vec<usize>;

    /// With its components. A malformed glyph has no bearing on the others.
    fn read(&self, index: usize) -> Option<Glyph>;

    /// The number of the glyph `name`.
    fn index_of(&self, name: &str) -> Option<usize>;
}
