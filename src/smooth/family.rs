//! The masters of a glyph side by side: choosing fixes that leave no kink between any two.

use super::draft::Draft;
use super::guard::{Fix, Guard};
use crate::geometry::Meeting;
use crate::harm::halfway_kink::{self, Bound};
use crate::outline::NodeId;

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
}

/// One master's fixes for the join being solved.
pub(super) struct Choice {
    pub master: usize,
    pub fixes: Vec<Fix>,
}

pub(super) struct Family<'a> {
    pub drafts: Vec<Draft<'a>>,
    pub guards: Vec<Guard<'a>>,
    /// For each master, the others that it interpolates with.
    pub partners: &'a [Vec<usize>],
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
        let (outline, contour) =
            (self.drafts[master].outline(), self.node_at(master, join).contour);
        let first = outline.segments_of(contour).start;
        let mut bounds = Vec::new();
        for join in
            outline.chains[contour].joins_around(join - first, REACH).map(|near| first + near)
        {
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

    /// One fix from each of `choices`, such that no kink appears between any two masters.
    pub fn agree(&mut self, choices: &[Choice]) -> Option<Vec<(usize, Fix)>> {
        self.combine(choices, &mut Vec::new(), &mut { COMBINATIONS })
    }

    /// The same, added to those `chosen`, which are on trial.
    fn combine<'c>(
        &mut self,
        choices: &'c [Choice],
        chosen: &mut Vec<(usize, &'c Fix)>,
        budget: &mut usize,
    ) -> Option<Vec<(usize, Fix)>> {
        let Some((&Choice { master, ref fixes }, rest)) = choices.split_first() else {
            return Some(chosen.iter().map(|&(master, fix)| (master, fix.clone())).collect());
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
            let all = if kinks { None } else { self.combine(rest, chosen, budget) };
            chosen.pop();
            let draft = &mut self.drafts[master];
            fix.moves.undo(&mut draft.trial, &draft.now.points);
            if all.is_some() {
                return all;
            }
        }
        None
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
