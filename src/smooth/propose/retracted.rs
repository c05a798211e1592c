//! Pulls a handle out of the smooth node that it lies on.
//!
//! A handle of no length has no gradient for a fit to follow, so places are simply tried.

use kurbo::{Point, Vec2};

use super::Search;
use crate::geometry::drift;
use crate::outline::{Form, Moves, Segment, WorkingDrawing};
use crate::smooth::goal::Goal;

/// How far a handle is pulled out, as shares of its way to the segment's other handle.
const LENGTHS: [f64; 6] = [0.45, 0.33, 0.22, 0.14, 0.08, 0.04];
/// What the other handle's length is multiplied by, to keep the segment's shape.
const COUNTERWEIGHTS: [f64; 5] = [1.0, 0.9, 0.8, 0.7, 0.55];
/// A long handle is the more useful one. The whole way is worth this much shift, in ems.
const WORTH_OF_LENGTH: f64 = 0.003;

pub(in crate::smooth) fn propose(search: &mut Search) -> bool {
    let (drawing, join) = (search.drawing(), search.task.join);
    let ([before, after], measured) = drawing.oriented_join(join);
    let [u, v] =
        measured.meeting.past_retracted_handles().arms().map(|arm| arm.tangent.normalize());
    let is_retracted = measured.meeting.arms().map(|arm| arm.is_retracted());
    // A handle that is there keeps its direction.
    let ahead = match is_retracted {
        [true, true] => (u + v).normalize(),
        [true, false] => v,
        _ => u,
    };
    // Where only rounding's worth of smoothness is asked, the curve may leave as it did.
    let [u, v] = if search.task.goal == Goal::Smooth { [u, v] } else { [ahead; 2] };
    let sides = [(before.reversed(), -u), (after, v)];
    let mut candidates = Vec::new();
    for (length, counterweight) in LENGTHS.into_iter().flat_map(|l| COUNTERWEIGHTS.map(|c| (l, c)))
    {
        let mut moves = Moves::default();
        for ((segment, outward), _) in sides.iter().zip(is_retracted).filter(|side| side.1) {
            moves.0.extend(pulled(drawing, join, segment, *outward, [length, counterweight]));
        }
        moves.0.retain(|&mut (point, at)| at != drawing.now.points[point].at);
        candidates.push((length, moves));
    }
    let mut points = drawing.now.points.clone();
    candidates.sort_by_cached_key(|(length, moves)| {
        points.copy_from_slice(&drawing.now.points);
        moves.apply(&mut points);
        let shift = |side: Segment| drift(&side.shape(&drawing.now.points), &side.shape(&points));
        ((shift(before).max(shift(after)) / drawing.em - WORTH_OF_LENGTH * length) * 1e9) as i64
    });
    candidates.into_iter().any(|(_, moves)| search.offer(moves).is_ok())
}

/// New places for the handles of `segment`, which leaves the node in the direction `outward`.
fn pulled(
    drawing: &WorkingDrawing,
    join: usize,
    segment: &Segment,
    outward: Vec2,
    [length, counterweight]: [f64; 2],
) -> Vec<(usize, Point)> {
    let (points, [retracted, other]) = (&drawing.now.points, segment.handles);
    let (node, end) = (segment.start.at(points), segment.end.at(points));
    let is_cubic = segment.form == Form::Cubic;
    let way = node.distance(if is_cubic { points[other].at } else { end });
    let mut moves = vec![(retracted, along(drawing, join, node, outward, way * length))];
    let far = points[other].at - end;
    if is_cubic && counterweight < 1.0 && far != Vec2::ZERO {
        moves.push((
            other,
            along(drawing, join, end, far.normalize(), far.length() * counterweight),
        ));
    }
    moves
}

/// The lattice point about `length` from `node` that lies most nearly in `direction`.
fn along(
    drawing: &WorkingDrawing,
    join: usize,
    node: Point,
    direction: Vec2,
    length: f64,
) -> Point {
    let (lattice, flip) = (drawing.lattice(join), drawing.orientation(join).flip);
    let origin = lattice.snap_point(node);
    let at = |steps: f64| {
        let length = (length + steps * lattice.step()).max(lattice.step());
        // Halves are rounded in the contour's own axes, so that twins agree.
        let snapped = lattice.snap_point(flip.apply(node - origin + direction * length).to_point());
        lattice.snap_point(origin + flip.inverse().apply(snapped.to_vec2()))
    };
    let slope = |at: &Point| (direction.cross((*at - node).normalize()).abs() * 400.0) as u64;
    let places = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0].map(at);
    places.into_iter().min_by_key(slope).unwrap_or(node)
}
