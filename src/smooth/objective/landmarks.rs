//! No jump in curvature at a landmark of a variable font, where the glyph has no master.
//!
//! Masters that are each continuous can blend to a join that is not. So one of them is fitted again,
//! to be continuous both in itself and in the blend.

use super::definition::{Objective, Span};
use crate::geometry::Meeting;
use crate::guard::Purpose;
use crate::outline::{DEFAULT_TOLERANCE, Join, JoinKind, MasterId, NodeId, WorkingGlyph};
use crate::smooth::goal::Goal;
use crate::smooth::masters::coupling;
use crate::smooth::propose::{Blend, REACH, Task, fit};
use crate::smooth::solver::Solver;

pub(super) struct Landmarks;

fn goal(solver: &Solver) -> Goal {
    Goal::Equal((solver.options.tolerance / 100.0).max(DEFAULT_TOLERANCE))
}

/// The masters' weights at each landmark where `node` is rough, though it is continuous in them.
fn rough_at<'s>(solver: &'s Solver, node: NodeId) -> impl Iterator<Item = &'s [(usize, f64)]> {
    let (glyph, goal) = (&solver.glyph, goal(solver));
    let is_met = move |master: MasterId| {
        let join: &Join = &glyph[master].trial.joins[glyph[master].join_at(node)?];
        (join.kind == JoinKind::Curve).then(|| goal.is_met(join))
    };
    let rough = glyph.landmarks().filter(move |&(landmark, _)| is_met(landmark) == Some(false));
    rough.map(|(_, probe)| &probe.weights[..]).filter(move |weights| {
        weights.iter().all(|&(master, _)| is_met(MasterId(master)) == Some(true))
    })
}

/// What the landmarks ask of `master`: to be continuous at `target`, and to stay so nearby.
fn blends(glyph: &WorkingGlyph, master: MasterId, target: usize) -> Vec<Blend> {
    let (drawing, mut blends) = (&glyph[master], Vec::new());
    for (landmark, probe) in glyph.landmarks() {
        let Some(&(_, weight)) = probe.weights.iter().find(|weighed| weighed.0 == master.0) else {
            continue;
        };
        for join in drawing.outline.joins_around(target, REACH) {
            let there = glyph[landmark]
                .join_at(drawing.node_at(join))
                .map(|j| &glyph[landmark].now.joins[j]);
            let is_asked = |there: &Join| {
                there.kind == JoinKind::Curve
                    && (join == target || Goal::Equal(DEFAULT_TOLERANCE).is_met(there))
            };
            if there.is_some_and(is_asked) {
                let [before, after] = drawing.outline.sides(join);
                let others = probe.weights.iter().filter(|weighed| weighed.0 != master.0);
                let rest = Meeting::blend(others.map(|&(other, weight)| {
                    (weight, before.meeting(after, &glyph.drawings[other].now.points))
                }));
                blends.push(Blend { join, weight, rest });
            }
        }
    }
    blends
}

impl Objective for Landmarks {
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        let drawing = &solver.glyph.drawings[0];
        let joins = if solver.glyph.landmarks().next().is_some() {
            drawing.outline.joins_of(contour)
        } else {
            0..0
        };
        let nodes = joins.filter(|&join| drawing.is_wanted(join)).map(|join| drawing.node_at(join));
        let mut nodes =
            Vec::from_iter(nodes.filter(|&node| rough_at(solver, node).next().is_some()));
        nodes.sort_by_key(|&node| drawing.rank(node));
        nodes.into_iter().map(Span::at).collect()
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        rough_at(solver, span.node).count()
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let mut masters = Vec::from_iter(
            rough_at(solver, span.node).flatten().map(|weighed| MasterId(weighed.0)),
        );
        masters.sort_unstable();
        masters.dedup();
        let (intent, before) =
            (solver.intent(span.node, Purpose::JumpAtLandmark), self.score(solver, span));
        for master in masters {
            let drawing = &solver.glyph[master];
            let Some(join) = drawing.join_at(span.node) else { continue };
            let goal = solver.options.goal(&drawing.now.joins[join], drawing.lattice(join));
            let blends = blends(&solver.glyph, master, join);
            let task =
                Task { blends: &blends, ..Task::new(master, join, goal.unwrap_or(Goal::Any)) };
            coupling::solve(solver, &[task], intent, &fit::propose);
            if self.score(solver, span) < before {
                break;
            }
            solver.glyph.clear_trials();
        }
        Vec::new()
    }

    fn retries_neighbours(&self) -> bool {
        false
    }
}
