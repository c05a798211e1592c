//! What each join should become, and whether it has.

use super::options::{Inflections, Kinks, Lines, SmoothOptions};
use crate::outline::{DEFAULT_TOLERANCE, Join, JoinKind, Lattice, within};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// Curvatures of the same size, to within this mismatch.
    Equal(f64),
    /// No curvature on either side.
    Straight,
    /// No kink to be seen.
    Aligned,
    /// In line to within rounding, which is all that short handles can be on a grid.
    Smooth,
    /// Nothing in this master. The task's bounds say what the other masters need.
    InStep,
}

impl Goal {
    /// What to settle for when a join cannot be made as exact as was asked.
    pub fn second_best(self) -> Option<Self> {
        match self {
            Self::Equal(..DEFAULT_TOLERANCE) => Some(Self::Equal(DEFAULT_TOLERANCE)),
            Self::Aligned => Some(Self::Smooth),
            _ => None,
        }
    }

    /// Whether it removes a kink, and not a jump in curvature.
    pub fn is_repair(self) -> bool {
        matches!(self, Self::Aligned | Self::Smooth | Self::InStep)
    }

    pub fn is_met(self, join: &Join) -> bool {
        match self {
            Self::Equal(tolerance) => within(join.imbalance(), tolerance),
            Self::Straight => join.is_straight(),
            Self::Aligned => join.is_aligned(),
            Self::Smooth => join.looks_smooth,
            Self::InStep => true,
        }
    }
}

impl SmoothOptions {
    /// The goal of `join`, if these options ask anything of its kind.
    pub(super) fn goal(&self, join: &Join, lattice: Lattice) -> Option<Goal> {
        match (join.kind, self.inflections) {
            (JoinKind::Curve, _) | (JoinKind::Inflection, Inflections::Balance) => {
                Some(Goal::Equal(join.tolerance(self.tolerance / 100.0, lattice)))
            }
            (JoinKind::Inflection, Inflections::Flatten) => Some(Goal::Straight),
            (JoinKind::Tangent, _) if self.lines == Lines::Ease => Some(Goal::Straight),
            (JoinKind::Kink | JoinKind::Retracted, _) if self.kinks == Kinks::Fix => {
                join.is_nearly_in_line().then_some(Goal::Aligned)
            }
            _ => None,
        }
    }

    /// What `join` has achieved, as flags that no change may clear. Every accepted change sets
    /// one or removes a kink for good, so smoothing ends. The default tolerance counts whatever the user's own is.
    pub(super) fn merits(&self, join: &Join, lattice: Lattice) -> u8 {
        match self.goal(join, lattice) {
            _ if join.is_straight() => 0b11,
            Some(goal @ Goal::Equal(_)) => {
                u8::from(goal.is_met(join)) << 1
                    | u8::from(Goal::Equal(DEFAULT_TOLERANCE).is_met(join))
            }
            _ => 0,
        }
    }
}
