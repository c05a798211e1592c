//! Cubic handles on a coarse lattice: every lattice point near each wanted tangent is tried.
//!
//! The pair that keeps both radii can lie many steps from the exact one. The beam search of a fit looks
//! one step to each side, and misses 3% to 6% of the edits that this finds.

use kurbo::{Point, Vec2};

use super::edited_join::{EditedJoin, Rigour};
use super::exact::{ArmGoal, EditPlan};
use super::verify::{holds, is_unharmed, miss};
use crate::outline::ContourPoint;

/// How far a handle's length may stray from the exact one: this share, and two steps more.
const STRETCH: f64 = 0.3;
/// How many places each handle is tried at.
const PLACES: usize = 96;
/// How many of each segment's best pairs are tried with the other segment's.
const PAIRS: usize = 96;
/// Missing a goal by all that is allowed is as bad as moving a handle by this many steps.
const MISS_COST: f64 = 4.0;

/// Places for a segment's two handles, with what they cost.
type Pair = (f64, [(usize, Point); 2]);

pub(super) fn snap(edited: EditedJoin, plan: &EditPlan) -> Option<Vec<ContourPoint>> {
    let mut points = plan.points.clone();
    let mut options: Vec<Vec<Pair>> = Vec::new();
    for &segment in &plan.segments {
        options.push(
            Some(pairs(edited, plan, segment, &mut points)).filter(|pairs| !pairs.is_empty())?,
        );
    }
    let mut combined: Vec<(f64, Vec<(usize, Point)>)> = vec![(0.0, Vec::new())];
    for pairs in &options {
        let with = |(cost, moves): &(f64, Vec<_>)| {
            pairs
                .iter()
                .map(|pair| (cost + pair.0, [moves, &pair.1[..]].concat()))
                .collect::<Vec<_>>()
        };
        combined = combined.iter().flat_map(with).collect();
    }
    combined.sort_by(|a, b| a.0.total_cmp(&b.0));
    let works = |(_, moves): &(f64, Vec<(usize, Point)>)| {
        moves.iter().for_each(|&(index, at)| points[index].at = at);
        holds(edited, plan, &points, 1)
    };
    combined.iter().any(works).then_some(points)
}

/// The best pairs of places that meet all that is asked of `segment`.
fn pairs(
    edited: EditedJoin,
    plan: &EditPlan,
    segment: usize,
    points: &mut [ContourPoint],
) -> Vec<Pair> {
    let (handles, curve) = (
        edited.chain.segments[segment].handles,
        edited.chain.segments[segment].curve(&plan.points),
    );
    let ends = [(segment, 1), ((segment + 1) % edited.chain.len(), 0)];
    let goals: Vec<&ArmGoal> =
        plan.goals.iter().filter(|goal| ends.contains(&(goal.join, goal.side))).collect();
    let [first, second] =
        [(0, curve.p0, curve.p1), (1, curve.p3, curve.p2)].map(|(end, node, exact)| {
            if plan.pinned.contains(&ends[end]) {
                vec![exact]
            } else {
                places(edited, node, exact, edited.points[handles[end]].at)
            }
        });
    let mut pairs: Vec<Pair> = Vec::new();
    for (&a, &b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
        (points[handles[0]].at, points[handles[1]].at) = (a, b);
        let misses: Option<f64> =
            goals.iter().map(|goal| Some(miss(edited, plan, goal, points)?.powi(2))).sum();
        let movement = (a.distance_squared(curve.p1) + b.distance_squared(curve.p2))
            / edited.lattice.step().powi(2);
        pairs.extend(misses.map(|misses| {
            (movement + misses * MISS_COST * MISS_COST, [(handles[0], a), (handles[1], b)])
        }));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    // If the far join has no goal, the cheapest pairs might all spoil it.
    let far = ends
        .into_iter()
        .map(|end| end.0)
        .find(|&join| join != edited.join && edited.chain.joins().contains(&join));
    if let Some(far) = far.filter(|_| edited.rigour != Rigour::Exact && edited.chain.len() > 2) {
        let spares = |(_, moves): &Pair| {
            moves.iter().for_each(|&(index, at)| points[index].at = at);
            is_unharmed(edited, plan, far, points)
        };
        pairs = pairs.into_iter().filter(spares).take(PAIRS).collect();
    }
    pairs.truncate(PAIRS);
    pairs
}

/// The lattice points along the way from `node` through `exact`, nearest to `exact` first.
fn places(edited: EditedJoin, node: Point, exact: Point, old: Point) -> Vec<Point> {
    let (step, arm) = (edited.lattice.step(), exact - node);
    let (along, is_on_axis) = (arm.normalize() * step, arm.x.abs().min(arm.y.abs()) < 1e-9);
    let reach = ((arm.length() * STRETCH / step + 2.0) * 2.0).min(PLACES as f64) as i32;
    let sideways: &[f64] = if is_on_axis { &[0.0] } else { &[0.0, -0.6, 0.6] };
    let offsets = (-reach..=reach).flat_map(|half| {
        sideways.iter().map(move |side| along * (f64::from(half) / 2.0) + along.turn_90() * *side)
    });
    let mut places: Vec<Point> = offsets
        .map(|by: Vec2| edited.lattice.snap_point(exact + by))
        .filter(|place| place.is_finite())
        .collect();
    // A handle that is off the lattice may stay where it is.
    places.extend((old.distance(exact) < 1e-6).then_some(old));
    let order = |place: &Point| {
        (place.distance_squared(exact).to_bits(), place.x.to_bits(), place.y.to_bits())
    };
    places.sort_by_key(order);
    places.dedup();
    places.truncate(PLACES);
    places
}
