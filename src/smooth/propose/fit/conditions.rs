//! What each join in a window must be once its points are on the lattice.

use crate::fit::{Bends, Condition};
use crate::outline::{DEFAULT_TOLERANCE, Join, JoinKind, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::options::SmoothOptions;

/// What it costs to leave a neighbour rough that could be fixed along with a join. With much more,
/// points go far for it; with less, more joins need a fit of their own.
const LEFT_ROUGH: f32 = 14.0;

/// What a neighbour must keep or, if it `is_fixed_too`, may as well get.
pub(super) fn neighbour_goal(
    drawing: &WorkingDrawing,
    options: &SmoothOptions,
    join: usize,
    is_fixed_too: bool,
) -> Option<Goal> {
    let measured = &drawing.now.joins[join];
    let goal = options.goal(measured, drawing.lattice(join));
    let usual = Goal::Equal(DEFAULT_TOLERANCE);
    match goal {
        _ if measured.is_unmarked_and_continuous(drawing.em) => Some(usual),
        _ if measured.is_straight() => Some(Goal::Straight),
        Some(asked @ Goal::Equal(tolerance)) if usual.is_met(measured) => {
            Some(if asked.is_met(measured) && tolerance < DEFAULT_TOLERANCE {
                asked
            } else {
                usual
            })
        }
        Some(asked @ Goal::Equal(_)) if asked.is_met(measured) => goal,
        Some(Goal::Equal(_)) if is_fixed_too && !drawing.exempt.contains(&join) => goal,
        _ => None,
    }
}

/// What the guard will ask of `join`, whose `goal` is either required or only wished for.
pub(super) fn condition(
    drawing: &WorkingDrawing,
    join: usize,
    goal: Option<Goal>,
    is_required: bool,
    is_repair: bool,
) -> Condition {
    let measured = &drawing.now.joins[join];
    let is_implied = drawing.outline.segments[join].start.stored().is_none();
    let may_kink = measured.looks_smooth && !is_implied && measured.meeting.holds() == [false; 2];
    let bends = match goal {
        _ if is_repair && is_required => Bends::Anyhow,
        Some(Goal::Straight) => Bends::Flat,
        _ if measured.kind == JoinKind::Curve => Bends::Alike,
        _ if measured.kind.is_smooth() => Bends::Unlike,
        _ => Bends::Anyhow,
    };
    let (tolerance, price) = match goal {
        Some(goal @ Goal::Equal(tolerance)) if is_required || goal.is_met(measured) => {
            (tolerance, f32::INFINITY)
        }
        Some(Goal::Equal(tolerance)) => (tolerance, LEFT_ROUGH),
        _ => (1.0, 0.0),
    };
    let slope = may_kink.then(|| measured.allowed_slope());
    Condition {
        slope,
        bends,
        flat: Join::flat_curvature(drawing.em),
        tolerance,
        price,
        worst: f64::INFINITY,
    }
}
