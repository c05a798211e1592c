//! What an objective is, and the spans that it works on.

use crate::geometry::whole_key;
use crate::outline::{NodeId, WorkingDrawing};
use crate::smooth::solver::Solver;

/// A run of joins, in all masters.
#[derive(Clone, Copy)]
pub(in crate::smooth) struct Span {
    /// The first, in the contour's own orientation.
    pub node: NodeId,
    pub joins: usize,
}

impl Span {
    pub fn at(node: NodeId) -> Self {
        Self { node, joins: 1 }
    }

    pub fn joins_in(self, drawing: &WorkingDrawing) -> impl Iterator<Item = usize> {
        let (outline, is_reversed) =
            (drawing.outline, drawing.orientations[self.node.contour].is_reversed);
        let next = move |&join: &usize| {
            if is_reversed { outline.before(join) } else { outline.after(join) }
        };
        std::iter::successors(drawing.join_at(self.node), next).take(self.joins)
    }
}

pub(in crate::smooth) trait Objective {
    /// The spans of `contour` that fall short, in the order in which to try them.
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span>;

    /// Whether a pass is worth making for `contour`.
    fn has_work(&self, solver: &Solver, contour: usize) -> bool {
        !self.spans(solver, contour).is_empty()
    }

    /// How far `span` falls short with what is on trial, in whole steps. The guard lets no change
    /// raise the score of another span, so every pass ends.
    fn score(&self, solver: &Solver, span: Span) -> usize;

    /// Leaves on trial a change that the guard has accepted. If it finds none, it may return smaller
    /// spans to try instead.
    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span>;

    /// Whether a lower score is worth having for itself, and not only a means to one.
    fn is_gain(&self) -> bool {
        true
    }

    /// Whether a span that failed is tried again when a change has touched it.
    fn retries_neighbours(&self) -> bool {
        true
    }
}

/// A span for each node of `contour` whose join `is_short` in some master. Those with short handles
/// come first: they have the fewest solutions, and a neighbour that is fixed before them takes some away.
pub(super) fn nodes_where(
    solver: &Solver,
    contour: usize,
    is_short: impl Fn(&WorkingDrawing, usize) -> bool,
) -> Vec<Span> {
    let mut nodes = Vec::new();
    for master in solver.glyph.masters() {
        for join in master.outline.joins_of(contour).filter(|&join| is_short(master, join)) {
            let [before, after] =
                master.now.joins[join].meeting.arms().map(|arm| arm.tangent.hypot2());
            let node = master.node_at(join);
            nodes.push((whole_key(before.min(after)), master.rank(node), node));
        }
    }
    if solver.glyph.masters().len() > 1 {
        nodes.sort_unstable_by_key(|&(handle, rank, _)| (rank, handle));
        nodes.dedup_by_key(|&mut (_, rank, _)| rank);
    }
    nodes.sort_unstable_by_key(|&(handle, rank, _)| (handle, rank));
    nodes.into_iter().map(|(.., node)| Span::at(node)).collect()
}
