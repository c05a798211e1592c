//! No kink between masters: the node is brought into step in all of them.
//!
//! With u and v the vectors into and out of a node, it lies
//!
//! ```text
//!   |u₁×v₂ + u₂×v₁| / (2·|u₁ + u₂ + v₁ + v₂|)
//! ```
//!
//! off its handles' line halfway between masters 1 and 2. That is zero if its angle is the same in
//! both, or the ratio |u|/|v| is; and if either is the same in all masters, so is every blend smooth.
//! So a common ratio or angle is planned, and the masters are fitted one by one: each against those
//! already done, and against the plan for the rest.

use kurbo::Vec2;

use super::definition::{Objective, Span};
use crate::geometry::{Arm, Meeting};
use crate::guard::Purpose;
use crate::guard::halfway_kink::{self, Bound};
use crate::outline::{MasterId, NodeId, WorkingGlyph, halfway_joins_at};
use crate::smooth::goal::Goal;
use crate::smooth::masters::coupling::{self, Trials};
use crate::smooth::propose::{Search, Task, fit};
use crate::smooth::solver::Solver;

/// How many masters are tried as the one that the others follow.
const LEADERS: usize = 8;
/// Sliding points along the outline moves it about this share as far as turning them does.
const SLIDE_COST: f64 = 0.08;

/// Whether the node of the first master's `join` is kinked halfway to the second, with what is on
/// trial. `is_past_rounding` passes over a kink that the masters' own rounding explains.
fn is_kinked(
    glyph: &WorkingGlyph,
    pair: [MasterId; 2],
    join: usize,
    is_past_rounding: bool,
) -> bool {
    let masters @ [first, _] = pair.map(|master| &glyph[master]);
    let contour = first.outline.contour_of(join);
    let tracks = masters.map(|master| master.outline.track(contour, &master.trial.points));
    let measure = |side: usize, join: usize| {
        masters[side].trial.joins[masters[side].outline.segments_of(contour).start + join]
    };
    halfway_joins_at(tracks, first.outline.local(join), measure).any(|(ends, halfway)| {
        match is_past_rounding {
            true => halfway_kink::is_present(&ends, halfway, first.em),
            false => halfway_kink::is_kinked(halfway, 0.0, first.em),
        }
    })
}

/// Each kink of `contour` between one of `pairs`, with its join in the first master.
pub(in crate::smooth) fn kinks_between<'g>(
    glyph: &'g WorkingGlyph,
    pairs: &'g [[MasterId; 2]],
    contour: usize,
) -> impl Iterator<Item = ([MasterId; 2], usize)> + 'g {
    pairs.iter().flat_map(move |&pair| {
        let joins = glyph[pair[0]].outline.joins_of(contour);
        joins
            .filter(move |&join| {
                is_kinked(glyph, pair, join, true) && glyph[pair[0]].is_wanted(join)
            })
            .map(move |join| (pair, join))
    })
}

/// The pairs whose kinks are repaired, and that have one at `node`.
fn kinked_pairs(glyph: &WorkingGlyph, node: NodeId, is_past_rounding: bool) -> Vec<[MasterId; 2]> {
    let is_kinked = |pair: &[MasterId; 2]| {
        glyph[pair[0]]
            .join_at(node)
            .is_some_and(|join| is_kinked(glyph, *pair, join, is_past_rounding))
    };
    glyph.interpolation.repaired.iter().copied().filter(is_kinked).collect()
}

/// What all masters are to have in common.
#[derive(Clone, Copy)]
enum Plan {
    /// The share of the handles' whole length that lies before the node.
    Ratio(f64),
    /// A unit vector.
    Angle(Vec2),
}

impl Plan {
    fn applied_to(self, meeting: Meeting) -> Meeting {
        let span = meeting.before.tangent + meeting.after.tangent;
        let (share, span) = match self {
            Self::Ratio(share) => (share, span),
            Self::Angle(direction) => (share_of(meeting), direction * span.length()),
        };
        let before = Arm { tangent: span * share, ..meeting.before };
        Meeting { before, after: Arm { tangent: span * (1.0 - share), ..meeting.after } }
    }

    /// About how far it would move the outline at `meeting`.
    fn cost(self, meeting: Meeting) -> f64 {
        let planned = self.applied_to(meeting);
        let moved = (planned.before.tangent - meeting.before.tangent).length()
            + (planned.after.tangent - meeting.after.tangent).length();
        moved * if matches!(self, Self::Ratio(_)) { SLIDE_COST } else { 0.5 }
    }
}

fn share_of(meeting: Meeting) -> f64 {
    let [before, after] = meeting.arms().map(|arm| arm.tangent.length());
    before / (before + after)
}

