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

    /// Puts the moved points back where `old` has them.
    pub fn undo(&self, points: &mut [ContourPoint], old: &[ContourPoint]) {
        for &(index, _) in &self.0 {
            points[index].at = old[index].at;
        }
    }
}
