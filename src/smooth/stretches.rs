//! A contour's quadratics, cut into stretches that one fit can take.

use super::draft::Draft;
use crate::outline::{Form, NodeId};

/// The most joins in a stretch. A longer one is more often refused for a harm at one place.
const LONGEST: usize = 8;

/// A join of a contour.
pub(super) struct Link {
    pub node: NodeId,
    /// Whether it is a smooth one between two quadratics.
    is_inner: bool,
}

/// The joins of `contour` in its own orientation, from a corner or a line if it has one.
pub(super) fn joins_in_order(draft: &Draft, contour: usize) -> Vec<Link> {
    let (outline, orientation) = (draft.outline(), draft.orientations[contour]);
    let link = |join: usize| Link {
        node: NodeId { contour, ordinal: outline.segments[join].ordinal },
        is_inner: draft.now.joins[join].looks_smooth
            && outline.sides(join).iter().all(|side| side.form == Form::Quadratic),
    };
    let (mut joins, chain) =
        (Vec::from_iter(outline.joins_of(contour).map(link)), &outline.chains[contour]);
    if orientation.is_reversed {
        joins.reverse();
    }
    let order = |&own: &usize| {
        (joins[own].is_inner, orientation.join_rank(joins[own].node.ordinal, chain.ordinals))
    };
    let start = (0..joins.len()).min_by_key(order).filter(|_| chain.closed);
    joins.rotate_left(start.unwrap_or(0));
    joins
}

/// The runs of smooth joins among `joins`. A long one is cut into equal parts.
pub(super) fn of(joins: &[Link]) -> impl Iterator<Item = &[Link]> {
    let runs = joins.split(|join| !join.is_inner).filter(|run| !run.is_empty());
    runs.flat_map(|run| run.chunks(run.len().div_ceil(run.len().div_ceil(LONGEST))))
}
