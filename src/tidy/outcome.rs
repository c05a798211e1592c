//! What tidying did to a glyph, and what it left.

use crate::check::Finding;
use crate::reshape::Hindrance;
use crate::smooth::Outcome;

/// A finding that is there after tidying.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftFinding {
    /// As it is found in the tidied glyph.
    pub finding: Finding,
    /// Why it was left.
    pub hindrance: Hindrance,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tidied {
    /// Its figures of "before" are the input's. `has_moved` is set by any change, even of a mark.
    pub outcome: Outcome,
    /// What the chosen rules found in the input.
    pub found: Vec<Finding>,
    pub left: Vec<LeftFinding>,
    /// Whether any quadratics became cubics.
    pub is_raised: bool,
    /// Over all masters, before and after.
    pub nodes: [usize; 2],
}
