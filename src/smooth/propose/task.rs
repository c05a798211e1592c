//! What a proposer is asked for.

use crate::geometry::Meeting;
use crate::outline::MasterId;
use crate::smooth::goal::Goal;

#[derive(Clone, Copy)]
pub(in crate::smooth) struct Task<'t> {
    pub master: MasterId,
    pub join: usize,
    pub goal: Goal,
    pub scope: Scope,
    /// What the landmarks ask of the joins nearby.
    pub blends: &'t [Blend],
}

impl Task<'_> {
    pub fn new(master: MasterId, join: usize, goal: Goal) -> Self {
        Self { master, join, goal, scope: Scope::Thorough, blends: &[] }
    }

    /// Whether it is for many joins, and not for its first alone.
    pub fn is_stretch(&self) -> bool {
        matches!(self.scope, Scope::Stretch { .. } | Scope::Run { .. })
    }
}

/// What a fit takes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::smooth) enum Scope {
    /// The task's join, with every attempt.
    Thorough,
    /// The same with one quick attempt.
    Brief,
    /// As many as it can of so many `joins`, from the task's on.
    Stretch { joins: usize },
    /// The bumps of so many `segments`, from the task's join on.
    Run { segments: usize, is_thorough: bool },
}

/// A join that must be continuous at a landmark of a variable font.
#[derive(Clone, Copy)]
pub(in crate::smooth) struct Blend {
    pub join: usize,
    /// Of this master there.
    pub weight: f64,
    /// What the other masters add.
    pub rest: Meeting,
}

impl Blend {
    /// The curvatures there, if this master has `meeting`.
    pub fn curvatures(&self, meeting: Meeting) -> [f64; 2] {
        Meeting::blend([(self.weight, meeting), (1.0, self.rest)].into_iter()).curvatures()
    }
}
