//! What a least-change fit asks of each join in its window.

use super::attempts::Attempt;
use super::conditions::{condition, neighbour_goal};
use super::trend::Trend;
use super::window::Window;
use crate::fit::{Condition, Demand, Fit, Measure};
use crate::geometry::BLUR_REACH;
use crate::guard::{Harm, Purpose, halfway_kink};
use crate::outline::{DEFAULT_TOLERANCE, Form, Join, Segment, WorkingDrawing};
use crate::smooth::goal::Goal;
use crate::smooth::propose::Search;

/// How much of its curvature a rough neighbour may lose for the cost of one unit of movement: when a
/// jump is fixed, and when a kink is.
const BEND_SPREAD: [f64; 2] = [0.8, 2.4];
/// How far a tangent may turn, in radians, for that cost.
const HEADING_SPREAD: f64 = 0.04;
/// The same at a corner, where fairing would turn it far for one bump less.
const TERMINAL_SPREAD: f64 = 0.008;

/// Once a proposal has bent a segment the other way at a corner, how much of its curvature the
/// segment may lose there for the cost of one unit of movement.
const CORNER_BEND_SPREAD: f64 = 0.5;
/// How many other masters are heeded at one join. The guard still asks all of them.
const MAX_BOUNDS: usize = 6;

/// Adds all that `fit` must do at `join`, which `is_inner` if both its sides are free. `demands` is
/// scratch space.
pub(super) fn add(
    fit: &mut Fit,
    search: &Search,
    attempt: Attempt,
    (window, trend): (&Window, &Trend),
    (join, is_inner): (usize, bool),
    demands: &mut Vec<Demand>,
) {
    let (drawing, task, is_repair) =
        (search.drawing(), search.task, search.intent.purpose == Purpose::Repair);
    // What a join must keep is what it had before any rounding.
    let unrounded = &search.solver.glyph[task.master];
    let fixes_neighbour =
        attempt.fixes_neighbours && is_inner && search.intent.purpose != Purpose::Rounding;
    let goal = match join == task.join && task.goal != Goal::Any {
        true => Some(task.goal),
        false if window.kinks.contains(&join) => Some(Goal::Aligned),
        false => neighbour_goal(unrounded, search.solver.options, join, fixes_neighbour),
    };
    let oriented @ (sides, measured) = drawing.oriented_join(join);
    add_for_goal(demands, drawing, join, &oriented, goal, is_repair);
    // While its tangent is free to turn, a kinked node is cheapest to make continuous as well.
    let bends_alike =
        measured.curvatures[0] * measured.curvatures[1] > 0.0 && measured.flat == [false; 2];
    if join == task.join
        && matches!(task.goal, Goal::Level | Goal::Aligned)
        && attempt.fixes_neighbours
        && bends_alike
    {
        demands.push(Demand::continuous(&measured, DEFAULT_TOLERANCE));
    }
    let heeds_terminals =
        search.intent.purpose == Purpose::Fairing || search.has_met(Harm::Terminal);
    if heeds_terminals && !measured.is_nearly_in_line() {
        let headings =
            demands.iter_mut().filter(|it| matches!(it.measure, Measure::Heading { .. }));
        headings.for_each(|heading| heading.spread = heading.spread.min(TERMINAL_SPREAD));
    }
    if search.has_met(Harm::Inflection) && !measured.kind.is_smooth() {
        let is_bent = |&side: &usize| measured.meeting.curvatures()[side] != 0.0;
        let keep = |side| Demand::same_bend(&measured, side, drawing.em, CORNER_BEND_SPREAD);
        demands.extend((0..2).filter(is_bent).map(keep));
    }
    add_for_other_masters(demands, search, join);
    let worst = if is_repair {
        f64::INFINITY
    } else {
        search.solver.guard.limits.worst_mismatch(unrounded, join)
    };
    if goal.is_none() && worst < 1.0 && search.intent.purpose != Purpose::Rounding {
        demands.push(Demand::no_larger_jump(&measured));
    }
    if let Some(place) =
        trend.along(drawing.leaving(join)).first().filter(|_| measured.looks_smooth)
    {
        demands.push(Demand::steady(drawing.em, place.way, trend.price));
        // A kink that is too slight to be seen as one still shows as a bump.
        let turns = demands.iter_mut().filter(|demand| matches!(demand.measure, Measure::Turn));
        turns
            .filter(|_| !is_repair)
            .for_each(|turn| *turn = turn.without_bump(&measured, drawing.em));
    }
    if attempt.wishes && search.intent.purpose == Purpose::Jump && drawing.lattice(join).is_coarse()
    {
        demands.iter_mut().for_each(|demand| *demand = demand.wished());
    }
    let is_required = (join == task.join && !task.is_stretch()) || window.kinks.contains(&join);
    fit.demand(
        &sides,
        &drawing.now.points,
        demands,
        Condition {
            worst: worst.max(search.solver.guard.limits.tolerance).max(DEFAULT_TOLERANCE),
            ..condition(unrounded, join, goal, is_required, is_repair)
        },
    );
    demands.clear();
}

