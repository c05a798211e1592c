//! A glyph of a text source, with the files that hold its layers.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::error::Error;
use crate::font::text::Text;
use crate::outline::Drawing;

/// One text file.
pub(in crate::font) struct SourceFile {
    pub bundle: usize,
    /// Its path inside the bundle.
    pub name: PathBuf,
    pub text: Text,
}

/// For each contour and point, the bytes that spell its x and its y.
pub(in crate::font) type Spans = Vec<Vec<[Range<usize>; 2]>>;

/// A glyph in one master.
pub(in crate::font) struct Layer {
    pub drawing: Drawing,
    pub file: Arc<SourceFile>,
    /// Where it begins in a file that holds other layers too.
    pub start: usize,
    pub spans: Spans,
    /// Whether it holds hints that go stale when the outline changes.
    pub has_hints: bool,
    /// Whether it has a path of a kind that cannot be read, for which an empty contour stands.
    pub has_unread_path: bool,
}

pub(in crate::font) struct SourceGlyph {
    pub name: String,
    pub codepoints: Vec<u32>,
    /// One malformed master keeps the glyph from being touched in any.
    pub layers: Result<Vec<Layer>, Error>,
    /// The layers that are meant to interpolate.
    pub pairs: Vec<(usize, usize)>,
    /// Those that some compilers interpolate too.
    pub possible_pairs: Vec<(usize, usize)>,
}
