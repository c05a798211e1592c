//! From a rough join to proposals that the guard accepts.

use super::goal::Goal;
use super::work::{Proposal, Work};
use super::{Method, Reason, least, nodes};

/// A join that this many proposals have failed for their shift will not pass with another.
const PATIENCE: usize = 400;

/// Where a method sends its proposals. It keeps those that pass the guard, and why others did not.
pub(super) struct Sink {
    join: usize,
    goal: Goal,
    wanted: usize,
    accepted: Vec<Proposal>,
    reason: Reason,
    too_far: usize,
}

impl Sink {
    /// Says whether the method can stop.
    pub fn offer(&mut self, work: &mut Work, proposal: Proposal) -> bool {
        match work.judge(self.join, self.goal, &proposal) {
            Ok(()) => self.accepted.push(proposal),
            Err(reason) => self.refuse(reason),
        }
        self.accepted.len() >= self.wanted || self.too_far >= PATIENCE
    }

    /// Notes an obstacle. The one reported is the one that the user can do most about.
    pub fn refuse(&mut self, reason: Reason) {
        self.too_far += usize::from(reason == Reason::Shift);
        if reason == Reason::Shift || self.reason == Reason::NoGridSolution {
            self.reason = reason;
        }
    }

    pub fn has_any(&self) -> bool {
        !self.accepted.is_empty()
    }
}

impl Work<'_> {
    /// The goal that `join` has yet to meet.
    pub fn unmet_goal(&self, join: usize) -> Option<Goal> {
        let measured = self.joins[join];
        let goal = self.setting.options.goal(&measured, self.lattice);
        goal.filter(|goal| !goal.is_met(&measured) && !self.rough.contains(&join))
    }

    /// Up to `wanted` harmless ways to meet `goal` at `join`, best first; never none.
    pub fn proposals(
        &mut self,
        join: usize,
        goal: Goal,
        wanted: usize,
    ) -> Result<Vec<Proposal>, Reason> {
        self.search(join, goal, wanted).or_else(|reason| match goal.second_best() {
            Some(goal) if !goal.is_met(&self.joins[join]) => self.search(join, goal, wanted),
            _ => Err(reason),
        })
    }

    fn search(&mut self, join: usize, goal: Goal, wanted: usize) -> Result<Vec<Proposal>, Reason> {
        let reason = Reason::NoGridSolution;
        let mut sink = Sink { join, goal, wanted, accepted: Vec::new(), reason, too_far: 0 };
        let method = self.setting.options.method;
        let can_slide = goal != Goal::Level && !self.chain.is_quadratic_at(join);
        if !can_slide || method != Method::Nodes {
            least::propose(self, join, goal, &mut sink);
        }
        // Handles of a few units are too coarse for the least-change model, but can be searched.
        if can_slide && method != Method::Handles && !sink.has_any() {
            nodes::propose(self, join, goal, &mut sink);
        }
        match sink.reason {
            _ if sink.has_any() => Ok(sink.accepted),
            // Off the grid, a solution is missing only where what must be kept leaves no room.
            Reason::NoGridSolution if self.lattice.step() == 0.0 => Err(Reason::Harm),
            reason => Err(reason),
        }
    }
}
