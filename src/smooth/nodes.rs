//! The `nodes` method: slide the node between its handles.

use std::sync::LazyLock;

use kurbo::{Point, Vec2};

use super::goal::Goal;
use super::outcome::Obstacle;
use super::proposals::Proposals;
use crate::geometry::{Arm, Meeting, mismatch, node_share};
use crate::harm::{Harm, kink};
use crate::outline::{Lattice, Moves, within};

/// How many steps of a coarse lattice each handle may give, in x and in y.
const GIVE: i8 = 2;

/// Every way for the two handles to give, smallest first: freely, with x held, and with y held.
static NUDGES: LazyLock<[Vec<[Vec2; 2]>; 3]> = LazyLock::new(|| {
    let steps = || (-GIVE..=GIVE).map(f64::from);
    let singles: Vec<Vec2> = steps().flat_map(|x| steps().map(move |y| Vec2::new(x, y))).collect();
    let mut pairs: Vec<_> =
        singles.iter().flat_map(|&a| singles.iter().map(move |&b| [a, b])).collect();
    pairs.sort_by_key(|[a, b]| (a.hypot2() + b.hypot2()) as u32);
    let only = |keep: fn(&Vec2) -> bool| {
        pairs.iter().copied().filter(|pair| pair.iter().all(keep)).collect()
    };
    [only(|_| true), only(|nudge| nudge.x == 0.0), only(|nudge| nudge.y == 0.0)]
});

/// Offers the exact solution or, on a coarse lattice, the lattice points near it that meet the
/// goal. All of those move the outline about as far, so the search ends once `patience` of them
/// have been refused for how far they move it.
pub(super) fn propose(proposals: &mut Proposals, mut patience: usize) {
    let (draft, join) = (&*proposals.draft, proposals.task.join);
    let Goal::Equal(tolerance) = proposals.task.goal else { return };
    let (([before, after], measured), lattice) = (draft.oriented_join(join), draft.lattice(join));
    let moving = [before.handles[1], after.start.0, after.handles[0]];
    let stored = moving.map(|point| draft.now.points[point].at);

    // The search runs in the contour's own axes, from the lattice point at the node.
    let (flip, origin) = (draft.orientation(join).flip, lattice.snap_point(stored[1]));
    let local = |at: Point| flip.apply(at - origin).to_point();
    let [a2, node, b1] = stored.map(local);
    let [a1, b2] = [before.handles[0], after.handles[1]].map(|p| local(draft.now.points[p].at));
    let moves = |places: [Point; 3]| {
        let moved = (0..3).filter(|&i| places[i] != [a2, node, b1][i]).map(|i| {
            let at = origin + flip.inverse().apply(places[i].to_vec2());
            (moving[i], lattice.snap_move(stored[i], at))
        });
        Moves(moved.collect())
    };
    let prefers_whole = lattice == Lattice::DECIMALS
        && origin.round() == origin
        && !draft.symmetry.images(moving[1]).is_empty();
    let must_stay = draft.is_cornered(join) || draft.is_under_repair(join);
    let solve = |a2: Point, b1: Point| match must_stay {
        true => Some(node),
        false => node_share(b1 - a2, [a1 - a2, b2 - b1]).map(|share| a2 + (b1 - a2) * share),
    };

    let Some(exact) = solve(a2, b1) else { return proposals.note(Harm::Neighbour.into()) };
    if must_stay {
        proposals.note(Harm::Corner.into());
    }
    if !lattice.is_coarse() {
        // A node and its image stay on whole units if they can. Fractions can round apart later.
        let whole = Lattice::WHOLE.snap_point(exact);
        let stays_whole = prefers_whole && proposals.offer(moves([a2, whole, b1])).is_ok();
        if !(stays_whole && proposals.has_enough()) {
            proposals.offer(moves([a2, exact, b1])).ok();
        }
        return;
    }
    let holds = Meeting {
        before: Arm { tangent: node - a2, bend: a1 - a2 },
        after: Arm { tangent: b1 - node, bend: b2 - b1 },
    }
    .holds();
    let (allowed_slope, step) = (kink::allowed_slope(&measured), lattice.step());
    let snapped = [a2, b1].map(|handle| lattice.snap_point(handle));
    for nudges in &NUDGES[if holds[0] { 1 } else { 2 * usize::from(holds[1]) }] {
        let [a2, b1] = [(0, a2), (1, b1)].map(|(side, handle)| match nudges[side] {
            Vec2::ZERO => handle,
            nudge => snapped[side] + nudge * step,
        });
        let Some(exact) = solve(a2, b1) else { continue };
        for node in corners_around(exact, lattice).into_iter().flatten() {
            let before = Arm { tangent: node - a2, bend: a1 - a2 };
            let meeting = Meeting { before, after: Arm { tangent: b1 - node, bend: b2 - b1 } };
            let (u, v) = (before.tangent, meeting.after.tangent);
            if u.cross(v).abs() > allowed_slope * u.dot(v)
                || !within(mismatch(meeting.curvatures().map(f64::abs)), tolerance)
            {
                continue;
            }
            patience -= usize::from(
                proposals.offer(moves([a2, node, b1])).is_err_and(Obstacle::is_too_far),
            );
            if proposals.has_enough() || patience == 0 {
                return;
            }
        }
    }
}

/// The lattice points of the cell that holds `point`, the nearest first.
fn corners_around(point: Point, lattice: Lattice) -> [Option<Point>; 4] {
    let near = lattice.snap_point(point);
    let across = |near: f64, exact: f64| {
        ((exact - near).abs() > 1e-9).then(|| near + lattice.step().copysign(exact - near))
    };
    let (x, y) = (across(near.x, point.x), across(near.y, point.y));
    [
        Some(near),
        x.map(|x| Point::new(x, near.y)),
        y.map(|y| Point::new(near.x, y)),
        x.zip(y).map(Point::from),
    ]
}
