//! Few bumps: the curvature along a run rises and falls no more often than its design needs.

use super::definition::{Objective, Span};
use crate::guard::{Purpose, bump};
use crate::outline::{Form, MasterId, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::masters::coupling;
use crate::smooth::propose::{Scope, Task, fit};
use crate::smooth::solver::Solver;

/// The most cubics in one fit, and half the most quadratics. A longer run is faired in overlapping
/// parts, so that a harm at one place does not hold back the rest.
const LONGEST: usize = 4;

/// Its spans count the joins at the starts of their segments.
pub(super) struct Fairness;

fn segments_of(span: Span, drawing: &WorkingDrawing) -> Vec<usize> {
    let mut segments = Vec::from_iter(span.joins_in(drawing).map(|join| drawing.leaving(join)));
    segments.sort_unstable();
    segments.dedup();
    segments
}

fn bumps(solver: &Solver, master: MasterId, span: Span) -> usize {
    let drawing = &solver.glyph[master];
    let largest =
        if solver.budgets[span.node.contour].is_thorough { bump::DESIGNED } else { bump::SLIGHT };
    bump::near(drawing, &segments_of(span, drawing), largest)
}

/// Spans of `length` of `joins` at most, each overlapping the next by half.
fn overlapping(drawing: &WorkingDrawing, joins: &[usize], length: usize) -> Vec<Span> {
    let last = joins.len().saturating_sub(length);
    let starts = (0..last).step_by(length.div_ceil(2)).chain([last]);
    starts
        .map(|start| Span { node: drawing.node_at(joins[start]), joins: length.min(joins.len()) })
        .collect()
}

impl Objective for Fairness {
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        let drawing = &solver.glyph.drawings[0];
        let is_curved =
            |join: usize| drawing.outline.segments[drawing.leaving(join)].form != Form::Line;
        let is_inner = |join: usize| {
            solver
                .glyph
                .joins_at(drawing.node_at(join))
                .any(|(master, join)| solver.glyph[master].now.joins[join].looks_smooth)
                && drawing.outline.sides(join).iter().all(|side| side.form != Form::Line)
        };
        let joins = drawing.oriented_joins(contour, is_inner);
        let runs = joins.chunk_by(|_, &next| is_inner(next));
        let runs =
            runs.filter(|run| is_curved(run[0]) && run.iter().any(|&join| drawing.is_chosen(join)));
        runs.flat_map(|run| {
            overlapping(
                drawing,
                run,
                LONGEST * if drawing.outline.is_quadratic_at(run[0]) { 2 } else { 1 },
            )
        })
        .collect()
    }

    fn has_work(&self, solver: &Solver, contour: usize) -> bool {
        let (outline, points) =
            (solver.glyph.drawings[0].outline, &solver.glyph.drawings[0].now.points);
        !points[outline.points_of(contour)].iter().all(|point| point.is_node())
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        solver.glyph.master_ids().map(|master| bumps(solver, master, span)).sum()
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let is_thorough = solver.budgets[span.node.contour].is_thorough;
        let scope = Scope::Run { segments: span.joins, is_thorough };
        let joins = solver.glyph.joins_at(span.node);
        let joins = joins.filter(|&(master, _)| {
            solver.glyph.masters().len() == 1 || bumps(solver, master, span) > 0
        });
        let tasks = Vec::from_iter(
            joins.map(|(master, join)| Task { scope, ..Task::new(master, join, Goal::Any) }),
        );
        let intent = solver.intent(span.node, Purpose::Fairing);
        coupling::solve(solver, &tasks, intent, &fit::propose);
        Vec::new()
    }

    fn retries_neighbours(&self) -> bool {
        false
    }
}
