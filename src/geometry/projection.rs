//! The distance from a point to a curve. Every shift and every near symmetry is measured with it.

use kurbo::{CubicBez, ParamCurveNearest, Point, Rect, Vec2};

use super::boxes::including;

/// A cubic as a polynomial, which is cheaper to evaluate many times.
pub(super) struct Polynomial([Vec2; 4]);

/// How the search for a point's foot on a curve ends, with the squared distance from there.
pub(super) enum Foot {
    Found(f64),
    /// The point lies past an end of the curve.
    Beyond(f64),
    /// The point is so far from so tight a curve that the search does not settle.
    Lost,
}

impl Foot {
    pub fn found(self) -> Option<f64> {
        if let Self::Found(square) = self { Some(square) } else { None }
    }
}

impl Polynomial {
    pub fn of(curve: &CubicBez) -> Self {
        let (a, b, c) = (curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2);
        Self([curve.p0.to_vec2(), 3.0 * a, 3.0 * (b - a), c - 2.0 * b + a])
    }

    pub fn at(&self, t: f64) -> Point {
        let [a, b, c, d] = self.0;
        (((d * t + c) * t + b) * t + a).to_point()
    }

    fn velocity(&self, t: f64) -> Vec2 {
        let [_, b, c, d] = self.0;
        (d * (3.0 * t) + 2.0 * c) * t + b
    }

    /// The foot of `point` near `t`. Any place whose squared distance is within `enough` will do.
    #[inline]
    pub fn foot(&self, point: Point, mut t: f64, enough: f64) -> Foot {
        for _ in 0..6 {
            let gap = point - self.at(t);
            let square = gap.hypot2();
            let velocity = self.velocity(t);
            let (along, speed) = (gap.dot(velocity), velocity.hypot2());
            if square <= enough || along * along < 1e-3 * square * speed {
                return Foot::Found(square);
            }
            let next = (t + along / speed).clamp(0.0, 1.0);
            if next == t || next.is_nan() {
                return Foot::Beyond(square);
            }
            t = next;
        }
        Foot::Lost
    }
}

/// From `point` to `curves`, or `most` if that is less. Any distance under `enough` will do. The search
/// goes outward from the `likely` curve, and leaves the number of the nearest there.
pub(crate) fn distance_to(
    curves: &[CubicBez],
    point: Point,
    likely: &mut usize,
    [enough, most]: [f64; 2],
) -> f64 {
    let (count, mut least) = (curves.len(), most);
    let (mut ahead, mut behind) = (*likely, *likely);
    for tried in 0..count {
        if tried % 2 == 1 {
            ahead = if ahead + 1 == count { 0 } else { ahead + 1 };
        } else if tried > 0 {
            behind = behind.checked_sub(1).unwrap_or(count - 1);
        }
        let index = if tried % 2 == 1 { ahead } else { behind };
        let curve @ &CubicBez { p0, p1, p2, p3 } = &curves[index];
        let hull = [p1, p2, p3].into_iter().fold(Rect::new(p0.x, p0.y, p0.x, p0.y), including);
        if hull.inflate(least, least).contains(point) {
            let distance = square_to(curve, point, enough * enough).sqrt();
            if distance < least {
                (least, *likely) = (distance, index);
            }
            if least <= enough {
                break;
            }
        }
    }
    least
}

/// kurbo's search is exact, and several times slower than a few steps from a good start.
fn square_to(curve: &CubicBez, point: Point, enough: f64) -> f64 {
    let path = Polynomial::of(curve);
    let starts = [0.1, 0.3, 0.5, 0.7, 0.9].map(|t| (path.at(t).distance_squared(point), t));
    let start = starts.into_iter().fold(starts[0], |a, b| if b.0 < a.0 { b } else { a });
    let (a, b, c) = (curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2);
    // Where a curve turns by over 120°, the steps may end on the wrong side of its bend.
    let opposes = |u: Vec2, v: Vec2| 4.0 * u.dot(v) * u.dot(v).abs() < -u.hypot2() * v.hypot2();
    let is_sure = |square| square <= enough || !(opposes(a, b) || opposes(b, c) || opposes(a, c));
    match path.foot(point, start.1, enough) {
        Foot::Found(square) | Foot::Beyond(square) if is_sure(square) => {
            square.min(curve.p0.distance_squared(point)).min(curve.p3.distance_squared(point))
        }
        _ => curve.nearest(point, 1e-6).distance_sq,
    }
}

#[cfg(test)]
mod tests {
    use kurbo::ParamCurve;

    use super::*;

    #[test]
    fn a_point_near_an_outline_is_as_far_from_it_as_kurbo_says_wherever_the_search_starts() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut place = |size: f64| Point::new(size * random.f64(), size * random.f64());
            let (nodes, off) = (Vec::from_iter((0..11).map(|_| place(300.0))), place(8.0));
            // Arcs whose tangents meet at every other place. Some have a handle of no length.
            let arc = |places: &[Point]| {
                let [a, b] =
                    [0, 2].map(|end| places[end].lerp(places[1], f64::from(random.u8(..8)) / 10.0));
                CubicBez::new(places[0], a, b, places[2])
            };
            let curves = Vec::from_iter(nodes.windows(3).step_by(2).map(arc));
            let point = curves[random.usize(..5)].eval(random.f64()) + off.to_vec2();
            let exact = curves.iter().map(|curve| curve.nearest(point, 1e-9).distance_sq.sqrt());
            let exact = exact.fold(f64::INFINITY, f64::min);
            let found = distance_to(&curves, point, &mut random.usize(..5), [0.0, f64::INFINITY]);
            assert!(
                (found - exact).abs() < 0.01 * exact + 0.01,
                "{found} {exact} {curves:?} {point:?}"
            );
        }
    }
}
