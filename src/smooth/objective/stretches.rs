//! No jump in curvature, along a stretch of quadratics at once.
//!
//! An off-curve point of a quadratic shapes several joins. One fit of a stretch fixes most of them,
//! for a fraction of what a window around each would cost.

use super::continuity;
use super::definition::{Objective, Span};
use crate::guard::Purpose;
use crate::outline::{Form, MasterId};
use crate::smooth::masters::coupling;
use crate::smooth::propose::{Scope, Task, fit};
use crate::smooth::solver::Solver;

/// The most joins in a stretch. A longer one is more often refused for a harm at one place.
const LONGEST: usize = 8;
/// The fewest that are worth trying again in two halves.
const SHORTEST_HALVED: usize = 4;

pub(super) struct Stretches {
    /// See [`continuity::Continuity::is_lenient`].
    pub is_lenient: bool,
}

impl Stretches {
    /// The fit of as much of `span` as is rough in `master`.
    fn task(&self, solver: &Solver, master: MasterId, span: Span) -> Option<Task<'static>> {
        let drawing = &solver.glyph[master];
        let mut rough = span.joins_in(drawing).enumerate().filter_map(|(index, join)| {
            Some((index, join, continuity::goal(solver, drawing, join, self.is_lenient)?))
        });
        let (first, join, goal) = rough.next()?;
        let joins = rough.last().map_or(1, |(last, ..)| last + 1 - first);
        Some(Task { scope: Scope::Stretch { joins }, ..Task::new(master, join, goal) })
    }
}

impl Objective for Stretches {
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        let drawing = &solver.glyph.drawings[0];
        let is_inner = |&join: &usize| {
            drawing.now.joins[join].looks_smooth
                && drawing.outline.sides(join).iter().all(|side| side.form == Form::Quadratic)
        };
        let mut joins = drawing.outline.joins_of(contour);
        if !solver.budgets[contour].is_thorough
            || drawing.chosen.is_some()
            || !joins.any(|j| is_inner(&j))
        {
            return Vec::new();
        }
        let joins = drawing.oriented_joins(contour, |join| is_inner(&join));
        let runs = joins.split(|join| !is_inner(join)).filter(|run| !run.is_empty());
        runs.flat_map(|run| run.chunks(run.len().div_ceil(run.len().div_ceil(LONGEST))))
            .map(|stretch| Span { node: drawing.node_at(stretch[0]), joins: stretch.len() })
            .collect()
    }

    /// Its joins are the work of [`continuity::Continuity`] too.
    fn has_work(&self, _: &Solver, _: usize) -> bool {
        false
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        continuity::score(solver, span)
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let tasks = Vec::from_iter(
            solver.glyph.master_ids().filter_map(|master| self.task(solver, master, span)),
        );
        let intent = solver.intent(span.node, Purpose::Jump);
        if !coupling::solve(solver, &tasks, intent, &fit::propose) || span.joins < SHORTEST_HALVED {
            return Vec::new();
        }
        // One half may still be fixed at once. Where the harm lies would depend on the contour's start.
        let drawing = &solver.glyph.drawings[0];
        let joins = Vec::from_iter(span.joins_in(drawing));
        let halves = joins.chunks(joins.len().div_ceil(2).max(1));
        halves.map(|half| Span { node: drawing.node_at(half[0]), joins: half.len() }).collect()
    }

    fn retries_neighbours(&self) -> bool {
        false
    }
}
