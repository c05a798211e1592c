//! Whether points, as they will be stored, do what was asked.

use super::edited_join::{EditedJoin, Rigour};
use super::exact::{ArmGoal, EditPlan};
use super::spoiled::crushed_handles;
use crate::geometry::mismatch;
use crate::guard::JoinRule;
use crate::outline::{ContourPoint, DEFAULT_TOLERANCE, Join, JoinKind, within};

/// How far a stored direction may be from the one asked for, in radians.
pub(super) fn leeway(edited: EditedJoin, plan: &EditPlan, goal: &ArmGoal) -> f64 {
    let rounding = 0.5 * edited.lattice.step() / goal.direction.length();
    let least = if edited.lattice.is_coarse() { 0.5_f64.to_radians() } else { 1e-3 };
    // A turn that was asked for must show, however short the handle is.
    if goal.join == edited.join && plan.edit.turn != 0.0 { least } else { least.max(rounding) }
}

/// By how much `points` miss a goal, as a share of what is allowed; `None` if by more.
pub(super) fn miss(
    edited: EditedJoin,
    plan: &EditPlan,
    goal: &ArmGoal,
    points: &[ContourPoint],
) -> Option<f64> {
    let arm = edited.chain.meeting(goal.join, points).arms()[goal.side];
    let along = goal.direction.dot(arm.tangent);
    let turned = goal.direction.cross(arm.tangent).abs() / (along * leeway(edited, plan, goal));
    let tolerance = match edited.lattice.is_coarse() {
        // Any radius will do for `auto`, so long as both sides have it.
        true if plan.is_radius_free && goal.join == edited.join => 0.5,
        true => DEFAULT_TOLERANCE,
        false => (5.0 * edited.lattice.step()).max(1e-3),
    };
    let is_flat = |curvature: f64| curvature.abs() < Join::flat_curvature(edited.em);
    let bent = match goal.curvature {
        Some(wanted) if !(is_flat(wanted) && is_flat(arm.curvature())) => {
            mismatch([arm.curvature(), wanted]) / tolerance
        }
        _ => 0.0,
    };
    let is_close = edited.rigour != Rigour::Exact || (turned <= 1.0 && bent <= 1.0);
    (along > 0.0 && is_close).then(|| turned.hypot(bent))
}

/// Whether `join` must come out continuous: it is in the exact answer, or it was and is not meant
/// to change.
pub(super) fn must_be_continuous(edited: EditedJoin, plan: &EditPlan, join: usize) -> bool {
    let asked =
        |side| plan.goals.iter().find(|goal| (goal.join, goal.side) == (join, side))?.curvature;
    let is_searched = edited.chain.is_quadratic_at(edited.join);
    let measured = edited.measure(join, if is_searched { edited.points } else { &plan.points });
    let curvatures = [0, 1].map(|side| asked(side).unwrap_or(measured.curvatures[side]));
    let is_arc = plan.goals.iter().any(|goal| goal.curvature.is_none());
    !is_arc
        && measured.kind == JoinKind::Curve
        && curvatures[0] != 0.0
        && within(mismatch(curvatures), DEFAULT_TOLERANCE)
}

/// Whether `join` keeps all that it must.
pub(super) fn is_unharmed(
    edited: EditedJoin,
    plan: &EditPlan,
    join: usize,
    points: &[ContourPoint],
) -> bool {
    let (old, new) = (edited.measure(join, edited.points), edited.measure(join, points));
    // A fine lattice keeps the turn that was there, but for its last digit.
    let slack = if edited.lattice.is_coarse() { 0.0 } else { 1e-9 + edited.lattice.step() };
    let may_turn = edited.rigour == Rigour::Smooth;
    let rule = JoinRule { may_turn, is_continuous: must_be_continuous(edited, plan, join), slack };
    rule.harm(&old, &new).is_none()
}

/// Whether every goal is met, and no join or handle within `reach` segments is harmed.
pub(super) fn holds(
    edited: EditedJoin,
    plan: &EditPlan,
    points: &[ContourPoint],
    reach: usize,
) -> bool {
    edited.chain.node(edited.join, points).distance(plan.node) <= 0.3 * edited.lattice.step() + 1e-4
        && edited
            .chain
            .joins_around(edited.join, reach)
            .all(|join| is_unharmed(edited, plan, join, points))
        && plan.goals.iter().all(|goal| miss(edited, plan, goal, points).is_some())
        && (!edited.spares_handles
            || crushed_handles(edited, &plan.edit, edited.chain.around(edited.join, reach), points)
                .is_empty())
}
