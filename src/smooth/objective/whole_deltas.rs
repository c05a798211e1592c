//! Whole deltas in one master of a variable font.
//!
//! An inferred delta is a fraction that changes when its neighbours move, so it must be rounded and
//! stored before they can. A master's deltas count from earlier masters, so those go first.

use super::definition::{Objective, Span};
use crate::guard::Purpose;
use crate::outline::{MasterId, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::propose::{Scope, Search, Task, fit, round};
use crate::smooth::solver::Solver;

pub(in crate::smooth) struct WholeDeltas(pub MasterId);

impl WholeDeltas {
    /// The points with a fraction, from the node of `join` up to the next node.
    fn fractions<'s>(&self, solver: &'s Solver, join: usize) -> impl Iterator<Item = usize> + 's {
        let (master, points) = (self.0, points_from(&solver.glyph[self.0], join));
        points.filter(move |&point| {
            !solver.glyph[master].is_locked(point)
                && solver
                    .deltas
                    .is_some_and(|deltas| deltas.has_fraction(&solver.glyph, master, point))
        })
    }

    fn fractions_in<'s>(
        &'s self,
        solver: &'s Solver,
        span: Span,
    ) -> impl Iterator<Item = usize> + 's {
        span.joins_in(&solver.glyph[self.0]).flat_map(|join| self.fractions(solver, join))
    }
}

/// The node of `join` with its duplicates, and the handles that follow it in its contour's own direction.
fn points_from<'d>(drawing: &'d WorkingDrawing, join: usize) -> impl Iterator<Item = usize> + 'd {
    let ([_, after], _) = drawing.oriented_join(join);
    let node = after.start.stored();
    let handles = after.handles.into_iter().take(after.off_curves().len());
    node.into_iter().chain(drawing.outline.duplicates_of(node)).chain(handles)
}

impl Objective for WholeDeltas {
    /// Neighbouring fractions are rounded together, since a level tangent stays so only then.
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        let drawing = &solver.glyph[self.0];
        let mut joins = Vec::from_iter(drawing.outline.joins_of(contour));
        joins.sort_by_key(|&join| drawing.rank(drawing.node_at(join)));
        let is_whole = |join: &usize| self.fractions(solver, *join).next().is_none();
        let start = joins.iter().position(is_whole).unwrap_or(0);
        joins.rotate_left(start);
        let runs = joins.split(is_whole).filter(|run| !run.is_empty());
        runs.map(|run| Span { node: drawing.node_at(run[0]), joins: run.len() }).collect()
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        self.fractions_in(solver, span).count()
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let (Some(deltas), Some(join)) = (solver.deltas, solver.glyph[self.0].join_at(span.node))
        else {
            return Vec::new();
        };
        let rounding = deltas.rounding(&solver.glyph, self.0, self.fractions_in(solver, span));
        let task = Task {
            scope: Scope::Stretch { joins: span.joins + 1 },
            ..Task::new(self.0, join, Goal::Any)
        };
        let intent = solver.intent(span.node, Purpose::Rounding);
        let mut search = Search::new(solver, task, intent, rounding);
        // Where no rounding keeps the continuous joins so, a fit can. That frees 0.6% of the joins.
        if !(round::propose(&mut search) || fit::propose(&mut search)) {
            solver.glyph.clear_trials();
        }
        Vec::new()
    }

    fn is_gain(&self) -> bool {
        false
    }

    fn retries_neighbours(&self) -> bool {
        false
    }
}
