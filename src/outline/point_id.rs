//! One stored point of a glyph.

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
