//! Removes a kink between masters, by bringing the node into step in all of them.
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

use super::budget::Allowance;
use super::draft::{Frame, Measured};
use super::family::{Choice, Family};
use super::goal::Goal;
use super::guard::Fix;
use super::methods::Sweep;
use super::outcome::Obstacle;
use super::task::Task;
use crate::geometry::{Arm, Meeting};
use crate::guard::{Harm, halfway_kink};
use crate::outline::NodeId;
use crate::outline::{midway_meetings, midways_at};

/// How many masters are tried as the one that the others follow.
const LEADERS: usize = 4;
/// Sliding points along the outline moves it about this share as far as turning them does.
const SLIDE_COST: f64 = 0.08;

/// A kink halfway between two masters.
#[derive(Clone, Copy)]
pub(super) struct HalfwayKink {
    pub pair: (usize, usize),
    pub node: NodeId,
    /// In the first master.
    pub join: usize,
}

/// The kinks of `contour` between each of `pairs`.
pub(super) fn find<'m>(
    frames: &[Frame],
    measured: impl Fn(usize) -> &'m Measured,
    pairs: &[(usize, usize)],
    contour: usize,
) -> Vec<HalfwayKink> {
    let mut kinks = Vec::new();
    for &(a, b) in pairs {
        let masters = [a, b].map(|master| (&frames[master].outline, measured(master)));
        let tracks = masters.map(|(outline, master)| outline.track(contour, &master.points));
        let firsts = masters.map(|(outline, _)| outline.segments_of(contour).start);
        let measure = |side: usize, join: usize| masters[side].1.joins[firsts[side] + join];
        for join in tracks[0].0.joins() {
            let mut midways = midways_at(tracks, join, measure);
            if midways.any(|(ends, halfway)| halfway_kink::is_present(&ends, halfway, frames[a].em))
            {
                let node = NodeId { contour, ordinal: tracks[0].0.segments[join].ordinal };
                kinks.push(HalfwayKink { pair: (a, b), node, join: firsts[0] + join });
            }
        }
    }
    kinks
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

/// Fixes that leave `node` without a kink between any of `kinked`, or failing that between some.
/// `neighbours` are the pairs that matter most.
pub(super) fn repair(
    family: &mut Family,
    node: NodeId,
    kinked: &[(usize, usize)],
    neighbours: &[(usize, usize)],
    allowance: Allowance,
) -> Result<Vec<(usize, Fix)>, Obstacle> {
    let nearest: Vec<_> = kinked.iter().copied().filter(|pair| neighbours.contains(pair)).collect();
    let mut subsets: Vec<&[(usize, usize)]> =
        [kinked, &nearest].into_iter().chain(nearest.chunks(1)).collect();
    subsets.retain(|subset| !subset.is_empty());
    subsets.dedup();
    let present = |master: usize| Some((master, family.meetings(master, node)?[0]));
    let all: Vec<(usize, Meeting)> = (0..family.partners.len()).filter_map(present).collect();
    let mut obstacle = Obstacle::Grid;
    for subset in subsets {
        // Masters that have no such kink are left alone, if that can be done.
        let is_concerned = |(master, _): &(usize, Meeting)| {
            subset.iter().any(|pair| [pair.0, pair.1].contains(master))
        };
        let mut groups = vec![all.iter().copied().filter(is_concerned).collect(), all.clone()];
        groups.dedup();
        for masters in groups {
            match repair_in(family, node, subset, masters, allowance) {
                Ok(fixes) => return Ok(fixes),
                Err(met) => obstacle = obstacle.or(met),
            }
        }
    }
    Err(obstacle)
}

/// The same for all of `kinked`, by changing only `masters`.
fn repair_in(
    family: &mut Family,
    node: NodeId,
    kinked: &[(usize, usize)],
    mut masters: Vec<(usize, Meeting)>,
    allowance: Allowance,
) -> Result<Vec<(usize, Fix)>, Obstacle> {
    let mut obstacle = Obstacle::Grid;
    for plan in plans(&masters.iter().map(|master| master.1).collect::<Vec<_>>()) {
        // Those nearest to the plan go first, and mostly stay as they are.
        masters
            .sort_by_cached_key(|&(master, meeting)| ((plan.cost(meeting) * 1e3) as u64, master));
        let mut attempt = Attempt { family, node, kinked, allowance, choices: Vec::new() };
        let done = attempt.run(plan, &masters);
        let choices = attempt.choices;
        for Choice { master, fixes, .. } in &choices {
            let draft = &mut family.drafts[*master];
            fixes[0].moves.undo(&mut draft.trial, &draft.now.points);
        }
        match done.and_then(|()| family.agree(&choices).ok_or(Harm::HalfwayKink.into())) {
            Ok(fixes) if !fixes.is_empty() => return Ok(fixes),
            Ok(_) => {}
            Err(met) => obstacle = obstacle.or(met),
        }
    }
    Err(obstacle)
}

struct Attempt<'r, 'a> {
    family: &'r mut Family<'a>,
    node: NodeId,
    kinked: &'r [(usize, usize)],
    allowance: Allowance,
    /// One fix for each master that needed one. They are on trial.
    choices: Vec<Choice>,
}

impl Attempt<'_, '_> {
    fn run(&mut self, plan: Plan, masters: &[(usize, Meeting)]) -> Result<(), Obstacle> {
        let Self { family, node, kinked, allowance, choices } = self;
        for (done, &(master, own)) in masters.iter().enumerate() {
            let Some(join) = family.join_of(master, *node) else { continue };
            let planned = |(partner, mut bound): (usize, halfway_kink::Bound)| {
                if bound.join == join && masters[done..].iter().any(|later| later.0 == partner) {
                    bound.other = plan.applied_to(bound.other);
                }
                if bound.join == join
                    && (kinked.contains(&(master, partner)) || kinked.contains(&(partner, master)))
                {
                    bound.excused = 0.0;
                }
                bound
            };
            let bounds: Vec<_> = family.bounds(master, join).into_iter().map(planned).collect();
            let draft = &mut family.drafts[master];
            if bounds
                .iter()
                .any(|bound| bound.join == join && bound.is_broken_by(own, draft.frame.em))
            {
                let goal = Goal::InStep;
                let task = Task { bounds: &bounds, ..Task::new(join, goal, *allowance) };
                let fixes = Sweep::Fit.fixes(draft, &mut family.guards[master], task, 1)?;
                fixes[0].moves.apply(&mut draft.trial);
                choices.push(Choice { master, join, goal, allowance: *allowance, fixes });
            }
        }
        // The bounds pass over lines that have length in only one master. This does not.
        let is_kinked = |&(a, b): &(usize, usize)| {
            let tracks = [a, b]
                .map(|m| family.drafts[m].outline().track(node.contour, &family.drafts[m].trial));
            tracks[0].0.join_at(node.ordinal).is_some_and(|join| {
                let mut halfway = midway_meetings(tracks[0], join, tracks[1]);
                halfway.any(|(_, meeting)| {
                    halfway_kink::is_kinked(meeting, 0.0, family.drafts[a].frame.em)
                })
            })
        };
        if kinked.iter().any(is_kinked) { Err(Obstacle::Grid) } else { Ok(()) }
    }
}
