//! About how far a segment has moved across itself, at a small part of the cost of its shift.

use std::array::from_fn;

use kurbo::{CubicBez, Vec2};

/// They crowd towards the ends, since a long segment with a short handle turns in a hook there.
const SAMPLES: [f32; 12] = [0.0, 0.02, 0.07, 0.16, 0.28, 0.42, 0.58, 0.72, 0.84, 0.93, 0.98, 1.0];

/// Each sample is taken along the mean of the old and the new normal, so that sliding round a
/// circle counts as nothing. In single precision, the compiler takes four samples at a time.
pub(crate) fn drift(old: &CubicBez, new: &CubicBez) -> f64 {
    let [old, new] = [old, new].map(|curve| [curve.p0, curve.p1, curve.p2, curve.p3]);
    let single = |vector: Vec2| [vector.x as f32, vector.y as f32];
    let moves: [[f32; 2]; 4] = from_fn(|i| single(new[i] - old[i]));
    let legs: [[f32; 2]; 3] = from_fn(|i| single((old[i + 1] - old[i]) + (new[i + 1] - new[i])));
    let mut squares = [0.0; SAMPLES.len()];
    for (square, t) in squares.iter_mut().zip(SAMPLES) {
        let s = 1.0 - t;
        let ahead = |axis: usize| {
            legs[0][axis] * (s * s) + legs[1][axis] * (2.0 * s * t) + legs[2][axis] * (t * t)
        };
        let moved = |axis: usize| {
            (moves[0][axis] * (s * s * s) + moves[3][axis] * (t * t * t))
                + (moves[1][axis] * (3.0 * s * s * t) + moves[2][axis] * (3.0 * s * t * t))
        };
        let (x, y) = (ahead(0), ahead(1));
        *square = (x * moved(1) - y * moved(0)).powi(2) / (x * x + y * y + 1e-12);
    }
    let largest = squares
        .into_iter()
        .fold(0.0, |largest, square| if square > largest { square } else { largest });
    f32::sqrt(largest).into()
}

#[cfg(test)]
mod tests {
    use kurbo::{Line, ParamCurve, ParamCurveNearest};

    use super::*;

    #[test]
    fn a_hook_at_the_end_of_a_long_segment_is_seen_to_move() {
        let old = CubicBez::new((0., 0.), (0., 40.), (0., 270.), (5., 270.));
        let new = CubicBez::new((0., 0.), (0., 40.), (-6., 270.), (15., 270.));
        // The node slides along the outline, which runs on level from it.
        let next = Line::new(old.p3, (100., 270.));
        let distance = |step| {
            let point = new.eval(f64::from(step) / 200.0);
            old.nearest(point, 1e-6).distance_sq.min(next.nearest(point, 1e-6).distance_sq).sqrt()
        };
        let exact = (0..=200).map(distance).fold(0.0, f64::max);
        assert!(exact > 4.0 && drift(&old, &new) > 0.8 * exact, "{exact} {}", drift(&old, &new));
    }
}