/// Adds that the curvature of `segment` had better follow `trend`.
pub(super) fn add_along(fit: &mut Fit, drawing: &WorkingDrawing, trend: &Trend, segment: usize) {
    let (oriented, curve) = (drawing.oriented(segment), &drawing.now.curves[segment]);
    // The blur evens out what a short segment does.
    let price = trend.price
        * (curve.p0.distance(curve.p3) / (2.0 * BLUR_REACH * drawing.em / 1000.0)).min(1.0);
    for pair in trend.along(segment).windows(2).filter(|_| price > 0.0) {
        fit.demand_along(
            &oriented,
            &drawing.now.points,
            [pair[0].t, pair[1].t],
            &[Demand::steady(drawing.em, pair[1].way, price)],
        );
    }
}

fn add_for_other_masters(demands: &mut Vec<Demand>, search: &Search, join: usize) {
    let (drawing, is_reversed) = (search.drawing(), search.drawing().orientation(join).is_reversed);
    for bound in search.bounds.iter().filter(|bound| bound.join == join).take(MAX_BOUNDS) {
        let other = if is_reversed { bound.other.reversed() } else { bound.other };
        demands.push(Demand::no_halfway_kink(
            other,
            halfway_kink::allowed_offset(bound.existing, drawing.em),
        ));
    }
    for blend in search.task.blends.iter().filter(|blend| blend.join == join) {
        let [before, after] = blend.curvatures(drawing.now.joins[join].meeting);
        let (rest, ratio) = if is_reversed {
            (blend.rest.reversed(), after / before)
        } else {
            (blend.rest, before / after)
        };
        let measure = Measure::BlendedRatio { weight: blend.weight, rest };
        demands.push(Demand::within(measure, ratio.abs().ln(), DEFAULT_TOLERANCE));
    }
}

/// Adds what a fit must do at `join`, which is `measured` in its contour's own direction.
fn add_for_goal(
    demands: &mut Vec<Demand>,
    drawing: &WorkingDrawing,
    join: usize,
    (sides, measured): &([Segment; 2], Join),
    goal: Option<Goal>,
    is_repair: bool,
) {
    let em = drawing.em;
    let (is_coarse, arms) = (drawing.lattice(join).is_coarse(), measured.meeting.arms());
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
        Some(Goal::Level) => {
            let level =
                |side: usize| Some(Demand::heading(measured, side, measured.nearby_axis()?));
            return demands.extend((0..2).filter_map(level));
        }
        Some(Goal::Aligned | Goal::Smooth) => {
            demands.push(Demand::aligned(measured));
            let on_axis = curved().filter(|&side| arms[side].holds() != [false; 2]);
            demands.extend(on_axis.map(|side| Demand::heading(measured, side, arms[side].tangent)));
        }
        None | Some(Goal::Any) => {}
    }
    if sides[1].start.stored().is_none() {
        return;
    }
    if measured.looks_smooth && measured.meeting.holds() == [false; 2] {
        // The repair of a line's other end turns the line, so the turn here cannot be kept as it is.
        let has_line = sides.iter().any(|side| side.form == Form::Line);
        demands.push(if is_repair && has_line {
            Demand::within(Measure::Turn, 0.0, measured.allowed_turn())
        } else {
            Demand::no_kink(measured)
        });
    }
    // Handles change length, and turn only as far as the lattice or a quadratic forces them to.
    let is_quadratic = sides.iter().any(|side| side.form == Form::Quadratic);
    let spread = if is_coarse || is_quadratic || is_repair { HEADING_SPREAD } else { 1e-3 };
    for side in curved().filter(|&side| arms[side].holds() == [false; 2]) {
        demands.push(Demand::soft(Measure::Heading { side, from: arms[side].tangent }, spread));
    }
}
