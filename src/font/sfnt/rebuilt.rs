//! Changed glyphs and new tables, as the writers of each table hand them on.

use kurbo::Rect;

use crate::outline::Contour;

/// A glyph's bounding box before and after. `None` if it is empty, or cannot be read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extents {
    pub old: Option<Rect>,
    pub new: Option<Rect>,
}

/// A changed glyph.
pub(in crate::font) enum ChangedGlyph {
    /// Ready for the table that it came from.
    Encoded(Encoded),
    /// Bound for another kind of outline.
    Converted(Vec<Contour>),
    /// The same, with the contours of its components in it.
    Assembled(Vec<Contour>),
}

/// A new table: its tag, and its bytes.
pub(super) type Table = (&'static [u8; 4], Vec<u8>);

/// A changed glyph, in its table's own encoding.
pub(in crate::font) struct Encoded {
    pub(super) bytes: Vec<u8>,
    /// Its data for `gvar`, if it has any.
    pub(super) variations: Vec<u8>,
    pub(super) extents: Extents,
}

/// The changed glyphs of one set, by number.
pub(super) type Replacements = foldhash::HashMap<usize, Encoded>;

/// New outline tables, and what other tables must know of them.
#[derive(Default)]
pub(super) struct Rebuilt {
    pub(super) tables: Vec<Table>,
    pub(super) extents: Vec<Extents>,
    pub(super) has_long_offsets: Option<bool>,
    /// Every glyph's advance, if any is to differ from what `hmtx` has.
    pub(super) advances: Option<Vec<u16>>,
}
