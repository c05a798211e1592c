//! No kink, and no retracted handle, at a node that is meant to be smooth.

use super::definition::{Objective, Span, nodes_where};
use crate::guard::Purpose;
use crate::outline::{JoinKind, MasterId, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::masters::coupling;
use crate::smooth::propose::{Search, Task, fit, retracted};
use crate::smooth::solver::Solver;

/// With how well the handles are to be in line.
pub(super) struct Alignment(pub Goal);

fn is_kinked(solver: &Solver, drawing: &WorkingDrawing, join: usize) -> bool {
    solver.options.unmet_goal_on_trial(drawing, join).is_some_and(Goal::is_repair)
}

impl Objective for Alignment {
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        nodes_where(solver, contour, |master, join| is_kinked(solver, master, join))
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        let joins = solver.glyph.joins_at(span.node);
        joins.filter(|&(master, join)| is_kinked(solver, &solver.glyph[master], join)).count()
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let joins = solver.glyph.joins_at(span.node);
        let tasks = joins.filter(|&(master, join)| is_kinked(solver, &solver.glyph[master], join));
        let is_asked = |&(master, join): &(MasterId, usize)| {
            self.0 != Goal::Level || solver.glyph[master].now.joins[join].nearby_axis().is_some()
        };
        let tasks = Vec::from_iter(
            tasks.filter(is_asked).map(|(master, join)| Task::new(master, join, self.0)),
        );
        let intent = solver.intent(span.node, Purpose::Repair);
        coupling::solve(solver, &tasks, intent, &|search: &mut Search| match search
            .drawing()
            .now
            .joins[search.task.join]
            .kind
        {
            JoinKind::Retracted => retracted::propose(search),
            _ => fit::propose(search),
        });
        Vec::new()
    }
}
