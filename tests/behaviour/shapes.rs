//! Seeded outlines for property tests.

use kurbo::{Affine, BezPath, CubicBez, PathSeg, Point, Vec2};

use crate::judge::subpaths;

/// A number within `share` of 1, either way.
fn near_one(random: &mut fastrand::Rng, share: f64) -> f64 {
    1.0 + share * (2.0 * random.f64() - 1.0)
}

pub fn rounded(path: &BezPath) -> BezPath {
    let round = |segment: PathSeg| match segment {
        PathSeg::Cubic(c) => {
            CubicBez::new(c.p0.round(), c.p1.round(), c.p2.round(), c.p3.round()).into()
        }
        PathSeg::Quad(q) => kurbo::QuadBez::new(q.p0.round(), q.p1.round(), q.p2.round()).into(),
        PathSeg::Line(line) => kurbo::Line::new(line.p0.round(), line.p1.round()).into(),
    };
    subpaths(path).iter().flat_map(|contour| closed(contour.segments().map(round))).collect()
}

pub fn closed(segments: impl Iterator<Item = PathSeg>) -> BezPath {
    let mut path = BezPath::from_path_segments(segments);
    path.close_path();
    path
}

/// An oval through four extremes, anticlockwise from the right. `tensions` are its eight handles'
/// lengths, as shares of their radii.
pub fn oval(radii: Vec2, tensions: [f64; 8]) -> BezPath {
    let heading = |quarter: usize| [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)][quarter % 4];
    let node =
        |quarter: usize| Vec2::new(heading(quarter).0 * radii.x, heading(quarter).1 * radii.y);
    let segment = |quarter: usize| {
        let (from, to) = (node(quarter), node(quarter + 1));
        let points =
            [from, from + to * tensions[2 * quarter], to + from * tensions[2 * quarter + 1], to];
        let [a, b, c, d] = points.map(|point| point.round().to_point());
        PathSeg::Cubic(CubicBez::new(a, b, c, d))
    };
    closed((0..4).map(segment))
}

pub fn any_tensions(random: &mut fastrand::Rng, share: f64) -> [f64; 8] {
    std::array::from_fn(|_| 0.57 * near_one(random, share))
}

pub fn any_radii(random: &mut fastrand::Rng) -> Vec2 {
    Vec2::new(random.u32(60..300).into(), random.u32(60..300).into())
}

/// An o whose two edges are drawn apart, so that each has jumps of its own.
pub fn ring(random: &mut fastrand::Rng, thickness: f64) -> BezPath {
    let (radii, outer) = (any_radii(random) + Vec2::new(60.0, 60.0), any_tensions(random, 0.2));
    let inner = outer.map(|tension| tension * near_one(random, 0.04));
    let mut path = oval(radii, outer);
    path.extend(oval(radii - Vec2::new(thickness, thickness), inner).reverse_subpaths());
    path
}

pub fn slanted(path: &BezPath) -> BezPath {
    rounded(&(Affine::skew(0.25, 0.0) * path))
}

/// A closed TrueType contour of off-curve points alone.
pub fn quadratic_loop(handles: &[Point]) -> BezPath {
    let at = |index: usize| handles[index % handles.len()];
    let segment = |i: usize| {
        kurbo::QuadBez::new(at(i).midpoint(at(i + 1)), at(i + 1), at(i + 1).midpoint(at(i + 2)))
            .into()
    };
    closed((0..handles.len()).map(segment))
}

/// The same contour from another node.
pub fn restarted(contour: &BezPath, steps: usize) -> BezPath {
    let mut segments: Vec<PathSeg> = contour.segments().collect();
    let count = segments.len();
    segments.rotate_left(steps % count);
    closed(segments.into_iter())
}

/// Every node of cubic contours put where its handles say, with no guard: an editor's harmonize.
pub fn harmonized(path: &BezPath) -> BezPath {
    let slide = |contour: &BezPath| {
        let mut curves: Vec<CubicBez> = contour.segments().map(|s| s.to_cubic()).collect();
        for index in 0..curves.len() {
            let next = (index + 1) % curves.len();
            let (a, b) = (curves[index], curves[next]);
            let span = b.p1 - a.p2;
            let [before, after] =
                [a.p1 - a.p2, b.p2 - b.p1].map(|bend| span.cross(bend).abs().sqrt());
            if span.normalize().cross(b.p0 - a.p2).abs() <= 1.0 && before * after > 0.0 {
                let node = a.p2 + span * before / (before + after);
                (curves[index].p3, curves[next].p0) = (node, node);
            }
        }
        closed(curves.into_iter().map(PathSeg::Cubic))
    };
    subpaths(path).iter().flat_map(slide).collect()
}
