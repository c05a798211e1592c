//! What a method is asked to propose.

use super::budget::Allowance;
use super::goal::Goal;
use super::outcome::Obstacle;
use crate::geometry::Meeting;
use crate::guard::halfway_kink::Bound;

/// What a proposal is for, and what it may cost.
#[derive(Clone, Copy)]
pub(super) struct Task<'t> {
    pub join: usize,
    pub goal: Goal,
    pub allowance: Allowance,
    /// What has stood in its way so far.
    pub obstacle: Obstacle,
    /// What the other masters ask of the joins nearby, once they have stood in the way.
    pub bounds: &'t [Bound],
    /// What the landmarks ask of them.
    pub blends: &'t [Blend],
    /// Whether the join is continuous already, and moves for a landmark's sake.
    pub is_leaning: bool,
    pub scope: Scope,
}

impl Task<'_> {
    /// For one master by itself, with nothing known to stand in the way.
    pub fn new(join: usize, goal: Goal, allowance: Allowance) -> Self {
        let (obstacle, scope) = (Obstacle::Grid, Scope::Thorough);
        Self { join, goal, allowance, obstacle, bounds: &[], blends: &[], is_leaning: false, scope }
    }

    /// Whether fixing any join nearby will do, in place of its own.
    pub fn is_shared(&self) -> bool {
        matches!(self.scope, Scope::Stretch { .. })
    }
}

/// What a least-change fit takes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// The task's join, in every way that there is.
    Thorough,
    /// The same in one quick way.
    Brief,
    /// As many as it can of so many `joins`, from the task's own on.
    Stretch { joins: usize },
}

/// A join that must be continuous at a landmark of a variable font.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub join: usize,
    /// Of this master there.
    pub weight: f64,
    /// What the other masters add.
    pub rest: Meeting,
}

impl Blend {
    /// The curvatures there, if this master has `own`.
    pub fn curvatures(&self, own: Meeting) -> [f64; 2] {
        Meeting::blend([(self.weight, own), (1.0, self.rest)].into_iter()).curvatures()
    }
}