/// The plans for a node that has these `meetings`, the likeliest first.
fn plans(meetings: &[Meeting]) -> Vec<Plan> {
    let span = |meeting: &Meeting| meeting.before.tangent + meeting.after.tangent;
    let lengths: f64 = meetings.iter().map(|meeting| span(meeting).length()).sum();
    let mean =
        meetings.iter().map(|meeting| share_of(*meeting) * span(meeting).length()).sum::<f64>()
            / lengths;
    // A level or upright tangent cannot turn, so it sets the angle.
    let held = meetings.iter().find(|meeting| meeting.holds() != [false; 2]);
    let direction = held.map_or_else(|| meetings.iter().map(span).sum(), span).normalize();
    let cost =
        |plan: &Plan| (meetings.iter().map(|m| plan.cost(*m).powi(2)).sum::<f64>() * 1e4) as u64;
    let mut followed: Vec<Plan> = meetings.iter().map(|m| Plan::Ratio(share_of(*m))).collect();
    followed.sort_by_cached_key(cost);
    followed.truncate(LEADERS);
    let mut plans = [vec![Plan::Ratio(mean), Plan::Angle(direction)], followed].concat();
    plans.sort_by_cached_key(cost);
    plans
}

pub(super) struct InStep;

impl Objective for InStep {
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span> {
        let glyph = &solver.glyph;
        let kinks = kinks_between(glyph, &glyph.interpolation.repaired, contour);
        let mut nodes = Vec::from_iter(kinks.map(|(pair, join)| glyph[pair[0]].node_at(join)));
        nodes.sort_unstable_by_key(|&node| glyph.drawings[0].rank(node));
        nodes.dedup();
        nodes.into_iter().map(Span::at).collect()
    }

    fn score(&self, solver: &Solver, span: Span) -> usize {
        kinked_pairs(&solver.glyph, span.node, false).len()
    }

    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span> {
        let (node, kinked) = (span.node, kinked_pairs(&solver.glyph, span.node, true));
        let measured = |(master, join): (MasterId, usize)| {
            (master, join, solver.glyph[master].now.joins[join])
        };
        let smooth =
            solver.glyph.joins_at(node).map(measured).filter(|(.., join)| join.looks_smooth);
        let all =
            Vec::from_iter(smooth.map(|(master, join, measured)| (master, join, measured.meeting)));
        // Masters that have no such kink are left alone, if that can be done.
        let is_concerned =
            |master: &(MasterId, usize, Meeting)| kinked.iter().flatten().any(|&m| m == master.0);
        let mut groups = vec![all.iter().copied().filter(is_concerned).collect(), all];
        groups.dedup();
        let (intent, mut best) =
            (solver.intent(node, Purpose::Repair), (self.score(solver, span), Trials::default()));
        for mut group in groups.into_iter().filter(|_| !kinked.is_empty()) {
            for plan in plans(&Vec::from_iter(group.iter().map(|master| master.2))) {
                // Those nearest to the plan go first, and mostly stay as they are.
                group.sort_by_cached_key(|&(master, _, meeting)| {
                    ((plan.cost(meeting) * 1e3) as u64, master)
                });
                let tasks = Vec::from_iter(
                    group.iter().map(|&(master, join, _)| Task::new(master, join, Goal::Any)),
                );
                coupling::stage(solver, &tasks, intent, &|search| follow(search, plan, &kinked));
                let score = self.score(solver, span);
                if score < best.0 && kinked_pairs(&solver.glyph, node, true).is_empty() {
                    return Vec::new();
                }
                let trials = Trials::take(solver);
                if score < best.0 {
                    best = (score, trials);
                }
            }
        }
        best.1.restore(solver);
        Vec::new()
    }
}

/// Fits one master against those that are done, and against `plan` for the rest.
fn follow(search: &mut Search, plan: Plan, kinked: &[[MasterId; 2]]) -> bool {
    let Task { master, join, .. } = search.task;
    let mut bounds = search.partners_bounds(true);
    for bound in bounds.iter_mut().filter(|bound| bound.join == join) {
        if search.intent.is_pending(bound.partner) {
            bound.other = plan.applied_to(bound.other);
        }
        if kinked.contains(&[master, bound.partner]) || kinked.contains(&[bound.partner, master]) {
            bound.existing = 0.0;
        }
    }
    let (meeting, em) = (search.drawing().now.joins[join].meeting, search.drawing().em);
    let is_out_of_step =
        bounds.iter().any(|bound: &Bound| bound.join == join && bound.is_broken_by(meeting, em));
    search.set_bounds(bounds);
    if is_out_of_step { fit::propose(search) } else { search.stay() }
}
