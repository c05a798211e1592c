//! The `nodes` method: slide the node between its handles.

use std::sync::LazyLock;

use kurbo::{Point, Vec2};

use super::Search;
use crate::geometry::{Arm, Meeting, mismatch, node_share};
use crate::guard::Harm;
use crate::outline::{Lattice, Moves, SMOOTH_OFFSET, within};
use crate::smooth::goal::Goal;
use crate::smooth::outcome::Obstacle;

/// How many steps of a coarse lattice each handle may give, in x and in y.
const GIVE: i8 = 2;

const PLACES: usize = 2 * GIVE as usize + 1;

/// One way for a handle to give, in steps of the lattice.
#[derive(Clone, Copy)]
struct Nudge {
    by: Vec2,
    number: usize,
}

/// Every way for the two handles to give, smallest first: freely, with x held, and with y held.
static NUDGES: LazyLock<[Vec<[Nudge; 2]>; 3]> = LazyLock::new(|| {
    let steps = || (-GIVE..=GIVE).map(f64::from);
    let singles = steps().flat_map(|x| steps().map(move |y| Vec2::new(x, y)));
    let singles = Vec::from_iter(singles.enumerate().map(|(number, by)| Nudge { by, number }));
    let mut pairs: Vec<_> =
        singles.iter().flat_map(|&a| singles.iter().map(move |&b| [a, b])).collect();
    pairs.sort_by_key(|[a, b]| (a.by.hypot2() + b.by.hypot2()) as u32);
    let only = |keep: fn(Vec2) -> bool| {
        pairs.iter().copied().filter(|pair| pair.iter().all(|nudge| keep(nudge.by))).collect()
    };
    [only(|_| true), only(|by| by.x == 0.0), only(|by| by.y == 0.0)]
});

