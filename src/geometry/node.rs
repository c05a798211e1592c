//! The node from its handles.

use kurbo::{Point, Vec2};

/// How far along `span`, from one inner handle to the other, the curvatures are equally large.
///
/// `bends` lead from each inner handle to its segment's outer one.
#[inline]
pub(crate) fn node_share(span: Vec2, bends: [Vec2; 2]) -> Option<f64> {
    let (before, after) = (span.cross(bends[0]).abs().sqrt(), span.cross(bends[1]).abs().sqrt());
    let share = before / (before + after);
    // Closer to a handle than this, the handle has no direction left to speak of.
    (share > 1e-6 && share < 1.0 - 1e-6).then_some(share)
}

/// The node G between the segments `… a1 a2 G` and `G b1 b2 …` that gives both the same curvature.
///
/// With hA and hB the distances of `a1` and `b2` from the line through `a2` and `b1`,
/// G = a2 + (b1 − a2)·√hA / (√hA + √hB), after Jackowski, Dziedzic, Ryćko and Strzelczyk.
/// If `a1` and `b2` lie on opposite sides, the curvatures come out equal and opposite.
/// `None` if either lies on the line, or the inner handles coincide.
///
/// ```
/// use glyphfair::{geometry::solve_node, kurbo::Point};
///
/// let [a1, a2, b1, b2] = [(-100., -100.), (-60., 0.), (60., 0.), (100., -25.)].map(Point::from);
/// let node = solve_node(a1, a2, b1, b2).unwrap();
/// assert!(node.distance(Point::new(20., 0.)) < 1e-9);
/// ```
pub fn solve_node(a1: Point, a2: Point, b1: Point, b2: Point) -> Option<Point> {
    node_share(b1 - a2, [a1 - a2, b2 - b1]).map(|share| a2 + (b1 - a2) * share)
}
