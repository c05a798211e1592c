//! The masters of a glyph side by side: choosing fixes that leave no kink between any two.

use super::budget::Allowance;
use super::draft::Draft;
use super::goal::Goal;
use super::guard::{Fix, Guard};
use super::outcome::Obstacle;
use super::task::{Blend, Task};
use crate::geometry::{Meeting, mismatch};
use crate::guard::halfway_kink::{self, Bound};
use crate::outline::deltas::{Probe, blend};
use crate::outline::{DEFAULT_TOLERANCE, JoinKind, Moves, NodeId};

/// How many combinations of fixes are tried before the masters are taken one at a time.
const COMBINATIONS: usize = 2000;
/// No fit changes a join farther than this from its own, but for images and far edges.
const REACH: usize = 4;

/// How the masters of a glyph go together.
pub(super) struct Pairs {
    /// For each master, the others that it interpolates with.
    pub partners: Vec<Vec<usize>>,
    /// The pairs with no master between them. Their kinks are reported.
    pub neighbours: Vec<(usize, usize)>,
    /// The pairs whose kinks are repaired: none, or the neighbours and the diagonals.
    pub blends: Vec<(usize, usize)>,
    /// The other places of a variable font that are guarded.
    pub probes: Vec<Probe>,
}

/// One master's fixes for the join being solved.
pub(super) struct Choice {
    pub master: usize,
    pub join: usize,
    pub goal: Goal,
    pub allowance: Allowance,
    pub fixes: Vec<Fix>,
}

pub(super) struct Family<'a> {
    /// The masters, and then any that only follow them.
    pub drafts: Vec<Draft<'a>>,
    pub guards: Vec<Guard<'a>>,
    /// For each master, the others that it interpolates with.
    pub partners: &'a [Vec<usize>],
    pub probes: &'a [Probe],
    /// What last stood in the way in a draft that follows the masters.
    pub refusal: Option<Obstacle>,
    /// Whether a fix must also meet its goal in those drafts.
    pub is_ambitious: bool,
}

