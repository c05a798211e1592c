//! Where a curve goes past both its ends, sideways or up or down.

use kurbo::common::solve_quadratic;
use kurbo::{CubicBez, ParamCurve, Vec2};

use super::AXES;

/// An extreme inside a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bulge {
    pub t: f64,
    /// The unit vector, level or upright, that points the way it bulges.
    pub outward: Vec2,
    /// How far it lies past the nearer end. It is negative if an end lies farther out.
    pub depth: f64,
}

pub(crate) fn bulges(curve: &CubicBez) -> impl Iterator<Item = Bulge> + use<> {
    let curve = *curve;
    AXES.into_iter().flat_map(move |axis| {
        let [a, b, c] = [curve.p1, curve.p2, curve.p3].map(|point| (point - curve.p0).dot(axis));
        let (second, third) = (b - 2.0 * a, c + 3.0 * (a - b));
        let inside = |t: &f64| (1e-6..1.0 - 1e-6).contains(t);
        solve_quadratic(a, 2.0 * second, third).into_iter().filter(inside).map(move |t| {
            let side = -(second + third * t).signum();
            let depth = side * (curve.eval(t) - curve.p0).dot(axis) - (side * c).max(0.0);
            Bulge { t, outward: axis * side, depth }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arch_bulges_by_three_quarters_of_its_handles() {
        let arch = CubicBez::new((200., 0.), (330., 130.), (330., 370.), (200., 500.));
        let [bulge] = Vec::from_iter(bulges(&arch))[..] else { panic!("one extreme") };
        assert_eq!((bulge.t, bulge.outward, bulge.depth), (0.5, Vec2::new(1.0, 0.0), 97.5));
    }
}
