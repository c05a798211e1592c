//! A contour whose top, bottom, left or right moves, and with it a height or a side bearing.
//!
//! Each must round to the whole number that it did. Unlike a limit on movement, that gives a second
//! run no fresh allowance.

use kurbo::{CubicBez, Rect, Vec2};

use crate::geometry::bounds;
use crate::outline::Lattice;

/// Left, down, right and up.
pub(crate) const SIDES: [Vec2; 4] =
    [Vec2::new(-1.0, 0.0), Vec2::new(0.0, -1.0), Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];

/// How far a contour reaches towards each of [`SIDES`], and how many segments reach that far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extents {
    pub levels: [f64; 4],
    reaching: [isize; 4],
}

impl Extents {
    /// From the bounding box of each segment.
    pub fn of(boxes: impl Iterator<Item = Rect>) -> Self {
        let mut extents = Self { levels: [f64::NEG_INFINITY; 4], reaching: [0; 4] };
        for (side, level) in boxes.flat_map(|extent| levels(extent).into_iter().enumerate()) {
            if level > extents.levels[side] {
                (extents.levels[side], extents.reaching[side]) = (level, 0);
            }
            extents.reaching[side] += isize::from(level == extents.levels[side]);
        }
        extents
    }

    /// Counts each new segment in place of its old one, and says whether that moves any extent.
    pub fn replace<'a>(
        &mut self,
        replaced: impl Iterator<Item = (&'a CubicBez, &'a CubicBez)>,
    ) -> bool {
        for (old, new) in replaced {
            let (old, new) = (levels(bounds(old)), levels(bounds(new)));
            for (side, level) in self.levels.into_iter().enumerate() {
                if new[side] > level {
                    return true;
                }
                self.reaching[side] +=
                    isize::from(new[side] == level) - isize::from(old[side] == level);
            }
        }
        self.reaching.contains(&0)
    }
}

pub(crate) fn levels(extent: Rect) -> [f64; 4] {
    // The nudge makes copies agree where an extreme lies on a half, but for noise.
    [-extent.x0, -extent.y0, extent.x1, extent.y1].map(|level| Lattice::WHOLE.snap(level + 1e-9))
}
