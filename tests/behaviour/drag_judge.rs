//! What a drag did to a contour, measured from its points alone. The benchmark uses it too.

use glyphfair::Contour;
use kurbo::{BezPath, PathSeg, Point};

use crate::judge::{Join, joins};

/// The curvatures agree, or are both too slight to see.
fn has_no_jump(join: &Join, em: f64) -> bool {
    join.is_smooth() && (join.mismatch() <= 0.05 + 1e-9 || flat_sides(join, em) == 2)
}

fn flat_sides(join: &Join, em: f64) -> usize {
    join.curvatures.iter().filter(|curvature| curvature.abs() * em < 0.1).count()
}

/// Where the joins of `new` are that were continuous in `old`, and no longer are.
pub fn lost_continuity(old: &BezPath, new: &BezPath, em: f64) -> Vec<Point> {
    let lost = |(was, now): &(Join, Join)| {
        has_no_jump(was, em) && flat_sides(was, em) == 0 && !has_no_jump(now, em)
    };
    joins(old).into_iter().zip(joins(new)).filter(lost).map(|pair| pair.1.at).collect()
}

/// The same for joins that were smooth.
pub fn lost_smoothness(old: &BezPath, new: &BezPath) -> Vec<Point> {
    let lost = |(was, now): &(Join, Join)| was.is_smooth() && !now.is_smooth();
    joins(old).into_iter().zip(joins(new)).filter(lost).map(|pair| pair.1.at).collect()
}

/// Whether a handle keeps under 40% of its length, in a segment that keeps half of its own.
pub fn crushes_a_handle(old: &BezPath, new: &BezPath) -> bool {
    let lengths = |path: &BezPath| {
        let curves = path.segments().filter(|segment| !matches!(segment, PathSeg::Line(_)));
        let of = |c: kurbo::CubicBez| [c.p1 - c.p0, c.p3 - c.p2, c.p3 - c.p0].map(|v| v.length());
        Vec::from_iter(curves.map(|segment| of(segment.to_cubic())))
    };
    lengths(old).into_iter().zip(lengths(new)).any(|(was, now)| {
        now[2] >= 0.5 * was[2] && (0..2).any(|end| now[end] < 0.4 * was[end] - 1e-9)
    })
}

/// The farthest that any point is from its counterpart.
pub fn farthest(a: &Contour, b: &Contour) -> f64 {
    a.points.iter().zip(&b.points).map(|(a, b)| a.at.distance(b.at)).fold(0.0, f64::max)
}
