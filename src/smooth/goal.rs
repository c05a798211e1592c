//! What each join should become, and whether it has.

use super::options::{Inflections, Kinks, Lines, SmoothOptions};
use crate::guard::taken::Terms;
use crate::guard::{Limits, TOTAL_SHIFT};
use crate::outline::{DEFAULT_TOLERANCE, Join, JoinKind, Lattice, State, WorkingDrawing, within};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// Curvatures of the same size, to within this mismatch.
    Equal(f64),
    /// No curvature on either side.
    Straight,
    /// Both handles level, or both upright.
    Level,
    /// No kink to be seen.
    Aligned,
    /// In line to within rounding, which is all that short handles can be on a grid.
    Smooth,
    /// Nothing in this master. The change is for the sake of the others, or of its deltas.
    Any,
}

impl Goal {
    /// The same to the default tolerance, if it asks for more than that.
    pub fn lenient(self) -> Option<Self> {
        matches!(self, Self::Equal(..DEFAULT_TOLERANCE)).then_some(Self::Equal(DEFAULT_TOLERANCE))
    }

    /// Whether it removes a kink, and not a jump in curvature.
    pub fn is_repair(self) -> bool {
        matches!(self, Self::Level | Self::Aligned | Self::Smooth)
    }

    pub fn is_met(self, join: &Join) -> bool {
        match self {
            Self::Equal(tolerance) => within(join.imbalance(), tolerance),
            Self::Straight => join.is_straight(),
            Self::Level => join.is_aligned() && join.meeting.holds() != [false; 2],
            Self::Aligned => join.is_aligned(),
            Self::Smooth => join.looks_smooth,
            Self::Any => true,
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
            (JoinKind::Kink | JoinKind::Retracted, _) if self.repairs_kinks() => {
                join.is_nearly_in_line().then_some(Goal::Aligned)
            }
            _ => None,
        }
    }

    /// The same, knowing what the other masters say of the node.
    #[inline]
    pub(super) fn goal_at(
        &self,
        drawing: &WorkingDrawing,
        join: usize,
        measured: &Join,
    ) -> Option<Goal> {
        let is_repaired = measured.kind == JoinKind::Kink
            && self.repairs_kinks()
            && drawing.is_repairable(join, measured);
        if is_repaired { Some(Goal::Aligned) } else { self.goal(measured, drawing.lattice(join)) }
    }

    /// The goal that `join` has yet to meet.
    #[inline]
    pub(super) fn unmet_goal(&self, drawing: &WorkingDrawing, join: usize) -> Option<Goal> {
        self.unmet_goal_in(&drawing.now, drawing, join)
    }

    pub(super) fn unmet_goal_on_trial(
        &self,
        drawing: &WorkingDrawing,
        join: usize,
    ) -> Option<Goal> {
        self.unmet_goal_in(&drawing.trial, drawing, join)
    }

    #[inline]
    fn unmet_goal_in(&self, state: &State, drawing: &WorkingDrawing, join: usize) -> Option<Goal> {
        let measured =
            Some(&state.joins[join]).filter(|measured| measured.kind != JoinKind::Corner)?;
        let is_aim = || match measured.kind {
            JoinKind::Curve => self.aims.jumps,
            JoinKind::Kink => self.aims.kinks,
            JoinKind::Retracted => self.aims.retracted_handles,
            _ => true,
        };
        let goal = self.goal_at(drawing, join, measured);
        goal.filter(|goal| !goal.is_met(measured) && drawing.is_wanted(join) && is_aim())
    }

    pub(crate) fn repairs_kinks(&self) -> bool {
        self.kinks == Kinks::Fix
    }

    /// What the guard is told of a glyph that has taken moves from another.
    pub(crate) fn terms(&self, em: f64) -> Terms {
        let (limits, looseness) = (self.limits(em), self.looseness(em));
        Terms { limits, grid: self.grid, looseness, repairs_kinks: self.repairs_kinks() }
    }

    /// What the guard holds changes to, in a font with this `em`.
    pub(crate) fn limits(&self, em: f64) -> Limits {
        Limits {
            shift: self.shift_limit(em),
            total_shift: self.shift_limit(em) * if self.is_tidying { 0.98 } else { TOTAL_SHIFT },
            stroke: self.stroke_share(),
            tolerance: self.tolerance / 100.0,
            keeps_balance: self.inflections == Inflections::Balance,
            findings: crate::check::recommended_findings,
        }
    }
}
