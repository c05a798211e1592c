//! The spans still worth trying.

use super::objective::Span;
use super::solver::Solver;

/// For one objective and one contour.
pub(super) struct Queue {
    contour: usize,
    /// The last is next.
    due: Vec<Span>,
    /// For each node, whether its span has been tried since its surroundings last changed.
    is_tried: Vec<bool>,
    /// Whether any has been woken since the queue was last filled.
    may_have_more: bool,
}

impl Queue {
    pub fn new(solver: &mut Solver, contour: usize) -> Self {
        for (master, failures) in solver.glyph.masters().iter().zip(&mut solver.failures.0) {
            let failures = &mut failures[master.outline.segments_of(contour)];
            failures.iter_mut().for_each(|failure| failure.is_final = false);
        }
        let is_tried = vec![false; solver.glyph.drawings[0].outline.chains[contour].ordinals];
        Self { contour, due: Vec::new(), is_tried, may_have_more: true }
    }

    /// `spans` lists all that fall short of the objective, in order.
    pub fn next(&mut self, spans: impl FnOnce() -> Vec<Span>) -> Option<Span> {
        if self.due.is_empty() && std::mem::take(&mut self.may_have_more) {
            self.due
                .extend(spans().into_iter().rev().filter(|span| !self.is_tried[span.node.ordinal]));
        }
        self.due.pop().inspect(|span| self.is_tried[span.node.ordinal] = true)
    }

    /// Has `smaller` spans tried next, in place of one that failed.
    pub fn split(&mut self, smaller: Vec<Span>) {
        self.due.extend(smaller.into_iter().rev());
    }

    /// Notes that the trials are about to be committed. If the objective `retries`, that makes the
    /// joins that they change worth another try, and if the budget `is_opened`, those that it stopped.
    pub fn wake(&mut self, solver: &mut Solver, retries: bool, is_opened: bool) {
        let Solver { glyph, failures, .. } = solver;
        for (master, failures) in glyph.masters().iter().zip(&mut failures.0) {
            let is_allowed_more = |&join: &usize| failures[join].obstacle.is_over_budget();
            let joins = if is_opened { master.outline.joins_of(self.contour) } else { 0..0 };
            let allowed_more = Vec::from_iter(joins.filter(is_allowed_more));
            for &join in master.changed.joins.iter().chain(&allowed_more) {
                let node = master.node_at(join);
                failures[join].is_final = false;
                if retries && node.contour == self.contour {
                    (self.is_tried[node.ordinal], self.may_have_more) = (false, true);
                }
            }
        }
    }
}
