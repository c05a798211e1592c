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

/// For each side of a contour's box that has moved farther than `allowed`, the curve that lies or lay
/// farthest out there. The two states may have different points.
pub(super) fn moved_sides(
    states: [&[CubicBez]; 2],
    allowed: f64,
) -> impl Iterator<Item = &CubicBez> {
    let [old, new] = states.map(|curves| {
        let mut farthest = [(f64::NEG_INFINITY, None); 4];
        for curve in curves {
            for (farthest, reach) in farthest.iter_mut().zip(reaches(bounds(curve))) {
                *farthest = if reach >= farthest.0 { (reach, Some(curve)) } else { *farthest };
            }
        }
        farthest
    });
    let sides = old.into_iter().zip(new);
    let moved = sides.filter(move |(was, now)| (was.0 - now.0).abs() > allowed + 1e-6);
    moved.filter_map(|(was, now)| if was.0 > now.0 { was.1 } else { now.1 })
}

fn reaches(extent: Rect) -> [f64; 4] {
    [-extent.x0, -extent.y0, extent.x1, extent.y1]
}

pub(crate) fn levels(extent: Rect) -> [f64; 4] {
    // The nudge makes copies agree where an extreme lies on a half, but for noise.
    reaches(extent).map(|level| Lattice::WHOLE.snap(level + 1e-9))
}
