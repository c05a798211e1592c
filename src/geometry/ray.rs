//! Where a straight line crosses a segment.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use super::velocity;

/// A segment that winds from side to side of a line is searched in this many steps.
const STEPS: usize = 12;

/// A line through `origin`, along the unit vector `direction`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: Point,
    pub direction: Vec2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    /// The segment's parameter.
    pub t: f64,
    /// Along the ray; negative behind its origin.
    pub distance: f64,
}

impl Ray {
    /// From `t` on `curve` to its left if `side` is 1, and to its right if −1. A cusp has none.
    #[inline]
    pub fn normal(curve: &CubicBez, t: f64, side: f64) -> Option<Self> {
        let ahead = Some(velocity(curve, t)).filter(|ahead| ahead.hypot2() > 0.0)?;
        Some(Self { origin: curve.eval(t), direction: (ahead / ahead.length()).turn_90() * side })
    }

    #[inline]
    pub fn at(self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    /// The most times that `curve` can cross the line, or none if it lies outside `distances`.
    #[inline]
    pub fn may_cross(self, curve: &CubicBez, distances: std::ops::Range<f64>) -> usize {
        let changes = sign_changes(self.measure(curve, Vec2::cross));
        let [a, b, c, d] = self.measure(curve, Vec2::dot);
        let (start, end) = (distances.start, distances.end);
        let is_outside = ((a < start) & (b < start) & (c < start) & (d < start))
            | ((a > end) & (b > end) & (c > end) & (d > end));
        if is_outside { 0 } else { changes }
    }

    #[inline(always)]
    fn measure(self, curve: &CubicBez, product: impl Fn(Vec2, Vec2) -> f64) -> [f64; 4] {
        let of = |point: Point| product(self.direction, point - self.origin);
        [of(curve.p0), of(curve.p1), of(curve.p2), of(curve.p3)]
    }

    /// Visits each crossing with `curve`, behind the origin too. A mere touch may be missed.
    #[inline]
    pub fn crossings(self, curve: &CubicBez, mut visit: impl FnMut(Crossing)) {
        let sides = self.measure(curve, Vec2::cross);
        let changes = sign_changes(sides);
        if changes == 0 {
            return;
        }
        let side = Cubic::of(sides);
        let along = Cubic::of(self.measure(curve, Vec2::dot));
        let steps = if changes == 1 { 1 } else { STEPS };
        let mut low = (0.0, sides[0]);
        for step in 1..=steps {
            let t = step as f64 / steps as f64;
            let high = (t, if step == steps { sides[3] } else { side.at(t) });
            if (low.1 < 0.0) != (high.1 < 0.0) {
                let t = side.root(low, high);
                visit(Crossing { t, distance: along.at(t) });
            }
            low = high;
        }
    }
}

/// A Bézier crosses a line no more often than its control polygon does.
#[inline(always)]
fn sign_changes([a, b, c, d]: [f64; 4]) -> usize {
    let differ = |a: f64, b: f64| usize::from((a < 0.0) != (b < 0.0));
    differ(a, b) + differ(b, c) + differ(c, d)
}

/// A polynomial's coefficients, ascending.
struct Cubic([f64; 4]);

impl Cubic {
    fn of([a, b, c, d]: [f64; 4]) -> Self {
        Self([a, 3.0 * (b - a), 3.0 * (c - 2.0 * b + a), d - a + 3.0 * (b - c)])
    }

    fn at(&self, t: f64) -> f64 {
        let [a, b, c, d] = self.0;
        ((d * t + c) * t + b) * t + a
    }

    /// Newton's method between two (parameter, value) pairs of opposite sign, to a thousandth of a
    /// unit. A step that would leave them halves the interval instead.
    fn root(&self, (mut low, start): (f64, f64), (mut high, end): (f64, f64)) -> f64 {
        let [_, b, c, d] = self.0;
        let mut t = low + (high - low) * start / (start - end);
        for _ in 0..40 {
            let value = self.at(t);
            if value.abs() < 1e-3 {
                break;
            }
            *(if (value < 0.0) == (start < 0.0) { &mut low } else { &mut high }) = t;
            let next = t - value / ((3.0 * d * t + 2.0 * c) * t + b);
            t = if low < next && next < high { next } else { low.midpoint(high) };
        }
        t
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_ray_meets_an_arch_where_its_equation_says() {
        // x = 90t and y = 120t(1 − t), which is 22.5 at t = ¼ and ¾.
        let arch = CubicBez::new((0., 0.), (30., 40.), (60., 40.), (90., 0.));
        let ray = Ray { origin: Point::new(30.0, 22.5), direction: Vec2::new(1.0, 0.0) };
        let mut found = Vec::new();
        ray.crossings(&arch, |crossing| found.push((crossing.distance * 100.0).round() / 100.0));
        assert_eq!(found, [-7.5, 37.5]);
    }
}
