//! A quick look along several normals of a segment at once, to see which may meet another segment.
//!
//! Every normal takes the same steps, in single precision, so the compiler does four at a time.

use std::array::from_fn;

use kurbo::{CubicBez, Point};

/// The normals stand at the ends of this many equal steps along the segment.
pub(crate) const NORMALS: usize = 8;
/// In font units: how far a crossing may be off, for rounding and for so few steps of Newton's method.
const SLACK: f32 = 0.5;

type Lanes = [f32; NORMALS];

pub(crate) struct Normals {
    /// Everything is measured from here, which keeps the numbers small.
    base: Point,
    /// Each as x and y.
    origins: [Lanes; 2],
    directions: [Lanes; 2],
    side: f32,
}

impl Normals {
    /// To the left of `curve` if `side` is 1, and to the right if it is −1.
    pub fn of(curve: &CubicBez, side: f64) -> Self {
        let (base, side, [x, y]) = (curve.p0, side as f32, controls(curve, curve.p0));
        let (mut origins, mut directions) = ([[0.0; NORMALS]; 2], [[0.0; NORMALS]; 2]);
        for lane in 0..NORMALS {
            let t = (lane + 1) as f32 / NORMALS as f32;
            let ((x, dx), (y, dy)) = (evaluate(x, t), evaluate(y, t));
            let scale = side / (dx * dx + dy * dy).sqrt();
            (origins[0][lane], origins[1][lane]) = (x, y);
            (directions[0][lane], directions[1][lane]) = (-dy * scale, dx * scale);
        }
        Self { base, origins, directions, side }
    }

    /// For each normal, whether it may meet `other` within `length`, at a place where the two segments
    /// run opposite ways to within the angle whose cosine is `parallel`. In doubt, it may.
    pub fn may_meet(&self, other: &CubicBez, length: f64, parallel: f64) -> [bool; NORMALS] {
        let ([x, y], mut may_meet) = (controls(other, self.base), [0_u32; NORMALS]);
        let (length, parallel) = (1.02 * length as f32 + SLACK, 0.95 * parallel as f32);
        for (lane, may_meet) in may_meet.iter_mut().enumerate() {
            let ([ox, oy], [dx, dy]) = (
                [self.origins[0][lane], self.origins[1][lane]],
                [self.directions[0][lane], self.directions[1][lane]],
            );
            let across: [f32; 4] = from_fn(|i| self.side * (dx * (y[i] - oy) - dy * (x[i] - ox)));
            let along: [f32; 4] = from_fn(|i| dx * (x[i] - ox) + dy * (y[i] - oy));
            // An edge that runs against the segment crosses the normal from right to left.
            let rises = |i: usize| (across[i] < 0.0) & (across[i + 1] >= 0.0);
            let may_rise = rises(0) | rises(1) | rises(2);
            let is_single = (across[0] < 0.0) & (across[3] >= 0.0) & !(rises(0) & rises(2));
            let all = |holds: fn(f32, f32) -> bool, limit: f32| {
                holds(along[0], limit)
                    & holds(along[1], limit)
                    & holds(along[2], limit)
                    & holds(along[3], limit)
            };
            let is_in_reach = !(all(|a, b| a > b, length) | all(|a, b| a < b, 0.0));
            let newton = |t: f32| {
                let (value, slope) = evaluate(across, t);
                t - value / slope
            };
            let t = newton(newton(across[0] / (across[0] - across[3])));
            let ((off, rise), (distance, lean)) = (evaluate(across, t), evaluate(along, t));
            let is_found = is_single & (off.abs() < 0.5 * SLACK) & (0.0..=1.0).contains(&t);
            let is_parallel = rise * rise > parallel * parallel * (rise * rise + lean * lean);
            let is_met = (distance > 0.0) & (distance < length) & is_parallel;
            *may_meet = u32::from(may_rise & is_in_reach & (!is_found | is_met));
        }
        may_meet.map(|flag| flag != 0)
    }
}

/// The x and the y of each control point, from `base`.
#[inline(always)]
fn controls(curve: &CubicBez, base: Point) -> [[f32; 4]; 2] {
    let points = [curve.p0 - base, curve.p1 - base, curve.p2 - base, curve.p3 - base];
    [from_fn(|i| points[i].x as f32), from_fn(|i| points[i].y as f32)]
}

/// The cubic with these controls at `t`, and its derivative.
#[inline(always)]
fn evaluate([a, b, c, d]: [f32; 4], t: f32) -> (f32, f32) {
    let (first, second, third) = (3.0 * (b - a), 3.0 * (c - 2.0 * b + a), d - a + 3.0 * (b - c));
    let inner = third * t + second;
    let outer = inner * t + first;
    (outer * t + a, (third * t + inner) * t + outer)
}

#[cfg(test)]
mod tests {
    use kurbo::ParamCurve;

    use super::*;
    use crate::geometry::{Ray, velocity};

    #[test]
    fn no_crossing_that_a_ray_finds_is_missed_and_most_normals_are_ruled_out() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut curve = || {
            let [a, b, c, d] = from_fn(|_| Point::new(200.0 * random.f64(), 200.0 * random.f64()));
            CubicBez::new(a, a.lerp(b, 0.5), d.lerp(c, 0.5), d)
        };
        let (mut met, mut suspected) = (0, 0);
        for side in [1.0, -1.0].repeat(1000) {
            let (source, other) = (curve(), curve());
            for (lane, may_meet) in
                Normals::of(&source, side).may_meet(&other, 80.0, 0.8).into_iter().enumerate()
            {
                let t = (lane + 1) as f64 / NORMALS as f64;
                let (ahead, mut meets) = (velocity(&source, t).normalize(), false);
                Ray { origin: source.eval(t), direction: ahead.turn_90() * side }.crossings(
                    &other,
                    |at| {
                        meets |= (0.5..80.0).contains(&at.distance)
                            && -ahead.dot(velocity(&other, at.t).normalize()) > 0.8;
                    },
                );
                assert!(may_meet || !meets, "{source:?} {other:?} {lane}");
                (met, suspected) = (met + usize::from(meets), suspected + usize::from(may_meet));
            }
        }
        assert!(met > 300 && suspected < 2000 * NORMALS / 2, "{met} {suspected}");
    }
}
