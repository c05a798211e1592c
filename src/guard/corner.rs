//! A corner that moves.

use kurbo::{Point, Vec2};

use crate::outline::{ContourPoint, Join};

/// Whether the node of `old` had to stay, and `moved`. A faulty smooth node stays like a corner.
pub(crate) fn is_moved(old: &Join, moved: Vec2) -> bool {
    !old.kind.is_smooth() && moved != Vec2::ZERO
}

/// Where a drawing has nodes that it does not mark smooth. A smooth node that one of them sits on
/// must stay too, or the contours would part there.
#[derive(Default)]
pub(crate) struct Corners(Vec<[u64; 2]>);

impl Corners {
    pub fn of(points: &[ContourPoint]) -> Self {
        let corners = points.iter().filter(|point| point.is_node() && !point.smooth);
        let mut keys: Vec<_> = corners.map(|point| key(point.at)).collect();
        keys.sort_unstable();
        Self(keys)
    }

    pub fn contains(&self, at: Point) -> bool {
        self.0.binary_search(&key(at)).is_ok()
    }
}

/// Adding zero makes −0 into 0.
fn key(at: Point) -> [u64; 2] {
    [(at.x + 0.0).to_bits(), (at.y + 0.0).to_bits()]
}
