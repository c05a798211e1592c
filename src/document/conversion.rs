//! How a document's glyphs are converted as they are read.

use crate::font::OutputFormat;
use crate::outline::Grid;

pub(super) struct Conversion {
    pub format: OutputFormat,
    /// For raising the `selected` glyphs.
    pub grid: Grid,
    pub selected: Vec<usize>,
    /// The glyphs that are put together from others as the font is written.
    pub assembled: Vec<usize>,
}
