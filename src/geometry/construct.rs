//! Other curves as cubic Béziers.

use kurbo::{Arc, BezPath, CubicBez, PathSeg, Point, QuadBez, Shape, Vec2};

use super::solve_node;

/// The curvature-continuous path that pairs of handles determine.
///
/// Each node is solved between one pair and the next, with [`solve_node`]. `handles` holds two
/// points a segment; an open path has its first and last node around them as well. Where a node
/// has no solution it goes halfway. `None` if the count is odd or under four.
pub fn path_from_handles(handles: &[Point], closed: bool) -> Option<BezPath> {
    if handles.len() < 4 || !handles.len().is_multiple_of(2) {
        return None;
    }
    let inner = if closed { handles } else { &handles[1..handles.len() - 1] };
    let pairs: Vec<&[Point]> = inner.chunks(2).collect();
    let count = pairs.len();
    let node = |index: usize| match index {
        0 if !closed => handles[0],
        _ if index == count && !closed => handles[handles.len() - 1],
        _ => {
            let (a, b) = (pairs[(index + count - 1) % count], pairs[index % count]);
            solve_node(a[0], a[1], b[0], b[1]).unwrap_or(a[1].midpoint(b[0]))
        }
    };
    let curves = (0..count).map(|i| CubicBez::new(node(i), pairs[i][0], pairs[i][1], node(i + 1)));
    Some(path_of(curves, closed))
}

/// The uniform cubic B-spline of `points`, which is C2.
///
/// `None` for fewer than four points, or three if `closed`.
pub fn bspline_path(points: &[Point], closed: bool) -> Option<BezPath> {
    let spans = if closed { points.len() } else { points.len().saturating_sub(3) };
    let span = |first: usize| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| points[(first + i) % points.len()].to_vec2());
        let controls = [a + 4.0 * b + c, 4.0 * b + 2.0 * c, 2.0 * b + 4.0 * c, b + 4.0 * c + d];
        let [p0, p1, p2, p3] = controls.map(|sum| (sum / 6.0).to_point());
        CubicBez::new(p0, p1, p2, p3)
    };
    (spans > 0 && points.len() >= 3).then(|| path_of((0..spans).map(span), closed))
}

/// The segment from `start` to `end` with the given derivatives there.
pub fn hermite_segment(start: Point, leaving: Vec2, end: Point, arriving: Vec2) -> CubicBez {
    CubicBez::new(start, start + leaving / 3.0, end - arriving / 3.0, end)
}

/// A linear, quadratic or cubic control polygon as exactly the same cubic.
///
/// `None` unless there are two, three or four points.
pub fn bezier_segment(polygon: &[Point]) -> Option<CubicBez> {
    match *polygon {
        [a, b] => Some(hermite_segment(a, b - a, b, b - a)),
        [a, b, c] => Some(QuadBez::new(a, b, c).raise()),
        [a, b, c, d] => Some(CubicBez::new(a, b, c, d)),
        _ => None,
    }
}

/// The segment closest to a circular arc that keeps both ends and their directions of travel.
///
/// For an arc of angle α and radius R the handles are R·4(1 − cos(α/2)) / (3 sin(α/2)) long, which
/// puts the midpoint on the arc (J. de Miranda Gomes). Where the two tangents make different angles
/// with the chord, each handle covers that same share of its way to their crossing. `None` unless
/// the tangents cross ahead of `start` and behind `end`, or make a half circle.
pub fn arc_segment(start: Point, leaving: Vec2, end: Point, arriving: Vec2) -> Option<CubicBez> {
    let (u, v, chord) = (leaving.normalize(), arriving.normalize(), end - start);
    let first = u.cross(chord).atan2(u.dot(chord));
    let second = chord.cross(v).atan2(chord.dot(v));
    let half = ((first + second) / 2.0).abs();
    if !(first * second > 0.0 && half <= std::f64::consts::FRAC_PI_2 + 1e-9) {
        return None;
    }
    let reach = chord.length() * 2.0 / 3.0 / (half.sin() * (1.0 + half.cos()));
    let (a, b) = (reach * second.sin().abs(), reach * first.sin().abs());
    Some(CubicBez::new(start, start + u * a, end - v * b, end))
}

/// A circular arc around `centre` from `start`, in equal segments of at most a quarter turn.
///
/// `sweep` is in radians, counter-clockwise. `None` for no radius, no sweep, or more than a hundred
/// turns.
pub fn arc_path(centre: Point, start: Point, sweep: f64) -> Option<BezPath> {
    let radius = start.distance(centre);
    let quarters = (sweep.abs() / std::f64::consts::FRAC_PI_2 - 1e-9).ceil();
    if !(radius > 0.0 && radius.is_finite() && (1.0..=400.0).contains(&quarters)) {
        return None;
    }
    let (first, step) = ((start - centre).atan2(), sweep / quarters);
    let pieces = (0..quarters as u32).flat_map(|index| {
        // A hair short of the step, or kurbo may split a full quarter in two.
        let (from, by) = (first + step * f64::from(index), step * (1.0 - 1e-14));
        let arc = Arc::new(centre, (radius, radius), from, by, 0.0);
        arc.path_segments(radius).map(|piece: PathSeg| piece.to_cubic()).collect::<Vec<_>>()
    });
    Some(path_of(pieces, false))
}

fn path_of(curves: impl Iterator<Item = CubicBez>, closed: bool) -> BezPath {
    let mut path = BezPath::new();
    for curve in curves {
        if path.elements().is_empty() {
            path.move_to(curve.p0);
        }
        path.curve_to(curve.p1, curve.p2, curve.p3);
    }
    if closed {
        path.close_path();
    }
    path
}
