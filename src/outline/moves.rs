//! A change to a contour.

use kurbo::Point;
use smallvec::SmallVec;

use super::ContourPoint;

/// Stored points, each with its new place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moves(pub SmallVec<[(usize, Point); 3]>);

impl Moves {
    pub fn apply(&self, points: &mut [ContourPoint]) {
        for &(index, at) in &self.0 {
            points[index].at = at;
        }
    }

    pub fn contains(&self, point: usize) -> bool {
        self.0.iter().any(|&(moved, _)| moved == point)
    }
}
