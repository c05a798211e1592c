//! Where a method sends its proposals for one join.

use super::draft::Draft;
use super::guard::{Fix, Guard};
use super::outcome::Obstacle;
use super::task::Task;
use crate::guard::Harm;
use crate::outline::Moves;

/// Keeps the proposals that the guard accepts, and why it refused the others.
pub(super) struct Proposals<'b, 'a> {
    pub draft: &'b mut Draft<'a>,
    pub guard: &'b mut Guard<'a>,
    pub task: Task<'b>,
    /// How many fixes are enough.
    pub wanted: usize,
    pub accepted: Vec<Fix>,
    pub obstacle: Obstacle,
    /// For each harm, whether it has stopped a proposal.
    pub is_met: [bool; Harm::ALL.len()],
}

impl Proposals<'_, '_> {
    /// Returns what stopped `moves`, if anything did.
    pub fn offer(&mut self, mut moves: Moves) -> Result<(), Obstacle> {
        self.draft.mirror(&mut moves);
        let verdict = self.guard.judge(self.draft, self.task, moves);
        verdict.map(|fix| self.accepted.push(fix)).inspect_err(|&obstacle| self.note(obstacle))
    }

    pub fn note(&mut self, obstacle: Obstacle) {
        self.obstacle = self.obstacle.or(obstacle);
        if let Obstacle::Harm(harm) = obstacle {
            self.is_met[harm as usize] = true;
        }
    }

    pub fn has_met(&self, harm: Harm) -> bool {
        self.is_met[harm as usize] || self.task.obstacle == harm.into()
    }

    pub fn has_enough(&self) -> bool {
        self.accepted.len() >= self.wanted
    }
}
