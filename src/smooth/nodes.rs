//! The `nodes` method: slide the node between its handles.

use std::sync::LazyLock;

use kurbo::{Point, Vec2};

use super::Reason;
use super::goal::Goal;
use super::propose::Sink;
use super::work::{Proposal, Work};
use crate::geometry::{Arm, Meeting, mismatch, node_share};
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

/// Offers the exact solution or, on a coarse lattice, the lattice points near it that meet `goal`.
pub(super) fn propose(work: &mut Work, join: usize, goal: Goal, sink: &mut Sink) {
    let Goal::Equal(tolerance) = goal else { return };
    let (before, after) = (work.chain.segments[work.chain.before(join)], work.chain.segments[join]);
    let moving = [before.handles[1], after.start.0, after.handles[0]];
    let [a2, node, b1] = moving.map(|index| work.points[index].at);
    let [a1, b2] = [before.handles[0], after.handles[1]].map(|index| work.points[index].at);
    let proposal = |places: [Point; 3]| Proposal {
        moves: Moves(moving.into_iter().zip(places).collect()),
        reach: 1,
    };
    let is_anchored = work.is_anchored(join);
    let solve = |a2: Point, b1: Point| match is_anchored {
        true => Some(node),
        false => node_share(b1 - a2, [a1 - a2, b2 - b1]).map(|share| a2 + (b1 - a2) * share),
    };

    let lattice = work.lattice;
    let Some(exact) = solve(a2, b1) else { return sink.refuse(Reason::Harm) };
    if is_anchored {
        sink.refuse(Reason::Harm);
    }
    if !lattice.is_coarse() {
        sink.offer(work, proposal([a2, lattice.place(node, exact), b1]));
        return;
    }
    if exact.distance(node) > work.limit {
        let exact = proposal([a2, exact, b1]);
        exact.moves.apply(&mut work.trial);
        work.lay_out(join, 1);
        exact.moves.undo(&mut work.trial, &work.points);
        if work.is_too_far(work.limit) {
            sink.refuse(Reason::Shift);
            // The handles' give hardly ever wins back more than this.
            if work.is_too_far(work.limit + f64::from(GIVE) * lattice.step()) {
                return;
            }
        }
    }

    let measured = work.joins[join];
    let (holds, allowed_slope) = (measured.meeting.holds(), measured.allowed_slope());
    let snapped = [a2, b1].map(|handle| lattice.snap_point(handle));
    let step = lattice.step();
    for nudges in &NUDGES[if holds[0] { 1 } else { 2 * usize::from(holds[1]) }] {
        let [a2, b1] = [(0, a2), (1, b1)].map(|(side, handle)| match nudges[side] {
            Vec2::ZERO => handle,
            nudge if step == 1.0 => snapped[side] + nudge,
            nudge => lattice.snap_point(snapped[side] + nudge * step),
        });
        let Some(exact) = solve(a2, b1) else { continue };
        for node in corners_around(exact, lattice).into_iter().flatten() {
            let before = Arm { tangent: node - a2, bend: a1 - a2 };
            let meeting = Meeting { before, after: Arm { tangent: b1 - node, bend: b2 - b1 } };
            let (u, v) = (before.tangent, meeting.after.tangent);
            if u.cross(v).abs() <= allowed_slope * u.dot(v)
                && within(mismatch(meeting.curvatures().map(f64::abs)), tolerance)
                && sink.offer(work, proposal([a2, node, b1]))
            {
                return;
            }
        }
    }
}

/// The lattice points of the cell that holds `point`, the nearest first.
fn corners_around(point: Point, lattice: Lattice) -> [Option<Point>; 4] {
    let near = lattice.snap_point(point);
    let across = |near: f64, exact: f64| {
        ((exact - near).abs() > 1e-9)
            .then(|| lattice.snap(near + lattice.step().copysign(exact - near)))
    };
    let (x, y) = (across(near.x, point.x), across(near.y, point.y));
    [
        Some(near),
        x.map(|x| Point::new(x, near.y)),
        y.map(|y| Point::new(near.x, y)),
        x.zip(y).map(Point::from),
    ]
}