/// Offers the exact solution or, on a coarse lattice, the lattice points near it that meet the
/// goal. All of those move the outline about as far, so the search ends once `patience` of them
/// have been refused for how far they move it.
pub(in crate::smooth) fn propose(search: &mut Search, mut patience: usize) -> bool {
    let (drawing, join) = (search.drawing(), search.task.join);
    let Goal::Equal(tolerance) = search.task.goal else { return false };
    let (([before, after], measured), lattice) =
        (drawing.oriented_join(join), drawing.lattice(join));
    let moving = [before.handles[1], after.start.0, after.handles[0]];
    let stored = moving.map(|point| drawing.now.points[point].at);

    // The search runs in the contour's own axes, from the lattice point at the node.
    let (flip, origin) = (drawing.orientation(join).flip, lattice.snap_point(stored[1]));
    let local = |at: Point| flip.apply(at - origin).to_point();
    let [a2, node, b1] = stored.map(local);
    let [a1, b2] = [before.handles[0], after.handles[1]].map(|p| local(drawing.now.points[p].at));
    let moves = |places: [Point; 3]| {
        let mut moves = Moves::default();
        for i in (0..3).filter(|&i| places[i] != [a2, node, b1][i]) {
            let at = origin + flip.inverse().apply(places[i].to_vec2());
            moves.0.push((moving[i], lattice.snap_move(stored[i], at)));
        }
        moves
    };
    let prefers_whole = lattice == Lattice::DECIMALS
        && origin.round() == origin
        && !drawing.symmetry().images(moving[1]).is_empty();
    let must_stay = drawing.is_on_corner(join) || drawing.is_under_repair(join);
    let must_stay = must_stay || drawing.now.points[moving[1]].is_held();
    let solve = |a2: Point, b1: Point| match must_stay {
        true => Some(node),
        false => node_share(b1 - a2, [a1 - a2, b2 - b1]).map(|share| a2 + (b1 - a2) * share),
    };

    let is_held = [moving[0], moving[2]].map(|handle| drawing.now.points[handle].is_held());
    let Some(exact) = solve(a2, b1) else {
        search.note(Harm::Neighbour.into());
        return false;
    };
    if must_stay {
        search.note(Harm::Corner.into());
    }
    if !lattice.is_coarse() {
        // A node and its image stay on whole units if they can. Fractions can round apart later.
        let whole = Lattice::WHOLE.snap_point(exact);
        return (prefers_whole && search.offer(moves([a2, whole, b1])).is_ok())
            || search.offer(moves([a2, exact, b1])).is_ok();
    }
    let holds = Meeting {
        before: Arm { tangent: node - a2, bend: a1 - a2 },
        after: Arm { tangent: b1 - node, bend: b2 - b1 },
    }
    .holds();
    let (allowed_slope, step) = (measured.allowed_slope(), lattice.step());
    let snapped = [a2, b1].map(|handle| lattice.snap_point(handle));
    // For each handle and nudge, once known: whether that spoils the far end of its segment.
    // A handle that is held can only stay.
    let mut spoils = is_held.map(|is_held| {
        let mut spoils = [is_held.then_some(true); PLACES * PLACES];
        spoils[PLACES * PLACES / 2] = None;
        spoils
    });
    for nudges in NUDGES[if holds[0] { 1 } else { 2 * usize::from(holds[1]) }].iter() {
        if (0..2).any(|side| spoils[side][nudges[side].number] == Some(true)) {
            continue;
        }
        let nudged = |side: usize, handle: Point| {
            if nudges[side].by == Vec2::ZERO {
                handle
            } else {
                snapped[side] + nudges[side].by * step
            }
        };
        let (a2_new, b1_new) = (nudged(0, a2), nudged(1, b1));
        let Some(exact) = solve(a2_new, b1_new) else { continue };
        let (near, across) = cell_of(exact, lattice);
        let corner = |number: usize| {
            near + Vec2::new(across.x * (number % 2) as f64, across.y * (number / 2) as f64)
        };
        // Most corners make a kink. Testing all four before any branch is far quicker.
        let span = b1_new - a2_new;
        let farthest = SMOOTH_OFFSET.powi(2) * span.hypot2() * (1.0 + 1e-9);
        let mut in_line = 0_u32;
        for number in 0..4 {
            let (u, v) = (corner(number) - a2_new, b1_new - corner(number));
            let is_new =
                (number % 2 == 0 || across.x != 0.0) & (number / 2 == 0 || across.y != 0.0);
            let is_in_line =
                (u.cross(v).abs() <= allowed_slope * u.dot(v)) & (u.cross(v).powi(2) <= farthest);
            in_line |= u32::from(is_new & is_in_line) << number;
        }
        while in_line != 0 {
            let placed = lattice.snap_point(corner(in_line.trailing_zeros() as usize));
            in_line &= in_line - 1;
            let before = Arm { tangent: placed - a2_new, bend: a1 - a2_new };
            let after = Arm { tangent: b1_new - placed, bend: b2 - b1_new };
            if !within(mismatch([before.curvature().abs(), after.curvature().abs()]), tolerance) {
                continue;
            }
            let verdict = search.offer(moves([a2_new, placed, b1_new]));
            patience -= usize::from(verdict.is_err_and(Obstacle::is_too_far));
            if verdict.is_ok() || patience == 0 {
                return verdict.is_ok();
            }
            if verdict == Err(Harm::Neighbour.into())
                && search.drawing().symmetry().images(moving[1]).is_empty()
            {
                let alone = [[a2_new, node, b1], [a2, node, b1_new]];
                let mut is_spoilt = |side: usize| {
                    *spoils[side][nudges[side].number].get_or_insert_with(|| {
                        spoils_far_end(search, moving[2 * side], moves(alone[side]))
                    })
                };
                if is_spoilt(0) || is_spoilt(1) {
                    break;
                }
            }
        }
    }
    false
}

/// Whether `moves` of one `handle` of the join do harm at the other end of its segment. The node and its
/// other handle have no bearing on that end, so no search of their places can help.
fn spoils_far_end(search: &mut Search, handle: usize, moves: Moves) -> bool {
    let outline = search.drawing().outline;
    let segment = outline
        .owner(handle)
        .filter(|&segment| outline.neighbours(segment)[0] != outline.neighbours(segment)[1]);
    let far = segment.and_then(|segment| {
        outline.ends(segment).into_iter().flatten().find(|&end| end != search.task.join)
    });
    far.is_some_and(|far| search.harms(moves, far))
}

/// The lattice point nearest to `point`, and the way from there across the cell that holds it. That is
/// zero in x or in y if `point` lies on the cell's edge.
#[inline]
fn cell_of(point: Point, lattice: Lattice) -> (Point, Vec2) {
    let near = lattice.snap_point(point);
    let across = |off: f64| if off.abs() > 1e-9 { lattice.step().copysign(off) } else { 0.0 };
    (near, Vec2::new(across(point.x - near.x), across(point.y - near.y)))
}
