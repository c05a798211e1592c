//! A working drawing in each contour's own orientation, in which twins look alike.

use super::{Join, NodeId, Orientation, Segment, WorkingDrawing};

impl WorkingDrawing<'_> {
    pub fn orientation(&self, segment: usize) -> Orientation {
        self.orientations[self.outline.contour_of(segment)]
    }

    /// The place of `node` in its contour's own order, which twins agree on.
    pub fn rank(&self, node: NodeId) -> usize {
        let count = self.outline.chains[node.contour].ordinals;
        self.orientations[node.contour].join_rank(node.ordinal, count)
    }

    /// `segment`, drawn in its contour's own direction.
    pub fn oriented(&self, segment: usize) -> Segment {
        let stored = self.outline.segments[segment];
        if self.orientation(segment).is_reversed { stored.reversed() } else { stored }
    }

    /// The segments at `join`, and the join itself, in its contour's own direction.
    pub fn oriented_join(&self, join: usize) -> ([Segment; 2], Join) {
        let ([before, after], measured) = (self.outline.sides(join), self.now.joins[join]);
        match self.orientation(join).is_reversed {
            true => ([after.reversed(), before.reversed()], measured.reversed()),
            false => ([*before, *after], measured),
        }
    }

    /// The segment that leaves `join` in its contour's own direction.
    pub fn leaving(&self, join: usize) -> usize {
        if self.orientation(join).is_reversed {
            self.outline.before(join).unwrap_or(join)
        } else {
            join
        }
    }

    /// The joins of `contour` in its own orientation, from one that is not `is_inner` if it has one.
    pub fn oriented_joins(&self, contour: usize, is_inner: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut joins = Vec::from_iter(self.outline.joins_of(contour));
        if self.orientations[contour].is_reversed {
            joins.reverse();
        }
        let order =
            |&index: &usize| (is_inner(joins[index]), self.rank(self.node_at(joins[index])));
        let start =
            (0..joins.len()).min_by_key(order).filter(|_| self.outline.chains[contour].closed);
        joins.rotate_left(start.unwrap_or(0));
        joins
    }
}
