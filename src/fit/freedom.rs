//! Which coordinates of a stretch of contour may change.

use crate::outline::{Chain, Join, JoinKind, Lattice, StoredPoint};

/// Stored points in drawing order, each with whether its x and its y are free.
pub(crate) struct Freedom(Vec<(usize, [bool; 2])>);

impl Freedom {
    /// The off-curve points of `segments`, and the stored nodes between them that `slides` allows.
    pub fn of(
        chain: &Chain,
        segments: impl Iterator<Item = usize>,
        slides: impl Fn(usize) -> bool,
    ) -> Self {
        let mut points = Vec::with_capacity(16);
        for (position, index) in segments.enumerate() {
            let segment = &chain.segments[index];
            let node = segment.start.stored().filter(|_| position > 0 && slides(index));
            points.extend(node.iter().chain(segment.off_curves()).map(|&point| (point, [true; 2])));
        }
        Self(points)
    }

    /// Holds the `axes` of the points that give `side` of `join` its tangent.
    pub fn hold_arm(&mut self, chain: &Chain, join: usize, side: usize, axes: [bool; 2]) {
        let node = chain.segments[join].start;
        let handle = match side {
            0 => chain.segments[chain.before(join)].handles[1],
            _ => chain.segments[join].handles[0],
        };
        for (point, free) in &mut self.0 {
            if [handle, node.0, node.1].contains(point) {
                *free = [free[0] && !axes[0], free[1] && !axes[1]];
            }
        }
    }

    /// Holds `join` and both its handles still.
    pub fn pin(&mut self, chain: &Chain, join: usize) {
        (0..2).for_each(|side| self.hold_arm(chain, join, side, [true; 2]));
    }

    /// Keeps level and upright tangents as they are, and leaves a faulty join for the designer.
    pub fn respect(&mut self, chain: &Chain, join: usize, measured: &Join) {
        if matches!(measured.kind, JoinKind::Kink | JoinKind::Retracted) {
            return self.pin(chain, join);
        }
        for (side, arm) in measured.meeting.arms().into_iter().enumerate() {
            if arm.holds() != [false; 2] {
                self.hold_arm(chain, join, side, arm.holds());
            }
        }
    }

    /// Pins anchors, and points that could not land on `lattice` because a held coordinate is off it.
    pub fn keep_to(&mut self, lattice: Lattice, points: &[StoredPoint]) {
        for (point, free) in &mut self.0 {
            let StoredPoint { at, is_anchor, .. } = points[*point];
            let is_stuck = |(&value, is_free): (&f64, bool)| {
                !is_free && lattice.is_coarse() && lattice.snap(value) != value
            };
            if is_anchor || [at.x, at.y].iter().zip(*free).any(is_stuck) {
                *free = [false; 2];
            }
        }
    }

    /// Each free coordinate, as (point, axis).
    pub(super) fn coordinates(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0
            .iter()
            .flat_map(|&(point, free)| (0..2).filter(move |&a| free[a]).map(move |a| (point, a)))
    }
}