impl Family<'_> {
    pub fn node_at(&self, master: usize, join: usize) -> NodeId {
        let outline = self.drafts[master].outline();
        NodeId { contour: outline.contour_of(join), ordinal: outline.segments[join].ordinal }
    }

    pub fn join_of(&self, master: usize, node: NodeId) -> Option<usize> {
        self.drafts[master].outline().join_at(node.contour, node.ordinal)
    }

    /// How `node` is in `master`, if it looks smooth there: now, and with what is on trial.
    pub fn meetings(&self, master: usize, node: NodeId) -> Option<[Meeting; 2]> {
        let (draft, join) = (&self.drafts[master], self.join_of(master, node)?);
        let ([before, after], now) = (draft.outline().sides(join), &draft.now.joins[join]);
        now.looks_smooth.then(|| [now.meeting, before.meeting(after, &draft.trial)])
    }

    /// What the other masters, with what they have on trial, ask of the joins around `join`. Each
    /// bound comes with the master that sets it.
    pub fn bounds(&self, master: usize, join: usize) -> Vec<(usize, Bound)> {
        let mut bounds = Vec::new();
        for join in self.drafts[master].outline().joins_around(join, REACH) {
            let node = self.node_at(master, join);
            let Some([own, _]) = self.meetings(master, node) else { continue };
            for &partner in &self.partners[master] {
                // Two tangents along the same axis stay so, and no kink can come between them.
                let can_kink = |[now, _]: &[Meeting; 2]| own.midway(*now).holds() == [false; 2];
                if let Some([now, other]) = self.meetings(partner, node).filter(can_kink) {
                    bounds
                        .push((partner, Bound { join, other, excused: own.midway(now).offset() }));
                }
            }
        }
        bounds
    }

    /// What the landmarks ask of `master` around `target`, given the other masters' trials: to be
    /// continuous there, and to stay so nearby.
    pub fn blends(&self, master: usize, target: usize) -> Vec<Blend> {
        let ((masters, followers), contour) =
            (self.drafts.split_at(self.partners.len()), self.node_at(master, target).contour);
        let (outline, mut blends) = (masters[master].outline(), Vec::new());
        for join in outline.joins_around(target, REACH) {
            let ([before, after], ordinal) = (outline.sides(join), outline.segments[join].ordinal);
            for draft in followers.iter().filter(|draft| draft.frame.weights[master] != 0.0) {
                let there =
                    draft.outline().join_at(contour, ordinal).map(|own| &draft.now.joins[own]);
                if there.is_some_and(|there| {
                    there.kind == JoinKind::Curve
                        && (join == target || Goal::Equal(DEFAULT_TOLERANCE).is_met(there))
                }) {
                    let others = masters.iter().enumerate().filter(|(other, _)| *other != master);
                    let rest = Meeting::blend(others.map(|(other, own)| {
                        (draft.frame.weights[other], before.meeting(after, &own.trial))
                    }));
                    blends.push(Blend { join, weight: draft.frame.weights[master], rest });
                }
            }
        }
        blends
    }

    /// One fix from each of `choices`, such that no kink appears between any two masters.
    pub fn agree(&mut self, choices: &[Choice]) -> Option<Vec<(usize, Fix)>> {
        let Some(first) = choices.first() else { return Some(Vec::new()) };
        self.combine(first, choices, &mut Vec::new(), &mut { COMBINATIONS })
    }

    /// The same, such that the join is also continuous at every landmark.
    pub fn agree_ambitiously(&mut self, choices: &[Choice]) -> Option<Vec<(usize, Fix)>> {
        self.is_ambitious = true;
        let agreed = self.agree(choices);
        self.is_ambitious = false;
        agreed
    }

    /// The same, added to those `chosen`, which are on trial.
    fn combine<'c>(
        &mut self,
        first: &Choice,
        choices: &'c [Choice],
        chosen: &mut Vec<(usize, &'c Fix)>,
        budget: &mut usize,
    ) -> Option<Vec<(usize, Fix)>> {
        let Some((&Choice { master, ref fixes, .. }, rest)) = choices.split_first() else {
            let following = self.follow(first, chosen)?;
            return Some(
                chosen
                    .iter()
                    .map(|&(master, fix)| (master, fix.clone()))
                    .chain(following)
                    .collect(),
            );
        };
        for fix in fixes {
            *budget = budget.checked_sub(1)?;
            fix.moves.apply(&mut self.drafts[master].trial);
            let is_decided = |other: &&usize| rest.iter().all(|choice| choice.master != **other);
            let kinks = self.partners[master].iter().filter(is_decided).any(|&other| {
                let theirs = chosen.iter().find(|chosen| chosen.0 == other);
                self.makes_kink([master, other], fix)
                    || theirs.is_some_and(|(_, fix)| self.makes_kink([other, master], fix))
            });
            chosen.push((master, fix));
            let all = if kinks { None } else { self.combine(first, rest, chosen, budget) };
            chosen.pop();
            let draft = &mut self.drafts[master];
            fix.moves.undo(&mut draft.trial, &draft.now.points);
            if all.is_some() {
                return all;
            }
        }
        None
    }

    /// What the `chosen` fixes, which are on trial, do to the drafts that follow the masters. `None` if
    /// they do harm there, or make a kink at another probe.
    fn follow(&mut self, first: &Choice, chosen: &[(usize, &Fix)]) -> Option<Vec<(usize, Fix)>> {
        if self.is_ambitious && !self.is_met_by_followers(first) {
            return None;
        }
        let kinks = |&(master, fix): &(usize, &Fix)| {
            fix.joins.iter().any(|&join| self.makes_probed_kink(master, join))
        };
        if self.probes.is_empty() {
            return Some(Vec::new());
        } else if chosen.iter().any(kinks) {
            return None;
        }
        let mut points: Vec<usize> =
            chosen.iter().flat_map(|(_, fix)| &fix.moves.0).map(|moved| moved.0).collect();
        points.sort_unstable();
        points.dedup();
        let node = self.node_at(first.master, first.join);
        let (masters, followers) = self.drafts.split_at_mut(self.partners.len());
        let follow = |(draft, number): (&mut Draft, usize)| {
            let placed = points.iter().map(|&point| {
                (point, blend(&draft.frame.weights, |master| masters[master].trial[point].at))
            });
            let moves =
                Moves(placed.filter(|&(point, at)| at != draft.now.points[point].at).collect());
            let join = draft.outline().join_at(node.contour, node.ordinal)?;
            let task = Task::new(join, first.goal, first.allowance);
            let verdict = self.guards[number].judge_following(draft, task, moves);
            Some((number, verdict.map_err(|obstacle| self.refusal = Some(obstacle)).ok()?))
        };
        followers.iter_mut().zip(masters.len()..).map(follow).collect()
    }

    pub fn has_followers(&self) -> bool {
        self.drafts.len() > self.partners.len()
    }

    /// Whether the masters' trials leave the join of `choice` continuous in every draft that follows them.
    fn is_met_by_followers(&self, choice: &Choice) -> bool {
        let (Goal::Equal(tolerance), (masters, followers)) =
            (choice.goal, self.drafts.split_at(self.partners.len()))
        else {
            return true;
        };
        let [before, after] = masters[choice.master].outline().sides(choice.join);
        followers.iter().all(|draft| {
            let blended = Meeting::blend(
                draft
                    .frame
                    .weights
                    .iter()
                    .zip(masters)
                    .map(|(&weight, own)| (weight, before.meeting(after, &own.trial))),
            );
            let curvatures = blended.curvatures();
            curvatures[0] * curvatures[1] <= 0.0
                || mismatch(curvatures) < tolerance.max(DEFAULT_TOLERANCE) + 5e-10
        })
    }

    fn makes_probed_kink(&self, master: usize, join: usize) -> bool {
        let (masters, own) = (&self.drafts[..self.partners.len()], &self.drafts[master]);
        let [before, after] = own.outline().sides(join);
        // A node between two handles is implied, and is smooth everywhere.
        if after.start.stored().is_none() {
            return false;
        }
        let meetings: Vec<[Meeting; 2]> = masters
            .iter()
            .map(|draft| {
                [&draft.now.points, &draft.trial].map(|points| before.meeting(after, points))
            })
            .collect();
        halfway_kink::is_made_anywhere(self.probes, &meetings, own.frame.em)
    }

    /// Whether two masters' trials put a kink between them, at a join of the first one's `fix`.
    fn makes_kink(&self, masters: [usize; 2], fix: &Fix) -> bool {
        let drafts = masters.map(|master| &self.drafts[master]);
        let outline = drafts[0].outline();
        fix.joins.iter().any(|&join| {
            let contour = outline.contour_of(join);
            let old = drafts.map(|draft| draft.outline().track(contour, &draft.now.points));
            let new = drafts.map(|draft| draft.outline().track(contour, &draft.trial));
            halfway_kink::is_made(old, new, outline.local(join), drafts[0].frame.em)
        })
    }
}
