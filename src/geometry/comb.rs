//! Curvature combs, sampled by forward differences.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

/// One sample of a comb.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Tooth {
    /// Where it stands on the curve.
    pub foot: Point,
    /// The unit normal, to the left of the direction of travel.
    pub normal: Vec2,
    /// One over the radius, positive in a left turn.
    pub curvature: f64,
}

/// The values of at³ + bt² + ct + d at t = 0, δ, 2δ…, with three additions each.
fn forward_differences([a, b, c, d]: [Vec2; 4], step: f64) -> impl Iterator<Item = Vec2> {
    let (a, b, c) = (a * step.powi(3), b * step.powi(2), c * step);
    let start = [d, a + b + c, 6.0 * a + 2.0 * b];
    let advance = move |&[value, first, second]: &[Vec2; 3]| {
        Some([value + first, first + second, second + 6.0 * a])
    };
    std::iter::successors(Some(start), advance).map(|state| state[0])
}

/// The most teeth that one curve gets.
const MAX_STEPS: usize = 512;

/// A comb's edge looks like a polygon where the curve turns by more than this between two teeth.
const MAX_TURN: f64 = 5.0 * std::f64::consts::PI / 180.0;

/// Teeth at most about `spacing` apart, and closer where the curve is tight. Both ends have one.
pub(crate) fn comb(curve: &CubicBez, spacing: f64) -> Vec<Tooth> {
    let length =
        curve.p0.distance(curve.p1) + curve.p1.distance(curve.p2) + curve.p2.distance(curve.p3);
    let steps = ((length / spacing) as usize).clamp(9, MAX_STEPS);
    let even: Vec<Tooth> = teeth(curve, steps).collect();
    // A retracted handle leaves its end without a tooth.
    let first = usize::from(curve.p0.distance(curve.p1) < 1e-6);
    let mut all = Vec::from_iter(even.first().copied());
    for (step, pair) in (first..).zip(even.windows(2)) {
        let pieces =
            (pair[0].normal.dot(pair[1].normal).clamp(-1.0, 1.0).acos() / MAX_TURN).ceil() as usize;
        if pieces > 1 && even.len() + first >= steps {
            let between =
                curve.subsegment(step as f64 / steps as f64..(step + 1) as f64 / steps as f64);
            all.extend(teeth(&between, pieces).skip(1).take(pieces - 1));
        }
        all.push(pair[1]);
    }
    all
}

/// Teeth at `steps` equal steps of the parameter, both ends included. A cusp has none.
fn teeth(curve: &CubicBez, steps: usize) -> impl Iterator<Item = Tooth> + use<> {
    let (u, v, w) = (curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2);
    let (a, b, c) = (w - 2.0 * v + u, 3.0 * (v - u), 3.0 * u);
    let step = 1.0 / steps as f64;
    let places = forward_differences([a, b, c, curve.p0.to_vec2()], step);
    let velocities = forward_differences([Vec2::ZERO, 3.0 * a, 2.0 * b, c], step);
    let accelerations = forward_differences([Vec2::ZERO, Vec2::ZERO, 6.0 * a, 2.0 * b], step);
    let samples = places.zip(velocities).zip(accelerations).take(steps + 1);
    samples.filter_map(|((place, velocity), acceleration)| {
        let speed = velocity.length();
        (speed > 1e-6).then(|| Tooth {
            foot: place.to_point(),
            normal: velocity.turn_90() / speed,
            curvature: velocity.cross(acceleration) / speed.powi(3),
        })
    })
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurve, ParamCurveCurvature};

    use super::*;

    #[test]
    fn forward_differences_agree_with_direct_evaluation() {
        let curve = CubicBez::new((60., 5.), (15., 15.), (15., 50.), (60., 70.));
        let teeth: Vec<Tooth> = teeth(&curve, 200).collect();
        assert_eq!(teeth.len(), 201);
        for (index, tooth) in teeth.iter().enumerate() {
            let t = index as f64 / 200.0;
            assert!(tooth.foot.distance(curve.eval(t)) < 1e-9);
            assert!((tooth.curvature + curve.curvature(t)).abs() < 1e-9);
        }
    }

    #[test]
    fn midpoints_are_the_worked_values() {
        let middle = |curve: CubicBez| teeth(&curve, 2).nth(1).unwrap().foot;
        let first = CubicBez::new((10., 20.), (30., 40.), (40., 30.), (20., 10.));
        let second = CubicBez::new((60., 5.), (15., 15.), (15., 50.), (60., 70.));
        assert_eq!(middle(first), Point::new(30., 30.));
        assert_eq!(middle(second), Point::new(26.25, 33.75));
    }

    #[test]
    fn a_retracted_handle_has_no_tooth() {
        let curve = CubicBez::new((0., 0.), (0., 0.), (50., 50.), (100., 50.));
        assert_eq!(teeth(&curve, 4).count(), 4);
    }
}
