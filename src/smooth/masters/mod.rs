//! All that comes of a glyph's having several masters.

pub(super) mod coupling;
pub(super) mod deltas;
pub(super) mod families;
pub(super) mod stored;
