//! No jump in curvature, join by join.

use super::definition::{Objective, Span, nodes_where};
use crate::guard::{Character, Purpose};
use crate::outline::{Form, MasterId, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::masters::coupling;
use crate::smooth::propose::{Scope, Search, Task, fit, slide};
use crate::smooth::solver::Solver;

/// How many slides may go too far before the search for one ends: when nothing else will be tried,
/// and when a fit will.
const PATIENCE: usize = 200;
const PATIENCE_BEFORE_FIT: usize = 12;

/// Which proposer gets a join.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// Slide the nodes that can slide, with little patience, and leave the rest.
    SlideFirst,
    /// Slide them, and fit the rest.
    Slide,
    Fit,
    /// Handles of a few units are too coarse for a fit, but can be searched. That fixes 3 to 6% of
    /// the joins of a detailed font.
    FitOrSlide,
}

pub(super) struct Continuity {
    pub way: Way,
    /// Whether joins are only brought within the default tolerance.
    pub is_lenient: bool,
    /// Whether it is for the joins that were left for the sake of a curve's character, and may spend that.
    pub is_last_resort: bool,
}

/// What `join` has yet to become, if it has a jump.
pub(super) fn goal(
    solver: &Solver,
    drawing: &WorkingDrawing,
    join: usize,
    is_lenient: bool,
) -> Option<Goal> {
    let goal = solver.options.unmet_goal(drawing, join).filter(|goal| !goal.is_repair())?;
    match is_lenient {
        true => goal.lenient().filter(|goal| !goal.is_met(&drawing.now.joins[join])),
        false => Some(goal),
    }
}

/// For each join of `span` in each master, how many of the two tolerances it misses.
pub(super) fn score(solver: &Solver, span: Span) -> usize {
    let missed = |master: &WorkingDrawing, join: usize| {
        let (measured, lattice) = (&master.trial.joins[join], master.lattice(join));
        let has_goal = solver.options.goal(measured, lattice).is_some_and(|goal| !goal.is_repair());
        let continuity = solver.guard.limits.continuity(measured, lattice);
        continuity.iter().filter(|&&is_met| has_goal && !is_met).count()
    };
    let masters = solver.glyph.masters().iter();
    masters.flat_map(|master| span.joins_in(master).map(move |join| missed(master, join))).sum()
}

fn can_slide(drawing: &WorkingDrawing, join: usize, goal: Goal) -> bool {
    matches!(goal, Goal::Equal(_))
        && drawing.outline.sides(join).iter().all(|side| side.form == Form::Cubic)
}

impl Continuity {
    fn goal(&self, solver: &Solver, drawing: &WorkingDrawing, join: usize) -> Option<Goal> {
        let has_met_character = || {
            let mut joins = solver.glyph.joins_at(drawing.node_at(join));
            joins.any(|(master, join)| solver.failures.at(master, join).has_met_character)
        };
        let goal = goal(solver, drawing, join, self.is_lenient);
        goal.filter(|_| !self.is_last_resort || has_met_character()).filter(|&goal| {
            // Only a fit can fix two joins whose nodes move together.
            self.way != Way::SlideFirst
                || (can_slide(drawing, join, goal) && drawing.loose_images(join).next().is_none())
        })
    }

    fn task(&self, solver: &Solver, master: MasterId, join: usize) -> Option<Task<'static>> {
        let drawing = &solver.glyph[master];
        let task = Task::new(master, join, self.goal(solver, drawing, join)?);
        let is_thorough = solver.budgets[drawing.outline.contour_of(join)].is_thorough;
        if !drawing.outline.is_quadratic_at(join) || drawing.chosen.is_some() {
            return Some(task);
        }
        if !is_thorough {
            return Some(Task { scope: Scope::Brief, ..task });
        }
        // What every attempt has failed at, a neighbour's fix seldom makes easier. The next round looks.
        (!solver.failures.at(master, join).is_searched || self.is_last_resort).then_some(task)
    }

    fn search(&self, search: &mut Search) -> bool {
        match (self.way, can_slide(search.drawing(), search.task.join, search.task.goal)) {
            (Way::SlideFirst, _) => slide::propose(search, PATIENCE_BEFORE_FIT),
            (Way::Slide, true) => slide::propose(search, PATIENCE),
            (Way::FitOrSlide, true) => {
                fit::propose(search) || slide::propose(search, PATIENCE_BEFORE_FIT)
            }
            _ => fit::propose(search),
        }
    }
}

impl Objective for Continuity {
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        nodes_where(solver, contour, |master, join| self.goal(solver, master, join).is_some())
    }

    fn has_work(&self, solver: &Solver, contour: usize) -> bool {
        let is_rough = |master: &WorkingDrawing, join: usize| {
            goal(solver, master, join, self.is_lenient).is_some()
        };
        solver
            .glyph
            .masters()
            .iter()
            .any(|master| master.outline.joins_of(contour).any(|join| is_rough(master, join)))
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        score(solver, span)
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let joins = solver.glyph.joins_at(span.node);
        let tasks =
            Vec::from_iter(joins.filter_map(|(master, join)| self.task(solver, master, join)));
        let mut intent = solver.intent(span.node, Purpose::Jump);
        if self.is_last_resort {
            // Handles that are out of balance look unfair. But in tidying, one jump more than before
            // would leave the whole contour as it was drawn.
            let keeps_balance = solver.options.fair && !solver.options.is_tidying;
            intent.keeps = if keeps_balance { Character::Balance } else { Character::None };
        }
        coupling::solve(solver, &tasks, intent, &|search| self.search(search));
        Vec::new()
    }
}
