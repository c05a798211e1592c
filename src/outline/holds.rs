//! The points of a glyph that are held for a while, for the sake of other glyphs.

use std::collections::BTreeSet;

use super::PointId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hold {
    /// It may move, and is not removed.
    Kept,
    /// It neither moves nor is removed.
    Fixed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Holds(pub BTreeSet<(PointId, Hold)>);
