//! The movement that a point is given, by a glyph that has a copy of its piece.

use kurbo::{Point, Vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Given {
    pub place: PointId,
    /// Where it was when the font was looked at.
    pub from: Point,
    pub by: Vec2,
    /// The points that move as one have the same.
    pub set: u32,
    /// The number of the other glyph.
    pub giver: u32,
}

/// One stored point of a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PointId {
    pub drawing: u32,
    pub contour: u32,
    pub point: u32,
}

impl PointId {
    /// Its drawing, its contour, and its number in that.
    pub fn numbers(self) -> [usize; 3] {
        [self.drawing, self.contour, self.point].map(|number| number as usize)
    }
}
