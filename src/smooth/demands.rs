//! What a least-change fit asks of each join in its window.

use super::draft::Draft;
use super::goal::Goal;
use crate::fit::{Bends, Condition, Demand, Measure};
use crate::outline::{DEFAULT_TOLERANCE, Form, Join, JoinKind, Segment};

/// How much of its curvature a rough neighbour may lose for the cost of one unit of movement: when a
/// jump is fixed, and when a kink is.
const BEND_SPREAD: [f64; 2] = [0.8, 2.4];
/// How far a tangent may turn, in radians, for that cost.
const HEADING_SPREAD: f64 = 0.04;

/// What it costs to leave a neighbour rough that could be fixed along with a join. With much more,
/// points go far for it; with less, more joins need a fit of their own.
const LEFT_ROUGH: f32 = 14.0;

/// What a neighbour must keep or, if it `is_fixed_too`, may as well get.
pub(super) fn neighbour_goal(draft: &Draft, join: usize, is_fixed_too: bool) -> Option<Goal> {
    let measured = &draft.now.joins[join];
    let goal = draft.frame.options.goal(measured, draft.lattice(join));
    let usual = Goal::Equal(DEFAULT_TOLERANCE);
    match goal {
        _ if measured.is_unmarked_and_continuous(draft.frame.em) => Some(usual),
        _ if measured.is_straight() => Some(Goal::Straight),
        Some(own @ Goal::Equal(tolerance)) if usual.is_met(measured) => {
            Some(if own.is_met(measured) && tolerance < DEFAULT_TOLERANCE { own } else { usual })
        }
        Some(own @ Goal::Equal(_)) if own.is_met(measured) => goal,
        Some(Goal::Equal(_)) if is_fixed_too && !draft.frame.exempt.contains(&join) => goal,
        _ => None,
    }
}

/// Adds what a fit must do at `join`, which is `measured` in its contour's own direction.
pub(super) fn add_demands(
    demands: &mut Vec<Demand>,
    draft: &Draft,
    join: usize,
    (sides, measured): &([Segment; 2], Join),
    goal: Option<Goal>,
    is_repair: bool,
) {
    let em = draft.frame.em;
    let (is_coarse, arms) = (draft.lattice(join).is_coarse(), measured.meeting.arms());
    let curved = || (0..2).filter(|&side| sides[side].form != Form::Line);

    match goal {
        Some(goal @ Goal::Equal(tolerance)) if !is_coarse && !goal.is_met(measured) => {
            demands.push(Demand::exactly(Measure::Ratio, 0.0, tolerance.max(0.01)));
        }
        Some(Goal::Equal(tolerance)) => {
            let demand = Demand::continuous(measured, tolerance);
            demands.push(Demand { spread: demand.spread.max(0.002), ..demand });
        }
        Some(Goal::Straight) => {
            demands.extend(curved().map(|side| Demand::straight(measured, side, em)))
        }
        // A smooth neighbour goes on bending as it does, or it would become another kind of join.
        None if measured.kind.is_smooth() => {
            demands.extend(curved().map(|side| {
                Demand::same_bend(measured, side, em, BEND_SPREAD[usize::from(is_repair)])
            }));
        }
        Some(Goal::Aligned | Goal::Smooth) => demands.push(Demand::aligned(measured)),
        None | Some(Goal::InStep) => {}
    }
    if sides[1].start.stored().is_none() {
        return;
    }
    if measured.looks_smooth && measured.meeting.holds() == [false; 2] {
        demands.push(Demand::no_kink(measured));
    }
    // Handles change length, and turn only as far as the lattice or a quadratic forces them to.
    let is_quadratic = sides.iter().any(|side| side.form == Form::Quadratic);
    let spread = if is_coarse || is_quadratic || is_repair { HEADING_SPREAD } else { 1e-3 };
    for side in curved().filter(|&side| arms[side].holds() == [false; 2]) {
        demands.push(Demand::soft(Measure::Heading { side, from: arms[side].tangent }, spread));
    }
}

/// What the guard will ask of `join`, whose `goal` is either required or only wished for.
pub(super) fn condition(
    draft: &Draft,
    join: usize,
    goal: Option<Goal>,
    is_required: bool,
    is_repair: bool,
) -> Condition {
    let measured = &draft.now.joins[join];
    let is_implied = draft.outline().segments[join].start.stored().is_none();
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
    Condition { slope, bends, flat: Join::flat_curvature(draft.frame.em), tolerance, price }
}
