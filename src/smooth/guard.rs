//! The one judge of every proposal.
//!
//! It sees coordinates as they will be stored, and decides from the present outline alone.
//! Anything else would give a second run a fresh allowance, and the outline would move again.

use super::Reason;
use super::goal::Goal;
use super::work::{Proposal, Work};
use crate::geometry::shifts_past;
use crate::outline::{Join, JoinKind, MIDWAY_KINK, midway_meetings};

impl Work<'_> {
    /// Accepts a proposal that meets `goal` at `join` and does no harm in this master.
    pub fn judge(&mut self, join: usize, goal: Goal, proposal: &Proposal) -> Result<(), Reason> {
        proposal.moves.apply(&mut self.trial);
        let verdict = self.judge_trial(join, goal, proposal.reach);
        proposal.moves.undo(&mut self.trial, &self.points);
        verdict
    }

    fn judge_trial(&mut self, target: usize, goal: Goal, reach: usize) -> Result<(), Reason> {
        let [old, new] = [self.joins[target], self.on_trial(target)];
        if !goal.is_met(&new) {
            return Err(Reason::NoGridSolution);
        }
        let is_gain = self.merits(&new) > self.merits(&old);
        let harms = |join| self.is_harmed(join, &self.joins[join], &self.on_trial(join));
        if !is_gain
            || self.is_harmed(target, &old, &new)
            || self.chain.joins_around(target, reach).any(|join| join != target && harms(join))
        {
            return Err(Reason::Harm);
        }
        self.lay_out(target, reach);
        if self.is_too_far(self.limit) {
            return Err(Reason::Shift);
        }
        self.heights.after(&self.curves[0], &self.curves[1]).map(|_| ()).ok_or(Reason::Harm)
    }

    /// Whether the segments last laid out move by more than `limit`.
    pub fn is_too_far(&self, limit: f64) -> bool {
        shifts_past(&self.curves[0], &self.curves[1], limit)
    }

    fn merits(&self, join: &Join) -> u8 {
        self.setting.options.merits(join, self.lattice)
    }

    fn is_harmed(&self, join: usize, old: &Join, new: &Join) -> bool {
        let moved = self.chain.node(join, &self.trial) - self.chain.node(join, &self.points);
        let holds = old.meeting.holds();
        // A nearly straight side may tip either way, so long as no curve join comes or goes.
        let is_plain = |kind: JoinKind| kind.is_smooth() && kind != JoinKind::Curve;
        let keeps_kind = new.kind == old.kind || (is_plain(old.kind) && is_plain(new.kind));
        !keeps_kind
            || new.is_bent_from(old)
            || self.merits(old) & !self.merits(new) != 0
            || (moved.x != 0.0 && (holds[0] || !old.kind.is_smooth()))
            || (moved.y != 0.0 && (holds[1] || !old.kind.is_smooth()))
    }

    /// Whether the trials of this master and `other` put a kink halfway between them, near `join`.
    pub fn kinks_towards(&self, other: &Work, join: usize, reach: usize) -> bool {
        let threshold = MIDWAY_KINK * self.setting.em;
        self.chain.joins_around(join, reach).any(|join| {
            let midway =
                |own, others| midway_meetings((self.chain, own), join, (other.chain, others));
            let mut pairs =
                midway(&self.trial, &other.trial).zip(midway(&self.points, &other.points));
            pairs.any(|((other_join, new), (_, old))| {
                new.offset() > old.offset().max(threshold)
                    && self.joins[join].kind.is_smooth()
                    && other.joins[other_join].kind.is_smooth()
            })
        })
    }
}
