//! An edit among quadratics. Neighbouring joins share their handles, so those change too.

use super::edited_join::EditedJoin;
use super::exact::EditPlan;
use super::verify::{holds, leeway, must_be_continuous};
use crate::fit::{Breadth, Condition, Demand, Fit, Freedom, Held, Measure, Prices};
use crate::geometry::AXES;
use crate::outline::{ContourPoint, DEFAULT_TOLERANCE, Join};

/// How many lattice points are tried.
const BREADTH: Breadth = Breadth { width: 256, margin: f32::INFINITY };
/// How much of its curvature a neighbour may lose for the cost of moving a thousandth of an em.
const GIVE: f64 = 0.1;

/// The narrowest change that meets the goals.
pub(super) fn solve(edited: EditedJoin, plan: &EditPlan) -> Option<Vec<ContourPoint>> {
    (1..=3).find_map(|reach| solve_within(edited, plan, reach))
}

fn solve_within(edited: EditedJoin, plan: &EditPlan, free: usize) -> Option<Vec<ContourPoint>> {
    let prices = Prices { unit: edited.em / 1000.0, point: 0.004, may_give_way: true };
    Fit::with(plan.points.len(), edited.lattice, prices, |fit| {
        add_demands(fit, edited, plan, free);
        fit.solve()?;
        fit.placements(BREADTH).find_map(|moves| {
            let mut placed = plan.points.clone();
            moves.apply(&mut placed);
            holds(edited, plan, &placed, free + 1).then_some(placed)
        })
    })
}

fn add_demands(fit: &mut Fit, edited: EditedJoin, plan: &EditPlan, free: usize) {
    let (EditedJoin { chain, join: target, .. }, points, reach) = (edited, &plan.points, free + 1);
    add_unknowns(&mut fit.freedom, edited, points, free);
    let segments = chain.around(target, reach).map(|index| (chain.segments[index], 1.0));
    fit.stay_near(segments, points, points);
    let sides = |join: usize| [chain.before(join), join].map(|index| chain.segments[index]);
    fit.demand(&sides(target), points, &asked_for(edited, plan), Condition::NONE);
    let by = plan.node - chain.node(target, points);
    fit.demand_movement(&chain.segments[target], by, |axis, by| Demand::exactly(axis, by, 0.05));
    for join in chain.joins_around(target, reach) {
        let old = edited.measure(join, edited.points);
        let mut demands = Vec::from_iter(old.looks_smooth.then(|| Demand::no_kink(&old)));
        if old.kind.is_smooth() && must_be_continuous(edited, plan, join) {
            demands.push(Demand::continuous(&old, DEFAULT_TOLERANCE));
        }
        if old.kind.is_smooth() && join != target {
            demands.extend([0, 1].map(|side| Demand::same_bend(&old, side, edited.em, GIVE)));
        }
        fit.demand(&sides(join), points, &demands, Condition::NONE);
    }
}

/// The off-curve points within `free` segments of the node, as far as their other joins allow.
fn add_unknowns(freedom: &mut Freedom, edited: EditedJoin, points: &[ContourPoint], free: usize) {
    let chain = edited.chain;
    for index in chain.around(edited.join, free) {
        let segment = &chain.segments[index];
        let start = chain.joins().contains(&index).then_some(index);
        let ends = [(start, segment.handles[0], 1), (chain.after(index), segment.handles[1], 0)];
        for &point in segment.off_curves() {
            let other_ends = ends.iter().filter(|end| end.1 == point && end.0 != Some(edited.join));
            let held = other_ends
                .filter_map(|&(join, _, side)| {
                    Some(Held::by(&edited.measure(join?, edited.points), side))
                })
                .fold(Held::FREE, Held::and)
                .on(edited.lattice, &points[point]);
            AXES.into_iter().for_each(|along| freedom.add(points, (point, along), &[], |_| held));
        }
    }
}

/// What the plan asks of the edited node.
fn asked_for(edited: EditedJoin, plan: &EditPlan) -> Vec<Demand> {
    let (flat, mut demands) = (Join::flat_curvature(edited.em), Vec::new());
    let present = edited.chain.meeting(edited.join, &plan.points).curvatures();
    for goal in &plan.goals {
        let (side, wanted) = (goal.side, goal.curvature.unwrap_or_default());
        let heading = Measure::Heading { side, from: goal.direction };
        demands.push(Demand::exactly(heading, 0.0, leeway(edited, plan, goal) / 2.0));
        let unit = wanted.abs().max(present[side].abs()).max(flat);
        let measure = Measure::Curvature { side, unit };
        let spread = (DEFAULT_TOLERANCE * wanted.abs()).max(flat / 2.0) / unit / 3.0;
        demands.push(match plan.is_radius_free {
            true => Demand { centre: wanted / unit, ..Demand::soft(measure, 2.0 * GIVE) },
            false => Demand::exactly(measure, wanted / unit, spread),
        });
    }
    demands
}
