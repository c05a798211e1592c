//! The join being edited.

use super::no_solution::{Impasse, NoSolution};
use crate::geometry::shift;
use crate::outline::{Chain, ContourPoint, Join, Lattice};
use crate::words;

/// What points on the grid must hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rigour {
    /// All that was asked for.
    Exact,
    /// Smooth joins stay smooth, and continuous ones continuous.
    Continuous,
    /// The same, but a smooth join may turn as far as still looks smooth.
    Smooth,
}

/// The join being edited, as it is.
#[derive(Clone, Copy)]
pub(super) struct EditedJoin<'a> {
    pub chain: &'a Chain,
    pub points: &'a [ContourPoint],
    /// Of several solutions, the one nearest to these points is taken.
    pub guide: &'a [ContourPoint],
    pub rigour: Rigour,
    /// Whether a result with a crushed handle counts as none.
    pub spares_handles: bool,
    pub join: usize,
    pub marked: bool,
    pub em: f64,
    pub lattice: Lattice,
}

impl EditedJoin<'_> {
    /// The segment before the node (side 0), or after it.
    pub fn segment(&self, side: usize) -> usize {
        if side == 0 { self.chain.before(self.join) } else { self.join }
    }

    /// The node at that segment's far end. An open contour's last node counts as join 0.
    pub fn neighbour(&self, side: usize) -> usize {
        if side == 0 { self.segment(0) } else { (self.join + 1) % self.chain.len() }
    }

    pub fn measure(&self, join: usize, points: &[ContourPoint]) -> Join {
        Join::measure(self.chain, join, points, self.marked, self.em)
    }

    pub fn shift_to(&self, points: &[ContourPoint]) -> f64 {
        let curves = |points| self.chain.curves(points).collect::<Vec<_>>();
        shift(&curves(self.points), &curves(points))
    }

    /// A failure of the segment on one `side`. `cause` starts with its verb.
    pub fn failure(&self, side: usize, impasse: Impasse, cause: &str) -> NoSolution {
        let curve = self.chain.segments[self.segment(side)].curve(self.points);
        let [from, to] = [curve.p0, curve.p3].map(words::coordinates);
        let which = if side == 0 { format!("from {from}") } else { format!("to {to}") };
        NoSolution::new(impasse, format!("the segment {which} {cause}"))
    }
}
